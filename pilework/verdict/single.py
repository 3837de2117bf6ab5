"""The verdict on a single pile."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pilework.model.fields import given
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.result import Notes
from pilework.model.verdict import Design, Verdict
from pilework.standards.combination import Combination
from pilework.verdict import checks
from pilework.verdict.assumptions import note_judging, warn_of_guessed_strength
from pilework.verdict.factoring import combinations_of, overall_factor
from pilework.verdict.measures import Measure, Measured, Trial, conclude, with_plunge, worst_of_each
from pilework.verdict.terms import Loading
from pilework.verdict.tried_pile import Solved, TriedPile, solve_for_checks
from pilework.verdict.unknowns import Unknown, combinations, unknowns_of


class Subject(NamedTuple):
    """A checked case to judge."""

    case: LoadSettlementCase
    notes: Notes
    """Receives the verdict's defaults, assumptions and warnings."""
    solved: Solved | None = None
    """The case as it stands, if it has been solved already."""
    measured: Measured | None = None
    """If given, receives each check at its worst in each combination."""


class _Trials(NamedTuple):
    unknowns: Sequence[Unknown]
    piles: dict[tuple[int, ...], TriedPile]


def judge(subjects: Sequence[Subject]) -> list[Verdict | None]:
    """Each pile's verdict, or None for a case without a design section.

    Every combination of what a case leaves unknown is tried. The trials that need a curve are
    solved together. Raises InputError if a trial has no answer.
    """
    trials = [None if subject.case.demands is None else _trials(subject) for subject in subjects]
    if any(trials):
        solve_for_checks([pile for own in trials if own for pile in own.piles.values()])
    return [own and _verdict(subject, own) for subject, own in zip(subjects, trials, strict=True)]


def _trials(subject: Subject) -> _Trials:
    case, piles = subject.case, {}
    unknowns = unknowns_of([case], pulled=bool(given(case.demands).uplift_kn))
    for choices, change in combinations(unknowns):
        changed = change(case)
        if changed is case and subject.solved is not None:
            piles[choices] = TriedPile(subject.solved[0].basis, subject.solved)
        else:
            piles[choices] = TriedPile.of(changed)
    return _Trials(unknowns, piles)


def _verdict(subject: Subject, trials: _Trials) -> Verdict:
    design, notes, first = (
        given(subject.case.demands),
        subject.notes,
        next(iter(trials.piles.values())),
    )
    ways, measured = combinations_of(design, [first], None, notes), {}
    for choices, pile in trials.piles.items():
        worst = measured[Trial(choices, False)] = _measures(pile, design, ways, False)
        if any(measure.missing for measure in worst):
            measured[Trial(choices, True)] = _measures(pile, design, ways, True)
    note_judging(first, design, bool(design.uplift_kn), notes)
    if subject.solved is not None and design.load_kn is not None:
        warn_of_settlement(subject.case, design, subject.solved, notes)
    if subject.measured is not None:
        subject.measured.extend(worst_of_each(measured.values(), ways))
    share = None if design.load_kn is None else design.share_of(design.load_kn)
    missing = [unknown.missing for unknown in trials.unknowns]
    verdict = conclude(measured, missing, overall_factor(ways, first, share), design.standard)
    warn_of_guessed_strength(verdict, [first.case.pile], notes)
    return verdict


def _measures(
    pile: TriedPile, design: Design, ways: Sequence[Combination], hopeful: bool
) -> list[Measure]:
    may_plunge = design.load_kn is not None and pile.case.may_plunge_unseen
    plunge = checks.settlement(pile, None, hopeful) if may_plunge else None
    asked = [measure for way in ways for measure in _factored(pile, design, way, hopeful)]
    limit_mm = design.settlement_limit_mm
    if design.load_kn is not None and (limit_mm is not None or pile.case.ground.moves):
        asked.append(checks.settlement(pile, limit_mm, hopeful))
    return with_plunge(asked, plunge)


def _factored(
    pile: TriedPile, design: Design, way: Combination, hopeful: bool
) -> Iterator[Measure]:
    actions = way.actions
    if design.load_kn is not None:
        load_kn = design.load_kn * actions.on(design.share_of(design.load_kn))
        yield from checks.compression(pile, load_kn, way, hopeful)
        drag_kn = actions.drag * pile.drag_kn(hopeful)
        yield from checks.strength(pile.case, load_kn + drag_kn, way, hopeful, Loading(drag_kn))
    if design.uplift_kn:
        pull_kn = design.uplift_kn * actions.on(design.uplift_share)
        yield from checks.uplift(pile, pull_kn, way, hopeful)
        yield from checks.strength(pile.case, -pull_kn, way, hopeful, Loading(pulled=True))


def warn_of_settlement(
    case: LoadSettlementCase, design: Design, solved: Solved, notes: Notes
) -> None:
    """Warn if the solved pile settles far under its design load, and no check sees that."""
    if design.settlement_limit_mm is None and not case.ground.moves:
        moved_mm = given(solved[1].under_design_load).settlement_mm
        warn_if_unchecked(case, math.inf if math.isnan(moved_mm) else moved_mm, notes)


def warn_if_unchecked(case: LoadSettlementCase, settlement_mm: float, notes: Notes) -> None:
    """Warn of a large settlement that no check sees, for want of a limit."""
    usual_mm = checks.settlement_limit_mm(case, None)
    if settlement_mm > usual_mm:
        moves = "finds no rest" if settlement_mm == math.inf else f"settles {settlement_mm:,.1f} mm"
        notes.warn(
            "settlement_not_checked",
            f"Under the design load the pile {moves}, where {usual_mm:g} mm is the usual most. "
            "Give design.settlement_limit_mm to have that checked.",
            "/design/settlement_limit_mm",
        )
