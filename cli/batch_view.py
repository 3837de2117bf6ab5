"""A batch's result, for people."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from cli.view_text import view_lines
from cli.wording import warning_lines
from formats.files import Finished, Language, Units
from formats.views import view
from formats.views.tables import SHORT_ROWS


def batch_lines(
    result: Mapping[str, Any],
    rows: Iterable[Mapping[str, Any]],
    units: Units = "si",
    language: Language = "en",
) -> Iterator[str]:
    shown = view(Finished("batch", {}, result, rows, language, units))
    yield from view_lines(shown, SHORT_ROWS)
    yield from warning_lines(result["warnings"], shown.words)
    yield from ("", shown.words.say("--json or --out rows.csv gives every row."))
