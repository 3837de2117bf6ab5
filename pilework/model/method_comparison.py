"""The case and the result of `method_comparison`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated

from pilework.model.capacity import CapacityCase
from pilework.model.faults import Fault
from pilework.model.fields import Input, declared
from pilework.model.ground import Ground, reach_faults
from pilework.model.grouting import Grouting
from pilework.model.interpreted import InterpretedField
from pilework.model.method import CodeMethod, FactorOfSafety, MissingData, NoFriction
from pilework.model.pile import Pile
from pilework.model.ramming import Ramming
from pilework.model.record import MethodRecord
from pilework.model.result import Result


@dataclass(frozen=True, kw_only=True)
class MethodComparisonCase(Input):
    """One pile's capacity by every design method that suits it and its ground."""

    pile: Pile
    ground: Ground
    grouting: Annotated[Grouting | None, "Post-grouting; left out, there is none."] = None
    ramming: Annotated[Ramming | None, "Ramming, which sets the base's diameter."] = None
    factor_of_safety: FactorOfSafety = None
    no_friction: NoFriction = NoFriction()
    missing_data: MissingData = "refuse"

    def by(self, method: str) -> CapacityCase:
        """The same pile as `capacity` has it, under one method."""
        own = {field.name: getattr(self, field.name) for field in declared(MethodComparisonCase)}
        return CapacityCase(method=method, **own)

    def faults(self) -> Iterator[Fault]:
        yield from reach_faults(self.pile, self.ground)


@dataclass(frozen=True)
class MethodComparisonSummary:
    """The main figures."""

    method_count: Annotated[int, "Number of methods that apply."]
    least_ultimate_kn: Annotated[float, "The least of their ultimate loads."]
    least_method: Annotated[CodeMethod, "The method that gives it."]
    greatest_ultimate_kn: Annotated[float, "The greatest of their ultimate loads."]
    greatest_method: Annotated[CodeMethod, "The method that gives it."]


@dataclass(frozen=True)
class MethodFigures:
    """One method's figures, as `capacity` gives them."""

    method: Annotated[CodeMethod, "The method."]
    shaft_kn: Annotated[float, "Ultimate shaft resistance."]
    base_kn: Annotated[float, "Ultimate base resistance."]
    ultimate_kn: Annotated[float, "Their sum."]
    factor_of_safety: Annotated[float, "The case's factor, or else the method's."]
    allowable_kn: Annotated[float, "The ultimate load over the factor of safety."]
    method_record: Annotated[MethodRecord, "How far the method has missed load tests."]


@dataclass(frozen=True)
class MethodByDepth:
    """One method's ultimate load against the depth of the toe, as parallel lists."""

    method: Annotated[CodeMethod, "The method."]
    depth_m: Annotated[Sequence[float], "Depth of the toe."]
    ultimate_kn: Annotated[Sequence[float | None], "Null where the ground lacks its data."]


@dataclass(frozen=True)
class MethodNotApplied:
    """A method that does not apply."""

    method: Annotated[CodeMethod, "The method."]
    reason: Annotated[str, "Why not."]
    pointer: Annotated[str, "JSON pointer to what it lacks, or does not suit."]


@dataclass(frozen=True, kw_only=True)
class MethodComparisonResult(Result):
    """Each method's capacity, side by side."""

    summary: MethodComparisonSummary
    methods: Annotated[Sequence[MethodFigures], "Those that apply."]
    by_depth: Annotated[Sequence[MethodByDepth], "For each of those."]
    not_applied: Annotated[Sequence[MethodNotApplied], "The others."]
    interpreted_layers: InterpretedField = None
