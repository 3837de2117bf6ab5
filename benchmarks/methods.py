"""Scores each design method on measured piles.

    python -m benchmarks.methods nejad-jaksa.csv [doan-lehane-2021-bored.csv]

Nothing is tuned. The ground is five equal slices of 18 kN/m³, with water at 2 m, since the file
gives neither. Every figure is calculated over measured.
"""

import csv
import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import pilework as pw
from benchmarks.measured_piles import TRIPLED_FS4, MeasuredPile, read_piles
from pilework.codes import doan_lehane, lcpc
from pilework.model.method import METHODS

IMPOSSIBLE = {"2"}
"""It carried 30 MN in ground of 2.7 MPa."""
_STEP_M = 0.001


class Score(NamedTuple):
    piles: int
    mean: float
    cov: float
    median_error: float

    @classmethod
    def of(cls, ratios: Sequence[float]) -> "Score":
        found = np.array(ratios)
        mean, error = float(found.mean()), float(np.median(abs(found - 1)))
        return cls(len(found), mean, float(found.std(ddof=1)) / mean, error)

    def __str__(self) -> str:
        return f"{self.piles} | {self.mean:.2f} | {self.cov:.2f} | {self.median_error:.0%}"


def pile_of(measured: MeasuredPile) -> pw.Pile:
    """The pile, square if its area and perimeter say so, with the modulus that gives its EA."""
    row, area_m2 = measured.row, measured.number("a  bot-cm2") / 1e4
    width_m, is_open = measured.diameter_m, row["end of pile"] == "Open"
    square = not is_open and area_m2 < 0.9 * math.pi * width_m**2 / 4
    bore_m = math.sqrt(max(width_m**2 - 4 * area_m2 / math.pi, 0.0))
    pile = pw.Pile(
        shape="square" if square else "circle",
        diameter_m=math.pi * width_m / 4 if square else width_m,
        length_m=measured.length_m,
        head_depth_m=measured.number("l efec.-m") - measured.length_m,
        wall_thickness_m=(width_m - bore_m) / 2 if is_open else None,
        open_toe=is_open or None,
        installation="bored" if row["type of instalation"] == "Bored" else "driven",
        material="steel" if row["type of pile"] == "Steel" else "concrete",
    )
    return replace(pile, modulus_mpa=measured.number("ea or ea effec (mn)") / pile.section_area_m2)


def ground_of(measured: MeasuredPile) -> pw.Ground:
    """Five slices down to the toe, and under it the toe's qc at the last slice's friction ratio."""
    toe_m = measured.number("l efec.-m")
    qc_mpa = [measured.number(f"qc{n}-mpa") for n in range(1, 6)]
    fs_kpa = [measured.number(f"fs{n}-kpa") for n in range(1, 6)]
    fs_kpa[3] /= 3 if int(measured.name) in TRIPLED_FS4 else 1
    qc_mpa.append(measured.number("qc-bot-mpa"))
    fs_kpa.append(fs_kpa[4] * qc_mpa[5] / qc_mpa[4])
    tops_m = np.linspace(0, toe_m - _STEP_M, 6)
    depths_m = np.column_stack([tops_m, [*(tops_m[1:] - _STEP_M), toe_m * 1.2 + 6]]).ravel()
    dense_m = np.union1d(depths_m.round(4), np.arange(0, depths_m[-1], 0.1).round(4))
    columns = (np.interp(dense_m, depths_m, np.repeat(own, 2)).tolist() for own in (qc_mpa, fs_kpa))
    layer = pw.Layer(thickness_m=depths_m[-1], unit_weight_kn_m3=18)
    return pw.Ground(
        [layer], 2.0, sounding=pw.Sounding(dense_m.tolist(), next(columns), next(columns))
    )


def capacity_kn(measured: MeasuredPile) -> float | None:
    """The load at 0.1 D, or else the greatest load of a test that passed Davisson's line."""
    loads_kn, settlements_mm = np.array(measured.loads_kn), np.array(measured.settlements_mm)
    width_mm = 1000 * pile_of(measured).diameter_m
    if settlements_mm.max() >= 0.1 * width_mm:
        return float(np.interp(0.1 * width_mm, settlements_mm, loads_kn))
    elastic_mm = loads_kn * measured.length_m / measured.number("ea or ea effec (mn)")
    passed = settlements_mm >= elastic_mm + 3.81 + width_mm / 120
    return float(loads_kn.max()) if passed.any() else None


