"""The different piles of a group, each assembled once and asked about many piles at a time."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from pilework.model.at import At
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.pile import Pile
from pilework.model.pile_group import PileGroupCase
from pilework.model.result import Notes
from pilework.single_pile.answers import resolved
from pilework.single_pile.assembly import Assembly
from pilework.single_pile.criterion import criterion_settlement_mm
from pilework.single_pile.surroundings import hanging, pulled
from pilework.solver.chain import Chain
from pilework.solver.march import LOAD, SETTLEMENT
from pilework.solver.path import Path, paths
from pilework.solver.springs import Array, Indices

_MOST_WARNINGS_OF_A_CODE = 10
_GROUPS_OWN = (
    "load_exceeds_capacity",
    "load_exceeds_limit",
    "surcharge_without_drag",
    "drag_in_verdict_only",
)
"""The group gives these warnings itself: with the piles' names, or for its own ground."""


def single_cases(case: PileGroupCase) -> tuple[list[LoadSettlementCase], Indices]:
    """A single pile's case for each kind, in still ground, and each pile's kind."""
    numbers: dict[tuple[Pile, bool], int] = {}
    keys = (
        (place.sized(case.pile), case.grouting is not None and place.grouted is not False)
        for place in case.places
    )
    kinds = np.array([numbers.setdefault(key, len(numbers)) for key in keys])
    return [case.single(pile, grouted) for pile, grouted in numbers], kinds


class Kinds:
    """The kinds' curves. Arrays of movements and loads run over the group's piles."""

    def __init__(self, assemblies: Sequence[Assembly], kinds: Indices) -> None:
        self.assemblies, self.of_pile = assemblies, kinds
        self.members = [np.flatnonzero(kinds == kind) for kind in range(len(assemblies))]
        self.uplift_limits_kn: dict[int, float] = {}
        """Empty until a pile has been asked about tension."""

    @classmethod
    def joined(cls, groups: Sequence["Kinds"]) -> "Kinds":
        """The kinds and the piles of several groups in turn, to be asked about all at once."""
        firsts = np.cumsum([0, *(len(group.assemblies) for group in groups[:-1])])
        of_pile = [first + group.of_pile for first, group in zip(firsts, groups, strict=True)]
        return cls([own for group in groups for own in group.assemblies], np.concatenate(of_pile))

    def tabulate(self, movements_mm: Array) -> Array:
        """(piles, points): the loads at movements that all piles share."""
        each = np.arange(len(self.members))[:, None]
        return self._answer(np.tile(movements_mm, each.shape), each, LOAD)[self.of_pile]

    def loads_kn(self, movements_mm: Array) -> Array:
        """The loads at movements of (piles, points)."""
        return self._answer(movements_mm, self._piles, LOAD)

    def movements_mm(self, loads_kn: Array) -> Array:
        """Each pile's movement under its load; NaN beyond its limit."""
        return self._answer(loads_kn[:, None], self._piles, SETTLEMENT)[:, 0]

    def _paths(self, chains: Sequence[Chain]) -> list[tuple[list[int], Path]]:
        # Kinds are solved together only with those of like number, since short rows are padded.
        sizes = np.array([len(members).bit_length() for members in self.members])
        spans_mm = np.array([criterion_settlement_mm(own.case) for own in self.assemblies])
        return [
            (alike[indices].tolist(), path)
            for alike in (np.flatnonzero(sizes == size) for size in np.unique(sizes))
            for indices, path in paths([chains[kind] for kind in alike.tolist()], spans_mm[alike])
        ]

    @cached_property
    def pushed(self) -> list[tuple[list[int], Path]]:
        """The paths in compression, each with its kinds."""
        return self._paths([assembly.chain for assembly in self.assemblies])

    @cached_property
    def _pulled(self) -> list[tuple[list[int], Path, Array, Array]]:
        """The paths in uplift, with the movement at rest and the pull that first moves each pile.

        At rest a pile hangs on its shaft. One that cannot stays on its base up to its weight.
        """
        found = []
        for kinds, path in self._paths([pulled(own, None) for own in self.assemblies]):
            weights_kn = path.batch.drag_kn[:, None]
            hangs = hanging(path.batch)[:, None]
            rest = resolved(path, np.where(hangs, 0.0, np.nan), weights_kn[:, :0])
            rest_mm = np.where(hangs, rest[SETTLEMENT], 0.0)
            found.append((kinds, path, rest_mm, np.where(hangs, 0.0, weights_kn)))
            self.uplift_limits_kn.update(zip(kinds, path.limit_kn.tolist(), strict=True))
        return found

    @cached_property
    def _piles(self) -> Indices:
        """Each kind's piles, in a row that is filled up with -1."""
        piles = np.full((len(self.members), max(map(len, self.members))), -1)
        for row, members in zip(piles, self.members, strict=True):
            row[: len(members)] = members
        return piles

    def _answer(self, targets: Array, rows: Indices, wanted: int) -> Array:
        """What is `wanted` at these targets. `rows` holds each kind's rows of them, as `_piles`."""
        targets = np.vstack([targets, np.zeros(targets.shape[1])])
        found = np.zeros(targets.shape)

        def sizes(kinds: list[int], sign: int) -> tuple[Indices, Array]:
            """The kinds' rows, and the sizes of their targets of one sign; NaN for the others."""
            own = rows[kinds]
            own = own[:, (own >= 0).any(axis=0)]
            asked = sign * targets[own].reshape(len(own), -1)
            return own, np.where(asked > 0, asked, np.nan)

        for kinds, path in self.pushed:
            own, down = sizes(kinds, 1)
            found[own] = np.where(down > 0, _on(path, down, wanted), 0).reshape(*own.shape, -1)
        for kinds, path, rest_mm, still_kn in self._pulled if (targets < 0).any() else ():
            own, up = sizes(kinds, -1)
            if wanted == LOAD:
                lifted = _on(path, up + rest_mm, LOAD)
            else:
                moved_mm = _on(path, np.where(up > still_kn, up, np.nan), SETTLEMENT) - rest_mm
                lifted = np.where(up > still_kn, moved_mm, 0.0)
            found[own] -= np.where(up > 0, lifted, 0).reshape(*own.shape, -1)
        return found[:-1]


