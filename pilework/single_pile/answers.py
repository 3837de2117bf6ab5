"""A pile's state at each of the loads and settlements that its case asks for."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pilework.lockstep.layout import Layout
from pilework.lockstep.numbers import is_nan
from pilework.model.at import At
from pilework.model.faults import refusal
from pilework.single_pile.assembly import Assembly
from pilework.single_pile.criterion import criterion_settlement_mm
from pilework.single_pile.surroundings import dragged, hanging, pulled
from pilework.solver.batch import Batch
from pilework.solver.chain import Chain
from pilework.solver.march import LOAD, PARAMETER, March
from pilework.solver.path import Path, paths
from pilework.solver.springs import Array, Indices


class Answer(NamedTuple):
    """A state of a chain, in the signs of a document. Its figures are NaN where there is none."""

    chain: Chain
    parameter: float
    load_kn: float
    settlement_mm: float
    base_load_kn: float
    base_settlement_mm: float
    pulled: bool = False
    rest: "Answer | None" = None
    """In uplift: the pile hanging under its own weight, from which movements are measured."""
    march: March | None = None
    """The chain's own, if it was solved alone."""

    @property
    def exists(self) -> bool:
        return not is_nan(self.settlement_mm)


class Answers(NamedTuple):
    """The answers at the loads and then at the settlements, and the greatest pull that is held."""

    states: list[Answer]
    uplift_limit_kn: float | None = None


def is_plain(assembly: Assembly, at: At) -> bool:
    """Whether every answer lies on the path of the pile in still ground."""
    still = assembly.case.ground.settlement is None
    return still and min((0.0, *at.loads_kn, *at.settlements_mm)) >= 0


def resolved(path: Path, loads_kn: Array, settlements_mm: Array) -> Array:
    """The path's states at these targets, or a refusal where one exists and cannot be found."""
    states = path.at(loads_kn, settlements_mm)
    exists = np.concatenate([loads_kn <= path.limit_kn[:, None], ~np.isnan(settlements_mm)], axis=1)
    if (exists & np.isnan(states[PARAMETER])).any():
        raise refusal(
            "/at",
            "No equilibrium could be resolved: the pile is so flexible for its soil that its head "
            "does not feel its toe. Check the moduli and the curves, or shorten the pile.",
        )
    return states


class Targets:
    """What some chains are asked, as arrays of (cases, n), and the states that answer it."""

    def __init__(self, layout: Layout, asked: Sequence[At]) -> None:
        self._layout, self._asked = layout, asked
        self._loads_kn = layout.table([at.loads_kn for at in asked])
        self._settlements_mm = layout.table([at.settlements_mm for at in asked])
        self._width = self._loads_kn.shape[1]
        count = self._width + self._settlements_mm.shape[1]
        self._states = np.full((5, layout.count, count), np.nan)
        self._marches: dict[int, March] = {}

    def solve(self, path: Path, cases: Indices, more_mm: Array) -> Array:
        """Answer these cases on their path, and give its states at further settlements."""
        loads_kn, settlements_mm = self._loads_kn[cases], self._settlements_mm[cases]
        used = np.flatnonzero(~np.isnan(np.hstack([loads_kn, settlements_mm])).all(axis=0))
        loads, settlements = used[used < self._width], used[used >= self._width] - self._width
        states = resolved(
            path, loads_kn[:, loads], np.hstack([settlements_mm[:, settlements], more_mm])
        )
        states[LOAD, :, : len(loads)] = loads_kn[:, loads]
        self._states[:, cases[:, None], used] = states[..., : len(used)]
        if len(cases) == 1:
            self._marches[cases.item()] = path.march
        return states[..., len(used) :]

    def answers(self, chains: Sequence[Chain]) -> list[list[Answer]]:
        """Each chain's answers at its loads, and then at its settlements."""
        states, width = self._layout.parted(self._states.transpose(1, 2, 0)), self._width
        return [
            [
                Answer(chain, *state)._replace(march=self._marches.get(place.start))
                for state in own[: len(at.loads_kn)] + own[width : width + len(at.settlements_mm)]
            ]
            for chain, at, own, place in zip(
                chains, self._asked, states, self._layout.places, strict=True
            )
        ]


