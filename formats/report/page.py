"""The report's sections, in their template."""

import hashlib
import json
import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup, escape

from formats.files import Finished
from formats.language.words import Words, printable, width
from formats.report.equations import equations
from formats.report.inputs import inputs, taken
from formats.report.title_block import title_block
from formats.views import Table, view
from formats.views.fitting import fitted
from formats.views.layout import without
from formats.views.tables import spread
from pilework.model.result import at_level
from pilework.version import __version__

_SUBSCRIPT = re.compile(r"(?<![A-Za-z_.])([A-Za-zα-ω]′?)_([a-z0-9]{1,3})(?![A-Za-z0-9_])")
_IN_FORMULA = re.compile(r"_([A-Za-z0-9]+(?:,[a-z]+)?)|(?<=[fq′]),([mg])\b")
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:kN|kPa|MPa|mm|m|D)\b)")
_MOST_WARNINGS = 300
_PAGE_LETTERS, _PADDING, _ACROSS = 128, 2.2, 11
_MOST_GIVEN, _MOST_COMPUTED = 30 * _ACROSS, 2 * _ACROSS
"""The points of a series, which runs across the page in stretches."""


def report(finished: Finished) -> bytes:
    """The calculation report of a case, a batch or an operation."""
    shown = view(finished)
    job, words, result = shown.job, shown.words, shown.result
    provenance = result.get("provenance") or {}
    entries = result.get("warnings", ())
    warnings, notes = at_level("warning", entries), at_level("note", entries)
    page = _template().render(
        words=words,
        say=words.say,
        title=shown.title,
        name=shown.name,
        headline=shown.headline,
        checks=_on_paper(words, shown.checks),
        across=_ACROSS,
        warnings=warnings[:_MOST_WARNINGS],
        more_warnings=len(warnings[_MOST_WARNINGS:]),
        notes=notes[:_MOST_WARNINGS],
        more_notes=len(notes[_MOST_WARNINGS:]),
        inputs=_on_paper(words, inputs(job), _MOST_GIVEN),
        taken=_on_paper(words, taken(job)),
        provenance=provenance,
        equations=equations(shown),
        calculations=shown.calculations,
        title_block=list(title_block(job)),
        summary=[shown.figures] if shown.figures.columns else [],
        plots=shown.plots,
        details=_on_paper(words, (*shown.tables, *shown.details, *shown.rows)),
        version=provenance.get("version", __version__),
        input_hash=provenance.get("input_hash") or _hash(finished),
    )
    return page.encode(errors="replace")


def _on_paper(words: Words, tables: Iterable[Table], points: int = _MOST_COMPUTED) -> list[Table]:
    """The tables within the page's width, and each series thinned to so many points."""
    thinned = (
        table.cut(words, spread(len(table.rows), points)) if table.form == "series" else table
        for table in tables
    )
    return [part for table in thinned for part in fitted(words, table, _PAGE_LETTERS, _PADDING)]


def _hash(finished: Finished) -> str:
    """A batch's is that of its document. An operation's document only names its files."""
    if finished.kind == "operation":
        return ""
    document = without(finished.document, ("title_block",))
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()


def _symbols(label: str) -> Markup:
    """A label in which q_sik has its subscript."""
    return Markup(_SUBSCRIPT.sub(r"\1<sub>\2</sub>", str(escape(printable(label)))))


def _formula(text: str) -> Markup:
    """A step's symbols or numbers, with their subscripts and plain powers set."""
    lowered = _IN_FORMULA.sub(r"<sub>\1\2</sub>", str(escape(text)))
    return Markup(re.sub(r"\^([\d.]+|\(1 / \d\))", r"<sup>\1</sup>", lowered))


def _unbroken(text: str) -> str:
    """A text whose figures stay on a line with their units."""
    return _BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", text)


def _clean(value: Any) -> Any:
    return printable(value) if type(value) is str else value


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("formats.report", "."),
        autoescape=True,
        finalize=_clean,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(symbols=_symbols, formula=_formula, unbroken=_unbroken, width=width)
    return environment.get_template("report.html")
