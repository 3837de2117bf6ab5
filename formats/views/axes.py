"""The paths that a sweep varies, with their values in words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from formats.language.words import Heading, Words
from formats.views.job import Job
from formats.views.tables import spread
from pilework.model.plain import is_number

MOST_SECTIONS = 24
"""How many of an axis's bulky values are spelt out."""


@dataclass(frozen=True)
class Axis:
    """A varied path, with its values."""

    words: Words
    path: str
    values: Sequence[Any]

    @property
    def name(self) -> str:
        deep = self.path.count(".") > 1
        return self.words.trail(self.path) if deep else self.words.label(self.path)

    @property
    def heading(self) -> Heading:
        return self.words.with_unit(self.name, self.path)

    @property
    def numbers(self) -> np.ndarray | None:
        """Its values, if they are numbers. A list of one load counts as that load."""
        bare = [v[0] if isinstance(v, list) and len(v) == 1 else v for v in self.values]
        return np.array(bare, dtype=float) if all(map(is_number, bare)) else None

    def rising(self, most: int) -> tuple[np.ndarray, np.ndarray]:
        """At most so many of its numbers, in order, and their places."""
        numbers = np.asarray(self.numbers)
        order = np.argsort(numbers)[spread(len(numbers), most)]
        return numbers[order], order

    def brief(self, value: Any) -> str:
        """One of its values. A whole section goes by its number."""
        if is_bulky(value):
            return f"{self.words.label(self.path)} {self.values.index(value) + 1}"
        return self.full(value)

    def full(self, value: Any) -> str:
        if value is None:
            return self.words.say("none")
        return self.words.value(value, self.path, as_given=True)

    def setting(self, place: int, *, brief: bool = False) -> str:
        value, words = self.values[place], self.words
        if brief and is_bulky(value):
            return self.brief(value)
        unit = "" if value is None else words.unit(self.path)
        name = words.label(self.path) if brief else self.name
        return words.listed((name, f"{self.full(value)} {unit}".rstrip()), ": ")


def is_bulky(value: Any) -> bool:
    return isinstance(value, Mapping) or (isinstance(value, list) and len(value) > 3)


def axes_of(job: Job) -> list[Axis]:
    """A sweep's axes, the slowest first."""
    return [Axis(job.words, path, values) for path, values in job.tally.values.items()]
