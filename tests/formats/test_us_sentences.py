"""Sentences in US customary units. The factors are those of NIST SP 811, appendix B."""

import re

import pytest

from formats.language.catalogue import catalogue
from formats.language.entry import SLOT, Entry
from formats.language.sentences import split
from formats.language.words import Words
from formats.tabulate import leaves
from pilework.model.faults import InputError
from schemas.packaged import example_names
from tests.helpers.reports import finish, finished_example, loaded_pile

ENGLISH, CHINESE = Words(units="us"), Words("zh", units="us")
SIZES = {
    "m": {"ft": 0.3048, "in": 0.0254},
    "mm": {"in": 25.4},
    "m²": {"ft²": 0.09290304},
    "m³": {"yd³": 0.7645549},
    "kN": {"kips": 4.448222},
    "kN·m": {"kip·ft": 1.355818},
    "kN/m³": {"pcf": 0.1570875},
    "kPa": {"ksf": 47.88026, "psf": 0.04788026, "psi": 6.894757, "tsf": 95.76052},
    "MPa": {"ksi": 6.894757, "tsf": 0.09576052},
    "kg": {"lb": 0.4535924},
}
END = r"(?![A-Za-z/·²³])"
SI = "|".join(SIZES)
US = "|".join(unit for sizes in SIZES.values() for unit in sizes)
NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"
UNIFORM = {"path": "pile.length_m", "distribution": "uniform"}
NORMAL = {"path": "ground.layers.0.shaft_resistance_kpa", "distribution": "normal", "cov": 0.1}
FIGURES = [f"{1009 * (place + 3) ** 3}.5" for place in range(12)]


def quantities(text, units):
    """Each number that has one of these units, after it or at the end of its range."""
    pattern = rf"({NUMBER})(?=(?:(?: to | ?[～至] ?){NUMBER})? ({units}){END})"
    return [(float(n.replace(",", "")), unit) for n, unit in re.findall(pattern, text)]


@pytest.mark.parametrize(
    ("si", "us"),
    [
        ("The log ends at 30.48 m.", "The log ends at 100 ft."),
        ("The log ends at 10.67 m.", "The log ends at 35 ft."),
        ("Gives a base of 0.9144 m.", "Gives a base of 36 in."),
        ("API: 9 su with su = 47.88 kPa", "API: 9 su with su = 1,000 psf"),
        ("The force grows from 3.048 to 6.096 m.", "The force grows from 10 to 20 ft."),
        ("Depths must rise: 3.048 follows 6.096.", "Depths must rise: 10 ft follows 20 ft."),
        (
            "The load of 5,003 kN exceeds the allowable 5,002 kN.",
            "The load of 1,124.7 kips exceeds the allowable 1,124.5 kips.",
        ),
        (
            "Clay gives no friction in the top 1.5 m.",
            "Clay gives no friction in the top 1.5 m (4.92 ft).",
        ),
        (
            'The toe is 3.048 m above layer 2 ("2 m of peat, 40 kPa"), which is weaker.',
            'The toe is 10 ft above layer 2 ("2 m of peat, 40 kPa"), which is weaker.',
        ),
        (
            "Borehole BH 12 m has water at 3.048 m, which is taken as the water table.",
            "Borehole BH 12 m has water at 10 ft, which is taken as the water table.",
        ),
        (
            "Nobody wrote this of 2 m. The log ends at 0 m.",
            "Nobody wrote this of 2 m. The log ends at 0 ft.",
        ),
        ("The log ends at inf m.", "The log ends at inf m."),
    ],
)
def test_a_sentence_in_us_units(si, us):
    assert ENGLISH.text(si) == us
    assert Words().text(si) == si


