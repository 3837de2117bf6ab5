import math
import random

import pytest
from scipy.integrate import solve_ivp

from pilework.analyses.grout_climb import grout_climb, summarise
from pilework.climb.slot import Slot
from pilework.model.faults import InputError
from tests.helpers.outcomes import codes, refused, used
from tests.helpers.references import assert_agrees, names, reference
from workers.analyses import load_case
from workers.execute import run_case


def document(name="climb-clay", pile=None, **grouting):
    case, _ = reference(name)
    case["pile"] |= pile or {}
    case["grouting"] |= grouting
    return case


def height(**changes):
    return run_case(document(**changes))["summary"]["climb_height_m"]


@pytest.mark.parametrize("name", names("climb"))
def test_references(name):
    case, expected = reference(name)
    assert_agrees(run_case(case), expected, 1e-5)


@pytest.mark.parametrize("name", ["climb-clay", "climb-sand"])
def test_the_four_trends_of_section_2(name):
    at_2_mpa = {"name": name, "toe_pressure_kpa": 2000}
    by_pressure = [height(name=name, toe_pressure_kpa=p) for p in (1000, 2000, 3000)]
    by_length = [height(pile={"length_m": m}, **at_2_mpa) for m in (25, 35, 45)]
    by_diameter = [height(pile={"diameter_m": m}, **at_2_mpa) for m in (0.6, 1.0, 1.4)]
    by_mudcake = [height(mudcake_m=m, **at_2_mpa) for m in (0.005, 0.01, 0.02)]
    for rising in (by_pressure, by_length[::-1], by_diameter, by_mudcake):
        assert rising[0] < rising[1] < rising[2]
    # The diameter matters least: less than in proportion, and less than the mudcake.
    assert by_diameter[2] / by_diameter[0] < min(1.4 / 0.6, by_mudcake[2] / by_mudcake[0])


def test_rigid_soil_has_a_closed_form():
    case = document(mudcake_m=0.02, flow_index=1, consistency_kpa_sn=0.5, toe_pressure_kpa=900)
    case["ground"]["layers"][0] |= {"grouting_modulus_mpa": 50_000, "poisson": 0}
    newtonian = 12 * 0.5 * (1e-4 / math.pi) / 0.02**3
    expected = (900 - 0.55 * 27 * 40) / (newtonian + 17 - 0.55 * 27)
    assert run_case(case)["summary"]["climb_height_m"] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("water_m", [-4, 0, 33])
def test_profile_solves_eq_20_with_water(water_m):
    case = document()
    case["ground"]["water_depth_m"] = water_m

    def lateral(h):
        pore = 9.81 * max(40 - h - water_m, 0)
        return 0.55 * (27 * (40 - h) + 9.81 * max(-water_m, 0) - pore) + pore

    def width(h, p):
        return 0.01 + (p - lateral(h)) / (4 * 60_000 / 2.7)

    def slope(h, p):
        return -((1e-4 / math.pi * 12) ** 0.1 * 2**1.1 / width(h, p) ** 1.2 + 17)

    profile = run_case(case)["profile"]
    top = profile["height_m"][-1]
    direct = solve_ivp(slope, (0, top), [2000.0], rtol=1e-10, dense_output=True).sol
    pressures = direct(profile["height_m"])[0]
    assert profile["pressure_kpa"] == pytest.approx(pressures, rel=1e-5)
    assert pressures[-1] == pytest.approx(lateral(top), rel=1e-5)
    widths = [1000 * width(h, p) for h, p in zip(profile["height_m"], pressures, strict=True)]
    assert profile["slot_width_mm"] == pytest.approx(widths, rel=1e-5)


@pytest.mark.parametrize("index", [0.01, 0.5, 1.5])
@pytest.mark.parametrize("mudcake_m", [0, 0.01])
def test_with_no_net_weight_the_climb_has_a_closed_form(mudcake_m, index):
    slot, power = Slot(mudcake_m, 1e-5, 1e-4, index, 0.0), 2 * index + 2
    closed_m = mudcake_m or 1e-9  # The width that stands for none.
    height_m = ((closed_m + 0.008) ** power - closed_m**power) / (power * 1e-5 * 1e-4)
    assert slot.follow(800, 2 * height_m) == pytest.approx((height_m, 0), rel=1e-10)
    assert slot.follow(0, -height_m) == pytest.approx((-height_m, 800), rel=1e-10)


@pytest.mark.parametrize("rise_m", [-40, -3, 3])
@pytest.mark.parametrize("excess_kpa", [150, 499, 501, 3000])
def test_a_negative_net_weight_on_both_sides_of_its_balance(excess_kpa, rise_m):
    """The gradient is zero at 500 kPa."""
    slot = Slot(0.01, 2e-5, 20 * 0.02**1.6, 0.3, -20.0)

    def slope(_, excess):
        return 20 - slot.resistance / (0.01 + 2e-5 * excess) ** 1.6

    direct = solve_ivp(slope, (0, rise_m), [excess_kpa], "DOP853", rtol=1e-12, atol=1e-12)
    assert slot.follow(excess_kpa, rise_m) == pytest.approx((rise_m, direct.y[0, -1]), rel=1e-9)


