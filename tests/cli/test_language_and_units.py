"""A Chinese site report in Chinese, and an American log in feet and kips, at the terminal."""

import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from cli.main import main
from formats.language.words import width

ROOT = Path(__file__).parents[2]
ZH_LOG, US_LOG = (
    ROOT / "tests/cases/project/site-report-zh.csv",
    ROOT / "tests/cases/files/us-log.csv",
)
ENGLISH = re.compile(r"\b[A-Za-z][a-z]{2,} [a-z]{2,}\b")
SI_ALONE = re.compile(r"\d\s+(m|mm|kN|kPa|MPa)\b(?!\s+\(\d)")


@pytest.fixture
def pilework(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments, **more: CliRunner().invoke(main, list(map(str, arguments)), **more)


def case(method, length_m, diameter_m=0.9144):
    pile = {"diameter_m": diameter_m, "length_m": length_m, "modulus_mpa": 30000}
    design = {"load_kn": 2224.11}
    return json.dumps({"analysis": "capacity", "method": method, "pile": pile, "design": design})


def cells(path, *sheets):
    book = load_workbook(path)
    return " ".join(str(cell) for name in sheets for row in book[name].values for cell in row)


@pytest.mark.parametrize("name", ["run", "ground", "readings", "piles", "check", "design"])
def test_each_command_that_prints_figures_has_both_switches(pilework, name):
    assert {"--language", "--units"} <= set(pilework(name, "--help").stdout.split())


def test_a_chinese_site_report_all_in_chinese(pilework):
    flags = ("--ground", ZH_LOG, "--language", "zh", "--out", "pile.xlsx")
    done = pilework("run", "-", *flags, input=case("jgj94", 32))
    assert (done.exit_code, ENGLISH.findall(done.output)) == (0, [])
    assert "总极限侧阻力" in done.stdout
    assert max(map(width, done.stdout.splitlines())) <= 100
    said = cells("pile.xlsx", "Warnings")
    assert ("按风化岩处理" in said, ENGLISH.findall(said)) == (True, [])
    assert ENGLISH.findall(pilework("ground", ZH_LOG, "--language", "zh").output) == []


def test_an_american_log_all_in_feet_and_kips(pilework):
    flags = ("--ground", US_LOG, "--units", "us", "--out", "pile.xlsx")
    done = pilework("run", "-", *flags, input=case("fhwa", 98 * 0.3048))
    sheets = load_workbook("pile.xlsx").sheetnames
    for text in (" ".join(done.output.split()), cells("pile.xlsx", *sheets)):
        # The log is 100 ft deep, with water at 8 ft and a clay of 600 psf.
        for said in ("The log ends 2 ft under the toe", "water at 8 ft", "su = 600 psf"):
            assert said in text
    assert SI_ALONE.findall(done.output) == []
    assert "2,800" in pilework("ground", US_LOG, "--units", "us").stdout
    as_json = pilework("run", "-", *flags, "--json", input=case("fhwa", 20))
    assert "water at 2.4384 m" in as_json.stdout


def test_readings_in_kips_and_inches(pilework):
    sheet = "Load (kips),Settlement (in)\n250,0.5\n"
    done = pilework("readings", "-", "--units", "us", input=sheet)
    assert done.stdout.split()[-4:] == ["kips", "in", "250", "0.5"]


def test_an_error_in_a_document_is_given_in_both_systems(pilework):
    done = pilework("run", "-", "--units", "us", "--ground", US_LOG, input=case("fhwa", 20, 762))
    assert done.stderr.splitlines()[-2:] == [
        "Error: /pile/diameter_m: Must be from 0.7875 to 393.7 in, not 30,000 in.",
        "  In SI, as documents are: Must be from 0.02 to 10 m, not 762. "
        "If that is in mm, write 0.762.",
    ]


def test_an_error_in_chinese(pilework):
    done = pilework(
        "ground", "-", "--language", "zh", input="土名,层厚(m),重度(kN/m3)\n黏土,4,很重\n"
    )
    assert (done.exit_code, ENGLISH.findall(done.stderr)) == (2, [])
    assert done.stderr.startswith('错误：单元格 C2 的内容为 "很重"')


@pytest.fixture
def design(pilework):
    Path("columns.csv").write_text("name,x (ft),y (ft),load (kips)\nC1,0,0,200\n")
    Path("case.json").write_text('{"analysis": "capacity", "method": "fhwa"}')
    site = ("design", "columns.csv", "--ground", US_LOG, "--case", "case.json")
    return lambda *flags: pilework(*site, *flags)


def test_a_design_is_entered_in_feet_and_inches(design):
    done = design(
        "--diameters-in", "36", "--cut-off-level-ft", 100, "--length-step-ft", 5, "--json"
    )
    (row,) = json.loads(done.stdout)["schedule"]
    assert (row["diameter_m"], row["head_level_m"]) == (0.9144, pytest.approx(30.48))
    assert row["length_m"] / 1.524 == pytest.approx(round(row["length_m"] / 1.524))


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (
            ("--diameters-in", "36,500"),
            "--diameters-in: Must be from 0.7875 to 393.7 in, not 500 in.",
        ),
        (("--diameters-in", "36", "--diameters-m", "1"), "Give only one of --diameters-m and"),
        ((), "Missing option '--diameters-m'"),
    ],
)
def test_a_fault_names_the_flag_that_was_typed(design, flags, said):
    done = design(*flags, "--units", "us")
    assert (done.exit_code, said in done.stderr) == (2, True), done.stderr
