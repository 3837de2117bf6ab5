"""The pressure that a base can count on, given the layers just above and under its toe."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pilework.basis.resistance_sum import base_part
from pilework.basis.sources import INFLUENCE_WIDTHS, WEAKER_RATIO, Basis
from pilework.model.ground import ROUNDING_M, Stratum
from pilework.model.layer import Layer
from pilework.model.result import Notes
from pilework.model.verdict import Missing


class Reduction(NamedTuple):
    """A weaker layer near the toe, by which a pressure is reduced."""

    kpa: float
    distance_m: float
    width_m: float
    is_under: bool


class Pressure(NamedTuple):
    """An ultimate base pressure, and why it is no greater."""

    kpa: float
    why: str
    missing: tuple[Missing, ...] = ()
    reduction: Reduction | None = None
    own_kpa: float = math.nan
    """What `least_pressure` began from: the bearing layer's q, and the share of it that is kept."""
    kept: float = 1.0


class _Value(NamedTuple):
    plain_kpa: float
    """NaN where the log lacks it."""
    factor: float
    missing: tuple[Missing, ...]
    wide_base: float = 1.0


def bearing_pressure(basis: Basis, hopeful: bool, grouted: bool = True) -> Pressure:
    """The bearing layer's own q. One that the log lacks is nil, or if `hopeful` unlimited."""
    toe_m = basis.pile.toe_depth_m
    bearing = basis.case.ground.bearing(toe_m)
    own = _value(basis, bearing, toe_m, alone=False)
    if own.missing:
        why = f"The base resistance of {bearing.label} is not known."
        return Pressure(math.inf if hopeful else 0.0, why, own.missing)
    return Pressure(
        own.plain_kpa * (own.factor if grouted else 1.0), "Nothing weaker is near the toe."
    )


def least_pressure(
    basis: Basis,
    width_m: float,
    logged_m: float,
    hopeful: bool,
    grouted: bool = True,
    wide: bool = False,
) -> Pressure:
    """The least of q, of what each layer within 3 B under the toe leaves, and of the socket's.

    A layer whose top is t under the toe leaves q_w + (q - q_w) t / 3B. With the toe h < B into its
    layer, q_u + (q - q_u) h / B is left. Ground that is not known within `logged_m` of the toe
    bears nothing, unless `hopeful`. A base on its own curve was measured or chosen for its place,
    so only a layer that the log shows to be weak reduces it. With `wide`, each pressure is first
    reduced as its method lays down for a wide base.
    """
    ground, toe_m = basis.case.ground, basis.pile.toe_depth_m
    bearing, reach_m = ground.bearing(toe_m), INFLUENCE_WIDTHS * width_m
    own = bearing_pressure(basis, hopeful, grouted)
    if bearing.readings and not hopeful:
        own = _under_a_gap(basis, bearing, own)
    whole_kpa, kept = own.kpa, _wide_base(basis, bearing) if wide else 1.0
    if kept < 1:
        why = f"The method counts {kept:.3g} of the pressure under so wide a base."
        own = Pressure(own.kpa * kept, why, own.missing)
    found = [own]
    on_own_curve = basis.source(bearing, "base").is_own
    factor = _value(basis, bearing, toe_m).factor if grouted else 1.0

    def counted_kpa(value: _Value) -> float:
        # Grout raises no layer by more than it raises the bearing layer.
        kpa = 0.0 if value.missing else value.plain_kpa * min(value.factor, factor)
        return kpa * (value.wide_base if wide else 1.0)

    def beside(value: _Value, distance_m: float, why: str, *, is_under: bool) -> Pressure:
        kpa, share = counted_kpa(value), distance_m / (reach_m if is_under else width_m)
        reduced_kpa = kpa + (own.kpa - kpa) * share if share > 0 else kpa
        missing = value.missing if is_under else ()
        return Pressure(reduced_kpa, why, missing, Reduction(kpa, distance_m, width_m, is_under))

    for below in ground.between(bearing.bottom_m, toe_m + reach_m):
        value, gap_m = _value(basis, below, below.top_m), max(below.top_m - toe_m, 0.0)
        why = f"The toe is {gap_m:.3g} m above {below.label}, which is weaker."
        if value.missing and on_own_curve:  # The log may show it by data that the method lacks.
            by_data = Basis(replace(basis.case, method=None, grouting=None))
            value = min(value, _value(by_data, below, below.top_m), key=lambda v: len(v.missing))
        if value.missing:
            sound = on_own_curve and not looks_weak(below.layer, bearing.layer)
            if hopeful or sound or gap_m >= logged_m:
                continue
            why = f"The toe is {gap_m:.3g} m above {below.label}, which may bear nothing."
        found.append(beside(value, gap_m, why, is_under=True))
    if on_own_curve:
        return _least(found, whole_kpa, kept)
    if not hopeful and (ends := log_end(basis, logged_m)):
        gap_m = max(ground.bottom_m - toe_m, 0.0)
        why = f"The log ends {gap_m:.3g} m under the toe, where the ground may bear nothing."
        nothing = Reduction(0.0, gap_m, width_m, True)
        found.append(Pressure(own.kpa * gap_m / reach_m, why, ends, nothing))
    # A method's mean round the toe may borrow from strong ground that the toe does not reach.
    alone = _value(basis, bearing, toe_m)
    if bearing.readings and (alone_kpa := counted_kpa(alone)) < WEAKER_RATIO * own.kpa:
        why = f"The toe stands in {bearing.label}, which is weaker than the ground round it."
        found.append(Pressure(alone_kpa, why))
    # Each layer within B above the toe is tried, so that a thin one cannot hide a weak one.
    uppers = [
        (s.bottom_m, _value(basis, s, toe_m))
        for s in ground.between(toe_m - width_m, bearing.top_m)
    ]
    for bottom_m, value in [(0.0, _Value(0.0, 1.0, ())), *uppers]:
        if (socket_m := max(toe_m - bottom_m, 0.0)) < width_m and own.kpa < math.inf:
            why = f"The toe is only {socket_m:.3g} m into its bearing ground."
            found.append(beside(value, socket_m, why, is_under=False))
    return _least(found, whole_kpa, kept)


