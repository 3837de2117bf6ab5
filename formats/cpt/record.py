"""A sounding as a file records it, and the step from there to a clean one."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

from formats.ground.borehole import SiteSounding, about
from formats.ground.table_water import WaterReading, highest_water_m
from pilework.model.faults import InputError, refusal
from pilework.model.fields import given
from pilework.model.quoting import shown
from pilework.model.result import Notes
from pilework.model.sounding import LEAST_GAP_M, MOST_READINGS, Sounding
from pilework.model.verify import verify

_STEEPEST_DEG = 60
"""A cone is stopped long before it leans this far, so such a figure is no reading."""
_MOSTLY = 0.9
_ROUGHER = 3
"""Sorting a true sounding's rows never makes its qc this many times as jagged."""


class Row(NamedTuple):
    """One line of readings. What is void or absent is None."""

    place: str
    """Where the file gives it, as a message begins: "Line 5"."""
    depth_m: float | None
    qc_mpa: float | None
    fs_kpa: float | None
    u2_kpa: float | None = None
    length_m: float | None = None
    """Along the rods."""
    inclination_deg: float | None = None
    """From the vertical."""
    push: str = ""


@dataclass(frozen=True)
class Recorded:
    """A sounding's rows in the file's order, and what the file says about it."""

    name: str
    rows: Sequence[Row]
    level_m: float | None = None
    x_m: float | None = None
    y_m: float | None = None
    area_ratios: Sequence[float | None] = ()
    predrilled_m: float | None = None
    water: Sequence[WaterReading] = ()


def resultant_deg(first: float | None, second: float | None) -> float | None:
    """The inclination from those in two planes at right angles."""
    if first is None or second is None or max(abs(first), abs(second)) > _STEEPEST_DEG:
        return None
    slopes = (math.tan(math.radians(angle)) for angle in (first, second))
    return math.degrees(math.atan(math.hypot(*slopes)))


def cleaned(recorded: Recorded, notes: Notes) -> SiteSounding:
    """The sounding with one row for each vertical depth, from the top down, or an InputError.

    Each row that is left out is counted in a note.
    """
    with about(recorded.name, notes) as own:
        name, rows = shown(recorded.name), recorded.rows
        for step in (_filled, _downward, _vertical):
            rows = step(rows, name, own)
        rows = _below(rows, recorded.predrilled_m or 0.0, name, own)
        rows = _each_depth_once(_end_to_end(rows, name, own), name, own)
        _refuse_interleaved(rows, recorded.rows, name)
        sounding = _verified(rows, _area_ratio(recorded.area_ratios, name, own), name)
        if marks := list(_hidden_gaps(rows, recorded.rows, sounding)):
            sounding = _verified(sorted([*rows, *marks], key=_depth_m), sounding.area_ratio, name)
        water_m = highest_water_m(recorded.water, recorded.level_m, sounding.bottom_m, own)
        if water_m is not None:
            own.note("sounding_water", f"Sounding {name} has water at {water_m:g} m.")
    return SiteSounding(
        recorded.name, recorded.level_m, recorded.x_m, recorded.y_m, sounding, water_m
    )


def _along_m(row: Row) -> float:
    return given(row.depth_m) if row.length_m is None else row.length_m


def _depth_m(row: Row) -> float:
    return given(row.depth_m)


def _is_placed(row: Row) -> bool:
    return (row.depth_m, row.length_m) != (None, None)


def _is_void(row: Row) -> bool:
    return (row.qc_mpa, row.fs_kpa) == (None, None)


def _filled(rows: Sequence[Row], name: str, notes: Notes) -> list[Row]:
    """The rows that have a depth, and qc or fs."""
    placed = [row for row in rows if _is_placed(row)]
    if count := len(rows) - sum(None not in (row.qc_mpa, row.fs_kpa) for row in placed):
        notes.note(
            "void_readings",
            f"Rows of sounding {name} that lack a depth, qc or fs, and are not used: {count:,}.",
        )
    return [row for row in placed if not _is_void(row)]


