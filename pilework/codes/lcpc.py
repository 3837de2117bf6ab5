"""The LCPC method: Bustamante and Gianeselli (1982), from the cone resistance qc."""

import math
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from pilework.codes import cone, doan_lehane, unified
from pilework.codes.rules import Factors, GroutingRule, Record, Rules, Spans
from pilework.codes.unit_resistance import Array, Depths, Part, UnitResistance
from pilework.cpt.correlations import CLAY_IC
from pilework.cpt.interpretation import Interpretation
from pilework.materials import material_of
from pilework.model.fields import given
from pilework.model.ground import Ground, Stratum
from pilework.model.grouting import Bound, Grouting
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.steps import cone_formulas
from pilework.steps.figure import Working

Category = Literal["IA", "IB", "IIA", "IIB"]

WINDOW_WIDTHS = 1.5
_WIDEST_M = 1.5
_THICKEST_STEEL_M = 0.05
"""A pile of unknown material is steel if its wall is no thicker."""
# Each row runs over: soft clay, firm clay, stiff clay, silt or loose sand, medium sand, dense sand.
BASE_FACTORS = {
    "I": (0.4, 0.35, 0.45, 0.4, 0.4, 0.3),
    "II": (0.5, 0.45, 0.55, 0.5, 0.5, 0.4),
}
DIVISORS = {
    "IA": (30, 40, 60, 60, 100, 150),
    "IB": (90, 80, 120, 150, 200, 300),
    "IIA": (90, 40, 60, 60, 100, 150),
    "IIB": (30, 80, 120, 120, 200, 200),
}
LIMITS_KPA = {
    "IA": (15, 35, 35, 35, 80, 120),
    "IB": (15, 35, 35, 35, 35, 80),
    "IIA": (15, 35, 35, 35, 80, 120),
    "IIB": (15, 35, 35, 35, 80, 120),
    "IIIA": (35, 80, 80, 80, 120, 150),
    "IIIB": (15, 120, 200, 35, 200, 200),
}
"""Not the higher ones for careful work. Where IIIB has none, that of an ungrouted pile."""


def soil_class(qc_kpa: Array, ic: Array) -> NDArray[np.intp]:
    """The place in the tables' rows. Clay is soil with an Ic over 2.6; chalk is not told apart."""
    clay = (qc_kpa >= 1000).astype(int) + (qc_kpa > 5000)
    sand = 3 + (qc_kpa > 5000).astype(int) + (qc_kpa > 12_000)
    return np.asarray(np.where(ic > CLAY_IC, clay, sand))


def category_of(pile: Pile) -> Category:
    """IA bored; IB driven and cast in place, as an enlarged base shows; IIA precast; IIB steel."""
    if not pile.is_driven():
        return "IA"
    if pile.base_diameter_m is not None:
        return "IB"
    thin = pile.shape == "h" or (pile.wall_thickness_m or math.inf) <= _THICKEST_STEEL_M
    return "IIB" if (material_of(pile) or ("steel" if thin else None)) == "steel" else "IIA"


def friction_kpa(qc_kpa: Array, ic: Array, category: Category, limits: str | None = None) -> Array:
    """qc / α, at most the limit of the pile's category, or of the grouted one in `limits`."""
    row = soil_class(qc_kpa, ic)
    most_kpa = np.take(LIMITS_KPA[limits or category], row)
    return np.asarray(np.minimum(qc_kpa / np.take(DIVISORS[category], row), most_kpa))


def equivalent_qc_kpa(cpt: Interpretation, toe_m: float, window_m: float) -> float:
    """qca: the mean about the toe, once readings are held to 1.3 times their first mean.

    Those above the toe are also raised to 0.7 times it.
    """
    rows = cpt.rows_between(toe_m - window_m, toe_m + window_m)
    qc_kpa, depth_m, share_m = cpt.qc_kpa[rows], cpt.depth_m[rows], cpt.share_m[rows]
    mean_kpa = qc_kpa @ share_m / share_m.sum()
    held_kpa = np.clip(qc_kpa, np.where(depth_m < toe_m, 0.7 * mean_kpa, 0.0), 1.3 * mean_kpa)
    return float(held_kpa @ share_m / share_m.sum())


