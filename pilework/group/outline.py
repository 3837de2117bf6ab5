"""The outline of a group in plan, which bounds the block of piles and ground."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pilework.model.ground import ROUNDING_M
from pilework.solver.springs import Array

if TYPE_CHECKING:
    from scipy.spatial import ConvexHull

_CORNERS = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_QUARTER_TURN = np.array([(0.0, 1.0), (-1.0, 0.0)])


class Outline(NamedTuple):
    """The convex hull round a group's piles."""

    perimeter_m: float
    area_m2: float
    lesser_side_m: float
    """The hull's least width."""


def outline_of(points_m: ArrayLike, widths_m: ArrayLike) -> Outline:
    """The convex hull round piles, each a square of its width along the layout's own axes.

    `points_m` holds each pile's x and y; `widths_m` is one width for all, or one for each.
    """
    centres_m = np.array(points_m, float)
    centres_m -= centres_m.mean(axis=0)
    along = _layout_axis(centres_m)
    corners = _CORNERS @ np.array([along, along @ _QUARTER_TURN])
    squares_m = centres_m[:, None] + np.reshape(widths_m, (-1, 1, 1)) * corners
    hull = _hull(squares_m.reshape(-1, 2))
    across_m = np.ptp(hull.points[hull.vertices] @ hull.equations[:, :2].T, axis=0)
    # In two dimensions, Qhull's area is the perimeter and its volume is the area.
    return Outline(float(hull.area), float(hull.volume), float(across_m.min()))


def _hull(points_m: Array) -> "ConvexHull":
    from scipy.spatial import ConvexHull  # It is slow to load, and a single pile needs none.

    return ConvexHull(points_m)


def _layout_axis(centres_m: Array) -> Array:
    """A unit vector along a side of the rectangle of least perimeter round the centres.

    Principal axes would not do: those of a square grid point anywhere.
    """
    principal = np.linalg.eigh(centres_m.T @ centres_m).eigenvectors
    if np.ptp(centres_m @ principal[:, 0]) < ROUNDING_M:
        return np.asarray(principal[:, 1])
    hull = _hull(centres_m)
    vertices_m, normals = centres_m[hull.vertices], hull.equations[:, :2]
    sides_m = [np.ptp(vertices_m @ axes.T, axis=0) for axes in (normals, normals @ _QUARTER_TURN)]
    return np.asarray(normals[np.argmin(sides_m[0] + sides_m[1])])
