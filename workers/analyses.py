"""The table of analyses. Routes, OpenAPI, batches, exports and the command line follow from it.

The schemas are imported where they are used: a sound case needs none, and they are slow to load.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from pilework.model.faults import refusal
from pilework.model.fields import Input
from pilework.model.quoting import shown
from schemas.quick import quick_load

if TYPE_CHECKING:
    from schemas.derive import ModelSchema


@dataclass(frozen=True)
class Analysis:
    """One analysis. Its parts are named by text, so that the gateway loads no solver.

    For the name `grout_climb`, `pilework.model.grout_climb` holds `GroutClimbCase` and
    `GroutClimbResult`, and `pilework.analyses.grout_climb` the function `grout_climb`.
    """

    name: str
    title: str
    example_name: str
    batch_solver: str | None = None
    """A function that solves many cases together, giving each its summary and warnings."""

    @property
    def solver(self) -> str:
        return f"pilework.analyses.{self.name}:{self.name}"

    @cached_property
    def case_type(self) -> type[Input]:
        return self._model("Case")

    @cached_property
    def result_type(self) -> type:
        return self._model("Result")

    @cached_property
    def document_schema(self) -> "type[ModelSchema]":
        """Its own sections, as OpenAPI and the forms show them."""
        from schemas.documents import document_schema

        return document_schema(self.name, self.case_type)

    @cached_property
    def result_schema(self) -> "type[ModelSchema]":
        from schemas.documents import result_schema

        return result_schema(self.name, self.result_type)

    @cached_property
    def loader(self) -> "ModelSchema":
        """Reads its documents, which may also hold the sections of other analyses."""
        from schemas.documents import document_schema

        return document_schema(self.name, self.case_type, _case_types())()

    def example(self) -> dict[str, Any]:
        from schemas.packaged import example_text

        return dict(json.loads(example_text(self.example_name)))

    def _model(self, suffix: str) -> type:
        stem = self.name.title().replace("_", "")
        model: type = resolve_name(f"pilework.model.{self.name}:{stem}{suffix}")
        return model


_TABLE = (
    Analysis(
        "load_settlement",
        "Load-settlement curve",
        "szy08",
        batch_solver="pilework.analyses.load_settlement:summarise",
    ),
    Analysis(
        "grout_climb",
        "Grout climb and overflow",
        "grout-climb",
        batch_solver="pilework.analyses.grout_climb:summarise",
    ),
    Analysis("rammed_base", "Rammed enlarged base", "rammed-base"),
    Analysis("secant_subsidence", "Subsidence of a fresh secant pile", "secant-subsidence"),
    Analysis(
        "capacity",
        "Capacity by a design code",
        "capacity",
        batch_solver="pilework.analyses.capacity:outcomes",
    ),
    Analysis("pile_group", "Pile group", "pile-group"),
    Analysis("load_test", "Static load test", "load-test"),
    Analysis("design_resistance", "Design resistance from load tests", "design-resistance"),
    Analysis("curve_fit", "Curve fit and grouting factors", "curve-fit"),
    Analysis("instrumented_test", "Instrumented load test", "instrumented-test"),
    Analysis("self_balanced_test", "Self-balanced (O-cell) test", "self-balanced-test"),
    Analysis("calibration", "Calibration to a load test", "calibration"),
    Analysis("method_comparison", "Design methods side by side", "method-comparison"),
)
ANALYSES = {analysis.name: analysis for analysis in _TABLE}


@cache
def _case_types() -> tuple[type, ...]:
    return tuple(analysis.case_type for analysis in ANALYSES.values())


def analysis_of(document: object) -> Analysis:
    """The analysis that a document names, or an InputError."""
    if not isinstance(document, Mapping):
        raise refusal("", f"A case must be a JSON object in braces, not {shown(document)}.")
    name = document.get("analysis")
    if name is None:
        raise refusal("/analysis", f"Is required: one of {', '.join(ANALYSES)}.")
    if isinstance(name, str) and name in ANALYSES:
        return ANALYSES[name]
    from schemas.fields import Choice

    raise refusal("/analysis", Choice(ANALYSES).complaint(name))


def load_case(document: object) -> tuple[Analysis, Input]:
    """A document's analysis and its checked case, or an InputError with every fault."""
    analysis = analysis_of(document)
    if case := quick_load(analysis.case_type, document):
        return analysis, case
    from schemas.derive import load

    return analysis, load(analysis.loader, document)
