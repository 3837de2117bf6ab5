"""A solved pile's main figures."""

import math
from collections.abc import Sequence

import numpy as np

from pilework.lockstep.layout import Layout
from pilework.lockstep.numbers import is_nan
from pilework.model.load_settlement import LoadSettlementCase, LoadSettlementSummary
from pilework.single_pile.answers import Answer
from pilework.single_pile.assembly import Assembly
from pilework.single_pile.criterion import criterion_words
from pilework.single_pile.solution import Solution
from pilework.single_pile.states import greatest_force
from pilework.solver.batch import Batch
from pilework.solver.profile import greatest_forces

Drag = tuple[float, float]
"""The solver's greatest force in a pile, and its depth."""


def drags_of(assemblies: Sequence[Assembly], solutions: Sequence[Solution]) -> list[Drag | None]:
    """For each pile in moving ground, its neutral plane under the summary's load."""
    drags: list[Drag | None] = [None] * len(assemblies)
    dragged: dict[bool, dict[int, Answer]] = {}
    for index, (assembly, solution) in enumerate(zip(assemblies, solutions, strict=True)):
        design = assembly.case.ground.settlement and _design_answer(assembly.case, solution)
        if design and not is_nan(design.parameter):
            dragged.setdefault(design.chain.base is None, {})[index] = design
    for answers in dragged.values():
        chains = [answer.chain for answer in answers.values()]
        layout = Layout(chain.cohort for chain in chains)
        parameters = layout.gathered(answer.parameter for answer in answers.values())
        found = np.transpose(greatest_forces(Batch(chains), parameters))
        for index, (force_kn, depth_m) in zip(answers, layout.parted(found), strict=True):
            drags[index] = force_kn, depth_m
    return drags


def _design_load_kn(case: LoadSettlementCase) -> float | None:
    """The largest of the loads that are asked for, or else the largest pull."""
    loads = case.at.loads_kn
    return None if not loads else max(loads) if max(loads) > 0 else min(loads)


def _design_answer(case: LoadSettlementCase, solution: Solution) -> Answer | None:
    load_kn = _design_load_kn(case)
    return (
        None if load_kn is None else solution.answers.states[list(case.at.loads_kn).index(load_kn)]
    )


def summary_of(assembly: Assembly, solution: Solution, drag: Drag | None) -> LoadSettlementSummary:
    """The pile's main figures, without a verdict."""
    case, capacity, uplift_limit_kn = assembly.case, solution.capacity, solution.answers[1]
    load_kn, settlement_mm, force_kn, neutral_m = _design_load_kn(case), None, None, None
    if (design := _design_answer(case, solution)) is not None and design.exists:
        settlement_mm = design.settlement_mm
        force_kn, neutral_m = greatest_force(design, *drag) if drag else (load_kn, None)
    return LoadSettlementSummary(
        capacity_kn=capacity.load_kn,
        capacity_criterion=criterion_words(case),
        capacity_settlement_mm=capacity.settlement_mm,
        base_share=capacity.base_load_kn / capacity.load_kn if capacity.load_kn > 0 else None,
        limit_load_kn=_bounded(solution.limit_kn),
        initial_stiffness_kn_mm=solution.initial_stiffness_kn_mm,
        design_load_kn=load_kn,
        design_settlement_mm=settlement_mm,
        max_force_kn=force_kn,
        neutral_plane_m=neutral_m,
        uplift_limit_kn=_bounded(uplift_limit_kn),
    )


def _bounded(load_kn: float | None) -> float | None:
    return None if load_kn == math.inf else load_kn
