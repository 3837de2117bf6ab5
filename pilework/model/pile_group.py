"""The case and the result of `pile_group`."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Annotated, Literal

from pilework.model.calculation import CalculationField, ResistanceStepsField
from pilework.model.faults import Fault
from pilework.model.fields import Input, Range, Size
from pilework.model.ground import ROUNDING_M, Ground
from pilework.model.grouting import Grouting
from pilework.model.interpreted import InterpretedField
from pilework.model.limits import limits
from pilework.model.load_settlement import Criterion, LoadSettlementCase, Toe, Uplift
from pilework.model.method import FactorOfSafety, MethodChoice, MissingData, NoFriction
from pilework.model.pile import Pile, Shape
from pilework.model.quoting import item_label
from pilework.model.ramming import Ramming
from pilework.model.record import RecordField
from pilework.model.result import Result
from pilework.model.verdict import (
    DesignSection,
    GoverningField,
    StatusField,
    UtilisationField,
    VerdictField,
)

InteractionModel = Literal["randolph_wroth", "half_space", "none"]

_PLAN = Range(-1e8, 1e8)
_MOST_OVERLAPS = 20


@dataclass(frozen=True, kw_only=True)
class GroupPile(Input):
    """One pile's place in plan, and how it differs from the document's `pile`."""

    name: Annotated[str | None, "Its mark on the drawing.", Size(0, 500)] = None
    x_m: Annotated[float, "Position in plan.", _PLAN]
    y_m: Annotated[float, "Position in plan.", _PLAN]
    length_m: Annotated[float | None, "Its own length.", Range(0.1, 300)] = None
    diameter_m: Annotated[float | None, "Its own diameter.", Range(0.02, 10)] = None
    pile: Annotated[Pile | None, "A whole pile in place of the document's."] = None
    grouted: Annotated[bool | None, "False leaves this pile out of the document's grouting."] = None
    load_kn: Annotated[
        float, "A load on the cap right above this pile, besides cap.load_kn.", Range(-1e7, 1e7)
    ] = 0.0

    def sized(self, usual: Pile) -> Pile:
        """The pile that stands here."""
        pile = self.pile or usual
        if self.length_m is not None:
            pile = replace(pile, length_m=self.length_m)
        return pile if self.diameter_m is None else replace(pile, diameter_m=self.diameter_m)


@dataclass(frozen=True, kw_only=True)
class PileGrid(Input):
    """Rows of the document's pile, centred on the origin and numbered along x first."""

    columns: Annotated[int, "Number of piles along x.", Range(1, 100_000)]
    rows: Annotated[int, "Number of piles along y.", Range(1, 100_000)]
    spacing_m: Annotated[float, "Distance between centres.", Range(0.02, 1000)]
    row_spacing_m: Annotated[
        float | None, "Distance along y, where it differs.", Range(0.02, 1000)
    ] = None

    def places(self) -> Iterator[GroupPile]:
        for row, column in product(range(self.rows), range(self.columns)):
            yield GroupPile(
                x_m=(column - (self.columns - 1) / 2) * self.spacing_m,
                y_m=(row - (self.rows - 1) / 2) * (self.row_spacing_m or self.spacing_m),
            )


@dataclass(frozen=True, kw_only=True)
class Cap(Input):
    """The cap and its loads. It does not bear on the ground."""

    model: Annotated[
        Literal["rigid", "flexible"],
        "rigid: the heads stay in a plane. flexible: each pile takes its load as it comes.",
    ] = "rigid"
    load_kn: Annotated[
        float, "Vertical load, with the cap's weight; negative is uplift.", Range(-1e9, 1e9)
    ] = 0.0
    moment_x_knm: Annotated[
        float, "Moment about the x axis; positive presses the +y side down.", Range(-1e11, 1e11)
    ] = 0.0
    moment_y_knm: Annotated[
        float, "Moment about the y axis; positive presses the +x side down.", Range(-1e11, 1e11)
    ] = 0.0
    x_m: Annotated[float | None, "Where the load acts; left out, the piles' mean x.", _PLAN] = None
    y_m: Annotated[float | None, "Where the load acts; left out, the piles' mean y.", _PLAN] = None


@dataclass(frozen=True)
class PileInteraction(Input):
    """How a loaded pile drags its neighbours down."""

    model: Annotated[
        InteractionModel | None,
        "randolph_wroth: a shaft's effect ends at r_m. half_space: it goes on beyond, as in deep, "
        "uniform ground. none: the piles act alone, and soft layers under the toes add nothing. "
        "Left out: half_space, or randolph_wroth where radius_m is given.",
    ] = None
    radius_m: Annotated[
        float | None,
        "A shaft's radius of influence r_m; left out, 2.5 ρ (1 − ν) L.",
        Range(0.1, 5000),
    ] = None

    def faults(self) -> Iterator[Fault]:
        if self.model == "none" and self.radius_m is not None:
            yield Fault("/radius_m", "Has no effect without interaction. Remove it.")