class Ratios(NamedTuple):
    """One pile's calculated over measured. None where the test or the curve has no such figure."""

    capacity: float | None
    last_load: float
    half_load_settlement: float | None


def ratios_of(measured: MeasuredPile, method: str) -> Ratios:
    """The capacity, the load at the last settlement, and the settlement at half the last load."""
    last_kn, last_mm = measured.loads_kn[-1], measured.settlements_mm[-1]
    half_mm = float(np.interp(last_kn / 2, measured.loads_kn, measured.settlements_mm))
    at = pw.At(loads_kn=[last_kn / 2], settlements_mm=[last_mm])
    case = pw.LoadSettlementCase(
        pile=pile_of(measured), ground=ground_of(measured), method=method, at=at
    )
    result, tested_kn = pw.load_settlement(case), capacity_kn(measured)
    ultimate_kn = result.method_record and result.method_record.calculated_kn
    settlement_mm = result.at_loads[0].settlement_mm
    return Ratios(
        ultimate_kn / tested_kn if tested_kn and ultimate_kn else None,
        (result.at_settlements[0].load_kn or 0.0) / last_kn,
        None if settlement_mm is None else settlement_mm / half_mm,
    )


def scores(piles: Sequence[MeasuredPile], method: str) -> list[Score]:
    """A score for each of `Ratios`, on the piles that the method is meant for."""
    suited = [
        pile
        for pile in piles
        if pile.name not in IMPOSSIBLE and METHODS[method].suits(pile_of(pile).is_driven())
    ]
    columns = zip(*(ratios_of(pile, method) for pile in suited), strict=True)
    return [Score.of([ratio for ratio in column if ratio is not None]) for column in columns]


def table(piles: Sequence[MeasuredPile]) -> Iterator[str]:
    yield "| method | figure | piles | mean | CoV | median error |"
    yield "| --- " * 6 + "|"
    for method in METHODS:
        try:
            found = scores(piles, method)
        except pw.InputError as error:
            lacking = error.faults[0].pointer.rpartition("/")[2]
            yield f"| {method} | not scored: the file has no {lacking} | | | | |"
            continue
        for figure, score in zip(Ratios._fields, found, strict=True):
            yield f"| {method} | {figure.replace('_', ' ')} | {score} |"


def bored_scores(path: Path) -> dict[str, Score]:
    """Unit friction and base pressure on Doan and Lehane's piles, from their mean qt and Ic."""
    with path.open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))

    def columns(*keys: str) -> NDArray[np.float64]:
        return np.array([[row[key] for key in keys] for row in rows if row[keys[0]]], float).T

    friction_kpa, qt_kpa, ic = columns("measured_shaft_kpa", "qt_kpa", "Ic")
    pulled = np.array([row["loading"] == "T" for row in rows if row["measured_shaft_kpa"]])
    kept = np.where(pulled & (ic < doan_lehane.SAND_IC), doan_lehane.SAND_IN_TENSION, 1.0)
    base_kpa, toe_kpa, toe_ic = columns("measured_base_kpa", "toe_qt_kpa", "toe_Ic")
    kc = np.take(lcpc.BASE_FACTORS["I"], lcpc.soil_class(toe_kpa, toe_ic))
    ratios = {
        "doan_lehane | friction": kept * doan_lehane.friction_kpa(qt_kpa, ic) / friction_kpa,
        "doan_lehane | base": doan_lehane.pressure_kpa(toe_kpa, toe_ic) / base_kpa,
        "lcpc | friction": lcpc.friction_kpa(qt_kpa, ic, "IA") / friction_kpa,
        "lcpc | base": kc * toe_kpa / base_kpa,
    }
    return {name: Score.of(own.tolist()) for name, own in ratios.items()}


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    measured_piles = read_piles(Path(sys.argv[1]))
    print(*table(measured_piles), sep="\n")
    if len(sys.argv) == 3:
        print("\n| method | figure | values | mean | CoV | median error |\n" + "| --- " * 6 + "|")
        print(
            *(f"| {name} | {own} |" for name, own in bored_scores(Path(sys.argv[2])).items()),
            sep="\n",
        )
