"""The schemas of an analysis's document and of its result."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from marshmallow import fields

from pilework.model.fields import declared
from pilework.model.title_block import TitleBlockField
from schemas.derive import ModelSchema, build_schema, field_for, fields_of
from schemas.fields import Choice, Text
from schemas.quick import NAME_SIZE, optional_entry


def _heading(analysis: str, *, name_required: bool) -> dict[str, fields.Field[str]]:
    return {
        "analysis": Choice([analysis], required=True, metadata={"description": "The analysis."}),
        "name": Text(
            NAME_SIZE,
            required=name_required,
            allow_none=True,
            metadata={"description": "Your name for the case."},
        ),
    }


def title_block_field() -> fields.Field[Any]:
    """A document's `title_block`, which is checked and then left aside."""
    return field_for(optional_entry("title_block", TitleBlockField))


def _title(analysis: str) -> str:
    return analysis.title().replace("_", "")


def document_schema(analysis: str, case: type, others: Iterable[type] = ()) -> type[ModelSchema]:
    """The schema of an analysis's document.

    Args:
        analysis: The analysis's name.
        case: The dataclass that the document loads as.
        others: The cases of other analyses. Sections that only they read are checked and then
            left aside, so that one site description serves every analysis.
    """
    members = _heading(analysis, name_required=False) | fields_of(declared(case))
    members["title_block"] = title_block_field()
    for other in others:
        for entry in declared(other):
            if entry.name not in members:
                members[entry.name] = field_for(replace(entry, required=False))
    return build_schema(case, f"{_title(analysis)}Document", members)


def result_schema(analysis: str, result: type) -> type[ModelSchema]:
    """The schema of the dataclass `result`, led by the `analysis` and the case's name."""
    members = _heading(analysis, name_required=True) | fields_of(
        replace(entry, required=True) for entry in declared(result)
    )
    return build_schema(result, f"{_title(analysis)}Result", members)
