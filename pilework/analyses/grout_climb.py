"""The climb of grout from the toe up the shaft, and its overflow at the head."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from pilework.analyses.outcome import Outcome
from pilework.climb.record import read_record
from pilework.climb.remedies import remedies
from pilework.climb.rise import Climb, climb
from pilework.cpt.findings import interpreted_layers
from pilework.grout.pressure import gain_kpa
from pilework.model.faults import InputError
from pilework.model.grout_climb import (
    GroutClimbCase,
    GroutClimbResult,
    GroutClimbSummary,
    GroutRecordFinding,
)
from pilework.model.grouting import Grouting
from pilework.model.result import Notes
from pilework.model.verify import verify
from pilework.together import solve_or_bisect

METHOD = "Power-law grout in a slot that its own pressure opens between pile and soil"
SOURCE = "Zhang and Zou (2010), J. Civil, Architectural & Environmental Eng. 32(5), eq. 20"


class _Solved(NamedTuple):
    summary: GroutClimbSummary
    grouting: Grouting
    climb: Climb
    gain_kpa: float
    record: GroutRecordFinding | None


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
    notes = Notes()
    summary, grouting, found, gain, record = _solve(case, notes)
    at_risk = summary.overflows or summary.near_overflow or summary.record_overflows
    return GroutClimbResult(
        summary=summary,
        profile=found.profile(),
        remedies=tuple(remedies(case.pile, grouting, found, gain)) if at_risk else (),
        record=record,
        warnings=notes.warnings,
        interpreted_layers=interpreted_layers(case.ground),
        provenance=notes.provenance(case, METHOD, SOURCE),
    )


def summarise(cases: Sequence[GroutClimbCase]) -> list[Outcome | InputError]:
    """Give many cases the summary and warnings of `grout_climb`, without the rest of its result.

    Args:
        cases: Cases that have passed `verify`; they are not checked again.

    Returns:
        For each case in order, its outcome or the InputError that refuses it.
    """
    return [solve_or_bisect(_outcomes, [case], InputError)[0] for case in cases]


def _outcomes(cases: Sequence[GroutClimbCase]) -> Iterator[Outcome]:
    for case in cases:
        notes = Notes()
        yield Outcome(_solve(case, notes).summary, notes.warnings)


def _solve(case: GroutClimbCase, notes: Notes) -> _Solved:
    pile, grouting, record = case.pile, case.grouting, None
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
    if record is not None and record.overflows and not found.overflows:
        notes.warn(
            "overflow_not_predicted",
            "The record shows an overflow that the calculation does not. The mudcake may be "
            "thicker than was given.",
            "/grouting/mudcake_m",
        )
    summary = GroutClimbSummary(
        climb_height_m=found.height_m,
        climb_share=found.height_m / found.shaft_m,
        overflows=found.overflows,
        near_overflow=found.near_overflow,
        toe_pressure_kpa=found.toe_pressure_kpa,
        gauge_pressure_kpa=found.toe_pressure_kpa - gain,
        overflow_toe_pressure_kpa=found.overflow_toe_pressure_kpa,
        overflow_gauge_pressure_kpa=found.overflow_toe_pressure_kpa - gain,
        max_slot_width_mm=found.max_slot_width_mm,
        record_overflows=None if record is None else record.overflows,
        design_quantity_reached=None if record is None else record.design_quantity_reached,
    )
    return _Solved(summary, grouting, found, gain, record)
