"""What a report holds, and in which order."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formats.files import File, Finished
from formats.language.numbers import rounded
from formats.report.equations import all_equations, typeset
from pilework.version import __version__
from schemas.packaged import example_names
from tests.helpers.batches import example, friction_pile
from tests.helpers.ifc_models import checked, listed, row_of_piles
from tests.helpers.references import reference
from tests.helpers.reports import (
    example_report,
    finish,
    finished_example,
    loaded_pile,
    page_of,
    shown,
)
from workers.operations import OPERATIONS

EXAMPLES = Path(__file__).parents[3] / "examples"
ORDER = [
    "",
    "verdict",
    "warnings",
    "notes",
    "inputs",
    "assumed",
    "method",
    "calculation",
    "results",
    "record",
]
AWKWARD = '</style></text><script>x</script>$\\frac{$ {{ 7*7 }} {0} "&amp;\x00\ud800'


@pytest.mark.parametrize("name", example_names())
def test_a_report_is_whole_and_needs_nothing_else(name):
    page, result = example_report(name, "en"), finished_example(name).result
    has_notes = any(warning["level"] == "note" for warning in result["warnings"])
    has = {
        "notes": has_notes,
        "calculation": bool(result.get("calculation") or result.get("resistance_steps")),
    }
    order = [name for name in ORDER if has.get(name, True)]
    if result.get("worked_cases"):  # The steps of one case follow the results of them all.
        order.insert(-1, "calculation")
    assert list(page.sections) == order
    for warning in result["warnings"]:
        assert warning["message"] in page.sections[f"{warning['level']}s"]
    for assumption in result["provenance"]["assumptions"]:
        assert assumption in page.sections["assumed"]
    assert result["provenance"].get("source", "") in page.sections["method"]
    assert "(1)" in page.sections["method"] or " = " in page.sections["calculation"]
    assert f"Pilework {__version__}" in page.sections["record"]
    assert result["provenance"].get("input_hash", "SHA-256") in page.sections["record"]
    assert "Figure 1" in page.sections["results"]
    assert "could not be drawn" not in page.text
    assert not page.tags & {"script", "link", "img", "image", "iframe", "object"}
    assert all(value.startswith("#") for key, value in page.attributes if key in ("href", "src"))
    ids = [value for key, value in page.attributes if key == "id"]
    assert len(ids) == len(set(ids))


def test_inputs_stand_as_given_and_results_are_rounded():
    case, expected = reference("szy08-ungrouted")
    page = page_of(finish(case))
    assert "Young's modulus 30,000 MPa" in page.sections["inputs"]
    assert "Ultimate resistance (kPa)" in page.sections["inputs"]
    assert "406.82" in page.sections["inputs"]
    assert "Pile · Head depth (m) 0 default" in page.sections["assumed"]
    capacity = f"{expected['summary']['capacity_kn']:,.0f} kN"
    assert f"Capacity {capacity}" in page.sections["results"]
    assert f"{capacity}, with no factor of safety. Criterion: JGJ 106" in page.sections["verdict"]


@pytest.mark.parametrize(
    ("value", "key", "text"),
    [
        (18325.62, "capacity_kn", "18,326"),
        (0.41234, "capacity_kn", "0.412"),
        (4.3972, "settlement_mm", "4.40"),
        (0.15994, "base_share", "16.0%"),
        (0.00036044, "stress_ratio", "0.000360"),
        (6.032e7, "axial_stiffness_kn", "6.03×10⁷"),
        (1.00004, "utilisation", "1.001"),
        (-1e-15, "force_kn", "0"),
        (38512345.678, "x_m", "38,512,345.68"),
    ],
)
def test_precision(value, key, text):
    assert rounded(value, key) == text


def test_only_the_equations_that_were_used_are_shown():
    assert "Boussinesq" in example_report("bulb-t3", "en").sections["method"]
    grouted = example_report("szy08", "en").sections["method"]
    assert "A grouted curve" in grouted
    assert "Boussinesq" not in grouted
    assert "Zhang and Zou" in example_report("design-chain", "en").sections["method"]


def test_every_equation_is_typeset_to_fit_its_column():
    assert typeset(r"\dfrac{a}{b}").width_pt < 12
    for equation in all_equations():
        assert typeset(equation["tex"]).width_pt < 240, equation["tex"]


@pytest.mark.parametrize(
    ("loads_kn", "status"), [([3100], "info"), ([100, 3200], "fail"), ([-9000], "fail")]
)
def test_a_load_beyond_the_pile_fails(loads_kn, status):
    """The pile's capacity is pi x 1 m x 20 m x 50 kPa = 3,142 kN."""
    finished = finish(friction_pile(at={"loads_kn": loads_kn}))
    quiet = Finished("case", finished.document, {**finished.result, "warnings": []})
    verdict, _ = shown(quiet)
    assert verdict["status"] == status
    assert "3,142 kN" in verdict["text"]


