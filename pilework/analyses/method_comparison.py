"""One pile's capacity by every design method that applies, side by side."""

from collections.abc import Iterator

from pilework.analyses.capacity import capacity
from pilework.codes.rules import rules_of
from pilework.cpt.findings import interpreted_layers
from pilework.model.capacity import CapacityResult
from pilework.model.faults import Fault, InputError
from pilework.model.fields import given
from pilework.model.method import METHODS
from pilework.model.method_comparison import (
    MethodByDepth,
    MethodComparisonCase,
    MethodComparisonResult,
    MethodComparisonSummary,
    MethodFigures,
    MethodNotApplied,
)
from pilework.model.result import Notes
from pilework.model.verify import verify

_METHOD = "Each design method that suits the pile and its ground"
_OTHER_PILE = "It is for another kind of pile."
_NO_DATA = "The case lacks what it needs."


def method_comparison(case: MethodComparisonCase) -> MethodComparisonResult:
    """Compute a pile's capacity by each design method that suits it and has its data.

    A method that reads no cone is not run on strengths converted from one. The result's provenance
    cites each method's source, such as Bustamante and Gianeselli (1982).

    Args:
        case: The pile, the ground, and any grouting.

    Returns:
        Each method's capacity in kN with its measured record, and why the others do not apply.

    Raises:
        InputError: If the case is at fault, or no method applies. Each fault names its field.
    """
    verify(case)
    notes, results, left_out, faults = Notes(), dict[str, CapacityResult](), [], list[Fault]()
    driven = case.pile.is_driven()
    if case.pile.installation is None:
        notes.default("pile.installation", "driven" if driven else "bored")
    for method, entry in METHODS.items():
        if not entry.suits(driven):
            left_out.append(MethodNotApplied(method, _OTHER_PILE, "/pile/installation"))
            continue
        try:
            results[method] = _capacity(case, method)
        except InputError as error:
            left_out.append(MethodNotApplied(method, _NO_DATA, error.faults[0].pointer))
            faults.append(error.faults[0])
    if not results:
        raise InputError(dict.fromkeys(faults))
    for result in results.values():
        notes.add(result.warnings)
        for statement in result.provenance.assumptions:
            notes.assume(statement)
    methods = [_figures(method, result) for method, result in results.items()]
    least, greatest = (pick(methods, key=lambda own: own.ultimate_kn) for pick in (min, max))
    source = "; ".join(result.provenance.source for result in results.values())
    return MethodComparisonResult(
        summary=MethodComparisonSummary(
            len(methods), least.ultimate_kn, least.method, greatest.ultimate_kn, greatest.method
        ),
        methods=methods,
        by_depth=[
            MethodByDepth(method, result.by_depth.depth_m, result.by_depth.ultimate_kn)
            for method, result in results.items()
        ],
        not_applied=left_out,
        warnings=notes.warnings,
        interpreted_layers=interpreted_layers(case.ground),
        provenance=notes.provenance(case, _METHOD, source),
    )


def _capacity(case: MethodComparisonCase, method: str) -> CapacityResult:
    """One method's result. It is refused where its base would stand on nothing, or on a guess."""
    if gaps := list(_gaps(case, method)):
        raise InputError(gaps)
    return capacity(case.by(method))


def _gaps(case: MethodComparisonCase, method: str) -> Iterator[Fault]:
    rules, pile = rules_of(method), case.pile
    ground = case.ground if rules.window_widths else case.ground.as_logged
    shaft = [rules.gap(stratum, "shaft", ground) for stratum in ground.along(pile)]
    if ground is not case.ground or all(shaft):
        yield from filter(None, shaft)
    if ground is not case.ground or case.missing_data == "refuse":
        yield from filter(None, [rules.gap(ground.bearing(pile.toe_depth_m), "base", ground)])


def _figures(method: str, result: CapacityResult) -> MethodFigures:
    own = result.summary
    return MethodFigures(
        method, own.shaft_kn, own.base_kn, own.ultimate_kn, own.factor_of_safety, own.allowable_kn,
        given(result.method_record),
    )  # fmt: skip
