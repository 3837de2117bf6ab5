"""A model as it is saved, packed and damaged."""

import codecs
import io
import random
import re
import zipfile

import pytest

from pilework.model.faults import InputError
from tests.helpers.ifc_models import Draft, codes, listed, row_of_piles


def sample(schema="IFC4", name="P1"):
    draft = Draft(schema, "mm")
    site = draft.place((100, 0, 10))
    draft.pile(draft.extrusion(), name=name, placement=draft.place((1, 2, 3), within=site))
    return draft.content


def archive(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name.replace("_", "."), content)
    return buffer.getvalue()


FORMS = {
    "mark": lambda text: codecs.BOM_UTF8 + text,
    "utf-16": lambda text: text.decode().encode("utf-16"),
    "crlf": lambda text: text.replace(b"\n", b"\r\n"),
    "cr": lambda text: text.replace(b"\n", b"\r"),
    "one line": lambda text: text.replace(b"\n", b""),
    "spaced": lambda text: (
        b"\n " + text.replace(b"=", b" =\n ").replace(b"A((", b"A ( (") + b"\x1a"
    ),
    "comments": lambda text: text.replace(b"\n#", b"\n/* it's #7=IFCPILE(); */#"),
    "path": lambda text: text.replace(b"t.ifc", rb"C:\1 jobs\a;b.ifc"),
    "zip": lambda text: archive(site_IFC=text, notes_txt=b"x"),
}


@pytest.mark.parametrize("form", FORMS)
def test_saved_forms_give_the_same_result(form):
    other_bytes = {"provenance": None}
    assert listed(FORMS[form](sample())) | other_bytes == listed(sample()) | other_bytes


@pytest.mark.parametrize("schema", ["IFC4X1", "IFC4X2", "IFC4X3_RC1", "IFC4x3_RC4"])
def test_interim_schemas_are_read_with_a_warning(schema):
    result = listed(sample(schema))
    assert (result["piles"], codes(result)) == (listed(sample())["piles"], {"interim_schema"})


@pytest.mark.parametrize(
    ("stored", "name"),
    [
        (rb"\X2\6869\X0\ it''s \X\E9", "桩 it's é"),
        (rb"A\1", r"A\1"),
        ("桩基 1".encode(), "桩基 1"),
        ("桩基 1".encode("gbk"), "桩基 1"),
        ("Gründung".encode("cp1252"), "Gründung"),
    ],
)
def test_names(stored, name):
    assert listed(sample(name="@").replace(b"@", stored))["piles"][0]["name"] == name


def test_a_file_cut_anywhere_is_refused():
    text = sample()
    for end in range(20, len(text) - 1, 13):
        with pytest.raises(InputError, match="cut off"):
            listed(text[:end])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"name,load\n", "not an IFC model"),
        (b"<?xml version='1.0'?>", "XML"),
        (sample("AUTOMOTIVE_DESIGN"), "IFC2X3, IFC4 or IFC4X3"),
        (sample() + sample(), "two models"),
        (sample().replace(b"#9=", b"#8="), "line 16: #8 is defined a second time"),
        (sample().replace(b";\n#9=", b"\n#9="), "line 15: a quote or a semicolon"),
        (sample().replace(b"3.000000000000000E+02", b"3x0"), "cannot be parsed"),
        (sample().replace(b"IFCSIUNIT", b"IFCOTHER", 1), "units are damaged"),
        (archive(a_ifc=sample())[:-30], "cut off"),
        (archive(a_ifc=sample(), b_ifc=sample()), "holds 2"),
        (archive(a_ifc=b" " * 11_000_000), "expands to 11,000,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_refused_with_their_cause(content, words):
    with pytest.raises(InputError, match=words):
        listed(content)


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [
        ("step.MOST_BYTES", 1000, "the limit is 1,000"),
        ("piles.MOST_PILES", 2, "3 piles; the limit"),
    ],
)
def test_a_model_past_a_limit_is_refused(monkeypatch, limit, value, words):
    monkeypatch.setattr(f"formats.ifc.{limit}", value)
    with pytest.raises(InputError, match=words):
        listed(row_of_piles(3))


def test_a_lost_line_never_moves_or_reshapes_a_pile():
    lines, [whole] = sample().splitlines(keepends=True), listed(sample())["piles"]
    skipped = 0
    for index in range(len(lines)):
        try:
            result = listed(b"".join(lines[:index] + lines[index + 1 :]))
        except InputError:
            continue
        assert result["piles"] in ([], [whole]), lines[index]
        skipped += len(result["skipped"])
    assert skipped >= 10


def test_a_wrong_attribute_is_never_a_crash():
    text, chance = sample().decode(), random.Random(1)
    spots = list(re.finditer(r"(?<=[(,])(#\d+|\$|[-\d.E+]+)(?=[,)])", text))
    for _ in range(150):
        spot = chance.choice(spots)
        wrong = chance.choice(
            ["$", "'a'", "0.", "1.E308", "()", ".T.", f"#{chance.randint(1, 23)}"]
        )
        try:
            result = listed((text[: spot.start()] + wrong + text[spot.end() :]).encode())
        except InputError:
            continue
        assert len(result["piles"]) + len(result["skipped"]) == 1
