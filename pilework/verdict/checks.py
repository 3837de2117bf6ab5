"""The checks of one pile. Each gives its demand and its limit in one trial."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from pilework.basis.liquefaction import kept_share
from pilework.basis.resistance_sum import ShaftPart, ShaftSum
from pilework.basis.sources import Basis
from pilework.basis.tension import pulled_parts, tension_factor
from pilework.materials import design_strength_mpa
from pilework.model.fields import given
from pilework.model.ground import ROUNDING_M
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.model.verdict import CheckName, Missing
from pilework.single_pile.criterion import criterion_settlement_mm
from pilework.solver.profile import along
from pilework.standards import jgj94_section
from pilework.standards.combination import Combination, GlobalFactor
from pilework.steps import formulas
from pilework.verdict.bearing import Pressure, bearing_pressure, is_void, least_pressure
from pilework.verdict.measures import Measure
from pilework.verdict.terms import CapShare, Held, Loading, Resisted
from pilework.verdict.tried_pile import TriedPile
from pilework.verdict.weight import buoyant_weight

USUAL_SETTLEMENT_MM = 40.0
FACTOR_ON_STRENGTH = 2.0
"""The factor on the axial force, whatever the factor of safety on the ground."""
_SOFT_GROUND_KN_M3 = 500.0
"""n_h of a soft, normally consolidated clay, which puts the point of fixity deep."""


def compression(
    pile: TriedPile,
    load_kn: float,
    combination: Combination,
    hopeful: bool,
    share: CapShare | None = None,
) -> Iterator[Measure]:
    """`capacity` and `bearing_layer`: the factored load against the factored resistance."""
    rest, drag_kn = pile.rest(hopeful), acting_drag_kn(pile, combination, hopeful)
    loading = Loading(drag_kn, False, share)
    for basis in pile.groutings:
        own = bearing_pressure(basis, hopeful)
        least = least_pressure(basis, basis.base_width_m, basis.reach_m, hopeful, wide=True)
        pressures: dict[CheckName, Pressure] = {"capacity": own, "bearing_layer": least}
        shaft = pile.shaft(basis, rest.neutral_plane_m)
        shaft_kn, on_shaft = float(shaft.total_kn[0]), shaft_factor(basis, shaft, combination.shaft)
        on_base = combination.base(basis, pile.base_source)
        full_kn = basis.own_base_kn(pile.base_source, own.kpa, shaft_kn)
        on_curve = basis is pile.basis and pile.case.is_judged_on_its_curve
        counted_kn, mobilised_kn = (
            _on_curve(pile, rest.neutral_plane_m) if on_curve else (shaft_kn, math.inf)
        )
        for name, pressure in pressures.items():
            base_kn = peak_kn = basis.own_base_kn(pile.base_source, pressure.kpa, shaft_kn)
            if base_kn < math.inf and pile.case.toe.model != "curve":
                base_kn = min(base_kn, mobilised_kn)
            elif on_curve and 0 < full_kn < math.inf:
                base_kn *= mobilised_kn / full_kn
            if isinstance(combination, GlobalFactor):
                factor = combination.factor
                said = [f"Shaft {counted_kn:,.0f} kN and base {base_kn:,.0f} kN, over {factor:g}."]
            else:
                said = [
                    f"In {combination.name}: shaft {counted_kn:,.0f} kN times {on_shaft:.3g}, and "
                    f"base {base_kn:,.0f} kN times {on_base:.3g}."
                ]
            if drag_kn:
                said.append(f"The demand includes {drag_kn:,.0f} kN for drag.")
            if on_curve:
                said.append("They are read from the curve, at its criterion.")
            if basis.grouted_by_code:
                said.append("Grouting counts as in JGJ 94, which gives less.")
            if rest.neutral_plane_m > basis.pile.embedded_top_m:
                said.append(
                    f"No friction counts above the neutral plane at {rest.neutral_plane_m:.3g} m."
                )
            if name == "bearing_layer":
                said += [f"The base pressure is {pressure.kpa:,.0f} kPa.", pressure.why]
            missing = pressure.missing + (rest.missing if rest.neutral_plane_m else ())
            demand_kn, limit_kn = load_kn + drag_kn, counted_kn * on_shaft + base_kn * on_base
            terms = Resisted(
                basis, shaft, counted_kn, base_kn, on_shaft, on_base, pressure, peak_kn, full_kn,
                mobilised_kn,
            )  # fmt: skip
            measure = Measure(
                name, demand_kn, limit_kn, " ".join(said), missing, combination.name, terms, loading
            )
            yield _if_method_suits(pile, measure, hopeful)


def _if_method_suits(pile: TriedPile, measure: Measure, hopeful: bool) -> Measure:
    """A method for another kind of pile gives its figure at the best, and nothing at the worst."""
    if hopeful or not pile.wrong_method:
        return measure
    said = "The method is for another kind of pile, so what this one carries is not known."
    return measure._replace(limit=0.0, basis=said, missing=pile.wrong_method, terms=None)


def acting_drag_kn(pile: TriedPile, combination: Combination, hopeful: bool) -> float:
    """The factored drag that loads the ground under the neutral plane.

    Under one factor of safety that is only the drag by `drag_factor`, which no solved settlement
    keeps in bounds. JGJ 94, 5.4.3, spares a friction pile even that.
    """
    spared = pile.downdrag is None or given(pile.case.demands).friction_pile
    if isinstance(combination, GlobalFactor) and spared:
        return 0.0
    return combination.actions.drag * pile.drag_kn(hopeful)


def shaft_factor(
    basis: Basis, shaft: ShaftSum, factor_of: Callable[[Basis, ShaftPart], float]
) -> float:
    """The layers' factors on friction, averaged by what each gives."""
    parts = [part for part in shaft.parts if _friction_kn(part) > 0]
    if not parts:  # A curve may still mobilise a friction that has no peak.
        return min((factor_of(basis, part) for part in shaft.parts if part.elastic), default=1.0)
    factored_kn = sum(factor_of(basis, part) * _friction_kn(part) for part in parts)
    return factored_kn / sum(map(_friction_kn, parts))


