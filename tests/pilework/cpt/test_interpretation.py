"""A sounding's interpretation and layers, against values computed apart from Pilework."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import pilework as pw
from formats.plots.section import ground_bands
from pilework.cpt.interpretation import interpret
from tests.helpers import soundings

EXAMPLES = Path(pw.__file__).parents[1] / "schemas" / "examples"


def ground_of(keep=lambda depth_m: True, layers=(), **more):
    sounding = pw.Sounding(**soundings.sounding(keep))
    return pw.Ground(layers, **{"water_depth_m": 2, "sounding": sounding} | more)


@pytest.mark.parametrize("point", soundings.REFERENCE["points"], ids=lambda p: str(p["depth_m"]))
def test_readings_match_the_reference(point):
    cpt = interpret(ground_of(layers=[pw.Layer(thickness_m=30, unit_weight_kn_m3=18)]))
    row = np.argmin(abs(cpt.depth_m - point["depth_m"]))
    for key in ("qt_kpa", "total_kpa", "effective_kpa", "qtn"):
        assert getattr(cpt, key)[row] == pytest.approx(point[key], rel=0.002)
    assert cpt.ic[row] == pytest.approx(point["ic"], abs=0.001)
    assert cpt.small_strain_modulus_kpa[row] == pytest.approx(point["g0_kpa"], rel=0.002)
    su_kpa = point["su_nkt14_kpa"] or np.nan
    assert cpt.undrained_strength_kpa[row] == pytest.approx(su_kpa, rel=0.002, nan_ok=True)
    own_kn_m3 = interpret(ground_of()).unit_weight_kn_m3[row]
    assert own_kn_m3 == pytest.approx(point["unit_weight_kn_m3"], abs=0.01)


def test_layers_find_each_boundary_through_noise():
    clean, random = soundings.sounding(), np.random.default_rng(1)
    noisy = {k: clean[k] * random.lognormal(0, 0.15, len(clean[k])) for k in ("qc_mpa", "fs_kpa")}
    ground = ground_of(sounding=pw.Sounding(**clean | noisy))
    tops_m = np.array([stratum.top_m for stratum in ground.strata])
    assert all(abs(tops_m - depth_m).min() < 0.1 for depth_m in (2, 9, 12, 16, 24, 25))
    assert len(tops_m) < 20
    assert [ground.bearing(z).layer.soil for z in (20, 24.5)] == ["medium_sand", "clay"]


def test_a_given_layer_goes_first_and_the_sounding_continues_under_it():
    crust = pw.Layer(thickness_m=3, unit_weight_kn_m3=21, soil="fill", shaft_resistance_kpa=10)
    ground = ground_of(layers=[crust])
    first, second = ground.bearing(2.9), ground.bearing(3.1)
    assert (first.bottom_m, first.layer.soil, first.pointer) == (3, "fill", "/ground/layers/0")
    assert (second.index, second.pointer, ground.bottom_m) == (1, "/ground/sounding", 30)
    assert ground.total_stress_kpa(3) == pytest.approx(63)


def test_a_gap_and_a_predrilled_top_have_no_soil():
    ground = ground_of(lambda z: z >= 1.5 and not 17 < z < 18)
    blank = [(s.top_m, s.bottom_m) for s in ground.strata if s.layer.soil is None]
    assert blank == ground.sounding.gaps_m == [(0, 1.5), (17, 18)]


@pytest.mark.parametrize(
    ("change", "key"),
    [
        ({"qc_mpa": [5, 5]}, "qc_mpa"),
        ({"depth_m": [0, 20, 10]}, "depth_m/2"),
        ({"qc_mpa": [5000, 5, 5]}, "qc_mpa/0"),
        ({"fs_kpa": [0.05, 0.05, 0.05]}, "fs_kpa"),
        ({"fs_kpa": [None, 50, None]}, "qc_mpa"),
    ],
)
def test_a_faulty_sounding_is_refused_by_its_column(change, key):
    columns = {"depth_m": [0, 10, 20], "qc_mpa": [5, 5, 5], "fs_kpa": [50, 50, 50]} | change
    pile = pw.Pile(diameter_m=0.5, length_m=8)
    with pytest.raises(pw.InputError) as error:
        pw.capacity(pw.CapacityCase(pile=pile, ground=pw.Ground(sounding=pw.Sounding(**columns))))
    assert [fault.pointer for fault in error.value.faults] == [f"/ground/sounding/{key}"]


def test_grout_climb_and_a_stress_bulb_run_on_a_sounding_alone():
    for name in ("grout-climb", "bulb-t3"):
        document = json.loads((EXAMPLES / f"{name}.json").read_text())
        document["pile"]["length_m"] = 20
        document.pop("at", None)
        sounded = document | {"ground": {"water_depth_m": 2, "sounding": soundings.sounding()}}
        summary = pw.run(sounded)["summary"]
        assert summary.get("climb_height_m") or summary["capacity_kn"] > 0


def test_a_document_is_checked_without_interpreting_its_sounding():
    script = (
        "import json, sys, pilework.model.load_settlement as model\n"
        "from schemas.derive import load, schema_for\n"
        "load(schema_for(model.LoadSettlementCase)(), json.load(sys.stdin))\n"
        "assert 'pilework.cpt' not in sys.modules and 'numpy' not in sys.modules"
    )
    pile = {"diameter_m": 0.6, "length_m": 20, "modulus_mpa": 30000}
    case = {"pile": pile, "ground": soundings.ground(), "grouting": {"shell_thickness_m": 0.05}}
    case["grouting"]["base"] = False
    subprocess.run([sys.executable, "-c", script], input=json.dumps(case), text=True, check=True)


@pytest.mark.parametrize("analysis", ["capacity", "load_settlement", "method_comparison"])
def test_a_result_shows_the_layers_that_it_used(analysis):
    pile = {"diameter_m": 0.4, "length_m": 20, "modulus_mpa": 30_000}
    ground = soundings.ground(lambda z: not 6 < z < 7)
    layers = pw.run({"analysis": analysis, "pile": pile, "ground": ground})["interpreted_layers"]

    def at(depth_m):
        return next(own for own in layers if own["top_m"] <= depth_m < own["bottom_m"])

    assert (at(6.5)["qt_mpa"], at(6.5)["unit_weight_kn_m3"]) == (None, 18)
    lens = next(point for point in soundings.REFERENCE["points"] if point["depth_m"] == 24.5)
    keys = "qt_mpa", "ic", "undrained_strength_kpa", "small_strain_modulus_mpa"
    expected = lens["qt_kpa"] / 1000, lens["ic"], lens["su_nkt14_kpa"], lens["g0_kpa"] / 1000
    assert [at(24.5)[key] for key in keys] == pytest.approx(expected, rel=0.02)
    assert (at(24.5)["behaviour_zone"], at(20)["behaviour_zone"]) == (3, 6)


def test_the_section_draws_a_bare_soundings_layers():
    drawn = ground_bands({"sounding": soundings.stepped((8, 1, 40), (15, 12, 60))})
    assert [(band.soil, band.bottom_m) for band in drawn[-2:]] == [
        ("clay", pytest.approx(8, abs=0.05)),
        ("medium_sand", 15),
    ]


def test_grout_climbs_through_a_gap_and_a_stress_bulb_asks_for_its_modulus():
    def run(name, keep):
        document = json.loads((EXAMPLES / f"{name}.json").read_text())
        document["pile"]["length_m"] = 20
        ground = {"water_depth_m": 2, "sounding": soundings.sounding(keep)}
        return pw.run(document | {"ground": ground})

    whole, gapped = run("grout-climb", lambda z: True), run("grout-climb", lambda z: not 4 < z < 6)
    key = "overflow_toe_pressure_kpa"
    assert gapped["summary"][key] == pytest.approx(whole["summary"][key], rel=0.01)
    assert "gap_soil_assumed" in {warning["code"] for warning in gapped["warnings"]}
    with pytest.raises(pw.InputError) as error:
        run("bulb-t3", lambda z: not 21 < z < 23)
    (fault,) = error.value.faults
    assert (fault.pointer, "from 21 to 23 m" in fault.detail) == ("/ground/sounding", True)
