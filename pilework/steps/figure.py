"""A figure that a calculation found, with the formula and the figures that it came from.

Nothing here evaluates a formula: each value is handed in by the code that computed it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pilework.model.calculation import CalculationStep, NamedValue, StepUnit
from pilework.model.fields import made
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
        return Figure._make((*self[:4], formula, operands, self.lasting))

    @property
    def once(self) -> "Figure":
        """The figure, as one that has a single line in a whole calculation."""
        return Figure._make((*self[:-1], True))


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
        return self._primes(figure) is not None

    def steps(self, *figures: Figure) -> list[CalculationStep]:
        """A line for each figure, after those of its operands. One that is infinite has none."""
        lines: dict[tuple[str, float], CalculationStep] = {}
        for figure in figures:
            self._write(figure, lines, asked=True)
        return list(lines.values())

    def _write(
        self, figure: Figure, lines: dict[tuple[str, float], CalculationStep], asked: bool = False
    ) -> NamedValue:
        """Add the lines that a figure needs, and give it as a later line names it."""
        symbol, value, unit, clause, formula, operands, lasting = figure
        if not math.isfinite(value):
            return _named(symbol, value, unit)
        if lasting and (primes := self._primes(figure)) is not None:
            return _named(_primed(symbol, primes), value, unit)
        terms = [self._write(operand, lines) for operand in operands]
        if lasting:
            self._written.setdefault(symbol, []).append(value)
            symbol = _primed(symbol, self._primes(figure) or 0)
        if (asked or formula or clause or lasting) and (symbol, value) not in lines:
            lines[symbol, value] = _step(symbol, figure, terms)
        return _named(symbol, value, unit)

    def _primes(self, figure: Figure) -> int | None:
        """How many other values its symbol had before this one; None if this is not written."""
        for primes, value in enumerate(self._written.get(figure.symbol, ())):
            if same(value, figure.value):
                return primes
        return None


def _primed(symbol: str, primes: int) -> str:
    return symbol[:1] + "′" * primes + symbol[1:]


def _named(symbol: str, value: float, unit: str) -> NamedValue:
    return made(NamedValue, {"symbol": symbol, "value": float(value), "unit": unit})


def _step(symbol: str, figure: Figure, terms: Sequence[NamedValue]) -> CalculationStep:
    shown = bool(terms and figure.formula) and math.isfinite(sum([own.value for own in terms]))
    symbols = [own.symbol for own in terms] if shown else []
    members = {
        "symbol": symbol,
        "expression": figure.formula.format(*symbols) if shown else None,
        "values": list(dict(zip(symbols, terms, strict=False)).values()),
        "result": float(figure.value),
        "unit": figure.unit,
        "clause": figure.clause,
    }
    return made(CalculationStep, members)
