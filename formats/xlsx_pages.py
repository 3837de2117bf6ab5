"""Writes formatted sheets row by row, in constant memory. A text is always written as text."""

import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice
from typing import Any

import xlsxwriter

from pilework.model.faults import refusal

_MOST_ROWS, _MOST_COLUMNS, _MOST_CHARACTERS = 1_048_576, 16_384, 32_000
_WIDEST = 100
_LINE_PT, _LINE_LETTERS = 15, 60
_NOT_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": {
        "bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F", "text_wrap": True,
        "valign": "vcenter",
    },
    # As Text, a cell does not turn into a formula when it is edited either.
    "text": {"num_format": "@", "valign": "top"},
    "long": {"text_wrap": True, "valign": "top", "quote_prefix": True},
    "exact": {"valign": "top"},
    "large": {"num_format": "#,##0.00", "valign": "top"},
    "small": {"num_format": "0.0000", "valign": "top"},
    "tiny": {"num_format": "0.00E+00", "valign": "top"},
}  # fmt: skip


class Pages:
    """A workbook under way. Numbers keep every digit; only their display is rounded."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._buffer, {"constant_memory": True})
        self._styles = {name: self._book.add_format(style) for name, style in _STYLES.items()}
        self._names = {"history"}  # Excel keeps this name for itself.

    def add(
        self,
        name: str,
        headings: Sequence[str],
        rows: Iterable[Sequence[Any]],
        *,
        title: str | None = None,
        subtitle: str = "",
        rounded: bool = True,
        hints: Mapping[int, str] | None = None,
    ) -> None:
        """Add a sheet that holds one table. A column's hint shows when a cell of it is chosen."""
        sheet, top = self._book.add_worksheet(self._free(name)), 2 if title else 0
        rest = iter(rows)
        first = list(islice(rest, 100))
        if len(headings) > _MOST_COLUMNS:
            raise refusal("", f"{name} has more columns than a workbook holds. Use JSON instead.")
        for column, heading in enumerate(headings):
            texts = (len(row[column]) for row in first if isinstance(row[column], str))
            width = max(11, *map(len, heading.split()), min(len(heading), 20), *texts)
            sheet.set_column(column, column, min(width, _WIDEST) + 3)
        if title:
            sheet.write_string(0, 0, _safe(title), self._styles["title"])
        if subtitle:
            sheet.merge_range(1, 0, 1, len(headings) - 1, "", self._styles["long"])
            sheet.write_string(1, 0, _safe(subtitle), self._styles["long"])
            sheet.set_row(1, _LINE_PT * (1 + len(subtitle) // _LINE_LETTERS))
        for column, heading in enumerate(headings):
            sheet.write_string(top, column, _safe(heading), self._styles["heading"])
        last = top
        for last, row in enumerate(chain(first, rest), start=top + 1):
            if last >= _MOST_ROWS:
                raise refusal("", f"{name} has more rows than a workbook holds. Use JSON instead.")
            for column, value in enumerate(row):
                if value is not None and value != "":
                    self._write(sheet, last, column, value, rounded)
        for column, hint in (hints or {}).items():
            sheet.data_validation(
                top, column, last, column, {"validate": "any", "input_message": hint}
            )
        sheet.freeze_panes(top + 1, 0)
        sheet.autofilter(top, 0, last, len(headings) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1 + len(headings) // 16, 0)
        sheet.repeat_rows(top)

    def content(self) -> bytes:
        """Finish the workbook."""
        self._book.close()
        return self._buffer.getvalue()

    def _write(self, sheet: Any, row: int, column: int, value: Any, rounded: bool) -> None:
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float) and (size := abs(value)) < 1e300:
            # A utilisation that only just fails must not read as 1.0000.
            if not rounded or size % 1 == 0 or 1 < size < 1.0001:
                style = "exact"
            else:
                style = "large" if size >= 10 else "small" if size >= 0.001 else "tiny"
            sheet.write_number(row, column, value, self._styles[style])
        else:
            text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
            style = "long" if len(text) > _WIDEST else "text"
            sheet.write_string(row, column, _safe(text), self._styles[style])

    def _free(self, wanted: str) -> str:
        stem = re.sub(r"[^\w .-]", " ", wanted).strip()[:31].strip() or "Table"
        name, count = stem, 1
        while name.lower() in self._names:
            count += 1
            name = f"{stem[:26]} {count}"
        self._names.add(name.lower())
        return name


def _safe(text: str) -> str:
    if len(text) > _MOST_CHARACTERS:
        text = text[:_MOST_CHARACTERS] + "… (cut short)"
    # XlsxWriter copies a text within <r> and </r> into the sheet as XML.
    if text.startswith("<r>"):
        text += " "
    return text if text.isascii() else _NOT_XML.sub("\ufffd", text)
