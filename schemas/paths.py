"""Dotted paths into a document, such as `ground.layers.2.spt_n`."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from marshmallow import Schema, fields

from pilework.model.faults import refusal
from pilework.model.plain import is_number as is_number
from pilework.model.quoting import shown
from schemas.fields import Items, NumberOrPart, Part, nearest

Keys = tuple[str | int, ...]

_INDEX = re.compile(r"0|[1-9][0-9]{0,8}")


def keys_of(path: str) -> Keys:
    """Split a dotted path into its keys, with list indices as integers."""
    return tuple(int(key) if _INDEX.fullmatch(key) else key for key in path.split("."))


def dotted(keys: Iterable[str | int]) -> str:
    return ".".join(map(str, keys))


def dotted_pointer(pointer: str) -> str:
    """A JSON pointer as a dotted path."""
    return pointer.lstrip("/").replace("/", ".")


def member(holder: Schema | fields.Field[Any], key: str | int) -> fields.Field[Any] | None:
    """The field that a schema, a part or a list has under `key`, if any."""
    if isinstance(holder, Items):
        return holder.inner if isinstance(key, int) else None
    return _members(holder).get(str(key))


def _members(holder: Schema | fields.Field[Any]) -> Mapping[str, fields.Field[Any]]:
    if isinstance(holder, NumberOrPart):
        holder = holder.part
    if isinstance(holder, Part):
        holder = holder.schema
    return holder.fields if isinstance(holder, Schema) else {}


def field_at(schema: Schema, document: Mapping[str, Any], path: str) -> fields.Field[Any]:
    """The schema's field at a path, or an InputError that suggests a better path.

    Args:
        schema: The schema of the document.
        document: A section that it lacks is no fault, but an item beyond the end of a list is.
        path: A dotted path.
    """
    keys = keys_of(path)
    holder: Any = schema
    for depth, key in enumerate(keys):
        field = member(holder, key)
        if field is None:
            raise refusal("", _unknown(schema, holder, path, depth))
        if isinstance(holder, Items):
            items = value_at(document, keys[:depth])
            count = len(items) if isinstance(items, list | tuple) else 0
            if int(key) >= count:
                where = dotted(keys[:depth])
                raise refusal("", f"The case has {count} items in {where}, and they count from 0.")
        if isinstance(holder, NumberOrPart) and is_number(value_at(document, keys[:depth])):
            raise refusal("", f"The case gives {dotted(keys[:depth])} as one number: name that.")
        holder = field
    found: fields.Field[Any] = holder
    return found


def _unknown(schema: Schema, holder: Any, path: str, depth: int) -> str:
    keys = keys_of(path)
    above, key, known = dotted(keys[:depth]), str(keys[depth]), _members(holder)
    if "/" in path or "[" in path:
        plain = dotted(filter(None, re.split(r"[/.\[\]]", path)))
        return f"Write a path with dots alone. Did you mean {shown(plain)}?"
    if isinstance(holder, Items):
        return f'{above} is a list: name one item by its number from 0, as in "{above}.0".'
    if not known:
        return f"{above} is one value; it holds no {shown(key)}."
    for section, field in schema.fields.items() if depth == 0 else ():
        if key in _members(field):
            return f"Unknown path. Did you mean {shown(f'{section}.{path}')}?"
    if close := nearest(key, known):
        meant = dotted((*keys[:depth], close, *keys[depth + 1 :]))
        return f"Unknown path. Did you mean {shown(meant)}?"
    return f"Unknown path. {above or 'This analysis'} has the keys {', '.join(known)}."


def value_at(document: Any, keys: Keys) -> Any:
    """The value at a path, or None where the document has none."""
    for key in keys:
        if isinstance(key, int):
            inside = isinstance(document, list | tuple) and key < len(document)
            document = document[key] if inside else None
        else:
            document = document.get(key) if isinstance(document, Mapping) else None
    return document


def with_values(document: Any, paths: Iterable[Keys], values: Iterable[Any]) -> dict[str, Any]:
    """Copy a document with some values set, creating any section that it lacks.

    Args:
        document: Parsed JSON, which is left as it is.
        paths: The keys of each place, as `keys_of` gives them.
        values: One for each path.
    """
    for keys, value in zip(paths, values, strict=True):
        document = _with_value(document, keys, value)
    return dict(document)


def _with_value(holder: Any, keys: Keys, value: Any) -> Any:
    if not keys:
        return value
    key = keys[0]
    if isinstance(key, int):
        return [*holder[:key], _with_value(holder[key], keys[1:], value), *holder[key + 1 :]]
    if holder is None:
        holder = {}
    if not isinstance(holder, Mapping):
        return holder  # The schema will name this fault.
    return {**holder, key: _with_value(holder.get(key), keys[1:], value)}
