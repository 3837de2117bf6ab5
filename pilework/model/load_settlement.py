"""The case and the result of `load_settlement`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from pilework.model.at import At
from pilework.model.calculation import CalculationField, ResistanceStepsField
from pilework.model.curve import Curve
from pilework.model.faults import Fault
from pilework.model.fields import Input, Range
from pilework.model.ground import ROUNDING_M, Ground, Stratum, lacking, reach_faults
from pilework.model.grouting import Grouting
from pilework.model.interpreted import InterpretedField
from pilework.model.method import FactorOfSafety, MethodChoice, MissingData, NoFriction
from pilework.model.pile import Pile, h_section_faults
from pilework.model.ramming import Ramming
from pilework.model.record import RecordField
from pilework.model.result import Caution, Result
from pilework.model.verdict import (
    Design,
    DesignSection,
    GoverningField,
    StatusField,
    UtilisationField,
    VerdictField,
)


@dataclass(frozen=True)
class Toe(Input):
    """What the toe stands on."""

    model: Annotated[
        Literal["curve", "stress_bulb", "cone"],
        "The bearing layer's base curve, or a column of soil down to bedrock.",
    ] = "curve"
    stress_ratio: Annotated[
        float | None,
        "The bulb's isobar; left out, the one that just reaches bedrock.",
        Range(1e-8, 0.99),
    ] = None
    angle_deg: Annotated[float | None, "The cone's angle of spread.", Range(0, 60)] = None
    slice_m: Annotated[float, "Thickest slice of the soil column.", Range(0.001, 50)] = 0.5

    def faults(self) -> Iterator[Fault]:
        if self.model == "cone" and self.angle_deg is None:
            yield Fault("/angle_deg", "The cone model needs its angle of spread.")
        for key, model in (("stress_ratio", "stress_bulb"), ("angle_deg", "cone")):
            if self.model == "curve" and getattr(self, key) is not None:
                yield Fault(f"/{key}", f'Belongs to the {model} model: add "model": "{model}".')


@dataclass(frozen=True)
class Criterion(Input):
    """How the capacity is read from the curve."""

    rule: Annotated[
        Literal["jgj106", "settlement", "knee"] | None,
        "jgj106: the greatest load up to 40 mm, or 0.05 D from D = 0.8 m. settlement: the same "
        "up to settlement_mm. knee: the point farthest above the chord to that settlement. "
        "Left out: settlement where settlement_mm is given, else jgj106.",
    ] = None
    settlement_mm: Annotated[
        float | None, "Head settlement up to which the curve is read.", Range(0.1, 1e4)
    ] = None

    def faults(self) -> Iterator[Fault]:
        if self.rule == "settlement" and self.settlement_mm is None:
            yield Fault("/settlement_mm", "The settlement rule needs the settlement.")
        if self.rule == "jgj106" and self.settlement_mm is not None:
            yield Fault("/settlement_mm", 'jgj106 sets its own settlement; use rule "settlement".')


@dataclass(frozen=True)
class Plotted(Input):
    """The load-settlement curve to return."""

    points: Annotated[int, "Number of points.", Range(2, 1000)] = 50
    max_settlement_mm: Annotated[
        float | None, "Where it ends; left out, at the criterion's settlement.", Range(0.1, 1e4)
    ] = None


@dataclass(frozen=True)
class Uplift(Input):
    """How the pile resists a negative load."""

    tension_factor: Annotated[
        float | None,
        "Friction in tension over that in compression, where a layer has none; left out, by soil.",
        Range(0, 1, above=True),
    ] = None
    bell_shear_ratio: Annotated[
        float | None,
        "Length above the toe, in shaft diameters, that shears on a bell's perimeter; left out, 4.",
        Range(0, 10),
    ] = None


@dataclass(frozen=True, kw_only=True)
class LoadSettlementCase(Input):
    """A single pile under axial load."""

    pile: Pile
    ground: Ground
    grouting: Annotated[Grouting | None, "Post-grouting; left out, there is none."] = None
    ramming: Annotated[Ramming | None, "A rammed base; left out, there is none."] = None
    toe: Toe = Toe()
    at: At = At()
    criterion: Criterion = Criterion()
    curve: Plotted = Plotted()
    uplift: Uplift = Uplift()
    method: MethodChoice = None
    missing_data: MissingData = "refuse"
    no_friction: NoFriction = NoFriction()
    factor_of_safety: FactorOfSafety = None
    design: DesignSection = None

    @property
    def demands(self) -> Design | None:
        """The design section. A calibration has none, and uses that name for something else."""
        return self.design if isinstance(self.design, Design) else None

    @property
    def has_own_curve(self) -> bool:
        """Whether a layer on the pile has a curve that states its resistance."""
        return any(curve is not None and curve.states_resistance for curve in self.given_curves())

    def given_curves(self) -> Iterator[Curve | None]:
        """What the layers give for the shaft where it has friction, and then for the base."""
        for stratum in self._with_friction():
            yield stratum.layer.shaft
        if self.toe.model == "curve":
            yield self.ground.as_logged.bearing(self.pile.toe_depth_m).layer.base

    @property
    def grouts_by_shell_and_bulb(self) -> bool:
        """Whether grouting follows Wan et al. (2018), rather than a method's own rule."""
        sized = self.grouting is not None and self.grouting.has_shell_or_bulb
        return sized and (self.method is None or self.has_own_curve)

    @property
    def is_judged_on_its_curve(self) -> bool:
        """Whether the verdict's resistance is capacity_kn, rather than the ultimate sum."""
        return self.criterion != Criterion() or self.has_own_curve

    @property
    def verdict_reads_a_curve(self) -> bool:
        """Whether one of its checks needs the pile to be solved."""
        design = self.demands
        if design is None or design.load_kn is None:
            return False
        settles = design.settlement_limit_mm is not None or self.ground.moves
        return settles or self.may_plunge_unseen or self.is_judged_on_its_curve

    @property
    def may_plunge_unseen(self) -> bool:
        """Whether softening, to 0.7 of the peak at worst, could use up the factor of safety."""
        design = self.demands
        if design is not None and design.standard != "global":
            return design.model_factor is not None and 1.35 * design.model_factor < 1 / 0.7
        return self.factor_of_safety is not None and self.factor_of_safety < 1 / 0.7

    def _with_friction(self) -> list[Stratum]:
        top_m = max(self.pile.embedded_top_m, self.no_friction.top_m)
        bottom_m = self.pile.toe_depth_m - max(self.no_friction.bottom_m, self.pile.bell_shadow_m)
        return self.ground.as_logged.between(top_m, bottom_m)

    def faults(self) -> Iterator[Fault]:
        if self.pile.modulus_mpa is None:
            yield Fault("/pile/modulus_mpa", "Is needed for the pile's shortening.")
        yield from reach_faults(self.pile, self.ground)
        yield from self.grouting_faults()
        yield from self.section_faults()
        yield from load_faults(self.demands)
        if self.ground.sounding is not None:
            return  # What its layers hold is known only once it is interpreted.
        toe_m = self.pile.toe_depth_m
        if self.toe.model != "curve" and toe_m < self.ground.bottom_m - ROUNDING_M:
            yield from lacking([self.ground.bearing(toe_m)], "modulus_mpa", "the soil column")
        if self.missing_data == "assume" or self.method is not None:
            return  # What a layer must hold then depends on formulas that are not loaded here.
        for stratum in self._with_friction():
            if stratum.layer.shaft is None:
                yield from _curve_faults(stratum, "shaft")
        if self.toe.model == "curve":
            bearing = self.ground.bearing(toe_m)
            if bearing.layer.base is None and 0 < toe_m <= self.ground.bottom_m + ROUNDING_M:
                yield from _curve_faults(bearing, "base")

    def section_faults(self) -> Iterator[Fault]:
        """What the pile's section rules out, and a bell with no width."""
        if self.grouting is not None:
            yield from h_section_faults(self.pile, "Grouting")
        if self.ramming is not None:
            yield from h_section_faults(self.pile, "A rammed base")
        if self.toe.model != "curve":
            yield from h_section_faults(self.pile, "A soil column")
        if self.pile.bell_height_m and self.pile.base_diameter_m is None and self.ramming is None:
            yield Fault(
                "/pile/base_diameter_m", "Is needed with bell_height_m, as the bell's width."
            )

    def grouting_faults(self) -> Iterator[Fault]:
        """A shell without a bulb, or the reverse, where both parts are grouted."""
        grouting = self.grouting
        if grouting is None:
            return
        lacks_shell = grouting.shaft and grouting.shell_thickness_m is None
        lacks_bulb = (
            grouting.base and grouting.bulb_radius_ratio is None and not grouting.bulb_radius_from
        )
        if lacks_shell and self.grouts_by_shell_and_bulb:
            yield Fault(
                "/grouting/shell_thickness_m",
                "Is needed for a grouted shaft beside a bulb (Wan et al.'s pile had 0.05). Or "
                'write "shaft": false.',
            )
        if lacks_bulb and self.grouts_by_shell_and_bulb:
            yield Fault(
                "/grouting/bulb_radius_ratio",
                "Is needed for a grouted base beside a shell (Wan et al.'s pile had 1.38). Or "
                'derive it with "bulb_radius_from": "cavity", or write "base": false.',
            )


