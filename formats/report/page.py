"""The report's sections, in their template."""

import re
from collections.abc import Iterable
from functools import cache

from jinja2 import Template
from markupsafe import Markup, escape

from formats.files import Finished
from formats.language.words import Words, printable, width
from formats.report.equations import equations
from formats.report.inputs import inputs
from formats.report.taken import taken
from formats.report.title_block import title_block
from formats.templates import html_template
from formats.views import Table, View, view
from formats.views.calculation import legend
from formats.views.fitting import fitted
from formats.views.tables import spread
from pilework.model.result import at_level
from pilework.version import __version__

_SUBSCRIPT = re.compile(r"(?<![A-Za-z_.])([A-Za-zα-ω]′?)_([a-z0-9]{1,3})(?![A-Za-z0-9_])")
_IN_FORMULA = re.compile(r"_([A-Za-z0-9]+(?:,[a-z]+)?)|(?<=[fq′]),([mg])\b")
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:kN|kPa|MPa|mm|m²|m|D|kips|ksf|ft)\b)")
_MOST_WARNINGS = 300
_PAGE_LETTERS, _PADDING, _ACROSS = 128, 2.4, 11
_MOST_GIVEN, _MOST_SOUNDED, _MOST_COMPUTED = 30 * _ACROSS, 4 * _ACROSS, 2 * _ACROSS
"""The points of a series, which runs across the page in stretches."""


def report(finished: Finished) -> bytes:
    """The calculation report of a case, a batch or an operation."""
    shown = view(finished)
    job, words, result = shown.job, shown.words, shown.result
    provenance = result.get("provenance") or {}
    entries = result.get("warnings", ())
    warnings, notes = at_level("warning", entries), at_level("note", entries)
    lines = [line for own in shown.calculations for stage in own.stages for line in stage.lines]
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
        inputs=_on_paper(words, inputs(shown), _MOST_GIVEN),
        taken=_on_paper(words, taken(shown)),
        methods=_methods(shown),
        equations=equations(shown),
        calculations=shown.calculations,
        legend=legend(words, shown.stepped),
        primed=any(line.symbol[1:2] == "′" and line.symbol[0].isascii() for line in lines),
        judged=any(line.symbol == "η" for line in lines),
        of_many=bool(shown.worked),
        is_batch=finished.kind == "batch",
        title_block=list(title_block(job)),
        summary=[shown.figures] if shown.figures.columns else [],
        plots=shown.plots,
        details=_on_paper(words, (*shown.tables, *shown.beside_steps, *shown.rows)),
        version=provenance.get("version", __version__),
        input_hash=job.input_hash,
    )
    return page.encode(errors="replace")


def _methods(shown: View) -> dict[str, list[str]]:
    """Each method and each source, once. A batch's own method is followed by its cases'."""
    jobs = [shown.job, *(own.job for own in shown.worked if shown.job.finished.kind == "batch")]
    records = [job.result.get("provenance") or {} for job in jobs]
    return {
        key: list(dict.fromkeys(own[key].removesuffix(".") for own in records if own.get(key)))
        for key in ("method", "source")
    }


def _on_paper(words: Words, tables: Iterable[Table], points: int = _MOST_COMPUTED) -> list[Table]:
    """The tables within the page's width, and each series thinned to so many points."""
    thinned = (
        table.cut(words, spread(len(table.rows), _MOST_SOUNDED if _is_sounding(table) else points))
        if table.form == "series"
        else table
        for table in tables
    )
    return [part for table in thinned for part in fitted(words, table, _PAGE_LETTERS, _PADDING)]


def _is_sounding(table: Table) -> bool:
    return any(column.key == "qc_mpa" for column in table.columns)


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


@cache
def _template() -> Template:
    filters = {"symbols": _symbols, "formula": _formula, "unbroken": _unbroken}
    return html_template("formats.report", "report.html", width=width, **filters)
