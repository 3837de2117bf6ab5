"""Drilled shafts by O'Neill and Reese (1999), FHWA-IF-99-025. Read in secondary sources.

Equation numbers are those under which FHWA's GEC 8 (2007) restates the method.
"""

import math
from functools import partial

import numpy as np
from numpy.polynomial import Polynomial

from pilework.codes import borehole_log
from pilework.codes.borehole_log import Strength
from pilework.codes.rules import Rules
from pilework.codes.unit_resistance import Array, Part, UnitResistance, effective_stress_kpa
from pilework.lockstep.numbers import as_array, number
from pilework.model.faults import Fault
from pilework.model.ground import Ground, Stratum
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.steps import formulas
from pilework.steps.figure import Figure, Working, kpa, metres

ATMOSPHERE_KPA = 101.325
CLAY_TOP_M = 1.5
SAND_SHAFT_LIMIT_KPA = 200.0
SAND_BASE_LIMIT_KPA = 2873.0
CLAY_SHAFT_LIMIT_KPA = 260.0
CLAY_BASE_LIMIT_KPA = 3830.0
_PER_BLOW_KPA = 57.5
_WIDE_BASE_M = 1.27
_WIDE_BASE_IN_CLAY_M = 1.9
_KSF_KPA, _INCH_M = 47.88, 0.0254
_ALPHA = ((1.5, 2.5), (0.55, 0.45))

# The trend lines in sand: fraction mobilised against movement, in per cent of the diameter.
SAND_SHAFT_TREND = Polynomial([0, 4.15, -7.36, 6.34, -2.16])
SAND_SHAFT_END_PERCENT = 0.908
SAND_BASE_TREND = Polynomial([0, 0.34861, -0.045115, 0.0035584, -0.0001079])
SAND_BASE_END_PERCENT = 5.068
"""Where the base's trend line reaches the nominal resistance."""


def alpha(strength_kpa: float) -> float:
    """The adhesion factor α in clay: 0.55 up to su / pa = 1.5, falling to 0.45 at 2.5.

    O'Neill and Reese (1999); GEC 8, eq. 5.6.

    Args:
        strength_kpa: su, the undrained strength.
    """
    return number(np.interp(strength_kpa / ATMOSPHERE_KPA, *_ALPHA))


def clay_friction_kpa(strength_kpa: Array) -> Array:
    """Unit side resistance in clay, α su, within its limit: O'Neill and Reese (1999).

    Args:
        strength_kpa: su, the undrained strength.
    """
    adhesion = np.interp(strength_kpa / ATMOSPHERE_KPA, *_ALPHA)
    return np.minimum(adhesion * strength_kpa, CLAY_SHAFT_LIMIT_KPA)


def beta(depth_m: Array, blows: float) -> Array:
    """The friction factor β in sand: 1.5 - 0.245 √z within 0.25 to 1.2, times N / 15 below N = 15.

    O'Neill and Reese (1999); GEC 8, eq. 5.18 and 5.19.

    Args:
        depth_m: z, below the ground surface.
        blows: N, the SPT blow count.
    """
    return np.minimum(np.maximum(1.5 - 0.245 * np.sqrt(depth_m), 0.25), 1.2) * min(blows / 15, 1.0)


def bearing_factor(strength_kpa: float | Array, depth_ratio: Array) -> Array:
    """The bearing factor Nc* in clay: 6.5, 8 and 9 at su = 25, 50 and 100 kPa.

    O'Neill and Reese (1999). A base less than three widths deep has less, by GEC 8, eq. 5.11.

    Args:
        strength_kpa: su, the undrained strength.
        depth_ratio: The base's depth over its width.
    """
    deep = np.interp(strength_kpa, (25, 50, 100), (6.5, 8.0, 9.0))
    return as_array(deep * np.minimum(2 / 3 * (1 + depth_ratio / 6), 1.0))


def sand_bearing_kpa(blows: float) -> float:
    """Unit base resistance in sand: 57.5 N, up to the 1999 edition's 30 tons a square foot.

    O'Neill and Reese (1999); GEC 8, eq. 5.20.

    Args:
        blows: N, the SPT blow count.
    """
    return min(_PER_BLOW_KPA * blows, SAND_BASE_LIMIT_KPA)


def frictionless_ends_m(stratum: Stratum, pile: Pile) -> tuple[float, float]:
    """The lengths of shaft in which clay gives no friction: O'Neill and Reese (1999).

    Args:
        stratum: Only a cohesive one has such lengths.
        pile: Supplies the diameter.

    Returns:
        The length below the ground surface, 1.5 m, and that above the toe, one diameter.
    """
    cohesive = borehole_log.behaviour_of(stratum.layer) == "cohesive"
    return (CLAY_TOP_M, pile.diameter_m) if cohesive else (0.0, 0.0)


