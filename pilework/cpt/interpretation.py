"""A sounding's readings, corrected and normalised by the stresses in its ground."""

from dataclasses import dataclass, fields
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from pilework.cpt import correlations
from pilework.cpt.correlations import CLAY_IC, CONE_FACTOR, LEAST_FRICTION_PERCENT, Array
from pilework.model.fields import given
from pilework.model.ground import Ground
from pilework.model.sounding import Sounding

AREA_RATIO = 0.8
_LONGEST_STEP_M = 0.05
_LEAST_QC_KPA, _LEAST_FS_KPA = 1.0, 0.01
"""What stands for a reading that has drifted to zero or below."""

_Weights = tuple[tuple[float, float, float], ...]
"""The top, the bottom and the unit weight of each layer that gives one."""


@dataclass(frozen=True, eq=False)
class Interpretation:
    """Parallel arrays over the depths of a sounding. Between sparse readings they run straight."""

    depth_m: Array
    qc_kpa: Array
    fs_kpa: Array
    qt_kpa: Array
    unit_weight_kn_m3: Array
    """A layer's where it gives one, and else Robertson and Cabal's."""
    total_kpa: Array
    """Without any water above the ground, since a cone is zeroed at the bed."""
    effective_kpa: Array
    net_kpa: Array
    """qt − σv."""
    qtn: Array
    fr_percent: Array
    ic: Array
    sounded_m: Array
    """The length of each step to the next depth; zero across a gap."""

    @property
    def zone(self) -> NDArray[np.intp]:
        """Robertson's zone of soil behaviour, from 2 to 7."""
        return correlations.zone(self.ic)

    @property
    def undrained_strength_kpa(self) -> Array:
        """su = (qt − σv) / 14; NaN where the soil does not behave as clay."""
        return np.where(self.ic > CLAY_IC, self.net_kpa / CONE_FACTOR, np.nan)

    @property
    def small_strain_modulus_kpa(self) -> Array:
        """G0."""
        return correlations.small_strain_modulus_kpa(self.net_kpa, self.ic, self.unit_weight_kn_m3)

    def rows_between(self, top_m: float, bottom_m: float) -> slice:
        """The rows at these depths and between them, or else the nearest one below."""
        start, stop = np.searchsorted(self.depth_m, [top_m - 1e-9, bottom_m + 1e-9])
        start = min(start, len(self.depth_m) - 1)
        return slice(start, max(stop, start + 1))

    @cached_property
    def share_m(self) -> Array:
        """The sounded length that each reading stands for."""
        both_m = np.append(self.sounded_m, 0) + np.append(0, self.sounded_m)
        return np.asarray(np.maximum(both_m / 2, 1e-9))

    def within(self, top_m: float, bottom_m: float) -> "Interpretation":
        """The readings at these depths and between them, or else the nearest one below."""
        return self._part(self.rows_between(top_m, bottom_m))

    def around(self, top_m: float, bottom_m: float) -> "Interpretation":
        """The readings between these depths, and the next one beyond each."""
        rows = self.rows_between(top_m, bottom_m)
        return self._part(slice(max(rows.start - 1, 0), min(rows.stop + 1, len(self.depth_m))))

    def evened(self) -> "Interpretation":
        """One reading, with the mean of each column, for ground that is all like this."""
        means = (np.mean(column, keepdims=True) for column in self._columns())
        return Interpretation(*[*means, np.zeros(0)])

    def _part(self, rows: slice) -> "Interpretation":
        columns = (column[rows] for column in self._columns())
        return Interpretation(*[*columns, self.sounded_m[rows.start : rows.stop - 1]])

    def _columns(self) -> list[Array]:
        return [getattr(self, field.name) for field in fields(self) if field.name != "sounded_m"]

    def length_m(self, top_m: float, bottom_m: float) -> float:
        """How much of the ground between two depths was sounded."""
        return float(np.ptp(self.integral(np.ones_like(self.ic), np.array([top_m, bottom_m]))))

    def integral(self, values: Array, depths_m: Array) -> Array:
        """The integral of a column over the sounded ground above each of these depths."""
        steps = (values[:-1] + values[1:]) / 2 * self.sounded_m
        return np.asarray(np.interp(depths_m, self.depth_m, np.append(0.0, np.cumsum(steps))))

    def mean(self, values: Array, tops_m: Array, bottoms_m: Array) -> Array:
        """The mean of a column over the sounded ground between each top and its bottom."""
        ends_m = np.array([tops_m, bottoms_m])
        above, below = self.integral(values, ends_m)
        start_m, end_m = self.integral(np.ones_like(values), ends_m)
        at_middle = np.interp(ends_m.mean(axis=0), self.depth_m, values)
        length_m = end_m - start_m
        means = (below - above) / np.maximum(length_m, 1e-6)
        return np.asarray(np.where(length_m > 1e-6, means, at_middle))


