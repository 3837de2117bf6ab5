"""Tables: editing, pasting from a spreadsheet, and filling from a file."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.web.visitor import example

SITE = Path(__file__).parents[2] / "examples" / "site"
TWO_HOLES = """\
borehole,soil,thickness_m,spt_n
BH1,clay,6,4
BH1,fine_sand,30,18
BH2,silt,9,7
BH2,gravel,40,45
"""


def layers(user):
    return user.document()["ground"]["layers"]


def test_bare_cells_go_in_from_the_focused_cell_and_can_be_undone(user):
    user.open("/new/capacity")
    user.paste("Soil, row 4", "Coarse sand\t10,5\t90\r\n卵石\t20\t\r\n")
    user.expect_text("Pasted 2 rows of 3 columns")
    before = example("capacity")["ground"]["layers"]
    changed = {"soil": "coarse_sand", "thickness_m": 10.5, "shaft_resistance_kpa": 90}
    assert layers(user) == [*before[:3], before[3] | changed, {"soil": "卵石", "thickness_m": 20}]
    user.button("Undo").click()
    assert layers(user) == before


def test_a_paste_that_is_too_wide_changes_nothing(user):
    user.open("/new/capacity")
    user.paste("Base resistance q_pk (kPa), row 1", "1\t2\n3\t4\n")
    expect(user.page.get_by_role("alert")).to_contain_text("Nothing was pasted")
    assert user.document() == example("capacity")


def test_a_paste_with_the_pages_headings_replaces_the_table(user):
    user.open("/new/pile_group")
    user.paste("x (m), row 3", 'y (m)\tx_m\tName\n0\t-1.5\t"A ""1"""\n0\t1.5\t007\n')
    user.expect_text("took the place of the table")
    assert user.document()["piles"] == [
        {"name": 'A "1"', "x_m": -1.5, "y_m": 0},
        {"name": "007", "x_m": 1.5, "y_m": 0},
    ]


def test_a_paste_with_a_site_reports_headings_is_read_by_the_service(user):
    user.open("/new/capacity")
    user.paste(
        "Thickness (m), row 1", "土层名称\t层底深度(m)\tqsik (kPa)\n黏土\t8\t40\n细砂\t45\t60\n"
    )
    user.button("Use this").click()
    user.expect_text("The table now holds the 2 layers")
    found = [(one["soil"], one["thickness_m"], one["shaft_resistance_kpa"]) for one in layers(user)]
    assert found == [("clay", 8, 40), ("fine_sand", 37, 60)]


def test_parallel_lists_stay_parallel(user):
    user.open("/new/load_test")
    user.paste("Load (kN), row 1", "Load (kN)\tSettlement (mm)\n0\t0\n500\t1\n900\t3\n")
    user.button("Remove row 2").click()
    user.button("Insert above row 2").click()
    user.field("Load (kN), row 2").fill("400")
    assert user.document()["readings"] == {"load_kn": [0, 400, 900], "settlement_mm": [0, None, 3]}
    user.button("Run").click()
    expect(user.field("Settlement (mm), row 2")).to_have_attribute("aria-invalid", "true")


def test_a_long_table_turns_to_the_page_of_its_fault(user):
    user.open("/new/load_test")
    rows = [f"{10 * n}\t{'x' if n == 449 else n / 10}" for n in range(500)]
    user.paste("Load (kN), row 1", "\n".join(rows))
    user.expect_text("Rows 1 to 200 of 500.")
    user.button("Run").click()
    expect(user.field("Settlement (mm), row 450")).to_be_focused()
    user.field("Settlement (mm), row 450").fill("44.9")
    assert user.run()["readings"]["settlement_mm"] == [n / 10 for n in range(500)]


def test_a_curves_model_brings_its_columns(user):
    user.open("/new/load_settlement")
    user.field("Shaft curve Model, row 1").select_option("hyperbolic")
    user.field("Shaft curve Initial stiffness (kPa/mm), row 1").fill("8")
    user.field("Shaft curve Rate b (1/mm), row 1").fill("")
    user.field("Column to add to Layers").select_option("spt_n")
    user.button("Add column").click()
    user.page.keyboard.type("3")
    first = user.run()["ground"]["layers"][0]
    assert first["shaft"] == {"model": "hyperbolic", "ultimate_kpa": 42.88, "stiffness_kpa_mm": 8}
    assert first["spt_n"] == 3