def shaft_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit side resistance in kPa: α su in clay, and β σ′v in sand, each within its limit.

    O'Neill and Reese (1999); GEC 8, eq. 5.5 and 5.17.

    Args:
        stratum: Supplies su, or the blow count N.
        pile: A head below ground brings a note that the soil above it counts in the stress.
        ground: Supplies σ′v, the vertical effective stress.
        notes: Receives the defaults, assumptions and warnings.
    """
    behaviour = borehole_log.behaviour_of(stratum.layer)
    if behaviour is None:
        return borehole_log.outside_method(stratum, "shaft", notes)
    if behaviour == "cohesive":
        strength = clay_strength(stratum, ground, notes)
        factor = f"{alpha(strength.kpa[0]):.3g}" if strength.is_uniform else "α"
        notes.assume("Clay gives no friction in the top 1.5 m, or within one diameter of the toe.")
        return UnitResistance(
            strength.mapped(clay_friction_kpa),
            f"FHWA: {factor} su with su = {strength.shown} kPa, at most 260 kPa",
            working=partial(formulas.fhwa_clay, strength.at, alpha, CLAY_SHAFT_LIMIT_KPA),
        )
    blows = sand_blows(stratum, notes)
    borehole_log.note_stress(pile, ground, notes)
    loose = f" × {blows:g}/15" if blows < 15 else ""
    return UnitResistance(
        lambda z: np.minimum(
            beta(z, blows) * effective_stress_kpa(ground, z), SAND_SHAFT_LIMIT_KPA
        ),
        f"FHWA: β σ′v with β = (1.5 − 0.245 √z, within 0.25 to 1.2){loose}, at most 200 kPa",
        by_stress=True,
        working=partial(
            formulas.fhwa_sand, partial(beta, blows=blows), blows, SAND_SHAFT_LIMIT_KPA, ground
        ),
    )


def base_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit base resistance in kPa: Nc* su in clay, and 57.5 N in sand.

    O'Neill and Reese (1999); GEC 8, eq. 5.7 and 5.20.

    Args:
        stratum: Supplies su, or the blow count N.
        pile: Supplies the base's width.
        ground: Supplies the depths between which su changes.
        notes: Receives the defaults, assumptions and warnings.
    """
    behaviour = borehole_log.behaviour_of(stratum.layer)
    if behaviour is None:
        return borehole_log.outside_method(stratum, "base", notes)
    if behaviour == "granular":
        blows = sand_blows(stratum, notes)
        return UnitResistance(
            sand_bearing_kpa(blows),
            f"FHWA: 57.5 N with N = {blows:g}, at most 2,873 kPa",
            working=lambda _: formulas.limited(
                "GEC 8, eq. 5.20",
                SAND_BASE_LIMIT_KPA,
                "{} × {}",
                kpa("q_N", _PER_BLOW_KPA),
                Figure("N_60", blows),
            ),
        )
    return clay_base(clay_strength(stratum, ground, notes), pile)


def clay_base(strength_kpa: float | Strength, pile: Pile) -> UnitResistance:
    """Unit base resistance in clay, Nc* su, in kPa: O'Neill and Reese (1999); GEC 8, eq. 5.7.

    Args:
        strength_kpa: su, the undrained strength.
        pile: Supplies the base's width.
    """
    width_m = pile.base_width_m
    if isinstance(strength_kpa, Strength):
        strength = strength_kpa
    else:
        strength = Strength((0.0, 1.0), (strength_kpa, strength_kpa))

    su_kpa = partial(strength.at, reach_m=borehole_log.BASE_ZONE_WIDTHS * width_m)

    def written(depth_m: float) -> Working:
        su, sizes = (
            formulas.strength(su_kpa, depth_m),
            (metres("z_p", depth_m), metres("B", width_m)),
        )
        deep, nc = bearing_factor(su.value, np.array([np.inf, depth_m / width_m])).tolist()
        factor = formulas.fhwa_bearing_factor(deep, nc, su, *sizes)
        return formulas.by_strength("GEC 8, eq. 5.7", factor, CLAY_BASE_LIMIT_KPA, su_kpa, depth_m)

    def pressure_kpa(depths_m: Array) -> Array:
        su = su_kpa(depths_m)
        return np.minimum(bearing_factor(su, depths_m / width_m) * su, CLAY_BASE_LIMIT_KPA)

    return UnitResistance(
        pressure_kpa,
        f"FHWA: Nc* su with su = {strength.shown} kPa and Nc* up to 9, at most 3,830 kPa",
        working=written,
    )


