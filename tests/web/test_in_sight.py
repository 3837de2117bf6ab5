"""Nothing that is out of sight changes the answer unsaid."""

from playwright.sync_api import expect

from tests.web.visitor import example

DRY_LOG = "soil,thickness (m),su (kPa),unit weight (kN/m3)\nclay,60,80,19\n"
SITE = (
    "Borehole,x (m),y (m),Ground level (m),Soil,Thickness (m),su (kPa),Water depth (m)\n"
    "BH1,0,0,10,clay,30,60,2\nBH2,50,0,11,clay,30,90,3\n"
)
SOUNDING = "Depth (m),qc (MPa),fs (kPa)\n" + "".join(f"{n / 2},8,50\n" for n in range(1, 41))
WATER = "Depth of the water table (m)"


def take(user, content, button="Upload a ground file…"):
    user.upload(button, "ground.csv", content)
    user.button("Use this").click()
    expect(user.page.get_by_role("dialog")).to_have_count(0)


def test_a_new_log_takes_the_old_ones_water_away_and_names_what_stays(user):
    user.open("/new/capacity")
    user.field(WATER).fill("20")
    take(user, DRY_LOG)
    user.expect_text("that of the earlier log is gone")
    expect(user.page.locator(".notice", has_text="These stay")).to_contain_text("Grouting")
    assert list(user.document()["ground"]) == ["layers"]


def test_a_sounding_takes_the_place_of_the_layers_unless_they_are_kept(user):
    user.open("/tasks/pile")
    take(user, DRY_LOG)
    take(user, SOUNDING)
    expect(user.page.locator(".drawing .cone")).to_be_attached()
    assert list(user.document()["ground"]) == ["sounding"]
    user.upload("Upload a ground file…", "log.csv", DRY_LOG)
    user.field("Keep the form's sounding beside these layers").check()
    user.button("Use this").click()
    expect(user.field("Thickness (m), row 1")).to_have_value("60")
    assert set(user.document()["ground"]) == {"layers", "sounding"}


def test_a_site_is_carried_with_its_surcharge_and_each_log_with_its_own_water(user):
    user.open("/tasks/pile")
    user.field("Thickness (m), row 1").fill("5")
    user.field(WATER).fill("20")
    user.open("/tasks/design")
    take(user, SITE, "Upload the site's boreholes…")
    expect(user.field(WATER)).to_have_value("")
    user.field("Surcharge (kPa)").fill("40")

    user.open("/tasks/pile")
    user.button("Pick a borehole of ground.csv…").click()
    user.field("Borehole or sounding").select_option(index=1)
    user.button("Use this").click()
    expect(user.field(WATER)).to_have_value("3")
    case = user.document()
    assert case["title_block"] == {"borehole": "BH2", "ground_level_m": 11}
    assert (case["ground"]["surcharge_kpa"], case["ground"]["water_may_fall"]) == (40, True)
    user.field("Surcharge (kPa)").fill("60")

    user.open("/tasks/design")
    user.page.reload()
    request = user.document()
    assert request["files"]["ground"]
    assert request["options"]["case"]["ground"] == {"surcharge_kpa": 60}

    user.open("/tasks/pile")
    expect(user.field(WATER)).to_have_value("3")
    user.field("Thickness (m), row 1").fill("25")
    user.open("/tasks/design")
    user.expect_text("That one log now stands for the whole site")
    assert user.document()["files"] == {}


def test_a_ground_that_is_mended_for_a_rerun_is_the_one_carried_on(user):
    user.open("/tasks/pile")
    take(user, DRY_LOG)
    for label, text in {"Diameter (m)": "0.6", "Pile length (m)": "20", "Load (kN)": "500"}.items():
        user.field(label).fill(text)
    user.run()
    user.link("Edit and rerun").click()
    user.field("Undrained strength s_u (kPa), row 1").fill("40")
    user.open(f"/jobs/{user.post(example('capacity'))}/edit")
    user.field(WATER).fill("7")
    user.open("/tasks/design")
    expect(user.field("Undrained strength s_u (kPa), row 1")).to_have_value("40")
    expect(user.field(WATER)).to_have_value("")


def test_the_table_says_which_of_its_columns_give_the_resistance(user):
    user.open("/tasks/pile")
    take(user, "soil,thickness (m),su (kPa),qsik (kPa)\nclay,40,30,90\n")
    user.expect_text("q_sik and q_pk go before its strength")
    user.field("Method").select_option("fhwa")
    user.expect_text("FHWA takes no resistance from q_sik or q_pk.")


def test_a_value_comes_out_of_a_fold_that_is_closed_and_own_curves_are_named(user):
    user.open("/new/load_settlement")
    expect(user.page.locator(".runbar")).to_contain_text("Shaft curve")
    fold = user.page.locator('[data-pointer="/pile"] .more > summary')
    fold.click()
    user.field("Base diameter (m)").fill("3")
    fold.click()
    expect(user.page.locator('[data-pointer="/pile"] > .fields')).to_contain_text("Base diameter")


def test_a_study_is_typed_in_us_units_and_comes_back_as_typed(user):
    user.page.goto(f"{user.url}/?units=us#/new/capacity")
    user.page.get_by_role("radio", name="Sweep").check()
    user.field("Input 1: values").fill("36 42")
    user.field("Input 1").fill("pile.diameter_m")
    assert user.document()["vary"] == {"pile.diameter_m": [0.9144, 1.0668]}
    user.page.reload()
    expect(user.field("Input 1: values")).to_have_value("36, 42")

    user.page.get_by_role("radio", name="Uncertainty").check()
    user.field("Mean, row 1").fill("36")
    user.field("Quantity, row 1").fill("pile.diameter_m")
    user.field("Standard deviation, row 1").fill("2")
    expect(user.page.locator(".with-unit").first).to_have_text("in")
    wanted = {"path": "pile.diameter_m", "mean": 0.9144, "sd": 0.0508}
    assert user.document()["uncertainty"]["inputs"] == [wanted]
    user.page.reload()
    expect(user.field("Mean, row 1")).to_have_value("36")


def test_under_us_units_nothing_is_taken_as_si_unasked(user):
    user.page.goto(f"{user.url}/?units=us#/tasks/pile")
    user.upload("Upload a ground file…", "log.csv", "Soil,Thickness,Su\nclay,100,800\n")
    expect(user.page.get_by_role("dialog")).to_contain_text("Some columns have no unit")
    expect(user.button("Use this")).to_be_disabled()
    user.field("Unit of column B").select_option("ft")
    expect(user.page.get_by_role("dialog")).to_contain_text('"Su" has no unit')
    user.field("Unit of column C").select_option("psf")
    user.button("Use this").click()
    expect(user.field("Undrained strength s_u (psf), row 1")).to_have_value("800")

    user.page.get_by_role("radio", name="Sweep").check()
    user.field("Input 1").fill("design.load_kn")
    user.field("Input 1: values").fill("[100, 1000]")
    assert user.document()["vary"] == {"design.load_kn": [444.822161526, 4448.22161526]}
