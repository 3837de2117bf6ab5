"""The subsidence of a secant pile before its concrete sets."""

import math
from collections.abc import Mapping
from dataclasses import replace

from pilework.cpt.findings import interpreted_layers
from pilework.model.ground import Ground
from pilework.model.result import Notes
from pilework.model.secant_subsidence import (
    FreshToeCheck,
    SecantLengthCurve,
    SecantSubsidenceCase,
    SecantSubsidenceResult,
    SecantSubsidenceSummary,
    ToeOption,
    ToeOptionEffect,
)
from pilework.model.verify import verify
from pilework.secant.bearing import (
    FORMS,
    UNCOUNTED_DEPTH_M,
    Bearing,
    Form,
    bearing_of,
    shaft_resistance_kn,
)
from pilework.secant.subsidence import K1, check, k1_of
from pilework.secant.warnings import liquefaction_risk, note_case, note_forms, note_ground

METHOD = "Bearing check of the toe under fresh concrete, as published and in consistent units"
SOURCE = "Chen, Weng and Lou (2008), Discussion on subsidence of secant pile in soft ground"

Checks = Mapping[Form, FreshToeCheck]


def secant_subsidence(case: SecantSubsidenceCase) -> SecantSubsidenceResult:
    """Check whether a freshly cast secant pile sinks before its concrete sets, and how far.

    Chen, Weng and Lou (2008), section 3, both as published and in consistent units.

    Args:
        case: The pile, the ground with the toe's bearing value (kPa), and the casting.

    Returns:
        The subsidence in mm, the critical length, and the effect of each option for the toe.

    Raises:
        InputError: If the case is at fault or cannot be answered. Each fault names its field.
    """
    verify(case)
    notes, pile, ground, casting = Notes(), case.pile, case.ground, case.casting
    pile.note_oddities(notes)
    notes.defaults_of(casting, "casting", "retarded", "debris_mm")
    notes.assume("Until the concrete sets, the shaft carries nothing and the head has no load.")
    notes.assume("Unit weights are total ones, and f_a has no term for the toe's width.")
    bearing = bearing_of(pile, ground, casting.retarded, notes)
    friction_kn = shaft_resistance_kn(pile, ground, notes)
    k1 = {form: k1_of(form, bearing, casting, notes) for form in FORMS}
    checks = {f: check(f, bearing, ground, casting, k1[f], friction_kn, notes) for f in FORMS}
    note_forms(checks, bearing, ground, notes)
    summary = _summary(checks, bearing, ground, notes)
    note_case(case, summary.subsidence_mm, notes)
    note_ground(bearing, ground, summary.sinks, notes)
    options = tuple(
        _effect(option, case, bearing, k1, summary.subsidence_mm, notes)
        for option in casting.toe_options
    )
    return SecantSubsidenceResult(
        summary=summary,
        published=checks["published"],
        consistent=checks["consistent"],
        toe_options=options,
        length_curve=_length_curve(bearing, summary.critical_length_m),
        warnings=notes.warnings,
        interpreted_layers=interpreted_layers(case.ground),
        provenance=notes.provenance(case, METHOD, SOURCE),
    )


def _governing(checks: Checks) -> tuple[Form | None, float | None]:
    """The larger subsidence. None where that of a failed toe, or of both forms, is unknown."""
    known = {form: c.subsidence_mm for form, c in checks.items() if c.subsidence_mm is not None}
    if not known or any(c.sinks and c.subsidence_mm is None for c in checks.values()):
        return None, None
    if len(known) < len(checks) and not any(c.sinks for c in checks.values()):
        return None, None
    return max(known.items(), key=lambda entry: entry[1])


