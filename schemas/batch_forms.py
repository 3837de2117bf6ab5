"""Tells a batch from a case, without loading the schemas of either."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pilework.model.batch import Form

MARKS: "dict[str, Form]" = {
    "cases": "cases",
    "vary": "sweep",
    "uncertainty": "uncertainty",
    "search": "search",
}
"""The key that marks each form of batch."""


def is_batch(document: object) -> bool:
    """Whether a document means to be a batch rather than a case."""
    return (
        isinstance(document, Mapping)
        and "analysis" not in document
        and any(key in document for key in ("case", *MARKS))
    )
