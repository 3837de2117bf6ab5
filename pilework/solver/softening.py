"""Where a pile's load may fall as it settles, and the peaks that it passes."""

from operator import itemgetter

import numpy as np

from pilework.solver.batch import Batch
from pilework.solver.forms import Table
from pilework.solver.march import LOAD, PARAMETER, March
from pilework.solver.roots import maximise
from pilework.solver.springs import Array, Indices

FINER = 8
"""How many times as fine a softening pile's grid is as another's."""
_PEAKS = 4


def needed_points(batch: Batch, grid: Array) -> Indices:
    """The points of a softening pile's grid that bracket its states, in rising order.

    They are all where its load may fall, with a margin, and one in `FINER` elsewhere. A case that
    needs fewer than others repeats its first.
    """
    (first, last), index = _may_fall(batch), np.arange(grid.shape[1])
    margin = 2.5 * (grid[:, 1:2] - grid[:, :1])
    needed = (grid > first - margin) & (grid < last + margin)
    needed[:, ::FINER] = needed[:, -1] = True
    points: Indices = np.sort(np.where(needed, index, 0), axis=1)
    return points[:, -needed.sum(axis=1).max() :]


def peaks_among(march: March, states: Array, points: Indices) -> Array:
    """The highest local maxima of load, refined, of the states at these points of the grid."""
    load, inner = states[LOAD], states[LOAD, :, 1:-1]
    tops = (inner > load[:, :-2]) & (inner >= load[:, 2:])
    tops &= points[:, 2:] - points[:, :-2] == 2
    # Every case gets as many peaks, whatever its batch: spare ones repeat its first state.
    peaks = states[..., :1].repeat(_PEAKS, axis=2)
    cases = np.flatnonzero(tops.any(axis=1))
    if len(cases):
        tops, grid = tops[cases], states[PARAMETER, cases]
        count = min(tops.sum(axis=1).max(), _PEAKS)
        order = np.argsort(np.where(tops, -inner[cases], np.inf), axis=1, kind="stable")
        before = order[:, :count]
        low, high = (np.take_along_axis(grid, before + n, 1) for n in (0, 2))
        found = maximise(march.picked(cases), itemgetter(LOAD), low, high, rounds=3)
        real = np.take_along_axis(tops, before, 1)
        peaks[:, cases, :count] = np.where(real, found, peaks[:, cases, :count])
    return peaks


def _may_fall(batch: Batch) -> tuple[Array, Array]:
    """The parameters between which a softening pile's load may fall, each of (cases, 1).

    It falls only while some spring does. In still ground no spring slips less than a toe on a base,
    or more than the head would on the steepest linear springs.
    """
    endless = np.full((batch.count, 1), np.inf)
    if batch.signed:
        return -endless, endless
    by_table = np.array([*map(_falling_part, batch.tables), (np.inf, 0.0)]).T
    start_mm, end_mm = by_table.take(batch.table_index, axis=1) / abs(batch.rate)
    first, last = np.log(start_mm.min(axis=0)) - batch.log_gain, np.log(end_mm.max(axis=0))
    return first[:, None], endless if batch.rigid else last[:, None]


def _falling_part(table: Table) -> tuple[float, float]:
    """Where a table first starts to fall, and where it last stops."""
    falling = [piece for piece, slope in enumerate(table.slopes) if slope < 0]
    return (table.knots[falling[0]], table.knots[falling[-1] + 1]) if falling else (np.inf, 0.0)
