"""Piles under one cap: each on its own curve, with elastic interaction between them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from pilework.basis.record import stated_record
from pilework.cpt.findings import interpreted_layers
from pilework.group.kinds import Kinds, gather_notes, single_cases
from pilework.group.plan import Plan
from pilework.group.response import GroupResponse, LaidOut, lay_out, respond
from pilework.group.sharing import Shares
from pilework.group.warnings import warn_of_loads
from pilework.model.at import At
from pilework.model.faults import InputError
from pilework.model.load_settlement import LoadSettlementSummary
from pilework.model.pile_group import (
    PileGroupCase,
    PileGroupResult,
    PileGroupSummary,
    PileInGroup,
    PileKind,
)
from pilework.model.result import Notes
from pilework.model.verdict import summarised
from pilework.model.verify import verify
from pilework.single_pile.assembly import Assembly
from pilework.single_pile.description import note_making
from pilework.single_pile.solution import Solution, solve
from pilework.single_pile.summary import drags_of, summary_of
from pilework.single_pile.warnings import warn_of
from pilework.solver.chain import segments_of
from pilework.solver.springs import Array
from pilework.steps.calculation import curve_calculation
from pilework.together import solve_or_bisect
from pilework.verdict.group import judge_group
from pilework.verdict.measures import Measured

_METHOD = "Load transfer for each pile, with elastic interaction through shafts and bases"
_SOURCE = "Randolph and Wroth (1979), carried over to layers and unlike piles by reciprocity"

_Alone = tuple[Assembly, Solution, LoadSettlementSummary]


def pile_group(case: PileGroupCase) -> PileGroupResult:
    """Share a cap's load among its piles, and compute their settlements.

    Each pile follows its own load-transfer curve, and they interact elastically after Randolph and
    Wroth (1979).

    Args:
        case: The pile, the ground, the layout (m), and the cap with its load (kN) and moments
            (kN·m).

    Returns:
        Each pile's load and settlement, the cap's tilt, the settlement ratio, and any verdict.

    Raises:
        InputError: If the case is at fault or cannot be answered. Each fault names its field.
    """
    verify(case)
    return _results([case], with_steps=True)[0]


def summarise(cases: Sequence[PileGroupCase]) -> list[PileGroupResult | InputError]:
    """Run `pile_group` on many cases, solving together those whose loads statics alone shares.

    Args:
        cases: Cases that have passed `verify`; they are not checked again.

    Returns:
        For each case in order, its result or the InputError that refuses it.
    """
    return solve_or_bisect(_results, cases, InputError)


def _results(cases: Sequence[PileGroupCase], with_steps: bool = False) -> list[PileGroupResult]:
    notes = [Notes() for _ in cases]
    groups = [lay_out(c, *single_cases(c), own) for c, own in zip(cases, notes, strict=True)]
    # One pile in tension would bring the uplift curves of all that are solved with it.
    pushed = [i for i, own in enumerate(groups) if own.is_determinate and own.static_kn.min() >= 0]
    batches = [pushed, *([i] for i in sorted(set(range(len(cases))) - set(pushed)))]
    found: dict[int, PileGroupResult] = {}
    for batch in filter(None, batches):
        solved = _together([groups[i] for i in batch], [notes[i] for i in batch], with_steps)
        found.update(zip(batch, solved, strict=True))
    return [found[index] for index in range(len(cases))]


def _together(
    groups: Sequence[LaidOut], notes: Sequence[Notes], with_steps: bool
) -> list[PileGroupResult]:
    """The results of any one group, or of several determinate ones in compression."""
    kinds = groups[0].kinds
    moved_mm: Sequence[Array | None] = [None]
    if len(groups) > 1:
        kinds, loads_kn = Kinds.joined([g.kinds for g in groups]), [g.static_kn for g in groups]
        ends = np.cumsum([len(own) for own in loads_kn[:-1]])
        moved_mm = np.split(kinds.movements_mm(np.concatenate(loads_kn)), ends)
    responses = list(map(respond, groups, notes, moved_mm))
    assemblies = [own for response in responses for own in _at_extreme_loads(response)]
    solutions = solve(assemblies, known=kinds.pushed)
    summaries = map(summary_of, assemblies, solutions, drags_of(assemblies, solutions))
    alone = zip(assemblies, solutions, summaries, strict=True)
    return [
        _result(group.case, response, list(islice(alone, len(group.singles))), own, with_steps)
        for group, response, own in zip(groups, responses, notes, strict=True)
    ]


def _result(
    case: PileGroupCase,
    response: GroupResponse,
    alone: Sequence[_Alone],
    notes: Notes,
    with_steps: bool,
) -> PileGroupResult:
    kinds, plan, shares = response.kinds, response.plan, response.shares
    of_pile = kinds.of_pile
    described = _described(kinds, alone, response.radii_m, judged=case.design is not None)
    utilisation = _utilisation(shares.loads_kn, [described[kind] for kind in of_pile])
    summary = _summary(case, plan, shares, utilisation, described)
    warn_of_loads(case, shares, utilisation, summary, notes)
    gather_notes(kinds.assemblies, notes)
    measured: Measured | None = [] if with_steps else None
    verdict = judge_group(case, response, notes, measured)
    bases = [own.basis for own in kinds.assemblies]
    figures = np.array([shares.loads_kn, shares.settlements_mm, shares.own_mm, utilisation]).T
    peaks_kn = np.array([own.peak_kn for own in kinds.assemblies])
    stages = () if measured is None else curve_calculation(bases, case.design, measured)
    return PileGroupResult(
        summary=replace(summary, **summarised(verdict)),
        piles=[
            PileInGroup(place.name, place.x_m, place.y_m, kind, *map(_figure, own))
            for place, kind, own in zip(
                case.places, of_pile.tolist(), figures.tolist(), strict=True
            )
        ],
        kinds=described,
        verdict=verdict,
        method_record=stated_record(bases, float(peaks_kn[of_pile].sum())),
        calculation=stages if case.design else (),
        resistance_steps=() if case.design else stages,
        warnings=notes.warnings,
        interpreted_layers=interpreted_layers(case.ground),
        provenance=notes.provenance(case, _METHOD, _SOURCE),
    )


def _at_extreme_loads(response: GroupResponse) -> list[Assembly]:
    """Each kind alone, asked about the greatest push and pull on its piles."""
    kinds, shares, assemblies = response.kinds, response.shares, []
    for assembly, members in zip(kinds.assemblies, kinds.members, strict=True):
        carried_kn = shares.loads_kn[members][~np.isnan(shares.own_mm[members])]
        extremes = (carried_kn.max(initial=0), carried_kn.min(initial=0))
        at = At([float(load) for load in extremes if abs(load) > 1e-3])
        assemblies.append(assembly._replace(case=replace(assembly.case, at=at)))
    return assemblies


def _described(
    kinds: Kinds, solved: Sequence[_Alone], radii_m: Array, judged: bool
) -> list[PileKind]:
    """Each kind alone, with the warnings that it earns under its piles' extreme loads."""
    described = []
    for kind, (assembly, solution, alone) in enumerate(solved):
        pile = assembly.case.pile
        warn_of(assembly, solution, alone, judged)
        uplift_limit_kn = kinds.uplift_limits_kn.get(kind)
        note_making(assembly, uplift=uplift_limit_kn is not None)
        grouted = segments_of(
            [own for own in assembly.chain.stretches if own.part == "grouted_pile"]
        )
        described.append(
            PileKind(
                count=len(kinds.members[kind]),
                shape=pile.shape,
                diameter_m=pile.diameter_m,
                length_m=pile.length_m,
                grouted=assembly.case.grouting is not None,
                capacity_kn=alone.capacity_kn,
                capacity_criterion=alone.capacity_criterion,
                limit_load_kn=alone.limit_load_kn,
                uplift_limit_kn=None if uplift_limit_kn is None else _figure(uplift_limit_kn),
                initial_stiffness_kn_mm=alone.initial_stiffness_kn_mm,
                influence_radius_m=_figure(radii_m[kind]),
                base_diameter_m=pile.base_diameter_m,
                grouted_length_m=sum(s.bottom_m - s.top_m for s in grouted) or None,
            )
        )
    return described


