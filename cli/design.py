"""`pilework design`."""

import re
from typing import Any

import click

from cli.operation import PATH, Flags, site_flags
from formats.extras import require_extra
from pilework.model.faults import refusal
from schemas.design_options import DesignOptions
from schemas.model_options import Coordinates, LoadUnit

_FLAGS = Flags(DesignOptions)
_option = _FLAGS.option
_MOST_ROWS = 100


@click.command()
@click.argument("columns", type=PATH)
@click.option("--ground", type=PATH, help="A table, or an AGS, GEF, BRO-XML or IFC file.")
@_option("case", PATH)
@_option("diameters_m", str, metavar="D1,D2,...", help="The diameters to choose among. Required.")
@_option("cut_off_level_m", float)
@_option("length_step_m", float, help="Lengths are multiples of this; left out, 0.5.")
@_option("min_length_m", float)
@_option("max_length_m", float)
@_option("max_piles", int, help="The most piles under one column; left out, 9.")
@_option("max_types", int)
@_option("costs", PATH, help="A JSON file of unit costs; left out, the least concrete is chosen.")
@_option("grouting_options", PATH, help="A JSON list of options; left out, the case's grouting.")
@click.option("--out", type=PATH, help="Write the piles as a model, as .ifc or .ifczip.")
@click.option("--json", "as_json", is_flag=True, help="Print the whole result.")
@_option("factor_of_safety", float)
@_option("settlement_limit_mm", float)
@_option("differential_limit_mm", float)
@_option("borehole", str, metavar="NAME")
@_option("within_m", float)
@_option("max_distance_m", float)
@_option("ground_level_m", float)
@_option("level_offset_m", float)
@_option("head_depth_m", float)
@_option("soils", PATH)
@click.option("--loads", type=PATH, help="Loads of a model's columns, by name or GlobalId.")
@_option("load_property", str, metavar="NAME")
@_option("load_unit", LoadUnit)
@_option("default_load_kn", float)
@_option("coordinates", Coordinates)
@click.option("--columns-sheet", metavar="NAME", help="The columns' sheet in a workbook.")
@site_flags
def design(**options: Any) -> None:
    """Choose the cheapest piles that pass under each column of a table or an IFC model.

    Exits with 0 if every column has piles that pass, and any differential limit is met; with 1
    otherwise; and with 2 for bad input.

    A flag that ends in a unit also takes US units: --diameters-in, --cut-off-level-ft,
    --default-load-kips.
    """
    if options["diameters_m"] is None and options["diameters_in"] is None:
        raise click.UsageError("Missing option '--diameters-m' or '--diameters-in'.")
    options["diameters_m"] = _numbers("--diameters-m", options["diameters_m"], "0.6,0.8")
    options["diameters_in"] = _numbers("--diameters-in", options["diameters_in"], "24,30")
    if options["out"]:
        require_extra("ifc")
    own = {"write_model": options["out"] is not None}
    _FLAGS.judge("design", own | options, _MOST_ROWS)


def _numbers(flag: str, text: str | None, example: str) -> list[float] | None:
    if text is None:
        return None
    try:
        return [float(part) for part in re.split(r"[,\s]+", text.strip(", "))]
    except ValueError:
        raise refusal(flag, f"Give numbers between commas, such as {example}.") from None
