"""A batch on its way: its progress bar, and its rows as they arrive."""

import pickle
import sys
import time
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

Advance = Callable[[int, int], None]
"""Takes the rows that are done, and all rows."""

_REDRAW_S = 0.2
_UNPACKED_ROWS = 4096


class RowLog:
    """Rows that can be read any number of times. After the first few thousand they are packed."""

    def __init__(self) -> None:
        self._first: list[Mapping[str, Any]] = []
        self._chunks: list[bytes] = []

    def add(self, rows: Sequence[Mapping[str, Any]]) -> None:
        if self._chunks or len(self._first) + len(rows) > _UNPACKED_ROWS:
            self._chunks.append(zlib.compress(pickle.dumps(rows), 1))
        else:
            self._first += rows

    def __iter__(self) -> Iterator[Mapping[str, Any]]:
        yield from self._first
        for chunk in self._chunks:
            yield from pickle.loads(zlib.decompress(chunk))


@contextmanager
def progress_bar() -> Iterator[Advance]:
    """A bar in a notebook's cell, or on standard error where that is a terminal."""
    ipython = sys.modules.get("IPython")
    if ipython and hasattr(ipython.get_ipython(), "kernel"):
        yield from _notebook_bar(sys.modules["IPython.display"].display)
        return
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich import progress
    from rich.console import Console

    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn())
    with progress.Progress("Rows", *columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _notebook_bar(display: Callable[..., Any]) -> Iterator[Advance]:
    """A bar of plain HTML, since Rich's needs ipywidgets. It is emptied at the end."""
    empty, drawn_at = {"text/plain": ""}, 0.0
    output = display(empty, raw=True, display_id=True)

    def advance(done: int, total: int) -> None:
        nonlocal drawn_at
        if time.monotonic() - drawn_at >= _REDRAW_S:
            drawn_at, text = time.monotonic(), f"{done:,} of {total:,} rows"
            bar = f'<progress value="{done:d}" max="{total:d}"></progress> {text}'
            output.update({"text/html": bar, "text/plain": text}, raw=True)

    try:
        yield advance
    finally:
        output.update(empty, raw=True)
