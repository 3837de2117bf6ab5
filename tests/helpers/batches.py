"""Small documents for the tests of batches, and a batch run in this process."""

import json
import math

from pilework.model.faults import InputError
from schemas.packaged import example_text
from workers.batches.plan import plan_batch
from workers.batches.run import conclude_plan, run_chunk
from workers.execute import run_case


def example(name):
    return json.loads(example_text(name))


def friction_pile(**sections):
    """A pile that is all but rigid, on friction alone: its capacity is pi D L 50 kPa."""
    layer = {
        "soil": "fine_sand",
        "thickness_m": 50,
        "shaft": {"model": "bilinear", "ultimate_kpa": 50, "yield_mm": 5},
        "base": {"model": "bilinear", "ultimate_kpa": 0, "yield_mm": 5},
    }
    pile = {"diameter_m": 1, "length_m": 20, "modulus_mpa": 5e6, "strength_mpa": 30}
    return {"analysis": "load_settlement", "pile": pile, "ground": {"layers": [layer]}} | sections


def friction_kn(diameter_m=1, length_m=20, friction_kpa=50):
    return math.pi * diameter_m * length_m * friction_kpa


def run_batch(document, chunk_size=None):
    """A batch's result and its rows."""
    plan = plan_batch(document)
    size, rows = chunk_size or plan.chunk_size, []
    for start in range(0, plan.total, size):
        stop = min(start + size, plan.total)
        rows += run_chunk(plan.shared, start, stop, plan.cases and plan.cases[start:stop])
    return conclude_plan(plan, iter(rows)), rows


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def assert_equals_alone(row, document):
    try:
        alone = run_case(document)
    except InputError as error:
        assert (row["status"], row["summary"]) == ("failed", None)
        assert row["error"]["errors"] == [vars(fault) for fault in error.faults]
    else:
        assert (row["status"], row["error"], row["name"]) == ("succeeded", None, alone["name"])
        assert row["summary"] == alone["summary"]
        assert row["warnings"] == alone["warnings"]
