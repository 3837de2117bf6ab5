"""The verdict on a group: each kind of pile under its share of the load, and the block."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import pdist

from pilework.basis.sources import INFLUENCE_WIDTHS
from pilework.codes.rules import rules_of
from pilework.group.kinds import single_cases
from pilework.group.outline import Outline, outline_of
from pilework.group.response import GroupResponse, lay_out, respond
from pilework.model.fields import given
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.pile_group import PileGroupCase
from pilework.model.result import Notes
from pilework.model.verdict import Design, Missing, Verdict
from pilework.solver.springs import Indices
from pilework.standards.aashto import warn_of_efficiency
from pilework.standards.combination import Combination, GlobalFactor
from pilework.verdict import checks
from pilework.verdict.assumptions import note_judging, warn_of_guessed_strength
from pilework.verdict.bearing import log_end
from pilework.verdict.block import block, blocks_of
from pilework.verdict.cap_loads import CapLoads, cap_loads
from pilework.verdict.factoring import combinations_of, overall_factor
from pilework.verdict.lifted_block import lifted_block
from pilework.verdict.measures import Measure, Measured, Trial, conclude, with_plunge, worst_of_each
from pilework.verdict.single import warn_if_unchecked
from pilework.verdict.terms import CapShare, Loading, Resisted
from pilework.verdict.tried_pile import TriedPile, solve_for_checks
from pilework.verdict.unknowns import combinations, unknowns_of
from pilework.verdict.weak_layer import weak_layers

_NO_LOAD_KN = 1e-3


class _Kind(NamedTuple):
    """A kind alone: under its mean and greatest load by statics, and its greatest as solved."""

    mean: TriedPile
    greatest: TriedPile
    solved: TriedPile


def judge_group(
    case: PileGroupCase, response: GroupResponse, notes: Notes, worst_checks: Measured | None = None
) -> Verdict | None:
    """The verdict on a group that has been solved as it stands; None without a design section.

    `worst_checks`, if given, receives each check at its worst in each combination.
    """
    if (design := case.design) is None:
        return None
    still, of_pile = single_cases(case)
    singles = [replace(single, ground=case.ground) for single in still]
    widths_m = np.array([single.pile.diameter_m for single in singles])[of_pile]
    outline = outline_of(response.plan.offsets_m, widths_m)
    blocks = blocks_of(response.plan.offsets_m, widths_m)
    loads = cap_loads(case, design, response.plan)
    as_given = [TriedPile.of(single) for single in singles]
    ways = combinations_of(design, as_given, len(of_pile), notes)
    pulled = any(loads.pulls_kn(way.actions).max() > _NO_LOAD_KN for way in ways)
    unknowns = unknowns_of(singles, pulled, INFLUENCE_WIDTHS * outline.lesser_side_m)
    groups = {}
    for choices, change in combinations(unknowns):
        changed, own = [change(single) for single in singles], response
        if any(new is not old for new, old in zip(changed, singles, strict=True)):
            at_rest = [_in_still_ground(one) for one in changed]
            own = respond(lay_out(case, at_rest, of_pile, Notes()), Notes())
        kinds = _kinds(case, changed, own)
        for kind, unloaded in zip(kinds, as_given, strict=True):
            for pile in kind:
                pile.share_sums(unloaded if own is response else kind.mean)
        groups[choices] = _TriedGroup(design, own, kinds, outline, blocks, loads)
    piles = {id(p): p for group in groups.values() for kind in group.kinds for p in kind}
    solve_for_checks(list(piles.values()))

    first, measured = next(iter(groups.values())), {}
    for choices, group in groups.items():
        worst = measured[Trial(choices, False)] = group.measures(ways, False)
        if any(measure.missing for measure in worst):
            measured[Trial(choices, True)] = group.measures(ways, True)
    if worst_checks is not None:
        worst_checks.extend(worst_of_each(measured.values(), ways))
    for kind in first.kinds:
        note_judging(kind.mean, design, pulled, notes)
    list(first.weak_layers(False, notes))  # For what it notes.
    _note(case, design, singles[0], response, notes)
    pushed = any(loads.pushes_kn(way.actions).max() > _NO_LOAD_KN for way in ways)
    share = loads.variable_share if pushed else None
    factor = max(overall_factor(ways, kind.mean, share) for kind in first.kinds)
    verdict = conclude(measured, [unknown.missing for unknown in unknowns], factor, design.standard)
    warn_of_guessed_strength(verdict, [single.pile for single in singles], notes)
    if design.standard == "aashto" and len(of_pile) > 1:
        spacing_m = float(pdist(response.plan.offsets_m).min())
        for kind in first.kinds:
            warn_of_efficiency(verdict, kind.mean.basis, spacing_m, notes)
    return verdict


@dataclass(frozen=True)
class _TriedGroup:
    """The group in one trial."""

    design: Design
    response: GroupResponse
    kinds: Sequence[_Kind]
    outline: Outline
    blocks: Sequence[tuple[Indices, Outline]]
    loads: CapLoads

    def measures(self, ways: Sequence[Combination], hopeful: bool) -> list[Measure]:
        plunge, case = None, self.kinds[0].mean.case
        if np.isnan(self.response.shares.settlements_mm).any():
            limit_mm = checks.settlement_limit_mm(case, None)
            plunge = Measure("settlement", math.inf, limit_mm, "No settlement mobilises the load.")
        asked = [
            m for way in ways for m in (*self._piles(way, hopeful), *self._blocks(way, hopeful))
        ]
        asked += self.weak_layers(hopeful, Notes())
        if self.design.settlement_limit_mm is not None or case.ground.moves:
            asked += self._settlements(hopeful)
        return with_plunge(asked, plunge)

    def _piles(self, way: Combination, hopeful: bool) -> Iterator[Measure]:
        actions, response = way.actions, self.response
        pushes_kn, pulls_kn = self.loads.pushes_kn(actions), self.loads.pulls_kn(actions)
        shed_kn = np.nan_to_num(response.shares.loads_kn - response.static_kn)
        solved_kn = pushes_kn + shed_kn * actions.on(self.loads.variable_share)
        for kind, members in zip(self.kinds, response.kinds.members, strict=True):
            most = CapShare(self.loads, members, "greatest")
            if (greatest_kn := float(pushes_kn[members].max())) > _NO_LOAD_KN:
                mean_kn = float(self.loads.pushes_kn(actions, members)) / len(members)
                yield from _compression(kind, mean_kn, greatest_kn, way, hopeful, most)
            if (force_kn := float(solved_kn[members].max())) > _NO_LOAD_KN:
                drag_kn = actions.drag * kind.solved.drag_kn(hopeful)
                loading = Loading(drag_kn, False, CapShare(self.loads, members, "solved"))
                yield from checks.strength(
                    kind.solved.case, force_kn + drag_kn, way, hopeful, loading
                )
            if (pull_kn := float(pulls_kn[members].max())) > _NO_LOAD_KN:
                loading = Loading(0.0, True, most)
                yield from checks.uplift(kind.mean, pull_kn, way, hopeful, most)
                yield from checks.strength(kind.mean.case, -pull_kn, way, hopeful, loading)

    def _blocks(self, way: Combination, hopeful: bool) -> Iterator[Measure]:
        for members, outline in self.blocks:
            kinds, total = self._kinds_in(members), CapShare(self.loads, members, "total")
            if (load_kn := float(self.loads.pushes_kn(way.actions, members))) > _NO_LOAD_KN:
                below_m, drag_kn = _dragged(kinds, way, hopeful)
                for pile, _ in kinds:  # The block's base is tried at each kind's toe.
                    found = block(pile, outline, load_kn + drag_kn, below_m, way, hopeful)
                    yield found._replace(loading=Loading(drag_kn, False, total))
            if (pull_kn := float(self.loads.pulls_kn(way.actions, members))) > _NO_LOAD_KN:
                for pile, _ in kinds:
                    found = lifted_block(pile, outline, len(members), pull_kn, way, hopeful)
                    yield found._replace(loading=Loading(0.0, True, total))

    def weak_layers(self, hopeful: bool, notes: Notes) -> Iterator[Measure]:
        """A bearing value is an allowable one, so under every standard the load is unfactored."""
        angle_deg = self.design.spread_angle_deg
        for members, outline in self.blocks:
            kinds, total = self._kinds_in(members), CapShare(self.loads, members, "total")
            if (load_kn := float(self.response.static_kn[members].sum())) > _NO_LOAD_KN:
                below_m, drag_kn = _dragged(kinds, GlobalFactor(1.0), hopeful)
                for pile, _ in kinds:
                    found = weak_layers(pile, outline, load_kn + drag_kn, below_m, angle_deg, notes)
                    yield from (
                        own._replace(loading=Loading(drag_kn, False, total)) for own in found
                    )

    def _kinds_in(self, members: Indices) -> list[tuple[TriedPile, int]]:
        """Each kind among these piles, under its mean load, with its count."""
        counts = np.bincount(self.response.kinds.of_pile[members]).tolist()
        return [(self.kinds[kind].mean, count) for kind, count in enumerate(counts) if count]

    def _settlements(self, hopeful: bool) -> Iterator[Measure]:
        shares, stated_mm = self.response.shares, self.design.settlement_limit_mm
        moved_mm = np.nan_to_num(abs(shares.settlements_mm), nan=math.inf, posinf=math.inf)
        for kind, members in zip(self.kinds, self.response.kinds.members, strict=True):
            pile, most_mm = kind.solved, float(moved_mm[members].max())
            limit_mm = checks.settlement_limit_mm(pile.case, stated_mm)
            missing = self._unknown_below(pile)
            if missing and not hopeful:
                said = "What lies under the group is not known, and so neither is its settlement."
                yield Measure("settlement", math.inf, limit_mm, said, missing)
            said = "The greatest movement of a head under the unfactored loads."
            yield Measure("settlement", most_mm, limit_mm, said)
            if (pile.case.ground.moves or pile.downdrag) and most_mm < math.inf:
                alone = checks.settlement(pile, stated_mm, hopeful)
                by_others_mm = max(float((shares.settlements_mm - shares.own_mm)[members].max()), 0)
                said = f"{alone.basis} The other piles add {by_others_mm:.3g} mm."
                yield alone._replace(demand=alone.demand + by_others_mm, basis=said)

    def _unknown_below(self, pile: TriedPile) -> tuple[Missing, ...]:
        missing = tuple(
            Missing(f"{s.pointer}/modulus_mpa", f"Give a modulus or a strength for {s.label}.")
            for s in self.response.unknown_below
        )
        if pile.base_source.is_own or pile.case.toe.model != "curve":
            return missing
        return missing + log_end(pile.basis, self.outline.lesser_side_m)


def _dragged(
    kinds: Sequence[tuple[TriedPile, int]], way: Combination, hopeful: bool
) -> tuple[float, float]:
    """A block's neutral plane, and the drag that acts on it."""
    below_m = max(pile.rest(hopeful).neutral_plane_m for pile, _ in kinds)
    return below_m, sum(count * checks.acting_drag_kn(pile, way, hopeful) for pile, count in kinds)


