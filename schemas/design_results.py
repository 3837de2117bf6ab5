"""The result of designing a foundation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pilework.model.calculation import CalculationStage
from pilework.model.capacity import BaseShare, LayerShare
from pilework.model.record import RecordField
from pilework.model.result import Caution, Provenance, Result
from pilework.model.verdict import CheckName, Missing, Verdict, VerdictStatus

Document = Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class ScheduledColumn:
    """One column and its piles. Where it has none, their figures are null."""

    name: Annotated[str, "The column's name."]
    borehole: Annotated[str | None, "Its log; of several, that in which its piles do worst."] = None
    type: Annotated[str | None, "The name of its type of pile."] = None
    pile_count: Annotated[int | None, "The number of its piles."] = None
    diameter_m: Annotated[float | None, "Their diameter."] = None
    length_m: Annotated[float | None, "Their length."] = None
    head_level_m: Annotated[float | None, "Their cut-off level."] = None
    toe_level_m: Annotated[float | None, "The level of their toes."] = None
    verdict: Annotated[VerdictStatus, "Only a column that passes has piles."]
    utilisation: Annotated[float | None, "That of the governing check."] = None
    governing_check: Annotated[CheckName | None, "The check with the greatest utilisation."] = None
    settlement_mm: Annotated[float | None, "Under its own load, without its neighbours'."] = None
    x_m: Annotated[float | None, "The column's position."] = None
    y_m: Annotated[float | None, "The column's position."] = None
    load_kn: Annotated[float | None, "Its unfactored compression."] = None
    variable_load_kn: Annotated[float | None, "The part of that which is variable."] = None
    uplift_kn: Annotated[float | None, "Its unfactored pull."] = None
    moment_x_knm: Annotated[float | None, "Positive presses the +y side down."] = None
    moment_y_knm: Annotated[float | None, "Positive presses the +x side down."] = None
    grouting_option: Annotated[str | None, "The name of the grouting option."] = None
    total_length_m: Annotated[float | None, "The length of all its piles."] = None
    concrete_m3: Annotated[float | None, "The volume of their shafts' material."] = None
    grout_cement_kg: Annotated[float | None, "The cement to grout them."] = None
    cost: Annotated[float | None, "Their price; null without costs."] = None
    reason: Annotated[str | None, "Why it has no piles, and what would help."] = None
    warnings: Annotated[Sequence[Caution], "What to know about this column."] = ()
    document: Annotated[
        Document | None,
        "Its case, which runs as it stands; without piles, that of the nearest miss. On a very "
        "large site, null for all but the first columns.",
    ] = None
    missing: Annotated[Sequence[Missing], "What its document lacks, if it is incomplete."] = ()


@dataclass(frozen=True, kw_only=True)
class ScheduledType:
    """One type of pile: its quantities, and the calculation of its most utilised column."""

    name: Annotated[str, "P1, P2 and so on, from the narrowest and shortest."]
    diameter_m: Annotated[float, "Its diameter."]
    length_m: Annotated[float, "Its length."]
    grouting_option: Annotated[str | None, "The name of its grouting option."]
    column_count: Annotated[int, "The columns that stand on it."]
    pile_count: Annotated[int, "The number of such piles."]
    total_length_m: Annotated[float, "Their length."]
    concrete_m3: Annotated[float, "The volume of their shafts' material."]
    grout_cement_kg: Annotated[float | None, "The cement to grout them; null without grouting."]
    cost: Annotated[float | None, "Their price; null without costs."]
    column: Annotated[str, "Its most utilised column."]
    verdict: Annotated[Verdict, "That column's checks."]
    layers: Annotated[
        Sequence[LayerShare], "The friction on one of its piles; empty on the layers' own curves."
    ]
    base: Annotated[BaseShare | None, "That pile's base; null on the layers' own curves."]
    document: Annotated[Document, "That column's case."]
    calculation: Annotated[
        Sequence[CalculationStage], "The steps of that pile's resistance, and that column's checks."
    ] = ()
    provenance: Annotated[Provenance | None, "The defaults and assumptions of that case."] = None
    method_record: RecordField = None


@dataclass(frozen=True)
class ScheduledPile:
    """One pile in its place."""

    name: Annotated[str, "Its column's name, and its number under that."]
    column: Annotated[str, "Its column."]
    type: Annotated[str, "Its type."]
    x_m: Annotated[float, "Position."]
    y_m: Annotated[float, "Position."]
    load_kn: Annotated[float, "Its share of the load, by statics; negative is tension."]


@dataclass(frozen=True)
class NeighbourPair:
    """Two neighbouring columns that have piles."""

    column: Annotated[str, "One of them."]
    neighbour: Annotated[str, "The other."]
    distance_m: Annotated[float, "How far apart they are."]
    differential_settlement_mm: Annotated[float | None, "Null if a settlement is not known."]
    distortion_rad: Annotated[float | None, "That over the distance."]
    status: Annotated[VerdictStatus | None, "Against the limit; null without one."]


@dataclass(frozen=True)
class SiteLog:
    """A borehole, for the plan and the section."""

    name: Annotated[str, "Its name."]
    level_m: Annotated[float | None, "The level of its surface, as the cut-off levels run."]
    x_m: Annotated[float | None, "Position, in the columns' coordinates."]
    y_m: Annotated[float | None, "Position, in the columns' coordinates."]
    column_count: Annotated[int, "How many columns take it."]
    water_depth_m: Annotated[float | None, "The water table that the design took."]
    layers: Annotated[Sequence[Document], "The name, soil and thickness of each; empty if unused."]


@dataclass(frozen=True, kw_only=True)
class DesignSummary:
    """The count of the columns, and the quantities of those that have piles."""

    all_passed: Annotated[
        bool, "Whether all columns have piles that pass, within any limit and without overlaps."
    ]
    column_count: Annotated[int, "Columns."]
    passed: Annotated[int, "Columns that have piles."]
    failed: Annotated[int, "Columns that have none, with those that are incomplete."]
    incomplete: Annotated[int, "Of those, the columns that lack data."]
    pile_count: Annotated[int, "Piles."]
    type_count: Annotated[int, "Types of pile."]
    total_length_m: Annotated[float, "The length of all the piles."]
    concrete_m3: Annotated[float, "The volume of their shafts' material."]
    grout_cement_kg: Annotated[float | None, "The cement to grout them; null without grouting."]
    cost: Annotated[float | None, "Their price; null without costs."]
    extra_concrete_m3: Annotated[float | None, "What max_types adds; null without it."]
    extra_cost: Annotated[float | None, "What max_types adds; null without it or costs."]
    max_utilisation: Annotated[float | None, "The greatest of any check of a column with piles."]
    max_settlement_mm: Annotated[float | None, "The greatest settlement of a column."]
    max_differential_settlement_mm: Annotated[float | None, "The greatest between neighbours."]
    differential_limit_mm: Annotated[float | None, "The limit on that; null for none."]
    differential_verdict: Annotated[VerdictStatus | None, "Against that limit; null without one."]
    overlap_count: Annotated[int, "Pairs of columns whose piles overlap, and cannot be built."] = 0


@dataclass(frozen=True, kw_only=True)
class DesignResult(Result):
    """The piles of a foundation."""

    name: Annotated[str, "The name of the columns' file."]
    summary: DesignSummary
    schedule: Annotated[Sequence[ScheduledColumn], "In the order of the file."]
    types: Annotated[Sequence[ScheduledType], "The types of pile."]
    piles: Annotated[Sequence[ScheduledPile], "Every pile, column by column."]
    neighbours: Annotated[Sequence[NeighbourPair], "The greatest differential settlement first."]
    boreholes: Annotated[Sequence[SiteLog], "The ground's boreholes."]
