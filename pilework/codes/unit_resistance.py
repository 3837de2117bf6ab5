"""A method's unit resistance within one layer, and its integral over depth."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, Self

import numpy as np

from pilework.lockstep.numbers import Array as Array
from pilework.lockstep.numbers import (
    array_of,
    as_array,
    filled_like,
    most_in_cohort,
)
from pilework.model.ground import ROUNDING_M, Ground
from pilework.steps.figure import Working

Depths = float | Array
"""One depth, or one for each of many piles."""
Part = Literal["shaft", "base"]

SLICE_M = 0.5
_GAUSS = np.polynomial.legendre.leggauss(8)
_NODES, _WEIGHTS = (_GAUSS[0] + 1) / 2, _GAUSS[1] / 2


@dataclass(frozen=True)
class UnitResistance:
    """Ultimate resistance in kPa, as one number or as a function of depth, and its formula."""

    kpa: float | Callable[[Array], Array]
    formula: str
    by_stress: bool = False
    """Whether it reads the effective stress, and so needs unit weights and the water table."""
    counts: bool = True
    """False for a layer that is left out, and whose method thus has no say in the verdict."""
    alone_kpa: Callable[[], float] | None = None
    """For a base that averages the ground round the toe: what this layer would bear alone."""
    working: Callable[[float], Working] | None = None
    """Its formula with the numbers at a depth. Without one, a checker is given its value."""

    def for_toes(self, toes_m: Array) -> "UnitResistance":
        """The friction for piles with these toes, one for each bottom that `integrals` takes."""
        return self

    def at(self, depths_m: Array) -> Array:
        return self.kpa(depths_m) if callable(self.kpa) else filled_like(depths_m, self.kpa)

    def at_depth(self, depth_m: float) -> float:
        return self.kpa(array_of(depth_m)).item() if callable(self.kpa) else self.kpa

    def worked_depth_m(self, depth_m: float) -> float:
        """The depth, nearest to this one, at which `working` holds exactly."""
        return depth_m

    def times(self, factor: float, formula: str) -> Self:
        """A share of this resistance, under a new formula."""
        kpa, alone = self.kpa, self.alone_kpa
        scaled = replace(
            self, formula=formula, working=None, alone_kpa=alone and (lambda: factor * alone())
        )
        if callable(kpa):
            return replace(scaled, kpa=lambda z: factor * kpa(z))
        return replace(scaled, kpa=factor * kpa if factor else 0.0)

    def edges(self, top_m: float, bottom_m: float, ground: Ground) -> Array:
        """Edges of slices: thin ones, cut at the water table, unless the resistance is uniform.

        They are counted from the top, so piles of any length share all but their last slice.
        """
        if not callable(self.kpa):
            return array_of(top_m, bottom_m)
        pieces = []
        for start, end in pairwise(_knots(top_m, bottom_m, ground)):
            count = max(math.ceil((end - start - ROUNDING_M) / SLICE_M), 1)
            places = np.arange(most_in_cohort(count))
            pieces.append(np.where(places < count, start + SLICE_M * places, end))
        return np.concatenate([*pieces, array_of(bottom_m)])

    def means(self, edges_m: Array) -> Array:
        """The mean over each slice, by Gauss's rule."""
        if not callable(self.kpa):
            return filled_like(edges_m[1:], self.kpa)
        return _means(self.kpa, edges_m[:-1], edges_m[1:])

    def integrals(self, top_m: float, bottoms_m: Array, ground: Ground) -> Array:
        """The integral from `top_m` down to each of `bottoms_m`, in kN per metre of perimeter."""
        if not callable(self.kpa):
            return self.kpa * (bottoms_m - top_m)
        if (deepest_m := bottoms_m.max().item()) <= top_m:
            return np.zeros(bottoms_m.shape)
        edges = self.edges(top_m, deepest_m, ground)
        if len(bottoms_m) == 1:
            return integral(self.means(edges), edges)
        # The whole slices above each bottom, and then the rest of the way to it.
        whole = edges[1:, None] <= bottoms_m
        slices_kn_m = (self.means(edges) * (edges[1:] - edges[:-1]))[:, None]
        from_m = np.where(whole, edges[1:, None], top_m).max(axis=0)
        rest_kn_m = _means(self.kpa, from_m, bottoms_m) * (bottoms_m - from_m)
        return as_array(np.where(whole, slices_kn_m, 0.0).cumsum(axis=0)[-1] + rest_kn_m)


def _means(kpa: Callable[[Array], Array], tops_m: Array, bottoms_m: Array) -> Array:
    depths_m = tops_m[:, None] + (bottoms_m - tops_m)[:, None] * _NODES
    return as_array((kpa(depths_m) * _WEIGHTS).cumsum(axis=1)[:, -1])


def integral(means: Array, edges_m: Array) -> Array:
    """The sum over slices of each one's mean times its thickness, as an array of one."""
    return as_array((means * (edges_m[1:] - edges_m[:-1])).cumsum(axis=0)[-1:])


def effective_stress_kpa(ground: Ground, depths_m: Array) -> Array:
    """Vertical effective stress at these depths. It refuses as `Ground`'s own method does."""
    knots_m, totals_kpa = (array_of(*own) for own in ground.total_stresses)
    stress_kpa = as_array(np.interp(depths_m, knots_m, totals_kpa))
    if ground.water_depth_m is not None:
        head_m = np.maximum(depths_m - ground.water_depth_m, 0.0)
        stress_kpa = stress_kpa - ground.water_unit_weight_kn_m3 * head_m
    if depths_m.max() > knots_m[-1] or stress_kpa.min() < 0:
        for depth_m in (depths_m.min(), depths_m.max()):
            ground.effective_stress_kpa(depth_m.item())
        return np.maximum(stress_kpa, 0.0)
    return stress_kpa


def _knots(top_m: float, bottom_m: float, ground: Ground) -> list[float]:
    water_m = ground.water_depth_m
    if water_m is not None and top_m + ROUNDING_M < water_m < bottom_m - ROUNDING_M:
        return [top_m, water_m, bottom_m]
    return [top_m, bottom_m]