def shaft_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit friction in kPa: qc / α, up to a limit."""
    category = category_of(pile)
    if ground.moves and stratum.top_m < given(ground.settlement).foot_m:
        notes.warn(
            "drag_may_be_greater",
            "LCPC's limits on friction are low, so the solved drag is too. A verdict takes at "
            "least the friction of unified for a driven pile, or of doan_lehane for a bored one.",
            "/ground/settlement",
        )

    def friction(cpt: Interpretation, above_toe_m: Array) -> Array:
        return friction_kpa(cpt.qc_kpa, cpt.ic, category)

    def written(cpt: Interpretation, row: int, above_toe_m: float) -> Working:
        soil = soil_class(cpt.qc_kpa, cpt.ic)[row]
        return cone_formulas.lcpc(
            cpt.qc_kpa[row], DIVISORS[category][soil], LIMITS_KPA[category][soil]
        )

    formula = f"LCPC: qc / α up to its limit, in category {category}"
    return cone.shaft(stratum, pile, ground, notes, friction, formula, written)


def drag(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit friction in kPa by the method for this pile that was fitted without limits."""
    rules = unified.RULES if pile.is_driven() else doan_lehane.RULES
    return rules.shaft(stratum, pile, ground, notes)


def base_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit end bearing in kPa: kc qca."""
    group, window_m = "II" if pile.is_driven() else "I", WINDOW_WIDTHS * pile.base_width_m

    def pressure(cpt: Interpretation, toes_m: Array, ic: Array) -> tuple[Array, Array]:
        qca_kpa = np.array([equivalent_qc_kpa(cpt, toe_m, window_m) for toe_m in toes_m])
        return np.asarray(np.take(BASE_FACTORS[group], soil_class(qca_kpa, ic))), qca_kpa

    formula = f"LCPC: kc qca, in group {group}"
    return cone.base(stratum, pile, ground, notes, pressure, formula, WINDOW_WIDTHS, "LCPC")


def grouted_shaft(grouting: Grouting, pile: Pile, toes_m: Depths, notes: Notes) -> Spans:
    """The grouted length up from the toe. Grouting the base alone adds nothing to the shaft."""
    if not grouting.shaft:
        return []
    length_m = grouting.shaft_length_m
    if length_m is None and grouting.shaft_levels_m is not None:
        return [(min(grouting.shaft_levels_m, default=math.inf), toes_m)]
    if length_m is None:
        whole_m = pile.toe_depth_m - pile.embedded_top_m
        notes.default("grouting.shaft_length_m", whole_m, "the whole shaft")
    return [(toes_m - (math.inf if length_m is None else length_m), toes_m)]


def grouting_gain(
    stratum: Stratum, part: Part, pile: Pile, grouting: Grouting, bound: Bound, notes: Notes
) -> Factors:
    """A layer's resistance in a grouted category over that in the pile's own.

    A driven shaft takes the limits of IIIA and a bored one those of IIIB, each with its own α. A
    bored base moves to group II.
    """
    own, category = stratum.readings, category_of(pile)
    if own is None or (part == "base" and pile.is_driven()):
        return Factors(None, 1.0)
    if not pile.is_driven():
        notes.warn(
            "high_pressure_grouting_assumed",
            "LCPC's figures for a grouted bored pile hold for grout that is injected at high "
            "pressure. Confirm them by a load test.",
            "/grouting",
        )
    if part == "base":
        gains = np.divide(BASE_FACTORS["II"], BASE_FACTORS["I"])
        return Factors(None, float(gains[soil_class(own.qc_kpa, own.ic)].min()))
    limits = "IIIA" if pile.is_driven() else "IIIB"
    grouted, plain = (friction_kpa(own.qc_kpa, own.ic, category, name) for name in (limits, None))
    gain = float(grouted.sum() / plain.sum())
    notes.derive(f"{stratum.path}.beta_s", gain, f"LCPC's category {limits}")
    return Factors(None, gain)


def note_scope(pile: Pile, notes: Notes) -> None:
    """Say which of the tables' rows are left out, and warn of a wide base."""
    if pile.base_width_m > _WIDEST_M:
        notes.warn(
            "outside_method",
            "LCPC does not lower the pressure under a base over 1.5 m wide, which must settle far "
            "to reach it. A verdict reduces it as FHWA does. Give design.settlement_limit_mm.",
            "/pile",
        )
    notes.assume(
        "LCPC's rows for chalk, and its higher limits for careful work, are not used. A bored pile "
        "is taken as uncased."
    )


RULES = Rules(
    name="lcpc",
    title="LCPC method, from the cone resistance",
    source="Bustamante and Gianeselli (1982)",
    factor_of_safety=2.5,
    shaft=shaft_resistance,
    base=base_resistance,
    drag=drag,
    gap=cone.gap,
    note_scope=note_scope,
    grouting=GroutingRule(grouted_shaft, grouting_gain),
    window_widths=WINDOW_WIDTHS,
    window_above_widths=WINDOW_WIDTHS,
    wide_base=cone.wide_base,
    record=Record(0.99, 0.33, 38, cone.BENCHMARK),
)
