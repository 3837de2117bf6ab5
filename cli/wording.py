"""A command's language and units: their flags, and its warnings and errors in them."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, get_args

import click

from cli.terminal import wrapped
from formats.files import Language, Units
from pilework.model.faults import Fault
from pilework.model.result import at_level

if TYPE_CHECKING:
    from formats.language.words import Words

_CHOSEN = "pilework.words"


def _remembered(context: click.Context, flag: click.Parameter, value: str) -> str:
    """Keep the choice where the handler of errors, outside the command, can find it."""
    context.meta.setdefault(_CHOSEN, {})[flag.name] = value
    return value


def wording_options(command: Callable[..., None]) -> Callable[..., None]:
    """--language and --units."""
    units = "SI or US customary, for the terminal, report and workbook. JSON and CSV stay in SI."
    language = "English or Chinese, for the terminal, the report and a workbook's sentences."
    for flag, kind, about in (("--units", Units, units), ("--language", Language, language)):
        choices = get_args(kind)
        command = click.option(
            flag, type=click.Choice(choices), default=choices[0], show_default=True, help=about,
            callback=_remembered,
        )(command)  # fmt: skip
    return command


def chosen_words() -> "Words":
    """The words that the running command's flags ask for."""
    from formats.language.words import Words  # A run that prints only JSON starts sooner without.

    return Words(**click.get_current_context().meta.get(_CHOSEN, {}))


def warning_lines(warnings: Sequence[Mapping[str, Any]], words: "Words") -> Iterator[str]:
    """A result's warnings, and then its notes. One with a `flag` ends with it."""
    parts = {"Warnings": at_level("warning", warnings), "Notes": at_level("note", warnings)}
    for title, entries in parts.items():
        if entries:
            yield from ("", words.say(title))
        for entry in entries:
            flag = f" ({entry['flag']})" if entry.get("flag") else ""
            lead = entry["code"] + _rows(entry.get("rows"), words)
            yield from wrapped(f"{lead}: {words.text(entry['message'])}{flag}", "  ")


def _rows(count: int | None, words: "Words") -> str:
    if count == 1:
        return words.say(" (1 row)")
    return words.say(" (first of {} rows)", words.number(count)) if count else ""


def error_lines(faults: Iterable[Fault], words: "Words") -> Iterator[str]:
    """Each fault. In US units, one in a document is also given in SI, as the document is."""
    for fault in faults:
        detail = words.text(fault.detail, fault.pointer)
        yield words.say("Error: {}", Fault(fault.pointer, detail))
        in_si = replace(words, units="si").text(fault.detail)
        if fault.pointer.startswith("/") and in_si != detail:
            yield "  " + words.say("In SI, as documents are: {}", in_si)


def written_lines(targets: Iterable[object], words: "Words") -> Iterator[str]:
    return (words.say("Wrote {}", target) for target in targets if target)
