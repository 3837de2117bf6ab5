"""The pile in its soil column."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate

from matplotlib.patches import Ellipse, Polygon, Rectangle

from formats.language.words import Words, shortened
from formats.plots.chart import BLUE, GREY, INK, ORANGE, RED, Chart, Plot
from formats.views.job import Job, Part, Worked, stated
from pilework.model.faults import InputError
from pilework.model.ground import Ground
from pilework.model.plain import plain
from pilework.model.soil import soil_named
from schemas.derive import load, schema_for
from schemas.paths import is_number

CONCRETE, GROUT = "#aab1ba", "#f0a04b"
_SOILS = {
    "fill": "#dcd5cb", "muck": "#c5ccc0", "clay": "#dfc3ae", "silty_clay": "#e8d3bd",
    "silt": "#e6e0c3", "silty_sand": "#f1e8bf", "fine_sand": "#f7eab0", "medium_sand": "#f3df9b",
    "coarse_sand": "#ebd28a", "gravel": "#d9d2a8", "cobble": "#cbc7a9",
    "weathered_rock": "#cdc6d3", "rock": "#b9b6c6",
}  # fmt: skip
_UNNAMED = ("#eeeae2", "#e3ded3")
_AXIS, _RADIUS, _LABELS = 0.25, 0.04, 0.5
"""Across a section that is 1 wide: the pile's axis, its radius, and where the names begin."""
_MOST_LOGS = 6


@dataclass(frozen=True)
class Band:
    """A layer in its place."""

    number: int
    top_m: float
    bottom_m: float
    layer: Part

    @property
    def soil(self) -> str | None:
        return soil_named(self.layer.get("soil") or "")

    @property
    def colour(self) -> str:
        return _SOILS.get(self.soil or "", _UNNAMED[self.number % 2])

    def name(self, words: Words) -> str:
        return f"{self.number} {words.layer_name(self.layer, self.number)}".rstrip()


def bands(layers: Sequence[Part]) -> list[Band]:
    """The layers that have a thickness."""
    depths = [0.0, *accumulate(float(layer["thickness_m"]) for layer in layers)]
    found = (Band(n + 1, depths[n], depths[n + 1], layer) for n, layer in enumerate(layers))
    return [band for band in found if band.bottom_m > band.top_m]


def ground_bands(ground: Part) -> list[Band]:
    """A case's layers; with a sounding, as that cuts them up and fills them in."""
    if ground.get("sounding"):
        with suppress(InputError):  # A batch's base case need not be whole.
            return [
                Band(own.index + 1, own.top_m, own.bottom_m, plain(own.layer))
                for own in load(schema_for(Ground)(), ground).strata
            ]
    return bands(ground.get("layers") or ())


def depth_chart(job: Job, name: str, title: str, x: str) -> Chart:
    chart = Chart(job.words, name, title, x, job.words.heading("depth_m"), down=True)
    chart.ground_level_m = job.ground_level_m
    return chart


def shade(chart: Chart, job: Job, top_m: float, bottom_m: float) -> None:
    """Show these depths, with the layers faintly behind."""
    for band in ground_bands(job.case.get("ground", {})):
        if band.top_m < bottom_m:
            look = {"facecolor": band.colour, "edgecolor": GREY, "linewidth": 0.5, "alpha": 0.4}
            chart.axes.axhspan(band.top_m, band.bottom_m, zorder=0, **look)  # type: ignore[arg-type]
    chart.axes.grid(visible=False, axis="y")
    chart.axes.set_ylim(bottom_m, top_m)


