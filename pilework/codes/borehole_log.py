"""What the API and FHWA methods need of a layer, read from an ordinary borehole log."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Literal, NamedTuple, get_args

import numpy as np

from pilework.codes.unit_resistance import Array, Part, UnitResistance
from pilework.lockstep.numbers import array_of, filled_like
from pilework.model.faults import Fault
from pilework.model.fields import given
from pilework.model.ground import Ground, Stratum
from pilework.model.layer import Density, Layer
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.model.soil import CLAYS, GRAVELS, SANDS
from pilework.steps import formulas
from pilework.steps.figure import kpa

Behaviour = Literal["cohesive", "granular"]

BASE_ZONE_WIDTHS = 2
"""How far under a base, in its widths, its su is read."""
DENSITIES: tuple[Density, ...] = get_args(Density)
_LIGHTEST_SOIL_KN_M3 = 12.0
_DEEPEST_CAP_M = 3.0
"""A head below this suggests a basement, rather than a pit for a cap."""
STRENGTH_PER_BLOW_KPA = 4.5
"""su / N60 at a plasticity index of 30, in Salgado (2008); his table runs from 4.3 to 6.8."""
_BROKEN_RQD, _SOUND_RQD = 70.0, 90.0
"""Below the first, no base bears on the intact strength. The second starts Deere's best class."""

# The upper end of each class of density but the last (Terzaghi and Peck for the blow counts).
CLASS_BLOWS = (4, 10, 30, 50)
_CLASS_ANGLES_DEG = (28, 30, 36, 41)


class Strength(NamedTuple):
    """A clay's su, which runs straight between the top and the bottom of its layer."""

    depths_m: tuple[float, float]
    kpa: tuple[float, float]

    @property
    def is_uniform(self) -> bool:
        return self.kpa[0] == self.kpa[1]

    @property
    def shown(self) -> str:
        return f"{self.kpa[0]:g}" if self.is_uniform else f"{self.kpa[0]:g}→{self.kpa[1]:g}"

    def at(self, depths_m: Array, reach_m: float = 0.0) -> Array:
        """su at each depth, less what it loses over the next `reach_m` if it is falling."""
        if self.is_uniform:
            return filled_like(depths_m, self.kpa[0])
        su_kpa = np.interp(depths_m, array_of(*self.depths_m), array_of(*self.kpa))
        if self.kpa[1] >= self.kpa[0]:
            return su_kpa
        fall_kpa_m = (self.kpa[0] - self.kpa[1]) / (self.depths_m[1] - self.depths_m[0])
        return np.maximum(su_kpa - fall_kpa_m * reach_m, 0.0)

    def mapped(
        self, formula: Callable[[Array], Array], reach_m: float = 0.0
    ) -> float | Callable[[Array], Array]:
        """A formula of su as a function of depth, or as one number where su is uniform."""
        if self.is_uniform:
            return formula(array_of(self.kpa[0])).item()
        return lambda z: formula(self.at(z, reach_m))


def behaviour_of(layer: Layer) -> Behaviour | None:
    """Whether a layer acts as clay or as sand. None for rock, or where the log does not tell."""
    if layer.soil in CLAYS:
        return "cohesive"
    if layer.soil in SANDS or layer.soil in GRAVELS:
        return "granular"
    if layer.soil in ("silt", "fill", None) and layer.undrained_strength_kpa is not None:
        return "cohesive"
    if layer.soil == "silt" or (layer.soil in ("fill", None) and layer.density is not None):
        return "granular"
    return "granular" if layer.soil == "fill" and layer.spt_n is not None else None


def reported_kpa(layer: Layer, part: Part) -> float | None:
    """The site report's own ultimate resistance."""
    return layer.shaft_resistance_kpa if part == "shaft" else layer.base_resistance_kpa


def is_rock_by_strength(layer: Layer, part: Part) -> bool:
    """Whether it is rock whose resistance is not reported, and so follows from its strength.

    A base on broken rock does not: the joints decide what that bears.
    """
    is_rock = behaviour_of(layer) is None and layer.soil != "fill"
    if part == "base" and _is_broken(layer):
        return False
    return is_rock and layer.rock_strength_mpa is not None and reported_kpa(layer, part) is None


def _is_broken(layer: Layer) -> bool:
    rqd = layer.rqd_percent
    return layer.rock_joints == "open" or (rqd is not None and rqd < _BROKEN_RQD)


def broken_rock_gap(stratum: Stratum, part: Part) -> Fault | None:
    """Why a layer with no reported base resistance gets none from its rock's strength."""
    if part != "base" or stratum.layer.rock_strength_mpa is None or not _is_broken(stratum.layer):
        return None
    return Fault(
        f"{stratum.pointer}/base_resistance_kpa",
        "Rock with an RQD under 70 or with open joints bears far less than its intact strength "
        "suggests. Give its ultimate base resistance, or 0 to count only the shaft.",
    )


