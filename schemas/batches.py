"""The schemas of the four forms of batch, of a row, and of a batch's result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from marshmallow import ValidationError, fields

from pilework.model.batch import BatchResult, Form, Row, RowError
from pilework.model.faults import InputError, refusal
from pilework.model.fields import Size, declared
from pilework.model.quoting import shown
from pilework.model.search import DesignSearch
from pilework.model.standard import global_factor_faults
from pilework.model.uncertainty import UncertaintyStudy
from schemas.batch_forms import MARKS
from schemas.batch_forms import is_batch as is_batch
from schemas.derive import ModelSchema, build_schema, fields_of, load, schema_for
from schemas.documents import title_block_field
from schemas.fields import Part, Text, nearest
from schemas.steps import Values

_MOST_PATHS = 100
_REQUIRED = {"required": "Is required.", "null": "Must not be null."}


@dataclass(frozen=True)
class Batch:
    """A list of cases, or one case with `vary`, `uncertainty` or `search`."""

    name: str | None = None
    cases: Sequence[Any] | None = None
    case: Any = None
    vary: Mapping[str, Sequence[Any]] | None = None
    uncertainty: UncertaintyStudy | None = None
    search: DesignSearch | None = None


class _Case(fields.Dict):
    """A case, which is checked apart."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, Mapping):
            raise ValidationError(f"A case must be a JSON object in braces, not {shown(value)}.")
        return value


class _Cases(fields.List[Any]):
    """Cases, each of which is checked when its row is run."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, list | tuple):
            raise ValidationError(f"Must be a list in square brackets, not {shown(value)}.")
        if not value:
            raise ValidationError("Give at least one case.")
        return value


class _Vary(fields.Dict):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not isinstance(value, Mapping):
            raise ValidationError(
                f'Must be an object such as {{"pile.length_m": [40, 50]}}, not {shown(value)}.'
            )
        if detail := Size(1, _MOST_PATHS).fault(len(value), "paths"):
            raise ValidationError(detail)
        assert self.value_field
        axes, messages = {}, {}
        for path, values in value.items():
            try:
                axes[path] = self.value_field.deserialize(values)
            except ValidationError as error:
                messages[path] = error.messages
        if messages:
            raise ValidationError(messages, valid_data=axes)
        return axes


def _needed(description: str, **metadata: Any) -> dict[str, Any]:
    metadata["description"] = description
    return {"required": True, "error_messages": _REQUIRED, "metadata": metadata}


def _request(title: str, about: str, **members: fields.Field[Any]) -> type[ModelSchema]:
    name = Text(Size(0, 500), allow_none=True, metadata={"description": "Your name for it."})
    if "cases" not in members:
        members = {"case": _Case(**_needed("The case, as a single job takes it.")), **members}
    schema = build_schema(
        Batch, title, {"name": name, **members, "title_block": title_block_field()}
    )
    schema.__doc__ = about
    return schema


def _search_schema() -> type[ModelSchema]:
    members = fields_of(declared(DesignSearch))
    for key in ("lengths_m", "diameters_m"):
        own = members[key].metadata
        members[key] = Values(own["description"])
        members[key].metadata["x-hint"] = own["x-hint"]  # type: ignore[index]
    return build_schema(DesignSearch, "DesignSearch", members)


_REQUESTS: dict[Form, type[ModelSchema]] = {
    "cases": _request(
        "CaseList",
        "A list of cases. Their analyses may be mixed.",
        cases=_Cases(fields.Dict(), **_needed("A faulty case fails in its own row.", minItems=1)),
    ),
    "sweep": _request(
        "Sweep",
        "One case, with every combination of some values.",
        vary=_Vary(
            values=Values("The values of this path."),
            **_needed("Values by dotted path. The first path changes slowest.", minProperties=1),
        ),
    ),
    "uncertainty": _request(
        "UncertaintyBatch",
        "One case, some of whose numbers scatter.",
        uncertainty=Part(schema_for(UncertaintyStudy), required=True),
    ),
    "search": _request(
        "SearchBatch",
        "One load_settlement or capacity case, whose pile is to be sized.",
        search=Part(_search_schema(), required=True),
    ),
}

RowSchema = schema_for(Row)
RowErrorSchema = schema_for(RowError)
BatchResultSchema = schema_for(BatchResult)


def request_schemas() -> tuple[type[ModelSchema], ...]:
    """The schemas of which a batch fits exactly one."""
    return tuple(_REQUESTS.values())


def form_of(document: object) -> Form:
    """The form that a batch's keys declare, or an InputError."""
    advice = 'A batch has "cases", or "case" with one of "vary", "uncertainty" and "search".'
    if not isinstance(document, Mapping):
        raise refusal("", f"Must be a JSON object in braces, not {shown(document)}. {advice}")
    if "analysis" in document:
        raise refusal("/analysis", f"Belongs inside a case. {advice}")
    marks = [key for key in MARKS if key in document]
    if len(marks) > 1:
        raise refusal(f"/{marks[1]}", f'Cannot go with "{marks[0]}". {advice}')
    if marks:
        return MARKS[marks[0]]
    for key in list(document)[:50]:
        if key not in ("case", "name", "title_block") and (close := nearest(key, MARKS)):
            return MARKS[close]  # Its schema will name the misspelt key.
    raise refusal("", advice)


def load_batch(document: object) -> Batch:
    """Validate a batch's own keys, or raise InputError. Its cases are checked row by row, later."""
    batch: Batch = load(_REQUESTS[form_of(document)](), document)
    if batch.search and isinstance(design := batch.case.get("design"), Mapping):
        stated, standard = batch.search.safety_factor, design.get("standard")
        if faults := list(global_factor_faults("/search/safety_factor", stated, standard)):
            raise InputError(faults)
    return batch
