"""The case and the result of `grout_climb`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal

from pilework.model.faults import Fault
from pilework.model.fields import Input, Range, Size
from pilework.model.ground import Ground, reach_faults
from pilework.model.grouting import Grouting
from pilework.model.interpreted import InterpretedField
from pilework.model.pile import Pile, h_section_faults
from pilework.model.result import Result

_READINGS = Size(3, "points")


@dataclass(frozen=True)
class GroutRecord(Input):
    """Readings taken while the base was grouted, as parallel lists."""

    time_min: Annotated[Sequence[float], "Times, rising.", Range(0, 1e6), _READINGS]
    pressure_kpa: Annotated[Sequence[float], "Gauge pressure.", Range(0, 50_000), _READINGS]
    cement_kg: Annotated[Sequence[float], "Cement pumped so far.", Range(0, 200_000), _READINGS]
    drop_ratio: Annotated[
        float, "The fall, as a share of the pressure reached, that counts.", Range(0.05, 0.95)
    ] = 0.25
    hold_min: Annotated[float, "Pumping time for which it must stay low.", Range(0, 600)] = 5.0

    def faults(self) -> Iterator[Fault]:
        for key in ("pressure_kpa", "cement_kg"):
            if (count := len(getattr(self, key))) != len(self.time_min):
                yield Fault(
                    f"/{key}",
                    f"Has {count} values for {len(self.time_min)} times; give one for each.",
                )
        for index, (before, after) in enumerate(pairwise(self.time_min), start=1):
            if after <= before:
                yield Fault(f"/time_min/{index}", f"Times must rise: {after:g} follows {before:g}.")
        for index, (before, after) in enumerate(pairwise(self.cement_kg), start=1):
            if after < before:
                yield Fault(
                    f"/cement_kg/{index}",
                    f"Falls from {before:g} to {after:g}. Give the running total, over all stages.",
                )
        if self.cement_kg and self.cement_kg[-1] == self.cement_kg[0]:
            yield Fault("/cement_kg", "Never rises. Give the running total of cement pumped.")
        if self.pressure_kpa and all(pressure < 20 for pressure in self.pressure_kpa):
            yield Fault(
                "/pressure_kpa", "Never reaches 20 kPa. If it is in MPa, multiply by 1,000."
            )


@dataclass(frozen=True, kw_only=True)
class GroutClimbCase(Input):
    """Grout that is pumped in at the toe and climbs the shaft."""

    pile: Pile
    ground: Ground
    grouting: Grouting = Grouting()
    grout_record: Annotated[GroutRecord | None, "A site record, to search for an overflow."] = None

    def faults(self) -> Iterator[Fault]:
        yield from h_section_faults(self.pile, "The grout's climb")
        yield from reach_faults(self.pile, self.ground)
        if not self.grouting.has_pressure and self.grout_record is None:
            yield Fault(
                "/grouting/toe_pressure_kpa",
                "The climb needs a pressure: give this, gauge_pressure_kpa, or a grout_record.",
            )


@dataclass(frozen=True)
class GroutClimbSummary:
    """The main figures."""

    climb_height_m: Annotated[float, "Height that the grout reaches above the toe."]
    climb_share: Annotated[float, "That height as a fraction of the shaft in the ground."]
    overflows: Annotated[bool, "Whether it reaches the pile's head, or the ground surface."]
    near_overflow: Annotated[bool, "No overflow, but 80% of its height or of its toe pressure."]
    toe_pressure_kpa: Annotated[float, "Grout pressure at the toe."]
    gauge_pressure_kpa: Annotated[float, "The same on a gauge at the ground surface."]
    overflow_toe_pressure_kpa: Annotated[float, "Toe pressure from which it overflows."]
    overflow_gauge_pressure_kpa: Annotated[
        float, "The same on the gauge; negative where the grout's own head is enough."
    ]
    max_slot_width_mm: Annotated[float, "Greatest width of the slot, with the mudcake."]
    record_overflows: Annotated[
        bool | None, "Whether the record shows an overflow; null without a record."
    ]
    design_quantity_reached: Annotated[
        bool | None, "Whether the record reaches grouting.design_cement_kg; null without both."
    ]


@dataclass(frozen=True)
class ClimbProfile:
    """The grout from the toe to its top, as parallel lists. A boundary stands twice."""

    height_m: Annotated[Sequence[float], "Height above the toe."]
    depth_m: Annotated[Sequence[float], "Depth below ground."]
    pressure_kpa: Annotated[Sequence[float], "Grout pressure."]
    lateral_stress_kpa: Annotated[Sequence[float], "The soil's lateral stress p0."]
    slot_width_mm: Annotated[Sequence[float], "Width of the slot, with the mudcake."]


@dataclass(frozen=True)
class OverflowRemedy:
    """A measure against overflow."""

    code: Annotated[str, "A stable name for the measure."]
    stage: Annotated[Literal["boring", "grouting", "after_overflow"], "When it is taken."]
    status: Annotated[
        Literal["applies", "check"], "check: the figure that decides it was not given."
    ]
    message: Annotated[str, "What to do, and why."]


@dataclass(frozen=True)
class GroutRecordFinding:
    """What a record shows. The overflow's figures are null where it shows none."""

    overflows: Annotated[bool, "Whether the pressure drops and stays low."]
    overflow_time_min: Annotated[float | None, "Time of the first low reading."]
    cement_at_overflow_kg: Annotated[float | None, "Cement pumped before that reading."]
    pressure_before_kpa: Annotated[float | None, "Pressure reached before the drop."]
    pressure_after_kpa: Annotated[float | None, "Median pressure after it."]
    peak_pressure_kpa: Annotated[float, "Highest pressure while pumping, without lone spikes."]
    cement_kg: Annotated[float, "All the cement pumped."]
    design_quantity_reached: Annotated[bool | None, "Null without grouting.design_cement_kg."]
    shortfall_kg: Annotated[float | None, "Cement still to pump; null without a design quantity."]


@dataclass(frozen=True, kw_only=True)
class GroutClimbResult(Result):
    """The climb, and what to do about an overflow."""

    summary: GroutClimbSummary
    profile: ClimbProfile
    remedies: Annotated[
        Sequence[OverflowRemedy], "Empty unless overflow is predicted, near or recorded."
    ]
    record: Annotated[GroutRecordFinding | None, "Null without a grout_record."]
    interpreted_layers: InterpretedField = None
