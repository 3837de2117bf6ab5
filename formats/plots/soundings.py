"""A sounding as the field plots it: qc, fs, friction ratio, u2 and Ic side by side, by depth.

A second plot has what follows from those: qt, unit weight, su and G0.
"""

import io
from collections.abc import Iterator
from dataclasses import fields
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import Affine2D

from formats.language.words import Words, printable
from formats.listings import sounding_water
from formats.plots.chart import BLUE, GREEN, GREY, INK, ORANGE, RED, Plot
from formats.plots.svg import tidy
from formats.views.job import Job, Part
from pilework.cpt.correlations import ZONE_LIMITS, Array
from pilework.cpt.interpretation import Interpretation
from pilework.model.fields import given
from pilework.model.ground import Ground
from pilework.model.sounding import Sounding
from schemas.derive import load, schema_for

_MOST_SOUNDINGS = 6
_WIDTH_PT, _HEIGHT_PT, _TOP_PT, _LEGEND_PT, _LEFT_PT = 460, 400, 38, 68, 44
_LEVELS_PT = 54
_IC_RANGE = (1.0, 4.0)
_MOST_RATIO_PERCENT = 10
_ZONE_COLOURS = ("#e3b964", "#f7eab0", "#cfe0b4", "#a9d3cd", "#b4c0dd", "#d3ad98")


class _Trace(NamedTuple):
    """One panel's line. Its key gives the unit, and a void is NaN."""

    symbol: str
    key: str
    depths_m: Array
    values: Array
    colour: str


def of_file(job: Job) -> Iterator[Plot]:
    """The first soundings of a ground file."""
    water_m = sounding_water(job.result)
    for number, own in enumerate(job.result.get("soundings", [])[:_MOST_SOUNDINGS], start=1):
        sounding = Sounding(**{field.name: own[field.name] for field in fields(Sounding)})
        ground = Ground(sounding=sounding, water_depth_m=water_m.get(own["name"]))
        title = job.words.say("Sounding {}", own["name"])
        yield from _plots(job.words, f"sounding-{number}", title, ground, None, own["level_m"])


def of_case(job: Job) -> Iterator[Plot]:
    """The sounding of a case's ground, with the toe of its pile."""
    ground = load(schema_for(Ground)(), job.case["ground"])
    toe_m = _toe_m(job.case.get("pile", {}))
    title = job.words.label("sounding")
    yield from _plots(job.words, "sounding", title, ground, toe_m, job.ground_level_m)


def _toe_m(pile: Part) -> float | None:
    return pile.get("head_depth_m", 0) + pile["length_m"] if "length_m" in pile else None


def _plots(
    words: Words, name: str, title: str, ground: Ground, toe_m: float | None, level_m: float | None
) -> Iterator[Plot]:
    yield _plot(words, name, title, ground, toe_m, level_m, _readings(given(ground.sounding)))
    title = words.say("{}: interpreted", title)
    found = _findings(ground.interpreted)
    yield _plot(words, f"{name}-interpreted", title, ground, toe_m, level_m, found)


def _plot(
    words: Words,
    name: str,
    title: str,
    ground: Ground,
    toe_m: float | None,
    level_m: float | None,
    traces: list[_Trace],
) -> Plot:
    sounding = given(ground.sounding)
    figure = Figure(figsize=(_WIDTH_PT / 72, _HEIGHT_PT / 72), dpi=72)
    right = 0.985 if level_m is None else 1 - _LEVELS_PT / _WIDTH_PT
    margins = {
        "left": _LEFT_PT / _WIDTH_PT, "right": right, "wspace": 0.16,
        "bottom": _LEGEND_PT / _HEIGHT_PT, "top": 1 - _TOP_PT / _HEIGHT_PT,
    }  # fmt: skip
    widths = [1.4, *(1.0 for _ in traces)]
    panels = figure.subplots(1, len(widths), sharey=True, width_ratios=widths, gridspec_kw=margins)
    depth = words.heading("depth_m")
    for axes, (symbol, key, depths_m, values, colour) in zip(panels, traces, strict=False):
        heading = words.with_unit(symbol, key)
        x, y = _broken(values, depths_m, sounding)
        axes.plot(x / heading.size, y / depth.size, color=colour, linewidth=0.8)
        axes.set_title(heading, fontsize=10.5)
        bins = 3 if np.ptp(axes.get_xlim()) < 1000 else 2
        axes.xaxis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10], prune="upper"))
        axes.xaxis.set_major_formatter(FuncFormatter(partial(_tick, axes)))
        if key not in ("u2_kpa", "unit_weight_kn_m3"):
            axes.set_xlim(left=0)
        if key == "ratio_percent":
            axes.set_xlim(right=min(axes.get_xlim()[1], _MOST_RATIO_PERCENT))
    _behaviour(panels[-1], ground, depth.size)
    for axes in panels:
        axes.xaxis.tick_top()
        if toe_m is not None:
            axes.axhline(toe_m / depth.size, color=RED, linestyle="--", linewidth=1.1)
    panels[0].set_ylim(max(sounding.bottom_m, toe_m or 0) * 1.02 / depth.size, 0)
    panels[0].set_ylabel(depth)
    if level_m is not None:
        _mark_levels(panels[-1], words, level_m)
    _legend(figure, words, ground.water_depth_m, toe_m)
    drawn = io.BytesIO()
    FigureCanvasSVG(figure).print_figure(drawn, metadata={"Date": None})
    title = printable(title)
    return Plot(name, title, tidy(drawn.getvalue(), name, title, words.language))


