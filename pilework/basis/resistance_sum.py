"""The unit resistances summed over a pile, for an array of depths of its toe at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from pilework.basis.missing_data import may_go_bare, note_bare, note_no_base
from pilework.basis.sources import Basis, Source
from pilework.codes.rules import Rules
from pilework.codes.unit_resistance import Array, UnitResistance
from pilework.lockstep.numbers import array_of, filled_like
from pilework.model.curve import PER_METRE_MODELS
from pilework.model.faults import Fault, InputError
from pilework.model.fields import given
from pilework.model.ground import ROUNDING_M, Stratum
from pilework.model.result import Notes

Toes = Sequence[tuple[Stratum, Array]]
"""Depths of the toe, rising, in runs that share a bearing layer."""

_USUAL_FACTOR = 2.0


class ShaftPart(NamedTuple):
    """One layer's friction. The arrays run over the depths of the toe."""

    stratum: Stratum
    rules: Rules | None
    """The method that gave it a resistance, if one did."""
    formula: str
    counted_m: Array
    plain_kn: Array
    """Before grouting."""
    grouted_m: Array
    factor: float
    gain_kn: Array
    elastic: bool = False
    """Whether its curve has no peak, so that its resistance is unknown and stands as zero."""
    unit: UnitResistance | None = None
    top_m: float = 0.0
    """Where the counted length starts."""
    grouted_kn_m: Array | None = None
    """The friction on the grouted length before grouting, for a metre of perimeter."""
    grouted_perimeter_m: float = 0.0


class ShaftSum(NamedTuple):
    """The shaft's resistance at each depth of the toe. It is NaN where one of `faults` bears."""

    parts: Sequence[ShaftPart]
    total_kn: Array
    faults: Sequence[Fault]


class BasePart(NamedTuple):
    """One bearing layer's pressure, over the depths of the toe in it."""

    source: Source
    formula: str
    pressure_kpa: Array
    """Before grouting; NaN where there are `faults`."""
    factor: float
    faults: Sequence[Fault] = ()
    unit: UnitResistance | None = None


@dataclass(frozen=True)
class ResistanceSum:
    """Shaft and base at each depth of the toe. They are NaN where one of `faults` bears."""

    shaft: ShaftSum
    base_parts: Sequence[BasePart]
    base_kn: Array

    @property
    def ultimate_kn(self) -> Array:
        return self.shaft.total_kn + self.base_kn

    @property
    def faults(self) -> list[Fault]:
        found = [*self.shaft.faults, *(fault for base in self.base_parts for fault in base.faults)]
        return list({fault.pointer: fault for fault in found}.values())


def own_toe(basis: Basis) -> Toes:
    """The case's own toe, as the only one."""
    toe_m = basis.pile.toe_depth_m
    return [(basis.case.ground.bearing(toe_m), array_of(toe_m))]


def sum_resistances(basis: Basis, toes: Toes, notes: Notes) -> ResistanceSum:
    """Q = u Σ q_s l + q_p A, with each layer's own source, omissions and grouting."""
    shaft = sum_shaft(basis, np.concatenate([run for _, run in toes]), notes)
    parts, shafts_kn, bases_kn, start = [], [], [], 0
    for stratum, run in toes:
        base = base_part(basis, stratum, run, notes)
        if base.source.gap and basis.assumes:
            note_no_base(stratum, notes)
            base = BasePart(base.source, "no base resistance counted", np.zeros(run.shape), 1.0)
        shaft_kn, start = shaft.total_kn[start : start + len(run)], start + len(run)
        if basis.socket_in(stratum) != basis.socket:  # The shaft's rules change with the toe's.
            other = sum_shaft(replace(basis, bearing=stratum), run, notes)
            shaft_kn = other.total_kn
            shaft = shaft._replace(faults=[*shaft.faults, *other.faults])
        socket_m = np.maximum(run - basis.case.ground.bearing(stratum.middle_m).top_m, 0.0)
        parts.append(base)
        shafts_kn.append(shaft_kn)
        bases_kn.append(
            basis.base_kn(base.source, base.pressure_kpa * base.factor, shaft_kn, socket_m)
        )
    shaft = shaft._replace(total_kn=np.concatenate(shafts_kn))
    return ResistanceSum(shaft, parts, np.concatenate(bases_kn))


