"""Text for people, on whatever terminal they have. Nothing here reads a user's text as markup."""

import codecs
import io
import re
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable

import click

# Control characters, line separators, and the marks that reverse the direction of text.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_IN_ASCII = {
    "°": "deg", "·": "*", "×": "x", "≥": ">=", "≤": "<=", "±": "+/-", "μ": "u", "–": "-", "−": "-",
    "⁻": "-", "φ": "phi", "α": "alpha", "β": "beta",
}  # fmt: skip
_FALLBACK = "pilework-spelled"
_UNBROKEN = "(?:（?(?:[一-鿿]|[^一-鿿（ ，。；：、）]+)|.)[，。；：、）]* *"
"""A character or a word, with the marks that may not be parted from it. Slow to compile."""


def _spelled(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end]
    near = "".join(_IN_ASCII.get(char) or unicodedata.normalize("NFKC", char) for char in text)
    if error.object.endswith("×10", 0, error.start):
        near = f"^{near}"
    return near.encode("ascii", "backslashreplace").decode(), error.end


def tolerate_any_encoding() -> None:
    """Make the standard streams spell out a character that their encoding lacks."""
    codecs.register_error(_FALLBACK, _spelled)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_FALLBACK)


def inert(text: str) -> str:
    """The text on one line, with anything that a terminal would obey written as an escape."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def say(lines: Iterable[str], *, err: bool = False) -> None:
    stream = sys.stderr if err else sys.stdout
    for line in lines:
        stream.write(inert(line) + "\n")
    stream.flush()


def line_width() -> int:
    return min(max(shutil.get_terminal_size((100, 24)).columns, 40), 100)


def wrapped(text: str, indent: str = "", room: int = 0) -> list[str]:
    """A text's lines, each of at most `room` columns; left out, of the terminal's."""
    hanging, room = f"{indent}  " if indent else "", room or line_width()
    if any("一" <= char <= "鿿" for char in text):
        return _wrapped_chinese(inert(text), room, indent, hanging)
    return textwrap.wrap(
        inert(text), room, initial_indent=indent, subsequent_indent=hanging,
        break_long_words=False, break_on_hyphens=False,
    )  # fmt: skip


def _wrapped_chinese(text: str, room: int, indent: str, hanging: str) -> list[str]:
    """Chinese has no spaces to break at, and each of its characters takes two columns."""
    from formats.language.words import width  # It is slow to load, and --help needs none.

    lines = [indent]
    for piece in re.findall(_UNBROKEN, text):
        if lines[-1].strip() and width(lines[-1] + piece.rstrip()) > room:
            lines.append(hanging)
        lines[-1] += piece
    return [line.rstrip() for line in lines]


class Failure(click.ClickException):
    """Something other than the input went wrong. The command exits with 1."""

    def __init__(self, message: str) -> None:
        super().__init__(inert(message))
