"""From a movement of the toe up to the head: Wan et al. (2018), section 4.2.

With x upward, slip u and axial force N, a slice of pile shortens by u' = N / EA, and its shaft
adds N' = f(u). Both are known at the toe once its movement is chosen, so the march integrates
them up the pile, row by row, and arrives at the head's settlement and load. Each step is the
classical fourth-order Runge-Kutta-Nyström step, on w = rate * u.

Three things complicate it:

- The toe of a long pile moves exp(-λL) times as far as its head, which may be less than a float
  can hold. So the march's parameter is a logarithm, and a tiny state is carried magnified by
  exp(log_scale). That is exact, because every spring is linear at so small a slip.
- In moving ground, u is the pile's movement less the ground's, and may change sign. The step then
  works on u itself, with the whole signed force as its shape.
- Cases need different numbers of steps in a row. All take the greatest number, and those that
  have finished take steps of no length. On unlike logs that would be most steps, and each case
  then goes through its rows at its own pace.

The work is done on arrays of (points, cases), in blocks that stay in the processor's cache. A few
points of one case are marched one by one as Python's floats, which is quicker than NumPy's calls.
The steps are the same, and so are the figures, to the last bit.
"""

import math
from collections.abc import Callable, Container, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from pilework.solver.batch import Batch
from pilework.solver.forms import NONE, Shape
from pilework.solver.springs import Array, Indices, lone_shapes, shape_of
from pilework.solver.stepping import LOG_FLOOR, Row, climb, signed_force

PARAMETER, LOAD, SETTLEMENT, BASE_LOAD, BASE_SETTLEMENT = range(5)
"""The first axis of an array of states, whose shape is (5, cases, points)."""

_BLOCK = 8000
_RAGGED = 1.5
_NARROW, _MANY_POINTS, _COPIES = 12, 200, 32
# Up to so many points of one case go as floats. Only tables are looked up without NumPy.
_FEW_POINTS, _FEW_POINTS_ON_TABLES = 4, 12