def section(job: Job, title: str = "") -> Iterator[Plot]:
    """The pile with its ground, water, grout and instruments. Widths are not to scale."""
    pile, ground = job.case.get("pile"), job.case.get("ground")
    if not pile or not ground:
        return
    if kinds := job.result.get("kinds"):  # A group's piles may each have their own sizes.
        pile = {**pile, **{key: kinds[0][key] for key in ("diameter_m", "length_m")}}
        title = title or (
            job.words.say("Kind 1 in its ground (widths not to scale)") if kinds[1:] else ""
        )
    words, layers = job.words, ground_bands(ground)
    head = pile.get("head_depth_m", 0.0)
    toe, water = head + pile["length_m"], ground.get("water_depth_m")
    bottom = max(min(layers[-1].bottom_m if layers else toe, toe * 1.3), toe * 1.07)
    top = max(min(0.0, water or 0.0), -bottom / 2) if head >= 0 else min(head, 0.0)
    top -= 0.06 * (bottom - top)
    title = title or words.say("The pile in its ground (widths not to scale)")
    chart = _column(words, "section", title, layers, (top, bottom))
    chart.ground_level_m = job.ground_level_m
    if water is not None:
        level = words.say("Water table at {}", words.amount(water, "depth_m", as_given=True))
        if top < water < bottom:
            chart.axes.axhline(water, color=BLUE, linewidth=1.1)
            chart.points([0.07], [water], marker=7, markersize=8)
        chart.key(level, color=BLUE, linewidth=1.1, marker=7, markersize=7)
    _shaft(chart, pile, head)
    _enlargements(chart, job, pile, toe, (bottom - top) / chart.height_pt)
    if job.case.keys() & {"grouting", "ramming"} and not _tells_enlargements(job):
        chart.key(words.say("Grouting and ramming are not drawn"), linestyle="none")
    _instruments(chart, job.case)
    yield chart.plot()


def worked_section(worked: Worked) -> Iterator[Plot]:
    """One of many cases, which was solved in full."""
    return section(worked.job, worked.job.words.say("{} (widths not to scale)", worked.title))


def base_case(job: Job) -> Iterator[Plot]:
    """The case that a sweep or a study varies, for a result with no case that was worked."""
    return _of_case(job, job.case, job.words.say("The base case"))


def governing_pile(job: Job) -> Iterator[Plot]:
    """The most utilised pile of a model, likewise."""
    title = job.words.say("The most utilised pile")
    return _of_case(job, stated(job.result.get("governing_case") or {}), title)


def _of_case(job: Job, case: Part, title: str) -> Iterator[Plot]:
    """A case that has no result of its own. A batch may supply the pile's sizes or its layers."""
    pile, layers = case.get("pile", {}), case.get("ground", {}).get("layers", ())
    sizes = [
        pile.get("diameter_m"),
        pile.get("length_m"),
        *(own.get("thickness_m") for own in layers),
    ]
    if all(map(is_number, sizes)) and not job.result.get("worked_cases"):
        yield from worked_section(Worked(title, job.alone(case, {})))


def logs(job: Job) -> Iterator[Plot]:
    """The first boreholes of a ground file, to one depth scale."""
    holes = [hole for hole in job.result["boreholes"] if bands(hole["layers"])][:_MOST_LOGS]
    deepest = max((bands(hole["layers"])[-1].bottom_m for hole in holes), default=0)
    for number, hole in enumerate(holes, start=1):
        title = job.words.say("Borehole {}", job.words.value(hole["name"], "name"))
        layers = bands(hole["layers"])
        chart = _column(job.words, f"log-{number}", title, layers, (0, deepest), 0.05)
        chart.ground_level_m = hole.get("level_m")
        yield chart.plot()


def _column(
    words: Words,
    name: str,
    title: str,
    layers: Sequence[Band],
    span_m: tuple[float, float],
    labels_at: float = _LABELS,
) -> Chart:
    chart = Chart(words, name, title, "", words.heading("depth_m"), down=True)
    chart.height_pt = 245
    top, bottom = span_m
    chart.axes.set(xlim=(0, 1), ylim=(bottom, top), xticks=[])
    chart.axes.grid(visible=False)
    line_m, written = 10.5 * (bottom - top) / chart.height_pt, -math.inf
    for band in (band for band in layers if band.top_m < bottom):
        chart.axes.axhspan(
            band.top_m, band.bottom_m, facecolor=band.colour, edgecolor=GREY, linewidth=0.4
        )
        middle = (band.top_m + min(band.bottom_m, bottom)) / 2
        if middle - written >= line_m and middle < bottom - line_m / 2:
            written = middle
            room = int((1 - labels_at) * 52)
            behind = {"facecolor": band.colour, "linewidth": 0, "pad": 0.3}
            chart.note(labels_at, middle, shortened(band.name(words), room), bbox=behind)
    return chart


