"""The solver's short cuts for one case and for many, which must change no figure."""

import random
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from pilework.model.curve import Curve
from pilework.solver.batch import Batch
from pilework.solver.chain import Base, Chain, Segment, Surroundings
from pilework.solver.march import LOAD, PARAMETER, SETTLEMENT, March
from pilework.solver.path import paths
from pilework.solver.profile import along, greatest_forces
from tests.helpers.chains import resistance_kpa, table

AXIAL_KN, RIM_M = 2e7, 3.0
SMOOTH = Curve("exponential", ultimate_kpa=60, rate_per_mm=0.3)


def random_table(draw, least_mm=0.3):
    """A table that rises and falls at random."""
    count = draw.randint(2, 6)
    movements = np.cumsum([draw.uniform(least_mm, 6) for _ in range(count)]).tolist()
    resistances = [draw.uniform(10, 60) for _ in range(count)]
    return Curve("table", movement_mm=movements, resistance_kpa=resistances)


def random_chain(draw, curves, signed=False):
    depths = np.cumsum([0] + [draw.uniform(1, 4) for _ in range(draw.randint(2, 4))]).tolist()
    segments = [
        Segment(top, bottom, AXIAL_KN, RIM_M, draw.choice(curves), 0)
        for top, bottom in pairwise(depths)
    ]
    ground_mm = [12 * (1 - depth / depths[-1]) for depth in depths]
    drag = [draw.choice([0.0, 15.0])] * len(segments)
    return Chain(segments, Base(9, SMOOTH, 0), Surroundings(ground_mm, drag) if signed else None)


@pytest.mark.parametrize("slips", [5, 2000])
@pytest.mark.parametrize("crowded", [False, True])
def test_every_spring_follows_its_own_table(slips, crowded):
    draw = random.Random(1)
    curves = [random_table(draw) for _ in range(6)]
    if crowded:
        curves.append(Curve("table", movement_mm=[1, 1 + 1e-7, 9], resistance_kpa=[20, 21, 30]))
    base = Base(1, None, 0)
    batch = Batch([Chain([Segment(0, 1, AXIAL_KN, 1, own, 0)], base) for own in curves])
    slips_mm = np.linspace(-40, 40, slips)
    forces = batch.force(1, np.tile(slips_mm[:, None], len(curves)))
    for own, found in zip(curves, forces.T, strict=True):
        curve = table(own.movement_mm, own.resistance_kpa)
        assert found == approx([resistance_kpa(curve, slip) for slip in slips_mm], rel=1e-9)


@pytest.mark.parametrize("signed", [False, True])
def test_a_case_among_hundreds_has_the_very_figures_that_it_has_alone(signed):
    draw = random.Random(2)
    curves = [random_table(draw, 2) for _ in range(3)] + [SMOOTH, None]
    chains = [random_chain(draw, curves, signed) for _ in range(300)]

    def solved(chains):
        found = {}
        for indices, path in paths(chains, [40] * len(chains)):
            # A load at the limit takes many iterations, which a few cases then make alone.
            shares = [[0.4, 1.0 if len(chains[index].segments) == 2 else 0.7] for index in indices]
            states = path.at(path.limit_kn[:, None] * shares, np.full((len(indices), 1), 40.0))
            figures = [*states, *greatest_forces(path.batch, states[PARAMETER, :, :1])]
            if not signed:
                end = states[..., -1:]
                figures += [*path.greatest(end), *path.knee(end), *path.curve(end, 20)[1:]]
            found |= zip(indices, np.concatenate(figures, axis=1), strict=True)
        return found

    together = solved(chains)
    for index in range(0, len(chains), 23):
        np.testing.assert_array_equal(solved([chains[index]])[0], together[index])


