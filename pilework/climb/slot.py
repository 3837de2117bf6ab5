"""Power-law grout in the slot between pile and soil: Zhang and Zou (2010), eq. 6 and 20."""

import math
from typing import NamedTuple

from numpy.polynomial.legendre import leggauss

_THINNEST_M = 1e-9
"""Stands for no mudcake at all, where the slot closes and eq. 20 is singular."""
_MOST_STEPS = 500
_SETTLED = -40.0
"""At this t, e^t is lost in rounding."""


def _gauss(points: int) -> tuple[tuple[float, float], ...]:
    """Gauss-Legendre nodes and weights, from 0 to 1."""
    nodes, weights = leggauss(points)
    return tuple(zip(((nodes + 1) / 2).tolist(), (weights / 2).tolist(), strict=True))


_FINE, _COARSE, _SHORT = _gauss(6), _gauss(2), 0.005
"""They integrate the height to 1e-12: the first over a step of 1 in t, the second over `_SHORT`."""


def flow_resistance(flow_m3_s: float, perimeter_m: float, k_kpa_sn: float, n: float) -> float:
    """The grout's resistance to flow, (q / πD)^n ((2n + 1) / n)^n 2^(n+1) k.

    Zhang and Zou (2010), eq. 16, without the slot's width.

    Args:
        flow_m3_s: q.
        perimeter_m: πD, the shaft's.
        k_kpa_sn: k, the power law's consistency, in kPa·s^n.
        n: The power law's flow index.
    """
    return math.pow(flow_m3_s / perimeter_m * (2 * n + 1) / n, n) * math.pow(2, n + 1) * k_kpa_sn


class Slot(NamedTuple):
    """The slot along a stretch of one soil, in which the lateral stress p0 is linear in depth.

    Its unknown is the excess pressure, p - p0, and its width w is linear in that. With height the
    excess falls at a gradient of resistance / w^(2n+1) + net weight, which depends on w alone. So
    the height is a quadrature.
    """

    mudcake_m: float
    opening_m_kpa: float
    """D / 4G, eq. 6."""
    resistance: float
    flow_index: float
    net_weight_kn_m3: float
    """The grout's unit weight, less the growth of p0 with depth."""

    def width_m(self, excess_kpa: float) -> float:
        return self.mudcake_m + self.opening_m_kpa * excess_kpa

    def follow(self, excess_kpa: float, rise_m: float) -> tuple[float, float]:
        """The height that the grout gains from here, and its excess there. Negative is down.

        It stops short of `rise_m`, with an excess of exactly zero, where the pressure falls to p0.
        """
        opening, closed = self.opening_m_kpa, max(self.mudcake_m, _THINNEST_M)
        width, index = closed + opening * excess_kpa, 2 * self.flow_index + 1
        path = _path(self.resistance / width**index, self.net_weight_kn_m3, index)
        closing = abs(path.at(-math.log1p(opening * excess_kpa / closed)))
        narrows = (path.power < 0) == (rise_m > 0)
        metres = width / (opening * index)
        t, gained = path.travel(rise_m / metres, closing if narrows else math.inf)
        if narrows and abs(t) == closing:
            return gained * metres, 0.0
        return rise_m, max(excess_kpa + width * math.expm1(path.log_width(t)) / opening, 0.0)


class _Path(NamedTuple):
    """Eq. 20 in a variable t that is zero here, rises with height, and makes the height smooth.

    The width, over the width here, is (rest + share e^t)^power. The height's slope in t is that
    over (lead e^t + weight), in units of w / ((2n + 1) D / 4G).
    """

    rest: float
    share: float
    power: float
    lead: float
    weight: float

    def log_width(self, t: float) -> float:
        if t > -1:
            return self.power * math.log1p(self.share * math.expm1(t))
        return self.power * math.log(self.rest + self.share * math.exp(t))

    def at(self, log_width: float) -> float:
        """The t of a width; minus infinity if the slot settles before it."""
        grown = math.expm1(log_width / self.power) / self.share
        return math.log1p(grown) if grown > -1 else -math.inf

    def travel(self, height: float, farthest: float) -> tuple[float, float]:
        """The t at a height, but no farther from zero than `farthest`, and the height at that t.

        Newton's method, in steps of at most 1, each of which takes its own quadrature off the
        height.
        """
        rest, share, power, lead, weight = self
        least, most = (0.0, farthest) if height > 0 else (-farthest, 0.0)
        if rest:
            least = max(least, min(_SETTLED + math.log(rest / share), 0.0))
        t, gained, exp = 0.0, 0.0, math.exp
        for _ in range(_MOST_STEPS):
            e = exp(t)
            slope = (rest + share * e) ** power / (lead * e + weight)
            step = height / slope
            end = t + (1.0 if step > 1 else -1.0 if step < -1 else step)
            end = least if end < least else most if end > most else end
            step = end - t
            if abs(step) <= 1e-7 * abs(t):
                return end, gained + step * slope
            mean = 0.0
            for node, part in _COARSE if -_SHORT < step < _SHORT else _FINE:
                e = exp(t + step * node)
                mean += part * (rest + share * e) ** power / (lead * e + weight)
            t, gained, height = end, gained + step * mean, height - step * mean
        raise ArithmeticError("The climb could not be integrated.")


def _path(viscous: float, net_weight: float, index: float) -> _Path:
    """The path from a point where viscosity takes this gradient. `index` is 2n + 1.

    Under a negative net weight there is a width at which the gradient is zero. Going down, the slot
    settles to it from either side, as t goes to minus infinity.
    """
    if net_weight >= 0:  # e^t follows the viscous gradient.
        return _Path(0.0, 1.0, -1 / index, viscous, net_weight)
    gradient = viscous + net_weight or math.ulp(viscous)
    if gradient > 0:  # e^t follows the whole gradient.
        return _Path(-net_weight / viscous, gradient / viscous, -1 / index, gradient, -net_weight)
    # e^t follows the whole gradient over the viscous one, and the slot widens with height.
    return _Path(viscous / -net_weight, gradient / net_weight, 1 / index, 0.0, -net_weight)
