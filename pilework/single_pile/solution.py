"""Piles solved together: each one's capacity, limit and answers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilework.model.at import At
from pilework.model.load_settlement import LoadSettlementCase
from pilework.single_pile.answers import Answer, Answers, answers_of, is_plain, on_path
from pilework.single_pile.assembly import Assembly
from pilework.single_pile.criterion import criterion_settlement_mm
from pilework.solver.path import Path, paths
from pilework.solver.springs import Array

_NOTHING = At()


class Solution(NamedTuple):
    """One pile. All but the answers is for compression in still ground."""

    capacity: Answer
    limit_kn: float
    initial_stiffness_kn_mm: float
    softens: bool
    answers: Answers
    curve: Array | None
    """States of (5, points)."""
    under_design_load: Answer | None = None
    """With any drag; None where the case has no design load."""


def solve(
    assemblies: Sequence[Assembly],
    points: int | None = None,
    known: Sequence[tuple[list[int], Path]] = (),
) -> list[Solution]:
    """The solutions, in order. With `points` each has its curve too.

    `known` holds the chains' `paths` up to their criteria, if those have been found already.
    """
    cases = [assembly.case for assembly in assemblies]
    spans = [criterion_settlement_mm(case) for case in cases]
    asked = [_asked(case) for case in cases]
    plain = [is_plain(assembly, at) for assembly, at in zip(assemblies, asked, strict=True)]
    others = [index for index, own in enumerate(plain) if not own]
    solved_apart = answers_of([assemblies[i] for i in others], [asked[i] for i in others])
    apart = dict(zip(others, solved_apart, strict=True))
    solutions = {}
    for indices, path in known or paths([assembly.chain for assembly in assemblies], spans):
        ends_mm = np.array([[spans[i]] for i in indices])
        if points and any(cases[i].curve.max_settlement_mm for i in indices):
            drawn = [[cases[i].curve.max_settlement_mm or spans[i]] for i in indices]
            ends_mm = np.concatenate([ends_mm, drawn], axis=1)
        answers, ends = on_path(
            path,
            [assemblies[i].chain for i in indices],
            [asked[i] if plain[i] else _NOTHING for i in indices],
            ends_mm,
        )
        capacities = path.greatest(ends[..., :1])
        knees = np.array([[cases[i].criterion.rule == "knee"] for i in indices])
        if knees.any():
            capacities = np.where(knees, path.knee(ends[..., :1]), capacities)
        curves = path.curve(ends[..., -1:], points) if points else None
        limits, stiffnesses = path.limit_kn.tolist(), path.batch.initial_stiffness_kn_mm.tolist()
        for own, (index, state) in enumerate(
            zip(indices, capacities[..., 0].T.tolist(), strict=True)
        ):
            found = apart.get(index) or Answers(answers[own])
            designed = None if asked[index] is cases[index].at else found.states.pop(0)
            solutions[index] = Solution(
                Answer(assemblies[index].chain, *state),
                limits[own],
                stiffnesses[own],
                path.softens,
                found,
                None if curves is None else curves[:, own],
                designed,
            )
    return [solutions[index] for index in range(len(assemblies))]


def _asked(case: LoadSettlementCase) -> At:
    """What the case asks, after its design load if it has one."""
    if case.demands is None or case.demands.load_kn is None:
        return case.at
    return At((case.demands.load_kn, *case.at.loads_kn), case.at.settlements_mm)
