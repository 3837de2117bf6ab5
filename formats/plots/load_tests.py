"""Plots of load tests, and of what is fitted to them."""

from collections.abc import Iterator, Sequence

from formats.language.words import Heading, Words
from formats.plots.chart import BLUE, GREY, INK, ORANGE, RED, Chart, Plot, pen
from formats.plots.section import depth_chart, shade
from formats.plots.single_pile import settlement_chart
from formats.views.job import Job, Part
from formats.views.tables import spread

_BAND = "#c9dcee"
_OFFSET_CRITERIA = ("jgj106", "davisson")
_MOST_LINES, _MOST_FITS = 8, 8
_AXES = {
    "chin": (("s", 1, 0), ("s / Q", 1, -1)),
    "hansen": (("s", 1, 0), ("√s / Q", 0.5, -1)),
    "decourt": (("Q", 0, 1), ("Q / s", -1, 1)),
    "van_der_veen": (("s", 1, 0), ("", 0, 0)),
}
"""Each construction's x and y: the symbol, and the powers of mm and of kN in its unit."""


def load_test(job: Job) -> Iterator[Plot]:
    words, used, criteria = job.words, job.result["used"], job.result["criteria"]
    chart = settlement_chart(words, words.say("The load test, with its offset criteria"))
    readings = job.case["readings"]
    first = used["index"][0]
    zero = readings["settlement_mm"][first] - used["settlement_mm"][0]
    moved = [value - zero for value in readings["settlement_mm"]]
    chart.line(
        readings["load_kn"], moved, words.say("All readings"), color=GREY, lw=0.7, marker="."
    )
    curve = ([0, *used["load_kn"]], [0, *used["settlement_mm"]])
    chart.line(*curve, words.say("Loading curve"), marker="o")
    if extension := job.result["extension"]:
        keys = ("settlement_mm", "low_kn", "high_kn", "load_kn")
        depth, low, high, load = ([point[key] for point in extension] for key in keys)
        chart.axes.fill_betweenx(depth, low, high, color=_BAND, linewidth=0)
        chart.line(load, depth, words.say("Predicted"), linestyle=":")
        chart.swatch(words.say("90% band"), _BAND)
    for name, colour in zip(_OFFSET_CRITERIA, (RED, ORANGE), strict=True):
        found, label = criteria[name], _criterion(words, name, criteria[name])
        if drawn := found["construction"]:
            chart.line(drawn["line_x"], drawn["line_y"], label, color=colour, ls="--", lw=1.1)
        if found["load_kn"] is not None and found["settlement_mm"] is not None:
            chart.points([found["load_kn"]], [found["settlement_mm"]], color=colour, marker="D")
    chart.from_zero()
    yield chart.plot()
    for name, found in criteria.items():
        if name not in _OFFSET_CRITERIA and found["construction"]:
            yield _construction(words, name, found, used["index"])


def _criterion(words: Words, name: str, found: Part) -> str:
    load = words.amount(found["load_kn"], "load_kn")
    if found["status"] == "not_reached":
        load = words.value("not_reached") if found["load_kn"] is None else f"≥ {load}"
    return words.listed((words.label(f"criteria.{name}"), load), ": ")


def _construction(words: Words, name: str, found: Part, readings: Sequence[int]) -> Plot:
    drawn, title = found["construction"], _criterion(words, name, found)
    axes = (
        _axis(words, drawn[f"{axis}_label"], *own)
        for axis, own in zip("xy", _AXES[name], strict=True)
    )
    chart = Chart(words, name.replace("_", "-"), title, *axes)
    chart.height_pt = 160
    fitted = set(drawn["fitted"])
    for inside, label, fill in (
        (True, words.say("Fitted points"), BLUE),
        (False, words.say("Other points"), "white"),
    ):
        places = [n for n, reading in enumerate(readings) if (reading in fitted) == inside]
        if places:
            x, y = ([drawn[axis][n] for n in places] for axis in "xy")
            chart.points(x, y, label, markerfacecolor=fill)
    fit = words.value(drawn["r_squared"], "r_squared")
    chart.line(drawn["line_x"], drawn["line_y"], f"R² = {fit}", color=RED, linewidth=1.1)
    chart.from_zero("x")
    return chart.plot()


def _axis(words: Words, label: str, name: str, mm_power: float, kn_power: float) -> str:
    """A construction's axis, which its result labels in SI. The powers are those of its unit."""
    if words.units == "si" or not (mm_power or kn_power):
        return words.text(label)
    units = {mm_power: words.unit("_mm"), kn_power: words.unit("_kn")}
    above = units.get(1) or f"√{units[0.5]}"
    heading = Heading(
        f"{name} ({'/'.join(filter(None, (above, units.get(-1, '').removesuffix('s'))))})"
    )
    heading.size = words.heading("_mm").size ** mm_power * words.heading("_kn").size ** kn_power
    return heading


def _transfer_chart(words: Words, name: str, title: str, *, base: bool) -> Chart:
    x = words.heading("base_settlement_mm" if base else "slip_mm")
    return Chart(
        words, name, title, x, words.heading("base.pressure_kpa" if base else "friction_kpa")
    )


def _fit(
    chart: Chart, points: tuple[Sequence[float], ...], fit: Part | None, label: str, index: int
) -> None:
    """Measured points, and the curve that was fitted to them."""
    colour = pen(index)["color"]
    chart.points(points[0], points[1], color=colour)
    if fit:
        chart.line(fit["movement_mm"], fit["resistance_kpa"], **pen(index))
    chart.key(label, marker="o", **(pen(index) if fit else {"color": colour, "linestyle": "none"}))


