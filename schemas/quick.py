"""Loads a document that has no fault, many times faster than marshmallow and without importing it.

It reads the same declarations as `schemas.derive`, and only ever accepts. Whatever is faulty or
unusual it leaves to the schema, which alone refuses a document and says why.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import is_dataclass, replace
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pilework.model.fields import Declared, Input, Range, Size, Spelling, declared, made, unwrap
from pilework.model.title_block import TitleBlockField

NAME_SIZE = Size(0, 500)
"""Of a case's name."""
LARGEST = 1e300
"""A number must be smaller than this, either way."""

_Reader = Callable[[Any], Any]


class _UnsureError(Exception):
    """The schema must read this document."""


def quick_load(case: type, document: Any) -> Input | None:
    """The checked case of a document whose `analysis` is known; None if the schema must decide."""
    try:
        loaded: Input = _document_reader(case)(document)
    except _UnsureError:
        return None
    return loaded


def optional_entry(name: str, hint: Any) -> Declared:
    """The declaration of a key that no dataclass holds."""
    kinds, _, markers = unwrap(hint)
    return Declared(name, kinds, True, False, None, markers)


def item_entry(entry: Declared, hint: Any) -> Declared:
    """The declaration of the items of a list, which take the list's range."""
    kinds, nullable, markers = unwrap(hint)
    inherited = tuple(marker for marker in entry.markers if isinstance(marker, Range))
    return replace(entry, kinds=kinds, nullable=nullable, markers=inherited + markers)


def all_within(values: Sequence[Any], bounds: Range | None) -> bool:
    """Whether a quick check passes a whole list of numbers. If not, each must be read in turn."""
    if not values or not set(map(type, values)) <= {int, float}:
        return False
    ends = min(values), max(values)
    within = all(abs(end) < LARGEST and (not bounds or bounds.holds(end)) for end in ends)
    return within and not math.isnan(sum(values))


@cache
def _document_reader(case: type) -> _Reader:
    heading = (
        optional_entry("analysis", str),
        replace(optional_entry("name", str), markers=(NAME_SIZE,)),
        optional_entry("title_block", TitleBlockField),
    )
    return _object_reader(case, heading)


@cache
def _part_reader(model: type) -> _Reader:
    return _object_reader(model, ())


def _object_reader(model: type, aside: Iterable[Declared]) -> _Reader:
    """Reads an object as its dataclass. The keys `aside` are checked, and then left out."""
    own = {entry.name: entry for entry in declared(model)}
    entries = {entry.name: entry for entry in aside} | own
    required = {name for name, entry in own.items() if entry.required}
    defaults = {name: entry.default for name, entry in own.items()}
    needs_init = hasattr(model, "__post_init__") or hasattr(model, "__slots__")
    readers: dict[str, _Reader] = {}  # Each is made when its key is first met.

    def read(data: Any) -> Any:
        if type(data) is not dict or not required <= data.keys():
            raise _UnsureError
        members = defaults.copy()
        for key, value in data.items():
            if key not in readers:
                if key not in entries:
                    raise _UnsureError
                readers[key] = _reader(entries[key])
            if value is not None:
                value = readers[key](value)
            elif not entries[key].nullable:
                raise _UnsureError
            if key in own and (value is not None or key in required):
                members[key] = value
        part: Any = model(**members) if needs_init else made(model, members)
        if isinstance(part, Input) and any(part.faults()):
            raise _UnsureError
        return part

    return read


def _reader(entry: Declared) -> _Reader:
    kind, *others = entry.kinds
    is_part: bool = is_dataclass(entry.kinds[-1])
    if kind is float and len(others) == 1 and is_part:
        number, part = _number_reader(float, entry.bounds), _part_reader(others[0])
        return lambda value: part(value) if type(value) is dict else number(value)
    if others:
        return _unsure
    if kind is float or kind is int:
        return _number_reader(kind, entry.bounds)
    if kind is bool:
        return lambda value: value if type(value) is bool else _unsure(value)
    if kind is str:
        return _text_reader(entry.marker(Size))
    if get_origin(kind) is Literal:
        return _choice_reader(get_args(kind), entry.marker(Spelling))
    if get_origin(kind) in (Sequence, tuple, list):
        return _list_reader(item_entry(entry, get_args(kind)[0]), entry.marker(Size))
    return _part_reader(kind) if is_part else _unsure


def _unsure(_: object) -> Any:
    raise _UnsureError


def _number_reader(kind: type, bounds: Range | None) -> _Reader:
    def read(value: Any) -> Any:
        is_number = type(value) is kind or type(value) is int
        if is_number and abs(value) < LARGEST and (bounds is None or bounds.holds(value)):
            return kind(value)
        raise _UnsureError

    return read


def _text_reader(size: Size | None) -> _Reader:
    def read(value: Any) -> str:
        if type(value) is not str or (size and size.fault(len(value))):
            raise _UnsureError
        try:
            value.encode()
        except UnicodeEncodeError:
            raise _UnsureError from None
        return value

    return read


def _choice_reader(choices: Sequence[str], spelling: Spelling | None) -> _Reader:
    def read(value: Any) -> Any:
        if type(value) is not str:
            raise _UnsureError
        if value in choices:
            return value
        meant = spelling.resolve(value[:100]) if spelling else None
        return meant if meant in choices else _unsure(value)

    return read


def _list_reader(item: Declared, size: Size | None) -> _Reader:
    read_item, of_numbers = _reader(item), item.kinds == (float,)

    def read(values: Any) -> tuple[Any, ...]:
        if type(values) not in (list, tuple) or (size and size.fault(len(values))):
            raise _UnsureError
        if of_numbers and all_within(values, item.bounds):
            return tuple(map(float, values))
        return tuple([None if v is None and item.nullable else read_item(v) for v in values])

    return read
