"""A pile's ultimate and allowable load by a design code's formulas."""

from collections.abc import Sequence
from dataclasses import replace

from pilework.analyses.design_chain import resolve_chain
from pilework.analyses.outcome import Outcome
from pilework.basis.other_toes import by_depth, layer_ends, other_toes, trial_toes
from pilework.basis.record import stated_record
from pilework.basis.resistance_sum import (
    ResistanceSum,
    ShaftPart,
    factor_of_safety,
    own_toe,
    rules_used,
    sum_resistances,
)
from pilework.basis.sources import Basis
from pilework.basis.tension import tension_shaft_kn
from pilework.basis.warnings import note_excess
from pilework.codes.rules import Rules, rules_of
from pilework.codes.warnings import note_limits
from pilework.cpt.findings import interpreted_layers
from pilework.grout import estimates
from pilework.lockstep.numbers import added
from pilework.lockstep.passes import in_lockstep
from pilework.materials import note_stress
from pilework.model.capacity import (
    BaseShare,
    CapacityCase,
    CapacityResult,
    CapacitySummary,
    LayerShare,
)
from pilework.model.faults import InputError
from pilework.model.load_settlement import DesignStep
from pilework.model.method import METHODS
from pilework.model.result import Caution, Notes
from pilework.model.verdict import Verdict, summarised
from pilework.model.verify import verify
from pilework.steps.calculation import capacity_calculation
from pilework.together import solve_or_bisect
from pilework.verdict.measures import Measured
from pilework.verdict.single import Subject, judge


def capacity(case: CapacityCase) -> CapacityResult:
    """Compute a pile's ultimate and allowable axial load by a design method's formulas.

    The methods follow JGJ 94-2008, 5.3; API RP 2GEO (2011), 8.1; O'Neill and Reese (1999); and
    FHWA's GEC 10 (2018). The result's provenance cites the one used.

    Args:
        case: The pile, the ground, any grouting, and the design basis.

    Returns:
        The capacity in kN, each layer's share, the capacity at other toe depths, and any verdict.

    Raises:
        InputError: If the case is at fault or cannot be answered. Each fault names its field.
    """
    verify(case)
    measured: Measured = []
    subject = Subject(case.on_curves, Notes(), measured=measured)
    basis, found, steps = _summed(subject)
    result = _result(case, basis, found, steps, judge([subject])[0], subject.notes)
    stages = capacity_calculation(basis, found, result.summary, measured)
    return replace(result, calculation=stages)


def summarise(cases: Sequence[CapacityCase]) -> list[CapacityResult | InputError]:
    """Run `capacity` on many cases, solving their verdicts together.

    Args:
        cases: Cases that have passed `verify`; they are not checked again.

    Returns:
        For each case in order, its result or the InputError that refuses it.
    """
    return solve_or_bisect(_results, cases, InputError)


def outcomes(cases: Sequence[CapacityCase]) -> list[Outcome | InputError]:
    """Give many cases the summary and warnings of `capacity`, without the rest of its result.

    Args:
        cases: Cases that have passed `verify`; they are not checked again.

    Returns:
        For each case in order, its outcome or the InputError that refuses it.
    """
    unjudged = [index for index, case in enumerate(cases) if case.design is None]
    found: dict[int, Outcome | InputError] = {}
    for place, (summary, warnings) in in_lockstep(_unjudged, [cases[i] for i in unjudged]).items():
        notes = Notes()
        notes.add(warnings)
        found[unjudged[place]] = Outcome(summary, notes.warnings)
    left = [index for index in range(len(cases)) if index not in found]
    answers = solve_or_bisect(_outcomes, [cases[index] for index in left], InputError)
    found.update(zip(left, answers, strict=True))
    return [found[index] for index in range(len(cases))]


def _unjudged(case: CapacityCase) -> tuple[CapacitySummary, tuple[Caution, ...]]:
    subject = Subject(case.on_curves, Notes())
    return _row(*_summed(subject)[:2], None, subject.notes)


def _outcomes(cases: Sequence[CapacityCase]) -> list[Outcome]:
    return [
        Outcome(*_row(basis, found, verdict, notes)).judged(verdict)
        for basis, found, _, verdict, notes in _judged(cases)
    ]


def _row(
    basis: Basis, found: ResistanceSum, verdict: Verdict | None, notes: Notes
) -> tuple[CapacitySummary, tuple[Caution, ...]]:
    summary = _summary(basis, found, verdict, notes)
    other_toes(basis, found, layer_ends(basis), notes)
    return summary, notes.warnings


def _results(cases: Sequence[CapacityCase]) -> list[CapacityResult]:
    return [_result(case, *own) for case, own in zip(cases, _judged(cases), strict=True)]


def _judged(
    cases: Sequence[CapacityCase],
) -> list[tuple[Basis, ResistanceSum, Sequence[DesignStep], Verdict | None, Notes]]:
    subjects = [Subject(case.on_curves, Notes()) for case in cases]
    sums = [_summed(subject) for subject in subjects]
    return [
        (*summed, verdict, subject.notes)
        for summed, verdict, subject in zip(sums, judge(subjects), subjects, strict=True)
    ]