def _summary(
    checks: Checks, bearing: Bearing, ground: Ground, notes: Notes
) -> SecantSubsidenceSummary:
    pile, (form, subsidence_mm) = bearing.pile, _governing(checks)
    limit = bearing.limit_kpa(pile.length_m)
    total = max(c.total_pressure_kpa for c in checks.values())
    allowance_m = None if subsidence_mm is None else subsidence_mm / 1000
    lengths = [c.critical_length_m for c in checks.values() if c.critical_length_m is not None]
    if allowance_m is not None and allowance_m > pile.length_m / 4:
        notes.warn(
            "subsidence_beyond_experience",
            f"{allowance_m:.3g} m is over a quarter of the pile's length; the piles of Chen et al. "
            "(2008) sank "
            "a tenth. Change the toe rather than allow for this.",
        )
    return SecantSubsidenceSummary(
        sinks=any(c.sinks for c in checks.values()),
        subsidence_mm=subsidence_mm,
        governing_form=form,
        bearing_limit_kpa=limit,
        total_pressure_kpa=total,
        critical_length_m=min(lengths, default=None),
        sinks_after_setting=any(c.after_setting.sinks for c in checks.values()),
        soil_plug_m=allowance_m,
        overpour_m=allowance_m,
        overpour_m3=None if allowance_m is None else allowance_m * pile.section_area_m2,
        needed_base_diameter_m=_needed_diameter_m(bearing, notes),
        needed_bearing_kpa=max(bearing.bearing_kpa + (total - limit) / 2, 0.0),
        liquefaction_risk=liquefaction_risk(pile.toe_depth_m, ground, notes),
    )


def _needed_diameter_m(bearing: Bearing, notes: Notes) -> float | None:
    pile = bearing.pile
    spare_kpa = bearing.limit_kpa(pile.length_m) - bearing.overburden_kpa(pile.length_m)
    if spare_kpa <= 1e-9:
        notes.note("no_toe_wide_enough", "The overburden alone passes 2 f_a: no wider toe helps.")
        return None
    area_m2 = max(map(bearing.weight_kn_m, FORMS)) * pile.length_m / spare_kpa
    return max(math.sqrt(4 * area_m2 / math.pi), pile.diameter_m)


def _effect(
    option: ToeOption,
    case: SecantSubsidenceCase,
    bearing: Bearing,
    k1: Mapping[Form, K1],
    before_mm: float | None,
    notes: Notes,
) -> ToeOptionEffect:
    """The same pile and the same k1 on another toe."""
    notes.assume("A toe option's stronger soil fills the whole of the bearing layer.")
    pile = replace(case.pile, base_diameter_m=option.base_diameter_m or case.pile.base_diameter_m)
    better = replace(
        bearing,
        pile=pile,
        bearing_kpa=bearing.bearing_kpa if option.bearing_kpa is None else option.bearing_kpa,
        depth_factor=bearing.depth_factor if option.depth_factor is None else option.depth_factor,
    )
    layers, toe = list(case.ground.layers), case.ground.bearing(pile.toe_depth_m)
    if option.modulus_mpa:
        layers[toe.index] = replace(layers[toe.index], modulus_mpa=option.modulus_mpa)
    ground, own = replace(case.ground, layers=tuple(layers)), Notes()
    checks = {f: check(f, better, ground, case.casting, k1[f], 0.0, own) for f in FORMS}
    notes.add(
        replace(caution, message=f"For a toe option: {caution.message}")
        for caution in own.warnings
        if caution not in notes.warnings
    )
    _, after_mm = _governing(checks)
    return ToeOptionEffect(
        name=option.name,
        sinks=any(c.sinks for c in checks.values()),
        total_pressure_kpa=max(c.total_pressure_kpa for c in checks.values()),
        bearing_limit_kpa=better.limit_kpa(pile.length_m),
        subsidence_mm=after_mm,
        reduction_mm=None if before_mm is None or after_mm is None else before_mm - after_mm,
    )


def _length_curve(bearing: Bearing, critical_m: float | None) -> SecantLengthCurve:
    pile = bearing.pile
    shortest_m = min(max(UNCOUNTED_DEPTH_M - pile.head_depth_m, 0.0), pile.length_m)
    longest_m = 1.25 * min(max(pile.length_m, critical_m or 0), 2 * pile.length_m)
    lengths = (shortest_m, pile.length_m, longest_m)
    published, consistent = (
        tuple(bearing.total_pressure_kpa(form, length) for length in lengths) for form in FORMS
    )
    return SecantLengthCurve(lengths, published, consistent, tuple(map(bearing.limit_kpa, lengths)))
