"""Chains as arrays of (rows, cases).

Row 0 is the toe condition, and the segments follow from the bottom up. An array must be a
rectangle, so a chain with fewer segments than the others is padded: just above its toe it gets
rows with no length and no spring, through which slip and force pass unchanged.

    row   case A      case B
    3     segment 0   segment 0     the heads line up in the last row
    2     segment 1   segment 1
    1     segment 2   padding
    0     toe         toe
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pilework.solver.chain import Chain
from pilework.solver.forms import LINEAR, NO_SPRING, NONE, Table, spring_of
from pilework.solver.springs import Array, Indices

LENGTH, AXIAL, FORM, AMPLITUDE, RATE, TABLE_INDEX, TOP, IN_PILE, GROUND, DRAG = range(10)
"""The first axis of `Packed.numbers`. The last two are there only with surroundings."""
_PADDING = np.array([0.0, 1.0, NONE, 0.0, 1.0, -1, np.nan, 0.0, np.nan, 0.0])


class Packed(NamedTuple):
    """Chains of one kind: all on a base or all on a rigid bottom, all with surroundings or none."""

    numbers: Array
    """Of (quantities, rows, cases). Padding stands at the toe's depth, and moves with it."""
    tables: Sequence[Table]
    rigid: bool

    def picked(self, cases: Indices) -> "Packed":
        """Some of the cases, without the rows that are padding in all of them."""
        numbers = self.numbers.take(cases, axis=2)
        used = (numbers[LENGTH] > 0).any(axis=1)
        used[0] = True
        return self._replace(numbers=numbers if used.all() else numbers.compress(used, axis=1))


def pack(chains: Sequence[Chain]) -> Packed:
    """The chains side by side. The first says of what kind they are."""
    tables: dict[int, tuple[int, Table]] = {}
    blocks = [_block(chain, tables) for chain in chains]
    size, rows = len(blocks[0]), max(block.shape[1] for block in blocks)
    numbers = np.empty((size, rows, sum(block.shape[2] for block in blocks)))
    numbers[:] = _PADDING[:size, None, None]
    start = 0
    for block in blocks:
        own, start = numbers[..., start : start + block.shape[2]], start + block.shape[2]
        own[:, 0], own[:, 1 + rows - block.shape[1] :] = block[:, 0], block[:, 1:]
    for quantity in (TOP, GROUND)[: 1 + (size > GROUND)]:
        np.copyto(numbers[quantity], numbers[quantity, 0], where=numbers[LENGTH] == 0)
    if rigid := chains[0].base is None:
        # The toe's spring is the force that would move the bare column by 1 mm.
        per_kn = (numbers[LENGTH] / numbers[AXIAL])[::-1].cumsum(axis=0)[-1]
        numbers[FORM, 0], numbers[AMPLITUDE, 0] = LINEAR, 1 / (1000 * per_kn)
    return Packed(numbers, [table for _, table in tables.values()], rigid)


def _block(chain: Chain, tables: dict[int, tuple[int, Table]]) -> Array:
    """One chain's own rows, of (quantities, rows, cases). Its tables join `tables`."""

    def index_of(table: Table | None) -> int:
        return -1 if table is None else tables.setdefault(id(table), (len(tables), table))[0]

    rows: list[tuple[Any, ...]] = []
    for top, bottom, axial, size, curve, _, part, alpha, beta in chain.segments:
        form, amplitude, rate, table = spring_of(curve, size, alpha, beta)
        in_pile = part != "soil_column"
        rows.append((bottom - top, axial, form, amplitude, rate, index_of(table), top, in_pile))
    form, amplitude, rate, table = NO_SPRING
    if (base := chain.base) is not None:
        form, amplitude, rate, table = spring_of(base.curve, base.area_m2, base.alpha, base.beta)
    rows.append((0.0, 1.0, form, amplitude, rate, index_of(table), bottom, False))
    if around := chain.surroundings:
        beside = zip(around.ground_mm, [*around.drag_kn_m, 0.0], strict=True)
        rows = [row + more for row, more in zip(rows, beside, strict=True)]
    return np.array(rows[::-1]).T[..., None]
