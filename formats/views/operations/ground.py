"""The view of the boreholes and soundings that a file holds."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from formats.listings import sounding_water
from formats.views.base import View
from formats.views.job import Part
from formats.views.layout import layer_tables
from formats.views.tables import (
    Table,
    cut_short,
    note,
)

_MOST_LOGS = 50


class GroundView(View):
    plotters = ("section:logs", "soundings:of_file", "plans:plan")
    left_out = (
        "boreholes.layers",
        "boreholes.origins",
        "interpreted_soundings",
    )

    @property
    def title(self) -> str:
        return super().title if self.result["boreholes"] else self.words.label("soundings")

    def sentences(self) -> Iterator[str]:
        holes = self.result["boreholes"]
        layers = sum(len(hole["layers"]) for hole in holes)
        if holes:
            yield self.words.say("Boreholes read: {}; layers in all: {}.", len(holes), layers)
        if soundings := self.result.get("soundings"):
            rows = sum(len(sounding["depth_m"]) for sounding in soundings)
            yield self.words.say("Soundings read: {}; rows in all: {}.", len(soundings), rows)
            if holes:
                yield self.words.say("A CSV file takes only the layers; xlsx and JSON take both.")

    def parts(self, result: dict[str, Any]) -> dict[str, Any]:
        water_m = sounding_water(result)
        outlines = [_outline(own, water_m.get(own["name"])) for own in result.get("soundings", ())]
        return result | {"soundings": outlines}

    @cached_property
    def tables(self) -> list[Table]:
        holes = self.result["boreholes"]
        logs = [
            replace(table, title=f"{self.words.value(hole['name'], 'name')} · {table.title}")
            for hole in holes[:_MOST_LOGS]
            for table in layer_tables(self.words, hole["layers"], hole.get("level_m"))
        ]
        more = map(note, cut_short(self.words, _MOST_LOGS, len(holes)))
        return [*super().tables, *logs, *more, *self._interpreted()]

    def _interpreted(self) -> Iterator[Table]:
        found = self.result.get("interpreted_soundings", ())
        for own in found[:_MOST_LOGS]:
            for table in self.layout.tables(own["interpreted_layers"], "interpreted_layers"):
                yield replace(table, title=f"{own['name']} · {table.title}")
        yield from map(note, cut_short(self.words, _MOST_LOGS, len(found)))


def _outline(sounding: Part, water_m: float | None) -> dict[str, Any]:
    """A sounding in one row. The plot shows its readings."""
    depths_m = sounding["depth_m"]
    return {key: sounding[key] for key in ("name", "level_m", "x_m", "y_m")} | {
        "top_m": depths_m[0],
        "bottom_m": depths_m[-1],
        "row_count": len(depths_m),
        "greatest_qc_mpa": max(qc for qc in sounding["qc_mpa"] if qc is not None),
        "area_ratio": sounding["area_ratio"],
        "water_depth_m": water_m,
    }
