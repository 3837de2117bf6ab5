"""Chains in which the slip may take either sign: under moving ground, and in uplift."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from pilework.basis.tension import method_factors, stretches, tension_factor
from pilework.model.ground import ROUNDING_M, GroundSettlement
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.result import Notes
from pilework.single_pile.assembly import Assembly, shaft_segments
from pilework.solver.batch import Batch
from pilework.solver.chain import Base, Chain, Segment, Surroundings

_CONCRETE, _TIMBER = (25.0, "reinforced concrete"), (5.0, "softwood")


def dragged(assembly: Assembly, settlement: GroundSettlement) -> Chain:
    """The chain in settling ground. A soil column moves with the ground at the toe."""
    segments = _cut(assembly.chain.segments, settlement.depth_m)
    ground_mm = _ground_mm(segments, settlement, assembly.case.pile.toe_depth_m)
    return Chain(segments, assembly.chain.base, Surroundings(ground_mm, [0.0] * len(segments)))


def pulled(assembly: Assembly, settlement: GroundSettlement | None) -> Chain:
    """The chain in uplift, mirrored: pull and upward movement are positive, and no base acts."""
    case, notes = assembly.case, assembly.notes
    pile, ground = case.pile, case.ground
    cuts = [] if ground.water_depth_m is None else [ground.water_depth_m]
    segments, weights = [], []
    cuts += settlement.depth_m if settlement else ()
    for segment in _cut(_pulled_shaft(assembly), cuts):
        ratio = slope = 1.0
        if segment.layer is not None:
            stratum = ground.bearing((segment.top_m + segment.bottom_m) / 2)
            ratio = slope = tension_factor(assembly.basis, stratum, notes)
            if (own := method_factors(assembly.basis, stratum)) and own.alpha:
                slope *= own.alpha / own.beta
        segments.append(segment._replace(alpha=segment.alpha * slope, beta=segment.beta * ratio))
        weights.append(weight_kn_m(case, (segment.top_m + segment.bottom_m) / 2, notes))
    ground_mm = [-moved for moved in _ground_mm(segments, settlement, pile.toe_depth_m)]
    return Chain(segments, Base(0.0, None, 0), Surroundings(ground_mm, weights))


def weight_kn(chain: Chain) -> float:
    """The buoyant weight of a pulled chain."""
    weights = chain.surroundings.drag_kn_m if chain.surroundings else ()
    return sum(w * (s.bottom_m - s.top_m) for w, s in zip(weights, chain.segments, strict=True))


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
        for own in _cut(shaft_segments(part.basis, [], Notes()), [part.top_m, part.bottom_m])
        if part.top_m < (own.top_m + own.bottom_m) / 2 < part.bottom_m
    ]
    return segments or assembly.chain.pile


def _cut(segments: Iterable[Segment], depths_m: Sequence[float]) -> list[Segment]:
    """The segments, cut at those of the depths that lie within them."""
    depths, pieces = np.unique(depths_m), list[Segment]()
    for segment in segments:
        top_m, bottom_m = segment.top_m, segment.bottom_m
        inner = depths[(depths > top_m + ROUNDING_M) & (depths < bottom_m - ROUNDING_M)].tolist()
        edges = pairwise([top_m, *inner, bottom_m])
        pieces += (segment._replace(top_m=top, bottom_m=bottom) for top, bottom in edges)
    return pieces


def _ground_mm(
    segments: Sequence[Segment], settlement: GroundSettlement | None, toe_m: float
) -> list[float]:
    depths = np.minimum([segments[0].top_m, *(segment.bottom_m for segment in segments)], toe_m)
    if settlement is None:
        return [0.0] * len(depths)
    return list(np.interp(depths, settlement.depth_m, settlement.settlement_mm))
