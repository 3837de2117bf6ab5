"""The rows of a batch, as many of them as a person would read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from formats.language.words import NOTHING, Words
from formats.views.axes import MOST_SECTIONS, axes_of, is_bulky
from formats.views.base import View
from formats.views.job import Job, Part, Worked
from formats.views.lookup import row_figures
from formats.views.tables import Column, Table, column_of, columns_of, cut_short, marks_of
from formats.views.verdict import VERDICT_KEYS
from pilework.model.result import at_level
from pilework.verdict import outcomes

MOST_CASES, _MOST_FAILURES, _MOST_RANGES = 150, 50, 3


class BatchView(View):
    """What the forms of a batch share."""

    rule = outcomes.answered_batch
    draws_worked = True

    @cached_property
    def worked(self) -> list[Worked]:
        found = []
        for own in self.result.get("worked_cases", ()):
            job, givens = self.job.alone(own["document"], own["result"]), []
            if own["index"] is not None and self.job.topic != "cases":
                rows = islice(self.job.finished.rows, own["index"], own["index"] + 1)
                columns = [
                    Column(
                        axis.name, self.words.unit(axis.path), [axis.full(row["inputs"][axis.path])]
                    )
                    for row in rows
                    for axis in axes_of(self.job)
                ]
                givens = [Table("", columns, form="pairs")]
            found.append(Worked(self._named(own), job, own["index"], givens))
        return found

    def _named(self, worked: Part) -> str:
        if worked["index"] is None:
            return self.words.say("The base case")
        name = worked["result"]["name"] if self.job.topic == "cases" else None
        return self.words.listed(
            filter(None, (self.words.say("Case {}", worked["index"] + 1), name)), ": "
        )

    @cached_property
    def rows(self) -> list[Table]:
        failures = [_failures(self.job)] if self.summary["failed"] else []
        return [*self.row_tables(), *failures]

    def row_tables(self) -> Iterator[Table]:
        """The first rows, each with any verdict and its main figures."""
        job, words = self.job, self.words
        rows = list(islice(job.finished.rows, MOST_CASES))
        columns = [_numbers(words, rows), *input_columns(job, rows), *_figures(job, rows)]
        marks = marks_of([row["summary"] or {"status": "fail"} for row in rows])
        table = Table(words.say("The cases"), columns, legend(job), marks)
        yield table.cut(words, range(len(rows)), self.summary["total"])

    def sentences(self) -> Iterator[str]:
        words, tally = self.words, self.job.tally
        yield self.say("{} of {} cases have an answer.", "succeeded", "total")
        if tally.verdicts:
            counts = (words.number(tally.verdicts[word]) for word in ("pass", "fail", "incomplete"))
            yield words.say("Verdicts: {} pass, {} fail, {} incomplete.", *counts)
        for (_, key), found in islice(tally.figures.items(), _MOST_RANGES):
            if not key.endswith("share"):
                low, high = (words.amount(end(found.values()), key) for end in (min, max))
                span = words.say("{}: from {} to {}.", words.label(key), low, high)
                yield span if low != high else words.say("{}: {}.", words.label(key), low)
        if len(tally.criteria) == 1:
            yield words.say("Criterion: {}.", words.text(next(iter(tally.criteria))))


def legend(job: Job) -> list[str]:
    """What each varied section holds, since a cell gives only its number."""
    return [
        job.words.say("{}: {}.", axis.brief(value), axis.full(value))
        for axis in axes_of(job)
        for value in axis.values[:MOST_SECTIONS]
        if is_bulky(value)
    ]


def _failures(job: Job) -> Table:
    """The first cases with no answer. Those with one cause share a row."""
    words, failed = job.words, job.summary["failed"]
    causes: dict[str, list[str]] = defaultdict(list)
    for row in islice(
        (row for row in job.finished.rows if row["error"]), min(failed, _MOST_FAILURES)
    ):
        causes[_cause(words, row["error"])].append(str(row["index"] + 1))
    columns = [
        Column(words.label("index"), "", [", ".join(numbers) for numbers in causes.values()]),
        Column(words.label("reason"), "", list(causes)),
    ]
    return Table(
        words.say("Cases with no answer"), columns, cut_short(words, _MOST_FAILURES, failed)
    )


def _numbers(words: Words, rows: Sequence[Part]) -> Column:
    return column_of(words, "index", [row["index"] for row in rows])


def _cause(words: Words, error: Part) -> str:
    faults = [
        words.listed(
            filter(None, (fault["pointer"], words.text(fault["detail"], fault["pointer"]))), ": "
        )
        for fault in error.get("errors", ())[:3]
    ]
    return " ".join(faults) or words.text(error["detail"])


def input_columns(job: Job, rows: Sequence[Part]) -> list[Column]:
    """The varied values of some rows."""
    columns = []
    for axis in axes_of(job):
        if axis.path in rows[0]["inputs"]:
            values = [row["inputs"][axis.path] for row in rows]
            cells, unit = list(map(axis.brief, values)), job.words.unit(axis.path)
            numeric = axis.numbers is not None
            columns.append(Column(axis.name, unit, cells, numeric, key=axis.path, values=values))
    return columns


def _figures(job: Job, rows: Sequence[Part]) -> list[Column]:
    records = []
    for row in rows:
        found = row["summary"] or {}
        keys = (*VERDICT_KEYS, *row_figures(row["analysis"], found), "capacity_criterion")
        record = {"name": None if row["inputs"] else row["name"]}
        record["analysis"] = None if job.result["analysis"] else row["analysis"]
        records.append(record | {key: found.get(key) for key in keys})
    counts = [
        NOTHING if row["error"] else str(len(at_level("warning", row["warnings"]))) for row in rows
    ]
    warnings = Column(job.words.label("warnings"), "", counts, numeric=True)
    return [*columns_of(job.words, records, "summary"), warnings]
