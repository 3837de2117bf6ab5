"""The store's records as the JSON that `schemas.service` describes."""

from datetime import datetime
from typing import Any

from api.problems import listed
from api.translation import first_pointer, translated
from workers.exports import EXPORTS
from workers.store.records import Callback, FileInfo, Job, JobError

REPORT_FORMAT = "html"


def job_path(job: Job) -> str:
    return f"/v1/jobs/{job.id}"


def job_json(job: Job) -> dict[str, Any]:
    return {
        "id": job.id,
        "kind": job.kind,
        "name": job.name,
        "analysis": job.analysis,
        "operation": job.operation,
        "status": job.status,
        "progress": {"done": job.done, "total": job.total, "failed": job.failed_rows},
        "retries": job.retries,
        "created_at": _time(job.created_at),
        "started_at": _time(job.started_at),
        "ended_at": _time(job.ended_at),
        "expires_at": _time(job.expires_at),
        "error": _failure(job.error) if job.error else None,
        "callback": _members(job.callback) if job.callback else None,
        "files": [file_json(info) for info in job.files],
        "links": _links(job),
        "result_bytes": job.result_bytes,
    }


def file_json(info: FileInfo) -> dict[str, Any]:
    path = f"/v1/files/{info.id}"
    return _members(info) | {"links": {"self": path, "content": f"{path}/content"}}


def row_links(job: Job) -> dict[str, str]:
    return {"rows": f"{job_path(job)}/rows", "rows_csv": f"{job_path(job)}/rows.csv"}


def _links(job: Job) -> dict[str, Any]:
    path = job_path(job)
    exports = {suffix: f"{path}/exports/{suffix}" for suffix in EXPORTS}
    return {
        "self": path,
        "result": f"{path}/result",
        "document": f"{path}/document",
        "cancel": f"{path}/cancel",
        "report": exports[REPORT_FORMAT],
        "exports": exports,
        **(row_links(job) if job.kind == "batch" else {}),
    }


def _failure(error: JobError) -> dict[str, Any]:
    errors = listed(error.faults)
    detail = translated(error.detail, first_pointer(errors))
    return error.as_json() | {"detail": detail, "errors": errors}


def _members(record: Callback | FileInfo) -> dict[str, Any]:
    """A record whose fields are those of its schema."""
    members = vars(record).items()
    return {key: _time(value) if isinstance(value, datetime) else value for key, value in members}


def _time(moment: datetime | None) -> str | None:
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z") if moment else None
