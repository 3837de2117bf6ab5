"""The sentences of a result or an error, which are English and SI, in Chinese or in US units.

The files of zh/sentences pair each sentence, less its full stop, with its Chinese; `entry` gives
their slots. A sentence is reworded only when all of its words are accounted for. Otherwise it stays
as it is, whole, so nothing is lost.

This is the one place where a sentence is matched to get its figures back. It has to be, because a
stored result holds only the text. What is matched is only shown: nothing is decided by it.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from formats.files import Language, Units
from formats.language.catalogue import catalogue
from formats.language.entry import QUOTED, SLOT, Entry
from formats.language.us_figures import in_us_units
from pilework.model.units import UNITS

_SENTENCE = re.compile(rf"(?:{QUOTED}|\b(?:[Ee]q|al|J|Eng)\.|[^.?]|[.?](?! |$))+[.?]?", re.DOTALL)
_NUMBER = re.compile(r"-?\d{1,3}(,\d{3})+(\.\d+)?")
_QUANTITY = re.compile(r"(-?\d[\d.,e+-]*) (?!days|min)(\S+)")
"""A figure with a unit that is written alike in both languages."""
_ITEMS = {
    "layer": "层土",
    "pile": "根桩",
    "dataset": "组数据",
    "gauge": "个传感器",
    "load cell": "个荷载箱",
}
_ITEM = re.compile(rf"({'|'.join(_ITEMS)}) (\d+)(?: \(({QUOTED})\))?")
_LAYER_PATH = re.compile(r"ground\.layers\.(\d+)")
"""How stored results may name a layer, counting from 0."""
# A figure, a quotation, or one word that is no plain English one: a key, a symbol or a mark.
_ATOM = re.compile(rf"{QUOTED}|(?![A-Za-z][a-z]{{2,}}$)\S+")
_JOINTS = ((": ", "：", 1), ("; ", "；", -1), (" and ", " 和 ", 1), (", ", "、", -1))
"""How phrases are joined, in each language, and how often a text is cut there."""
_LONGEST, _DEEPEST = 1500, 8


class _Phrase(NamedTuple):
    """A text whose words are all accounted for: a term, or an entry with its slots' phrases."""

    english: str
    chinese: str
    entry: Entry | None = None
    parts: tuple["_Phrase", ...] = ()

    def in_us_units(self, chinese: bool, field: str) -> str:
        if self.entry is not None:
            given = [part.english for part in self.parts]
            shown = [part.in_us_units(chinese, field) for part in self.parts]
            if (said := in_us_units(self.entry, given, shown, chinese, field)) is not None:
                return said
        return self.chinese if chinese else self.english

    def entries(self) -> Iterator[str]:
        if self.entry and self.entry.english in catalogue("zh/sentences"):
            yield self.entry.english
        for part in self.parts:
            yield from part.entries()


def split(text: str) -> list[str]:
    """A text's sentences."""
    return [sentence.strip() for sentence in _SENTENCE.findall(text) if sentence.strip()]


def reworded(text: str, language: Language, units: Units = "si", field: str = "") -> str:
    """`text`, with each sentence that the catalogue knows in that language and those units.

    Args:
        text: Sentences in English and SI.
        language: The language wanted.
        units: The units wanted.
        field: The key of the field that an error is about, which sets its figures' unit.
    """
    if (language, units) == ("en", "si"):
        return text
    sentences = split(text)
    if "".join("".join(sentences).split()) != "".join(text.split()):
        return text
    said = [_sentence(sentence, language == "zh", units, field) for sentence in sentences]
    if language == "zh":
        pairs = zip(sentences, said, strict=True)
        return "".join(f" {old} " if new is None else new for old, new in pairs).strip()
    said = [old if new is None else new for old, new in zip(sentences, said, strict=True)]
    return text if said == sentences else " ".join(filter(None, said))


def in_chinese(text: str) -> str:
    """`text`, with each sentence that the catalogue knows in Chinese."""
    return reworded(text, "zh")


def untranslated(text: str) -> list[str]:
    """The sentences of `text` that would stay in English."""
    return [sentence for sentence in split(text) if _matched(sentence) is None]


def entries_used(text: str) -> set[str]:
    """The English of the entries that translate `text`."""
    found = map(_matched, split(text))
    return {entry for phrase in found if phrase for entry in phrase.entries()}


def _matched(sentence: str) -> _Phrase | None:
    return _phrase(sentence.removesuffix(".")) if len(sentence) <= _LONGEST else None


@lru_cache(maxsize=4096)
def _sentence(sentence: str, chinese: bool, units: Units, field: str) -> str | None:
    if (found := _matched(sentence)) is None:
        return None
    said = found.in_us_units(chinese, field) if units == "us" else found.chinese
    if chinese:
        # A slot is set off by spaces, which suit a figure but not a Chinese phrase.
        said = re.sub(r"(?<=[一-鿿，；：、）]) +(?=[一-鿿（])", "", said)
    return said + ("。" if chinese else ".") if said and sentence.endswith(".") else said


@lru_cache(maxsize=4096)
def _phrase(text: str, depth: int = 0) -> _Phrase | None:
    if (known := catalogue("zh/sentences").get(text)) and not SLOT.search(text):
        return _Phrase(text, known.format(), Entry(text, known))
    if (term := _term(text)) is not None:
        return _Phrase(text, term)
    if (found := _QUANTITY.fullmatch(text)) and found[2] in UNITS.values():
        entry = Entry(f"{{#}} {found[2]}", f"{{}} {found[2]}")
        return _filled(text, entry, [_phrase(found[1], depth + 1)])
    if depth > _DEEPEST:
        return None
    for entry in _entries():
        if entry.clue in text and (found := entry.pattern.fullmatch(text)):
            parts = [
                _Phrase(value, value) if slot == "{*}" else _phrase(value, depth + 1)
                for slot, value in zip(entry.slots, found.groups(), strict=True)
            ]
            if phrase := _filled(text, entry, parts):
                return phrase
    for mark, chinese_mark, most in _JOINTS:
        if mark in text:
            parts = [_phrase(part, depth + 1) for part in text.split(mark, most)]
            slots = ["{}" for _ in parts]
            if phrase := _filled(text, Entry(mark.join(slots), chinese_mark.join(slots)), parts):
                return phrase
    return None


def _filled(text: str, entry: Entry, parts: list[_Phrase | None]) -> _Phrase | None:
    """The phrase of an entry, if what stands in each of its slots is accounted for."""
    known = tuple(part for part in parts if part is not None)
    if len(known) < len(parts):
        return None
    return _Phrase(text, entry.chinese.format(*(part.chinese for part in known)), entry, known)


def _term(text: str) -> str | None:
    """The Chinese of what needs no entry: a choice, a numbered item, a figure or a key."""
    if choice := catalogue("choices").get(text.replace(" ", "_")):
        return str(choice[-1])
    if item := _ITEM.fullmatch(text):
        return f"第 {item[2]} {_ITEMS[item[1]]}" + (f"（{item[3]}）" if item[3] else "")
    if layer := _LAYER_PATH.fullmatch(text):
        return f"第 {int(layer[1]) + 1} 层土"
    if _NUMBER.fullmatch(text):
        return text.replace(",", "")
    return text if _ATOM.fullmatch(text) else None


@cache
def _entries() -> list[Entry]:
    """The entries that have slots, the wordiest first."""
    entries = (Entry(*pair) for pair in catalogue("zh/sentences").items())
    return sorted((e for e in entries if e.slots), key=lambda entry: -sum(map(len, entry.words)))
