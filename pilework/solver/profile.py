"""A pile's state along its depth, between the steps of the march too."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pilework.solver.batch import Batch
from pilework.solver.chain import Chain
from pilework.solver.forms import FORMS, NONE
from pilework.solver.march import March
from pilework.solver.springs import Array, Indices

_INTERVALS = 100
_MOST_INTERVALS = 2000


class _Nodes(NamedTuple):
    """A batch, and what `March.nodes` gives for it."""

    batch: Batch
    row: Indices
    slip_mm: Array
    force_kn: Array


@dataclass(frozen=True)
class Along:
    """Figures from the head down. A boundary between segments stands twice, once for each side.

    Those that depend on the state have the shape (states, depths).
    """

    depth_m: Array
    perimeter_m: Array
    yield_mm: Array
    """The slip at yield: infinite for an elastic spring, NaN for one with no yield point."""
    resists: NDArray[np.bool_]
    ground_mm: Array
    slip_mm: Array
    force_kn: Array
    friction_kn_m: Array
    toe: int
    """How many of the depths belong to the pile; the rest are in the soil column."""
    nodes: _Nodes

    def plastic_zones(self, state: int) -> Iterator[tuple[float, float]]:
        """The top and bottom of each stretch that has yielded."""
        excess = abs(self.slip_mm[state]) - self.yield_mm
        plastic = np.concatenate([[False], excess >= 0, [False]])
        edges = [self._zero(excess, index) for index in np.flatnonzero(np.diff(plastic)).tolist()]
        return ((top, end) for top, end in zip(edges[::2], edges[1::2], strict=True) if end > top)

    def greatest_force(self, state: int) -> tuple[float, float]:
        """The pile's force of the greatest size, and its depth, as `greatest_forces` gives them."""
        force_kn, depth_m = self._greatest
        return float(force_kn[0, state]), float(depth_m[0, state])

    @cached_property
    def _greatest(self) -> tuple[Array, Array]:
        return _greatest_forces(self.nodes)

    def _zero(self, values: Array, index: int) -> float:
        """The depth at which `values` passes zero, just above the depth at `index`."""
        above, below = max(index - 1, 0), min(index, len(values) - 1)
        top, bottom = self.depth_m[above], self.depth_m[below]
        if top == bottom:
            return float(top)
        return float(top + (bottom - top) * values[above] / (values[above] - values[below]))


@np.errstate(divide="ignore", invalid="ignore")
def along(chain: Chain, parameters: Array, march: March | None = None) -> Along:
    """The chain at each of these parameters of its march, which may be at hand already."""
    march = march or March(Batch([chain]))
    batch = march.batch
    nodes = _Nodes(batch, *march.nodes(parameters[None]))
    rows, toe_row = np.arange(batch.rows - 1, 0, -1), batch.toe_row[0]
    steps, pile_m = batch.steps[rows, 0], batch.top_m[toe_row, 0] - batch.top_m[-1, 0]
    shares = batch.length_m[rows, 0] / pile_m
    intervals = np.maximum(shares * _INTERVALS, np.minimum(steps, shares * _MOST_INTERVALS))
    counts = np.ceil(np.minimum(intervals, _MOST_INTERVALS) - 1e-9).astype(np.intp) + 1

    # Each depth's segment and row, its share of the way down them, and the step that holds it.
    segment = np.repeat(np.arange(len(rows)), counts)
    row, steps, within = rows[segment], steps[segment], np.arange(len(segment))
    down = (within - segment.searchsorted(segment)) / np.maximum(counts[segment] - 1, 1)
    step = np.minimum(((1 - down) * steps).astype(np.intp), steps - 1)
    above, case = nodes.row.searchsorted(row) + step, np.zeros_like(row)
    cubics = _Cubics(nodes, above, np.arange(len(parameters))[:, None], case)
    slip_mm, force_kn = cubics.at((1 - down) * steps - step)

    outline = np.array([(own.top_m, own.bottom_m, own.perimeter_m) for own in chain.segments])
    top_m, bottom_m, perimeter_m = outline[segment].T
    form, yield_at = batch.form[row, 0], np.array([own.yield_at for own in FORMS])
    return Along(
        depth_m=top_m * (1 - down) + bottom_m * down,
        perimeter_m=perimeter_m,
        yield_mm=yield_at[form] / abs(batch.rate[row, 0]),
        resists=form != NONE,
        ground_mm=batch.ground_mm[row, 0] * (1 - down) + batch.ground_mm[row - 1, 0] * down,
        slip_mm=slip_mm,
        force_kn=force_kn,
        friction_kn_m=batch.force((row, case), slip_mm),
        toe=int(counts[rows > toe_row].sum()),
        nodes=nodes,
    )


