"""`pilework ground`, `readings` and `template`."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from cli.main import main
from tests.helpers.spreadsheets import opened

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def pilework(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments, **more: CliRunner().invoke(main, arguments, **more)


def test_ground_as_json(pilework, tmp_path):
    (tmp_path / "site.csv").write_text("Borehole,GL (m),Soil,Dicke\nB1,2.5,clay,4\n")
    done = pilework("ground", "site.csv", "--json", "--column", "D=thickness_m")
    layers = [{"name": "1", "soil": "clay", "thickness_m": 4}]
    borehole = {"name": "B1", "level_m": 2.5, "x_m": None, "y_m": None, "layers": layers}
    borehole["water_depth_m"] = None
    found = json.loads(done.stdout)
    assert len(found.pop("provenance")["input_hash"]) == 64
    assert found == {"boreholes": [borehole], "soundings": [], "warnings": []}


def test_ground_for_people_passes_no_escape_to_the_terminal(pilework):
    done = pilework("ground", "-", input="name,thickness_m\n\x1b[2Jtill,4\n")
    assert (done.exit_code, "\x1b" in done.stdout) == (0, False)
    assert "unknown_soil: Row 2" in done.stdout


def test_readings(pilework):
    done = pilework("readings", "-", input="Load (MN),Settlement (mm)\n1.5,4.25\n")
    assert done.stdout.split()[-2:] == ["1,500", "4.25"]


@pytest.mark.parametrize(
    ("command", "sample", "key"),
    [("ground", "site-layers.csv", "boreholes"), ("readings", "load-test-sheet.csv", "tests")],
)
def test_what_was_read_goes_out_as_a_clean_table(pilework, command, sample, key):
    first = json.loads(pilework(command, str(EXAMPLES / sample), "--json", "--out", "a.csv").stdout)
    again = json.loads(pilework(command, "a.csv", "--json").stdout)
    assert again == first | {"warnings": [], "provenance": again["provenance"]}
    assert again[key]
    assert pilework(command, "a.csv", "--out", "a.xlsx").exit_code == 0
    assert opened(Path("a.xlsx").read_bytes())["Summary"]["A1"].value == command.capitalize()
    assert "is the input" in pilework(command, "a.csv", "--out", "a.csv").stderr


@pytest.mark.parametrize("name", ["cases.xlsx", "cases.csv"])
def test_a_template_runs_and_is_never_written_over(pilework, name):
    assert pilework("template", "--out", name).exit_code == 0
    assert json.loads(pilework("run", name, "--json").stdout)["summary"]["succeeded"] == 1
    again = pilework("template", "--out", name)
    assert (again.exit_code, "exists already" in again.stderr) == (2, True)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["ground", "absent.csv"], "Cannot read absent.csv"),
        (["ground", "-", "--encoding", "rot13"], "not a known encoding"),
        (["readings", "-", "--column", "A"], "the new heading"),
        (["template", "load_setlement"], 'Did you mean "load_settlement"'),
    ],
)
def test_bad_input_exits_with_2(pilework, arguments, said):
    done = pilework(*arguments, input="")
    assert (done.exit_code, said in done.stderr) == (2, True)
