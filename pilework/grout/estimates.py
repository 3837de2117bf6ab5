"""Resistance from c and φ, and stiffness from a modulus: Wan et al. (2018), eq. 5 and 6."""

import math
from functools import partial

import numpy as np

from pilework.codes import api_rp2geo, fhwa_1999
from pilework.codes.borehole_log import note_fill, note_stress, reported_kpa
from pilework.codes.rules import Rules
from pilework.codes.unit_resistance import Part, UnitResistance, effective_stress_kpa
from pilework.grout import janbu
from pilework.lockstep.numbers import of_number
from pilework.model.curve import Curve
from pilework.model.faults import Fault, refusal
from pilework.model.fields import given
from pilework.model.ground import ROUNDING_M, Ground, Stratum
from pilework.model.layer import Layer
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.model.soil import GRAVELS, SANDS
from pilework.steps import formulas
from pilework.steps.figure import Figure

POISSON = 0.3
FAILURE_RATIO = 0.9
_FASTEST_PER_MM = 100.0


def gap(stratum: Stratum, part: Part, ground: Ground) -> Fault | None:
    """What a layer lacks for eq. 5, or for Janbu's base."""
    layer = stratum.layer
    # With φ = 0 beside an undrained strength, that strength is the soil's, and eq. 5 cannot use it.
    undrained = layer.friction_angle_deg == 0 and layer.undrained_strength_kpa is not None
    if reported_kpa(layer, part) is None and (layer.friction_angle_deg is None or undrained):
        return Fault(
            f"{stratum.pointer}/friction_angle_deg",
            f"Is needed for an estimated resistance. Give it, or {part}_resistance_kpa.",
        )
    return None


def shaft_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit shaft friction in kPa: as reported, or else K0 σ′v tan φ / R_f.

    Wan et al. (2018), eq. 5, with the horizontal effective stress as σn.

    Args:
        stratum: Supplies φ, K0 and the failure ratio R_f.
        pile: A head below ground brings a note that the soil above it counts in the stress.
        ground: Supplies σ′v, the vertical effective stress.
        notes: Receives the defaults, assumptions and warnings.
    """
    layer, path = stratum.layer, stratum.path
    if layer.shaft_resistance_kpa is not None:
        return UnitResistance(layer.shaft_resistance_kpa, "the layer's shaft_resistance_kpa")
    angle = math.radians(given(layer.friction_angle_deg))
    k0 = notes.or_default(layer.k0, f"{path}.k0", 1 - math.sin(angle), "1 - sin φ")
    ratio = notes.or_default(layer.failure_ratio, f"{path}.failure_ratio", FAILURE_RATIO, "default")
    notes.warn(
        "estimated_shaft_resistance",
        "Shaft resistance from K0 σ' tan φ / R_f leaves out cohesion, and was 0.05 to 1.8 times "
        "the measured value on Wan et al.'s pile. Prefer shaft_resistance_kpa from a site report.",
    )
    if angle == 0:
        notes.warn(
            "no_shaft_resistance",
            f"There is no friction angle above zero in {stratum.label}, so its estimated shaft "
            "resistance is nil. Give its shaft_resistance_kpa, or a curve.",
            f"{stratum.pointer}/friction_angle_deg",
        )
    note_fill(stratum, notes)
    note_stress(pile, ground, notes)
    beta = k0 * math.tan(angle) / ratio
    factor = Figure("β", beta).by(
        "{} × tan({}) / {}",
        Figure("K_0", k0),
        Figure("φ′", math.degrees(angle), "°"),
        Figure("R_f", ratio),
    )
    return UnitResistance(
        lambda z: beta * effective_stress_kpa(ground, z),
        f"Wan et al. (2018), eq. 5: {beta:.3g} σ′v",
        by_stress=True,
        working=partial(formulas.by_stress, "Wan et al. (2018), eq. 5", factor, math.inf, ground),
    )


def base_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit base resistance in kPa: as reported, or else c Nc + σ′v Nq after Janbu (1976).

    Args:
        stratum: Supplies c, φ and Janbu's angle.
        pile: Sets the limit: API's if it is driven into sand or gravel, else FHWA's.
        ground: Supplies σ′v, the vertical effective stress.
        notes: Receives the defaults, assumptions and warnings.
    """
    layer, path = stratum.layer, stratum.path
    if layer.base_resistance_kpa is not None:
        return UnitResistance(layer.base_resistance_kpa, "the layer's base_resistance_kpa")
    usual = janbu.default_angle_deg(layer.soil)
    angle = notes.or_default(layer.janbu_angle_deg, f"{path}.janbu_angle_deg", usual, "by soil")
    cohesion = notes.or_default(layer.cohesion_kpa, f"{path}.cohesion_kpa", 0.0, "default")
    friction = given(layer.friction_angle_deg)
    nq, nc = janbu.bearing_factors(friction, angle)
    most_kpa = fhwa_1999.SAND_BASE_LIMIT_KPA
    if pile.is_driven() and layer.soil in SANDS | GRAVELS:
        most_kpa = api_rp2geo.sand_row(stratum, Notes()).base_limit_kpa
    notes.warn(
        "estimated_base_resistance",
        f"The base resistance is Janbu's, held to the codes' {most_kpa:,g} kPa. It takes a clean, "
        "undisturbed toe, and without that limit was 27 times the measured value on Wan et al.'s "
        "bored pile. Prefer base_resistance_kpa from a site report.",
        f"{stratum.pointer}/base_resistance_kpa",
    )
    note_stress(pile, ground, notes)
    return UnitResistance(
        lambda z: np.minimum(
            janbu.base_resistance_kpa(cohesion, friction, effective_stress_kpa(ground, z), angle),
            most_kpa,
        ),
        f"Janbu (1976): {nc:.3g} c + {nq:.3g} σ′v, at most {most_kpa:,g} kPa",
        by_stress=True,
        working=partial(
            formulas.janbu_base, (nq, nc), (friction, angle), cohesion, most_kpa, ground
        ),
    )


