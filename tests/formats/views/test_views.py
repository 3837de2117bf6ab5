"""Every kind of job has one view, and every renderer shows the verdict that the result has."""

import json
import subprocess
import sys
from dataclasses import replace
from typing import get_args, get_type_hints

import pytest

from cli.batch_view import batch_lines
from cli.case_view import case_lines
from formats.files import Finished
from formats.language.words import Words
from formats.report.equations import all_equations
from formats.report.figures import figures
from formats.views import view
from formats.views.lookup import view_type
from formats.workbook import workbook
from pilework.model.batch import BatchResult
from pilework.model.fields import declared
from schemas.packaged import example_names
from tests.helpers.batches import example
from tests.helpers.ifc_models import checked, row_of_piles
from tests.helpers.reports import finish, finished_example, loaded_pile, page_of
from tests.helpers.spreadsheets import opened
from workers.analyses import ANALYSES
from workers.operations import OPERATIONS

KINDS = [
    *(("case", name) for name in ANALYSES),
    *(("batch", name) for name in get_args(get_type_hints(BatchResult)["form"])),
    *(("operation", name) for name in OPERATIONS),
]


def renderings(finished):
    """What the terminal, the report, the page and the workbook say."""
    sheets = opened(workbook(finished))
    return {
        "terminal": " ".join(" ".join(case_lines(finished.result)).split()),
        "report": page_of(finished).sections["verdict"].replace("\xa0", " "),
        "page": json.dumps(json.loads(figures(finished)) | {"figures": []}, ensure_ascii=False),
        "workbook": " ".join(str(cell) for sheet in sheets for row in sheet.values for cell in row),
    }


@pytest.mark.parametrize(("kind", "name"), KINDS)
def test_each_kind_of_job_has_a_view(kind, name):
    found = view_type(kind, name)
    assert found, f"Add {name}.py to formats/views."
    assert set(found.equations) <= {entry["set"] for entry in all_equations()}


@pytest.mark.parametrize("analysis", ANALYSES.values(), ids=list(ANALYSES))
def test_a_view_has_its_analysiss_title_and_figures(analysis):
    summary = get_type_hints(analysis.result_type)["summary"]
    named = view_type("case", analysis.name).row_figures
    assert named and set(named) <= {field.name for field in declared(summary)}
    assert Words().choice(analysis.name) == analysis.title


@pytest.mark.parametrize("name", example_names())
def test_a_view_is_plain_tables(name):
    shown = view(finished_example(name))
    for table in (*shown.checks, shown.figures, *shown.tables, *shown.rows, *shown.details):
        assert all(isinstance(cell, str) for row in table.rows for cell in row), table.title
        assert all(len(c.values) in (0, len(table.rows)) for c in table.columns), table.title
    assert shown.figures.rows


@pytest.mark.parametrize(
    ("status", "lead"),
    [
        ("pass", "The governing check is capacity, at a utilisation of 0.500."),
        ("fail", "The governing check is capacity, at a utilisation of 1.001."),
        ("incomplete", "Data is missing"),
    ],
)
def test_every_renderer_shows_the_verdict_with_its_checks(status, lead):
    finished = finish(loaded_pile(status))
    verdict, headline = finished.result["verdict"], view(finished).headline
    assert verdict["status"] == headline.status == status
    assert headline.text.startswith(lead)
    assert ("Passes" in headline.label) == (status == "pass")
    reasons = [c["basis"] for c in verdict["checks"]] + [m["message"] for m in verdict["missing"]]
    for renderer, text in renderings(finished).items():
        assert headline.label.lower() in text.lower(), renderer
        assert [wanted for wanted in (lead, *reasons) if wanted not in text] == [], renderer


def test_a_check_has_its_demand_against_its_limit():
    (checks,) = view(finish(loaded_pile("fail"))).checks
    assert checks.rows[0][:5] == ("capacity", "1,571 kN", "1,571 kN", "1.001", "fail")
    assert checks.columns[3].values[0] == pytest.approx(1.0002)
    assert checks.marks[0] == "fail"