def test_going_down_the_slot_settles_at_its_balance_or_closes():
    assert Slot(0.01, 2e-5, 20 * 0.02**2, 0.5, -20.0).follow(0, -1e7)[1] == pytest.approx(500)
    assert Slot(0.03, 2e-5, 0.02**2 * 20, 0.5, -20.0).follow(0, -10) == (0, 0)
    # With n = 1 / 2 the height is [w + b / 2 ln((w - b) / (w + b))] / (c |γ|), for a balance b.
    drop_m = (0.01 + 0.01 * math.log((0.02 / 0.06) / (0.01 / 0.05))) / (2e-5 * 20)
    closing = Slot(0.03, 2e-5, 0.02**2 * 20, 0.5, -20.0).follow(500, -100)
    assert closing == pytest.approx((-drop_m, 0), rel=1e-10)


def test_a_row_equals_its_case_run_alone():
    cases = [load_case(reference(name)[0])[1] for name in names("climb")]
    lost = document(toe_pressure_kpa=None, gauge_pressure_kpa=100, pipe_loss_kpa=9000)
    refusal, *outcomes = summarise([load_case(lost)[1], *cases])
    assert isinstance(refusal, InputError)
    assert outcomes == [(alone.summary, alone.warnings) for alone in map(grout_climb, cases)]


def test_it_stops_under_a_layer_of_higher_lateral_stress():
    case = document("climb-sand", toe_pressure_kpa=1000)
    sand = case["ground"]["layers"][0]
    case["ground"]["layers"] = [sand | {"thickness_m": 38, "k0": 1.5}, sand]
    assert run_case(case)["summary"]["climb_height_m"] == pytest.approx(2)


@pytest.mark.parametrize("seed", range(15))
def test_the_overflow_pressure_parts_overflow_from_none(seed):
    draw = random.Random(seed)
    case = document("climb-layered-thin-cake", mudcake_m=draw.choice([0, 0.01, 0.05, 0.3]))
    case["pile"] |= {"head_depth_m": draw.choice([-2, 0, 8]), "length_m": draw.uniform(10, 40)}
    case["ground"]["water_depth_m"] = draw.choice([None, -3, 12])
    for layer in case["ground"]["layers"]:
        layer["k0"] = draw.uniform(0.2, 2.5)
    limit = run_case(case)["summary"]["overflow_toe_pressure_kpa"]
    for factor in (0.9999, 1.0001):
        case["grouting"]["toe_pressure_kpa"] = limit * factor
        summary = run_case(case)["summary"]
        assert (summary["overflows"], summary["near_overflow"]) == (factor > 1, factor < 1)


def test_gauge_pressure_gains_the_head_and_loses_the_pipe_loss():
    case = document(toe_pressure_kpa=None, gauge_pressure_kpa=1470, pipe_loss_kpa=150)
    summary = run_case(case)["summary"]
    assert summary["toe_pressure_kpa"] == pytest.approx(2000)
    assert summary["climb_height_m"] == pytest.approx(11.41326, rel=1e-5)
    assert summary["overflow_gauge_pressure_kpa"] == pytest.approx(3620.807 - 680 + 150, rel=1e-5)


def test_table_1_and_the_study_are_the_defaults():
    case, expected = reference("climb-layered-thin-cake")
    case["grouting"] = {"gauge_pressure_kpa": 1200}
    for layer in case["ground"]["layers"]:
        del layer["k0"], layer["grouting_modulus_mpa"], layer["poisson"]
    result = run_case(case)
    assert_agrees(result, expected, 1e-5)
    assert used(result)["ground.layers.5.grouting_modulus_mpa"] == 360
    assert codes(result) == {"soil_outside_table", "mudcake_assumed", "no_pipe_loss"}


def test_a_pressure_under_the_lateral_stress_does_not_climb():
    result = run_case(document(toe_pressure_kpa=2))
    assert result["summary"]["climb_height_m"] == 0
    assert "no_climb" in codes(result)


def remedies(**grouting):
    result = run_case(document("climb-layered-thick-cake", **grouting))
    return {remedy["code"]: remedy["status"] for remedy in result["remedies"]}


