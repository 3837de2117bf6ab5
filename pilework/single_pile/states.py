"""Answers as the states of a result, with their profiles and plastic zones."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from pilework.model.faults import refusal
from pilework.model.load_settlement import DepthProfile, State, Zone
from pilework.single_pile.answers import Answer
from pilework.solver.profile import Along, along

_MOST_PROFILE_POINTS = 250_000


def states_of(answers: Sequence[Answer], moving_ground: bool) -> list[State]:
    """The state of each answer. Those on one chain share one march."""
    states = {}
    by_chain: dict[int, list[int]] = {}
    for index, answer in enumerate(answers):
        if not math.isnan(answer.parameter):
            by_chain.setdefault(id(answer.chain), []).append(index)
        elif answer.exists:
            states[index] = State(answer.load_kn, 0.0, 0.0, 0.0, answer.load_kn)
        else:
            states[index] = State(answer.load_kn, None, None, None)
    for indices in by_chain.values():
        first = answers[indices[0]]
        if 2 * (count := len(first.chain.segments)) * len(indices) > _MOST_PROFILE_POINTS:
            raise refusal(
                "/at",
                f"{len(indices)} profiles of {count:,} segments each are too "
                "many for one result. Ask for fewer loads and settlements.",
            )
        parameters = np.array([answers[index].parameter for index in indices])
        profiles = along(first.chain, parameters, first.march)
        rest_mm = np.zeros(profiles.toe)
        if first.rest:
            rest = along(first.rest.chain, np.array([first.rest.parameter]))
            rest_mm = np.interp(profiles.depth_m[: profiles.toe], rest.depth_m, rest.slip_mm[0])
        for number, index in enumerate(indices):
            states[index] = _state(answers[index], profiles, number, rest_mm, moving_ground)
    return [states[index] for index in range(len(answers))]


def _state(
    answer: Answer, profiles: Along, number: int, rest_mm: np.ndarray, moving_ground: bool
) -> State:
    sign, pile = -1.0 if answer.pulled else 1.0, slice(profiles.toe)
    figures = np.array(
        [
            profiles.force_kn[number, pile],
            profiles.friction_kn_m[number, pile] / profiles.perimeter_m[pile],
            profiles.slip_mm[number, pile] + profiles.ground_mm[pile] - rest_mm,
        ]
    )
    force, friction, displacement = (sign * figures + 0.0).tolist()
    force[0], displacement[0] = answer.load_kn, answer.settlement_mm
    force[-1], displacement[-1] = answer.base_load_kn, answer.base_settlement_mm
    greatest_kn, depth_m = (
        greatest_force(answer, *profiles.greatest_force(number))
        if moving_ground
        else (answer.load_kn, None)
    )
    return State(
        load_kn=answer.load_kn,
        settlement_mm=answer.settlement_mm,
        base_load_kn=answer.base_load_kn,
        base_settlement_mm=answer.base_settlement_mm,
        max_force_kn=greatest_kn,
        neutral_plane_m=depth_m,
        stage=_stage(profiles, number),
        plastic_zones=[Zone(*zone) for zone in profiles.plastic_zones(number)],
        profile=DepthProfile(profiles.depth_m[pile].tolist(), force, friction, displacement),
    )


def greatest_force(answer: Answer, force_kn: float, depth_m: float) -> tuple[float, float]:
    """The solver's axial force of the greatest size in a document's sign, and its depth."""
    if depth_m == answer.chain.head_m:
        return answer.load_kn, depth_m
    return -force_kn if answer.pulled else force_kn, depth_m


def _stage(
    profiles: Along, number: int
) -> Literal["elastic", "partly_plastic", "fully_plastic"] | None:
    """The stages of Wang et al. (2021), by how much of the pile's shaft has yielded."""
    shaft = np.flatnonzero(profiles.resists[: profiles.toe])
    yield_mm = profiles.yield_mm[shaft]
    if not len(shaft) or np.isnan(yield_mm).any():
        return None
    yielded = abs(profiles.slip_mm[number, shaft]) >= yield_mm
    return "fully_plastic" if yielded.all() else "partly_plastic" if yielded.any() else "elastic"
