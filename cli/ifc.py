"""`pilework piles` and `pilework check`."""

import json
from pathlib import Path
from typing import Any

import click

from cli.operation import PATH, Flags, site_flags
from cli.terminal import say
from cli.wording import wording_options
from formats.files import Finished, Language, Units, read_file
from schemas.model_options import CheckOptions, Coordinates, LoadUnit, OtherClass

_FLAGS = Flags(CheckOptions)
_option = _FLAGS.option


def _selection(command: Any) -> Any:
    for decorate in (
        click.option("--json", "as_json", is_flag=True, help="Print the whole result."),
        _option("coordinates", Coordinates),
        _option("named", str, metavar="PATTERN"),
        _option("include", OtherClass, multiple=True),
        click.argument("model", type=PATH),
    ):
        command = decorate(command)
    return command


@click.command()
@_selection
@wording_options
def piles(model: Path, as_json: bool, language: Language, units: Units, **options: Any) -> None:
    """List the piles of an IFC model."""
    result = _FLAGS.run("piles", options, {"model": read_file(model)}).result
    if as_json:
        click.echo(json.dumps(result, indent=2))
    else:
        say(
            _FLAGS.lines(Finished("operation", {"operation": "piles"}, result, (), language, units))
        )


@click.command()
@_selection
@click.option("--ground", type=PATH, help="A table, or an AGS, GEF, BRO-XML or IFC file.")
@click.option("--out", type=PATH, help="Write the model with its results, as .ifc or .ifczip.")
@click.option("--case", type=PATH, help=_FLAGS.help["case"])
@click.option("--soils", type=PATH, help=_FLAGS.help["soils"])
@click.option("--loads", type=PATH, help="A table of design loads, by name or GlobalId.")
@_option("load_property", str, metavar="NAME")
@_option("load_unit", LoadUnit)
@_option("default_load_kn", float)
@_option("factor_of_safety", float)
@_option("settlement_limit_mm", float)
@_option("borehole", str, metavar="NAME")
@_option("borehole_property", str, metavar="NAME")
@_option("max_distance_m", float)
@_option("ground_level_m", float)
@_option("level_offset_m", float)
@_option("head_depth_m", float)
@site_flags
def check(**options: Any) -> None:
    """Check every pile of an IFC model, and write the results into it.

    Exits with 0 if every pile passes; with 1 if one fails, is skipped or has no design load, or
    if there is none; and with 2 for bad input.

    A flag that ends in a unit also takes US units: --head-depth-ft, --settlement-limit-in,
    --default-load-kips.
    """
    _FLAGS.judge("check", options)
