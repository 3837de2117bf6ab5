"""The operation `design`: the cheapest piles that pass under each column, and their model."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from importlib.util import find_spec
from typing import Any

from formats.files import File, Product
from pilework.foundation.catalogue import Catalogue, Choice
from pilework.foundation.figures import ASSUMPTIONS
from pilework.foundation.pile_types import gather
from pilework.model.fields import given
from pilework.model.plain import plain
from pilework.model.result import Notes
from pilework.model.title_block import file_warnings
from pilework.site.warnings import gather_warnings
from pilework.studies import pricing
from schemas.design_options import DesignOptions
from schemas.design_results import DesignResult, ScheduledColumn, SiteLog
from workers.designing import schedule, site_figures
from workers.designing.findings import Finding, cheapest_findings, findings_of
from workers.designing.inputs import without_section
from workers.designing.project import Project, read_project
from workers.designing.provenance import provenance_of
from workers.designing.schedule import Designed

_MOST_DOCUMENT_BYTES = 16_000_000
"""For all the columns' documents, each of which repeats its ground."""


class DesignWork:
    """A design in parts that can be done apart, in any order and more than once."""

    def __init__(self, options: DesignOptions, files: Mapping[str, File]) -> None:
        self._options, self._files, self._notes = options, files, Notes()
        self._notes.add(file_warnings(options.title_block))
        self._project = read_project(options, files, self._notes)
        self._order = self._project.in_order()
        self.size = len(self._order)

    def part(self, start: int, stop: int, parts: int) -> list[Any]:
        """The findings, as JSON values, of the columns in these parts out of so many."""
        own = self._order[start * self.size // parts : stop * self.size // parts]
        return [[i, plain(one)] for i, one in cheapest_findings(self._project, own).items()]

    def conclude(self, found: Iterable[Any]) -> Product:
        """The result and the model, from what all the parts found."""
        cheapest = {index: Finding.of(values) for index, values in sorted(found)}
        return _product(self._project, cheapest, self._options, self._files, self._notes.copy())


def design(options: DesignOptions, files: Mapping[str, File]) -> Product:
    """The result for the files `columns`, `ground` and `loads`, and the model with the piles."""
    work = DesignWork(options, files)
    return work.conclude(work.part(0, 1, 1))


def _product(
    project: Project,
    cheapest: Mapping[int, Finding],
    options: DesignOptions,
    files: Mapping[str, File],
    notes: Notes,
) -> Product:
    catalogue = project.catalogue
    chosen = _gathered(project, cheapest, options.max_types, notes)
    rows, designed = _rows(project, chosen, notes)
    gather_warnings(((row.name, row.warnings) for row in rows), "column", notes)
    overlaps = site_figures.warn_of_clashes(designed, notes)
    pairs = site_figures.neighbour_pairs(designed, options.differential_limit_mm)
    extras = _extras(catalogue, cheapest, chosen) if options.max_types else (None, None)
    for statement in ASSUMPTIONS:
        notes.assume(statement)
    provenance = provenance_of(options, files, designed, notes)
    written = []
    if options.write_model and find_spec("ifcopenshell"):
        from workers.designing.model import model_of  # Only a model needs the extra.

        terms = without_section(options).for_check
        model = project.building.model
        written.append(model_of(designed, model, files, terms, provenance.input_hash, notes))
    result = DesignResult(
        name=files["columns"].name,
        summary=site_figures.summary_of(
            rows, pairs, options.differential_limit_mm, overlaps, *extras
        ),
        schedule=rows,
        types=schedule.type_rows(designed, catalogue),
        piles=[pile for one in designed for pile in one.piles],
        neighbours=pairs,
        boreholes=list(_logs(project, designed)),
        warnings=notes.warnings,
        provenance=provenance,
    )
    values = plain(result)
    return Product({key: values[key] for key in ("name", "summary", "schedule")} | values, written)


def _choices(findings: Mapping[int, Finding]) -> dict[int, Choice]:
    return {index: given(one.choice) for index, one in findings.items() if one.status == "pass"}


def _gathered(
    project: Project, cheapest: Mapping[int, Finding], most_types: int | None, notes: Notes
) -> Mapping[int, Finding]:
    choices = _choices(cheapest)
    if most_types is None or len({choice.kind for choice in choices.values()}) <= most_types:
        return cheapest
    found = gather(
        project.catalogue,
        [(project.sizer(index), given(project.columns[index].loads)) for index in choices],
        list(map(project.catalogue.price, choices.values())),
        most_types,
    )
    if not found.proved:
        notes.note(
            "types_not_proved",
            "No exchange of one type for another lowers the cost, but the site is too large to "
            "prove that no other set of types does.",
            "/max_types",
        )
    chosen = {index: one for index, one in zip(choices, found.columns, strict=True) if one}
    left = Finding("fail", "None of the types that were chosen can carry it. Raise max_types.")
    return {**cheapest, **dict.fromkeys(choices, left), **findings_of(project, chosen)}


def _extras(
    catalogue: Catalogue, cheapest: Mapping[int, Finding], chosen: Mapping[int, Finding]
) -> tuple[float, float | None]:
    """The concrete and the cost that gathering adds, over the columns that keep piles."""

    def volume_m3(choice: Choice) -> float:
        return choice.pile_count * pricing.concrete_m3(catalogue.pile(choice.kind))

    changes = [(new, given(cheapest[index].choice)) for index, new in _choices(chosen).items()]
    price = sum(catalogue.price(new) - catalogue.price(old) for new, old in changes)
    extra_m3 = sum(volume_m3(new) - volume_m3(old) for new, old in changes)
    return float(extra_m3), float(price) if catalogue.costs else None


def _rows(
    project: Project, findings: Mapping[int, Finding], notes: Notes
) -> tuple[list[ScheduledColumn], list[Designed]]:
    levels_m = {log.name: log.level_m for log in project.boreholes}
    kinds = sorted({choice.kind for choice in _choices(findings).values()})
    names = {kind: f"P{number}" for number, kind in enumerate(kinds, start=1)}
    rows, designed, room = [], [], _MOST_DOCUMENT_BYTES
    for index, column in enumerate(project.columns):
        finding, sizer = findings[index], project.sizer(index)
        row = schedule.bare_row(column, finding)
        if finding.choice is None:
            rows.append(row)
            continue
        case = sizer.cases(finding.choice, given(column.loads))[finding.profile]
        if finding.status == "pass":
            head_m = column.column.cut_off_level_m or 0.0
            if (depth_m := project.siting.datum.head_depth_m) is not None:
                head_m = (levels_m[given(row.borehole)] or 0.0) - depth_m
            name = names[finding.choice.kind]
            row = schedule.piled_row(column, finding, case, project.catalogue, name, head_m)
            designed.append(Designed(row, finding, case, column, sizer))
        if room > 0:
            row = replace(row, document=schedule.document_of(case, row.name))
            room -= len(json.dumps(row.document))
        rows.append(row)
    if room <= 0:
        notes.note(
            "documents_left_out",
            "The site is large, so only the first columns and each type have a document.",
        )
    return rows, designed


def _logs(project: Project, designed: Sequence[Designed]) -> Iterator[SiteLog]:
    takers = Counter(one.row.borehole for one in designed)
    first = {one.row.borehole: one for one in reversed(designed)}
    for log in project.boreholes:
        x_m, y_m, conversion = log.x_m, log.y_m, project.siting.conversion
        if conversion and x_m is not None and y_m is not None:
            x_m, y_m = conversion.to_model(x_m, y_m)
        if (one := first.get(log.name)) is None:
            yield SiteLog(log.name, None, x_m, y_m, 0, None, ())
            continue
        ground = one.profile.ground
        level_m = round(given(one.row.head_level_m) + one.profile.head_depth_m, 6)
        layers = [
            {"name": own.layer.name, "soil": own.layer.soil, "thickness_m": own.layer.thickness_m}
            for own in ground.strata
        ]
        yield SiteLog(log.name, level_m, x_m, y_m, takers[log.name], ground.water_depth_m, layers)
