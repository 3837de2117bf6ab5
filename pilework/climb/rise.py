"""How high the grout climbs, and what would take it to the top: Zhang and Zou (2010), eq. 20."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pilework.climb.shaft import Stretch, stretches_of
from pilework.grout.pressure import toe_pressure_kpa
from pilework.model.ground import Ground
from pilework.model.grout_climb import ClimbProfile
from pilework.model.grouting import Grouting
from pilework.model.pile import Pile
from pilework.model.result import Notes

NEAR = 0.8
"""Overflow is near from this share of the shaft's height, or of the overflow pressure."""
_PROFILE_POINTS = 60
_SMALL_STRAIN = 0.1


class Leg(NamedTuple):
    """The grout in one stretch: its excess over the lateral stress as it enters, and as it ends."""

    stretch: Stretch
    first_kpa: float
    rise_m: float
    last_kpa: float


@dataclass(frozen=True)
class Climb:
    """The grout on the shaft."""

    toe_pressure_kpa: float
    overflow_toe_pressure_kpa: float
    height_m: float
    shaft_m: float
    overflows: bool
    max_slot_width_mm: float
    toe: Stretch
    legs: list[Leg]
    """From the toe up; none if no grout climbs."""

    def profile(self) -> ClimbProfile:
        """The pressure, the lateral stress and the slot's width, from the toe up."""
        toe = self.toe
        rows = [row for leg in self.legs for row in _points(leg, self.shaft_m)] or [
            (toe.bottom_m, self.toe_pressure_kpa, toe.bottom_stress_kpa, self.max_slot_width_mm)
        ]
        depths, pressures, stresses, widths = zip(*rows, strict=True)
        above_toe = tuple(toe.bottom_m - depth for depth in depths)
        return ClimbProfile(above_toe, depths, pressures, stresses, widths)

    @property
    def near_overflow(self) -> bool:
        return not self.overflows and (
            self.height_m >= NEAR * self.shaft_m
            or self.toe_pressure_kpa >= NEAR * self.overflow_toe_pressure_kpa
        )


def climb(pile: Pile, ground: Ground, grouting: Grouting, notes: Notes, scope: str = "") -> Climb:
    """Integrate the grout's pressure up the shaft, to find its climb: Zhang and Zou (2010), eq. 20.

    Args:
        pile: Supplies the shaft's perimeter and length.
        ground: Supplies the lateral stress p0 and shear modulus G.
        grouting: Supplies the pressure, flow, rheology and mudcake.
        notes: Receives the defaults, assumptions and warnings.
        scope: Goes before the keys of the layers' defaults, which other methods set differently.
    """
    stretches = stretches_of(pile, ground, grouting, notes, scope)
    pressure, toe = toe_pressure_kpa(pile, grouting, notes), stretches[-1]
    shaft_m, legs = toe.bottom_m - stretches[0].top_m, _rise(stretches, pressure)
    overflows = len(legs) == len(stretches) and legs[-1].last_kpa > 0
    top_m = legs[-1].stretch.bottom_m - legs[-1].rise_m if legs else toe.bottom_m
    # Within a stretch the excess only falls or only rises, so the slot is widest at an end.
    widths_m = [leg.stretch.slot.width_m(max(leg.first_kpa, leg.last_kpa)) for leg in legs]
    found = Climb(
        toe_pressure_kpa=pressure,
        overflow_toe_pressure_kpa=_overflow_pressure_kpa(stretches),
        height_m=shaft_m if overflows else toe.bottom_m - top_m,
        shaft_m=shaft_m,
        overflows=overflows,
        max_slot_width_mm=1000 * max(widths_m, default=toe.slot.mudcake_m),
        toe=toe,
        legs=legs,
    )
    _note(found, pile, notes)
    return found


def _rise(stretches: list[Stretch], pressure: float) -> list[Leg]:
    """From the toe up, until the pressure first falls to the lateral stress."""
    legs = []
    for stretch in reversed(stretches):
        first_kpa = pressure - stretch.bottom_stress_kpa
        if first_kpa <= 0:
            break
        rise_m, last_kpa = stretch.slot.follow(first_kpa, stretch.length_m)
        legs.append(Leg(stretch, first_kpa, rise_m, last_kpa))
        if last_kpa <= 0:
            break
        pressure = stretch.top_stress_kpa + last_kpa
    return legs


def _points(leg: Leg, shaft_m: float) -> Iterator[tuple[float, float, float, float]]:
    """Depth, pressure, lateral stress and the slot's width in mm, evenly spaced up a leg."""
    stretch, slot = leg.stretch, leg.stretch.slot
    steps = 1 + math.ceil(_PROFILE_POINTS * stretch.length_m / shaft_m)
    between = (slot.follow(leg.first_kpa, leg.rise_m * step / steps) for step in range(1, steps))
    for rise_m, excess in [(0.0, leg.first_kpa), *between, (leg.rise_m, leg.last_kpa)]:
        share = rise_m / stretch.length_m
        stress = (1 - share) * stretch.bottom_stress_kpa + share * stretch.top_stress_kpa
        yield stretch.bottom_m - rise_m, stress + excess, stress, 1000 * slot.width_m(excess)


def _overflow_pressure_kpa(stretches: list[Stretch]) -> float:
    """From the top down: the least pressure at each level that gets past every level above it."""
    pressure = 0.0
    for stretch in stretches:
        excess_kpa = max(pressure - stretch.top_stress_kpa, 0.0)
        pressure = stretch.bottom_stress_kpa + stretch.slot.follow(excess_kpa, -stretch.length_m)[1]
    return pressure


def _note(found: Climb, pile: Pile, notes: Notes) -> None:
    notes.assume(
        "The climb is the final, steady state of laminar grout in an even slot. The soil is "
        "elastic, the mudcake has no strength, and no grout seeps into the soil."
    )
    notes.assume(
        "The lateral stress on the grout is K0 times effective stress, plus pore pressure."
    )
    pressures = (
        f"The toe pressure is {found.toe_pressure_kpa:,.0f} kPa, and it overflows from "
        f"{found.overflow_toe_pressure_kpa:,.0f} kPa."
    )
    if found.overflows:
        notes.warn(
            "grout_overflows",
            "The grout reaches the top of the shaft, so the design quantity may not go in. "
            + pressures,
            "/grouting",
        )
    elif found.near_overflow:
        notes.warn(
            "near_overflow",
            f"The grout climbs {found.height_m:.3g} m of {found.shaft_m:.4g} m. {pressures}",
            "/grouting",
        )
    if found.height_m == 0:
        notes.warn(
            "no_climb",
            f"The toe pressure of {found.toe_pressure_kpa:,.4g} kPa is not above the lateral "
            f"stress of {found.toe.bottom_stress_kpa:,.0f} kPa, so no grout climbs. "
            "Check that it is in kPa.",
            "/grouting",
        )
    mudcake_m = found.toe.slot.mudcake_m
    opening_m = found.max_slot_width_mm / 1000 - mudcake_m
    if max(opening_m / _SMALL_STRAIN, mudcake_m * 2) > pile.diameter_m / 2:
        notes.warn(
            "wide_slot",
            f"The slot is up to {found.max_slot_width_mm:,.0f} mm wide. Beside this "
            "pile that is no longer the narrow slot in elastic soil that the method assumes.",
            "/grouting",
        )
    if pile.shape == "square" or pile.base_diameter_m is not None:
        notes.note(
            "climb_shape",
            "The climb is derived for a straight, round shaft: one of the same perimeter is taken.",
            "/pile",
        )
