"""The operation `check`: every pile of a model analysed, and the results written back."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from pkgutil import resolve_name
from typing import Any

from formats.check_rows import general_warnings
from formats.files import File, Product
from formats.ground.borehole import Borehole, concerning
from formats.ifc.georeference import map_conversion
from formats.ifc.loads import LoadTable, read_loads
from formats.ifc.model import Model, open_model
from formats.ifc.operation import gather, on_map
from formats.ifc.piles import ModelPile, Skipped, read_piles
from formats.ifc.result_set import values_of
from formats.ifc.writer import with_results
from pilework.model.faults import InputError
from pilework.model.fields import given
from pilework.model.ground import Ground
from pilework.model.plain import plain
from pilework.model.result import Caution, Notes, Provenance
from pilework.model.title_block import file_warnings
from pilework.site.borehole_assignment import BoreholeAssignment
from pilework.site.coordinates import fitting_coordinates
from pilework.site.datum import Datum
from pilework.site.spacing import note_spacing
from pilework.site.standing import ASSUMPTIONS, PileCase, Standing, standings
from schemas.model_options import CheckOptions, Coordinates
from schemas.model_results import CheckedPile, CheckResult, UsedBorehole
from workers.checking.boreholes import boreholes_of
from workers.checking.cases import Cases, PreparedPile, variable_share
from workers.checking.rows import refused, summary_of, with_standing, worst_of_each
from workers.checking.settings import Settings, settings_of
from workers.checking.soils import with_soils
from workers.checking.worked_piles import worked_piles
from workers.ground_file import reading
from workers.operations import operation_hash

MEDIA_TYPE = "application/x-step"


def check(options: CheckOptions, files: Mapping[str, File]) -> Product:
    """The result for the files `model`, `ground` and `loads`, and the model with it written in."""
    notes, of_model, of_ground = Notes(), Notes(), Notes()
    notes.add(file_warnings(options.title_block))
    model = open_model(files["model"], of_model)
    found = read_piles(model, options, of_model)
    read = [entry for entry in found if isinstance(entry, ModelPile)]
    shared = [variable_share(pile) is not None for pile in read]
    settings = settings_of(options, notes, own_variable=any(shared))
    if settings.lacks_variable and not all(shared):
        notes.assume("The load of a pile that states no variable share is all variable.")
    boreholes = boreholes_of(files.get("ground"), settings, options, of_ground)
    if options.soils:
        boreholes = with_soils(boreholes, options.soils, notes)
    notes.add(of_model.warnings)
    table = LoadTable({})
    if "loads" in files:
        with reading("loads", notes) as own:
            table = read_loads(files["loads"], options.loads_file, found, own)

    assignment = BoreholeAssignment(boreholes, options.max_distance_m, options.borehole)
    coordinates, read, datum = _sited(model, read, assignment, options, notes)
    cases = Cases(model, settings, assignment if coordinates else None, datum, table, options)
    prepared = {pile.key: cases.prepare(pile) for pile in read}
    used = (entry.borehole.name for entry in prepared.values() if entry.borehole)
    notes.add(concerning(of_ground.warnings, used))
    distinct = {id(entry.case): entry.case for entry in prepared.values() if entry.case is not None}
    outcomes = dict(zip(distinct, standings(list(distinct.values()), settings.design), strict=True))
    documents = {key: _without_ground(case, settings) for key, case in distinct.items()}
    checked = {
        key: replace(_row(one, outcomes.get(id(one.case))), case=documents.get(id(one.case)))
        for key, one in prepared.items()
    }
    rows = [_unread(e) if isinstance(e, Skipped) else checked[e.key] for e in found]
    gather(zip(found, (row.warnings for row in rows), strict=True), notes)
    _note_unjudged(rows, notes)

    solved = {key: outcome for key, outcome in outcomes.items() if isinstance(outcome, Standing)}
    governing = distinct[max(solved, key=lambda key: solved[key].severity)] if solved else None
    cases_of = [prepared[e.key].case if isinstance(e, ModelPile) else None for e in found]
    takers = Counter(id(entry.borehole) for entry in prepared.values())
    alone = resolve_name(settings.analysis.solver)(governing) if governing else None
    grounds = {id(one.borehole): one.case.ground for one in prepared.values() if one.case}
    result = CheckResult(
        analysis=settings.analysis.name,
        name=files["model"].name,
        schema=model.text.schema,
        coordinates=coordinates or "model",
        summary=summary_of(
            rows,
            list(solved.values()),
            settings.factor_of_safety,
            settings.design.settlement_limit_mm,
        ),
        piles=rows,
        boreholes=[
            UsedBorehole(b.name, b.level_m, b.x_m, b.y_m, takers[id(b)], plain(grounds.get(id(b))))
            for b in boreholes
        ],
        governing_case={"analysis": settings.analysis.name, **plain(governing)}
        if governing
        else None,
        warnings=notes.warnings,
        provenance=_provenance(settings, alone and alone.provenance, options, files, notes),
        method_record=alone and alone.method_record,
        worked_cases=worked_piles(settings.analysis.name, rows, cases_of, solved),
    )
    values = plain(result)
    general = [Caution(**entry) for entry in general_warnings(values)]
    worst = worst_of_each([entry.number for entry in found], rows)
    sets = {number: values_of(row, result, general) for number, row in worst.items()}
    name = f"{PurePath(files['model'].name).stem.removesuffix('-checked')}-checked.ifc"
    lead = {key: values[key] for key in ("analysis", "name", "summary")}
    return Product(lead | values, [File(name, with_results(model, sets), MEDIA_TYPE)])


def _sited(
    model: Model,
    read: list[ModelPile],
    assignment: BoreholeAssignment[Borehole],
    options: CheckOptions,
    notes: Notes,
) -> tuple[Coordinates | None, list[ModelPile], Datum]:
    """The boreholes' coordinates (None if they are unclear), the piles in them, and the datum."""
    conversion = map_conversion(model, notes, wanted=options.coordinates == "map")
    datum = Datum(
        head_depth_m=options.head_depth_m,
        ground_level_m=options.ground_level_m,
        level_offset_m=options.level_offset_m,
    )
    coordinates: Coordinates | None = options.coordinates or "model"
    if options.coordinates is None and conversion is not None and read:
        coordinates = fitting_coordinates(
            read,
            on_map(read, conversion),
            assignment,
            datum,
            moved=any((conversion.easting_m, conversion.northing_m, conversion.rotation_rad)),
            raised=bool(conversion.height_m),
        )
    if coordinates == "map":
        read = on_map(read, conversion)
        if options.coordinates is None:
            datum = replace(datum, raised_m=given(conversion).height_m)
            notes.derive("coordinates", "map", "only these fit the boreholes")
    assignment.verify(notes)
    if read and coordinates:
        datum.note(assignment.boreholes, coordinates == "map", notes)
    note_spacing(read, [pile.diameter_m for pile in read], notes)
    return coordinates, read, datum


