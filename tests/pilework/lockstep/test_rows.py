"""Rows that are run in lockstep against the same cases run alone."""

import os
import random

import pytest

from pilework.analyses import capacity, load_settlement
from tests.helpers.batches import assert_equals_alone, codes, example, friction_pile, run_batch
from tests.helpers.chains import random_pile
from tests.helpers.random_designs import random_design
from workers.batches.run import row_document

SEEDS = range(int(os.environ.get("PILEWORK_TEST_SEEDS", 18)))


def assert_each_row_equals_its_case(batch, every=1):
    _, rows = run_batch(batch, 1000)
    for row in rows[::every]:
        assert_equals_alone(row, row_document(batch, row["index"]))
    return rows


def round_about(value, count, spread, rng):
    return sorted(round(value * (1 + spread * rng.uniform(-1, 1)), 3) for _ in range(count))


def swept(case, rng):
    """The case with its length, and one more of its numbers, varied across their thresholds."""
    pile, ground = case["pile"], case["ground"]
    numbers = {f"pile.{key}": pile[key] for key in ("diameter_m", "modulus_mpa")}
    if ground.get("water_depth_m"):
        numbers["ground.water_depth_m"] = ground["water_depth_m"]
    index = rng.randrange(min(len(ground["layers"]), 3))
    for key, value in ground["layers"][index].items():
        if isinstance(value, int | float):
            numbers[f"ground.layers.{index}.{key}"] = value
        elif isinstance(value, dict) and "ultimate_kpa" in value:
            numbers[f"ground.layers.{index}.{key}.ultimate_kpa"] = value["ultimate_kpa"]
    if loads := case.get("at", {}).get("loads_kn"):
        numbers["at.loads_kn.0"] = loads[0]
    path = rng.choice(["pile.diameter_m", rng.choice(list(numbers))])
    vary = {
        path: round_about(numbers[path], 5, rng.choice([0.05, 0.5]), rng),
        "pile.length_m": round_about(0.95 * pile["length_m"], 6, rng.choice([0.05, 0.3]), rng),
    }
    return {"case": case, "vary": vary}


def asked(case, rng):
    """The case with loads, and perhaps with settling ground, a soil column or a knee."""
    case = case | {"at": {"loads_kn": [rng.choice([500, 3000, -300]), 900], "settlements_mm": [8]}}
    settling = {"depth_m": [0, 5, 12], "settlement_mm": [60, 20, 0]}
    layers = [layer | {"modulus_mpa": 25} for layer in case["ground"]["layers"]]
    on_column = {"ground": case["ground"] | {"layers": layers}}
    if case["pile"].get("shape") == "h":
        return case
    return case | rng.choice(
        [
            {},
            {},
            {"criterion": {"rule": "knee"}},
            {"ground": case["ground"] | {"settlement": settling}},
            on_column | {"toe": {"model": "stress_bulb", "slice_m": 2}},
            on_column | {"toe": {"model": "cone", "angle_deg": 8, "slice_m": 2}},
        ]
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_row_of_capacity_equals_its_case(seed):
    case = random_design(seed) | {"analysis": "capacity"}
    assert_each_row_equals_its_case(swept(case, random.Random(seed)))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_row_of_load_settlement_equals_its_case(seed):
    rng = random.Random(seed)
    case = random_design(seed) if seed % 3 else random_pile(seed)
    assert_each_row_equals_its_case(swept(asked(case, rng), rng), every=7)


@pytest.mark.parametrize(
    "name",
    [
        "standard-curves", "szy08", "downdrag", "design-chain", "bulb-t3", "uplift", "capacity",
        "capacity-api", "capacity-fhwa", "capacity-fhwa-2018",
    ],
)  # fmt: skip
def test_no_row_of_an_everyday_sweep_is_left_to_run_alone(name, monkeypatch):
    def refuse(cases):
        assert not cases
        return []

    monkeypatch.setattr(capacity, "_outcomes", refuse)
    monkeypatch.setattr(load_settlement, "_outcomes", refuse)
    case = example(name)
    diameter_m, length_m = case["pile"]["diameter_m"], case["pile"]["length_m"]
    vary = {
        "pile.diameter_m": [diameter_m + 0.01 * step for step in range(4)],
        "pile.length_m": [length_m - 0.1 - 0.3 * step for step in range(4)],
    }
    rows = assert_each_row_equals_its_case({"case": case, "vary": vary}, every=5)
    assert {row["status"] for row in rows} == {"succeeded"}


def test_a_users_text_with_braces_stays_text():
    case = example("capacity")
    case["ground"]["layers"][3]["name"] = "{0} {:d} \ue0000\ue001"
    rows = assert_each_row_equals_its_case(
        {"case": case, "vary": {"pile.length_m": [32.1, 32.2, 32.3, 32.4, 32.5]}}
    )
    assert "only 0.3 m into layer 4" in rows[2]["warnings"][-1]["message"]


def test_a_rammed_base_takes_its_own_row_of_the_table():
    case = example("rammed-pile") | {"analysis": "capacity"}
    del case["at"]
    resistances_mpa = [start + step / 10 for start in (4, 5, 7, 11) for step in range(5)]
    rows = assert_each_row_equals_its_case(
        {"case": case, "vary": {"ground.layers.2.penetration_resistance_mpa": resistances_mpa}}
    )
    bases_kn = [row["summary"]["base_kn"] for row in rows[::5]]
    ratios = [(alpha / 0.95) ** 2 for alpha in (0.95, 0.92, 0.89, 0.86)]  # Table 1, for sand.
    assert [base_kn / bases_kn[0] for base_kn in bases_kn] == pytest.approx(ratios)


def test_a_stress_that_only_a_warning_reads_is_each_rows_own():
    case = friction_pile(no_friction={"top_m": 15})
    sleeved = {"soil": "clay", "thickness_m": 15, "unit_weight_kn_m3": 19, "friction_factor": 2}
    case["ground"]["layers"].insert(0, sleeved)
    rows = assert_each_row_equals_its_case(
        {"case": case, "vary": {"ground.water_depth_m": [-5, -4, -3, -2, -1, 2, 3, 4, 5]}}
    )
    assert all("own_friction_high" in codes(row) for row in rows)
