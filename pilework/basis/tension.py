"""The shaft's resistance to a pull: JGJ 94-2008, 5.4.6, T = Σ λ q_s u l."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pilework.basis.resistance_sum import ShaftPart, sum_shaft
from pilework.basis.sources import Basis
from pilework.codes.rules import Factors
from pilework.lockstep.numbers import added, array_of
from pilework.model.fields import given
from pilework.model.ground import Stratum
from pilework.model.method import NoFriction
from pilework.model.result import Notes
from pilework.model.soil import CLAYS

BELL_SHEAR_RATIO = 4.0
"""Table 5.4.6-1 gives 4 to 10 shaft diameters. The range is recalled; a worked answer uses 5."""
_TENSION_BASIS = "the lower end of JGJ 94's range: 0.7 in clay and silt, and 0.5 otherwise"


class Stretch(NamedTuple):
    """A part of the pile that shears on one perimeter in uplift."""

    basis: Basis
    """Gives friction on this part alone."""
    top_m: float
    bottom_m: float
    widening: float = 1.0
    """The perimeter that shears, over the shaft's."""


def tension_factor(basis: Basis, stratum: Stratum, notes: Notes) -> float:
    """λ, friction in tension over that in compression.

    It is the first of the layer's, the case's, the method's, and that of the layer's soil.
    """
    soil, why = stratum.layer.soil, _TENSION_BASIS
    usual = 0.7 if soil in CLAYS or soil == "silt" else 0.5
    if own := method_factors(basis, stratum):
        usual, why = own.beta, "the method's own"
    stated = stratum.layer.tension_factor or basis.case.uplift.tension_factor
    return notes.or_default(stated, f"{stratum.path}.tension_factor", usual, why)


def method_factors(basis: Basis, stratum: Stratum) -> Factors | None:
    """The factors in tension of a method that has its own."""
    rules = stratum.readings and basis.source(stratum, "shaft").rules
    if not rules or not rules.in_tension:
        return None
    pile = basis.pile
    beside = given(stratum.readings).within(pile.embedded_top_m, pile.toe_depth_m)
    return rules.in_tension(beside, pile)


def assumes_tension_factor(basis: Basis) -> bool:
    """Whether a layer along the pile takes λ by its soil."""
    return basis.case.uplift.tension_factor is None and any(
        stratum.layer.tension_factor is None and method_factors(basis, stratum) is None
        for stratum in basis.case.ground.along(basis.pile)
    )


def stretches(basis: Basis, notes: Notes) -> Sequence[Stretch]:
    """The parts of a pile that shear otherwise than in compression; none for a plain pile.

    A bell shears on its own perimeter near the toe, in ground that no grout has reached. A socket
    has only the friction that its rock states, since ζ_r is for compression.
    """
    case, pile = basis.case, basis.pile
    if pile.bell_height_m is None and not basis.socket:
        return ()
    pulled = replace(basis, pulled=True)
    if basis.socket:
        notes.assume("In uplift a JGJ 94 socket has only the shaft_resistance_kpa that it states.")
    if pile.bell_height_m is None:
        return [Stretch(pulled, pile.head_depth_m, pile.toe_depth_m)]
    ratio = notes.or_default(
        case.uplift.bell_shear_ratio,
        "uplift.bell_shear_ratio",
        BELL_SHEAR_RATIO,
        "the least of JGJ 94's 4 to 10 diameters, a range that is not confirmed",
    )
    ends, top_m = case.no_friction, pile.toe_depth_m - ratio * pile.diameter_m
    top_m = max(top_m, pile.embedded_top_m)
    stem = replace(ends, bottom_m=max(ends.bottom_m, pile.toe_depth_m - top_m))
    bell = NoFriction(max(ends.top_m, top_m), ends.bottom_m)
    return [
        Stretch(replace(pulled, case=replace(case, no_friction=stem)), pile.head_depth_m, top_m),
        Stretch(
            replace(pulled, case=replace(case, no_friction=bell, grouting=None)),
            top_m,
            pile.toe_depth_m,
            np.pi * given(pile.base_diameter_m) / pile.perimeter_m,
        ),
    ]


def pulled_parts(
    basis: Basis, pushed: Sequence[ShaftPart], notes: Notes, below_m: float = 0.0
) -> Sequence[ShaftPart]:
    """Each layer's friction in a pull, before λ, given that in compression below the same depth.

    Ground round a bell that lacks a strength gives nothing.
    """
    toe_m = array_of(basis.pile.toe_depth_m)
    parts = [
        part._replace(plain_kn=stretch.widening * part.plain_kn)
        for stretch in stretches(basis, notes)
        for part in sum_shaft(stretch.basis, toe_m, Notes(), below_m).parts
    ]
    return parts or pushed


def tension_shaft_kn(basis: Basis, pushed: Sequence[ShaftPart], notes: Notes) -> float:
    """The shaft's ultimate resistance in tension, without the pile's weight."""
    if assumes_tension_factor(basis):
        notes.assume(
            "Where no tension_factor is given, friction in tension is 0.7 of that in compression "
            "in clay and silt, and 0.5 otherwise."
        )
    return added(
        tension_factor(basis, part.stratum, Notes()) * (part.plain_kn + part.gain_kn).item()
        for part in pulled_parts(basis, pushed, notes)
    )
