"""Reading, awaiting and deleting jobs."""

import json
import math
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from workers.settings import Settings
from workers.store import blobs, keys
from workers.store.connection import Connection
from workers.store.errors import Conflict, LaterFormat, NotFound, OverLimit
from workers.store.files import Files
from workers.store.listing import newest
from workers.store.records import Job, JobPage, Status
from workers.store.rows import unpack_rows, unpack_tally
from workers.store.serialization import Reply, fields_of, read_job
from workers.store.submit import CASES_A_PAGE
from workers.store.usage import Usage, usage_of

_BLOCK_S = 0.3
"""Well under the socket's timeout, so that a waiter notices a frozen store."""
_CHUNKS_A_READ = 4


def owned_job(reply: Reply, owner: str) -> Job:
    """The job in a reply of the store. Raises NotFound if there is none, or it is not `owner`'s."""
    record = fields_of(reply)
    if record.get("owner") != owner:
        raise NotFound("There is no such job. It may have expired or been deleted.")
    return read_job(record)


class JobStore:
    """Reads and manages jobs for their owners. Any method may raise StoreUnavailable."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.connection = Connection(settings.store_url)
        self.files = Files(self.connection, settings)
        self.stopping = False
        """Set when this process is told to stop. Every wait then ends."""

    def get(self, job_id: str, owner: str) -> Job:
        """Fetch a job by its id. Raises NotFound if it has gone, or is not `owner`'s."""
        with self.connection.client() as client:
            return owned_job(client.hgetall(keys.job(job_id)) if keys.is_id(job_id) else {}, owner)

    def wait(self, job: Job, seconds: float) -> Job:
        """The job the moment it ends, or as it stands after `seconds`."""
        deadline = time.monotonic() + seconds
        while not (job.ended or self.stopping) and (left := deadline - time.monotonic()) > 0:
            with self.connection.client() as client:
                steps = client.pipeline(transaction=False)
                block = math.ceil(min(left, _BLOCK_S) * 1000)
                steps.xread({keys.job(job.id, "ended"): 0}, block=block)
                steps.hgetall(keys.job(job.id))
                result = keys.job(job.id, "result")
                _, record, parts, first = steps.llen(result).lindex(result, 0).execute()
            job = owned_job(record, job.owner)
            if parts == 1 and first is not None:
                job = replace(job, at_hand={"result": first})
        return job

    def page(
        self, owner: str, status: Status | None = None, cursor: int | None = None, limit: int = 50
    ) -> JobPage:
        """List an owner's jobs, newest first. Jobs that a later release wrote are left out.

        Args:
            owner: The name of an API key.
            status: Only jobs in this state.
            cursor: The `next_cursor` of the page before.
            limit: The most jobs on the page.
        """
        ids, next_cursor = newest(self.connection, keys.listing(owner, status), cursor, limit)
        with self.connection.client() as client:
            steps = client.pipeline(transaction=False)
            for job_id in ids:
                steps.hgetall(keys.job(job_id))
            replies = steps.execute()
        jobs = []
        for reply in replies:
            with suppress(NotFound, LaterFormat):
                jobs.append(owned_job(reply, owner))
        return JobPage(tuple(job for job in jobs if status in (None, job.status)), next_cursor)

    def delete(self, job: Job) -> None:
        """Delete a job and its result. Raises Conflict if it has not ended."""
        if not self.connection.run("delete", job.id):
            raise Conflict("The job has not ended. Cancel it first, or wait for it.")

    def result(self, job: Job) -> bytes:
        """The result as JSON."""
        if job.status != "succeeded":
            state = f"The job is {job.status}, so it has no result yet."
            raise Conflict(
                f"The job ended as {job.status}, with no result." if job.ended else state
            )
        return self._whole(job, "result")

    def shared(self, job: Job) -> dict[str, Any]:
        """The document; for a batch, without its list of cases."""
        return dict(json.loads(self._whole(job, "document")))

    def document(self, job: Job) -> Iterator[bytes]:
        """The whole document as JSON, in pieces."""
        shared = self._whole(job, "document")
        return self._with_cases(job, shared) if self._has_cases(job) else iter([shared])

    def _whole(self, job: Job, name: str) -> bytes:
        if name in job.at_hand:
            return blobs.unpack(job.at_hand[name])
        return b"".join(blobs.read(self.connection, keys.job(job.id, name)))

    def _has_cases(self, job: Job) -> bool:
        with self.connection.client() as client:
            return job.kind == "batch" and bool(client.exists(keys.job(job.id, "cases")))

    def _with_cases(self, job: Job, shared: bytes) -> Iterator[bytes]:
        yield shared[:-1] + (b"" if shared == b"{}" else b",") + b'"cases":['
        for index, page in enumerate(blobs.read(self.connection, keys.job(job.id, "cases"))):
            yield (b"," if index else b"") + page[1:-1]
        yield b"]}"

    def cases(self, job: Job, start: int, stop: int) -> list[Any] | None:
        """The listed cases from `start` up to `stop`; None for a batch that lists none."""
        if not self._has_cases(job):
            return None
        first, skip = divmod(start, CASES_A_PAGE)
        last = math.ceil(stop / CASES_A_PAGE)
        pages = blobs.read(self.connection, keys.job(job.id, "cases"), first, last)
        return [case for page in pages for case in json.loads(page)][skip : skip + stop - start]

    def rows(self, job: Job, start: int = 0, limit: int | None = None) -> Iterator[dict[str, Any]]:
        """A batch's rows in input order, from the index `start`.

        While it runs they stop at the first that is not done. Once it has ended, rows that
        were never done are passed over.
        """
        if job.kind != "batch":
            raise Conflict("Only a batch has rows.")
        return islice(self._rows(job, start), limit)

    def parts(self, job: Job) -> list[dict[str, Any]]:
        """All the parts of an operation that the workers share. They go when it ends."""
        parts = list(self._rows(job, 0))
        if len(parts) < job.total:
            raise NotFound("The job has ended, and its parts have gone.")
        return parts

    def _rows(self, job: Job, start: int) -> Iterator[dict[str, Any]]:
        for first, content in self._chunks(job, start):
            yield from unpack_rows(content)[max(start - first, 0) :]

    def tallies(self, job: Job) -> Iterator[Any]:
        """The tally of each chunk of a batch, in input order. The rows stay packed."""
        return (unpack_tally(content) for _, content in self._chunks(job, 0))

    def _chunks(self, job: Job, index: int) -> Iterator[tuple[int, bytes]]:
        """The packed chunks from the one that holds row `index`, each with its first index."""
        key = keys.job(job.id, "rows")
        while index < job.total:
            with self.connection.client() as client:
                chunks = client.zrangebyscore(
                    key, f"({index}", "+inf", 0, _CHUNKS_A_READ, withscores=True
                )
            if not chunks:
                self.get(job.id, job.owner)  # A job deleted midway must not pass for a short one.
                return
            for chunk, stop in chunks:
                first, _, content = chunk.partition(b":")
                if int(first) > index and not job.ended:
                    return
                yield int(first), content
                index = int(stop)

    def usage(self, owner: str) -> Usage:
        """What an owner holds in the store, and its quota."""
        return usage_of(self.connection, self.settings, owner)

    def count_request(self, owner: str) -> None:
        """Count a request against its key's rate, or raise OverLimit."""
        most = self.settings.max_requests_per_minute
        if wait_ms := self.connection.run("count_request", owner, most):
            raise OverLimit(
                f"A key may make {most:,} requests a minute (PILEWORK_MAX_REQUESTS_PER_MINUTE).",
                math.ceil(wait_ms / 1000),
            )
