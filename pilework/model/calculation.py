"""A calculation as a checker follows it: each step's symbol, formula, numbers and result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pilework.model.verdict import CheckName

StepUnit = Literal["", "m", "m²", "kN", "kPa", "kN/m³", "kN·m²", "mm", "°", "kN·m"]
UnitField = Annotated[str, "Its SI unit, such as m, m², kN or kPa; empty for a pure number."]
"""Not published as an enumeration: a generated client would give m and m² one name."""
CheckForm = Literal["mean", "greatest", "pull", "block", "weak_layer"]
StagePart = Literal["section", "layer", "base", "sum", "check"]


@dataclass(frozen=True)
class NamedValue:
    """What one symbol of an expression stands for."""

    symbol: Annotated[str, "As in the expression. What follows _ is a subscript."]
    value: Annotated[float, "Its value."]
    unit: UnitField


@dataclass(frozen=True)
class CalculationStep:
    """One line. Its expression holds in any coherent units: a constant with a unit is named."""

    symbol: Annotated[str, "What it gives."]
    expression: Annotated[
        str | None,
        "Symbols and numbers with + − × / ^ √ π, min, max, log10, exp, and sin and tan of degrees. "
        "Null for a value that is given, read from a table, or integrated.",
    ]
    values: Annotated[Sequence[NamedValue], "The expression's symbols."]
    result: Annotated[float, "The figure that the calculation used."]
    unit: UnitField
    clause: Annotated[str, "The clause, or where a given value comes from. It may be empty."]


@dataclass(frozen=True)
class CalculationStage:
    """The steps for the section, one layer, the base, the sum, or one check."""

    part: Annotated[StagePart, "What they are for."]
    steps: Annotated[Sequence[CalculationStep], "In order."]
    layer: Annotated[int | None, "Index in ground.layers, for a layer or the base."] = None
    top_m: Annotated[float | None, "Depth of the top of a layer's shaft, or of the toe."] = None
    bottom_m: Annotated[float | None, "Depth of the bottom of a layer's shaft."] = None
    check: Annotated[CheckName | None, "The check; of a layer, one that counts it otherwise."] = (
        None
    )
    combination: Annotated[str | None, "The check's combination of partial factors."] = None
    basis: Annotated[str | None, "The formula or the basis in words, where it adds to them."] = None
    form: Annotated[CheckForm | None, "Which of its forms, for a check that has several."] = None
    kind: Annotated[int | None, "Index in a group's kinds, where it has several."] = None


CalculationField = Annotated[
    Sequence[CalculationStage], "The steps that a checker follows. A batch's rows have none."
]
ResistanceStepsField = Annotated[
    Sequence[CalculationStage],
    "Without a design section, and so without a calculation: the steps to the curves' peaks.",
]


@dataclass(frozen=True)
class WorkedCase:
    """One of many cases, solved in full so that a checker can follow it."""

    index: Annotated[
        int | None, "Its place from 0 among the rows or the piles; null for a study's base case."
    ]
    document: Annotated[Mapping[str, Any | None], "The case, as a document to run alone."]
    result: Annotated[
        Mapping[str, Any | None],
        "Part of its result: summary, verdict, calculation, provenance, and what is drawn.",
    ]
