"""The solver's record of each curve model. `pilework.model.curve` holds its declaration.

Every spring's force is `amplitude * shape(rate * slip)`. Amplitude and rate are plain numbers, so
the springs of many piles fit into two arrays, and one call of `shape` serves them all. A model's
record is a `Form`, which describes the shape, and an entry in `SPRINGS`, which turns a curve's
parameters into amplitude and rate. Models may share a form.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pilework.model.curve import Curve
from pilework.model.fields import given
from pilework.solver.chain import AnyCurve, Shaped

Shape = Callable[[NDArray[np.float64]], NDArray[np.float64]]


class Form(NamedTuple):
    """A shape, and what the solver must know of it, in terms of w = rate * slip.

    A shape starts at the origin with a slope of 1, is nowhere steeper, and never falls. A curve
    that softens is given as a `Table`.
    """

    shape: Shape
    limit: float
    """The size of the shape after endless slip."""
    rise: float
    """The w over which it bends. The coarse grid and the steps in moving ground resolve it."""
    level: float
    """The w beyond which it has reached its limit; zero if it has none."""
    cornered: bool
    """Whether its slope jumps, which calls for shorter steps and a tighter tolerance."""
    yield_at: float = math.nan
    """The w from which it counts as plastic: infinite if never, NaN with no yield point."""
    negative: bool = False
    """Whether amplitude and rate are both negative, so that the shape takes w ≤ 0."""
    slope_terms: tuple[float, ...] = ()
    """Of a smooth shape t that bends: a, b, ... in its slope, which is 1 + a t + b t² + ..."""
    quick_shape: Shape | None = None
    """For the march in still ground, where a shape may be off by 2 parts in 10⁸.

    A signed march needs every digit, since a long pile magnifies what its slip leaves of balance.
    """

    def shape_for(self, quick: bool) -> Shape:
        return (self.quick_shape if quick else None) or self.shape


class Table(NamedTuple):
    """A curve through points, as a straight line from each knot on."""

    knots: tuple[float, ...]
    intercepts: tuple[float, ...]
    slopes: tuple[float, ...]
    peak: float
    steepest: float
    """The size of its greatest slope, rising or falling."""
    softens: bool


Spring = tuple[int, float, float, Table | None]
"""Form, amplitude, rate and table of a force in kN, or kN per metre of shaft, against slip in mm.

