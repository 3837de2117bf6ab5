"""The climb of grout from the toe up the shaft, and its overflow at the head."""

from dataclasses import replace

from pilework.climb.record import read_record
from pilework.climb.remedies import remedies
from pilework.climb.rise import climb
from pilework.cpt.findings import interpreted_layers
from pilework.grout.pressure import gain_kpa
from pilework.model.grout_climb import GroutClimbCase, GroutClimbResult, GroutClimbSummary
from pilework.model.result import Notes
from pilework.model.verify import verify

METHOD = "Power-law grout in a slot that its own pressure opens between pile and soil"
SOURCE = "Zhang and Zou (2010), J. Civil, Architectural & Environmental Eng. 32(5), eq. 20"


def grout_climb(case: GroutClimbCase) -> GroutClimbResult:
    """Compute how high grout climbs from the toe along the shaft, and whether it overflows.

    Power-law flow in a slot that the pressure opens: Zhang and Zou (2010), eq. 20.

    Args:
        case: The pile, the ground, the grouting with its pressure (kPa), and any site record.

    Returns:
        The climb in m, the pressure for overflow, the remedies, and what the record shows.

    Raises:
        InputError: If the case is at fault or cannot be answered. Each fault names its field.
    """
    verify(case)
    notes, pile, grouting, record = Notes(), case.pile, case.grouting, None
    pile.note_oddities(notes)
    if case.grout_record is not None:
        record = read_record(case.grout_record, grouting.design_cement_kg, notes)
        if not grouting.has_pressure:
            grouting = replace(grouting, gauge_pressure_kpa=record.peak_pressure_kpa)
            notes.derive(
                "grouting.gauge_pressure_kpa", record.peak_pressure_kpa, "the record's peak"
            )
    found = climb(pile, case.ground, grouting, notes)
    gain = gain_kpa(pile, grouting, notes)
    if found.overflow_toe_pressure_kpa < gain:
        notes.warn(
            "overflows_under_own_head",
            "A full pipe of grout presses harder at the toe than an overflow needs, so the gauge "
            "pressure for overflow is negative.",
            "/grouting",
        )
    recorded = record is not None and record.overflows
    if recorded and not found.overflows:
        notes.warn(
            "overflow_not_predicted",
            "The record shows an overflow that the calculation does not. The mudcake may be "
            "thicker than was given.",
            "/grouting/mudcake_m",
        )
    at_risk = found.overflows or found.near_overflow or recorded
    summary = GroutClimbSummary(
        climb_height_m=found.height_m,
        climb_share=found.height_m / found.shaft_m,
        overflows=found.overflows,
        near_overflow=found.near_overflow,
        toe_pressure_kpa=found.toe_pressure_kpa,
        gauge_pressure_kpa=found.toe_pressure_kpa - gain,
        overflow_toe_pressure_kpa=found.overflow_toe_pressure_kpa,
        overflow_gauge_pressure_kpa=found.overflow_toe_pressure_kpa - gain,
        max_slot_width_mm=max(found.profile.slot_width_mm),
        record_overflows=None if record is None else record.overflows,
        design_quantity_reached=None if record is None else record.design_quantity_reached,
    )
    return GroutClimbResult(
        summary=summary,
        profile=found.profile,
        remedies=tuple(remedies(pile, grouting, found, gain)) if at_risk else (),
        record=record,
        warnings=notes.warnings,
        interpreted_layers=interpreted_layers(case.ground),
        provenance=notes.provenance(case, METHOD, SOURCE),
    )
