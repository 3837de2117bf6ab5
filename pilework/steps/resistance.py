"""The steps of a pile's resistance: its section, each layer, the base and the sum."""

from collections.abc import Iterator

import numpy as np

from pilework.basis.resistance_sum import BasePart, ResistanceSum, ShaftPart, ShaftSum
from pilework.basis.sources import Basis, Source
from pilework.codes import jgj94
from pilework.codes.unit_resistance import UnitResistance
from pilework.model.calculation import CalculationStage
from pilework.model.fields import given
from pilework.model.pile import Pile
from pilework.model.verdict import CheckName
from pilework.steps.figure import Figure, Sheet, Working, kn, kpa, metres, same, total, working
from pilework.steps.symbols import Symbols

_JGJ94_GROUTING = "JGJ 94, 5.3.10"


def resistance_stages(
    sheet: Sheet, basis: Basis, found: ResistanceSum, symbols: Symbols, with_base: bool = True
) -> Iterator[CalculationStage]:
    """The section, each layer and the base, on the figures that `found` holds."""
    sizes = [perimeter(basis.pile), *([base_area(basis, symbols)] if with_base else [])]
    yield CalculationStage("section", sheet.steps(*sizes))
    yield from layer_stages(sheet, basis, found.shaft, symbols)
    if with_base:
        part, toe_m = found.base_parts[0], basis.pile.toe_depth_m
        said = None if part.unit and part.unit.working and not part.unit.alone_kpa else part.formula
        layer = basis.case.ground.bearing(toe_m).index
        steps = sheet.steps(_summed_base(basis, found, symbols))
        yield CalculationStage("base", steps, layer, toe_m, basis=said)


def ultimate(basis: Basis, found: ResistanceSum, symbols: Symbols) -> Figure:
    result = kn(symbols.ultimate, float(found.ultimate_kn[0]), symbols.sum_clause)
    return total(result, [shaft_total(found.shaft, symbols), _summed_base(basis, found, symbols)])


def _summed_base(basis: Basis, found: ResistanceSum, symbols: Symbols) -> Figure:
    pressure = base_pressures(basis, found.base_parts[0], symbols)[-1]
    return base_force(basis, found.shaft, pressure, float(found.base_kn[0]), symbols)


def perimeter(pile: Pile) -> Figure:
    found, width = metres("u", pile.perimeter_m).once, metres("d", pile.diameter_m)
    if pile.shape == "h":
        return found.by("2 × ({} + {})", width, metres("b_f", given(pile.flange_width_m)))
    return found.by("π × {}" if pile.shape == "circle" else "4 × {}", width)


def layer_stages(
    sheet: Sheet, basis: Basis, shaft: ShaftSum, symbols: Symbols, check: CheckName | None = None
) -> Iterator[CalculationStage]:
    """For each layer whose force is not yet on the sheet: length, stress, factors and friction."""
    for part in shaft.parts:
        stratum, force = part.stratum, layer_force(part, symbols)
        if sheet.has(force) or (check and not force.value):
            continue
        said: str | None = part.formula
        figures = [force]
        if part.unit is not None and part.unit.counts and part.counted_m[0] > 0:
            figures = list(_layer(basis, part, part.unit, force, symbols))
            said = None if part.unit.working else said
        place = (stratum.index, stratum.top_m, stratum.bottom_m)
        yield CalculationStage("layer", sheet.steps(*figures), *place, check, basis=said)


def shaft_total(shaft: ShaftSum, symbols: Symbols) -> Figure:
    found = kn(symbols.shaft, float(shaft.total_kn[0]), symbols.sum_clause).once
    forces = [layer_force(part, symbols) for part in shaft.parts]
    return total(found, [force for force in forces if force.value])


def layer_force(part: ShaftPart, symbols: Symbols) -> Figure:
    force_kn = float(part.plain_kn[0] + part.gain_kn[0])
    return kn(f"{symbols.layer}{part.stratum.index + 1}", force_kn).once


def _layer(
    basis: Basis, part: ShaftPart, unit: UnitResistance, force: Figure, symbols: Symbols
) -> Iterator[Figure]:
    top_m, length_m, around = part.top_m, float(part.counted_m[0]), perimeter(basis.pile)
    ends = metres("z_b", top_m + length_m), metres("z_t", top_m)
    length = metres("l", length_m).by("{} − {}", *ends)
    yield length
    mean_kpa = float(part.plain_kn[0]) / (around.value * length_m)
    friction = kpa(f"{symbols.friction},m", mean_kpa, "integrated")
    if unit.working:
        depth = metres("z", top_m + length_m / 2).by("({} + {}) / 2", *ends)
        if (read_m := unit.worked_depth_m(depth.value)) != depth.value:
            depth = metres("z", read_m, "nearest reading")
        if callable(unit.kpa):
            yield depth
        middle = _at(unit, depth.value, symbols.friction)
        yield middle
        friction = middle if same(middle.value, mean_kpa) else friction
    elif not callable(unit.kpa):
        friction = kpa(symbols.friction, mean_kpa, "as stated above")
    force = force._replace(clause=symbols.sum_clause)
    if not part.grouted_m[0]:
        yield force.by("{} × {} × {}", around, friction, length)
        return
    clause = "Wan et al. (2018)" if basis.by_shell_and_bulb else ""
    clause = clause or (_JGJ94_GROUTING if part.rules and part.rules.name == "jgj94" else "")
    grouted = metres("l_g", float(part.grouted_m[0]), clause or "the grouted length")
    factor = Figure(
        "β_s" if basis.by_shell_and_bulb else "β_si",
        part.factor,
        "",
        clause or "the grouting factor",
    )
    grouted_kpa = float(given(part.grouted_kn_m)[0]) / grouted.value
    on_grouted = kpa(f"{symbols.friction},g", grouted_kpa, "integrated where grouted")
    if same(on_grouted.value, friction.value):
        on_grouted = friction
    shell = around
    if part.grouted_perimeter_m != around.value:
        shell = metres("u_g", part.grouted_perimeter_m, "with the grout shell")
    force = force._replace(clause=clause)
    if same(grouted.value, length_m):
        yield force.by("{} × {} × {} × {}", factor, shell, friction, length)
    elif shell is around and on_grouted is friction:
        formula = "{0} × {1} × ({2} − {3} + {4} × {3})"
        yield force.by(formula, around, friction, length, grouted, factor)
    else:
        formula = "{0} × {1} × {2} + ({3} × {4} − {0}) × {5} × {6}"
        yield force.by(formula, around, friction, length, factor, shell, on_grouted, grouted)