def test_a_list_is_split_only_where_a_comma_cannot_be_part_of_a_number(user):
    user.open("/new/load_settlement")
    for typed, read in {
        "5000,10000": [5000, 10000],
        "1, 2;3  4.5": [1, 2, 3, 4.5],
        "5,000": ["5,000"],
        "2,5": ["2,5"],
        "1,5 2,5": ["1,5", "2,5"],
    }.items():
        user.field("Loads (kN)").fill(typed)
        assert user.document()["at"]["loads_kn"] == read


def test_a_ground_file_fills_the_layers_of_the_borehole_chosen(user):
    user.open("/new/capacity")
    user.upload("Upload a ground file…", "bad.csv", TWO_HOLES.replace(",30,", ",3o,"))
    expect(user.page.get_by_role("alert")).to_contain_text("3o")
    expect(user.button("Use this")).to_be_disabled()
    user.button("Cancel").click()
    assert user.document() == example("capacity")

    user.upload("Upload a ground file…", "场地.csv", TWO_HOLES)
    user.field("Borehole or sounding").select_option(index=1)
    user.button("Use this").click()
    expect(user.field("SPT N, row 2")).to_have_value("45")
    assert [(one["soil"], one["thickness_m"]) for one in layers(user)] == [
        ("silt", 9),
        ("gravel", 40),
    ]


def test_the_shipped_chinese_table_loses_none_of_its_resistances(user):
    table = SITE.parent / "site-layers-zh.csv"
    user.open("/tasks/pile")
    user.upload("Upload a ground file…", table.name, table.read_bytes())
    expect(user.button("G: 钻孔灌注桩 qsik(kPa)")).to_be_visible()
    expect(user.button("Use this")).to_be_disabled()
    user.button("G: 钻孔灌注桩 qsik(kPa)").click()
    user.button("H: 钻孔灌注桩 qpk(kPa)").click()
    user.button("Use this").click()
    user.expect_text("The table now holds")
    found = [(one["shaft_resistance_kpa"], one.get("base_resistance_kpa")) for one in layers(user)]
    assert found == [(20, None), (22, None), (55, 650), (70, 1800)]


def test_a_load_test_sheet_becomes_a_case_with_no_examples_figures(user):
    user.open("/files/readings")
    sheet = "Load (MN),Settlement (mm)\n0,0\n1,2\n2,6\n3,14\n3.5,30\n"
    user.upload("Choose the sheet file", "test.csv", sheet)
    user.run()
    user.button("Start a case with it").click()
    expect(user.field("Diameter (m)")).to_have_value("")
    assert user.document()["readings"]["load_kn"] == [0, 1000, 2000, 3000, 3500]


def test_an_ifc_model_is_checked_and_comes_back_with_its_results(user):
    pytest.importorskip("ifcopenshell", reason="Reading a model needs the ifc extra.")
    user.open("/files/check")
    user.button("Run").click()
    expect(user.page.locator(".field .fault")).to_be_visible()
    for name in ("model.ifc", "ground.csv", "loads.csv"):
        user.upload(f"Choose the {Path(name).stem} file", name, (SITE / name).read_bytes())
    user.expect_text("loads.csv")
    user.button("Add a case").click()
    user.button("Add Ground").click()
    user.field("Depth of the water table (m)").fill("2")
    assert user.run()["options"] == {
        "case": {"analysis": "load_settlement", "ground": {"water_depth_m": 2}}
    }
    expect(user.figure("total")).to_have_text("6")
    assert user.plots()
    assert b"Utilisation" in user.download("model-checked.ifc")[1]
    user.link("Edit and rerun").click()
    user.expect_text("ground.csv")
    log = "soil,thickness_m,spt_n\nsilt,40,9\n"
    user.upload("Upload the site's boreholes…", "no-level.csv", log)
    user.button("Use this").click()
    user.run()
    user.expect_text("Give the option ground_level_m")
