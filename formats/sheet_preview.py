"""The operation `sheet`: a table's first cells, and what each column's heading is taken for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pkgutil import resolve_name
from typing import Any

from formats.extras import require_extra
from formats.files import File, Product
from formats.ground.read import is_table
from formats.sheets.header import IGNORE, Header, header_in, headers
from formats.sheets.numbers import is_figure
from formats.sheets.read import read_sheets
from formats.sheets.sheet import Sheet, as_text, letters
from formats.sheets.units import factor, last_unit, spelled
from formats.sheets.vocabulary import Quantity, Vocabulary
from pilework.model.faults import refusal
from pilework.model.plain import plain
from pilework.model.result import Notes
from schemas.table_options import PreviewOptions

_VOCABULARIES = {
    "ground": ("formats.ground.headings:LAYERS", "formats.cpt.table:SOUNDINGS"),
    "readings": ("formats.readings_headings:READINGS",),
    "columns": ("formats.column_table:COLUMNS",),
    "loads": ("formats.ifc.loads:LOADS",),
}
"""By name, since that of loads needs the ifc extra."""
_USUAL_UNITS = (
    "m", "cm", "mm", "ft", "in", "kN", "MN", "t", "kips", "lbf", "short ton", "long ton", "kN·m",
    "kip·ft", "kPa", "MPa", "psf", "ksf", "tsf", "psi", "ksi", "kN/m³", "g/cm³", "kg/m³", "pcf",
)  # fmt: skip
_CELLS, _TOP_ROWS, _MOST_COLUMNS, _MOST_SHEETS, _LONGEST_TEXT = 5, 200, 200, 50, 200


def sheet(options: PreviewOptions, files: Mapping[str, File]) -> Product:
    """The `sheets` of a table with their `columns`, and the `quantities` that a column may hold."""
    if options.kind == "loads":
        require_extra("ifc")
    if options.kind == "ground" and not is_table(files["table"]):
        raise refusal("", "The file is not a table, so it has no columns to show.")
    notes, names = Notes(), options.columns or {}
    vocabularies: list[Vocabulary] = list(map(resolve_name, _VOCABULARIES[options.kind]))
    found = read_sheets(files["table"], options, notes)[:_MOST_SHEETS]
    tops = (replace(one, rows=one.rows[:_TOP_ROWS]) for one in found)
    sheets = [_preview(top, vocabularies, names) for top in tops]
    if not any(one["columns"] for one in sheets):
        raise refusal("", "The file has no row of headings with rows below it.")
    offers = {offer["key"]: offer for own in vocabularies for offer in _offers(own)}
    return Product(
        {"sheets": sheets, "quantities": list(offers.values()), "warnings": plain(notes.warnings)}
    )


def _offers(vocabulary: Vocabulary) -> Iterator[dict[str, Any]]:
    """Each quantity that a heading can name, with such a heading and its usual units."""
    for quantity in vocabulary.quantities:
        words = " ".join(dict.fromkeys(group.split("|")[0] for group in quantity.names))
        for heading in (words, quantity.key.replace("_", " "), f"{words} depth"):
            if (meaning := vocabulary.meaning([heading])) and meaning.quantity is quantity:
                yield {"key": quantity.key, "heading": heading, "units": _units(quantity)}
                break


def _units(quantity: Quantity) -> list[str]:
    if not quantity.unit:
        return []
    return [unit for unit in _USUAL_UNITS if factor(unit, quantity.unit)] or [quantity.unit]


def _likeliest(
    top: Sheet, vocabularies: Sequence[Vocabulary], names: Mapping[str, str]
) -> tuple[Vocabulary, Header] | None:
    """The first headings that make a table; else the best known; else the words over figures."""
    found = [(own, header) for own in vocabularies for header in headers(top, own, names)]
    if whole := [pair for pair in found if pair[0].heads_table(pair[1].keys)]:
        start = min(header.rows.start for _, header in whole)
        found = [pair for pair in whole if pair[1].rows.start == start]
    if found:
        return max(found, key=lambda pair: pair[1].score)
    rows = [row for row in range(len(top.rows)) if len(top.filled(row)) > 1]
    first = next((row for row in rows if any(map(is_figure, top.rows[row]))), 0)
    if above := [row for row in rows if row < first]:
        own = vocabularies[0]
        return own, header_in(top, range(above[-1], above[-1] + 1), own, names)
    return None


def _preview(
    top: Sheet, vocabularies: Sequence[Vocabulary], names: Mapping[str, str]
) -> dict[str, Any]:
    columns = []
    if found := _likeliest(top, vocabularies, names):
        vocabulary, header = found
        written = header_in(top, header.rows, vocabulary, {})
        rows = [row for row in range(header.rows.stop, len(top.rows)) if top.filled(row)]
        for index in sorted({index for row in rows for index in top.filled(row)})[:_MOST_COLUMNS]:
            heading, meaning = written.headings.get(index, ""), header.meanings.get(index)
            unit = meaning.unit if meaning else last_unit(heading)
            spellings = _units(meaning.quantity) if meaning else _USUAL_UNITS
            ignored = IGNORE if header.headings.get(index) == IGNORE else None
            columns.append(
                {
                    "letter": letters(index),
                    "heading": heading[:_LONGEST_TEXT],
                    "name": _name(written, index),
                    "cells": [as_text(top.value(r, index))[:_LONGEST_TEXT] for r in rows[:_CELLS]],
                    "holds": meaning.quantity.key if meaning else ignored,
                    "unit": next((u for u in spellings if unit and factor(unit, u) == 1), unit),
                }
            )
    return {"name": top.name, "columns": columns}


def _name(header: Header, index: int) -> str:
    """What names a column in the option `columns`: its heading, if that fits no other column.

    A letter would also name a column of each other sheet, whatever that holds.
    """
    heading = header.headings.get(index, "")
    own, stacked = spelled(heading), len(header.rows) > 1
    others = (spelled(text) for column, text in header.headings.items() if column != index)
    shared = any(own in other if stacked else own == other for other in others)
    like_letter = len(heading) <= 2 and heading.isascii() and heading.isupper()
    usable = own and len(heading) <= _LONGEST_TEXT and not shared and not like_letter
    return heading if usable else letters(index)