A bare tuple, because a batch makes one for every segment of every case.
"""

FORMS: list[Form] = []
_ROUNDER = 4096.0
"""Adding this and taking it away rounds a share to about twelve decimals."""


def _register(form: Form) -> int:
    """Add a form to `FORMS`, and give its index, by which an array holds it. Order is free."""
    FORMS.append(form)
    return len(FORMS) - 1


def _nothing(w: Any) -> Any:
    return 0.0 if type(w) is float else np.zeros(w.shape)


NONE = _register(Form(_nothing, limit=0, rise=math.inf, level=0, cornered=False))
NO_SPRING: Spring = (NONE, 0.0, 1.0, None)

_OVER_ONE = math.nextafter(1, 2)
_OVER_ONE_ARRAY = np.array(_OVER_ONE)


def _quick_expm1(w: Any) -> Any:
    """exp(w) - 1 for w ≤ 0. Where that difference has lost its digits, w itself is the greater."""
    if type(w) is float:
        return max(float(np.exp(w)) - _OVER_ONE, w)
    shaped = np.exp(w)
    shaped -= _OVER_ONE_ARRAY
    return np.maximum(shaped, w, out=shaped)


EXPONENTIAL = _register(
    Form(
        np.expm1,
        limit=1,
        rise=1,
        level=30,
        cornered=False,
        negative=True,
        slope_terms=(1,),
        quick_shape=_quick_expm1,
    )
)


def _exponential(curve: Curve, size: float, beta: float, stretch: float) -> Spring:
    """Wan et al. (2018), eq. 3: a (1 - exp(-b s)), as -a expm1(-b s)."""
    if not (ultimate := curve.ultimate_kpa):
        return NO_SPRING
    return EXPONENTIAL, -ultimate * size * beta, -given(curve.rate_per_mm) * stretch, None


HYPERBOLIC = _register(
    Form(lambda w: w / (1.0 + w), limit=1, rise=1, level=30, cornered=False, slope_terms=(-2, 1))
)


def _hyperbolic(curve: Curve, size: float, beta: float, stretch: float) -> Spring:
    """s / (1 / k + s / a), with initial slope k and asymptote a."""
    if not (ultimate := curve.ultimate_kpa):
        return NO_SPRING
    rate = given(curve.stiffness_kpa_mm) / ultimate * stretch
    return HYPERBOLIC, ultimate * size * beta, rate, None


BILINEAR = _register(
    Form(lambda w: np.minimum(w, 1.0), limit=1, rise=1, level=1, cornered=True, yield_at=1)
)


def _bilinear(curve: Curve, size: float, beta: float, stretch: float) -> Spring:
    """A straight rise to the ultimate resistance at the yield movement."""
    if not (ultimate := curve.ultimate_kpa):
        return NO_SPRING
    return BILINEAR, ultimate * size * beta, stretch / given(curve.yield_mm), None


LINEAR = _register(
    Form(lambda w: w, limit=math.inf, rise=math.inf, level=0, cornered=False, yield_at=math.inf)
)


def _elastic_plastic(curve: Curve, size: float, beta: float, stretch: float) -> Spring:
    """A force per metre of pile, whatever its perimeter; linear without a yield movement."""
    if not curve.stiffness_kn_m2:
        return NO_SPRING
    per_mm = curve.stiffness_kn_m2 / 1000 * beta
    if curve.yield_mm is None:
        return LINEAR, per_mm, stretch, None
    return BILINEAR, per_mm * curve.yield_mm, stretch / curve.yield_mm, None


# Each spring's own table replaces this shape, and multiplies its limit, rise and level.
TABLE = _register(Form(_nothing, limit=1, rise=1, level=1, cornered=True))


def _tabulated(curve: Curve, size: float, beta: float, stretch: float) -> Spring:
    """Straight lines between points, and the last resistance beyond them."""
    points = tuple(given(curve.movement_mm)), tuple(given(curve.resistance_kpa))
    peak, last_mm, table = _shape_table(*points)
    return (TABLE, peak * size * beta, stretch / last_mm, table) if peak else NO_SPRING


SPRINGS: dict[str, Callable[[Curve, float, float, float], Spring]] = {
    "exponential": _exponential,
    "hyperbolic": _hyperbolic,
    "bilinear": _bilinear,
    "elastic_plastic": _elastic_plastic,
    "table": _tabulated,
}
"""Each model's spring, as β t(α s / β): Wan et al. (2018), eq. 4.

The arguments are the curve, the perimeter in m or area in m² on which it acts, β, and α / β.
Standard curves have no entry: they reach the solver as one of these, or as `Shaped`.
"""


def spring_of(curve: AnyCurve | None, size: float, alpha: float, beta: float) -> Spring:
    """The spring of a curve, or of none, that acts on a perimeter in m or an area in m²."""
    if isinstance(curve, Shaped):
        peak, last, table = _shape_table(curve.movements, curve.fractions)
        amplitude = curve.ultimate_kpa * peak * size * beta
        return TABLE, amplitude, alpha / beta / (curve.unit_mm * last), table
    return NO_SPRING if curve is None else SPRINGS[curve.model](curve, size, beta, alpha / beta)


@lru_cache(maxsize=1024)
def _shape_table(
    movements: tuple[float, ...], resistances: tuple[float, ...]
) -> tuple[float, float, Table]:
    """The peak, the last movement, and the table in which both are 1.

    Curves of one shape thus share a table, and one lookup serves a whole batch.
    """
    (peak, fractions), (last, shares) = _scaled(resistances), _scaled(movements)
    return peak, last, _table(shares, fractions)


def _scaled(values: tuple[float, ...]) -> tuple[float, tuple[float, ...]]:
    """The greatest value, and each one's share of it, rounded so that like tables are equal."""
    most = max(values)
    shares = tuple([value / (most or 1.0) for value in values])
    rounded = tuple([(share + _ROUNDER) - _ROUNDER for share in shares])
    return most, rounded if len(set(rounded)) == len(set(shares)) else shares


@lru_cache(maxsize=1024)
def _table(movements: tuple[float, ...], resistances: tuple[float, ...]) -> Table:
    if movements[0] > 0:
        movements, resistances = (0.0, *movements), (0.0, *resistances)
    points = list(zip(movements, resistances, strict=True))
    slopes = (*((t1 - t0) / (s1 - s0) for (s0, t0), (s1, t1) in pairwise(points)), 0.0)
    intercepts = tuple(t - slope * s for (s, t), slope in zip(points, slopes, strict=True))
    steepest = max(map(abs, slopes))
    return Table(movements, intercepts, slopes, max(resistances), steepest, min(slopes) < 0)