class March:
    """The state of a batch's piles as a function of one parameter.

    The parameter is the logarithm of the toe's movement in mm. With surroundings the toe may slip
    either way, and the parameter is the inverse sinh of its slip in units of `unit_mm`.
    """

    def __init__(self, batch: Batch) -> None:
        self.batch = batch
        self.unit_mm = 1e-3 * np.exp(np.maximum(-batch.log_gain, LOG_FLOOR))[:, None]

    def picked(self, cases: Indices) -> "March":
        """The march of some of the cases, which are given in rising order."""
        return self if len(cases) == self.batch.count else March(self.batch.picked(cases))

    def __call__(self, parameter: Array, out: Array | None = None) -> Array:
        """The states at these parameters of (cases, points), written into `out` if it is given."""
        batch, (cases, points) = self.batch, parameter.shape
        states = np.empty((5, points, cases)) if out is None else out.transpose(0, 2, 1)
        states[PARAMETER] = parameter.T
        if 1 < cases < _NARROW and points >= _MANY_POINTS:
            # NumPy is slow along a short last axis, so copies of the cases share out the points.
            padded = np.pad(parameter.T, ((0, -points % _COPIES), (0, 0)), mode="edge")
            wide = self._copies(padded.reshape(-1, _COPIES * cases).T).transpose(0, 2, 1)
            states[:] = wide.reshape(5, -1, cases)[:, :points]
            return states.transpose(0, 2, 1)
        kept, toe = self._kept_rows
        blocks = min(math.ceil(parameter.size / _BLOCK), points)
        for number in range(blocks):
            block = states[:, points * number // blocks : points * (number + 1) // blocks]
            found = self._states(block[PARAMETER], kept)
            block[SETTLEMENT], block[LOAD] = found[-1]
            block[BASE_SETTLEMENT], block[BASE_LOAD] = found[0]
            for place in range(1, len(found) - 1):
                np.copyto(block[BASE_SETTLEMENT], found[place][0], where=toe == place)
                np.copyto(block[BASE_LOAD], found[place][1], where=toe == place)
        if batch.signed:
            states[BASE_SETTLEMENT] += batch.ground_mm[batch.toe_row, np.arange(cases)]
            states[SETTLEMENT] += batch.ground_mm[-1]
        # Far beyond any target, a long pile on linear springs overflows: fmin turns NaN into inf.
        np.fmin(head := states[LOAD : SETTLEMENT + 1], np.inf, out=head)
        return states.transpose(0, 2, 1)

    def nodes(self, parameter: Array) -> tuple[Indices, Array, Array]:
        """The row of the toe and of each step, and the slip and the force at its end.

        Those are of (nodes, points, cases). A case that has finished a row repeats its last node.
        """
        counts = self.batch.steps.max(axis=1)
        counts[0] = 1
        found = np.asarray(self._states(np.ascontiguousarray(parameter.T), None))
        return np.repeat(np.arange(len(counts)), counts), found[:, 0], found[:, 1]

    def _states(self, parameter: Array, kept: Container[int] | None) -> Array | list[Any]:
        """What `climb` gives from parameters of (points, cases), by the quicker of two ways."""
        batch = self.batch
        slip, force, log_scale = self._start(parameter)
        few = _FEW_POINTS_ON_TABLES if batch.tables else _FEW_POINTS
        if kept is not None and log_scale is None and (rows := self._single_steps):
            return climb(rows, False, slip, force, None, {0, len(rows) - 1})
        if batch.count > 1 or log_scale is not None:
            return climb(self._rows, batch.signed, slip, force, log_scale, kept)
        if len(slip) > few:  # NumPy is quickest on one axis.
            found = climb(self._rows, batch.signed, slip[:, 0], force[:, 0], None, kept)
            return np.array(found)[..., None]
        starts = zip(slip[:, 0].tolist(), force[:, 0].tolist(), strict=True)
        each = [climb(self._float_rows, batch.signed, *start, None, kept) for start in starts]
        return np.array(each).transpose(1, 2, 0)[..., None]

    def _start(self, parameter: Array) -> tuple[Array, Array, Array | None]:
        """The toe's slip and force, and the logarithm of their magnification if any is needed."""
        batch, log_scale = self.batch, None
        if batch.signed:
            slip = self.unit_mm.T * np.sinh(parameter)
            force = batch.force(0, slip if batch.rigid else np.maximum(slip, 0.0))
        else:
            if parameter.min(initial=0) < LOG_FLOOR:
                log_scale = np.maximum(LOG_FLOOR - parameter, 0.0)
                parameter = np.maximum(parameter, LOG_FLOOR)
            slip = np.exp(parameter)
            force = batch.amplitude[0] * self._toe_shape(batch.rate[0] * slip)
        return np.zeros_like(slip) if batch.rigid else slip, force, log_scale

    @cached_property
    def _copies(self) -> "March":
        return March(self.batch.picked(np.tile(np.arange(self.batch.count), _COPIES)))

    @cached_property
    def _toe_shape(self) -> Shape:
        return shape_of(self.batch.form[0], self.batch.tables, self.batch.table_index[0])

    @cached_property
    def _kept_rows(self) -> tuple[set[int], Indices]:
        """The rows that end at a toe or at the head, and each case's toe's place among them."""
        if not self.batch.rigid:
            return {0, self.batch.rows - 1}, self.batch.toe_row
        toes = np.flatnonzero(np.bincount(self.batch.toe_row))
        return {*toes.tolist(), self.batch.rows - 1}, toes.searchsorted(self.batch.toe_row)

    @cached_property
    def _factors(self) -> Array:
        """Of (rows, 7, cases): a row's rate and offset, and its factors for a step."""
        batch = self.batch
        step_m = batch.length_m / np.maximum(batch.steps, 1)
        rate, amplitude = (1.0, 1.0) if batch.signed else (batch.rate, batch.amplitude)
        whole, pull = step_m * batch.compliance * rate, step_m * amplitude / 6
        bend, offset_kn = whole * pull, batch.ground_slope / batch.compliance
        factors = np.empty((batch.rows, 7, batch.count))
        for place, own in enumerate(
            (rate, offset_kn, whole / 2, bend * 0.75, bend * 3, bend, pull)
        ):
            factors[:, place] = own
        return factors

    @cached_property
    def _rows(self) -> list[Row]:
        """The rows on arrays, in runs that end wherever a case finishes the row."""
        batch, rows = self.batch, []
        if batch.count == 1:
            return self._lone_rows(floats=False)
        for row, (steps, factors) in enumerate(zip(batch.steps, self._factors, strict=True)):
            runs, taken = list[tuple[int, Sequence[Any]]](), 0
            counts = np.flatnonzero(np.bincount(steps)).tolist()
            for count in filter(None, counts):
                own = factors[2:] if count == counts[0] else factors[2:] * (steps >= count)
                runs.append((count - taken, list(own)))
                taken = count
            shape = batch.shapes[row]
            if batch.signed:
                spring = batch.amplitude[row], batch.rate[row], batch.drag_kn_m[row]
                shape = signed_force(shape, *spring, np.copysign)
            rows.append(Row(shape, factors[0], factors[1], runs, factors[0]))
        return rows

    @cached_property
    def _single_steps(self) -> list[Row] | None:
        """Each step as a row of its own, if that takes far fewer steps of no length."""
        batch = self.batch
        if batch.count == 1 or batch.signed or batch.rigid or batch.rate[1:].min() < 0:
            return None
        ends = batch.steps.cumsum(axis=0)
        if batch.steps.max(axis=1).sum() < _RAGGED * (most := ends[-1].max()):
            return None
        # Each case's step, counted so that all end together. Before its first it waits in row 0.
        step = np.arange(most)[:, None] - (most - ends[-1])
        own = (step[:, None] >= ends).sum(axis=1), np.arange(batch.count)
        rate, factors = batch.rate[own], self._factors[own[0], 2:, own[1]].transpose(0, 2, 1).copy()
        first = np.where(step == (ends - batch.steps)[own], rate, 1.0)
        last = np.where((step == ends[own] - 1) & (step >= 0), rate, 1.0)
        forms = np.where(step < 0, NONE, batch.form[own])
        tables = np.where(step < 0, -1, batch.table_index[own])
        return [Row(self._toe_shape, 1.0, 0.0, [], 1.0)] + [
            Row(
                shape_of(forms[i], batch.tables, tables[i]),
                first[i],
                0,
                [(1, list(factors[i]))],
                last[i],
            )
            for i in range(most)
        ]

    @cached_property
    def _float_rows(self) -> list[Row]:
        return self._lone_rows(floats=True)

    def _lone_rows(self, floats: bool) -> list[Row]:
        """One case's rows: on floats, or on arrays with no axis, which NumPy applies fastest."""
        signed, rows = self.batch.signed, []
        copysign = math.copysign if floats else np.copysign
        for shapes, count, own, spring in self._lone_numbers:
            rate, offset_kn, *factors = own if floats or not count else map(np.array, own)
            shape: Callable[[Any], Any] = shapes[floats]
            if signed:
                amplitude, own_rate, drag = spring if floats else map(np.array, spring)
                shape = signed_force(shape, amplitude, own_rate, drag, copysign)
            rows.append(Row(shape, rate, offset_kn, [(count, factors)] if count else [], rate))
        return rows

    @cached_property
    def _lone_numbers(self) -> list[tuple[Any, int, list[float], Any]]:
        """For each row of one case: its shapes, its count of steps, its factors and its spring."""
        batch = self.batch
        kinds = list(zip(batch.form[:, 0].tolist(), batch.table_index[:, 0].tolist(), strict=True))
        shapes = {
            (form, table): lone_shapes(form, None if table < 0 else batch.tables[table])
            for form, table in set(kinds)
        }
        springs = np.array([batch.amplitude, batch.rate, batch.drag_kn_m])[..., 0].T.tolist()
        counts, factors = batch.steps[:, 0].tolist(), self._factors[..., 0].tolist()
        return list(zip(map(shapes.get, kinds), counts, factors, springs, strict=True))