def test_a_pull_or_a_downdrag_that_is_too_great_fails_in_its_own_words():
    pulled, _ = shown(finish(friction_pile(at={"loads_kn": [-9000]})))
    assert pulled["text"].startswith("The pull of 9,000 kN is beyond the uplift limit.")
    case = friction_pile(at={"loads_kn": [500]})
    settling = {"depth_m": [0, 20], "settlement_mm": [300, 200]}
    dragged, _ = shown(finish(case | {"ground": case["ground"] | {"settlement": settling}}))
    assert dragged["text"].startswith("The ground drags the pile down beyond the criterion.")
    assert pulled["status"] == dragged["status"] == "fail"


def test_warnings_keep_a_verdict_from_a_plain_pass():
    case, _ = reference("secant-firm-toe")
    finished = finish(case)
    warning = {"code": "any", "message": "Mind this."}
    for warnings, status in (([], "pass"), ([warning], "caution")):
        result = {**finished.result, "warnings": warnings}
        assert shown(Finished("case", case, result))[0]["status"] == status


@pytest.mark.parametrize("name", ["secant-subsidence", "grout-climb"])
def test_a_pile_that_sinks_or_overflows_fails(name):
    assert "Does not pass" in example_report(name, "en").sections["verdict"]


def test_a_group_that_collapses_has_a_report():
    group = example("pile-group") | {"cap": {"load_kn": 900_000}}
    page = page_of(finish(group))
    assert "Does not pass The group cannot carry 900,000 kN" in page.sections["verdict"]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_users_text_stays_text(language):
    case = friction_pile(name=AWKWARD.replace("\x00\ud800", ""))
    case["ground"]["layers"] = [case["ground"]["layers"][0] | {"name": "clay"}] * 2
    finished = finish(case)
    case["ground"]["layers"][0] = case["ground"]["layers"][0] | {"name": AWKWARD}
    page = page_of(finished, language)
    assert "script" not in page.tags
    assert page.html.count("</style>") == 1
    assert case["name"] in page.sections[""]
    assert case["name"] in page.sections["inputs"]
    assert "2 clay" in page.sections["inputs"]
    assert "\x00" not in page.html


def test_a_section_that_the_analysis_does_not_read_is_named_as_such():
    page = page_of(finish(friction_pile(casting={"debris_mm": 77})))
    assert "not read by this analysis: Casting" in page.sections["inputs"]
    assert "77" not in page.sections["inputs"]


def test_a_new_analysis_needs_no_report_code():
    document = {"analysis": "lateral_load", "head": {"shear_kn": 120, "fixed": True}}
    result = {
        "analysis": "lateral_load",
        "summary": {"deflection_mm": 7.12345, "max_moment_knm": 345.678},
        "along": {"depth_m": [0.0, 5.0, 10.0], "moment_knm": [0.0, 345.678, 20.0]},
        "hinges": [{"depth_m": 4.5, "rotation_rad": 0.0021}],
        "warnings": [{"code": "linear", "message": "The soil is linear."}],
        "provenance": finished_example("szy08").result["provenance"] | {"method": "A beam"},
    }
    page = page_of(Finished("case", document, result))
    assert "Lateral load" in page.sections[""]
    assert "Deflection 7.12 mm; Max moment 346 kN·m" in page.sections["verdict"]
    assert "Shear 120 kN" in page.sections["inputs"]
    assert "Figure 1 Along: Moment" in page.sections["results"]
    assert "Hinges Depth (m) Rotation (rad) 4.50 0.00210" in page.sections["results"]
    assert "The soil is linear." in page_of(Finished("case", document, result), "zh").text


def test_a_list_says_how_its_cases_differ_and_why_some_failed():
    longer = friction_pile()
    longer["pile"] = longer["pile"] | {"length_m": 30}
    broken = friction_pile(pile={"diameter_m": "wide"}, ground={"layers": [{"thickness_m": "x"}]})
    page = page_of(finish({"cases": [friction_pile(), longer, broken, 5]}))
    assert "2 of 4 cases have an answer" in page.sections["verdict"]
    assert "2 Pile length = 30 m" in page.sections["inputs"]
    assert "/pile/diameter_m: Must be a number" in page.sections["results"]
    assert "4,712" in page.sections["results"]
    assert "0 of 2 cases" in page_of(finish({"cases": [broken, None]})).sections["verdict"]


