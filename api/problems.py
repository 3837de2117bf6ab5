"""Every error as RFC 9457 problem+json."""

from collections.abc import Iterable, Mapping, Sequence
from http import HTTPStatus
from typing import Any

import structlog
from flask import Response, g, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from api.responses import json_response
from api.translation import first_pointer, translated, vary_by_language
from formats.strict_json import JsonSyntaxError
from pilework.model.faults import Fault, InputError
from pilework.model.quoting import shown
from schemas.error_limit import MOST_FAULTS
from workers.jobs import WorkFailed
from workers.store import errors as store
from workers.store.records import JobError

MEDIA_TYPE = "application/problem+json"
_LONGEST_TEXT = 2000
_RETRY_AFTER_S = 2
_RENAMED = {
    413: ("request_entity_too_large", "Request Entity Too Large"),
    414: ("request_uri_too_long", "Request-URI Too Long"),
    416: ("requested_range_not_satisfiable", "Requested Range Not Satisfiable"),
    422: ("unprocessable_entity", "Unprocessable Entity"),
}
"""The code and title of each status that Python 3.13 calls otherwise."""

_log = structlog.get_logger()


class Refusal(Exception):
    """Raise this in a route to answer with a problem.

    Args:
        status: The HTTP status.
        code: A stable name for this kind of problem.
        detail: The cause and the fix, in words.
        headers: Added to the response.
        members: Added to the body, unless they are None.
    """

    def __init__(
        self,
        status: int,
        code: str,
        detail: str,
        headers: Mapping[str, str] | None = None,
        **members: Any,
    ) -> None:
        super().__init__(detail)
        self.status, self.code, self.detail = status, code, detail
        self.headers, self.members = headers or {}, members

    def response(self) -> Response:
        body = {
            "type": "about:blank",
            "title": _code_and_title(self.status)[1],
            "status": self.status,
            "code": self.code,
            "detail": translated(_short(self.detail), first_pointer(self.members.get("errors"))),
            **{key: value for key, value in self.members.items() if value is not None},
            "request_id": g.request_id,
        }
        g.problem_code = self.code
        response = json_response(body, self.status, MEDIA_TYPE)
        response.headers.update(self.headers)
        return vary_by_language(response)


def not_found(detail: str) -> Refusal:
    return Refusal(404, "not_found", detail)


def unavailable(code: str, detail: str) -> Refusal:
    """A 503 that tells the client when to retry."""
    return Refusal(503, code, detail, {"Retry-After": str(_RETRY_AFTER_S)})


def bad_parameters(details: Mapping[str, str], code: str = "invalid_input") -> Refusal:
    """A 422 for headers or query parameters, by name."""
    said = {name: translated(text) for name, text in details.items()}
    errors = [{"pointer": "", "detail": text, "parameter": name} for name, text in said.items()]
    detail = " ".join(f"{name}: {text}" for name, text in said.items())
    return Refusal(422, code, detail, errors=errors)


def failed_work(error: JobError, job_path: str | None = None) -> Refusal:
    """The 422 for a request that waited for a job, which then failed."""
    faults = error.faults or [Fault("", error.detail)]
    return Refusal(422, error.code, _summary(faults), errors=listed(faults), job=job_path)


def listed(faults: Iterable[Fault]) -> list[dict[str, str]]:
    """The first faults as JSON, each cut to a bounded size: a pointer may quote any key."""
    return [
        {
            "pointer": _short(fault.pointer),
            "detail": translated(_short(fault.detail), fault.pointer),
        }
        for fault, _ in zip(faults, range(MOST_FAULTS), strict=False)
    ]


def error_response(error: Exception) -> Response:
    """Flask's handler for any exception."""
    return _as_refusal(error).response()


def _as_refusal(error: Exception) -> Refusal:
    match error:
        case Refusal():
            return error
        case JsonSyntaxError(line=line, column=column, faults=faults):
            return Refusal(
                400, "invalid_json", str(error), errors=listed(faults), line=line, column=column
            )
        case InputError(faults=faults):
            return Refusal(422, "invalid_input", _summary(faults), errors=listed(faults))
        case WorkFailed(error=JobError(code="internal_error")):
            return Refusal(500, "internal_error", str(error))
        case WorkFailed():
            return failed_work(error.error)
        case store.NotFound():
            return not_found(str(error))
        case store.IdempotencyConflict():
            return bad_parameters({"Idempotency-Key": str(error)}, "idempotency_key_reused")
        case store.Conflict():
            return Refusal(409, "conflict", str(error))
        case store.LaterFormat():
            return Refusal(409, "later_format", str(error))
        case store.OverQuota():
            return Refusal(429, "over_quota", str(error), {"Retry-After": str(error.retry_after_s)})
        case store.OverLimit():
            return Refusal(429, "over_limit", str(error), {"Retry-After": str(error.retry_after_s)})
        case store.StoreUnavailable():
            return unavailable("store_unavailable", str(error))
        case HTTPException():
            return _from_framework(error)
    _log.error("request_crashed", exc_info=error)
    detail = "The gateway has a fault. Its operator can find it in the log by the request id."
    return Refusal(500, "internal_error", detail)


def _from_framework(error: HTTPException) -> Refusal:
    status = HTTPStatus(error.code or 500)
    if query := getattr(error, "data", {}).get("messages", {}).get("query"):
        return bad_parameters({name: " ".join(texts) for name, texts in query.items()})
    if status == HTTPStatus.NOT_FOUND:
        return not_found(f"Nothing is at {shown(request.path)}. The routes are listed at /docs.")
    if isinstance(error, MethodNotAllowed):
        allowed = ", ".join(sorted(error.valid_methods or ()))
        detail = f"This path takes {allowed}, not {request.method[:20]}."
        return Refusal(405, "method_not_allowed", detail, {"Allow": allowed})
    code, _ = _code_and_title(status)
    return Refusal(status.value, code, error.description or status.description)


def _code_and_title(status: int) -> tuple[str, str]:
    known = HTTPStatus(status)
    return _RENAMED.get(status, (known.name.lower(), known.phrase))


def _summary(faults: Sequence[Fault]) -> str:
    if len(faults) == 1:
        return str(faults[0])
    if len(faults) < MOST_FAULTS:
        return f"The input has {len(faults)} faults. The first: {faults[0]}"
    return f"Only the first {MOST_FAULTS} faults are listed. The first: {faults[0]}"


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 3] + "..."
