"""A result's recorded steps, worded: symbol, formula, numbers, result and clause.

Their figures are in coherent units, so a line can be worked as it is printed: m, kN and kPa, or
ft, kips and ksf.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from formats.language.catalogue import catalogue
from formats.language.numbers import significant
from formats.language.units import coherent
from formats.language.words import Words
from formats.views.job import Part

_TOKEN = re.compile(r"[^\s()^√,]+(?:,[a-z]+)?")


@dataclass(frozen=True)
class Line:
    """One step. A value that is given has no formula and no numbers."""

    meaning: str
    symbol: str
    formula: str
    numbers: str
    result: str
    unit: str
    clause: str


@dataclass(frozen=True)
class Stage:
    """The lines for the section, a layer, the base, the sum or a check."""

    title: str
    place: str
    basis: str
    lines: Sequence[Line]


@dataclass(frozen=True)
class Calculation:
    """One pile's or group's stages, and the symbols in them that have no line of their own."""

    title: str
    stages: Sequence[Stage]
    symbols: Sequence[tuple[str, str]]


def calculation_of(
    words: Words, stages: Sequence[Part], ground: Part, level_m: float | None, title: str = ""
) -> Iterator[Calculation]:
    """Nothing for a result that was stored without steps.

    Args:
        words: The language and the units.
        stages: The result's `calculation`.
        ground: The document's, for the names of its layers.
        level_m: The level of the ground surface, if it is known.
        title: What tells it from the report's other calculations.
    """
    if not stages:
        return
    steps = [step for stage in stages for step in stage["steps"]]
    lined = {step["symbol"] for step in steps}
    named: dict[str, dict[str, None]] = {}
    for symbol in (own["symbol"] for step in steps for own in step["values"]):
        if symbol not in lined:
            general = symbol if symbol in _meanings() else re.sub(r"\d+$", "i", symbol)
            named.setdefault(meaning(words, symbol), {})[general] = None
    worded = [
        Stage(
            _title(words, stage, ground.get("layers") or ()),
            _place(words, stage, level_m),
            words.text(stage["basis"] or ""),
            [_line(words, step) for step in stage["steps"]],
        )
        for stage in stages
    ]
    yield Calculation(title, worded, [(", ".join(own), name) for name, own in named.items()])


def meaning(words: Words, symbol: str) -> str:
    plain = symbol if symbol in _meanings() else symbol.replace("′", "")
    entry = _meanings().get(plain) or _meanings().get(re.sub(r"\d+$", "#", plain))
    return entry[words.chinese] if entry else ""


@cache
def _meanings() -> dict[str, list[str]]:
    return {symbol: entry for key, entry in catalogue("symbols").items() for symbol in key.split()}


def _title(words: Words, stage: Part, layers: Sequence[Part]) -> str:
    if stage["part"] == "check":
        check = words.value(stage["check"], "governing_check")
        combination = stage["combination"] and words.value(stage["combination"])
        return words.say("Check: {}", words.listed(filter(None, (check, combination))))
    if stage["layer"] is None:
        return words.say("Section") if stage["part"] == "section" else words.say("Sum")
    number = stage["layer"] + 1
    title = words.say("Layer {}", number)
    if stage["part"] == "base":
        title = words.say("Base, in layer {}", number)
    name = words.layer_name(layers[number - 1], number) if number <= len(layers) else ""
    title = words.listed(filter(None, (title, name)), ": ")
    return words.say("{}, as the next check counts it", title) if stage["check"] else title


def _place(words: Words, stage: Part, level_m: float | None) -> str:
    depths = [stage[key] for key in ("top_m", "bottom_m") if stage[key] is not None]
    if not depths:
        return ""

    def span(values: Sequence[float]) -> str:
        ends = [words.level(value) for value in values]
        return f"{words.say('{} to {}', *ends) if ends[1:] else ends[0]} {words.unit('depth_m')}"

    said = [words.say("depth {}", span(depths))]
    if level_m is not None:
        said.append(words.say("level {}", span([level_m - depth for depth in depths])))
    return words.listed(said, "; ")


def _line(words: Words, step: Part) -> Line:
    def figure(value: float, unit: str) -> str:
        return significant(value / coherent(unit, words.units).size)

    numbers = {}
    for own in step["values"]:
        text = figure(own["value"], own["unit"]) + ("°" if own["unit"] == "°" else "")
        numbers[own["symbol"]] = f"({text})" if own["value"] < 0 else text
    formula, result = step["expression"] or "", figure(step["result"], step["unit"])
    if step["symbol"] == "η":
        result = words.number(step["result"], "utilisation").replace(",", "")
    return Line(
        meaning=meaning(words, step["symbol"]),
        symbol=step["symbol"],
        formula=formula,
        numbers=_TOKEN.sub(lambda token: numbers.get(token[0], token[0]), formula),
        result=result,
        unit=coherent(step["unit"], words.units).unit,
        clause=words.text(step["clause"]),
    )