def test_the_workbook_shows_every_digit_of_a_narrow_failure_and_its_checks_last():
    case = loaded_pile("fail")
    case["design"]["load_kn"] *= 1.00002 / 1.0002
    book = opened(workbook(finish(case)))
    (cell,) = [row[1] for row in book["Summary"] if row[3].value == "utilisation"]
    assert (cell.value, cell.number_format) == (pytest.approx(1.00002), "General")
    assert book["Summary"]["A2"].value.startswith("Does not pass.")
    assert book.sheetnames[-3:] == ["Provenance", "Verdict checks", "Steps"]


@pytest.mark.parametrize("name", ["szy08", "capacity", "pile-group"])
def test_without_a_design_nothing_passes(name):
    finished = finished_example(name)
    assert view(finished).headline.status in ("info", "caution")
    for renderer, text in renderings(finished).items():
        assert "There is no verdict" in text and "pass" not in text.lower().split(), renderer


def test_a_groups_verdict_is_not_labelled_as_load_over_capacity():
    group = example("pile-group") | {"design": {}}
    shown = view(finish({"case": group, "vary": {"cap.load_kn": [9000]}}))
    labels = {column.key: column.label for column in shown.rows[0].columns}
    assert labels["utilisation"] == "Utilisation"
    assert labels["max_utilisation"] == "Greatest load over capacity"


def test_each_row_of_a_batch_has_its_verdict():
    finished = finish({"cases": [loaded_pile(word) for word in ("pass", "fail", "incomplete")]})
    terminal = " ".join(" ".join(batch_lines(finished.result, finished.rows)).split())
    for text in (terminal, page_of(finished).text):
        assert "Verdicts: 1 pass, 1 fail, 1 incomplete." in text
        assert all(row in text for row in ("1 pass 0.500", "2 fail 1.001", "3 incomplete 1."))
    assert view(finished).rows[0].marks == {1: "fail", 2: "incomplete"}


@pytest.mark.parametrize("worst", ["pass", "fail", "incomplete"])
def test_a_list_is_as_bad_as_its_worst_verdict(worst):
    finished = finish({"cases": [loaded_pile("pass"), loaded_pile(worst)]})
    quiet = replace(finished, result=finished.result | {"warnings": []})
    assert view(quiet).headline.status == worst


def test_a_list_with_a_case_that_has_no_verdict_does_not_pass():
    finished = finish({"cases": [loaded_pile("pass"), loaded_pile("pass") | {"design": None}]})
    assert view(finished).headline.label in ("Result", "With warnings")


def test_a_search_that_lacks_data_is_incomplete_and_says_what_it_lacks():
    case = loaded_pile("incomplete")
    search = {"load_kn": case.pop("design")["load_kn"], "safety_factor": 2.5}
    shown = view(finish({"case": case, "search": search}))
    assert shown.headline.status == "incomplete"
    assert "water table" in shown.checks[0].rows[0][0]


def test_a_stored_result_without_a_verdict_is_not_judged_again():
    finished = finish(loaded_pile("fail"))
    new = ("verdict", "utilisation", "governing_check")
    summary = {key: value for key, value in finished.result["summary"].items() if key not in new}
    stored = {key: value for key, value in finished.result.items() if key != "verdict"}
    shown = view(replace(finished, result=stored | {"summary": summary, "warnings": []}))
    assert (shown.headline.status, shown.checks) == ("info", [])


def test_a_checked_model_shows_the_checks_of_its_worst_pile():
    """The piles' allowable load is (1,131 + 283) / 2 = 707 kN."""
    result, _ = checked(row_of_piles(3), loads="name,load (kN)\nP1,350\nP2,800\n")
    (checks,) = view(Finished("operation", {"operation": "check"}, result)).checks
    assert checks.title == "Checks of P2"
    assert checks.rows[0][:5] == ("capacity", "800 kN", "707 kN", "1.132", "fail")


def test_views_load_no_plotter_or_solver():
    program = (
        "import sys; from formats.views.lookup import view_type\n"
        f"for kind in {KINDS}: view_type(*kind)\n"
        "assert not {'matplotlib', 'scipy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
