"""What a sounding leaves unknown, or shows to be weak, must not let a pile pass."""

import math

import numpy as np
import pytest

import pilework as pw
from pilework.codes import unified
from tests.helpers import soundings
from tests.pilework.test_one_verdict_everywhere import by_check

METHODS = [None, "lcpc", "unified", "doan_lehane", "jgj94_cpt"]


def run(method, ground, length_m=20, **more):
    installation = "bored" if method == "doan_lehane" else "driven"
    pile = {"diameter_m": 0.6, "length_m": length_m, "installation": installation}
    pile |= {"modulus_mpa": 35_000, "strength_mpa": 60}
    return pw.run({"analysis": "capacity", "method": method, "pile": pile, "ground": ground} | more)


def verdict_near_the_limit(method, ground, length_m=20):
    """The verdict at 0.97 of what the figures allow on the whole sounding."""
    allowed_kn = run(method, soundings.ground(), length_m)["summary"]["allowable_kn"]
    return run(method, ground, length_m, design={"load_kn": 0.97 * allowed_kn})["verdict"]


def pointers(verdict):
    return [missing["pointer"] for missing in verdict["missing"]]


@pytest.mark.parametrize("method", METHODS)
def test_a_whole_sounding_lets_the_pile_pass(method):
    assert verdict_near_the_limit(method, soundings.ground())["status"] == "pass"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "keep",
    [lambda z: z <= 20.4, lambda z: z >= 5, lambda z: not 17 < z < 19, lambda z: not 20.3 < z < 22],
    ids=["ends in the window", "pre-drilled", "gap on the shaft", "gap under the toe"],
)
def test_ground_that_was_not_sounded_is_unknown(method, keep):
    verdict = verdict_near_the_limit(method, soundings.ground(keep))
    assert (verdict["status"], pointers(verdict)) == ("incomplete", ["/ground/sounding"])


def test_a_layer_with_only_a_weight_does_not_stand_for_readings():
    ground = soundings.ground(lambda z: z <= 20.4)
    ground["layers"][0]["thickness_m"] = 40
    assert verdict_near_the_limit("lcpc", ground)["status"] == "incomplete"


def test_a_light_load_passes_whatever_a_predrilled_top_holds():
    result = run("lcpc", soundings.ground(lambda z: z >= 5), design={"load_kn": 300})
    assert result["verdict"]["status"] == "pass"
    assert "ground_not_sounded" in {warning["code"] for warning in result["warnings"]}


def test_a_predrilled_top_that_settles_is_refused():
    ground = soundings.ground(lambda z: z >= 5)
    ground["settlement"] = {"depth_m": [0, 9], "settlement_mm": [100, 0]}
    with pytest.raises(pw.InputError, match="may drag"):
        run("lcpc", ground, design={"load_kn": 300})


@pytest.mark.parametrize("method", METHODS)
def test_a_clay_lens_beyond_the_window_fails_the_bearing_layer(method):
    verdict = verdict_near_the_limit(method, soundings.ground(), length_m=23)
    assert (verdict["status"], verdict["governing"]) == ("fail", "bearing_layer")


def test_the_lens_counts_at_its_own_strength():
    result = run("lcpc", soundings.ground(), 23, design={"load_kn": 500})
    sand_kpa, clay_kpa = result["base"]["pressure_kpa"], 0.45 * 2200
    base_kn = (clay_kpa + (sand_kpa - clay_kpa) * 1.0 / 1.8) * math.pi * 0.3**2
    (check,) = [own for own in result["verdict"]["checks"] if own["name"] == "bearing_layer"]
    assert check["limit"] == pytest.approx(
        (result["summary"]["shaft_kn"] + base_kn) / 2.5, rel=0.01
    )


@pytest.mark.parametrize("method", METHODS[1:])
def test_no_water_table_allows_no_more_than_any_would(method):
    def limit_kn(water_m):
        ground = soundings.ground() | {"water_depth_m": water_m}
        return 500 / run(method, ground, design={"load_kn": 500})["verdict"]["utilisation"]

    assert limit_kn(None) <= 1.002 * min(map(limit_kn, (0, 2, 7, 12, 19, 40)))


