"""The steps of a verdict: each check's demand against its limit, in each combination."""

from collections.abc import Iterator

from pilework.model.calculation import CalculationStage, CheckForm
from pilework.model.verdict import Design
from pilework.standards.combination import GlobalFactor
from pilework.steps import blocks
from pilework.steps.demands import demand_of
from pilework.steps.figure import Figure, Sheet, kn, same
from pilework.steps.limits import Limits
from pilework.steps.resistance import layer_stages
from pilework.steps.symbols import Symbols
from pilework.verdict.measures import Measure, Measured
from pilework.verdict.terms import Blocked, Held, Lifted, Resisted, Spread


def check_stages(
    sheet: Sheet, measured: Measured, design: Design, symbols: Symbols
) -> Iterator[CalculationStage]:
    """Each check, after the layers whose friction it counts otherwise than the sheet has it."""
    for measure, way in measured:
        if _repeats_the_mean(measure, measured):
            continue
        terms, name = measure.terms, measure.name
        if isinstance(terms, Resisted) and not terms.on_curve:
            yield from layer_stages(sheet, terms.basis, terms.shaft, symbols, name)
        elif isinstance(terms, Held):
            yield from layer_stages(sheet, terms.basis, terms.pushed, symbols, name)
        if name == "settlement":
            demand = Figure("s", measure.demand, "mm", "read from the curve")
            limit = Figure("s_lim", measure.limit, "mm")
        else:
            demand = demand_of(measure, design, way, symbols)
            limit = _limit(measure, Limits(design.standard, way, symbols))
        used = Figure("η", measure.utilisation).by("{} / {}", demand, limit)
        yield CalculationStage(
            "check",
            sheet.steps(demand, limit, used),
            check=name,
            combination=measure.combination,
            basis=measure.basis,
            form=_form(measure),
        )


def _limit(measure: Measure, limits: Limits) -> Figure:
    terms, limit_kn = measure.terms, measure.limit
    if isinstance(terms, Resisted):
        return limits.compression(terms, limit_kn)
    if isinstance(terms, Held):
        return limits.uplift(terms, limit_kn)
    if isinstance(terms, Blocked):
        return blocks.pressed(terms, limit_kn, limits)
    if isinstance(terms, Lifted):
        return blocks.lifted(terms, limit_kn, limits)
    if isinstance(terms, Spread):
        return blocks.on_weak_layer(terms, limit_kn)
    symbol = "R" if isinstance(limits.way, GlobalFactor) else "R_d"
    return terms().giving(symbol, limit_kn, "kN") if terms else kn(symbol, limit_kn)


def _form(measure: Measure) -> CheckForm | None:
    if isinstance(measure.terms, Lifted | Spread):
        return "block" if isinstance(measure.terms, Lifted) else "weak_layer"
    if measure.loading.pulled:
        return "pull" if measure.name == "strength" else None
    forms: dict[str | None, CheckForm] = {"mean": "mean", "greatest": "greatest"}
    return forms.get(_taken(measure))


def _repeats_the_mean(measure: Measure, measured: Measured) -> bool:
    """Whether it is a group's greatest load, where that is no more than the mean."""
    return _taken(measure) == "greatest" and any(
        _taken(other) == "mean"
        and (other.name, other.combination) == (measure.name, measure.combination)
        and same(other.demand, measure.demand)
        and other.utilisation >= measure.utilisation - 1e-9
        for other, _ in measured
    )


def _taken(measure: Measure) -> str | None:
    return measure.loading.share.taken if measure.loading.share else None