def _summed(subject: Subject) -> tuple[Basis, ResistanceSum, Sequence[DesignStep]]:
    """The basis of the figures, with the sizes that its grouting reads, and the sum on it."""
    case, notes = subject.case, subject.notes
    if case.method is not None and case.grouting is not None:
        counted = METHODS[case.method].counts_grouting
        climb = case.grouting.shaft_length_from if counted else None
        grouting = replace(case.grouting, bulb_radius_from=None, shaft_length_from=climb)
        case = replace(case, grouting=grouting)
    sized, steps = resolve_chain(case, notes, reads_curves=False)
    if steps:
        notes.assume("by_depth keeps the base diameter and grouted length derived for this toe.")
    basis = Basis(sized, reads_curves=False)
    sized.pile.note_oddities(notes)
    found = sum_resistances(basis, own_toe(basis), notes)
    if found.faults:
        raise InputError(found.faults)
    return basis, found, steps


def _result(
    case: CapacityCase,
    basis: Basis,
    found: ResistanceSum,
    steps: Sequence[DesignStep],
    verdict: Verdict | None,
    notes: Notes,
) -> CapacityResult:
    pile, base = basis.pile, found.base_parts[0]
    summary, toes = _summary(basis, found, verdict, notes), trial_toes(basis)
    trials, used = other_toes(basis, found, toes, notes), _rules_used(basis, found)
    closed_kn = float(base.pressure_kpa[0]) * base.factor * basis.base_area_m2
    title, source = (
        ". ".join(texts) for texts in zip(*((r.title, r.source) for r in used), strict=True)
    )
    return CapacityResult(
        summary=summary,
        layers=[_share(part, pile.perimeter_m, summary.ultimate_kn) for part in found.shaft.parts],
        base=BaseShare(
            layer=case.ground.bearing(pile.toe_depth_m).index,
            area_m2=basis.base_area_m2,
            pressure_kpa=float(base.pressure_kpa[0]),
            grouting_factor=base.factor,
            plugged=summary.base_kn >= closed_kn if basis.is_open(base.source) else None,
            base_kn=summary.base_kn,
            formula=base.formula,
        ),
        by_depth=by_depth(toes, trials, summary.factor_of_safety),
        design_steps=steps,
        verdict=verdict,
        method_record=stated_record([basis], summary.ultimate_kn),
        warnings=notes.warnings,
        interpreted_layers=interpreted_layers(case.ground),
        provenance=notes.provenance(case, title, source),
    )


def _rules_used(basis: Basis, found: ResistanceSum) -> list[Rules]:
    """The methods that gave a resistance, a named one first."""
    method, used = basis.case.method, rules_used(found.shaft, found.base_parts[0].source)
    return list(dict.fromkeys([rules_of(method), *used] if method else used)) or [estimates.RULES]


def _summary(
    basis: Basis, found: ResistanceSum, verdict: Verdict | None, notes: Notes
) -> CapacitySummary:
    """The main figures. Their warnings go to `notes`."""
    note_limits(basis, notes)
    used = _rules_used(basis, found)
    shaft_kn, base_kn = found.shaft.total_kn.item(), found.base_kn.item()
    ultimate_kn, factor = shaft_kn + base_kn, factor_of_safety(basis, used, notes)
    if not ultimate_kn:
        notes.warn("no_resistance", "No layer gives any resistance, so the shares are null.")
    shaft_gain_kn = added(part.gain_kn.item() for part in found.shaft.parts)
    base_gain = found.base_parts[0].factor * basis.bulb_ratio**2
    tension_kn = tension_shaft_kn(basis, found.shaft.parts, notes)
    note_stress(basis.pile, ultimate_kn, verdict is not None, notes)
    if basis.by_shell_and_bulb:
        note_excess(basis, ultimate_kn, notes)
    return CapacitySummary(
        method=used[0].name,
        shaft_kn=shaft_kn,
        base_kn=base_kn,
        ultimate_kn=ultimate_kn,
        allowable_kn=ultimate_kn / factor,
        factor_of_safety=factor,
        base_share=base_kn / ultimate_kn if ultimate_kn else None,
        grouting_gain_kn=shaft_gain_kn + base_kn * (1 - 1 / base_gain),
        **summarised(verdict),
        tension_shaft_kn=tension_kn,
    )


def _share(part: ShaftPart, perimeter_m: float, ultimate_kn: float) -> LayerShare:
    stratum, counted_m = part.stratum, float(part.counted_m[0])
    shaft_kn = float(part.plain_kn[0] + part.gain_kn[0])
    return LayerShare(
        layer=stratum.index,
        name=stratum.layer.name,
        soil=stratum.layer.soil,
        top_m=stratum.top_m,
        bottom_m=stratum.bottom_m,
        counted_length_m=counted_m,
        friction_kpa=float(part.plain_kn[0]) / (perimeter_m * counted_m) if counted_m else 0.0,
        grouted_length_m=float(part.grouted_m[0]),
        grouting_factor=part.factor,
        shaft_kn=shaft_kn,
        share=shaft_kn / ultimate_kn if ultimate_kn else None,
        formula=part.formula,
    )