def test_in_every_entry_a_figure_changes_with_its_unit_and_alike_in_both_languages():
    converted = 0
    for english in catalogue("zh/sentences"):
        figures = iter(FIGURES)
        sentence = SLOT.sub(lambda _, left=figures: next(left), english)
        stated = [pair for pair in quantities(sentence, SI) if str(pair[0]) in FIGURES]
        said, chinese = ENGLISH.text(sentence), CHINESE.text(sentence)
        shown = [pair for pair in quantities(said, US) if pair not in quantities(sentence, US)]
        assert sorted(quantities(chinese, US)) == sorted(shown), english
        for value, unit in stated if "{si}" not in english else ():
            converted += 1
            assert str(value) not in said + chinese, english
            back = (n * SIZES[unit].get(own, 0) for n, own in shown)
            assert pytest.approx(value, rel=1e-4) in back, english
        if "{si}" not in english:
            bare = rf"\d ?({SI}){END}(?! \(|（)"
            assert not re.search(bare, f"{said} {chinese}"), english
            assert not re.search(rf"\b({US}) ({SI}){END}", chinese), english
    assert converted > 250


@pytest.mark.parametrize(
    ("pointer", "si", "us"),
    [
        (
            "/pile/diameter_m",
            "Must be from 0.02 to 10 m, not 10.16. If that is in mm, write 0.01016.",
            "Must be from 0.7875 to 393.7 in, not 400 in.",
        ),
        (
            "/ground/layers/2/undrained_strength_kpa",
            "Must be above 0 and at most 5,000 kPa, not -47.88025898.",
            "Must be above 0 and at most 104,400 psf, not -1,000 psf.",
        ),
        ("", "Must be from 0 to 300 m, not 304.8.", "Must be from 0 to 984.2 ft, not 1,000 ft."),
        ("/angle_deg", "Must be from 0 to 50 °, not 60.", "Must be from 0 to 50 °, not 60."),
    ],
)
def test_a_range_is_in_its_fields_unit_and_its_bounds_are_allowed_values(pointer, si, us):
    assert ENGLISH.text(si, pointer) == us


def test_a_users_own_text_is_never_converted():
    assert ENGLISH.value("clay, 300 mm", "layers.0.description") == "clay, 300 mm"
    assert ENGLISH.value("600 mm", "title_block.element", as_given=True) == "600 mm"
    part = {"name": "600 mm", "message": "254 mm"}
    assert ENGLISH.throughout(part) == {"name": "600 mm", "message": "10 in"}


def test_each_rewording_is_of_an_entry_and_has_all_its_slots_or_none():
    for english, wordings in catalogue("us").items():
        assert english in catalogue("zh/sentences")
        slots = len(Entry(english, "").slots)
        assert [text.count("{}") for text in wordings] in ([0, 0], [slots, slots]), english


@pytest.mark.parametrize("name", example_names())
def test_no_sentence_of_an_example_keeps_a_figure_in_si_alone(name):
    said = leaves(ENGLISH.throughout(finished_example(name).result))
    texts = (text for path, text in said if isinstance(text, str) and not path.endswith("name"))
    bare = re.compile(rf"\d ({SI}){END}(?! \(\d)")
    assert [sentence for text in texts for sentence in split(text) if bare.search(sentence)] == []


@pytest.mark.parametrize(
    ("study", "us"),
    [
        (
            {"vary": {"pile.diameter_m": {"from": 0.6096, "to": 0.9144, "step": -1}}},
            "24 to 36 in",
        ),
        ({"uncertainty": {"inputs": [UNIFORM | {"low": 30.48, "high": 20}]}}, "which is 100 ft"),
        ({"uncertainty": {"inputs": [NORMAL | {"mean": 47.88, "low": 60}]}}, "which is 1 ksf"),
    ],
)
def test_an_error_of_a_study_gives_its_figure_in_the_unit_of_its_path(study, us):
    with pytest.raises(InputError) as error:
        finish({"case": loaded_pile("pass"), **study})
    (fault,) = error.value.faults
    assert us in ENGLISH.text(fault.detail, fault.pointer)
    assert quantities(CHINESE.text(fault.detail, fault.pointer), US) == quantities(us, US)
