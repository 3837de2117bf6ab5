"""API RP 2GEO (2011), section 8: axial resistance of driven piles. Read in secondary sources."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from pilework.codes import borehole_log
from pilework.codes.rules import Record, Rules
from pilework.codes.unit_resistance import Array, UnitResistance, effective_stress_kpa
from pilework.lockstep.numbers import as_array
from pilework.model.ground import Ground, Stratum
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.steps import formulas
from pilework.steps.figure import Figure, Working, working

# Section 8.4: movement over diameter, and the fraction of the resistance that it mobilises.
CLAY_SHAFT_MOVEMENTS = (0.0016, 0.0031, 0.0057, 0.008, 0.01, 0.02)
CLAY_SHAFT_FRACTIONS = (0.3, 0.5, 0.75, 0.9, 1.0)
"""The last movement takes the residual ratio."""
RESIDUAL_RATIO = 0.9
BASE_MOVEMENTS = (0.002, 0.013, 0.042, 0.073, 0.1)
BASE_FRACTIONS = (0.25, 0.5, 0.75, 0.9, 1.0)
SAND_YIELD_MM = 2.54
"""RP 2A-WSD, 6.7.2: friction in sand rises in a straight line up to 0.1 inch. Unconfirmed."""


@dataclass(frozen=True)
class SandRow:
    """A row of table 1, the design parameters for siliceous sand."""

    beta: float
    shaft_limit_kpa: float
    nq: float
    base_limit_kpa: float


# Sand from very loose to very dense. The first row is RP 2A's, with beta = 0.8 tan 15°.
SAND_ROWS = (
    SandRow(0.21, 48, 8, 1_900),
    SandRow(0.29, 67, 12, 3_000),
    SandRow(0.37, 81, 20, 5_000),
    SandRow(0.46, 96, 40, 10_000),
    SandRow(0.56, 115, 50, 12_000),
)


def clay_friction_kpa(strength_kpa: float | Array, stress_kpa: Array) -> Array:
    """Unit shaft friction in clay, α su: API RP 2GEO (2011), 8.1.3.

    With ψ = su / p′, α = 0.5 ψ^-0.5 up to ψ = 1, then 0.5 ψ^-0.25, and at most 1.

    Args:
        strength_kpa: su, the undrained strength.
        stress_kpa: p′, the vertical effective stress.
    """
    # Multiplied out, so that zero stress and zero strength need no case of their own.
    normal = 0.5 * np.sqrt(strength_kpa * stress_kpa)
    overconsolidated = 0.5 * strength_kpa**0.75 * stress_kpa**0.25
    return as_array(np.minimum(np.maximum(normal, overconsolidated), strength_kpa))


def sand_row(stratum: Stratum, notes: Notes) -> SandRow:
    """A granular layer's β, Nq and their limits: API RP 2GEO (2011), table 1.

    Sand-silt stands one row below sand of the same density, and silt two. Silt and loose sand take
    the rows of RP 2A, with a warning.

    Args:
        stratum: Supplies the soil and its density.
        notes: Receives the defaults, assumptions and warnings.
    """
    soil, density = stratum.layer.soil, borehole_log.density_of(stratum, notes)
    rank = borehole_log.DENSITIES.index(density)
    if soil == "silt":
        row = min(rank - 2, 1)
    else:
        row = rank - 1 if soil in ("silty_sand", "fill", None) else rank
    if soil == "silt" or rank < 2:
        taken = "its weakest row, which may be too high" if row < 0 else "its row"
        notes.warn(
            "outside_api_table",
            f"RP 2GEO gives no values for silt or loose sand, as in {stratum.label}, because the "
            f"older RP 2A overrated them. From RP 2A we take {taken}.",
            stratum.pointer,
        )
    borehole_log.note_gravel(stratum, notes)
    return SAND_ROWS[max(row, 0)]


def shaft_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit shaft friction in kPa: α su in clay, β p′ in sand. API RP 2GEO (2011), 8.1.3, 8.1.4.

    Args:
        stratum: Supplies su, or the density.
        pile: A head below ground brings a note that the soil above it counts in the stress.
        ground: Supplies p′, the vertical effective stress.
        notes: Receives the defaults, assumptions and warnings.
    """
    behaviour = borehole_log.behaviour_of(stratum.layer)
    if behaviour is None:
        return borehole_log.outside_method(stratum, "shaft", notes)
    borehole_log.note_behaviour(stratum, notes)
    borehole_log.note_stress(pile, ground, notes)
    if behaviour == "cohesive":
        strength = borehole_log.strength_of(stratum, ground, notes)

        def friction_kpa(z: Array) -> Array:
            return clay_friction_kpa(strength.at(z), effective_stress_kpa(ground, z))

        return UnitResistance(
            friction_kpa,
            f"API: α su with su = {strength.shown} kPa, α from su / σ′v and at most 1",
            by_stress=True,
            working=partial(formulas.api_clay, strength.at, friction_kpa, ground),
        )
    row = sand_row(stratum, notes)
    notes.assume("API's beta is that of an open pipe, with no increase for a closed or solid pile.")
    return UnitResistance(
        lambda z: np.minimum(row.beta * effective_stress_kpa(ground, z), row.shaft_limit_kpa),
        f"API: {row.beta:g} σ′v, at most {row.shaft_limit_kpa:g} kPa",
        by_stress=True,
        working=partial(_in_sand, "β", row.beta, row.shaft_limit_kpa, ground),
    )


