"""Many piles whose design steps are resolved, assembled and solved in lockstep."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pilework.lockstep.passes import attempt, outcomes_within, passes
from pilework.model.fields import given
from pilework.model.load_settlement import LoadSettlementCase, LoadSettlementSummary
from pilework.model.result import Caution, Notes
from pilework.single_pile.assembly import Assembly, assemble
from pilework.single_pile.solution import Solution, solve
from pilework.single_pile.summary import Drag, drags_of, summary_of
from pilework.single_pile.warnings import warn_of
from pilework.solver.path import WIDEST_BATCH, Path, paths
from pilework.solver.springs import Array, Indices

Figures = tuple[LoadSettlementSummary, tuple[Caution, ...]]


def _stacked(cases: Sequence[LoadSettlementCase]) -> Iterator[Assembly]:
    """One assembly for each cohort of these cases. Its chain holds the cohort."""
    for cohort, assembly in passes(lambda case: assemble(case, Notes()), cases):
        yield assembly._replace(chain=assembly.chain._replace(cohort=cohort))


def read_paths(
    cases: Sequence[LoadSettlementCase],
    spans_mm: Array,
    read: Callable[[Path, Indices], Array],
    shape: tuple[int, ...],
) -> Array:
    """An array of (cases, *shape), which `read` takes from each path and its cases' indices."""
    found, left = np.empty((len(cases), *shape)), np.ones(len(cases), bool)

    def fill(assemblies: Sequence[Assembly], order: Indices) -> bool:
        for places, path in paths([own.chain for own in assemblies], spans_mm[order]):
            found[order[places]] = read(path, order[places])
        return True

    def members(assemblies: Sequence[Assembly]) -> Indices:
        return np.concatenate([given(own.chain.cohort).members for own in assemblies])

    if stacked := list(_stacked(cases)):
        solved = attempt(fill, stacked, members(stacked))
        left[members(stacked)] = not solved
    alone = np.flatnonzero(left)
    # A few hundred chains at a time, or the garbage collector would walk through all of them.
    for start in range(0, len(alone), WIDEST_BATCH):
        part = alone[start : start + WIDEST_BATCH]
        fill([assemble(cases[index], Notes()) for index in part], part)
    return found


def figures_in_lockstep(cases: Sequence[LoadSettlementCase]) -> dict[int, Figures]:
    """The figures of those cases that can go in cohorts, by their indices."""
    found: dict[int, Figures] = {}
    left = list(range(len(cases)))
    # A case may also leave its cohort while that is solved, and then joins the next round.
    while answered := _round([cases[index] for index in left]):
        found.update((left[place], figures) for place, figures in answered.items())
        left = [index for place, index in enumerate(left) if place not in answered]
    return found


def _round(cases: Sequence[LoadSettlementCase]) -> dict[int, Figures]:
    found: dict[int, Figures] = {}
    for solved in attempt(_solved, list(_stacked(cases))) or ():
        found |= outcomes_within(given(solved[0].chain.cohort), partial(_figures, *solved))
    return found


def _solved(assemblies: Sequence[Assembly]) -> list[tuple[Assembly, Solution, Drag | None]]:
    solutions = solve(assemblies)
    return list(zip(assemblies, solutions, drags_of(assemblies, solutions), strict=True))


def _figures(assembly: Assembly, solution: Solution, drag: Drag | None) -> Figures:
    own = assembly._replace(notes=assembly.notes.copy(), basis=replace(assembly.basis))
    summary = summary_of(own, solution, drag)
    warn_of(own, solution, summary)
    return summary, own.notes.warnings
