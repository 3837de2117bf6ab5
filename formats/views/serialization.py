"""A view as plain JSON values."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from formats.language.words import Words
from formats.views.base import View
from formats.views.job import Part
from formats.views.tables import Column, Table


def view_json(view: View, taken: Iterable[Table] = ()) -> dict[str, Any]:
    """The headline, as `verdict`, the tables and the warnings. Plots and rows are left out.

    `taken` are tables of defaults and assumptions, which follow the method in `provenance`.
    """
    verdict = view.result.get("verdict") or {}
    return {
        "title": view.title,
        "verdict": asdict(view.headline),
        "checks": list(map(_table, view.checks)),
        "summary": _table(view.figures),
        "tables": list(map(_table, view.tables)),
        "details": list(map(_table, view.details)),
        "warnings": worded(view.words, view.result.get("warnings", ())),
        "missing": worded(view.words, verdict.get("missing", ())),
        "provenance": list(map(_table, [*_record(view), *taken])),
    }


def worded(words: Words, entries: Iterable[Part]) -> list[dict[str, Any]]:
    """Warnings, or the like, with each `message` in the language of `words`."""
    return [{**entry, "message": words.text(entry["message"])} for entry in entries]


def _record(view: View) -> list[Table]:
    """The method, its source, the version and the input's hash."""
    words, record = view.words, dict(view.result.get("provenance") or {})
    record["input_hash"] = view.job.input_hash or None
    columns = [
        Column(words.label(key), "", [words.text(text)], key=key)
        for key, text in record.items()
        if isinstance(text, str)
    ]
    return [Table("", columns, form="pairs")] if columns else []


def _table(table: Table) -> dict[str, Any]:
    keys = ("key", "label", "unit", "group", "numeric")
    return {
        "title": table.title,
        "form": table.form,
        "columns": [{key: getattr(column, key) for key in keys} for column in table.columns],
        "rows": table.rows,
        "marks": [table.marks.get(row) for row in range(len(table.rows))],
        "notes": table.notes,
    }