def _downward(rows: Sequence[Row], name: str, notes: Notes) -> list[Row]:
    """In order of depth. Some rigs write every depth as a negative number."""
    for key in ("depth_m", "length_m"):
        values = [getattr(row, key) for row in rows]
        known = [value for value in values if value is not None]
        if known and min(known) < 0 and max(known) <= 0:
            notes.warn(
                "negative_depths",
                f"The depths of sounding {name} are negative, and were taken as depths below the "
                "ground. Check that they are not levels.",
            )
            rows = [
                row._replace(**{key: value and abs(value)})
                for row, value in zip(rows, values, strict=True)
            ]
    steps_m = [_along_m(b) - _along_m(a) for a, b in pairwise(rows) if a.push == b.push]
    if sum(step_m < 0 for step_m in steps_m) > _MOSTLY * len(steps_m):
        notes.warn(
            "falling_depths",
            f"The depths of sounding {name} fall from row to row. Check that they are not levels, "
            "which would turn the ground upside down.",
        )
    if any(step_m < 0 for step_m in steps_m):
        notes.note("readings_sorted", f"The rows of sounding {name} were put in order of depth.")
    return sorted(rows, key=_along_m)


def _vertical(rows: Sequence[Row], name: str, notes: Notes) -> list[Row]:
    """The file's own depth, or else the one above plus the step times the cosine of its lean."""
    found, along_m, depth_m, cosine, shortened_m = list[Row](), 0.0, 0.0, 1.0, 0.0
    for row in rows:
        if found and row.inclination_deg is not None and abs(row.inclination_deg) <= _STEEPEST_DEG:
            cosine = math.cos(math.radians(row.inclination_deg))
        step_m, along_m = _along_m(row) - along_m, _along_m(row)
        shortened_m += step_m * (1 - cosine) if row.depth_m is None else 0.0
        depth_m = depth_m + step_m * cosine if row.depth_m is None else row.depth_m
        found.append(row._replace(depth_m=round(depth_m, 4) + 0.0))
    if shortened_m >= 0.0005:
        notes.note(
            "inclined_sounding",
            f"The depths of sounding {name} were corrected for its inclination, by up to "
            f"{shortened_m:.3f} m.",
        )
    return found


def _below(rows: Sequence[Row], predrilled_m: float, name: str, notes: Notes) -> Sequence[Row]:
    """The rows under a pre-drilled hole. Those in it are of its backfill."""
    if predrilled_m <= 0:
        return rows
    kept = [row for row in rows if max(_along_m(row), _depth_m(row)) >= predrilled_m]
    notes.note(
        "predrilled",
        f"Sounding {name} was pre-drilled to {predrilled_m:g} m. Rows above that, which are left "
        f"out: {len(rows) - len(kept):,}.",
    )
    return kept


def _end_to_end(rows: Sequence[Row], name: str, notes: Notes) -> list[Row]:
    """Where two pushes overlap, the upper one stands: the next began in the ground it broke."""
    pushes, kept = defaultdict[str, list[Row]](list), list[Row]()
    for row in sorted(rows, key=_depth_m):
        pushes[row.push].append(row)
    for push in pushes.values():
        reached_m = _depth_m(kept[-1]) if kept else -math.inf
        kept += [row for row in push if _depth_m(row) >= reached_m]
    if count := len(rows) - len(kept):
        notes.warn(
            "pushes_overlap",
            f"Pushes of sounding {name} overlap. Rows of the lower push, which are left out: "
            f"{count:,}.",
        )
    return kept


def _each_depth_once(rows: Sequence[Row], name: str, notes: Notes) -> list[Row]:
    """Of the rows at one depth, the whole one with the least qc."""

    def rank(row: Row) -> tuple[bool, float, float]:
        return None in (row.qc_mpa, row.fs_kpa), row.qc_mpa or 0.0, row.fs_kpa or 0.0

    kept = [min(same, key=rank) for _, same in groupby(rows, _depth_m)]
    if count := len(rows) - len(kept):
        differing = len({(row.depth_m, row.qc_mpa) for row in rows}) - len(kept)
        notes.warner(differing > len(kept) / 10)(
            "repeated_depths",
            f"Rows of sounding {name} that repeat a depth: {count:,}. The least qc at each depth "
            "is kept.",
            None,
        )
    return kept


