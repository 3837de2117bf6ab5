"""One layer of soil."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from pilework.model.curve import PER_METRE_MODELS, Curve
from pilework.model.faults import Fault
from pilework.model.fields import Input, Range, Size, Spelling
from pilework.model.grouting import Bound
from pilework.model.soil import GRAVELS, SANDS, Soil, soil_named

STRENGTHS = ("undrained_strength_kpa", "friction_angle_deg", "spt_n", "density")
"""The keys by which a log gives a soil's strength."""
_FACTOR = Range(0.1, 20)
OWN_FRICTION_KEYS = ("adhesion_factor", "friction_factor", "interface_angle_deg")
Density = Literal["very_loose", "loose", "medium_dense", "dense", "very_dense"]


@dataclass(frozen=True)
class Spread(Input):
    """A grouting factor's bounds, as tables 3 and 4 of Wan et al. (2018) give them."""

    lower: Annotated[float, "Lower bound.", _FACTOR]
    mean: Annotated[float, "Mean.", _FACTOR]
    upper: Annotated[float, "Upper bound.", _FACTOR]
    cov: Annotated[float | None, "Coefficient of variation.", Range(0, 2)] = None

    def faults(self) -> Iterator[Fault]:
        if self.lower > self.mean or self.mean > self.upper:
            yield Fault("/mean", "The mean must lie between the lower and the upper bound.")


def at_bound(factor: float | Spread, bound: Bound) -> float:
    """A grouting factor at one bound. A single number stands for all three."""
    value: float = getattr(factor, bound) if isinstance(factor, Spread) else factor
    return value * 1.0


