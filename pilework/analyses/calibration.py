"""A load_settlement case fitted to a measured curve."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from pilework.analyses.design_chain import resolve_chain
from pilework.analyses.head_response import trial_loads_at
from pilework.analyses.load_settlement import summarise
from pilework.loadtests.factors import Factors, chosen_factors, default_factors
from pilework.loadtests.fitting import r_squared
from pilework.loadtests.inversion import Inversion, invert
from pilework.loadtests.loading_curve import Array, loading_curve
from pilework.model.calibration import (
    CalibratedValue,
    CalibrationCase,
    CalibrationFit,
    CalibrationResult,
    CalibrationSummary,
    FittedParameter,
)
from pilework.model.curve import STANDARD_MODELS, Curve
from pilework.model.faults import InputError, refusal
from pilework.model.fields import given
from pilework.model.load_settlement import LoadSettlementCase, LoadSettlementSummary
from pilework.model.load_test import LoadingCurve
from pilework.model.plain import plain
from pilework.model.result import Notes
from pilework.model.scaling import with_value
from pilework.model.verify import verify
from pilework.single_pile.assembly import assemble
from pilework.single_pile.layer_curves import NO_RESISTANCE

_Z90 = 1.645
_MOST_POINTS = 30


def calibration(case: CalibrationCase) -> CalibrationResult:
    """Fit a pile's load-transfer parameters to its measured load-settlement curve.

    Bounded least squares on the loads of `load_settlement`, with a lognormal pull toward the
    starting values.

    Args:
        case: The starting pile and ground, the test's readings (kN, mm), and the parameters to
            free.

    Returns:
        The fitted factors with their intervals, and the calibrated document.

    Raises:
        InputError: If the case is at fault or cannot be answered. Each fault names its field.
    """
    verify(case)
    notes, readings = Notes(), case.readings
    curve = loading_curve(
        readings.load_kn, readings.settlement_mm, notes, procedure=readings.procedure
    )
    loads, settlements = _thinned(curve, notes)
    factors = _factors(case, notes)
    notes.defaults_of(case.calibrate, "calibrate", "noise_percent")
    notes.assume(
        "A load's error is noise_percent of it, and at least of a quarter of the greatest."
    )
    notes.assume("The intervals take the model as right, and as linear about the fit.")

    def model(rows: Array) -> Array:
        # Ground movement comes after a load test, which is over in days.
        cases = [_without_downdrag(trial) for trial in factors.cases(rows)]
        return trial_loads_at(cases, settlements)

    if case.ground.settlement is not None:
        notes.assume("The test is fitted without ground.settlement, which the document keeps.")
    low, high = np.array([factor.log_bounds for factor in factors.each]).T
    priors = np.log([factor.parameter.prior_factor for factor in factors.each])
    errors = case.calibrate.noise_percent / 100 * np.maximum(loads, loads.max() / 4)
    start_kn = trial_loads_at([_without_downdrag(case.starting_case)], settlements)[0]
    found = invert(model, loads, errors, priors, (low, high))
    calibrated = factors.cases(found.best[None])[0]
    verify(calibrated)
    before, after = _summaries(case.starting_case, calibrated, notes)
    parameters = list(_parameters(factors, found))
    findings = list(_findings(parameters, found, notes))
    _warn(found, after, curve, notes)
    if case.grouting is not None:
        notes.warn(
            "envelope_not_calibrated",
            f"The test is matched by the {case.grouting.factors} bound of the grouting factors, "
            "which then has no margin left. The calibrated document's other bounds and its "
            "ungrouted pile were not tested, and may be too high: do not design on them.",
        )
    band = _Z90 * found.curve_deviations
    return CalibrationResult(
        summary=CalibrationSummary(
            start_rms_kn=math.sqrt(np.mean((start_kn - loads) ** 2)),
            rms_kn=math.sqrt(np.mean((found.computed - loads) ** 2)),
            r_squared=r_squared(loads, found.computed),
            start_capacity_kn=before.capacity_kn,
            capacity_kn=after.capacity_kn,
            capacity_criterion=after.capacity_criterion,
            parameters_fitted=len(parameters),
            parameters_determined=sum(p.status == "determined" for p in parameters),
            converged=bool(found.converged),
        ),
        findings=findings,
        parameters=parameters,
        values=list(_values(factors, found, (low, high))),
        correlation=found.correlation.tolist(),
        fit=CalibrationFit(
            settlement_mm=settlements.tolist(),
            measured_kn=loads.tolist(),
            start_kn=start_kn.tolist(),
            calibrated_kn=found.computed.tolist(),
            low_kn=np.maximum(found.computed - band, 0.0).tolist(),
            high_kn=(found.computed + band).tolist(),
        ),
        used=curve,
        document={"analysis": "load_settlement", **plain(calibrated)},
        warnings=notes.warnings,
        provenance=notes.provenance(
            case,
            "Bounded least squares on the loads, with a lognormal pull toward the starting values",
            "The load-transfer model of load_settlement; scipy.optimize.least_squares",
        ),
    )


def _without_downdrag(case: LoadSettlementCase) -> LoadSettlementCase:
    if case.ground.settlement is None:
        return case
    return with_value(case, ("ground", "settlement"), None)


def _thinned(curve: LoadingCurve, notes: Notes) -> tuple[Array, Array]:
    """Points spread evenly along the curve: a logger's neighbouring readings share their errors."""
    loads, settlements = np.array(curve.load_kn), np.array(curve.settlement_mm)
    if len(loads) <= _MOST_POINTS:
        return loads, settlements
    along = np.maximum.accumulate(loads) / loads.max() + settlements / settlements[-1]
    kept = np.unique(np.searchsorted(along, np.linspace(along[0], along[-1], _MOST_POINTS)))
    notes.assume(f"{len(kept)} of the {len(loads)} points are fitted, spread along the curve.")
    return loads[kept], settlements[kept]


