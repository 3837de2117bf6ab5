"""The view of a pile group."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from formats.views.base import View
from formats.views.tables import (
    SHORT_ROWS,
    Table,
)
from pilework.verdict import outcomes

_MOST_PILES = 2000


class PileGroupView(View):
    rule = outcomes.loaded_group
    row_figures = (
        "max_settlement_mm",
        "max_utilisation",
        "max_pile_load_kn",
        "differential_settlement_mm",
    )
    plotters = ("plans:group_plan", "section:section")
    equations = ("load_transfer", "fitted_curves", "pile_group")
    left_out = ("piles",)

    def sentences(self) -> Iterator[str]:
        if outcomes.collapses(self.result):
            yield self.say("The group cannot carry {}.", "load_kn")
            return
        if outcomes.is_overloaded(self.summary["max_utilisation"]):
            yield self.words.say("A pile is loaded beyond its capacity.")
        keys = ("load_kn", "pile_count", "settlement_mm", "max_settlement_mm")
        yield self.say("Under {}, the group of {} settles {} on average and {} at most.", *keys)
        yield self.say(
            "The greatest load over ultimate capacity is {}, with no factor of safety.",
            "max_utilisation",
        )
        yield self.without_design()

    def parts(self, result: dict[str, Any]) -> dict[str, Any]:
        return result | {"kinds": [{"kind": n} | kind for n, kind in enumerate(result["kinds"])]}

    def own_tables(self) -> Iterator[Table]:
        """A pile with no name goes by its number from 1. Of many, the most loaded stand first."""
        piles = [p | {"name": p["name"] or str(n)} for n, p in enumerate(self.result["piles"], 1)]
        if len(piles) > SHORT_ROWS:
            piles.sort(key=lambda pile: -abs(pile["load_kn"] or 0))
        over = [n for n, pile in enumerate(piles) if outcomes.is_overloaded(pile["utilisation"])]
        for table in self.layout.records(piles, "piles", most=_MOST_PILES):
            yield replace(table, marks=dict.fromkeys(over, "fail"))
