"""What the methods that read a cone penetration test have in common."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pilework.codes import borehole_log, fhwa_1999
from pilework.codes.rules import Rules
from pilework.codes.unit_resistance import Array, Part, UnitResistance
from pilework.cpt.correlations import LEAST_FRICTION_PERCENT
from pilework.cpt.interpretation import AREA_RATIO, Interpretation
from pilework.model.faults import Fault
from pilework.model.fields import given
from pilework.model.ground import ROUNDING_M, Ground, Stratum
from pilework.model.layer import Layer
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.steps import cone_formulas
from pilework.steps.figure import Working

Friction = Callable[[Interpretation, Array], Array]
"""Unit friction at each reading, from the readings and their heights above the toe."""
Written = Callable[[Interpretation, int, float], Working]
"""That friction as a checker reads it, from the readings, one's place, and its height."""
Pressure = Callable[[Interpretation, Array, Array], tuple[Array, Array]]
"""For each toe a factor and the cone resistance that it multiplies, from the readings, the toes'
depths and the Ic there."""

BENCHMARK = "Pilework's benchmark on the load tests of Nejad and Jaksa (2017)"
_SPARSE_M = 0.5


@dataclass(frozen=True, kw_only=True)
class SoundedFriction(UnitResistance):
    """Friction that runs straight between readings, and may depend on the depth of the toe."""

    cpt: Interpretation
    friction: Friction
    toes_m: Array

    def for_toes(self, toes_m: Array) -> "SoundedFriction":
        return replace(self, toes_m=toes_m)

    def worked_depth_m(self, depth_m: float) -> float:
        return float(self.cpt.depth_m[abs(self.cpt.depth_m - depth_m).argmin()])

    def times(self, factor: float, formula: str) -> "SoundedFriction":
        scaled, friction = super().times(factor, formula), self.friction
        return replace(scaled, friction=lambda cpt, above_m: factor * friction(cpt, above_m))

    def means(self, edges_m: Array) -> Array:
        return np.diff(self.cpt.integral(self._at_readings().ravel(), edges_m)) / np.diff(edges_m)

    def integrals(self, top_m: float, bottoms_m: Array, ground: Ground) -> Array:
        cpt, kpa = self.cpt, np.atleast_2d(self._at_readings())
        steps = (kpa[:, :-1] + kpa[:, 1:]) / 2 * cpt.sounded_m
        # What share of each step between readings lies between the top and each bottom.
        upper, lower = (
            np.clip((ends_m - cpt.depth_m[:-1]) / np.diff(cpt.depth_m), 0.0, 1.0)
            for ends_m in (top_m, bottoms_m[:, None])
        )
        return np.asarray((steps * (lower - upper)).sum(axis=1))

    def _at_readings(self) -> Array:
        return self.friction(self.cpt, self.toes_m[:, None] - self.cpt.depth_m)


def gap(stratum: Stratum, part: Part, ground: Ground) -> Fault | None:
    """What a layer lacks for a cone method. Unsounded shaft may go without friction."""
    if ground.sounding is None:
        return Fault("/ground/sounding", "Is needed: this method reads a cone penetration test.")
    if stratum.readings or borehole_log.reported_kpa(stratum.layer, part) is not None:
        return None
    # Leaving friction out is safe only while the ground holds the pile up.
    drags = ground.moves and stratum.top_m < given(ground.settlement).foot_m
    if part == "shaft" and not drags:
        return None
    why = "bears the toe" if part == "base" else "may drag the pile down"
    return Fault(
        "/ground/sounding",
        f"Has no readings from {stratum.top_m:.4g} to {stratum.bottom_m:.4g} m, where the ground "
        f"{why}. Give readings there, or a layer with {part}_resistance_kpa.",
    )


def shaft(
    stratum: Stratum,
    pile: Pile,
    ground: Ground,
    notes: Notes,
    friction: Friction,
    formula: str,
    written: Written | None = None,
) -> UnitResistance:
    """A layer's friction by a cone method. Where it was not sounded: the report's, or none."""
    if stratum.readings is None:
        return _unsounded(stratum, "shaft", notes)
    _note_readings(stratum, pile, ground, notes)
    cpt, toe_m = ground.interpreted.around(stratum.top_m, stratum.bottom_m), pile.toe_depth_m

    def at(depths_m: Array) -> Array:
        return np.asarray(np.interp(depths_m, cpt.depth_m, friction(cpt, toe_m - cpt.depth_m)))

    def working(depth_m: float) -> Working:
        return given(written)(cpt, int(abs(cpt.depth_m - depth_m).argmin()), toe_m - depth_m)

    return SoundedFriction(
        at,
        formula,
        by_stress=True,
        working=working if written else None,
        cpt=cpt,
        friction=friction,
        toes_m=np.array([toe_m]),
    )


