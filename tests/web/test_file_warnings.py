"""What was said on reading an upload reaches the result and the report, wherever its log goes."""

from playwright.sync_api import expect

from tests.helpers.reports import Page
from tests.web.test_in_sight import DRY_LOG, take

LOG = "soil,thickness (m),su (kPa),unit weight (kN/m3),Liquefiable\nclay,60,80,19,yes\n"
SITE = (
    "Borehole,x (m),y (m),Ground level (m),Soil,Thickness (m),su (kPa),Water depth (m),Sample\n"
    "BH1,0,0,10,clay,40,60,2,yes\nBH2,50,0,11,clay,40,90,3,no\n"
)
COLUMNS = "name,x (m),y (m),load (kN)\nA,49,0,500\n"


def ignored(user):
    return [w for w in user.read("/result")["warnings"] if w["code"] == "ignored_column"]


def design(user, **typed):
    typed |= {"Diameters (m)": "0.6", "Young's modulus (MPa)": "30000"}
    for label, text in typed.items():
        user.field(label).fill(text)
    take(user, COLUMNS, "Choose the columns file")
    user.run()
    user.expect_text("1 of 1")


def test_a_logs_warnings_go_with_it_in_either_language_until_another_is_taken(visit, service):
    user = visit(service, locale="zh-CN")
    user.open("/tasks/pile")
    user.upload("上传地勘文件…", "log.csv", LOG)
    user.button("采用").click()
    typed = {"层厚 (m)，第 1 行": 50, "桩径 (m)": 0.8, "桩长 (m)": 20, "荷载 (kN)": 500}
    for label, value in typed.items():
        user.field(label).fill(str(value))
    user.run("计算")
    (warning,) = ignored(user)
    assert warning["message"].startswith("The ground file: Cell E1: column E was ignored")
    assert "地层文件：单元格 E1" in Page(user.download("计算书")[1].decode()).text

    user.field("语言").select_option("en")
    expect(user.link("Edit and rerun")).to_be_visible()
    user.open("/tasks/design")
    design(user, **{"Head depth (m)": "0"})
    assert ignored(user) == [warning]
    user.open("/tasks/pile")
    user.expect_text("The ground is the one that you entered before")
    take(user, DRY_LOG)
    expect(user.button("Start with no ground")).to_have_count(0)
    assert "title_block" not in user.document()


def test_a_schedules_row_opens_with_its_files_warnings_and_its_place(user):
    user.open("/tasks/design")
    take(user, SITE, "Upload the site's boreholes…")
    design(user, **{"Cut-off level (m)": "9"})
    (warning,) = ignored(user)
    assert "ground.csv" in Page(user.download("Calculation report")[1].decode()).sections["inputs"]
    user.button("A").click()
    expect(user.page.locator("h1")).to_have_text("A")
    user.expect_text("Passes")
    assert ignored(user) == [warning]
    block = user.read("/document")["title_block"]
    assert (block["element"], block["borehole"], block["ground_level_m"]) == ("A", "BH2", 11)


def test_a_load_test_sheets_warnings_reach_its_result(user):
    user.open("/tasks/test")
    sheet = "Load (kN),Settlement (mm),Jack\n0,0,1\n100,2,1\n200,6,1\n300,14,2\n"
    take(user, sheet, "Upload a load-test sheet…")
    typed = {"Diameter (m)": "0.3", "Pile length (m)": "10", "Young's modulus (MPa)": "30000"}
    for label, text in typed.items():
        user.field(label).fill(text)
    user.run()
    user.expect_text("The load-test sheet: Cell C1: column C was ignored")
