"""The vocabulary in which a dataclass describes its fields.

    diameter_m: Annotated[float, "Outer diameter.", Range(0.02, 10)]

The text is the field's description, and the suffix of its name is its unit. The checks of
`import pilework`, the marshmallow schemas, OpenAPI and the web forms all read this one line.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import MISSING, dataclass, fields
from functools import cache, cached_property
from itertools import compress
from operator import attrgetter, is_not
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from pilework.model.faults import Fault
from pilework.model.limits import limits
from pilework.model.units import SLIPS, unit_of

T = TypeVar("T")


@dataclass(frozen=True)
class Range:
    """The values that a number may take. On a list it applies to each number."""

    low: float
    high: float
    above: bool = False
    """Whether `low` itself is excluded."""

    def holds(self, value: float) -> bool:
        return (value > self.low if self.above else value >= self.low) and value <= self.high

    def fault(self, key: str, value: float) -> str | None:
        """What is wrong with `value` as the field `key`, naming a likely unit slip."""
        if self.holds(value):
            return None
        if not math.isfinite(value):
            return "Must be a finite number."
        unit = unit_of(key)
        span = (
            f"above {self.low:,.10g} and at most {self.high:,.10g}"
            if self.above
            else f"from {self.low:,.10g} to {self.high:,.10g}"
        )
        detail = f"Must be {span} {unit}".rstrip() + f", not {value:.10g}."
        for other, factor in SLIPS.get(unit, ()):
            if value > 0 and self.holds(value * factor):
                return f"{detail} If that is in {other}, write {value * factor:.6g}."
        return detail


@dataclass(frozen=True)
class Size:
    """How many items a list, or characters a text, may have. A name stands for a `Limits` field."""

    least: int
    most: int | str

    @property
    def limit(self) -> int:
        return self.most if isinstance(self.most, int) else int(getattr(limits(), self.most))

    def fault(self, count: int, things: str = "items") -> str | None:
        if count < self.least:
            return f"Has {count} {things}; give at least {self.least}."
        if count > self.limit:
            return f"Has {count:,} {things}; the limit is {self.limit:,}."
        return None


@dataclass(frozen=True)
class Spelling:
    """How a choice may be typed: a function from a text to the choice that it means, if any."""

    resolve: Callable[[str], str | None]


@dataclass(frozen=True)
class Declared:
    """One field of a dataclass, as its annotation declares it."""

    name: str
    kinds: tuple[Any, ...]
    """Its type, or the members of its union, without None."""
    nullable: bool
    required: bool
    default: Any
    markers: tuple[object, ...]

    def marker(self, kind: type[T]) -> T | None:
        return next((m for m in reversed(self.markers) if isinstance(m, kind)), None)

    @cached_property
    def bounds(self) -> Range | None:
        return self.marker(Range)

    @cached_property
    def choices(self) -> tuple[Any, ...]:
        """The values that it may take, if its type lists them."""
        return get_args(self.kinds[0]) if get_origin(self.kinds[0]) is Literal else ()


class Input:
    """A part of a document. Subclasses are frozen dataclasses."""

    def faults(self) -> Iterable[Fault]:
        """Faults that involve several fields, with pointers from this part.

        It also runs when single fields are at fault, so that all faults are listed at once. A
        faulty number is then NaN: write each test so that it is true of a fault.
        """
        return ()


def unwrap(hint: Any) -> tuple[tuple[Any, ...], bool, tuple[object, ...]]:
    """An annotation's types, whether it admits None, and its markers."""
    if get_origin(hint) is Annotated:
        kinds, nullable, markers = unwrap(hint.__origin__)
        return kinds, nullable, markers + hint.__metadata__
    if get_origin(hint) in (Union, UnionType):
        parts = [unwrap(member) for member in get_args(hint) if member is not NoneType]
        return (
            tuple(kind for part in parts for kind in part[0]),
            NoneType in get_args(hint) or any(part[1] for part in parts),
            tuple(marker for part in parts for marker in part[2]),
        )
    return (hint,), False, ()


def declared(model: type) -> tuple[Declared, ...]:
    """The fields of a dataclass."""
    return _declared(model)


@cache
def _declared(model: type) -> tuple[Declared, ...]:
    hints = get_type_hints(model, include_extras=True)
    found = []
    for field in fields(model):
        kinds, nullable, markers = unwrap(hints[field.name])
        default = field.default if field.default_factory is MISSING else field.default_factory()
        required = default is MISSING
        found.append(
            Declared(field.name, kinds, nullable, required, None if required else default, markers)
        )
    return tuple(found)


def stated(part: Input) -> Iterator[tuple[Declared, Any]]:
    """The fields of a part, with their values, but for those that still hold their very default."""
    model: type = type(part)
    entries, read, defaults = _readers(model)
    values = read(part)
    return compress(zip(entries, values, strict=False), map(is_not, values, defaults))


@cache
def _readers(model: type) -> tuple[tuple[Declared, ...], Callable[[Any], Any], list[object]]:
    entries = declared(model)
    read = attrgetter(*(entry.name for entry in entries), "__class__")  # So that it gives a tuple.
    return entries, read, [MISSING if entry.required else entry.default for entry in entries]


def made(model: type[T], members: Mapping[str, Any] | Iterable[tuple[str, Any]]) -> T:
    """A frozen dataclass from all of its fields, in a fifth of the time that `__init__` takes."""
    part = object.__new__(model)
    part.__dict__.update(members)
    return part


def given(value: T | None) -> T:
    """An optional field that the case's checks have already found to be present."""
    if value is None:
        raise ValueError("A field that the case's checks require is absent.")
    return value
