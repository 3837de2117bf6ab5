"""The boreholes and soundings of a site, and the step from logged intervals to layers."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from typing import Any

from pilework.model.faults import refusal
from pilework.model.limits import limits
from pilework.model.quoting import shown
from pilework.model.result import Caution, Notes
from pilework.model.sounding import Sounding

SAME_DEPTH_M = 0.002
"""Logged depths closer than this differ only by rounding."""
_DEEPEST_M = 1000


@dataclass(frozen=True)
class Borehole:
    """One profile. What the file does not give is None."""

    name: str
    level_m: float | None
    """Level of the ground surface, on the file's own datum."""
    x_m: float | None
    y_m: float | None
    layers: Sequence[dict[str, Any]]
    """From the ground surface down, as in a document."""
    water_depth_m: float | None = None
    """Depth of the highest credible water. The reader's notes say which reading it is."""

    @property
    def is_pit(self) -> bool:
        """Whether the file says that it was dug, and not bored."""
        return False

    def ground(self, stated: Mapping[str, Any], notes: Notes) -> dict[str, Any]:
        """A case's `ground` on this log. Its `stated` keys go first, but for the layers."""
        ground = {**stated, "layers": list(self.layers)}
        logged, given = self.water_depth_m, stated.get("water_depth_m")
        if logged is None:
            return ground
        said = f"Borehole {shown(self.name)} has water at {logged:g} m"
        if given is None:
            # Water lessens drag, so there the highest level is not the safe one.
            drags = any(layer.get("drag_factor") for layer in self.layers)
            if stated.get("settlement") is None and not drags:
                notes.note("water_from_file", f"{said}, which is taken as the water table.")
            else:
                notes.warn(
                    "water_from_file",
                    f"{said}, which is taken as the water table. A lower one would add drag.",
                )
                if stated.get("water_may_fall") is None:
                    ground["water_may_fall"] = True
            return ground | {"water_depth_m": logged}
        if isinstance(given, int | float) and given > logged + SAME_DEPTH_M:
            notes.warn(
                "water_above_case",
                f"{said}, but the case's deeper table, at {given:g} m, is used.",
                "/ground/water_depth_m",
            )
        return ground


@dataclass(frozen=True)
class SiteSounding:
    """A cone penetration test in its place. What the file does not give is None."""

    name: str
    level_m: float | None
    x_m: float | None
    y_m: float | None
    readings: Sounding
    water_depth_m: float | None = None

    def section(self) -> dict[str, Any]:
        """As a document's `ground.sounding`."""
        return {own.name: getattr(self.readings, own.name) for own in fields(Sounding)}


@dataclass(frozen=True, kw_only=True)
class SoundedBorehole(Borehole):
    """A location that has a sounding, and may have strata too."""

    sounding: SiteSounding
    logged: Borehole | None = None
    """The borehole of the same name."""
    by_cone: bool = False
    """Whether the case's method reads a sounding. If not, logged strata stand alone."""

    @property
    def sounding_water_m(self) -> float | None:
        """The depth of its water below the sounding's own ground level."""
        water_m = self.water_depth_m
        return None if water_m is None else round(water_m - _lower_m(self.sounding, self), 9)

    def ground(self, stated: Mapping[str, Any], notes: Notes) -> dict[str, Any]:
        """The sounding takes the place of any that is `stated`."""
        name = shown(self.name)
        if self.logged is None:
            ground = super().ground(stated, notes)
        elif self.by_cone:
            log = replace(self.logged, layers=self.layers, water_depth_m=self.water_depth_m)
            ground = log.ground(stated, notes)
        else:
            notes.warn(
                "sounding_unused",
                f"Borehole {name} also has a sounding, which is not used. To use it, name a method "
                "that reads one, such as lcpc.",
            )
            return replace(self.logged, layers=self.layers).ground(stated, notes)
        notes.note("sounding_from_file", f"The ground has the readings of sounding {name}.")
        if stated.get("sounding") is not None:
            notes.warn(
                "sounding_replaced",
                "The ground file takes the place of the case's sounding.",
                "/ground/sounding",
            )
        return ground | {"sounding": self._levelled(notes)}

    def _levelled(self, notes: Notes) -> dict[str, Any]:
        """The sounding by depths below the borehole's ground. What lies above that is cut off."""
        section, lower_m = self.sounding.section(), _lower_m(self.sounding, self)
        if not lower_m:
            return section
        notes.warn(
            "sounding_levelled",
            f"Sounding {shown(self.name)} starts from a level of {self.sounding.level_m:g} m, and "
            f"its borehole from {self.level_m:g} m. Its readings keep their levels.",
        )
        section["depth_m"] = [round(depth_m + lower_m, 4) for depth_m in section["depth_m"]]
        first = bisect_left(section["depth_m"], 0.0)
        return {key: own[first:] if isinstance(own, list) else own for key, own in section.items()}


@dataclass(frozen=True, kw_only=True)
class BoreholeCaution(Caution):
    """A warning or a note that concerns one borehole, and not the whole file."""

    borehole: str


@contextmanager
def about(borehole: str, notes: Notes) -> Iterator[Notes]:
    """Notes that concern one borehole. Each message must name it, or its place in the file."""
    own = Notes()
    yield own
    notes.add(
        BoreholeCaution(one.code, one.message, one.level, one.pointer, borehole=borehole)
        for one in own.warnings
    )