def _utilisation(loads_kn: Array, kinds: Sequence[PileKind]) -> Array:
    pushed = np.array([kind.capacity_kn or np.nan for kind in kinds])
    pulled = np.array([kind.uplift_limit_kn or np.inf for kind in kinds])
    return np.asarray(abs(loads_kn) / np.where(loads_kn < 0, pulled, pushed))


def _summary(
    case: PileGroupCase, plan: Plan, shares: Shares, utilisation: Array, kinds: Sequence[PileKind]
) -> PileGroupSummary:
    settlements_mm = shares.settlements_mm
    load_kn = case.cap.load_kn + sum(place.load_kn for place in case.piles)
    mean_mm, apart_mm = settlements_mm.mean(), shares.apart_mm.mean()
    along_x, along_y = plan.slopes(settlements_mm) + 0 * mean_mm
    return PileGroupSummary(
        pile_count=len(case.places),
        load_kn=load_kn,
        settlement_mm=_figure(mean_mm),
        max_settlement_mm=_figure(settlements_mm.max()),
        differential_settlement_mm=_figure(round(np.ptp(settlements_mm), 9)),
        tilt_rad=_figure(round(math.hypot(along_x, along_y), 12)),
        rotation_x_rad=_figure(round(along_y, 12) + 0.0),
        rotation_y_rad=_figure(round(along_x, 12) + 0.0),
        settlement_ratio=_figure(mean_mm / apart_mm) if load_kn * apart_mm > 0 else None,
        max_pile_load_kn=_figure(shares.loads_kn.max()),
        min_pile_load_kn=_figure(shares.loads_kn.min()),
        max_utilisation=_figure(utilisation.max()),
        sum_of_capacities_kn=sum(kind.count * kind.capacity_kn for kind in kinds),
    )


def _figure(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
