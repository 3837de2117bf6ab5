"""Bounds on what a worker makes: the size of a result, and the cells of a workbook."""

from collections.abc import Mapping
from itertools import islice
from statistics import fmean
from typing import Any

from formats.files import Finished
from formats.quick_json import quick_json
from formats.tabulate import leaves
from pilework.model.faults import refusal
from workers.settings import MB, Settings
from workers.store.serialization import to_json

_FASTEST_CELLS_A_SECOND = 150_000
_ROWS_SAMPLED = 100


def result_json(result: Mapping[str, Any], settings: Settings, of_a_case: bool = False) -> bytes:
    """A result as it is stored. Raises InputError if it is too large.

    A case's figures are known to be finite. Any other result is searched for NaN as it is written.
    """
    content = quick_json(result) if of_a_case else to_json(result)
    if len(content) > settings.max_result_mb * MB:
        raise refusal(
            "",
            f"The result takes {len(content) / MB:,.1f} MB; the limit is "
            f"{settings.max_result_mb:g} MB (PILEWORK_MAX_RESULT_MB). "
            "Ask for fewer loads, settlements or piles at once.",
        )
    return content


def check_workbook(finished: Finished, rows: int, settings: Settings) -> None:
    """Raise InputError for a workbook that has too many cells to be written in time.

    Args:
        finished: The job to export.
        rows: How many rows with an answer it has, if it is a batch.
        settings: Holds the limit, or else the time that a task may take.
    """
    most = settings.max_workbook_cells or settings.task_time_limit_s * _FASTEST_CELLS_A_SECOND
    sample = [_figures(row) for row in islice(finished.rows, _ROWS_SAMPLED)]
    cells = _values(finished.result) + (rows * fmean(sample) if sample else 0)
    if cells > most:
        raise refusal(
            "",
            f"This workbook would have about {cells:,.0f} cells; the limit is {most:,.0f} "
            "(PILEWORK_MAX_WORKBOOK_CELLS). Take the result as CSV or JSON instead.",
        )


def _figures(row: Mapping[str, Any]) -> int:
    return len(row["inputs"]) + sum(value is not None for _, value in leaves(row["summary"]))


def _values(value: Any) -> int:
    if isinstance(value, dict | list):
        return sum(map(_values, value.values() if isinstance(value, dict) else value))
    return int(value is not None)
