"""A solved pile's main figures."""

import math
from collections.abc import Sequence

import numpy as np

from pilework.model.fields import given
from pilework.model.load_settlement import LoadSettlementCase, LoadSettlementSummary
from pilework.single_pile.answers import Answer
from pilework.single_pile.assembly import Assembly
from pilework.single_pile.criterion import criterion_words
from pilework.single_pile.solution import Solution
from pilework.single_pile.states import greatest_force
from pilework.solver.batch import Batch
from pilework.solver.profile import greatest_forces


def summaries_of(solved: Sequence[tuple[Assembly, Solution]]) -> list[LoadSettlementSummary]:
    """Each pile's main figures. Those in moving ground find their neutral planes together."""
    designs = [_design_answer(assembly.case, solution) for assembly, solution in solved]
    forces: dict[int, tuple[float, float]] = {}
    dragged: dict[bool, list[int]] = {}
    for index, ((assembly, _), design) in enumerate(zip(solved, designs, strict=True)):
        if assembly.case.ground.settlement and design and not math.isnan(design.parameter):
            dragged.setdefault(design.chain.base is None, []).append(index)
    for indices in dragged.values():
        answers = [given(designs[index]) for index in indices]
        batch = Batch([answer.chain for answer in answers])
        found = greatest_forces(batch, np.array([answer.parameter for answer in answers]))
        for index, answer, *own in zip(indices, answers, *np.array(found).tolist(), strict=True):
            forces[index] = greatest_force(answer, *own)
    return [_summary(*solved[i], designs[i], forces.get(i)) for i in range(len(solved))]


def _design_load_kn(case: LoadSettlementCase) -> float | None:
    """The largest of the loads that are asked for, or else the largest pull."""
    loads = case.at.loads_kn
    return None if not loads else max(loads) if max(loads) > 0 else min(loads)


def _design_answer(case: LoadSettlementCase, solution: Solution) -> Answer | None:
    load_kn = _design_load_kn(case)
    return (
        None if load_kn is None else solution.answers.states[list(case.at.loads_kn).index(load_kn)]
    )


def _summary(
    assembly: Assembly,
    solution: Solution,
    design: Answer | None,
    dragged: tuple[float, float] | None,
) -> LoadSettlementSummary:
    case, capacity, uplift_limit_kn = assembly.case, solution.capacity, solution.answers[1]
    load_kn, settlement_mm, force_kn, neutral_m = _design_load_kn(case), None, None, None
    if design is not None and design.exists:
        settlement_mm = design.settlement_mm
        force_kn, neutral_m = dragged or (load_kn, None)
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