def gap(stratum: Stratum, part: Part, ground: Ground) -> Fault | None:
    """What a layer lacks for a method that tells clay from sand, and knows a sand by its class."""
    layer, behaviour = stratum.layer, behaviour_of(stratum.layer)
    if behaviour is None:
        return _gap_outside_method(stratum, part, ground)
    if layer.spt_n is not None:
        return None
    if behaviour == "cohesive" and layer.undrained_strength_kpa is None:
        return Fault(
            f"{stratum.pointer}/undrained_strength_kpa",
            "Is needed for the resistance of a clay. Give it, or spt_n for a rough estimate.",
        )
    if behaviour == "granular" and layer.density is None and layer.friction_angle_deg is None:
        return Fault(
            f"{stratum.pointer}/spt_n",
            "Is needed for the resistance of a granular soil. Give it, or density.",
        )
    return None


def _gap_outside_method(stratum: Stratum, part: Part, ground: Ground) -> Fault | None:
    layer, key = stratum.layer, f"{part}_resistance_kpa"
    if reported_kpa(layer, part) is not None:
        return None
    if broken := broken_rock_gap(stratum, part):
        return broken
    if layer.soil is None:
        return Fault(
            f"{stratum.pointer}/soil",
            f"Is needed to tell clay from sand. Give it, or the layer's own {key}.",
        )
    if layer.soil != "fill":
        return Fault(
            f"{stratum.pointer}/{key}",
            "The formulas for clay and sand do not cover rock. Give the rock's ultimate resistance "
            "from the site report, its rock_strength_mpa under the method jgj94 or fhwa_2018, or "
            'the soil that it has weathered to. With a blow count, "missing_data": "assume" takes '
            "a cautious figure.",
        )
    # Leaving friction out is safe only while the ground holds the pile up.
    if part == "base" or ground.settlement is not None:
        why = "bears the toe" if part == "base" else "may drag the pile down"
        return Fault(
            f"{stratum.pointer}/{key}",
            f"This fill {why}, so it needs a strength: give this, spt_n or undrained_strength_kpa.",
        )
    return None


def outside_method(stratum: Stratum, part: Part, notes: Notes) -> UnitResistance:
    """The resistance of a layer that is neither clay nor sand: the report's, or none for fill."""
    key, reported = f"{part}_resistance_kpa", reported_kpa(stratum.layer, part)
    if reported is not None:
        notes.note(
            "reported_resistance_used",
            f"The method has no formula for {stratum.label}, so its {key} is used as it stands.",
            f"{stratum.pointer}/{key}",
        )
        return UnitResistance(
            reported, key, working=formulas.stated("from the site report", kpa("q_r", reported))
        )
    notes.note(
        "fill_ignored",
        f"The fill of {stratum.label} has no spt_n or undrained_strength_kpa, so it gives no "
        "friction.",
        stratum.pointer,
    )
    return UnitResistance(0.0, "fill: no friction", counts=False)


def note_behaviour(stratum: Stratum, notes: Notes) -> None:
    """Say how a layer that is neither plainly clay nor plainly sand was taken."""
    if stratum.layer.soil in ("silt", "fill", None):
        taken = "clay" if behaviour_of(stratum.layer) == "cohesive" else "a granular soil"
        notes.derive(f"{stratum.path}.behaviour", taken, "clay where it has undrained_strength_kpa")
    note_fill(stratum, notes)


def note_fill(stratum: Stratum, notes: Notes) -> None:
    """Warn of fill that a formula takes for natural ground."""
    if stratum.layer.soil == "fill":
        notes.warn(
            "fill_counted",
            f"The fill of {stratum.label} is counted as natural ground. Loose or recent fill may "
            "carry nothing, or settle and drag the pile down.",
            stratum.pointer,
        )


def note_sound_rock(stratum: Stratum, notes: Notes) -> None:
    """Warn that a formula on the intact rock's strength takes the rock mass as sound.

    Where the log shows that it is, only the cavities and the workmanship are left to assume.
    """
    layer = stratum.layer
    if layer.rock_joints == "closed" and (layer.rqd_percent or 0) >= _SOUND_RQD:
        notes.assume("The rock has no cavities, and the socket is clean.")
        return
    notes.warn(
        "rock_taken_as_sound",
        f"The rock of {stratum.label} is taken as massive or tightly jointed, with no cavities, "
        "round a clean socket. Broken rock bears far less: give its resistances instead.",
        f"{stratum.pointer}/rock_strength_mpa",
    )


def note_gravel(stratum: Stratum, notes: Notes) -> None:
    if stratum.layer.soil in GRAVELS:
        notes.note(
            "gravel_as_sand",
            f"The gravel of {stratum.label} is taken as a sand of the same density.",
            stratum.pointer,
        )