def _tick(axes: Axes, value: float, _place: int) -> str:
    """A tick's figure, or none where it would run into the first of the next panel."""
    low, high = axes.get_xlim()
    text = f"{value + 0.0:g}"
    return "" if (high - value) / (high - low) < 0.04 * len(text) else text


def _mark_levels(axes: Axes, words: Words, surface_m: float) -> None:
    """Levels on the right of axes whose depths are in the unit shown."""
    heading = words.with_unit(words.say("Level"), "level_m")

    def turned(shown: Any) -> Any:
        return surface_m / heading.size - shown

    right = axes.secondary_yaxis("right", functions=(turned, turned))
    right.yaxis.set_major_formatter(FuncFormatter(lambda v, _: f"{v + 0.0:g}".replace("-", "−")))
    right.set_ylabel(heading)


def _readings(sounding: Sounding) -> list[_Trace]:
    columns = [sounding.depth_m, sounding.qc_mpa, sounding.fs_kpa]
    depths_m, qc_mpa, fs_kpa = np.array(columns, dtype=float)
    ratio = fs_kpa / np.where(qc_mpa > 0, 10 * qc_mpa, np.nan)
    traces = [
        _Trace("qc", "qc_mpa", depths_m, qc_mpa, INK),
        _Trace("fs", "fs_kpa", depths_m, fs_kpa, ORANGE),
        _Trace("Rf", "ratio_percent", depths_m, ratio, GREEN),
    ]
    if sounding.u2_kpa is not None:
        traces.append(_Trace("u₂", "u2_kpa", depths_m, np.array(sounding.u2_kpa, float), BLUE))
    return traces


def _findings(cpt: Interpretation) -> list[_Trace]:
    return [
        _Trace("qt", "qt_mpa", cpt.depth_m, cpt.qt_kpa / 1000, INK),
        _Trace("γ", "unit_weight_kn_m3", cpt.depth_m, cpt.unit_weight_kn_m3, ORANGE),
        _Trace("su", "undrained_strength_kpa", cpt.depth_m, cpt.undrained_strength_kpa, GREEN),
        _Trace("G₀", "modulus_mpa", cpt.depth_m, cpt.small_strain_modulus_kpa / 1000, BLUE),
    ]


def _broken(values: Array, depths_m: Array, sounding: Sounding) -> tuple[Array, Array]:
    """A line with a break in each gap between pushes."""
    at = np.searchsorted(depths_m, [(top + bottom) / 2 for top, bottom in sounding.gaps_m])
    return np.insert(values, at, np.nan), np.insert(depths_m.astype(float), at, np.nan)


def _behaviour(axes: Axes, ground: Ground, unit_m: float) -> None:
    """Ic over the bands of Robertson's zones, against depths in a unit of this size."""
    edges = (_IC_RANGE[0], *ZONE_LIMITS, _IC_RANGE[1])
    for (low, high), colour in zip(pairwise(edges), _ZONE_COLOURS, strict=True):
        axes.axvspan(low, high, facecolor=colour, linewidth=0, zorder=0)
    cpt = ground.interpreted
    ic = np.clip(cpt.ic, *_IC_RANGE)
    x, y = _broken(ic, cpt.depth_m, given(ground.sounding))
    axes.plot(x, y / unit_m, color=INK, linewidth=0.8)
    axes.set(xlim=_IC_RANGE, xticks=[1, 2, 3, 4])
    axes.set_title("Ic", fontsize=10.5)
    axes.grid(visible=False)


def _legend(figure: Figure, words: Words, water_m: float | None, toe_m: float | None) -> None:
    say = words.say
    zones = (
        say("Gravelly sand"), say("Sand"), say("Sand mixtures"), say("Silt mixtures"), say("Clay"),
        say("Organic soil"),
    )  # fmt: skip
    look = {"transform": None, "fontsize": 10}
    for place, (zone, colour) in enumerate(zip(zones, _ZONE_COLOURS, strict=True)):
        row, column = divmod(place, 3)
        x, y = _LEFT_PT + 135 * column, _LEGEND_PT - 22 - 15 * row
        swatch = Rectangle((x, y - 1), 16, 9, fc=colour, ec=GREY, lw=0.4, transform=Affine2D())
        figure.add_artist(swatch)
        figure.text(x + 21, y, f"{7 - place} {zone}", None, **look)
    said = [say("Ic takes no water table.")]
    if water_m is not None:
        said = [say("Ic takes water at {}.", words.amount(water_m, "depth_m", as_given=True))]
    if toe_m is not None:
        said.append(say("The dashed line is the toe."))
    figure.text(_LEFT_PT, 12, words.sentences(said), None, **look)
