"""A column's row of the schedule, and the rows of the types."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pkgutil import resolve_name
from typing import Any, NamedTuple

from pilework.foundation.catalogue import Catalogue, ColumnCase, Profile
from pilework.foundation.figures import resistances
from pilework.foundation.sizing import Sizer
from pilework.model.capacity import CapacityCase
from pilework.model.fields import given
from pilework.model.pile_group import PileGroupCase
from pilework.model.plain import plain
from pilework.studies import pricing
from schemas.design_results import ScheduledColumn, ScheduledPile, ScheduledType
from workers.analyses import analysis_of
from workers.designing.findings import Finding
from workers.designing.siting import SitedColumn


class Designed(NamedTuple):
    """A column that has piles."""

    row: ScheduledColumn
    finding: Finding
    case: ColumnCase
    sited: SitedColumn
    sizer: Sizer

    @property
    def profile(self) -> Profile:
        return self.sited.profiles[self.finding.profile]

    @property
    def piles(self) -> list[ScheduledPile]:
        row, shares = self.row, zip(self.finding.offsets_m, self.finding.loads_kn, strict=True)
        x_m, y_m, kind = given(row.x_m), given(row.y_m), given(row.type)
        return [
            ScheduledPile(f"{row.name}-{n}", row.name, kind, _tidy(x_m + dx), _tidy(y_m + dy), load)
            for n, ((dx, dy), load) in enumerate(shares, start=1)
        ]


def document_of(case: ColumnCase, name: str) -> dict[str, Any]:
    """The case that was judged, as a document that runs."""
    analysis = "capacity" if isinstance(case, CapacityCase) else "load_settlement"
    analysis = "pile_group" if isinstance(case, PileGroupCase) else analysis
    return {"analysis": analysis, "name": name, **plain(case)}


def bare_row(sited: SitedColumn, finding: Finding) -> ScheduledColumn:
    """A column as it was given, without piles."""
    column, loads = sited.column, sited.loads
    return ScheduledColumn(
        name=column.name,
        borehole=sited.profiles[finding.profile].borehole if sited.profiles else column.borehole,
        head_level_m=column.cut_off_level_m,
        verdict=finding.status,
        x_m=column.x_m,
        y_m=column.y_m,
        load_kn=(loads or column).load_kn,
        variable_load_kn=(loads or column).variable_load_kn,
        uplift_kn=(loads or column).uplift_kn,
        moment_x_knm=column.moment_x_knm,
        moment_y_knm=column.moment_y_knm,
        reason=finding.reason,
        warnings=sited.notes.warnings,
        missing=finding.missing,
    )


def piled_row(
    sited: SitedColumn,
    finding: Finding,
    case: ColumnCase,
    catalogue: Catalogue,
    type_name: str,
    head_level_m: float,
) -> ScheduledColumn:
    """A column with the piles that pass under it."""
    pile, (kind, count) = case.pile, given(finding.choice)
    option = catalogue.types[kind].option
    cement_kg = pricing.grout_cement_kg(pile, case.grouting)
    return replace(
        bare_row(sited, finding),
        type=type_name,
        pile_count=count,
        diameter_m=pile.diameter_m,
        length_m=pile.length_m,
        head_level_m=_tidy(head_level_m),
        toe_level_m=_tidy(head_level_m - pile.length_m),
        utilisation=finding.utilisation,
        governing_check=finding.governing,
        settlement_mm=finding.settlement_mm,
        grouting_option=option.name if option else None,
        total_length_m=_tidy(count * pile.length_m),
        concrete_m3=count * pricing.concrete_m3(pile),
        grout_cement_kg=None if cement_kg is None else count * cement_kg,
        cost=count * pricing.cost(pile, catalogue.costs, option) if catalogue.costs else None,
        warnings=tuple(dict.fromkeys((*sited.notes.warnings, *finding.warnings))),
    )


def type_rows(designed: Sequence[Designed], catalogue: Catalogue) -> list[ScheduledType]:
    """Each type's quantities, and the calculation of its most utilised column."""
    by_kind = defaultdict(list)
    for one in designed:
        by_kind[given(one.finding.choice).kind].append(one)
    found = []
    for kind, members in sorted(by_kind.items()):
        worst, rows = max(members, key=lambda m: m.row.utilisation or 0), [m.row for m in members]
        summed = resistances(catalogue.alone(kind, worst.profile))
        document = document_of(worst.case, worst.row.name)
        result = resolve_name(analysis_of(document).solver)(worst.case)
        found.append(
            ScheduledType(
                name=given(worst.row.type),
                diameter_m=catalogue.types[kind].diameter_m,
                length_m=catalogue.types[kind].length_m,
                grouting_option=worst.row.grouting_option,
                column_count=len(rows),
                pile_count=sum(row.pile_count or 0 for row in rows),
                total_length_m=given(total(row.total_length_m for row in rows)),
                concrete_m3=given(total(row.concrete_m3 for row in rows)),
                grout_cement_kg=total(row.grout_cement_kg for row in rows),
                cost=total(row.cost for row in rows),
                column=worst.row.name,
                verdict=result.verdict,
                layers=summed.layers if summed else (),
                base=summed.base if summed else None,
                document=document,
                calculation=result.calculation,
                provenance=result.provenance,
                method_record=result.method_record,
            )
        )
    return found


def total(values: Iterable[float | None]) -> float | None:
    """The sum of those that exist; None if none does."""
    known = [value for value in values if value is not None]
    return sum(known) if known else None


def _tidy(metres: float) -> float:
    return round(metres, 9) + 0.0