def sum_shaft(basis: Basis, toes_m: Array, notes: Notes, below_m: float = 0.0) -> ShaftSum:
    """The friction on the shaft, or on the part of it below a depth."""
    parts, faults, gaps = [], list[Fault](), list[Stratum]()
    total_kn, bare_m = np.zeros((2, len(toes_m)))
    for stratum in basis.case.ground.between(basis.pile.embedded_top_m, toes_m[-1].item()):
        source = basis.source(stratum, "shaft")
        top_m, ends_m = basis.counted(source, stratum, toes_m)
        top_m = min(max(top_m, below_m), stratum.bottom_m)
        bottoms_m = np.minimum(np.maximum(ends_m, top_m), stratum.bottom_m)
        counted_m = bottoms_m - top_m
        counts = counted_m.max() > ROUNDING_M
        if counts and not source.gap:
            try:
                parts.append(_shaft_part(basis, source, stratum, top_m, bottoms_m, toes_m, notes))
                total_kn = total_kn + (parts[-1].plain_kn + parts[-1].gain_kn)
            except InputError as error:  # The ground above it gives no stress.
                faults += error.faults
                total_kn = np.where(counted_m > 0, np.nan, total_kn)
            continue
        if counts:
            gaps.append(stratum)
            bare_m = bare_m + counted_m
        none = np.zeros(counted_m.shape)
        why = "counted with the base" if stratum.index in basis.socket else "no friction counted"
        parts.append(ShaftPart(stratum, None, why, none, none, none, 1.0, none))
    if gaps and (allowed := may_go_bare(basis, bare_m, toes_m)).all():
        note_bare(gaps, bare_m[-1].item(), notes)
    elif gaps:
        faults += (given(basis.source(stratum, "shaft").gap) for stratum in gaps)
        total_kn = np.where(allowed, total_kn, np.nan)
    return ShaftSum(parts, total_kn, faults)


def _shaft_part(
    basis: Basis,
    source: Source,
    stratum: Stratum,
    top_m: float,
    bottoms_m: Array,
    toes_m: Array,
    notes: Notes,
) -> ShaftPart:
    pile, ground = basis.pile, basis.case.ground
    unit, counted_m = basis.unit(source, stratum, "shaft", notes), bottoms_m - top_m
    unit = unit.for_toes(toes_m)
    none, rules = np.zeros(counted_m.shape), source.rules if unit.counts else None
    if unit.kpa == math.inf:
        return ShaftPart(stratum, None, unit.formula, counted_m, none, none, 1.0, none, True)
    plain_kn = pile.perimeter_m * unit.integrals(top_m, bottoms_m, ground)
    rule = basis.grouting_rule(source, stratum, "shaft", notes)
    grouted_m, grouted_kn_m, factor = none, none, 1.0
    for span in rule.spans(given(basis.case.grouting), pile, toes_m, notes) if rule else ():
        upper_m = np.minimum(np.maximum(span[0], top_m), bottoms_m)
        lower_m = np.minimum(np.maximum(span[1], upper_m), bottoms_m)
        grouted_m = grouted_m + (lower_m - upper_m)
        to_upper, to_lower = (unit.integrals(top_m, end, ground) for end in (upper_m, lower_m))
        grouted_kn_m = grouted_kn_m + (to_lower - to_upper)
    if rule is None or grouted_m.max() < ROUNDING_M:
        return ShaftPart(
            stratum, rules, unit.formula, counted_m, plain_kn, none, 1.0, none, False, unit, top_m
        )
    factor = basis.factors(rule, stratum, "shaft", notes).beta
    per_metre = source.curve is not None and source.curve.model in PER_METRE_MODELS
    perimeter_m = pile.perimeter_m if per_metre else basis.grouted_perimeter_m
    gain_kn = (factor * perimeter_m - pile.perimeter_m) * grouted_kn_m
    return ShaftPart(
        stratum, rules, unit.formula, counted_m, plain_kn, grouted_m, factor, gain_kn, False, unit,
        top_m, grouted_kn_m, perimeter_m,
    )  # fmt: skip


def base_part(basis: Basis, stratum: Stratum, toes_m: Array, notes: Notes) -> BasePart:
    """The pressure that a layer bears with the toe at these depths, or what it lacks for that."""
    source = basis.source(stratum, "base")
    faults = [source.gap] if source.gap else []
    if not faults:
        unit = basis.unit(source, stratum, "base", notes)
        try:
            pressure_kpa = unit.at(toes_m)
        except InputError as error:  # The ground above it gives no stress.
            faults += error.faults
        else:
            factor = basis.base_factors(source, stratum, notes).beta
            return BasePart(source, unit.formula, pressure_kpa, factor, unit=unit)
    return BasePart(source, "", filled_like(toes_m, np.nan), 1.0, faults)


def rules_used(shaft: ShaftSum, base: Source) -> list[Rules]:
    """The methods that gave the pile a resistance, each once, the base's first."""
    found = [None if base.gap else base.rules, *(part.rules for part in shaft.parts)]
    return list(dict.fromkeys(rules for rules in found if rules is not None))


def factor_of_safety(basis: Basis, used: Sequence[Rules], notes: Notes) -> float:
    """The case's own factor; else the greatest of the methods that gave a resistance; else 2."""
    strictest = max(used, key=lambda rules: rules.factor_of_safety, default=None)
    usual, why = _USUAL_FACTOR, "default"
    if strictest is not None:
        usual, why = strictest.factor_of_safety, f"usual with {strictest.name}"
    return notes.or_default(basis.case.factor_of_safety, "factor_of_safety", usual, why)
