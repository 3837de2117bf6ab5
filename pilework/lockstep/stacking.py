"""From like cases to one whose numbers vary, and from its outcome to each case's own."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import is_dataclass
from itertools import repeat
from operator import attrgetter, countOf, is_
from typing import Any

import numpy as np

from pilework.lockstep.cohort import Cohort, Indices
from pilework.lockstep.varying import Varying
from pilework.model.fields import declared, made

Stack = Callable[[Cohort, Indices], Any]
"""Builds the value for a cohort, whose lanes take these places among the stacked values."""


class _UnlikeError(Exception):
    """Values differ in more than their numbers. Those with one label may yet be alike."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.labels = labels


def stacks(cases: Sequence[Any], least: int) -> Iterator[tuple[Indices, Stack]]:
    """The groups of at least so many cases that differ only in numbers, each with its indices."""
    pending = [list(range(len(cases)))]
    while pending:
        if len(indices := pending.pop()) < least:
            continue
        try:
            stack = _stack([cases[index] for index in indices])
        except _UnlikeError as unlike:
            groups: dict[Hashable, list[int]] = {}
            for index, label in zip(indices, unlike.labels, strict=True):
                groups.setdefault(label, []).append(index)
            pending += groups.values()
        else:
            yield np.array(indices), stack or _constant(cases[indices[0]])


def _constant(value: Any) -> Stack:
    return lambda cohort, places: value


def _stack(values: Sequence[Any]) -> Stack | None:
    """None where the values are all the same."""
    first = values[0]
    if first is values[-1] and all(map(is_, values, repeat(first))):
        return None
    if len(kinds := set(map(type, values))) > 1:
        raise _UnlikeError(list(map(type, values)))
    if kinds == {float}:
        numbers = np.array(values)
        if (numbers == first).all():
            return None
        return lambda cohort, places: Varying(numbers[places], cohort)
    if is_dataclass(first):
        model: Any = type(first)
        names = [field.name for field in declared(model)]
        parts = _parts(_columns(values, names))
        return parts and (lambda *own: made(model, zip(names, parts(*own), strict=True)))
    if kinds <= {tuple, list}:
        if len(set(map(len, values))) > 1:
            raise _UnlikeError(list(map(len, values)))
        return _parts(zip(*values, strict=True))
    labels = values if isinstance(first, Hashable) else list(map(id, values))
    if len(set(labels)) > 1:
        raise _UnlikeError(labels)
    return None


def _columns(parts: Sequence[Any], names: Sequence[str]) -> Iterator[Sequence[Any]]:
    """Each field's values. Most fields are None throughout, which one search shows for all."""
    unset = [name for name in names if getattr(parts[0], name) is None]
    if len(unset) < 2 or not _all_none(parts, unset):
        unset = []
    return ([None] if name in unset else list(map(attrgetter(name), parts)) for name in names)


def _all_none(parts: Sequence[Any], names: Sequence[str]) -> bool:
    try:
        return countOf(map(attrgetter(*names), parts), (None,) * len(names)) == len(parts)
    except ValueError:  # An array cannot say whether it equals None.
        return False


def _parts(columns: Iterable[Sequence[Any]]) -> Stack | None:
    """A tuple of stacked members, from each member's values."""
    members = [(values[0], _stack(values)) for values in columns]
    if not any(stack for _, stack in members):
        return None
    return lambda *own: tuple(stack(*own) if stack else first for first, stack in members)


def unstacked(value: Any, cohort: Cohort) -> list[Any]:
    """Each active lane's own copy of a number, a text, or a tuple or dataclass of such."""
    return _parted(value, cohort) or [value] * len(cohort.lanes)


def _parted(value: Any, cohort: Cohort) -> list[Any] | None:
    """None where nothing in the value varies."""
    if type(value) is Varying:
        return value.item().values[cohort.lanes].tolist()  # type: ignore[no-any-return]
    if isinstance(value, str):
        return cohort.filled(value)
    if value is None or isinstance(value, float | int):
        return None
    names = None if type(value) is tuple else list(vars(value))
    members = value if names is None else list(vars(value).values())
    columns = [_parted(member, cohort) for member in members]
    if not any(columns):
        return None
    rows = zip(
        *(own or repeat(same) for own, same in zip(columns, members, strict=True)), strict=False
    )
    if names is None:
        return list(rows)
    model = type(value)
    return [made(model, zip(names, row, strict=True)) for row in rows]
