"""The shapes of API's and of O'Neill and Reese's curves, as tables for the solver."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from pilework.codes import api_rp2geo, fhwa_1999
from pilework.codes.borehole_log import behaviour_of
from pilework.codes.unit_resistance import Part
from pilework.model.curve import Curve
from pilework.model.faults import refusal
from pilework.model.ground import Stratum
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.model.soil import ROCKS
from pilework.solver.chain import Shaped


class Shape(NamedTuple):
    """Movements, and the fraction of the ultimate resistance that each mobilises."""

    movements: tuple[float, ...]
    fractions: tuple[float, ...]
    unit_mm: float = 1.0
    """What a movement of 1 stands for."""

    def table(self, ultimate_kpa: float) -> Shaped:
        return Shaped(*self, ultimate_kpa)


def _sampled(trend: Polynomial, end_percent: float) -> Shape:
    """A trend line as chords, shortest where it bends most, against movement over diameter."""
    percents = end_percent * np.linspace(0, 1, 21)[1:] ** 1.5
    return Shape(tuple((percents / 100).tolist()), tuple(np.minimum(trend(percents), 1.0).tolist()))


def _to_peak(shape: Shape) -> Shape:
    return shape._replace(fractions=tuple(f / max(shape.fractions) for f in shape.fractions))


_SAND = {
    "shaft": _sampled(fhwa_1999.SAND_SHAFT_TREND, fhwa_1999.SAND_SHAFT_END_PERCENT),
    "base": _sampled(fhwa_1999.SAND_BASE_TREND, fhwa_1999.SAND_BASE_END_PERCENT),
}
_SAND_TO_PEAK = {part: _to_peak(shape) for part, shape in _SAND.items()}
_API_BASE = Shape(api_rp2geo.BASE_MOVEMENTS, api_rp2geo.BASE_FRACTIONS)
_API_SAND_MM = Shape((api_rp2geo.SAND_YIELD_MM,), (1.0,))


def usual_shape(stratum: Stratum, part: Part, pile: Pile, notes: Notes) -> Shape:
    """In mm, rising to 1: O'Neill and Reese's for a bored pile in sand or rock, else API's."""
    granular = behaviour_of(stratum.layer) == "granular" or stratum.layer.soil in ROCKS
    if granular and not pile.is_driven():
        return _in_mm(_SAND_TO_PEAK[part], part, pile)
    if part == "base":
        return _in_mm(_API_BASE, part, pile)
    return _API_SAND_MM if granular else _api_clay(stratum, None, pile, notes)


def named_shape(stratum: Stratum, part: Part, curve: Curve, pile: Pile, notes: Notes) -> Shape:
    """In mm: the shape of an `api` or `oneill_reese` curve, if it suits the layer's soil."""
    layer, pointer = stratum.layer, f"{stratum.pointer}/{part}"
    behaviour = behaviour_of(layer)
    if curve.model == "oneill_reese":
        if layer.soil is None and behaviour is None:
            raise refusal(
                f"{stratum.pointer}/soil", "Is needed: oneill_reese is for granular soil."
            )
        if behaviour != "granular":
            raise refusal(
                f"{pointer}/model",
                'oneill_reese is built for granular soil only. In clay use "api", with '
                "ultimate_kpa if you want FHWA's resistance.",
            )
        if part == "base":
            notes.assume(
                "O'Neill and Reese's base curve stops at its nominal resistance, at 5% of D."
            )
        return _in_mm(_SAND[part], part, pile)
    if part == "base":
        return _in_mm(_API_BASE, part, pile)
    if behaviour == "granular":
        if curve.residual_ratio is not None:
            raise refusal(f"{pointer}/residual_ratio", "Is for clay; API's sand does not soften.")
        return _API_SAND_MM
    if behaviour is None and layer.soil != "fill":
        raise refusal(
            f"{pointer}/model" if layer.soil in ROCKS else f"{stratum.pointer}/soil",
            "API's shaft curves are for clay and for sand. Give one of those soils, or another "
            "curve model, such as bilinear.",
        )
    return _api_clay(stratum, curve.residual_ratio, pile, notes)


def _api_clay(stratum: Stratum, residual: float | None, pile: Pile, notes: Notes) -> Shape:
    key, usual = f"{stratum.path}.shaft.residual_ratio", api_rp2geo.RESIDUAL_RATIO
    residual = notes.or_default(residual, key, usual, "API gives 0.7 to 0.9")
    fractions = (*api_rp2geo.CLAY_SHAFT_FRACTIONS, residual)
    return _in_mm(Shape(api_rp2geo.CLAY_SHAFT_MOVEMENTS, fractions), "shaft", pile)


def _in_mm(shape: Shape, part: Part, pile: Pile) -> Shape:
    width_m = pile.diameter_m if part == "shaft" else pile.base_width_m
    return Shape(shape.movements, shape.fractions, 1000 * width_m)
