"""marshmallow schemas made from the dataclasses of `pilework.model`."""

import inspect
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import is_dataclass
from functools import cache
from itertools import islice
from typing import Any, ClassVar, Literal, get_args, get_origin

from marshmallow import EXCLUDE, Schema, ValidationError, fields
from marshmallow.exceptions import SCHEMA

from pilework.model.faults import Fault, InputError, pointer_to
from pilework.model.fields import Declared, Input, Range, Size, Spelling, declared
from pilework.model.quoting import shown
from pilework.model.units import unit_of
from schemas.error_limit import MOST_FAULTS, allowed, count_faults, counting_faults
from schemas.fields import (
    Choice,
    Flag,
    Items,
    Number,
    NumberOrPart,
    Part,
    Text,
    Whole,
    nearest,
    stand_in,
)
from schemas.quick import item_entry

_MOST_SUGGESTIONS = 50


class ModelSchema(Schema):
    """Loads a JSON object as its dataclass, and reports all of its faults at once.

    An error's `valid_data` is the object as far as it could be built, so that the part that
    holds it can go on with its own checks.
    """

    target: ClassVar[type]

    def load(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            raise ValidationError({SCHEMA: [f"Must be an object in braces, not {shown(data)}."]})
        messages: dict[Any, Any] = {}
        try:
            values = super().load(data, unknown=EXCLUDE)
        except ValidationError as error:
            messages, values = error.messages_dict, dict(error.valid_data or {})
            for key in messages:
                values[key] = stand_in(self.fields[key], values.get(key))
        unknown = allowed(key for key in data if key not in self.fields)
        for count, key in enumerate(unknown):
            messages[key] = [
                self.unknown_key(str(key)) if count < _MOST_SUGGESTIONS else "Unknown."
            ]
        built = self._build(values)
        if isinstance(built, Input):
            _add_faults(messages, built)
        if messages:
            raise ValidationError(messages, valid_data=built)
        return built

    def unknown_key(self, key: str) -> str:
        if close := nearest(key, self.fields):
            return f'Unknown key. Did you mean "{close}"?'
        return f"Unknown key. The keys here are {', '.join(self.fields)}."

    def _build(self, values: Mapping[str, Any]) -> Any:
        arguments = {}
        for field in declared(self.target):
            value = values.get(field.name)
            if value is not None or (field.required and field.nullable):
                arguments[field.name] = value
            elif field.required:
                return None
        return self.target(**arguments)


def _add_faults(messages: dict[Any, Any], part: Input) -> None:
    """Add the part's own faults, but for those that follow from a fault already listed."""
    if not messages:
        faults = allowed(part.faults())
    else:
        faults, listed = [], [f"{fault.pointer}/" for fault in faults_in(messages)]
        # A check that trips over a stand-in has nothing to add.
        with suppress(ArithmeticError, LookupError, ValueError):
            for fault in islice(part.faults(), 2 * MOST_FAULTS):
                place = f"{fault.pointer}/"
                if not any(p.startswith(place) or place.startswith(p) for p in listed):
                    faults.append(fault)
        count_faults(len(faults))
    if faults:
        messages[Fault] = faults


def faults_in(messages: Any, pointer: str = "") -> Iterator[Fault]:
    """marshmallow's tree of messages as a flat list of faults."""
    if isinstance(messages, Mapping):
        for key, inner in messages.items():
            yield from faults_in(
                inner, pointer + ("" if key in (SCHEMA, Fault) else pointer_to(key))
            )
    else:
        for message in messages:
            yield message.under(pointer) if isinstance(message, Fault) else Fault(pointer, message)


def load(schema: Schema, data: Any) -> Any:
    """Validate JSON and return it as a dataclass, or raise an InputError with every fault.

    Args:
        schema: An instance of a schema, such as `schema_for(Pile)()`.
        data: Parsed JSON.
    """
    try:
        with counting_faults():
            return schema.load(data)
    except ValidationError as error:
        raise InputError(dict.fromkeys(faults_in(error.messages))) from None


@cache
def schema_for(model: type) -> type[ModelSchema]:
    """The schema of a dataclass."""
    return build_schema(model, model.__name__, fields_of(declared(model)))


def build_schema(
    model: type,
    name: str,
    members: Mapping[str, fields.Field[Any]],
    base: type[ModelSchema] = ModelSchema,
) -> type[ModelSchema]:
    """Create a schema class for a dataclass, with fields other than its own.

    Args:
        model: The dataclass that it loads.
        name: Its name in OpenAPI.
        members: Its marshmallow fields, by key.
        base: The class that it extends.
    """
    meta = type("Meta", (), {"register": False})
    namespace = {"target": model, "Meta": meta, "__doc__": inspect.getdoc(model)}
    schema: type[ModelSchema] = type(f"{name}Schema", (base,), namespace)
    # Set apart from the namespace, so that a field may share its name with an attribute.
    schema._declared_fields = dict(members)
    return schema


def fields_of(entries: Iterable[Declared]) -> dict[str, fields.Field[Any]]:
    return {entry.name: field_for(entry) for entry in entries}


def field_for(entry: Declared) -> fields.Field[Any]:
    """The marshmallow field that a declaration stands for."""
    metadata: dict[str, Any] = {}
    unit, description = unit_of(entry.name), entry.marker(str)
    if description:
        metadata["description"] = f"{description} Unit: {unit}." if unit else description
    if unit:
        metadata["x-unit"] = unit
    if unit and description:
        metadata["x-hint"] = description
    if isinstance(entry.default, float | int | str):
        metadata["default"] = entry.default
    return _field(entry, required=entry.required, allow_none=entry.nullable, metadata=metadata)


def _field(entry: Declared, **options: Any) -> fields.Field[Any]:
    kind, bounds = entry.kinds[0], entry.marker(Range)
    origin = get_origin(kind)
    if len(entry.kinds) == 2 and kind is float and is_dataclass(entry.kinds[1]):
        part = Part(schema_for(entry.kinds[1]))  # type: ignore[arg-type]
        return NumberOrPart(Number(entry.name, bounds), part, **options)
    if len(entry.kinds) > 1 or kind is Any:
        return fields.Raw(**options)
    if kind is float:
        return Number(entry.name, bounds, **options)
    if kind is int:
        return Whole(entry.name, bounds, **options)
    if kind is bool:
        return Flag(**options)
    if kind is str:
        return Text(entry.marker(Size), **options)
    if origin is Literal:
        spelling = entry.marker(Spelling)
        return Choice(get_args(kind), spelling.resolve if spelling else None, **options)
    if origin in (Sequence, tuple, list):
        return Items(_item_field(entry, get_args(kind)[0]), entry.marker(Size), **options)
    if origin in (Mapping, dict):
        return fields.Dict(keys=Text(), values=_item_field(entry, get_args(kind)[1]), **options)
    return Part(schema_for(kind), **options)


def _item_field(entry: Declared, hint: Any) -> fields.Field[Any]:
    item = item_entry(entry, hint)
    return _field(item, allow_none=item.nullable)