def _shaft(chart: Chart, pile: Part, head: float) -> None:
    words, length = chart.words, pile["length_m"]
    corner = (_AXIS - _RADIUS, head)
    chart.axes.add_patch(
        Rectangle(corner, 2 * _RADIUS, length, fc=CONCRETE, ec=INK, linewidth=0.8, zorder=3)
    )
    if wall := pile.get("wall_thickness_m"):
        bore = _RADIUS * min(1 - 2 * wall / pile["diameter_m"], 0.8)
        chart.axes.add_patch(
            Rectangle((_AXIS - bore, head), 2 * bore, length, fc="white", zorder=3.5)
        )
    sizes = (words.amount(pile[key], key, as_given=True) for key in ("diameter_m", "length_m"))
    chart.swatch(words.say("Pile {} × {}", *sizes), CONCRETE)


def _enlargements(chart: Chart, job: Job, pile: Part, toe: float, point_m: float) -> None:
    """The grout shell, an enlarged base and the grout bulb."""
    words, result, kind = job.words, job.result, (job.result.get("kinds") or [{}])[0]
    steps = {step["sets"]: step["value"] for step in result.get("design_steps", ())}
    springs = result.get("springs") or {"shaft": ()}
    grouted = [s["top_m"] for s in springs["shaft"] if s["part"] == "grouted_pile"]
    if height_m := job.summary.get("climb_height_m") or kind.get("grouted_length_m"):
        grouted = [toe - height_m]
    if grouted:
        reach, length = _RADIUS * 1.4, toe - min(grouted)
        chart.axes.add_patch(Rectangle((_AXIS - reach, toe), 2 * reach, -length, fc=GROUT))
        chart.swatch(words.say("Grout shell over {}", words.amount(length, "length_m")), GROUT)
    base = steps.get("pile.base_diameter_m") or pile.get("base_diameter_m")
    base = job.summary.get("design_diameter_m", kind.get("base_diameter_m") or base)
    radius = _RADIUS * min(max((base or 0) / pile["diameter_m"], 1), 3)
    if base:
        side = [(_RADIUS, toe - 18 * point_m), (radius, toe - 6 * point_m), (radius, toe)]
        outline = [(_AXIS + x, y) for x, y in side] + [(_AXIS - x, y) for x, y in side[::-1]]
        chart.axes.add_patch(Polygon(outline, fc=CONCRETE, ec=INK, linewidth=0.8, zorder=3.2))
        chart.swatch(words.say("Enlarged base {}", words.amount(base, "diameter_m")), CONCRETE)
    grouting = job.case.get("grouting")
    counted = "springs" in result or (result.get("base") or {}).get("grouting_factor", 1) > 1
    counted = counted or bool(kind.get("grouted"))
    if grouting is not None and grouting.get("base", True) and counted:
        ratio = steps.get("grouting.bulb_radius_ratio") or grouting.get("bulb_radius_ratio")
        ratio = ratio if "springs" in result else None
        reach = min(radius * max(ratio or 0, 1.7), 0.2)
        chart.axes.add_patch(Ellipse((_AXIS, toe), 2 * reach, 26 * point_m, fc=GROUT, ec=ORANGE))
        size = f" {words.number(float(ratio))} r₀" if ratio else ""
        chart.key(words.say("Grout bulb") + size, color=GROUT, marker="o", markersize=9, ls="none")


def _tells_enlargements(job: Job) -> bool:
    """Whether the result says what grouting or ramming made of the pile."""
    (kind, *_), said = job.result.get("kinds") or [{}], {*job.result, *job.summary}
    return "grouted_length_m" in kind or bool(
        said & {"design_steps", "climb_height_m", "design_diameter_m"}
    )


def _instruments(chart: Chart, case: Part) -> None:
    depths, key = [], ""
    if case["analysis"] == "instrumented_test":
        depths, key = [gauge["depth_m"] for gauge in case["instruments"]["gauges"]], "gauges"
    elif case["analysis"] == "self_balanced_test":
        depths, key = [cell["depth_m"] for cell in case["cell_test"]["cells"]], "cells"
    elif case["analysis"] == "capacity":
        depths, key = case.get("grouting", {}).get("shaft_levels_m", []), "shaft_levels_m"
    if depths:
        chart.points([_AXIS] * len(depths), depths, chart.words.label(key), color=RED, marker="s")
