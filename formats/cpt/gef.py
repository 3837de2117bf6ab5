"""A sounding from a GEF file (GEF-CPT-Report)."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from formats.cpt.record import Recorded, Row, number_in, resultant_deg, scaled
from formats.ground.table_water import WaterReading
from formats.sheets.sheet import is_blank, tidy
from formats.sheets.units import factor
from formats.sheets.voids import is_void
from pilework.model.faults import refusal
from pilework.model.quoting import shown
from pilework.model.result import Notes

_LENGTH, _QC, _FS, _U2, _LEAN, _DEPTH = 1, 2, 3, 6, 8, 11
_LEANS = ((9, 10), (21, 22))
"""The quantities of the inclinations north and east, and of those in x and y."""
_UNITS = {
    _LENGTH: ("m", "m"), _DEPTH: ("m", "m"), _QC: ("MPa", "MPa"), _FS: ("MPa", "kPa"),
    _U2: ("MPa", "kPa"),
}  # fmt: skip
"""The format's own unit, and ours."""
_AREA_RATIO, _PREDRILLED, _WATER = 3, 13, 14
_END_OF_HEADER = re.compile(r"^[ \t]*#[ \t]*EOH\b.*", re.MULTILINE | re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


class _Entry(NamedTuple):
    place: str
    text: str
    values: list[str]

    def value(self, index: int) -> str:
        return self.values[index] if index < len(self.values) else ""

    def number(self, index: int) -> float | None:
        text = self.value(index)
        return None if is_blank(text) or is_void(text) else number_in(text, self.place)

    def scale(self, index: int, usual: str, wanted: str) -> float:
        """What turns the unit that it names, as "MPa (megaPascal)", into the wanted one."""
        unit = self.value(index).partition("(")[0].strip()
        if (scale := factor(usual if is_blank(unit) else unit, wanted)) is None:
            raise refusal(
                "", f"{self.place}: the unit {shown(unit)} is not read. Give it in {usual}."
            )
        return scale


_Header = Mapping[str, list[_Entry]]


@dataclass(frozen=True)
class _Column:
    index: int
    scale: float
    void: float | None

    def read(self, fields: list[str], place: str) -> float | None:
        if is_blank(text := fields[self.index]):
            return None
        value = number_in(text, place)
        return None if value == self.void or is_void(value) else scaled(value, self.scale)


def is_gef(start: bytes) -> bool:
    return re.search(rb"(?im)^\W{0,9}#[ \t]*(?:GEFID|COLUMNINFO)[ \t]*=", start) is not None


def gef_sounding(text: str, file_name: str, notes: Notes) -> Recorded:
    """The file's one sounding. Its columns are known by their quantity numbers."""
    if (end := _END_OF_HEADER.search(text)) is None:
        raise refusal("", "The GEF file has no #EOH line, so it is cut short. Export it again.")
    lines, data = text[: end.start()].split("\n"), text[end.end() :]
    header = _header(lines, commas=False)
    _require_sounding(header)
    separator = _text(header, "COLUMNSEPARATOR")[:1]
    if separator != "," and _DECIMAL_COMMA.search(data):
        header = _header(lines, commas=True)
    rows = list(_rows(header, data, separator, len(lines)))
    if (stated := _number(header, "LASTSCAN", 0) or 0) > len(rows):
        notes.warn(
            "rows_missing",
            f"The header announces {stated:,.0f} rows, but there are {len(rows):,}. The file may "
            "be cut short.",
        )
    variables = {entry.value(0): entry for entry in header["MEASUREMENTVAR"]}
    ratio, predrilled, water = (variables.get(str(n)) for n in (_AREA_RATIO, _PREDRILLED, _WATER))
    water_m = _length_m(water)
    return Recorded(
        _text(header, "TESTID")[:100] or file_name,
        rows,
        level_m=_number(header, "ZID", 1),
        x_m=_number(header, "XYID", 1),
        y_m=_number(header, "XYID", 2),
        area_ratios=[ratio.number(1)] if ratio else [],
        predrilled_m=_length_m(predrilled),
        water=[WaterReading("either", water_m, water.place)]
        if water and water_m is not None
        else [],
    )


def _header(lines: list[str], *, commas: bool) -> _Header:
    """With decimal `commas`, only a comma before a space divides the values of a line."""
    header = defaultdict(list)
    for number, line in enumerate(lines, start=1):
        key, _, text = line.partition("=")
        pointed = _DECIMAL_COMMA.sub(".", text) if commas and ", " in text else text
        entry = _Entry(f"Line {number}", tidy(text), list(map(tidy, pointed.split(","))))
        header[tidy(key).lstrip("# ").upper()].append(entry)
    return header


def _text(header: _Header, key: str) -> str:
    return header[key][0].text if header[key] else ""


def _number(header: _Header, key: str, index: int) -> float | None:
    return header[key][0].number(index) if header[key] else None


def _length_m(entry: _Entry | None) -> float | None:
    value = entry.number(1) if entry else None
    return scaled(value, entry.scale(2, "m", "m")) if entry and value else value


def _require_sounding(header: _Header) -> None:
    kind = _text(header, "REPORTCODE") or _text(header, "PROCEDURECODE")
    if "BORE" in kind.upper():
        raise refusal(
            "",
            "The GEF file holds a borehole (GEF-BORE-Report), not a cone penetration test. Give "
            "its layers as a table or as AGS.",
        )
    if "DISS" in kind.upper():
        raise refusal("", "The GEF file holds a dissipation test. Give the file of its sounding.")


def _columns(header: _Header) -> dict[int, _Column]:
    """The columns that are read, by their quantity."""
    voids = {e.number(0): number_in(e.value(1), e.place) for e in header["COLUMNVOID"]}
    columns = {}
    for entry in header["COLUMNINFO"]:
        number, quantity = int(entry.number(0) or 0), int(entry.number(-1) or 0)
        if quantity not in (*_UNITS, _LEAN, *_LEANS[0], *_LEANS[1]):
            continue
        if number < 1 or quantity in columns:
            raise refusal("", f"{entry.place}: give each quantity one column, counted from 1.")
        scale = entry.scale(1, *_UNITS[quantity]) if quantity in _UNITS else 1.0
        columns[quantity] = _Column(number - 1, scale, voids.get(number))
    needed = {"z (1, 11)": {_LENGTH, _DEPTH}, "qc (2)": {_QC}, "fs (3)": {_FS}}
    if lacking := [name for name, any_of in needed.items() if any_of.isdisjoint(columns)]:
        raise refusal(
            "",
            f"A sounding needs these quantities, which no #COLUMNINFO has: {', '.join(lacking)}.",
        )
    return columns


def _rows(header: _Header, data: str, separator: str, first_line: int) -> Iterator[Row]:
    columns = _columns(header)
    width = max(len(header["COLUMNINFO"]), *(column.index + 1 for column in columns.values()))
    ending = _text(header, "RECORDSEPARATOR")[:1] or "!"
    has_text = bool(header["COLUMNTEXT"])
    for number, line in enumerate(data.split("\n"), start=first_line):
        for record in filter(None, map(tidy, line.split(ending))):
            place = f"Line {number}"
            parts = record.split(separator or (";" if ";" in record else None))
            fields = [part.strip() for part in parts]
            surplus = not has_text and any(re.match(r"-?\d", more) for more in fields[width:])
            if len(fields) < width or surplus:
                raise refusal(
                    "", f"{place} has {len(fields)} values for {width} columns. Mend or remove it."
                )
            read = {quantity: column.read(fields, place) for quantity, column in columns.items()}
            leans = (read.get(_LEAN), *(resultant_deg(*map(read.get, pair)) for pair in _LEANS))
            lean = next((angle for angle in leans if angle is not None), None)
            yield Row(
                place,
                read.get(_DEPTH),
                read[_QC],
                read[_FS],
                read.get(_U2),
                read.get(_LENGTH),
                lean,
            )
