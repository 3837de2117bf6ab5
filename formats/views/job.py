"""A finished job, as views and plots read it."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from formats.files import Finished
from formats.language.words import Words
from formats.views.lookup import row_figures
from formats.views.tables import Table
from pilework.model.plain import is_number

Part = Mapping[str, Any]


@dataclass
class Tally:
    """What the plots and the headline need of a batch's rows. It is small even for many rows."""

    values: dict[str, list[Any]] = field(default_factory=lambda: defaultdict(list))
    """The values of each varied path, in order."""
    places: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    """For each path, which of its values each row has."""
    figures: dict[tuple[str, str], dict[int, float]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    """For an analysis and a key of its summary, the number of each row that has one."""
    criteria: dict[str, None] = field(default_factory=dict)
    verdicts: Counter[str] = field(default_factory=Counter)
    names: list[str] = field(default_factory=list)
    _seen: dict[tuple[str, Any], int] = field(default_factory=dict)

    def add(self, row: Part) -> None:
        for path, value in row["inputs"].items():
            mark = value if is_number(value) else json.dumps(value, sort_keys=True)
            if (path, mark) not in self._seen:
                self._seen[path, mark] = len(self.values[path])
                self.values[path].append(value)
            self.places[path].append(self._seen[path, mark])
        summary = row["summary"] or {}
        for key in row_figures(row["analysis"], summary):
            found = self.figures[row["analysis"], key]
            if is_number(summary.get(key)):
                found[len(self.names)] = summary[key]
        if criterion := summary.get("capacity_criterion"):
            self.criteria[criterion] = None
        if verdict := summary.get("verdict"):
            self.verdicts[verdict] += 1
        self.names.append(row["name"] or "")

    def main_figures(self) -> Iterator[tuple[tuple[str, str], dict[int, float]]]:
        """The first two figures of each analysis. A share is left to the table."""
        taken: Counter[str] = Counter()
        for (analysis, key), found in self.figures.items():
            taken[analysis] += 1
            if taken[analysis] <= 2 and not key.endswith("share"):
                yield (analysis, key), found


@dataclass(frozen=True)
class Job:
    """A case, a batch or an operation, with the words to describe it in."""

    finished: Finished

    @property
    def result(self) -> Part:
        return self.finished.result

    @property
    def summary(self) -> Part:
        return self.result.get("summary") or {}

    @property
    def stages(self) -> Sequence[Part]:
        """The steps that a case's result recorded, if any."""
        return self.result.get("calculation") or self.result.get("resistance_steps") or ()

    @property
    def name(self) -> str:
        """The analysis of a case, the form of a batch, or the name of an operation."""
        if self.finished.kind == "operation":
            return str(self.finished.document["operation"])
        return str(self.result["form" if self.finished.kind == "batch" else "analysis"])

    @property
    def topic(self) -> str:
        """Its name in the language tables, where `cases` is the batch form."""
        is_table = (self.finished.kind, self.name) == ("operation", "cases")
        return "case_table" if is_table else self.name

    @cached_property
    def case(self) -> Part:
        """The document of the case, or of a batch's base case, without its nulls."""
        document = self.finished.document
        case: Part = stated(document if self.finished.kind == "case" else document.get("case"))
        return case or {}

    @cached_property
    def title_block(self) -> Part:
        """That of a document or of an operation's options. A batch's goes before its case's."""
        document = self.finished.document
        parts = (self.case, document, document.get("options") or {})
        blocks = [stated(part.get("title_block")) for part in parts]
        return {k: v for block in blocks if isinstance(block, Mapping) for k, v in block.items()}

    @property
    def ground_level_m(self) -> float | None:
        level = self.title_block.get("ground_level_m")
        return level if is_number(level) else None

    @cached_property
    def input_hash(self) -> str:
        """A batch's is that of its document. An operation that was stored without one has none."""
        stored = (self.result.get("provenance") or {}).get("input_hash")
        if stored or self.finished.kind != "batch":
            return str(stored or "")
        document = _untitled(self.finished.document)
        return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()

    def alone(self, document: Part, result: Part, level_m: float | None = None) -> "Job":
        """One of its cases as a job. `level_m` is that of its ground, if it is not this job's."""
        own = document.get("title_block") or {}
        block = {**self.title_block, **stated(own), **stated({"ground_level_m": level_m})}
        result = {"analysis": document.get("analysis", ""), **result}
        document = {"analysis": result["analysis"], **document, "title_block": block}
        return Job(replace(self.finished, kind="case", document=document, result=result, rows=()))

    @cached_property
    def words(self) -> Words:
        analysis = self.result.get("analysis") if self.finished.kind == "batch" else None
        return Words(self.finished.language, analysis or self.topic, self.finished.units)

    @cached_property
    def tally(self) -> Tally:
        tally = Tally()
        for row in self.finished.rows:
            tally.add(row)
        tally.figures = {name: found for name, found in tally.figures.items() if found}
        return tally


class Worked(NamedTuple):
    """One of a job's many cases, with its steps and its defaults."""

    title: str
    job: Job
    place: int | None = None
    """Among a batch's rows or a model's piles, from 0."""
    givens: Sequence[Table] = ()
    """What its steps read that the job's inputs do not show."""


def _untitled(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _untitled(inner) for key, inner in value.items() if key != "title_block"}
    return list(map(_untitled, value)) if isinstance(value, list) else value


def stated(value: Any) -> Any:
    """A document without its null members, which mean the same as absent ones."""
    if isinstance(value, Mapping):
        return {key: stated(inner) for key, inner in value.items() if inner is not None}
    return [stated(item) for item in value] if isinstance(value, list | tuple) else value
