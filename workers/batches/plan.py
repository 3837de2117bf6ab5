"""Checks a batch's shape and size, and cuts it into chunks. The gateway runs this."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from formats.result_csv import Columns
from pilework.model.batch import Form
from pilework.model.faults import InputError, pointer_to, refusal
from pilework.model.fields import declared
from pilework.model.search import DesignCheck
from schemas.batches import Batch, form_of, is_batch, load_batch
from workers.analyses import ANALYSES, Analysis, analysis_of
from workers.batches.base_case import check_grid
from workers.batches.chunks import even_chunk, local_chunk, mixed_chunk, row_ms, varied_row_ms
from workers.batches.grid import SEARCH_AXES, Grid, grid_of
from workers.batches.scatter import scatter_of, summary_fields

__all__ = ["Plan", "columns_for", "is_batch", "plan_batch", "stated_document"]

MAX_CASES = 100_000


@dataclass(frozen=True)
class Plan:
    """A batch that can be run. Row `i` is in chunk `i // chunk_size`."""

    form: Form
    name: str | None
    analyses: tuple[str, ...]
    total: int
    chunk_size: int
    shared: dict[str, Any]
    """What every chunk needs: the batch's document without its `cases`."""
    cases: Sequence[Any] | None = None

    @property
    def analysis(self) -> str | None:
        """The analysis of all its rows, or None where they are mixed."""
        return self.analyses[0] if len(self.analyses) == 1 else None

    @property
    def chunk_count(self) -> int:
        return math.ceil(self.total / self.chunk_size)

    def span(self, chunk: int) -> tuple[int, int]:
        """A chunk's first row, and the row after its last."""
        return chunk * self.chunk_size, min((chunk + 1) * self.chunk_size, self.total)

    def case(self, index: int) -> Any:
        """A row's case, where the batch is a list of them."""
        return None if self.cases is None else self.cases[index]

    def part(self, chunk: int) -> Sequence[Any] | None:
        """What this chunk alone needs: its cases, where the batch is a list of them."""
        return None if self.cases is None else self.cases[slice(*self.span(chunk))]


def plan_batch(document: Any, max_cases: int = MAX_CASES, local: bool = False) -> Plan:
    """Check a batch and divide it into chunks. Raises InputError if it is malformed or too large.

    Args:
        document: The batch as parsed JSON.
        max_cases: The most rows that it may have.
        local: Whether one process runs all the chunks, which may then be larger.
    """
    form, batch = form_of(document), load_batch(document)
    shared = {key: value for key, value in document.items() if key != "cases"}
    if batch.cases is not None:
        total = within_limit(max_cases, len(batch.cases), "/cases")
        names = tuple(filter(None, dict.fromkeys(map(analysis_name, batch.cases))))
        times_ms = [row_ms(case) for case in batch.cases]
        size = local_chunk(total, sum(times_ms) / total) if local else mixed_chunk(times_ms)
        return Plan(form, batch.name, names, total, size, shared, batch.cases)
    analysis = _analysis(batch)
    if batch.uncertainty:
        total = within_limit(max_cases, batch.uncertainty.samples, "/uncertainty/samples")
        scatter = scatter_of(analysis, batch.case, batch.uncertainty)
        each_ms = varied_row_ms(scatter.document) + 0.01 * len(scatter.inputs)
    else:
        grid = grid_of(batch, document)
        total = within_limit(max_cases, grid.total, "/search" if batch.search else "/vary")
        check_grid(analysis, grid, {path: _pointer(batch, path) for path in grid.axes})
        each_ms = _slowest_ms(grid)
    size = (local_chunk if local else even_chunk)(total, each_ms)
    return Plan(form, name_of(batch), (analysis.name,), total, size, shared)


def name_of(batch: Batch) -> str | None:
    """A batch's name, or else that of its one case."""
    return batch.name or case_name(batch.case)


def case_name(document: Any) -> str | None:
    name = document.get("name") if isinstance(document, Mapping) else None
    return name[:500] if isinstance(name, str) else None


def analysis_name(document: Any) -> str | None:
    """The analysis that a case names, if it exists."""
    name = document.get("analysis") if isinstance(document, dict) else None
    return name if isinstance(name, str) and name in ANALYSES else None


def stated_document(shared: Mapping[str, Any], index: int, case: Any = None) -> Any:
    """The document of a row of a list (which is `case`), a sweep or a search."""
    return grid_of(load_batch(shared), shared).document(index) if "case" in shared else case


def columns_for(shared: Mapping[str, Any], analyses: Iterable[str]) -> Columns:
    """The columns of a batch's rows, known before any is run."""
    summaries = {name: summary_fields(ANALYSES[name]) for name in analyses}
    if "case" not in shared:
        return Columns.of((), summaries)
    batch = load_batch(shared)
    if batch.uncertainty:
        scatter = scatter_of(_analysis(batch), batch.case, batch.uncertainty)
        return Columns.of((entry.path for entry in scatter.inputs), summaries)
    design = [entry.name for entry in declared(DesignCheck)] if batch.search else []
    return Columns.of(grid_of(batch, shared).axes, summaries, design)


def _analysis(batch: Batch) -> Analysis:
    try:
        analysis = analysis_of(batch.case)
    except InputError as error:
        raise InputError(fault.under("/case") for fault in error.faults) from None
    if batch.search and analysis.name not in ("load_settlement", "capacity"):
        raise refusal("/case/analysis", "A design search needs a load_settlement or capacity case.")
    return analysis


def _pointer(batch: Batch, path: str) -> str:
    return pointer_to("search", SEARCH_AXES[path]) if batch.search else pointer_to("vary", path)


def within_limit(limit: int, total: int, pointer: str) -> int:
    """A batch's `total` of rows. Raises InputError at `pointer` if that is over `limit`."""
    if total > limit:
        count = f"{total:,}" if total < 10**15 else "over 10^15"
        raise refusal(pointer, f"Makes {count} cases; the limit is {limit:,}. Split the batch.")
    return total


def _slowest_ms(grid: Grid) -> float:
    """The time of the slowest among a few rows that show the first values of every path."""
    indices, stride = {0, grid.total - 1}, grid.total
    for values in grid.axes.values():
        stride //= len(values)
        indices |= {place * stride for place in range(min(len(values), 8))}
    return max(varied_row_ms(grid.document(index)) for index in indices)