def test_a_group_stands_on_a_sounding():
    def status(ground):
        pile = {"diameter_m": 0.6, "length_m": 19, "modulus_mpa": 30_000, "installation": "driven"}
        piles = [{"x_m": x_m, "y_m": y_m} for x_m in (0, 2) for y_m in (0, 2)]
        case = {"analysis": "pile_group", "method": "unified", "pile": pile, "piles": piles}
        case |= {"ground": ground, "cap": {"load_kn": 5500}, "design": {}}
        return pw.run(case)["verdict"]["status"]

    assert status(soundings.ground()) == "pass"
    assert status(soundings.ground(lambda z: z <= 19.2)) == "incomplete"


def test_the_search_passes_no_pile_that_the_sounding_ends_under():
    pile = {"diameter_m": 0.6, "length_m": 18, "modulus_mpa": 30_000}
    case = {"analysis": "capacity", "pile": pile, "ground": soundings.ground(lambda z: z <= 22)}
    expected = run("lcpc", soundings.ground(), 20)["summary"]
    # A bored base in dense sand has kc = 0.3 for a driven one's 0.4, and soft clay gives it more.
    load_kn = (expected["shaft_kn"] + 0.75 * expected["base_kn"]) / 2.5
    search = {"load_kn": load_kn, "lengths_m": [18, 20, 22], "diameters_m": [0.6]}
    rows = pw.run({"case": case, "search": search})["rows"]
    assert [row["summary"]["verdict"] for row in rows] == ["fail", "pass", "incomplete"]


@pytest.mark.parametrize(("bottom_m", "status"), [(30, "pass"), (20.4, "incomplete")])
def test_check_gives_a_models_pile_the_same_verdict(bottom_m, status):
    pile = {"diameter_m": 0.6, "length_m": 20, "modulus_mpa": 35_000, "installation": "driven"}
    pile["head_depth_m"] = 0
    case = {"analysis": "capacity", "method": "unified", "pile": pile, "design": {"load_kn": 1700}}
    case["ground"] = soundings.ground(lambda z: z <= bottom_m)
    del case["ground"]["layers"]
    assert by_check(case)["verdict"]["status"] == pw.run(case)["verdict"]["status"] == status


def stepped(*layers, **more):
    return {"sounding": soundings.stepped(*layers), "water_depth_m": 0} | more


def check_of(result, name):
    return next(check for check in result["verdict"]["checks"] if check["name"] == name)


@pytest.mark.parametrize(
    ("method", "share"), [("lcpc", 0.5), ("unified", 0.8), ("jgj94_cpt", 2 / 3)]
)
def test_a_toe_that_stops_short_of_sand_bears_on_the_clay(method, share):
    result = run(method, stepped((10, 0.4, 12), (25, 20, 100)), 9.95, design={"load_kn": 500})
    base_kn = share * 400 * math.pi * 0.3**2
    allowed_kn = (result["summary"]["shaft_kn"] + base_kn) / result["summary"]["factor_of_safety"]
    assert check_of(result, "bearing_layer")["limit"] == pytest.approx(allowed_kn, rel=0.01)
    assert result["verdict"]["status"] == "fail"


@pytest.mark.parametrize("method", METHODS[1:])
@pytest.mark.parametrize("fs_kpa", [0, -2])
def test_a_dead_sleeve_does_not_strengthen_sand(method, fs_kpa):
    live, dead = (run(method, stepped((10, 0.4, 12), (25, 20, fs)), 14) for fs in (100, fs_kpa))
    for key in ("shaft_kn", "base_kn"):
        assert dead["summary"][key] <= 1.001 * live["summary"][key]
    assert "sleeve_reads_nothing" in {warning["code"] for warning in dead["warnings"]}


def test_a_thin_seam_of_peat_under_the_toe_counts():
    ground = stepped((10.2, 20, 100), (10.35, 0.2, 12), (20, 20, 100))
    result = run("lcpc", ground, 10.1, design={"load_kn": 500})
    sand_kpa, peat_kpa = result["base"]["pressure_kpa"], 0.5 * 200
    base_kn = (peat_kpa + (sand_kpa - peat_kpa) * 0.125 / 1.8) * math.pi * 0.3**2
    allowed_kn = (result["summary"]["shaft_kn"] + base_kn) / 2.5
    assert check_of(result, "bearing_layer")["limit"] == pytest.approx(allowed_kn, rel=0.01)


def test_void_rows_of_a_coarse_sounding_are_a_gap():
    sounding = soundings.stepped((10, 0.4, 12), (25, 20, 100), step_m=1)
    ground = {"sounding": sounding, "water_depth_m": 0}
    assert run("lcpc", ground, 12.9, design={"load_kn": 900})["verdict"]["status"] == "pass"
    sounding["qc_mpa"][13:15] = None, None
    assert run("lcpc", ground, 12.9, design={"load_kn": 900})["verdict"]["status"] == "incomplete"


