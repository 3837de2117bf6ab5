"""Warnings can be read: their levels, their places, their words, and how they are shown."""

import ast
import csv
import io
import json
import re
from pathlib import Path

import pytest
from openpyxl import load_workbook

from cli.wording import warning_lines
from formats.files import Finished
from formats.language.sentences import untranslated
from formats.language.words import Words
from formats.result_csv import result_csv
from formats.workbook import workbook
from schemas.packaged import example_names
from tests.helpers.batches import example
from tests.helpers.references import names, reference
from tests.helpers.reports import finish, finished_example, page_of, shown
from workers.batches.tally import merged, row_warnings, tally_of
from workers.execute import run_case

ROOT = Path(__file__).parents[1]
UNNAMED_SOURCE = re.compile(r"\bthe paper\b", re.IGNORECASE)
FLAG = re.compile(r"(?<![\w-])--[a-z]")
ITEM_PATH = re.compile(r"\b(layers|piles|datasets|gauges|cells)[./]\d")

WARNED = {
    "bulb-t3": {"soil_pile_never_fails"},
    "calibration": {"parameters_confounded"},
    "design-chain": {"soil_outside_table"},
    "grout-climb": {"grout_overflows"},
    "grout-record": {"grout_overflows", "recorded_overflow", "design_quantity_not_reached"},
    "secant-subsidence": {"toe_fails"},
    "uncertainty": {"too_few_samples", "exceeds_code"},
}
"""The examples that show a hazard or lack an input. The study is run with few samples here."""


def assert_readable(result):
    provenance = result["provenance"]
    taken = [*provenance.get("defaults", ()), *provenance.get("derived", ())]
    texts = [entry["message"] for entry in result["warnings"]]
    for text in (*texts, *provenance["assumptions"], *(entry["basis"] for entry in taken)):
        assert not any(rule.search(text) for rule in (UNNAMED_SOURCE, FLAG, ITEM_PATH)), text
    for entry in result["warnings"]:
        assert entry["level"] in ("warning", "note")
        assert entry["pointer"] is None or re.fullmatch(r"(/\w+)+", entry["pointer"]), entry


@pytest.mark.parametrize("name", example_names())
def test_an_examples_messages_are_readable(name):
    assert_readable(finished_example(name).result)


@pytest.mark.parametrize("name", names(""))
def test_a_references_messages_are_readable(name):
    assert_readable(run_case(reference(name)[0]))


@pytest.mark.parametrize("name", example_names())
def test_a_sound_example_has_notes_at_most(name):
    entries = finished_example(name).result["warnings"]
    assert {e["code"] for e in entries if e["level"] == "warning"} == WARNED.get(name, set())


def texts_in(path):
    """A module's strings, without its docstrings."""
    nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        if (
            isinstance(node, ast.Constant)
            and isinstance(node.value, str)
            and node not in docstrings
        ):
            yield node.value


@pytest.mark.parametrize("package", ["pilework", "workers", "formats", "schemas"])
def test_no_message_in_the_source_has_a_flag_or_an_unnamed_source(package):
    found = [
        f"{path.relative_to(ROOT)}: {text}"
        for path in (ROOT / package).rglob("*.py")
        for text in texts_in(path)
        if UNNAMED_SOURCE.search(text) or FLAG.search(text)
    ]
    assert found == []


def test_a_layer_is_named_as_its_user_knows_it():
    document = example("secant-subsidence")
    toe = document["ground"]["layers"][4]
    toe["name"] = "Grey mud, soft"
    del toe["depth_factor"]
    (entry,) = [e for e in run_case(document)["warnings"] if e["code"] == "depth_factor_assumed"]
    assert 'layer 5 ("Grey mud, soft")' in entry["message"]
    assert (entry["level"], entry["pointer"]) == ("warning", "/ground/layers/4/depth_factor")
    assert untranslated(entry["message"]) == []


NOTE = {"code": "aside", "message": "Worth knowing.", "level": "note", "pointer": "/pile"}
STORED = {"code": "hazard", "message": "Act on this."}


def case_with(*entries):
    finished = finish(example("rammed-base"))
    return Finished("case", finished.document, finished.result | {"warnings": list(entries)})


def test_the_terminal_lists_warnings_and_then_notes():
    assert [line.strip() for line in warning_lines([NOTE, STORED], Words()) if line] == [
        "Warnings", "hazard: Act on this.", "Notes", "aside: Worth knowing.",
    ]  # fmt: skip
    assert "Warnings" not in warning_lines([NOTE], Words())


def test_a_report_keeps_notes_apart_and_out_of_its_verdict():
    sections = page_of(case_with(NOTE, STORED)).sections
    assert "Act on this" in sections["warnings"] and "Act on this" not in sections["notes"]
    assert "Worth knowing" in sections["notes"] and "Worth knowing" not in sections["warnings"]
    assert shown(case_with(NOTE))[0]["status"] != "caution"
    assert shown(case_with(STORED))[0]["status"] == "caution"


def test_tables_give_the_level_after_the_columns_that_they_had():
    finished = case_with(NOTE, STORED)
    header, row = csv.reader(io.StringIO(result_csv(finished).decode("utf-8-sig")))
    cells = dict(zip(header, row, strict=True))
    assert header.index("error") < header.index("warning_codes") < header.index("note_codes")
    assert cells["warnings"] == "aside hazard"
    assert (cells["warning_codes"], cells["note_codes"]) == ("hazard", "aside")
    assert list(load_workbook(io.BytesIO(workbook(finished)))["Warnings"].values)[1:] == [
        ("hazard", "Act on this.", "warning", None),
        ("aside", "Worth knowing.", "note", "/pile"),
    ]


def tally(*rows):
    """That of rows with these entries, as it comes back from the store."""
    blank = {"index": 0, "analysis": "capacity", "error": None, "inputs": {}, "summary": None}
    return json.loads(json.dumps(tally_of(blank | {"warnings": entries} for entries in rows)))


def told(*tallies):
    (entry,) = row_warnings(merged(tallies))
    return entry.message, entry.rows, entry.level, entry.pointer


def test_a_code_in_a_batch_has_the_gravest_level_of_its_rows():
    grave = NOTE | {"message": "Grave.", "level": "warning", "pointer": "/ground"}
    assert told(tally([NOTE], [NOTE])) == ("Worth knowing.", 2, "note", "/pile")
    assert told(tally([NOTE], [NOTE, grave], [NOTE])) == ("Grave.", 3, "warning", "/ground")
    assert told(tally([NOTE]), tally([grave]), tally([NOTE])) == ("Grave.", 3, "warning", "/ground")


def test_rows_and_tallies_stored_without_levels_count_as_warnings():
    stored = tally() | {"warnings": {"aside": ["Stored.", 4]}}
    del stored["levels"]
    assert told(tally([NOTE]), stored) == ("Stored.", 5, "warning", None)
    assert told(tally([STORED])) == ("Act on this.", 1, "warning", None)
