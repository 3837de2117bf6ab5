"""What the user gave."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pkgutil import resolve_name
from typing import Any

from formats.language.words import Words
from formats.tabulate import leaves
from formats.views import View
from formats.views.axes import MOST_SECTIONS, axes_of, is_bulky
from formats.views.job import Job, Part, stated
from formats.views.layout import Layout, layer_tables
from formats.views.tables import MOST_ROWS, Column, Table, cut_short, note
from pilework.model.fields import declared
from schemas.paths import is_number

_MOST_DIFFERENCES = 12
_HEADING = ("analysis", "name", "title_block")


def inputs(view: View) -> Iterator[Table]:
    job, words = view.job, view.words
    document, layout = job.finished.document, Layout(words, as_given=True)
    if job.finished.kind == "operation":
        yield from _operation(view)
    elif job.topic == "cases":
        yield from _listed(view, document["cases"])
    else:
        yield from _case(words, job.case, job.ground_level_m)
    if job.finished.kind == "batch":
        yield from _varied(job)
        if job.topic == "search":
            yield note(words.say("The sizes, options and load below take the place of the case's."))
        for key in ("uncertainty", "search"):
            if document.get(key):
                yield from layout.tables(stated(document[key]), key)


def _case(words: Words, case: Part, level_m: float | None = None) -> Iterator[Table]:
    """The sections that the case's analysis reads."""
    layout, read = Layout(words, as_given=True), _sections(case)
    sections = {key: value for key, value in case.items() if key in read}
    singles = {k: v for k, v in sections.items() if not isinstance(v, Mapping | list) or not v}
    yield from layout.tables(singles)
    for key, value in sections.items():
        if key == "ground" and _has_layers(value):
            yield from layout.tables({k: v for k, v in value.items() if k != "layers"}, key)
            yield from layer_tables(words, value["layers"], level_m)
        elif key not in singles:
            yield from layout.tables({key: value})
    if unread := [words.label(key) for key in case if key not in (*read, *_HEADING)]:
        unused = words.say(
            "Also in the document, but not read by this analysis: {}.", words.listed(unread)
        )
        yield note(unused)


def _sections(case: Part) -> list[str]:
    name = str(case.get("analysis"))
    if name.isidentifier():
        try:
            model = resolve_name(f"pilework.model.{name}:{name.title().replace('_', '')}Case")
            return [field.name for field in declared(model)]
        except (ImportError, AttributeError, ValueError):
            pass
    return [key for key in case if key not in _HEADING]


def _has_layers(ground: Any) -> bool:
    """Whether the layers can be stacked. Those of a batch's failed case may be anything."""
    layers = ground.get("layers") if isinstance(ground, Mapping) else None
    return isinstance(layers, list) and all(
        isinstance(layer, Mapping)
        and is_number(layer.get("thickness_m"))
        and abs(layer["thickness_m"]) < 1e6
        for layer in layers
    )


def _varied(job: Job) -> Iterator[Table]:
    """The values that a sweep's rows really had. Whole sections are numbered, as in the plots."""
    if job.topic != "sweep":
        return
    words, entries, notes = job.words, [], []
    for axis in axes_of(job):
        unit = words.unit(axis.path)
        if any(map(is_bulky, axis.values)):
            for number, value in enumerate(axis.values[:MOST_SECTIONS], start=1):
                entries.append(Column(f"{axis.name} {number}", unit, [axis.full(value)]))
            notes += cut_short(words, MOST_SECTIONS, len(axis.values))
        else:
            entries.append(Column(axis.name, unit, [_span(words, axis.path, axis.values)]))
    title = words.say("Varied, in every combination, in place of the values above")
    yield Table(title, entries, notes, form="pairs")


def _span(words: Words, path: str, values: Sequence[Any]) -> str:
    if len(values) <= 40:
        return words.value(values, path, as_given=True)
    start, last = (words.value(part, path, as_given=True) for part in (values[:3], values[-1]))
    return words.say("{} … {} ({} values)", start, last, words.number(len(values)))


def _listed(view: View, cases: Sequence[Any]) -> Iterator[Table]:
    """The worked cases in full, or else the first, and how each of the others differs."""
    words, levels = view.words, {own.place or 0: own.job.ground_level_m for own in view.worked}
    shown = list(levels) or [0]

    def case(place: int) -> Part:
        return dict(stated(cases[place])) if isinstance(cases[place], Mapping) else {}

    for place in shown:
        yield Table(words.say("Case {} of {}", place + 1, words.number(len(cases))), ())
        yield from _case(words, case(place), levels.get(place))
    first, cells = dict(leaves(case(shown[0]))), []
    others = [place for place in range(min(len(cases), MOST_ROWS)) if place not in shown]
    for document in map(case, others):
        own = dict(leaves(document))
        paths = [
            p for p in {**own, **first} if p not in ("", "name") and own.get(p) != first.get(p)
        ]
        changes = [_change(words, path, own.get(path)) for path in paths[:_MOST_DIFFERENCES]]
        if len(paths) > _MOST_DIFFERENCES:
            changes.append(words.say("and {} more", len(paths) - _MOST_DIFFERENCES))
        cells.append(words.listed(changes, "; ") or words.say("none"))
    if cells:
        rows = Column(words.label("index"), "", [str(place + 1) for place in others])
        columns = [rows, Column(words.say("Differences from case {}", shown[0] + 1), "", cells)]
        yield Table(words.say("The other cases"), columns, cut_short(words, MOST_ROWS, len(cases)))


def _change(words: Words, path: str, value: Any) -> str:
    if value is None:
        return f"{words.trail(path)} = {words.say('none')}"
    shown = words.value(value[:20] if isinstance(value, list) else value, path, as_given=True)
    more = " …" if isinstance(value, list) and value[20:] else ""
    return f"{words.trail(path)} = {shown}{more} {words.unit(path)}".rstrip()


def _operation(view: View) -> Iterator[Table]:
    job, words = view.job, view.words
    document = job.finished.document
    if files := document.get("files"):
        entries = [
            Column(words.label(f"files.{role}"), "", [str(name)])
            for role, name in {**files, **job.finished.file_names}.items()
        ]
        yield Table(words.label("files"), entries, form="pairs")
    options = stated(document.get("options") or {})
    options.pop("title_block", None)
    case = options.pop("case", None) or {}
    options = {key: value for key, value in options.items() if value != {}}
    yield from Layout(words, as_given=True).tables(options, "options")
    if governing := job.result.get("governing_case"):
        yield Table(
            view.worked[0].title if view.worked else words.say("The most utilised pile"), ()
        )
        level_m = (view.worked[0].job if view.worked else job).ground_level_m
        yield from _case(words, stated(governing), level_m)
        yield from _other_logs(view)
    elif case:
        yield from _case(words, case)


def _other_logs(view: View) -> Iterator[Table]:
    """The ground of each worked pile that stands in another than the first's."""
    seen = [own.job.case["ground"] for own in view.worked[:1]]
    for title, job, *_ in view.worked[1:]:
        if (ground := job.case["ground"]) not in seen and _has_layers(ground):
            seen.append(ground)
            for table in layer_tables(view.words, ground["layers"], job.ground_level_m):
                yield replace(table, title=f"{title} · {table.title}")
