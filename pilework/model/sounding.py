"""A cone penetration test, as it was measured."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median_high
from typing import Annotated

from pilework.model.faults import Fault
from pilework.model.fields import Input, Range, Size

MOST_READINGS = 20_000
_READINGS = Size(2, MOST_READINGS)
LEAST_GAP_M = 0.3
_GAP_STEPS = 3
"""A stretch without a row, even a void one, is a gap if longer than this many usual steps."""


@dataclass(frozen=True)
class Sounding(Input):
    """A cone penetration test, as parallel lists. A row whose qc or fs is null is left out."""

    depth_m: Annotated[Sequence[float], "Depths below ground, rising.", Range(0, 600), _READINGS]
    qc_mpa: Annotated[Sequence[float | None], "Cone resistance qc.", Range(-1, 200), _READINGS]
    fs_kpa: Annotated[Sequence[float | None], "Sleeve friction fs.", Range(-200, 10_000), _READINGS]
    u2_kpa: Annotated[
        Sequence[float | None] | None, "Pore pressure behind the cone, if it was measured.",
        Range(-2000, 50_000), _READINGS,
    ] = None  # fmt: skip
    area_ratio: Annotated[
        float | None, "The cone's net area ratio a, which corrects qc for u2; left out, 0.8.",
        Range(0.3, 1),
    ] = None  # fmt: skip

    def faults(self) -> Iterator[Fault]:
        count = len(self.depth_m)
        columns = {"qc_mpa": self.qc_mpa, "fs_kpa": self.fs_kpa, "u2_kpa": self.u2_kpa}
        uneven = {key: len(own) for key, own in columns.items() if own and len(own) != count}
        for key, length in uneven.items():
            yield Fault(f"/{key}", f"Has {length} values for {count} depths; give one for each.")
        for index, (above, below) in enumerate(pairwise(self.depth_m), start=1):
            if below <= above:
                yield Fault(f"/depth_m/{index}", f"Depths must rise: {below:g} follows {above:g}.")
                return
        if uneven:
            return
        if not self.stretches_m:
            yield Fault("/qc_mpa", "Give at least two neighbouring rows with both qc and fs.")
        elif max(fs or 0 for fs in self.fs_kpa) < 1 < max(qc or 0 for qc in self.qc_mpa):
            yield Fault("/fs_kpa", "Never reaches 1 kPa. If it is in MPa, multiply it by 1,000.")

    @cached_property
    def rows(self) -> list[int]:
        """The rows that have both qc and fs."""
        pairs = enumerate(zip(self.qc_mpa, self.fs_kpa, strict=False))
        return [row for row, (qc, fs) in pairs if qc is not None and fs is not None]

    @cached_property
    def step_m(self) -> float:
        """The usual distance between rows."""
        return median_high(below - above for above, below in pairwise(self.depth_m))

    @cached_property
    def stretches_m(self) -> tuple[tuple[float, float], ...]:
        """The top and bottom of each unbroken run of readings.

        One that starts within 0.3 m of the surface is taken from the surface.
        """
        if len(self.rows) < 2:
            return ()
        longest_m = max(LEAST_GAP_M, _GAP_STEPS * self.step_m)
        depths_m = [self.depth_m[row] for row in self.rows]
        breaks = [
            (self.depth_m[above], self.depth_m[below])
            for above, below in pairwise(self.rows)
            if self.depth_m[below] - self.depth_m[above]
            > (longest_m if below == above + 1 else LEAST_GAP_M) + 1e-9
        ]
        tops_m = [depths_m[0], *(below for _, below in breaks)]
        bottoms_m = [*(above for above, _ in breaks), depths_m[-1]]
        return tuple(
            (0.0 if top_m == depths_m[0] and top_m <= LEAST_GAP_M else top_m, bottom_m)
            for top_m, bottom_m in zip(tops_m, bottoms_m, strict=True)
            if bottom_m - top_m > 1e-3
        )

    @cached_property
    def longest_step_m(self) -> float:
        """The greatest distance between neighbouring readings that is no gap."""
        pairs = pairwise(self.depth_m[row] for row in self.rows)
        steps_m = sorted(((below - above, above) for above, below in pairs), reverse=True)
        return next((m for m, above_m in steps_m if self.covers(above_m + m / 2)), 0.0)

    @property
    def bottom_m(self) -> float:
        return self.stretches_m[-1][1] if self.stretches_m else 0.0

    @property
    def gaps_m(self) -> list[tuple[float, float]]:
        """The top and bottom of a pre-drilled top, and of each gap between pushes."""
        pairs = pairwise([(0.0, 0.0), *self.stretches_m])
        return [(above[1], below[0]) for above, below in pairs if below[0] > above[1]]

    def covers(self, depth_m: float) -> bool:
        """Whether the ground at this depth was sounded."""
        return any(top_m <= depth_m <= bottom_m for top_m, bottom_m in self.stretches_m)
