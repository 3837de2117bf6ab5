"""Soundings from a CSV file or a workbook."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from formats.cpt.record import Recorded, Row
from formats.files import File
from formats.ground.headings import LAYERS, OF_BOREHOLE
from formats.ground.table_water import WaterReading, water_in_note
from formats.sheets.header import Header, headers
from formats.sheets.numbers import is_figure, span, written
from formats.sheets.sheet import Sheet, as_text
from formats.sheets.table import Faults, Headed, Table, read_tables
from formats.sheets.units import DATUMS, factor, spelled
from formats.sheets.vocabulary import Quantity, Vocabulary
from pilework.model.faults import refusal
from pilework.model.quoting import shown
from pilework.model.result import Notes
from schemas.table_options import GroundOptions

_MEASURED = "measured|cpt|cptu|实测"
_NAME = "sounding|cpt|cptu|test|borehole|hole|location|孔号|孔|测点|探孔"
_LABEL = "id|name|no|number|ref|编号|号|名称"
_FACTS = ("level_m", "x_m", "y_m", "predrilled_m")
SOUNDINGS = Vocabulary(
    "sounding",
    (
        Quantity("borehole", [_NAME], extras=_LABEL),
        Quantity("push", ["push|stroke|回次"], extras=_LABEL),
        *(quantity for quantity in OF_BOREHOLE if quantity.key in _FACTS),
        Quantity("predrilled_m", ["predrilled|predrill|预钻"], "m", "depth|to|深度"),
        Quantity("water_depth_m", ["water|groundwater|水位", "depth|埋深"], "m", "to|table|地下"),
        Quantity("length_m", ["penetration|length"], "m", "penetration|length"),
        Quantity(
            "depth_m", ["depth|z|h|深度"], "m",
            "penetration|test|corrected|vertical|below ground|bgl|z|h|d|贯入|试验|触探",
        ),
        Quantity(
            "qc_mpa", ["qc|cone|tip|锥尖|锥头|端阻"], "MPa",
            f"qc|cone|tip|end|resistance|pressure|阻力|力|{_MEASURED}", needs_unit=True,
        ),
        Quantity(
            "fs_kpa", ["fs|sleeve|friction|侧壁|侧摩阻力|侧阻"], "kPa",
            f"fs|sleeve|local|side|friction|resistance|摩阻力|摩擦力|阻力|力|{_MEASURED}",
            needs_unit=True,
        ),
        Quantity(
            "u2_kpa", ["u2|u|pore|porewater|pwp|孔隙水压力|孔隙压力|孔压"], "kPa",
            f"u2|u|pore|water|pressure|shoulder|dynamic|{_MEASURED}", signed=True, needs_unit=True,
        ),
        Quantity("inclination_deg", ["inclination|tilt|倾角|倾斜角"], "°", "resultant|total"),
        Quantity("area_ratio", ["area ratio|面积比"], "", "net|cone|a|有效|探头"),
    ),
    needs=[("depth_m", "length_m"), ("qc_mpa",), ("fs_kpa",)],
    advice='It needs the columns "Depth (m)", "qc (MPa)" and "fs (kPa)".',
    has_voids=True,
)  # fmt: skip
_HEADER_ROWS = 200
_OF_LAYERS = {
    "soil", "description", "number", "name", "item", "thickness_m", "top_depth", "bottom_depth",
}  # fmt: skip
_WIDEST_STEP_M = 0.25
_CAPTION = re.compile(rf"(?:{_NAME}) ?(?:{_LABEL})?\.? ?[:：] ?(\S.{{0,99}})", re.IGNORECASE)
_NINES = re.compile(r"9{4,}(?:\.9+)?")
_PRESSURES = ("qc_mpa", "fs_kpa", "u2_kpa")
_VOID_PRESSURE = re.compile(r"-?(?=(?:[.,]?9){4})9+(?:[.,](?:9+0*|0+))?")
"""Four nines or more, as in 9.999, 99.99 or 999.900."""


def holds_sounding(sheet: Sheet, options: GroundOptions) -> bool:
    """Whether a sheet lists a cone's readings, and not layers with their mean qc and fs."""
    top = replace(sheet, rows=sheet.rows[:_HEADER_ROWS])
    found = headers(top, SOUNDINGS, options.columns or {})
    header = next((one for one in found if SOUNDINGS.suffices(one.keys)), None)
    return header is not None and _is_of_readings(top, header)


def refuse_partial(sheet: Sheet, options: GroundOptions) -> None:
    """Name what a sheet lacks, if it has two of a sounding's three columns."""
    top = replace(sheet, rows=sheet.rows[:_HEADER_ROWS])
    for header in headers(top, SOUNDINGS, options.columns or {}):
        lacking = [min(group) for group in SOUNDINGS.needs if header.keys.isdisjoint(group)]
        if len(lacking) == 1:
            raise refusal(
                "",
                f"{sheet.place(header.rows.start)} heads a sounding that lacks {lacking[0]}. "
                f"{SOUNDINGS.advice}",
            )


