"""Bare arrays of (cases, points) for many piles at once: no profiles and no warnings.

A case that `load_settlement` would refuse raises InputError, with pointers under /cases/INDEX.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilework.analyses.design_chain import resolve_chain
from pilework.lockstep.passes import passes
from pilework.model.at import At
from pilework.model.faults import InputError
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.result import Notes
from pilework.model.verify import refusal_of_case, verify, verify_each
from pilework.single_pile.answers import answers_of, resolved
from pilework.single_pile.assembly import assemble
from pilework.single_pile.criterion import criterion_settlement_mm
from pilework.single_pile.in_lockstep import read_paths
from pilework.solver.march import LOAD, SETTLEMENT
from pilework.solver.path import Path
from pilework.solver.springs import Array, Indices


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
    _verify_each(cases)
    found = _traced(lambda part: _curves(cases[part], points, max_settlement_mm), len(cases))
    return Curves(*found.transpose(1, 0, 2))


def _curves(
    cases: Sequence[LoadSettlementCase], points: int, max_settlement_mm: float | None
) -> Array:
    ends_mm = np.array([max_settlement_mm or criterion_settlement_mm(case) for case in cases])

    def curve(path: Path, own: Indices) -> Array:
        end = resolved(path, np.empty((len(own), 0)), ends_mm[own, None])
        return path.curve(end, points)[1:].transpose(1, 0, 2)

    return read_paths(_resolved(cases), ends_mm, curve, (4, points))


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
    return _checked_answers(cases, settlements_mm, LOAD)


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
    return _answers(trials, _targets(trials, settlements_mm), LOAD)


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
    return _checked_answers(cases, loads_kn, SETTLEMENT)


def _checked_answers(cases: Sequence[LoadSettlementCase], values: ArrayLike, wanted: int) -> Array:
    _verify_each(cases)
    targets = _targets(cases, values)
    return _traced(lambda part: _answers(cases[part], targets[part], wanted), len(cases))


def _traced(solve: Callable[[slice], Array], stop: int, start: int = 0) -> Array:
    """Solve a span of the cases together. A refusal is traced to its case by halving."""
    try:
        return solve(slice(start, stop))
    except InputError as error:
        if stop - start == 1:
            raise refusal_of_case(start, error.faults) from None
        of_all = error
    middle = (start + stop) // 2
    _traced(solve, middle, start)
    _traced(solve, stop, middle)
    raise of_all


def _passes_checks(case: LoadSettlementCase) -> bool:
    verify(case)
    return True


def _verify_each(cases: Sequence[LoadSettlementCase]) -> None:
    sound = {i for cohort, _ in passes(_passes_checks, cases) for i in cohort.members}
    verify_each(cases, skipped=sound)


def _resolved(cases: Sequence[LoadSettlementCase]) -> list[LoadSettlementCase]:
    unread = Notes()
    return [resolve_chain(case, unread)[0] for case in cases]


def _targets(cases: Sequence[LoadSettlementCase], values: ArrayLike) -> Array:
    targets = np.asarray(values, float)
    return np.broadcast_to(targets, (len(cases), targets.shape[-1]))


def _answers(cases: Sequence[LoadSettlementCase], targets: Array, wanted: int) -> Array:
    cases = _resolved(cases)
    if (targets < 0).any() or any(case.ground.settlement for case in cases):
        asked = [At((), row) if wanted == LOAD else At(row) for row in targets.tolist()]
        answers = answers_of([assemble(case, Notes()) for case in cases], asked)
        key = "load_kn" if wanted == LOAD else "settlement_mm"
        return np.array([[getattr(state, key) for state in own.states] for own in answers])

    def answered(path: Path, indices: Indices) -> Array:
        own, none = targets[indices], targets[indices, :0]
        found: Array = resolved(path, *((none, own) if wanted == LOAD else (own, none)))[wanted]
        return found

    spans_mm = np.array([criterion_settlement_mm(case) for case in cases])
    return read_paths(cases, spans_mm, answered, targets.shape[1:])
