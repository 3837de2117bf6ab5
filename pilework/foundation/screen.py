"""Quick tests that every pile which passes must meet. They only ever discard."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from pilework.analyses.design_chain import resolve_chain
from pilework.basis.resistance_sum import ResistanceSum, factor_of_safety, sum_resistances
from pilework.basis.sources import Basis
from pilework.foundation.catalogue import Catalogue, Profile, on_curves
from pilework.group.kinds import Kinds, single_cases
from pilework.group.plan import plan_of, static_loads_kn
from pilework.group.response import GroupResponse
from pilework.group.sharing import Shares
from pilework.model.faults import InputError
from pilework.model.fields import given
from pilework.model.ground import ROUNDING_M
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.pile_group import PileGroupCase
from pilework.model.result import Notes
from pilework.model.verdict import Design, Verdict
from pilework.single_pile.assembly import assemble
from pilework.solver.springs import Array
from pilework.standards.combination import Actions, Combination, GlobalFactor
from pilework.verdict.factoring import combinations_of
from pilework.verdict.group import judge_group
from pilework.verdict.tried_pile import TriedPile
from pilework.verdict.unknowns import combinations, unknowns_of

_CURVE_MARGIN = 1.01
"""A curve's peaks sum to the ultimate load within half of this."""
_NEXT_TO_NOTHING = 1e-9
"""For piles that can never pass. It keeps their order, and zero means a toe outside the log."""
_BY_STATICS = ("capacity", "bearing_layer", "uplift", "block")
"""The checks of a group that do not depend on how its cap shares the load."""


class Bounds(NamedTuple):
    """Design resistances that no verdict exceeds, in each combination of a standard."""

    actions: Sequence[Actions]
    resistances_kn: Array
    """(combinations, types). Infinite where the sum is no bound; zero for a toe outside a log."""

    def most_kn(self, variable_share: float) -> Array:
        """For each type, an unfactored mean load on a pile above which it cannot pass."""
        factors = np.array([[own.on(variable_share)] for own in self.actions])
        return np.asarray((self.resistances_kn / factors).min(axis=0))


def bounds_of(catalogue: Catalogue, profiles: Sequence[Profile], design: Design) -> Bounds:
    """The bounds on piles that must pass in each of these logs. `design` has the least factors."""
    ways = [] if design.standard == "global" else combinations_of(design, [], None, Notes())
    actions = [way.actions for way in ways] or [GlobalFactor(1.0).actions]
    found_kn = np.zeros((len(profiles), len(actions), len(catalogue.types)))
    families = [(own.diameter_m, own.option) for own in catalogue.types]
    lengths_m = np.array([own.length_m for own in catalogue.types])
    for profile, own_kn in zip(profiles, found_kn, strict=True):
        toes_m = profile.head_depth_m + lengths_m
        within = (toes_m > ROUNDING_M) & (toes_m <= profile.ground.bottom_m + ROUNDING_M)
        for _, run in groupby(np.flatnonzero(within).tolist(), families.__getitem__):
            kinds = list(run)
            longest = on_curves(catalogue.alone(kinds[-1], profile))
            own_kn[:, kinds] = _bounds_kn(longest, toes_m[kinds], ways)
    return Bounds(actions, found_kn.min(axis=0))


def _bounds_kn(case: LoadSettlementCase, toes_m: Array, ways: Sequence[Combination]) -> Array:
    """A pile must pass in each trial of what is unknown, so the least of their sums is a bound."""
    unbounded_kn: Array = np.full((len(ways) or 1, len(toes_m)), np.inf)
    if not _is_summed(case):
        return unbounded_kn
    depths = [np.array(list(run)) for _, run in groupby(toes_m.tolist(), case.ground.bearing)]
    bounds_kn = unbounded_kn
    try:
        for _, change in combinations(unknowns_of([case], pulled=False)):
            basis = Basis(resolve_chain(change(case), Notes())[0])
            toes = [(basis.case.ground.bearing(run[0]), run) for run in depths]
            found = sum_resistances(basis, toes, Notes())
            own = ways or [GlobalFactor(_least_factor(basis, found))]
            bounds_kn = np.fmin(bounds_kn, [_factored_kn(basis, found, depths, way) for way in own])
        if case.ground.sounding is not None and TriedPile.of(case).wrong_method:
            return bounds_kn * _NEXT_TO_NOTHING
    except InputError:
        return unbounded_kn
    return bounds_kn * (_CURVE_MARGIN if case.is_judged_on_its_curve else 1 + 1e-6)


def _factored_kn(
    basis: Basis, found: ResistanceSum, depths: Sequence[Array], way: Combination
) -> Array:
    """The sum with each part's own factor, or with 1 where the standard has none for it."""
    shaft_kn = 0 * found.shaft.total_kn
    for part in found.shaft.parts:
        shaft_kn += (part.plain_kn + part.gain_kn) * _or_one(way.shaft, basis, part)
    on_base = []
    for run, base in zip(depths, found.base_parts, strict=True):
        pile = replace(basis.case.pile, length_m=run[0] - basis.pile.head_depth_m)
        at_toe = Basis(replace(basis.case, pile=pile))
        on_base += [_or_one(way.base, at_toe, base.source)] * len(run)
    return np.asarray(shaft_kn + found.base_kn * on_base)


def _or_one(factor: Callable[[Basis, Any], float], basis: Basis, part: object) -> float:
    try:
        return factor(basis, part)
    except InputError:
        return 1.0


def _is_summed(case: LoadSettlementCase) -> bool:
    """Whether one sum serves all lengths: no curve is given, and no size follows from the toe."""
    grouting = case.grouting
    derived = grouting is not None and (grouting.shaft_length_from or grouting.bulb_radius_from)
    curved = any(own.layer.shaft or own.layer.base for own in case.ground.strata)
    return not (derived or curved or case.ramming or case.toe.model != "curve")


def _least_factor(basis: Basis, found: ResistanceSum) -> float:
    """The least global factor of safety that a pile of any length may have."""
    used = [part.rules for part in found.shaft.parts] + [p.source.rules for p in found.base_parts]
    return min((factor_of_safety(basis, [own], Notes()) for own in used if own), default=1.0)


def refusal_by_statics(case: PileGroupCase) -> Verdict | None:
    """The verdict on a group that cannot pass however its cap shares the load; else None.

    The group is not solved: each pile is taken to carry the mean load, and not to settle.
    """
    singles, of_pile = single_cases(case)
    plan = plan_of(case)
    static_kn = static_loads_kn(case, plan, Notes())
    kinds = Kinds([assemble(resolve_chain(one, Notes())[0], Notes()) for one in singles], of_pile)
    at_rest = np.zeros_like(static_kn)
    shares = Shares(at_rest + static_kn.mean(), at_rest, at_rest, at_rest, static_kn)
    response = GroupResponse(kinds, plan, static_kn, shares, np.full(1, np.nan), ())
    verdict = given(judge_group(case, response, Notes()))
    # Without moments or drag, some pile carries at least the mean load, and settles by more.
    even = not (case.ground.moves or case.cap.moment_x_knm or case.cap.moment_y_knm)
    bound = [own for own in verdict.checks if even or own.name in _BY_STATICS]
    return verdict if any(own.status != "pass" for own in bound) else None