def _compression(
    kind: _Kind, mean_kn: float, greatest_kn: float, way: Combination, hopeful: bool, most: CapShare
) -> Iterator[Measure]:
    """The mean load against the resistance, and the greatest against what its method allows."""
    if mean_kn > _NO_LOAD_KN:
        mean = CapShare(most.loads, most.piles, "mean")
        for measure in checks.compression(kind.mean, mean_kn, way, hopeful, mean):
            yield measure._replace(basis=f"The piles' mean load. {measure.basis}")
    pile = kind.greatest
    rules = [*pile.rules, *([rules_of(pile.case.method)] if pile.case.method else [])]
    allowance = min((own.edge_allowance for own in rules), default=1.0)
    if (pile.case.has_own_curve and pile.case.method is None) or not isinstance(way, GlobalFactor):
        allowance = 1.0
    lead = "The greatest load on a pile."
    if allowance > 1:
        lead = f"The greatest load on a pile, against {allowance:g} times the allowable load."
    for measure in checks.compression(pile, greatest_kn, way, hopeful, most):
        terms = measure.terms
        if allowance > 1 and isinstance(terms, Resisted):
            terms = terms._replace(allowance=allowance)
        said = f"{lead} {measure.basis}"
        yield measure._replace(limit=allowance * measure.limit, basis=said, terms=terms)


