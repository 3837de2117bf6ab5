"""Piles solved together: each one's capacity, limit and answers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilework.lockstep.layout import Layout
from pilework.model.at import At
from pilework.model.load_settlement import LoadSettlementCase
from pilework.single_pile.answers import Answer, Answers, Targets, answers_of, is_plain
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
    """The solutions, in order. With `points`, each that is one case has its curve too.

    `known` holds the chains' `paths` up to their criteria, if those have been found already.
    """
    if not assemblies:
        return []
    cases, chains = [own.case for own in assemblies], [own.chain for own in assemblies]
    spans = [criterion_settlement_mm(case) for case in cases]
    asked = [_asked(case) for case in cases]
    others = [i for i, at in enumerate(asked) if not is_plain(assemblies[i], at)]
    solved_apart = answers_of([assemblies[i] for i in others], [asked[i] for i in others])
    apart = dict(zip(others, solved_apart, strict=True))

    layout = Layout(chain.cohort for chain in chains)
    targets = Targets(layout, [_NOTHING if i in apart else at for i, at in enumerate(asked)])
    ends_mm = layout.table([_ends_mm(*own, points) for own in zip(cases, spans, strict=True)])
    ends_mm[:, -1] = np.where(np.isnan(ends_mm[:, -1]), ends_mm[:, 0], ends_mm[:, -1])
    knees = layout.gathered(case.criterion.rule == "knee" for case in cases)[:, None] > 0
    figures = np.empty((8, layout.count))
    curves = np.empty((layout.count, 5, points or 0))
    for indices, path in known or paths(chains, ends_mm[:, 0], layout):
        ends = targets.solve(path, np.array(indices), ends_mm[indices])
        capacities = path.greatest(ends[..., :1])
        if knees[indices].any():
            capacities = np.where(knees[indices], path.knee(ends[..., :1]), capacities)
        figures[:5, indices] = capacities[..., 0]
        figures[5:, indices] = path.limit_kn, path.batch.initial_stiffness_kn_mm, path.batch.softens
        if points:
            curves[indices] = path.curve(ends[..., -1:], points).transpose(1, 0, 2)

    solutions = []
    for index, (own, answers) in enumerate(
        zip(layout.parted(figures.T), targets.answers(chains), strict=True)
    ):
        *state, limit_kn, stiffness_kn_mm, softens = own
        found = apart.get(index) or Answers(answers)
        designed = None if asked[index] is cases[index].at else found.states.pop(0)
        curve = curves[layout.places[index].start] if points else None
        capacity = Answer(chains[index], *state)
        solutions.append(
            Solution(capacity, limit_kn, stiffness_kn_mm, softens > 0, found, curve, designed)
        )
    return solutions


def _ends_mm(case: LoadSettlementCase, span_mm: float, points: int | None) -> list[float]:
    """The criterion's settlement, and that at which a curve ends if it is another."""
    drawn_mm = case.curve.max_settlement_mm
    return [span_mm, drawn_mm] if points and drawn_mm else [span_mm]


def _asked(case: LoadSettlementCase) -> At:
    """What the case asks, after its design load if it has one."""
    if case.demands is None or case.demands.load_kn is None:
        return case.at
    return At((case.demands.load_kn, *case.at.loads_kn), case.at.settlements_mm)
