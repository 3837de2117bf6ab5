"""A pile's ultimate and allowable load by a design code's formulas."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pilework.analyses.design_chain import resolve_chain
from pilework.basis.record import stated_record
from pilework.basis.resistance_sum import (
    ResistanceSum,
    ShaftPart,
    Toes,
    factor_of_safety,
    own_toe,
    rules_used,
    sum_resistances,
)
from pilework.basis.sources import Basis
from pilework.basis.tension import tension_shaft_kn
from pilework.basis.warnings import note_excess
from pilework.codes.rules import Rules, rules_of
from pilework.codes.unit_resistance import Array
from pilework.codes.warnings import note_limits, note_weaker_layer
from pilework.cpt.findings import interpreted_layers
from pilework.grout import estimates
from pilework.materials import note_stress
from pilework.model.capacity import (
    BaseShare,
    CapacityByDepth,
    CapacityCase,
    CapacityResult,
    CapacitySummary,
    LayerShare,
)
from pilework.model.faults import InputError
from pilework.model.ground import ROUNDING_M
from pilework.model.load_settlement import DesignStep
from pilework.model.method import METHODS
from pilework.model.result import Notes
from pilework.model.verdict import Verdict, summarised
from pilework.model.verify import verify
from pilework.steps.calculation import capacity_calculation
from pilework.together import solve_or_bisect
from pilework.verdict.measures import Measured
from pilework.verdict.single import Subject, judge

_DEPTH_STEPS_M = (0.5, 1.0, 2.0, 5.0)
_MOST_DEPTH_STEPS = 200
_LONGEST_PILE_M = 300.0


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


def _results(cases: Sequence[CapacityCase]) -> list[CapacityResult]:
    subjects = [Subject(case.on_curves, Notes()) for case in cases]
    sums = [_summed(subject) for subject in subjects]
    return [
        _result(case, *summed, verdict, subject.notes)
        for case, summed, verdict, subject in zip(
            cases, sums, judge(subjects), subjects, strict=True
        )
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
    used = rules_used(found.shaft, base.source)
    used = list(dict.fromkeys([rules_of(case.method), *used] if case.method else used))
    used = used or [estimates.RULES]
    note_limits(basis, notes)
    summary = _summary(basis, found, used, verdict, notes)
    note_stress(pile, summary.ultimate_kn, verdict is not None, notes)
    if basis.by_shell_and_bulb:
        by_code = sum_resistances(replace(basis, grouted_by_code=True), own_toe(basis), Notes())
        note_excess(summary.ultimate_kn, float(by_code.ultimate_kn[0]), notes)
    toes = _trial_toes(basis)
    trials = sum_resistances(basis, toes, Notes())
    note_weaker_layer(basis, float(base.pressure_kpa[0]), toes, trials, notes)
    by_depth = _by_depth(toes, trials, summary.factor_of_safety, notes)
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
        by_depth=by_depth,
        design_steps=steps,
        verdict=verdict,
        method_record=stated_record([basis], summary.ultimate_kn),
        warnings=notes.warnings,
        interpreted_layers=interpreted_layers(case.ground),
        provenance=notes.provenance(case, title, source),
    )


def _summary(
    basis: Basis, found: ResistanceSum, used: Sequence[Rules], verdict: Verdict | None, notes: Notes
) -> CapacitySummary:
    shaft_kn, base_kn = float(found.shaft.total_kn[0]), float(found.base_kn[0])
    ultimate_kn, factor = shaft_kn + base_kn, factor_of_safety(basis, used, notes)
    if not ultimate_kn:
        notes.warn("no_resistance", "No layer gives any resistance, so the shares are null.")
    shaft_gain_kn = sum(float(part.gain_kn[0]) for part in found.shaft.parts)
    base_gain = found.base_parts[0].factor * basis.bulb_ratio**2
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
        tension_shaft_kn=tension_shaft_kn(basis, found.shaft.parts, notes),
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


def _trial_toes(basis: Basis) -> Toes:
    """Round depths, both ends of each layer, and the pile's own toe, down through the profile."""
    pile, ground = basis.pile, basis.case.ground
    top_m = pile.embedded_top_m
    end_m = min(ground.bottom_m, pile.head_depth_m + _LONGEST_PILE_M)
    step_m = next(step for step in _DEPTH_STEPS_M if (end_m - top_m) / step <= _MOST_DEPTH_STEPS)
    marks = np.arange(math.ceil(top_m / step_m), end_m / step_m) * step_m
    marks = np.union1d(marks[abs(marks - pile.toe_depth_m) > ROUNDING_M], [pile.toe_depth_m])
    toes = []
    for stratum in ground.between(top_m, end_m) or [ground.bearing(pile.toe_depth_m)]:
        inside = (marks > stratum.top_m + ROUNDING_M) & (marks < stratum.bottom_m - ROUNDING_M)
        toes.append((stratum, np.array([stratum.top_m, *marks[inside], stratum.bottom_m], float)))
    return toes


def _by_depth(toes: Toes, trials: ResistanceSum, factor: float, notes: Notes) -> CapacityByDepth:
    if faults := trials.faults:
        notes.note(
            "by_depth_incomplete",
            "by_depth is null at toe depths where a layer lacks what the method needs. The pile's "
            "own capacity is not affected.",
            faults[0].pointer,
        )
    ultimate_kn = trials.ultimate_kn
    return CapacityByDepth(
        depth_m=np.concatenate([run for _, run in toes]).round(9).tolist(),
        shaft_kn=_listed(trials.shaft.total_kn),
        base_kn=_listed(trials.base_kn),
        ultimate_kn=_listed(ultimate_kn),
        allowable_kn=_listed(ultimate_kn / factor),
    )


def _listed(values: Array) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]
