"""Where load-transfer solvers go wrong."""

import math

import numpy as np
import pytest
from pytest import approx

from pilework import InputError
from tests.helpers.chains import bilinear, codes, exponential, integrated, table, uniform
from tests.helpers.references import reference
from workers.execute import run_case

AREA, RIM = math.pi / 4, math.pi
BASE = exponential(2000, 0.1)


@pytest.mark.parametrize(("diameter_m", "toe_below_mm"), [(0.3, 1e-18), (0.02, 1e-300)])
def test_a_pile_so_long_that_its_toe_never_knows(diameter_m, toe_below_mm):
    """An endless pile has P² = 2 EA ∫ f(u) du."""
    shaft, at = exponential(400, 4), {"settlements_mm": [0.01, 5]}
    result = run_case(uniform(shaft, BASE, at=at, diameter_m=diameter_m, length_m=300))
    for state in result["at_settlements"]:
        slip = state["settlement_mm"]
        work = 400 * RIM * diameter_m * (slip + math.expm1(-4 * slip) / 4) / 1000
        assert state["load_kn"] == approx(math.sqrt(6e7 * AREA * diameter_m**2 * work), rel=1e-4)
        assert 0 <= state["base_settlement_mm"] < toe_below_mm
        assert state["profile"]["force_kn"][1] < state["load_kn"]
    assert (np.diff(result["curve"]["settlement_mm"]) > 0).all()


def test_a_long_pile_on_linear_springs_does_not_overflow():
    shaft = {"model": "elastic_plastic", "stiffness_kn_m2": 2e6}
    result = run_case(uniform(shaft, BASE, diameter_m=0.1, length_m=300))
    stiffness = math.sqrt(2e6 * 3e7 * AREA * 0.01) / 1000
    assert result["summary"]["capacity_kn"] == approx(40 * stiffness, rel=1e-4)


def test_a_rigid_pile_on_a_softening_table_peaks_with_it():
    shaft = table([5, 20], [100, 40])
    at = {"loads_kn": [150 * RIM, 201 * RIM], "settlements_mm": [30]}
    result = run_case(uniform(shaft, exponential(0, 1), at=at, length_m=2, modulus_mpa=5e6))
    summary = result["summary"]
    assert summary["capacity_kn"] == summary["limit_load_kn"] == approx(200 * RIM, rel=1e-4)
    assert summary["capacity_settlement_mm"] == approx(5, rel=1e-3)
    assert max(result["curve"]["load_kn"]) == approx(summary["capacity_kn"])
    assert [state["settlement_mm"] for state in result["at_loads"]] == [approx(3.75, 1e-3), None]
    assert result["at_settlements"][0]["load_kn"] == approx(80 * RIM)
    assert "softening" in codes(result)


@pytest.mark.parametrize("ground_mm", [None, 0.2])
def test_a_pull_starts_from_where_the_shaft_first_holds_the_weight(ground_mm):
    """The weight needs 6.25 kPa, which the shaft gives at 0.5 mm, and again at 4.8 mm."""
    shaft, at = table([1, 2, 4, 8], [12.5, 3, 3, 20]), {"loads_kn": [-10, -30, -70]}
    document = uniform(shaft, BASE, at=at, length_m=2, modulus_mpa=5e6)
    document["uplift"] = {"tension_factor": 1}
    if ground_mm:
        document["ground"]["settlement"] = {"depth_m": [0], "settlement_mm": [ground_mm]}
    expected_mm = [(ground_mm or 0) + load / (2 * RIM * 12.5) for load in at["loads_kn"]]
    states = run_case(document)["at_loads"]
    assert [state["settlement_mm"] for state in states] == approx(expected_mm, abs=1e-3)


@pytest.mark.parametrize("length_m", [20, 80])
def test_a_flexible_pile_on_a_softening_table_fails_progressively(length_m):
    document = uniform(table([2, 6], [120, 30]), exponential(300, 0.1), length_m=length_m)
    summary = run_case(document)["summary"]
    peak_kn = max(integrated(document, toe)[0] for toe in np.geomspace(0.05, 3, 60))
    assert peak_kn * (1 - 1e-4) < summary["limit_load_kn"] < peak_kn * 1.003
    assert summary["limit_load_kn"] < 0.95 * 120 * RIM * length_m


def test_a_bare_stretch_has_no_friction_however_far_it_slips():
    document = uniform(exponential(50, 0.3), BASE, at={"settlements_mm": [1000]}, length_m=10)
    (state,) = run_case(document | {"no_friction": {"top_m": 2}})["at_settlements"]
    assert state["load_kn"] == approx(50 * RIM * 8 + 2000 * AREA)
    assert state["profile"]["force_kn"][1] == approx(state["load_kn"])


