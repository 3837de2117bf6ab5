import math
from dataclasses import replace

import numpy as np
import pytest

from pilework.model.curve import Curve
from pilework.model.faults import InputError
from pilework.model.ground import Ground, GroundSettlement
from pilework.model.layer import Layer
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.single_pile.assembly import assemble
from tests.helpers.batches import example, run_batch
from tests.helpers.outcomes import codes
from workers.execute import run_case

PILE = Pile(diameter_m=1, length_m=10, modulus_mpa=30_000)
SAND = Layer(soil="fine_sand", thickness_m=20, unit_weight_kn_m3=19, spt_n=20)
CLAY = Layer(soil="clay", thickness_m=20, unit_weight_kn_m3=19, undrained_strength_kpa=50)


def chain(layer, pile=PILE, **ground):
    case = LoadSettlementCase(pile=pile, ground=Ground([layer], **ground))
    return assemble(case, Notes()).chain


def slices(layer, curve, **ground):
    found = chain(replace(layer, shaft=curve, base=Curve("api", 0)), **ground)
    return [(segment, segment.curve.scaled(1, 1)) for segment in found.segments]


def standard_base(curve, pile, layer):
    return chain(replace(layer, base=curve), pile).base.curve.scaled(1, 1)


def read(curve, movements_mm):
    return np.interp(movements_mm, [0, *curve.movement_mm], [0, *curve.resistance_kpa])


def test_api_tables():
    ((_, clay),) = slices(CLAY, Curve("api", 100, residual_ratio=0.7))
    assert read(clay, [1.6, 3.1, 5.7, 8, 10, 20, 99]) == pytest.approx(
        [30, 50, 75, 90, 100, 70, 70]
    )
    ((_, sand),) = slices(SAND, Curve("api", 100))
    assert read(sand, [1.27, 2.54, 99]) == pytest.approx([50, 100, 100])
    belled = replace(PILE, base_diameter_m=2)
    base = standard_base(Curve("api"), belled, CLAY)
    assert read(base, [4, 26, 84, 146, 200]) / 450 == pytest.approx([0.25, 0.5, 0.75, 0.9, 1])


def test_oneill_reese_tables_follow_the_trend_lines():
    ((_, shaft),) = slices(SAND, Curve("oneill_reese", 1))
    r = np.linspace(0, 0.908, 200)
    trend = 4.15 * r - 7.36 * r**2 + 6.34 * r**3 - 2.16 * r**4
    assert read(shaft, 10 * r) == pytest.approx(trend, abs=0.002)
    assert read(shaft, 50) == pytest.approx(0.978, abs=2e-4)
    base = standard_base(Curve("oneill_reese"), PILE, SAND)
    r = np.linspace(0, 5, 200)
    trend = 0.34861 * r - 0.045115 * r**2 + 0.0035584 * r**3 - 0.0001079 * r**4
    assert read(base, 10 * r) / (57.5 * 20) == pytest.approx(trend, abs=0.001)


def test_slices_are_thin_and_cut_at_the_water_table():
    found = slices(SAND, Curve("api"), water_depth_m=3.3)
    assert max(part.bottom_m - part.top_m for part, _ in found) == pytest.approx(0.5)
    assert 3.3 in [part.top_m for part, _ in found]
    assert len({curve.movement_mm for _, curve in found}) == 1
    stress_area = 19 * 10**2 / 2 - 9.81 * 6.7**2 / 2
    total = sum((part.bottom_m - part.top_m) * curve.resistance_kpa[-1] for part, curve in found)
    assert total == pytest.approx(0.37 * stress_area)


def test_api_curves_mobilise_the_api_example():
    document = example("capacity-api") | {"analysis": "load_settlement"}
    document["pile"]["modulus_mpa"] = 30_000
    for layer in document["ground"]["layers"]:
        keeps = {"residual_ratio": 1} if layer["soil"] == "clay" else {}
        layer.update(shaft={"model": "api"} | keeps, base={"model": "api"})
    assert run_case(document)["summary"]["limit_load_kn"] == pytest.approx(11_878 + 1_590, abs=1)


def test_a_bare_log_gives_a_curve():
    result = run_case(example("standard-curves"))
    assert codes(result) == {"fill_ignored", "softening"}
    base = result["springs"]["base"]
    assert base["curve"]["resistance_kpa"][-1] == pytest.approx(57.5 * 35)
    assert base["area_m2"] == pytest.approx(math.pi * 0.45**2)
    assert 0 < result["at_loads"][0]["settlement_mm"] < 10


def test_a_log_without_water_is_said_to_be_dry():
    document = example("standard-curves")
    assert "no_water_table" not in codes(run_case(document))
    del document["ground"]["water_depth_m"]
    assert "no_water_table" in codes(run_case(document))


def test_a_buoyant_unit_weight_is_noticed():
    document = example("standard-curves")
    assert "unit_weight_looks_buoyant" not in codes(run_case(document))
    document["ground"]["layers"][-1]["unit_weight_kn_m3"] = 10
    assert "unit_weight_looks_buoyant" in codes(run_case(document))


def test_a_hollow_pile_pulled_under_water_is_said_to_be_flooded():
    document = example("standard-curves") | {"at": {"loads_kn": [-500]}}
    assert "hollow_pile_flooded" not in codes(run_case(document))
    document["pile"]["wall_thickness_m"] = 0.1
    assert "hollow_pile_flooded" in codes(run_case(document))


def test_standard_curves_in_a_batch():
    case = example("standard-curves")
    _, rows = run_batch({"case": case, "vary": {"pile.length_m": [12.3, 22, 25.1]}})
    assert [row["status"] for row in rows] == 3 * ["succeeded"]
    assert rows[1]["summary"] == run_case(case)["summary"]


@pytest.mark.parametrize(
    ("soil", "installation", "peak_mm"),
    [("clay", "bored", 10), ("clay", "driven", 10), ("gravel", "bored", 9.08),
     ("gravel", "driven", 2.54), ("rock", "cfa", 9.08), ("fill", "bored", 10), (None, "bored", 10)],
)  # fmt: skip
def test_the_shape_that_a_layer_gets(soil, installation, peak_mm):
    layer = Layer(soil=soil, thickness_m=20, shaft_resistance_kpa=60, base_resistance_kpa=900)
    curve = chain(layer, replace(PILE, installation=installation)).segments[0].curve.scaled(1, 1)
    assert read(curve, peak_mm) == pytest.approx(max(curve.resistance_kpa), rel=1e-3)
    assert read(curve, 0.6 * peak_mm) < 0.99 * max(curve.resistance_kpa)


@pytest.mark.parametrize(
    ("layer", "curve", "ground", "pointer"),
    [
        (CLAY, Curve("oneill_reese"), {}, "shaft/model"),
        (SAND, Curve("api", residual_ratio=0.8), {}, "shaft/residual_ratio"),
        (Layer(soil="rock", thickness_m=20), Curve("api", 500), {}, "shaft/model"),
        (Layer(thickness_m=20, spt_n=9), Curve("api"), {}, "soil"),
        (
            Layer(soil="fill", thickness_m=20),
            Curve("api"),
            {"settlement": GroundSettlement([0, 5], [100, 0])},
            "shaft_resistance_kpa",
        ),
    ],
)
def test_refusals_name_the_field(layer, curve, ground, pointer):
    with pytest.raises(InputError) as caught:
        slices(layer, curve, **ground)
    assert [fault.pointer for fault in caught.value.faults] == [f"/ground/layers/0/{pointer}"]
