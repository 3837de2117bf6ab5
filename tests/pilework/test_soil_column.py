import math

import numpy as np
import pytest
from scipy.integrate import dblquad
from scipy.optimize import brentq

from pilework.bulb.boussinesq import stress_ratio
from pilework.bulb.column import soil_column
from pilework.bulb.isobar import isobar_depth, isobar_radius
from pilework.model.faults import InputError
from pilework.model.ground import Ground
from pilework.model.layer import Layer
from pilework.model.load_settlement import Toe
from pilework.model.result import Notes
from tests.helpers.outcomes import codes
from tests.helpers.references import reference
from workers.execute import run_case


def column(thicknesses, toe_m=20, radius_m=0.5, model="stress_bulb", **toe):
    notes, ground = Notes(), Ground([Layer(thickness_m=m) for m in thicknesses])
    found = soil_column(Toe(model, **toe), radius_m, toe_m, ground, notes)
    slices = [own for layer in found.sliced() for own in layer.slices()]
    return found.outline(), slices, {warning.code for warning in notes.warnings}


@pytest.mark.parametrize(
    ("offset", "depth"), [(0, 1), (1, 1), (1 + 1e-9, 1), (0.5, 0.5), (2, 2), (1.5, 0.5), (30, 60)]
)
def test_the_field_is_eq_1(offset, depth):
    def integrand(r, angle):
        return r / (depth**2 + r**2 + offset**2 - 2 * offset * r * math.cos(angle)) ** 2.5

    integral, _ = dblquad(integrand, 0, math.pi, 0, 1, epsabs=0, epsrel=1e-9)
    assert stress_ratio(offset, depth) == pytest.approx(3 * depth**3 / math.pi * integral, rel=1e-8)


@pytest.mark.parametrize("ratio", [1e-8, 0.00036, 0.1, 0.5, 0.99])
def test_the_isobar_has_its_stress_throughout(ratio):
    depth = isobar_depth(ratio) * np.array([0.001, 0.1, 0.5, 0.9, 0.9999])
    assert stress_ratio(isobar_radius(ratio, depth), depth) == pytest.approx(ratio, rel=1e-5)


@pytest.mark.parametrize("ratio", [1e-4, 0.01, 0.1, 0.5, 0.9, 0.99])
def test_the_isobar_is_the_root_from_the_rim_to_its_lower_end(ratio):
    def excess(offset, depth):
        return float(stress_ratio(offset, depth)) - ratio

    depths = isobar_depth(ratio) * np.array([1e-8, 1e-5, 1e-3, 0.01, 0.1, 0.5, 0.9, 0.999])
    roots = [brentq(excess, 0, 1000, args=(depth,), xtol=1e-14) for depth in depths]
    assert isobar_radius(ratio, depths) == pytest.approx(roots, rel=1e-8)
    assert isobar_radius(ratio, [0, 1.001 * isobar_depth(ratio)]) == pytest.approx([1, 0], abs=1e-9)


def test_a_radius_does_not_depend_on_those_found_with_it():
    draw = np.random.default_rng(1).uniform
    ratios = 10 ** draw(-9, -0.001, (60, 1))
    depths = np.array([[isobar_depth(ratio)] for ratio in ratios.flat]) * draw(0, 1, (60, 99)) ** 3
    together = isobar_radius(ratios, depths)
    for ratio, row, radii in zip(ratios.flat, depths, together, strict=True):
        assert isobar_radius(ratio, row).tolist() == radii.tolist()
        assert isobar_radius(ratio, row[7]) == radii[7]


@pytest.mark.parametrize(
    ("toe_m", "radius_m", "isobar"), [(61.8, 0.4, 0.00036), (73.8, 0.5, 0.00197)], ids=["T3", "T4"]
)
def test_the_default_isobar_just_reaches_bedrock(toe_m, radius_m, isobar):
    outline, _, _ = column([87.6], toe_m, radius_m)
    assert outline.stress_ratio == pytest.approx(isobar, abs=5e-6)
    assert (outline.bottom_m, outline.reaches_bedrock) == (87.6, True)
    assert (outline.depth_m[0], outline.depth_m[-1]) == pytest.approx((toe_m, 87.6))
    assert (outline.radius_m[0], outline.radius_m[-1]) == (radius_m, 0)


def test_the_papers_jump_is_the_bulb_reaching_bedrock():
    assert column([30], stress_ratio=0.003)[0].reaches_bedrock
    assert not column([30], stress_ratio=0.004)[0].reaches_bedrock


def test_each_layer_has_the_fewest_equal_slices():
    _, slices, _ = column([20.1, 1.5, 0, 1.2], model="cone", angle_deg=45)
    assert [part.index for part, _ in slices] == [0, 1, 1, 1, 3, 3, 3]
    assert [part.thickness_m for part, _ in slices] == pytest.approx([0.1] + [0.5] * 3 + [0.4] * 3)
    assert [radius for _, radius in slices] == pytest.approx([p.middle_m - 19.5 for p, _ in slices])


@pytest.mark.parametrize(
    ("bedrock_m", "toe", "count", "warning"),
    [
        (20, {}, 0, "toe_on_bedrock"),
        (20, {"model": "cone", "angle_deg": 10}, 0, "toe_on_bedrock"),
        (20.00001, {}, 1, "toe_near_bedrock"),
        (20.3, {}, 1, "toe_near_bedrock"),
        (30, {"stress_ratio": 0.99}, 1, "small_bulb"),
    ],
)
def test_hardly_any_column(bedrock_m, toe, count, warning):
    _, slices, warnings = column([bedrock_m], **toe)
    assert (len(slices), warnings) == (count, {warning})
    assert all(0.1 < radius < 0.5 for _, radius in slices)


def test_too_many_slices_are_refused():
    with pytest.raises(InputError, match=r"/toe/slice_m.*980,000"):
        column([1000], slice_m=0.001)


def test_a_key_of_the_other_model_is_warned_of():
    case, _ = reference("cone-stiff-toe")
    both = case | {"toe": case["toe"] | {"stress_ratio": 0.01}}
    assert "toe_key_unused" in codes(run_case(both)) - codes(run_case(case))