@dataclass(frozen=True, kw_only=True)
class PileGroupCase(Input):
    """Vertical piles under one cap, with a vertical load and two moments."""

    pile: Pile
    ground: Ground
    piles: Annotated[Sequence[GroupPile], "Piles at any places in plan.", Size(0, "piles")] = ()
    grid: Annotated[PileGrid | None, "Piles in rows, numbered after those of `piles`."] = None
    cap: Cap
    interaction: PileInteraction = PileInteraction()
    grouting: Annotated[Grouting | None, "Post-grouting; left out, there is none."] = None
    ramming: Annotated[Ramming | None, "Ramming, which sets each base's diameter."] = None
    toe: Toe = Toe()
    criterion: Criterion = Criterion()
    uplift: Uplift = Uplift()
    method: MethodChoice = None
    missing_data: MissingData = "refuse"
    no_friction: NoFriction = NoFriction()
    factor_of_safety: FactorOfSafety = None
    design: DesignSection = None

    @cached_property
    def places(self) -> tuple[GroupPile, ...]:
        """All the piles, in the order of the result."""
        return (*self.piles, *(self.grid.places() if self.grid else ()))

    @property
    def vertical_load_kn(self) -> float:
        """The sizes of the vertical loads, added up whatever their signs."""
        return abs(self.cap.load_kn) + sum(abs(place.load_kn) for place in self.piles)

    @cached_property
    def _still_ground(self) -> Ground:
        return replace(self.ground, settlement=None)

    def single(self, pile: Pile, grouted: bool) -> LoadSettlementCase:
        """One of the piles on its own, in still ground."""
        return LoadSettlementCase(
            pile=pile,
            ground=self._still_ground,
            grouting=self.grouting if grouted else None,
            ramming=self.ramming,
            toe=self.toe,
            criterion=self.criterion,
            uplift=self.uplift,
            method=self.method,
            missing_data=self.missing_data,
            no_friction=self.no_friction,
            factor_of_safety=self.factor_of_safety,
        )

    def faults(self) -> Iterator[Fault]:
        count = len(self.piles) + (self.grid.rows * self.grid.columns if self.grid else 0)
        if count == 0:
            yield Fault("/piles", "Give the piles' places here, or a grid.")
        elif count > limits().piles:
            yield Fault("/grid", f"Makes {count:,} piles; the limit is {limits().piles:,}.")
        elif count > 0:
            yield from dict.fromkeys(self._pile_faults())
            yield from self._overlap_faults()
            moments = self.cap.moment_x_knm or self.cap.moment_y_knm
            if not (self.cap.load_kn or moments or any(place.load_kn for place in self.piles)):
                yield Fault("/cap/load_kn", "The group has no load. Give one here, or on piles.")
            if self.design and (self.design.variable_load_kn or 0) > self.vertical_load_kn:
                yield Fault(
                    "/design/variable_load_kn",
                    "Is a part of the loads on the cap, so it cannot be more than "
                    f"{self.vertical_load_kn:,g} kN.",
                )

    def _pile_faults(self) -> Iterator[Fault]:
        """What each pile lacks as a single pile, pointed at the key that it came from."""
        seen = set()
        for index, place in enumerate(self.places[: len(self.piles) + 1]):
            pile, here = place.sized(self.pile), f"/piles/{index}"
            if place.grouted and self.grouting is None:
                yield Fault(f"{here}/grouted", "Needs a grouting section that says how.")
            if (kind := (pile, place.grouted is not False)) in seen:
                continue
            seen.add(kind)
            if place.length_m is not None or place.diameter_m is not None:
                yield from (Fault(here, fault.detail) for fault in pile.faults())
            for fault in self.single(*kind).faults():
                if fault.pointer == "/pile/length_m" and place.length_m is not None:
                    yield Fault(f"{here}/length_m", fault.detail)
                elif fault.pointer.startswith("/pile/") and place.pile is not None:
                    yield fault.under(here)
                else:
                    yield fault

    def _overlap_faults(self) -> Iterator[Fault]:
        piles = [place.sized(self.pile) for place in self.places]
        cell_m = 1.5 * max(pile.base_diameter_m or pile.diameter_m for pile in piles)
        cells: dict[tuple[int, int], list[int]] = {}
        found: list[Fault] = []
        for index, place in enumerate(self.places):
            column, row = math.floor(place.x_m / cell_m), math.floor(place.y_m / cell_m)
            near = product(range(column - 1, column + 2), range(row - 1, row + 2))
            for other in (other for cell in near for other in cells.get(cell, ())):
                dx, dy = place.x_m - self.places[other].x_m, place.y_m - self.places[other].y_m
                if _overlap(piles[index], piles[other], dx, dy):
                    found.append(self._overlap_fault(index, other, math.hypot(dx, dy)))
                    break
            if len(found) == _MOST_OVERLAPS:
                break
            cells.setdefault((column, row), []).append(index)
        yield from dict.fromkeys(found)

    def _overlap_fault(self, index: int, other: int, distance_m: float) -> Fault:
        if other >= len(self.piles):
            return Fault("/grid/spacing_m", "The piles overlap. Give it between centres, in m.")
        label = item_label("pile", other, self.piles[other].name)
        own, rival = (index, label) if index < len(self.piles) else (other, "the grid")
        return Fault(
            f"/piles/{own}",
            f"Overlaps {rival}: their centres are {distance_m:.4g} m apart. Move or remove one.",
        )


