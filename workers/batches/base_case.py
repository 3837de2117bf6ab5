"""Finds the faults that every row of a sweep would have, without expanding it."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from marshmallow import ValidationError, fields

from pilework.model.faults import Fault, InputError, pointer_to, refusal
from schemas.derive import faults_in
from schemas.fields import Number, NumberOrPart
from schemas.paths import Keys, field_at, keys_of, with_values
from schemas.quick import quick_load
from schemas.steps import Steps
from workers.analyses import Analysis
from workers.batches.grid import Grid

_MOST_PROBES = 8


def settable_field(
    analysis: Analysis, case: Mapping[str, Any], path: str, earlier: Sequence[str]
) -> fields.Field[Any]:
    """The field at a path that a batch may set beside the `earlier` ones, or an InputError."""
    keys = keys_of(path)
    if keys[0] == "analysis":
        raise refusal("", 'The analysis cannot be varied: give a list of "cases" instead.')
    schema = analysis.document_schema()
    if keys[0] not in schema.fields and keys[0] in analysis.loader.fields:
        raise refusal("", f"{analysis.name} does not read {keys[0]}, so no row would differ.")
    field = field_at(schema, case, path)
    for other in earlier:
        if overlap(keys, keys_of(other)):
            raise refusal("", f"Sets the same value as {other}; keep one of the two.")
    return field


def overlap(one: Keys, other: Keys) -> bool:
    """Whether one path is the other, or lies inside it."""
    return all(a == b for a, b in zip(one, other, strict=False))


def check_grid(analysis: Analysis, grid: Grid, pointers: Mapping[str, str]) -> None:
    """Raise InputError for a bad path, or for a fault of the case that no varied value causes.

    `pointers` says where in the batch each path was given.
    """
    paths, faults, numeric, sound = list(grid.axes), [], [], {}
    for place, (path, values) in enumerate(grid.axes.items()):
        try:
            field = settable_field(analysis, grid.case, path, paths[:place])
        except InputError as error:
            faults += [fault.under(pointers[path]) for fault in error.faults]
        else:
            sound[path] = values
            numeric.append(isinstance(field, Number | NumberOrPart) and _all_numbers(values))
    faults += [f.under("/case") for f in _fixed_faults(analysis, Grid(grid.case, sound), numeric)]
    if faults:
        raise InputError(faults)


def _all_numbers(values: Sequence[Any]) -> bool:
    return isinstance(values, Steps) or set(map(type, values)) <= {int, float}


def _fixed_faults(analysis: Analysis, grid: Grid, numeric: Sequence[bool]) -> list[Fault]:
    """The faults outside the varied paths that every probe shows.

    A varied number is probed as NaN, which trips no check between fields. Other values are tried
    in every combination. Where those are too many, checks between fields that see them are left
    to the rows.
    """
    choices = [[math.nan] if n else v for n, v in zip(numeric, grid.axes.values(), strict=True)]
    probes = [*grid.values(0, 1), *grid.values(grid.total - 1, grid.total)]
    unprobed: list[Keys] = []
    if math.prod(map(len, choices)) <= _MOST_PROBES:
        probes += itertools.product(*choices)
    else:
        probes.append(tuple(values[0] for values in choices))
        unprobed = [keys for keys, n in zip(grid.keys, numeric, strict=True) if not n]
    varied = tuple(f"{pointer_to(*keys)}/" for keys in grid.keys)
    fixed: list[Fault] | None = None
    for values in probes:
        document = with_values(grid.case, grid.keys, values)
        found = dict.fromkeys(_faults(analysis, document, unprobed))
        fixed = [
            fault
            for fault in (found if fixed is None else fixed)
            if fault in found and not f"{fault.pointer}/".startswith(varied)
        ]
        if not fixed:
            break
    return fixed or []


def _faults(analysis: Analysis, document: Any, unprobed: Sequence[Keys]) -> Iterator[Fault]:
    if quick_load(analysis.case_type, document):
        return
    try:
        analysis.loader.load(document)
    except ValidationError as error:
        for keys in unprobed:
            messages: Any = error.messages
            for key in keys:
                if isinstance(messages, dict):
                    messages.pop(Fault, None)
                    messages = messages.get(key)
        yield from faults_in(error.messages)
