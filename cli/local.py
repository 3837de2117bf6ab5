"""Runs a case or a batch in this process, by the functions that workers call.

`pilework run` and `pilework.run` both come here.
"""

import os
from pathlib import Path
from typing import Any

from cli.garbage import collecting_seldom
from formats.files import Finished
from schemas.batch_forms import is_batch
from workers.analyses import load_case
from workers.execute import run_case

_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def is_table(path: str | os.PathLike[str]) -> bool:
    """Whether a file's name says that it holds a table of cases, and not JSON."""
    return Path(path).suffix.lower() in _TABLES


def check_document(document: Any, max_cases: int) -> object:
    if not is_batch(document):
        return load_case(document)
    from workers.batches.plan import plan_batch  # A single case starts sooner without it.

    return plan_batch(document, max_cases)


def run_here(document: Any, max_cases: int) -> Finished:
    if not is_batch(document):
        return Finished("case", document, run_case(document))
    from cli.progress import RowLog, progress_bar
    from workers.batches.plan import plan_batch
    from workers.batches.run import conclude_plan, run_chunk

    plan, rows = plan_batch(document, max_cases, local=True), RowLog()
    with collecting_seldom(), progress_bar() as advance:
        for chunk in range(plan.chunk_count):
            start, stop = plan.span(chunk)
            advance(start, plan.total)
            rows.add(run_chunk(plan.shared, start, stop, plan.part(chunk)))
        advance(plan.total, plan.total)
        return Finished("batch", document, conclude_plan(plan, rows), rows)
