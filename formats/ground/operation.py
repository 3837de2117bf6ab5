"""The `ground` operation."""

from collections.abc import Mapping
from typing import Any

from formats.files import File, Product
from formats.ground.borehole import SoundedBorehole
from formats.ground.read import read_ground
from pilework.cpt.findings import interpreted_layers, interpreted_profile
from pilework.model.ground import Ground
from pilework.model.plain import plain
from schemas.table_options import GroundOptions


def ground(options: GroundOptions, files: Mapping[str, File]) -> Product:
    """A ground file's `boreholes`, `soundings` and `warnings`, and any `interpreted_soundings`."""
    site = read_ground(files["ground"], options)
    soundings = [
        {"name": one.name, "level_m": one.level_m, "x_m": one.x_m, "y_m": one.y_m} | one.section()
        for one in site.soundings
    ]
    found = {"boreholes": site.boreholes, "soundings": soundings, "warnings": site.warnings}
    sounded = {log.name: log for log in site.logs() if isinstance(log, SoundedBorehole)}
    if sounded:
        found["interpreted_soundings"] = [_interpreted(sounded[one.name]) for one in site.soundings]
    return Product(plain(found))


def _interpreted(log: SoundedBorehole) -> dict[str, Any]:
    """The sounding alone, under the water that a case on it would take."""
    alone = Ground(sounding=log.sounding.readings, water_depth_m=log.sounding_water_m)
    return {
        "name": log.name,
        "water_depth_m": log.sounding_water_m,
        "interpreted_layers": interpreted_layers(alone),
        "profile": interpreted_profile(alone),
    }
