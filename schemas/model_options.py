"""The options of the operations on an IFC model."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pilework.model.faults import Fault
from pilework.model.fields import Input, Range, Size
from pilework.model.title_block import TitleBlockField
from schemas.table_options import GroundOptions, SheetOptions

OtherClass = Literal["IfcColumn", "IfcBuildingElementProxy", "IfcFooting", "IfcMember", "IfcSlab"]
Coordinates = Literal["model", "map"]
LoadUnit = Literal["N", "kN", "MN", "tf", "kip"]

NAME = Size(1, 500)
LEVEL = Range(-12_000, 12_000)
MAX_DISTANCE_M = 500.0

# The options that `check` and `design` share.
MaxDistance = Annotated[
    float, "How far from a pile its nearest borehole may be.", Range(0, 1e5, above=True)
]
GroundLevel = Annotated[
    float | None, "Ground level as the piles' levels run, in place of the boreholes' levels.", LEVEL
]
LevelOffset = Annotated[
    float | None, "What to add to the piles' levels to reach the boreholes' datum.", LEVEL
]
HeadDepth = Annotated[
    float | None, "Depth of every head below ground, in place of any levels.", Range(-300, 300)
]
UnstatedLoadUnit = Annotated[LoadUnit | None, "The unit of a load property that states none."]
FactorOfSafety = Annotated[
    float | None,
    "Capacity over allowable load; left out, the case's, that of each pile's methods, or 2.",
    Range(1, 10),
]


@dataclass(frozen=True, kw_only=True)
class PilesOptions(Input):
    """Which elements of a model are piles, and in which coordinates they are wanted."""

    include: Annotated[
        Sequence[OtherClass], "Classes that count as piles, besides IfcPile.", Size(0, 5)
    ] = ()
    named: Annotated[
        str | None,
        "Of the included classes, only elements whose name or type matches; * is any text.",
        Size(1, 100),
    ] = None
    coordinates: Annotated[
        Coordinates | None,
        "The model's own coordinates, or those of its map conversion. Left out, piles are listed "
        "in the model's, and checked in those that bring them near the boreholes.",
    ] = None

    def faults(self) -> Iterator[Fault]:
        if self.named is not None and not self.include:
            yield Fault("/named", "Chooses among the classes of include; give include too.")


@dataclass(frozen=True, kw_only=True)
class CheckOptions(PilesOptions):
    """How the piles of a model are set in the ground, loaded and judged."""

    case: Annotated[
        Mapping[str, Any | None] | None,
        "A load_settlement or capacity document with the settings. The model gives each pile's "
        "geometry. Its ground serves where there is no ground file. Its design section holds for "
        "every pile, but for the load.",
    ] = None
    soils: Annotated[
        Mapping[str, Any] | None,
        "Values for what the ground's layers lack, by a layer's name or its soil: "
        '{"clay": {"undrained_strength_kpa": 60}}.',
    ] = None
    ground_file: Annotated[GroundOptions, "How to read the ground file."] = GroundOptions()
    loads_file: Annotated[SheetOptions, "How to read the table of loads."] = SheetOptions()
    borehole: Annotated[
        str | None, "The borehole for every pile that names none; left out, the nearest.", NAME
    ] = None
    borehole_property: Annotated[
        str | None, "The property that names a pile's borehole, as Name or Set.Name.", NAME
    ] = None
    max_distance_m: MaxDistance = MAX_DISTANCE_M
    ground_level_m: GroundLevel = None
    level_offset_m: LevelOffset = None
    head_depth_m: HeadDepth = None
    load_property: Annotated[
        str, "The property that holds a pile's design load, as Name or Set.Name.", NAME
    ] = "DesignLoad"
    load_unit: UnstatedLoadUnit = None
    default_load_kn: Annotated[
        float | None, "Design load of a pile that has none in the table or the model.",
        Range(0, 1e7, above=True),
    ] = None  # fmt: skip
    factor_of_safety: FactorOfSafety = None
    settlement_limit_mm: Annotated[
        float | None,
        "The most that a head may settle under its design load; left out, the case's.",
        Range(0, 1e4, above=True),
    ] = None
    title_block: TitleBlockField = None

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        datums = ("ground_level_m", "level_offset_m", "head_depth_m")
        chosen = [key for key in datums if getattr(self, key) is not None]
        for key in chosen[1:]:
            yield Fault(f"/{key}", f"Give only one of {chosen[0]} and {key}: each sets the datum.")