def _friction_kn(part: ShaftPart) -> float:
    return float(part.plain_kn[0] + part.gain_kn[0])


def _on_curve(pile: TriedPile, neutral_plane_m: float) -> tuple[float, float]:
    """What the shaft below the neutral plane, and the base, carry at the criterion."""
    state = given(pile.solved)[1].capacity
    force_kn = state.load_kn
    if neutral_plane_m > pile.basis.pile.embedded_top_m and force_kn > 0:
        profile = along(state.chain, np.array([state.parameter]))
        depths_m, forces_kn = profile.depth_m[: profile.toe], profile.force_kn[0, : profile.toe]
        force_kn = float(np.interp(neutral_plane_m, depths_m, forces_kn))
    return max(force_kn - state.base_load_kn, 0.0), state.base_load_kn


def settlement_limit_mm(case: LoadSettlementCase, stated_mm: float | None) -> float:
    """The stated limit, or else the lesser of 40 mm and the criterion's settlement."""
    return stated_mm or min(USUAL_SETTLEMENT_MM, criterion_settlement_mm(case))


def settlement(pile: TriedPile, stated_mm: float | None, hopeful: bool) -> Measure:
    """The head's movement under the unfactored load, with any drag."""
    rest, said = pile.rest(hopeful), ["The head's movement under the unfactored load."]
    if rest.settlement_mm == math.inf:
        said = ["No settlement mobilises the load."]
    elif pile.case.ground.moves or pile.downdrag is not None:
        said.append("It includes the drag of the moving ground.")
    if stated_mm is None:
        said.append("No limit was given, so it is the lesser of 40 mm and the criterion's.")
    limit_mm = settlement_limit_mm(pile.case, stated_mm)
    return Measure("settlement", rest.settlement_mm, limit_mm, " ".join(said), rest.missing)


