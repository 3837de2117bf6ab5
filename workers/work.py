"""What a worker does for each kind of job. Nothing here writes a job's record."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, cast

from formats.files import File, Finished, Product
from pilework.model.faults import pointer_to, refusal
from pilework.model.plain import plain
from pilework.model.result import Notes
from pilework.version import __version__
from workers.batches.run import conclude, failed_rows, row_document, run_chunk
from workers.batches.tally import tally_of
from workers.bounds import check_workbook
from workers.execute import run_case
from workers.exports import EXPORTS
from workers.operations import OPERATIONS, SharedWork
from workers.scratch import scratch_folder
from workers.store.errors import NotFound
from workers.store.job_store import JobStore
from workers.store.leases import Claim
from workers.store.records import Job
from workers.store.rows import PackedRows, pack_rows

_CHUNK_S = 0.4
"""A slow chunk hands back its rest after about this long, so that other work gets a turn."""
_last_batch: dict[str, dict[str, Any]] = {}
_last_work: dict[str, SharedWork] = {}


def _shared(store: JobStore, batch: Job) -> dict[str, Any]:
    """A batch's document, cached: a long one would otherwise be parsed for every chunk."""
    if batch.id not in _last_batch:
        _last_batch.clear()
        _last_batch[batch.id] = store.shared(batch)
    return _last_batch[batch.id]


def chunk_rows(store: JobStore, claim: Claim) -> PackedRows:
    """Solve the claimed rows of a batch, or as many as fit in the time of one chunk."""
    job, start, stop = claim.job, claim.start, claim.stop
    if job.kind == "operation":
        found = _begun(store, job).part(start, stop, job.total)
        # The first part of the chunk holds what all of them found.
        shares = (found if index == start else [] for index in range(start, stop))
        return pack_rows([{"status": "succeeded", "found": own} for own in shares], {})
    shared, cases = _shared(store, job), store.cases(job, start, stop)
    if claim.lost is None:
        rows = run_chunk(shared, start, stop, cases, within_s=_CHUNK_S)
    else:
        rows = failed_rows(shared, start, stop, cases, claim.lost.as_json())
    return pack_rows(rows, tally_of(rows))


def product_of(store: JobStore, job: Job) -> Product:
    """A job's result, and any files. For a batch, its conclusion from all its rows."""
    document = store.shared(job)
    match job.kind:
        case "case":
            return Product(run_case(document))
        case "batch":
            document_of = partial(_row_document, store, job, document)
            return Product(conclude(document, store.rows(job), store.tallies(job), document_of))
        case "operation":
            return _operate(store, job, document)
        case "export":
            return _export(store, store.get(document["job"], job.owner), document)
        case "row":
            batch = store.get(document["job"], job.owner)
            return _row(store, batch, document["index"], document.get("solved", True))


def _operate(store: JobStore, job: Job, document: dict[str, Any]) -> Product:
    if job.total == 1:
        files = _files(store, job, document)
        return OPERATIONS[document["operation"]].run(document["options"], files)
    work = _begun(store, job)
    _last_work.clear()
    return work.conclude(one for part in store.parts(job) for one in part["found"])


def _begun(store: JobStore, job: Job) -> SharedWork:
    """A shared operation, cached: its files would otherwise be read for every chunk."""
    if job.id not in _last_work:
        _last_work.clear()
        document = store.shared(job)
        files = _files(store, job, document)
        _last_work[job.id] = OPERATIONS[document["operation"]].begin(document["options"], files)
    return _last_work[job.id]


def _files(store: JobStore, job: Job, document: dict[str, Any]) -> dict[str, File]:
    files = {}
    for role, file_id in document["files"].items():
        try:
            files[role] = store.files.read(file_id, job.owner)
        except NotFound as error:
            raise refusal(pointer_to("files", role), str(error)) from None
    return files


@dataclass(frozen=True)
class _Rows:
    """A batch's rows, read afresh on each pass, so that they are never all in memory."""

    store: JobStore
    job: Job

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return self.store.rows(self.job)


def _export(store: JobStore, source: Job, terms: dict[str, Any]) -> Product:
    finished = Finished(
        kind=cast(Literal["case", "batch", "operation"], source.kind),
        document=json.loads(b"".join(store.document(source))),
        result=json.loads(store.result(source)),
        rows=_Rows(store, source) if source.kind == "batch" else (),
        language=terms["language"],
        units=terms.get("units", "si"),
    )
    if source.kind == "operation":
        finished = replace(finished, file_names=dict(_file_names(store, source, finished.document)))
    if terms["suffix"] == "xlsx":
        check_workbook(finished, source.total - source.failed_rows, store.settings)
    with scratch_folder():
        file = EXPORTS[terms["suffix"]].render(finished, f"pilework-{source.id[:8]}")
    return Product({}, [file])


def _file_names(
    store: JobStore, job: Job, document: Mapping[str, Any]
) -> Iterator[tuple[str, str]]:
    """The role and the name of each of an operation's uploads that is still kept."""
    for role, file_id in document.get("files", {}).items():
        with suppress(NotFound):
            yield role, store.files.info(file_id, job.owner).name


def _row_document(store: JobStore, batch: Job, shared: dict[str, Any], index: int) -> Any:
    (case,) = store.cases(batch, index, index + 1) or [None]
    return row_document(shared, index, case)


def _row(store: JobStore, batch: Job, index: int, solved: bool) -> Product:
    document = _row_document(store, batch, store.shared(batch), index)
    if not solved:
        return Product(document)
    result = run_case(document)
    if batch.started_at and batch.version != __version__:
        notes = Notes()
        notes.warn(
            "solved_again",
            f"This row was solved again by Pilework {__version__}, and its batch by another "
            "release. The figures and the verdict here may differ from those in the batch's table. "
            "Run the batch again to bring them into line.",
        )
        result["warnings"] = [*map(plain, notes.warnings), *result["warnings"]]
    return Product(result)