def base(
    stratum: Stratum,
    pile: Pile,
    ground: Ground,
    notes: Notes,
    pressure: Pressure,
    formula: str,
    window_widths: float,
    clause: str,
) -> UnitResistance:
    """A layer's base resistance by a method that reads this many widths under the toe."""
    own = stratum.readings
    if own is None:
        return _unsounded(stratum, "base", notes)
    _note_readings(stratum, pile, ground, notes)
    cpt, window_m = ground.interpreted, window_widths * pile.base_width_m
    if cpt.length_m(pile.toe_depth_m, pile.toe_depth_m + window_m) < window_m - ROUNDING_M:
        notes.warn(
            "sounding_ends_near_toe",
            f"The method reads {window_m:.3g} m under the toe, and not all of that was sounded. "
            "The base stands on the readings that there are; a verdict takes the rest as unknown.",
            "/ground/sounding",
        )

    def terms(toes_m: Array) -> tuple[Array, Array]:
        return pressure(cpt, toes_m, np.interp(toes_m, own.depth_m, own.ic))

    def alone() -> float:
        middle = own.depth_m[:1], np.array([own.ic.mean()])
        return float(np.multiply(*pressure(own.evened(), *middle))[0])

    def working(toe_m: float) -> Working:
        factor, cone_kpa = terms(np.array([toe_m]))
        return cone_formulas.base(clause, float(factor[0]), float(cone_kpa[0]))

    def at(toes_m: Array) -> Array:
        factor, cone_kpa = terms(toes_m)
        return factor * cone_kpa

    return UnitResistance(at, formula, by_stress=True, alone_kpa=alone, working=working)


def wide_base(stratum: Stratum, pile: Pile, ground: Ground) -> float:
    """FHWA's share of a wide base's pressure, since no cone method has a rule of its own.

    Any layer but a clay of known strength is reduced as a sand is.
    """
    is_clay = borehole_log.behaviour_of(stratum.layer) == "cohesive"
    if not is_clay or borehole_log.gap(stratum, "base", ground):
        stratum = replace(stratum, layer=Layer(soil="medium_sand", thickness_m=stratum.thickness_m))
    return fhwa_1999.wide_base(stratum, pile, ground)


def note_converted(rules: Rules, stratum: Stratum, ground: Ground, notes: Notes) -> None:
    """Warn where a method that reads no cone stands on strengths converted from one."""
    if stratum.readings is None:
        return
    ground.note_sounding(notes)
    logged = ground.as_logged.bearing(stratum.middle_m).layer
    reported = logged.shaft_resistance_kpa is not None or logged.base_resistance_kpa is not None
    if not (rules.window_widths or logged.has_strength or reported):
        notes.warn(
            "strength_from_sounding",
            "This method reads su and density, which were converted from the sounding. A method "
            "that reads the cone itself, such as lcpc, predicts better.",
            "/method",
        )


def warn_if_bored(pile: Pile, notes: Notes) -> None:
    """For a method that comes from driven piles."""
    if not pile.is_driven(unless_stated=True):
        notes.warn(
            "driven_pile_method",
            "This method comes from driven piles, and a bored pile may carry far less. Use lcpc or "
            "doan_lehane.",
            "/pile/installation",
        )


def _unsounded(stratum: Stratum, part: Part, notes: Notes) -> UnitResistance:
    if borehole_log.reported_kpa(stratum.layer, part) is not None:
        return borehole_log.outside_method(stratum, part, notes)
    notes.warn(
        "ground_not_sounded",
        f"The sounding has no readings from {stratum.top_m:.4g} to {stratum.bottom_m:.4g} m, so "
        "no friction counts there.",
        "/ground/sounding",
    )
    return UnitResistance(0.0, "no friction counted", counts=False)


def _note_readings(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> None:
    sounding = given(ground.sounding)
    borehole_log.note_fill(stratum, notes)
    if pile.head_depth_m > 0:
        notes.assume("The cone's readings hold as measured: no excavation has eased them since.")
    if ground.water_depth_m is None:
        notes.warn(
            "no_water_table",
            "The ground is taken as dry, since ground.water_depth_m is not given. The water table "
            "moves the soil's class, and with it the resistance.",
            "/ground/water_depth_m",
        )
    elif ground.water_depth_m < 0:
        notes.assume("The cone was zeroed at the bed, so its readings leave out the water above.")
    if sounding.u2_kpa is None:
        notes.assume("Without u2, qt is taken as qc, which is low in soft clay.")
    elif sounding.area_ratio is None:
        notes.default("ground.sounding.area_ratio", AREA_RATIO)
    own = given(stratum.readings)
    if own.share_m[own.fr_percent <= LEAST_FRICTION_PERCENT].sum() > _SPARSE_M:
        notes.warn(
            "sleeve_reads_nothing",
            "Over part of the sounding the sleeve reads next to nothing, so the soil's class there "
            "is a guess. Check fs.",
            "/ground/sounding/fs_kpa",
        )
    if sounding.longest_step_m > _SPARSE_M + ROUNDING_M:
        notes.warn(
            "sparse_sounding",
            f"The readings are up to {sounding.longest_step_m:.3g} m apart, and taken to run "
            "straight between. A thin weak layer may be missed.",
            "/ground/sounding/depth_m",
        )
