"""The checks of a case built in Python, which no schema has seen."""

from collections.abc import Container, Iterable, Iterator, Sequence
from numbers import Real
from typing import Any

from pilework.model.faults import Fault, InputError
from pilework.model.fields import Declared, Input, Size, stated

_Checked = dict[int, tuple[Input, list[Fault]]]
"""The faults of each part by its id, with the part, which keeps that id from being used again."""


def verify(case: Input) -> None:
    """Raise InputError, with every fault, unless the case can be answered."""
    if faults := _part_faults(case, {}):
        raise InputError(faults)


def verify_each(cases: Sequence[Input], skipped: Container[int] = ()) -> None:
    """Raise InputError for the first case that cannot be answered, with its place in the list.

    A part that several cases share is checked once. Nothing is remembered from one call to the
    next, since a part may hold a list that its owner has changed. `skipped` holds the indices of
    cases that are known to be sound.
    """
    checked: _Checked = {}
    for index, case in enumerate(cases):
        if index not in skipped and (faults := _part_faults(case, checked)):
            raise refusal_of_case(index, faults)


def refusal_of_case(index: int, faults: Iterable[Fault]) -> InputError:
    """The error for the faults of `cases[index]`."""
    return InputError(fault.under(f"/cases/{index}") for fault in faults)


def _part_faults(part: Input, checked: _Checked) -> list[Fault]:
    found: list[Fault] = []
    for field, value in stated(part):
        if (value is None and field.nullable) or _is_sound(field, value):
            continue
        for fault in _value_faults(field, value, checked):
            found.append(fault.under(f"/{field.name}"))
    return found or list(part.faults())


def _is_sound(field: Declared, value: Any) -> bool:
    """A quick test that passes most numbers and choices."""
    if type(value) is str and field.bounds is None:
        return not field.choices or value in field.choices
    return _is_within(field, value)


def _is_within(field: Declared, value: Any) -> bool:
    if field.bounds is None:
        return False
    is_number = type(value) is float or (isinstance(value, Real) and not isinstance(value, bool))
    return is_number and field.bounds.holds(value)


def _value_faults(
    field: Declared, value: object, checked: _Checked, nested: bool = False
) -> Iterable[Fault]:
    if not isinstance(value, Input):
        return _plain_faults(field, value, checked, nested)
    if id(value) not in checked:
        checked[id(value)] = value, _part_faults(value, checked)
    return checked[id(value)][1]


def _plain_faults(
    field: Declared, value: object, checked: _Checked, nested: bool
) -> Iterator[Fault]:
    detail = None
    if not nested and (choices := field.choices):
        if value not in choices:
            detail = f"Must be one of {', '.join(choices)}, not {value!r}."
    elif isinstance(value, Iterable) and not isinstance(value, str):
        items = list(value)
        if size := field.marker(Size):
            detail = size.fault(len(items))
        for index, item in enumerate(items):
            if item is not None and not _is_within(field, item):
                faults = _value_faults(field, item, checked, nested=True)
                yield from (fault.under(f"/{index}") for fault in faults)
    elif bounds := field.bounds:
        if isinstance(value, Real) and not isinstance(value, bool):
            detail = bounds.fault(field.name, float(value))
        else:
            detail = f"Must be a number, not {value!r}."
    elif value is None:
        detail = "Is required."
    if detail:
        yield Fault("", detail)
