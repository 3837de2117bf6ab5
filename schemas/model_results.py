"""The result of checking a model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pilework.model.calculation import WorkedCase
from pilework.model.pile import Shape
from pilework.model.record import MethodRecord
from pilework.model.result import Caution, Result
from pilework.model.verdict import Verdict
from schemas.model_options import Coordinates

Status = Literal["pass", "fail", "no_load", "skipped", "covered"]


@dataclass(frozen=True, kw_only=True)
class CheckedPile:
    """One element of the model. What the check did not come to is null."""

    guid: Annotated[str, "Its GlobalId."]
    name: Annotated[str | None, "Its name."]
    status: Annotated[
        Status,
        "fail: its verdict is fail or incomplete. no_load: it has a capacity but no verdict. "
        "covered: a part or a group of piles that are listed themselves.",
    ]
    reason: Annotated[str | None, "Why it did not pass."] = None
    shape: Annotated[Shape | None, "Cross-section."] = None
    diameter_m: Annotated[float | None, "Outer diameter, side, or the depth of an H."] = None
    wall_thickness_m: Annotated[float | None, "Wall of a hollow pile."] = None
    length_m: Annotated[float | None, "Length from head to toe."] = None
    head_level_m: Annotated[float | None, "Level of the head."] = None
    x_m: Annotated[float | None, "Position of the head."] = None
    y_m: Annotated[float | None, "Position of the head."] = None
    borehole: Annotated[str | None, "The borehole whose layers it stands in."] = None
    borehole_distance_m: Annotated[float | None, "Distance to that borehole."] = None
    head_depth_m: Annotated[float | None, "Depth of the head below ground."] = None
    modulus_mpa: Annotated[float | None, "Young's modulus of the pile."] = None
    design_load_kn: Annotated[float | None, "Design load, in compression."] = None
    load_source: Annotated[Literal["table", "property", "default"] | None, "Its origin."] = None
    capacity_kn: Annotated[float | None, "Ultimate capacity."] = None
    capacity_criterion: Annotated[str | None, "How the capacity is defined."] = None
    allowable_load_kn: Annotated[float | None, "Capacity over the factor of safety."] = None
    utilisation: Annotated[float | None, "Design load over allowable load."] = None
    settlement_mm: Annotated[float | None, "Head settlement under the design load."] = None
    summary: Annotated[Mapping[str, Any | None] | None, "The analysis's own summary."] = None
    warnings: Annotated[Sequence[Caution], "What to know about this pile."] = ()
    verdict: Annotated[Verdict | None, "Its checks; null without a load or a capacity."] = None
    base_diameter_m: Annotated[float | None, "Diameter of an enlarged base."] = None
    bell_height_m: Annotated[float | None, "Height of that base, with its slope."] = None
    flange_width_m: Annotated[float | None, "Width of an H's flanges."] = None
    flange_thickness_m: Annotated[float | None, "Thickness of an H's flanges."] = None
    web_thickness_m: Annotated[float | None, "Thickness of an H's web."] = None
    case: Annotated[
        Mapping[str, Any] | None, "With its borehole's ground, a document to run alone."
    ] = None


@dataclass(frozen=True)
class UsedBorehole:
    """A borehole, for the plan."""

    name: Annotated[str, "Its name."]
    level_m: Annotated[float | None, "Level of its ground surface."]
    x_m: Annotated[float | None, "Position."]
    y_m: Annotated[float | None, "Position."]
    piles: Annotated[int, "How many piles take it."]
    ground: Annotated[
        Mapping[str, Any] | None, "The ground of its piles' cases; null if none has one."
    ] = None


@dataclass(frozen=True, kw_only=True)
class CheckSummary:
    """The count of the piles."""

    total: Annotated[int, "Piles in the model, without those that are covered."]
    passed: Annotated[int, "Piles that pass."]
    failed: Annotated[int, "Piles that fail, with those that are incomplete."]
    no_load: Annotated[int, "Piles with a capacity but no design load."]
    skipped: Annotated[int, "Piles that could not be read or analysed."]
    solved: Annotated[int, "Cases that were solved; identical piles share one."]
    all_passed: Annotated[bool, "Whether there are piles, and each of them passes."]
    max_utilisation: Annotated[float | None, "The greatest design load over allowable load."]
    max_settlement_mm: Annotated[float | None, "The greatest settlement under a design load."]
    factor_of_safety: Annotated[float, "Capacity over allowable load; the greatest that was used."]
    settlement_limit_mm: Annotated[float | None, "The limit on settlement; null for none."]
    max_governing_utilisation: Annotated[
        float | None, "The greatest utilisation of any check; null if one has no resistance."
    ] = None
    incomplete: Annotated[int, "Of the failed piles, those whose verdict is incomplete."] = 0


@dataclass(frozen=True, kw_only=True)
class CheckResult(Result):
    """Every pile of a model, checked."""

    analysis: Annotated[str, "The analysis that each pile had."]
    name: Annotated[str, "The name of the model's file."]
    schema: Annotated[str, "The model's schema, as its file names it."]
    coordinates: Annotated[Coordinates, "What the piles' positions and levels are in."]
    summary: CheckSummary
    piles: Annotated[Sequence[CheckedPile], "In the order of the model."]
    boreholes: Annotated[Sequence[UsedBorehole], "The ground's boreholes."]
    governing_case: Annotated[
        Mapping[str, Any] | None,
        "The pile whose verdict has the greatest utilisation, as a document to run alone.",
    ]
    method_record: Annotated[MethodRecord | None, "The method's record, for that pile."] = None
    worked_cases: Annotated[
        Sequence[WorkedCase],
        "The most utilised pile of each section and length, for the six most utilised of those.",
    ] = ()
