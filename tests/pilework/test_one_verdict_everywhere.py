"""One document gets one verdict by `capacity`, `load_settlement`, the search and `check`."""

import json
import math
import os
import random

import pytest

from pilework.model.faults import InputError
from pilework.model.pile import H_SIZES
from schemas.packaged import example_text
from tests.helpers.batches import run_batch
from tests.helpers.ifc_models import Draft, checked
from tests.helpers.random_designs import cut_off, random_design, under_a_standard, with_ground
from workers.execute import run_case

SEEDS = range(int(os.environ.get("PILEWORK_TEST_SEEDS", 24)))
ANALYSES = ("capacity", "load_settlement")
OWN_CURVES = {
    "shaft": {"model": "bilinear", "ultimate_kpa": 45, "yield_mm": 5},
    "base": {"model": "hyperbolic", "ultimate_kpa": 1500, "stiffness_kpa_mm": 100},
}


def designed(seed):
    """A random pile that a model can hold, near its allowable load, with something left open."""
    rng, document = random.Random(f"everywhere {seed}"), random_design(seed)
    pile = document["pile"]
    for key in ("base_diameter_m", "bell_height_m"):  # A model's enlarged base is skipped.
        pile.pop(key, None)
    if pile.get("shape") == "h":  # So is an H section.
        pile.update(dict.fromkeys([*H_SIZES, "open_toe"]), shape="square")
    allowable_kn = run_case(document | {"analysis": "capacity"})["summary"]["allowable_kn"]
    design = {"load_kn": max(allowable_kn * rng.uniform(0.3, 1.2), 1)}
    design |= rng.choice([{}, {}, {"settlement_limit_mm": 5}, {"uplift_kn": allowable_kn / 3}])
    toe_m, layers = pile["head_depth_m"] + pile["length_m"], document["ground"]["layers"]
    settling = {"depth_m": [0, toe_m / 2], "settlement_mm": [60, 0]}
    variants = [
        document,
        with_ground(document, water_depth_m=None),
        cut_off(document, toe_m + 0.2),
        with_ground(document, settlement=settling),
        with_ground(document, layers=[n | rng.choice([{}, OWN_CURVES]) for n in layers]),
        document | {"criterion": {"settlement_mm": 10}},
        document | {"factor_of_safety": 3},
        document | {"pile": pile | {"material": "timber"}},  # Its strength is not known.
    ]
    return variants[seed % len(variants)] | {"design": design, "missing_data": "assume"}


def model_of(pile):
    """The pile in a model whose ground is at level 0."""
    draft, width_m, wall_m = Draft(), pile["diameter_m"], pile.get("wall_thickness_m")
    if pile.get("shape") == "square":
        profile = draft.profile("Rectangle", width_m, width_m)
    elif wall_m:
        profile = draft.profile("CircleHollow", width_m / 2, wall_m)
    else:
        profile = draft.profile("Circle", width_m / 2)
    element = draft.pile(
        draft.extrusion(profile, pile["length_m"]), at=(0, 0, -pile["head_depth_m"])
    )
    draft.material(element, "Steel" if pile["modulus_mpa"] > 100_000 else "Concrete")
    return draft


def by_search(document):
    """The summary of the only row of a search, and whether that pile is ranked."""
    terms = {"load_kn": document["design"]["load_kn"], "lengths_m": [document["pile"]["length_m"]]}
    result, (row,) = run_batch({"case": document, "search": terms})
    return row["summary"], bool(result["search"]["best"])


def by_check(document):
    load_kn = document["design"]["load_kn"]
    result, _ = checked(model_of(document["pile"]), case=document, default_load_kn=load_kn)
    (pile,) = result["piles"]
    return pile


def outcomes(verdict):
    """What the verdict and each of its checks conclude, and what it asks for."""
    checks = [(check["name"], check["status"]) for check in verdict["checks"]]
    pointers = [missing["pointer"] for missing in verdict["missing"]]
    factor = verdict["factor_of_safety"] if verdict["standard"] == "global" else verdict["standard"]
    return verdict["status"], verdict["governing"], factor, checks, pointers


def figures(verdict):
    """Each check's demand and limit. A pile that finds no rest has an infinite demand."""
    found = [check[key] for check in verdict["checks"] for key in ("demand", "limit")]
    found.append(verdict["factor_of_safety"])  # Partial factors make it follow from these.
    return [math.inf if figure is None else figure for figure in found]


@pytest.mark.parametrize("seed", SEEDS)
def test_one_document_gets_one_verdict(seed):
    assert_one_verdict(designed(seed))


@pytest.mark.parametrize("seed", SEEDS[: len(SEEDS) // 2])
def test_one_document_gets_one_verdict_under_each_standard(seed):
    document = designed(seed)
    if seed % 3 == 2:
        top, *others = document["ground"]["layers"]
        layers = [top | {"drag_factor": 0.25}, *others]
        document = with_ground(document, layers=layers, surcharge_kpa=30)
    design = document["design"] | under_a_standard(seed + seed // 8)
    assert_one_verdict(document | {"design": design})


def test_one_factor_of_safety_is_refused_beside_partial_factors():
    document = designed(0)
    document["design"] |= under_a_standard(0)
    with pytest.raises(InputError, match="/search/safety_factor"):
        run_batch({"case": document, "search": {"load_kn": 900, "safety_factor": 2}})
    with pytest.raises(InputError, match="/factor_of_safety"):
        checked(model_of(document["pile"]), case=document, factor_of_safety=2)


def test_check_allows_the_load_that_the_partial_factors_do():
    document = json.loads(example_text("ec7-da1"))
    document["pile"]["head_depth_m"] = 0
    document["design"] = {"standard": "ec7_da1", "variable_share": 0.3}
    (unloaded,) = checked(model_of(document["pile"]), case=document)[0]["piles"]
    document["design"]["load_kn"] = unloaded["allowable_load_kn"]
    pile = by_check(document)
    assert pile["utilisation"] == pytest.approx(1)
    assert pile["verdict"]["checks"][0]["utilisation"] == pytest.approx(1)
    with pytest.raises(InputError, match="/case/design/variable_load_kn"):
        checked(model_of(document["pile"]), case=document | {"design": {"standard": "aashto"}})


def assert_one_verdict(case):
    documents = [case | {"analysis": name} for name in ANALYSES]
    verdict, on_curves = (run_case(document)["verdict"] for document in documents)
    assert on_curves == verdict
    passes = verdict["status"] == "pass"
    for document in documents:
        summary, ranked = by_search(document)
        assert (summary["verdict"], ranked) == (verdict["status"], passes)
        assert summary["governing_check"] == verdict["governing"]
        utilisation = verdict["utilisation"]  # Null where a check has no resistance.
        assert summary["utilisation"] == (utilisation and pytest.approx(utilisation, rel=1e-4))
        pile = by_check(document)
        assert pile["status"] == ("pass" if passes else "fail"), pile["reason"]
        assert outcomes(pile["verdict"]) == outcomes(verdict)
        assert figures(pile["verdict"]) == pytest.approx(figures(verdict), rel=1e-4)
