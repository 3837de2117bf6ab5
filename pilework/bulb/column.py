"""The column of soil that carries on from the toe, cut into slices."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from pilework.bulb.boussinesq import axis_stress_ratio
from pilework.bulb.isobar import isobar_depth, isobar_radius
from pilework.lockstep.numbers import Array, elementwise, most_in_cohort, of_number
from pilework.model.faults import refusal
from pilework.model.fields import given
from pilework.model.ground import ROUNDING_M, Ground, Stratum
from pilework.model.limits import limits
from pilework.model.load_settlement import SoilColumn, Toe
from pilework.model.result import Notes

# Closer together at both ends, where the isobar turns sharply.
_OUTLINE = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
_HIGHEST_ISOBAR = 1 - 1e-9
"""Above this, rounding hides the isobar. It ends a thousandth of a radius under the toe."""
_LEAST_RADIUS = 1e-6


class SlicedLayer(NamedTuple):
    """A layer's part of the column, in equal slices."""

    stratum: Stratum
    edges_m: Array
    radius_m: Array
    """At each slice's middle."""

    def slices(self) -> Iterator[tuple[Stratum, float]]:
        """Each slice as a stratum, with its radius."""
        edges_m, radii_m = pairwise(self.edges_m.tolist()), self.radius_m.tolist()
        for (top_m, bottom_m), radius_m in zip(edges_m, radii_m, strict=True):
            if bottom_m > top_m:
                yield self.stratum.cut(top_m, bottom_m), radius_m


class Column(NamedTuple):
    """A stress bulb or a cone in its ground. A toe on bedrock has no `strata`."""

    toe: Toe
    radius_m: float
    """At its top."""
    top_m: float
    bottom_m: float
    ratio: float | None
    """The bulb's isobar; None for a cone."""
    reach_m: float
    """How far under the toe the isobar would end."""
    on_bedrock: bool
    strata: list[Stratum]

    def sliced(self) -> list[SlicedLayer]:
        """Each layer as the fewest equal slices that are no thicker than `toe.slice_m`."""
        if not self.strata:
            return []
        edges = list(map(_edges_m, self.strata, self._counts()))
        middles_m = np.concatenate([(own[:-1] + own[1:]) / 2 for own in edges])
        radii_m = self._radii_m(middles_m - self.top_m)
        ends = pairwise(accumulate((len(own) - 1 for own in edges), initial=0))
        return [
            SlicedLayer(stratum, own, radii_m[start:stop])
            for stratum, own, (start, stop) in zip(self.strata, edges, ends, strict=True)
        ]

    def outline(self) -> SoilColumn:
        below_m = (self.bottom_m - self.top_m) * (_OUTLINE if self.strata else _OUTLINE[:1])
        radii_m = [self.radius_m, *self._radii_m(below_m[1:]).tolist()]
        if self.strata and self.top_m + self.reach_m <= self.bottom_m + ROUNDING_M:
            radii_m[-1] = 0.0
        return SoilColumn(
            model="cone" if self.ratio is None else "stress_bulb",
            stress_ratio=self.ratio,
            bottom_m=self.bottom_m,
            reaches_bedrock=self.on_bedrock,
            slices=sum(self._counts()),
            depth_m=tuple((self.top_m + below_m).tolist()),
            radius_m=tuple(radii_m),
        )

    def _counts(self) -> list[int]:
        slice_m = self.toe.slice_m
        counts = [math.ceil((part.thickness_m - ROUNDING_M) / slice_m) for part in self.strata]
        if sum(counts) > limits().slices:
            raise refusal(
                "/toe/slice_m",
                f"Slices of {slice_m:g} m cut the soil column into {sum(counts):,}; the limit is "
                f"{limits().slices:,}. Use thicker slices, or a shorter column.",
            )
        return [max(count, 1) for count in counts]

    def _radii_m(self, below_m: Array) -> Array:
        depth = below_m / self.radius_m
        if self.ratio is None:
            return self.radius_m * (1 + depth * math.tan(math.radians(given(self.toe.angle_deg))))
        radii = elementwise(isobar_radius, self.ratio, depth)
        return self.radius_m * np.maximum(radii, _LEAST_RADIUS)


def soil_column(
    toe: Toe, radius_m: float, toe_depth_m: float, ground: Ground, notes: Notes
) -> Column:
    """Build the column of soil that carries on from the toe: Wang et al. (2021), 1.1 and 1.2.

    Args:
        toe: Chooses a stress bulb or a cone, and the slices' thickness.
        radius_m: The radius of the pile's base.
        toe_depth_m: The column's top.
        ground: Its bottom is taken as rigid bedrock.
        notes: Receives the defaults, assumptions and warnings.
    """
    notes.defaults_of(toe, "toe", "slice_m")
    notes.assume(f"Bedrock is rigid, and lies where the profile ends, at {ground.bottom_m:.6g} m.")
    for key, model in (("stress_ratio", "cone"), ("angle_deg", "stress_bulb")):
        if toe.model == model and getattr(toe, key) is not None:
            notes.note(
                "toe_key_unused", f"toe.{key} has no effect on the {model} model.", f"/toe/{key}"
            )
    to_bedrock_m = ground.bottom_m - toe_depth_m
    ratio = None if toe.model == "cone" else _isobar(toe, to_bedrock_m / radius_m, notes)
    reach_m = math.inf if ratio is None else of_number(isobar_depth, ratio) * radius_m
    on_bedrock = bool(reach_m >= to_bedrock_m - ROUNDING_M)
    bottom_m = max(ground.bottom_m, toe_depth_m) if on_bedrock else toe_depth_m + reach_m
    strata = ground.between(toe_depth_m, bottom_m)
    _note_extent(bottom_m - toe_depth_m, radius_m, on_bedrock, bool(strata), notes)
    return Column(toe, radius_m, toe_depth_m, bottom_m, ratio, reach_m, on_bedrock, strata)


def _isobar(toe: Toe, to_bedrock: float, notes: Notes) -> float:
    if toe.stress_ratio is not None:
        return toe.stress_ratio
    ratio = min(of_number(axis_stress_ratio, to_bedrock), _HIGHEST_ISOBAR)
    notes.derive("toe.stress_ratio", ratio, "the isobar that just reaches bedrock")
    return ratio


def _edges_m(part: Stratum, count: int) -> Array:
    places = np.arange(most_in_cohort(count) + 1)
    return np.where(places < count, part.top_m + part.thickness_m * places / count, part.bottom_m)


def _note_extent(
    length_m: float, radius_m: float, on_bedrock: bool, has_soil: bool, notes: Notes
) -> None:
    if not has_soil:
        notes.warn(
            "toe_on_bedrock",
            "The profile ends at the toe, so the toe stands on rigid bedrock and does not settle. "
            "If soil lies below it, add those layers down to the real bedrock.",
            "/ground/layers",
        )
    elif length_m < 2 * radius_m and on_bedrock:
        notes.warn(
            "toe_near_bedrock",
            f"The profile ends {length_m:.3g} m under the toe, less than the base's width, and "
            "is rigid from there. If that is only where the borehole ended, add the layers below.",
            "/ground/layers",
        )
    elif length_m < 2 * radius_m:
        notes.warn(
            "small_bulb",
            f"This isobar ends {length_m:.3g} m under the toe, less than the base's width, and "
            "the soil below counts as rigid. Wang et al. (2021) try ratios of 0.1 and less.",
            "/toe/stress_ratio",
        )