def drag_kn(method, soft, installation="driven", **more):
    """The verdict's drag on a lightly loaded pile, from 10 m that all settle far past it."""
    ground = stepped((10, *soft), (25, 30, 150), **more)
    ground["layers"] = [{"thickness_m": 25, "unit_weight_kn_m3": 17.81}]
    ground["settlement"] = {"depth_m": [0, 9.99, 10], "settlement_mm": [300, 300, 0]}
    pile = {"diameter_m": 0.6, "length_m": 20, "modulus_mpa": 35_000, "installation": installation}
    result = run(method, ground, pile=pile, design={"load_kn": 100})
    return check_of(result, "strength")["demand"] / 2 - 100


def test_lcpc_drags_by_no_less_than_the_method_without_limits():
    # Unified in clay: 0.07 qt (h / D)^-0.25, from 10 to 20 m above the toe. LCPC stops at 35 kPa.
    friction_kn_m = 0.07 * 2000 * 0.6**0.25 * (20**0.75 - 10**0.75) / 0.75
    clay = 2, 400  # So high a friction ratio keeps Ic over 2.5 right up to the surface.
    assert drag_kn("lcpc", clay) == pytest.approx(math.pi * 0.6 * friction_kn_m, rel=0.01)
    bored_kn = drag_kn("doan_lehane", (2, 160), "bored")
    assert drag_kn("lcpc", (2, 160), "bored") == pytest.approx(bored_kn, rel=0.01)


def test_clay_drags_at_its_peak_though_its_curve_softens():
    friction_kn_m = 0.07 * 2000 * 0.6**0.25 * (20**0.75 - 10**0.75) / 0.75
    assert drag_kn("unified", (2, 400)) == pytest.approx(math.pi * 0.6 * friction_kn_m, rel=0.01)


def test_jgj94_gives_peat_little_friction_but_all_of_its_drag():
    peat = 0.3, 20
    result = run("jgj94_cpt", stepped((10, *peat), (25, 20, 100)), 9)
    assert result["summary"]["shaft_kn"] == pytest.approx(math.pi * 0.6 * 9 * 15, rel=0.01)
    assert "organic_soil_limited" in {warning["code"] for warning in result["warnings"]}
    # Ic takes the top half metre for sand, whose formula gives less.
    assert drag_kn("jgj94_cpt", peat) == pytest.approx(math.pi * 6 * 10.04 * 20**0.45, rel=0.02)


@pytest.mark.parametrize("method", METHODS[1:])
def test_mud_that_reads_nothing_still_drags(method):
    assert drag_kn(method, (0, 0)) == pytest.approx(math.pi * 0.6 * 0.25 * 8 * 10**2 / 2, rel=0.01)


def test_a_surcharge_drags_by_the_soils_factor():
    more_kn = drag_kn("unified", (0.5, 30), surcharge_kpa=50) - drag_kn("unified", (0.5, 30))
    assert more_kn == pytest.approx(math.pi * 0.6 * 10 * 0.4 * 50, rel=0.05)


def test_a_pipe_that_does_not_say_is_closed_in_the_figures_and_judged_both_ways():
    def pipe(open_toe):
        pile = {"diameter_m": 0.9, "length_m": 20, "wall_thickness_m": 0.02, "open_toe": open_toe}
        pile["modulus_mpa"] = 210_000
        return run("unified", soundings.ground(), pile=pile, design={"load_kn": 2500})

    unsaid, opened, closed = map(pipe, (None, True, False))
    assert unsaid["summary"]["ultimate_kn"] == closed["summary"]["ultimate_kn"]
    assert unsaid["verdict"]["utilisation"] == opened["verdict"]["utilisation"]
    assert pointers(unsaid["verdict"]) == ["/pile/open_toe"]


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_wide_base_in_sand_is_reduced_as_fhwa_does(method):
    installation = "driven" if method in ("unified", "jgj94_cpt") else "bored"
    pile = {"diameter_m": 0.8, "length_m": 12, "base_diameter_m": 2.54}
    pile["installation"] = installation
    result = run(method, stepped((25, 15, 75)), pile=pile, design={"load_kn": 500})
    own = result["summary"]
    allowed_kn = (own["shaft_kn"] + own["base_kn"] * 1.27 / 2.54) / own["factor_of_safety"]
    assert check_of(result, "bearing_layer")["limit"] == pytest.approx(allowed_kn, rel=0.01)
    if method == "lcpc":
        assert "outside_method" in {warning["code"] for warning in result["warnings"]}