def load_faults(design: Design | None) -> Iterator[Fault]:
    """A fault for a single pile's design section that has nothing to check."""
    if design is None or design.load_kn is not None:
        return
    if not design.uplift_kn or design.settlement_limit_mm is not None:
        yield Fault("/design/load_kn", "Is needed for a verdict: give the unfactored load.")


def no_strength(stratum: Stratum, part: str) -> Fault:
    """The fault of a layer that has neither a curve nor a strength that any method can use."""
    return Fault(
        f"{stratum.pointer}/{part}",
        f"This layer needs a {part} curve. Give one, or {part}_resistance_kpa, or its soil with "
        "undrained_strength_kpa, spt_n or friction_angle_deg.",
    )


def _curve_faults(stratum: Stratum, part: str) -> Iterator[Fault]:
    """A fault for a layer with neither a curve nor any measure of its strength."""
    layer = stratum.layer
    measures = (f"{part}_resistance_kpa", "friction_angle_deg", "undrained_strength_kpa", "spt_n")
    if layer.density or layer.rock_strength_mpa or (layer.soil, part) == ("fill", "shaft"):
        return
    own = layer.friction_factor or layer.interface_angle_deg or layer.liquefaction_factor == 0
    if own and part == "shaft":
        return
    if all(getattr(layer, key) is None for key in measures):
        yield no_strength(stratum, part)


