import csv
import json
import os
import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

from cli.main import main
from schemas.packaged import example_names
from tests.helpers.batches import example, friction_kn, friction_pile
from tests.helpers.services import PILEWORK, free_port
from workers.analyses import ANALYSES

SWEEP = {"case": friction_pile(name="桩"), "vary": {"pile.length_m": [10, 60, 20]}}


def run(document, *options):
    return CliRunner().invoke(
        main, ["run", "-", *map(str, options)], json.dumps(document), catch_exceptions=False
    )


def test_the_papers_pile_is_summarised_with_units_envelope_and_warnings():
    text = " ".join(run(example("szy08")).stdout.split())
    assert "SZY08: Load-settlement curve" in text
    assert "kN mm kN mm kN 18,321 40.00 " in text
    assert all(
        word in text for word in ("JGJ 106", "ungrouted", "Upper bound", "At the given loads")
    )
    assert "grouting_factors_from_one_site" in text
    assert all(words in text for words in ("at 40", "11,785 Lower bound"))


@pytest.mark.parametrize("analysis", ANALYSES.values(), ids=ANALYSES)
def test_every_analysis_is_summarised_alone_and_in_a_sweep(analysis):
    case = analysis.example()
    for document in (case, {"case": case, "vary": {"name": ["A"]}}):
        outcome = run(document)
        assert outcome.exit_code == 0
        assert analysis.title in outcome.stdout
        assert "None" not in outcome.stdout.split()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("capacity", "muck 0 6.00 6.00"),
        ("grout-climb", "Lower the pressure"),
        ("load-test", "JGJ 106 3,000 36.80 not reached"),
        ("pile-group", "Capacity criterion, in every row: JGJ 106"),
    ],
)
def test_a_summary_has_the_table_that_its_reader_wants(name, words):
    assert words in " ".join(run(example(name)).stdout.split())


def test_a_sweep_spells_out_its_sections_and_each_rows_criterion():
    vary = {"grouting": [{"base": False, "shell_thickness_m": 0.05}], "pile.diameter_m": [1, 2]}
    text = " ".join(run({"case": friction_pile(), "vary": vary}).stdout.split())
    assert re.search(r"Grouting 1: Base\D* no; \D*hell\D* 0.05 m", text)
    for mark, settlement_mm in (("a", 50), ("b", 100)):
        assert (
            f"({mark}) JGJ 106: greatest load up to a head settlement of {settlement_mm} " in text
        )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("effective-length", "Effective length"),
        ("uncertainty", "chance of missing a limit"),
        ("design-search", "The cheapest is"),
    ],
)
def test_a_batch_says_what_it_found(name, words):
    batch = example(name)
    batch.get("uncertainty", {}).update(samples=64)
    assert words in " ".join(run(batch).stdout.split())


def test_json_holds_all_rows_and_a_failed_one_is_no_error():
    outcome = run(SWEEP, "--json")
    result = json.loads(outcome.stdout)
    assert (outcome.exit_code, result["summary"]) == (0, {"total": 3, "succeeded": 2, "failed": 1})
    assert result["rows"][2]["summary"]["capacity_kn"] == pytest.approx(friction_kn())
    assert "2 /pile/length_m: The toe is at 60 m" in " ".join(run(SWEEP).stdout.split())
    assert run(SWEEP | {"vary": {"pile.length_m": [60]}}).exit_code == 2


def test_bad_input_lists_every_fault_and_exits_2():
    outcome = run(friction_pile(pile={"diameter_m": 1500, "lenght_m": 9, "\x1b[2J": 1}))
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert all(f"/pile/{key}:" in outcome.stderr for key in ("diameter_m", "lenght_m", "\\x1b[2J"))


def test_a_users_text_is_neither_markup_nor_an_escape():
    case = friction_pile(name="[red]A[/bold] \x1b]0;x\x07\nB")
    for document in (case, {"cases": [case, case | {"x": 1}]}):
        assert "[red]A[/bold] \\x1b]0;x\\x07\\nB" in run(document).stdout


@pytest.mark.parametrize(
    ("suffix", "start"),
    [("json", b"{"), ("CSV", b"\xef\xbb\xbfindex"), ("xlsx", b"PK")],
)
def test_out_writes_the_form_that_its_suffix_names(tmp_path, suffix, start):
    target = tmp_path / f"out.{suffix}"
    assert run(SWEEP, "--out", target).exit_code == 0
    assert target.read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "words"),
    [("out.pdf", ".json"), ("no/out.csv", "does not exist"), ("link.json", "is the input")],
)
def test_out_is_checked_before_the_input_is_read(tmp_path, name, words):
    source = tmp_path / "case.json"
    source.write_text("{")
    (tmp_path / "link.json").symlink_to(source)
    outcome = CliRunner().invoke(main, ["run", str(source), "--out", str(tmp_path / name)])
    assert (outcome.exit_code, source.read_text()) == (2, "{")
    assert words in outcome.stderr