def greatest_forces(batch: Batch, parameters: Array) -> tuple[Array, Array]:
    """Each pile's axial force of the greatest size in kN, and its depth in m.

    That is at the head, at the toe, or where the slip passes zero. A pulled pile's weight moves it
    to where the friction balances the weight, which is sought in each of its steps.
    `parameters` are the march's, of (cases,) or (cases, states), and both results have their shape.
    """
    nodes = _Nodes(batch, *March(batch).nodes(parameters.reshape(batch.count, -1)))
    force_kn, depth_m = _greatest_forces(nodes)
    return force_kn.reshape(parameters.shape), depth_m.reshape(parameters.shape)


@np.errstate(divide="ignore", invalid="ignore")
def _greatest_forces(nodes: _Nodes) -> tuple[Array, Array]:
    batch, (_, states, count) = nodes.batch, nodes.slip_mm.shape
    state, case = np.divmod(np.arange(states * count), count)
    toe_row, in_pile = batch.toe_row[case], nodes.row[:, None, None] > batch.toe_row
    toe = nodes.row.searchsorted(toe_row, "right") - 1
    step = np.arange(len(nodes.row)) - nodes.row.searchsorted(nodes.row)
    # The candidates, each with the place of its state and case.
    found = [
        (state * count + case, nodes.force_kn[-1].ravel(), batch.top_m[-1, case]),
        (state * count + case, nodes.force_kn[toe, state, case], batch.top_m[toe_row, case]),
    ]

    def add(above: Indices, state: Indices, case: Indices, kn: Array, share: Array) -> None:
        row = nodes.row[above]
        down = 1 - (step[above] + share) / batch.steps[row, case]
        depth_m = batch.top_m[row, case] + down * batch.length_m[row, case]
        found.append((state * count + case, kn, depth_m))

    below, state, case = _from_the_top(np.diff(nodes.slip_mm > 0, axis=0) & in_pile[1:])
    if len(below):
        cubics = _Cubics(nodes, below + 1, state, case)
        share = cubics.zero_slip()
        add(below + 1, state, case, cubics.at(share)[1], share)
    if batch.drag_kn_m.any():
        taken = step[:, None] < batch.steps[nodes.row]
        dragged = in_pile & (taken & (batch.drag_kn_m[nodes.row] != 0))[:, None]
        above, state, case = _from_the_top(np.broadcast_to(dragged, nodes.slip_mm.shape))
        cubics = _Cubics(nodes, above, state, case)
        for share in cubics.level_force(), np.ones(len(above)):
            add(above, state, case, cubics.at(share)[1], share)
    place, force_kn, depth_m = map(np.concatenate, zip(*found, strict=True))
    # Rounding must not draw the depth away from the head where the force is the same all along.
    order = np.lexsort((-abs(force_kn).round(4), place))
    best = order[place[order].searchsorted(np.arange(states * count))].reshape(states, count).T
    return force_kn[best], depth_m[best]


def _from_the_top(marked: NDArray[np.bool_]) -> tuple[Indices, ...]:
    """The node, state and case of each mark in an array of (nodes, states, cases)."""
    return np.unravel_index(np.flatnonzero(marked)[::-1], marked.shape)


class _Cubics:
    """Slip and force within some steps of a march: cubics with the equations' own slopes."""

    def __init__(self, nodes: _Nodes, above: Indices, state: Indices, case: Indices) -> None:
        """Each step is given by the node at its top, its state and its case."""
        batch, spring = nodes.batch, (nodes.row[above], case)
        step_m = batch.length_m[spring] / batch.steps[spring]
        slip, force = (
            np.array([own[above - 1, state, case], own[above, state, case]])
            for own in (nodes.slip_mm, nodes.force_kn)
        )
        stretch = force * batch.compliance[spring] - batch.ground_slope[spring]
        pull = batch.force(spring, slip) + batch.drag_kn_m[spring]
        # Both are of (slip or force, bottom or top, ...).
        self.values, self.slopes = np.array([slip, force]), np.array([stretch, pull]) * step_m

    def at(self, t: Array) -> Array:
        """Slip and force at this share of the way up each step."""
        values, slopes = self.values, self.slopes
        lower = (1 - t) ** 2 * ((1 + 2 * t) * values[:, 0] + t * slopes[:, 0])
        upper = t**2 * ((3 - 2 * t) * values[:, 1] + (t - 1) * slopes[:, 1])
        between: Array = lower + upper
        return between

    def zero_slip(self) -> Array:
        """The share of the way up at which the slip passes zero: the chord's, twice corrected."""
        bottom, top = self.values[0]
        t: Array = bottom / (bottom - top)
        for _ in range(2):
            t = (t - self.at(t)[0] / (top - bottom)).clip(0, 1)
        return t

    def level_force(self) -> Array:
        """The share of the way up at which the force's slope passes zero, or else an end."""
        bottom, top = self.slopes[1]
        t: Array = np.fmin(np.fmax(bottom / (bottom - top), 0), 1)
        return t
