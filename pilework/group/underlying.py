"""The compression of soft layers under a group's toes, added to its settlement: Poulos (2006).

Each pile's load enters the ground at two points: its base's part at the toe, and its shaft's at
the depth of an equivalent raft. Boussinesq's stress σ from all of them compresses a layer by
∫ σ (1 / E - 1 / E0) dz, where E0 is the modulus that the interaction already gives to all ground.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pilework.group.interaction import POISSON, ElasticPiles, shaft_radii_m
from pilework.group.kinds import Kinds
from pilework.group.layer_stiffness import (
    SOFTEST_KPA,
    YOUNG_OVER_SHEAR,
    Modulus,
    compared_modulus,
    may_bear_nothing,
    own_modulus,
)
from pilework.group.outline import outline_of
from pilework.group.plan import Plan
from pilework.model.fields import given
from pilework.model.ground import Ground, Stratum
from pilework.model.result import Notes
from pilework.single_pile.assembly import Assembly, peak_friction_kn
from pilework.solver.springs import Array

_RAFT_DEPTH = 2 / 3
"""Of the embedded length: Terzaghi and Peck's equivalent raft."""
_REACH_SIDES = 2.0
"""Layers count to this many times the block's lesser side, or a pile's length, under the toes."""


class Underlying(NamedTuple):
    """What the layers under the toes add, and what is not known of them."""

    settlements_mm: Array
    """For each pile, before a rigid cap evens it out."""
    softer: Sequence[Stratum]
    """The layers that add to it."""
    guessed: Sequence[Stratum]
    """Muck and voids without a stiffness, which are taken as very soft clay."""
    unknown: Sequence[Stratum]
    """Other layers without a stiffness, which add nothing."""
    block_foot_m: float
    """The block's lesser side under the deepest toe."""


class _Source(NamedTuple):
    """A shaft or a base: where its load enters the ground, and the modulus of its curves."""

    depth_m: float
    strata: Sequence[Stratum]
    modulus_kpa: float


def underlying_layers(
    kinds: Kinds, elastic: ElasticPiles, radii_m: Array, plan: Plan, loads_kn: Array, notes: Notes
) -> Underlying:
    """The settlement added by layers that are softer than the ground at the piles: Poulos (2006).

    Args:
        kinds: The piles and their ground.
        elastic: Each kind on linear springs, which gives E0 and the shares of shaft and base.
        radii_m: r_m of each kind.
        plan: The piles' positions.
        loads_kn: Each pile's head load.
        notes: Receives the defaults, assumptions and warnings.
    """
    piles, of_pile = [own.case.pile for own in kinds.assemblies], kinds.of_pile
    toes_m = np.array([pile.toe_depth_m for pile in piles])
    widths_m = np.array([pile.base_diameter_m or pile.diameter_m for pile in piles])
    side_m = outline_of(plan.offsets_m, widths_m[of_pile]).lesser_side_m
    reach_m = max(_REACH_SIDES * side_m, *(p.toe_depth_m - p.embedded_top_m for p in piles))
    strata = _below(kinds.assemblies[0].case.ground, toes_m.min(), toes_m.max() + reach_m)

    zetas = np.log(radii_m / shaft_radii_m(piles))
    sources = [_sources(own, elastic, k, zetas[k]) for k, own in enumerate(kinds.assemblies)]
    depths_m = np.array([[source.depth_m for source in pair] for pair in sources])[of_pile]
    entering_kn = _entering_kn(kinds, elastic, loads_kn)
    # A point load half a radius away compresses deep ground as a disc does under its centre.
    apart_m = plan.distances_m + np.diag(widths_m[of_pile] / 4)

    settlements_mm = np.zeros(len(of_pile))
    softer, guessed, unknown = [], [], []
    for stratum in strata:
        moduli = [_moduli(stratum, pair) for pair in sources]
        if not all(moduli):
            if may_bear_nothing(stratum.layer):
                guessed.append(stratum)
                softest = Modulus(SOFTEST_KPA, "very soft clay, after USACE EM 1110-1-1904")
                moduli = [found or [softest, softest] for found in moduli]
            elif stratum.layer.soil != "rock":
                unknown.append(stratum)
        excess = np.array([_excess_per_kpa(*kind) for kind in zip(moduli, sources, strict=True)])
        if not excess.any():
            continue
        softer.append(stratum)
        kind, part = np.unravel_index(excess.argmax(), excess.shape)
        used = moduli[kind][part]
        notes.derive(f"{stratum.path}.modulus_below_toes_mpa", used.kpa / 1000, used.basis)
        ends_m = [np.maximum(end, toes_m[of_pile]) for end in (stratum.top_m, stratum.bottom_m)]
        for from_m, weights in zip(depths_m.T, (entering_kn * excess[of_pile]).T, strict=True):
            top, bottom = (_stress_below(apart_m, end_m[:, None] - from_m) for end_m in ends_m)
            settlements_mm += 1000 * (top - bottom) @ weights
    return Underlying(settlements_mm, softer, guessed, unknown, float(toes_m.max()) + side_m)