def note_stress(pile: Pile, ground: Ground, notes: Notes) -> None:
    """Say what soil and water the effective stress counts. A log often lacks the water."""
    if pile.head_depth_m > 0:
        notes.warner(pile.head_depth_m > _DEEPEST_CAP_M)(
            "overburden_kept",
            f"Stresses count the {pile.head_depth_m:g} m of soil above the pile's head. If a "
            "wide excavation removes it, start the layers at the excavation's floor.",
            "/pile/head_depth_m",
        )
    note_water(ground, notes)


def note_water(ground: Ground, notes: Notes) -> None:
    """Warn of ground that is taken as dry, and of a unit weight that looks buoyant."""
    if ground.water_depth_m is None:
        notes.warn(
            "no_water_table",
            "The ground is taken as dry, since ground.water_depth_m is not given. Under water, a "
            "resistance that goes by effective stress may be only half as great.",
            "/ground/water_depth_m",
        )
        return
    notes.defaults_of(ground, "ground", "water_unit_weight_kn_m3")
    for stratum in ground.between(ground.water_depth_m, ground.bottom_m):
        weight, may_be_peat = stratum.layer.unit_weight_kn_m3, stratum.layer.soil == "muck"
        least = ground.water_unit_weight_kn_m3 if may_be_peat else _LIGHTEST_SOIL_KN_M3
        if weight is not None and weight < least:
            notes.warn(
                "unit_weight_looks_buoyant",
                f"Under water, {stratum.label} weighs only {weight:g} kN/m³. Give the total unit "
                "weight, not the buoyant one.",
                f"{stratum.pointer}/unit_weight_kn_m3",
            )


def undrained_strength_kpa(stratum: Stratum, notes: Notes) -> float:
    """A clay's su: as given, or else 4.5 N with a warning, after Salgado (2008).

    Args:
        stratum: Supplies su, or the blow count N, taken as N60.
        notes: Receives the defaults, assumptions and warnings.
    """
    layer = stratum.layer
    if layer.undrained_strength_kpa is not None:
        return layer.undrained_strength_kpa
    notes.assume("spt_n is N60, not corrected for overburden.")
    strength = STRENGTH_PER_BLOW_KPA * given(layer.spt_n)
    notes.derive(f"{stratum.path}.undrained_strength_kpa", strength, "4.5 N, after Salgado (2008)")
    notes.warn(
        "strength_from_spt",
        "The undrained strength of a clay was estimated as 4.5 N kPa from its blow count, which "
        "is rough, and poorest in soft clay. Give undrained_strength_kpa from tests; the "
        "provenance lists the layers.",
    )
    return strength


def strength_of(stratum: Stratum, ground: Ground, notes: Notes) -> Strength:
    """A clay's su through the whole of the layer of which this stratum is a part."""
    top_kpa = undrained_strength_kpa(stratum, notes)
    bottom_kpa = stratum.layer.undrained_strength_bottom_kpa
    if bottom_kpa is None:
        return Strength((stratum.top_m, stratum.bottom_m), (top_kpa, top_kpa))
    whole = ground.as_logged.bearing(stratum.middle_m)
    return Strength((whole.top_m, whole.bottom_m), (top_kpa, bottom_kpa))


def interface_angle_deg(stratum: Stratum, notes: Notes) -> float:
    """The layer's own δ, held to its φ."""
    angle_deg, most_deg = given(stratum.layer.interface_angle_deg), stratum.layer.friction_angle_deg
    if not most_deg or angle_deg <= most_deg:
        return angle_deg
    notes.note(
        "interface_angle_held",
        f"The interface angle of {stratum.label} is held to its friction_angle_deg, since the soil "
        "would shear first.",
        f"{stratum.pointer}/interface_angle_deg",
    )
    return most_deg


def density_of(stratum: Stratum, notes: Notes) -> Density:
    """A sand's class of density: as given, else by Terzaghi and Peck's classes of N, else by φ.

    Args:
        stratum: Supplies the density, blow count N or friction angle φ.
        notes: Receives the defaults, assumptions and warnings.
    """
    layer = stratum.layer
    if layer.density is not None:
        return layer.density
    if layer.spt_n is not None:
        density = DENSITIES[bisect_left(CLASS_BLOWS, layer.spt_n)]
        basis = "spt_n, by Terzaghi and Peck's classes"
    else:
        density = DENSITIES[bisect_left(_CLASS_ANGLES_DEG, given(layer.friction_angle_deg))]
        basis = "friction_angle_deg, with classes ending at 28°, 30°, 36° and 41°"
        notes.warn(
            "density_from_friction_angle",
            f"From its friction angle alone, {stratum.label} is taken as "
            f"{density.replace('_', ' ')}. Give density or spt_n.",
            f"{stratum.pointer}/spt_n",
        )
    notes.derive(f"{stratum.path}.density", density, basis)
    return density


def class_blows(stratum: Stratum, notes: Notes) -> tuple[float, float]:
    """The least and the greatest blow count of a sand's class of density."""
    rank = DENSITIES.index(density_of(stratum, notes))
    ends = (0, *CLASS_BLOWS, CLASS_BLOWS[-1])
    return float(ends[rank]), float(ends[rank + 1])
