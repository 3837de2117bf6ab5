"""A precast pile from a two-bridge cone's readings: JGJ 94-2008, 5.3.4."""

import numpy as np
from numpy.typing import NDArray

from pilework.codes import cone, jgj94
from pilework.codes.rules import Record, Rules
from pilework.codes.unit_resistance import Array, UnitResistance
from pilework.cpt.correlations import ZONE_LIMITS
from pilework.cpt.interpretation import Interpretation
from pilework.model.ground import Ground, Stratum
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.model.soil import CLAYS, GRAVELS, SANDS
from pilework.steps import cone_formulas
from pilework.steps.figure import Working

WINDOW_WIDTHS, WINDOW_ABOVE_WIDTHS = 1.0, 4.0
SAND_IC = 2.6
"""Below this Ic a soil takes the formulas of sand, which give less than those of clay and silt."""
ORGANIC_KPA = 15.0
"""LCPC's limit on the friction of mud."""
_PEAT_QT_KPA, _PEAT_RATIO = 1000.0, 0.05
_FORMULA = "JGJ 94: β fs"


def is_sand(stratum: Stratum, ground: Ground, ic: Array) -> NDArray[np.bool_]:
    """The code goes by the soil's name. Where the log gives none that it knows, Ic decides."""
    soil = ground.as_logged.bearing(stratum.middle_m).layer.soil
    if soil in CLAYS | SANDS | GRAVELS or soil == "silt":
        return np.full(ic.shape, soil in SANDS | GRAVELS)
    return ic < SAND_IC


def is_organic(stratum: Stratum, ground: Ground, cpt: Interpretation) -> NDArray[np.bool_]:
    """Muck by the log or by Ic; or peat, which Ic often takes for clay, by its friction ratio."""
    peat = (cpt.qt_kpa < _PEAT_QT_KPA) & (cpt.fs_kpa > _PEAT_RATIO * cpt.qt_kpa)
    logged = ground.as_logged.bearing(stratum.middle_m).layer.soil == "muck"
    return np.asarray(peat | (cpt.ic > ZONE_LIMITS[-1]) | logged)


def friction_kpa(stratum: Stratum, ground: Ground, cpt: Interpretation) -> Array:
    """10.04 fs^0.45 in clay and silt, and 5.05 fs^0.55 in sand."""
    sand = is_sand(stratum, ground, cpt.ic)
    return np.where(sand, 5.05 * cpt.fs_kpa**0.55, 10.04 * cpt.fs_kpa**0.45)


def shaft_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit friction in kPa. The clause leaves out muck and peat, which give at most 15 kPa."""
    own = stratum.readings
    if own is not None and is_organic(stratum, ground, own).any():
        notes.note(
            "organic_soil_limited",
            "JGJ 94's formula is not for muck or peat, so friction there is held to LCPC's 15 kPa.",
            "/ground/sounding",
        )

    def friction(cpt: Interpretation, above_toe_m: Array) -> Array:
        most_kpa = np.where(is_organic(stratum, ground, cpt), ORGANIC_KPA, np.inf)
        return np.asarray(np.minimum(friction_kpa(stratum, ground, cpt), most_kpa))

    def written(cpt: Interpretation, row: int, above_toe_m: float) -> Working:
        most_kpa = ORGANIC_KPA if is_organic(stratum, ground, cpt)[row] else np.inf
        return cone_formulas.jgj94(cpt.fs_kpa[row], is_sand(stratum, ground, cpt.ic)[row], most_kpa)

    return cone.shaft(stratum, pile, ground, notes, friction, _FORMULA, written)


def drag(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit friction in kPa, without the limit in muck and peat."""
    return cone.shaft(
        stratum, pile, ground, notes, lambda cpt, _: friction_kpa(stratum, ground, cpt), _FORMULA
    )


def base_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit end bearing in kPa: 1/2 of qc in sand, and 2/3 in clay and silt.

    qc lies halfway between the means over 4 d above the toe and 1 d below it.
    """
    width_m = pile.base_width_m

    def pressure(cpt: Interpretation, toes_m: Array, ic: Array) -> tuple[Array, Array]:
        above_kpa = cpt.mean(cpt.qc_kpa, toes_m - WINDOW_ABOVE_WIDTHS * width_m, toes_m)
        below_kpa = cpt.mean(cpt.qc_kpa, toes_m, toes_m + WINDOW_WIDTHS * width_m)
        share = np.where(is_sand(stratum, ground, ic), 1 / 2, 2 / 3)
        return share, (above_kpa + below_kpa) / 2

    return cone.base(
        stratum, pile, ground, notes, pressure, "JGJ 94: α qc", WINDOW_WIDTHS, "JGJ 94, 5.3.4"
    )


RULES = Rules(
    name="jgj94_cpt",
    title="JGJ 94 resistances of a precast pile, from a two-bridge cone",
    source="JGJ 94-2008, 5.2.2 and 5.3.4",
    factor_of_safety=jgj94.RULES.factor_of_safety,
    shaft=shaft_resistance,
    base=base_resistance,
    drag=drag,
    gap=cone.gap,
    note_scope=cone.warn_if_bored,
    open_toe_kn=jgj94.open_toe_kn,
    edge_allowance=jgj94.RULES.edge_allowance,
    window_widths=WINDOW_WIDTHS,
    window_above_widths=WINDOW_ABOVE_WIDTHS,
    wide_base=cone.wide_base,
    record=Record(1.3, 0.41, 30, cone.BENCHMARK),
)
