"""The few cases of a batch or a model that are solved in full, for a checker to follow."""

import logging
from collections.abc import Iterator, Mapping
from typing import Any

from pilework.model.calculation import WorkedCase
from pilework.model.faults import InputError
from workers.execute import run_case

_log = logging.getLogger(__name__)
_KEPT = (
    "analysis", "name", "summary", "verdict", "base", "kinds", "springs", "design_steps",
    "calculation", "resistance_steps", "provenance", "interpreted_layers",
)  # fmt: skip


def worked_case(index: int | None, document: Mapping[str, Any]) -> WorkedCase:
    """A case with its steps, its defaults and what its drawing needs. Raises InputError."""
    result = run_case(document)
    return WorkedCase(index, document, {key: result[key] for key in _KEPT if key in result})


def worked_if_possible(index: int | None, document: Mapping[str, Any]) -> Iterator[WorkedCase]:
    """The same, or nothing: a batch's rows stand whatever becomes of this."""
    try:
        yield worked_case(index, document)
    except InputError:
        return
    except Exception:
        _log.exception("Row %s could not be solved in full.", index)
