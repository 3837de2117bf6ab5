"""The Unified CPT method for driven piles: Lehane et al. (2020) in sand, and (2022) in clay."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from pilework.codes import api_rp2geo, cone
from pilework.codes.rules import Factors, Record, Rules
from pilework.codes.standard_curves import Shape
from pilework.codes.unit_resistance import Array, Part, UnitResistance
from pilework.cpt.correlations import PA_KPA, is_sensitive
from pilework.cpt.interpretation import Interpretation
from pilework.model.ground import Ground, Stratum
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.steps import cone_formulas
from pilework.steps.figure import Working

WINDOW_WIDTHS = 1.5
SAND_IC, SILT_IC = 2.05, 2.5
"""The greatest Ic of each, after Lehane et al. (2022)."""
CLAY_RESIDUAL = 0.8
_CONE_M = 0.0357
_SAND_IN_TENSION = 0.75
_SLIPS = np.linspace(0, 1, 17)[1:] ** 1.5
_SAND_SHAFT_FRACTIONS = tuple((_SLIPS * (2 - _SLIPS)).tolist())
_SETTLEMENTS = 0.1 * np.linspace(0, 1, 25)[1:] ** 2.5
_SAND_BASE_FRACTIONS = tuple((_SETTLEMENTS / (0.01 + 0.9 * _SETTLEMENTS)).tolist())


class Section(NamedTuple):
    """A pile as the round one of the same area."""

    diameter_m: float
    solid_m: float
    """D*, the diameter of a solid pile with as much material."""
    area_ratio: float
    """Are, the share of its outline that displaces soil."""


def section_of(pile: Pile) -> Section:
    """Are = 1 − PLR (Di / D)², with PLR = tanh(0.3 √(Di / dc)). An H section has no plug."""
    diameter_m = math.sqrt(4 * pile.gross_area_m2 / math.pi)
    open_h = pile.shape == "h" and pile.open_toe is not False
    if not (open_h or (pile.may_be_open and pile.open_toe)):
        return Section(diameter_m, diameter_m, 1.0)
    hollow = 1 - pile.section_area_m2 / pile.gross_area_m2
    bore_m = diameter_m * math.sqrt(hollow)
    coring = 1.0 if pile.shape == "h" else math.tanh(0.3 * math.sqrt(bore_m / _CONE_M))
    return Section(diameter_m, diameter_m * math.sqrt(1 - hollow), 1 - coring * hollow)


def clean_sand_qc_kpa(cpt: Interpretation) -> Array:
    """qt, raised in silt by 3.93 Ic² − 14.78 Ic + 14.78."""
    silt = (cpt.ic > SAND_IC) & (cpt.ic <= SILT_IC)
    return np.asarray(cpt.qt_kpa * np.where(silt, 3.93 * cpt.ic**2 - 14.78 * cpt.ic + 14.78, 1.0))


def sand_friction_kpa(
    qc_kpa: Array, effective_kpa: Array, above_toe_m: Array, section: Section
) -> Array:
    """(σ′rc + Δσ′rd) tan 29°, in compression."""
    fatigue = np.maximum(above_toe_m / section.diameter_m, 1.0) ** -0.4
    dilation_kpa = qc_kpa / 10 * (effective_kpa / qc_kpa) ** 0.33 * _CONE_M / section.diameter_m
    radial_kpa = qc_kpa / 44 * section.area_ratio**0.3 * fatigue + dilation_kpa
    return np.asarray(radial_kpa * math.tan(math.radians(29)))


def friction_kpa(section: Section, cpt: Interpretation, above_toe_m: Array) -> Array:
    """Sand's friction; in clay 0.07 Fst qt max(1, h / D*)^−0.25, with Fst = 0.5 if sensitive."""
    sand_kpa = sand_friction_kpa(clean_sand_qc_kpa(cpt), cpt.effective_kpa, above_toe_m, section)
    peak_kpa = 0.07 * np.where(is_sensitive(cpt.qtn, cpt.fr_percent), 0.5, 1.0) * cpt.qt_kpa
    clay_kpa = peak_kpa * np.maximum(above_toe_m / section.solid_m, 1.0) ** -0.25
    return np.where(cpt.ic > SILT_IC, clay_kpa, sand_kpa)


def _written(section: Section, cpt: Interpretation, row: int, above_toe_m: float) -> Working:
    if cpt.ic[row] > SILT_IC:
        sensitivity = 0.5 if is_sensitive(cpt.qtn, cpt.fr_percent)[row] else 1.0
        return cone_formulas.unified_clay(
            cpt.qt_kpa[row], sensitivity, above_toe_m, section.solid_m
        )
    qc_kpa, sizes_m = clean_sand_qc_kpa(cpt)[row], (section.diameter_m, _CONE_M)
    return cone_formulas.unified_sand(
        qc_kpa, cpt.effective_kpa[row], above_toe_m, sizes_m, section.area_ratio
    )


