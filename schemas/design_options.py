"""The options of the operation `design`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pilework.model.faults import Fault
from pilework.model.fields import Input, Range, Size, declared
from pilework.model.search import DesignSearch, GroutingOption, UnitCosts
from pilework.model.title_block import TitleBlockField
from schemas.model_options import (
    LEVEL,
    MAX_DISTANCE_M,
    NAME,
    CheckOptions,
    Coordinates,
    FactorOfSafety,
    GroundLevel,
    HeadDepth,
    LevelOffset,
    MaxDistance,
    UnstatedLoadUnit,
)
from schemas.table_options import GroundOptions, SheetOptions


@dataclass(frozen=True, kw_only=True)
class DesignOptions(Input):
    """The piles to choose among, and how the columns are set in the ground and judged."""

    diameters_m: Annotated[
        Sequence[float], "The diameters to choose among.", Range(0.02, 10), Size(1, 20)
    ]
    case: Annotated[
        Mapping[str, Any | None] | None,
        "A capacity or load_settlement document with the design basis. Its pile needs no sizes. "
        "Its ground serves where there is no ground file.",
    ] = None
    cut_off_level_m: Annotated[
        float | None, "The level of the piles' heads, for each column that gives none.", LEVEL
    ] = None
    length_step_m: Annotated[float, "Lengths are multiples of this.", Range(0.1, 20)] = 0.5
    min_length_m: Annotated[
        float | None, "The shortest pile; left out, three diameters.", Range(0.1, 300)
    ] = None
    max_length_m: Annotated[
        float | None, "The longest pile; left out, down to the end of the log.", Range(0.1, 300)
    ] = None
    max_piles: Annotated[int, "The most piles under one column.", Range(1, 100)] = 9
    max_types: Annotated[
        int | None, "The most types of pile on the site; left out, any number.", Range(1, 1000)
    ] = None
    costs: Annotated[UnitCosts | None, "Left out, the least volume of concrete is chosen."] = None
    grouting_options: Annotated[
        Sequence[GroutingOption] | None, "Options to choose among; left out, the case's.",
        Size(1, 10),
    ] = None  # fmt: skip
    factor_of_safety: FactorOfSafety = None
    settlement_limit_mm: Annotated[
        float | None, "The most that a head may settle; left out, the case's.",
        Range(0, 1e4, above=True),
    ] = None  # fmt: skip
    differential_limit_mm: Annotated[
        float | None, "The most by which neighbouring columns' settlements may differ.",
        Range(0, 1e4, above=True),
    ] = None  # fmt: skip
    borehole: Annotated[
        str | None, "The borehole for every column that names none; left out, the nearest.", NAME
    ] = None
    within_m: Annotated[
        float | None,
        "Design each column that names no borehole on the worst of those within this distance.",
        Range(0, 1e5, above=True),
    ] = None
    max_distance_m: MaxDistance = MAX_DISTANCE_M
    ground_level_m: GroundLevel = None
    level_offset_m: LevelOffset = None
    head_depth_m: HeadDepth = None
    soils: Annotated[
        Mapping[str, Any] | None,
        "Values for what the ground's layers lack, by a layer's name or its soil.",
    ] = None
    load_property: Annotated[
        str, "The property that holds the load of a model's column, as Name or Set.Name.", NAME
    ] = "DesignLoad"
    load_unit: UnstatedLoadUnit = None
    default_load_kn: Annotated[
        float | None, "The load of a column that has none.", Range(0, 1e7, above=True)
    ] = None
    coordinates: Annotated[
        Coordinates | None,
        "Whether the boreholes are in a model's own coordinates or its map's; left out, those "
        "that bring its columns near them.",
    ] = None
    write_model: Annotated[bool, "Whether to write the piles as an IFC model."] = True
    columns_file: Annotated[SheetOptions, "How to read the table of columns."] = SheetOptions()
    ground_file: Annotated[GroundOptions, "How to read the ground file."] = GroundOptions()
    loads_file: Annotated[SheetOptions, "How to read the table of loads."] = SheetOptions()
    title_block: TitleBlockField = None

    @property
    def for_check(self) -> CheckOptions:
        """The options that `check` has too."""
        shared = (field.name for field in declared(CheckOptions) if hasattr(self, field.name))
        return CheckOptions(**{name: getattr(self, name) for name in shared})

    def faults(self) -> Iterator[Fault]:
        yield from self.for_check.faults()
        search = DesignSearch(load_kn=1, grouting_options=self.grouting_options, costs=self.costs)
        yield from search.faults()
        if self.min_length_m and self.max_length_m and self.min_length_m > self.max_length_m:
            yield Fault("/min_length_m", "Is more than max_length_m.")
        if self.borehole is not None and self.within_m is not None:
            yield Fault("/within_m", "Give only one of borehole and within_m: each picks the log.")
