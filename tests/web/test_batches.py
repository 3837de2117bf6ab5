"""Batches: starting each kind, progress, cancelling and rows."""

import re

from playwright.sync_api import expect

from tests.web.visitor import example


def run_as(user, kind):
    user.page.get_by_role("radio", name=kind).check()


def start_sweep(user, analysis, path):
    user.open(f"/new/{analysis}")
    run_as(user, "Sweep")
    user.field("Input 1").fill(path)


def set_range(user, name, *numbers):
    user.field(f"{name}: list or range").select_option("range")
    for key, number in zip(("from", "to", "step"), numbers, strict=True):
        user.field(f"{name}: {key}").fill(str(number))


def test_a_long_sweep_shows_progress_and_keeps_its_rows_when_cancelled(user):
    start_sweep(user, "pile_group", "cap.load_kn")
    set_range(user, "Input 1", 1000, 20_000, 0.5)
    assert user.run() == {
        "case": example("pile-group"),
        "vary": {"cap.load_kn": {"from": 1000, "to": 20_000, "step": 0.5}},
    }
    try:
        user.expect_text(re.compile(r"[1-9][\d,]* of 38,001 rows done"))
        expect(user.page.get_by_role("progressbar")).to_have_attribute("max", "38001")
        expect(user.page.get_by_role("cell", name="1,000", exact=True).first).to_be_visible()
    finally:
        user.button("Cancel job").click()
    user.expect_text("This job was cancelled")
    assert user.read()["status"] == "cancelled"
    assert b"cap.load_kn" in user.download("Download the finished rows as CSV")[1]


def test_a_sweep_ends_in_a_plot_and_pages_of_rows(user):
    start_sweep(user, "capacity", "pile.lenght_m")
    user.field("Input 1: values").fill(" ".join(str(32.5 + n / 2) for n in range(27)))
    user.button("Run").click()
    expect(user.page.locator(".axis .fault")).to_contain_text("length_m")
    user.field("Input 1").fill("pile.length_m")
    user.run()
    assert user.plots()
    expect(user.figure("failed")).to_have_text("1")  # The layers end at 45 m.

    user.button("Next").click()
    last = user.read("/rows?offset=25")["rows"]
    user.expect_text(last[1]["error"]["errors"][0]["detail"])
    user.page.get_by_role("link", name="26", exact=True).click()
    expect(user.figure("ultimate_kn")).to_have_text(f"{last[0]['summary']['ultimate_kn']:,.0f} kN")


def test_uncertainty_and_search_start_from_one_case(user):
    user.open("/new/load_settlement")
    run_as(user, "Design search")
    user.field("Load (kN)").fill("6000")
    user.field("Safety factor").fill("2")
    run_as(user, "One case")
    assert user.document() == example()

    run_as(user, "Uncertainty")
    user.field("Quantity, row 1").fill("ground.layers.1.shaft.ultimate_kpa")
    user.expect_text("This is Ground › Layers 2 › Shaft curve › Ultimate resistance, in kPa.")
    user.field("Distribution, row 1").select_option("lognormal")
    user.field("Coefficient of variation, row 1").fill("0.2")
    user.field("Samples").fill("32")
    run_as(user, "Design search")
    expect(user.field("Load (kN)")).to_have_value("6000")
    run_as(user, "Uncertainty")
    assert user.run()["case"] == example()
    expect(user.figure("succeeded")).to_have_text("32")

    user.link("Edit and rerun").click()
    run_as(user, "Design search")
    user.field("Load (kN)").fill("6000")
    user.field("Safety factor").fill("2")
    set_range(user, "Lengths", 38, 40, 2)
    user.run()
    expect(user.figure("total")).to_have_text("2")
    user.expect_text(user.read("/result")["search"]["verdict"])


def test_a_template_comes_back_as_a_batch_whose_cases_can_be_edited(user):
    user.open("/files/template")
    user.field("Analysis").fill("capacity")
    user.field("Format").select_option("csv")
    user.run()
    heading, row = user.download("capacity-cases.csv")[1].splitlines()

    user.open("/files/cases")
    user.upload("Choose the table file", "cases.csv", b"\n".join([heading, row, row]))
    user.run()
    user.button("Review and run the 2 cases").click()
    user.button("Next").click()
    user.field("Pile length (m)").fill("40")
    assert [case["pile"]["length_m"] for case in user.run()["cases"]] == [36, 40]
    expect(user.figure("succeeded")).to_have_text("2")
