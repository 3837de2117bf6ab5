"""What the solver is given: segments from the head down, on a toe condition."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from pilework.lockstep.cohort import Cohort
from pilework.lockstep.numbers import Array
from pilework.model.curve import Curve

Part = Literal["pile", "grouted_pile", "soil_column"]


class Shaped(NamedTuple):
    """A table that is a standard shape, scaled to one pile and one resistance."""

    movements: tuple[float, ...]
    fractions: tuple[float, ...]
    unit_mm: float
    """What a movement of 1 stands for."""
    ultimate_kpa: float
    """What a fraction of 1 stands for."""

    def peak_kpa(self, perimeter_m: float) -> float:
        return self.ultimate_kpa * max(self.fractions)

    def scaled(self, alpha: float, beta: float) -> Curve:
        """As a document's curve, by `Curve.scaled`."""
        return Curve(
            "table",
            movement_mm=_movements_mm(self.movements, self.unit_mm),
            resistance_kpa=tuple([self.ultimate_kpa * fraction for fraction in self.fractions]),
        ).scaled(alpha, beta)


@lru_cache(maxsize=256)
def _movements_mm(movements: tuple[float, ...], unit_mm: float) -> tuple[float, ...]:
    return tuple([unit_mm * movement for movement in movements])


AnyCurve = Curve | Shaped


class Segment(NamedTuple):
    """A stretch with one axial stiffness and one shaft curve, which becomes β t(α s / β)."""

    top_m: float
    bottom_m: float
    axial_stiffness_kn: float
    perimeter_m: float
    curve: AnyCurve | None
    layer: int | None
    part: Part = "pile"
    alpha: float = 1.0
    beta: float = 1.0


class Slices(NamedTuple):
    """Segments that follow each other in one layer, as arrays from the top down.

    The last few may have no length, where other cases of a cohort need more slices.
    """

    edges_m: Array
    axial_stiffness_kn: float | Array
    perimeter_m: float | Array
    curve: AnyCurve
    layer: int
    part: Part
    ultimate_kpa: Array | None = None
    """Each slice's own, where the curve is `Shaped`."""

    @property
    def all_curves(self) -> AnyCurve:
        """The curve, with an array for its resistance if the slices have their own."""
        own: Any = self.ultimate_kpa
        return (
            self.curve._replace(ultimate_kpa=own) if isinstance(self.curve, Shaped) else self.curve
        )

    def segments(self) -> Iterator[Segment]:
        edges_m, curve = self.edges_m.tolist(), self.curve
        sizes: tuple[Any, Any] = (self.axial_stiffness_kn, self.perimeter_m)
        axials_kn, rims_m = (
            own.tolist() if getattr(own, "ndim", 0) else [own] * (len(edges_m) - 1) for own in sizes
        )
        curves = [curve] * len(rims_m)
        if isinstance(curve, Shaped) and self.ultimate_kpa is not None:
            curves = [Shaped(*curve[:3], kpa) for kpa in self.ultimate_kpa.tolist()]
        for own in zip(edges_m, edges_m[1:], axials_kn, rims_m, curves, strict=False):
            if own[1] > own[0]:
                yield Segment(*own, self.layer, self.part)


def segments_of(stretches: Sequence[Segment | Slices]) -> list[Segment]:
    """The stretches, with each run of slices as its segments."""
    found = list[Segment]()
    for stretch in stretches:
        found += stretch.segments() if isinstance(stretch, Slices) else (stretch,)
    return found


class Base(NamedTuple):
    """A toe that bears on a curve, or hangs free without one. It takes no tension."""

    area_m2: float
    curve: AnyCurve | None
    layer: int
    alpha: float = 1.0
    beta: float = 1.0


class Surroundings(NamedTuple):
    """What acts on a chain besides the head load, so that slip may take either sign."""

    ground_mm: Sequence[float]
    """The ground's own movement at the head and at the bottom of each segment."""
    drag_kn_m: Sequence[float]
    """A force on each segment that opposes the head load, whatever the slip."""


class Chain(NamedTuple):
    """Stretches from the head down. Without a base, the last one stands on a rigid bottom."""

    stretches: Sequence[Segment | Slices]
    """With surroundings, all are single segments."""
    base: Base | None
    surroundings: Surroundings | None = None
    cohort: Cohort | None = None
    """The cases that it stands for, if its numbers may vary."""

    @property
    def head_m(self) -> float:
        first = self.stretches[0]
        return first.edges_m[0].item() if isinstance(first, Slices) else first.top_m

    @property
    def segments(self) -> Sequence[Segment]:
        return segments_of(self.stretches)

    @property
    def pile(self) -> Sequence[Segment]:
        """The segments above the toe."""
        return segments_of([own for own in self.stretches if own.part != "soil_column"])
