"""The soil profile, its water and its stresses."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated

from pilework.model.faults import Fault, InputError
from pilework.model.fields import Input, Range, Size, given
from pilework.model.layer import Layer
from pilework.model.pile import Pile
from pilework.model.quoting import item_label
from pilework.model.result import Notes
from pilework.model.sounding import Sounding

if TYPE_CHECKING:
    from pilework.cpt.interpretation import Interpretation
else:
    Interpretation = object  # So that the hints can be read without loading NumPy.

ROUNDING_M = 1e-6
"""Depths closer than this are the same depth."""


@dataclass(frozen=True, slots=True)
class Stratum:
    """A layer, or a part of one, in its place."""

    index: int
    layer: Layer
    top_m: float
    bottom_m: float
    place: int | None = None
    """In a ground with a sounding, its place among the strata, since that may cut a layer up."""
    is_given: bool = True
    """False for a layer of the sounding's own, whose `index` counts on from the given ones."""
    readings: "Interpretation | None" = None
    """The sounding's readings in it, before any cut at a pile's ends; None where there are none."""

    def cut(self, top_m: float, bottom_m: float) -> "Stratum":
        """Its part between two depths. Every stress asks for one, and `replace` is slow."""
        return Stratum(
            self.index, self.layer, top_m, bottom_m, self.place, self.is_given, self.readings
        )

    @property
    def thickness_m(self) -> float:
        return self.bottom_m - self.top_m

    @property
    def middle_m(self) -> float:
        return (self.top_m + self.bottom_m) / 2

    @property
    def path(self) -> str:
        if self.place is not None:
            return f"ground.sounding.layers.{self.place}"
        return f"ground.layers.{self.index}"

    @property
    def pointer(self) -> str:
        return f"/ground/layers/{self.index}" if self.is_given else "/ground/sounding"

    @property
    def label(self) -> str:
        """The layer as a message names it."""
        return layer_label(self.index, self.layer.name, self.layer.description)


def layer_label(index: int, name: str | None, description: str | None = None) -> str:
    """A layer as its user knows it: counted from 1, with its name, as layer 3 ("London Clay").

    Any description follows the name, or stands for one that is only the layer's number.
    """
    own = None if name == str(index + 1) else name
    return item_label("layer", index, " ".join(dict.fromkeys(filter(None, (own, description)))))


def labels_of(strata: Sequence[Stratum], most: int = 3) -> str:
    """The first few layers by their labels, and how many more there are."""
    labels = ", ".join(stratum.label for stratum in strata[:most])
    return f"{labels} and {len(strata) - most} more" if len(strata) > most else labels


@dataclass(frozen=True)
class GroundSettlement(Input):
    """The ground's own settlement: straight between the points, and constant beyond them."""

    depth_m: Annotated[Sequence[float], "Depths, rising.", Range(0, 2000), Size(1, "points")]
    settlement_mm: Annotated[
        Sequence[float], "Settlement at each depth; heave is negative.", Range(-1e4, 1e4),
        Size(1, "points"),
    ]  # fmt: skip

    @property
    def foot_m(self) -> float:
        """The depth below which the ground moves no more than it does at the last point."""
        foot = self.depth_m[0]
        for depth, moved in zip(self.depth_m[1:], self.settlement_mm, strict=False):
            foot = foot if moved == self.settlement_mm[-1] else depth
        return foot

    def faults(self) -> Iterator[Fault]:
        if len(self.depth_m) != len(self.settlement_mm):
            yield Fault(
                "/settlement_mm",
                f"Has {len(self.settlement_mm)} values for {len(self.depth_m)} depths; "
                "give one for each.",
            )
        for index, (above, below) in enumerate(pairwise(self.depth_m), start=1):
            if below <= above:
                yield Fault(f"/depth_m/{index}", f"Depths must rise: {below:g} follows {above:g}.")


