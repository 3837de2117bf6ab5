"""A finished job as JSON, or as a file."""

import codecs
import json
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from cli.terminal import Failure
from formats.files import File, Finished
from formats.quick_json import quick_json
from pilework.model.faults import refusal
from workers.exports import EXPORTS

_SUFFIXES = [f".{suffix}" for suffix in ("json", *EXPORTS) if suffix != "figures"]
_ESCAPED = "pilework.json"


def json_pieces(finished: Finished) -> Iterator[str]:
    """The result in ASCII, which any terminal or pipe keeps. A batch has its rows under `rows`."""
    text = _json(finished.result, indented=True)
    if finished.kind != "batch":
        yield text + "\n"
        return
    yield text.removesuffix("\n}") + ',\n  "rows": ['
    for index, row in enumerate(finished.rows):
        yield f"{',' if index else ''}\n    {_json(row)}"
    yield "\n  ]\n}\n"


def _json(value: object, indented: bool = False) -> str:
    content = quick_json(value, indented)
    return (content if content.isascii() else content.decode().encode("ascii", _ESCAPED)).decode()


def _escape(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return _escaped(error.object[error.start : error.end]), error.end


@lru_cache(maxsize=256)
def _escaped(text: str) -> str:
    return json.dumps(text)[1:-1]


codecs.register_error(_ESCAPED, _escape)


def check_target(target: Path, *sources: str) -> None:
    """Refuse, before the work starts, a file that could not or should not be written."""
    if target.suffix.lower() not in _SUFFIXES:
        raise refusal("--out", f"The name must end in one of {', '.join(_SUFFIXES)}.")
    try:
        if not target.parent.is_dir():
            raise refusal("--out", f"The folder {target.parent} does not exist.")
        if target.exists():
            if any(_is_source(target, source) for source in sources):
                raise refusal("--out", f"{target} is the input; choose another name.")
            target.open("ab").close()
        elif not os.access(target.parent, os.W_OK):
            raise refusal("--out", f"You may not write in the folder {target.parent}.")
    except OSError as error:
        raise refusal("--out", f"Cannot write {target}: {error.strerror}.") from None


def _is_source(target: Path, source: str) -> bool:
    try:
        read = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
    except OSError:
        return False
    return os.path.samestat(read, target.stat())


def write_target(target: Path, finished: Finished) -> None:
    suffix = target.suffix.lower().removeprefix(".")
    pieces = (
        map(str.encode, json_pieces(finished))
        if suffix == "json"
        else [EXPORTS[suffix].render(finished).content]
    )
    try:
        with target.open("wb") as file:
            file.writelines(pieces)
    except OSError as error:
        raise Failure(f"Cannot write {target}: {error.strerror}.") from None


def check_model_target(out: Path, sources: Sequence[Path]) -> None:
    """`check_target` for a model. It may replace the first source, the model that was read."""
    if out.suffix.lower() not in (".ifc", ".ifczip"):
        raise refusal("--out", "The name must end in .ifc or .ifczip. For a table, use --results.")
    if not os.path.isdir(out.parent):  # noqa: PTH112 (it never raises)
        raise refusal("--out", f"The folder {out.parent} does not exist.")
    model, *others = (source.resolve() for source in sources)
    if out.resolve() != model and out.resolve() in others:
        raise refusal("--out", f"{out} is an input; choose another name.")


def write_model(target: Path, file: File) -> None:
    """Whatever happens, the target holds all of its old content or all of the new."""
    from formats.ifc.step import zipped  # It needs the extra, which --help must not.

    packed = target.suffix.lower() == ".ifczip"
    content = zipped(f"{target.stem}.ifc", file.content) if packed else file.content
    final = target.resolve()
    partial = final.with_name(f".pilework-{os.getpid()}.partial")
    try:
        with partial.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if final.exists():
            partial.chmod(final.stat().st_mode)
        partial.replace(final)
    except OSError as error:
        raise refusal("--out", f"Cannot write {target}: {error.strerror}.") from None
    finally:
        with suppress(OSError):
            partial.unlink()
