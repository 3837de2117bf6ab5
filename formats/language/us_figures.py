"""An entry of the catalogue with its figures in US customary units.

A slot is a quantity if the entry's English has an SI unit after it, or after the range that it
opens, or if it names a key. Its value and its unit change together or not at all. A figure that is
part of the wording, such as a code's constant, stays, and its equivalent follows in brackets.
"""

import re
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from itertools import pairwise
from string import Formatter

from formats.language.catalogue import catalogue
from formats.language.entry import Entry
from formats.language.units import US_UNITS, Conversion, conversion

_USUAL = {row.si: row for row in (*US_UNITS, Conversion("cm", "in", 2.54)) if not row.endings}
_SI = "|".join(map(re.escape, sorted(_USUAL, key=len, reverse=True)))
_UNIT = re.compile(rf" ?({_SI})(?![A-Za-z/·²³])")
_TO = re.compile(" to | ?[～至到] ?")
_DIGITS = r"\d+(?:,\d{3})*(?:\.\d+)?"
_FIGURE = re.compile(rf"[-+]?{_DIGITS}(?:e[-+]\d\d?)?")
_FIGURES = re.compile(rf"{_FIGURE.pattern}(?:→{_FIGURE.pattern})?")
"""One figure, or a value at a layer's top and at its bottom."""
_CONSTANT = re.compile(
    rf"(?<![A-Za-z\d.])({_DIGITS}(?:(?:{_TO.pattern}){_DIGITS})?){_UNIT.pattern}"
)
_OF_FIELD = ("{field}", "{least}", "{most}", "{unit}")
_INWARDS = {"{least}": ROUND_CEILING, "{most}": ROUND_FLOOR}
"""A bound is rounded so that the figure shown is itself allowed."""
_FEWEST_DIGITS, _BOUND_DIGITS, _MOST_DIGITS = 3, 4, 7


def in_us_units(
    entry: Entry, given: Sequence[str], shown: Sequence[str], chinese: bool, field: str
) -> str | None:
    """The entry, filled in; or None if one of its quantities is not a number.

    Args:
        entry: The entry that a text matched.
        given: What stood in each slot.
        shown: The same, as it reads in the language.
        chinese: Whether to word it in Chinese.
        field: The key of the field at fault, if the text is about one.
    """
    units, values = _conversions(entry, given, field), list(shown)
    for place, (slot, unit) in enumerate(zip(entry.slots, units, strict=True)):
        if unit and slot == "{unit}":
            values[place] = unit.unit
        elif unit and _FIGURES.fullmatch(given[place]):
            values[place] = _converted(given[place], unit, chinese, slot)
        elif unit:
            return None
    reworded = catalogue("us").get(entry.english)
    pieces = _pieces(entry.wording(chinese) if reworded is None else reworded[chinese])
    said = [_with_equivalents(pieces[0][0], chinese)]
    for (_, slot_place), (after, following) in pairwise(pieces):
        assert slot_place is not None
        said.append(values[slot_place])
        unit = units[slot_place]
        if unit and entry.slots[slot_place] not in ("{least}", "{most}", "{unit}"):
            opens_range = following is not None and units[following] == unit
            if (own := _UNIT.match(after)) and own[1] == unit.si:
                said.append(f" {unit.unit}")
                after = after[own.end() :]
            elif not (opens_range and _TO.fullmatch(after)):
                said.append(f" {unit.unit}")
        said.append(_with_equivalents(after, chinese))
    return "".join(said)


def _conversions(entry: Entry, given: Sequence[str], field: str) -> list[Conversion | None]:
    """How each slot is converted, if it is."""
    of_field: Conversion | None = conversion(field, "us")
    if "{unit}" in entry.slots:
        stated = given[entry.slots.index("{unit}")]
        of_field = of_field if of_field and of_field.si == stated else _USUAL.get(stated)
    found: list[Conversion | None] = []
    for slot, after in zip(reversed(entry.slots), reversed(entry.words), strict=False):
        if slot in _OF_FIELD:
            unit = of_field
        elif slot not in ("{}", "{#}"):
            unit = conversion(slot[1:-1], "us")
        elif own := _UNIT.match(after):
            unit = _USUAL[own[1]]
        else:
            unit = found[-1] if found and after == " to " else None
        found.append(unit if unit and unit.unit != unit.si else None)
    return found[::-1]


def _pieces(wording: str) -> list[tuple[str, int | None]]:
    """Each run of words, and the place of the slot after it. The last has none."""
    pieces: list[tuple[str, int | None]] = []
    words = ""
    for literal, name, _, _ in Formatter().parse(wording):
        words += literal
        if name is not None:
            pieces.append((words, int(name) if name else len(pieces)))
            words = ""
    return [*pieces, (words, None)]


def _with_equivalents(words: str, chinese: bool) -> str:
    def both(found: re.Match[str]) -> str:
        unit = _USUAL[found[2]]
        equivalent = f"{_converted(found[1], unit, chinese)} {unit.unit}"
        return f"{found[0]}（{equivalent}）" if chinese else f"{found[0]} ({equivalent})"

    return _CONSTANT.sub(both, words)


def _converted(figures: str, unit: Conversion, chinese: bool, slot: str = "") -> str:
    def one(found: re.Match[str]) -> str:
        value = _shortest(Decimal(found[0].replace(",", "")), Decimal(f"{unit.size:.15g}"), slot)
        return format(value.normalize() + 0, "f" if chinese else ",f")

    return _FIGURE.sub(one, figures)


def _shortest(si: Decimal, size: Decimal, slot: str) -> Decimal:
    """The figure with the fewest digits that converts back to `si`, as that was rounded.

    So 10.67 m is the 35 ft that was typed, and two figures that differ in SI still differ.
    """
    if slot in _INWARDS:
        return Context(_BOUND_DIGITS, _INWARDS[slot]).divide(si, size)
    half_place = Decimal(5).scaleb(int(si.as_tuple().exponent) - 1)
    whole_digits = (si / size).adjusted() + 1
    for digits in range(min(max(_FEWEST_DIGITS, whole_digits), _MOST_DIGITS), _MOST_DIGITS + 1):
        value = Context(digits).divide(si, size)
        if abs(value * size - si) < half_place:
            break
    return value
