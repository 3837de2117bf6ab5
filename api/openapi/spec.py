"""flask-smorest's extension, set up for this service."""

from threading import Lock

from flask import Flask
from flask_smorest import Api

from api.openapi.components import add_schemas
from api.openapi.converter import ModelPlugin
from api.openapi.describe import PROBLEMS, problem_answer
from api.openapi.wording import wording
from api.responses import json_bytes
from pilework.version import __version__

_ABOUT = """\
Calculations for axially loaded piles. Post a case to `/v1/jobs` with the header `Prefer: wait=10`
to get its result in the answer, or follow the job's `links`.

A key's suffix is its unit, which `x-unit` spells out. A number with no suffix is a pure number,
unless its description says otherwise. Depth runs down from the ground surface; compression and
settlement are positive. Every error is `application/problem+json`. Its `detail` is in Chinese with
`Accept-Language: zh`, and in US customary units with `Pilework-Units: us`.
"""


class PileworkApi(Api):  # type: ignore[misc]
    """The routes and their spec. The schemas are worked out when the spec is first asked for."""

    DEFAULT_ERROR_RESPONSE_NAME = None

    def __init__(self, app: Flask) -> None:
        self._encoded: bytes | None = None
        self._encoding = Lock()
        options = {
            "title": "Pilework",
            "version": __version__,
            "openapi_version": "3.1.0",
            "info": {"description": _ABOUT, "license": {"name": "MIT", "identifier": "MIT"}},
            "marshmallow_plugin": ModelPlugin(),
        }
        super().__init__(app, spec_kwargs=options)
        about_keys = "The secret of an API key, where the operator has set any."
        self.spec.components.security_scheme(
            "key", {"type": "http", "scheme": "bearer", "description": about_keys}
        )

    def _register_error_handlers(self) -> None:
        """Errors are answered by `api.problems`."""

    def _register_responses(self) -> None:
        for status, (name, _) in PROBLEMS.items():
            self.spec.components.response(name, problem_answer(status))

    def _register_pagination_header(self) -> None:
        """Pages link to the next one in their body, so the spec has no use for this header."""

    def encoded_spec(self) -> bytes:
        with self._encoding:
            if self._encoded is None:
                add_schemas(self.spec)
                self._encoded = json_bytes(self.spec.to_dict() | wording())
            return self._encoded
