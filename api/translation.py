"""Errors and a batch's rows in the reader's language and units. Codes and pointers never change."""

from collections.abc import Mapping, Sequence
from typing import Any, cast, get_args

from flask import Response, has_request_context, request

from formats.files import Language
from formats.language.words import Words
from formats.views.serialization import worded

UNITS_HEADER = "Pilework-Units"
_LANGUAGES = get_args(Language)


def translated(detail: str, pointer: str = "") -> str:
    """An error's text in the language and units of the request: its query's, or else its headers'.

    What has no entry stays as it is. `pointer` is that of the field at fault.
    """
    if not has_request_context():
        return detail
    try:
        asked: Mapping[str, str] = request.args
    except UnicodeDecodeError:  # That is then the error to be worded.
        asked = {}
    language = asked.get("language")
    if language not in _LANGUAGES:
        language = request.accept_languages.best_match(_LANGUAGES, default="en")
    is_us = asked.get("units", request.headers.get(UNITS_HEADER)) == "us"
    return Words(cast(Language, language), units="us" if is_us else "si").text(detail, pointer)


def first_pointer(errors: Sequence[Mapping[str, str]] | None) -> str:
    """The pointer of the fault that an error's own `detail` quotes."""
    return errors[0]["pointer"] if errors else ""


def vary_by_language(response: Response) -> Response:
    response.vary.update(["Accept-Language", UNITS_HEADER])
    return response


def row_text(words: Words, row: Mapping[str, Any]) -> dict[str, Any]:
    """A row's values as a person reads them, rounded and without their units."""

    def texts(part: str, *, as_given: bool = False) -> dict[str, str]:
        values = (row.get(part) or {}).items()
        return {
            key: words.value(value, key if as_given else f"{part}.{key}", as_given=as_given)
            for key, value in values
            if value is not None
        }

    error = row["error"] and {
        "detail": words.text(row["error"]["detail"], first_pointer(row["error"]["errors"])),
        "errors": [
            one | {"detail": words.text(one["detail"], one["pointer"])}
            for one in row["error"]["errors"]
        ],
    }
    return {
        "inputs": dict.fromkeys(row["inputs"], words.say("none")) | texts("inputs", as_given=True),
        "summary": texts("summary"),
        "design": texts("design"),
        "warnings": worded(words, row["warnings"]),
        "error": error,
    }
