"""Runs one case. Workers and `pilework run` both call this."""

from pkgutil import resolve_name
from typing import Any

from pilework.model.plain import plain
from schemas.carried import carried_warnings
from workers.analyses import load_case


def run_case(document: Any) -> dict[str, Any]:
    """Validate and solve one case, and return its result as JSON values.

    Args:
        document: The case as parsed JSON, with its `analysis`.

    Raises:
        InputError: The document is faulty, or the case has no answer.
    """
    analysis, case = load_case(document)
    result: dict[str, Any] = plain(resolve_name(analysis.solver)(case))
    lead = {"analysis": analysis.name, "name": document.get("name"), "summary": result["summary"]}
    if carried := carried_warnings(document):
        result["warnings"] = [*plain(carried), *result["warnings"]]
    provenance = result.pop("provenance")
    return lead | result | {"provenance": provenance}
