"""A design's model, its files and its three doors: the command, Python and HTTP."""

import csv
import json
import math
import subprocess
import sys

import ifcopenshell
import ifcopenshell.validate
import openpyxl
import pytest
from click.testing import CliRunner
from ifcopenshell.util.element import get_container, get_material, get_pset, get_type

import pilework as pw
from cli.main import main
from formats.language.sentences import untranslated
from tests.helpers.ifc_models import Draft
from tests.helpers.reports import Page
from tests.helpers.sites import CASE, GROUND, HEADINGS, codes, design

ROWS = ("=C1,0,0,500,100,", "柱2,14.8,0,2600,600,200", "C3,30,0,400,0,")
WIDE = f"{HEADINGS},variable (kN),My (kNm)"


def valid_model(path):
    model, log = ifcopenshell.open(path), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log)
    assert [entry["message"] for entry in log.statements] == []
    return model


@pytest.mark.parametrize("standard", ["global", "ec7_uk"])
def test_a_new_model_is_valid_and_passes_its_check(tmp_path, standard):
    case = CASE | {"design": {"standard": standard}}
    result = design(tmp_path, *ROWS, headings=WIDE, case=case, write_model=True)
    path = result.save(tmp_path / "piles.ifc")
    model = valid_model(path)
    piles = {pile.Name: pile for pile in model.by_type("IfcPile")}
    checked = pw.check(path, ground=tmp_path / "ground.csv", case=case)
    assert checked["summary"]["passed"] == len(piles) == result["summary"]["pile_count"]
    rows = {row["name"]: row for row in result["schedule"]}
    read = {pile["name"]: pile for pile in checked["piles"]}
    assert max(pile["x_m"] for pile in result["piles"] if pile["column"] == "柱2") > 15
    for pile in result["piles"]:
        row, own, entity = rows[pile["column"]], read[pile["name"]], piles[pile["name"]]
        for key in ("borehole", "diameter_m", "length_m", "head_level_m"):
            assert own[key] == row[key]
        assert (own["x_m"], own["design_load_kn"]) == pytest.approx((pile["x_m"], pile["load_kn"]))
        assert (get_type(entity).Name, get_type(entity).PredefinedType) == (row["type"], "BORED")
        assert get_material(entity).Name == "Concrete"
        assert get_container(entity).is_a("IfcSite")
        volume = get_pset(entity, "Qto_PileBaseQuantities", "GrossVolume")
        assert volume == pytest.approx(math.pi / 4 * row["diameter_m"] ** 2 * row["length_m"])
        assert get_pset(entity, "Pilework_Check", "Verdict") == "pass"


@pytest.mark.parametrize(
    ("schema", "unit"), [("IFC2X3", "mm"), ("IFC4", "m"), ("IFC4X3_ADD2", "mm")]
)
def test_piles_go_under_the_lowest_columns_of_a_model(tmp_path, schema, unit):
    draft = Draft(schema, unit, force=".KILO.")
    last = () if schema == "IFC2X3" else (None,)
    for name, at, load in (("A", (2, 3, 9), 700), ("Upper", (2, 3, 12), 300), ("B", (28, 0, 9), 0)):
        solid = draft.extrusion(draft.profile("Rectangle", 0.4, 0.6), 3, along=(0, 0, 1))
        column = draft.element("Column", name, [solid], draft.place(at), last)
        if load:
            draft.properties(column, draft.value("DesignLoad", "ForceMeasure", float(load)))
    (tmp_path / "frame.ifc").write_bytes(draft.content)
    (tmp_path / "loads.csv").write_text("name,load (kN)\nB,400\n")
    (ground := tmp_path / "ground.csv").write_text(GROUND)
    case = CASE | {"pile": CASE["pile"] | {"shape": "square"}}
    result = pw.design(
        tmp_path / "frame.ifc", ground=ground, loads=tmp_path / "loads.csv", case=case,
        diameters_m=[0.6],
    )  # fmt: skip
    keys = ("name", "x_m", "y_m", "head_level_m", "load_kn", "borehole")
    found = [tuple(map(row.get, keys)) for row in result["schedule"]]
    assert found == [("A", 2, 3, 9, 700, "A"), ("B", 28, 0, 9, 400, "B")]
    assert "upper_columns" in codes(result)
    path = result.save(tmp_path / "piles.ifc")
    assert len(valid_model(path).by_type("IfcColumn")) == 3
    checked = pw.check(path, ground=ground, case=case)
    assert checked["summary"]["passed"] == result["summary"]["pile_count"]
    assert {(pile["shape"], pile["diameter_m"]) for pile in checked["piles"]} == {("square", 0.6)}


