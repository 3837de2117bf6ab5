"""The view of a designed foundation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from formats.views.base import View, picked
from formats.views.calculation import givens_of
from formats.views.job import Part, Worked, stated
from formats.views.layout import Layout, layer_tables
from formats.views.tables import Table, columns_of, marks_of
from formats.views.verdict import verdict_tables
from pilework.verdict import outcomes

_MOST_COLUMNS, _MOST_TYPES, _MOST_PAIRS, _MOST_NAMES = 2000, 100, 10, 4
_SCHEDULE = (
    "name", "load_kn", "borehole", "type", "pile_count", "diameter_m", "length_m", "head_level_m",
    "toe_level_m", "utilisation", "verdict",
)  # fmt: skip
_COLUMNS = (
    "name", "x_m", "y_m", "load_kn", "variable_load_kn", "uplift_kn", "moment_x_knm",
    "moment_y_knm", "governing_check", "settlement_mm", "concrete_m3", "cost",
)  # fmt: skip
_TYPES = (
    "name", "diameter_m", "length_m", "grouting_option", "column_count", "pile_count",
    "total_length_m", "concrete_m3", "grout_cement_kg", "cost",
)  # fmt: skip
_CALCULATED = (
    "borehole", "load_kn", "variable_load_kn", "uplift_kn", "moment_x_knm", "moment_y_knm",
    "pile_count", "head_level_m", "toe_level_m", "settlement_mm",
)  # fmt: skip


class DesignView(View):
    rule = outcomes.designed_foundation
    plotters = ("plans:schedule_plans", "site_section:site_section")
    main = ()
    left_out = ("schedule", "types", "piles", "neighbours", "boreholes")

    def sentences(self) -> Iterator[str]:
        found = self.summary
        yield self.say("{} of {} columns have piles that pass.", "passed", "column_count")
        if found["passed"]:
            phrase = "Piles: {}. Types of pile: {}. Concrete: {}."
            yield self.say(phrase, "pile_count", "type_count", "concrete_m3")
        yield self.say("They cost {}.", "cost")
        if found["extra_cost"] is None:
            yield self.say("Keeping to so few types adds {} of concrete.", "extra_concrete_m3")
        yield self.say("Keeping to so few types adds {} to the cost.", "extra_cost")
        yield self.say(
            "Neighbouring columns' settlements differ by up to {}.",
            "max_differential_settlement_mm",
        )
        if found["differential_verdict"] == "fail":
            yield self.say("That is over the limit of {}.", "differential_limit_mm")
        if found["differential_verdict"] == "incomplete":
            yield self.words.say("Some settlements are not known, so their limit is not checked.")
        if found.get("overlap_count"):
            yield self.say("Pairs of columns whose piles overlap: {}.", "overlap_count")

    def own_tables(self) -> Iterator[Table]:
        say, result = self.words.say, self.result
        reasons = list(self._reasons())
        yield from self._table(say("Columns without piles"), ("name", "verdict", "reason"), reasons)
        yield from self._table(say("Schedule"), _SCHEDULE, result["schedule"])
        yield from self._table(say("Types and quantities"), _TYPES, result["types"], "types")
        if self.summary["differential_verdict"] == "fail":
            yield from self._neighbours()

    @cached_property
    def details(self) -> list[Table]:
        return self._details(self.result["types"][:_MOST_TYPES])

    @property
    def beside_steps(self) -> list[Table]:
        types = self.result["types"][:_MOST_TYPES]
        return self._details([kind for kind in types if not kind.get("calculation")])

    def _details(self, tabulated: Sequence[Part]) -> list[Table]:
        """The columns and the logs, and then the figures of these types."""
        say, types = self.words.say, self.result["types"]
        tables = [*self._table(say("The columns"), _COLUMNS, self.result["schedule"])]
        if self.summary["differential_verdict"] != "fail":
            tables += self._neighbours()
        logs = {self._columns[own.job.result["column"]]["borehole"]: own.job for own in self.worked}
        for name, job in sorted(logs.items()):
            layers = job.case["ground"].get("layers") or []
            for table in layer_tables(self.words, layers, job.ground_level_m):
                tables += [replace(table, title=say("Borehole {}", name))] if table.rows else []
        for kind in tabulated:
            tables += self._calculation(kind, self._columns[kind["column"]])
        if len(types) > _MOST_TYPES:
            more = say("Only the first {} types are calculated here.", _MOST_TYPES)
            tables.append(Table("", (), [more]))
        return tables

    @cached_property
    def worked(self) -> list[Worked]:
        found = []
        for kind in self.result["types"][:_MOST_TYPES]:
            column, document = self._columns[kind["column"]], stated(kind["document"])
            level_m = column["head_level_m"] + document["pile"].get("head_depth_m", 0)
            names = kind["name"], column["name"], column["borehole"]
            title = self.words.say("Type {}, under column {}, at borehole {}", *names)
            job = self.job.alone(document, kind, level_m)
            found.append(Worked(title, job, givens=givens_of(job)))
        return found

    @cached_property
    def _columns(self) -> dict[str, Part]:
        return {column["name"]: column for column in self.result["schedule"]}

    def _calculation(self, kind: Part, column: Part) -> Iterator[Table]:
        """A type under its most utilised column: the case, the resistances and the checks."""
        words, document = self.words, stated(kind["document"])
        given = Layout(words, as_given=True)
        title = words.say("Type {}, under column {}", kind["name"], column["name"])
        yield replace(self.layout.pairs(picked(column, _CALCULATED), "schedule"), title=title)
        ground = {k: v for k, v in document["ground"].items() if k not in ("layers", "sounding")}
        sections = {**picked(document, ("pile", "grouting")), "ground": ground}
        yield from given.tables({key: part for key, part in sections.items() if part})
        parts = picked(kind, ("layers", "base", "method_record"))
        yield from self.layout.tables({key: part for key, part in parts.items() if part})
        yield from verdict_tables(words, kind["verdict"], words.say("Checks of {}", kind["name"]))

    def _neighbours(self) -> Iterator[Table]:
        pairs, title = self.result["neighbours"], self.words.say("Differential settlement")
        if pairs:
            yield from self._table(title, list(pairs[0]), pairs, "neighbours", _MOST_PAIRS)

    def _reasons(self) -> Iterator[Part]:
        """Columns with one reason share a row."""
        names = defaultdict(list)
        for column in self.result["schedule"]:
            if column["reason"]:
                names[column["verdict"], column["reason"]].append(column["name"])
        for (verdict, reason), all_names in names.items():
            named, more = all_names[:_MOST_NAMES], len(all_names[_MOST_NAMES:])
            if more:
                named.append(self.words.say("and {} more", self.words.number(more)))
            yield {"name": self.words.listed(named), "verdict": verdict, "reason": reason}

    def _table(
        self,
        title: str,
        keys: Sequence[str],
        records: Sequence[Part],
        path: str = "schedule",
        most: int = _MOST_COLUMNS,
    ) -> Iterator[Table]:
        if rows := [picked(record, keys) for record in records[:most]]:
            table = Table(title, columns_of(self.words, rows, path), marks=marks_of(rows))
            yield table.cut(self.words, range(len(rows)), len(records))
