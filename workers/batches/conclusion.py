"""A batch's result, from its chunks' tallies and at most one pass over its rows."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from pilework.model.batch import BatchCaution, BatchNotes, BatchResult, BatchSummary
from pilework.model.calculation import WorkedCase
from pilework.model.plain import plain
from pilework.model.search import SearchFindings
from schemas.batches import Batch, form_of, load_batch
from schemas.carried import carried_warnings
from workers.batches.grid import grid_of
from workers.batches.plan import name_of
from workers.batches.search import listed_piles, search_findings
from workers.batches.tally import Tally, merged, row_warnings, tally_of, warnings_of
from workers.batches.trends import effective_lengths
from workers.worked_cases import worked_if_possible

Rows = Iterable[Mapping[str, Any]]

_MOST_WORKED = 4
_METHODS = {
    "cases": "Each case by its own analysis.",
    "sweep": "Every combination of the varied values, each by the case's analysis.",
    "uncertainty": "Quasi-Monte Carlo on a scrambled Sobol' sequence.",
    "search": "Every combination of the sizes and options, each by the case's analysis.",
}


def conclude(
    shared: Mapping[str, Any],
    rows: Rows,
    tallies: Iterable[Tally] | None = None,
    document_of: Callable[[int], Any] | None = None,
) -> dict[str, Any]:
    """Build a batch's result, as JSON values, without holding its rows in memory.

    Args:
        shared: The batch's document without its `cases`, as in `Plan.shared`.
        rows: All its rows, in input order.
        tallies: Those of its chunks. With them, rows are read only where a finding needs them.
        document_of: Gives a row's document by its index. Without it no row is solved in full.
    """
    listed = "case" not in shared
    batch = Batch(name=shared.get("name")) if listed else load_batch(shared)
    form = "cases" if listed else form_of(shared)
    notes = BatchNotes()
    notes.add([*carried_warnings(shared), *carried_warnings(shared.get("case", {}))])
    counted: list[Tally] = []
    if tallies is None:
        rows = _counting(iter(rows), counted)
    lengths, uncertainty, search = [], None, None
    if batch.uncertainty:
        from workers.batches.uncertainty import uncertainty_findings  # scipy.stats is slow to load.

        uncertainty = uncertainty_findings(batch.case, batch.uncertainty, rows, notes)
    elif batch.search:
        search = search_findings(batch.search, grid_of(batch, shared), rows, notes)
    elif batch.vary:
        lengths = effective_lengths(grid_of(batch, shared), rows, notes)
    if tallies is None:
        deque(rows, maxlen=0)  # Count those that no finding has read.
        tallies = counted
    tally = merged(tallies)
    total, failed, analyses = tally["total"], tally["failed"], tally["analyses"]
    if failed:
        notes.warner(not (search and search.best))(
            "rows_failed",
            f"{failed:,} of {total:,} rows have no answer. The first is {tally['first_failure']}",
            None,
        )
    if batch.vary and total - failed > 1 and len(tally["summaries"]) == 1:
        notes.warn(
            "nothing_varies",
            "Every answered row has the same summary. Check that the analysis uses the varied "
            "values for this case: a layer's own curves, for one, go before its soil properties.",
            "/vary",
        )
    if len(tally["diameters"]) > 1 and _mentions(shared, "elastic_plastic"):
        notes.warn(
            "stiffness_fixed_over_diameter",
            "The diameter varies, but an elastic_plastic curve is a force per metre of pile and "
            "does not grow with it: a wider pile gains no shaft resistance there. To compare "
            "diameters, give those layers a bilinear curve in kPa.",
        )
    result: dict[str, Any] = plain(
        BatchResult(
            form=form,
            name=name_of(batch),
            analysis=analyses[0] if len(analyses) == 1 else None,
            summary=BatchSummary(total, total - failed, failed),
            effective_lengths=lengths,
            uncertainty=uncertainty,
            search=search,
            warnings=[
                BatchCaution(w.code, w.message, None, w.level, w.pointer) for w in notes.warnings
            ]
            + row_warnings(warnings_of(listed_piles(search)) if search else tally),
            provenance=notes.batch_provenance(_METHODS[form]),
            worked_cases=_worked(batch, search, tally, document_of) if document_of else (),
        )
    )
    return result


def _worked(
    batch: Batch, search: SearchFindings | None, tally: Tally, document_of: Callable[[int], Any]
) -> list[WorkedCase]:
    if batch.uncertainty and (base := list(worked_if_possible(None, batch.case))):
        return base
    indices = [index for _, index in sorted(tally["worst"].values(), key=lambda own: -own[0])]
    if search:
        indices = [pile.index for pile in listed_piles(search)[:1]]
    return [own for n in indices[:_MOST_WORKED] for own in worked_if_possible(n, document_of(n))]


def _counting(rows: Iterator[Mapping[str, Any]], counted: list[Tally]) -> Rows:
    while some := list(islice(rows, 500)):
        counted.append(tally_of(some))
        yield from some


def _mentions(value: Any, word: str) -> bool:
    if isinstance(value, dict):
        return any(_mentions(item, word) for item in value.values())
    if isinstance(value, list):
        return any(_mentions(item, word) for item in value)
    return bool(value == word)
