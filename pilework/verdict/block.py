"""A group failing as one block of piles and ground."""

import math

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage

from pilework.basis.liquefaction import kept_share
from pilework.basis.resistance_sum import ShaftPart
from pilework.codes.borehole_log import behaviour_of, strength_of
from pilework.group.outline import Outline, outline_of
from pilework.model.ground import Stratum
from pilework.model.result import Notes
from pilework.solver.springs import Array, Indices
from pilework.standards.combination import Combination, GlobalFactor
from pilework.verdict.bearing import least_pressure
from pilework.verdict.checks import never_yields
from pilework.verdict.measures import Measure
from pilework.verdict.terms import Blocked, Sheared
from pilework.verdict.tried_pile import TriedPile

_CLUSTER_GAPS = (1.5, 3.0, 6.0, math.inf)
"""Gaps, in the least spacing, beyond which piles may belong to different blocks."""


def blocks_of(points_m: Array, widths_m: Array) -> list[tuple[Indices, Outline]]:
    """The piles and the outline of each block that may fail: all of them, and each cluster."""
    if len(points_m) < 2:
        return []
    tree, found = linkage(points_m), dict[bytes, Indices]()
    for gap in _CLUSTER_GAPS:
        labels = fcluster(tree, gap * tree[0, 2], "distance")
        for label in np.flatnonzero(np.bincount(labels) > 1):
            members = np.flatnonzero(labels == label)
            found[members.tobytes()] = members
    return [(own, outline_of(points_m[own], widths_m[own])) for own in found.values()]


def block(
    pile: TriedPile,
    outline: Outline,
    load_kn: float,
    below_m: float,
    combination: Combination,
    hopeful: bool,
) -> Measure:
    """The load against the friction round the outline, and the base under it at this pile's toe.

    The block shears through the ground, so clay gives its su, and grouting gives nothing.
    Friction counts only below `below_m`, the neutral plane.
    """
    basis, parts = pile.basis, pile.shaft(pile.basis, below_m).parts
    layers = [_sheared(pile, part, below_m) for part in parts]
    side_kn = outline.perimeter_m * sum(layer.kn_m for layer in layers)
    side_m = outline.lesser_side_m
    pressure = least_pressure(basis, side_m, side_m, hopeful, grouted=False)
    base_kn = pressure.kpa * outline.area_m2
    elastic = tuple(never_yields(part) for part in parts if part.elastic)
    on = combination.block(basis, pulled=False)
    if isinstance(combination, GlobalFactor):
        said = (
            f"Friction {side_kn:,.0f} kN round {outline.perimeter_m:.4g} m and base "
            f"{base_kn:,.0f} kN under {outline.area_m2:.4g} m², over {combination.factor:g}."
        )
    else:
        said = (
            f"In {combination.name}: friction {side_kn:,.0f} kN round {outline.perimeter_m:.4g} m "
            f"times {on.side:.3g}, and base {base_kn:,.0f} kN under {outline.area_m2:.4g} m² times "
            f"{on.base:.3g}."
        )
    said += f" The base pressure is {pressure.kpa:,.0f} kPa. {pressure.why}"
    limit_kn = math.inf if elastic and hopeful else side_kn * on.side + base_kn * on.base
    terms = Blocked(basis, outline, layers, side_kn, pressure, base_kn, on)
    return Measure(
        "block", load_kn, limit_kn, said, pressure.missing + elastic, combination.name, terms
    )


def _sheared(pile: TriedPile, part: ShaftPart, below_m: float) -> Sheared:
    stratum, case = part.stratum, pile.case
    if not _has_su(stratum, part):
        kn_m = float(part.plain_kn[0]) / case.pile.perimeter_m
        return Sheared(stratum, kn_m, float(part.counted_m[0]))
    top_m = max(stratum.top_m, below_m, case.no_friction.top_m)
    bottom_m = min(stratum.bottom_m, case.pile.toe_depth_m - case.no_friction.bottom_m)
    mean_kpa = strength_of(stratum, case.ground, Notes()).at(np.array([top_m, bottom_m])).mean()
    length_m = max(bottom_m - top_m, 0.0)
    return Sheared(stratum, kept_share(stratum) * float(mean_kpa * length_m), length_m)


def _has_su(stratum: Stratum, part: ShaftPart) -> bool:
    """A clay with su, or with the blow count from which its friction was found."""
    layer = stratum.layer
    from_blows = layer.spt_n is not None and layer.shaft_resistance_kpa is None and part.rules
    return behaviour_of(layer) == "cohesive" and bool(
        layer.undrained_strength_kpa is not None or from_blows
    )
