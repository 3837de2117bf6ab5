"""The same pile's capacity with its toe at other depths, and what that shows."""

import math

import numpy as np

from pilework.basis.resistance_sum import ResistanceSum, Toes, sum_resistances
from pilework.basis.sources import Basis
from pilework.codes.warnings import note_weaker_layer
from pilework.lockstep.numbers import Array, array_of
from pilework.model.capacity import CapacityByDepth
from pilework.model.ground import ROUNDING_M
from pilework.model.result import Notes

_DEPTH_STEPS_M = (0.5, 1.0, 2.0, 5.0)
_MOST_DEPTH_STEPS = 200
_LONGEST_PILE_M = 300.0


def layer_ends(basis: Basis) -> Toes:
    """Both ends of each layer in which the toe could be. They show all that `trial_toes` do."""
    pile, ground = basis.pile, basis.case.ground
    strata = ground.between(pile.embedded_top_m, _deepest_m(basis))
    return [
        (stratum, array_of(stratum.top_m, stratum.bottom_m))
        for stratum in strata or [ground.bearing(pile.toe_depth_m)]
    ]


def trial_toes(basis: Basis) -> Toes:
    """Round depths, both ends of each layer, and the pile's own toe, down through the profile."""
    toe_m, top_m, end_m = basis.pile.toe_depth_m, basis.pile.embedded_top_m, _deepest_m(basis)
    step_m = next(step for step in _DEPTH_STEPS_M if (end_m - top_m) / step <= _MOST_DEPTH_STEPS)
    marks = np.arange(math.ceil(top_m / step_m), end_m / step_m) * step_m
    marks = np.union1d(marks[abs(marks - toe_m) > ROUNDING_M], [toe_m])
    toes = []
    for stratum, _ in layer_ends(basis):
        inside = (marks > stratum.top_m + ROUNDING_M) & (marks < stratum.bottom_m - ROUNDING_M)
        toes.append((stratum, np.array([stratum.top_m, *marks[inside], stratum.bottom_m], float)))
    return toes


def _deepest_m(basis: Basis) -> float:
    return min(basis.case.ground.bottom_m, basis.pile.head_depth_m + _LONGEST_PILE_M)


def other_toes(basis: Basis, own: ResistanceSum, toes: Toes, notes: Notes) -> ResistanceSum:
    """The sums at these toes. It warns of a weaker layer below, and notes toes with no answer."""
    trials = sum_resistances(basis, toes, Notes())
    note_weaker_layer(basis, own.base_parts[0].pressure_kpa.item(), toes, trials, notes)
    if faults := trials.faults:
        notes.note(
            "by_depth_incomplete",
            "by_depth is null at toe depths where a layer lacks what the method needs. The pile's "
            "own capacity is not affected.",
            faults[0].pointer,
        )
    return trials


def by_depth(toes: Toes, trials: ResistanceSum, factor_of_safety: float) -> CapacityByDepth:
    ultimate_kn = trials.ultimate_kn
    return CapacityByDepth(
        depth_m=np.concatenate([run for _, run in toes]).round(9).tolist(),
        shaft_kn=_listed(trials.shaft.total_kn),
        base_kn=_listed(trials.base_kn),
        ultimate_kn=_listed(ultimate_kn),
        allowable_kn=_listed(ultimate_kn / factor_of_safety),
    )


def _listed(values: Array) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]