@pytest.mark.parametrize("points", [2, 30])
@pytest.mark.parametrize("signed", [False, True])
@pytest.mark.parametrize("with_exponential", [False, True])
def test_any_mix_of_curves_marches_to_the_figures_that_each_case_has_alone(
    with_exponential, signed, points
):
    """Neighbours often share a curve, so that a march carries its last value into the next row."""
    draw = random.Random(5)
    curves = [
        Curve("hyperbolic", ultimate_kpa=80, stiffness_kpa_mm=50),
        Curve("bilinear", ultimate_kpa=40, yield_mm=1),
        Curve("elastic_plastic", stiffness_kn_m2=20_000),
        random_table(draw),
        SMOOTH if with_exponential else None,
        None,
    ]
    chains = [random_chain(draw, draw.sample(curves, 2), signed) for _ in range(40)]
    grid = np.tile(np.linspace(-3, 9 if signed else 4, points), (len(chains), 1))
    for some in (chains, chains[:2], chains[2:5]):
        together = March(Batch(some))(grid[: len(some)])
        for case, chain in enumerate(some):
            np.testing.assert_array_equal(March(Batch([chain]))(grid[:1])[:, 0], together[:, case])


@pytest.mark.parametrize(
    ("curve", "kpa"),
    [
        (SMOOTH, lambda mm: 60 * (1 - np.exp(-0.3 * mm))),
        (
            Curve("hyperbolic", ultimate_kpa=80, stiffness_kpa_mm=20),
            lambda mm: mm / (0.05 + mm / 80),
        ),
    ],
    ids=["exponential", "hyperbolic"],
)
def test_the_march_is_of_the_fourth_order_against_adaptive_integration(curve, kpa):
    def slopes(_, state):
        return 1000 * state[1] / AXIAL_KN, RIM_M * kpa(state[0])

    exact = solve_ivp(slopes, (0, 50), (1, 0), "DOP853", rtol=1e-13, atol=1e-13).y[:, -1]
    errors = []
    for steps in (None, 8, 16):
        batch = Batch([Chain([Segment(0, 50, AXIAL_KN, RIM_M, curve, 0)], Base(1, None, 0))])
        batch.steps[1] = steps or batch.steps[1]
        head = March(batch)(np.zeros((1, 1)))[[SETTLEMENT, LOAD], 0, 0]
        errors.append(abs(head / exact - 1).max())
    assert errors[0] < 1e-5
    assert errors[1] / errors[2] == approx(16, rel=0.2)


def test_a_few_cases_at_many_points_have_the_figures_that_they_have_alone():
    draw = random.Random(4)
    chains = [random_chain(draw, [random_table(draw), SMOOTH]) for _ in range(3)]
    grid = np.linspace(-3, 4, 3 * 333).reshape(3, -1)
    together = March(Batch(chains))(grid)
    for case, chain in enumerate(chains):
        alone = March(Batch([chain]))(grid[case, None])
        np.testing.assert_array_equal(alone[:, 0], together[:, case])


@pytest.mark.parametrize("signed", [False, True])
def test_no_load_on_a_dense_grid_passes_the_limit_of_a_softening_pile(signed):
    draw = random.Random(3)
    chains = [
        random_chain(draw, [random_table(draw), random_table(draw)], signed) for _ in range(40)
    ]
    for _, path in paths(chains, [40] * len(chains)):
        toes_mm = np.tile(np.geomspace(0.05, 500, 3000), (path.batch.count, 1))
        grid = np.arcsinh(toes_mm / path.march.unit_mm) if signed else np.log(toes_mm)
        highest_kn = path.march(grid)[LOAD].max(axis=1)
        assert (highest_kn < path.limit_kn * (1 + 2e-5)).all()
        assert highest_kn == approx(path.limit_kn, rel=2e-3)


def test_a_pulled_piles_force_is_greatest_where_friction_balances_its_weight():
    """A rigid pile's slip falls by 2 mm a metre upward from the toe, on springs of 10 kN/m/mm."""
    springs = Curve("elastic_plastic", stiffness_kn_m2=10_000)
    segments = [Segment(0, 10, 1e14, RIM_M, springs, 0)]
    chain = Chain(segments, Base(0, None, 0), Surroundings([20, 0], [30]))
    parameter = np.arcsinh(8 / March(Batch([chain])).unit_mm[0])
    # The net force is 10 (8 - 2 x) + 30 kN/m at x above the toe: zero at 5.5 m.
    assert along(chain, parameter).greatest_force(0) == approx((110 * 5.5 / 2, 4.5))
