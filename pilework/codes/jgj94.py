"""JGJ 94-2008, Technical code for building pile foundations, 5.3. Read in secondary sources."""

from collections.abc import Callable

import numpy as np

from pilework.codes.borehole_log import broken_rock_gap, is_rock_by_strength, reported_kpa
from pilework.codes.grouted_zones import grouted_zones
from pilework.codes.rules import Factors, GroutingRule, Rules
from pilework.codes.unit_resistance import Array, Part, UnitResistance
from pilework.lockstep.numbers import as_array, number
from pilework.materials import material_of
from pilework.model.faults import Fault
from pilework.model.fields import given
from pilework.model.ground import ROUNDING_M, Ground, Stratum
from pilework.model.grouting import Bound, Grouting
from pilework.model.layer import Layer, at_bound
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.model.soil import CLAYS, GRAVELS, SANDS, Soil
from pilework.steps import formulas
from pilework.steps.figure import Figure, Working, kpa, metres, working

LARGE_DIAMETER_M = 0.8
_SYMBOLS = {"shaft": "q_sik", "base": "q_pk"}
_REPORT = "from the site report"
_FINE: frozenset[Soil] = CLAYS | {"silt"}

# Table 5.3.10: the ranges of beta_si and of beta_p.
_GROUTING: dict[Soil, tuple[tuple[float, float], tuple[float, float] | None]] = {
    "muck": ((1.2, 1.3), None),
    "clay": ((1.4, 1.8), (2.2, 2.5)),
    "silty_clay": ((1.4, 1.8), (2.2, 2.5)),
    "silt": ((1.4, 1.8), (2.2, 2.5)),
    "silty_sand": ((1.6, 2.0), (2.4, 2.8)),
    "fine_sand": ((1.6, 2.0), (2.4, 2.8)),
    "medium_sand": ((1.7, 2.1), (2.6, 3.0)),
    "coarse_sand": ((2.0, 2.5), (3.0, 3.5)),
    "gravel": ((2.4, 3.0), (3.2, 4.0)),
    "cobble": ((2.4, 3.0), (3.2, 4.0)),
    "weathered_rock": ((1.4, 1.8), (2.0, 2.4)),
}


def grouting_factor(soil: Soil | None, part: Part, bound: Bound) -> float | None:
    """The grouting factor β_si or β_p of a slurry-bored pile: JGJ 94-2008, table 5.3.10.

    Args:
        soil: The table's row.
        part: The shaft for β_si, or the base for β_p.
        bound: An end or the middle of the table's range.

    Returns:
        The factor, or None where the table has none.
    """
    if soil is None or soil not in _GROUTING:
        return None
    span = _GROUTING[soil][part == "base"]
    if span is None:
        return None
    return {"lower": span[0], "mean": round(sum(span) / 2, 3), "upper": span[1]}[bound]


def boring_reduction(soil: Soil | None, part: Part, pile: Pile) -> tuple[float, str]:
    """The reduction of β_p for a dry-bored pile: JGJ 94-2008, note to table 5.3.10.

    Args:
        soil: At the toe. Weathered rock is taken as gravel.
        part: Only the base is reduced.
        pile: Supplies the way of drilling.

    Returns:
        The factor, and the words that the provenance adds for it.
    """
    if part != "base" or pile.drilling != "dry":
        return 1.0, ""
    reduction = 0.6 if soil in _FINE else 0.8
    return reduction, f", times {reduction:g} for dry boring"


def size_factor(soil: Soil | None, part: Part, width_m: float) -> float:
    """The size factor ψ_si or ψ_p of a large pile, (0.8 / d)^n: JGJ 94-2008, table 5.3.6-2.

    Args:
        soil: Sets n. One that the table lacks takes sand's, which gives the lower factor.
        part: The shaft for ψ_si, or the base for ψ_p.
        width_m: d of the shaft, or D of the base.
    """
    return number(min(LARGE_DIAMETER_M / width_m, 1.0) ** (1 / _size_root(soil, part)))


