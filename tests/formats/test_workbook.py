"""Workbooks, read back by another library than the one that wrote them."""

from dataclasses import replace

import pytest

from formats.files import File, Finished
from formats.result_csv import result_csv
from formats.tabulate import leaves
from formats.workbook import workbook
from tests.helpers.reports import finish, loaded_pile
from tests.helpers.spreadsheets import csv_file, opened
from workers.analyses import ANALYSES
from workers.execute import run_case
from workers.operations import OPERATIONS

NAMES = ["=1+1", "@SUM(A1)", "{=A1}", "<r><t>x</r>", "http://example.org", "007"]


def records(sheet):
    headings, *rows = sheet.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def numbers(value):
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from numbers(item)
    elif isinstance(value, float):
        yield float(f"{value:.16g}")


@pytest.mark.parametrize("analysis", ANALYSES)
def test_every_figure_of_a_result_is_in_its_workbook(analysis):
    document = ANALYSES[analysis].example()
    result = run_case(document)
    book = opened(workbook(Finished("case", document, result)))
    cells = {cell for sheet in book for row in sheet.values for cell in row}
    assert set(numbers(result)) <= cells
    assert {row[0] for row in book["Inputs"].values} >= set(dict(leaves(document)))
    assert result["provenance"]["input_hash"] in cells
    assert {warning["message"] for warning in result["warnings"]} <= cells


def test_a_case_has_units_in_its_headings():
    document = ANALYSES["load_settlement"].example()
    result = run_case(document)
    book = opened(workbook(Finished("case", document, result)))
    capacity = ("Capacity", pytest.approx(result["summary"]["capacity_kn"]), "kN", "capacity_kn")
    assert capacity in list(book["Summary"].values)
    curve = [row["Settlement (mm)"] for row in records(book["Curve"])]
    assert curve == pytest.approx(result["curve"]["settlement_mm"])
    assert book["Curve"].freeze_panes == "A2"


def test_a_batch_keeps_names_as_text_and_its_cases_read_back():
    cases = [{"analysis": "load_settlement", "name": n, "pile": {"length_m": 9}} for n in NAMES]
    rows = [
        {"index": index, "name": name, "inputs": {"pile.length_m": 9}, "status": "succeeded",
         "analysis": "load_settlement", "summary": {"capacity_kn": 1234.56789}, "warnings": [],
         "error": None}
        for index, name in enumerate(NAMES)
    ]  # fmt: skip
    counts = {"total": len(rows), "succeeded": len(rows), "failed": 0}
    result = {"form": "cases", "name": "=2+2", "summary": counts, "warnings": []}
    content = workbook(Finished("batch", {"cases": cases}, result, rows))
    book = opened(content)
    found = records(book["Rows"])
    assert [row["Name"].strip() for row in found] == NAMES
    assert (found[0]["Pile length (m)"], found[0]["Capacity (kN)"]) == (9, 1234.56789)
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    again = OPERATIONS["cases"].run({}, {"table": File("a", content)}).result
    assert again["batch"]["cases"] == cases


def test_an_operation_lists_inner_rows_under_their_owner():
    file = csv_file("borehole,soil,thickness_m\nA,clay,2\nB,silt,3\nB,rock,4")
    result = OPERATIONS["ground"].run({}, {"ground": file}).result
    book = opened(workbook(Finished("operation", {"operation": "ground"}, result)))
    found = [(r["Boreholes name"], r["Thickness (m)"]) for r in records(book["Boreholes layers"])]
    assert found == [("A", 2), ("B", 3), ("B", 4)]


def test_what_a_reader_found_goes_out_as_csv_with_its_names_as_text():
    file = csv_file("borehole,name,soil,thickness_m\n=1+1,@top,clay,2")
    result = OPERATIONS["ground"].run({}, {"ground": file}).result
    text = result_csv(Finished("operation", {"operation": "ground"}, result)).decode("utf-8-sig")
    assert text.splitlines()[1] == "'=1+1,,,,'@top,clay,2.0"


def test_a_summarys_new_figures_move_no_released_column():
    document = ANALYSES["load_settlement"].example()
    headings, *_ = opened(workbook(Finished("case", document, run_case(document))))[
        "Envelope"
    ].values
    assert headings[11:13] == ("Summary uplift limit (kN)", "Springs base layer")
    assert headings[-4:-1] == ("Summary verdict", "Summary utilisation", "Summary governing check")
    assert headings[-1] == "Springs base layer no. (from 1)"


def test_an_uncertainty_study_is_in_us_units_but_for_its_chances():
    study = {
        "samples": 16,
        "inputs": [
            {"path": "pile.diameter_m", "distribution": "normal", "mean": 0.9144, "cov": 0.1}
        ],
        "limits": [{"output": "ultimate_kn", "at_least": 2668.933}],
        "outputs": ["ultimate_kn"],
    }
    finished = finish({"case": loaded_pile("pass"), "uncertainty": study})
    book, found = opened(workbook(replace(finished, units="us"))), finished.result["uncertainty"]
    (varied,), (limit,), (output,) = (
        records(book[f"Uncertainty {name}"]) for name in ("inputs", "limits", "outputs")
    )
    assert (varied["Mean"], varied["Unit"], varied["Cov"]) == (36, "in", 0.1)
    assert (limit["At least"], limit["Unit"]) == (pytest.approx(600), "kips")
    assert limit["Lower"] == pytest.approx(found["limits"][0]["lower"])
    assert output["Mean"] == pytest.approx(found["outputs"][0]["mean"] / 4.448222)


def test_a_chinese_workbook_keeps_its_sheets_and_headings():
    finished = finish(loaded_pile("pass"))
    english, chinese = (opened(workbook(replace(finished, language=own))) for own in ("en", "zh"))
    assert chinese.sheetnames == english.sheetnames
    for name in english.sheetnames[1:]:
        assert next(chinese[name].values) == next(english[name].values)
    labels = [[row[0] for row in book["Summary"].values][2:] for book in (english, chinese)]
    assert labels[0] == labels[1]
