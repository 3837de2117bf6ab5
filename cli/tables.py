"""`pilework ground`, `pilework readings` and `pilework template`."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from cli.output import check_target, write_target
from cli.sheet_options import sheet_options, sheet_terms
from cli.terminal import say
from cli.view_text import view_lines
from cli.wording import chosen_words, warning_lines, wording_options, written_lines
from formats.files import Finished, read_file
from formats.views import view
from pilework.model.faults import refusal
from workers.operations import OPERATIONS

_MOST_BYTES = 1_000_000_000


def _reading(command: Callable[..., None]) -> Callable[..., None]:
    """The argument and the options of a command that reads a table."""
    out = click.option(
        "--out",
        type=click.Path(dir_okay=False, readable=False, path_type=Path),
        help="Also write what was read, as .json, .csv or .xlsx.",
    )
    as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
    return click.argument("file")(as_json(out(wording_options(sheet_options(command)))))


@click.command()
@_reading
def ground(file: str, as_json: bool, **options: Any) -> None:
    """Read the boreholes and soundings of a ground file.

    FILE is CSV, xlsx, xls, ods, AGS, GEF, BRO-XML or IFC, or - for standard input.
    """
    _show(_run("ground", file, options), as_json)


@click.command()
@_reading
def readings(file: str, as_json: bool, **options: Any) -> None:
    """Read a load-test sheet as the readings of load_test.

    FILE is CSV, xlsx, xls or ods, or - for standard input.
    """
    _show(_run("readings", file, options), as_json)


@click.command()
@click.argument("analysis", default="load_settlement")
@click.option("--out", type=click.Path(path_type=Path), help="An .xlsx or .csv file to create.")
def template(analysis: str, out: Path | None) -> None:
    """Write a table of cases to fill in and give to `pilework run`."""
    suffix = out.suffix.lower() if out else ".xlsx"
    if suffix not in (".xlsx", ".csv"):
        raise refusal("--out", "The name must end in .xlsx or .csv.")
    options = {"analysis": analysis.replace("-", "_"), "format": suffix[1:]}
    (written,) = OPERATIONS["template"].run(options, {}).files
    target = out or Path(written.name)
    try:
        with target.open("xb") as handle:
            handle.write(written.content)
    except FileExistsError:
        raise refusal("", f"{target} exists already. Give another name with --out.") from None
    except OSError as error:
        raise refusal("", f"Cannot write {target}: {error.strerror}.") from None
    say([f"Wrote {target}. Add a row for each case, then: pilework run {target}"])


def _run(name: str, path: str, options: dict[str, Any]) -> Finished:
    if out := options.pop("out"):
        if out.suffix.lower() not in (".json", ".csv", ".xlsx"):
            raise refusal("--out", "The name must end in .json, .csv or .xlsx.")
        check_target(out, path)
    language, units = options.pop("language"), options.pop("units")
    given = sheet_terms(options)
    source = read_file(path, stdin=True, most_bytes=_MOST_BYTES + 1)
    if len(source.content) > _MOST_BYTES:
        raise refusal("", f"{path} is larger than {_MOST_BYTES // 10**6:,} MB.")
    operation = OPERATIONS[name]
    files = {operation.files[0]: source}
    names = {role: file.name for role, file in files.items()}
    document = {"operation": name, "files": names, "options": given}
    result = operation.run(given, files).result
    finished = Finished("operation", document, result, language=language, units=units)
    if out:
        write_target(out, finished)
        say(written_lines([out], chosen_words()), err=True)
    return finished


def _show(finished: Finished, as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(finished.result, indent=2))
    else:
        shown = view(finished)
        say([*view_lines(shown), *warning_lines(finished.result["warnings"], shown.words)])
