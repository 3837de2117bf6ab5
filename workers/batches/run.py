"""Runs the rows of a batch. Workers and `pilework run` both call this."""

import logging
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pkgutil import resolve_name
from typing import Any

from pilework.lockstep.passes import in_lockstep
from pilework.model.faults import InputError
from pilework.model.fields import Input, given
from pilework.model.ground import Ground
from pilework.model.plain import plain
from pilework.studies.design_figures import design_figures
from pilework.together import solve_or_bisect
from schemas.batches import Batch, load_batch
from schemas.paths import keys_of, with_values
from schemas.variants import Variants
from workers.analyses import ANALYSES, Analysis, analysis_of, load_case
from workers.batches.chunks import paced
from workers.batches.conclusion import conclude
from workers.batches.grid import grid_of
from workers.batches.plan import Plan, analysis_name, case_name, stated_document
from workers.batches.scatter import scatter_of
from workers.store.records import JobError

__all__ = ["conclude", "conclude_plan", "failed_rows", "row_document", "run_chunk"]

_log = logging.getLogger(__name__)


@dataclass(slots=True)
class _Task:
    """A row of a batch, with its case and its outcome once they are known."""

    row: dict[str, Any]
    load: Callable[[Any], Input]
    given: Any
    """What `load` takes: the row's values, or its document."""
    case: Any = None
    outcome: Any = None


def run_chunk(
    shared: Mapping[str, Any],
    start: int,
    stop: int,
    cases: Sequence[Any] | None = None,
    within_s: float | None = None,
) -> list[dict[str, Any]]:
    """Solve some rows of a planned batch. Whatever goes wrong in a case stays in its row.

    Args:
        shared: The batch's document without its `cases`, as in `Plan.shared`.
        start: The first row, from 0.
        stop: The row after the last.
        cases: The cases of these rows, where the batch is a list.
        within_s: Return only the rows that fit in this time, and one at least.
    """
    batch = None if cases is not None else load_batch(shared)
    tasks, variants = _tasks(batch, shared, start, stop, cases)
    done = 0
    for count in [len(tasks)] if within_s is None else paced(len(tasks), within_s):
        if variants:
            _load_in_lockstep(variants, tasks[done : done + count])
        _solve(tasks[done : done + count])
        done += count
    del tasks[done:]
    if batch and batch.search:
        _add_design_figures(batch, shared, tasks)
    return [task.row for task in tasks]


def _load_in_lockstep(variants: Variants, tasks: Sequence[_Task]) -> None:
    """Give their cases to the rows that prove sound when checked together."""
    with suppress(Exception):  # The row meets its error again when it is loaded alone.
        variants.load(tasks[0].given)
    built = [(task, case) for task in tasks if (case := variants.unchecked(task.given))]
    for place, sound in in_lockstep(variants.is_sound, [case for _, case in built]).items():
        task, case = built[place]
        task.case = case if sound else None


def _solve(tasks: Sequence[_Task]) -> None:
    sound: dict[str, list[_Task]] = {}
    for task in tasks:
        try:
            task.case = task.case or task.load(task.given)
        except Exception as error:
            _fail(task.row, error)
        else:
            sound.setdefault(task.row["analysis"], []).append(task)
    for name, group in sound.items():
        for task, outcome in zip(group, _outcomes(ANALYSES[name], group), strict=True):
            task.outcome = outcome
            _record(task.row, outcome)


def failed_rows(
    shared: Mapping[str, Any],
    start: int,
    stop: int,
    cases: Sequence[Any] | None,
    error: Mapping[str, Any],
) -> list[dict[str, Any]]:
    """The rows of a chunk that could not be run, each with this error."""
    batch = None if cases is not None else load_batch(shared)
    tasks, _ = _tasks(batch, shared, start, stop, cases)
    return [task.row | {"error": {"errors": [], **error}} for task in tasks]


def row_document(shared: Mapping[str, Any], index: int, case: Any = None) -> Any:
    """The document that gives a row's result when it is run alone.

    Args:
        shared: The batch's document without its `cases`, as in `Plan.shared`.
        index: The row, from 0.
        case: The row's case, where the batch is a list.
    """
    if "uncertainty" not in shared:
        return stated_document(shared, index, case)
    paths, (values,) = _values(load_batch(shared), shared, index, index + 1)
    return with_values(shared["case"], map(keys_of, paths), values)


