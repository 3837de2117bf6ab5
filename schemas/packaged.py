"""The example documents that ship with the package."""

from pathlib import Path

_FOLDER = Path(__file__).with_name("examples")


def example_names() -> list[str]:
    return sorted(
        f.name.removesuffix(".json") for f in _FOLDER.iterdir() if f.name.endswith(".json")
    )


def site_names() -> list[str]:
    """The examples that are several files."""
    return sorted(f.name for f in _FOLDER.iterdir() if f.is_dir() and not f.name.startswith("_"))


def site_files(name: str) -> dict[str, bytes]:
    """The files of one of `site_names()`, by name."""
    return {f.name: f.read_bytes() for f in sorted((_FOLDER / name).iterdir(), key=str)}


def example_text(name: str) -> str:
    """An example's JSON. Raises KeyError for a name that is not among `example_names()`."""
    if name not in example_names():
        raise KeyError(name)
    return (_FOLDER / f"{name}.json").read_text(encoding="utf-8")
