"""A batch's rows, made ready for `stepping.climb` in the layout that is quickest for their use."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from pilework.solver.batch import Batch
from pilework.solver.forms import FORMS, NONE
from pilework.solver.springs import Array, Indices, lone_shapes, shape_of
from pilework.solver.stepping import Row, either_way

_RAGGED = 1.5
_DEGREE = max(len(form.slope_terms) for form in FORMS)
_SLOPE_TERMS = np.array([(*f.slope_terms, *[0] * _DEGREE)[:_DEGREE] for f in FORMS], float).T


class Rows:
    """Every layout holds the same numbers, so all give the same figures to the last bit."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch
        self._rate = batch.rate.copy()
        self._rate[0] = 1.0  # The march starts from the toe's slip itself.
        self._factors = _step_factors(batch, self._rate)

    @cached_property
    def on_arrays(self) -> list[Row]:
        """The rows in runs that end wherever a case finishes the row."""
        batch, rows = self._batch, []
        if batch.count == 1:
            return self._lone(floats=False)
        rescales = _rescales(self._rate, batch.form, batch.table_index)
        for row, (steps, factors) in enumerate(zip(batch.steps, self._factors, strict=True)):
            runs, taken = list[tuple[int, Sequence[Any]]](), 0
            counts = np.flatnonzero(np.bincount(steps)).tolist()
            for count in filter(None, counts):
                own = factors if count == counts[0] else factors * (steps >= count)
                runs.append((count - taken, list(own)))
                taken = count
            shape, rate = batch.shapes[row], self._rate[row]
            if batch.signed:
                shape = either_way(shape, np.sign(rate), np.copysign)
            rows.append(Row(shape, rate, rescales[row], runs))
        return rows

    @cached_property
    def step_by_step(self) -> list[Row] | None:
        """Each step as a row of its own, if that takes far fewer steps of no length."""
        batch = self._batch
        if batch.count == 1 or batch.signed or batch.rigid or self._rate.min() < 0:
            return None
        ends = batch.steps.cumsum(axis=0)
        if batch.steps.max(axis=1).sum() < _RAGGED * (most := ends[-1].max()):
            return None
        # Each case's step, counted so that all end together. Before its first it waits in row 0.
        step = np.arange(-1, most)[:, None] - (most - ends[-1])
        own = (step[:, None] >= ends).sum(axis=1), np.arange(batch.count)
        rates, factors = self._rate[own], self._factors[own[0], :, own[1]].transpose(0, 2, 1).copy()
        forms = np.where(step < 0, NONE, batch.form[own])
        tables = np.where(step < 0, -1, batch.table_index[own])
        return [
            Row(
                shape_of(forms[i], batch.tables, tables[i], quick=True),
                rates[i],
                rescale,
                [(1, list(factors[i]))] if i else [],
            )
            for i, rescale in enumerate(_rescales(rates, forms, tables))
        ]

    @cached_property
    def on_floats(self) -> list[Row]:
        """The rows of a batch of one."""
        return self._lone(floats=True)

    def _lone(self, floats: bool) -> list[Row]:
        """One case's rows: on floats, or on arrays with no axis, which NumPy applies fastest."""
        rows, below, signed = list[Row](), (None, 1.0), self._batch.signed
        for shapes, rate, count, factors in self._lone_numbers:
            shape: Callable[[Any], Any] = shapes[floats]
            if signed:
                sign: Any = math.copysign(1, rate)
                terms = (sign, math.copysign) if floats else (np.array(sign), np.copysign)
                shape = either_way(shape, *terms)
            rescale = None if not rows or (shapes, rate) == below else rate / below[1]
            runs = [(count, factors if floats else list(map(np.array, factors)))] if count else []
            rows.append(Row(shape, rate, rescale, runs))
            below = shapes, rate
        return rows

    @cached_property
    def _lone_numbers(self) -> list[tuple[Any, float, int, Sequence[Any]]]:
        """For each row of one case: its shapes, its rate, its count of steps and its factors."""
        batch = self._batch
        kinds = list(zip(batch.form[:, 0].tolist(), batch.table_index[:, 0].tolist(), strict=True))
        shapes = {
            (form, table): lone_shapes(
                form, None if table < 0 else batch.tables[table], not batch.signed
            )
            for form, table in set(kinds)
        }
        numbers = (own[..., 0].tolist() for own in (self._rate, batch.steps, self._factors))
        return list(zip(map(shapes.get, kinds), *numbers, strict=True))


def _step_factors(batch: Batch, rate: Array) -> Array:
    """The factors of `stepping._step`, of (rows, factors, cases)."""
    step_m = batch.length_m / np.maximum(batch.steps, 1)
    shortening = step_m * batch.compliance
    whole, pull = shortening * rate, step_m * batch.amplitude / 6
    bend, by_slope = whole * pull, whole * (shortening * step_m * batch.initial / 48)
    lead = whole / 2 + by_slope
    factors = [whole, lead, bend * 0.75, bend, pull]
    if batch.signed:  # Its steps are so short that the first slope serves throughout.
        # The force under which the pile shortens as the ground does, so that slip stays the same.
        still_kn, drag_kn = batch.ground_slope / batch.compliance, step_m * batch.drag_kn_m
        factors += [
            whole * drag_kn / 8 - lead * still_kn,
            whole * (drag_kn / 2 - still_kn),
            drag_kn,
        ]
    else:
        terms = _SLOPE_TERMS.take(batch.form, axis=1)
        used = np.flatnonzero(terms[:, 1:].any(axis=(1, 2))).max(initial=-1) + 1
        factors += list(terms[:used][::-1] * by_slope)
    return np.array(factors).transpose(1, 0, 2)


def _rescales(rates: Array, forms: Indices, tables: Indices) -> list[Array | None]:
    """Each row's `Row.rescale`, from its springs of (rows, cases)."""
    differs = (rates[1:] != rates[:-1]) | (forms[1:] != forms[:-1]) | (tables[1:] != tables[:-1])
    ratios = zip(rates[1:] / rates[:-1], differs.any(axis=1).tolist(), strict=True)
    return [None, *(ratio if changes else None for ratio, changes in ratios)]
