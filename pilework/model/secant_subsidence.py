"""The case and the result of `secant_subsidence`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from pilework.model.faults import Fault
from pilework.model.fields import Input, Range, Size
from pilework.model.ground import Ground, lacking, reach_faults
from pilework.model.interpreted import InterpretedField
from pilework.model.pile import Pile, h_section_faults
from pilework.model.result import Result

_K1 = Range(0, 10_000, above=True)


@dataclass(frozen=True)
class ToeOption(Input):
    """A wider or stronger toe to try. What is left out stays as it is."""

    name: Annotated[str | None, "Your name for it.", Size(0, 500)] = None
    base_diameter_m: Annotated[float | None, "Diameter of a wider toe.", Range(0.02, 20)] = None
    bearing_kpa: Annotated[float | None, "f_ak of the improved soil.", Range(0, 20_000)] = None
    depth_factor: Annotated[float | None, "eta_d of the improved soil.", Range(0, 10)] = None
    modulus_mpa: Annotated[float | None, "Es of the improved soil.", Range(0.05, 200_000)] = None


@dataclass(frozen=True, kw_only=True)
class Casting(Input):
    """How a secant pile is cast, and what such piles have done at the site."""

    retarded: Annotated[bool, "Whether it is a plain pile of retarded concrete."] = False
    k2: Annotated[
        float | None, "Factor for setting time; left out, 1, or 1.2 if retarded.", Range(1, 2)
    ] = None
    k1: Annotated[
        float | None,
        "Factor of the published form; left out, fitted, or the 23.57 of Chen et al. (2008).",
        _K1,
    ] = None
    k1_consistent: Annotated[
        float | None, "Factor of the consistent form; left out, fitted, or 88.3.", _K1
    ] = None
    observed_subsidence_mm: Annotated[
        Sequence[float] | None, "Subsidence of piles like this one, to which k1 is fitted.",
        Range(0, 30_000), Size(1, "points"),
    ] = None  # fmt: skip
    debris_mm: Annotated[float, "s1, from loose soil left at the toe.", Range(0, 2000)] = 100.0
    settlement_factor: Annotated[
        float | None, "ψ on the layer sum; left out, by the toe's soil.", Range(0.1, 5)
    ] = None
    toe_options: Annotated[Sequence[ToeOption], "Wider or stronger toes to try.", Size(0, 50)] = ()


@dataclass(frozen=True, kw_only=True)
class SecantSubsidenceCase(Input):
    """A pile cast inside a casing, whose fresh concrete stands on the toe alone."""

    pile: Pile
    ground: Ground
    casting: Casting = Casting()

    def faults(self) -> Iterator[Fault]:
        yield from h_section_faults(self.pile, "Subsidence while casting")
        pile, ground = self.pile, self.ground
        for index, option in enumerate(self.casting.toe_options):
            if option.base_diameter_m is not None and option.base_diameter_m < pile.diameter_m:
                yield Fault(
                    f"/casting/toe_options/{index}/base_diameter_m",
                    f"A wider toe must be at least as wide as the shaft ({pile.diameter_m:g} m).",
                )
        yield from reach_faults(pile, ground)
        if ground.sounding is None:
            above = ground.between(0, pile.toe_depth_m)
            yield from lacking(above, "unit_weight_kn_m3", "overburden")
        if pile.toe_depth_m <= ground.bottom_m + 1e-6:
            bearing = ground.as_logged.bearing(pile.toe_depth_m)
            yield from lacking([bearing], "bearing_kpa", "the toe's check")


@dataclass(frozen=True)
class SecantSubsidenceSummary:
    """The main figures. Those of subsidence are null where it cannot be estimated."""

    sinks: Annotated[bool, "Whether the toe fails before the concrete sets, by either form."]
    subsidence_mm: Annotated[float | None, "Subsidence to design on: the larger of the two forms'."]
    governing_form: Annotated[Literal["published", "consistent"] | None, "The form that gives it."]
    bearing_limit_kpa: Annotated[float, "2 f_a, the most that the toe bears."]
    total_pressure_kpa: Annotated[float, "Toe pressure and overburden, the larger of the forms'."]
    critical_length_m: Annotated[float | None, "The shorter of the two forms' critical lengths."]
    sinks_after_setting: Annotated[bool, "Whether it still fails with shaft friction."]
    soil_plug_m: Annotated[float | None, "Height of soil to leave in the casing."]
    overpour_m: Annotated[float | None, "Height of concrete to pour above the head."]
    overpour_m3: Annotated[float | None, "Volume of that concrete."]
    needed_base_diameter_m: Annotated[
        float | None, "Least toe diameter that both forms pass; null where none does."
    ]
    needed_bearing_kpa: Annotated[float, "Least f_ak that both forms pass."]
    liquefaction_risk: Annotated[bool, "Whether the toe is in sand or silt under water."]


@dataclass(frozen=True)
class SetToeCheck:
    """The bearing check once the concrete has set and the shaft carries."""

    shaft_resistance_kn: Annotated[float, "Ultimate shaft resistance."]
    toe_pressure_kpa: Annotated[float, "Pressure of the pile on its toe, at least zero."]
    total_pressure_kpa: Annotated[float, "That and the overburden."]
    sinks: Annotated[bool, "Whether that exceeds the bearing limit."]


@dataclass(frozen=True)
class FreshToeCheck:
    """The bearing check before the concrete sets, and the subsidence, by one form."""

    toe_pressure_kpa: Annotated[float, "Pressure of the concrete on the toe."]
    total_pressure_kpa: Annotated[float, "That and the overburden."]
    sinks: Annotated[bool, "Whether that exceeds the bearing limit."]
    critical_length_m: Annotated[float | None, "Length from which it sinks; null where none is."]
    subsidence_mm: Annotated[float | None, "s1 + s2 + s3."]
    debris_mm: Annotated[float, "s1, from loose soil at the toe."]
    toe_mm: Annotated[float | None, "s2: eq. 5 on a failed toe, the layer sum on a sound one."]
    setting_mm: Annotated[float, "s3, the concrete's own settlement."]
    k1: Annotated[float, "The factor for eq. 5."]
    fitted_k1: Annotated[float | None, "The factor that gives the mean observed subsidence."]
    after_setting: SetToeCheck


@dataclass(frozen=True)
class ToeOptionEffect:
    """The pile on a wider or stronger toe."""

    name: Annotated[str | None, "The option's name."]
    sinks: Annotated[bool, "Whether the toe fails, by either form."]
    total_pressure_kpa: Annotated[float, "Toe pressure and overburden, the larger of the forms'."]
    bearing_limit_kpa: Annotated[float, "2 f_a."]
    subsidence_mm: Annotated[float | None, "The larger of the two forms'."]
    reduction_mm: Annotated[float | None, "How much less that is than on the toe as it is."]


@dataclass(frozen=True)
class SecantLengthCurve:
    """The check against pile length with the toe's soil held: straight lines, as parallel lists."""

    length_m: Annotated[Sequence[float], "Pile length."]
    published_kpa: Annotated[Sequence[float], "Total pressure by the published form."]
    consistent_kpa: Annotated[Sequence[float], "Total pressure by the consistent form."]
    bearing_limit_kpa: Annotated[Sequence[float], "2 f_a."]


@dataclass(frozen=True, kw_only=True)
class SecantSubsidenceResult(Result):
    """Whether the fresh pile sinks, how far, and what to allow for it."""

    summary: SecantSubsidenceSummary
    published: Annotated[FreshToeCheck, "As printed: the pressure is divided by the area again."]
    consistent: Annotated[FreshToeCheck, "With the concrete's weight over the toe's area."]
    toe_options: Annotated[Sequence[ToeOptionEffect], "One for each of casting.toe_options."]
    length_curve: SecantLengthCurve
    interpreted_layers: InterpretedField = None
