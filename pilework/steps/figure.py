"""A figure that a calculation found, with the formula and the figures that it came from.

Nothing here evaluates a formula: each value is handed in by the code that computed it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pilework.model.calculation import CalculationStep, NamedValue, StepUnit
from pilework.model.ground import Ground

_MOST_TERMS = 8


class Figure(NamedTuple):
    """With neither a formula nor a clause it has no line of its own, and is only named."""

    symbol: str
    value: float
    unit: StepUnit = ""
    clause: str = ""
    formula: str = ""
    """With a {} for each operand, as `str.format` takes it."""
    operands: Sequence["Figure"] = ()
    lasting: bool = False
    """Whether later stages refer to its line, rather than repeat it."""

    def by(self, formula: str, *operands: "Figure") -> "Figure":
        return Figure(*self[:4], formula, operands, self.lasting)

    @property
    def once(self) -> "Figure":
        """The figure, as one that has a single line in a whole calculation."""
        return self._replace(lasting=True)


class Working(NamedTuple):
    """A formula with its operands, for a figure that the caller names."""

    clause: str
    formula: str
    operands: Sequence[Figure]

    def giving(self, symbol: str, value: float, unit: StepUnit) -> Figure:
        """That figure. A formula that only names one operand gives the operand itself."""
        if self.formula == "{}":
            return self.operands[0]._replace(clause=self.clause)
        return Figure(symbol, value, unit, *self)


def working(clause: str, formula: str, *operands: Figure) -> Working:
    return Working(clause, formula, operands)


def kpa(symbol: str, value: float, clause: str = "") -> Figure:
    return Figure(symbol, value, "kPa", clause)


def kn(symbol: str, value: float, clause: str = "") -> Figure:
    return Figure(symbol, value, "kN", clause)


def metres(symbol: str, value: float, clause: str = "") -> Figure:
    return Figure(symbol, value, "m", clause)


def square_metres(symbol: str, value: float, clause: str = "") -> Figure:
    return Figure(symbol, value, "m²", clause)


def total(result: Figure, terms: Sequence[Figure]) -> Figure:
    """`result` as the sum of some figures."""
    return result.by(" + ".join("{}" for _ in terms), *terms)


def vertical_stress(ground: Ground, depth_m: float) -> Figure:
    """σ′v from the weights above a depth. Of many layers, the upper ones stand as one stress."""
    stress = kpa("σ′_v", ground.effective_stress_kpa(depth_m))
    above = ground.between(0.0, depth_m)
    shown = above[-_MOST_TERMS:]
    if not shown or ground.sounding is not None:
        return stress._replace(clause="from the unit weights")
    top_m, terms, operands = shown[0].top_m, [], []
    if len(shown) < len(above):
        terms.append("{}")
        operands.append(kpa("σ′_v0", ground.effective_stress_kpa(top_m), "from the unit weights"))
    for stratum in shown:
        weight, number = stratum.layer.unit_weight_kn_m3 or 0.0, stratum.index + 1
        terms.append("{} × {}")
        operands.append(Figure(f"γ_{number}", weight, "kN/m³"))
        operands.append(metres(f"h_{number}", stratum.bottom_m - stratum.top_m))
    formula = " + ".join(terms)
    if ground.water_depth_m is not None and ground.water_depth_m < depth_m:
        formula += " − {} × {}"
        operands.append(Figure("γ_w", ground.water_unit_weight_kn_m3, "kN/m³"))
        operands.append(metres("h_w", depth_m - max(ground.water_depth_m, top_m)))
    return stress.by(formula, *operands)


def same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-7, abs_tol=1e-9)


@dataclass
class Sheet:
    """One calculation as it is written. Each further value of a lasting symbol takes a prime."""

    _written: dict[str, list[float]] = field(default_factory=dict)

    def has(self, figure: Figure) -> bool:
        return any(same(value, figure.value) for value in self._written.get(figure.symbol, ()))

    def steps(self, *figures: Figure) -> list[CalculationStep]:
        """A line for each figure, after those of its operands. One that is infinite has none."""
        lines: dict[tuple[str, float], CalculationStep] = {}

        def write(figure: Figure, asked: bool = False) -> Figure:
            if not math.isfinite(figure.value):
                return figure
            if figure.lasting and self.has(figure):
                return self._primed(figure)
            if figure.operands:
                figure = figure.by(figure.formula, *map(write, figure.operands))
            if figure.lasting:
                self._written.setdefault(figure.symbol, []).append(figure.value)
                figure = self._primed(figure)
            if asked or figure.formula or figure.clause or figure.lasting:
                lines.setdefault((figure.symbol, figure.value), _step(figure))
            return figure

        for figure in figures:
            write(figure, asked=True)
        return list(lines.values())

    def _primed(self, figure: Figure) -> Figure:
        values = self._written[figure.symbol]
        primes = next(n for n, value in enumerate(values) if same(value, figure.value))
        if not primes:
            return figure
        return figure._replace(symbol=figure.symbol[0] + "′" * primes + figure.symbol[1:])


def _step(figure: Figure) -> CalculationStep:
    known = all(math.isfinite(operand.value) for operand in figure.operands)
    operands = figure.operands if known and figure.formula else ()
    values = {own.symbol: NamedValue(own.symbol, float(own.value), own.unit) for own in operands}
    return CalculationStep(
        symbol=figure.symbol,
        expression=figure.formula.format(*(own.symbol for own in operands)) if operands else None,
        values=list(values.values()),
        result=float(figure.value),
        unit=figure.unit,
        clause=figure.clause,
    )
