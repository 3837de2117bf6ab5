"""The path of load against settlement that a pile follows, and the states on it.

A march answers "what if the toe moves this far?", but an engineer asks for a load or a settlement.
So a `Path` first marches once over a coarse grid of toe movements, evenly spaced in the logarithm,
from where all springs are linear to beyond the settlement of interest. The first grid point that
passes a target, and the one before it, bracket the answer, and `roots.root` closes in on it.

The toe's movement keeps growing where the head's load falls, so the grid also follows a softening
pile past its peak. Such a pile carries one load at several settlements; the first crossing is the
one that loading from rest reaches. Its grid is eight times as fine, but until the path is drawn
the finer points are marched only where the load may fall. Its highest peaks are found and added,
so that a load just under a peak is bracketed too.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pilework.lockstep.layout import Layout
from pilework.model.faults import refusal
from pilework.solver.batch import Batch
from pilework.solver.chain import Chain
from pilework.solver.march import BASE_SETTLEMENT, LOAD, PARAMETER, SETTLEMENT, March
from pilework.solver.packing import pack
from pilework.solver.roots import interpolated_root, maximise, pick, root
from pilework.solver.softening import FINER, needed_points, peaks_among
from pilework.solver.springs import Array, Indices

MOST_STEPS = 60_000
WIDEST_BATCH = 512
_FEW_ROWS = 12
"""Chains of fewer rows go in batches that are wider in proportion, and so hold no more."""
_FEW_STATES = 300
"""A march of so few takes hardly longer than one of some of them."""
_LOG_ENDLESS_MM = 40.0
_SMALL_MM = 0.1
"""Beyond this, a settlement of either sign is sought as its logarithm."""
_BRACKET, _AROUND = np.arange(-1, 1)[:, None, None], np.arange(-3, 2)[:, None, None]
"""Grid points, counted from the first that passes a target."""
_IGNORE_FLOAT_ERRORS = np.errstate(over="ignore", invalid="ignore", divide="ignore")
"""Infinities and NaN mark what is out of reach, and each is dealt with where it arises."""


def paths(
    chains: Sequence[Chain], spans_mm: ArrayLike, layout: Layout | None = None
) -> Iterator[tuple[list[int], "Path"]]:
    """The chains' paths, in batches of like cases, each with the indices of its cases.

    A case's span is the head settlement up to which its path is of most interest. Where chains
    stand for cohorts, `layout` says where their cases lie.
    """
    layout = layout or Layout(chain.cohort for chain in chains)
    kinds: dict[tuple[bool, bool], list[int]] = {}
    for index, chain in enumerate(chains):
        kinds.setdefault((chain.base is None, chain.surroundings is None), []).append(index)
    for alike in kinds.values():
        for start in range(0, len(alike), WIDEST_BATCH):
            members = alike[start : start + WIDEST_BATCH]
            packed = pack([chains[own] for own in members], [layout.lanes[own] for own in members])
            indices = layout.indices(members)
            width = WIDEST_BATCH * max(_FEW_ROWS // packed.numbers.shape[1], 1)
            for cases, part in packed.parts(width):
                own = indices[cases]
                yield from _grouped(Batch(part), np.asarray(spans_mm, float)[own], own)


def _grouped(batch: Batch, spans_mm: Array, indices: Indices) -> Iterator[tuple[list[int], "Path"]]:
    """Split chains on one kind of toe into batches that can share a coarse grid's size.

    Cases stay together if they need as many grid points, all soften or none does, and their
    counts of steps are within a factor of about e, because a batch is as slow as its slowest
    case. One whose toe may need magnifying (see `march`) goes alone. Grouping changes no figure.
    """
    steps = batch.steps.sum(axis=0)
    if steps.max() > MOST_STEPS:
        raise refusal(
            "/pile",
            "The shaft curves are so steep, or the pile or soil column so soft, that the load "
            "dies out within millimetres. Check the units of the moduli and of the curves.",
        )
    march = March(batch)
    first, last, points = _coarse_range(march, spans_mm)
    # The three criteria as one integer; a negative one is unique to its case.
    kind = (points * 2 + batch.softens) * 32 + np.log(steps + 60).astype(int)
    kind = np.where(batch.log_gain > 500, -1 - indices, kind)
    if (kind == kind[0]).all():
        shares = np.arange(points[0]) / (points[0] - 1)
        yield indices.tolist(), Path(march, shares * (last - first) + first)
    else:
        for own in np.unique(kind):
            cases = np.flatnonzero(kind == own)
            yield from _grouped(batch.picked(cases), spans_mm[cases], indices[cases])


def _coarse_range(march: March, spans_mm: Array) -> tuple[Array, Array, Indices]:
    """Each case's first and last parameter, and the number of points between them."""
    batch = march.batch
    # No toe moves more than its head, or less than it would on the steepest linear springs.
    most_mm = np.where(batch.softens, np.maximum(spans_mm, batch.level_mm.max(axis=0)), spans_mm)
    if batch.signed:
        last = np.arcsinh(1.01 * (most_mm + 2 * abs(batch.ground_mm).max(axis=0)) / march.unit_mm.T)
        first, last = -last[0], last[0]
    else:
        least_mm = np.minimum(spans_mm / 100, batch.rise_mm.min(axis=0) / 10)
        first, last = np.log(least_mm) - batch.log_gain, np.log(1.01 * most_mm)
    # 16 points for each 10 of the parameter: round numbers let similar cases share a batch.
    # A signed path is never drawn, so unless it softens a third of them will do to bracket it.
    reach = np.where(batch.softens | (not batch.signed), 10, 30)
    sixteens = np.ceil((last - first) / reach) * np.where(batch.softens, FINER, 1)
    return first[:, None], last[:, None], 16 * np.minimum(sixteens, 64).astype(np.intp)


