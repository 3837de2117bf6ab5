"""What a check's demand and limit were made of. The steps that a checker follows print these."""

import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from pilework.basis.resistance_sum import ShaftPart, ShaftSum
from pilework.basis.sources import Basis
from pilework.group.outline import Outline
from pilework.model.ground import Stratum
from pilework.solver.springs import Indices
from pilework.standards.combination import BlockFactors
from pilework.steps.figure import Working
from pilework.verdict.bearing import Pressure
from pilework.verdict.cap_loads import CapLoads


class CapShare(NamedTuple):
    """The load that some of a group's piles take: by statics, or the greatest as solved."""

    loads: CapLoads
    piles: Indices
    taken: Literal["mean", "greatest", "total", "solved"]


class Loading(NamedTuple):
    """A demand: the design's load or a share of the cap's, with the factored drag."""

    drag_kn: float = 0.0
    pulled: bool = False
    share: CapShare | None = None


class Resisted(NamedTuple):
    """A check in compression: the shaft and the base that it counted, and their factors."""

    basis: Basis
    shaft: ShaftSum
    shaft_kn: float
    base_kn: float
    on_shaft: float
    on_base: float
    pressure: Pressure
    peak_kn: float
    """The base's resistance at that pressure."""
    full_kn: float
    """The same at the bearing layer's own pressure."""
    mobilised_kn: float
    """What the base carries at the curve's criterion; infinite where no curve is read."""
    allowance: float = 1.0
    """What the method lets the most loaded pile of a group take, over the others' limit."""

    @property
    def on_curve(self) -> bool:
        return math.isfinite(self.mobilised_kn)


class Weight(NamedTuple):
    """A pile's buoyant weight."""

    kn: float
    dry_kn_m: float
    wet_m: float
    empty_m2: float
    """The bore that displaces water."""


class Held(NamedTuple):
    """A pile in uplift: the shaft before and after its factors, and the weight."""

    basis: Basis
    pushed: ShaftSum
    layers: Sequence[tuple[ShaftPart, float]]
    """Each layer, with what it holds. Round a bell or a socket they are not those of `pushed`."""
    shaft_kn: float
    factored_kn: float
    weight: Weight
    on_weight: float


class Sheared(NamedTuple):
    """One layer round a block."""

    stratum: Stratum
    kn_m: float
    """Its friction on a metre of the outline."""
    length_m: float


class Blocked(NamedTuple):
    """A block in compression."""

    basis: Basis
    outline: Outline
    layers: Sequence[Sheared]
    side_kn: float
    pressure: Pressure
    base_kn: float
    on: BlockFactors


class Lifted(NamedTuple):
    """A block in uplift."""

    basis: Basis
    outline: Outline
    pile_count: int
    pile_kn: float
    """One pile's friction in tension, without grouting."""
    side_kn: float
    soil_kpa: float
    pile_weight: Weight
    weight_kn: float
    on_side: float
    on_weight: float


class Spread(NamedTuple):
    """A block's load, spread down to a weak layer."""

    basis: Basis
    outline: Outline
    thickness_m: float
    angle_deg: float
    area_m2: float
    bearing_kpa: float
    mean_kn_m3: float
    added_kpa: float
    pile_kn: float
    """One pile's friction, without grouting."""
    side_kn: float


Terms = Resisted | Held | Blocked | Lifted | Spread | Callable[[], Working]