def _overlap(one: Pile, other: Pile, dx_m: float, dy_m: float) -> bool:
    """Whether the shafts meet, or enlarged bases at one level do. Squares lie along the axes."""
    squares = one.shape == other.shape == "square"
    apart_m = max(abs(dx_m), abs(dy_m)) if squares else math.hypot(dx_m, dy_m)
    if apart_m < (one.diameter_m + other.diameter_m) / 2 - ROUNDING_M:
        return True
    bases_m = sum(pile.base_diameter_m or pile.diameter_m for pile in (one, other)) / 2
    level = abs(one.toe_depth_m - other.toe_depth_m) < bases_m
    return level and math.hypot(dx_m, dy_m) < bases_m - ROUNDING_M


@dataclass(frozen=True, kw_only=True)
class PileGroupSummary:
    """The main figures. Those of movement are null where the group cannot carry its load."""

    pile_count: Annotated[int, "Number of piles."]
    load_kn: Annotated[float, "The whole vertical load."]
    settlement_mm: Annotated[float | None, "Mean settlement of the piles' heads."]
    max_settlement_mm: Annotated[float | None, "Greatest settlement of a head."]
    differential_settlement_mm: Annotated[float | None, "Greatest less least settlement."]
    tilt_rad: Annotated[float | None, "Steepest slope of the plane that best fits the heads."]
    rotation_x_rad: Annotated[float | None, "Its rotation in the sense of moment_x_knm."]
    rotation_y_rad: Annotated[float | None, "Its rotation in the sense of moment_y_knm."]
    settlement_ratio: Annotated[
        float | None, "Mean settlement over that of the same piles without interaction."
    ]
    max_pile_load_kn: Annotated[float | None, "Greatest load on a pile."]
    min_pile_load_kn: Annotated[float | None, "Least load on a pile; negative is tension."]
    max_utilisation: Annotated[float | None, "Greatest utilisation of a pile."]
    sum_of_capacities_kn: Annotated[float, "The single piles' capacities, added up."]
    verdict: StatusField = None
    utilisation: UtilisationField = None
    governing_check: GoverningField = None


@dataclass(frozen=True)
class PileInGroup:
    """One pile under its share of the load."""

    name: Annotated[str | None, "Its mark."]
    x_m: Annotated[float, "Position in plan."]
    y_m: Annotated[float, "Position in plan."]
    kind: Annotated[int, "Index in kinds."]
    load_kn: Annotated[float | None, "Head load; negative is tension."]
    settlement_mm: Annotated[float | None, "Head settlement."]
    own_settlement_mm: Annotated[float | None, "The part of it that its own load causes."]
    utilisation: Annotated[
        float | None, "Its load over its capacity_kn, or in tension over its uplift_limit_kn."
    ]


@dataclass(frozen=True)
class PileKind:
    """Piles that are alike, and how one of them behaves alone."""

    count: Annotated[int, "How many there are."]
    shape: Annotated[Shape, "Cross-section."]
    diameter_m: Annotated[float, "Width."]
    length_m: Annotated[float, "Length."]
    grouted: Annotated[bool, "Whether they are grouted."]
    capacity_kn: Annotated[float, "Capacity under the criterion."]
    capacity_criterion: Annotated[str, "The criterion, in words."]
    limit_load_kn: Annotated[float | None, "The most that one carries; null where unbounded."]
    uplift_limit_kn: Annotated[float | None, "The greatest pull; null unless a pile is in tension."]
    initial_stiffness_kn_mm: Annotated[float, "Slope of its curve at zero load."]
    influence_radius_m: Annotated[float | None, "Its r_m; null without interaction."]
    base_diameter_m: Annotated[float | None, "An enlarged base's; null without one."] = None
    grouted_length_m: Annotated[float | None, "Of the grouted shaft; null without one."] = None


@dataclass(frozen=True, kw_only=True)
class PileGroupResult(Result):
    """Each pile's load and settlement, and the cap's movement."""

    summary: PileGroupSummary
    piles: Annotated[Sequence[PileInGroup], "Those of `piles`, and then those of the grid."]
    kinds: Annotated[Sequence[PileKind], "The different piles of the group."]
    verdict: VerdictField = None
    method_record: RecordField = None
    calculation: CalculationField = ()
    interpreted_layers: InterpretedField = None
    resistance_steps: ResistanceStepsField = ()
