"""The rows and the result of a batch."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pilework.model.calculation import WorkedCase
from pilework.model.faults import Fault
from pilework.model.result import Caution, Level, Notes
from pilework.model.search import DesignCheck, SearchFindings
from pilework.model.uncertainty import UncertaintyFindings
from pilework.version import __version__

Form = Literal["cases", "sweep", "uncertainty", "search"]


@dataclass(frozen=True)
class RowFault(Fault):
    """One fault in a row's case. It points into the row's own document."""


@dataclass(frozen=True)
class RowError:
    """Why a row has no answer."""

    code: Annotated[str, "invalid_input, internal_error, crashed, time_limit or memory_limit."]
    detail: Annotated[str, "The cause, in words."]
    errors: Annotated[Sequence[RowFault], "Every fault in the case."]


@dataclass(frozen=True)
class Row:
    """One case of a batch. It equals the same case run alone."""

    index: Annotated[int, "Its place in the batch, from 0."]
    name: Annotated[str | None, "The case's name."]
    analysis: Annotated[str | None, "The case's analysis; null where it names none that exists."]
    inputs: Annotated[Mapping[str, Any | None], "The values that this row sets, by dotted path."]
    status: Annotated[Literal["succeeded", "failed"], "Whether it has an answer."]
    summary: Annotated[Mapping[str, Any | None] | None, "The summary of its result."]
    warnings: Annotated[Sequence[Caution], "The warnings of its result."]
    error: RowError | None
    design: Annotated[DesignCheck | None, "Only in a design search."] = None
    text: Annotated[
        Mapping[str, Any | None] | None,
        "Only where a language or units are asked for: its values, worded and rounded.",
    ] = None


@dataclass(frozen=True)
class BatchSummary:
    """How many rows there are."""

    total: Annotated[int, "All rows."]
    succeeded: Annotated[int, "Rows with an answer."]
    failed: Annotated[int, "Rows without one."]


@dataclass(frozen=True)
class BatchCaution:
    """A warning about the batch, or one that some of its rows carry."""

    code: Annotated[str, "A stable name for this kind of warning."]
    message: Annotated[str, "What it means; of rows, as the first of them at this level has it."]
    rows: Annotated[
        int | None,
        "How many rows carry it, in a search of those listed; null for one about the whole batch.",
    ]
    level: Annotated[Level, "warning or note; of rows, the gravest that any has."] = "warning"
    pointer: Annotated[
        str | None,
        "JSON pointer to its place, if any: in the batch, or in that row's own document.",
    ] = None


@dataclass(frozen=True)
class BatchProvenance:
    """How a batch's result came about. A row's full result has its own provenance."""

    version: Annotated[str, "The release of Pilework that computed it."]
    method: Annotated[str, "How the rows were made and judged."]
    assumptions: Annotated[Sequence[str], "What that takes for granted."]


class BatchNotes(Notes):
    """Collects the warnings and assumptions of a whole batch."""

    def batch_provenance(self, method: str) -> BatchProvenance:
        return BatchProvenance(__version__, method, tuple(self._assumptions))


@dataclass(frozen=True)
class EffectiveLength:
    """The length beyond which 10% more pile gains less than 1% more capacity."""

    inputs: Annotated[Mapping[str, Any | None], "The other varied values, by dotted path."]
    effective_length_m: Annotated[
        float | None, "One of the swept lengths; null where the longest pile still gains."
    ]
    capacity_kn: Annotated[float | None, "Capacity at that length."]
    capacity_criterion: Annotated[str, "The criterion, on which the effective length depends."]


@dataclass(frozen=True, kw_only=True)
class BatchResult:
    """What a batch found. Its rows are read apart."""

    form: Annotated[Form, "The kind of batch."]
    name: Annotated[str | None, "The batch's name, or else that of its one case."]
    analysis: Annotated[str | None, "The analysis of its rows; null where they are mixed."]
    summary: BatchSummary
    effective_lengths: Annotated[
        Sequence[EffectiveLength], "For a load_settlement sweep over three or more lengths."
    ]
    uncertainty: UncertaintyFindings | None
    search: SearchFindings | None
    warnings: Annotated[Sequence[BatchCaution], "What to know before using the figures."]
    provenance: BatchProvenance
    worked_cases: Annotated[
        Sequence[WorkedCase],
        "A search's best or nearest pile; a study's base case; else for each analysis the most "
        "utilised row, or the first with an answer.",
    ] = ()