def log_end(basis: Basis, needed_m: float) -> tuple[Missing, ...]:
    """What to supply, if the log ends less than this far under the toe."""
    bottom_m, wanted_m = basis.case.ground.bottom_m, basis.pile.toe_depth_m + needed_m
    if bottom_m >= wanted_m - ROUNDING_M:
        return ()
    message = f"The log ends at {bottom_m:.4g} m. Give the ground down to {wanted_m:.4g} m."
    sounded = basis.case.ground.strata[-1].readings is not None
    return (Missing("/ground/sounding" if sounded else "/ground/layers", message),)


def _under_a_gap(basis: Basis, bearing: Stratum, own: Pressure) -> Pressure:
    """What is left of a cone method's mean if the gaps that it spans above the toe read nothing."""
    rules, toe_m = basis.source(bearing, "base").rules, basis.pile.toe_depth_m
    window_m = rules.window_above_widths * basis.pile.base_width_m if rules else 0.0
    above = basis.case.ground.between(toe_m - window_m, toe_m)
    gaps = [s for s in above if s.readings is None and s.layer.base_resistance_kpa is None]
    if not gaps:
        return own
    gap_m = sum(gap.thickness_m for gap in gaps)
    why = f"The method reads {gap_m:.3g} m above the toe that was not sounded, and may be soft."
    message = f"Give readings from {gaps[0].top_m:.4g} to {gaps[-1].bottom_m:.4g} m."
    missing = (*own.missing, Missing("/ground/sounding", message))
    return Pressure(own.kpa * (1 - gap_m / (2 * window_m)), why, missing)


def _least(found: list[Pressure], own_kpa: float, kept: float) -> Pressure:
    least = min(found, key=lambda pressure: round(pressure.kpa, 6))
    missing = tuple(own for pressure in found for own in pressure.missing)
    return Pressure(least.kpa, least.why, missing, least.reduction, own_kpa, kept)


def _value(basis: Basis, stratum: Stratum, depth_m: float, alone: bool = True) -> _Value:
    """A layer's base resistance at a depth, by the same basis as the pile's.

    `alone` keeps a method from averaging it with its neighbours, which would hide a weak one.
    """
    part = base_part(basis, stratum, np.array([depth_m]), Notes())
    if not part.faults and alone and stratum.readings:
        alone_kpa = basis.unit(part.source, stratum, "base", Notes()).alone_kpa
        kpa = alone_kpa() if alone_kpa else float(part.pressure_kpa[0])
        return _Value(kpa, part.factor, (), _wide_base(basis, stratum))
    if not part.faults:
        return _Value(float(part.pressure_kpa[0]), part.factor, (), _wide_base(basis, stratum))
    pointer = part.faults[0].pointer
    if part.source.rules is None:
        pointer = f"{stratum.pointer}/base_resistance_kpa"
    message = f"Give what {stratum.label} bears under a base, or 0 if it bears nothing."
    if pointer == "/ground/sounding":
        message = f"Give readings from {stratum.top_m:.4g} to {stratum.bottom_m:.4g} m."
    if part.source.gap is None:
        message = f"Give the unit weights down to {stratum.label}."
    return _Value(math.nan, 1.0, (Missing(pointer, message),))


def _wide_base(basis: Basis, stratum: Stratum) -> float:
    """The share of a layer's pressure that its method counts under a base of this width."""
    source = basis.source(stratum, "base")
    if source.rules is None or source.gap:
        return 1.0
    return source.rules.wide_base(stratum, basis.pile, basis.case.ground)


def is_void(layer: Layer) -> bool:
    """Whether the log gives a stretch no soil, and no strength or stiffness above zero."""
    return layer.soil is None and layer.density is None and not any(_strengths(layer))


def looks_weak(layer: Layer, bearing: Layer) -> bool:
    """Muck, fill, a void, or a layer that is clearly weaker by any figure that both have."""
    pairs = zip(_strengths(layer), _strengths(bearing), strict=True)
    weaker = any(own is not None and other and own < WEAKER_RATIO * other for own, other in pairs)
    return weaker or layer.soil in ("muck", "fill") or is_void(layer)


def _strengths(layer: Layer) -> tuple[float | None, ...]:
    friction_kpa = layer.shaft_resistance_kpa
    if layer.shaft is not None and layer.shaft.states_resistance:
        friction_kpa = layer.shaft.peak_kpa(1.0)
    tests = layer.undrained_strength_kpa, layer.spt_n, layer.friction_angle_deg
    own = layer.rock_strength_mpa, layer.friction_factor, layer.undrained_strength_bottom_kpa
    moduli = layer.modulus_mpa, layer.shear_modulus_mpa
    return friction_kpa, layer.base_resistance_kpa, *tests, *moduli, *own