def _factors(case: CalibrationCase, notes: Notes) -> Factors:
    if case.calibrate.parameters:
        for index, parameter in enumerate(case.calibrate.parameters):
            keys = ("least_factor", "greatest_factor", "prior_factor")
            notes.defaults_of(parameter, f"calibrate.parameters.{index}", *keys)
        return chosen_factors(case.starting_case, case.calibrate.parameters)
    factors = default_factors(_with_curves(case.starting_case, notes))
    if not factors.each:
        raise refusal("/calibrate/parameters", "The case has no resistance to scale; name some.")
    names = ", ".join(factor.parameter.path for factor in factors.each)
    notes.default("calibrate.parameters", names, "each from 0.1 to 10, with a prior_factor of 2")
    return factors


def _with_curves(case: LoadSettlementCase, notes: Notes) -> LoadSettlementCase:
    """The case with each estimated or standard curve written out, so that it can be scaled."""

    def implicit(curve: Curve | None) -> bool:
        return curve is None or curve.model in STANDARD_MODELS

    ground = case.ground
    wanted = [(s, "shaft") for s in ground.along(case.pile) if implicit(s.layer.shaft)]
    bearing = ground.bearing(case.pile.toe_depth_m)
    if case.toe.model == "curve" and implicit(bearing.layer.base):
        wanted.append((bearing, "base"))
    if not wanted:
        return case
    if ground.sounding is not None:
        raise refusal(
            "/ground/sounding",
            "A calibration scales the curves of layers. Give each layer on the pile its curves.",
        )
    sized = resolve_chain(replace(case, grouting=None), Notes())[0]
    assembly, written = assemble(sized, Notes()), []
    if case.grouting is not None and not case.grouts_by_shell_and_bulb:
        # Beside curves of its own, a shell or a bulb would take the place of the method's rule.
        unsized = {"shell_thickness_m": None, "bulb_radius_ratio": None, "bulb_radius_from": None}
        case = replace(case, grouting=replace(case.grouting, **unsized))  # type: ignore[arg-type]
    if assembly.basis.is_open(assembly.basis.source(bearing, "base")):
        case = replace(case, pile=replace(case.pile, open_toe=True))
    for stratum, part in wanted:
        curves = [s.curve for s in assembly.chain.pile if s.layer == stratum.index and s.curve]
        if part == "base":
            curves = [given(given(assembly.chain.base).curve)]
        curve = curves[len(curves) // 2].scaled(1, 1) if curves else NO_RESISTANCE
        case = with_value(case, ("ground", "layers", stratum.index, part), curve)
        written.append(f"the {part} of {stratum.label}")
    notes.note(
        "curves_written_out",
        "Curves that came from soil properties now stand in the document, each as at the middle of "
        f"its layer: {', '.join(written)}.",
    )
    return case


def _summaries(
    start: LoadSettlementCase, calibrated: LoadSettlementCase, notes: Notes
) -> list[LoadSettlementSummary]:
    """The two cases' summaries. The calibrated one's warnings become ours."""
    summaries = []
    for outcome in summarise([start, calibrated]):
        if isinstance(outcome, InputError):
            raise outcome
        summaries.append(outcome.summary)
        cautions = outcome.warnings
    notes.add(cautions)
    return summaries


def _parameters(factors: Factors, found: Inversion) -> Iterator[FittedParameter]:
    names, groups = [factor.parameter.path for factor in factors.each], found.confounded()
    for index, factor in enumerate(factors.each):
        best, (low, high) = float(found.best[index]), factor.log_bounds
        half = _Z90 * float(found.deviations[index])
        others = [names[i] for group in groups if index in group for i in group if i != index]
        status: Literal["determined", "confounded", "uninformed", "at_bound"] = "determined"
        if found.uninformed[index]:
            status = "uninformed"
        elif min(best - low, high - best) < 1e-3:
            status = "at_bound"
        elif others:
            status = "confounded"
        ends = (math.exp(max(best - half, low)), math.exp(min(best + half, high)))
        yield FittedParameter(names[index], math.exp(best), *ends, status, others)


def _values(
    factors: Factors, found: Inversion, bounds: tuple[Array, Array]
) -> Iterator[CalibratedValue]:
    for target, powers in zip(factors.targets, factors.powers, strict=True):
        best, half = powers @ found.best, _Z90 * math.sqrt(powers @ found.covariance @ powers)
        corners = powers * np.array(bounds)
        low, high = corners.min(axis=0).sum(), corners.max(axis=0).sum()
        logs = (best, max(best - half, low), min(best + half, high))
        yield CalibratedValue(
            target.path, target.size, *(target.times(math.exp(x)).size for x in logs)
        )


def _findings(
    parameters: Sequence[FittedParameter], found: Inversion, notes: Notes
) -> Iterator[str]:
    for p in parameters:
        if p.status == "determined":
            yield (
                f"The test fixes {p.name} at {p.factor:.3g} times its starting value "
                f"(90%: {p.low_factor:.3g} to {p.high_factor:.3g})."
            )
    doubts = []
    for group in found.confounded():
        *first, last = (parameters[index].name for index in group)
        doubts.append((
            "parameters_confounded",
            f"The test cannot tell {', '.join(first)} and {last} apart: a change in one is made "
            "up by the rest, and their split leans on the starting values. Use them together, "
            "and only for piles like the tested one.",
        ))  # fmt: skip
    for p in parameters:
        if p.status == "uninformed":
            text = f"The test says little about {p.name}: it rests mostly on its starting value."
            doubts.append(("parameter_uninformed", text))
        elif p.status == "at_bound":
            text = f"{p.name} stopped at its bound, {p.factor:.3g} times its starting value."
            doubts.append(("parameter_at_bound", text))
    for code, text in doubts:
        notes.warner(code != "parameter_uninformed")(code, text, None)
        yield text


def _warn(
    found: Inversion, after: LoadSettlementSummary, curve: LoadingCurve, notes: Notes
) -> None:
    if not found.converged:
        notes.warn("not_converged", "The search had not come to rest. Fit fewer parameters.")
    if found.misfit > 2:
        notes.warn(
            "poor_calibration",
            f"The calibrated curve misses the readings by {found.misfit:.2g} times noise_percent, "
            "and the intervals are widened to match. Free other parameters, or check the model "
            "and the readings' units.",
        )
    if after.capacity_kn > 1.05 * max(curve.load_kn):
        notes.warn(
            "capacity_beyond_test",
            f"The calibrated capacity of {after.capacity_kn:,.0f} kN exceeds the greatest test "
            f"load of {max(curve.load_kn):,.0f} kN: the model gives the rest, not the test.",
        )
