"""Loads many documents that differ at a few paths, for a fraction of a full load each."""

from collections.abc import Callable, Sequence
from typing import Any

from marshmallow import ValidationError

from pilework.model.fields import Input, declared, made
from schemas.derive import ModelSchema, load
from schemas.paths import Keys, member, with_values
from schemas.quick import quick_load

_Builder = Callable[[Sequence[Any]], Any]


class Variants:
    """The cases that a document gives when values are set at some of its paths.

    The first sound variant is loaded in full. Each later one rebuilds and checks only the parts
    above a changed value, and shares the rest. A variant with a fault is loaded in full again, so
    that its error is the one it would get alone.
    """

    def __init__(self, schema: ModelSchema, document: Any, paths: Sequence[Keys]) -> None:
        self._schema, self._document, self._paths = schema, document, paths
        self._build: _Builder | None = None
        holders = {keys[:depth] for keys in paths for depth in range(len(keys))}
        self._holders = sorted(holders, key=len, reverse=True)

    def load(self, values: Sequence[Any]) -> Input:
        """The checked case with these values, one for each path, or an InputError."""
        if (quick := self.unchecked(values)) is not None and self.is_sound(quick):
            return quick
        document = with_values(self._document, self._paths, values)
        case: Input = quick_load(self._schema.target, document) or load(self._schema, document)
        if self._build is None:
            self._build = _part_builder(self._schema, case, dict(enumerate(self._paths)))
        return case

    def unchecked(self, values: Sequence[Any]) -> Input | None:
        """The case, still to pass `is_sound`. None if a value is faulty, or no case has loaded."""
        try:
            return self._build(values) if self._build else None
        except ValidationError:
            return None

    def is_sound(self, case: Input) -> bool:
        """Whether the parts above the changed values pass their checks between fields."""
        for keys in self._holders:
            part: Any = case
            for key in keys:
                part = part[key] if isinstance(key, int) else getattr(part, key, None)
            if isinstance(part, Input) and any(True for _ in part.faults()):
                return False
        return True


def _builder(field: Any, template: Any, paths: dict[int, Keys]) -> _Builder:
    """Builds one value. `paths` holds what is left of each path below it, by its slot."""
    slots = tuple(paths)
    is_leaf = not paths[slots[0]]
    build = _part_builder(field, template, paths) if not is_leaf else None
    # Keyed by identity, since 1, 1.0 and true are equal but do not load alike. An entry holds its
    # values, so that no other object can take their ids.
    built: dict[tuple[int, ...] | int, tuple[Any, Sequence[Any]]] = {}

    def cached(values: Sequence[Any]) -> Any:
        key = tuple([id(values[slot]) for slot in slots]) if slots[1:] else id(values[slots[0]])
        if key not in built:
            built[key] = (build(values) if build else field.deserialize(values[slots[0]]), values)
        return built[key][0]

    return cached


def _part_builder(holder: Any, template: Any, paths: dict[int, Keys]) -> _Builder:
    below: dict[Any, dict[int, Keys]] = {}
    for slot, keys in paths.items():
        below.setdefault(keys[0], {})[slot] = keys[1:]
    is_list = isinstance(template, tuple)
    builders = {
        key: _builder(
            member(holder, key), template[key] if is_list else getattr(template, key, None), rest
        )
        for key, rest in below.items()
    }

    def build_list(values: Sequence[Any]) -> Any:
        items = list(template)
        for index, build in builders.items():
            items[index] = build(values)
        return tuple(items)

    if is_list:
        return build_list
    model = type(template)
    defaults = {entry.name: entry.default for entry in declared(model)}
    kept = {key: getattr(template, key) for key in defaults}

    def build_part(values: Sequence[Any]) -> Any:
        members = kept.copy()
        for key, build in builders.items():
            value = build(values)
            if key in defaults:
                members[key] = defaults[key] if value is None else value
        return made(model, members)

    return build_part
