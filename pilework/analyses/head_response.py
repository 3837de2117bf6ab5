"""Bare arrays of (cases, points) for many piles at once: no profiles and no warnings.

A case that `load_settlement` would refuse raises InputError, with pointers under /cases/INDEX.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilework.analyses.design_chain import resolve_chain
from pilework.lockstep.passes import attempt
from pilework.model.at import At
from pilework.model.faults import InputError
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.result import Notes
from pilework.model.verify import refusal_of_case, verify, verify_each
from pilework.single_pile.answers import answers_of, resolved
from pilework.single_pile.assembly import Assembly, assemble
from pilework.single_pile.criterion import criterion_settlement_mm
from pilework.single_pile.in_lockstep import members_of, stacked_assemblies
from pilework.solver.march import LOAD, SETTLEMENT
from pilework.solver.path import WIDEST_BATCH, paths
from pilework.solver.springs import Array, Indices

_Solve = Callable[[Sequence[Assembly], Indices], None]
"""Solves some assemblies, given the indices of their cases, and keeps what it finds."""


class Curves(NamedTuple):
    """Load-settlement curves in still ground."""

    load_kn: Array
    settlement_mm: Array
    base_load_kn: Array
    base_settlement_mm: Array


def curves(
    cases: Sequence[LoadSettlementCase], points: int = 50, max_settlement_mm: float | None = None
) -> Curves:
    """Compute the load-settlement curves of many piles at once, in still ground.

    Args:
        cases: As for `load_settlement`.
        points: How many points each curve has, the origin included.
        max_settlement_mm: Head settlement at the last point; by default that of each case's
            criterion.

    Returns:
        Load (kN) and settlement (mm) at head and base, each of (cases, points).

    Raises:
        InputError: If a case is refused; the pointers start with /cases/INDEX.
    """
    stacked = _checked(cases)
    ends_mm = np.array([max_settlement_mm or criterion_settlement_mm(case) for case in cases])
    found = np.empty((4, len(cases), points))

    def solve(assemblies: Sequence[Assembly], order: Indices) -> None:
        for places, path in paths([own.chain for own in assemblies], ends_mm[order]):
            end = resolved(path, np.empty((len(places), 0)), ends_mm[order[places], None])
            found[:, order[places]] = path.curve(end, points)[1:]

    _solve_all(cases, stacked, solve, traced=True)
    return Curves(*found)


def loads_at(cases: Sequence[LoadSettlementCase], settlements_mm: ArrayLike) -> Array:
    """Compute the head loads of many piles at given settlements.

    Args:
        cases: As for `load_settlement`.
        settlements_mm: Of (n,) for all piles, or (cases, n). Negative is uplift.

    Returns:
        Loads in kN, of (cases, n).

    Raises:
        InputError: If a case is refused; the pointers start with /cases/INDEX.
    """
    return _answers(cases, _checked(cases), settlements_mm, LOAD, traced=True)


def trial_loads_at(trials: Sequence[LoadSettlementCase], settlements_mm: ArrayLike) -> Array:
    """Compute `loads_at` for variations of one case, without checking each again.

    Args:
        trials: Variations of a case that has passed `verify`.
        settlements_mm: Of (n,) for all trials, or (trials, n).

    Returns:
        Loads in kN, of (trials, n).

    Raises:
        InputError: If a trial cannot be solved; the pointers are those of the one case.
    """
    stacked = stacked_assemblies(trials, _assembled)
    return _answers(trials, stacked, settlements_mm, LOAD, traced=False)


def settlements_at(cases: Sequence[LoadSettlementCase], loads_kn: ArrayLike) -> Array:
    """Compute the head settlements of many piles under given loads.

    Args:
        cases: As for `load_settlement`.
        loads_kn: Of (n,) for all piles, or (cases, n). Negative is uplift.

    Returns:
        Settlements in mm, of (cases, n); NaN for a load beyond a pile's limit.

    Raises:
        InputError: If a case is refused; the pointers start with /cases/INDEX.
    """
    return _answers(cases, _checked(cases), loads_kn, SETTLEMENT, traced=True)


def _assembled(case: LoadSettlementCase) -> Assembly:
    unread = Notes()
    return assemble(resolve_chain(case, unread)[0], unread)


def _checked(cases: Sequence[LoadSettlementCase]) -> list[Assembly]:
    """Check every case, and give the assemblies of those that go in cohorts."""

    def checked(case: LoadSettlementCase) -> Assembly:
        verify(case)
        return _assembled(case)

    stacked = stacked_assemblies(cases, checked)
    verify_each(cases, skipped=set(members_of(stacked)))
    return stacked


def _solve_all(
    cases: Sequence[LoadSettlementCase], stacked: Sequence[Assembly], solve: _Solve, traced: bool
) -> None:
    """Solve the cohorts, and then the other cases. If `traced`, a refusal names its case."""

    def solve_cohorts() -> list[int]:
        solve(stacked, np.array(members_of(stacked)))
        return members_of(stacked)

    def solve_alone(indices: Indices) -> None:
        solve([_assembled(cases[index]) for index in indices], indices)

    left = np.ones(len(cases), bool)
    if stacked:
        left[attempt(solve_cohorts) or []] = False
    alone = np.flatnonzero(left)
    # A few hundred chains at a time, or the garbage collector would walk through all of them.
    for start in range(0, len(alone), WIDEST_BATCH):
        part = alone[start : start + WIDEST_BATCH]
        _traced(solve_alone, part) if traced else solve_alone(part)


def _traced(solve: Callable[[Indices], None], indices: Indices) -> None:
    """Solve some cases together. A refusal is traced to its case by halving."""
    try:
        return solve(indices)
    except InputError as error:
        if len(indices) == 1:
            raise refusal_of_case(indices.item(), error.faults) from None
        of_all = error
    for half in np.array_split(indices, 2):
        _traced(solve, half)
    raise of_all


def _answers(
    cases: Sequence[LoadSettlementCase],
    stacked: Sequence[Assembly],
    values: ArrayLike,
    wanted: int,
    traced: bool,
) -> Array:
    targets = np.asarray(values, float)
    targets = np.broadcast_to(targets, (len(cases), targets.shape[-1]))
    found = np.empty(targets.shape)
    spans_mm = np.array([criterion_settlement_mm(case) for case in cases])

    def on_paths(assemblies: Sequence[Assembly], order: Indices) -> None:
        for places, path in paths([own.chain for own in assemblies], spans_mm[order]):
            own, none = targets[order[places]], targets[order[places], :0]
            asked = (none, own) if wanted == LOAD else (own, none)
            found[order[places]] = resolved(path, *asked)[wanted]

    def of_any_sign(assemblies: Sequence[Assembly], order: Indices) -> None:
        asked = [At((), row) if wanted == LOAD else At(row) for row in targets[order].tolist()]
        key = "load_kn" if wanted == LOAD else "settlement_mm"
        answers = answers_of(assemblies, asked)
        found[order] = [[getattr(state, key) for state in own.states] for own in answers]

    if (targets < 0).any() or any(case.ground.settlement for case in cases):
        _solve_all(cases, (), of_any_sign, traced)
    else:
        _solve_all(cases, stacked, on_paths, traced)
    return found