def test_a_gap_under_the_base_and_no_friction():
    at = {"loads_kn": [0, 100 * AREA], "settlements_mm": [3]}
    result = run_case(uniform(exponential(0, 1), table([10, 20], [0, 1000]), at=at))
    assert result["summary"]["initial_stiffness_kn_mm"] == 0
    settlements = [state["settlement_mm"] for state in result["at_loads"]]
    assert settlements == approx([0, 11 + 100 * 20 / 30_000])
    assert result["at_settlements"][0]["load_kn"] == 0


def test_ground_that_resists_nothing():
    result = run_case(uniform(exponential(0, 1), exponential(0, 1), at={"loads_kn": [0, 1]}))
    assert (result["summary"]["capacity_kn"], result["summary"]["base_share"]) == (0, None)
    assert [state["settlement_mm"] for state in result["at_loads"]] == [0, None]
    assert "no_resistance" in codes(result)


def test_a_toe_on_a_boundary_bears_on_the_layer_below():
    layers = [
        {"thickness_m": 6.5, "shaft": exponential(0, 1)},
        {"thickness_m": 7.9, "shaft": exponential(10, 1), "base": exponential(100, 1)},
        {"thickness_m": 0, "base": exponential(500, 1)},
        {"thickness_m": 5, "base": exponential(1000, 1)},
    ]
    result = run_case(uniform(None, None, length_m=14.4, ground={"layers": layers}))
    assert result["summary"]["limit_load_kn"] == approx(79 * RIM + 1000 * AREA)
    assert result["springs"]["base"]["layer"] == 3


def test_zero_tiny_and_excessive_loads():
    case, _ = reference("szy08-ungrouted")
    at = {"loads_kn": [0, 1e-9, 11_000, 12_000], "settlements_mm": [0, 10_000]}
    result = run_case(case | {"at": at, "criterion": {"settlement_mm": 10}})
    zero, tiny, above_capacity, above_limit = result["at_loads"]
    assert zero["settlement_mm"] == 0 and not any(zero["profile"]["force_kn"])
    assert tiny["settlement_mm"] * result["summary"]["initial_stiffness_kn_mm"] == approx(
        1e-9, 1e-4
    )
    assert 10 < above_capacity["settlement_mm"] < 20
    assert (above_limit["load_kn"], above_limit["settlement_mm"]) == (12_000, None)
    assert [state["load_kn"] for state in result["at_settlements"]] == approx([0, 11786.92])
    assert {"load_exceeds_capacity", "load_exceeds_limit"} <= codes(result)


@pytest.mark.parametrize("curve", [bilinear(50, 5), exponential(50, 0.2)])
def test_the_limit_load_itself_is_answered(curve):
    document = uniform(curve, curve)
    limit_kn = run_case(document)["summary"]["limit_load_kn"]
    (state,) = run_case(document | {"at": {"loads_kn": [limit_kn]}})["at_loads"]
    assert state["base_settlement_mm"] >= 5 * (1 - 1e-6)
    assert state["base_load_kn"] == approx(50 * AREA)


def test_plastic_zones_spread_down_from_the_head():
    """With no base, the elastic length l below the plastic depth carries EA λ s_y tanh(λ l)."""
    shaft = {"model": "elastic_plastic", "stiffness_kn_m2": 40_000, "yield_mm": 3}
    decay = math.sqrt(40_000 / (3e7 * AREA))
    load_kn = 120 * 8 + 3e7 * AREA * decay * 0.003 * math.tanh(decay * 12)
    at = {"loads_kn": [100, load_kn], "settlements_mm": [30]}
    result = run_case(uniform(shaft, exponential(0, 1), at=at))
    states = result["at_loads"] + result["at_settlements"]
    assert [state["stage"] for state in states] == ["elastic", "partly_plastic", "fully_plastic"]
    assert [state["plastic_zones"] for state in states] == [
        [],
        [{"top_m": 0, "bottom_m": approx(8, abs=0.01)}],
        [{"top_m": 0, "bottom_m": 20}],
    ]


def test_a_chain_too_stiff_to_march_is_refused():
    with pytest.raises(InputError, match="Check the units"):
        run_case(uniform(bilinear(3e5, 0.01), BASE, diameter_m=0.02, length_m=300, modulus_mpa=50))


def test_a_stress_beyond_the_material_is_warned_of():
    document = uniform(exponential(500, 1), BASE, strength_mpa=30)
    assert "stress_exceeds_strength" in codes(run_case(document))
    document["pile"]["strength_mpa"] = 60
    assert "stress_exceeds_strength" not in codes(run_case(document))


def test_every_layer_that_lacks_something_for_its_curve_is_named_at_once():
    document = uniform(None, None)
    document["ground"]["layers"] = [{"soil": "fine_sand", "thickness_m": 8, "spt_n": 20}] * 3
    with pytest.raises(InputError) as refused:
        run_case(document)
    pointers = [fault.pointer for fault in refused.value.faults]
    assert pointers == [f"/ground/layers/{index}/unit_weight_kn_m3" for index in range(3)]
