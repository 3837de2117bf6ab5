"""Draws the plots that a view names."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pkgutil import resolve_name

from formats.plots.chart import Chart, Plot, house_style, pen
from formats.plots.section import worked_section
from formats.views.job import Job, Worked
from schemas.paths import is_number

MISSING = "missing"
_log = logging.getLogger(__name__)


def plots(job: Job, plotters: Sequence[str], worked: Sequence[Worked] = ()) -> list[Plot]:
    """The job's plots, the main one first. One that fails leaves a notice, and spares the rest.

    The section of each of `worked` comes last.
    """
    found: list[Plot] = []
    drawings = {name: partial(resolve_name(f"formats.plots.{name}"), job) for name in plotters}
    drawings |= {f"of {own.title}": partial(worked_section, own) for own in worked}
    with house_style():
        for name, draw in drawings.items():
            try:
                found.extend(draw())
            except (ArithmeticError, LookupError, TypeError, ValueError):
                _log.exception("The plot %s could not be drawn.", name)
                found.append(_notice(job, f"{MISSING}-{len(found) + 1}"))
    return found


def _notice(job: Job, name: str) -> Plot:
    text = job.words.say("A plot could not be drawn")
    chart = Chart(job.words, name, text, "", "")
    chart.height_pt = 30
    chart.axes.set_axis_off()
    chart.note(0.5, 0.5, text, ha="center")
    return chart.plot()


def curves(job: Job) -> Iterator[Plot]:
    """For an analysis with no plots of its own: each set of parallel lists in its result."""
    words = job.words
    for name, part in job.result.items():
        lists = {
            key: values
            for key, values in (part.items() if isinstance(part, Mapping) else ())
            if isinstance(values, list) and len(values) > 1 and any(map(is_number, values))
        }
        if len(lists) < 2 or len(set(map(len, lists.values()))) > 1:
            continue
        downward = next((key for key in ("depth_m", "settlement_mm") if key in lists), None)
        shared = downward or next(iter(lists))
        for key in (key for key in lists if key != shared):
            x, y = (key, shared) if downward else (shared, key)
            title = words.listed((words.label(name), words.label(key)), ": ")
            axes = (words.heading(x), words.heading(y))
            chart = Chart(
                words, f"{name}-{key}".replace("_", "-"), title, *axes, down=bool(downward)
            )
            chart.line(lists[x], lists[y], **pen(0))
            yield chart.plot()
