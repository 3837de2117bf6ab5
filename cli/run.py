"""`pilework run`."""

import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from cli.local import check_document, is_table, run_here
from cli.output import check_target, json_pieces, write_target
from cli.sheet_options import sheet_options, sheet_terms
from cli.terminal import say
from cli.wording import chosen_words, warning_lines, wording_options, written_lines
from formats.files import File, Language, Units, read_file
from formats.strict_json import read_json
from pilework.model.faults import InputError, refusal
from pilework.model.limits import set_limits
from pilework.model.plain import plain
from schemas.packaged import example_names
from workers.settings import Settings, load_settings

if TYPE_CHECKING:
    from workers.ground_file import OnGround


@click.command()
@click.argument("file")
@click.option("--json", "as_json", is_flag=True, help="Print the whole result, with all rows.")
@click.option(
    "--out",
    type=click.Path(dir_okay=False, readable=False, path_type=Path),
    help="Also write the result, as .json, .csv, .xlsx or an .html report.",
)
@click.option("--server", metavar="URL", help="Run it there; the key is PILEWORK_API_KEY.")
@wording_options
@click.option("--case", metavar="FILE", help="A JSON case that a table's rows are laid over.")
@click.option(
    "--ground", metavar="FILE", help="Take the ground from a table, AGS, GEF, BRO-XML or IFC."
)
@click.option("--borehole", metavar="NAME", help="Which one, where the ground file has several.")
@sheet_options
def run(
    file: str,
    as_json: bool,
    out: Path | None,
    server: str | None,
    language: Language,
    units: Units,
    ground: str | None,
    borehole: str | None,
    **options: Any,
) -> None:
    """Run a case or a batch.

    FILE is a JSON document, a table of cases (.csv, .xlsx), or - for JSON on standard input.
    With --ground and a JSON document, the options for reading a table apply to the ground file.
    """
    settings = load_settings()
    set_limits(settings.limits)
    if out:
        for source in filter(None, (file, options["case"], ground)):
            check_target(out, source)
    terms, grounded = sheet_terms(options), None
    if ground is not None:
        grounded = _on_ground(file, terms, ground, borehole, settings)
        say(warning_lines(plain(grounded.warnings), chosen_words()), err=True)
    elif borehole is not None:
        raise refusal("--borehole", "Names a borehole of a ground file. Give --ground too.")
    document = grounded.document if grounded else _document(file, terms, settings)
    if server is None:
        finished = run_here(document, settings.max_batch_cases)
    else:
        from cli.remote import run_on_server  # httpx is slow to load.

        finished = run_on_server(document, server, settings.api_key)
    if grounded:
        finished = replace(finished, result=grounded.warned(finished.result))
    if out:
        write_target(out, replace(finished, language=language, units=units))
    if as_json:
        sys.stdout.writelines(json_pieces(finished))
        sys.stdout.flush()
    elif finished.kind == "batch":
        from cli.batch_view import batch_lines  # The views are slow to load.

        say(batch_lines(finished.result, finished.rows, units, language))
    else:
        from cli.case_view import case_lines

        say(case_lines(finished.result, units, language))
    if out:
        say(written_lines([out], chosen_words()), err=True)
    if finished.kind == "batch" and not finished.result["summary"]["succeeded"]:
        raise refusal("", "No row of the batch has an answer.")


def _on_ground(
    name: str, terms: dict[str, Any], ground: str, borehole: str | None, settings: Settings
) -> "OnGround":
    """The document on that borehole. A table of cases keeps the sheet options for itself."""
    from workers.ground_file import on_ground  # The readers are slow to load.

    if name == ground == "-":
        raise refusal("--ground", "Standard input holds the case. Give the ground as a file.")
    if is_table(name) or "case" in terms:
        document, terms = _document(name, terms, settings), {}
    else:
        document = read_json(_content(name), settings.max_nesting)
    try:
        return on_ground(document, File(Path(ground).name, _content(ground)), borehole, terms)
    except InputError as error:
        flags = {"/borehole": "--borehole", "/encoding": "--encoding", "/sheet": "--sheet"}
        raise InputError(
            replace(fault, pointer=flags.get(fault.pointer, fault.pointer))
            for fault in error.faults
        ) from None


def _document(name: str, terms: dict[str, Any], settings: Settings) -> Any:
    content, path, max_depth = _content(name), Path(name), settings.max_nesting
    if not is_table(name):
        if terms:
            flag = (
                ("case" if "case" in terms else next(iter(terms)))
                .replace("_", "-")
                .removesuffix("s")
            )
            raise refusal(f"--{flag}", f"Is for a table of cases, and {name} is read as JSON.")
        check = partial(check_document, max_cases=settings.max_batch_cases)
        return read_json(content, max_depth, check)
    if "case" in terms:
        try:
            terms["case"] = read_json(_content(terms["case"]), max_depth)
        except InputError as error:
            raise InputError(fault.under("--case") for fault in error.faults) from None
    from workers.operations import OPERATIONS  # Its schemas are slow to load.

    table = OPERATIONS["cases"].run(terms, {"table": File(path.name, content)}).result
    say(warning_lines(table["warnings"], chosen_words()), err=True)
    return table["batch"]


def _content(name: str) -> bytes:
    hint = f"For the example, run: pilework example {name} | pilework run -"
    return read_file(name, stdin=True, hint=hint if name in example_names() else "").content