def strength(
    case: LoadSettlementCase,
    force_kn: float,
    combination: Combination,
    hopeful: bool,
    loading: Loading,
) -> Iterator[Measure]:
    """The greatest factored force against crushing, and with a free length against buckling.

    Under the global factor that is twice the force. A pull is negative. It is held to the same
    stress, which no material passes in tension.
    """
    for measure in _strength(case, force_kn, isinstance(combination, GlobalFactor), hopeful):
        yield measure._replace(combination=combination.name, loading=loading)


def _strength(
    case: LoadSettlementCase, force_kn: float, doubled: bool, hopeful: bool
) -> Iterator[Measure]:
    pile, strength_mpa = case.pile, design_strength_mpa(case.pile)
    demand_kn = abs(force_kn) * (FACTOR_ON_STRENGTH if doubled else 1.0)
    force = "Twice the greatest axial force" if doubled else "The greatest factored axial force"
    if pile.concrete_grade is not None or (force_kn < 0 and pile.reinforcement_ratio is not None):
        yield _reinforced(pile, demand_kn, force_kn < 0, doubled)
    if strength_mpa is None:
        lacks = Missing(
            "/pile/strength_mpa",
            "Give the compressive strength of the pile's material. For concrete, give its grade or "
            "its modulus instead.",
        )
        yield _unknown_strength(demand_kn, hopeful, lacks)
    elif pile.concrete_grade is None or pile.strength_mpa is not None:
        said = f"{force}, against {pile.section_area_m2:.4g} m² at {strength_mpa:.3g} MPa."
        strength_kpa, area_m2 = 1000 * strength_mpa, pile.section_area_m2
        terms = partial(formulas.crushing, strength_kpa, area_m2)
        yield Measure("strength", demand_kn, strength_kpa * area_m2, said, terms=terms)
    free = _free_lengths(case)
    if not free or force_kn < 0:
        return
    if pile.modulus_mpa is None:
        lacks = Missing("/pile/modulus_mpa", "Give the pile's modulus, for its free length.")
        yield _unknown_strength(demand_kn, hopeful, lacks)
        return
    bending_knm2 = 1000 * pile.modulus_mpa * pile.second_moment_m4
    # Davisson and Robinson (1965): fixity lies 1.8 (EI / n_h)^(1/5) under the surface.
    fixity_m = 1.8 * (bending_knm2 / _SOFT_GROUND_KN_M3) ** 0.2
    length_m = max(
        min(bottom_m + fixity_m, pile.toe_depth_m) - max(top_m - fixity_m, pile.head_depth_m)
        for top_m, bottom_m in free
    )
    said = f"{force}, against Euler's load between pins {length_m:.3g} m apart, down to fixity."
    terms = partial(formulas.buckling, bending_knm2, length_m)
    yield Measure("strength", demand_kn, math.pi**2 * bending_knm2 / length_m**2, said, terms=terms)


def _reinforced(pile: Pile, demand_kn: float, pulled: bool, doubled: bool) -> Measure:
    """The section by JGJ 94, whose clauses are written for a factored force."""
    pulled = pulled and pile.reinforcement_ratio is not None
    terms = partial(jgj94_section.section_working, pile, pulled)
    if pulled:
        limit_kn = jgj94_section.tension_kn(pile, Notes())
        said = f"By JGJ 94, 5.8.7, the reinforcement takes a factored pull of {limit_kn:,.0f} kN."
    else:
        limit_kn = jgj94_section.compression_kn(pile, Notes())
        said = f"By JGJ 94, 5.8.2, the section takes a factored force of {limit_kn:,.0f} kN."
    if doubled:
        limit_kn *= FACTOR_ON_STRENGTH / jgj94_section.LOAD_FACTOR
        said += " The demand is twice the force, so the limit is that times 2 / 1.35."
        terms = partial(formulas.scaled, terms, FACTOR_ON_STRENGTH, jgj94_section.LOAD_FACTOR)
    return Measure("strength", demand_kn, limit_kn, said, terms=terms)