def concerning(warnings: Iterable[Caution], names: Iterable[str]) -> list[Caution]:
    """The warnings as a result lists them, less those of boreholes that are not named."""
    wanted = set(names)
    return [
        Caution(one.code, one.message, one.level, one.pointer)
        for one in warnings
        if not isinstance(one, BoreholeCaution) or one.borehole in wanted
    ]


@dataclass(frozen=True)
class Site:
    """What a ground file holds."""

    boreholes: Sequence[Borehole]
    warnings: Sequence[Caution]
    soundings: Sequence[SiteSounding] = ()

    def logs(self, by_cone: bool = False) -> list[Borehole]:
        """Every location that a pile can stand in. A borehole and a sounding of one name are one.

        `by_cone` says that the case's method reads a sounding.
        """
        sounded = {one.name: one for one in self.soundings}
        logs = [
            _sounded(sounded.pop(hole.name), hole, by_cone) if hole.name in sounded else hole
            for hole in self.boreholes
        ]
        return [*logs, *(_sounded(one, None, by_cone) for one in sounded.values())]

    def warnings_of(self, *names: str) -> list[Caution]:
        """Those of the whole file and of the boreholes named, as a result lists them."""
        return concerning(self.warnings, names)


def _lower_m(sounding: SiteSounding, place: Borehole | SiteSounding) -> float:
    """How far under that ground the sounding starts; zero unless both give a level."""
    if sounding.level_m is None or place.level_m is None:
        return 0.0
    lower_m = place.level_m - sounding.level_m
    return lower_m if abs(lower_m) > SAME_DEPTH_M else 0.0


def _sounded(sounding: SiteSounding, logged: Borehole | None, by_cone: bool) -> SoundedBorehole:
    place = logged or sounding
    tables = (place.water_depth_m, 0.0), (sounding.water_depth_m, _lower_m(sounding, place))
    water_m = (depth_m + lower_m for depth_m, lower_m in tables if depth_m is not None)
    return SoundedBorehole(
        place.name, place.level_m, place.x_m, place.y_m, logged.layers if logged else (),
        min(water_m, default=None), sounding=sounding, logged=logged, by_cone=by_cone,
    )  # fmt: skip


@dataclass(frozen=True)
class Interval:
    """A stratum as it was logged, by depths below the ground surface."""

    top_m: float
    bottom_m: float
    place: str
    """Where the file gives it, as a message begins: "Row 5"."""
    properties: Mapping[str, Any] = field(default_factory=dict)
    """The keys of its layer, but for the thickness."""
    description: str = ""
    """What the log calls it, to quote if it has no soil."""


def stack(name: str, intervals: Iterable[Interval], notes: Notes) -> list[dict[str, Any]]:
    """A borehole's layers, each at its logged depth.

    What was not logged becomes a layer with no soil. Where two overlap, the upper one keeps its
    base. Both are reported, and so is a stratum of unknown soil.
    """
    with about(name, notes) as own:
        return _stacked(name, intervals, own)


def _stacked(name: str, intervals: Iterable[Interval], notes: Notes) -> list[dict[str, Any]]:
    layers: list[dict[str, Any]] = []
    depth = 0.0
    for interval in sorted(intervals, key=lambda one: (one.top_m, one.bottom_m)):
        top, bottom = interval.top_m, interval.bottom_m
        said = f"{interval.place}: in borehole {shown(name)},"
        stratum = f"the stratum from {top:g} to {bottom:g} m"
        if not (top >= -SAME_DEPTH_M and top - SAME_DEPTH_M <= bottom <= _DEEPEST_M):
            raise refusal(
                "",
                f"{said} {stratum} cannot be: depths run down from 0 at the ground surface to at "
                f"most {_DEEPEST_M} m. Check the order of the rows, their borehole and the unit.",
            )
        if bottom - top < SAME_DEPTH_M:
            notes.note("zero_thickness", f"{said} the stratum at {top:g} m has no thickness.")
            continue
        if top > depth + SAME_DEPTH_M:
            notes.warn(
                "gap" if layers else "unlogged_top",
                f"{said} nothing is logged from {depth:g} to {top:g} m. That interval is kept as "
                "a layer with no soil.",
            )
            layers.append({"name": "Not logged", "thickness_m": round(top - depth, 9)})
            depth = top
        elif top < depth - SAME_DEPTH_M:
            hidden = bottom < depth + SAME_DEPTH_M
            fate = "was left out" if hidden else "was taken to start there"
            notes.warn(
                "overlap", f"{said} {stratum} overlaps one that ends at {depth:g} m, and {fate}."
            )
            if hidden:
                continue
        if "soil" not in interval.properties:
            text = interval.description
            why = f"{shown(text)} names no known soil" if text else "no soil is given"
            notes.warn("unknown_soil", f"{said} {why}, so {stratum} has no soil type.")
        lead = {k: interval.properties[k] for k in ("name", "soil") if k in interval.properties}
        layers.append({**lead, "thickness_m": round(bottom - depth, 9), **interval.properties})
        depth = bottom
    if len(layers) > limits().layers:
        raise refusal(
            "",
            f"Borehole {shown(name)} has {len(layers):,} layers; the limit is {limits().layers}.",
        )
    return layers