def _is_of_readings(sheet: Sheet, header: Header) -> bool:
    by_key = {meaning.quantity.key: column for column, meaning in header.meanings.items()}
    column = by_key["depth_m" if "depth_m" in by_key else "length_m"]
    cells = [sheet.own(row, column) for row in range(header.rows.stop, len(sheet.rows))]
    others = (LAYERS.meaning([t]) for c, t in header.headings.items() if c not in header.meanings)
    if any(map(span, cells)):
        return False
    if _OF_LAYERS.isdisjoint(meaning.quantity.key for meaning in others if meaning):
        return True
    depths = [n.value(n.marks[-1]) for cell in cells if (n := written(as_text(cell))) and n.marks]
    steps = [abs(below - above) for above, below in pairwise(depths)]
    scale = factor(header.meanings[column].unit or "m", "m") or 1.0
    return bool(steps) and median(steps) * scale <= _WIDEST_STEP_M


def table_soundings(
    file: File, sheets: Collection[str | None], options: GroundOptions, notes: Notes
) -> list[Recorded]:
    """The soundings on the sheets of these names.

    A column names each, or else a caption, its sheet or the file.
    """

    def select(tried: Sequence[Headed], _: Notes) -> list[Headed]:
        return [headed for headed in tried if headed[0].name in sheets]

    tables = read_tables(file, SOUNDINGS, options, notes, select=select)
    found, faults = list[Recorded](), Faults()
    for table in _with_captions(tables):
        own = table.sheet.name if len(tables) > 1 else None
        _refuse_levels(table)
        name, water = _captions(table, notes)
        for one, rows in _rows_by_name(table, name or own or stem(file)).items():
            with faults.caught():
                found.append(_sounding(table, one, rows, water, faults))
    faults.settle()
    return found


def stem(file: File) -> str:
    """The name of a sounding that has none of its own."""
    return re.sub(r"\.\w+$", "", re.split(r"[/\\]", file.name)[-1])[:100] or "CPT"


def _refuse_levels(table: Table) -> None:
    """Levels that were read as depths would turn the ground upside down, or move it."""
    if (column := table.by_key.get("depth_m")) and spelled(column.unit).endswith(DATUMS):
        raise refusal(
            "",
            f"{table.place(table.header.rows.start, 'depth_m')} heads levels on a datum. Give "
            "depths below the ground.",
        )


def _captions(table: Table, notes: Notes) -> tuple[str | None, list[WaterReading]]:
    """The name and the water in the rows above the headings. Other figures there are reported."""
    name, water = None, []
    for row in table.above:
        if caption := _CAPTION.fullmatch(table.line(row)):
            name = caption[1]
        elif readings := water_in_note(table, row, table.sheet.filled(row)):
            water += readings
        elif re.search(r"\d", line := table.line(row)):
            said = f"{table.place(row)} stands above the readings, and was not read: {shown(line)}."
            notes.warn("ignored_row", said)
    return name, water


def _with_captions(tables: Sequence[Table]) -> list[Table]:
    """A name under a table's last row belongs to the next table of its sheet."""
    found = list(tables)
    for place, (upper, lower) in enumerate(pairwise(tables)):
        last = upper.rows[-1] if upper.rows and upper.sheet is lower.sheet else None
        if last is not None and _CAPTION.fullmatch(upper.line(last)):
            found[place] = replace(found[place], rows=upper.rows[:-1])
            found[place + 1] = replace(lower, above=[last, *lower.above])
    return found


def _rows_by_name(table: Table, name: str) -> dict[str, list[int]]:
    rows = defaultdict(list)
    for row in table.rows:
        if table.is_remark(row) or not any(map(is_figure, table.sheet.rows[row])):
            table.pass_over(row)
        else:
            name = table.text(row, "borehole")[:100] or name
            rows[name].append(row)
    return rows


def _sounding(
    table: Table, name: str, rows: Sequence[int], water: Sequence[WaterReading], faults: Faults
) -> Recorded:
    def stated(key: str) -> dict[float, int]:
        """Each value of a column, with its first row."""
        numbers = ((table.number(row, key), row) for row in reversed(rows))
        return {value: row for value, row in numbers if value is not None}

    facts = {key: stated(key) for key in _FACTS}
    for key, values in facts.items():
        if len(values) > 1:
            place = table.place(max(values.values()), key)
            raise refusal(
                "", f"{place}: sounding {shown(name)} has another {key} above. Give it one."
            )
    level_m, x_m, y_m, predrilled_m = (next(iter(values), None) for values in facts.values())
    listed = (WaterReading("depth", m, table.place(r)) for m, r in stated("water_depth_m").items())
    return Recorded(
        name, list(_readings(table, rows, faults)), level_m, x_m, y_m, list(stated("area_ratio")),
        predrilled_m, [*water, *listed],
    )  # fmt: skip


def _readings(table: Table, rows: Sequence[int], faults: Faults) -> Iterator[Row]:
    keys = ("depth_m", *_PRESSURES, "length_m", "inclination_deg")
    voids = {key: _VOID_PRESSURE if key in _PRESSURES else _NINES for key in keys}
    for row in rows:
        with faults.caught():
            depth, qc, fs, u2, length, lean = (
                None if voids[key].fullmatch(table.text(row, key)) else table.number(row, key)
                for key in keys
            )
            yield Row(table.place(row), depth, qc, fs, u2, length, lean, table.text(row, "push"))
