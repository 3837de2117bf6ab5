"""Where a pile's load may fall as it settles, and the peaks that it passes."""

from operator import itemgetter

import numpy as np

from pilework.solver.batch import total
from pilework.solver.forms import Table
from pilework.solver.march import LOAD, PARAMETER, March
from pilework.solver.roots import maximise
from pilework.solver.springs import Array, Indices

FINER = 8
"""How many times as fine a softening pile's grid is as another's."""
_PEAKS = 4


def needed_points(march: March, grid: Array) -> Indices:
    """The points of a softening pile's grid that bracket its states, in rising order.

    They are all where its load may fall, with a margin, and one in `FINER` elsewhere. A case that
    needs fewer than others repeats its first.
    """
    (first, last), index = _may_fall(march), np.arange(grid.shape[1])
    margin = 2.5 * (grid[:, 1:2] - grid[:, :1])
    size = abs(grid) if march.batch.signed else grid
    needed = (size > first - margin) & (size < last + margin)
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


def _may_fall(march: March) -> tuple[Array, Array]:
    """The parameters, or a signed one's sizes, between which the load may fall: (cases, 1) each.

    It falls only while some spring does. In still ground no spring slips less than a toe on a base,
    or more than the head would on the steepest linear springs. Moving ground and drag can add or
    take away no more than the ground's whole travel and the pile's stretch under all the drag.
    """
    batch = march.batch
    by_table = np.array([*map(_falling_part, batch.tables), (np.inf, 0.0)]).T
    starts_mm, ends_mm = by_table.take(batch.table_index, axis=1) / abs(batch.rate)
    start_mm, end_mm = starts_mm.min(axis=0), ends_mm.max(axis=0)
    if batch.rigid:
        end_mm[:] = np.inf
    if not batch.signed:
        return (np.log(start_mm) - batch.log_gain)[:, None], np.log(end_mm)[:, None]
    ground_mm, drag_kn, per_kn = (
        total(abs(per_m) * batch.length_m)
        for per_m in (batch.ground_slope, batch.drag_kn_m, batch.compliance)
    )
    slack_mm = ground_mm + drag_kn * per_kn
    least_mm = 0 * slack_mm if batch.rigid else start_mm * np.exp(-batch.log_gain) - slack_mm
    first, last = np.arcsinh(np.array([least_mm, end_mm + slack_mm])[..., None] / march.unit_mm)
    return first, last


def _falling_part(table: Table) -> tuple[float, float]:
    """Where a table first starts to fall, and where it last stops."""
    falling = [piece for piece, slope in enumerate(table.slopes) if slope < 0]
    return (table.knots[falling[0]], table.knots[falling[-1] + 1]) if falling else (np.inf, 0.0)
