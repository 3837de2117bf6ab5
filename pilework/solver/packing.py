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

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from pilework.lockstep.layout import Layout, in_lanes
from pilework.solver.chain import AnyCurve, Base, Chain, Segment, Slices
from pilework.solver.forms import LINEAR, NONE, Table, spring_of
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

    def parts(self, most: int) -> Iterator[tuple[Indices, "Packed"]]:
        """The cases, so many at a time. Those that will need about as many steps go together."""
        numbers = self.numbers
        if (count := numbers.shape[2]) <= most:
            yield np.arange(count), self
            return
        decay = np.sqrt(numbers[AMPLITUDE] * numbers[RATE] / numbers[AXIAL]) * numbers[LENGTH]
        for cases in np.array_split(decay.sum(axis=0).argsort(), math.ceil(count / most)):
            yield cases, self.picked(cases)


def pack(chains: Sequence[Chain], lanes: Sequence[Indices | None] | None = None) -> Packed:
    """The chains side by side. The first says of what kind they are.

    A chain of a cohort has a case for each of its `lanes`, by default the active ones.
    """
    if lanes is None:
        lanes = Layout(chain.cohort for chain in chains).lanes
    tables: dict[int, tuple[int, Table]] = {}
    blocks = [_block(chain, own, tables) for chain, own in zip(chains, lanes, strict=True)]
    size, rows = len(blocks[0]), max(block.shape[1] for block in blocks)
    numbers = blocks[0]
    if len(blocks) > 1:
        numbers = np.empty((size, rows, sum(block.shape[2] for block in blocks)))
        numbers[:], start = _PADDING[:size, None, None], 0
        for block in blocks:
            own, start = numbers[..., start : start + block.shape[2]], start + block.shape[2]
            own[:, 0], own[:, 1 + rows - block.shape[1] :] = block[:, 0], block[:, 1:]
    for quantity in (TOP, GROUND) if size > GROUND else (TOP,):
        np.copyto(numbers[quantity], numbers[quantity, 0], where=numbers[LENGTH] == 0)
    if (idle := numbers[AMPLITUDE] == 0).any():
        spring = slice(FORM, TABLE_INDEX + 1)
        np.copyto(numbers[spring], _PADDING[spring, None, None], where=idle)
    if rigid := chains[0].base is None:
        # The toe's spring is the force that would move the bare column by 1 mm.
        per_kn = (numbers[LENGTH] / numbers[AXIAL])[::-1].cumsum(axis=0)[-1]
        numbers[FORM, 0], numbers[AMPLITUDE, 0] = LINEAR, 1 / (1000 * per_kn)
    return Packed(numbers, [table for _, table in tables.values()], rigid)


def _block(chain: Chain, lanes: Indices | None, tables: dict[int, tuple[int, Table]]) -> Array:
    """One chain's own rows, of (quantities, rows, cases). Its tables join `tables`."""
    runs = _runs(chain, tables)
    counts = [len(own.edges_m) - 1 if isinstance(own, Slices) else 0 for own in chain.stretches]
    if lanes is None and not any(counts):
        return np.array(runs[::-1], float).T[..., None].copy()
    counts = [count or 1 for count in counts] + [1]
    block = np.empty((len(runs[0]), sum(counts), 1 if lanes is None else len(lanes)))
    downward, start = block[:, ::-1], 0
    for run, count in zip(runs, counts, strict=True):
        for quantity, value in enumerate(run):
            downward[quantity, start : start + count] = in_lanes(value, lanes)
        start += count
    if lanes is not None and (spare := block[LENGTH, 1:] == 0).any():
        np.copyto(block[:, 1:], _PADDING[: len(block), None, None], where=spare)
        if (spare[1:] > spare[:-1]).any():
            order = np.argsort(~spare, axis=0, kind="stable")
            block[:, 1:] = block[:, 1 + order, np.arange(len(lanes))]
    return block


def _runs(chain: Chain, tables: dict[int, tuple[int, Table]]) -> list[tuple[Any, ...]]:
    """The quantities of each stretch from the head down, and then of the toe."""

    def spring(curve: AnyCurve | None, size: Any, alpha: float, beta: float) -> tuple[Any, ...]:
        form, amplitude, rate, table = spring_of(curve, size, alpha, beta)
        index = -1 if table is None else tables.setdefault(id(table), (len(tables), table))[0]
        return form, amplitude, rate, index

    runs: list[tuple[Any, ...]] = []
    for own in chain.stretches:
        in_pile = own.part != "soil_column"
        if isinstance(own, Segment):
            top_m, bottom_m, axial_kn, rim_m, curve, _, _, alpha, beta = own
            runs.append(
                (bottom_m - top_m, axial_kn, *spring(curve, rim_m, alpha, beta), top_m, in_pile)
            )
        else:
            tops_m, bottom_m = own.edges_m[:-1], own.edges_m[-1]
            sliced = spring(own.all_curves, own.perimeter_m, 1.0, 1.0)
            runs.append(
                (own.edges_m[1:] - tops_m, own.axial_stiffness_kn, *sliced, tops_m, in_pile)
            )
    area_m2, curve, _, alpha, beta = chain.base or Base(0.0, None, 0)
    runs.append((0.0, 1.0, *spring(curve, area_m2, alpha, beta), bottom_m, False))
    if around := chain.surroundings:
        beside = zip(around.ground_mm, [*around.drag_kn_m, 0.0], strict=True)
        runs = [run + more for run, more in zip(runs, beside, strict=True)]
    return runs
