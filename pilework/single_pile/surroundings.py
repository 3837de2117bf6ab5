"""Chains in which the slip may take either sign: under moving ground, and in uplift."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from pilework.basis.tension import method_factors, stretches, tension_factor
from pilework.lockstep.numbers import array_of
from pilework.model.ground import ROUNDING_M, GroundSettlement
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.result import Notes
from pilework.single_pile.assembly import Assembly, shaft_stretches
from pilework.solver.batch import Batch
from pilework.solver.chain import Base, Chain, Segment, Surroundings, segments_of

_CONCRETE, _TIMBER = (25.0, "reinforced concrete"), (5.0, "softwood")


def dragged(assembly: Assembly, settlement: GroundSettlement) -> Chain:
    """The chain in settling ground. A soil column moves with the ground at the toe."""
    segments = _cut(assembly.chain.segments, settlement.depth_m)
    ground_mm = _ground_mm(segments, settlement, assembly.case.pile.toe_depth_m)
    around = Surroundings(ground_mm, [0.0] * len(segments))
    return assembly.chain._replace(stretches=segments, surroundings=around)


def pulled(assembly: Assembly, settlement: GroundSettlement | None) -> Chain:
    """The chain in uplift, mirrored: pull and upward movement are positive, and no base acts."""
    case, notes = assembly.case, assembly.notes
    pile, ground = case.pile, case.ground
    cuts = [] if ground.water_depth_m is None else [ground.water_depth_m]
    segments, weights = [], []
    cuts += settlement.depth_m if settlement else ()
    layer, slope, ratio, weight_by_water = None, 1.0, 1.0, dict[bool, float]()
    for segment in _cut(_pulled_shaft(assembly), cuts):
        middle_m = (segment.top_m + segment.bottom_m) / 2
        if segment.layer is not None and (stratum := ground.bearing(middle_m)) is not layer:
            layer = stratum
            ratio = slope = tension_factor(assembly.basis, stratum, notes)
            if (own := method_factors(assembly.basis, stratum)) and own.alpha:
                slope *= own.alpha / own.beta
        segments.append(Segment(*segment[:-2], segment.alpha * slope, segment.beta * ratio))
        if (is_wet := bool(ground.pore_pressure_kpa(middle_m) > 0)) not in weight_by_water:
            weight_by_water[is_wet] = weight_kn_m(case, middle_m, notes)
        weights.append(weight_by_water[is_wet])
    ground_mm = [-moved for moved in _ground_mm(segments, settlement, pile.toe_depth_m)]
    return Chain(
        segments, Base(0.0, None, 0), Surroundings(ground_mm, weights), assembly.chain.cohort
    )


def hanging(batch: Batch) -> NDArray[np.bool_]:
    """Which of these pulled chains hang at rest: their shafts alone can hold their weight."""
    weights_kn = batch.drag_kn
    return np.asarray(0.999 * (batch.final_load_kn - weights_kn) > abs(weights_kn))


def weight_kn_m(case: LoadSettlementCase, depth_m: float, notes: Notes) -> float:
    """The pile's buoyant weight for each metre at a depth. A hollow pile is taken as flooded."""
    pile, ground = case.pile, case.ground
    usual, basis = _TIMBER if pile.material == "timber" else _CONCRETE
    unit_weight = notes.or_default(pile.unit_weight_kn_m3, "pile.unit_weight_kn_m3", usual, basis)
    if ground.pore_pressure_kpa(depth_m) > 0:
        unit_weight -= ground.water_unit_weight_kn_m3
    return unit_weight * pile.section_area_m2


def _pulled_shaft(assembly: Assembly) -> Sequence[Segment]:
    """The pile's segments, with the friction that a bell or a socket has in uplift."""
    segments = [
        own._replace(alpha=own.alpha * part.widening, beta=own.beta * part.widening)
        for part in stretches(assembly.basis, assembly.notes)
        for own in _cut(
            segments_of(shaft_stretches(part.basis, [], Notes())), [part.top_m, part.bottom_m]
        )
        if part.top_m < (own.top_m + own.bottom_m) / 2 < part.bottom_m
    ]
    return segments or assembly.chain.pile


def _cut(segments: Iterable[Segment], depths_m: Sequence[float]) -> list[Segment]:
    """The segments, cut at those of the depths that lie within them."""
    depths, pieces = [depth for depth, _ in groupby(sorted(depths_m))], list[Segment]()
    for segment in segments:
        top_m, bottom_m = segment.top_m, segment.bottom_m
        first = bisect_right(depths, top_m + ROUNDING_M)
        inner = depths[first : bisect_left(depths, bottom_m - ROUNDING_M, first)]
        edges = pairwise([top_m, *inner, bottom_m])
        pieces += (Segment(a, b, *segment[2:]) for a, b in edges) if inner else (segment,)
    return pieces


def _ground_mm(
    segments: Sequence[Segment], settlement: GroundSettlement | None, toe_m: float
) -> list[float]:
    if settlement is None:
        return [0.0] * (len(segments) + 1)
    depths_m = array_of(segments[0].top_m, *(segment.bottom_m for segment in segments))
    points = array_of(*settlement.depth_m), array_of(*settlement.settlement_mm)
    moved_mm: list[float] = np.interp(np.minimum(depths_m, toe_m), *points).tolist()
    return moved_mm
