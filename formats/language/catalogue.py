"""The tables of words that lie beside this module."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any


@cache
def catalogue(name: str) -> dict[str, Any]:
    """The table in `name`.toml, or those of all the files in the folder `name` as one."""
    here = Path(__file__).parent
    if here.joinpath(name).is_dir():
        return merged(here.joinpath(name))
    return _table(here.joinpath(f"{name}.toml"))


def merged(folder: Path) -> dict[str, Any]:
    """The tables of a folder as one. A key that stands in two of them is a ValueError."""
    entries: dict[str, Any] = {}
    homes: dict[str, str] = {}
    for file in sorted(folder.iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            for key, value in _table(file).items():
                if key in homes:
                    raise ValueError(f"{key!r} is in both {homes[key]} and {file.name}. Keep one.")
                entries[key], homes[key] = value, file.name
    return entries


def _table(file: Path) -> dict[str, Any]:
    return tomllib.loads(file.read_text("utf-8"))