def shaft_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit friction in kPa, which falls with the height above the toe."""
    section = section_of(pile)
    friction, written = partial(friction_kpa, section), partial(_written, section)
    formula = "Unified: from qt and the height above the toe"
    return cone.shaft(stratum, pile, ground, notes, friction, formula, written)


def base_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit end bearing at 0.1 D in kPa, on the whole outline.

    In sand (0.12 + 0.38 Are) times the mean within 1.5 D, or Are times it if that is less and the
    pile is under 5 D long. In clay (0.2 + 0.6 Are) times the mean to 1 D below.
    """
    ratio, width_m = section_of(pile).area_ratio, 2 * pile.base_radius_m
    window_m = WINDOW_WIDTHS * width_m

    def pressure(cpt: Interpretation, toes_m: Array, ic: Array) -> tuple[Array, Array]:
        in_sand, in_silt = (
            cpt.mean(column, toes_m - window_m, toes_m + window_m)
            for column in (cpt.qt_kpa, clean_sand_qc_kpa(cpt))
        )
        usual, short = 0.12 + 0.38 * ratio, toes_m - pile.embedded_top_m < 5 * width_m
        share = np.where(short, min(ratio, usual), usual)
        in_clay, sand_kpa = ic > SILT_IC, np.where(ic > SAND_IC, in_silt, in_sand)
        clay_kpa = cpt.mean(cpt.qt_kpa, toes_m, toes_m + width_m)
        return np.where(in_clay, 0.2 + 0.6 * ratio, share), np.where(in_clay, clay_kpa, sand_kpa)

    formula = f"Unified: from the mean qt at the toe, with Are = {ratio:.3g}"
    return cone.base(
        stratum, pile, ground, notes, pressure, formula, WINDOW_WIDTHS, "Lehane et al. (2020, 2022)"
    )


def wide_base(stratum: Stratum, pile: Pile, ground: Ground) -> float:
    """The method was fitted to wide piles, so only an enlarged base is reduced."""
    return 1.0 if pile.base_diameter_m is None else cone.wide_base(stratum, pile, ground)


def in_tension(cpt: Interpretation, pile: Pile) -> Factors:
    """Sand and silt keep 0.75 of their friction, at twice the slip. Clay keeps all."""
    kpa = friction_kpa(section_of(pile), cpt, pile.toe_depth_m - cpt.depth_m)
    sand = float(np.average(cpt.ic <= SILT_IC, weights=kpa))
    kept = 1 - (1 - _SAND_IN_TENSION) * sand
    return Factors(kept / (1 + sand), kept)


def shape(cpt: Interpretation, part: Part, pile: Pile) -> Shape:
    """The curves of Lehane, Li and Bittar (2020) in sand and silt, and API's in clay.

    The shaft follows x (2 − x) up to a slip of D qc^0.5 σ′v^0.25 / (1250 pa^0.75), and the base
    r / (0.01 + 0.9 r) up to r = 0.1 of its diameter.
    """
    is_clay = np.median(cpt.ic) > SILT_IC
    width_mm = 1000 * (2 * pile.base_radius_m if part == "base" else section_of(pile).diameter_m)
    fractions: tuple[float, ...]
    if part == "base" and is_clay:
        ratios, fractions = np.array(api_rp2geo.BASE_MOVEMENTS), api_rp2geo.BASE_FRACTIONS
    elif part == "base":
        ratios, fractions = _SETTLEMENTS, _SAND_BASE_FRACTIONS
    elif is_clay:
        ratios = np.array(api_rp2geo.CLAY_SHAFT_MOVEMENTS)
        fractions = (*api_rp2geo.CLAY_SHAFT_FRACTIONS, CLAY_RESIDUAL)
    else:
        stress_kpa = max(cpt.effective_kpa.mean(), 1.0)
        peak = cpt.qt_kpa.mean() ** 0.5 * stress_kpa**0.25 / (1250 * PA_KPA**0.75)
        ratios, fractions = peak * _SLIPS, _SAND_SHAFT_FRACTIONS
    return Shape(tuple((width_mm * ratios).tolist()), fractions)


def note_scope(pile: Pile, notes: Notes) -> None:
    """Say what the method was fitted to, and warn of a pile outside that."""
    cone.warn_if_bored(pile, notes)
    notes.assume(
        "The Unified method is for silica sand two weeks after driving, and for clay that has "
        "consolidated. It may overrate silty sand."
    )
    if pile.installation == "jacked" or pile.diameter_m > 3 or pile.base_diameter_m is not None:
        notes.warn(
            "outside_method",
            "The Unified method has no data on jacked piles, enlarged bases, or widths over 3 m.",
            "/pile",
        )


RULES = Rules(
    name="unified",
    title="Unified CPT method for driven piles",
    source="Lehane et al. (2020, 2022), with the curves of Lehane, Li and Bittar (2020)",
    factor_of_safety=2.5,
    shaft=shaft_resistance,
    base=base_resistance,
    gap=cone.gap,
    note_scope=note_scope,
    open_toe_kn=lambda pile, pressure_kpa, shaft_kn, socket_m: pressure_kpa * pile.base_area_m2,
    window_widths=WINDOW_WIDTHS,
    window_above_widths=WINDOW_WIDTHS,
    wide_base=wide_base,
    shape=shape,
    in_tension=in_tension,
    record=Record(1.33, 0.47, 30, cone.BENCHMARK),
)
