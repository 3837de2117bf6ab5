"""Drilled shafts by Brown et al. (2018), FHWA GEC 10, chapter 10. Read in secondary sources."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from pilework.codes import borehole_log, fhwa_1999
from pilework.codes.fhwa_1999 import ATMOSPHERE_KPA
from pilework.codes.rules import Rules
from pilework.codes.unit_resistance import Array, Depths, Part, UnitResistance, effective_stress_kpa
from pilework.lockstep.numbers import as_array
from pilework.materials import crushing_strength_mpa, material_of
from pilework.model.faults import Fault
from pilework.model.fields import given
from pilework.model.ground import Ground, Stratum
from pilework.model.layer import Layer
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.model.soil import GRAVELS, Soil
from pilework.steps import formulas
from pilework.steps.figure import Figure, Working, kpa, vertical_stress, working

ROCK_BEARING_FACTOR = 2.5
"""N*cr of eq. 10-23, for rock that is massive or tightly jointed."""
_SHALLOW_M = 2.286
"""Above 7.5 ft, β stays at its value there."""
_MOST_BLOWS = 50
_WEAK_CONCRETE_MPA = 20.0

# Table 10-3: α_E against RQD.
_RQD_PERCENT = (20, 30, 50, 70, 100)
_JOINT_FACTORS = {"closed": (0.45, 0.5, 0.6, 0.85, 1.0), "open": (0.45, 0.5, 0.55, 0.55, 0.85)}


def clay_friction_kpa(strength_kpa: Array) -> Array:
    """Unit side resistance in clay, α su with α = 0.30 + 0.17 pa / su: GEC 10, eq. 10-18.

    α is held to 1, which it passes below su = 25 kPa.

    Args:
        strength_kpa: su, as a consolidated undrained triaxial test would give it.
    """
    return np.minimum(0.30 * strength_kpa + 0.17 * ATMOSPHERE_KPA, strength_kpa)


def friction_angle_deg(blows: float, stress_kpa: Array) -> Array:
    """φ′ = 27.5 + 9.2 log10 (N1)60, with Liao and Whitman's C_N = √(pa / σ′v), at most 2.

    Args:
        blows: N60, the SPT blow count.
        stress_kpa: σ′v, the vertical effective stress.
    """
    corrected = blows * np.minimum(np.sqrt(ATMOSPHERE_KPA / stress_kpa), 2.0)
    return as_array(27.5 + 9.2 * np.log10(np.maximum(corrected, 1.0)))


def preconsolidation_kpa(blows: float, soil: Soil | None) -> float:
    """σ′p = 0.47 N^m pa in sand, and 0.15 N pa in gravel: GEC 10, eq. 10-11 and 10-12.

    Args:
        blows: N60, the SPT blow count.
        soil: m is 0.8 in silty sand and silt, and otherwise 0.6, which gives less.
    """
    if soil in GRAVELS:
        return 0.15 * blows * ATMOSPHERE_KPA
    return 0.47 * math.pow(blows, _power(soil)) * ATMOSPHERE_KPA


def _power(soil: Soil | None) -> float:
    return 0.8 if soil in ("silty_sand", "silt") else 0.6


def beta(layer: Layer, blows: float, stress_kpa: Array) -> Array:
    """β = K0 tan φ′, with K0 = (1 - sin φ′) OCR^sin φ′ up to Kp: GEC 10, eq. 10-8 to 10-13.

    Args:
        layer: Its own φ′, K0 and interface angle go before the correlations.
        blows: N60, the SPT blow count.
        stress_kpa: σ′v, the vertical effective stress, above zero.
    """
    _, k0, interface = _earth_pressure(layer, blows, stress_kpa)
    return as_array(k0 * np.tan(interface))


def _earth_pressure(layer: Layer, blows: float, stress_kpa: Array) -> tuple[Depths, Depths, Depths]:
    """φ′, K0 and δ, with the angles in radians."""
    angle = np.radians(layer.friction_angle_deg or friction_angle_deg(blows, stress_kpa))
    sine = np.sin(angle)
    ocr = preconsolidation_kpa(blows, layer.soil) / stress_kpa  # As printed, it may be under 1.
    k0 = layer.k0 or np.minimum((1 - sine) * ocr**sine, (1 + sine) / (1 - sine))
    interface = math.radians(layer.interface_angle_deg) if layer.interface_angle_deg else angle
    return angle, k0, interface


def _written_beta(layer: Layer, blows: float, stress: Figure) -> Figure:
    """`beta` at one stress, with the correlations that the layer's own figures do not replace."""
    at, count, air = np.array(stress.value), Figure("N_60", blows), formulas.ATMOSPHERE
    radians, ratio, interface = _earth_pressure(layer, blows, at)
    angle, k0 = Figure("φ′", math.degrees(radians), "°"), Figure("K_0", float(ratio))
    if not layer.friction_angle_deg:
        angle = angle._replace(clause="GEC 10, 10.3.5").by(
            "27.5 + 9.2 × log10(max({} × min(√({} / {}), 2), 1))", count, air, stress
        )
    if not layer.k0:
        past = kpa("σ′_p", preconsolidation_kpa(blows, layer.soil), "GEC 10, eq. 10-11, 10-12")
        formula = (
            "0.15 × {} × {}"
            if layer.soil in GRAVELS
            else f"0.47 × {{}}^{_power(layer.soil)} × {{}}"
        )
        k0 = k0._replace(clause="GEC 10, eq. 10-8 to 10-13").by(
            "min((1 − sin({0})) × ({1} / {2})^sin({0}), (1 + sin({0})) / (1 − sin({0})))",
            angle, past.by(formula, count, air), stress,
        )  # fmt: skip
    delta = Figure("δ", math.degrees(interface), "°") if layer.interface_angle_deg else angle
    found = Figure("β", float(beta(layer, blows, at)), "", "GEC 10, eq. 10-8 to 10-13")
    return found.by("{} × tan({})", k0, delta)