def test_a_table_of_cases_is_a_batch(tmp_path):
    case = friction_pile()
    (layer,) = case["ground"]["layers"]
    cells = {"analysis": case["analysis"], "ground.layers.0.thickness_m": 50}
    cells |= {f"pile.{key}": value for key, value in case["pile"].items()}
    for part in ("shaft", "base"):
        cells |= {f"ground.layers.0.{part}.{key}": value for key, value in layer[part].items()}
    with (tmp_path / "cases.csv").open("w", newline="") as file:
        csv.writer(file).writerows([cells, cells.values()])
    outcome = CliRunner().invoke(main, ["run", str(tmp_path / "cases.csv"), "--json"])
    (row,) = json.loads(outcome.stdout)["rows"]
    assert row["summary"]["capacity_kn"] == pytest.approx(friction_kn())


def test_a_table_is_laid_over_a_case_and_read_as_told(tmp_path):
    base, table = tmp_path / "base.json", tmp_path / "cases.csv"
    base.write_text(json.dumps(friction_pile()))
    table.write_bytes("name;pile.diameter_m;remark\n桩;1,300;x\n".encode("gbk"))
    options = [
        "--case",
        base,
        "--encoding",
        "gbk",
        "--decimal-mark",
        "comma",
        "--column",
        "C=ignore",
    ]
    outcome = CliRunner().invoke(main, ["run", *map(str, [table, *options, "--json"])])
    (row,) = json.loads(outcome.stdout)["rows"]
    assert row["name"] == "桩"
    assert row["summary"]["capacity_kn"] == pytest.approx(friction_kn(diameter_m=1.3))


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["run", "missing.json"], 2, "Cannot read missing.json"),
        (["run", "."], 2, "Cannot read ."),
        (["run", "-", "--server", "localhost:8000"], 2, "http://"),
        (["run", "-", "--server", "http://127.0.0.1:{port}"], 1, "Cannot reach"),
        (["run", "-", "--decimal-mark", "comma"], 2, "--decimal-mark: Is for a table"),
        (["example", "szy8"], 2, 'Did you mean "szy08"'),
    ],
)
def test_a_slip_gets_a_message(arguments, code, words):
    outcome = CliRunner().invoke(main, [a.format(port=free_port()) for a in arguments], "{}")
    assert outcome.exit_code == code
    assert words in outcome.stderr


def test_examples_are_listed_and_printed():
    listed = CliRunner().invoke(main, ["example"]).stdout.splitlines()
    assert [line.split()[0] for line in listed] == example_names()
    assert json.loads(CliRunner().invoke(main, ["example", "szy08"]).stdout) == example("szy08")


def test_it_runs_on_an_ascii_terminal_among_someone_elses_modules(tmp_path):
    (tmp_path / "api.py").write_text("raise SystemExit('not ours')")
    (tmp_path / "schemas").mkdir()
    (tmp_path / "schemas" / "__init__.py").write_text("raise SystemExit('not ours')")
    batch = {"case": friction_pile(name="桩"), "search": {"load_kn": 100, "safety_factor": 2}}
    printed = subprocess.check_output(
        [PILEWORK, "run", "-"],
        input=json.dumps(batch).encode("utf-16"),
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert b"\\u6869" in printed
    assert b"m3" in printed


def test_a_closed_pipe_ends_it_quietly():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([PILEWORK, "run", "-", "--json"], **pipes) as process:
        process.stdout.close()
        _, complaint = process.communicate(json.dumps(SWEEP).encode())
    assert complaint == b""


def test_a_nan_hides_no_other_fault():
    outcome = run(example("szy08") | {"name": 5, "at": {"loads_kn": [float("nan")]}})
    assert outcome.exit_code == 2
    assert [line.split(": ")[1] for line in outcome.stderr.splitlines()] == [
        "/at/loads_kn/0",
        "/name",
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize(
    ("line", "code", "words"),
    [("example szy08 >/dev/full", 1, "No space left"), ("run - <&-", 2, "empty")],
)
def test_a_full_disk_or_a_closed_input_gives_no_traceback(line, code, words):
    done = subprocess.run(["sh", "-c", f'"$0" {line}', PILEWORK], capture_output=True, text=True)
    assert done.returncode == code
    assert words in done.stderr
    assert "Traceback" not in done.stderr
