"""The tasks, from a blank page to a downloaded report."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.helpers.reports import Page
from tests.web.visitor import JOB_ADDRESS

CASES = Path(__file__).parents[1] / "cases"
ENGLISH = re.compile(r"(?<![\w.])[A-Za-z][a-z]{2,} [a-z]{2,}(?![\w.])")
FOOT_M, KIP_KN = 0.3048, 4.4482216152605


def give(user, button, name):
    user.upload(button, Path(name).name, (CASES / name).read_bytes())


def start(user, task):
    user.open("/")
    user.link(task).click()
    expect(user.page.locator("h1")).to_have_text(task)


def english(user):
    return ENGLISH.findall(user.page.locator("body").inner_text())


def test_a_site_report_is_checked_all_in_chinese(visit, service):
    user = visit(service, locale="zh-CN")
    user.open("/")
    assert english(user) == []
    start(user, "验算单桩")
    user.field("方法").select_option("jgj94")
    give(user, "上传地勘文件…", "project/site-report-zh.csv")
    dialog = user.page.get_by_role("dialog")
    expect(dialog.get_by_role("row", name="中粗砂")).to_contain_text("1900")
    assert english(user) == []
    user.button("采用").click()

    user.field("桩径 (m)").fill("800")
    user.button("计算").click()
    expect(user.field("桩径 (m)")).to_have_accessible_description(
        re.compile("若单位是 mm，请填 0.8")
    )
    assert english(user) == []
    typed = {"桩径 (m)": 0.8, "桩长 (m)": 36, "荷载 (kN)": 2000, "地下水位埋深 (m)": 1}
    for label, value in typed.items():
        user.field(label).fill(str(value))
    user.field("桩身弹性模量 (MPa)").fill("30000")
    expect(user.page.locator(".drawing")).to_contain_text("桩端埋深 36 m，位于 7 中粗砂")
    assert "grouting" not in user.run("计算")

    # JGJ 94, 5.3.5, by hand from the table.
    friction_kn_m = 2 * 20 + 4.5 * 50 + 8 * 22 + 5.5 * 48 + 7 * 55 + 6 * 68 + 3 * 80
    ultimate_kn = 3.14159 * (0.8 * friction_kn_m + 0.16 * 1900)
    expect(user.figure("ultimate_kn")).to_have_text(f"{ultimate_kn:.0f} kN")
    expect(user.page.locator(".verdict .notice.pass")).to_be_visible()
    assert user.plots()
    user.unfold("方法、假定和默认值")
    user.expect_text(user.read("/result")["provenance"]["input_hash"])
    assert english(user) == []
    report = Page(user.download("计算书")[1].decode())
    assert f"{ultimate_kn:.0f}" in report.text
    assert ENGLISH.findall(report.text) == []


def test_a_us_log_is_checked_in_feet_and_kips(user):
    start(user, "Check a pile")
    with user.page.expect_navigation():
        user.field("Units").select_option("us")
    give(user, "Upload a ground file…", "files/us-log.csv")
    expect(user.page.get_by_role("dialog")).to_contain_text("Water table: 8 ft")
    user.button("Use this").click()
    expect(user.field("Thickness (ft), row 2")).to_have_value("17")
    expect(user.field("Undrained strength s_u (psf), row 4")).to_have_value("2800")
    user.field("Method").select_option("fhwa")
    typed = {"Diameter (in)": "36", "Pile length (ft)": "70", "Load (kips)": "300"}
    for label, text in (typed | {"Diameter (in)": "3600"}).items():
        user.field(label).fill(text)
    user.button("Run").click()
    expect(user.page.get_by_role("alert")).to_contain_text("393.7 in, not 3,600 in")
    user.field("Diameter (in)").fill("36")

    document = user.run()
    assert document["pile"] == {"diameter_m": 0.9144, "length_m": 21.336}
    assert document["design"]["load_kn"] == pytest.approx(300 * KIP_KN, rel=1e-10)
    assert document["ground"]["water_depth_m"] == pytest.approx(8 * FOOT_M)
    kips = f"{user.read('/result')['summary']['ultimate_kn'] / KIP_KN:,.0f}"
    expect(user.figure("ultimate_kn")).to_have_text(f"{kips} kips")
    assert f"{kips} kips" in Page(user.download("Calculation report")[1].decode()).text
    user.link("Edit and rerun").click()
    for label, text in typed.items():
        expect(user.field(label)).to_have_value(text)
    assert user.run() == document


def test_sixty_columns_get_a_schedule_whose_rows_open_as_cases(user):
    start(user, "Design a foundation")
    user.field("Method").select_option("fhwa")
    give(user, "Upload the site's boreholes…", "project/boreholes.csv")
    user.button("Use this").click()
    user.field("Diameters (m)").fill("0.6 0.8")
    user.field("Cut-off level (m)").fill("8.5")
    user.field("Young's modulus (MPa)").fill("30000")
    give(user, "Choose the columns file", "project/columns.csv")
    expect(user.page.get_by_role("dialog")).to_contain_text("What was read: 60 rows")
    user.button("Use this").click()
    expect(user.page.locator(".drawing")).to_contain_text("The heads are at a depth of 1.7 m.")
    user.run()
    user.expect_text("60 of 60 columns have piles that pass.")
    schedule = user.read("/result")["schedule"]
    report = Page(user.download("Calculation report")[1].decode())
    assert [column["name"] for column in schedule if column["name"] not in report.text] == []

    before, column = user.page.url, schedule[7]
    user.button(column["name"]).click()
    user.page.wait_for_url(lambda url: url != before and JOB_ADDRESS.search(url))
    expect(user.page.locator(".verdict")).to_contain_text(f"{column['utilisation']:.3f}")
    assert user.plots()

    start(user, "Check a pile")
    user.button("Pick a borehole of boreholes.csv…").click()
    user.field("Borehole or sounding").select_option(index=1)
    user.button("Use this").click()
    expect(user.field("Depth of the water table (m)")).to_have_value("2")
    start(user, "Check a model")
    request = user.document()
    assert request["files"]["ground"]
    assert not request["options"]["case"].get("ground")


def test_a_task_starts_blank_but_for_the_ground_and_grouting_is_one_choice(user):
    start(user, "Check a pile")
    assert user.document() == {"analysis": "capacity", "design": {}, "ground": {"layers": [{}]}}
    user.field("Soil, row 1").select_option("clay")
    user.field("Thickness (m), row 1").fill("30")
    for name, base, shaft in (("Base", True, False), ("Shaft", False, True)):
        user.page.get_by_role("radio", name=name, exact=True).check()
        assert user.document()["grouting"] == {"base": base, "shaft": shaft}
        expect(user.page.locator(".runbar")).to_contain_text(f"Grouting ({name})")
    user.page.get_by_role("radio", name="None").check()
    assert "grouting" not in user.document()

    layers = [{"soil": "clay", "thickness_m": 30}]
    start(user, "Design a foundation")
    assert user.document()["options"]["case"]["ground"] == {"layers": layers}
    start(user, "Pile group")
    assert user.document() == {"analysis": "pile_group", "ground": {"layers": layers}}
    user.button("Start with no ground").click()
    expect(user.field("Thickness (m), row 1")).to_have_value("")


def test_a_sounding_is_the_ground_of_a_method_that_reads_one(user):
    start(user, "Check a pile")
    user.field("Method").select_option("lcpc")
    rows = "".join(f"{n / 2},{8 + n % 3},50,1.5\n" for n in range(1, 41))
    table = f"Depth (m),qc (MPa),fs (kPa),Water depth (m)\n{rows}"
    user.upload("Upload a ground file…", "cpt.csv", table)
    user.button("Use this").click()
    user.expect_text("The table now holds the 40 readings")
    expect(user.page.locator(".runbar")).to_contain_text("Cone penetration test")
    for label, text in {"Diameter (m)": "0.5", "Pile length (m)": "12", "Load (kN)": "400"}.items():
        user.field(label).fill(text)
    expect(user.page.locator(".drawing .cone")).to_be_visible()
    expect(user.page.locator(".drawing")).to_contain_text("12 m, within the sounding")
    ground = user.run()["ground"]
    assert ground.pop("sounding")["qc_mpa"][:3] == [9, 10, 8]
    assert ground == {"water_depth_m": 1.5, "water_may_fall": True}
    assert user.read()["status"] == "succeeded"


def test_a_load_test_goes_from_its_sheet_to_its_capacity(user):
    start(user, "Interpret a load test")
    sheet = "Load (MN),Settlement (mm)\n0,0\n1,2\n2,6\n3,14\n3.5,30\n3.6,60\n"
    user.upload("Upload a load-test sheet…", "test.csv", sheet)
    user.button("Use this").click()
    user.field("Diameter (m)").fill("0.6")
    user.field("Pile length (m)").fill("20")
    user.field("Young's modulus (MPa)").fill("30000")
    assert user.run()["readings"]["load_kn"] == [0, 1000, 2000, 3000, 3500, 3600]
    assert user.plots()


def test_a_model_is_checked_on_its_sites_boreholes(user):
    pytest.importorskip("ifcopenshell", reason="Reading a model needs the ifc extra.")
    site = CASES.parents[1] / "examples" / "site"
    start(user, "Check a model")
    give(user, "Upload the site's boreholes…", site / "ground.csv")
    user.button("Use this").click()
    give(user, "Choose the model file", site / "model.ifc")
    expect(user.button("Remove the model file")).to_be_visible()
    give(user, "Choose the loads file", site / "loads.csv")
    user.button("Use this").click()
    expect(user.page.locator(".drawing")).to_contain_text("the model's longest pile, P6")
    request = user.run()
    assert set(request["files"]) == {"ground", "model", "loads"}
    expect(user.figure("total")).to_have_text("6")

    checked, pile = user.page.url, user.read("/result")["piles"][2]
    user.button(pile["name"]).click()
    expect(user.page.locator("h1")).to_have_text(pile["name"])
    assert user.plots()
    assert user.read("/result")["verdict"]["utilisation"] == pytest.approx(
        pile["verdict"]["utilisation"]
    )

    user.page.goto(checked)
    user.link("Enter it: Ground › Depth of the water table").click()
    expect(user.field("Depth of the water table (m)")).to_be_focused()
    expect(user.page.locator(".step > header > h2")).to_have_text(["Ground", "Piles", "Loads"])
    assert user.run() == request