def conclude_plan(plan: Plan, rows: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """The result of a batch that was run in this process."""
    return conclude(plan.shared, rows, None, lambda n: row_document(plan.shared, n, plan.case(n)))


def _values(
    batch: Batch, shared: Mapping[str, Any], start: int, stop: int
) -> tuple[list[str], Sequence[tuple[Any, ...]]]:
    """The paths that a batch sets, and their values in some of its rows."""
    if batch.uncertainty is None:
        grid = grid_of(batch, shared)
        return list(grid.axes), grid.values(start, stop)
    from pilework.studies.sampling import samples  # scipy.stats is slow to load.

    inputs = scatter_of(analysis_of(batch.case), batch.case, batch.uncertainty).inputs
    return [entry.path for entry in inputs], samples(inputs, batch.uncertainty.seed, start, stop)


def _tasks(
    batch: Batch | None,
    shared: Mapping[str, Any],
    start: int,
    stop: int,
    cases: Sequence[Any] | None,
) -> tuple[list[_Task], Variants | None]:
    """The rows, and what loads them unless the batch is a list."""
    tasks = []
    if batch is None:
        load = partial(_load_listed, {})
        for index, case in enumerate(given(cases), start):
            row = _row(index, case_name(case), analysis_name(case), {})
            tasks.append(_Task(row, load, case))
        return tasks, None
    analysis, name = analysis_of(batch.case), case_name(batch.case)
    paths, rows = _values(batch, shared, start, stop)
    base = grid_of(batch, shared).case if batch.search else batch.case
    variants = Variants(analysis.loader, base, [keys_of(path) for path in paths])
    for index, values in enumerate(rows, start):
        inputs = dict(zip(paths, values, strict=True))
        row = _row(index, case_name(inputs) if "name" in inputs else name, analysis.name, inputs)
        tasks.append(_Task(row, variants.load, values))
    return tasks, variants


def _load_listed(grounds: dict[Ground, Ground], document: Any) -> Input:
    """A list's case. Equal grounds become one, whose strata and sounding are then read once."""
    case: Any = load_case(document)[1]
    if (ground := getattr(case, "ground", None)) is not None:
        case = replace(case, ground=grounds.setdefault(ground, ground))
    return case  # type: ignore[no-any-return]


def _row(
    index: int, name: str | None, analysis: str | None, inputs: dict[str, Any]
) -> dict[str, Any]:
    return {
        "index": index,
        "name": name,
        "analysis": analysis,
        "inputs": inputs,
        "status": "failed",
        "summary": None,
        "warnings": [],
        "error": None,
    }


def _outcomes(analysis: Analysis, tasks: Sequence[_Task]) -> list[Any]:
    """For each case, something with a summary and warnings, or the exception that it raised."""
    cases = [task.case for task in tasks]
    if analysis.batch_solver:
        return solve_or_bisect(resolve_name(analysis.batch_solver), cases, Exception)
    solve_each = partial(map, resolve_name(analysis.solver))
    return [solve_or_bisect(solve_each, [case], Exception)[0] for case in cases]


def _record(row: dict[str, Any], outcome: Any) -> None:
    if isinstance(outcome, Exception):
        _fail(row, outcome)
        return
    try:
        row["summary"] = plain(outcome.summary)
    except FloatingPointError as error:
        _fail(row, error)
        return
    row["status"] = "succeeded"
    row["warnings"] = [caution.__dict__.copy() for caution in outcome.warnings]


def _fail(row: dict[str, Any], error: Exception) -> None:
    if isinstance(error, InputError):
        failure = JobError("invalid_input", " ".join(map(str, error.faults)), error.faults)
    elif isinstance(error, MemoryError):
        failure = JobError("memory_limit", "This case needs more memory than a worker may use.")
    else:
        _log.error("Row %d failed unexpectedly.", row["index"], exc_info=error)
        detail = f"Pilework failed on this case ({type(error).__name__}). Please report it."
        failure = JobError("internal_error", detail)
    row["error"] = failure.as_json()


def _add_design_figures(batch: Batch, shared: Mapping[str, Any], tasks: Sequence[_Task]) -> None:
    search, grid = given(batch.search), grid_of(batch, shared)
    options = search.grouting_options
    for task in tasks:
        row, check = task.row, None
        if row["summary"]:
            option = options[grid.places(row["index"])[0]] if options else None
            summary, verdict = task.outcome.summary, task.outcome.verdict
            check = design_figures(search, task.case.pile, option, summary, verdict)
        row["design"] = plain(check)
