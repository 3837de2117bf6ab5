"""Everything that a report or a plot says, in one language."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from formats.files import Language, Units
from formats.language.catalogue import catalogue
from formats.language.numbers import converted, exact, rounded
from formats.language.sentences import reworded
from formats.language.units import conversion
from formats.tabulate import label
from pilework.model.plain import is_number
from pilework.model.soil import soil_named

NOTHING = "–"
_USERS_OWN = frozenset({
    "name", "guid", "borehole", "grouting_option", "group", "named", "sheet", "schema",
    "load_property", "borehole_property", "encoding", "file", "description",
})  # fmt: skip
_SAID = (
    "message", "detail", "basis", "formula", "clause", "method", "source", "reason", "sentence",
    "assumptions", "criterion", "verdict",
)  # fmt: skip
"""How the keys end under which a result has sentences."""
_FACTOR_GROUP = re.compile(r"(alpha|beta)_[sb] of \w+")
_COUNTED_FROM_ZERO = frozenset({"layer", "kind", "index"})
_RANGE = ("from", "to", "step")
PATHS = frozenset({"path", "output", "outputs", "sets", "input", "parameter"})
"""The keys whose values are the paths of other keys."""
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")


def is_range(value: Any) -> bool:
    """Whether a value is a batch's short way to write a list of numbers."""
    return isinstance(value, Mapping) and set(value) == set(_RANGE)


def printable(text: str) -> str:
    """`text` without the characters that XML forbids, or that reorder the text round them."""
    return _UNPRINTABLE.sub(" ", text)


def width(text: str) -> int:
    """The room that a text takes, in Latin letters."""
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)


def shortened(text: str, room: int) -> str:
    if width(text) <= room:
        return text
    text = text[:room]
    while width(text) >= room:
        text = text[:-1]
    return f"{text}…"


def known_label(path: str, topic: str = "") -> list[str] | None:
    """The catalogue's entry for the longest ending of a dotted path that it has."""
    keys = [key for key in path.split(".") if not key.isdecimal() and key != "*"]
    labels = catalogue("labels")
    for start in range(len(keys)):
        ending = ".".join(keys[start:])
        if found := labels.get(f"{topic}:{ending}") or labels.get(ending):
            return list(found)
    return None


class Heading(str):
    """A quantity's name with its unit, and that unit's `size` in SI, by which an axis is marked."""

    size: float = 1


