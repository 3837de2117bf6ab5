"""A case's result, for people."""

from collections.abc import Iterator, Mapping
from typing import Any

from cli.terminal import wrapped
from cli.view_text import view_lines
from cli.wording import warning_lines
from formats.files import Finished, Language, Units
from formats.views import view
from formats.views.tables import SHORT_ROWS


def case_lines(
    result: Mapping[str, Any], units: Units = "si", language: Language = "en"
) -> Iterator[str]:
    shown = view(Finished("case", {}, result, language=language, units=units))
    words = shown.words
    yield from view_lines(shown, SHORT_ROWS)
    yield from warning_lines(result["warnings"], words)
    yield ""
    yield from wrapped(words.say("Method: {}", words.text(result["provenance"]["method"])))
    yield words.say("--json gives the whole result, with every default and assumption.")
