"""One chain's state along its depth, between the steps of the march too."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pilework.solver.batch import Batch
from pilework.solver.chain import Chain
from pilework.solver.forms import FORMS, NONE
from pilework.solver.march import March, Node
from pilework.solver.springs import Array

_INTERVALS = 100
_MOST_INTERVALS = 2000


@dataclass(frozen=True)
class Along:
    """Figures from the head down. A boundary between segments stands twice, once for each side.

    Those that depend on the state have the shape (states, depths).
    """

    depth_m: Array
    perimeter_m: Array
    yield_mm: Array
    """The slip at yield: infinite for an elastic spring, NaN for one with no yield point."""
    resists: np.typing.NDArray[np.bool_]
    ground_mm: Array
    slip_mm: Array
    force_kn: Array
    friction_kn_m: Array
    toe: int
    """How many of the depths belong to the pile; the rest are in the soil column."""

    def plastic_zones(self, state: int) -> Iterator[tuple[float, float]]:
        """The top and bottom of each stretch that has yielded."""
        excess = abs(self.slip_mm[state]) - self.yield_mm
        plastic = np.concatenate([[False], excess >= 0, [False]])
        edges = [self._zero(excess, index) for index in np.flatnonzero(np.diff(plastic)).tolist()]
        return ((top, end) for top, end in zip(edges[::2], edges[1::2], strict=True) if end > top)

    def greatest_force(self, state: int) -> tuple[float, float]:
        """The pile's force of the greatest size, and its depth: at an end, or at zero slip."""
        slip, force = self.slip_mm[state], self.force_kn[state]
        found = [(force[index], self.depth_m[index]) for index in (0, self.toe - 1)]
        for above in np.flatnonzero(np.diff(slip[: self.toe] > 0)).tolist():
            depth = self._zero(slip, above + 1)
            shed = self.friction_kn_m[state, above] * (depth - self.depth_m[above]) / 2
            found.append((force[above] - shed, depth))
        # Rounding must not draw the depth away from the head where the force is the same all along.
        best = max(found, key=lambda pair: round(abs(pair[0]), 4))
        return float(best[0]), float(best[1])

    def _zero(self, values: Array, index: int) -> float:
        """The depth at which `values` passes zero, just above the depth at `index`."""
        above, below = max(index - 1, 0), min(index, len(values) - 1)
        top, bottom = self.depth_m[above], self.depth_m[below]
        if top == bottom:
            return float(top)
        return float(top + (bottom - top) * values[above] / (values[above] - values[below]))


def along(chain: Chain, parameters: Array) -> Along:
    """The chain at each of these parameters of its march."""
    return along_each([chain], parameters[None])[0]


@np.errstate(divide="ignore", invalid="ignore")
def along_each(chains: Sequence[Chain], parameters: Array) -> list[Along]:
    """Chains of one kind, each at its parameters of (cases, states), from one march of them all."""
    batch, nodes = Batch(chains), list[Node]()
    March(batch)(parameters, nodes)
    slips = np.array([node.slip_mm for node in nodes])
    forces = np.array([node.force_kn for node in nodes])
    rows = np.array([node.row for node in nodes])
    # A case's own nodes are the toe's, and those of the steps that have a length for it.
    own = (np.arange(len(rows)) - rows.searchsorted(rows))[:, None] < batch.steps[rows]
    own[0] = True
    return [
        _along(
            chain,
            batch if len(chains) == 1 else batch.picked(np.array([case])),
            slips[own[:, case], case].T,
            forces[own[:, case], case].T,
        )
        for case, chain in enumerate(chains)
    ]


def _along(chain: Chain, batch: Batch, slips: Array, forces: Array) -> Along:
    """A batch of one chain, from the slips and forces at its nodes, of (states, nodes)."""
    pile = chain.pile
    length_m = pile[-1].bottom_m - pile[0].top_m
    steps, ends = batch.steps[:, 0], batch.steps[:, 0].cumsum()
    parts = []
    for number, segment in enumerate(chain.segments):
        row = batch.rows - 1 - number
        share, count = batch.length_m[row, 0] / length_m, steps[row]
        intervals = max(share * _INTERVALS, min(count, share * _MOST_INTERVALS))
        down = np.linspace(0, 1, int(np.ceil(min(intervals, _MOST_INTERVALS) - 1e-9)) + 1)
        own = slice(ends[row] - count, ends[row] + 1)
        slip, force = _between(batch, row, slips[:, own], forces[:, own], (1 - down) * count)
        form = batch.form[row, 0]
        yields = FORMS[form].yield_at / abs(batch.rate[row, 0])
        fixed = np.empty((5, len(down)))
        fixed[0] = segment.top_m * (1 - down) + segment.bottom_m * down
        fixed[1] = batch.ground_mm[row, 0] * (1 - down) + batch.ground_mm[row - 1, 0] * down
        fixed[2:] = [[segment.perimeter_m], [yields], [form != NONE]]
        parts.append((fixed, slip, force, batch.force(row, slip)))
    fixed, slip, force, friction = (np.concatenate(own, axis=1) for own in zip(*parts, strict=True))
    toe = sum(part[0].shape[1] for part in parts[: len(pile)])
    return Along(fixed[0], fixed[2], fixed[3], fixed[4] > 0, fixed[1], slip, force, friction, toe)


def _between(batch: Batch, row: int, slip: Array, force: Array, at: Array) -> tuple[Array, Array]:
    """Slip and force at fractional steps up a row: cubics with the equations' own slopes."""
    count = batch.steps[row, 0]
    values = np.array([slip, force])
    slopes = np.array(
        [
            force * batch.compliance[row, 0] - batch.ground_slope[row, 0],
            batch.force(row, slip) + batch.drag_kn_m[row, 0],
        ]
    ) * (batch.length_m[row, 0] / count)
    below = np.minimum(at.astype(int), count - 1)
    t = at - below
    lower = (1 - t) ** 2 * ((1 + 2 * t) * values[..., below] + t * slopes[..., below])
    upper = t**2 * ((3 - 2 * t) * values[..., below + 1] + (t - 1) * slopes[..., below + 1])
    slip, force = lower + upper
    return slip, force