@dataclass(frozen=True)
class Words:
    """One language's words for one kind of job. It takes figures in SI, and shows `units`."""

    language: Language = "en"
    topic: str = ""
    """The analysis, for keys whose meaning depends on it."""
    units: Units = "si"

    @property
    def chinese(self) -> bool:
        return self.language == "zh"

    def say(self, phrase: str, *values: object) -> str:
        """One of the report's own phrases, with its slots filled."""
        pattern = catalogue("zh/phrases").get(phrase, phrase) if self.chinese else phrase
        return str(pattern).format(*values)

    def text(self, sentences: str, pointer: str = "") -> str:
        """A warning or another text of a result; or an error, with the `pointer` to its field."""
        field = pointer.replace("/", ".").replace("-", "_").removesuffix(".step")
        return reworded(sentences, self.language, self.units, field)

    def throughout(self, part: Any, key: str = "") -> Any:
        """A result, or a part of one, with its sentences reworded and all else as it was."""
        if (self.language, self.units) == ("en", "si"):
            return part
        if isinstance(part, Mapping):
            return {name: self.throughout(inner, name) for name, inner in part.items()}
        if isinstance(part, list | tuple):
            return [self.throughout(item, key) for item in part]
        is_said = isinstance(part, str) and " " in part and key.endswith(_SAID)
        return self.text(part) if is_said else part

    def sentences(self, parts: Iterable[str]) -> str:
        return ("" if self.chinese else " ").join(filter(None, parts))

    def listed(self, parts: Iterable[str], mark: str = ", ") -> str:
        return ({", ": "，", "; ": "；", ": ": "："}[mark] if self.chinese else mark).join(parts)

    def label(self, path: str) -> str:
        """The name of the last key of a path. A key that the catalogue lacks is spelt out."""
        entry = known_label(path, self.topic)
        if entry and (self.chinese or len(entry) > 1):
            return entry[-1 if self.chinese else 0]
        return label(path.rpartition(".")[2])

    def heading(self, path: str) -> Heading:
        return self.with_unit(self.label(path), path)

    def with_unit(self, name: str, path: str) -> Heading:
        heading = Heading(f"{name} ({unit})" if (unit := self.unit(path)) else name)
        heading.size = conversion(path, self.units).size
        return heading

    def unit(self, path: str) -> str:
        unit = conversion(path, self.units).unit
        return self.say(unit) if unit else ""

    def trail(self, path: str, within: str = "") -> str:
        """A dotted path in words, such as "Layer 3 · Shaft curve · Ultimate resistance"."""
        keys, names = path.split("."), []
        for place, key in enumerate(keys):
            following = keys[place + 1] if place + 1 < len(keys) else ""
            here = ".".join([within, *keys[: place + 1]]).lstrip(".")
            if key == "layers" and following.isdecimal():
                names.append(self.say("Layer {}", int(following) + 1))
            elif key.isdecimal():
                if place == 0 or keys[place - 1] != "layers":
                    owner = names.pop().removesuffix("s") if names else ""
                    names.append(f"{owner} {int(key) + 1}")
            elif key != "*" and (key, following) != ("ground", "layers"):
                name = self.label(here)
                if names and name.lower().startswith(names[-1].lower()):
                    names.pop()
                names.append(name)
        return " · ".join(names)

    def number(self, value: float, key: str = "", *, as_given: bool = False) -> str:
        shown = conversion(key, self.units)
        if shown.size == 1:
            text = exact(value) if as_given else rounded(value, key)
        else:
            value /= shown.size
            text = converted(value) if as_given else rounded(value, key, shown.unit)
        plain = self.chinese or key.endswith(("x_m", "y_m", "index", "seed"))
        return (text.replace(",", "") if plain else text).replace("-", "−")

    def amount(self, value: float | None, key: str, *, as_given: bool = False) -> str:
        """A number with its unit."""
        if value is None:
            return NOTHING
        return f"{self.number(value, key, as_given=as_given)} {self.unit(key)}".rstrip()

    def span(self, top_m: float, bottom_m: float) -> str:
        """From one depth to another, with the unit."""
        return f"{self.number(top_m, 'depth_m')}–{self.amount(bottom_m, 'depth_m')}"

    def level(self, value_m: float) -> str:
        """A level, or a depth beside one: to two decimals, as on a log."""
        shown = round(value_m / conversion("level_m", self.units).size, 2) + 0.0
        return f"{shown:.2f}".replace("-", "−")

    def layer_name(self, layer: Mapping[str, Any], number: int) -> str:
        """What the site report calls a layer. Its soil leads where that has no words."""
        name, description = (str(layer.get(key) or "") for key in ("name", "description"))
        own = [text for text in dict.fromkeys((name, description)) if text not in ("", str(number))]
        name, soil = " ".join(own), self.choice(soil_named(layer.get("soil") or "") or "")
        if re.search(r"[A-Za-z]{3}|[\u4e00-\u9fff]", name):
            return name
        return self.listed(filter(None, (soil, name)), ": ")

    def choice(self, value: str, key: str = "") -> str | None:
        entry = catalogue("choices").get(f"{key}:{value}") or catalogue("choices").get(value)
        if entry is None:
            return None
        return str(
            entry[-1] if self.chinese else entry[0] if entry[1:] else value.replace("_", " ")
        )

    def value(self, value: Any, path: str = "", *, as_given: bool = False) -> str:
        """Any value of a document or a result, without its unit."""
        key = path.rpartition(".")[2]
        if value is None:
            return NOTHING
        if isinstance(value, bool):
            return self.say("yes") if value else self.say("no")
        if is_number(value):
            shift = key in _COUNTED_FROM_ZERO
            return self.number(value + shift, path, as_given=as_given)
        if isinstance(value, str):
            return (replace(self, units="si") if as_given else self)._string(value, key)
        if is_range(value):
            ends = (self.value(value[end], path, as_given=True) for end in _RANGE)
            return self.say("{} to {} in steps of {}", *ends)
        if isinstance(value, Mapping):
            return self.listed(self._members(value, path, as_given), "; ") or self.say("defaults")
        items = [self.value(item, path, as_given=as_given) for item in value]
        return self.listed(items, "; " if any("," in item for item in items) else ", ") or NOTHING

    def _string(self, value: str, key: str) -> str:
        if (
            key in ("name", "borehole") and value == "unnamed"
        ):  # A file's nameless borehole or test.
            return self.say("unnamed")
        if key in _USERS_OWN and not (key == "group" and _FACTOR_GROUP.fullmatch(value)):
            return value
        if key in PATHS and re.fullmatch(r"[a-z][\w*]*[._][\w.*]+", value, re.ASCII):
            # The figures beside a path have no unit in their own keys, so they stay in SI.
            return replace(self, units="si").with_unit(self.trail(value), value)
        if key == "soil":
            value = soil_named(value) or value
        return self.choice(value, key) or self.text(value)

    def _members(self, part: Mapping[str, Any], path: str, as_given: bool) -> Iterable[str]:
        for key, inner in part.items():
            if inner is None:
                continue
            text = self.value(inner, f"{path}.{key}", as_given=as_given)
            if isinstance(inner, Mapping):
                text = f"({text})"
            name = "" if key == "model" else self.label(f"{path}.{key}")
            yield f"{name} {text} {self.unit(key)}".strip()
