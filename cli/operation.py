"""What the commands that run an operation on a site's files have in common."""

import json
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, get_args

import click

from cli.cores import on_all_cores
from cli.output import check_model_target, check_target, write_model, write_target
from cli.terminal import say
from cli.view_text import view_lines
from cli.wording import chosen_words, warning_lines, wording_options, written_lines
from formats.files import File, Finished, Product, read_file
from formats.language.units import conversion
from formats.strict_json import read_json
from formats.views import view
from formats.views.tables import SHORT_ROWS
from pilework.model.faults import Fault, InputError, refusal
from pilework.model.fields import Input, declared
from pilework.model.limits import set_limits
from workers.operations import OPERATIONS
from workers.settings import load_settings

PATH = click.Path(readable=False, path_type=Path)
_LISTS = ("grouting_options",)


@dataclass(frozen=True)
class Flags:
    """An operation's options as the flags of a command."""

    options: type[Input]

    @cached_property
    def help(self) -> dict[str, Any]:
        return {field.name: field.marker(str) for field in declared(self.options)}

    def option(self, key: str, kind: Any, **more: Any) -> Callable[[Any], Any]:
        """The flag for an option. One with a unit has a twin, not listed, in US customary units."""
        kind = click.Choice(get_args(kind), case_sensitive=False) if get_args(kind) else kind
        own = click.option(_flag(key), key, type=kind, **{"help": self.help[key], **more})
        if (twin := _us_key(key)) is None:
            return own
        return lambda command: own(click.option(_flag(twin), twin, type=kind, hidden=True)(command))

    def run(self, name: str, options: Mapping[str, Any], files: Mapping[str, File]) -> Product:
        """The operation's product. A fault in an option names its flag."""
        set_limits(load_settings().limits)
        try:
            if OPERATIONS[name].shared_work:
                return on_all_cores(OPERATIONS[name].begin(_stated(options), files))
            return OPERATIONS[name].run(_stated(options), files)
        except InputError as error:
            raise InputError(
                Fault(self._by_pointer.get(f.pointer, f.pointer), f.detail) for f in error.faults
            ) from None

    def lines(self, finished: Finished, most_rows: int | None = None) -> Iterator[str]:
        """The view, and then the warnings. One that points to an option ends with its flag."""
        shown, warnings = view(finished), finished.result["warnings"]
        flagged = [{**w, "flag": self._by_pointer.get(w.get("pointer", ""))} for w in warnings]
        yield from view_lines(shown, most_rows)
        yield from warning_lines(flagged, shown.words)

    def judge(self, name: str, options: dict[str, Any], most_rows: int = SHORT_ROWS) -> None:
        """Run an operation that passes or fails, write and print its result, and exit.

        `options` holds the flags of `site_flags`. A path that is not one of the operation's files
        is that of an option, as a JSON file.
        """
        out, results, as_json, language, units = map(
            options.pop, ("out", "results", "as_json", "language", "units")
        )
        typed = self._take_twins(options)
        roles = (*OPERATIONS[name].files, *OPERATIONS[name].optional_files)
        paths = {role: options.pop(role) for role in roles}
        paths |= {key: value for key, value in options.items() if isinstance(value, Path)}
        files = {role: read_file(path) for role, path in paths.items() if path}
        _check_targets(out, results, [path for path in paths.values() if path])
        for key in [key for key in files if key not in roles]:
            options[key] = _document(key, files.pop(key))
        shared = {key: options.pop(key) for key in ("encoding", "decimal_mark")}
        for role in (role for role in roles if f"{role}_sheet" in options):
            options[f"{role}_file"] = _stated(shared | {"sheet": options.pop(f"{role}_sheet")})
        try:
            product = self.run(name, options, files)
        except InputError as error:
            raise InputError(_as_typed(fault, typed) for fault in error.faults) from None
        if out:
            write_model(out, product.files[0])
        names = {role: file.name for role, file in files.items()}
        document = {"operation": name, "files": names, "options": _stated(options)}
        finished = Finished("operation", document, product.result, (), language, units)
        for target in results:
            write_target(target, finished)
        if as_json:
            click.echo(json.dumps(product.result, indent=2))
        else:
            say(self.lines(finished, most_rows))
        say(written_lines((out, *results), chosen_words()), err=True)
        sys.exit(0 if product.result["summary"]["all_passed"] else 1)

    def _take_twins(self, options: dict[str, Any]) -> dict[str, str]:
        """Put what was typed in US units under its own key, in SI. Returns those keys' flags."""
        typed = {}
        for key in self.help:
            twin = _us_key(key)
            if twin is None or (value := options.pop(twin, None)) is None:
                continue
            if options[key] is not None:
                raise refusal(_flag(twin), f"Give only one of {_flag(key)} and {_flag(twin)}.")
            options[key], typed[key] = conversion(key, "us").to_si(value), _flag(twin)
        return typed

    @cached_property
    def _by_pointer(self) -> dict[str, str]:
        return {f"/{key}": _flag(key) for key in self.help}


def site_flags(command: Any) -> Any:
    """How the tables are read, and where the result is written."""
    results = "Also write the result, as .json, .csv, .xlsx or an .html report. May be repeated."
    marks = click.Choice(["point", "comma"])
    for decorate in (
        wording_options,
        click.option("--title-block", type=PATH, help="A JSON file of what heads the report."),
        click.option("--results", type=PATH, multiple=True, help=results),
        click.option("--loads-sheet", metavar="NAME", help="The loads' sheet in a workbook."),
        click.option("--ground-sheet", metavar="NAME", help="The ground's sheet in a workbook."),
        click.option("--decimal-mark", type=marks, help="Of the tables."),
        click.option("--encoding", help="The encoding of the tables; left out, it is detected."),
    ):
        command = decorate(command)
    return command


def _flag(key: str) -> str:
    return f"--{key.replace('_', '-')}"


def _us_key(key: str) -> str | None:
    """A key as it would be named in US customary units: head_depth_ft for head_depth_m."""
    shown = conversion(key, "us")
    return None if shown.size == 1 else f"{key.rpartition('_')[0]}_{shown.unit}"


def _as_typed(fault: Fault, typed: Mapping[str, str]) -> Fault:
    """A fault in what was typed in US units, or in an item of it: by its flag, in those units."""
    key = fault.pointer.strip("/-").partition("/")[0].replace("-", "_")
    if key not in typed:
        return fault
    return Fault(typed[key], replace(chosen_words(), units="us").text(fault.detail, key))


def _stated(options: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in options.items() if value not in (None, (), {})}


def _document(key: str, file: File) -> Any:
    try:
        document = read_json(file.content)
    except InputError as error:
        raise InputError(fault.under(f"/{key}") for fault in error.faults) from None
    if key not in _LISTS and not isinstance(document, dict):
        raise refusal(_flag(key), "Must be a JSON object in braces.")
    return document


def _check_targets(out: Path | None, results: Sequence[Path], sources: Sequence[Path]) -> None:
    """Refuse, before the work starts, what could not be written. --out may be the model itself."""
    try:
        for target in results:
            for source in sources:
                check_target(target, str(source))
    except InputError as error:
        raise refusal("--results", error.faults[0].detail) from None
    if out:
        check_model_target(out, sources)
