"""One isobar of the stress under the toe. Lengths are in radii of the base."""

import math

import numpy as np
from numpy.typing import ArrayLike

from pilework.bulb.boussinesq import Array, stress_and_slope

_BLOCK = 4096
"""So many elements are solved together, whose arrays then stay in the processor's cache."""
_MOST_STEPS = 80
_SHALLOWEST = 1e-12
_CLOSE = 1e-7
"""From a stress this close to the isobar's, relatively, one more Newton step leaves its square."""
_ROUNDING = 1e-15


def isobar_depth(ratio: float) -> float:
    """The depth of an isobar's lower end, in radii: Wang et al. (2021), eq. 1, inverted.

    Args:
        ratio: The isobar's vertical stress over the base pressure, between 0 and 1.
    """
    return 1 / math.sqrt(math.expm1(-2 / 3 * math.log1p(-ratio)))


def isobar_radius(ratio: ArrayLike, depth: ArrayLike) -> Array:
    """An isobar's distance from the axis, in radii: Wang et al. (2021), eq. 1, solved for r.

    No element bears on another, to the bit. From the isobar's lower end down, the radius is zero.

    Args:
        ratio: The isobar's vertical stress over the base pressure, between 0 and 1. An array of
            them broadcasts against `depth`.
        depth: z, in radii under the toe.
    """
    ratios, depths = np.broadcast_arrays(np.asarray(ratio, float), np.maximum(depth, _SHALLOWEST))
    shape, ratios, depths = depths.shape, ratios.ravel(), depths.ravel()
    squared = _first_guess(ratios, depths)
    # The bracket. The whole load, put at the nearest point of the rim, bounds the stress.
    inner, outer = np.zeros_like(squared), (np.sqrt(squared) + 3) ** 2
    found, left = np.empty_like(squared), np.arange(squared.size)
    for _ in range(_MOST_STEPS):
        if not left.size:
            break
        going = np.empty(left.size, dtype=bool)
        for start in range(0, left.size, _BLOCK):
            part = slice(start, start + _BLOCK)
            going[part] = _step(ratios[part], depths[part], squared[part], inner[part], outer[part])
        found[left] = squared
        left, ratios, depths = left[going], ratios[going], depths[going]
        squared, inner, outer = squared[going], inner[going], outer[going]
    return np.sqrt(found).reshape(shape)


def _first_guess(ratio: Array, z: Array) -> Array:
    """r², by a series far from the load, and by the edge of a loaded half plane near the rim."""
    # A point load gives the ratio at this distance, squared; two more terms spread it on a circle.
    point = (1.5 * z * z * z / ratio) ** 0.4
    cosine = z * z / point
    far = point - z * z + 1.25 - 1.75 * cosine - (35 - (126 - 231 * cosine) * cosine) / 192 / point
    guess, near = np.maximum(far, 0), point < 0.5
    ratio, z = ratio[near], z[near]
    # On each side of the edge, the stress differs from its limit by 2 (z / x)³ / 3π.
    beyond = math.cbrt(2 / (3 * math.pi)) * (1 / np.cbrt(ratio) - 1 / np.cbrt(1 - ratio))
    guess[near] = np.maximum(1 + z * beyond, 0) ** 2
    return np.asarray(guess)


def _step(ratio: Array, z: Array, squared: Array, inner: Array, outer: Array) -> ArrayLike:
    """Take a Newton step in r², or halve the bracket, in place. True where another is needed."""
    stress, slope = stress_and_slope(np.sqrt(squared), z)
    residual = stress - ratio
    np.copyto(inner, squared, where=residual > 0)
    np.copyto(outer, squared, where=residual < 0)
    # The stress nears 0 and 1 as a power of the distance. This is Halley's step for such a power.
    bend = residual * (0.7 / ratio - 0.7 / (1 - ratio))
    step = residual / slope * (1 + bend / (1 + np.abs(bend)))
    step[np.abs(residual) < _ROUNDING] = 0
    moved = np.maximum(squared - step, 0)
    going = np.abs(residual) > _CLOSE * ratio * (1 - ratio)
    going &= np.abs(moved - squared) > _ROUNDING * squared
    strays = going & ((moved < inner) | (moved >= outer))
    squared[:] = np.where(strays, (inner + outer) / 2, moved)
    return going
