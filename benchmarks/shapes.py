"""Scores shapes of curve on measured piles, each scaled to LCPC's resistances.

    python -m benchmarks.shapes nejad-jaksa.csv

A pile's errors are in its load at the last settlement, and at the settlement that the test had
under half its last load. Where the second is positive, that settlement is underrated.
"""

import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray

import pilework as pw
from benchmarks.measured_piles import MeasuredPile, read_piles
from benchmarks.methods import IMPOSSIBLE, ground_of, pile_of
from pilework.codes import lcpc, unified
from pilework.codes.standard_curves import Shape, usual_shape
from pilework.codes.unit_resistance import Part
from pilework.cpt.correlations import CLAY_IC
from pilework.cpt.interpretation import Interpretation
from pilework.model.ground import Stratum
from pilework.model.soil import Soil

Array = NDArray[np.float64]


def shape_named(name: str, cpt: Interpretation, part: Part, pile: pw.Pile) -> Shape:
    """One of the published shapes, or the default for these readings."""
    if name == "Unified":
        return unified.shape(cpt, part, pile)
    is_clay = name == "API clay" or (name == "default" and cpt.ic.mean() > CLAY_IC)
    soil: Soil = "clay" if is_clay else "medium_sand"
    if name != "default":
        pile = replace(pile, installation="bored" if name == "O'Neill and Reese" else "driven")
    stratum = Stratum(0, pw.Layer(soil=soil, thickness_m=1), 0, 1)
    return usual_shape(stratum, part, pile, pw.Notes())


class Candidate(NamedTuple):
    """A shape for the shaft and one for the base, with their movements times `stretch`."""

    shaft: str
    base: str
    stretch: float = 1.0

    def __call__(self, cpt: Interpretation, part: Part, pile: pw.Pile) -> Shape:
        shape = shape_named(getattr(self, part), cpt, part, pile)
        return shape._replace(movements=tuple(self.stretch * mm for mm in shape.movements))


_BASES = ("default", "Unified", "O'Neill and Reese", "API sand")
CANDIDATES = [
    *(Candidate(*pair) for pair in product((*_BASES, "API clay"), _BASES)),
    *(Candidate("default", "default", stretch) for stretch in (0.25, 0.5, 2.0)),
]
"""The default is the first."""


def errors_of(piles: Sequence[MeasuredPile], candidate: Candidate) -> Array:
    """(piles, 2): the errors in the last load, and in half of it."""
    errors = []
    with patch.object(lcpc, "RULES", replace(lcpc.RULES, shape=candidate)):
        for pile in piles:
            loads_kn = np.array([1, 0.5]) * pile.loads_kn[-1]
            at = pw.At(
                settlements_mm=np.interp(loads_kn, pile.loads_kn, pile.settlements_mm).tolist()
            )
            case = pw.LoadSettlementCase(pile=pile_of(pile), ground=ground_of(pile), at=at)
            states = pw.load_settlement(case).at_settlements
            errors.append([state.load_kn for state in states] / loads_kn - 1)
    return np.array(errors)


def sites_of(piles: Sequence[MeasuredPile]) -> NDArray[np.intp]:
    """The file names no sites, so piles that share a sounding or an EA are taken as one."""
    sites = np.arange(len(piles))
    shared = ([f"qc{n}-mpa" for n in range(1, 6)], ["ea or ea effec (mn)"])
    for (a, first), (b, second) in combinations(enumerate(piles), 2):
        if any(all(first.row[key] == second.row[key] for key in keys) for keys in shared):
            sites[sites == sites[b]] = sites[a]
    return sites


def left_out(every: Array, sites: NDArray[np.intp], kinds: NDArray[np.bool_]) -> Array:
    """Each pile's errors by the candidate that does best on its kind of pile at the other sites."""
    missed = abs(every).sum(axis=2)
    others = (sites[:, None] != sites) & (kinds[:, None] == kinds)
    return np.asarray(every[(missed @ others).argmin(axis=0), np.arange(len(sites))])


def table(piles: Sequence[MeasuredPile]) -> Iterator[str]:
    every, sites = np.array([errors_of(piles, own) for own in CANDIDATES]), sites_of(piles)
    driven = np.array([pile_of(pile).is_driven() for pile in piles])
    rows = {
        f"{own.shaft}; {own.base}; × {own.stretch:g}": errors
        for own, errors in zip(CANDIDATES, every, strict=True)
    }
    rows["chosen at the other sites"] = left_out(every, sites, np.ones_like(driven))
    rows["the same, by installation"] = left_out(every, sites, driven)
    yield f"{len(piles)} piles at {len(set(sites))} sites. Errors are the median and the mean.\n"
    yield "| shaft; base | last load | half load | settlement underrated | gain on default |"
    yield "| --- " * 5 + "|"
    for name, own in rows.items():
        cells = [f"{np.median(abs(column)):.0%}, {column.mean():+.0%}" for column in own.T]
        gains = (abs(every[0]) - abs(own)).mean(axis=1)
        by_site = np.bincount(sites, gains - gains.mean())
        gain = f"{gains.mean():+.1%} ± {math.hypot(*by_site) / len(piles):.1%}"
        yield f"| {name} | {' | '.join(cells)} | {(own[:, 1] > 0).sum()} | {gain} |"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    possible = [pile for pile in read_piles(Path(sys.argv[1])) if pile.name not in IMPOSSIBLE]
    print(*table(possible), sep="\n")