def test_remedies_are_those_that_the_pile_does_not_yet_follow():
    site = {"age_days": 7, "opening_water_kg": 100, "sediment_mm": 200}
    site["slurry_relative_density"] = 1.35
    mended = {"age_days": 15, "opening_water_kg": 600, "sediment_mm": 50}
    mended["slurry_relative_density"] = 1.2
    depending = {"grout_later", "more_opening_water", "less_sediment", "lighter_slurry"}
    always = {"lower_pressure", "pause_grouting", "cement_in_cleaning", "regrout"}
    assert remedies(**site) == dict.fromkeys({*always, *depending, "thinner_mudcake"}, "applies")
    assert set(remedies(**mended)) == {*always, "thinner_mudcake"}
    assert {code for code, status in remedies().items() if status == "check"} == depending
    assert set(remedies(mudcake_m=0.01, toe_pressure_kpa=4500, **mended)) == always
    assert remedies(mudcake_m=0.01) == {}


def recorded(pressures, steps=None, times=None, design=2500):
    cement = [0]
    for step in steps or [200] * (len(pressures) - 1):
        cement.append(cement[-1] + step)
    case = document("climb-layered-thin-cake", toe_pressure_kpa=None, design_cement_kg=design)
    times = times or [4 * n for n in range(len(pressures))]
    case["grout_record"] = {"time_min": times, "pressure_kpa": pressures, "cement_kg": cement}
    return run_case(case)


def test_a_drop_that_stays_low_is_an_overflow():
    result = recorded([900, 1100, 1200, 1200, 1250, 700, 950, 720, 700])
    record = result["record"]
    assert (record["overflow_time_min"], record["cement_at_overflow_kg"]) == (20, 800)
    assert (record["design_quantity_reached"], record["shortfall_kg"]) == (False, 900)
    assert result["summary"]["gauge_pressure_kpa"] == pytest.approx(1200)
    assert "overflow_not_predicted" in codes(result)
    assert "regrout" in {remedy["code"] for remedy in result["remedies"]}


@pytest.mark.parametrize(
    ("pressures", "steps"),
    [
        pytest.param([800, 1000, 900, 1100, 1000, 1300, 1200, 1400], None, id="wavering rise"),
        pytest.param([2500, 2400, 900, 950, 1000, 1100, 1200], None, id="opening spike"),
        pytest.param([1000, 1000, 1000, 3000, 1000, 1000, 1000], None, id="lone spike"),
        pytest.param([1200, 1200, 1200, 600, 600, 600, 1200, 1300], None, id="recovers"),
        pytest.param([1200, 1200, 1200, 1200, 300, 200, 100], [9, 9, 9, 0, 0, 0], id="pause"),
        pytest.param([1200, 1200, 1200, 1200, 1200, 0], None, id="pump off"),
        pytest.param([1200, 1200, 1200, 1200, 1200, 500], None, id="one last reading"),
    ],
)
def test_what_is_no_overflow(pressures, steps):
    assert recorded(pressures, steps)["summary"]["record_overflows"] is False


def test_an_overflow_is_found_though_regrouting_reached_the_quantity():
    pressures = [1100, 1100, 1100, 600, 600, 0, 1200, 1200, 1300]
    steps, times = [400, 400, 100, 100, 0, 500, 500, 500], [0, 5, 10, 15, 20, 260, 265, 270, 275]
    result = recorded(pressures, steps, times)
    assert result["summary"]["record_overflows"] is True
    assert result["summary"]["design_quantity_reached"] is True
    assert "cement_pumped_during_overflow" in codes(result)


def test_refusals_name_the_field():
    assert set(refused(document(toe_pressure_kpa=None))) == {"/grouting/toe_pressure_kpa"}
    assert set(refused(document(gauge_pressure_kpa=900))) == {"/grouting/gauge_pressure_kpa"}
    assert "write 0.01" in refused(document(mudcake_m=10))["/grouting/mudcake_m"]
    bare = document() | {"ground": {"layers": [{"thickness_m": 45}]}}
    keys = ("unit_weight_kn_m3", "k0", "grouting_modulus_mpa")
    assert set(refused(bare)) == {f"/ground/layers/0/{key}" for key in keys}
    record = {"time_min": [0, 5, 5], "pressure_kpa": [1.1, 1.2, 0.7], "cement_kg": [0, 300, 200]}
    assert set(refused(document() | {"grout_record": record})) == {
        f"/grout_record/{place}" for place in ("time_min/2", "pressure_kpa", "cement_kg/2")
    }


def test_a_gauge_pressure_in_mpa_is_warned_of():
    slip, meant = (document(toe_pressure_kpa=None, gauge_pressure_kpa=p) for p in (1.2, 1200))
    assert "unusual_gauge_pressure" in codes(run_case(slip)) - codes(run_case(meant))


def test_the_result_says_what_water_it_counts():
    assert any("dry" in text for text in run_case(document())["provenance"]["assumptions"])
    wet = run_case(document("climb-layered-thin-cake"))
    assert used(wet)["ground.water_unit_weight_kn_m3"] == 9.81
