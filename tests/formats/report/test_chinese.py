"""The Chinese report: what it covers, and that translation loses nothing."""

import json
import re
from dataclasses import is_dataclass
from operator import attrgetter
from pathlib import Path
from string import Formatter
from typing import get_args

import pytest

import pilework as pw
from formats.language.catalogue import catalogue, merged
from formats.language.entry import SLOT
from formats.language.sentences import in_chinese, untranslated
from formats.language.words import known_label
from formats.tabulate import leaves
from pilework.model.fields import declared
from schemas.packaged import example_names
from tests.helpers.references import names, reference
from tests.helpers.reports import Page, example_report, finish, finished_example, page_of
from workers.analyses import ANALYSES
from workers.execute import run_case

ROOT = Path(__file__).parents[3]
NUMBER = re.compile(r"\d+(?:\.\d+)?")
ENGLISH = re.compile(r"(?<![\w.])[A-Za-z][a-z]{2,} [a-z]{2,}(?![\w.])")
SAID = re.compile(r"(message|basis|formula|method|source|reason|sentence|assumptions(\.\d+)?)$")
STEM = attrgetter("stem")
ADD = "Add these to a file of formats/language/zh/sentences."


def figures(text):
    return set(NUMBER.findall(re.sub(r"ground\.layers\.\d+|(?<=\d),(?=\d{3})", "", text)))


def english_in(page, document):
    own = [v for path, v in leaves(document) if path.endswith(("name", "group"))]
    text = page.text
    for words in sorted(filter(None, [*own, "Van der Veen"]), key=len, reverse=True):
        text = text.replace(words, "")
    return ENGLISH.findall(text)


def untranslated_in(result):
    texts = {
        value
        for path, value in leaves(result)
        if isinstance(value, str) and SAID.search(path) and " " in value
    }
    return sorted(sentence for text in texts for sentence in untranslated(text))


@pytest.mark.parametrize("name", example_names())
def test_no_english_is_left_but_the_users_own(name):
    page = example_report(name, "zh")
    assert english_in(page, finished_example(name).document) == [], ADD
    assert 'lang="zh-CN"' in page.html


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/cases/design/*.json")), ids=STEM)
def test_no_english_is_left_in_a_design(path):
    finished = finish(json.loads(path.read_text("utf-8"))["case"])
    assert untranslated_in(finished.result) == [], ADD
    assert english_in(page_of(finished, "zh"), finished.document) == [], ADD


def test_no_english_is_left_in_the_check_of_a_site(tmp_path):
    site, report = ROOT / "examples/site", tmp_path / "report.html"
    files = {"ground": site / "ground.csv", "loads": site / "loads.csv", "case": site / "case.json"}
    checked = pw.check(site / "model.ifc", **files)
    checked.save(report, language="zh")
    assert untranslated_in(checked) == [], ADD
    assert english_in(Page(report.read_text("utf-8")), checked) == [], ADD


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/release/*/results/*.json")), ids=STEM)
def test_a_result_that_a_release_stored_keeps_its_chinese(path):
    stored = json.loads(path.read_text("utf-8"))
    assert untranslated_in(stored) == [], "Add these to formats/language/zh/sentences/stored.toml."


def test_a_key_in_two_files_is_refused(tmp_path):
    (tmp_path / "a.toml").write_text('"One" = "一"', "utf-8")
    (tmp_path / "b.toml").write_text('"Two" = "二"', "utf-8")
    assert merged(tmp_path) == {"One": "一", "Two": "二"}
    (tmp_path / "c.toml").write_text('"One" = "壹"', "utf-8")
    with pytest.raises(ValueError, match=r"'One' is in both a\.toml and c\.toml"):
        merged(tmp_path)


def test_the_references_warnings_keep_their_figures_in_chinese():
    for name in names(""):
        result = run_case(reference(name)[0])
        said = [warning["message"] for warning in result["warnings"]]
        for text in (*said, *result["provenance"]["assumptions"]):
            assert untranslated(text) == [], ADD
            assert figures(text) <= figures(in_chinese(text)), text


def test_each_translation_uses_each_of_its_slots_once():
    for english, chinese in (catalogue("zh/sentences") | catalogue("zh/phrases")).items():
        slots = [field for _, field, _, _ in Formatter().parse(chinese) if field is not None]
        count = len(SLOT.findall(english))
        assert slots == [""] * count or sorted(slots) == [str(n) for n in range(count)], english


def test_each_entry_takes_a_named_layer_in_any_open_slot():
    layer = 'layer 1 ("Fill, loose (made ground): 2 m. Wet")'
    sentences = (SLOT.sub("901", e.replace("{}", layer)) for e in catalogue("zh/sentences"))
    assert [said for sentence in sentences for said in untranslated(sentence)] == []


def test_each_entry_is_the_one_that_translates_its_own_sentence():
    for english, chinese in catalogue("zh/sentences").items():
        numbers = iter(range(901, 999))
        sentence = SLOT.sub(lambda _, n=numbers: str(next(n)), english)
        wanted = chinese.format(*range(901, 999))
        assert in_chinese(sentence).replace(" ", "") == wanted.replace(" ", ""), english


@pytest.mark.parametrize(
    ("english", "chinese"),
    [
        (
            "JGJ 106: greatest load up to a head settlement of 75 mm (0.05 D)",
            "JGJ 106：取桩顶沉降不超过 75 mm（0.05D）的最大荷载",
        ),
        (
            "The toe is only 0.3 m into ground.layers.2, less than one width.",
            "桩端进入第 3 层土仅 0.3 m，小于 1 倍桩径。",
        ),
        (
            'The toe is only 0.3 m into layer 3 ("Firm, grey. Sandy"), less than one width.',
            '桩端进入第 3 层土（"Firm, grey. Sandy"）仅 0.3 m，小于 1 倍桩径。',
        ),
        (
            'Pile "the base. Check both" (and 1,200 more): It has no design load.',
            '桩 "the base. Check both"（另有 1200 根）：没有设计荷载。',
        ),
        (
            'The cheapest is 56 m long and 1.1 m wide ("base"); settlement governs, at a '
            "utilisation of 0.996.",
            '造价最低的是桩长 56 m、桩径 1.1 m（"base"）；由沉降控制，利用率 0.996。',
        ),
    ],
)
def test_sentences_within_sentences(english, chinese):
    assert in_chinese(english) == chinese


def test_a_sentence_that_is_not_known_stays_whole_in_english():
    changed = "The load of 5 kN is above the capacity of the frozen crust and 4 kN."
    assert in_chinese(f"{changed} Check both.") == f"{changed} 请核对这两个数值。"
    for odd in ('"' * 1201, "a: " * 450, ". . .", "row " * 300):
        assert in_chinese(odd).split() == odd.split()


def _keys(kind):
    if is_dataclass(kind):
        for field in declared(kind):
            yield field.name
            yield from (key for inner in field.kinds for key in _keys(inner))
    else:
        yield from (key for inner in get_args(kind) for key in _keys(inner))


@pytest.mark.parametrize("analysis", ANALYSES.values(), ids=list(ANALYSES))
def test_every_key_has_a_chinese_name(analysis):
    keys = {*_keys(analysis.case_type), *_keys(analysis.result_type)}
    assert [key for key in keys if not known_label(key)] == [], (
        "Add to formats/language/labels.toml."
    )
