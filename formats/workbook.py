"""Any result as a formatted xlsx workbook."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from formats.files import Finished, Units
from formats.first_columns import SUMMARIES
from formats.language.units import coherent, conversion
from formats.language.words import Words
from formats.listings import schedule_rows, sounding_rows
from formats.result_csv import columns_of
from formats.tabulate import label, leaves, tabulate
from formats.views import view
from formats.views.base import NOT_TABLES
from formats.views.job import Worked
from formats.views.layout import without
from formats.views.tables import SCATTERED
from formats.xlsx_pages import Pages
from pilework.model.result import at_level, level_of
from pilework.model.units import unit_of
from pilework.version import __version__
from schemas.paths import Keys, is_number, keys_of

_NOT_TABULATED = (
    "best.document",
    "best_by_option.document",
    "nearest.document",
    "types.document",
    "types.calculation",
    "types.provenance",
    "piles.case",
    "boreholes.ground",
    "interpreted_layers",
    "interpreted_soundings",
)
"""A result's piles as cases, which repeat the inputs; the report's steps; a case's
interpreted layers, which stand last; and a ground file's, which would read back as a borehole."""
_OF_VERDICT = {"verdict", "missing"}
"""The sheets under these keys stand last, since programs read the others by place."""
_FROM_ZERO = ("index", "layer", "kind")
_COUNTS_FROM_ZERO = "This counts from 0, as in JSON. A column at the right counts from 1."
_SCATTERED = (*SCATTERED, "edges")
_STAYS_SI = "The sheet Cases is in SI, not in US units, so that it can be run again."
_MOST_INPUT_CELLS = 1_000_000
_STEPS = ("Part", "Layer", "Combination", "Symbol", "Expression", "Value", "Unit", "Clause")
_VALUES = ("Quantity", "Value", "Unit", "Key")


def workbook(finished: Finished) -> bytes:
    """Summary, warnings, a batch's rows, a sheet for each list, inputs, provenance and checks."""
    words, units, pages = Words(finished.language, units=finished.units), finished.units, Pages()
    result = words.throughout(finished.result)
    apart = (*NOT_TABLES, "rows") if finished.kind == "batch" else NOT_TABLES
    rest = {key: value for key, value in result.items() if key not in apart}
    if finished.kind == "operation" and "schedule" in rest:
        rest["schedule"] = list(schedule_rows(result))
    if rest.pop("soundings", None):
        rest["soundings"] = list(sounding_rows(result))
    rest = without(_with_study_converted(rest, units), _NOT_TABULATED)
    details, tables = tabulate(_with_checks_converted(rest) if units == "us" else rest)
    last = {path: tables.pop(path) for path in list(tables) if _OF_VERDICT & set(path.split("."))}
    entries = result.get("warnings") or ()
    warnings, notes = at_level("warning", entries), at_level("note", entries)
    summary = result.get("summary") or {key: len(tables[key]) for key in result if key in tables}
    figures = (
        [*leaves(summary), ("warnings", len(warnings)), ("notes", len(notes))] if summary else []
    )
    shown = view(finished)
    headline = shown.headline
    answer = words.sentences([words.say("{}.", headline.label), headline.text])
    if units != "si" and finished.kind == "batch" and "cases" in finished.document:
        answer = words.sentences([answer, _STAYS_SI])
    pages.add("Summary", _VALUES, _values(figures, units), title=_title(finished), subtitle=answer)
    said = [{**entry, "level": level_of(entry)} for entry in (*warnings, *notes)]
    _add_table(pages, units, "Warnings", said or [{"code": None, "message": "There are none."}])
    if finished.kind == "batch":
        columns = columns_of(finished.rows)
        lines = map(columns.cells, map(words.throughout, finished.rows))
        _add_sheet(pages, units, "Rows", columns.header, lines)
    if details := {key: value for key, value in details.items() if value is not None}:
        pages.add("Details", _VALUES, _values(details.items(), units))
    released = SUMMARIES.get(result.get("analysis") or "", ())
    for path, rows in tables.items():
        _add_table(pages, units, label(path), rows, released)
    _add_inputs(pages, finished)
    record = {"version": __version__, **(result.get("provenance") or {})}
    provenance = _provenance(record | {"input_hash": shown.job.input_hash or None}, units)
    pages.add("Provenance", ("Kind", "Key", "Value", "Unit", "Basis"), provenance)
    for path, rows in last.items():
        _add_table(pages, units, label(path), rows)
    cases = shown.stepped
    if any(own.job.stages for own in cases):
        steps = (line for own in cases for line in _steps(own, units))
        pages.add("Steps", (*_STEPS, "Case"), steps)
    if layers := result.get("interpreted_layers"):
        _add_table(pages, units, label("interpreted_layers"), layers)
    return pages.content()


