"""Dataclasses as plain JSON values."""

import hashlib
import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import is_dataclass
from functools import cache, partial
from typing import Any

from pilework.model.fields import Input, declared, stated

_EXACT = frozenset([str, int, bool, type(None)])


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def plain(value: Any) -> Any:
    """A result or an input as dicts, lists and scalars.

    An input leaves out the fields that are at their defaults, so that it reads as its document.
    NaN and infinity raise: a figure that does not exist must be None, with a warning.
    """
    kind: type = type(value)
    return value if kind in _EXACT else _converter(kind)(value)


@cache
def _converter(kind: type) -> Callable[[Any], Any]:
    if issubclass(kind, str | int):
        return lambda value: value
    if issubclass(kind, float):
        return _number
    if issubclass(kind, list | tuple):
        return _items
    if issubclass(kind, Input):
        return _stated_fields
    if is_dataclass(kind):
        return partial(_all_fields, [field.name for field in declared(kind)])
    if issubclass(kind, Mapping):
        return lambda value: {key: plain(item) for key, item in value.items()}
    return lambda value: plain(value.tolist())


def _number(value: float) -> float:
    if not math.isfinite(value):
        raise FloatingPointError("A result holds a figure that is not finite.")
    return float(value)


def _items(values: Sequence[Any]) -> list[Any]:
    if values and type(values[0]) is float and set(map(type, values)) == {float}:
        return list(values if math.isfinite(sum(values)) else map(_number, values))
    return list(map(plain, values))


def _stated_fields(part: Input) -> dict[str, Any]:
    found = {}
    for field, own in stated(part):
        item = plain(own)
        if field.required or item != plain(field.default):
            found[field.name] = item
    return found


def _all_fields(names: Sequence[str], value: Any) -> dict[str, Any]:
    found = {}
    for name in names:
        own = getattr(value, name)
        kind: type = type(own)
        is_plain = kind in _EXACT or (kind is float and math.isfinite(own))
        found[name] = own if is_plain else _converter(kind)(own)
    return found


def input_hash(case: Input) -> str:
    """A SHA-256 of the case that ignores key order, how numbers are written, and a title block."""
    values = _in_floats(plain(case))
    values.pop("title_block", None)
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def _in_floats(value: Any) -> Any:
    """Plain values, with each whole number as a float."""
    if type(value) is dict:
        return {key: _in_floats(item) for key, item in value.items()}
    if type(value) is list:
        return value if set(map(type, value)) == {float} else list(map(_in_floats, value))
    return float(value) if is_number(value) else value