def interpret(ground: Ground) -> Interpretation:
    """Interpret the sounding of a ground, after Robertson (2009).

    Args:
        ground: Has a sounding. It supplies the water table, and any layers' unit weights.
    """
    own = given(ground.sounding)
    u2_kpa = None if own.u2_kpa is None else tuple(own.u2_kpa)
    columns = tuple(own.depth_m), tuple(own.qc_mpa), tuple(own.fs_kpa)
    weights = tuple(
        (stratum.top_m, stratum.bottom_m, stratum.layer.unit_weight_kn_m3)
        for stratum in ground.as_logged.strata
        if stratum.layer.unit_weight_kn_m3 is not None
    )
    water = ground.water_depth_m, ground.water_unit_weight_kn_m3
    return _interpreted(Sounding(*columns, u2_kpa, own.area_ratio), weights, *water)


@lru_cache(maxsize=16)
def _interpreted(
    sounding: Sounding, weights: _Weights, water_m: float | None, water_kn_m3: float
) -> Interpretation:
    """Cached, since a search or a verdict asks for the same few grounds again and again."""
    depth_m, sounded_m = _depths(sounding)
    qc_kpa = np.maximum(1000 * _qc_mpa(sounding, depth_m), _LEAST_QC_KPA)
    fs_kpa = np.maximum(_column(sounding, "fs_kpa", depth_m), _LEAST_FS_KPA)
    behind_kpa = (1 - (sounding.area_ratio or AREA_RATIO)) * _column(sounding, "u2_kpa", depth_m)
    qt_kpa = np.maximum(qc_kpa + behind_kpa, _LEAST_QC_KPA)
    own_kn_m3 = correlations.unit_weight_kn_m3(qt_kpa, fs_kpa)
    weight_kn_m3, total_kpa = _overburden(depth_m, own_kn_m3, weights)
    pore_kpa = np.zeros_like(depth_m)
    if water_m is not None:
        pore_kpa = water_kn_m3 * np.maximum(depth_m - max(water_m, 0.0), 0.0)
    effective_kpa = np.maximum(total_kpa - pore_kpa, 0.0)
    net_kpa = np.maximum(qt_kpa - total_kpa, _LEAST_QC_KPA)
    fr_percent = np.maximum(100 * fs_kpa / net_kpa, LEAST_FRICTION_PERCENT)
    ic = correlations.behaviour_index(net_kpa, fr_percent, effective_kpa)
    qtn = correlations.normalised_resistance(net_kpa, effective_kpa, ic)
    return Interpretation(
        depth_m, qc_kpa, fs_kpa, qt_kpa, weight_kn_m3, total_kpa, effective_kpa, net_kpa, qtn,
        fr_percent, ic, sounded_m,
    )  # fmt: skip


def _depths(sounding: Sounding) -> tuple[Array, Array]:
    """The readings' depths with more between sparse ones, and the sounded length of each step."""
    read_m, runs = _read(sounding, "qc_mpa")[0], []
    for top_m, bottom_m in sounding.stretches_m:
        knots_m = np.union1d(read_m[(read_m >= top_m) & (read_m <= bottom_m)], [top_m])
        counts = np.maximum(np.ceil(np.diff(knots_m) / _LONGEST_STEP_M - 1e-6), 1)
        places = np.append(0, np.cumsum(counts))
        runs.append(np.interp(np.arange(places[-1] + 1), places, knots_m))
    return np.concatenate(runs), np.concatenate([np.append(np.diff(run), 0) for run in runs])[:-1]


def _read(sounding: Sounding, key: str, rows: list[int] | None = None) -> Array:
    """The depths and the values of a column that are not void, in these rows or in all."""
    read = np.array([sounding.depth_m, getattr(sounding, key)], float)[:, rows or slice(None)]
    return read[:, ~np.isnan(read[1])]


def _qc_mpa(sounding: Sounding, depth_m: Array) -> Array:
    """A row without fs counts where its qc is the lower: a sleeve often drops out in a seam."""
    with_all_mpa = np.interp(depth_m, *_read(sounding, "qc_mpa"))
    return np.asarray(np.minimum(_column(sounding, "qc_mpa", depth_m), with_all_mpa))


def _column(sounding: Sounding, key: str, depth_m: Array) -> Array:
    """A column at these depths, straight across its voids; zero if it is absent."""
    if getattr(sounding, key) is None:
        return np.zeros_like(depth_m)
    read = _read(sounding, key, sounding.rows)
    return np.asarray(np.interp(depth_m, *read)) if read.size else np.zeros_like(depth_m)


def _overburden(depth_m: Array, own_kn_m3: Array, weights: _Weights) -> tuple[Array, Array]:
    """The unit weight at each depth, and the weight of the soil above it."""
    edges_m = np.union1d(depth_m, [0.0, *(end for layer in weights for end in layer[:2])])
    middles_m = (edges_m[:-1] + edges_m[1:]) / 2
    between, at_rows = np.interp(middles_m, depth_m, own_kn_m3), own_kn_m3.copy()
    for top_m, bottom_m, weight in weights:
        between[(middles_m > top_m) & (middles_m < bottom_m)] = weight
        at_rows[(depth_m >= top_m) & (depth_m <= bottom_m)] = weight
    above_kpa = np.append(0.0, np.cumsum(between * np.diff(edges_m)))
    return at_rows, np.interp(depth_m, edges_m, above_kpa)
