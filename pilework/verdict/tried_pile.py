"""One pile in one trial, with the sums and the solutions that its checks read."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pilework.analyses.design_chain import resolve_chain
from pilework.basis.resistance_sum import ShaftSum, rules_used, sum_shaft
from pilework.basis.sources import Basis, Source
from pilework.codes.rules import Rules
from pilework.model.at import At
from pilework.model.curve import Curve
from pilework.model.faults import InputError
from pilework.model.fields import given
from pilework.model.ground import ROUNDING_M
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.method import METHODS
from pilework.model.result import Notes
from pilework.model.verdict import Missing
from pilework.single_pile.assembly import Assembly, assemble, peak_friction_kn
from pilework.single_pile.layer_curves import NO_RESISTANCE
from pilework.single_pile.solution import Solution, solve
from pilework.solver.profile import along
from pilework.solver.springs import Array
from pilework.standards.jgj94_downdrag import Downdrag, downdrag, unsolved_drag_kn
from pilework.verdict.bearing import bearing_pressure, log_end

Solved = tuple[Assembly, Solution]

_UNLIMITED_BASE = Curve("bilinear", ultimate_kpa=300_000.0, yield_mm=10.0)


class Rest(NamedTuple):
    """The pile under its design load, with any drag."""

    settlement_mm: float
    """Infinite where it finds no rest."""
    force_kn: float
    """The greatest along the pile."""
    neutral_plane_m: float
    """Zero where nothing drags."""
    missing: tuple[Missing, ...] = ()
    overtaken_m: float = 0.0
    """The depth down to which the ground settles more than the pile, with friction or without."""


@dataclass
class TriedPile:
    """A case whose unknown inputs have each been given a value."""

    basis: Basis
    solved: Solved | None = None
    other_base: Solved | None = None
    """Where the ground under the toe is not known: the solution on its other extreme."""
    cell_m2: float = math.inf
    """Its share of a grid's plan, which bounds its drag by `drag_factor`."""
    with_drag_on_head: "TriedPile | None" = None
    """Where drag was found apart from its curves: the pile whose settlement stands for its own."""
    _sums: dict[tuple[bool, float], ShaftSum] = field(default_factory=dict)
    _rests: dict[bool, Rest] = field(default_factory=dict)
    _added_kn: dict[float, float] = field(default_factory=dict)

    @classmethod
    def of(cls, case: LoadSettlementCase, cell_m2: float = math.inf) -> "TriedPile":
        return cls(Basis(resolve_chain(case, Notes())[0]), cell_m2=cell_m2)

    def share_sums(self, other: "TriedPile") -> None:
        """Use the sums of the same pile in the same ground, since no load bears on them."""
        self._sums = other._sums

    @property
    def case(self) -> LoadSettlementCase:
        return self.basis.case

    @cached_property
    def base_source(self) -> Source:
        return self.basis.source(self.case.ground.bearing(self.case.pile.toe_depth_m), "base")

    @cached_property
    def rules(self) -> list[Rules]:
        """The methods that give it a resistance."""
        return rules_used(self.shaft(self.basis), self.base_source)

    @cached_property
    def wrong_method(self) -> tuple[Missing, ...]:
        """What is missing where a cone method for another kind of pile gives it a resistance."""
        method = self.case.method
        if method is None or self.case.ground.sounding is None:
            return ()
        driven = self.basis.pile.is_driven()
        if METHODS[method].suits(driven) or not any(own.window_widths for own in self.rules):
            return ()
        if driven:
            return (Missing("/method", "Name a method for driven piles: lcpc or unified."),)
        return (Missing("/method", "Name a method for bored piles: lcpc or doan_lehane."),)

    @cached_property
    def groutings(self) -> list[Basis]:
        """The bases of whose resistances the lesser counts.

        Wan et al.'s shell and bulb go past JGJ 94's grouting only on curves that were given.
        """
        curves = self.case.given_curves()
        if not self.basis.by_shell_and_bulb or all(c and c.states_resistance for c in curves):
            return [self.basis]
        return [self.basis, replace(self.basis, grouted_by_code=True)]

    def shaft(self, basis: Basis, below_m: float = 0.0) -> ShaftSum:
        """The friction below a depth, by one of `groutings`."""
        key = basis.grouted_by_code, below_m
        if key not in self._sums:
            found = sum_shaft(basis, np.array([basis.pile.toe_depth_m]), Notes(), below_m)
            if found.faults:
                raise InputError(dict.fromkeys(found.faults))
            self._sums[key] = found
        return self._sums[key]

    @cached_property
    def unknown_base(self) -> tuple[Missing, ...]:
        """What is missing where nothing is known of the ground right under a base curve."""
        if self.case.toe.model != "curve" or self.base_source.is_own:
            return ()
        if self.base_source.gap:
            return bearing_pressure(self.basis, hopeful=False).missing
        return log_end(self.basis, 3 * ROUNDING_M) and log_end(self.basis, self.basis.reach_m)

    @cached_property
    def downdrag(self) -> Downdrag | None:
        """Its drag by `drag_factor`, in ground whose movement is not given."""
        return downdrag(self.basis, self.cell_m2, Notes())

    def rest(self, hopeful: bool) -> Rest:
        """Its state under the design load, on the best base or on the worst."""
        rest = self._solved_rest(hopeful)
        if self.downdrag is not None:
            rest = rest._replace(neutral_plane_m=self.downdrag.neutral_depth_m)
        if self.with_drag_on_head is not None:
            moved_mm = self.with_drag_on_head._solved_rest(hopeful).settlement_mm
            rest = rest._replace(settlement_mm=max(rest.settlement_mm, moved_mm))
        return rest._replace(force_kn=rest.force_kn + self.added_drag_kn(hopeful))

    def added_drag_kn(self, hopeful: bool) -> float:
        """The drag that its curves do not give."""
        if self.downdrag is not None:
            return self.downdrag.drag_kn
        ground = self.case.ground
        if not ground.moves or max(given(ground.settlement).settlement_mm) <= 0:
            return 0.0
        depth_m = min(self._solved_rest(hopeful).overtaken_m, self.case.pile.toe_depth_m)
        if depth_m not in self._added_kn:
            self._added_kn[depth_m] = unsolved_drag_kn(self.basis, depth_m)
        return self._added_kn[depth_m]

    def _solved_rest(self, hopeful: bool) -> Rest:
        other = self.other_base is not None and hopeful == bool(self.base_source.gap)
        if other not in self._rests:
            self._rests[other] = self._rest(self.other_base if other else self.solved)
        return self._rests[other]

    def drag_kn(self, hopeful: bool) -> float:
        """What the ground adds to the design load, at the neutral plane."""
        return self.rest(hopeful).force_kn - given(given(self.case.demands).load_kn)

    def _rest(self, solved: Solved | None) -> Rest:
        ground, load_kn = self.case.ground, given(given(self.case.demands).load_kn)
        if solved is None:
            return Rest(math.nan, load_kn, 0.0)
        answer, missing = given(solved[1].under_design_load), self.unknown_base
        settlement_mm = abs(answer.settlement_mm) if answer.exists else math.inf
        if not ground.moves:
            return Rest(settlement_mm, load_kn, 0.0, missing)
        if not answer.exists:  # Then all of the moving ground is taken to hang on the pile.
            foot_m = given(ground.settlement).foot_m
            drag_kn = peak_friction_kn(s for s in answer.chain.pile if s.top_m < foot_m)
            return Rest(settlement_mm, load_kn + drag_kn, foot_m, missing, foot_m)
        profile = along(answer.chain, np.array([answer.parameter]), answer.march)
        force_kn, depth_m = profile.greatest_force(0)
        overtaken_m = _overtaken_m(
            profile.depth_m[: profile.toe], profile.slip_mm[0, : profile.toe]
        )
        return Rest(
            settlement_mm, max(abs(force_kn), load_kn), max(depth_m, 0.0), missing, overtaken_m
        )


