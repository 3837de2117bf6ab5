"""The whole calculation of a pile or a group: its resistance, and then its checks."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from pilework.basis.resistance_sum import ResistanceSum, own_toe, rules_used, sum_resistances
from pilework.basis.sources import Basis
from pilework.model.calculation import CalculationStage
from pilework.model.result import Notes
from pilework.model.verdict import Design
from pilework.steps.figure import Figure, Sheet, kn
from pilework.steps.resistance import resistance_stages, shaft_total, ultimate
from pilework.steps.symbols import Symbols, symbols_of

if TYPE_CHECKING:
    from pilework.model.capacity import CapacitySummary
    from pilework.verdict.measures import Measured

_MOST_KINDS = 3


def capacity_calculation(
    basis: Basis, found: ResistanceSum, summary: "CapacitySummary", measured: "Measured"
) -> list[CalculationStage]:
    """From the pile's sizes to its allowable load, and then any checks."""
    sheet, symbols, design = Sheet(), symbols_of(summary.method), basis.case.demands
    stages, last = (
        [*resistance_stages(sheet, basis, found, symbols)],
        ultimate(basis, found, symbols),
    )
    if design is None or design.standard == "global":
        allowable = kn(symbols.allowable, summary.allowable_kn, symbols.safety_clause)
        last = allowable.by("{} / {}", last, Figure(symbols.safety, summary.factor_of_safety))
    stages.append(CalculationStage("sum", sheet.steps(last)))
    return [*stages, *_checks(sheet, measured, design, symbols)]


def curve_calculation(
    bases: Sequence[Basis], design: Design | None, measured: "Measured"
) -> list[CalculationStage]:
    """For a pile on its curves, or the kinds of a group: the curves' peaks, and then any checks.

    A kind after the third has lines only where it governs a check.
    """
    sums = [sum_resistances(basis, own_toe(basis), Notes()) for basis in bases[:_MOST_KINDS]]
    used = rules_used(sums[0].shaft, sums[0].base_parts[0].source)
    symbols = symbols_of(bases[0].case.method or (used[0].name if used else None))
    sheet, stages = Sheet(), list[CalculationStage]()
    for kind, (basis, found) in enumerate(zip(bases, sums, strict=False)):
        if found.shaft.faults or any(part.elastic for part in found.shaft.parts):
            continue
        with_base = basis.case.toe.model == "curve" and math.isfinite(found.base_kn[0])
        own = list(resistance_stages(sheet, basis, found, symbols, with_base))
        last = ultimate(basis, found, symbols) if with_base else shaft_total(found.shaft, symbols)
        said = "This is the sum of the curves' peaks."
        own.append(CalculationStage("sum", sheet.steps(last), basis=said))
        stages += (replace(stage, kind=kind if bases[1:] else None) for stage in own)
    stages += _checks(sheet, measured, design, symbols)
    return [stage for stage in stages if stage.steps]


def _checks(
    sheet: Sheet, measured: "Measured", design: Design | None, symbols: Symbols
) -> list[CalculationStage]:
    if design is None:
        return []
    from pilework.steps.checks import check_stages  # A case with no checks starts sooner without.

    return list(check_stages(sheet, measured, design, symbols))