def _free_lengths(case: LoadSettlementCase) -> list[tuple[float, float]]:
    """The top and bottom of each stretch of the pile that stands in air, water or a void.

    A layer that liquefies wholly holds the pile no better (JGJ 94, 5.8.4).
    """
    head_m = case.pile.head_depth_m
    free = [(head_m, 0.0)] if head_m < 0 else []
    for stratum in case.ground.along(case.pile):
        unsounded = stratum.place is not None and stratum.layer.shaft_resistance_kpa is None
        if (is_void(stratum.layer) and not unsounded) or kept_share(stratum) == 0:
            joins = free and stratum.top_m - free[-1][1] < ROUNDING_M
            free.append((free.pop()[0] if joins else stratum.top_m, stratum.bottom_m))
    return free


def _unknown_strength(demand_kn: float, hopeful: bool, lacks: Missing) -> Measure:
    said = "What the section can take is not known."
    return Measure("strength", demand_kn, math.inf if hopeful else 0.0, said, (lacks,))


def uplift(
    pile: TriedPile,
    pull_kn: float,
    combination: Combination,
    hopeful: bool,
    share: CapShare | None = None,
) -> Iterator[Measure]:
    """JGJ 94, 5.4.5: the factored pull against the factored shaft in tension, and the weight."""
    weight, heaving_m = buoyant_weight(pile.basis), heaving_depth_m(pile.case)
    weight_kn, loading = weight.kn, Loading(0.0, True, share)
    for basis in pile.groutings:
        pushed = pile.shaft(basis, heaving_m)
        parts = pulled_parts(basis, pushed.parts, Notes(), heaving_m)
        held = [(part, tension_share(basis, part) * _friction_kn(part)) for part in parts]
        shaft_kn = sum(kn for _, kn in held)
        factored_kn = sum(kn * combination.tension(basis, part) for part, kn in held if kn > 0)
        # A pile that floats is a load, which no factor lessens.
        actions = combination.actions
        on_weight = actions.favourable if weight_kn > 0 else actions.permanent
        counted_kn = weight_kn * on_weight
        missing = tuple(never_yields(part) for part in parts if part.elastic)
        limit_kn = math.inf if missing and hopeful else max(factored_kn + counted_kn, 0.0)
        if isinstance(combination, GlobalFactor):
            said = (
                f"The shaft's {shaft_kn:,.0f} kN in tension over {combination.factor:g}, and a "
                f"buoyant weight of {weight_kn:,.0f} kN."
            )
        else:
            said = (
                f"In {combination.name}: the shaft's {shaft_kn:,.0f} kN in tension counts as "
                f"{factored_kn:,.0f} kN, and the buoyant weight as {counted_kn:,.0f} kN."
            )
        if heaving_m:
            said += f" No friction counts in the heaving ground, down to {heaving_m:.3g} m."
        terms = Held(basis, pushed, held, shaft_kn, factored_kn, weight, on_weight)
        measure = Measure(
            "uplift", pull_kn, limit_kn, said, missing, combination.name, terms, loading
        )
        yield _if_method_suits(pile, measure, hopeful)


def heaving_depth_m(case: LoadSettlementCase) -> float:
    """The depth down to which the ground heaves, and so holds no pull."""
    moving = case.ground.settlement
    return moving.foot_m if moving is not None and min(moving.settlement_mm) < 0 else 0.0


def tension_share(basis: Basis, part: ShaftPart) -> float:
    """The share of a layer's friction that holds a pull."""
    return tension_factor(basis, part.stratum, Notes()) * _residual_share(part)


def _residual_share(part: ShaftPart) -> float:
    """What an own curve keeps after its peak. A pull passes the layers' peaks in turn."""
    table = part.stratum.layer.shaft and part.stratum.layer.shaft.resistance_kpa
    return table[-1] / max(table) if table and max(table) else 1.0


def never_yields(part: ShaftPart) -> Missing:
    """What an elastic shaft curve lacks for an ultimate friction."""
    message = f"Give the slip at which the shaft curve of {part.stratum.label} yields."
    return Missing(f"{part.stratum.pointer}/shaft/yield_mm", message)
