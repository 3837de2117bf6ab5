"""A table of figures that are already worded and rounded, for any renderer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, groupby
from typing import Any, Literal

from formats.language.words import PATHS, Words, width
from pilework.model.plain import is_number

MOST_ROWS = 200
SHORT_ROWS = 40
"""The terminal prints no more rows of a table, so a longer one should begin with what matters."""
SCATTERED = ("mean", "sd", "low", "high", "at_least", "at_most", "value")
"""The keys of an uncertainty study whose unit is that of the path or output beside them."""


@dataclass(frozen=True)
class Column:
    """One quantity of a table."""

    label: str
    unit: str
    cells: Sequence[str]
    numeric: bool = False
    group: str = ""
    """A heading that it shares with its neighbours."""
    labels: bool = False
    """Whether its cells are names of quantities, and not values."""
    key: str = ""
    values: Sequence[Any] = ()
    """The cells as the result has them, unrounded. Empty where the cells are only text."""

    @property
    def wraps(self) -> bool:
        return any(width(cell) > 22 for cell in self.cells)

    @property
    def style(self) -> str:
        if self.numeric:
            return "numbers" if self.wraps else "number"
        return "labels" if self.labels else "prose" if self.wraps else "word"


@dataclass(frozen=True)
class Table:
    """Columns of one length under a title. It may have only notes."""

    title: str
    columns: Sequence[Column]
    notes: Sequence[str] = ()
    marks: Mapping[int, str] = field(default_factory=dict)
    """By row, fail or incomplete."""
    form: Literal["grid", "pairs", "series", "bullets"] = "grid"
    """How it reads best. pairs: one row. series: points of a curve. bullets: one column."""
    total: int = 0
    """How many rows there were, if it was cut short."""

    @property
    def groups(self) -> list[tuple[str, int]]:
        """The headings above the columns' own, with their spans; none if there are none."""
        runs = [(name, len(list(run))) for name, run in groupby(c.group for c in self.columns)]
        return runs if any(name for name, _ in runs) else []

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))

    def only(self, places: Sequence[int]) -> "Table":
        """The table with only these rows."""
        columns = [
            replace(
                c,
                cells=[c.cells[n] for n in places],
                values=[c.values[n] for n in places if c.values],
            )
            for c in self.columns
        ]
        marks = {new: self.marks[old] for new, old in enumerate(places) if old in self.marks}
        return replace(self, columns=columns, marks=marks)

    def cut(self, words: Words, places: Sequence[int], total: int = 0) -> "Table":
        """The table with only these of its `total` rows, and a note that says so."""
        count = len(self.rows)
        total = max(total, self.total, count)
        notes = [note for note in self.notes if note not in cut_short(words, count, total)]
        notes += cut_short(words, len(places), total)
        return replace(self.only(places), notes=notes, total=total)


def note(*sentences: str) -> Table:
    return Table("", (), sentences)


def bullets(title: str, entries: Sequence[str], notes: Sequence[str] = ()) -> Table:
    return Table(title, [Column("", "", entries)], notes, form="bullets")


def column_of(words: Words, path: str, values: Sequence[Any], *, as_given: bool = False) -> Column:
    """The values of the key at a dotted path."""
    key = path.rpartition(".")[2]
    cells = [words.value(value, path, as_given=as_given) for value in values]
    numeric = any(map(is_number, values))
    return Column(words.label(path), words.unit(key), cells, numeric, "", key in PATHS, key, values)


def columns_of(
    words: Words, records: Sequence[Mapping[str, Any]], path: str, *, as_given: bool = False
) -> list[Column]:
    """A column for each key of some flat records that has a value in any."""
    filled = {key for record in records for key, value in record.items() if value not in (None, [])}
    keys = [key for key in dict.fromkeys(chain.from_iterable(records)) if key in filled]
    groups = list(dict.fromkeys(key.rpartition(".")[0] for key in ("", *keys)))
    columns = []
    for key in sorted(keys, key=lambda key: groups.index(key.rpartition(".")[0])):
        values = [record.get(key) for record in records]
        group = words.trail(key.rpartition(".")[0], path) if "." in key else ""
        column = column_of(words, f"{path}.{key}", values, as_given=as_given)
        if words.units == "us" and "uncertainty" in path.split("."):
            pairs = zip(records, column.cells, strict=True)
            cells = [_scattered(words, record, key, as_given) or cell for record, cell in pairs]
            column = replace(column, cells=cells)
        columns.append(replace(column, group=group, key=key))
    return columns


def _scattered(words: Words, record: Mapping[str, Any], key: str, as_given: bool) -> str | None:
    """A cell of an uncertainty study in the unit of what its row names; None for any other cell."""
    value, named = record.get(key), record.get("path") or record.get("output")
    if key in PATHS and isinstance(value, str) and words.unit(value):
        return words.with_unit(words.trail(value), value)
    # An interval is in that unit beside a percentile's value, and not beside a chance.
    is_figure = key in SCATTERED or (key in ("lower", "upper") and "percent" in record)
    if named and is_figure and is_number(value) and words.unit(named):
        return words.value(value, named, as_given=as_given)
    return None


def marks_of(records: Sequence[Mapping[str, Any]]) -> dict[int, str]:
    """The rows whose own verdict, or else status, is fail or incomplete."""
    stated = (record.get("verdict") or record.get("status") for record in records)
    return {row: word for row, word in enumerate(stated) if word in ("fail", "incomplete")}


def spread(count: int, most: int) -> list[int]:
    """At most `most` places among `count`, evenly, with the first and the last."""
    taken = min(count, most)
    return [round(place * (count - 1) / max(taken - 1, 1)) for place in range(taken)]


def cut_short(words: Words, shown: int, total: int) -> list[str]:
    """The note under a table that leaves rows out."""
    if shown >= total:
        return []
    phrase = "{} of {} are shown. The workbook and the JSON result hold them all."
    return [words.say(phrase, words.number(shown), words.number(total))]