def _size_root(soil: Soil | None, part: Part) -> int:
    return (5 if part == "shaft" else 4) if soil in _FINE else 3


def gap(stratum: Stratum, part: Part, ground: Ground) -> Fault | None:
    """A fault for a layer that lacks the site report's resistance."""
    if reported_kpa(stratum.layer, part) is not None:
        return None
    return broken_rock_gap(stratum, part) or Fault(
        f"{stratum.pointer}/{part}_resistance_kpa",
        f"Is needed for the jgj94 method: give {_SYMBOLS[part]} from the site report, or 0 for "
        "none.",
    )


def shaft_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit shaft resistance ψ_si q_sik, in kPa: JGJ 94-2008, 5.3.5 and 5.3.6.

    Args:
        stratum: Supplies q_sik, the site report's resistance.
        pile: Its diameter sets the size factor ψ_si.
        ground: Unused; every method takes it.
        notes: Receives the defaults, assumptions and warnings.
    """
    return _resistance(stratum, "shaft", pile, notes)


def base_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit base resistance ψ_p q_pk, in kPa: JGJ 94-2008, 5.3.5 and 5.3.6.

    Args:
        stratum: Supplies q_pk, the site report's resistance.
        pile: Its base's width sets the size factor ψ_p.
        ground: Unused; every method takes it.
        notes: Receives the defaults, assumptions and warnings.
    """
    return _resistance(stratum, "base", pile, notes)


def open_toe_kn(pile: Pile, pressure_kpa: Array, shaft_kn: Array, socket_m: Array) -> Array:
    """The base resistance of an open pipe, whose plug counts by λ_p = 0.16 h_b / d, up to 0.8.

    JGJ 94-2008, 5.3.7 for steel, and 5.3.8 for concrete, where the wall counts in full.

    Args:
        pile: Supplies d, the outer diameter of steel or the bore of concrete.
        pressure_kpa: q_pk, the unit base resistance.
        shaft_kn: Unused; `coring_kn`, which has the same role, needs it.
        socket_m: h_b, the depth of the toe in its bearing layer.
    """
    wall_m2, _, plug = plug_of(pile, socket_m)
    return as_array(pressure_kpa * (wall_m2 + plug * (pile.gross_area_m2 - wall_m2)))


def plug_of(pile: Pile, socket_m: Array) -> tuple[float, float, Array]:
    """For `open_toe_kn`: the area that counts in full, the width d, and λ_p."""
    if material_of(pile) == "concrete":
        wall_m2, width_m = pile.section_area_m2, max(pile.bore_m, ROUNDING_M)
    else:
        wall_m2, width_m = 0.0, pile.diameter_m
    return wall_m2, width_m, np.minimum(0.16 * socket_m / width_m, 0.8)


def beta(layer: Layer, part: Part, pile: Pile, bound: Bound) -> float:
    """5.3.10: the layer's own grouting factor, or else the table's, or else 1."""
    own = layer.beta_s if part == "shaft" else layer.beta_b
    if own is not None:
        return at_bound(own, bound)
    factor = _tabled(layer, part, bound)
    return 1.0 if factor is None else factor * boring_reduction(layer.soil, part, pile)[0]


def _tabled(layer: Layer, part: Part, bound: Bound) -> float | None:
    """Table 5.3.10's factor. It is for reported resistances, so a socket by 5.3.9 has none."""
    return None if is_rock_by_strength(layer, part) else grouting_factor(layer.soil, part, bound)