def joint_factor(rqd_percent: float, joints: str) -> float:
    """C = 0.65 α_E of a socket in jointed or caving rock: GEC 10, eq. 10-22 and table 10-3.

    Args:
        rqd_percent: The rock quality designation.
        joints: "closed", or "open" for joints that are open or filled with gouge.
    """
    return 0.65 * float(np.interp(rqd_percent, _RQD_PERCENT, _JOINT_FACTORS[joints]))


def shaft_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit side resistance in kPa: α su in clay, β σ′v in sand, and C √(pa q_u) in rock.

    GEC 10 (2018), 10.3.5.

    Args:
        stratum: Supplies su, the blow count N, or the rock's strength q_u.
        pile: Its concrete limits q_u.
        ground: Supplies σ′v, the vertical effective stress.
        notes: Receives the defaults, assumptions and warnings.
    """
    behaviour = borehole_log.behaviour_of(stratum.layer)
    if borehole_log.is_rock_by_strength(stratum.layer, "shaft"):
        return _socket_side(stratum, pile, notes)
    if behaviour is None:
        return borehole_log.outside_method(stratum, "shaft", notes)
    if behaviour == "granular":
        return _sand_side(stratum, pile, ground, notes)
    strength = fhwa_1999.clay_strength(stratum, ground, notes)
    notes.assume("Clay gives no friction in the top 1.5 m.")
    notes.assume("su is taken as from a CIUC test. That of a UU or unconfined test gives less.")
    return UnitResistance(
        strength.mapped(clay_friction_kpa),
        f"FHWA 2018: α su with su = {strength.shown} kPa, α = 0.30 + 0.17 pa / su and at most 1",
        working=partial(formulas.fhwa_2018_clay, strength.at, clay_friction_kpa),
    )


def base_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit base resistance in kPa: 2.5 q_u in rock, and in soil as in the 1999 edition.

    GEC 10 (2018), eq. 10-14, 10-19, 10-20 and 10-23.

    Args:
        stratum: Supplies su, the blow count N, or the rock's strength q_u.
        pile: Supplies the base's width.
        ground: Supplies the depths between which su changes.
        notes: Receives the defaults, assumptions and warnings.
    """
    if not borehole_log.is_rock_by_strength(stratum.layer, "base"):
        return fhwa_1999.base_resistance(stratum, pile, ground, notes)
    strength_mpa = given(stratum.layer.rock_strength_mpa)
    borehole_log.note_sound_rock(stratum, notes)
    notes.assume("The socket's side keeps its peak friction while the base takes up its load.")
    return UnitResistance(
        1000 * ROCK_BEARING_FACTOR * strength_mpa,
        f"FHWA 2018: 2.5 q_u with q_u = {strength_mpa:g} MPa",
        working=lambda _: working(
            "GEC 10, eq. 10-23", f"{ROCK_BEARING_FACTOR:g} × {{}}", kpa("q_u", 1000 * strength_mpa)
        ),
    )


