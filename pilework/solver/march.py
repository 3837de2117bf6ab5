"""From a movement of the toe up to the head: Wan et al. (2018), section 4.2.

With x upward, slip u and axial force N, a slice of pile shortens by u' = N / EA, and its shaft
adds N' = f(u). Both are known at the toe once its movement is chosen, so the march integrates
them up the pile, row by row, and arrives at the head's settlement and load. It works on
w = rate * u, in steps of the fourth order that each take two new values of the spring's shape.

Three things complicate it:

- The toe of a long pile moves exp(-λL) times as far as its head, which may be less than a float
  can hold. So the march's parameter is a logarithm, and a tiny state is carried magnified by
  exp(log_scale). That is exact, because every spring is linear at so small a slip.
- In moving ground, u is the pile's movement less the ground's, and may change sign. A shape then
  acts alike in both directions.
- Cases need different numbers of steps in a row. All take the greatest number, and those that
  have finished take steps of no length. On unlike logs that would be most steps, and each case
  then goes through its rows at its own pace.

The work is done on arrays of (points, cases), in blocks that stay in the processor's cache. A few
points of one case are marched one by one as Python's floats, which is quicker than NumPy's calls.
The steps are the same, and so are the figures, to the last bit.
"""

import math
from collections.abc import Container
from functools import cached_property
from typing import Any

import numpy as np

from pilework.solver.batch import Batch
from pilework.solver.forms import Shape
from pilework.solver.rows import Rows
from pilework.solver.springs import Array, Indices, shape_of
from pilework.solver.stepping import LOG_FLOOR, climb

PARAMETER, LOAD, SETTLEMENT, BASE_LOAD, BASE_SETTLEMENT = range(5)
"""The first axis of an array of states, whose shape is (5, cases, points)."""

_BLOCK = 8000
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
        if kept is not None and log_scale is None and (rows := self._rows.step_by_step):
            return climb(rows, False, slip, force, None, {0, len(rows) - 1})
        if batch.count > 1 or log_scale is not None:
            return climb(self._rows.on_arrays, batch.signed, slip, force, log_scale, kept)
        if len(slip) > few:  # NumPy is quickest on one axis.
            found = climb(self._rows.on_arrays, batch.signed, slip[:, 0], force[:, 0], None, kept)
            return np.array(found)[..., None]
        starts = zip(slip[:, 0].tolist(), force[:, 0].tolist(), strict=True)
        each = [climb(self._rows.on_floats, batch.signed, *start, None, kept) for start in starts]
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
    def _rows(self) -> Rows:
        return Rows(self.batch)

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