def _in_order(*states: Array) -> Array:
    """These states together, by rising parameter."""
    merged = np.concatenate(states, axis=2)
    return pick(merged, np.argsort(merged[PARAMETER], axis=1, kind="stable"))


def _up_to(states: Array, end: Array) -> Array:
    """The states, with `end` in place of every one beyond it, and as the last."""
    within = np.where(states[PARAMETER] < end[PARAMETER], states, end)
    return np.concatenate([within, end], axis=2)


class Path:
    """A batch's paths. Every method takes and returns arrays over (cases, points)."""

    @_IGNORE_FLOAT_ERRORS
    def __init__(self, march: March, grid: Array) -> None:
        self.march, self.batch, self._grid = march, march.batch, grid
        self.limit_kn = self.batch.final_load_kn
        """The most that any settlement mobilises."""
        self.softens = bool(self.batch.softens[0])
        if not self.softens:
            self.coarse_grid = self._on_grid
            """The states that bracket every target, in rising order."""
            return
        needed = needed_points(march, grid)
        if grid.size <= _FEW_STATES:
            states = pick(self._on_grid, needed)
        else:
            states = march(np.take_along_axis(grid, needed, 1))
        self._peaks = peaks_among(march, states, needed)
        self.coarse_grid = _in_order(states, self._peaks)
        self.limit_kn = np.maximum(self.limit_kn, self.coarse_grid[LOAD].max(axis=1))

    @cached_property
    def _on_grid(self) -> Array:
        return self.march(self._grid)

    @cached_property
    def _outline(self) -> Array:
        """The states at every point of the grid and at the peaks, which show the path's shape."""
        return _in_order(self._on_grid, self._peaks) if self.softens else self._on_grid

    @cached_property
    def _from_rest(self) -> NDArray[np.bool_]:
        """Which states of a signed `coarse_grid` count: in uplift, none below the pile's rest.

        Its weight sinks a pile only until the shaft first holds it, though a shaft that softens
        and recovers would hold it again further down.
        """
        states, places = self.coarse_grid, np.arange(self.coarse_grid.shape[2])
        held = (states[BASE_SETTLEMENT] <= 0) & (states[LOAD] < 0)
        held &= self.batch.drag_kn[:, None] != 0
        counts: NDArray[np.bool_] = places >= np.where(held, places, 0).max(axis=1, keepdims=True)
        return counts

    @_IGNORE_FLOAT_ERRORS
    def at(self, loads_kn: Array, settlements_mm: Array) -> Array:
        """The states where each load, and then each settlement, is first reached.

        They are NaN for a NaN target, for a load above the limit, and where no root is found.
        """
        asked = np.concatenate([loads_kn, settlements_mm], axis=1)
        is_load = np.arange(asked.shape[1]) < loads_kn.shape[1]
        limit = np.where(is_load, self.limit_kn[:, None], np.inf)
        targets = np.where(
            asked > limit * (1 + 1e-12), np.nan, np.minimum(asked, limit * (1 - 1e-11))
        )
        at_rest = (targets == 0) & (not self.batch.signed)
        signed, all_loads = self.batch.signed, is_load.all()
        scale_kn = abs(targets) + self.batch.stiffest_kn_mm[-1, :, None] / 10 if signed else 1.0

        def residual(states: Array) -> Array:
            reached = states[LOAD if all_loads else SETTLEMENT]
            if loads_kn.shape[1] and not all_loads:
                reached = np.where(is_load, states[LOAD], reached)
            if not signed:  # A logarithm is straight in the parameter while the pile is elastic.
                return np.asarray(np.log(reached / targets))
            residuals: Array = (reached - targets) / scale_kn
            if all_loads:
                return residuals
            moved = np.arcsinh(reached / _SMALL_MM) - np.arcsinh(targets / _SMALL_MM)
            return np.where(is_load, residuals, moved)

        # Bracket each target at its first crossing, and guess from the points round that.
        coarse = self.coarse_grid[np.where(is_load, LOAD, SETTLEMENT)]
        size = coarse.shape[2]
        passed = coarse >= targets.T[..., None]
        if self.softens and self.batch.signed:
            passed &= self._from_rest
        index = np.where(passed.any(axis=2), passed.argmax(axis=2), size).T
        points = np.concatenate([index + _BRACKET, np.minimum(index, size - 2) + _AROUND])
        near = pick(self.coarse_grid, np.minimum(np.maximum(points, 0), size - 1))
        residuals = residual(near)
        (low, high), (shortfall, excess) = near[PARAMETER, :2], residuals[:2]
        guess = interpolated_root(near[PARAMETER, 2:], residuals[2:])
        chord = low + (high - low) * shortfall / (shortfall - excess)
        guess = np.where((guess > low) & (guess < high), guess, chord)
        if index.min(initial=1) == 0 or index.max(initial=0) == size:
            # Before the grid every spring is linear; beyond it, the search starts near its end.
            endless = _LOG_ENDLESS_MM - np.log(self.march.unit_mm) * signed
            guess = np.where(index == 0, low - shortfall, np.where(index == size, high + 1, guess))
            low = np.where(index == 0, -endless if signed else low - 800, low)
            high = np.where(index == size, endless, high)
        guess = np.where((guess >= low) & (guess <= high), guess, (low + high) / 2)
        guess[np.isnan(targets) | at_rest] = np.nan

        tolerance = np.where(self.batch.cornered | self.batch.signed, 1e-6, 2e-4)[:, None]
        states = root(self.march, residual, guess, low, high, tolerance)
        states[LOAD] = np.minimum(states[LOAD], self.limit_kn[:, None])
        if at_rest.any():
            states[:, at_rest] = np.array([[-np.inf], [0], [0], [0], [0]])
        solved = ~np.isnan(states[PARAMETER])
        np.copyto(states[LOAD], asked, where=solved & is_load)
        np.copyto(states[SETTLEMENT], asked, where=solved & ~is_load)
        return states

    def greatest(self, end: Array) -> Array:
        """The state of the greatest load on the way to `end`."""
        if not self.softens:
            return end
        so_far = _up_to(self.coarse_grid, end)
        peak = pick(so_far, so_far[LOAD].argmax(axis=1)[:, None])
        return np.where(peak[LOAD] > end[LOAD] * (1 + 1e-9), peak, end)

    @_IGNORE_FLOAT_ERRORS
    def knee(self, end: Array) -> Array:
        """The state farthest above the chord from the origin to `end`; `end` if none is above."""

        def gap(states: Array) -> Array:
            above: Array = states[LOAD] - states[SETTLEMENT] * end[LOAD] / end[SETTLEMENT]
            return above

        so_far = _up_to(self._outline, end)
        best = gap(so_far).argmax(axis=1)[:, None]
        around = pick(so_far, (best + np.array([-1, 1])).clip(0, so_far.shape[2] - 1))[PARAMETER]
        knee = maximise(self.march, gap, around[:, :1], around[:, 1:], rounds=7)
        return np.where(gap(knee) > 1e-3 * end[LOAD], knee, end)

    @_IGNORE_FLOAT_ERRORS
    def curve(self, end: Array, points: int) -> Array:
        """States from rest to `end`, evenly spread in the plot's length and in its turning."""
        so_far = _up_to(self._outline, end)
        gains = so_far[LOAD : SETTLEMENT + 1].copy()
        gains[..., 1:] -= so_far[LOAD : SETTLEMENT + 1, :, :-1]
        rise, run = (
            gains[0] / (so_far[LOAD].max(axis=1)[:, None] + 1e-300),
            gains[1] / end[SETTLEMENT],
        )
        share = np.sqrt(rise * rise + run * run)
        heading = np.arctan2(rise, run)
        turn = abs(heading[:, 1:] - heading[:, :-1]) / 3
        turn[(share[:, 1:] < 1e-9) | (share[:, :-1] < 1e-9)] = 0
        # A turn draws points to both of its sides, but no more than a short side can hold.
        extra = np.minimum(turn, 3 * share[:, :-1]), np.minimum(turn, 3 * share[:, 1:])
        share[:, :-1] += extra[0]
        share[:, 1:] += extra[1]
        parameters = _spread(share.cumsum(axis=1), so_far[PARAMETER], points)
        states = np.empty((5, points, len(share))).transpose(0, 2, 1)
        states[..., 0], states[..., -1:] = 0, end
        if points > 2:
            if self.softens:
                peak = self.greatest(end)[PARAMETER]
                nearest = abs(parameters - peak).argmin(axis=1)[:, None]
                on_peak = (np.arange(points - 2) == nearest) & (peak < end[PARAMETER])
                parameters = np.where(on_peak, peak, parameters)
            self.march(parameters, out=states[..., 1:-1])
        return states


def _spread(distances: Array, parameters: Array, points: int) -> Array:
    """The parameters that part each case's distance into `points - 1` equal lengths."""
    shares = distances / distances[:, -1:]
    marks = np.log(shares)
    # Before the coarse grid the distance grows as the exponential of the parameter.
    slopes = np.ones_like(marks)
    slopes[:, 1:] = (parameters[:, 1:] - parameters[:, :-1]) / (marks[:, 1:] - marks[:, :-1])
    # How many of the points lie on the piece that ends at each mark.
    passed = np.fmin(shares * (points - 1), points - 2).astype(np.intp)
    counts = passed.copy()
    counts[:, 1:] -= passed[:, :-1]
    size, counts = (len(counts), points - 2), counts.ravel()
    spread: Array = slopes.repeat(counts).reshape(size)
    spread *= np.log(np.arange(1, points - 1) / (points - 1))
    spread += (parameters - slopes * marks).repeat(counts).reshape(size)
    return spread