def wide_base(stratum: Stratum, pile: Pile, ground: Ground) -> float:
    """The share of a wide base's pressure that comes at a tolerable settlement.

    O'Neill and Reese (1999): 1.27 m / B in sand. In clay, from B = 1.9 m, 2.5 / (a B + 2.5 b) with
    B in inches, a = 0.0071 + 0.0021 L / B up to 0.015, and b = 0.45 √(su in ksf) within 0.5 to 1.5.

    Args:
        stratum: Supplies the soil, and su.
        pile: Supplies B, the base's width, and L, its depth.
        ground: Supplies the depths between which su changes.
    """
    behaviour, width_m = borehole_log.behaviour_of(stratum.layer), pile.base_width_m
    if behaviour == "granular":
        return min(_WIDE_BASE_M / width_m, 1.0)
    if behaviour is None or width_m <= _WIDE_BASE_IN_CLAY_M:
        return 1.0
    strength = borehole_log.strength_of(stratum, ground, Notes())
    su_ksf = float(strength.at(np.array([pile.toe_depth_m]))[0]) / _KSF_KPA
    a = min(0.0071 + 0.0021 * pile.toe_depth_m / width_m, 0.015)
    b = min(max(0.45 * math.sqrt(su_ksf), 0.5), 1.5)
    return min(2.5 / (a * width_m / _INCH_M + 2.5 * b), 1.0)


def friction_limit_kpa(stratum: Stratum) -> float:
    """The most friction in clay and in sand. Other ground has no limit."""
    limits = {"cohesive": CLAY_SHAFT_LIMIT_KPA, "granular": SAND_SHAFT_LIMIT_KPA, None: math.inf}
    return limits[borehole_log.behaviour_of(stratum.layer)]


def gap(stratum: Stratum, part: Part, ground: Ground) -> Fault | None:
    """What a layer lacks. The formulas for sand need its blow count."""
    if borehole_log.behaviour_of(stratum.layer) == "granular" and stratum.layer.spt_n is None:
        return Fault(f"{stratum.pointer}/spt_n", "Is needed for FHWA's resistance in sand or silt.")
    return borehole_log.gap(stratum, part, ground)


def note_scope(pile: Pile, notes: Notes, reduces: bool = True) -> None:
    """Warn of a pile that is not a drilled shaft, and of a wide base, which a verdict `reduces`."""
    if pile.is_driven() or pile.wall_thickness_m is not None or pile.shape != "circle":
        notes.warn(
            "drilled_shaft_method",
            "FHWA's resistances come from round, solid drilled shafts, and this pile is not one.",
            "/pile",
        )
    if pile.base_width_m > _WIDE_BASE_M:
        taken = "No reduction is made for that: check the settlement."
        if reduces:
            taken = "Only a verdict's bearing_layer check reduces it: check the settlement."
        notes.warn(
            "large_base_settlement",
            f"This base reaches its resistance only at about {50 * pile.base_width_m:.0f} mm, 5% "
            f"of its width. {taken}",
            "/pile",
        )


def clay_strength(stratum: Stratum, ground: Ground, notes: Notes) -> Strength:
    """A clay's su, with a note where it is that of a weak rock."""
    borehole_log.note_behaviour(stratum, notes)
    strength = borehole_log.strength_of(stratum, ground, notes)
    if max(strength.kpa) > 2.5 * ATMOSPHERE_KPA:
        notes.note(
            "beyond_soil_range",
            f"In {stratum.label}, su is above 253 kPa, where FHWA turns to its methods for weak "
            "rock. The formulas for clay are carried on up to their limits.",
            stratum.pointer,
        )
    return strength


def sand_blows(stratum: Stratum, notes: Notes) -> float:
    """The blow count, or else the least of the sand's class."""
    blows = stratum.layer.spt_n
    borehole_log.note_behaviour(stratum, notes)
    borehole_log.note_gravel(stratum, notes)
    if blows is None:
        blows, _ = borehole_log.class_blows(stratum, notes)
        notes.derive(f"{stratum.path}.spt_n", blows, "the least of its class of density")
        return blows
    notes.assume("spt_n is N60, not corrected for overburden.")
    if blows > 50:
        notes.note(
            "beyond_soil_range",
            f"There are more than 50 blows in {stratum.label}, where FHWA turns to another "
            "method. It is taken as a sand of 50 blows.",
            f"{stratum.pointer}/spt_n",
        )
    return blows


RULES = Rules(
    name="fhwa",
    title="FHWA alpha method in clay and depth-dependent beta method in sand, for drilled shafts",
    source="O'Neill and Reese (1999), FHWA-IF-99-025; not the later editions' K0 method",
    factor_of_safety=2.5,
    shaft=shaft_resistance,
    base=base_resistance,
    gap=gap,
    note_scope=note_scope,
    frictionless_ends_m=frictionless_ends_m,
    friction_limit_kpa=friction_limit_kpa,
    wide_base=wide_base,
)
