"""A group lifting as one block of piles and ground: JGJ 94, 5.4.5 and 5.4.6."""

import math

from pilework.group.outline import Outline
from pilework.model.verdict import Missing
from pilework.standards.combination import Combination
from pilework.verdict.checks import heaving_depth_m, never_yields, tension_share
from pilework.verdict.measures import Measure
from pilework.verdict.terms import Lifted
from pilework.verdict.tried_pile import TriedPile
from pilework.verdict.weight import buoyant_weight


def lifted_block(
    pile: TriedPile,
    outline: Outline,
    count: int,
    pull_kn: float,
    combination: Combination,
    hopeful: bool,
) -> Measure:
    """The pull against the friction in tension round the outline, and the buoyant weight in it.

    The block is that of `count` such piles. Grouting gives nothing.
    """
    basis, case = pile.basis, pile.case
    parts = pile.shaft(basis, heaving_depth_m(case)).parts
    pile_kn = sum(tension_share(basis, part) * float(part.plain_kn[0]) for part in parts)
    side_kn = pile_kn * outline.perimeter_m / case.pile.perimeter_m
    soil_kpa, unweighed = _soil_weight_kpa(pile)
    soil_m2 = max(outline.area_m2 - count * case.pile.gross_area_m2, 0.0)
    weight = buoyant_weight(basis)
    weight_kn = soil_kpa * soil_m2 + count * weight.kn
    missing = unweighed + tuple(never_yields(part) for part in parts if part.elastic)
    on = combination.block(basis, pulled=True)
    on_weight = on.weight if weight_kn > 0 else combination.actions.permanent
    limit_kn = max(side_kn * on.tension + weight_kn * on_weight, 0.0)
    said = (
        f"The piles lift as a block: friction {side_kn:,.0f} kN round {outline.perimeter_m:.4g} m "
        f"times {on.tension:.3g}, and a buoyant weight of {weight_kn:,.0f} kN times "
        f"{on_weight:.3g}."
    )
    limit_kn = math.inf if missing and hopeful else limit_kn
    terms = Lifted(
        basis, outline, count, pile_kn, side_kn, soil_kpa, weight, weight_kn, on.tension, on_weight
    )
    return Measure("uplift", pull_kn, limit_kn, said, missing, combination.name, terms)


def _soil_weight_kpa(pile: TriedPile) -> tuple[float, tuple[Missing, ...]]:
    """The buoyant weight of the ground along the piles. A layer without one weighs nothing."""
    ground, weight_kpa, missing = pile.case.ground, 0.0, []
    for stratum in ground.along(pile.case.pile):
        if (unit_weight := stratum.layer.unit_weight_kn_m3) is None:
            message = f"Give the unit weight of {stratum.label}, for the block's weight."
            missing.append(Missing(f"{stratum.pointer}/unit_weight_kn_m3", message))
            continue
        water_kpa = ground.pore_pressure_kpa(stratum.bottom_m)
        water_kpa -= ground.pore_pressure_kpa(stratum.top_m)
        weight_kpa += max(unit_weight * stratum.thickness_m - water_kpa, 0.0)
    return weight_kpa, tuple(missing)
