"""Many piles, assembled and solved in lockstep."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from pilework.lockstep.passes import attempt, outcomes_within, passes
from pilework.model.fields import given
from pilework.model.load_settlement import LoadSettlementCase, LoadSettlementSummary
from pilework.model.result import Caution, Notes
from pilework.single_pile.assembly import Assembly, assemble
from pilework.single_pile.solution import Solution, solve
from pilework.single_pile.summary import Drag, drags_of, summary_of
from pilework.single_pile.warnings import warn_of

Figures = tuple[LoadSettlementSummary, tuple[Caution, ...]]
_WORTH_A_ROUND = 16
"""After a round that answers fewer cases, the rest are quicker one by one."""


def stacked_assemblies(
    cases: Sequence[LoadSettlementCase], assembled: Callable[[LoadSettlementCase], Assembly]
) -> list[Assembly]:
    """One assembly for each cohort of these cases. Its chain holds the cohort."""
    return [
        assembly._replace(chain=assembly.chain._replace(cohort=cohort))
        for cohort, assembly in passes(assembled, cases)
    ]


def members_of(stacked: Sequence[Assembly]) -> list[int]:
    """The indices of the cases that these assemblies still stand for, in their order."""
    return [index for own in stacked for index in given(own.chain.cohort).members]


def figures_in_lockstep(cases: Sequence[LoadSettlementCase]) -> dict[int, Figures]:
    """The figures of those resolved cases that can go in cohorts, by their indices."""
    found: dict[int, Figures] = {}
    left = list(range(len(cases)))
    # A case may also leave its cohort while that is solved, and then joins the next round.
    while True:
        answered = _round([cases[index] for index in left])
        found.update((left[place], figures) for place, figures in answered.items())
        if len(answered) < _WORTH_A_ROUND:
            return found
        left = [index for place, index in enumerate(left) if place not in answered]


def _round(cases: Sequence[LoadSettlementCase]) -> dict[int, Figures]:
    found: dict[int, Figures] = {}
    stacked = stacked_assemblies(cases, lambda case: assemble(case, Notes()))
    for solved in attempt(_solved, stacked) or ():
        found |= outcomes_within(given(solved[0].chain.cohort), partial(_figures, *solved))
    return found


def _solved(assemblies: Sequence[Assembly]) -> list[tuple[Assembly, Solution, Drag | None]]:
    solutions = solve(assemblies)
    return list(zip(assemblies, solutions, drags_of(assemblies, solutions), strict=True))


def _figures(assembly: Assembly, solution: Solution, drag: Drag | None) -> Figures:
    # This runs again for the cases that leave, so what caches a decision is made afresh.
    case = replace(assembly.case, ground=replace(assembly.case.ground))
    basis = replace(assembly.basis, case=case)
    own = assembly._replace(case=case, notes=assembly.notes.copy(), basis=basis)
    summary = summary_of(own, solution, drag)
    warn_of(own, solution, summary)
    return summary, own.notes.warnings