def _steps(worked: Worked, units: Units) -> Iterator[Sequence[Any]]:
    """Each step of the calculation, and under it the values that it names."""
    for stage in worked.job.stages:
        layer = None if stage["layer"] is None else stage["layer"] + 1
        lead = (
            stage["check"] if stage["part"] == "check" else stage["part"],
            layer,
            stage["combination"],
        )
        for step in stage["steps"]:
            for own in (step | {"value": step["result"]}, *step["values"]):
                shown = coherent(own["unit"], units)
                figure = (_divided(own["value"], shown.size), shown.unit)
                said = own["symbol"], own.get("expression"), *figure, own.get("clause")
                yield *lead, *said, worked.title


def _title(finished: Finished) -> str:
    subject = finished.result.get("analysis") or finished.document.get("operation")
    parts = (finished.result.get("name"), subject and label(subject))
    return ": ".join(filter(None, parts)) or label(finished.kind)


def _measured(key: str, value: Any, units: Units) -> tuple[Any, str]:
    """A value in the workbook's units, and its unit."""
    shown = conversion(key, units)
    return _divided(value, shown.size), shown.unit


def _divided(value: Any, size: float) -> Any:
    if size == 1:
        return value
    if isinstance(value, list | tuple):
        return [_divided(item, size) for item in value]
    # Twelve figures, so that 36 in does not come back as 36.00000000000001.
    return float(f"{value / size:.12g}") if is_number(value) else value


def _values(pairs: Iterable[tuple[str, Any]], units: Units) -> Iterator[Sequence[Any]]:
    return ((label(key), *_measured(key, value, units), key) for key, value in pairs)


def _add_sheet(
    pages: Pages, units: Units, name: str, keys: Sequence[str], lines: Iterable[Sequence[Any]]
) -> None:
    shown = [conversion(key, units) for key in keys]
    headings = [
        f"{label(key)} ({own.unit})" if unit_of(key) else label(key)
        for key, own in zip(keys, shown, strict=True)
    ]
    if sizes := [own.size for own in shown] if units != "si" else None:
        lines = (list(map(_divided, line, sizes)) for line in lines)
    if counted := [n for n, key in enumerate(keys) if key.rpartition(".")[2] in _FROM_ZERO]:
        headings += (_numbered(name, keys[n]) for n in counted)
        lines = ([*line, *(_from_one(line[n]) for n in counted)] for line in lines)
    pages.add(name, headings, lines, hints=dict.fromkeys(counted, _COUNTS_FROM_ZERO))


def _numbered(sheet: str, key: str) -> str:
    """The heading of an index's twin, which counts from 1."""
    noun = label(key.removesuffix("index").rstrip(".")) or ("Case" if sheet == "Rows" else "")
    return f"{noun} no. (from 1)" if noun else "No. (from 1)"


def _from_one(index: Any) -> int | None:
    return index + 1 if isinstance(index, int) else None