def gap(stratum: Stratum, part: Part, ground: Ground) -> Fault | None:
    """What a layer lacks. Rock needs its strength, and sand its blow count."""
    if borehole_log.is_rock_by_strength(stratum.layer, part):
        return None
    return fhwa_1999.gap(stratum, part, ground)


def frictionless_ends_m(stratum: Stratum, pile: Pile) -> tuple[float, float]:
    """Clay gives no friction in the top 1.5 m. This edition leaves none out above the toe."""
    return fhwa_1999.frictionless_ends_m(stratum, pile)[0], 0.0


def note_scope(pile: Pile, notes: Notes) -> None:
    """Warn of a pile that is not a drilled shaft, and of the movement that a wide base needs."""
    fhwa_1999.note_scope(pile, notes, reduces=False)


def _sand_side(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    layer, blows = stratum.layer, min(fhwa_1999.sand_blows(stratum, notes), _MOST_BLOWS)
    borehole_log.note_stress(pile, ground, notes)
    if layer.interface_angle_deg:
        layer = replace(layer, interface_angle_deg=borehole_log.interface_angle_deg(stratum, notes))
    if layer.friction_angle_deg is None:
        notes.assume(
            "A sand with no friction_angle_deg has 27.5 + 9.2 log (N1)60, with Liao and Whitman's "
            "correction for overburden, whose use here is not confirmed."
        )

    def least_kpa() -> float:
        return max(ground.effective_stress_kpa(min(_SHALLOW_M, ground.bottom_m)), 1e-6)

    def written(depth_m: float) -> Working:
        stress, shallow = (
            vertical_stress(ground, depth_m),
            kpa("σ′_v,s", least_kpa(), "GEC 10, 10.3.5"),
        )
        factor = _written_beta(layer, blows, stress if stress.value >= shallow.value else shallow)
        return working("GEC 10, 10.3.5", "{} × {}", factor, stress)

    def friction_kpa(depths_m: Array) -> Array:
        stress_kpa = effective_stress_kpa(ground, depths_m)
        return beta(layer, blows, np.maximum(stress_kpa, least_kpa())) * stress_kpa

    return UnitResistance(
        friction_kpa, f"FHWA 2018: K0 tan δ σ′v with N = {blows:g}", by_stress=True, working=written
    )


def _socket_side(stratum: Stratum, pile: Pile, notes: Notes) -> UnitResistance:
    """Eq. 10-21, or eq. 10-22 where the rock has an RQD."""
    layer, factor = stratum.layer, 1.0
    concrete_mpa = crushing_strength_mpa(pile) if material_of(pile) != "steel" else None
    if concrete_mpa is None:
        concrete_mpa = _WEAK_CONCRETE_MPA
    strength_mpa = given(layer.rock_strength_mpa)
    if strength_mpa > concrete_mpa:
        notes.assume(
            f"On a socket's side, q_u is held to the concrete's {concrete_mpa:g} MPa, which "
            "pile.strength_mpa sets."
        )
        strength_mpa = concrete_mpa
    if layer.rqd_percent is None:
        borehole_log.note_sound_rock(stratum, notes)
    else:
        if layer.rock_joints is None:
            notes.default(f"{stratum.path}.rock_joints", "open", "the weaker")
        factor = joint_factor(layer.rqd_percent, layer.rock_joints or "open")
    return UnitResistance(
        factor * math.sqrt(ATMOSPHERE_KPA * 1000 * strength_mpa),
        f"FHWA 2018: C √(pa q_u) with C = {factor:.3g}, q_u = {strength_mpa:g} MPa",
        working=lambda _: working(
            "GEC 10, eq. 10-21, 10-22",
            "{} × √({} × {})",
            Figure("C", factor),
            formulas.ATMOSPHERE,
            kpa("q_u", 1000 * strength_mpa),
        ),
    )


RULES = Rules(
    name="fhwa_2018",
    title="FHWA alpha method in clay, K0 method in sand, and rock sockets, for drilled shafts",
    source="Brown et al. (2018), FHWA GEC 10, 10.3.5",
    factor_of_safety=fhwa_1999.RULES.factor_of_safety,
    shaft=shaft_resistance,
    base=base_resistance,
    gap=gap,
    note_scope=note_scope,
    frictionless_ends_m=frictionless_ends_m,
    reads_interface_angle=lambda layer: borehole_log.behaviour_of(layer) == "granular",
)
