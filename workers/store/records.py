"""The records that the job store returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal, get_args

from pilework.model.faults import Fault
from schemas.service import JobStatus

Status = JobStatus
STATUSES: tuple[Status, ...] = get_args(Status)
Kind = Literal["case", "batch", "operation", "export", "row"]
"""An export and a row are derived from another job. They are waited for, and never listed."""
ErrorCode = Literal[
    "invalid_input", "crashed", "time_limit", "memory_limit", "internal_error", "over_quota"
]


@dataclass(frozen=True)
class JobError:
    """Why a job or a row of a batch failed. `invalid_input` comes with its faults."""

    code: ErrorCode
    detail: str
    faults: tuple[Fault, ...] = ()

    def as_json(self) -> dict[str, Any]:
        """The `error` of a row or a job, which OpenAPI calls RowError and JobFailure."""
        errors = [dict(vars(fault)) for fault in self.faults]
        return {"code": self.code, "detail": self.detail, "errors": errors}


@dataclass(frozen=True)
class FileInfo:
    """A file that was uploaded, or that an operation wrote."""

    id: str
    name: str
    media_type: str
    size_bytes: int
    sha256: str
    created_at: datetime
    expires_at: datetime


@dataclass(frozen=True)
class Callback:
    """A job's webhook and how its delivery stands."""

    url: str
    status: Literal["pending", "delivered", "failed"]
    attempts: int
    last_error: str | None
    next_attempt_at: datetime | None
    delivered_at: datetime | None


@dataclass(frozen=True)
class Job:
    """A job's record. Times are in UTC, by the store's clock."""

    id: str
    kind: Kind
    owner: str
    status: Status
    name: str | None
    analysis: str | None
    """Of a case, or of a batch that has only one."""
    analyses: tuple[str, ...]
    """All those of a batch."""
    operation: str | None
    done: int
    total: int
    failed_rows: int
    retries: int
    """How often a part of it was taken up again after its worker was lost."""
    created_at: datetime
    started_at: datetime | None
    ended_at: datetime | None
    expires_at: datetime | None
    """None until it ends: an unfinished job never expires."""
    error: JobError | None
    files: tuple[FileInfo, ...]
    """What an operation wrote."""
    callback: Callback | None
    request_id: str | None
    result_bytes: int | None = None
    """The size of its result as JSON. Format 1 did not record it."""
    version: str | None = None
    """The release that solved a batch's rows. Format 1 did not record it."""
    at_hand: Mapping[str, bytes] = field(default_factory=dict, repr=False, compare=False)
    """Its `document` or `result`, still packed, if that is of one part and came with the record."""

    @property
    def ended(self) -> bool:
        return self.status not in ("queued", "running")


@dataclass(frozen=True)
class Origin:
    """A submission's owner, idempotency key, callback URL and request id."""

    owner: str
    idempotency_key: str | None = None
    callback_url: str | None = None
    request_id: str | None = None


@dataclass(frozen=True)
class Accepted:
    """The job of a submission. If `replayed`, its idempotency key named an earlier job."""

    job: Job
    replayed: bool


@dataclass(frozen=True)
class JobPage:
    """Jobs, newest first, and the cursor of the next page."""

    jobs: tuple[Job, ...]
    next_cursor: int | None


@dataclass(frozen=True)
class FilePage:
    """Uploads, newest first, and the cursor of the next page."""

    files: tuple[FileInfo, ...]
    next_cursor: int | None


@dataclass(frozen=True)
class Histogram:
    """Cumulative counts by upper bound in seconds, the last being infinite."""

    buckets: tuple[tuple[float, int], ...]
    sum_s: float


@dataclass(frozen=True)
class Metrics:
    """The state of the whole service, whichever process asks."""

    queue_depth: Mapping[str, int]
    """Jobs with work that waits for a worker, by lane."""
    oldest_wait_s: float
    running_tasks: int
    live_workers: int
    worker_processes: int
    accepted: Mapping[str, int]
    """By kind."""
    ended: Mapping[tuple[str, str], int]
    """By kind and status."""
    rows: int
    retries: int
    republished: int
    webhooks: Mapping[str, int]
    """Attempts by outcome: delivered, retried, failed."""
    wait_s: Mapping[str, Histogram]
    """From acceptance to start, by kind."""
    duration_s: Mapping[str, Histogram]
    """From start to end, by kind."""
    store_bytes: int
    store_ceiling_bytes: int = 0
    """0 for a store that has none."""


@dataclass(frozen=True)
class Readiness:
    """Whether a job posted now would be taken and run; if not, why."""

    store: bool
    live_workers: int
    reason: str | None

    @property
    def ready(self) -> bool:
        return self.reason is None
