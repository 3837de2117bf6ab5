"""Vertical stress under a uniformly loaded circle, over the load. Lengths are in its radii."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
_MEANS = 6
"""Steps of the arithmetic-geometric mean. They leave only rounding, 1e-6 radii from the rim."""


def stress_ratio(offset: ArrayLike, depth: ArrayLike) -> Array:
    """Vertical stress under a uniformly loaded circle, over the load.

    Wang et al. (2021), eq. 1, in complete elliptic integrals.

    Args:
        offset: r, the distance from the axis, in radii.
        depth: z, in radii; above zero.
    """
    r, z = np.asarray(offset, dtype=float), np.asarray(depth, dtype=float)
    return np.asarray(stress_and_slope(r, z)[0])


def stress_and_slope(r: Array, z: Array) -> tuple[Array, Array]:
    """`stress_ratio`, and its derivative with respect to r², which is not zero on the axis."""
    squared, inside, outside = z * z, 1 - r, 1 + r
    far, near = outside * outside + squared, inside * inside + squared
    m, side = 4 * r / far, inside / outside
    first, tail, third = _elliptic(m, np.sqrt(near / far), side)
    half, m_squared, scale = 1 - m / 2, m * m, z / (np.pi * np.sqrt(far))
    second = first * (half - m_squared * tail)
    rim = scale * ((squared - inside * outside) / near * second + third)
    slope = first * ((1 - m + m_squared) * tail - half) * scale * 8 * squared / (near * near * far)
    return (1 + np.sign(side)) / 2 - rim, slope


def _elliptic(m: Array, complement: Array, side: Array) -> tuple[Array, Array, Array]:
    """Complete elliptic integrals of parameter m, from one arithmetic-geometric mean.

    Args:
        m: k².
        complement: √(1 - m).
        side: √(1 - n), with either sign, for the characteristic n.

    Returns:
        K; the tail T of E = K (1 - m / 2 - m² T), by DLMF 19.8.6; and `side` Π(n), by Bulirsch's
        (1969) `cel`. Under the rim Π is infinite and `side` is zero, and their product is zero.
    """
    # The means are kept doubled at each step, as in `cel`. `gap` is DLMF's c_n over m.
    arithmetic, product = 1 + complement, complement
    gap = 0.5 / arithmetic
    tail = gap * gap
    p = np.where(side == 0, 1.0, np.abs(side))
    ratio, b = product / p, np.sign(side)
    a, b, p = side + b / p, b + side * ratio, p + ratio
    with np.errstate(under="ignore"):
        squared = tail
        for step in range(1, _MEANS + 1):
            geometric = 2 * np.sqrt(product)
            product, arithmetic = geometric * arithmetic, geometric + arithmetic
            ratio, b = product / p, 2 * b
            a, b, p = a + b / p, b + a * ratio, p + ratio
            gap = 2.0 ** (step - 1) * m * squared / arithmetic
            squared = gap * gap
            tail = tail + 2.0**step * squared
    third = np.pi / 2 * (2 * b + a * arithmetic) / (arithmetic * (arithmetic + p))
    return np.pi * 2.0**_MEANS / arithmetic, tail, third


def axis_stress_ratio(depth: float) -> float:
    """Vertical stress under the circle's centre, over the load: 1 - (1 + 1 / z²)^(-3/2).

    Wang et al. (2021), eq. 1, on the axis.

    Args:
        depth: z, in radii.
    """
    return -math.expm1(-1.5 * math.log1p(depth**-2)) if depth > 0 else 1.0


def axis_stress_area(depth: float) -> float:
    """The integral of `axis_stress_ratio` down from the circle, in radii, for a sum over layers.

    Args:
        depth: z, the lower limit, in radii.
    """
    slant = math.hypot(1, depth)
    return 2 - 1 / slant - 1 / (slant + depth)
