"""The workers' side of the store: claim, renew, commit, reap."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Literal, NamedTuple

from pilework.version import __version__
from workers.settings import Settings
from workers.store import blobs, keys
from workers.store.connection import Connection
from workers.store.records import FileInfo, Job, JobError
from workers.store.rows import PackedRows
from workers.store.serialization import (
    Message,
    error_json,
    fields_of,
    files_json,
    loss,
    messages,
    read_job,
)

Cause = Literal["crashed", "time_limit", "memory_limit", "released"]
"""Why a lease ends with no answer. `released` is no fault of the work, and costs no attempt."""


class Lease(NamedTuple):
    """A worker's right to one piece of a job. The ticket is the one in its message."""

    job_id: str
    ticket: int

    def __str__(self) -> str:
        return f"{self.job_id}:{self.ticket}"


@dataclass(frozen=True)
class Claim:
    """A piece of a job that is ours to do: for a batch, the rows from `start` up to `stop`."""

    lease: Lease
    job: Job
    start: int
    stop: int
    attempt: int
    lost: JobError | None
    """Set for a row that has used up its attempts, and is only to be recorded as failed."""

    @property
    def is_chunk(self) -> bool:
        """False for a concluding step, and for a job that is not shared among the workers."""
        return (self.job.kind == "batch" or self.job.total > 1) and self.start < self.stop


class Leases:
    """Claims and settles work, each step in one Lua script, and publishes what follows."""

    def __init__(
        self,
        connection: Connection,
        settings: Settings,
        publish: Callable[[Sequence[Message]], None],
    ) -> None:
        self._connection = connection
        self._lease_ms = round(settings.lease_s * 1000)
        self._max_attempts = settings.max_attempts
        self._publish = publish

    def claim(self, lease: Lease) -> Claim | None:
        """Take up a piece of a job. Returns None for a duplicate message or an ended job."""
        terms = (self._lease_ms, __version__, keys.queue("batch"))
        outbox, *piece = self._connection.run("claim", *lease, *terms)
        self._publish(messages(outbox))
        if not piece:
            return None
        flat, start, stop, attempt, document = piece
        record = fields_of(flat)
        cause = record.get(f"lost:{start}")
        job = replace(read_job(record), at_hand={"document": document} if document else {})
        return Claim(lease, job, start, stop, attempt, loss(cause) if cause else None)

    def _commit(self, lease: Lease, *outcome: bytes | str | int) -> bool:
        current, outbox = self._connection.run("commit", *lease, *outcome)
        self._publish(messages(outbox))
        return bool(current)

    def succeed(self, lease: Lease, result: bytes, files: Sequence[FileInfo] = ()) -> bool:
        """Record a result. Like `fail` and `add_rows`, returns False if the lease has gone."""
        content = blobs.stage(self._connection, blobs.split(result))
        ids = " ".join(file.id for file in files)
        return self._commit(lease, "succeeded", content, files_json(files), ids, len(result))

    def fail(self, lease: Lease, error: JobError) -> bool:
        return self._commit(lease, "failed", error_json(error))

    def add_rows(self, lease: Lease, rows: PackedRows) -> bool:
        """Record a chunk's rows. If they are only its first, the rest are queued again."""
        return self._commit(lease, "rows", *rows)

    def abandon(self, lease: Lease, cause: Cause) -> None:
        """Have the piece tried again, split or failed, as its cause and its attempts decide."""
        self._publish(messages(self._connection.run("abandon", *lease, cause, self._max_attempts)))

    def excuse(self, lease: Lease) -> None:
        """Have the lease cost no attempt if it runs out."""
        self._connection.run("excuse", *lease)

    def renew(
        self, worker: str, processes: int, alive_s: float, held: Iterable[Lease]
    ) -> list[Lease]:
        """Count a worker as live for `alive_s`, and extend its leases. Gives those it has lost."""
        by_name = {str(lease): lease for lease in held}
        alive = round(alive_s * 1000) or ""
        lost = self._connection.run(
            "renew", f"{worker}:{processes}", self._lease_ms, alive, *by_name
        )
        return [by_name[name.decode()] for name in lost]

    def reap(self, interval_s: float) -> list[Message]:
        """One pass of the reaper, unless some worker has made one within `interval_s`."""
        queues = chain.from_iterable((lane, keys.queue(lane)) for lane in keys.LANES)
        terms = (round(interval_s * 1000), self._lease_ms, self._max_attempts)
        outbox = messages(self._connection.run("reap", *terms, *queues))
        self._publish(outbox)
        return outbox
