"""Strict marshmallow fields whose errors speak an engineer's language.

`schemas.quick` accepts a sound case without them, so a new check here needs its like there.
"""

import difflib
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from marshmallow import ValidationError, fields, validate

from pilework.model.fields import Range, Size
from pilework.model.quoting import shown
from schemas.error_limit import MOST_FAULTS, count_faults, faults_found
from schemas.quick import LARGEST, all_within

_ABSENT: dict[str, Any] = {
    "required": "Is required.",
    "null": "Must not be null; give a value or leave it out.",
}


def nearest(text: str, known: Iterable[str]) -> str | None:
    """The known word that `text` most likely means: one with a unit added, or the closest."""
    typed, words = text[:100].strip().lower(), list(known)
    longer = [word for word in words if word.startswith(f"{typed}_")]
    close = difflib.get_close_matches(typed, longer or words, n=1, cutoff=0 if longer else 0.6)
    return close[0] if close else None


class Number(fields.Float):
    """A finite JSON number, and not a text or a boolean that Python could read as one."""

    def __init__(self, key: str, bounds: Range | None = None, **kwargs: Any) -> None:
        super().__init__(error_messages=_ABSENT, **kwargs)
        self.key, self.bounds = key, bounds
        if bounds:
            low = "exclusiveMinimum" if bounds.above else "minimum"
            self.metadata = {**self.metadata, low: bounds.low, "maximum": bounds.high}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> float:
        return read_number(self.key, self.bounds, value)

    def takes_all(self, values: Sequence[Any]) -> bool:
        """Whether a quick check passes a whole list. If not, each value must be read in turn."""
        return all_within(values, self.bounds)


class Whole(fields.Integer):
    """A whole JSON number."""

    def __init__(self, key: str, bounds: Range | None = None, **kwargs: Any) -> None:
        super().__init__(error_messages=_ABSENT, **kwargs)
        self.key, self.bounds = key, bounds
        if bounds:
            limits = {"minimum": int(bounds.low) + bounds.above, "maximum": int(bounds.high)}
            self.metadata = {**self.metadata, **limits}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> int:
        if not read_number(self.key, self.bounds, value).is_integer():
            raise ValidationError(f"Must be a whole number, not {shown(value)}.")
        return int(value)


def read_number(key: str, bounds: Range | None, value: object) -> float:
    """`value` as the number `key`, or a ValidationError."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        hint = " Write it without quotes or a unit." if isinstance(value, str) else ""
        raise ValidationError(f"Must be a number, not {shown(value)}.{hint}")
    if not abs(value) < LARGEST or math.isnan(value):
        raise ValidationError("Must be a finite number.")
    if bounds and (detail := bounds.fault(key, value)):
        raise ValidationError(detail)
    return float(value)


class Flag(fields.Boolean):
    """JSON's true or false."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(error_messages=_ABSENT, **kwargs)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> bool:
        if not isinstance(value, bool):
            raise ValidationError(f"Must be true or false, not {shown(value)}.")
        return value


class Text(fields.String):
    """A text that can be written as UTF-8."""

    def __init__(self, size: Size | None = None, **kwargs: Any) -> None:
        super().__init__(error_messages=_ABSENT, **kwargs)
        self.size = size
        if size:
            self.metadata = {**self.metadata, "maxLength": size.limit}
        if size and size.least:
            self.metadata = {**self.metadata, "minLength": size.least}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        if not isinstance(value, str):
            raise ValidationError(f"Must be a text in quotes, not {shown(value)}.")
        if self.size and (detail := self.size.fault(len(value), "characters")):
            raise ValidationError(detail)
        if not value.isascii() and any("\ud800" <= char <= "\udfff" for char in value):
            raise ValidationError("Holds half of a Unicode surrogate pair; retype the text.")
        return value


class Choice(fields.String):
    """One of some words."""

    def __init__(
        self, choices: Iterable[str], resolve: Callable[[str], str | None] | None = None, **kw: Any
    ) -> None:
        self.choices, self.resolve = tuple(choices), resolve
        super().__init__(error_messages=_ABSENT, validate=validate.OneOf(self.choices), **kw)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        if isinstance(value, str):
            if value in self.choices:
                return value
            if self.resolve and (meant := self.resolve(value[:100])):
                return meant
        raise ValidationError(self.complaint(value))

    def complaint(self, value: object) -> str:
        close = nearest(value, self.choices) if isinstance(value, str) else None
        hint = f' Did you mean "{close}"?' if close else ""
        return f"Must be one of {', '.join(self.choices)}, not {shown(value)}.{hint}"


class Items(fields.List[Any]):
    """A JSON list whose size is checked before its items are read."""

    def __init__(self, inner: fields.Field[Any], size: Size | None = None, **kwargs: Any) -> None:
        super().__init__(inner, error_messages=_ABSENT, **kwargs)
        self.size = size
        if size and size.least:
            self.metadata = {**self.metadata, "minItems": size.least}

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, list | tuple):
            raise ValidationError(f"Must be a list in square brackets, not {shown(value)}.")
        if self.size and (detail := self.size.fault(len(value))):
            raise ValidationError(detail)
        if isinstance(self.inner, Number) and self.inner.takes_all(value):
            return tuple(map(float, value))
        items, messages = [], {}
        for index, item in enumerate(value):
            found_before = faults_found()
            try:
                items.append(self.inner.deserialize(item))
            except ValidationError as error:
                messages[index] = error.messages
                items.append(stand_in(self.inner, error.valid_data))
                if faults_found() == found_before:
                    count_faults(1)
                if faults_found() >= MOST_FAULTS:
                    raise ValidationError(messages) from None
        if messages:
            read: Any = None if None in items else tuple(items)
            raise ValidationError(messages, valid_data=read)
        return tuple(items)


class Part(fields.Nested):
    """A JSON object that another schema describes."""

    def __init__(self, nested: Any, **kwargs: Any) -> None:
        super().__init__(nested, error_messages=_ABSENT, **kwargs)


class NumberOrPart(fields.Field[Any]):
    """Either one number, or an object that says more about it."""

    def __init__(self, number: Number, part: Part, **kwargs: Any) -> None:
        super().__init__(error_messages=_ABSENT, **kwargs)
        self.number, self.part = number, part

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return (self.part if isinstance(value, Mapping) else self.number).deserialize(value)


def stand_in(field: fields.Field[Any], partly_read: Any) -> Any:
    """What takes a faulty value's place while the rest of the document is checked."""
    return math.nan if isinstance(field, Number | NumberOrPart) else partly_read