@dataclass(frozen=True)
class LoadSettlementSummary:
    """The main figures."""

    capacity_kn: Annotated[float, "Capacity under the criterion."]
    capacity_criterion: Annotated[str, "The criterion, in words."]
    capacity_settlement_mm: Annotated[float, "Head settlement at the capacity."]
    base_share: Annotated[float | None, "Fraction of the capacity that the base carries."]
    limit_load_kn: Annotated[
        float | None, "The most that any settlement mobilises; null where unbounded."
    ]
    initial_stiffness_kn_mm: Annotated[float, "Slope of the curve at zero load."]
    design_load_kn: Annotated[
        float | None, "The largest of at.loads_kn, or else the largest pull; null without any."
    ]
    design_settlement_mm: Annotated[
        float | None, "Head settlement under that load; null where the pile cannot carry it."
    ]
    max_force_kn: Annotated[float | None, "Greatest axial force under that load, with downdrag."]
    neutral_plane_m: Annotated[float | None, "Depth of that force; null without ground.settlement."]
    uplift_limit_kn: Annotated[
        float | None, "The greatest pull that the pile holds; null unless uplift is asked for."
    ]
    verdict: StatusField = None
    utilisation: UtilisationField = None
    governing_check: GoverningField = None


@dataclass(frozen=True)
class HeadCurve:
    """The load-settlement curve, as parallel lists."""

    load_kn: Annotated[Sequence[float], "Head load."]
    settlement_mm: Annotated[Sequence[float], "Head settlement."]
    base_load_kn: Annotated[Sequence[float], "Load on the base."]
    base_settlement_mm: Annotated[Sequence[float], "Settlement of the toe."]


@dataclass(frozen=True)
class DepthProfile:
    """The pile from head to toe, as parallel lists. A boundary stands twice, once for each side."""

    depth_m: Annotated[Sequence[float], "Depth below ground."]
    force_kn: Annotated[Sequence[float], "Axial force."]
    friction_kpa: Annotated[Sequence[float], "Shaft friction, positive where it holds the pile up."]
    displacement_mm: Annotated[Sequence[float], "Downward movement."]


@dataclass(frozen=True)
class Zone:
    """A stretch of depth."""

    top_m: Annotated[float, "Depth of its top."]
    bottom_m: Annotated[float, "Depth of its bottom."]


