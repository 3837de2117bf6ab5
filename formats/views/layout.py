"""Any part of a document or a result, laid out by its shape alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from formats.language.words import Words, is_range
from formats.tabulate import leaves
from formats.views.tables import (
    MOST_ROWS,
    Column,
    Table,
    bullets,
    column_of,
    columns_of,
    cut_short,
    marks_of,
)
from pilework.model.plain import is_number

_PARALLEL = frozenset({"depth_m", "movement_mm", "settlement_mm", "time_min"})
"""Lists of one length belong together in a document only if one of them has such a name."""
_MOST_INNER, _MOST_LISTED, _MOST_LAYERS = 24, 330, 1000


@dataclass(frozen=True)
class Layout:
    """Turns values into tables. Inputs are shown as they were given, and results are rounded."""

    words: Words
    as_given: bool = False
    root: str = ""
    """A path that the titles need not repeat."""

    def tables(self, value: Any, path: str = "") -> Iterator[Table]:
        """The tables of whatever lies at a dotted path."""
        if _is_records(value):
            yield from self.records(value, path)
        elif _is_variants(value):
            names = [self.words.label(f"{path}.{name}") for name in value]
            yield from self.records(list(value.values()), path, Column("", "", names))
        elif isinstance(value, Mapping):
            yield from self._members(value, path)
        else:
            yield bullets(self._title(path), [self.words.text(text) for text in value])

    def pairs(self, singles: Mapping[str, Any], path: str) -> Table:
        """Those of some single values that exist, as a table of one row."""
        columns, notes = [], []
        for key, value in singles.items():
            if isinstance(value, list):
                notes += cut_short(self.words, _MOST_LISTED, len(value))
                value = value[:_MOST_LISTED] or None
            if value is not None:
                columns.append(self._column(f"{path}.{key}", [value]))
        return Table(self._title(path), columns, notes, form="pairs")

    def records(
        self,
        records: Sequence[Mapping[str, Any]],
        path: str,
        first: Column | None = None,
        most: int = MOST_ROWS,
    ) -> Iterator[Table]:
        """A row for each record. Its own lists follow, as tables of their own."""
        rows, inner = [], []
        for index, record in enumerate(records[:most]):
            row, parts = self._divided(record, f"{path}.{index}")
            rows.append(dict(leaves(row)) if row else {})
            inner.extend(parts)
        columns = columns_of(self.words, rows, path, as_given=self.as_given)
        if first:
            columns.insert(0, replace(first, cells=first.cells[:most]))
        elif inner or self.as_given or not columns:
            numbers = [str(number + 1) for number in range(len(rows))]
            columns.insert(0, Column(self.words.say("No."), "", numbers))
        notes = []
        if len(inner) > _MOST_INNER:
            notes.append(self.words.say("Only the first {} of their lists follow.", _MOST_INNER))
        if len(columns) > 1 or not inner:
            table = Table(
                self._title(path), columns, notes, {} if self.as_given else marks_of(rows)
            )
            yield table.cut(self.words, range(len(rows)), len(records))
        for inner_path, part in inner[:_MOST_INNER]:
            yield from self.tables(part, inner_path)

    def _divided(
        self, record: Mapping[str, Any], path: str
    ) -> tuple[dict[str, Any], list[tuple[str, Any]]]:
        """What fits in a table's row, and the rest by path."""
        lists = self._parallel(record)
        row: dict[str, Any] = {}
        parts: list[tuple[str, Any]] = [(path, lists)] if lists else []
        for key, value in record.items():
            if _is_records(value):
                parts.append((f"{path}.{key}", value))
            elif _is_section(value):
                own, deeper = self._divided(value, f"{path}.{key}")
                row[key] = own or None
                parts.extend(deeper)
            elif key not in lists:
                row[key] = value
        return row, parts

    def _members(self, part: Mapping[str, Any], path: str) -> Iterator[Table]:
        lists = self._parallel(part)
        nested = {k: v for k, v in part.items() if _is_section(v) or _is_records(v) or _is_prose(v)}
        pairs = self.pairs({k: v for k, v in part.items() if k not in lists | nested}, path)
        if pairs.columns:
            yield pairs
        if lists:
            columns = [self._column(f"{path}.{key}", values) for key, values in lists.items()]
            yield Table("" if pairs.columns else pairs.title, columns, form="series")
        for key, value in nested.items():
            yield from self.tables(value, f"{path}.{key}".lstrip("."))

    def _column(self, path: str, values: Sequence[Any]) -> Column:
        return column_of(self.words, path.lstrip("."), values, as_given=self.as_given)

    def _parallel(self, part: Mapping[str, Any]) -> dict[str, Sequence[Any]]:
        lists = {
            key: value
            for key, value in part.items()
            if isinstance(value, list) and any(is_number(v) or isinstance(v, bool) for v in value)
        }
        alike = len(lists) > 1 and len(set(map(len, lists.values()))) == 1
        return dict(lists) if alike and (not self.as_given or _PARALLEL & set(lists)) else {}

    def _title(self, path: str) -> str:
        if path == self.root:
            return self.words.label(path) if path else ""
        return self.words.trail(path.removeprefix(self.root).lstrip("."), self.root)


def without(value: Any, endings: Sequence[str], path: str = "") -> Any:
    """A copy without the members whose paths, less their indices, end so."""
    if isinstance(value, list):
        return [without(item, endings, path) for item in value]
    if not isinstance(value, Mapping):
        return value
    return {
        key: without(inner, endings, f"{path}.{key}")
        for key, inner in value.items()
        if not f"{path}.{key}".endswith(tuple(f".{ending}" for ending in endings))
    }


def layer_tables(
    words: Words, layers: Sequence[Mapping[str, Any]], level_m: float | None = None
) -> Iterator[Table]:
    """A log's layers as given, numbered from 1, with each bottom's depth, and level if known."""
    if all(str(layer.get("name", n)) == str(n) for n, layer in enumerate(layers, start=1)):
        layers = without(list(layers), ["name"])  # They would only repeat the numbers.
    first = [
        k
        for k in ("name", "description", "soil", "thickness_m")
        if any(k in layer for layer in layers)
    ]
    reported = ("shaft_resistance_kpa", "base_resistance_kpa")  # They stand side by side.
    bottoms = accumulate(float(layer["thickness_m"]) for layer in layers)
    placed = [
        dict.fromkeys(first, "")
        | {"bottom_m": round(bottom, 6)}
        | ({} if level_m is None else {"bottom_level_m": round(level_m - bottom, 6)})
        | dict.fromkeys(reported)
        | dict(layer)
        for layer, bottom in zip(layers, bottoms, strict=True)
    ]
    layout = Layout(words, as_given=True, root="ground")
    return layout.records(placed, "ground.layers", most=_MOST_LAYERS)


def _is_section(value: Any) -> bool:
    return isinstance(value, Mapping) and bool(value) and not is_range(value)


def _is_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, Mapping) for v in value)


def _is_prose(value: Any) -> bool:
    return (
        isinstance(value, list)
        and bool(value)
        and all(isinstance(v, str) and v.endswith(".") for v in value)
    )


def _is_variants(value: Any) -> bool:
    """Whether an object's members are alike, as the bounds of an envelope are."""
    members = list(value.values()) if isinstance(value, Mapping) else []
    return len(members) > 1 and _is_records(members) and len({tuple(m) for m in members}) == 1
