"""The one Celery task: claim a piece of a job, do it under limits, and commit what came of it."""

import signal
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

import structlog
from structlog.contextvars import bound_contextvars

from formats.files import File
from pilework.model.faults import InputError
from workers.bounds import result_json
from workers.memory import memory_limit
from workers.settings import MB
from workers.store.errors import NotFound, StoreUnavailable
from workers.store.job_store import JobStore
from workers.store.leases import Claim, Lease, Leases
from workers.store.records import JobError
from workers.watchdog import Watchdog
from workers.work import chunk_rows, product_of

T = TypeVar("T")
Commit = Callable[[], object]

_LONGEST_OUTAGE_S = 60
_TERMINATED = signal.SIGTERM - 256
"""The code with which Celery's pool process exits at SIGTERM."""
_UNCOMMITTED_FILE_MS = 900_000
_INTERNAL = JobError(
    "internal_error",
    "Pilework failed on this job through a fault of its own. "
    "The workers' log has the details under the job's id.",
)
_log = structlog.get_logger()


def retry_on_outage(step: Callable[[], T]) -> T:
    """Call `step` until the store answers, for a minute at most, so that no work is lost."""
    deadline = time.monotonic() + _LONGEST_OUTAGE_S
    while True:
        try:
            return step()
        except StoreUnavailable:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.25)


class Task:
    """Runs in a pool process, and tells the watchdog in the parent what it holds."""

    def __init__(self, store: JobStore, leases: Leases, watchdog: Watchdog) -> None:
        self._store = store
        self._leases = leases
        self._watchdog = watchdog

    def run(self, job_id: str, ticket: int) -> None:
        lease = Lease(job_id, ticket)
        with bound_contextvars(job_id=job_id):
            try:
                if claim := self._claim(lease):
                    self._run_claimed(claim)
            except StoreUnavailable as error:
                _log.warning("task_released", reason=str(error))
                self._watchdog.report("released", lease)
            except SystemExit as stop:
                if stop.code == _TERMINATED:  # As when systemd signals every process of a unit.
                    self._watchdog.report("released", lease)
                raise
            finally:
                self._watchdog.report("idle", lease)

    def _claim(self, lease: Lease) -> Claim | None:
        try:
            return self._leases.claim(lease)
        except StoreUnavailable:
            claim = retry_on_outage(partial(self._leases.claim, lease))
        if claim is None:  # The first call may have taken the lease, and lost only the reply.
            self._watchdog.report("released", lease)
        return claim

    def _run_claimed(self, claim: Claim) -> None:
        self._watchdog.report("working", claim.lease)
        started = time.perf_counter()
        with bound_contextvars(request_id=claim.job.request_id, kind=claim.job.kind):
            outcome, commit = self._attempt(claim)
            self._watchdog.report("saving", claim.lease)
            retry_on_outage(commit)
            (_log.debug if outcome == "rows" else _log.info)(
                "task_ended",
                outcome=outcome,
                attempt=claim.attempt,
                duration_ms=round((time.perf_counter() - started) * 1000, 1),
            )

    def _attempt(self, claim: Claim) -> tuple[str, Commit]:
        """Do the work. Gives its outcome, and the step that records it."""
        leases, lease = self._leases, claim.lease
        try:
            with memory_limit(self._store.settings.task_memory_mb * MB):
                if claim.is_chunk:
                    return "rows", partial(leases.add_rows, lease, chunk_rows(self._store, claim))
                product = product_of(self._store, claim.job)
                result = result_json(product.result, self._store.settings, claim.job.kind == "case")
            return "succeeded", partial(self._succeed, claim, result, list(product.files))
        except StoreUnavailable:
            raise
        except MemoryError:
            return "memory_limit", partial(leases.abandon, lease, "memory_limit")
        except InputError as refused:
            error = JobError("invalid_input", str(refused), refused.faults)
        except NotFound as gone:
            error = JobError("internal_error", str(gone))
        except Exception:
            _log.exception("task_raised")
            error = _INTERNAL
        return error.code, partial(leases.fail, lease, error)

    def _succeed(self, claim: Claim, result: bytes, files: list[File]) -> None:
        put = self._store.files.put
        kept = [put(file, claim.job.owner, _UNCOMMITTED_FILE_MS) for file in files]
        self._leases.succeed(claim.lease, result, kept)