def base_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit end bearing in kPa: 9 su in clay, Nq p′ in sand. API RP 2GEO (2011), 8.1.3, 8.1.4.

    Args:
        stratum: Supplies su, or the density, which sets Nq and its limit.
        pile: A head below ground brings a note that the soil above it counts in the stress.
        ground: Supplies p′, the vertical effective stress.
        notes: Receives the defaults, assumptions and warnings.
    """
    behaviour = borehole_log.behaviour_of(stratum.layer)
    if behaviour is None:
        return borehole_log.outside_method(stratum, "base", notes)
    borehole_log.note_behaviour(stratum, notes)
    if behaviour == "cohesive":
        strength = borehole_log.strength_of(stratum, ground, notes)
        reach_m = borehole_log.BASE_ZONE_WIDTHS * pile.base_width_m
        return UnitResistance(
            strength.mapped(lambda su: 9 * su, reach_m),
            f"API: 9 su with su = {strength.shown} kPa",
            working=lambda z: working(
                "API RP 2GEO, 8.1.3",
                "9 × {}",
                formulas.strength(partial(strength.at, reach_m=reach_m), z),
            ),
        )
    row = sand_row(stratum, notes)
    borehole_log.note_stress(pile, ground, notes)
    return UnitResistance(
        lambda z: np.minimum(row.nq * effective_stress_kpa(ground, z), row.base_limit_kpa),
        f"API: {row.nq:g} σ′v, at most {row.base_limit_kpa:,g} kPa",
        by_stress=True,
        working=partial(_in_sand, "N_q", row.nq, row.base_limit_kpa, ground),
    )


def _in_sand(
    symbol: str, factor: float, most_kpa: float, ground: Ground, depth_m: float
) -> Working:
    tabled = Figure(symbol, factor, "", "API RP 2GEO, table 1")
    return formulas.by_stress("API RP 2GEO, 8.1.4", tabled, most_kpa, ground, depth_m)


def friction_limit_kpa(stratum: Stratum) -> float:
    """Table 1's limit on the friction of a sand whose density is known. Clay has none."""
    layer = stratum.layer
    known = any(
        value is not None for value in (layer.density, layer.spt_n, layer.friction_angle_deg)
    )
    if known and borehole_log.behaviour_of(layer) == "granular":
        return sand_row(stratum, Notes()).shaft_limit_kpa
    return math.inf


def note_scope(pile: Pile, notes: Notes) -> None:
    """Warn that the method is not for bored piles, which a solid pile may well be."""
    if not pile.is_driven():
        notes.warn(
            "driven_pile_method",
            "API's resistances come from driven piles. A bored pile may carry less, above all in "
            "soft clay and at a base in sand: use the fhwa method, or state pile.installation.",
            "/pile/installation",
        )


RULES = Rules(
    name="api",
    title="API alpha method in clay and beta method in sand",
    source="API RP 2GEO (2011), 8.1; RP 2A-WSD (2000), 6.4, for loose sand and silt",
    factor_of_safety=2.0,
    shaft=shaft_resistance,
    base=base_resistance,
    gap=borehole_log.gap,
    note_scope=note_scope,
    takes_toe_as_open=True,
    # Published as measured over calculated, 1.66 and 1.05; a lognormal's inverse has (1 + V²) / m.
    record=Record(0.79, 0.56, 71, "Lehane et al. (2020), on driven piles in sand"),
    record_in_clay=Record(1.13, 0.43, 49, "Lehane et al. (2022), on driven piles in clay"),
    friction_limit_kpa=friction_limit_kpa,
)
