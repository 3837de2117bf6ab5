"""Finds the headings of a table, which may take several rows under a title."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from formats.sheets.numbers import is_figure
from formats.sheets.sheet import Sheet, as_text, is_blank, letters
from formats.sheets.units import is_unit, spelled
from formats.sheets.vocabulary import Meaning, Vocabulary

IGNORE = "ignore"
_MOST_ROWS = 4
_MOST_TRIES = 2000
"""Rows of words in a sheet that are tried as headings, since each try is slow."""


@dataclass(frozen=True)
class Header:
    """The rows of a table's headings, and what each column's heading says and means."""

    rows: range
    headings: Mapping[int, str]
    meanings: Mapping[int, Meaning]

    @property
    def keys(self) -> set[str]:
        return {meaning.quantity.key for meaning in self.meanings.values()}

    @property
    def score(self) -> int:
        return sum(2 + bool(meaning.unit) for meaning in self.meanings.values())


def renamed(column: int | None, parts: Sequence[str], names: Mapping[str, str]) -> str | None:
    """The heading that the user gives a column, by its letter or by its own heading."""
    own = {spelled(" ".join(parts)), *map(spelled, parts)} if names else set()
    by_heading = (
        new
        for old, new in names.items()
        if spelled(old) in own and not (len(old) == 1 and old.isupper())
    )
    return (column is not None and names.get(letters(column))) or next(by_heading, None)


def headers(sheet: Sheet, vocabulary: Vocabulary, names: Mapping[str, str]) -> Iterator[Header]:
    """Each run of rows that reads as headings, whether or not they suffice for a table."""
    floor = tries = 0
    for row in range(len(sheet.rows)):
        if row < floor or not _wordy(sheet, row) or len(sheet.filled(row)) < 2:
            continue
        if (tries := tries + 1) > _MOST_TRIES:
            return
        top = row
        while top > max(floor, row - 2) and _over_groups(sheet, top - 1, row, vocabulary):
            top -= 1
        found = header_in(sheet, range(top, row + 1), vocabulary, names)
        if not vocabulary.suffices(found.keys) and _is_caption(sheet, row, vocabulary):
            continue
        for below in range(row + 1, min(top + _MOST_ROWS, len(sheet.rows))):
            if not sheet.filled(below) and not any(sheet.rows[below]):
                continue
            if not (_wordy(sheet, below) or _numbered(sheet, below)):
                break
            longer = header_in(sheet, range(top, below + 1), vocabulary, names)
            if not _unit_row(sheet, below) and not _continues(sheet, below, found, longer):
                break
            found = longer
        if found.meanings:
            yield found
            if vocabulary.heads_table(found.keys):
                floor = found.rows.stop


def _wordy(sheet: Sheet, row: int) -> bool:
    return not any(map(is_figure, sheet.rows[row]))


def _numbered(sheet: Sheet, row: int) -> bool:
    """Whether a row numbers the columns of a group 1, 2, 3, as under "Gauge"."""
    cells = sheet.filled(row)
    figures = {column: as_text(value) for column, value in cells.items() if is_figure(value)}
    counted = list(figures.values()) == [str(n + 1) for n in range(len(figures))]
    grouped = all(sheet.own(row - 1, column) == "" for column in list(figures)[1:])
    return len(figures) > 1 and counted and grouped


def _unit_row(sheet: Sheet, row: int) -> bool:
    cells = [as_text(value) for value in sheet.filled(row).values()]
    return 2 * sum(is_unit(cell) or cell[0] in "([（" for cell in cells) >= len(cells)


def _continues(sheet: Sheet, row: int, header: Header, longer: Header) -> bool:
    """Whether a row of words goes on with the headings, and is not the first row of data."""
    if not header.meanings or len(sheet.filled(row)) < 2:
        return False
    return longer.score >= header.score or all(
        column not in header.meanings or header.meanings[column].quantity.unit is not None
        for column in sheet.filled(row)
    )


def _is_caption(sheet: Sheet, row: int, vocabulary: Vocabulary) -> bool:
    """Whether a row of words gives values, as "Site: Quay" or "Borehole | BH1" does."""
    filled = sheet.filled(row)
    cells = [as_text(value) for value in filled.values()][:40]
    if any(re.search(r"[:：](?!mm|ss)", cell) for cell in cells):
        return True
    for label, value in pairwise(cells):
        meaning = vocabulary.meaning([label])
        named = meaning and meaning.quantity.key in ("borehole", "pile") and not meaning.owner
        alone = len(cells) == 2 and max(filled) - min(filled) == 1
        name = alone or re.fullmatch(r"[^\s(]*\d\w?", value)
        if named and name and not vocabulary.meaning([value]):
            return True
    return False


def _over_groups(sheet: Sheet, row: int, heading_row: int, vocabulary: Vocabulary) -> bool:
    """Whether a row above the headings titles groups of them, and not the whole table."""
    cells = sheet.filled(row)
    if not cells or not _wordy(sheet, row) or _is_caption(sheet, row, vocabulary):
        return False
    return len(cells) > 1 or min(cells) > min(sheet.filled(heading_row))


def header_in(
    sheet: Sheet, rows: range, vocabulary: Vocabulary, names: Mapping[str, str]
) -> Header:
    """These rows read as headings. `names` are the headings that the user gives instead."""
    headings, meanings = {}, {}
    groups: dict[int, str] = {}
    for column in range(max(len(sheet.rows[row]) for row in rows)):
        cells = {row: as_text(sheet.value(row, column)) for row in rows}
        parts: list[str] = []
        for row, text in cells.items():
            # Saved as CSV, a title over a group stands in the group's first column only.
            lower = any(
                cells[r] and not is_unit(cells[r]) and not is_blank(cells[r])
                for r in range(row + 1, rows.stop)
            )
            if text:
                groups = {r: title for r, title in groups.items() if r < row}
                groups[row] = text if lower else ""
            elif lower and not sheet.merged:
                text = groups.get(row, "")
            else:
                groups.pop(row, None)
            if not is_blank(text) and text not in parts:
                parts.append(text)
        if given := renamed(None if sheet.turned else column, parts, names):
            parts = [given]
        if parts:
            headings[column] = " ".join(parts)
            if meaning := vocabulary.meaning(parts):
                meanings[column] = meaning
    return Header(rows, headings, meanings)
