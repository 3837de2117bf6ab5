"""Plots of a batch: a list, an uncertainty study or a design search."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from formats.language.words import Words
from formats.plots.chart import BLUE, INK, RED, Chart, Plot, pen
from formats.views.batches.search import candidate
from formats.views.job import Job, Part
from formats.views.tables import spread

MOST_LINES, MOST_BARS, _MOST_OUTPUTS = 10, 24, 4


def cases(job: Job) -> Iterator[Plot]:
    """The main figures of a list: a bar a case, or a histogram of many."""
    tally = job.tally
    for (analysis, key), found in islice(job.tally.main_figures(), _MOST_OUTPUTS):
        words = replace(job.words, topic=analysis)
        name = f"{analysis}-{key}".replace("_", "-")
        title = words.say("{} of each case", words.label(key))
        if len(found) <= MOST_BARS:
            chart = Chart(words, name, title, words.heading(key), "", down=True)
            names = [f"{row + 1} {tally.names[row]}" for row in found]
            chart.bars(names, list(found.values()), key)
        else:
            chart = Chart(words, name, title, words.heading(key), words.say("Cases"))
            values = np.array(list(found.values()), dtype=float)
            counts, edges = np.histogram(values, 30, span(values))
            chart.axes.stairs(counts, edges, fill=True, color=BLUE)
        yield chart.plot()


def span(values: np.ndarray) -> tuple[float, float]:
    """The least and the greatest of some values, moved apart if they are the same."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    pad = max(abs(high) * 0.01, 1e-9) if math.isclose(low, high, rel_tol=1e-6) else 0
    return low - pad, high + pad


def uncertainty(job: Job) -> Iterator[Plot]:
    """For each output, its histogram with percentiles and limits, and what moves it most."""
    words, study = job.words, job.result["uncertainty"]
    limited = {limit["output"] for limit in study["limits"]}
    outputs = sorted(study["outputs"], key=lambda output: output["output"] not in limited)
    for output in (o for o in outputs[:_MOST_OUTPUTS] if o["histogram"]["counts"]):
        key, histogram = output["output"], output["histogram"]
        name, title = key.replace("_", "-"), words.say("{}: histogram", words.label(key))
        chart = Chart(words, f"histogram-{name}", title, words.heading(key), words.label("samples"))
        chart.height_pt = 170
        chart.axes.stairs(histogram["counts"], histogram["edges"], fill=True, color="#8fb8dc")
        known = [point for point in output["percentiles"] if point["value"] is not None]
        for point in (known[place] for place in spread(len(known), 3)):
            label = f"P{point['percent']:g} = {words.amount(point['value'], key)}"
            chart.rule("x", point["value"], label, INK)
        for limit in (limit for limit in study["limits"] if limit["output"] == key):
            for bound in (limit[side] for side in ("at_least", "at_most")):
                if bound is not None:
                    label = words.say("Limit {}", words.amount(bound, key, as_given=True))
                    chart.axes.axvline(bound, color=RED)
                    chart.key(label, color=RED)
        yield chart.plot()
        if len(influences := output["influences"][:8]) > 1:
            title = words.say("{}: what moves it most", words.label(key))
            share = words.with_unit(words.label("variance_share"), "_percent")
            chart = Chart(words, f"influences-{name}", title, share, "", down=True)
            names = [_influence(words, entry["input"]) for entry in influences]
            chart.bars(names, [100.0 * entry["variance_share"] for entry in influences], "")
            yield chart.plot()


def _influence(words: Words, name: str) -> str:
    keys = name.split(".")
    if " " in name or len(keys) < 2:
        return words.text(name)
    if keys[:2] == ["ground", "layers"]:
        return f"{words.trail('.'.join(keys[:3]))} {words.label(name)}"
    return words.label(name)


def search(job: Job) -> Iterator[Plot]:
    """For each diameter and option, the shortest pile that passes, and what it costs."""
    words, findings = job.words, job.result["search"]
    measure = findings["ranked_by"]
    shortest: dict[str, dict[float, Part]] = defaultdict(dict)
    for row in job.finished.rows if findings["best"] else ():
        if (pile := row.get("design")) and pile["passes"]:
            held = shortest[pile["grouting_option"] or ""]
            if pile["length_m"] < held.get(pile["diameter_m"], {}).get("length_m", math.inf):
                held[pile["diameter_m"]] = pile
    for key, title in (
        (
            (measure, words.say("{} of the shortest pile that passes", words.label(measure))),
            ("length_m", words.say("The shortest pile that passes")),
        )
        if shortest
        else ()
    ):
        axes = (words.heading("diameter_m"), words.heading(key))
        chart = Chart(
            words, f"search-{key.replace('_', '-')}", title, *axes, down=key == "length_m"
        )
        for index, (option, piles) in enumerate(islice(shortest.items(), MOST_LINES)):
            widths = sorted(piles)
            chart.line(widths, [piles[d][key] for d in widths], option, marker=".", **pen(index))
        best = findings["best"][0]
        look = {"color": RED, "marker": "*", "markersize": 12}
        chart.points([best["diameter_m"]], [best[key]], words.say("Best"), **look)
        yield chart.plot()
    listed = findings["best"][:MOST_LINES] or [findings["nearest"]]
    if drawn := [found for found in map(candidate, filter(None, listed)) if found["utilisation"]]:
        yield _utilisations(words, drawn, passing=bool(findings["best"]))


def _utilisations(words: Words, piles: Sequence[Part], *, passing: bool) -> Plot:
    best = words.say("The governing check of each of the best piles")
    title = best if passing else words.say("The governing check of the nearest pile")
    chart = Chart(words, "checks", title, words.label("utilisation"), "", down=True)
    names = [
        f"{pile['index'] + 1} {words.value(pile['governing_check'], 'governing_check')}"
        for pile in piles
    ]
    used = [pile["utilisation"] for pile in piles]
    chart.bars(names, used, "utilisation", [BLUE if passing else RED for _ in piles])
    chart.axes.set_xlim(0, max(chart.axes.get_xlim()[1], 1.25))
    chart.axes.locator_params(axis="x", steps=[1, 2.5, 5, 10], nbins=6)
    return chart.plot()