def _overtaken_m(depths_m: Array, slips_mm: Array) -> float:
    """Where the pile's slip past the ground last rises through zero."""
    if not len(behind := np.flatnonzero(slips_mm < 0)):
        return 0.0
    ends = slice(behind[-1], behind[-1] + 2)
    return float(np.interp(0.0, slips_mm[ends], depths_m[ends]))


def solve_for_checks(piles: Sequence[TriedPile]) -> None:
    """Solve, all together, those of the piles whose checks read a curve."""
    needed = [pile for pile in piles if pile.case.verdict_reads_a_curve]
    _solve(needed)
    for pile in needed:
        pile.with_drag_on_head = _with_drag_on_head(pile)
    if loaded := [pile.with_drag_on_head for pile in needed if pile.with_drag_on_head]:
        _solve(loaded)


def _with_drag_on_head(pile: TriedPile) -> TriedPile | None:
    """The added drag as a load on the head, which shortens the pile by more than drag does."""
    case, design = pile.case, given(pile.case.demands)
    added_kn = max(pile.added_drag_kn(hopeful) for hopeful in (False, True))
    if not added_kn and pile.downdrag is None:
        return None
    if pile.downdrag is not None:
        top_m = max(case.no_friction.top_m, pile.downdrag.neutral_depth_m)
        case = replace(case, no_friction=replace(case.no_friction, top_m=top_m))
    design = replace(design, load_kn=given(design.load_kn) + added_kn)
    return TriedPile(Basis(replace(case, design=design)))


def _solve(needed: Sequence[TriedPile]) -> None:
    fresh = [pile for pile in needed if pile.solved is None]
    assemblies = [assemble(replace(pile.case, at=At()), Notes()) for pile in fresh]
    for pile, solved in zip(fresh, zip(assemblies, solve(assemblies), strict=True), strict=True):
        pile.solved = solved
    doubtful = [pile for pile in needed if pile.unknown_base]
    assemblies = [_on_other_base(pile) for pile in doubtful]
    for pile, solved in zip(doubtful, zip(assemblies, solve(assemblies), strict=True), strict=True):
        pile.other_base = solved


def _on_other_base(pile: TriedPile) -> Assembly:
    """On an unlimited base where the figures count none, and on none where they count one."""
    assembly, _ = given(pile.solved)
    curve = _UNLIMITED_BASE if pile.base_source.gap else NO_RESISTANCE
    chain = assembly.chain._replace(base=given(assembly.chain.base)._replace(curve=curve))
    return assembly._replace(case=replace(assembly.case, at=At()), chain=chain)