def enhancement(
    stratum: Stratum, part: Part, pile: Pile, grouting: Grouting, bound: Bound, notes: Notes
) -> Factors:
    """The factor on the resistance of a grouted shaft or base: JGJ 94-2008, 5.3.10.

    Args:
        stratum: Its own factor goes before the table's. With neither, the factor is 1.
        part: The shaft for β_si, or the base for β_p.
        pile: Dry boring reduces β_p.
        grouting: Unused; every rule for grouting takes it.
        bound: An end or the middle of the factor's range.
        notes: Receives the defaults, assumptions and warnings.
    """
    notes.defaults_of(pile, "pile", "drilling")
    notes.assume("JGJ 94's factors cover the grout's shell and bulb: the pile keeps its own size.")
    layer, key = stratum.layer, "beta_s" if part == "shaft" else "beta_b"
    factor = beta(layer, part, pile, bound)
    if getattr(layer, key) is not None:
        return Factors(None, factor)
    if _tabled(layer, part, bound) is None:
        notes.note(
            "no_grouting_factor",
            f"JGJ 94 has no {part} grouting factor for {stratum.label} "
            f"({layer.soil or 'no soil given'}), so it is 1. Give the layer's own {key}.",
            f"{stratum.pointer}/{key}",
        )
    else:
        basis, (_, why) = f"JGJ 94 table 5.3.10, {bound}", boring_reduction(layer.soil, part, pile)
        notes.default(f"{stratum.path}.{key}", factor, basis + why)
    return Factors(None, factor)


def note_scope(pile: Pile, notes: Notes) -> None:
    """Say what the site report's values must be."""
    notes.assume(
        "The layers' resistances are ultimate values (q_sik, q_pk) for this kind of pile, not "
        "characteristic ones (q_sia, q_pa)."
    )


def _resistance(stratum: Stratum, part: Part, pile: Pile, notes: Notes) -> UnitResistance:
    layer, symbol = stratum.layer, _SYMBOLS[part]
    reported = given(reported_kpa(layer, part))
    width_m = pile.diameter_m if part == "shaft" else pile.base_width_m
    # The size factors are for the loosening of a bored hole. Only the user's word drops them.
    if width_m <= LARGE_DIAMETER_M or (pile.installation is not None and pile.is_driven()):
        return UnitResistance(
            reported, f"JGJ 94: {symbol} = {reported:g} kPa", working=from_report(part, reported)
        )
    factor = size_factor(layer.soil, part, width_m)
    notes.derive(f"{stratum.path}.{part}_size_factor", factor, "JGJ 94 table 5.3.6-2")
    if reported and layer.soil not in _FINE | SANDS | GRAVELS:
        notes.note(
            "size_factor_assumed",
            f"JGJ 94 has no size factor for {stratum.label} ({layer.soil or 'no soil given'}), so "
            "it takes sand's, which is the lower.",
            stratum.pointer,
        )

    def written(depth_m: float) -> Working:
        name, width = ("ψ_si", "d") if part == "shaft" else ("ψ_p", "D")
        size = Figure(name, factor, "", "JGJ 94, table 5.3.6-2").by(
            f"({{}} / {{}})^(1 / {_size_root(layer.soil, part)})",
            metres("d_0", LARGE_DIAMETER_M),
            metres(width, width_m),
        )
        return working("JGJ 94, 5.3.6", "{} × {}", size, kpa(symbol, reported, _REPORT))

    formula = f"JGJ 94: ψ {symbol} = {factor:.4g} × {reported:g} kPa"
    return UnitResistance(factor * reported, formula, working=written)


def from_report(part: Part, value_kpa: float) -> Callable[[float], Working]:
    """The working of a resistance that is the site report's, as it stands."""
    return formulas.stated(_REPORT, kpa(_SYMBOLS[part], value_kpa))


GROUTING = GroutingRule(grouted_zones, enhancement)
RULES = Rules(
    name="jgj94",
    title="JGJ 94 empirical resistances, with size effect and post-grouting factors",
    source="JGJ 94-2008, 5.2.2, 5.3.5, 5.3.6 and 5.3.10",
    factor_of_safety=2.0,  # 5.2.2
    shaft=shaft_resistance,
    base=base_resistance,
    gap=gap,
    note_scope=note_scope,
    grouting=GROUTING,
    open_toe_kn=open_toe_kn,
    edge_allowance=1.2,  # 5.2.1
)
