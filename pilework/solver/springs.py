"""The shapes of many springs as one function, on an array whose last axis runs over the springs."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from pilework.solver.forms import FORMS, NONE, TABLE, Shape, Table

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

_FEW_SLIPS = 600
"""Fewer than this are looked up by a search, which takes fewer calls than the cells do."""
_MOST_CELLS = 2**15
_ONE = np.array(1.0)


def shape_of(
    forms: Indices, tables: Sequence[Table], table_index: Indices, quick: bool = False
) -> Shape:
    """The shape function of springs of these forms, each with its index in `tables` or -1.

    One without a form takes that of the others: its amplitude is zero. `quick` allows a
    form's `quick_shape`.
    """
    counts = np.bincount(forms).tolist()
    present = {form for form, count in enumerate(counts) if count} - {NONE} or {NONE}
    if len(present) == 1:
        form = present.pop()
        return _table_shape(tables, table_index) if form == TABLE else FORMS[form].shape_for(quick)
    parts = []
    for form in present:
        own = np.flatnonzero(forms == form)
        parts.append((own, shape_of(forms[own], tables, table_index[own], quick)))

    def mixed(w: Array) -> Array:
        shaped = np.zeros_like(w)
        for own, shape in parts:
            shaped[..., own] = shape(w.take(own, axis=-1))
        return shaped

    return mixed


def lone_shapes(
    form: int, table: Table | None, quick: bool
) -> tuple[Shape, Callable[[float], float]]:
    """One spring's shape function on an array, and on a float. They agree to the last bit."""
    if table is None:
        shape = FORMS[form].shape_for(quick)
        return shape, lambda w: float(shape(w))
    ends, intercepts, slopes = table.knots[1:], table.intercepts, table.slopes

    def on_float(w: float) -> float:
        piece = bisect_right(ends, w)
        return intercepts[piece] + slopes[piece] * w

    return _lookup((table,)).shape(None), on_float


def _table_shape(tables: Sequence[Table], table_index: Indices) -> Shape:
    used = np.flatnonzero(np.bincount(table_index + 1)[1:])
    lookup = _lookup(tuple([tables[number] for number in used.tolist()]))
    return lookup.shape(used.searchsorted(table_index) if len(used) > 1 else None)


class _Lookup:
    """The straight pieces of some tables, laid end to end, and two ways to find a slip's piece.

    Both find the very same piece, so which of them is used changes no figure.
    """

    def __init__(self, tables: Sequence[Table]) -> None:
        self.knots = np.array([value for table in tables for value in table.knots])
        self.intercepts = np.array([value for table in tables for value in table.intercepts])
        self.slopes = np.array([value for table in tables for value in table.slopes])
        sizes = [len(table.knots) for table in tables]
        self.count, self.ends = len(tables), self.knots[1:]
        # Complex numbers sort by real part first, so one search serves every spring's own knots.
        self.keys = np.empty(len(self.ends), complex)
        self.keys.real = np.repeat(np.arange(self.count), sizes)[1:]
        self.keys.imag = np.where(self.ends > 0, self.ends, -np.inf)
        # A table ends at 1. Cells are a power of two in number, so that their edges are exact.
        gaps = np.diff(self.knots)
        self.cells = 2.0 ** np.floor(1 - np.log2(gaps[gaps > 0].min(initial=1)))
        self.has_cells = bool(self.cells * self.count <= _MOST_CELLS)
        self.rounder = np.array(2.0**52 / self.cells)
        """Floats of this size lie one cell apart."""

    def shape(self, which: Indices | None) -> Shape:
        """The shape of springs that each have this one of the tables; None if there is only one."""
        intercepts, slopes, ends = self.intercepts, self.slopes, self.ends

        width = int(min(self.cells, _MOST_CELLS)) + 2
        first = np.asarray((0 if which is None else which * width) - self.rounder.view(np.int64))

        def shape(w: Array) -> Array:
            if w.size > _FEW_SLIPS and self.has_cells:
                return self._by_cells(w, first)
            piece = ends.searchsorted(w, "right") if which is None else self._search(w, which)
            shaped: Array = slopes[piece]
            shaped *= w
            shaped += intercepts[piece]
            return shaped

        return shape

    def _search(self, w: Array, which: Indices) -> Indices:
        sought = np.empty(w.shape, complex)
        sought.real, sought.imag = which, w
        return self.keys.searchsorted(sought, "right")

    @cached_property
    def _at_cells(self) -> tuple[Array, Array, Array]:
        """The intercept, slope and end of the piece at the start of each cell of each table."""
        edges = (np.arange(self.cells + 2) - 0.5).clip(0) / self.cells
        piece = self._search(np.tile(edges, (self.count, 1)), np.arange(self.count)[:, None])
        ends = np.append(np.where(self.ends > 0, self.ends, np.nan), np.nan)
        return self.intercepts.take(piece), self.slopes.take(piece), ends.take(piece)

    def _by_cells(self, w: Array, first: Indices) -> Array:
        """Cut the tables into equal cells, so short that none holds two knots.

        A slip then lies on the piece with which its cell starts, or past that piece's end, on the
        one with which the next cell starts. Adding `rounder` leaves a slip's cell in the last bits
        of the sum, and `first` turns those into an index among the cells of all tables.
        """
        intercepts, slopes, ends = self._at_cells
        place = np.fmin(w, _ONE)
        place += self.rounder
        cell = place.view(np.int64)
        cell += first
        cell += w >= ends.take(cell, mode="clip")
        shaped: Array = slopes.take(cell, mode="clip")
        shaped *= w
        shaped += intercepts.take(cell, mode="clip")
        return shaped


@lru_cache(maxsize=32)
def _lookup(tables: tuple[Table, ...]) -> _Lookup:
    return _Lookup(tables)
