"""Demands against limits, and the verdict that follows from those of every trial."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, get_args

from pilework.model.standard import Standard
from pilework.model.verdict import (
    Check,
    CheckName,
    CombinationCheck,
    Missing,
    Verdict,
    VerdictStatus,
)
from pilework.standards.combination import Combination, GlobalFactor
from pilework.verdict.terms import Loading, Terms

_FULL = 1 + 1e-9
"""A utilisation that still passes, for all its rounding."""


class Measure(NamedTuple):
    """One check in one trial."""

    name: CheckName
    demand: float
    """Infinite where the pile finds no rest."""
    limit: float
    basis: str
    missing: tuple[Missing, ...] = ()
    """What the log or the pile lacks, and this measure therefore took at its worst."""
    combination: str | None = None
    """The set of partial factors, if any act on it."""
    terms: Terms | None = None
    """What its limit was made of, for the steps that a checker follows."""
    loading: Loading = Loading()
    """What its demand was made of."""

    @property
    def utilisation(self) -> float:
        return self.demand / self.limit if self.limit > 1e-9 else math.inf


Measured = list[tuple[Measure, Combination]]
"""Each check at its worst in each combination."""


class Trial(NamedTuple):
    """One way in which all that is unknown may turn out."""

    choices: tuple[int, ...]
    """For each unknown input, the index of the value that is tried."""
    hopeful: bool
    """Whether resistances and strengths that are not known count as unlimited, or as nil."""


def with_plunge(measures: list[Measure], plunge: Measure | None) -> list[Measure]:
    """The measures, and the settlement of a pile that finds no rest if they would let it pass."""
    passes = all(measure.utilisation <= _FULL for measure in measures)
    return [*measures, plunge] if passes and plunge and plunge.demand == math.inf else measures


def conclude(
    trials: Mapping[Trial, Sequence[Measure]],
    unknowns: Sequence[Missing],
    factor: float,
    standard: Standard,
) -> Verdict:
    """It passes if it does in every trial, and fails if it does in every trial."""
    checks = list(_checks(trials.values()))
    governing = max(checks, key=lambda c: math.inf if c.utilisation is None else c.utilisation)
    worst = {trial: max(m.utilisation for m in found) for trial, found in trials.items()}
    status, missing = _status(worst.values()), list[Missing]()
    if status == "incomplete":
        missing += (own for place, own in enumerate(unknowns) if _matters(worst, place))
        failing = (m for found in trials.values() for m in found if m.utilisation > _FULL)
        missing += (own for measure in failing for own in measure.missing)
    unique = list({own.pointer: own for own in missing}.values())
    return Verdict(status, governing.utilisation, governing.name, unique, checks, factor, standard)


def worst_of_each(trials: Iterable[Sequence[Measure]], ways: Sequence[Combination]) -> Measured:
    """Each check at its worst, in each combination and each of its forms, in a verdict's order.

    Its forms are such as the mean and the greatest load, or a push and a pull.
    """
    alike: dict[tuple[object, ...], list[Measure]] = {}
    for own in (measure for measures in trials for measure in measures):
        share = own.loading.share
        form = (type(own.terms), own.loading.pulled, share and share.taken)
        alike.setdefault((own.name, own.combination, *form), []).append(own)
    worst = sorted(map(_worst, alike.values()), key=lambda m: get_args(CheckName).index(m.name))
    named = {way.name: way for way in ways}
    return [(own, named.get(own.combination, GlobalFactor(1.0))) for own in worst]


def _checks(trials: Iterable[Sequence[Measure]]) -> Iterator[Check]:
    worst: dict[CheckName, list[Measure]] = {name: [] for name in get_args(CheckName)}
    factored: dict[CheckName, dict[str, list[Measure]]] = {name: {} for name in worst}
    for measures in trials:
        for measure in measures:
            if measure.combination is not None:
                factored[measure.name].setdefault(measure.combination, []).append(measure)
        for name in {measure.name for measure in measures}:
            worst[name].append(_worst(m for m in measures if m.name == name))
    for name, measures in worst.items():
        if measures:
            shown = _worst(measures)
            yield Check(
                name=name,
                demand=_figure(shown.demand),
                limit=shown.limit,
                unit="mm" if name == "settlement" else "kN",
                utilisation=_figure(shown.utilisation),
                status=_status([measure.utilisation for measure in measures]),
                basis=shown.basis,
                combinations=[_in_combination(*entry) for entry in factored[name].items()],
            )


def _in_combination(name: str, measures: Iterable[Measure]) -> CombinationCheck:
    shown = _worst(measures)
    return CombinationCheck(name, _figure(shown.demand), shown.limit, _figure(shown.utilisation))


def _worst(measures: Iterable[Measure]) -> Measure:
    return max(measures, key=lambda measure: measure.utilisation)


def _status(utilisations: Iterable[float]) -> VerdictStatus:
    passes = {utilisation <= _FULL for utilisation in utilisations}
    return "incomplete" if len(passes) > 1 else "pass" if True in passes else "fail"


def _matters(worst: Mapping[Trial, float], place: int) -> bool:
    """Whether another value of one unknown, alone, would ease a trial that fails."""
    alike: dict[Trial, set[float]] = {}
    for (choices, hopeful), utilisation in worst.items():
        others = Trial(choices[:place] + choices[place + 1 :], hopeful)
        alike.setdefault(others, set()).add(utilisation)
    return any(len(found) > 1 and max(found) > _FULL for found in alike.values())


def _figure(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
