"""What a design method consists of. Each method's module ends with one `Rules`."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from pilework.codes.unit_resistance import Array, Depths, Part, UnitResistance
from pilework.lockstep.numbers import as_array
from pilework.model.faults import Fault
from pilework.model.ground import Ground, Stratum
from pilework.model.grouting import Bound, Grouting
from pilework.model.layer import Layer
from pilework.model.method import METHODS
from pilework.model.pile import Pile
from pilework.model.result import Notes

if TYPE_CHECKING:
    from pilework.codes.standard_curves import Shape
    from pilework.cpt.interpretation import Interpretation

Formula = Callable[[Stratum, Pile, Ground, Notes], UnitResistance]
Spans = Sequence[tuple[Depths, Depths]]
"""Tops and bottoms of stretches, from the top down, that do not overlap. Some may be empty."""


class Factors(NamedTuple):
    """Grouting's factors on stiffness (None where the rule has none) and on resistance."""

    alpha: float | None
    beta: float


class Record(NamedTuple):
    """How a method has done against load tests, as calculated over measured capacity."""

    mean: float
    cov: float
    pile_count: int
    source: str


class GroutingRule(NamedTuple):
    """How post-grouting is counted."""

    spans: Callable[[Grouting, Pile, Depths, Notes], Spans]
    """The enhanced stretches of shaft, for one depth of the toe or an array of them."""
    factors: Callable[[Stratum, Part, Pile, Grouting, Bound, Notes], Factors]


def coring_kn(pile: Pile, pressure_kpa: Array, shaft_kn: Array, socket_m: Array) -> Array:
    """The base resistance of an unplugged pipe or H: its wall, and the same friction inside as out.

    API RP 2GEO (2011), 8.1.

    Args:
        pile: Supplies the wall's area and the bore.
        pressure_kpa: q, the unit end bearing.
        shaft_kn: The friction on the outside.
        socket_m: Unused; JGJ 94's `open_toe_kn`, which has the same role, needs it.
    """
    inner_kn = shaft_kn * pile.inner_perimeter_m / pile.perimeter_m
    return as_array(pressure_kpa * pile.section_area_m2 + inner_kn)


@dataclass(frozen=True, kw_only=True, eq=False)
class Rules:
    """One method's unit resistances, and all else that it lays down."""

    name: str
    title: str
    source: str
    factor_of_safety: float
    shaft: Formula
    base: Formula
    gap: Callable[[Stratum, Part, Ground], Fault | None]
    """What a layer lacks for `shaft` or `base`, which are called only where it lacks nothing."""
    note_scope: Callable[[Pile, Notes], None] = lambda pile, notes: None
    """Says what the method takes for granted, and warns of a pile that it is not meant for."""
    frictionless_ends_m: Callable[[Stratum, Pile], tuple[float, float]] = lambda s, p: (0.0, 0.0)
    """The depth above which a layer gives no friction, and the like length above the toe."""
    grouting: GroutingRule | None = None
    open_toe_kn: Callable[[Pile, Array, Array, Array], Array] = coring_kn
    """An open toe's resistance, from the pressure, the shaft's resistance and the socket."""
    takes_toe_as_open: bool = False
    """What its figures assume of a hollow pile that does not say."""
    edge_allowance: float = 1.0
    """The most loaded pile of a group may take this many times the allowable load."""
    window_widths: float = 0.0
    """How far under the toe it reads a sounding, in the base's widths; zero if it reads none."""
    window_above_widths: float = 0.0
    """How far above the toe it does. Each side has half the weight in its mean."""
    shape: "Callable[[Interpretation, Part, Pile], Shape] | None" = None
    """Its own curve for the readings beside a slice of shaft, or under the toe."""
    in_tension: "Callable[[Interpretation, Pile], Factors] | None" = None
    """Its own factors in tension, for a layer's readings beside the pile."""
    drag: Formula | None = None
    """For a method that reads a sounding: the least that drags, if `shaft` errs low."""
    record: Record | None = None
    record_in_clay: Record | None = None
    """In place of `record`, for a pile that is mostly in clay."""
    friction_limit_kpa: Callable[[Stratum], float] = lambda stratum: math.inf
    """Its limit on friction, which also holds a layer's own α, β or δ."""
    reads_interface_angle: Callable[[Layer], bool] = lambda layer: False
    """Whether `shaft` reads the layer's δ itself, so that K tan δ σ′v does not replace it."""
    wide_base: Callable[[Stratum, Pile, Ground], float] = lambda stratum, pile, ground: 1.0
    """The share of a wide base's pressure that the verdict's `bearing_layer` check counts."""


@cache
def rules_of(method: str) -> Rules:
    """The rules of a method that a document may name."""
    rules: Rules = import_module(f"pilework.codes.{METHODS[method].module}").RULES
    return rules