def _kinds(
    case: PileGroupCase, singles: Sequence[LoadSettlementCase], response: GroupResponse
) -> list[_Kind]:
    """Each kind alone. Only where the ground drags does its state depend on its load."""
    design, drags = given(case.design), case.ground.moves or case.ground.has_drag_factor
    alone = Design(
        settlement_limit_mm=design.settlement_limit_mm if drags else None,
        neutral_depth_m=design.neutral_depth_m,
        friction_pile=design.friction_pile,
    )
    static_kn, kinds = response.static_kn, []
    solved_kn = np.where(np.isnan(response.shares.loads_kn), static_kn, response.shares.loads_kn)
    for single, members in zip(singles, response.kinds.members, strict=True):
        loads_kn = static_kn[members].mean(), static_kn[members].max(), solved_kn[members].max()
        piles: dict[float, TriedPile] = {}
        loaded = []
        for load_kn in map(float, loads_kn):
            at_kn = round(max(load_kn, _NO_LOAD_KN), 6) if drags else _NO_LOAD_KN
            if at_kn not in piles:
                piles[at_kn] = TriedPile.of(
                    replace(single, design=replace(alone, load_kn=at_kn)), _cell_m2(case)
                )
            loaded.append(piles[at_kn])
        kinds.append(_Kind(*loaded))
    return kinds


def _cell_m2(case: PileGroupCase) -> float:
    """The plan that each pile of a grid has to itself. Other layouts take a lone pile's drag."""
    grid = case.grid
    if grid is None or case.piles or min(grid.rows, grid.columns) < 2:
        return math.inf
    return grid.spacing_m * (grid.row_spacing_m or grid.spacing_m)


def _in_still_ground(single: LoadSettlementCase) -> LoadSettlementCase:
    return replace(single, ground=replace(single.ground, settlement=None))


def _note(
    case: PileGroupCase,
    design: Design,
    single: LoadSettlementCase,
    response: GroupResponse,
    notes: Notes,
) -> None:
    notes.assume(
        "A block is the convex outline of the piles, or of a cluster, under its vertical load."
    )
    if design.standard != "global" and (case.cap.moment_x_knm or case.cap.moment_y_knm):
        notes.assume("The cap's moments are factored as variable loads.")
    if design.load_kn is not None:
        notes.warn(
            "design_load_unused",
            "A group takes its cap's loads, so design.load_kn is not used.",
            "/design/load_kn",
        )
    if design.settlement_limit_mm is None and not case.ground.moves:
        most_mm = float(response.shares.settlements_mm.max())
        warn_if_unchecked(single, math.inf if math.isnan(most_mm) else most_mm, notes)
