"""An entry of the catalogue of sentences: its English, its slots and its Chinese.

| slot | stands for |
| --- | --- |
| {#} | One figure or key |
| {} | That, or another entry |
| {*} | A user's own text |
| {diameter_m}, or any key | A figure that US units show as they do that key |
| {field}, {least}, {most}, {unit} | A value, the bounds and the unit of the field at fault |
| {si} | A figure that stays in SI |

In the Chinese, {} takes the slots in turn, and {0} and {1} in another order.
"""

import re
from dataclasses import dataclass
from functools import cached_property

SLOT = re.compile(r"\{(?:[*#]|[a-z]\w*)?\}")
QUOTED = r'"(?:[^"\\]|\\.)*+"'
_ONE_WORD = rf'({QUOTED}|[^\s"]+?)'
_WHOLE = rf"(?:layer|pile) \d+ \({QUOTED}\)|{QUOTED}"
"""What a slot takes whole, so matching never goes back into it: a named item, or a quotation."""
_WIDER = {"{}": rf'((?>{_WHOLE}|[^"])+?)', "{*}": "(.+?)"}
_OPENING = rf'((?>{_WHOLE}|(?![:;] )[^"])+?)'
"""A {} that opens an entry takes in no earlier clause."""


@dataclass(frozen=True)
class Entry:
    english: str
    chinese: str

    @cached_property
    def slots(self) -> list[str]:
        return SLOT.findall(self.english)

    @cached_property
    def words(self) -> list[str]:
        """The English before, between and after the slots."""
        return SLOT.split(self.english)

    @cached_property
    def clue(self) -> str:
        """Words without which a text cannot match."""
        return max(self.words, key=len)

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        groups = [_WIDER.get(slot, _ONE_WORD) for slot in self.slots]
        if self.english.startswith("{}"):
            groups[0] = _OPENING
        pieces = zip(map(re.escape, self.words), [*groups, ""], strict=True)
        return re.compile("".join(words + group for words, group in pieces), re.DOTALL)

    def wording(self, chinese: bool) -> str:
        """The entry in one language, as `str.format` takes it."""
        if chinese:
            return self.chinese
        return "{}".join(words.replace("{", "{{").replace("}", "}}") for words in self.words)