def curve_fit(job: Job) -> Iterator[Plot]:
    words = job.words
    pairs = list(zip(job.case["datasets"], job.result["fits"], strict=True))
    for number, (dataset, found) in enumerate(pairs[:_MOST_FITS], start=1):
        title = words.say("Fit {} of {}", number, len(pairs))
        title = words.listed(filter(None, (title, found["name"])), ": ")
        chart = _transfer_chart(words, f"fit-{number}", title, base=found["part"] == "base")
        chart.height_pt = 170
        sets = [(dataset, found["fit"], words.say("Measured"))]
        if "grouted" in dataset:
            sets = [
                (dataset, found["fit"], words.label("ungrouted")),
                (dataset["grouted"], found["grouted"], words.say("After grouting")),
            ]
        for index, (points, fit, label) in enumerate(sets):
            _fit(chart, (points["movement_mm"], points["resistance_kpa"]), fit, label, index)
        chart.from_zero()
        yield chart.plot()


def instrumented_test(job: Job) -> Iterator[Plot]:
    words, result = job.words, job.result
    used, levels, base = result["used"], result["levels"], result["base"]
    chart = settlement_chart(words, words.say("Load-settlement curve"))
    chart.line([0, *used["load_kn"]], [0, *used["settlement_mm"]], words.say("Head"), marker="o")
    if base:
        chart.line(base["load_kn"], used["settlement_mm"], words.label("base_load_kn"), **pen(1))
    chart.from_zero()
    yield chart.plot()
    depths = [level["depth_m"] for level in levels]
    title = words.say("Axial force against depth")
    chart = depth_chart(job, "force", title, words.heading("force_kn"))
    for index, step in enumerate(spread(len(used["load_kn"]), 6)):
        label = f"Q = {words.amount(used['load_kn'][step], 'load_kn')}"
        forces = [level["force_kn"][step] for level in levels]
        chart.line(forces, depths, label, marker="o", **pen(index))
    chart.from_zero("x")
    shade(chart, job, min(depths[0], 0), depths[-1] * 1.03)
    yield chart.plot()
    chart = _transfer_chart(
        words, "shaft-curves", words.say("Shaft friction against slip"), base=False
    )
    for index, place in enumerate(spread(len(result["layers"]), _MOST_LINES)):
        layer = result["layers"][place]
        label = words.span(layer["top_m"], layer["bottom_m"])
        _fit(chart, (layer["slip_mm"], layer["friction_kpa"]), layer["fit"], label, index)
    chart.from_zero()
    yield chart.plot()
    if base:
        title = words.say("Base pressure against toe movement")
        chart = _transfer_chart(words, "base-curve", title, base=True)
        points = (base["movement_mm"], base["pressure_kpa"])
        _fit(chart, points, base["fit"], words.say("Measured, and fitted"), 0)
        chart.from_zero()
        yield chart.plot()


def self_balanced_test(job: Job) -> Iterator[Plot]:
    words, curve = job.words, job.result["curve"]
    chart = settlement_chart(words, words.say("The equivalent head-down curve"))
    measured = max(curve["extrapolated"].count(False), 1)
    loads, moved = curve["load_kn"], curve["settlement_mm"]
    chart.line(loads[:measured], moved[:measured], words.say("Within the readings"), marker="o")
    if measured < len(loads):
        beyond = (loads[measured - 1 :], moved[measured - 1 :])
        chart.line(*beyond, words.say("Beyond the readings"), linestyle=":")
    capacity = job.summary["capacity_kn"]
    chart.rule("x", capacity, words.say("Capacity {}", words.amount(capacity, "capacity_kn")))
    chart.from_zero()
    yield chart.plot()
    axes = (words.heading("cell_load_kn"), words.with_unit(words.say("Movement, downward"), "_mm"))
    chart = Chart(words, "cell-curves", words.say("Movement of each part"), *axes, down=True)
    for index, part in enumerate(job.result["parts"]):
        sign = -1 if part["direction"] == "up" else 1
        moved = [sign * value for value in (0, *part["used"]["settlement_mm"])]
        label = f"{words.span(part['top_m'], part['bottom_m'])}, {words.value(part['direction'])}"
        chart.line([0, *part["used"]["load_kn"]], moved, label, marker="o", **pen(index))
    chart.axes.axhline(0, color=GREY, linewidth=0.7)
    chart.from_zero("x")
    yield chart.plot()


def calibration(job: Job) -> Iterator[Plot]:
    words, fit = job.words, job.result["fit"]
    chart = settlement_chart(words, words.say("The model before and after calibration"))
    moved = [0, *fit["settlement_mm"]]
    low, high = [0, *fit["low_kn"]], [0, *fit["high_kn"]]
    chart.axes.fill_betweenx(moved, low, high, color=_BAND, linewidth=0)
    chart.points(fit["measured_kn"], moved[1:], words.label("measured_kn"), color=INK)
    chart.line([0, *fit["start_kn"]], moved, words.label("start_kn"), **pen(1))
    chart.line([0, *fit["calibrated_kn"]], moved, words.label("calibrated_kn"))
    chart.swatch(words.say("90% band"), _BAND)
    chart.from_zero()
    yield chart.plot()


def sheet_readings(job: Job) -> Iterator[Plot]:
    """The tests that were read from a sheet."""
    chart = settlement_chart(job.words, job.words.say("All readings"))
    for index, test in enumerate(job.result["tests"][:_MOST_LINES]):
        readings = test.get("readings", test)
        line = (readings["load_kn"], readings["settlement_mm"])
        chart.line(*line, test["name"] or str(index + 1), marker=".", **pen(index))
    chart.from_zero()
    yield chart.plot()
