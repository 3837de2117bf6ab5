"""The equations that a job used, typeset as outlines: they need no script and no font."""

import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from matplotlib import rc_context
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from formats.plots.chart import house_style
from formats.views import View
from formats.views.lookup import view_type

_UNITS_PER_PT, _SIZE_PT = 20, 10.5
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


@dataclass(frozen=True)
class Outline:
    """A typeset formula, as the parts of an SVG element."""

    view_box: str
    width_pt: float
    path: str


@dataclass(frozen=True)
class Equation:
    tex: str
    meaning: str
    outline: Outline


@cache
def all_equations() -> list[dict[str, Any]]:
    text = files("formats.report").joinpath("equations.toml").read_text("utf-8")
    return list(tomllib.loads(text)["equation"])


def equations(view: View) -> list[Equation]:
    """Those that the job's views name, less any for a model or a method that it did not use."""
    job, result, document = view.job, view.result, view.job.finished.document
    analyses = {result.get("analysis") or "", *(name for name, _ in job.tally.figures)}
    views = filter(None, (view_type("case", name) for name in analyses))
    sets = {*view.equations, *(name for found in views for name in found.equations)}
    sets |= {step["step"] for step in result.get("design_steps", ())}
    if result.get("verdict"):
        sets.add("utilisation")
    if stepped := [own.job for own in view.stepped if own.job.stages]:
        # The steps give these, in the code's own symbols.
        sounded = any("sounding" in own.case["ground"] for own in stepped)
        sets -= {"utilisation", "allowable", *(() if sounded else ("capacity",))}
    # A result with springs says which curves were really used, whatever else its document holds.
    sources = [
        job.case,
        document.get("vary"),
        document.get("search"),
        document.get("cases", [])[:200],
    ]
    sources = [] if "springs" in result else sources
    apart = ("piles", "calculation", "resistance_steps", "worked_cases")
    sources.append({key: value for key, value in result.items() if key not in apart})
    used = set(_features(sources))
    return [
        Equation(entry["tex"], entry[job.words.language], typeset(entry["tex"]))
        for entry in all_equations()
        if entry["set"] in sets and ("when" not in entry or used & set(entry["when"]))
    ]


def _features(value: Any, key: str = "") -> Iterator[str]:
    """The keys that have a value, the choices that were made, and the keys that were derived."""
    if isinstance(value, Mapping):
        for name, inner in value.items():
            if inner is not None and name != "name":
                yield name
                yield from _features(inner, name)
    elif isinstance(value, list):
        for item in value:
            yield from _features(item, key)
    elif isinstance(value, str):
        yield value.rpartition(".")[2] if key == "key" else value


@cache
def typeset(tex: str) -> Outline:
    font = FontProperties(family="STIXGeneral", math_fontfamily="stix")
    with house_style(), rc_context({"text.parse_math": True}):
        glyphs = TextPath((0, 0), f"${tex}$", size=_SIZE_PT * _UNITS_PER_PT, prop=font)
    steps, drawn = [], []
    for points, code in glyphs.iter_segments(simplify=False):
        if code in _COMMANDS:
            pairs = [(round(x), round(-y)) for x, y in points.reshape(-1, 2)]
            drawn.extend(pairs)
            steps.append(_COMMANDS[code] + " ".join(f"{x} {y}" for x, y in pairs))
    xs, ys = zip(*drawn, strict=True)
    left, top = min(xs) - 10, min(ys) - 10
    across, down = max(xs) + 10 - left, max(ys) + 10 - top
    return Outline(f"{left} {top} {across} {down}", across / _UNITS_PER_PT, "".join(steps))