def _with_checks_converted(value: Any, size: float = 1) -> Any:
    """A result whose checks are in US units. Their unit is in a member, and not in their keys."""
    if isinstance(value, list | tuple):
        return [_with_checks_converted(item, size) for item in value]
    if not isinstance(value, Mapping):
        return value
    if value.get("unit") in ("kN", "mm"):
        shown = conversion(f"_{value['unit'].lower()}", "us")
        value, size = {**value, "unit": shown.unit}, shown.size
    return {
        key: _divided(v, size) if key in ("demand", "limit") else _with_checks_converted(v, size)
        for key, v in value.items()
    }


def _with_study_converted(part: Mapping[str, Any], units: Units) -> Mapping[str, Any]:
    """A result or a document whose uncertainty study is in these units, which each record states.

    A study's figures have the unit of the path or the output that they stand beside.
    """

    def converted(value: Any, key: str, size: float, chance: bool) -> Any:
        if isinstance(value, list | tuple):
            return [converted(item, key, size, chance) for item in value]
        if not isinstance(value, Mapping):
            is_figure = key in _SCATTERED or (key in ("lower", "upper") and not chance)
            return _divided(value, size) if is_figure else value
        named = value.get("output") or (key == "inputs" and value.get("path"))
        if named and (shown := conversion(named, units)).unit:
            value, size = {**value, "unit": shown.unit}, shown.size
        return {k: converted(v, k, size, "probability" in value) for k, v in value.items()}

    if units == "si" or not part.get("uncertainty"):
        return part
    return {**part, "uncertainty": converted(part["uncertainty"], "", 1, False)}


def _add_table(
    pages: Pages,
    units: Units,
    name: str,
    rows: Sequence[Mapping[str, Any]],
    released: Sequence[str] = (),
) -> None:
    """A sheet of records. A verdict, and any figure of a summary but the `released`, stand last."""
    keys = list({key: None for row in rows for key in row})
    parents = {key.partition(".")[0] for key in keys if "." in key}
    keys = [k for k in keys if k not in parents or any(row.get(k) is not None for row in rows)]
    keys.sort(key=lambda key: _is_later(keys_of(key), released))
    lines = (list(map(row.get, keys)) for row in rows)
    _add_sheet(pages, units, name, keys, lines)


def _is_later(keys: Keys, released: Sequence[str]) -> bool:
    return keys[0] == "verdict" or (keys[0] == "summary" and keys[-1] not in (*released, "summary"))


def _add_inputs(pages: Pages, finished: Finished) -> None:
    """The document by dotted paths. A list of cases is written as a table of cases."""
    document = dict(_with_study_converted(finished.document, finished.units))
    cases = document.pop("cases", ()) if finished.kind == "batch" else ()
    paths: dict[str, None] = {}
    for case in cases:
        paths |= {path: None for path, _ in leaves(case)}
        if len(paths) * len(cases) > _MOST_INPUT_CELLS or len(paths) > 10_000:
            paths.clear()
            break
    if cases:
        where = "on the sheet Cases" if paths else "too many values for this workbook"
        document["cases"] = f"{len(cases):,} cases: {where}."
    rows = ((path, *_measured(path, value, finished.units)) for path, value in leaves(document))
    pages.add("Inputs", ("Key", "Value", "Unit"), rows, rounded=False)
    if paths:
        lines = (list(map(dict(leaves(case)).get, paths)) for case in cases)
        hints = dict.fromkeys(range(len(paths)), _STAYS_SI) if finished.units != "si" else None
        pages.add("Cases", list(paths), lines, rounded=False, hints=hints)


def _provenance(provenance: Mapping[str, Any], units: Units) -> Iterator[Sequence[Any]]:
    for kind, entry in provenance.items():
        for item in entry if isinstance(entry, list | tuple) else [entry]:
            if isinstance(item, Mapping) and "key" in item:
                key = item["key"]
                yield label(kind), key, *_measured(key, item.get("value"), units), item.get("basis")
            elif item is not None:
                yield label(kind), None, item, None, None
