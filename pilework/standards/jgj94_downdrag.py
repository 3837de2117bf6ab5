"""JGJ 94-2008, 5.4.4: the drag of settling ground, from the effective stress and a surcharge."""

import math
from typing import NamedTuple

import numpy as np

from pilework.basis.sources import Basis
from pilework.codes import fhwa_1999, jgj94
from pilework.codes.borehole_log import behaviour_of
from pilework.codes.unit_resistance import Array, effective_stress_kpa
from pilework.model.fields import given
from pilework.model.ground import Ground, Stratum
from pilework.model.layer import OWN_FRICTION_KEYS
from pilework.model.result import Notes
from pilework.model.soil import CLAYS, GRAVELS, SANDS, Soil
from pilework.single_pile.layer_curves import with_curves
from pilework.solver.chain import Segment, segments_of
from pilework.standards.combination import note_unconfirmed

NEUTRAL_RATIOS: dict[Soil | None, float] = {
    **dict.fromkeys([*CLAYS, "silt"], 0.6),
    **dict.fromkeys(SANDS, 0.8),
    **dict.fromkeys(GRAVELS, 0.9),
}
"""Table 5.4.4-2, upper ends: the share of the settling depth, by the bearing soil. Else 1."""
DRAG_FACTORS: dict[Soil | None, float] = {"muck": 0.25, "clay": 0.4, "silty_clay": 0.4, "silt": 0.4}
"""Table 5.4.4-1, upper ends. Any other soil has sand's."""
_LOOSE_SAND_FACTOR, _SAND_FACTOR = 0.35, 0.5
_FULL_BLOWS = 15
_POINTS = (np.arange(32) + 0.5) / 32


class Downdrag(NamedTuple):
    """What hangs on a pile, and down to where."""

    neutral_depth_m: float
    drag_kn: float


def downdrag(basis: Basis, cell_m2: float, notes: Notes) -> Downdrag | None:
    """Q_g = η_n u Σ q_n l above the neutral depth; None unless `drag_factor` is what says so.

    `cell_m2` is the product of a grid's two spacings, and infinite for a pile alone.
    """
    ground, pile = basis.case.ground, basis.pile
    top_m, foot_m = pile.embedded_top_m, ground.drag_foot_m
    if foot_m is None:
        return None
    neutral_m = min(_neutral_depth_m(basis, foot_m, notes), pile.toe_depth_m)
    if not (strata := ground.between(top_m, neutral_m)):
        return None
    drag_kn_m = sum(_drag_kpa(basis, stratum, notes) * stratum.thickness_m for stratum in strata)
    drag_kn = basis.grouted_perimeter_m * drag_kn_m
    if cell_m2 < math.inf and drag_kn > 0:
        weight_kpa = ground.effective_stress_kpa(neutral_m) - ground.effective_stress_kpa(top_m)
        length_m = neutral_m - top_m
        factor = group_factor(cell_m2, pile.diameter_m, drag_kn_m / length_m, weight_kpa / length_m)
        notes.derive("drag_group_factor", min(factor, 1.0), "JGJ 94, 5.4.4")
        drag_kn *= min(factor, 1.0)
    notes.derive("drag_kn", drag_kn, "JGJ 94, 5.4.4")
    return Downdrag(neutral_m, drag_kn)


def group_factor(cell_m2: float, width_m: float, drag_kpa: float, weight_kn_m3: float) -> float:
    """η_n before it is held to 1: a pile's share of the plan, over the area that hangs on it."""
    if weight_kn_m3 <= 0:
        return 1.0
    return cell_m2 / (math.pi * width_m * (drag_kpa / weight_kn_m3 + width_m / 4))


def _neutral_depth_m(basis: Basis, foot_m: float, notes: Notes) -> float:
    pile, design = basis.pile, given(basis.case.demands)
    if design.neutral_depth_m is not None:
        return design.neutral_depth_m
    ratio = NEUTRAL_RATIOS.get(basis.case.ground.bearing(pile.toe_depth_m).layer.soil, 1.0)
    depth_m = foot_m - (1 - ratio) * max(foot_m - pile.embedded_top_m, 0.0)
    if ratio < 0.9:
        note_unconfirmed("design.neutral_depth_m", depth_m, notes)
    notes.default("design.neutral_depth_m", depth_m, "JGJ 94, 5.4.4, by the bearing soil")
    return depth_m


def _drag_kpa(basis: Basis, stratum: Stratum, notes: Notes) -> float:
    """ξ_n (p + σ′) at the layer's middle. Any layer above the neutral depth drags."""
    ground, layer = basis.case.ground, stratum.layer
    usual, key = DRAG_FACTORS.get(layer.soil, _SAND_FACTOR), f"{stratum.path}.drag_factor"
    factor = notes.or_default(layer.drag_factor, key, usual, "the upper end of JGJ 94's range")
    if layer.drag_factor is None:
        note_unconfirmed(key, usual, notes)
    stress_kpa = ground.effective_stress_kpa(stratum.middle_m) + (ground.surcharge_kpa or 0.0)
    return min(factor * stress_kpa, _most_kpa(basis, stratum))


def _most_kpa(basis: Basis, stratum: Stratum) -> float:
    """A friction that the user states. A formula's may be a low guess, and grout adds to any."""
    layer = stratum.layer
    stated_kpa = layer.shaft_resistance_kpa
    if layer.shaft is not None and layer.shaft.states_resistance:
        stated_kpa = layer.shaft.peak_kpa(basis.pile.perimeter_m)
    return stated_kpa if stated_kpa and basis.case.grouting is None else math.inf