def answers_of(assemblies: Sequence[Assembly], asked: Sequence[At]) -> list[Answers]:
    """The answers of any cases, also under moving ground and in uplift."""
    pushes, chains = [], []
    for assembly, at in zip(assemblies, asked, strict=True):
        moving = assembly.case.ground.settlement
        chains.append(assembly.chain if moving is None else dragged(assembly, moving))
        loads = [load for load in at.loads_kn if load >= 0]
        pushes.append(At(loads, [s for s in at.settlements_mm if s >= 0 or moving is not None]))
    down, _ = _solve(assemblies, chains, pushes)
    found = [Answers(states) for states in down]
    lifting = [i for i, states in enumerate(down) if len(states) < _count(asked[i])]
    lifted = _lift([assemblies[i] for i in lifting], [asked[i] for i in lifting])
    for index, (up, limit_kn) in zip(lifting, lifted, strict=True):
        at, still = asked[index], assemblies[index].case.ground.settlement is None
        upward = [load < 0 for load in at.loads_kn] + [s < 0 and still for s in at.settlements_mm]
        sources = iter(down[index]), iter(up)
        found[index] = Answers([next(sources[is_up]) for is_up in upward], limit_kn)
    return found


def _count(at: At) -> int:
    return len(at.loads_kn) + len(at.settlements_mm)


def _solve(
    assemblies: Sequence[Assembly], chains: Sequence[Chain], asked: Sequence[At]
) -> tuple[list[list[Answer]], list[float]]:
    """Each chain's answers, and its limit load."""
    if not chains:
        return [], []
    spans_mm = [criterion_settlement_mm(assembly.case) for assembly in assemblies]
    layout = Layout(chain.cohort for chain in chains)
    targets, limits_kn = Targets(layout, asked), np.empty(layout.count)
    for indices, path in paths(chains, layout.gathered(spans_mm), layout):
        targets.solve(path, np.array(indices), np.empty((len(indices), 0)))
        limits_kn[indices] = path.limit_kn
    return targets.answers(chains), layout.parted(limits_kn)


def _lift(assemblies: Sequence[Assembly], asked: Sequence[At]) -> list[Answers]:
    """The answers at negative loads and settlements, measured from the pile at rest."""
    if not assemblies:
        return []
    still = [pulled(assembly, None) for assembly in assemblies]
    layout, batch = Layout(chain.cohort for chain in still), Batch(still)
    weights, hangs = layout.parted(batch.drag_kn), layout.parted(hanging(batch))
    rests, _ = _solve(assemblies, still, [At([0.0] if own else []) for own in hangs])

    chains, pulls = [], []
    for assembly, at, rest, weight in zip(assemblies, asked, rests, weights, strict=True):
        moving = assembly.case.ground.settlement
        chains.append(pulled(assembly, moving))
        rest_mm = rest[0].settlement_mm if rest else 0.0
        # A pile that its shaft cannot hold stays on its base until the pull passes its weight.
        loads = [-p if rest or -p > weight else math.nan for p in at.loads_kn if p < 0]
        pulls.append(At(loads, [rest_mm - s for s in at.settlements_mm if s < 0 and not moving]))
    solved, limits = _solve(assemblies, chains, pulls)

    found = []
    for at, rest, states, limit_kn in zip(asked, rests, solved, limits, strict=True):
        mirrored = [_mirrored(state, rest[0] if rest else None) for state in states]
        loads = [load for load in at.loads_kn if load < 0]
        for index, load in enumerate(loads):
            if is_nan(states[index].load_kn):
                mirrored[index] = Answer(states[index].chain, math.nan, load, 0.0, 0.0, 0.0, True)
        for index, settlement in zip(
            range(len(loads), len(states)), (s for s in at.settlements_mm if s < 0), strict=False
        ):
            mirrored[index] = mirrored[index]._replace(settlement_mm=settlement)
        found.append(Answers(mirrored, limit_kn))
    return found


def _mirrored(state: Answer, rest: Answer | None) -> Answer:
    head_mm, toe_mm = (rest.settlement_mm, rest.base_settlement_mm) if rest else (0.0, 0.0)
    return Answer(
        state.chain,
        state.parameter,
        -state.load_kn,
        head_mm - state.settlement_mm,
        abs(state.base_load_kn),
        toe_mm - state.base_settlement_mm,
        True,
        rest,
    )
