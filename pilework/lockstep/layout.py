"""Between values that may each stand for a cohort, and arrays with a place for every case."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pilework.lockstep.cohort import Cohort
from pilework.lockstep.varying import Varying, of_lanes


class Layout:
    """Where the cases of some members lie. A member is one case, or a cohort's active ones."""

    def __init__(self, cohorts: Iterable[Cohort | None]) -> None:
        self._cohorts = list(cohorts)
        self.lanes = [None if cohort is None else cohort.lanes for cohort in self._cohorts]
        ends = list(accumulate((1 if own is None else len(own) for own in self.lanes), initial=0))
        self.places = [slice(*pair) for pair in pairwise(ends)]
        self.count = ends[-1]

    def indices(self, members: Iterable[int]) -> NDArray[np.intp]:
        """The places of these members' cases."""
        places = map(self.places.__getitem__, members)
        return np.concatenate([np.arange(own.start, own.stop) for own in places])

    def table(self, rows: Sequence[Sequence[float]]) -> NDArray[np.float64]:
        """Each member's numbers as an array of (cases, n), filled up with NaN."""
        table = np.full((self.count, max(map(len, rows), default=0)), np.nan)
        for place, lanes, row in zip(self.places, self.lanes, rows, strict=True):
            if lanes is None:
                table[place, : len(row)] = row
                continue
            for index, number in enumerate(row):
                table[place, index] = in_lanes(number, lanes)
        return table

    def gathered(self, numbers: Iterable[float]) -> NDArray[np.float64]:
        """One number of each member, as an array of (cases,)."""
        return self.table([(number,) for number in numbers]).reshape(self.count)

    def parted(self, array: NDArray[Any]) -> list[Any]:
        """Each member's part of an array of (cases, ...), as a number or as nested lists."""
        return [
            array[place.start].tolist()
            if cohort is None
            else of_lanes(np.moveaxis(array[place], 0, -1), cohort, lanes).tolist()
            for cohort, place, lanes in zip(self._cohorts, self.places, self.lanes, strict=True)
        ]


def in_lanes(value: Any, lanes: NDArray[np.intp] | None) -> Any:
    """A number or an array, in a form that broadcasts against these lanes on a last axis."""
    if lanes is not None and type(value) is Varying:
        return value.values if len(lanes) == value.values.shape[-1] else value.values[..., lanes]
    return value[..., None] if isinstance(value, np.ndarray) else value
