"""An upload is shown before it is used, and the user says which column is which."""

import httpx
import pytest
from playwright.sync_api import expect

PSF_KPA = 4.4482216152605e-3 / 0.3048**2


def say(user, letter, key, unit=None):
    user.field(f"What column {letter} holds").select_option(key)
    if unit:
        expect(user.page.get_by_role("dialog")).to_contain_text("Pick the unit of the column.")
        expect(user.button("Use this")).to_be_disabled()
        user.field(f"Unit of column {letter}").select_option(unit)


def test_a_column_of_a_log_is_picked_from_a_list_and_leaves_no_job_behind(user):
    def readers():
        jobs = httpx.get(f"{user.url}/v1/jobs").json()["jobs"]
        return [job["id"] for job in jobs if job["name"] == "odd.csv"]

    user.open("/tasks/pile")
    user.upload("Upload a ground file…", "odd.csv", "soil,thickness (m),Zq\nclay,30,1000\n")
    expect(user.field("What column B holds")).to_have_value("thickness_m")
    expect(user.page.locator(".mapping tbody tr").last).to_have_text("clay301000")
    say(user, "C", "undrained_strength_kpa", "psf")
    user.button("Use this").click()
    user.expect_text("The table now holds")
    (layer,) = user.document()["ground"]["layers"]
    assert layer["undrained_strength_kpa"] == pytest.approx(1000 * PSF_KPA)
    assert readers() == []


def test_a_load_test_in_another_language_is_read_and_its_times_keep_to_their_rows(user):
    user.open("/tasks/test")
    sheet = "Time (min),Last (MN),Setzung\n0,0,0\n10,1,0.2\n20,2,0.6\n30,3,1.4\n"
    user.upload("Upload a load-test sheet…", "probe.csv", sheet)
    say(user, "B", "load")
    expect(user.field("Unit of column B")).to_have_value("MN")
    say(user, "C", "settlement", "cm")
    user.button("Use this").click()
    user.button("Remove row 2").click()
    assert user.document()["readings"] == {
        "load_kn": [0, 2000, 3000],
        "settlement_mm": [0, 6, 14],
        "time_min": [0, 20, 30],
    }


def test_how_one_table_of_columns_was_read_does_not_pass_to_the_next(user):
    user.open("/tasks/design")
    table = "name,x (m),y (m),Last (kN)\nC1,0,0,900\n"
    user.upload("Choose the columns file", "first.csv", table)
    say(user, "D", "load_kn")
    user.button("Use this").click()
    user.expect_text("first.csv")
    assert user.document()["options"]["columns_file"] == {"columns": {"Last (kN)": "load (kN)"}}
    user.upload("Choose the columns file", "second.csv", table.replace("Last", "load"))
    user.button("Use this").click()
    user.expect_text("second.csv")
    assert "columns_file" not in user.document()["options"]
