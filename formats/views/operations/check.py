"""The view of a checked model."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from formats.views.base import View, picked
from formats.views.calculation import givens_of
from formats.views.job import Part, Worked
from formats.views.tables import (
    SHORT_ROWS,
    Table,
    columns_of,
    marks_of,
)
from formats.views.verdict import verdict_sentences, verdict_tables
from pilework.verdict import outcomes

_MOST_PILES, _MOST_NAMES = 2000, 4
_JUDGED = (
    "name",
    "verdict",
    "utilisation",
    "governing_check",
    "borehole",
    "design_load_kn",
    "capacity_kn",
    "settlement_mm",
    "capacity_criterion",
)
_PLACED = (
    "name",
    "guid",
    "x_m",
    "y_m",
    "head_level_m",
    "head_depth_m",
    "shape",
    "diameter_m",
    "wall_thickness_m",
    "length_m",
    "modulus_mpa",
    "load_source",
)


class CheckView(View):
    rule = outcomes.checked_model
    plotters = ("plans:plan", "section:governing_pile")
    draws_worked = True
    equations = ("utilisation",)
    main = ()
    left_out = ("governing_case", "piles", "boreholes.ground")

    def sentences(self) -> Iterator[str]:
        found = self.summary
        yield self.say(
            "{} of {} piles pass, with a factor of safety of {}.",
            "passed",
            "total",
            "factor_of_safety",
        )
        yield self.say("Piles that fail: {}.", "failed") if found["failed"] else ""
        yield (
            self.say("Of those, incomplete for lack of data: {}.", "incomplete")
            if found.get("incomplete")
            else ""
        )
        yield self.say("Piles with no design load: {}.", "no_load") if found["no_load"] else ""
        yield (
            self.say("Piles that could not be checked: {}.", "skipped") if found["skipped"] else ""
        )
        if self._governing:
            yield self.words.say("The most utilised pile is {}.", self._governing["name"])
            yield from verdict_sentences(self.words, self._governing["checked"])
        else:
            yield self.say("The greatest utilisation is {}.", "max_utilisation")

    @cached_property
    def checks(self) -> list[Table]:
        if not self._governing:
            return []
        title = self.words.say("Checks of {}", self._governing["name"])
        return list(verdict_tables(self.words, self._governing["checked"], title))

    @cached_property
    def worked(self) -> list[Worked]:
        found, words = [], self.words
        for own in self.result.get("worked_cases", ()):
            pile = _flat(self.result["piles"][own["index"]])
            level_m = pile["head_level_m"] + pile["head_depth_m"]
            title = words.say("Pile {}, at borehole {}", pile["name"], pile["borehole"])
            job = self.job.alone(own["document"], own["result"], level_m)
            found.append(Worked(title, job, own["index"], givens_of(job)))
        return found

    def own_tables(self) -> Iterator[Table]:
        say = self.words.say
        keys = ("name", "verdict", "reason")
        yield from self._table(say("Piles that do not pass"), keys, list(self._reasons()))
        yield from self._table(say("The check of each pile"), _JUDGED, self._piles)

    @cached_property
    def details(self) -> list[Table]:
        title = self.words.say("The piles as read from the model")
        return [*self._table(title, _PLACED, self._piles), *super().details]

    def _reasons(self) -> Iterator[Part]:
        """The piles that do not pass. Those with one reason share a row."""
        names = defaultdict(list)
        for pile in self._piles:
            if pile["reason"]:
                names[pile["verdict"], pile["reason"]].append(pile["name"])
        for (verdict, reason), all_names in names.items():
            named, more = all_names[:_MOST_NAMES], len(all_names[_MOST_NAMES:])
            if more:
                named.append(self.words.say("and {} more piles", self.words.number(more)))
            yield {"name": self.words.listed(named), "verdict": verdict, "reason": reason}

    def _table(self, title: str, keys: Sequence[str], piles: Sequence[Part]) -> Iterator[Table]:
        if rows := [picked(pile, keys) for pile in piles[:_MOST_PILES]]:
            table = Table(title, columns_of(self.words, rows, "piles"), marks=marks_of(piles))
            yield table.cut(self.words, range(len(rows)), len(piles))

    @cached_property
    def _piles(self) -> list[dict[str, Any]]:
        """In the model's order; of many, the worst first."""
        piles = [_flat(pile) for pile in self.result["piles"] if pile["status"] != "covered"]
        return sorted(piles, key=_severity, reverse=True) if len(piles) > SHORT_ROWS else piles

    @cached_property
    def _governing(self) -> Part | None:
        return max((pile for pile in self._piles if pile["checked"]), key=_severity, default=None)


def _flat(pile: Part) -> dict[str, Any]:
    """A pile with its verdict's figures. One without a verdict keeps its status and utilisation."""
    verdict = pile.get("verdict")
    flat = {
        **pile,
        "name": pile["name"] or pile["guid"],
        "verdict": pile["status"],
        "checked": verdict,
    }
    if verdict:
        flat |= {
            "verdict": verdict["status"],
            "utilisation": verdict["utilisation"],
            "governing_check": verdict["governing"],
        }
    return flat


def _severity(pile: Part) -> tuple[bool, bool, float]:
    failed, used = pile["status"] == "fail", pile["utilisation"]
    return failed, pile["status"] != "pass", math.inf if used is None and failed else used or 0
