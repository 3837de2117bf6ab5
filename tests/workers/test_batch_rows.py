import json

import pytest

from pilework.analyses import load_settlement
from schemas.batches import BatchResultSchema, RowSchema
from schemas.derive import load
from tests.helpers.batches import (
    assert_equals_alone,
    codes,
    example,
    friction_kn,
    friction_pile,
    run_batch,
)
from workers.analyses import ANALYSES
from workers.batches.plan import plan_batch
from workers.batches.run import conclude, row_document, run_chunk
from workers.batches.tally import tally_of


@pytest.mark.parametrize(
    "vary",
    [
        {"pile.length_m": [45, 30, True, 40, 1, 1.0, None], "pile.diameter_m": [1.5, 1500, 1]},
        {"ground.layers.4.thickness_m": [3, 1, 9], "ground.layers.1.soil": ["Clay", "粉土", "x"]},
        {"grouting": [None, {}, {"base": False, "shell_thickness_m": 0.02}], "name": ["a", 7]},
        {"ground.layers.0.shaft.model": ["exponential", "bilinear"], "at.loads_kn.1": [9e4, -1e3]},
        {"pile.wall_thickness_m": [0.2, None, 0.9], "pile.head_depth_m": [-2, None, 0]},
        {"toe.model": ["curve", "cone"], "ground.layers.3.beta_s": [2, {"mean": 1}, None]},
    ],
    ids=lambda vary: next(iter(vary)),
)
def test_each_row_of_a_sweep_equals_its_case_alone(vary):
    batch = {"case": example("szy08"), "vary": vary}
    result, rows = run_batch(batch)
    for index, row in enumerate(rows):
        assert row["index"] == index
        assert_equals_alone(row, row_document(batch, index))
    assert result["summary"]["succeeded"] == sum(row["error"] is None for row in rows) > 0


def test_a_list_mixes_every_analysis_with_bad_cases():
    sound, pile = friction_pile(), friction_pile()["pile"]
    bad = [7, None, {}, {"analysis": ["x"]}, sound | {"pile": pile | {"length_m": 60}}]
    bad += [sound | {"pile": pile | {"diameter_m": True}}, sound | {"toe": None}, sound | {"x": 1}]
    cases = [sound, *bad, *(analysis.example() for analysis in ANALYSES.values())]
    result, rows = run_batch({"cases": cases}, chunk_size=len(cases))
    for row, case in zip(rows, cases, strict=True):
        assert_equals_alone(row, case)
    assert result["summary"] == {"total": len(cases), "succeeded": 1 + len(ANALYSES), "failed": 8}
    assert result["analysis"] is None


def test_a_chunk_that_runs_out_of_time_gives_its_first_rows():
    lengths = {"from": 1, "to": 40, "step": 1}
    search = {"load_kn": 1000, "safety_factor": 2, "lengths_m": lengths}
    batch = {"case": friction_pile(), "search": search}
    whole = run_batch(batch)[1]
    hurried = run_chunk(batch, 5, 40, within_s=0)
    assert 0 < len(hurried) < 35
    assert hurried == whole[5 : 5 + len(hurried)]
    assert run_chunk(batch, 5, 40, within_s=3600) == whole[5:]


def test_the_tallies_of_chunks_give_the_result_without_the_rows():
    vary = {"pile.diameter_m": [1, 2], "pile.length_m": [10, 60], "at.loads_kn": [[1], [8e3, 9e3]]}
    batch = {"case": friction_pile(), "vary": vary}
    result, rows = run_batch(batch)
    tallies = json.loads(json.dumps([tally_of(rows[at : at + 3]) for at in (0, 3, 6)]))
    assert conclude(batch, iter(()), tallies, lambda n: row_document(batch, n)) == result
    assert result["summary"] == {"total": 8, "succeeded": 4, "failed": 4}
    warned = {warning["code"]: warning for warning in result["warnings"]}
    assert warned["load_exceeds_limit"]["rows"] == 2
    assert "case 3: /pile/length_m" in warned["rows_failed"]["message"]


def test_a_crash_in_one_case_fails_that_row_alone(monkeypatch):
    summarise = load_settlement.summarise

    def crashing(cases):
        if any(case.pile.length_m == 13 for case in cases):
            raise ZeroDivisionError
        return summarise(cases)

    monkeypatch.setattr(load_settlement, "summarise", crashing)
    lengths = list(range(10, 17))
    _, rows = run_batch({"case": friction_pile(), "vary": {"pile.length_m": lengths}})
    assert rows.pop(3)["error"]["code"] == "internal_error"
    expected = [friction_kn(length_m=length) for length in lengths if length != 13]
    assert [row["summary"]["capacity_kn"] for row in rows] == pytest.approx(expected)


@pytest.mark.parametrize(("path", "warns"), [("pile.diameter_m", True), ("pile.length_m", False)])
def test_a_sweep_over_diameter_warns_of_curves_that_do_not_grow(path, warns):
    case = friction_pile()
    case["ground"]["layers"][0]["shaft"] = {"model": "elastic_plastic", "stiffness_kn_m2": 1e4}
    result, _ = run_batch({"case": case, "vary": {path: [2, 3]}})
    assert ("stiffness_fixed_over_diameter" in codes(result)) == warns


@pytest.mark.parametrize(
    ("path", "warns"), [("ground.layers.0.spt_n", True), ("pile.length_m", False)]
)
def test_a_sweep_over_a_value_that_is_not_used_says_so(path, warns):
    result, _ = run_batch({"case": friction_pile(), "vary": {path: [10, 20]}})
    assert ("nothing_varies" in codes(result)) == warns


def test_the_papers_study_shows_an_effective_length_only_under_a_settlement_criterion():
    study = example("effective-length")
    result, rows = run_batch(study)
    ungrouted = {
        row["inputs"]["pile.length_m"]: row["summary"]["capacity_kn"]
        for row in rows
        if row["inputs"]["grouting"] is None and row["inputs"]["pile.diameter_m"] == 1.5
    }
    integrated_kn = {40: 10_676, 60: 13_768, 80: 14_593, 100: 14_746}
    assert {length: ungrouted[length] for length in integrated_kn} == pytest.approx(
        integrated_kn, rel=1e-4
    )
    lengths = [entry["effective_length_m"] for entry in result["effective_lengths"]]
    assert len(lengths) == 18
    # The reference gains 6% for the third more length up to 80 m, and 1% for the next quarter.
    assert 60 < lengths[3] <= 80
    assert lengths[:9] == sorted(lengths[:9])

    study["case"]["criterion"] = {"settlement_mm": 40}
    study["vary"] = {"pile.length_m": [40, 60, 80, 100]}
    assert run_batch(study)[0]["effective_lengths"][0]["effective_length_m"] is None


@pytest.mark.parametrize("name", ["effective-length", "uncertainty", "design-search"])
def test_an_example_fits_the_published_schemas(name):
    result, rows = run_batch(example(name))
    total = plan_batch(example(name)).total
    assert load(BatchResultSchema(), json.loads(json.dumps(result))).summary.succeeded == total
    assert load(RowSchema(), json.loads(json.dumps(rows[0]))).index == 0
