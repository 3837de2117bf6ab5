"""Running a function on cohort after cohort, until every case has taken its own branches."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np

from pilework.lockstep.cohort import Cohort
from pilework.lockstep.stacking import stacks, unstacked

Case = TypeVar("Case")
Found = TypeVar("Found")

_SMALLEST_COHORT = 4
"""A pass takes about as long as this many cases take one by one."""


def passes(work: Callable[[Case], Found], cases: Sequence[Case]) -> Iterator[tuple[Cohort, Found]]:
    """Each cohort, with what `work` gives for it.

    A case that is in none is left to be run alone: it has too few like it, or its pass raised.
    """
    for indices, stack in stacks(cases, _SMALLEST_COHORT):
        places, saved = np.arange(len(indices)), 0
        # Small cohorts may use up the time that large ones have saved, and no more.
        while len(places) >= _SMALLEST_COHORT and saved > -_SMALLEST_COHORT:
            cohort = Cohort(indices[places])
            found = attempt(work, stack(cohort, places))
            places, saved = places[~cohort.active], saved - _SMALLEST_COHORT
            if found is not None:
                saved += len(cohort.lanes)
                yield cohort, found


def in_lockstep(work: Callable[[Case], Found], cases: Sequence[Case]) -> dict[int, Found]:
    """What `work` gives for each case that `passes` reaches, by the case's index."""
    found: dict[int, Found] = {}
    for cohort, outcome in passes(work, cases):
        found.update(zip(cohort.members, unstacked(outcome, cohort), strict=True))
    return found


def outcomes_within(cohort: Cohort, work: Callable[[], Found]) -> dict[int, Found]:
    """The same for the further work of one cohort, which is done again for the cases that leave."""
    found: dict[int, Found] = {}
    left = cohort.active
    while left.any():
        cohort.keep(left)
        if (outcome := attempt(work)) is not None:
            found.update(zip(cohort.members, unstacked(outcome, cohort), strict=True))
        left = left & ~cohort.active
    return found


def attempt(work: Callable[..., Found], *args: Any) -> Found | None:
    """What `work` gives, or None if it raises. Run alone, its cases meet any real error again."""
    try:
        with np.errstate(all="ignore"):  # The lanes that have left may hold anything.
            return work(*args)
    except Exception:
        return None
