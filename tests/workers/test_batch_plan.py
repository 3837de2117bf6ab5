import subprocess
import sys

import pytest

from pilework.model.faults import InputError
from tests.helpers.batches import example, friction_pile
from workers.batches.plan import plan_batch, stated_document

CASE = friction_pile()
PILE = CASE["pile"]


def faults(document):
    with pytest.raises(InputError) as caught:
        plan_batch(document)
    return {fault.pointer: fault.detail for fault in caught.value.faults}


def sweep(vary, case=CASE):
    return {"case": case, "vary": vary}


@pytest.mark.parametrize(
    ("document", "pointer", "words"),
    [
        ([], "", "JSON object"),
        ({"case": CASE}, "", "vary"),
        (CASE, "/analysis", "inside a case"),
        ({"cases": []}, "/cases", "at least one"),
        ({"cases": {}}, "/cases", "list"),
        ({"cases": [CASE], "vary": {}}, "/vary", "Cannot go with"),
        ({"cases": [CASE], "case": CASE}, "/case", "Unknown key"),
        ({"cases": [1] * 100_001}, "/cases", "limit is 100,000"),
        ({"case": CASE, "vray": {}}, "/vray", '"vary"'),
        ({"vary": {"name": ["a"]}}, "/case", "required"),
        (sweep({"name": ["a"]}, {"analysis": "x"}), "/case/analysis", "one of"),
        (sweep({}), "/vary", "at least 1"),
        (sweep({"pile.length_m": []}), "/vary/pile.length_m", "at least one"),
        (sweep({"pile.length_m": 40}), "/vary/pile.length_m", "list"),
        (sweep({"pile.lenght_m": [1]}), "/vary/pile.lenght_m", '"pile.length_m"'),
        (sweep({"length_m": [1]}), "/vary/length_m", '"pile.length_m"'),
        (sweep({"pile/length_m": [1]}), "/vary/pile~1length_m", '"pile.length_m"'),
        (sweep({"ground.layers[0].k0": [1]}), "/vary/ground.layers[0].k0", '"ground.layers.0.k0"'),
        (sweep({"ground.layers.1.k0": [1]}), "/vary/ground.layers.1.k0", "count from 0"),
        (sweep({"ground.layers.-1.k0": [1]}), "/vary/ground.layers.-1.k0", "number from 0"),
        (sweep({"pile.length_m.x": [1]}), "/vary/pile.length_m.x", "one value"),
        (sweep({"analysis": ["capacity"]}), "/vary/analysis", "cannot be varied"),
        (sweep({"pile": [PILE], "pile.length_m": [1]}), "/vary/pile.length_m", "same value"),
        (sweep({"name": {"from": 1, "to": 2}}), "/vary/name/step", "required"),
        (sweep({"name": {"from": 1, "to": 2, "step": 0}}), "/vary/name/step", "above 0"),
        (sweep({"name": {"from": 2, "to": 1, "step": 1}}), "/vary/name/step", "below 0"),
        (sweep({"name": {"from": 0, "to": 1e200, "step": 1e-200}}), "/vary/name/step", "small"),
        (sweep({"name": {"from": 0, "to": 1e9, "step": 1}}), "/vary", "1,000,000,001 cases"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_malformed_batch_is_refused_at_its_place(document, pointer, words):
    assert words in faults(document)[pointer]


@pytest.mark.parametrize(
    ("pile", "vary", "pointer"),
    [
        ({"diameter_m": 1500}, {"pile.length_m": [10, 20]}, "/case/pile/diameter_m"),
        ({"colour": "grey"}, {"pile.length_m": [10, 20]}, "/case/pile/colour"),
        ({"length_m": 60}, {"pile.diameter_m": [1, 2]}, "/case/pile/length_m"),
        ({"length_m": 60}, {"pile.shape": ["circle", "square"]}, "/case/pile/length_m"),
        ({"modulus_mpa": None}, {"pile.length_m": [10, 20]}, "/case/pile/modulus_mpa"),
        ({"diameter_m": -1}, {"name": list("abcdefghijkl")}, "/case/pile/diameter_m"),
    ],
)
def test_a_fault_that_no_row_escapes_is_refused(pile, vary, pointer):
    assert list(faults(sweep(vary, CASE | {"pile": PILE | pile}))) == [pointer]


def grounds(*depths_m):
    return [{"layers": [{"thickness_m": depth}]} for depth in depths_m]


@pytest.mark.parametrize(
    ("pile", "vary"),
    [
        ({"length_m": 60}, {"pile.length_m": [70, 10, 70]}),
        ({"length_m": None}, {"pile.length_m": [10]}),
        ({}, {"pile.length_m": ["ten", -1]}),
        ({"length_m": 60}, {"ground.layers.0.thickness_m": [10, 70, 10]}),
        ({"wall_thickness_m": 0.6}, {"pile.diameter_m": [1, 2, 1]}),
        ({}, {"ground": grounds(5, 30, 5)}),
        ({}, {"ground": grounds(*[5] * 20, 30, 5)}),
    ],
)
def test_a_fault_that_depends_on_a_varied_value_is_left_to_its_row(pile, vary):
    (values,) = vary.values()
    assert plan_batch(sweep(vary, CASE | {"pile": PILE | pile})).total == len(values)


@pytest.mark.parametrize(
    ("span", "values"),
    [
        ((1.2, 2.0, 0.1), [1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2.0]),
        ((0.1, 0.3, 0.1), [0.1, 0.2, 0.3]),
        ((3, 1, -1), [3, 2, 1]),
        ((1, 2, 0.4), [1, 1.4, 1.8]),
        ((2, 2, 1), [2]),
    ],
)
def test_a_range_has_the_numbers_that_one_would_type(span, values):
    steps = dict(zip(("from", "to", "step"), span, strict=True))
    plan = plan_batch(sweep({"pile.diameter_m": steps}))
    documents = [stated_document(plan.shared, index) for index in range(plan.total)]
    assert [document["pile"]["diameter_m"] for document in documents] == values


def test_the_first_path_is_slowest_and_a_missing_section_is_created():
    plan = plan_batch(sweep({"criterion.settlement_mm": [10, 20], "pile.length_m": [5, 6, 7]}))
    assert stated_document(plan.shared, 4) == CASE | {
        "pile": PILE | {"length_m": 6},
        "criterion": {"settlement_mm": 20},
    }
    assert friction_pile() == CASE


def test_chunks_cover_a_list_once_and_hold_its_cases_apart():
    cases = [CASE | {"name": str(index)} for index in range(2468)]
    plan = plan_batch({"name": "all", "cases": cases})
    assert plan.shared == {"name": "all"}
    assert plan.chunk_count > 4
    assert [case for chunk in range(plan.chunk_count) for case in plan.part(chunk)] == cases


def test_slow_cases_go_in_small_chunks_even_among_quick_ones():
    slow = example("calibration")
    assert plan_batch({"cases": [CASE] * 5000}).chunk_size > 100
    assert plan_batch({"cases": [CASE] * 5000 + [slow] * 50}).chunk_size < 10
    assert plan_batch({"cases": [CASE, slow]}).analysis is None
    assert plan_batch({"cases": [example("bulb-t3")] * 5000}).chunk_size < 100
    thin = example("bulb-t3") | {"toe": {"model": "stress_bulb", "slice_m": 0.02}}
    assert plan_batch({"cases": [thin] * 5000}, local=True).chunk_size < 20


def test_planning_loads_no_solver():
    script = """
import json, sys
from schemas.packaged import example_text
from workers.batches.plan import plan_batch
for name in ("effective-length", "uncertainty", "design-search"):
    plan_batch(json.loads(example_text(name)))
print([name for name in ("scipy", "pilework.analyses") if name in sys.modules])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