def _refuse_interleaved(kept: Sequence[Row], every: Sequence[Row], name: str) -> None:
    """Refuse several soundings under one name, whose readings would be averaged."""

    def roughness(rows: Sequence[Row]) -> float:
        qc_mpa = (row.qc_mpa for row in rows if row.qc_mpa is not None)
        return sum(abs(below - above) for above, below in pairwise(qc_mpa))

    placed = list(filter(_is_placed, every))
    again = [b for a, b in pairwise(placed) if abs(_along_m(b)) < abs(_along_m(a))]
    if again and roughness(kept) > _ROUGHER * roughness(placed):
        raise refusal(
            "",
            f"{again[0].place}: The depths of sounding {name} start again, with other readings. "
            "Give each sounding its own name or its own file.",
        )


def _hidden_gaps(kept: Sequence[Row], every: Sequence[Row], sounding: Sounding) -> Iterator[Row]:
    """A void row for each gap that, without its void rows, would pass for a step between readings.

    A row without a depth is placed by its neighbours in the file.
    """
    placed = {n: abs(_along_m(row)) for n, row in enumerate(every) if _is_placed(row)}
    voids_m = [along_m for n, along_m in placed.items() if _is_void(every[n])]
    voids_m += ((placed[a] + placed[b]) / 2 for a, b in pairwise(placed) if b > a + 1)
    voids_m.sort()
    for above, below in pairwise(kept):
        middle_m = round((_depth_m(above) + _depth_m(below)) / 2, 4)
        has_void = bisect_right(voids_m, _along_m(above)) < bisect_left(voids_m, _along_m(below))
        is_long = _depth_m(below) - _depth_m(above) > LEAST_GAP_M + 1e-9
        if has_void and is_long and sounding.covers(middle_m):
            yield Row(above.place, middle_m, None, None)


def _area_ratio(stated: Sequence[float | None], name: str, notes: Notes) -> float | None:
    """The greatest, which adds the least to qc."""
    ratios = {ratio for ratio in stated if ratio is not None}
    credible = {ratio for ratio in ratios if 0.3 <= ratio <= 1}
    if ratios - credible:
        notes.warn(
            "area_ratio_unread",
            f"Sounding {name} gives an area ratio of {min(ratios - credible):g}, which no cone "
            "has. That figure is not used.",
        )
    if len(credible) > 1:
        notes.note(
            "area_ratios_differ",
            f"The cones of sounding {name} have area ratios from {min(credible):g} to "
            f"{max(credible):g}. The greatest is taken, which adds the least to qc.",
        )
    return max(credible, default=None)


def _verified(rows: Sequence[Row], area_ratio: float | None, name: str) -> Sounding:
    if sum(None not in (row.qc_mpa, row.fs_kpa) for row in rows) < 2:
        raise refusal("", f"Sounding {name} needs at least two rows with a depth, qc and fs.")
    if len(rows) > MOST_READINGS:
        raise refusal(
            "", f"Sounding {name} has {len(rows):,} rows; the limit is {MOST_READINGS:,}. Thin it."
        )
    qc_mpa, fs_kpa = [row.qc_mpa for row in rows], [row.fs_kpa for row in rows]
    sounding = Sounding(list(map(_depth_m, rows)), qc_mpa, fs_kpa, None, area_ratio)
    if any(row.u2_kpa is not None for row in rows):
        sounding = replace(sounding, u2_kpa=[row.u2_kpa for row in rows])
    try:
        verify(sounding)
    except InputError as error:
        fault = error.faults[0]
        key, _, index = fault.pointer[1:].partition("/")
        place = f"{rows[int(index)].place}: " if index else ""
        raise refusal(
            "",
            f"{place}Sounding {name}, {key}: {fault.detail} Check the column's unit and its voids.",
        ) from None
    return sounding


def scaled(value: float | None, scale: float) -> float | None:
    """A value in another unit, without the noise of the product: 0.093 MPa is 93 kPa."""
    return None if value is None else float(f"{value * scale:.12g}")


def number_in(text: str, place: str) -> float:
    """A machine's number, with a decimal point or comma, or an InputError."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise refusal("", f"{place} holds {shown(text)} where a number belongs. Mend it.")
    return value
