"""A job's view as lines of text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from cli.terminal import inert, line_width, wrapped
from formats.language.words import Words, shortened, width
from formats.views import Column, Table, View
from formats.views.fitting import PROSE, fitted, heading_width

_GAP = "  "
_LONGEST_CELL = 48
_NARROWEST = 80
"""A table that is split for a narrower terminal is harder to read than one that overflows."""


def view_lines(view: View, most_rows: int | None = None) -> Iterator[str]:
    """The title, the verdict, the figures and the main tables, each cut to `most_rows`."""
    headline = view.headline
    yield f"{view.name}: {view.title}" if view.name else view.title
    yield ""
    if headline.status != "info":
        yield headline.label.upper()
    yield from wrapped(headline.text)
    for table in (*view.checks, view.figures, *view.tables, *view.rows):
        if most_rows and len(table.rows) > most_rows:
            table = table.cut(view.words, range(most_rows))
        yield from _table_lines(view.words, table)


def _table_lines(words: Words, table: Table) -> Iterator[str]:
    # A sentence that ends each row goes beneath it if need be, so it takes no room here.
    has_prose = table.form == "grid" and any(column.wraps for column in table.columns[-1:])
    room = max(line_width(), _NARROWEST)
    beneath = has_prose and table.columns[-1].key != "capacity_criterion"
    for part in fitted(words, table, room + PROSE if beneath else room, len(_GAP)):
        if part.columns or part.notes:
            yield from ("", part.title) if part.title else ("",)
        if part.form == "pairs":
            yield from _pairs(part.columns)
        elif part.form == "bullets":
            yield from (line for (text,) in part.rows for line in wrapped(text, _GAP))
        elif part.columns:
            yield from _grid(part)
        yield from (line for note in part.notes for line in wrapped(note, _GAP))


def _pairs(columns: Sequence[Column]) -> Iterator[str]:
    room = max((width(column.label) for column in columns), default=0)
    for column in columns:
        yield f"{_GAP}{_padded(column.label, room)}{_GAP}{column.cells[0]} {column.unit}".rstrip()


def _grid(table: Table) -> Iterator[str]:
    """Rows under their headings and units. A number is never cut short."""
    *columns, last = (replace(c, cells=[inert(cell) for cell in c.cells]) for c in table.columns)
    columns = [
        c
        if c.numeric or c.labels
        else replace(c, cells=[shortened(cell, _LONGEST_CELL) for cell in c.cells])
        for c in columns
    ]
    too_wide = sum(_room(column) + len(_GAP) for column in (*columns, last)) > line_width()
    beneath = last.cells if too_wide and last.wraps and columns else ()
    if not beneath:
        columns.append(last)
    rooms = list(map(_room, columns))

    def line(cells: Sequence[str]) -> str:
        padded = map(_padded, cells, rooms, (column.numeric for column in columns))
        return f"{_GAP}{_GAP.join(padded)}".rstrip()

    if groups := replace(table, columns=columns).groups:
        left = iter(rooms)
        spans = [(name, sum(next(left) + len(_GAP) for _ in range(n))) for name, n in groups]
        yield _GAP + "".join(_padded(shortened(name, n - 1), n) for name, n in spans).rstrip()
    headings = [
        wrapped(column.label, room=room)[::-1] for column, room in zip(columns, rooms, strict=True)
    ]
    yield from reversed([line(cells) for cells in zip_longest(*headings, fillvalue="")])
    if any(column.unit for column in columns):
        yield line([column.unit for column in columns])
    for place, cells in enumerate(zip(*(column.cells for column in columns), strict=True)):
        yield line(cells)
        if beneath:
            yield from wrapped(beneath[place], _GAP * 3)


def _room(column: Column) -> int:
    return max([heading_width(column), *map(width, column.cells)])


def _padded(text: str, room: int, right: bool = False) -> str:
    size = room - width(text) + len(text)
    return text.rjust(size) if right else text.ljust(size)