def _on(path: Path, targets: Array, wanted: int) -> Array:
    """The loads at these settlements, or the settlements under these loads. NaN gives NaN."""
    found, used = targets.copy(), ~np.isnan(targets).all(axis=0)
    if used.any():
        asked = (targets[:, :0], targets[:, used])
        found[:, used] = resolved(path, *(asked if wanted == LOAD else asked[::-1]))[wanted]
    return found


def gather_notes(assemblies: Sequence[Assembly], notes: Notes) -> None:
    """Add the kinds' notes to the group's. A value in which they differ stands for each kind."""
    codes: Counter[str] = Counter()
    for caution in dict.fromkeys(w for assembly in assemblies for w in assembly.notes.warnings):
        codes[caution.code] += 1
        if codes[caution.code] <= _MOST_WARNINGS_OF_A_CODE and caution.code not in _GROUPS_OWN:
            notes.add([caution])
    records = [assembly.notes.provenance(At(), "", "") for assembly in assemblies]
    for entries, add in (
        ([record.defaults for record in records], notes.default),
        ([record.derived for record in records], notes.derive),
    ):
        values = Counter(key for key, _ in {(u.key, u.value) for own in entries for u in own})
        for kind, own in enumerate(entries):
            for used in own:
                key = used.key if values[used.key] == 1 else f"kinds.{kind}.{used.key}"
                if key != "curve.points":
                    add(key, used.value, used.basis)
    notes.assume("Each pile's own curve is that of load_settlement, whose assumptions follow.")
    for assembly in assemblies:
        for statement in assembly.notes.assumptions:
            notes.assume(statement)
