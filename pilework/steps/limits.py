"""The steps of one pile's limit, in compression and in uplift."""

import math
from dataclasses import dataclass

import numpy as np

from pilework.basis.resistance_sum import base_part
from pilework.basis.sources import Basis
from pilework.model.result import Notes
from pilework.model.standard import Standard
from pilework.standards.combination import Combination, GlobalFactor
from pilework.steps.figure import Figure, kn, kpa, metres, same, square_metres
from pilework.steps.resistance import base_force, base_pressures, layer_force, shaft_total
from pilework.steps.symbols import Symbols
from pilework.verdict.bearing import Pressure
from pilework.verdict.terms import Held, Resisted, Weight

_RESISTANCES = {"aashto": "AASHTO, 10.5.5.2"}
_ON_CURVE = "read from the curve"


@dataclass(frozen=True)
class Limits:
    """Writes limits under one standard's combination, in one method's symbols."""

    standard: Standard
    way: Combination
    symbols: Symbols

    def compression(self, terms: Resisted, limit_kn: float) -> Figure:
        shaft = shaft_total(terms.shaft, self.symbols)
        if terms.on_curve:
            shaft = kn("Q_sm", terms.shaft_kn, _ON_CURVE).once
        parts = shaft, self._base(terms)
        found = self.summed(limit_kn, parts, (terms.on_shaft, terms.on_base))
        if terms.allowance == 1:
            return found
        found = found._replace(clause="JGJ 94, 5.2.1")
        return found.by(f"{terms.allowance:g} × {found.formula}", *found.operands)

    def summed(
        self, limit_kn: float, parts: tuple[Figure, Figure], factors: tuple[float, float]
    ) -> Figure:
        """A shaft and a base, under the global factor or each under its own."""
        (shaft, base), symbols = parts, self.symbols
        if isinstance(self.way, GlobalFactor):
            found = kn("R", limit_kn, symbols.safety_clause)
            return found.by("({} + {}) / {}", *parts, Figure(symbols.safety, self.way.factor))
        found = kn("R_d", limit_kn, _RESISTANCES.get(self.standard, "EN 1997-1, 7.6.2.3"))
        if self.standard == "aashto":
            on_shaft, on_base = Figure("φ_s", factors[0]), Figure("φ_b", factors[1])
            return found.by("{} × {} + {} × {}", on_shaft, shaft, on_base, base)
        on_shaft, on_base = Figure("γ_s,tot", 1 / factors[0]), Figure("γ_b,tot", 1 / factors[1])
        return found.by("{} / {} + {} / {}", shaft, on_shaft, base, on_base)

    def uplift(self, terms: Held, limit_kn: float) -> Figure:
        operands = list[Figure]()
        for place, (part, held_kn) in enumerate(own for own in terms.layers if own[1]):
            force, number = layer_force(part, self.symbols), part.stratum.index + 1
            if not any(part is pushed for pushed in terms.pushed.parts):
                force, number = (
                    kn(f"Q_t{place + 1}", force.value, "round a bell or a socket"),
                    place + 1,
                )
            operands += Figure(f"λ_{number}", held_kn / force.value), force
        shaft = kn("T_u", terms.shaft_kn, self.symbols.uplift_clause and "JGJ 94, 5.4.6")
        shaft = shaft.by(" + ".join("{} × {}" for _ in operands[::2]), *operands).once
        on_shaft = terms.factored_kn / terms.shaft_kn if terms.shaft_kn else 0.0
        weight = pile_weight(terms.basis, terms.weight)
        return self.held(limit_kn, (shaft, weight), (on_shaft, terms.on_weight))

    def held(
        self, limit_kn: float, parts: tuple[Figure, Figure], factors: tuple[float, float]
    ) -> Figure:
        """A friction in tension and a weight, likewise."""
        (shaft, weight), symbols = parts, self.symbols
        if isinstance(self.way, GlobalFactor):
            found, formula = kn("R", limit_kn, symbols.uplift_clause), "{} / {} + {}"
            operands = [shaft, Figure(symbols.safety, self.way.factor), weight]
        else:
            found = kn("R_d", limit_kn, _RESISTANCES.get(self.standard, "EN 1997-1, 7.6.3.3"))
            formula = "{} × {} + {} × {}"
            operands = [Figure("φ_t", factors[0]), shaft, Figure("γ_W", factors[1]), weight]
        return found.by(formula if limit_kn else f"max({formula}, 0)", *operands)

    def pressure(self, basis: Basis, found: Pressure) -> Figure:
        """The bearing layer's pressure, as a wide base and a weaker layer reduce it."""
        symbols, toe_m = self.symbols, basis.pile.toe_depth_m
        own_kpa = found.kpa if math.isnan(found.own_kpa) else found.own_kpa
        part = base_part(basis, basis.case.ground.bearing(toe_m), np.array([toe_m]), Notes())
        known = (own for own in base_pressures(basis, part, symbols) if same(own.value, own_kpa))
        own = next(known, kpa(symbols.pressure, own_kpa, "as this check counts it").once)
        if found.kept < 1:
            share = Figure("k_B", found.kept, "", "O'Neill and Reese (1999)")
            own = kpa("q_B", own_kpa * found.kept).by("{} × {}", share, own).once
        if same(own.value, found.kpa):
            return own
        if found.reduction is None:
            return kpa("q_red", found.kpa, "as this check counts it").once
        weak_kpa, distance_m, width_m, is_under = found.reduction
        weak = kpa("q_w" if is_under else "q_up", weak_kpa, "that layer's, by the same method")
        sizes = metres("t" if is_under else "h_b", distance_m), metres("B", width_m)
        formula = "{0} + ({1} − {0}) × {2} / " + ("(3 × {3})" if is_under else "{3}")
        return kpa("q_red", found.kpa).by(formula, weak, own, *sizes).once

    def _base(self, terms: Resisted) -> Figure:
        """The base's resistance, or on a curve the part of it that the criterion mobilises."""
        basis, symbols = terms.basis, self.symbols
        pressure = self.pressure(basis, terms.pressure)
        peak = base_force(basis, terms.shaft, pressure, terms.peak_kn, symbols)
        mobilised = kn("Q_bm", terms.mobilised_kn, _ON_CURVE).once
        if terms.on_curve and same(terms.base_kn, terms.mobilised_kn):
            return mobilised
        if same(terms.base_kn, terms.peak_kn):
            return peak
        full = kn(symbols.base, terms.full_kn, "as this check counts it").once
        return kn("Q_br", terms.base_kn).by("{} × {} / {}", mobilised, peak, full).once


def pile_weight(basis: Basis, weight: Weight) -> Figure:
    """The pile's weight, less that of the water which it displaces."""
    pile, found = basis.pile, kn("G_p", weight.kn).once
    area = square_metres("A_ps", pile.section_area_m2)
    dry = Figure("γ_p", weight.dry_kn_m / area.value, "kN/m³"), area, metres("L", pile.length_m)
    if not weight.wet_m:
        return found.by("{} × {} × {}", *dry)
    displaced = square_metres("A", area.value + weight.empty_m2) if weight.empty_m2 else area
    water = Figure("γ_w", basis.case.ground.water_unit_weight_kn_m3, "kN/m³")
    return found.by(
        "{} × {} × {} − {} × {} × {}", *dry, water, displaced, metres("L_w", weight.wet_m)
    )
