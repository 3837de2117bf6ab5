"""A pile in its ground as a chain. Grouting changes the segments, and a soil column adds some."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from pilework.basis.missing_data import may_go_bare, note_bare, note_no_base
from pilework.basis.sources import Basis, Source
from pilework.bulb.column import Column, soil_column
from pilework.codes.rules import Factors
from pilework.codes.unit_resistance import integral
from pilework.lockstep.numbers import Array, added, number
from pilework.model.faults import Fault, InputError
from pilework.model.fields import given
from pilework.model.ground import ROUNDING_M, Stratum, lacking
from pilework.model.grouting import Bound
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.pile import outline_area
from pilework.model.result import Notes
from pilework.single_pile.layer_curves import (
    NO_RESISTANCE,
    base_curve,
    has_own_stiffness,
    stated_curve,
    with_curves,
)
from pilework.solver.chain import Base, Chain, Segment, Slices, segments_of

Sizes = TypeVar("Sizes", float, Array)


class Assembly(NamedTuple):
    """A case under one bound of its grouting factors, and what was noted on the way."""

    case: LoadSettlementCase
    chain: Chain
    column: Column | None
    notes: Notes
    basis: Basis

    @property
    def peak_kn(self) -> float:
        """The peaks of all its curves, added up."""
        return peak_friction_kn(self.chain.stretches) + peak_base_kn(self.chain.base)


def assemble(case: LoadSettlementCase, notes: Notes, bound: Bound | None = None) -> Assembly:
    """The chain of a case whose design steps are resolved; by default under its own bound.

    One refusal names all that the layers lack.
    """
    basis, faults = Basis(case, bound=bound), list[Fault]()
    stretches, base, column = shaft_stretches(basis, faults, notes), None, None
    try:
        if case.toe.model == "curve":
            base = _base(basis, stretches, notes)
        else:
            column, slices = _column(basis, notes)
            stretches += slices
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(dict.fromkeys(faults))
    return Assembly(case, Chain(stretches, base), column, notes, basis)


def peak_friction_kn(stretches: Iterable[Segment | Slices]) -> float:
    """The peaks of the curves on the pile itself, added up."""
    return added(_peak_kn(own) for own in stretches if own.part != "soil_column")


def _peak_kn(stretch: Segment | Slices) -> float:
    if isinstance(stretch, Slices):
        rim_m: Any = stretch.perimeter_m
        return integral(stretch.all_curves.peak_kpa(rim_m) * rim_m, stretch.edges_m).item()
    top_m, bottom_m, _, rim_m, curve, _, _, _, beta = stretch
    return 0.0 if curve is None else curve.peak_kpa(rim_m) * beta * rim_m * (bottom_m - top_m)


def peak_base_kn(base: Base | None) -> float:
    """The peak of a base's curve; infinite under a soil column."""
    if base is None or base.curve is None:
        return math.inf if base is None else 0.0
    return base.curve.peak_kpa(1.0) * base.beta * base.area_m2


def shaft_stretches(basis: Basis, faults: list[Fault], notes: Notes) -> list[Segment | Slices]:
    """The pile from head to toe. A layer that lacks data is bare, and adds to `faults`."""
    case = basis.case
    pile, toe_m = case.pile, case.pile.toe_depth_m
    axial_kn, perimeter_m = 1000 * given(pile.modulus_mpa) * pile.section_area_m2, pile.perimeter_m
    segments, gaps, bare_m = list[Segment | Slices](), list[tuple[Stratum, Fault]](), 0.0
    if pile.head_depth_m < 0:
        segments.append(Segment(pile.head_depth_m, 0.0, axial_kn, perimeter_m, None, None))
    for stratum in case.ground.along(pile):
        source, index = basis.source(stratum, "shaft"), stratum.index
        top_m, end_m = basis.counted(source, stratum, toe_m)
        bottom_m = min(number(end_m), stratum.bottom_m)
        if bottom_m - top_m <= ROUNDING_M or source.gap:
            if bottom_m - top_m > ROUNDING_M:
                gaps.append((stratum, given(source.gap)))
                bare_m += bottom_m - top_m
            top_m = bottom_m = stratum.bottom_m
        if top_m - stratum.top_m > ROUNDING_M:
            segments.append(Segment(stratum.top_m, top_m, axial_kn, perimeter_m, None, index))
        if bottom_m > top_m:
            bare = Segment(top_m, bottom_m, axial_kn, perimeter_m, None, index)
            try:
                own = with_curves(basis, source, stratum, bare, notes)
            except InputError as error:
                faults += error.faults
                own = (bare,)
            if case.grouting:
                own = list(_grouted(basis, source, stratum, segments_of(own), notes))
            segments += own
        if stratum.bottom_m - bottom_m > ROUNDING_M:
            segments.append(Segment(bottom_m, stratum.bottom_m, axial_kn, perimeter_m, None, index))
    if gaps and may_go_bare(basis, bare_m, toe_m):
        note_bare([stratum for stratum, _ in gaps], bare_m, notes)
    else:
        faults += (gap for _, gap in gaps)
    return segments


