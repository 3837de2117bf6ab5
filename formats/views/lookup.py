"""Finds a view by name: for the analysis grout_climb, analyses/grout_climb.py's GroutClimbView."""

from collections.abc import Mapping
from functools import lru_cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from pilework.model.plain import is_number

if TYPE_CHECKING:
    from formats.views.base import View

_PACKAGES = {"case": "analyses", "batch": "batches", "operation": "operations"}


@lru_cache(maxsize=256)
def view_type(kind: str, name: str) -> "type[View] | None":
    """The view of an analysis, a batch form or an operation, if it has one."""
    module = f"formats.views.{_PACKAGES[kind]}.{name}"
    if not name.isidentifier() or find_spec(module) is None:
        return None
    found: type[View] = getattr(import_module(module), f"{name.title().replace('_', '')}View")
    return found


def row_figures(analysis: str | None, summary: Mapping[str, Any]) -> tuple[str, ...]:
    """The few keys of a summary that stand for its case: its view's, or its first three numbers."""
    found = view_type("case", analysis or "")
    numbers = (key for key, value in summary.items() if is_number(value))
    return found.row_figures if found and found.row_figures else tuple(numbers)[:3]
