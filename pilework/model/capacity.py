"""The case and the result of `capacity`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from pilework.model.calculation import CalculationField
from pilework.model.faults import Fault
from pilework.model.fields import Input, declared
from pilework.model.ground import ROUNDING_M, Ground, reach_faults
from pilework.model.grouting import Grouting
from pilework.model.interpreted import InterpretedField
from pilework.model.load_settlement import (
    Criterion,
    DesignStep,
    LoadSettlementCase,
    Toe,
    Uplift,
    load_faults,
)
from pilework.model.method import (
    METHODS,
    CodeMethod,
    FactorOfSafety,
    MethodChoice,
    MissingData,
    NoFriction,
    UsedMethod,
)
from pilework.model.pile import Pile
from pilework.model.ramming import Ramming
from pilework.model.record import RecordField
from pilework.model.result import Result
from pilework.model.soil import Soil
from pilework.model.verdict import (
    DesignSection,
    GoverningField,
    StatusField,
    UtilisationField,
    VerdictField,
)

__all__ = [
    "BaseShare", "CapacityByDepth", "CapacityCase", "CapacityResult", "CapacitySummary",
    "CodeMethod", "LayerShare", "NoFriction",
]  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class CapacityCase(Input):
    """A single pile's resistance in compression, by a design code's formulas."""

    method: MethodChoice = None
    pile: Pile
    ground: Ground
    grouting: Annotated[Grouting | None, "Post-grouting; left out, there is none."] = None
    ramming: Annotated[Ramming | None, "Ramming, which sets the base's diameter."] = None
    factor_of_safety: FactorOfSafety = None
    no_friction: NoFriction = NoFriction()
    missing_data: MissingData = "refuse"
    design: DesignSection = None
    toe: Annotated[Toe, "What the toe stands on, for the verdict."] = Toe()
    criterion: Annotated[Criterion, "How the verdict reads a curve."] = Criterion()
    uplift: Annotated[Uplift, "How the verdict counts friction in tension."] = Uplift()

    @property
    def on_curves(self) -> LoadSettlementCase:
        """The same pile as load_settlement has it, and as the verdict sees it."""
        return LoadSettlementCase(**{f.name: getattr(self, f.name) for f in declared(CapacityCase)})

    def faults(self) -> Iterator[Fault]:
        yield from reach_faults(self.pile, self.ground)
        yield from load_faults(self.design)
        yield from self.on_curves.section_faults()
        if self.method is None or self.design is not None:
            yield from self.on_curves.grouting_faults()
        if self.design and self.pile.modulus_mpa is None and self.on_curves.verdict_reads_a_curve:
            yield Fault("/pile/modulus_mpa", "Is needed, since the verdict reads the pile's curve.")
        top_m, toe_m = self.pile.embedded_top_m, self.pile.toe_depth_m
        if self.grouting is not None and self.method and METHODS[self.method].counts_grouting:
            for index, level_m in enumerate(self.grouting.shaft_levels_m or ()):
                if level_m < top_m - ROUNDING_M or level_m > toe_m + ROUNDING_M:
                    yield Fault(
                        f"/grouting/shaft_levels_m/{index}",
                        f"A level at {level_m:g} m is off the shaft, which runs from {top_m:g} to "
                        f"{toe_m:g} m below ground.",
                    )


@dataclass(frozen=True)
class CapacitySummary:
    """The main figures."""

    method: Annotated[UsedMethod, "The method; where the data choose, that of the base."]
    shaft_kn: Annotated[float, "Ultimate shaft resistance."]
    base_kn: Annotated[float, "Ultimate base resistance."]
    ultimate_kn: Annotated[float, "Their sum."]
    allowable_kn: Annotated[float, "The ultimate load over the factor of safety."]
    factor_of_safety: Annotated[float, "The factor that was used."]
    base_share: Annotated[float | None, "Fraction of the ultimate load; null if that is zero."]
    grouting_gain_kn: Annotated[float, "The part of the ultimate load that grouting adds."]
    verdict: StatusField = None
    utilisation: UtilisationField = None
    governing_check: GoverningField = None
    tension_shaft_kn: Annotated[
        float | None, "Ultimate shaft resistance in tension, without the pile's weight."
    ] = None


@dataclass(frozen=True)
class LayerShare:
    """What one layer gives along the shaft."""

    layer: Annotated[int, "Index in ground.layers."]
    name: Annotated[str | None, "The layer's name."]
    soil: Annotated[Soil | None, "The layer's soil."]
    top_m: Annotated[float, "Depth at which the shaft enters it."]
    bottom_m: Annotated[float, "Depth at which the shaft leaves it, or ends."]
    counted_length_m: Annotated[float, "Length of shaft in it that gives friction."]
    friction_kpa: Annotated[float, "Mean ultimate friction on that length, before grouting."]
    grouted_length_m: Annotated[float, "The part of that length that grouting enhances."]
    grouting_factor: Annotated[float, "Factor on the friction of that part."]
    shaft_kn: Annotated[float, "Its shaft resistance."]
    share: Annotated[float | None, "Fraction of the ultimate load; null if that is zero."]
    formula: Annotated[str, "How its friction was found."]


@dataclass(frozen=True)
class BaseShare:
    """What the base gives."""

    layer: Annotated[int, "Index of the bearing layer in ground.layers."]
    area_m2: Annotated[float, "Area within the base's outline."]
    pressure_kpa: Annotated[float, "Ultimate pressure, before grouting."]
    grouting_factor: Annotated[float, "Factor on that pressure."]
    plugged: Annotated[bool | None, "For an open toe: whether its plug holds. Otherwise null."]
    base_kn: Annotated[float, "Its resistance; unplugged, that of the wall and the inner friction."]
    formula: Annotated[str, "How its pressure was found."]


@dataclass(frozen=True)
class CapacityByDepth:
    """The same pile with its toe at each depth, as parallel lists.

    A layer boundary stands twice: bearing on the layer above it, then on the one below. A figure
    is null where a layer lacks what it needs.
    """

    depth_m: Annotated[Sequence[float], "Depth of the toe."]
    shaft_kn: Annotated[Sequence[float | None], "Ultimate shaft resistance."]
    base_kn: Annotated[Sequence[float | None], "Ultimate base resistance."]
    ultimate_kn: Annotated[Sequence[float | None], "Their sum."]
    allowable_kn: Annotated[Sequence[float | None], "That over the factor of safety."]


@dataclass(frozen=True, kw_only=True)
class CapacityResult(Result):
    """A pile's capacity by a design code's formulas."""

    summary: CapacitySummary
    layers: Annotated[Sequence[LayerShare], "Each layer along the shaft, from the top down."]
    base: BaseShare
    by_depth: CapacityByDepth
    design_steps: Annotated[Sequence[DesignStep], "Figures derived by the other methods."]
    verdict: VerdictField = None
    method_record: RecordField = None
    calculation: CalculationField = ()
    interpreted_layers: InterpretedField = None
