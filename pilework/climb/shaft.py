"""The shaft as stretches of slot, each with its lateral stress."""

import math
from itertools import pairwise
from typing import NamedTuple

from pilework.climb.slot import Slot, flow_resistance
from pilework.cpt.gaps import with_soil
from pilework.model.faults import Fault, InputError
from pilework.model.fields import given
from pilework.model.ground import ROUNDING_M, Ground, Stratum, lacking
from pilework.model.grouting import Grouting
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.model.soil import Soil

# Zhang and Zou (2010), table 1: K0, and the short-term modulus in MPa.
_GRAVEL, _SILT, _SAND, _CLAY = (0.20, 360.0), (0.40, 85.0), (0.25, 130.0), (0.55, 60.0)
_TABLE_1: dict[Soil, tuple[float, float]] = {
    "clay": _CLAY, "silty_clay": _CLAY, "silt": _SILT, "silty_sand": _SAND, "fine_sand": _SAND,
    "medium_sand": _SAND, "coarse_sand": _SAND, "gravel": _GRAVEL, "cobble": _GRAVEL,
}  # fmt: skip
_NEAREST: dict[Soil, Soil] = {
    "fill": "clay", "muck": "clay", "weathered_rock": "gravel", "rock": "gravel"
}  # fmt: skip
_STUDY = "Zhang and Zou (2010), section 2"
_POISSON, _MUDCAKE_M = 0.35, 0.01


class Stretch(NamedTuple):
    """A part of a layer that lies wholly above or wholly below the water table."""

    top_m: float
    bottom_m: float
    top_stress_kpa: float
    bottom_stress_kpa: float
    slot: Slot

    @property
    def length_m(self) -> float:
        return self.bottom_m - self.top_m


def stretches_of(
    pile: Pile, ground: Ground, grouting: Grouting, notes: Notes, scope: str
) -> list[Stretch]:
    """The embedded shaft, from the top down. `scope` goes before the key of a layer's default."""
    strata = ground.along(pile)
    if ground.sounding is not None:
        strata = [with_soil(stratum, ground, notes) for stratum in strata]
    _check(strata, pile, ground)
    ground.note_sounding(notes)
    notes.defaults_of(
        grouting, "grouting", "flow_l_s", "consistency_kpa_sn", "flow_index", "unit_weight_kn_m3"
    )
    if ground.water_depth_m is None:
        notes.assume("The ground is taken as dry. Groundwater would shorten the climb.")
    else:
        notes.defaults_of(ground, "ground", "water_unit_weight_kn_m3")
    mudcake, index = _mudcake_m(pile, grouting, notes), grouting.flow_index
    resistance = flow_resistance(
        grouting.flow_l_s / 1000, pile.perimeter_m, grouting.consistency_kpa_sn, index
    )
    found = []
    for stratum in strata:
        k0, shear_kpa = _properties(stratum, scope + stratum.path, notes)
        opening = pile.perimeter_m / math.pi / (4 * shear_kpa)
        depths, water = [stratum.top_m, stratum.bottom_m], ground.water_depth_m
        if water is not None and depths[0] + ROUNDING_M < water < depths[1] - ROUNDING_M:
            depths.insert(1, water)
        stress = [k0 * ground.effective_stress_kpa(z) + ground.pore_pressure_kpa(z) for z in depths]
        for (top, above), (bottom, below) in pairwise(zip(depths, stress, strict=True)):
            net_weight = grouting.unit_weight_kn_m3 - (below - above) / (bottom - top)
            slot = Slot(mudcake, opening, resistance, index, net_weight)
            found.append(Stretch(top, bottom, above, below, slot))
    return found


def _check(strata: list[Stratum], pile: Pile, ground: Ground) -> None:
    above_toe = ground.between(0, pile.toe_depth_m)
    faults = list(lacking(above_toe, "unit_weight_kn_m3", "the lateral stress on the shaft"))
    unnamed = [stratum for stratum in strata if stratum.layer.soil is None]
    for key in ("k0", "grouting_modulus_mpa"):
        faults += lacking(unnamed, key, "the grout's climb; or name the soil, for a default")
    if not strata:
        faults.append(Fault("/pile/length_m", "Leaves no shaft in the ground for grout to climb."))
    if faults:
        raise InputError(faults)


def _mudcake_m(pile: Pile, grouting: Grouting, notes: Notes) -> float:
    if pile.drilling == "dry":
        return notes.or_default(grouting.mudcake_m, "grouting.mudcake_m", 0.0, "a dry hole")
    if grouting.mudcake_m is None:
        notes.warn(
            "mudcake_assumed",
            "The mudcake is taken as 1 cm. The climb depends strongly on it, and the piles of "
            "Zhang and Zou (2010) overflowed through 5 to 10 cm: give grouting.mudcake_m.",
            "/grouting/mudcake_m",
        )
    return notes.or_default(grouting.mudcake_m, "grouting.mudcake_m", _MUDCAKE_M, _STUDY)


def _properties(stratum: Stratum, path: str, notes: Notes) -> tuple[float, float]:
    """K0 and the short-term shear modulus in kPa."""
    layer = stratum.layer
    k0, modulus = layer.k0, layer.grouting_modulus_mpa
    if k0 is None or modulus is None:
        soil = given(layer.soil)
        if soil in _NEAREST:
            notes.warn(
                "soil_outside_table",
                f"Table 1 of Zhang and Zou (2010) has no {soil}, so that of {_NEAREST[soil]} is "
                f"taken. Give {stratum.label} its k0 and grouting_modulus_mpa.",
                stratum.pointer,
            )
        usual, basis = _TABLE_1[_NEAREST.get(soil, soil)], "Zhang and Zou (2010), table 1"
        k0 = notes.or_default(k0, f"{path}.k0", usual[0], basis)
        modulus = notes.or_default(modulus, f"{path}.grouting_modulus_mpa", usual[1], basis)
    poisson = notes.or_default(layer.poisson, f"{path}.poisson", _POISSON, _STUDY)
    return k0, 1000 * modulus / (2 * (1 + poisson))