def unsolved_drag_kn(basis: Basis, neutral_plane_m: float) -> float:
    """What drags above a solved neutral plane, beyond the peaks of the layers' curves.

    The curves are resistances, so they leave out the surcharge and are low for loose sand.
    """
    strata = basis.case.ground.between(basis.pile.embedded_top_m, neutral_plane_m)
    more_kn_m = sum(_more_kpa(basis, stratum) * stratum.thickness_m for stratum in strata)
    return basis.grouted_perimeter_m * more_kn_m


def _more_kpa(basis: Basis, stratum: Stratum) -> float:
    ground, source = basis.case.ground, basis.source(stratum, "shaft")
    depths_m = stratum.top_m + stratum.thickness_m * _POINTS
    by_cone = source.rules is not None and source.rules.window_widths and not source.by_own_factor
    if by_cone and stratum.readings:
        return _more_by_cone_kpa(basis, stratum, depths_m)
    factors = _least_factors(basis, stratum, depths_m)
    unit = None if source.gap else basis.unit(source, stratum, "shaft", Notes())
    surcharged = ground.surcharge_kpa and unit is not None and unit.by_stress
    if not (factors.any() or surcharged):
        return 0.0
    friction_kpa = np.zeros_like(depths_m) if unit is None else unit.at(depths_m)
    stress_kpa = effective_stress_kpa(ground, depths_m)
    if surcharged:
        factors = np.maximum(factors, friction_kpa / np.maximum(stress_kpa, 1e-9))
    drag_kpa = factors * (stress_kpa + (ground.surcharge_kpa or 0.0))
    if source.is_own or not (unit and unit.by_stress):
        drag_kpa = np.minimum(drag_kpa, _most_kpa(basis, stratum))
    return _mean_excess_kpa(basis, depths_m, drag_kpa - friction_kpa)


def _more_by_cone_kpa(basis: Basis, stratum: Stratum, depths_m: Array) -> float:
    """The greater of a friction that is not on the low side and ξ_n σ′, and ξ_n of the surcharge.

    Without the layer's own ξ_n, σ′ takes muck's, since a cone may read nothing in soft ground. The
    surcharge does not scale the cone's friction, which stays high where σ′ falls to nothing.
    """
    ground, source, layer = basis.case.ground, basis.source(stratum, "shaft"), stratum.layer
    friction_kpa = drag_kpa = basis.unit(source, stratum, "shaft", Notes()).at(depths_m)
    if (formula := given(source.rules).drag) is not None:
        drag_kpa = np.maximum(drag_kpa, formula(stratum, basis.pile, ground, Notes()).at(depths_m))
    least, usual = DRAG_FACTORS["muck"], DRAG_FACTORS.get(layer.soil, _SAND_FACTOR)
    if layer.drag_factor is not None:
        least = usual = layer.drag_factor
    drag_kpa = np.maximum(drag_kpa, least * effective_stress_kpa(ground, depths_m))
    drag_kpa = drag_kpa + usual * (ground.surcharge_kpa or 0.0)
    return _mean_excess_kpa(basis, depths_m, drag_kpa - _softened(basis, stratum) * friction_kpa)


def _softened(basis: Basis, stratum: Stratum) -> float:
    """The least share of its peak that a layer's curve keeps. The drag passes that peak first."""
    bare = Segment(stratum.top_m, stratum.bottom_m, 1.0, 1.0, None, stratum.index)
    slices = segments_of(with_curves(basis, basis.source(stratum, "shaft"), stratum, bare, Notes()))
    tables = (own.curve.scaled(1, 1).resistance_kpa for own in slices if own.curve is not None)
    return min((table[-1] / max(table) for table in tables if table and max(table)), default=1.0)


def _mean_excess_kpa(basis: Basis, depths_m: Array, excess_kpa: Array) -> float:
    above_casing = depths_m < basis.case.no_friction.top_m
    return float(np.where(above_casing, 0.0, np.maximum(excess_kpa, 0.0)).mean())


def _least_factors(basis: Basis, stratum: Stratum, depths_m: Array) -> Array:
    """The layer's ξ_n, or one for a loose sand whose friction a formula finds from its blow count.

    Under FHWA's 1999 edition that is β without the cut for a low N, up to sand's greatest ξ_n.
    """
    layer, rules = stratum.layer, basis.source(stratum, "shaft").rules
    stated = any(getattr(layer, key) for key in ("drag_factor", *OWN_FRICTION_KEYS))
    if rules in (None, jgj94.RULES) or stated or behaviour_of(layer) != "granular":
        return np.full_like(depths_m, layer.drag_factor or 0.0)
    if rules is fhwa_1999.RULES and (layer.spt_n or 0) < _FULL_BLOWS:
        return np.minimum(fhwa_1999.beta(depths_m, _FULL_BLOWS), _SAND_FACTOR)
    loose = layer.spt_n is not None and layer.spt_n < _FULL_BLOWS and not stratum.readings
    return np.full_like(depths_m, _LOOSE_SAND_FACTOR if loose else 0.0)


def note_drag_keys(ground: Ground, judged: bool, notes: Notes) -> None:
    """Say what counts a surcharge and ξ_n. `judged` says that there is a verdict."""
    if ground.surcharge_kpa and not (ground.moves or ground.has_drag_factor):
        notes.warn(
            "surcharge_without_drag",
            "The surcharge is not counted, since nothing says which ground settles under it. Give "
            "drag_factor for each layer that does, or ground.settlement.",
            "/ground/surcharge_kpa",
        )
    elif ground.surcharge_kpa or ground.has_drag_factor:
        notes.warner(not judged)(
            "drag_in_verdict_only",
            "A surcharge and drag_factor add drag only in the verdict on a design load. The other "
            "figures leave them out.",
            "/ground",
        )
