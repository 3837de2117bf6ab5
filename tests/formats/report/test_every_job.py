"""What the report of every kind of job has: its defaults, its hash and its section, from 1."""

import io
import re
from dataclasses import replace
from functools import cache

import openpyxl
import pytest

from formats.files import File, Finished
from formats.report import report
from formats.workbook import workbook
from schemas.packaged import example_names
from tests.formats.report.test_calculation import group, work_through
from tests.helpers.batches import example
from tests.helpers.reports import (
    Page,
    example_report,
    finish,
    finished_example,
    loaded_pile,
    shown,
    texts,
)
from tests.helpers.sites import CASE, GROUND, HEADINGS
from workers.operations import OPERATIONS

COLUMNS = f"{HEADINGS}\nC1,0,0,500\nC2,15,0,2600"
SHEET = "Load (kN),Settlement (mm)\n0,0\n500,2\n1000,5\n1500,12\n"
GROUTED = {"shaft_length_m": 8}


def operate(name, options=None, **contents):
    files = {
        role: own if isinstance(own, File) else File(f"{role}.csv", own.encode())
        for role, own in contents.items()
    }
    product = OPERATIONS[name].run(options or {}, files)
    named = {role: file.name for role, file in files.items()}
    document = {"operation": name, "files": named, "options": options or {}}
    return Finished("operation", document, product.result), product.files


@cache
def others():
    """The kinds of job that are not packaged examples."""
    sizes = {"case": CASE, "diameters_m": [0.6, 0.9], "cut_off_level_m": 9}
    design, (model,) = operate("design", sizes, columns=COLUMNS, ground=GROUND)
    template, (table,) = operate("template")
    rammed = {key: example("rammed-pile")[key] for key in ("pile", "ground", "ramming")}
    grouted = loaded_pile("pass") | {"grouting": GROUTED}
    return {
        "design": design,
        "template": template,
        "cases": operate("cases", table=table)[0],
        "ground": operate("ground", ground=GROUND)[0],
        "readings": operate("readings", sheet=SHEET)[0],
        "columns": operate("columns", columns=COLUMNS)[0],
        "sheet": operate("sheet", table=SHEET)[0],
        "piles": operate("piles", model=model)[0],
        "check": operate("check", {"case": CASE}, model=model, ground=GROUND)[0],
        "list": finish({"cases": [loaded_pile("pass"), {}, loaded_pile("fail")]}),
        "grouted sweep": finish({"case": grouted, "vary": {"pile.length_m": [20, 15, 25]}}),
        "grouted group": finish(group(grouting=GROUTED)),
        "rammed group": finish(group(design=None, method=None, **rammed)),
    }


OTHERS = [*OPERATIONS, "list", "grouted sweep", "grouted group", "rammed group"]
NO_PILE_IN_GROUND = {"template", "cases", "readings", "piles", "columns", "sheet"}


@cache
def page_and_job(name):
    if name in OTHERS:
        return Page(report(others()[name]).decode()), others()[name]
    return example_report(name, "en"), finished_example(name)


@pytest.mark.parametrize("name", [*example_names(), *OTHERS])
def test_a_report_has_its_defaults_its_hash_and_its_section(name):
    page, finished = page_and_job(name)
    assert re.search("Defaults used|No default was used", page.sections["assumed"])
    assert re.search(r"SHA-256\) [0-9a-f]{64} ", page.sections["record"])
    assert not re.search(r"\b(layer|case|row|pile|kind) 0\b(?!\.\d)", page.html, re.IGNORECASE)
    case = finished.document.get("case", finished.document)
    stands = name not in NO_PILE_IN_GROUND if name in OTHERS else {"pile", "ground"} <= set(case)
    assert bool(re.search('id="figure-(section|log-1)"', page.html)) == stands
    assert "figure-missing" not in page.html


@pytest.mark.parametrize("name", ["check", "design", "list", "grouted sweep"])
def test_the_worked_cases_can_be_followed(name, monkeypatch):
    monkeypatch.setattr("formats.views.View.plots", [])
    assert "η" in work_through(others()[name])


def test_a_model_works_its_governing_pile_first_and_one_of_each_type():
    result = others()["check"].result
    worked = [result["piles"][own["index"]] for own in result["worked_cases"]]
    assert worked[0]["utilisation"] == max(pile["utilisation"] for pile in result["piles"])
    sizes = [(pile["diameter_m"], pile["length_m"]) for pile in result["piles"]]
    assert sorted((pile["diameter_m"], pile["length_m"]) for pile in worked) == sorted(set(sizes))


def test_a_batch_works_its_most_utilised_case_and_counts_from_1():
    page, finished = page_and_job("list")
    assert [own["index"] for own in finished.result["worked_cases"]] == [2]
    assert "The first is case 2:" in page.sections["warnings"]
    assert "Case 3 · Defaults used" in page.sections["assumed"]
    assert re.search("1 pass 0.500 .* 3 fail 1.001", page.sections["results"])
    assert "Case 2 Pile length 15 m" in page_and_job("grouted sweep")[0].sections["calculation"]


def test_a_workbook_counts_from_1_beside_the_index_and_says_what_stays_in_si():
    book = openpyxl.load_workbook(io.BytesIO(workbook(replace(others()["list"], units="us"))))
    ends = [(row[0], row[-1]) for row in book["Rows"].values]
    assert ends == [("Index", "Case no. (from 1)"), (0, 1), (1, 2), (2, 3)]
    assert "The sheet Cases is in SI" in book["Summary"]["A2"].value


def test_an_operations_hash_follows_its_file():
    hashes = [
        operate("readings", sheet=sheet)[0].result["provenance"]["input_hash"]
        for sheet in (SHEET, SHEET, SHEET.replace("12", "13"))
    ]
    assert hashes[0] == hashes[1] != hashes[2]


def test_a_groups_section_shows_its_grout_or_its_rammed_base():
    assert "Grout bulb" in page_and_job("grouted group")[0].sections["results"]
    assert "Enlarged base" in page_and_job("rammed group")[0].sections["results"]


def test_levels_stand_beside_depths():
    finished = finish(loaded_pile("pass") | {"title_block": {"ground_level_m": 304.8}})
    for units, marks in (("si", {"Level (m)", "300"}), ("us", {"Level (ft)", "1,000"})):
        plots = shown(replace(finished, units=units))[1]
        assert marks <= set(texts(plots["section"]))


def test_a_soundings_panels_have_levels_too():
    titled = example("method-comparison") | {"title_block": {"ground_level_m": 304.8}}
    plots = shown(replace(finish(titled), units="us"))[1]
    for name in ("sounding", "sounding-interpreted"):
        assert {"Level (ft)", "1000", "980"} <= set(texts(plots[name]))


def test_a_fitted_construction_is_marked_in_us_units():
    plots = shown(replace(finished_example("load-test"), units="us"))[1]
    assert {"s (in)", "s / Q (in/kip)"} <= set(texts(plots["chin"]))
    # The test went to 3,000 kN, which is 674 kips.
    assert {"Q (kips)", "600"} <= set(texts(plots["decourt"]))
