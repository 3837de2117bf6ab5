"""A layer's curves: its own, or a shape whose peak is the resistance that the basis gives."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from pilework.basis.liquefaction import kept_share
from pilework.basis.sources import Basis, Source
from pilework.codes.standard_curves import named_shape, usual_shape
from pilework.codes.unit_resistance import Part, UnitResistance, integral
from pilework.grout.estimates import curve_path, exponential, stiffness_kpa_mm
from pilework.model.curve import STANDARD_MODELS, Curve
from pilework.model.fields import given
from pilework.model.ground import Stratum
from pilework.model.result import Notes
from pilework.solver.chain import AnyCurve, Segment, Shaped, Slices

NO_RESISTANCE = Curve("bilinear", ultimate_kpa=0.0, yield_mm=10.0)
_DECIMALS = 9
"""Of a mean resistance in kPa: rounding keeps the noise of its integral out of a result."""

Shaper = Callable[[float], AnyCurve]
"""Makes a layer's curve for a resistance in kPa."""


def with_curves(
    basis: Basis, source: Source, stratum: Stratum, bare: Segment, notes: Notes
) -> Sequence[Segment | Slices]:
    """A stretch of this stratum, in as many slices as its resistance needs, each on its mean."""
    top_m, bottom_m, axial_kn, rim_m, _, _, part, _, _ = bare
    if (curve := stated_curve(source, stratum)) is not None:
        return (Segment(top_m, bottom_m, axial_kn, rim_m, curve, stratum.index, part),)
    shaper = _shaper(basis, source, stratum, "shaft", notes)
    unit = basis.unit(source, stratum, "shaft", notes)
    if not callable(unit.kpa):
        curve = shaper(kpa := round(unit.kpa, _DECIMALS))
        _note(basis, source, stratum, "shaft", curve, kpa, unit, notes)
        return (Segment(top_m, bottom_m, axial_kn, rim_m, curve, stratum.index, part),)
    edges_m = unit.edges(top_m, bottom_m, basis.case.ground)
    means = unit.means(edges_m).round(_DECIMALS)
    mean = integral(means, edges_m).item() / (bottom_m - top_m)
    _note(basis, source, stratum, "shaft", curve := shaper(mean), mean, unit, notes)
    if isinstance(curve, Shaped) and not _has_methods_shape(source, stratum):
        return (Slices(edges_m, axial_kn, rim_m, curve, stratum.index, part, means),)
    found = []
    for (top_m, bottom_m), kpa in zip(pairwise(edges_m.tolist()), means.tolist(), strict=True):
        if bottom_m > top_m:
            own = _methods_shaper(basis, source, stratum, "shaft", top_m, bottom_m) or shaper
            found.append(Segment(top_m, bottom_m, axial_kn, rim_m, own(kpa), stratum.index, part))
    return found


def stated_curve(source: Source, stratum: Stratum) -> AnyCurve | None:
    """A layer's curve that needs no shape or formula, less what liquefaction takes from it."""
    if source.curve is None or source.curve.model in STANDARD_MODELS:
        return None
    share = kept_share(stratum)
    return source.curve.scaled(share, share) if share else NO_RESISTANCE


def base_curve(basis: Basis, source: Source, bearing: Stratum, notes: Notes) -> AnyCurve:
    """The bearing layer's curve, before grouting and as under a closed toe."""
    if (curve := stated_curve(source, bearing)) is not None:
        basis.unit(source, bearing, "base", notes)  # For its notes.
        return curve
    shaped = _shaper(basis, source, bearing, "base", notes)
    unit = basis.unit(source, bearing, "base", notes)
    ultimate = unit.at_depth(basis.pile.toe_depth_m)
    _note(basis, source, bearing, "base", shaped(ultimate), ultimate, unit, notes)
    return shaped(ultimate)


def has_own_stiffness(source: Source, stratum: Stratum) -> bool:
    """Whether the curve's slope is given or comes from a modulus, rather than from its peak."""
    if source.curve is None:
        return stratum.layer.shear_modulus_mpa is not None
    return source.is_own or source.curve.model == "estimated"


def _shaper(basis: Basis, source: Source, stratum: Stratum, part: Part, notes: Notes) -> Shaper:
    pile, curve = basis.pile, source.curve
    if curve is not None and curve.model != "estimated":
        return named_shape(stratum, part, curve, pile, notes).table
    if has_own_stiffness(source, stratum):
        stiffness = stiffness_kpa_mm(stratum, part, pile, basis.case.ground, notes)
        return partial(exponential, stiffness=stiffness)
    ends_m = (stratum.top_m, stratum.bottom_m) if part == "shaft" else (pile.toe_depth_m,) * 2
    own = _methods_shaper(basis, source, stratum, part, *ends_m)
    return own or usual_shape(stratum, part, pile, notes).table


def _methods_shaper(
    basis: Basis, source: Source, stratum: Stratum, part: Part, top_m: float, bottom_m: float
) -> Shaper | None:
    """What makes the method's own curve between two depths, if it has one and that applies."""
    if not _has_methods_shape(source, stratum):
        return None
    shape = given(given(source.rules).shape)
    return shape(given(stratum.readings).within(top_m, bottom_m), part, basis.pile).table


def _has_methods_shape(source: Source, stratum: Stratum) -> bool:
    offered = source.rules is not None and source.rules.shape is not None
    return offered and stratum.readings is not None and not has_own_stiffness(source, stratum)


def _note(
    basis: Basis,
    source: Source,
    stratum: Stratum,
    part: Part,
    curve: AnyCurve,
    ultimate_kpa: float,
    unit: UnitResistance,
    notes: Notes,
) -> None:
    path = curve_path(stratum, part, basis.pile)
    if not source.is_own:
        varies = part == "shaft" and callable(unit.kpa)
        how = f"mean of {unit.formula}" if varies else unit.formula
        notes.derive(f"{path}.ultimate_kpa", ultimate_kpa, how)
    if isinstance(curve, Curve) and curve.rate_per_mm is not None:
        notes.derive(f"{path}.rate_per_mm", curve.rate_per_mm, "Wan et al. (2018), eq. 6")