@dataclass(frozen=True)
class Ground(Input):
    """The ground, from its surface down."""

    layers: Annotated[
        Sequence[Layer], "Layers from the top down; optional with a sounding.", Size(0, "layers")
    ] = ()
    water_depth_m: Annotated[
        float | None, "Depth of the water table: negative above ground, left out for none.",
        Range(-3000, 1000),
    ] = None  # fmt: skip
    water_unit_weight_kn_m3: Annotated[float, "Unit weight of water.", Range(9, 13)] = 9.81
    settlement: Annotated[GroundSettlement | None, "Ground movement, for downdrag."] = None
    surcharge_kpa: Annotated[
        float | None, "Wide load on the surface. It adds to drag, never to resistance.",
        Range(0, 2000),
    ] = None  # fmt: skip
    sounding: Annotated[
        Sounding | None, "A cone penetration test. It supplies what the layers do not give."
    ] = None
    water_may_fall: Annotated[
        bool | None, "The table is the highest known. Where ground drags, lower ones are tried too."
    ] = None

    def faults(self) -> Iterator[Fault]:
        if self.sounding is not None:
            return
        if not self.layers:
            yield Fault("/layers", "Is required: give at least 1 layer, or a sounding.")
        elif all(layer.thickness_m <= ROUNDING_M for layer in self.layers):
            yield Fault("/layers", "Give at least one layer with a thickness above zero.")

    @cached_property
    def strata(self) -> tuple[Stratum, ...]:
        """The layers that have a thickness, in their places."""
        if self.sounding is not None:
            # Only a worker gets here: the checks of a document read `as_logged`, without NumPy.
            from pilework.cpt.layers import sounded_strata

            return sounded_strata(self)
        placed, top = [], 0.0
        for index, layer in enumerate(self.layers):
            if not layer.thickness_m <= ROUNDING_M:
                placed.append(Stratum(index, layer, top, top + layer.thickness_m))
                top += layer.thickness_m
        return tuple(placed)

    @cached_property
    def interpreted(self) -> "Interpretation":
        """The readings of its sounding, with what follows from them."""
        from pilework.cpt.interpretation import interpret

        return interpret(self)

    def note_sounding(self, notes: Notes) -> None:
        """Say how a sounding, if there is one, supplies the layers."""
        if self.sounding is not None:
            notes.assume(
                "What the layers do not give comes from the sounding, by Robertson's correlations: "
                "the soil, its unit weight, its strength and its modulus."
            )

    @property
    def as_logged(self) -> "Ground":
        """The ground without its sounding. A blank layer stands for what only that reaches."""
        return self if self.sounding is None else self._without_sounding

    @cached_property
    def _without_sounding(self) -> "Ground":
        below_m = given(self.sounding).bottom_m - sum(layer.thickness_m for layer in self.layers)
        blank = Layer(thickness_m=max(below_m, 0.0))
        return replace(self, layers=(*self.layers, blank), sounding=None)

    @property
    def bottom_m(self) -> float:
        return self.as_logged.strata[-1].bottom_m

    @property
    def moves(self) -> bool:
        """Whether it settles or heaves anywhere."""
        return self.settlement is not None and any(self.settlement.settlement_mm)

    @property
    def has_drag_factor(self) -> bool:
        return any(stratum.layer.drag_factor for stratum in self.strata)

    @property
    def drag_foot_m(self) -> float | None:
        """Where no movement is given: the bottom of the last layer that has a `drag_factor`."""
        if self.moves:
            return None
        return max((s.bottom_m for s in self.strata if s.layer.drag_factor), default=None)

    def between(self, top_m: float, bottom_m: float) -> list[Stratum]:
        """The parts of the layers that lie between two depths."""
        parts = []
        for stratum in self.strata:
            if top_m <= stratum.top_m and stratum.bottom_m <= bottom_m:
                parts.append(stratum)
                continue
            top, bottom = max(stratum.top_m, top_m), min(stratum.bottom_m, bottom_m)
            if bottom - top > ROUNDING_M:
                parts.append(stratum.cut(top, bottom))
        return parts

    def along(self, pile: Pile) -> list[Stratum]:
        """The parts of the layers that touch the pile's shaft."""
        return self.between(pile.embedded_top_m, pile.toe_depth_m)

    def bearing(self, depth_m: float) -> Stratum:
        """The layer at a depth. On a boundary it is the one below, or the last."""
        for stratum in self.strata:
            if depth_m < stratum.bottom_m - ROUNDING_M:
                return stratum
        return self.strata[-1]

    def pore_pressure_kpa(self, depth_m: float) -> float:
        if self.water_depth_m is None:
            return 0.0
        return self.water_unit_weight_kn_m3 * max(depth_m - self.water_depth_m, 0.0)

    @cached_property
    def total_stresses(self) -> tuple[list[float], list[float]]:
        """The layers' boundaries, as far down as unit weights are given, and the stress at each."""
        depths_m, stresses_kpa = [0.0], [self.pore_pressure_kpa(0.0)]
        for stratum in self.strata:
            if (weight := stratum.layer.unit_weight_kn_m3) is None:
                break
            depths_m.append(stratum.bottom_m)
            stresses_kpa.append(stresses_kpa[-1] + weight * stratum.thickness_m)
        return depths_m, stresses_kpa

    def total_stress_kpa(self, depth_m: float) -> float:
        """Vertical stress, with the weight of any water above the ground."""
        weight = 0.0
        for stratum in self.strata:
            bottom_m, unit_weight = stratum.bottom_m, stratum.layer.unit_weight_kn_m3
            if bottom_m > depth_m:
                if depth_m - stratum.top_m <= ROUNDING_M:
                    break
                bottom_m = depth_m
            if unit_weight is None:
                above = self.between(0.0, depth_m)
                raise InputError(lacking(above, "unit_weight_kn_m3", "the stress in the ground"))
            weight += unit_weight * (bottom_m - stratum.top_m)
        return self.pore_pressure_kpa(0.0) + weight

    def effective_stress_kpa(self, depth_m: float) -> float:
        stress = self.total_stress_kpa(depth_m) - self.pore_pressure_kpa(depth_m)
        if stress < -1e-3:
            raise InputError(
                Fault(
                    f"{part.pointer}/unit_weight_kn_m3",
                    "This layer is lighter than water, so the effective stress is negative. "
                    "Give the total unit weight, not the buoyant one.",
                )
                for part in self.between(given(self.water_depth_m), depth_m)
                if given(part.layer.unit_weight_kn_m3) < self.water_unit_weight_kn_m3
            )
        return max(stress, 0.0)


def lacking(strata: Iterable[Stratum], key: str, purpose: str) -> Iterator[Fault]:
    """A fault for each of these layers that lacks `key`, which `purpose` needs."""
    for stratum in strata:
        if getattr(stratum.layer, key) is not None:
            continue
        if stratum.is_given or stratum.place is None:
            yield Fault(f"{stratum.pointer}/{key}", f"Is needed for {purpose}.")
        else:
            yield Fault(
                stratum.pointer,
                f"Gives no {key} from {stratum.top_m:.4g} to {stratum.bottom_m:.4g} m. Give a "
                "layer there that has it.",
            )


def reach_faults(pile: Pile, ground: Ground, pile_pointer: str = "/pile") -> Iterator[Fault]:
    """A fault if the toe lies below the profile."""
    if ground.as_logged.strata and pile.toe_depth_m > ground.bottom_m + ROUNDING_M:
        yield Fault(
            f"{pile_pointer}/length_m",
            f"The toe is at {pile.toe_depth_m:.10g} m, below the profile, which ends at "
            f"{ground.bottom_m:.10g} m. Shorten the pile, or add layers down to its toe.",
        )
