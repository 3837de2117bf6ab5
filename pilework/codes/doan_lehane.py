"""The CPT method of Doan and Lehane (2021), for bored and CFA piles."""

import numpy as np

from pilework.codes import cone
from pilework.codes.rules import Factors, Record, Rules
from pilework.codes.unit_resistance import Array, UnitResistance
from pilework.cpt.interpretation import Interpretation
from pilework.model.ground import Ground, Stratum
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.steps import cone_formulas
from pilework.steps.figure import Working

WINDOW_WIDTHS = 1.5
SAND_IC, SAND_IN_TENSION = 2.05, 0.8
_PA_KPA = 101.0
_GREATEST_IC = 3.6
_WIDEST_M, _LONGEST_M = 1.5, 42.0


def friction_kpa(qt_kpa: Array, ic: Array) -> Array:
    """0.008 Ic^1.6 pa (qt / pa)^0.8, in compression. Ic is held to 3.6, the greatest fitted."""
    by_soil = 0.008 * np.minimum(ic, _GREATEST_IC) ** 1.6
    return np.asarray(by_soil * _PA_KPA * (qt_kpa / _PA_KPA) ** 0.8)


def pressure_kpa(qt_kpa: Array, ic: Array) -> Array:
    """0.11 Ic qt, at a settlement of 0.1 D."""
    return np.asarray(0.11 * np.minimum(ic, _GREATEST_IC) * qt_kpa)


def shaft_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit friction in kPa."""

    def friction(cpt: Interpretation, above_toe_m: Array) -> Array:
        return friction_kpa(cpt.qt_kpa, cpt.ic)

    def written(cpt: Interpretation, row: int, above_toe_m: float) -> Working:
        return cone_formulas.doan_lehane(cpt.qt_kpa[row], min(cpt.ic[row], _GREATEST_IC), _PA_KPA)

    formula = "Doan and Lehane: 0.008 Ic^1.6 pa (qt / pa)^0.8"
    return cone.shaft(stratum, pile, ground, notes, friction, formula, written)


def base_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit end bearing in kPa, on the mean qt within 1.5 D of the toe.

    Ic is the lesser of the toe's and that mean's, so that a clay's does not multiply a sand's qt.
    """
    window_m = WINDOW_WIDTHS * pile.base_width_m

    def pressure(cpt: Interpretation, toes_m: Array, ic: Array) -> tuple[Array, Array]:
        ends_m = toes_m - window_m, toes_m + window_m
        qt_kpa = cpt.mean(cpt.qt_kpa, *ends_m)
        least_ic = np.minimum(ic, cpt.mean(cpt.ic * cpt.qt_kpa, *ends_m) / qt_kpa)
        return pressure_kpa(np.ones_like(qt_kpa), least_ic), qt_kpa

    formula = "Doan and Lehane: 0.11 Ic qt"
    return cone.base(
        stratum, pile, ground, notes, pressure, formula, WINDOW_WIDTHS, "Doan and Lehane (2021)"
    )


def in_tension(cpt: Interpretation, pile: Pile) -> Factors:
    """Sand keeps 0.8 of its friction, and finer soil all of it."""
    kept = np.where(cpt.ic < SAND_IC, SAND_IN_TENSION, 1.0)
    return Factors(None, float(np.average(kept, weights=friction_kpa(cpt.qt_kpa, cpt.ic))))


def note_scope(pile: Pile, notes: Notes) -> None:
    """Warn of a pile unlike those that the method was fitted to."""
    if pile.is_driven() or pile.diameter_m > _WIDEST_M or pile.length_m > _LONGEST_M:
        notes.warn(
            "outside_method",
            "Doan and Lehane's piles were bored, and at most 1.5 m wide and 42 m long.",
            "/pile",
        )


RULES = Rules(
    name="doan_lehane",
    title="CPT method for bored and CFA piles",
    source="Doan and Lehane (2021)",
    factor_of_safety=2.5,
    shaft=shaft_resistance,
    base=base_resistance,
    gap=cone.gap,
    note_scope=note_scope,
    window_widths=WINDOW_WIDTHS,
    window_above_widths=WINDOW_WIDTHS,
    wide_base=cone.wide_base,
    in_tension=in_tension,
    record=Record(1.0, 0.29, 68, "Doan and Lehane (2021), on the piles that it was fitted to"),
)
