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
from formats.views.job import Job, Part, Worked
from formats.views.layout import Layout
from formats.views.tables import Table, column_of

_TOKEN = re.compile(r"[^\s()^√,]+(?:,[a-z]+)?")
_DOUBLED = re.compile(r"\((\([^()]*\))\)")
_GIVENS = {
    "pile": ("diameter_m", "length_m", "head_depth_m", "modulus_mpa"),
    "ground": ("water_depth_m",),
    "cap": ("load_kn", "moment_x_knm", "moment_y_knm"),
    "design": ("load_kn", "variable_load_kn", "uplift_kn"),
}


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
    """One pile's or group's stages. Its title and `givens` tell it from a report's others."""

    title: str
    givens: Sequence[Table]
    stages: Sequence[Stage]


def calculation_of(worked: Worked) -> Iterator[Calculation]:
    """A case's steps; nothing for a result without any."""
    job, words = worked.job, worked.job.words
    layers = job.result.get("interpreted_layers") or job.case.get("ground", {}).get("layers") or ()
    stages = [
        Stage(
            _title(words, stage, layers),
            _place(words, stage, job.ground_level_m),
            words.text(stage["basis"] or ""),
            [_line(words, step) for step in stage["steps"]],
        )
        for stage in job.stages
    ]
    if stages:
        yield Calculation(worked.title, worked.givens, stages)


def legend(words: Words, cases: Sequence[Worked]) -> list[tuple[str, str]]:
    """The symbols that have no line of their own in some calculation, with their meanings."""
    named: dict[str, dict[str, None]] = {}
    for case in cases:
        steps = [step for own in case.job.stages for step in own["steps"]]
        lined = {step["symbol"] for step in steps}
        for symbol in (own["symbol"] for step in steps for own in step["values"]):
            if symbol not in lined:
                general = symbol if symbol in _meanings() else re.sub(r"\d+$", "i", symbol)
                named.setdefault(meaning(words, symbol), {})[general] = None
    return [(", ".join(own), name) for name, own in named.items()]


def givens_of(job: Job) -> list[Table]:
    """What sets one of a site's piles apart: its sizes, its water, its loads and its grouting."""
    case, layout = job.case, Layout(job.words, as_given=True)
    figures = {
        f"{section}.{key}": case[section][key]
        for section, keys in _GIVENS.items()
        for key in keys
        if case.get(section, {}).get(key) or (key == "water_depth_m" and key in case["ground"])
    }
    columns = [
        column_of(job.words, path, [value], as_given=True) for path, value in figures.items()
    ]
    if piles := case.get("piles"):
        columns.append(column_of(job.words, "pile_count", [len(piles)]))
    grouting = layout.tables(case["grouting"], "grouting") if case.get("grouting") else ()
    return [Table("", columns, form="pairs"), *grouting]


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
        form = stage.get("form") and words.choice(stage["form"], "check_form")
        return words.say("Check: {}", words.listed(filter(None, (check, form, combination))))
    if (kind := stage.get("kind")) is not None:
        return (
            f"{words.label('kind')} {kind + 1} · {_title(words, {**stage, 'kind': None}, layers)}"
        )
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
        numbers=_DOUBLED.sub(r"\1", _TOKEN.sub(lambda own: numbers.get(own[0], own[0]), formula)),
        result=result,
        unit=coherent(step["unit"], words.units).unit,
        clause=words.text(step["clause"]),
    )