def _at(unit: UnitResistance, depth_m: float, symbol: str) -> Figure:
    return given(unit.working)(depth_m).giving(symbol, unit.at_depth(depth_m), "kPa")


def base_area(basis: Basis, symbols: Symbols) -> Figure:
    pile, area = basis.pile, Figure(symbols.area, basis.base_area_m2, "m²").once
    width = metres("d", pile.diameter_m)
    if pile.shape == "h":
        formula, sizes = "{} × {}", [width, metres("b_f", given(pile.flange_width_m))]
    elif pile.base_area_m2 > pile.gross_area_m2:
        formula, sizes = "π × {}^2 / 4", [metres("D", pile.base_width_m)]
    else:
        formula, sizes = "π × {}^2 / 4" if pile.shape == "circle" else "{}^2", [width]
    if basis.bulb_ratio != 1:
        return area.by("{}^2 × " + formula, Figure("ρ_g", basis.bulb_ratio), *sizes)
    return area.by(formula, *sizes)


def base_pressures(basis: Basis, part: BasePart, symbols: Symbols) -> list[Figure]:
    """The bearing layer's pressure, and then that after any grouting."""
    pressure = kpa(symbols.pressure, float(part.pressure_kpa[0]), "as stated above")
    if part.unit and part.unit.working:
        pressure = _at(part.unit, basis.pile.toe_depth_m, symbols.pressure)
    if part.factor == 1:
        return [pressure.once]
    by_code = not basis.by_shell_and_bulb and getattr(part.source.rules, "name", "") == "jgj94"
    factor = Figure("β_p", part.factor, "", _JGJ94_GROUTING if by_code else "the grouting factor")
    if basis.by_shell_and_bulb:
        factor = Figure("β_b", part.factor, "", "Wan et al. (2018)")
    grouted = kpa(f"{symbols.pressure},g", pressure.value * part.factor)
    return [pressure.once, grouted.by("{} × {}", factor, pressure.once).once]


def base_force(
    basis: Basis, shaft: ShaftSum, pressure: Figure, force_kn: float, symbols: Symbols
) -> Figure:
    """What a pressure gives on the base, or on an open toe."""
    force, area = kn(symbols.base, force_kn, symbols.sum_clause), base_area(basis, symbols)
    closed, closed_kn = force.by("{} × {}", pressure, area), pressure.value * area.value
    if same(force_kn, closed_kn):
        return closed.once
    plugged = closed._replace(symbol="Q_plug", value=closed_kn)
    source = basis.source(basis.case.ground.bearing(basis.pile.toe_depth_m), "base")
    unplugged = _open_toe(basis, source, pressure, area, shaft_total(shaft, symbols))
    return force.by("min({}, {})", plugged, unplugged.giving("Q_open", force_kn, "kN")).once


def _open_toe(
    basis: Basis, source: Source, pressure: Figure, area: Figure, shaft: Figure
) -> Working:
    """An open toe whose plug does not hold: by JGJ 94's plug factor, or else as it cores."""
    pile, rules = basis.pile, source.rules
    if pile.shape == "h" or rules is None or rules.open_toe_kn is not jgj94.open_toe_kn:
        wall, inner = (
            Figure("A_ps", pile.section_area_m2, "m²"),
            metres("u_i", pile.inner_perimeter_m),
        )
        terms = (pressure, wall, shaft, inner, perimeter(pile))
        return working("API RP 2GEO, 8.1", "{} × {} + {} × {} / {}", *terms)
    clause, toe_m = "JGJ 94, 5.3.7, 5.3.8", pile.toe_depth_m
    socket = metres("h_b", max(toe_m - basis.case.ground.bearing(toe_m).top_m, 0.0))
    wall_m2, width_m, share = jgj94.plug_of(pile, np.array(socket.value))
    plug = Figure("λ_p", float(share), "", clause).by(
        "min(0.16 × {} / {}, 0.8)", socket, metres("d_1", width_m)
    )
    outline = area if area.value == pile.gross_area_m2 else Figure("A", pile.gross_area_m2, "m²")
    operands = (pressure, Figure("A_j", wall_m2, "m²"), plug, outline)
    return working(clause, "{0} × ({1} + {2} × ({3} − {1}))", *operands)