KEYS = st.sampled_from(
    ["analysis", "name", "pile", "ground", "layers", "thickness_m", "soil", "depth_m", "0", ".", ""]
)
JUNK = st.recursive(
    st.sampled_from([None, True, -1, 2.5, 10**30, "", "Clay.", "load_settlement", "{0}"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=4),
    max_leaves=12,
)


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(st.lists(st.dictionaries(KEYS, JUNK), min_size=1, max_size=2), st.sampled_from(["en", "zh"]))
def test_a_list_of_anything_has_a_report(cases, language):
    assert "record" in page_of(finish({"cases": cases}), language).sections


def test_a_sweep_of_100_000_rows_makes_a_small_report():
    """The rows are one real row with other inputs, which is all that the report can tell."""
    lengths, widths = [10 + n / 25 for n in range(500)], [0.5 + n / 200 for n in range(200)]
    small = finish({"case": friction_pile(), "vary": {"pile.length_m": [20]}})
    (row,) = small.rows
    rows = [
        row
        | {"index": n, "inputs": {"pile.length_m": length, "pile.diameter_m": width}}
        | {"summary": row["summary"] | {"capacity_kn": 157 * length * width}}
        for n, (length, width) in enumerate((a, b) for a in lengths for b in widths)
    ]
    result = {**small.result, "summary": {"total": 100_000, "succeeded": 100_000, "failed": 0}}
    page = page_of(Finished("batch", small.document, result, rows))
    assert len(page.html) < 200_000
    assert "150 of 100,000 are shown" in page.sections["results"]
    assert "from 785 kN to 7,032 kN" in page.sections["verdict"]


def operation(name, result):
    return Finished("operation", {"operation": name, "files": {}, "options": {}}, result)


def test_a_check_lists_each_pile_and_draws_the_plan():
    """The piles' allowable load is (1,131 + 283) / 2 = 707 kN."""
    result, _ = checked(row_of_piles(3), loads="name,load (kN)\nP1,350\nP2,800\n")
    page = page_of(operation("check", result))
    assert "Does not pass 1 of 3 piles pass" in page.sections["verdict"]
    assert "no design load: 1" in page.sections["verdict"]
    assert "Passed 1 Failed 1" in page.sections["results"]
    assert "P2 fail The load of 800" in page.sections["results"]
    assert "Plan, coloured by utilisation" in page.sections["results"]
    assert all(pile["guid"] in page.text for pile in result["piles"])


def test_a_check_that_reached_no_pile_does_not_pass():
    result, _ = checked(row_of_piles(2), ground_level_m=100, default_load_kn=100)
    verdict, plots = shown(operation("check", result))
    assert verdict["status"] == "caution"
    assert "could not be checked: 2" in verdict["text"]
    assert list(plots) == ["plan"]


@pytest.mark.parametrize(
    ("name", "role", "file", "heading"),
    [
        ("ground", "ground", "site-layers.csv", "Thickness (m)"),
        ("readings", "sheet", "load-test-sheet.csv", "Settlement (mm)"),
    ],
)
def test_a_file_that_was_read_has_a_report(name, role, file, heading):
    product = OPERATIONS[name].run({}, {role: File(file, (EXAMPLES / file).read_bytes())})
    page = page_of(operation(name, json.loads(json.dumps(product.result))))
    assert heading in page.sections["results"]
    assert "Figure 1" in page.sections["results"]
    assert "could not be drawn" not in page.text


def test_the_other_operations_have_reports():
    assert "Piles read: 2" in page_of(operation("piles", listed(row_of_piles(2)))).text
    template = OPERATIONS["template"].run({}, {})
    assert "pile.length_m" in page_of(operation("template", template.result)).text


def test_a_search_gives_its_best_piles_warning_in_words():
    case = loaded_pile("pass")
    case["pile"]["strength_mpa"] = 30
    said = [
        w["message"] for w in finish({"case": case, "search": {"load_kn": 500}}).result["warnings"]
    ]
    assert any("looks like a concrete's grade" in message for message in said)
    assert not any("strength_looks_like_grade" in message for message in said)