def test_the_schedule_as_csv_workbook_and_report(tmp_path):
    result = design(tmp_path, *ROWS, "C4,8,8,,,", headings=WIDE, costs={"pile_per_m": 50})
    with result.save(tmp_path / "s.csv").open(encoding="utf-8-sig") as file:
        lines = list(csv.DictReader(file))
    assert [line["name"] for line in lines] == ["'=C1", "柱2", "C3", "C4"]
    assert sum(float(line["cost"] or 0) for line in lines) == result["summary"]["cost"]
    book = openpyxl.load_workbook(result.save(tmp_path / "s.xlsx"))
    assert {"Schedule", "Types", "Piles", "Neighbours"} <= set(book.sheetnames)
    assert book["Schedule"].max_row == 5
    page = Page(result.save(tmp_path / "s.html").read_text("utf-8"))
    for kind in result["types"]:
        steps = page.sections["calculation"].split(f"Type {kind['name']}, under column")[2]
        assert "Check: capacity" in steps
        shaft_kn = sum(layer["shaft_kn"] for layer in kind["layers"])
        assert f"Shaft {shaft_kn:,.0f} kN" in kind["verdict"]["checks"][0]["basis"]
    assert list(result.plots()) == ["types", "plan", "section"]
    said = [*(w["message"] for w in result["warnings"]), *result["provenance"]["assumptions"]]
    assert [sentence for text in said for sentence in untranslated(text)] == []
    assert "布桩表" in result.save(tmp_path / "zh.html", language="zh").read_text("utf-8")


def test_the_command_python_and_http_agree(tmp_path, service, monkeypatch):
    here = design(tmp_path, *ROWS, headings=WIDE, max_types=2)
    there = design(tmp_path, *ROWS, headings=WIDE, max_types=2, on=pw.Client(service))
    assert there == here
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case.json").write_text(json.dumps(CASE))
    command = "design columns.csv --ground ground.csv --case case.json --cut-off-level-m 9 "

    def run(more):
        return CliRunner().invoke(main, (command + more).split())

    done = run("--diameters-m 0.6,0.9 --max-types 2 --json")
    assert (done.exit_code, json.loads(done.stdout)) == (0, here)
    assert run("--diameters-m 0.6 --max-piles 1").exit_code == 1
    refused = run("--diameters-m 0.6 --max-piles 0")
    assert (refused.exit_code, "--max-piles" in refused.output) == (2, True)


def test_the_command_shares_a_large_site_among_the_cores(tmp_path):
    rows = [f"C{n},{n % 5 * 7},{n // 5 * 7},{400 + n % 7 * 50}" for n in range(100)]
    here = design(tmp_path, *rows, max_piles=1)
    (tmp_path / "case.json").write_text(json.dumps(CASE))
    command = (
        "-m cli design columns.csv --ground ground.csv --case case.json --cut-off-level-m 9 "
        "--diameters-m 0.6,0.9 --max-piles 1 --json"
    )
    done = subprocess.run(
        [sys.executable, *command.split()], cwd=tmp_path, capture_output=True, check=True
    )
    assert json.loads(done.stdout) == here


def test_an_incomplete_column_lacks_what_its_own_case_lacks(tmp_path):
    pile = {"installation": "bored", "material": "timber", "modulus_mpa": 10000}
    (column,) = design(tmp_path, "C1,0,0,300", case=CASE | {"pile": pile})["schedule"]
    assert [entry["pointer"] for entry in column["missing"]] == ["/pile/strength_mpa"]
    assert column["missing"] == pw.run(column["document"])["verdict"]["missing"]