def _grouted(
    basis: Basis, source: Source, stratum: Stratum, segments: Sequence[Segment], notes: Notes
) -> Iterator[Segment]:
    """One layer's segments, cut where grouting starts and ends, with its factors where it acts.

    Wan et al. (2018), section 4.1: a shell adds to the perimeter and to the area alike.
    """
    pile, rule = basis.pile, basis.grouting_rule(source, stratum, "shaft", notes)
    spans = rule.spans(given(basis.case.grouting), pile, pile.toe_depth_m, notes) if rule else ()
    grouted = None
    for segment in segments:
        top_m, end_m = segment.top_m, segment.bottom_m
        for span in spans:
            start_m, stop_m = max(number(span[0]), top_m), min(number(span[1]), end_m)
            if stop_m - start_m <= ROUNDING_M:
                continue
            if start_m - top_m > ROUNDING_M:
                yield segment._replace(top_m=top_m, bottom_m=start_m)
                top_m = start_m
            if grouted is None:
                factors = basis.factors(given(rule), stratum, "shaft", notes)
                shell_m2 = outline_area(pile.shape, basis.grouted_width_m) - pile.gross_area_m2
                axial_kn = 1000 * given(pile.modulus_mpa) * (pile.section_area_m2 + shell_m2)
                grouted = axial_kn, basis.grouted_perimeter_m, _scaling(factors, source, stratum)
            axial_kn, rim_m, scaling = grouted
            stop_m = end_m if end_m - stop_m <= ROUNDING_M else stop_m
            curve, index = segment.curve, segment.layer
            yield Segment(top_m, stop_m, axial_kn, rim_m, curve, index, "grouted_pile", *scaling)
            top_m = stop_m
        if top_m < end_m:
            yield segment._replace(top_m=top_m)


def _scaling(factors: Factors, source: Source, stratum: Stratum) -> tuple[float, float]:
    """α and β. A rule without α keeps a slope that is known, and else the curve's shape."""
    usual = 1.0 if has_own_stiffness(source, stratum) else factors.beta
    return factors.alpha or usual, factors.beta


def _base(basis: Basis, stretches: Sequence[Segment | Slices], notes: Notes) -> Base:
    bearing = basis.case.ground.bearing(basis.pile.toe_depth_m)
    source = basis.source(bearing, "base")
    if source.gap and not basis.assumes:
        raise InputError([source.gap])
    if source.gap:
        note_no_base(bearing, notes)
        return Base(basis.base_area_m2, NO_RESISTANCE, bearing.index)
    curve = base_curve(basis, source, bearing, notes)
    alpha, beta = _scaling(basis.base_factors(source, bearing, notes), source, bearing)
    area_m2 = basis.base_area_m2
    if basis.is_open(source) and (pressure_kpa := curve.peak_kpa(1.0) * beta):
        # An open toe is a closed one of the area that would bear as much.
        shaft_kn = peak_friction_kn(stretches)
        area_m2 = basis.own_base_kn(source, pressure_kpa, shaft_kn) / pressure_kpa
    return Base(area_m2, curve, bearing.index, alpha, beta)


def _column(basis: Basis, notes: Notes) -> tuple[Column, list[Segment | Slices]]:
    case, pile = basis.case, basis.pile
    radius_m = pile.base_radius_m * basis.bulb_ratio
    column = soil_column(case.toe, radius_m, pile.toe_depth_m, case.ground, notes)
    layers = column.sliced()
    sources = [basis.source(stratum, "shaft") for stratum in column.strata]
    whole = (case.ground.bearing(stratum.middle_m) for stratum in column.strata)
    faults = list(lacking(whole, "modulus_mpa", "the soil column"))
    if faults := faults + [source.gap for source in sources if source.gap]:
        raise InputError(faults)
    stretches = list[Segment | Slices]()
    for layer, source in zip(layers, sources, strict=True):
        index, modulus_kpa = layer.stratum.index, 1000 * given(layer.stratum.layer.modulus_mpa)
        if (curve := stated_curve(source, layer.stratum)) is not None:
            sizes = _column_sizes(modulus_kpa, layer.radius_m)
            stretches.append(Slices(layer.edges_m, *sizes, curve, index, "soil_column"))
            continue
        for stratum, radius_m in layer.slices():
            axial_kn, rim_m = _column_sizes(modulus_kpa, radius_m)
            bare = Segment(
                stratum.top_m, stratum.bottom_m, axial_kn, rim_m, None, index, "soil_column"
            )
            stretches += with_curves(basis, source, stratum, bare, notes)
    return column, stretches


def _column_sizes(modulus_kpa: float, radius_m: Sizes) -> tuple[Sizes, Sizes]:
    """The axial stiffness and the perimeter of the soil column."""
    return modulus_kpa * math.pi * (radius_m * radius_m), 2 * math.pi * radius_m
