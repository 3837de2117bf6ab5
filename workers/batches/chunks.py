"""How many rows go in a chunk: few enough to end well within a second, and to share out evenly."""

import math
import time
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

from pilework.model.load_settlement import Toe

_CHUNK_MS, _LOCAL_CHUNK_MS = 250.0, 1000.0
_WORTH_A_TASK_MS = 50.0
_SPREAD = 16
_USUAL_ROWS, _MOST_ROWS = 500, 1500
_WIDE_SPREAD = 64
"""Only a batch that still makes this many chunks gets larger ones, which spare the store."""
_PROBE_SHARE, _MOST_PROBED = 16, 32

# Rough CPU time for a case of a few layers. Only the order of size matters.
_ROW_MS = {
    "load_settlement": 0.3,
    "rammed_base": 0.5,
    "secant_subsidence": 1.5,
    "capacity": 0.8,
    "method_comparison": 10.0,
    "self_balanced_test": 2.0,
    "grout_climb": 0.4,
    "load_test": 10.0,
    "instrumented_test": 10.0,
    "curve_fit": 15.0,
    "pile_group": 25.0,
}
_UNKNOWN_MS = 50.0
_SOUNDING_MS, _READING_MS = 30.0, 0.02
_LOCKSTEP_SHARE = 0.25
_VERDICT_MS = 1.0
"""What a design section adds, beside solving its trials."""
_LAYER_MS = {None: 0.25, "api": 0.25, "oneill_reese": 0.25, "table": 0.2}
"""What a layer adds, by the model of its shaft curve. Without one it may get a standard's."""


def row_ms(document: Any) -> float:
    """A guess at the time that a case takes. The document may hold anything."""
    name = _member(document, "analysis")
    if not isinstance(name, str):
        return _ROW_MS["load_settlement"]
    layers, design = _items(_member(document, "ground"), "layers"), _member(document, "design")
    time_ms = _ROW_MS.get(name, _UNKNOWN_MS)
    if rows := len(_items(_member(_member(document, "ground"), "sounding"), "depth_m")):
        trials = 1 if design is None else _trials(document) ** 2
        return (time_ms + _SOUNDING_MS) * trials + rows * _READING_MS
    if name == "pile_group":
        time_ms += len(_items(document, "piles")) / 2
        return time_ms if design is None else time_ms * _trials(document)
    scale = max(len(layers) / 8, 1)
    time_ms *= scale
    if name == "load_settlement":
        time_ms = _curve_ms(document, layers, scale)
    if design is None or name not in ("load_settlement", "capacity"):
        return time_ms
    return time_ms + _VERDICT_MS * scale + _trials(document) * _curve_ms(document, layers, scale)


def varied_row_ms(document: Any) -> float:
    """The same for a row among others that differ from it in a few numbers."""
    is_pile = _member(document, "analysis") in ("load_settlement", "capacity")
    has_sounding = _member(_member(document, "ground"), "sounding") is not None
    in_lockstep = is_pile and _member(document, "design") is None and not has_sounding
    return row_ms(document) * (_LOCKSTEP_SHARE if in_lockstep else 1.0)


def _curve_ms(document: Any, layers: Sequence[Any], scale: float) -> float:
    """The time to build one pile's springs and solve it."""
    time_ms, ground = _ROW_MS["load_settlement"], _member(document, "ground")
    if _member(_member(document, "toe"), "model") in ("stress_bulb", "cone"):
        time_ms += 3 * _thinness(_member(_member(document, "toe"), "slice_m"))
    if _member(ground, "settlement") or _member(_member(document, "grouting"), "shaft_length_from"):
        time_ms += 1
    models = (_member(_member(layer, "shaft"), "model") for layer in layers)
    curves_ms = sum(_LAYER_MS.get(m, 0) for m in models if m is None or isinstance(m, str))
    return time_ms * scale + curves_ms


def _thinness(slice_m: Any) -> float:
    """How many times the usual number of slices a soil column has. Its memory grows so too."""
    is_thin = isinstance(slice_m, float) and 0 < slice_m < Toe.slice_m
    return Toe.slice_m / max(slice_m, 0.001) if is_thin else 1.0


def _trials(document: Any) -> int:
    """How often a verdict may solve the pile: a water table that is not given is tried each way."""
    return 2 if _member(_member(document, "ground"), "water_depth_m") is None else 1


def _items(holder: Any, key: str) -> list[Any]:
    items = _member(holder, key)
    return items if isinstance(items, list) else []


def _member(holder: Any, key: str) -> Any:
    return holder.get(key) if isinstance(holder, dict) else None


def even_chunk(total: int, each_ms: float) -> int:
    """The number of rows in a chunk, for `total` rows that take `each_ms` each."""
    size = max(total / _SPREAD, _WORTH_A_TASK_MS / each_ms)
    most = min(max(total / _WIDE_SPREAD, _USUAL_ROWS), _MOST_ROWS)
    size = max(min(size, _CHUNK_MS / each_ms, most), 1)
    return math.ceil(total / math.ceil(total / size))


def local_chunk(total: int, each_ms: float) -> int:
    """The same where one process runs them all, and only its progress bar needs a pause."""
    size = max(min(_LOCAL_CHUNK_MS / each_ms, _MOST_ROWS), 1)
    return math.ceil(total / math.ceil(total / size))


def mixed_chunk(times_ms: Sequence[float]) -> int:
    """The number of rows in a chunk, for rows of these times, such that the slowest chunk fits."""
    sums = [0.0, *accumulate(times_ms)]
    total = len(times_ms)
    size, allowed = even_chunk(total, sums[-1] / total), _CHUNK_MS + max(times_ms)
    while size > 1 and any(
        sums[min(start + size, total)] - sums[start] > allowed for start in range(0, total, size)
    ):
        size //= 2
    return size


def paced(total: int, within_s: float) -> Iterator[int]:
    """How many of a chunk's rows to run next, until all are run or the time is used up.

    The first few show how long the others take, which makes up for a wrong guess.
    """
    started, done = time.perf_counter(), 0
    count = min(math.ceil(total / _PROBE_SHARE), _MOST_PROBED)
    while count > 0:
        yield count
        done += count
        spent_s = max(time.perf_counter() - started, 1e-9)
        count = min(total - done, int((within_s / spent_s - 1) * done))
