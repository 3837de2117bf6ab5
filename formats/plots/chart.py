"""One pair of axes in the house style.

Margins and the legend are set from the lengths of their texts, not from a font's measurements.
That is quick, and gives the same picture whether or not the machine has a Chinese font.
"""

import io
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import Affine2D

from formats.language.words import Heading, Words, printable, shortened, width
from formats.plots.svg import tidy

INK, GREY, PALE = "#1b2430", "#6b7480", "#dfe3e8"
BLUE, ORANGE, GREEN, RED = "#1664a8", "#d9730d", "#14835f", "#c22f2f"
COLOURS = (BLUE, ORANGE, GREEN, "#8a4fa8", RED, "#3aa6c9", "#8c6d31", GREY, "#c2559b", INK)
DASHES = ("-", "--", "-.", ":")
"""Lines differ in dash as well as colour, for a black-and-white print."""

_WIDTH_PT, _LETTER_PT, _ROW_PT, _SWATCH_PT = 360, 5.7, 14, 26
_MOST_MARKS = 400
_STYLE: dict[str, Any] = {
    "font.size": 10.5,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.7,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": PALE,
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.7,
    "lines.markersize": 4.5,
    "text.color": INK,
    "text.parse_math": False,
    "xtick.labelsize": 10,
    "ytick.labelsize": 10,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "svg.fonttype": "none",
    "svg.hashsalt": "pilework",
}

Values = Sequence[Any] | np.ndarray[Any, Any]


@dataclass(frozen=True)
class Plot:
    """A finished picture."""

    id: str
    title: str
    svg: str


@contextmanager
def house_style() -> Iterator[None]:
    """Charts are made and drawn within this, whatever the user's matplotlibrc says."""
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def pen(index: int) -> dict[str, Any]:
    """The colour and the dash of the nth line."""
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


class RoundTicks(MaxNLocator):
    """Ticks at round numbers of a unit that has this `size` in SI."""

    def __init__(self, size: float, bins: int, **options: Any) -> None:
        super().__init__(bins, **options)
        self.size = size

    def tick_values(self, vmin: float, vmax: float) -> Any:
        return np.asarray(super().tick_values(vmin / self.size, vmax / self.size)) * self.size