RULES = Rules(
    name="estimated",
    title="Friction from the friction angle, and Janbu's base within the codes' limits",
    source="Wan, Dai and Gong (2018), eq. 5; Janbu (1976)",
    factor_of_safety=fhwa_1999.RULES.factor_of_safety,
    shaft=shaft_resistance,
    base=base_resistance,
    gap=gap,
)


def stiffness_kpa_mm(
    stratum: Stratum, part: Part, pile: Pile, ground: Ground, notes: Notes
) -> float:
    """The initial slope of a layer's curve: Wan et al. (2018), eq. 6.

    It is G / (r0 ln(r_m / r0)) on the shaft, and 4 G / (π r0 (1 - ν)) under the base.

    Args:
        stratum: Supplies the shear modulus G and Poisson's ratio ν.
        part: Which of the two curves.
        pile: Supplies the radius r0, and the length L in r_m = 2.5 L ρ (1 - ν).
        ground: Supplies ρ, the inhomogeneity along the shaft.
        notes: Receives the defaults, assumptions and warnings.

    Raises:
        InputError: If the layer has no modulus.
    """
    asked = getattr(stratum.layer, part) is not None
    if not _has_modulus(stratum.layer, asked):
        raise refusal(
            f"{stratum.pointer}/shear_modulus_mpa",
            "Is needed for an estimated curve. Give it, or the site report's modulus_mpa.",
        )
    shear_mpa, poisson = _shear_modulus_mpa(stratum, notes), _poisson(stratum, notes)
    notes.note(
        "estimated_curve",
        "Layers without a curve were given one from their soil properties (see the derived "
        "values). Such curves are rough: confirm them by a load test before final design.",
    )
    if part == "base":
        return 4 * shear_mpa / (math.pi * pile.base_radius_m * (1 - poisson))
    radius_m = pile.perimeter_m / (2 * math.pi)
    length_m = pile.toe_depth_m - pile.embedded_top_m
    # A toe on rock, or a stub, would put r_m inside the pile: hence the floor.
    reach_m = 2.5 * length_m * _inhomogeneity(pile, ground, asked, notes) * (1 - poisson)
    reach_m = max(reach_m, length_m / 4, 2 * radius_m)
    notes.derive(
        f"{curve_path(stratum, part, pile)}.influence_radius_m",
        reach_m,
        "2.5 L ρ (1 - ν), at least L / 4 and 2 r0",
    )
    return shear_mpa / (radius_m * of_number(math.log, reach_m / radius_m))


def exponential(ultimate_kpa: float, stiffness: float) -> Curve:
    """The curve a (1 - exp(-b s)) with a given limit and slope: Wan et al. (2018), eq. 3.

    Args:
        ultimate_kpa: a.
        stiffness: a b, the initial slope, in kPa per mm.
    """
    steep = stiffness >= _FASTEST_PER_MM * ultimate_kpa
    rate = _FASTEST_PER_MM if steep else stiffness / ultimate_kpa
    return Curve("exponential", ultimate_kpa=ultimate_kpa, rate_per_mm=rate)


def curve_path(stratum: Stratum, part: Part, pile: Pile) -> str:
    """The key under which the provenance lists what was derived for a curve."""
    in_column = part == "shaft" and stratum.top_m > pile.toe_depth_m - ROUNDING_M
    return f"{stratum.path}.{'shaft_below_toe' if in_column else part}"


def _has_modulus(layer: Layer, or_es: bool) -> bool:
    return layer.shear_modulus_mpa is not None or (or_es and layer.modulus_mpa is not None)


def _poisson(stratum: Stratum, notes: Notes) -> float:
    return notes.or_default(stratum.layer.poisson, f"{stratum.path}.poisson", POISSON, "default")


def _shear_modulus_mpa(stratum: Stratum, notes: Notes) -> float:
    if stratum.layer.shear_modulus_mpa is not None:
        return stratum.layer.shear_modulus_mpa
    shear_mpa = given(stratum.layer.modulus_mpa) / (2 * (1 + _poisson(stratum, notes)))
    notes.derive(f"{stratum.path}.shear_modulus_mpa", shear_mpa, "modulus_mpa / (2 (1 + ν))")
    notes.warn(
        "estimated_shear_modulus",
        "A shear modulus from the site report's Es made shaft curves 14 to 60 times softer than "
        "measured on Wan et al.'s pile, so settlement is likely overstated. Prefer "
        "shear_modulus_mpa.",
    )
    return shear_mpa


def _inhomogeneity(pile: Pile, ground: Ground, or_es: bool, notes: Notes) -> float:
    """ρ of eq. 6: the shear modulus at mid-length over that at the toe."""
    middle = ground.bearing((pile.toe_depth_m + pile.embedded_top_m) / 2)
    toe = ground.bearing(pile.toe_depth_m)
    if not (_has_modulus(middle.layer, or_es) and _has_modulus(toe.layer, or_es)):
        notes.default("inhomogeneity", 1.0, "ρ: no modulus is given at mid-length or at the toe")
        return 1.0
    rho = _shear_modulus_mpa(middle, notes) / _shear_modulus_mpa(toe, notes)
    notes.derive("inhomogeneity", rho, "ρ: shear modulus at mid-length over that at the toe")
    return rho
