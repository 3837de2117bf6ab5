"""Files in memory, on their way in or out."""

import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from pilework.model.faults import refusal

Language = Literal["en", "zh"]
Units = Literal["si", "us"]


@dataclass(frozen=True)
class File:
    """A file's bytes, with the name and the media type that it travels under."""

    name: str
    content: bytes
    media_type: str = "application/octet-stream"


@dataclass(frozen=True)
class Product:
    """What an operation on files gives: a JSON result, and any files that it wrote."""

    result: dict[str, Any]
    files: Sequence[File] = ()


@dataclass(frozen=True)
class Finished:
    """A job that has succeeded, as an export sees it."""

    kind: Literal["case", "batch", "operation"]
    document: Mapping[str, Any]
    """The case, the batch, or an operation's `operation`, `files` and `options`."""
    result: Mapping[str, Any]
    rows: Iterable[Mapping[str, Any]] = ()
    """A batch's rows in input order. It can be iterated more than once."""
    language: Language = "en"
    units: Units = "si"
    """What people are shown. JSON and CSV are always in SI."""
    file_names: Mapping[str, str] = field(default_factory=dict)
    """An operation's files by role, where its document has only the ids of uploads."""


def read_file(
    path: str | os.PathLike[str],
    pointer: str = "",
    *,
    stdin: bool = False,
    most_bytes: int = -1,
    hint: str = "",
) -> File:
    """Read a user's file, or raise an InputError that says why it cannot be read.

    Args:
        path: The file.
        pointer: The argument that gave the path, for the error.
        stdin: Whether "-" means standard input.
        most_bytes: Read no more than this; -1 reads all.
        hint: A sentence to add to the error.
    """
    try:
        if stdin and path == "-":
            return File("-", sys.stdin.buffer.read(most_bytes) if sys.stdin else b"")
        with Path(path).open("rb") as handle:
            return File(Path(path).name, handle.read(most_bytes))
    except OSError as error:
        detail = f"Cannot read {os.fspath(path)}: {error.strerror}. {hint}"
        raise refusal(pointer, detail.rstrip()) from None
