"""What every view has. The view of an analysis, a batch form or an operation says what differs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, ClassVar

from formats.views.calculation import Calculation, calculation_of
from formats.views.job import Job, Part, Worked
from formats.views.layout import Layout, without
from formats.views.lookup import row_figures
from formats.views.tables import Table
from formats.views.verdict import VERDICT_KEYS, as_given, verdict_sentences, verdict_tables
from pilework.model.plain import is_number
from pilework.model.result import at_level
from pilework.verdict import outcomes

if TYPE_CHECKING:
    from formats.plots.chart import Plot

NOT_TABLES = (
    "analysis", "name", "summary", "warnings", "provenance", "links", "calculation",
    "resistance_steps", "worked_cases",
)  # fmt: skip
"""The parts of a result that have a form of their own wherever it is shown."""
_SHOWN_APART = ("form", "verdict", *NOT_TABLES)
_STATUS_LABELS = {
    "pass": "Passes",
    "fail": "Does not pass",
    "incomplete": "Incomplete",
    "caution": "With warnings",
    "info": "Result",
}


@dataclass(frozen=True)
class Headline:
    """A job's answer: its status, that status in words, and a few sentences."""

    status: outcomes.Status
    text: str
    label: str


class View:
    """A finished job for people to read.

    A renderer shows `title`, `headline`, `checks`, `figures`, `plots`, `tables`, `rows` and
    `details`, in that order. A subclass sets the class attributes, and overrides `sentences`,
    `parts` or `own_tables` where laying the result out by its shape will not do.
    """

    rule: ClassVar[outcomes.Rule] = outcomes.unchecked
    """What gives the status of a result that has no verdict."""
    row_figures: ClassVar[tuple[str, ...]] = ()
    """The keys of the summary that a batch's row shows. The first two are plotted."""
    plotters: ClassVar[tuple[str, ...]] = ("gallery:curves", "section:section")
    """Functions in formats.plots, as module:function, the main plot first."""
    draws_worked: ClassVar[bool] = False
    """Whether the plots end with the section of the first of `worked`."""
    equations: ClassVar[tuple[str, ...]] = ()
    """The sets of formats/report/equations.toml that its method uses."""
    main: ClassVar[tuple[str, ...] | None] = None
    """The keys of `parts` that go in `tables`, and not in `details`. None stands for all."""
    left_out: ClassVar[tuple[str, ...]] = ()
    """The endings of the paths that no table shows: a plot shows them better, or they repeat."""

    def __init__(self, job: Job) -> None:
        self.job, self.words = job, job.words
        self.result, self.summary = job.result, job.summary
        self.layout = Layout(job.words)

    @property
    def name(self) -> str:
        """The user's name for the job."""
        return self.result.get("name") or ""

    @property
    def title(self) -> str:
        """What kind of job it is."""
        words, topic = self.words, self.job.topic
        title = words.choice(topic) or words.label(topic)
        if self.job.finished.kind == "batch" and self.result["analysis"]:
            return words.listed((title, words.value(self.result["analysis"], "analysis")), ": ")
        return title

    @cached_property
    def headline(self) -> Headline:
        """The status and the answer. A verdict comes first."""
        say, ruled = self.words.say, self.ruled()
        status, verdict = outcomes.outcome(self.result, ruled), self.result.get("verdict")
        said = [*verdict_sentences(self.words, verdict), *as_given(self.words, verdict)]
        said.extend(self.sentences())
        count = len(at_level("warning", self.result.get("warnings", ())))
        if count and status != "fail":
            said.append(
                say("Read the {} warnings.", count) if count > 1 else say("Read the warning.")
            )
        label = say(_STATUS_LABELS[status])
        if count and (status if verdict else ruled) == "pass":
            label = say("Passes, with warnings")
        return Headline(status, self.words.sentences(said), label)

    @cached_property
    def checks(self) -> list[Table]:
        """What an incomplete verdict lacks, and each check's demand against its limit."""
        return list(verdict_tables(self.words, self.result.get("verdict")))

    @cached_property
    def calculations(self) -> list[Calculation]:
        """The steps that the calculation recorded, worded. Only the report prints them."""
        return [found for own in self.stepped for found in calculation_of(own)]

    @property
    def stepped(self) -> list[Worked]:
        """The cases that may have steps: those that were worked, or else the job itself."""
        return self.worked or [Worked("", self.job)]

    @cached_property
    def worked(self) -> list[Worked]:
        """Those of its many cases that were solved in full. A stored result may have none."""
        return []

    @cached_property
    def figures(self) -> Table:
        """The summary's figures, and any others that stand alone, as a table of one row."""
        singles = {
            k: v for k, v in self._unshaped().items() if _is_single(v) and k not in self.left_out
        }
        shown = {key: v for key, v in self.summary.items() if key not in VERDICT_KEYS}
        table = self.layout.pairs(shown | singles, "summary")
        caveat = as_given(self.words, self.result.get("verdict"))
        return replace(table, notes=[*table.notes, *caveat])

    @cached_property
    def plots(self) -> "list[Plot]":
        """Each plot's id, title and SVG."""
        # Imported by name, since the gateway and the terminal use views and draw nothing.
        draw, plotters = resolve_name("formats.plots.gallery:plots"), self.plotters
        if self.job.finished.kind == "case" and "sounding" in self.job.case.get("ground", ()):
            plotters = (*plotters, "soundings:of_case")
        return list(draw(self.job, plotters, self.worked[:1] if self.draws_worked else ()))

    @cached_property
    def tables(self) -> list[Table]:
        """The tables that most readers want. The terminal prints these."""
        keys = self._parts if self.main is None else self.main
        main = {key: self._parts[key] for key in keys if key in self._parts}
        return [*self.own_tables(), *self.layout.tables(main)]

    @cached_property
    def rows(self) -> list[Table]:
        """A batch's rows, as many as a person would read."""
        return []

    @cached_property
    def details(self) -> list[Table]:
        """The other tables."""
        main = self._parts if self.main is None else self.main
        return list(self.layout.tables({k: v for k, v in self._parts.items() if k not in main}))

    @property
    def beside_steps(self) -> list[Table]:
        """The `details` of a report, which leaves out what its steps say."""
        return self.details

    def ruled(self) -> outcomes.Status:
        """The status by `rule`."""
        return type(self).rule(self.result)

    def sentences(self) -> Iterator[str]:
        """The answer in words. An empty sentence is left out."""
        words = self.words
        figures = [
            f"{words.label(key)} {words.amount(self.summary[key], key)}"
            for key in row_figures(self.job.name, self.summary)
            if is_number(self.summary[key])
        ]
        yield words.say("{}.", words.listed(figures, "; ")) if figures else words.say("Done.")

    def parts(self, result: dict[str, Any]) -> dict[str, Any]:
        """The result's lists and sections, reshaped so that each makes a good table."""
        return result

    def own_tables(self) -> Iterator[Table]:
        """Tables that are made by the view itself. They stand first."""
        yield from ()

    def say(self, phrase: str, *keys: str) -> str:
        """A phrase whose slots are these figures of the summary; nothing if one does not exist."""
        words, values = self.words, [self.summary[key] for key in keys]
        if None in values:
            return ""
        shown = (f"{words.value(v, k)} {words.unit(k)}" for v, k in zip(values, keys, strict=True))
        return words.say(phrase, *(text.rstrip() for text in shown))

    def record(self) -> str:
        """The range that the method's measured record implies, where it has one."""
        record, words = self.result.get("method_record"), self.words
        if not record or record["low_kn"] is None:
            return ""
        return words.say(
            "By this method's record on {} tested piles, nine in ten would carry {} to {}.",
            record["pile_count"],
            *(words.amount(record[key], key) for key in ("low_kn", "high_kn")),
        )

    def without_design(self) -> str:
        """What a pile's analysis says when it has no verdict."""
        phrase = self.words.say("There is no verdict without a design section.")
        return "" if self.result.get("verdict") else phrase

    def _unshaped(self) -> dict[str, Any]:
        return {key: value for key, value in self.result.items() if key not in _SHOWN_APART}

    @cached_property
    def _parts(self) -> dict[str, Any]:
        parts = without(self.parts(self._unshaped()), self.left_out)
        return {key: value for key, value in parts.items() if not _is_single(value)}


def _is_single(value: Any) -> bool:
    if isinstance(value, list):
        return all(map(is_number, value))
    return not isinstance(value, Mapping)


def picked(record: Part, keys: Sequence[str]) -> dict[str, Any]:
    """These keys of a record, in this order. A stored result may lack one."""
    return {key: record.get(key) for key in keys}


def with_steps(result: dict[str, Any]) -> dict[str, Any]:
    """`design_steps` as the values that other methods gave, and then each method's figures."""
    steps = result.pop("design_steps")
    return result | {
        "derived": [picked(step, ("step", "sets", "value")) for step in steps],
        "design_steps": {step["step"]: step["figures"] for step in steps} or None,
    }