def _below(ground: Ground, top_m: float, bottom_m: float) -> list[Stratum]:
    """The layers between two depths, with the last going on past the end of the log."""
    *upper, last = ground.between(top_m, bottom_m) or [ground.strata[-1]]
    return [*upper, replace(last, top_m=max(last.top_m, top_m), bottom_m=bottom_m)]


def _sources(assembly: Assembly, elastic: ElasticPiles, kind: int, zeta: float) -> list[_Source]:
    """A kind's shaft and base, with moduli from Randolph and Wroth's springs read backwards."""
    pile, ground, base = assembly.case.pile, assembly.case.ground, given(assembly.chain.base)
    length_m = pile.toe_depth_m - pile.embedded_top_m
    raft_m = max(pile.embedded_top_m + _RAFT_DEPTH * length_m, elastic.shaft_centre_m[kind])
    shear_kpa = 1000 * elastic.shaft_kn_mm[kind] * zeta / (2 * math.pi * length_m)
    # Grouting stiffens the base, and not the ground below it.
    base_kpa_m = 1000 * elastic.toe_kn_mm[kind] / base.area_m2 / base.alpha
    base_kpa = base_kpa_m * math.pi * pile.base_radius_m * (1 - POISSON**2) / 2
    return [
        _Source(raft_m, ground.along(pile), YOUNG_OVER_SHEAR * shear_kpa),
        _Source(pile.toe_depth_m, [ground.bearing(pile.toe_depth_m)], base_kpa),
    ]


def _entering_kn(kinds: Kinds, elastic: ElasticPiles, loads_kn: Array) -> Array:
    """(piles, 2): the loads on shaft and base of a rigid pile, up to the shaft's resistance."""
    peaks_kn = [peak_friction_kn(assembly.chain.stretches) for assembly in kinds.assemblies]
    share = elastic.shaft_kn_mm / (elastic.shaft_kn_mm + elastic.toe_kn_mm)
    shaft_kn = np.minimum(share[kinds.of_pile] * loads_kn, np.array(peaks_kn)[kinds.of_pile])
    return np.column_stack([shaft_kn, loads_kn - shaft_kn])


def _moduli(stratum: Stratum, sources: Sequence[_Source]) -> list[Modulus]:
    """The layer's modulus as judged from each source; empty where there is nothing to go by."""
    compared = [compared_modulus(stratum.layer, own.strata, own.modulus_kpa) for own in sources]
    spare = next(filter(None, compared), None) or own_modulus(stratum.layer)
    return [found or spare for found in compared] if spare else []


def _excess_per_kpa(moduli: Sequence[Modulus], sources: Sequence[_Source]) -> list[float]:
    """1 / E - 1 / E0 for each source, and zero where the layer is no softer or is not known."""
    if not moduli:
        return [0.0 for _ in sources]
    return [
        1 / modulus.kpa - 1 / source.modulus_kpa if modulus.kpa < source.modulus_kpa else 0.0
        for modulus, source in zip(moduli, sources, strict=True)
    ]


def _stress_below(r_m: Array, z_m: Array) -> Array:
    """Boussinesq's vertical stress under a point load of 1 kN, integrated from depth z down."""
    r2, z2 = r_m**2, z_m.clip(min=0) ** 2
    return np.asarray((2 * r2 + 3 * z2) / (2 * np.pi * (r2 + z2) * np.sqrt(r2 + z2)))
