"""Each curve model's declaration, its record in the solver and its shape agree."""

import math
from typing import get_args

import numpy as np
import pytest

from pilework.model.curve import CURVE_MODELS, STANDARD_MODELS, Curve, CurveModel
from pilework.model.fields import Size, declared
from pilework.solver.batch import Batch
from pilework.solver.chain import Base, Chain, Segment
from pilework.solver.forms import FORMS, NONE, SPRINGS, TABLE

PERIMETER_M = 2.5
SLIPS_MM = np.geomspace(1e-9, 1e12, 200)[None]


def sample(model, with_optional):
    """A curve whose parameters lie well inside their ranges."""
    keys = CURVE_MODELS[model].needs + (CURVE_MODELS[model].optional if with_optional else ())
    values = {}
    for field in declared(Curve):
        if field.name in keys:
            middle = math.sqrt((field.bounds.low or 1) * field.bounds.high)
            values[field.name] = [middle, 3 * middle] if field.marker(Size) else middle
    return Curve(model, **values)


def friction_kpa(curve, slips_mm, alpha=1.0, beta=1.0):
    segment = Segment(0, 1, 1e6, PERIMETER_M, curve, 0, alpha=alpha, beta=beta)
    return Batch([Chain([segment], Base(1, None, 0))]).force(1, slips_mm)[0] / PERIMETER_M


every_curve = pytest.mark.parametrize(
    "curve",
    [sample(model, with_optional) for model in SPRINGS for with_optional in (False, True)],
    ids=lambda curve: curve.model,
)


def test_every_model_is_declared_and_has_a_spring_unless_it_is_standard():
    assert set(get_args(CurveModel)) == set(CURVE_MODELS) == {*SPRINGS, *STANDARD_MODELS}


@every_curve
def test_factors_scale_the_parameters_as_they_scale_the_spring(curve):
    alpha, beta = 1.7, 2.3
    expected = beta * friction_kpa(curve, alpha * SLIPS_MM / beta)
    assert friction_kpa(curve, SLIPS_MM, alpha, beta) == pytest.approx(expected, rel=1e-12)
    assert friction_kpa(curve.scaled(alpha, beta), SLIPS_MM) == pytest.approx(expected, rel=1e-12)


@every_curve
def test_the_declared_peak_and_slope_are_those_of_the_spring(curve):
    friction = friction_kpa(curve, SLIPS_MM)
    if math.isinf(peak_kpa := curve.peak_kpa(PERIMETER_M)):
        assert friction == pytest.approx(friction[0] / SLIPS_MM[0, 0] * SLIPS_MM[0])
    else:
        assert friction.max() == pytest.approx(peak_kpa)
    if not CURVE_MODELS[curve.model].per_metre:
        assert (friction / SLIPS_MM).max() == pytest.approx(curve.slope_kpa_mm)


@pytest.mark.parametrize("number", sorted(set(range(len(FORMS))) - {NONE, TABLE}))
def test_a_form_describes_its_shape(number):
    form, w = FORMS[number], np.linspace(0, 40, 400_001)
    sign = -1 if form.negative else 1
    shape = sign * form.shape(sign * w)
    slopes = np.diff(shape) / np.diff(w)
    assert shape[0] == 0
    assert slopes[0] == pytest.approx(1, abs=1e-3)
    assert ((slopes > -1e-9) & (slopes < 1 + 1e-9)).all()
    assert (abs(np.diff(slopes)).max() > 0.01) == form.cornered
    wide = sign * np.geomspace(1e-300, 1e3, 30_000)
    np.testing.assert_allclose(form.shape_for(quick=True)(wide), form.shape(wide), rtol=2e-8)
    if not form.cornered:
        middles = sign * (shape[1:] + shape[:-1]) / 2
        assert abs(np.polyval([*form.slope_terms[::-1], 1], middles) - slopes).max() < 1e-6
    if math.isinf(form.limit):
        assert (form.rise, form.level) == (math.inf, 0)
    else:
        assert sign * form.shape(np.array(sign * 1e12)) == pytest.approx(form.limit)
        assert np.interp(form.rise, w, shape) > 0.49 * form.limit
        assert np.interp(form.level, w, shape) > 0.95 * form.limit
