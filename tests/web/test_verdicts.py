"""The one verdict on the page, and the form's way to ask for it."""

import httpx
import pytest
from playwright.sync_api import expect

from tests.helpers.reports import loaded_pile
from tests.web.visitor import example
from workers.analyses import ANALYSES


@pytest.mark.parametrize(
    ("status", "label"),
    [("pass", "Passes"), ("fail", "Does not pass"), ("incomplete", "Incomplete")],
)
def test_the_verdict_leads_the_page(user, status, label):
    user.open(f"/jobs/{user.post(loaded_pile(status))}")
    verdict = user.page.locator(".verdict")
    expect(verdict.locator(f".notice.{status} strong")).to_have_text(label)
    found = user.read("/result")["verdict"]
    expect(verdict.locator("tbody tr")).to_have_count(len(found["checks"]))
    for text in [c["basis"] for c in found["checks"]] + [m["message"] for m in found["missing"]]:
        expect(verdict).to_contain_text(text)
    assert verdict.bounding_box()["y"] < user.page.locator(".summary").bounding_box()["y"]


def test_each_row_of_a_batch_shows_its_verdict(user):
    cases = [loaded_pile(status) for status in ("pass", "fail", "incomplete")]
    user.open(f"/jobs/{user.post({'cases': cases}, '/v1/batches')}")
    user.expect_text("Verdicts: 1 pass, 1 fail, 1 incomplete.")
    expect(user.page.locator("tr.fail")).to_contain_text("1.001")
    expect(user.page.locator("tr.incomplete")).to_contain_text("Incomplete")
    user.page.get_by_role("link", name="3", exact=True).click()
    expect(user.page.locator(".verdict")).to_contain_text("water table")
    user.button("Open as a case, with its plots and report").click()
    assert user.plots()
    assert user.read("/document") == cases[2]
    user.link("Enter it: Ground › Depth of the water table").click()
    expect(user.field("Depth of the water table (m)")).to_be_focused()


def test_the_form_offers_the_design_basis(user):
    user.open("/new/load_settlement")
    user.button("Add Design").click()
    user.button("Add No friction").click()
    user.page.locator("details.more").evaluate_all("all => all.forEach(one => one.open = true)")
    user.field("Load (kN)").fill("6000")
    user.field("Down to a depth of (m)").fill("2")
    user.field("Factor of safety").fill("2.5")
    for label, choice in (
        ("Method", "jgj94"),
        ("Missing data", "assume"),
        ("Installation", "bored"),
        ("Material", "concrete"),
        ("Open toe", "No"),
        ("Shaft curve Model, row 1", "estimated"),
    ):
        user.field(label).select_option(choice)
    wanted = example() | {"method": "jgj94", "missing_data": "assume", "factor_of_safety": 2.5}
    wanted |= {"design": {"load_kn": 6000}, "no_friction": {"top_m": 2}}
    wanted["pile"] |= {"installation": "bored", "material": "concrete", "open_toe": False}
    wanted["ground"]["layers"][0]["shaft"]["model"] = "estimated"
    assert user.document() == wanted


def test_a_search_is_offered_for_just_the_analyses_that_take_one(user, service):
    search = {"load_kn": 100, "safety_factor": 2}
    for name, analysis in ANALYSES.items():
        batch = {"case": analysis.example(), "search": search}
        taken = httpx.post(f"{service}/v1/batches", json=batch, timeout=60).is_success
        user.open(f"/new/{name}")
        expect(user.page.locator("h1")).to_have_text(analysis.title)
        expect(user.page.get_by_role("radio", name="Design search")).to_have_count(int(taken))