@dataclass(frozen=True)
class State:
    """The pile at one load. Its figures are null where the pile cannot carry that load."""

    load_kn: Annotated[float, "Head load."]
    settlement_mm: Annotated[float | None, "Head settlement."]
    base_load_kn: Annotated[float | None, "Load on the base."]
    base_settlement_mm: Annotated[float | None, "Settlement of the toe."]
    max_force_kn: Annotated[float | None, "Axial force of the greatest size along the pile."] = None
    neutral_plane_m: Annotated[
        float | None, "With ground.settlement: the depth of that force, where the slip is zero."
    ] = None
    stage: Annotated[
        Literal["elastic", "partly_plastic", "fully_plastic"] | None,
        "How much of the pile's shaft has yielded; null where its curves have no yield point.",
    ] = None
    plastic_zones: Annotated[Sequence[Zone], "Where the shaft or soil column has yielded."] = ()
    profile: DepthProfile | None = None


@dataclass(frozen=True)
class ShaftSpring:
    """The shaft curve that one stretch of the pile, or of the soil column, really had."""

    top_m: Annotated[float, "Depth of its top."]
    bottom_m: Annotated[float, "Depth of its bottom."]
    layer: Annotated[int | None, "Index in ground.layers; null above ground."]
    part: Annotated[Literal["pile", "grouted_pile", "soil_column"], "What stands there."]
    perimeter_m: Annotated[float, "Perimeter on which the friction acts."]
    axial_stiffness_kn: Annotated[float, "Modulus times area."]
    alpha: Annotated[float, "Grouting factor on stiffness, already in the curve."]
    beta: Annotated[float, "Grouting factor on resistance, already in the curve."]
    curve: Annotated[Curve | None, "The curve; null where there is no friction."]


@dataclass(frozen=True)
class BaseSpring:
    """The base curve that the toe really had."""

    layer: Annotated[int, "Index of the bearing layer in ground.layers."]
    area_m2: Annotated[float, "Area on which the pressure acts."]
    alpha: Annotated[float, "Grouting factor on stiffness, already in the curve."]
    beta: Annotated[float, "Grouting factor on resistance, already in the curve."]
    curve: Curve


@dataclass(frozen=True)
class Springs:
    """The curves that were really used."""

    shaft: Annotated[Sequence[ShaftSpring], "From the head down."]
    base: Annotated[BaseSpring | None, "Null where the toe stands on a soil column."]


@dataclass(frozen=True)
class SoilColumn:
    """The outline of the stress bulb or the cone."""

    model: Annotated[Literal["stress_bulb", "cone"], "Its form."]
    stress_ratio: Annotated[float | None, "The bulb's isobar; null for a cone."]
    bottom_m: Annotated[float, "Depth at which it is fixed."]
    reaches_bedrock: Annotated[bool, "Whether that is the bottom of the profile."]
    slices: Annotated[int, "Number of slices."]
    depth_m: Annotated[Sequence[float], "Depths along the outline."]
    radius_m: Annotated[Sequence[float], "Radius at each depth."]


@dataclass(frozen=True)
class DesignStep:
    """A figure that another method supplied to this one."""

    step: Annotated[Literal["ramming", "climb", "cavity"], "The method."]
    sets: Annotated[str, "The key whose value it supplies."]
    value: Annotated[float, "The value that was used, in that key's unit."]
    figures: Annotated[dict[str, float | bool | str | None], "The method's own main figures."]


@dataclass(frozen=True, kw_only=True)
class Response:
    """How the pile behaves under one set of grouting factors."""

    summary: LoadSettlementSummary
    curve: HeadCurve
    at_loads: Annotated[Sequence[State], "The pile at each of at.loads_kn."]
    at_settlements: Annotated[Sequence[State], "The pile at each of at.settlements_mm."]
    springs: Springs
    warnings: Annotated[Sequence[Caution], "What to know before using the figures."]


@dataclass(frozen=True)
class Envelope:
    """The pile without grouting, and with each bound of the grouting factors."""

    ungrouted: Response
    lower: Response
    mean: Response
    upper: Response


@dataclass(frozen=True, kw_only=True)
class LoadSettlementResult(Response, Result):
    """The pile's response. With grouting, it is that of the bound that grouting.factors names."""

    envelope: Annotated[Envelope | None, "Null without grouting."]
    soil_column: Annotated[SoilColumn | None, "Null where the toe has a base curve."]
    design_steps: Annotated[Sequence[DesignStep], "Figures derived by the other methods."]
    verdict: VerdictField = None
    method_record: RecordField = None
    calculation: CalculationField = ()
    interpreted_layers: InterpretedField = None
    resistance_steps: ResistanceStepsField = ()