class Chart:
    """Axes with their labels and legend. With `down`, y runs downward and x stands on top.

    What is drawn is in SI. An axis whose label is a `Heading` is marked in that heading's unit.
    """

    def __init__(
        self, words: Words, name: str, title: str, x: str, y: str, *, down: bool = False
    ) -> None:
        self.words, self.name, self.title, self.down = words, name, title, down
        self.height_pt = 215.0
        self.ground_level_m: float | None = None
        """Where y is the depth under a known level, the right side is marked in levels."""
        self.figure = Figure(dpi=72)
        self.axes = self.figure.add_axes((0, 0, 1, 1))
        self._labels = (x, y)
        self._legend: dict[str, dict[str, Any]] = {}
        for axis, label, bins in ((self.axes.xaxis, x, 5), (self.axes.yaxis, y, 6)):
            size = label.size if isinstance(label, Heading) else 1
            axis.set_major_locator(RoundTicks(size, bins, steps=[1, 2, 2.5, 5, 10]))
            axis.set_major_formatter(FuncFormatter(partial(self._tick, size)))
        if down:
            self.axes.invert_yaxis()
            self.axes.xaxis.tick_top()

    def line(self, x: Values, y: Values, label: str = "", **look: Any) -> None:
        """A line; None leaves a gap."""
        look = {"color": BLUE, **look}
        if len(x) > _MOST_MARKS and look.get("linestyle") != "none":
            look.pop("marker", None)
        self.axes.plot(np.array(x, dtype=float), np.array(y, dtype=float), **look)
        self.key(label, **look)

    def points(self, x: Values, y: Values, label: str = "", **look: Any) -> None:
        self.line(x, y, label, **{"marker": "o", "linestyle": "none", "zorder": 4, **look})

    def rule(self, axis: str, at: float, label: str = "", colour: str = RED) -> None:
        """A dashed line right across, at a value of x or of y."""
        look: dict[str, Any] = {"color": colour, "linestyle": "--", "linewidth": 1.1}
        (self.axes.axvline if axis == "x" else self.axes.axhline)(at, **look)
        self.key(label, **look)

    def bars(self, names: Sequence[str], values: Values, key: str, colours: Any = BLUE) -> None:
        """A bar for each name, from the top down, with its value. Needs `down`."""
        places = range(len(names))
        self.height_pt = max(40, 20 * len(names) + 8)
        self.axes.barh(places, np.array(values, dtype=float), 0.62, color=colours)
        self.axes.set_yticks(places, [shortened(printable(name), 26) for name in names])
        self.axes.grid(visible=False, axis="y")
        self.axes.locator_params(axis="x", nbins=4, steps=None)
        self.axes.margins(x=0.3)
        self.axes.set_ylim(len(names) - 0.3, -0.7)
        for place, value in zip(places, values, strict=True):
            self.note(max(value, 0), place, self.words.number(value, key), (4, 0))

    def note(
        self, x: float, y: float, text: str, shift: tuple[float, float] = (0, 0), **look: Any
    ) -> None:
        """A text beside a point, shifted by so many points."""
        place = self.axes.transData + Affine2D().translate(*shift)
        look = {"va": "center", "fontsize": 9.5, "zorder": 6, **look}
        self.axes.text(x, y, printable(text), transform=place, **look)

    def key(self, label: str, **look: Any) -> None:
        """An entry of the legend."""
        if label:
            self._legend.setdefault(shortened(printable(label), 56), look)

    def swatch(self, label: str, colour: Any) -> None:
        self.key(label, color=colour, linewidth=8, solid_capstyle="butt")

    def from_zero(self, axes: str = "xy") -> None:
        """Start the named axes at zero, unless the data lie below it."""
        box = self.axes.dataLim
        if "x" in axes and box.xmin >= 0 and box.xmax > 0:
            self.axes.set_xlim(0, box.xmax * 1.05)
        if "y" in axes and box.ymin >= 0 and box.ymax > 0:
            self.axes.set_ylim((box.ymax * 1.05, 0) if self.down else (0, box.ymax * 1.05))

    def true_scale(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        """Show at least these spans, with a metre as long in x as in y."""
        self.axes.update_datalim([(x[0], y[0]), (x[1], y[1])])
        self.axes.margins(0)
        self.axes.set_aspect("equal", adjustable="datalim")
        self.axes.autoscale_view()

    def plot(self) -> Plot:
        """Lay the chart out and draw it."""
        x_label, y_label = (printable(label) for label in self._labels)
        room = max(map(width, self._legend), default=0) * _LETTER_PT + _SWATCH_PT + 8
        columns = max(1, min(int((_WIDTH_PT - 12) // room), len(self._legend)))
        legend_pt = math.ceil(len(self._legend) / columns) * _ROW_PT + 4
        x_pt = 36 if x_label else 8
        top, bottom = (x_pt, 10 + legend_pt) if self.down else (10, x_pt + legend_pt)
        tall = top + self.height_pt + bottom
        self.figure.set_size_inches(_WIDTH_PT / 72, tall / 72)
        left, right = 0.0, 20 + self._mark_levels()
        for _ in range(2):  # At true scale, the ticks depend on the margin that they set.
            across = _WIDTH_PT - left - right
            box = (left / _WIDTH_PT, bottom / tall, across / _WIDTH_PT, self.height_pt / tall)
            self.axes.set_position(box)
            self.axes.apply_aspect()
            left = left or self._ticks_pt() + (28 if y_label else 12)
        x_at = tall - 13 if self.down else legend_pt + 6
        self._write(left + across / 2, x_at, shortened(x_label, 56), ha="center")
        y_label = shortened(y_label, int(tall / _LETTER_PT) - 4)
        y_at = min(bottom + self.height_pt / 2, tall - width(y_label) * _LETTER_PT / 2)
        self._write(14, y_at, y_label, ha="center", rotation=90, rotation_mode="anchor")
        if self.ground_level_m is not None:
            level = self.words.with_unit(self.words.say("Level"), "level_m")
            self._write(
                _WIDTH_PT - 6, y_at, level, ha="center", rotation=90, rotation_mode="anchor"
            )
        self._draw_legend(columns, room, legend_pt)
        drawn = io.BytesIO()
        FigureCanvasSVG(self.figure).print_figure(drawn, metadata={"Date": None})
        title = printable(self.title)
        return Plot(self.name, title, tidy(drawn.getvalue(), self.name, title, self.words.language))

    def _mark_levels(self) -> float:
        """Mark levels on the right, if they are known, and return the room that they take."""
        if (surface_m := self.ground_level_m) is None:
            return 0

        def turned(metres: Any) -> Any:
            return surface_m - metres

        size = self.words.heading("level_m").size
        axis = self.axes.secondary_yaxis("right", functions=(turned, turned)).yaxis
        axis.set_major_locator(ticks := RoundTicks(size, 6, steps=[1, 2, 2.5, 5, 10]))
        axis.set_major_formatter(FuncFormatter(partial(self._tick, size)))
        marks = ticks.tick_values(*sorted(map(turned, self.axes.get_ylim())))
        return max(width(self._tick(size, mark, 0)) for mark in marks) * _LETTER_PT + 6

    def _tick(self, size: float, value: float, _place: int) -> str:
        return self.words.number(float(f"{round(value / size, 12):.10g}"), as_given=True)

    def _ticks_pt(self) -> float:
        axis = self.axes.yaxis
        texts = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
        return max(map(width, texts), default=0) * _LETTER_PT

    def _write(self, x_pt: float, y_pt: float, text: str, **look: Any) -> None:
        self.figure.text(x_pt, y_pt, text, transform=None, **look)

    def _draw_legend(self, columns: int, room: float, top_pt: float) -> None:
        start = max((_WIDTH_PT - columns * room) / 2 + 8, 4)
        for place, (label, look) in enumerate(self._legend.items()):
            row, column = divmod(place, columns)
            x, y = start + column * room, top_pt - 8 - row * _ROW_PT
            sample = Line2D([x, x + 10, x + 20], [y] * 3, **{**look, "markevery": [1]})
            sample.set_transform(Affine2D())
            self.figure.add_artist(sample)
            self._write(x + _SWATCH_PT, y - 3.5, label, fontsize=10)
