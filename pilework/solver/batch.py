"""Many piles side by side, as arrays of (rows, cases), so that one step advances them all.

`packing` says how the rows lie.

A case gives the same figures, to the last bit, alone and in any batch. To keep it so, nothing
that is computed for one case may depend on another: not a step length, nor the order of a sum.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from pilework.solver.chain import Chain
from pilework.solver.forms import FORMS, LINEAR, NONE, Shape
from pilework.solver.packing import DRAG, GROUND, IN_PILE, TOP, Packed, pack
from pilework.solver.springs import Array, Indices, shape_of

# Step lengths, in units of 1/λ, where λ² is shaft stiffness over axial stiffness. The march's
# error goes with their fourth power on a smooth curve, and with their square at a corner.
_SMOOTH_STEP = 0.31
_STIFF_TOE_STEP = 0.06
_CORNER_STEP = 0.03
# Moving ground: the share of a curve's rise that one step may cross, and the finest division.
_SLIP_STEP = 0.25
_FINEST_DIVISION = 3000

_TRAITS = np.array([(f.limit, f.rise, f.level, f.cornered, f.negative) for f in FORMS]).T.copy()


def total(values: Array) -> Array:
    """The sum over rows, in an order that padding does not change."""
    summed: Array = values.cumsum(axis=0)[-1]
    return summed


class Batch:
    """Chains of one kind: all on a base or all on a rigid bottom, all with surroundings or none."""

    def __init__(self, chains: Sequence[Chain] | Packed) -> None:
        self.packed = chains if isinstance(chains, Packed) else pack(chains)
        numbers, self.tables, self.rigid = self.packed
        self.signed = len(numbers) > GROUND
        """Whether slip may take either sign, as in moving ground or in uplift."""
        self.rows, self.count = numbers.shape[1:]
        self.length_m, axial_kn, form_numbers, self.amplitude, rate, table_numbers = numbers[:6]
        self.rate = rate.copy()
        self.top_m = numbers[TOP]
        """The depth of each row's top."""
        self.table_index = table_numbers.astype(np.intp)
        """Each spring's index in `tables`, or -1."""
        self.form = form_numbers.astype(np.intp)
        """Each spring's index in `FORMS`."""
        self.compliance = 1000 / axial_kn
        """Shortening in mm, for each metre and kN."""
        self._describe_springs()
        self._place_surroundings()
        self.stiffest_kn_mm, self.log_gain = self._elastic(self.steepest)

    def picked(self, cases: Indices) -> "Batch":
        """Some of the cases, as a batch of their own."""
        return Batch(self.packed.picked(cases))

    def _describe_springs(self) -> None:
        """Scale what each form says of its shape to the springs' own forces and slips."""
        limit, rise, level, cornered, negative = _TRAITS.take(self.form, axis=1)
        # A case without a spring shares the shape of its row, so its w needs that shape's sign.
        self.rate[(self.form == NONE) & negative.any(axis=1, keepdims=True)] = -1
        unit_mm = 1 / abs(self.rate)
        self.initial = self.amplitude * self.rate
        self.steepest = self.initial.copy()
        self.ultimate = limit * abs(self.amplitude)
        """The force after endless slip."""
        self.rise_mm = rise * unit_mm
        """The slip over which the force rises."""
        self.level_mm = level * unit_mm
        """The slip beyond which the force changes little."""
        self.softens = np.zeros(self.count, bool)
        self._has_corner = cornered > 0
        self.cornered = self._has_corner.any(axis=0)
        if not self.tables:
            return
        traits = [
            (t.slopes[0], t.steepest, t.intercepts[-1], t.peak / t.steepest, t.knots[-1], t.softens)
            for t in self.tables
        ]
        # The index -1 takes the last entry, which changes nothing.
        by_table = np.array([*traits, (1, 1, 1, 1, 1, 0)]).T
        initial, steepest, final, rise, last, softens = by_table.take(self.table_index, axis=1)
        self.initial *= initial
        self.steepest *= steepest
        self.ultimate *= final
        self.rise_mm *= rise
        self.level_mm *= last
        self.softens |= softens.any(axis=0)

    def _place_surroundings(self) -> None:
        self.ground_mm, self.ground_slope, self.drag_kn_m = np.zeros((3, *self.form.shape))
        """The ground's movement at the top of each row, its rise per metre, and the drag."""
        if self.signed:
            self.ground_mm, self.drag_kn_m = self.packed.numbers[[GROUND, DRAG]]
            rise_mm, length_m = np.diff(self.ground_mm, axis=0), self.length_m[1:]
            np.divide(rise_mm, length_m, out=self.ground_slope[1:], where=length_m > 0)

    def _elastic(self, slopes: Array) -> tuple[Array, Array]:
        """The closed form for linear springs of these slopes.

        It gives the stiffness at the top of each row, and the logarithm of the head's movement
        over the toe's. A row of length L on a stiffness K below has, with L' = tanh(λL) / λ,
        the stiffness (K + k L') / (1 + K L' / EA) at its top, which moves
        cosh(λL) (1 + K L' / EA) times as far as its bottom. Logarithms keep long piles finite.
        """
        decay = np.sqrt(slopes * self.compliance) * self.length_m
        effective_m = self.length_m * np.tanh(decay + 1e-300) / (decay + 1e-300)
        shortening, friction = self.compliance * effective_m, slopes * effective_m
        # A rigid bottom is a spring so stiff that it moves 1e-100 mm under the toe spring's force.
        toe_gain = np.full(self.count, 1e-100 if self.rigid else 1.0)
        by_row: list[Any] = [toe_gain, slopes[0] / toe_gain, shortening[1:], friction[1:]]
        if self.count == 1:  # Python's floats are quicker than arrays of one.
            by_row = [own[..., 0].tolist() for own in by_row]
        gain, below, *above = by_row
        found = [(gain, below)]
        for shorter, more in zip(*above, strict=True):
            gain = 1.0 + shorter * below
            found.append((gain, below := (below + more) / gain))
        gains, stiffness = np.reshape(found, (self.rows, 2, -1)).transpose(1, 0, 2)
        log_cosh = decay + np.log1p(np.expm1(-2 * decay) / 2)
        return stiffness, total(log_cosh + np.log(gains))

    @property
    def initial_stiffness_kn_mm(self) -> Array:
        by_row = self._elastic(self.initial)[0] if self.tables else self.stiffest_kn_mm
        at_head: Array = by_row[-1]
        return at_head

    @property
    def final_load_kn(self) -> Array:
        """The head load after endless settlement."""
        shaft = (self.ultimate[1:] + self.drag_kn_m[1:]) * self.length_m[1:]
        load_kn: Array = self.ultimate[0] + total(shaft)
        return load_kn

    @property
    def drag_kn(self) -> Array:
        """The force that opposes the head load whatever the slip: in uplift, the weight."""
        return total(self.drag_kn_m * self.length_m)

    @cached_property
    def steps(self) -> Indices:
        """How many steps the march takes in each row; none in padding.

        Load dies out along a pile over a length 1/λ, so a step is a fraction of that length. It
        is fixed from the steepest slopes, before any load is known, so that the head's state is
        a continuous function of the toe's movement, as root finding needs.
        """
        decay = np.sqrt(self.steepest * self.compliance)
        # Above something stiff the slip starts near zero, and the friction then rises abruptly.
        step = np.ones_like(decay)
        step[1:] = decay[1:] / (self.compliance[1:] * self.stiffest_kn_mm[:-1] + 1e-30)
        step = np.minimum(np.maximum(step, _STIFF_TOE_STEP), _SMOOTH_STEP)
        step[self.form == LINEAR] = _SMOOTH_STEP
        step[self._has_corner | self.signed] = _CORNER_STEP
        per_m = decay / step
        if self.signed:
            crossing = abs(self.ground_slope) / (_SLIP_STEP * self.rise_mm)
            per_m = np.maximum(per_m, np.minimum(crossing, _FINEST_DIVISION / total(self.length_m)))
        counts = np.ceil(np.minimum(per_m * self.length_m, 1e9)).astype(np.intp)
        steps: Indices = np.maximum(counts, self.length_m > 0)
        return steps

    @cached_property
    def toe_row(self) -> Indices:
        """The row at whose top the pile's toe lies."""
        if not self.rigid:
            return np.zeros(self.count, np.intp)
        rows: Indices = self.rows - 1 - self.packed.numbers[IN_PILE].sum(axis=0).astype(np.intp)
        return rows

    @cached_property
    def shapes(self) -> list[Shape]:
        """Each row's shape function, for the march."""
        rows = zip(self.form, self.table_index, strict=True)
        return [shape_of(forms, self.tables, indices, not self.signed) for forms, indices in rows]

    def force(self, springs: int | tuple[Indices, Indices], slip_mm: Array) -> Array:
        """The force in a row's springs, or in those of these rows and cases, at slips of any sign.

        The slips' last axis runs over the springs.
        """
        shape = shape_of(self.form[springs], self.tables, self.table_index[springs])
        # A bare stretch borrows the shape of other rows, which may overflow at its own rate.
        rate = np.where(self.form[springs] == NONE, 0.0, self.rate[springs])
        size = self.amplitude[springs] * shape(rate * abs(slip_mm))
        force: Array = np.copysign(size, slip_mm)
        return force
