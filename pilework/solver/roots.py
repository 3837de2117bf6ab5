"""Searches along a march's parameter, for every case and target at once.

SciPy's elementwise solvers cost more for each iteration than a whole march. Here each element
also stops by its own test, so that it does not depend on the others in its batch.
"""

from collections.abc import Callable

import numpy as np

from pilework.solver.march import March
from pilework.solver.springs import Array, Indices

_DELTA = 1e-6
_MOST_ITERATIONS = 150
_WORTH_PICKING = 100
_FINE_GRID = np.arange(-2, 19) / 16
"""Two points beyond each end give the highest its neighbours."""


def pick(states: Array, points: Indices) -> Array:
    """For each case, its states at these indices of (..., cases, n)."""
    return states[:, np.arange(points.shape[-2])[:, None], points]


def interpolated_root(parameters: Array, residuals: Array) -> Array:
    """Where the residual is zero, by Lagrange's polynomial through the points on the first axis."""
    shares = residuals / (residuals - residuals[:, None])
    shares[(own := np.arange(len(shares))), own] = 1.0
    found: Array = (shares.cumprod(axis=1)[:, -1] * parameters).cumsum(axis=0)[-1]
    return found


def root(
    march: March,
    residual: Callable[[Array], Array],
    guess: Array,
    low: Array,
    high: Array,
    tolerance: Array,
) -> Array:
    """The states at which `residual` rises through zero: Newton's method, kept within its bracket.

    Once residual and correction are both within `tolerance`, the last correction is made along the
    tangent, which leaves an error of its square. A NaN guess is skipped and gives NaN, as does a
    root that the precision of a float cannot resolve.

    Each iteration is one march, at every trial parameter and just beyond it for the slope. The
    residual's sign moves one end of the bracket from `low` to `high`. A Newton move is taken if it
    stays inside and is at most half the last move; otherwise, as on a plateau or at a corner of
    the curve, the bracket is halved. `guess`, `low` and `high` are (cases, targets).
    """
    count = guess.shape[1]
    pending = ~np.isnan(guess)
    at, last_move = np.where(pending, guess, high), high - low
    found = np.full((5, *guess.shape), np.nan)
    pair = np.full((5, 2 * count, len(guess)), np.nan).transpose(0, 2, 1)
    own, cases = march, np.arange(len(guess))
    for _ in range(_MOST_ITERATIONS):
        if not pending.any():
            break
        # Only targets that some case still seeks are marched, and a few slow cases go on alone.
        if len(cases) >= _WORTH_PICKING and 4 * pending.any(axis=1).sum() < len(cases):
            cases = np.flatnonzero(pending.any(axis=1))
            own = march.picked(cases)
        sought = pending.any(axis=0)
        delta = np.minimum(_DELTA, (high - low) / 16)
        trials = np.concatenate([at, at + delta], axis=1)
        if own is march and sought.all():
            march(trials, out=pair)
        else:
            place = cases[:, None], np.flatnonzero(np.concatenate([sought, sought]))
            pair[:, *place] = own(trials[place])
        here, near = pair[..., :count], pair[..., count:]
        residuals = residual(here)
        deltas = residuals / (residuals - residual(near))
        move = deltas * delta
        error = abs(residuals)
        close = pending & (np.maximum(abs(move), error) < tolerance) & (move * residuals <= 0)
        np.copyto(found, here + deltas * (near - here), where=close)
        pending &= ~close
        if not pending.any():
            break
        collapsed = high - low < 1e-15 * (1 + abs(at))
        np.copyto(found, here, where=pending & collapsed & (error < 1e-5))
        pending &= ~collapsed
        low, high = np.where(residuals < 0, at, low), np.where(residuals < 0, high, at)
        ahead = at + move
        trusted = (ahead > low) & (ahead < high) & (abs(move) <= last_move / 2)
        ahead = np.where(trusted, ahead, (low + high) / 2)
        at, last_move = np.where(pending, ahead, at), np.where(trusted, abs(move), high - low)
    return found


def maximise(
    march: March, height: Callable[[Array], Array], low: Array, high: Array, rounds: int
) -> Array:
    """The states of the greatest `height` between parameters of (cases, n), by finer grids.

    Each round lays 16 spaces over the interval and keeps the two beside the highest point, an
    eighth of it. That needs no slope, so it also finds a peak that is a corner. A smooth peak's
    height is then right to the square of the spacing. So is a corner's, after a last trial where
    the lines through the points on either side of it meet.
    """
    cases, count = low.shape
    first, ends = np.arange(count) * len(_FINE_GRID), (low[..., None], high[..., None])
    for _ in range(rounds):
        grid = (low[..., None] + (high - low)[..., None] * _FINE_GRID).clip(*ends)
        states = march(grid.reshape(cases, -1))
        heights = height(states).reshape(grid.shape)
        best = 2 + heights[..., 2:-2].argmax(axis=2)
        around = best[..., None] + np.arange(-2, 3)
        at = np.take_along_axis(grid, around, 2)
        low, high = at[..., 1], at[..., 3]
    # The corner lies in the space before the highest point, or in the one after it.
    spaces = np.diff(at)
    slopes = np.diff(np.take_along_axis(heights, around, 2)) / spaces
    before, within, after = slopes[..., :2], slopes[..., 1:3], slopes[..., 2:]
    share = np.fmin(np.fmax((within - after) / (before - after), 0), 1)
    trials = march((at[..., 1:3] + share * spaces[..., 1:3]).reshape(cases, -1))
    found = pick(states, first + best)
    for trial in trials[..., ::2], trials[..., 1::2]:
        found = np.where(height(trial) > height(found), trial, found)
    return found