@pytest.mark.parametrize("key", ["load_kn", "uplift_kn"])
@pytest.mark.parametrize(
    ("method", "installation"),
    [("unified", "bored"), ("jgj94_cpt", "cfa"), ("doan_lehane", "driven")],
)
def test_a_method_for_another_kind_of_pile_passes_none(method, installation, key):
    pile = {"diameter_m": 0.6, "length_m": 20, "installation": installation, "strength_mpa": 60}
    light, heavy = (
        run(method, soundings.ground(), pile=pile, design={key: kn})["verdict"] for kn in (300, 5e3)
    )
    assert (light["status"], pointers(light)) == ("incomplete", ["/method"])
    assert heavy["status"] == "fail"


@pytest.mark.parametrize("method", METHODS)
def test_the_depth_of_open_water_moves_no_figure(method):
    awash, deep = (run(method, stepped((25, 2, 20), water_depth_m=m), 14) for m in (0, -100))
    for key in ("shaft_kn", "base_kn"):
        assert deep["summary"][key] == pytest.approx(awash["summary"][key])
    assert any("zeroed at the bed" in said for said in deep["provenance"]["assumptions"])


def test_a_seam_counts_though_the_sleeve_drops_out_in_it():
    ground = stepped((10.1, 20, 100), (10.3, 0.2, None), (20, 20, 100))
    result = run("lcpc", ground, 10, design={"load_kn": 1400})
    sand_kpa, peat_kpa = result["base"]["pressure_kpa"], 0.5 * 200
    base_kn = (peat_kpa + (sand_kpa - peat_kpa) * 0.125 / 1.8) * math.pi * 0.3**2
    allowed_kn = (result["summary"]["shaft_kn"] + base_kn) / 2.5
    assert check_of(result, "bearing_layer")["limit"] == pytest.approx(allowed_kn, rel=0.01)
    assert result["verdict"]["status"] == "fail"


@pytest.mark.parametrize(
    ("method", "kept"), [("doan_lehane", 1 - 0.3 / 1.8), ("jgj94_cpt", 1 - 0.5 / 4.8)]
)
def test_a_gap_in_the_mean_above_the_toe_may_read_nothing(method, kept):
    ground = stepped((8.9, 20, 100), (9.35, None, None), (20, 20, 100))
    own = run(method, ground, 10)["summary"]
    allowed_kn = (own["shaft_kn"] + kept * own["base_kn"]) / own["factor_of_safety"]
    result = run(method, ground, 10, design={"load_kn": 1.02 * allowed_kn})
    assert check_of(result, "bearing_layer")["limit"] == pytest.approx(allowed_kn, rel=0.001)
    assert result["verdict"]["status"] == "incomplete"
    assert pointers(result["verdict"]) == ["/ground/sounding"]


@pytest.mark.parametrize(("length_m", "levels"), [(9.95, ["warning"]), (14, [])])
def test_a_base_that_borrows_from_the_sand_below_says_so(length_m, levels):
    said = run("unified", stepped((10, 0.4, 12), (25, 20, 100)), length_m)["warnings"]
    assert [own["level"] for own in said if own["code"] == "toe_in_weaker_ground"] == levels


@pytest.mark.parametrize("length_m", [5, 12, 20])
def test_tension_in_a_layer_that_grades_from_silt_to_clay_follows_each_reading(length_m):
    ground = stepped((25, 2.5, 38))
    cpt = pw.Ground(sounding=pw.Sounding(**ground["sounding"]), water_depth_m=0).interpreted
    beside = cpt.within(0, length_m)
    kpa = unified.friction_kpa(unified.Section(0.6, 0.6, 1), beside, length_m - beside.depth_m)
    kept = np.average(np.where(beside.ic > 2.5, 1, 0.75), weights=kpa)
    own = run("unified", ground, length_m)["summary"]
    assert own["tension_shaft_kn"] / own["shaft_kn"] == pytest.approx(kept, rel=0.002)


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_gap_just_above_the_toe_allows_no_more_than_mud_there(method):
    def limit_kn(*between):
        ground = stepped((8.8, 20, 100), (9.55, *between), (20, 20, 100))
        result = run(method, ground, 10, design={"load_kn": 500})
        return check_of(result, "bearing_layer")["limit"]

    assert limit_kn(None, None) <= 1.01 * limit_kn(0.2, 5)