def _row(entry: PreparedPile, outcome: Standing | InputError | None) -> CheckedPile:
    if outcome is None:
        return entry.pile
    if isinstance(outcome, InputError):
        return refused(entry.pile, outcome, given(entry.borehole).layers)
    return with_standing(entry.pile, outcome)


def _without_ground(case: PileCase, settings: Settings) -> dict[str, Any]:
    """A case as a document, but for its ground, which all the piles of a borehole share."""
    stated = plain(replace(case, ground=Ground([])))
    del stated["ground"]
    return {"analysis": settings.analysis.name, **stated}


def _unread(entry: Skipped) -> CheckedPile:
    return CheckedPile(
        guid=entry.guid,
        name=entry.name,
        status="covered" if entry.covered else "skipped",
        reason=entry.reason,
    )


def _note_unjudged(rows: Sequence[CheckedPile], notes: Notes) -> None:
    if skipped := sum(row.status == "skipped" for row in rows):
        notes.warn(
            "piles_skipped", f"Piles that were not checked, each with a reason: {skipped:,}."
        )
    sources = Counter(row.load_source for row in rows)
    if unloaded := sum(row.status == "no_load" for row in rows):
        notes.warn(
            "no_design_load",
            f"Piles with a capacity but no verdict, for want of a design load: {unloaded:,}. Give "
            "a table of loads, the option load_property or the option default_load_kn.",
        )
    if sources["default"] and (sources["table"] or sources["property"]):
        notes.warn(
            "default_load",
            f"Piles with no load of their own, which take the default: {sources['default']:,}.",
            "/default_load_kn",
        )


def _provenance(
    settings: Settings,
    inner: Provenance | None,
    options: CheckOptions,
    files: Mapping[str, File],
    notes: Notes,
) -> Provenance:
    """That of the governing pile's analysis, with the check's own choices before it."""
    notes.defaults_of(options, "", "load_property", "max_distance_m")
    for statement in ASSUMPTIONS:
        notes.assume(statement)
    own = notes.provenance(options, settings.analysis.title, "No pile was analysed.")
    own = replace(own, input_hash=operation_hash(options, files))
    if inner is None:
        return own
    return replace(
        own,
        method=inner.method,
        source=inner.source,
        defaults=(
            *own.defaults,
            *(replace(u, key=f"governing_case.{u.key}") for u in inner.defaults),
        ),
        derived=(*own.derived, *(replace(u, key=f"governing_case.{u.key}") for u in inner.derived)),
        assumptions=(*own.assumptions, *inner.assumptions),
    )
