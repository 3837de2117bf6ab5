"""A sounding as it might have read where it has no readings."""

from dataclasses import replace

import numpy as np

from pilework.model.ground import Ground, Stratum
from pilework.model.result import Notes
from pilework.model.sounding import Sounding


def bridged(sounding: Sounding) -> Sounding:
    """The sounding with each gap, and any pre-drilled top, read as the stronger of its ends."""
    read_m = np.asarray(sounding.depth_m)[sounding.rows]
    row_at = dict(zip(read_m.tolist(), sounding.rows, strict=True))
    for top_m, bottom_m in sounding.gaps_m:
        ends = [row_at[end_m] for end_m in (top_m, bottom_m) if end_m in row_at]
        stronger = max(ends, key=lambda row: sounding.qc_mpa[row] or 0.0)
        for depth_m in np.arange(top_m, bottom_m - 1e-3, min(sounding.step_m, 0.25)).tolist():
            row_at.setdefault(depth_m, stronger)
    depths_m = sorted(row_at)
    qc_mpa, fs_kpa, u2_kpa = (
        [column[row_at[depth_m]] for depth_m in depths_m] if column is not None else []
        for column in (sounding.qc_mpa, sounding.fs_kpa, sounding.u2_kpa)
    )
    return Sounding(depths_m, qc_mpa, fs_kpa, u2_kpa or None, sounding.area_ratio)


def with_soil(stratum: Stratum, ground: Ground, notes: Notes) -> Stratum:
    """The stratum; in a gap that no layer describes, with the soil that was sounded under it."""
    if stratum.is_given or stratum.readings is not None:
        return stratum
    below = next(own for own in ground.strata if own.readings and own.top_m > stratum.top_m)
    notes.warn(
        "gap_soil_assumed",
        "Where the sounding has no readings, the soil is taken as that under the gap. Give layers "
        "that name it.",
        "/ground/sounding",
    )
    return replace(stratum, layer=replace(stratum.layer, soil=below.layer.soil))
