"""Dataclasses as plain JSON values."""

import hashlib
import json
import math
from collections.abc import Mapping
from dataclasses import is_dataclass
from typing import Any

from pilework.model.fields import Input, declared, stated

_EXACT, _LISTS = (str, int), (list, tuple)


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def plain(value: Any) -> Any:
    """A result or an input as dicts, lists and scalars.

    An input leaves out the fields that are at their defaults, so that it reads as its document.
    NaN and infinity raise: a figure that does not exist must be None, with a warning.
    """
    if value is None or isinstance(value, _EXACT):
        return value
    if isinstance(value, float):
        if not math.isfinite(value):
            raise FloatingPointError("A result holds a figure that is not finite.")
        return float(value)
    if isinstance(value, _LISTS):
        if len(value) > 2 and set(map(type, value)) == {float} and math.isfinite(sum(value)):
            return list(value)
        return [plain(item) for item in value]
    if isinstance(value, Input):
        return {
            field.name: item
            for field, own in stated(value)
            if (item := plain(own)) != plain(field.default) or field.required
        }
    if is_dataclass(value):
        return _plain_fields(value)
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    return plain(value.tolist())


def _plain_fields(value: Any) -> dict[str, Any]:
    found = {}
    for field in declared(type(value)):
        own = getattr(value, field.name)
        kind = type(own)
        is_plain = kind is str or own is None or (kind is float and -math.inf < own < math.inf)
        found[field.name] = own if is_plain else plain(own)
    return found


def input_hash(case: Input) -> str:
    """A SHA-256 of the case that ignores key order, how numbers are written, and a title block."""
    values = json.loads(json.dumps(plain(case)), parse_int=float)
    values.pop("title_block", None)
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()