@dataclass(frozen=True, kw_only=True)
class Layer(Input):
    """A layer. Each analysis reads the properties that it needs, and names any that it lacks."""

    name: Annotated[str | None, "Its name or number in the log.", Size(0, 500)] = None
    soil: Annotated[Soil | None, "Soil type.", Spelling(soil_named)] = None
    thickness_m: Annotated[float, "Thickness; a layer of zero is skipped.", Range(0, 1000)]
    unit_weight_kn_m3: Annotated[float | None, "Total unit weight.", Range(5, 35)] = None
    cohesion_kpa: Annotated[float | None, "Cohesion c.", Range(0, 5000)] = None
    friction_angle_deg: Annotated[float | None, "Friction angle φ.", Range(0, 60)] = None
    undrained_strength_kpa: Annotated[float | None, "Undrained strength su.", Range(0, 5000)] = None
    spt_n: Annotated[float | None, "SPT blow count N.", Range(0, 1000)] = None
    penetration_resistance_mpa: Annotated[
        float | None, "Specific penetration resistance p_s (not q_c).", Range(0, 100)
    ] = None
    consistency: Annotated[Literal["soft", "stiff"] | None, "Consistency of a clay."] = None
    density: Annotated[Density | None, "Relative density of a sand."] = None
    modulus_mpa: Annotated[
        float | None, "Compression modulus Es of a site report.", Range(0.05, 200_000)
    ] = None
    shear_modulus_mpa: Annotated[float | None, "Shear modulus G.", Range(0.02, 100_000)] = None
    poisson: Annotated[float | None, "Poisson's ratio.", Range(0, 0.5)] = None
    k0: Annotated[float | None, "Earth pressure coefficient at rest.", Range(0, 5, True)] = None
    grouting_modulus_mpa: Annotated[
        float | None, "Short-term modulus under grout pressure.", Range(0.5, 50_000)
    ] = None
    bearing_kpa: Annotated[float | None, "Bearing value f_ak.", Range(0, 20_000)] = None
    depth_factor: Annotated[float | None, "Depth factor eta_d on f_ak.", Range(0, 10)] = None
    shaft_resistance_kpa: Annotated[
        float | None, "Ultimate shaft resistance q_sik.", Range(0, 5000)
    ] = None
    base_resistance_kpa: Annotated[
        float | None, "Ultimate base resistance q_pk.", Range(0, 100_000)
    ] = None
    failure_ratio: Annotated[
        float | None, "R_f, for a curve estimated from soil properties.", Range(0.5, 1)
    ] = None
    janbu_angle_deg: Annotated[
        float | None, "Janbu's angle, for an estimated base resistance.", Range(45, 120)
    ] = None
    shaft: Annotated[Curve | None, "Shaft friction against slip."] = None
    base: Annotated[Curve | None, "Base pressure against toe movement."] = None
    alpha_s: Annotated[float | Spread | None, "Grouting factor on shaft stiffness.", _FACTOR] = None
    beta_s: Annotated[float | Spread | None, "Grouting factor on shaft resistance.", _FACTOR] = None
    alpha_b: Annotated[float | Spread | None, "Grouting factor on base stiffness.", _FACTOR] = None
    beta_b: Annotated[float | Spread | None, "Grouting factor on base resistance.", _FACTOR] = None
    undrained_strength_bottom_kpa: Annotated[
        float | None, "su at its bottom; su then runs straight from top to bottom.", Range(0, 5000)
    ] = None
    rock_strength_mpa: Annotated[
        float | None, "Uniaxial compressive strength of rock, q_u or f_rk.", Range(0.1, 400)
    ] = None
    tension_factor: Annotated[
        float | None, "Friction in tension over that in compression.", Range(0, 1, True)
    ] = None
    drag_factor: Annotated[
        float | None, "ξ_n: drag over effective stress, in a layer that settles.", Range(0, 1, True)
    ] = None
    liquefaction_factor: Annotated[
        float | None, "The share of its resistance that a liquefiable layer keeps.", Range(0, 1)
    ] = None
    adhesion_factor: Annotated[
        float | None, "Its own α: friction is α su.", Range(0, 1.5, True)
    ] = None
    friction_factor: Annotated[
        float | None, "Its own β: friction is β times the effective stress.", Range(0, 4, True)
    ] = None
    interface_angle_deg: Annotated[
        float | None, "Its own δ: friction is K tan δ times the effective stress.", Range(5, 45)
    ] = None
    description: Annotated[
        str | None, "What the log calls its soil, where the name does not say.", Size(0, 500)
    ] = None
    rqd_percent: Annotated[
        float | None, "RQD of rock that is jointed, or may cave in the bore.", Range(0, 100)
    ] = None
    rock_joints: Annotated[
        Literal["closed", "open"] | None, "With rqd_percent. Joints filled with gouge are open."
    ] = None
    socket_factor: Annotated[
        float | None, "JGJ 94's ζ_r for a socket in it, in place of the table's.", Range(0.1, 2.5)
    ] = None

    @property
    def has_strength(self) -> bool:
        return any(getattr(self, key) is not None for key in STRENGTHS)

    @property
    def words(self) -> str:
        """All that the log says of it: its name and its description."""
        return " ".join(filter(None, (self.name, self.description)))

    def _has_only_an_angle(self) -> bool:
        own = any(curve and curve.states_resistance for curve in (self.shaft, self.base))
        others = (self.spt_n, self.density, self.shaft_resistance_kpa, self.base_resistance_kpa)
        return not own and not self.cohesion_kpa and all(value is None for value in others)

    def faults(self) -> Iterator[Fault]:
        granular = self.soil in SANDS or self.soil in GRAVELS
        if granular and self.friction_angle_deg == 0 and self._has_only_an_angle():
            yield Fault(
                "/friction_angle_deg",
                "A sand or gravel cannot have an angle of 0. Give its own, or spt_n or density.",
            )
        if self.undrained_strength_bottom_kpa is not None and self.undrained_strength_kpa is None:
            yield Fault(
                "/undrained_strength_kpa",
                "Is needed with undrained_strength_bottom_kpa, as su at the layer's top.",
            )
        for key in [key for key in OWN_FRICTION_KEYS if getattr(self, key) is not None][1:]:
            yield Fault(
                f"/{key}",
                "Give only one of adhesion_factor, friction_factor and interface_angle_deg: each "
                "states the layer's friction.",
            )
        if self.base is not None and self.base.model in PER_METRE_MODELS:
            yield Fault(
                "/base/model",
                f"{self.base.model} is a force per metre of shaft; for a base use bilinear.",
            )
