import json
import math
import random

import pytest

from pilework.model.faults import InputError
from pilework.model.fields import declared
from pilework.model.limits import Limits, limits, set_limits
from schemas.derive import load
from schemas.packaged import example_names, example_text
from schemas.paths import with_values
from schemas.quick import quick_load
from workers.analyses import ANALYSES, load_case

DOCUMENTS = {name: json.loads(example_text(name)) for name in example_names()}
CASES = {name: document for name, document in DOCUMENTS.items() if "analysis" in document}
ODD = (
    None, True, False, 0, 1, 2, -1, 0.0, 0.3, 2.0, 25.5, 1e6, 1e300, 10**400, math.nan, math.inf,
    "", "1", "clay", "Silty Clay", "黏土", "upper", "\ud800", "x" * 501, [], [1], [1, 2.5], [None],
    [True], [1, math.nan], ["a"], [{}], [[1]], {}, {"unknown": 1}, {"top": 10, "bottom": 20},
)  # fmt: skip


def places(value, keys=()):
    """Every key that the loaded parts declare, and the first items of their lists."""
    if isinstance(value, tuple):
        members = list(enumerate(value[:2]))
    elif hasattr(value, "__dataclass_fields__"):
        members = [(entry.name, getattr(value, entry.name)) for entry in declared(type(value))]
    else:
        members = []
    for key, member in members:
        yield (*keys, key)
        yield from places(member, (*keys, key))


def by_schema(analysis, document):
    try:
        return load(analysis.loader, document)
    except InputError:
        return None


@pytest.mark.parametrize("name", CASES)
def test_it_accepts_only_what_the_schema_does_and_reads_it_alike(name):
    document = CASES[name] | {"title_block": {"project": "Quay"}}
    analysis, draw = ANALYSES[document["analysis"]], random.Random(name)
    sound = load(analysis.loader, document)
    # A repr tells 1 from 1.0 and a list from a tuple, which equality does not always.
    assert repr(quick_load(analysis.case_type, document)) == repr(sound)
    paths = [*places(sound), ("name",), ("title_block",), ("title_block", "project"), ("typo",)]
    for _ in range(120):
        try:
            changed = with_values(document, [draw.choice(paths)], [draw.choice(ODD)])
        except (TypeError, IndexError):  # The place is in a list that only a default holds.
            continue
        if (quick := quick_load(analysis.case_type, changed)) is not None:
            assert repr(quick) == repr(by_schema(analysis, changed))


def test_a_missing_key_or_a_fault_among_fields_is_left_to_the_schema():
    document, case = CASES["szy08"], ANALYSES["load_settlement"].case_type
    assert quick_load(case, {key: part for key, part in document.items() if key != "pile"}) is None
    assert quick_load(case, with_values(document, [("pile", "length_m")], [200])) is None


def test_the_section_of_another_analysis_is_still_checked():
    with pytest.raises(InputError, match="grout_record"):
        load_case(CASES["szy08"] | {"grout_record": {"time_min": "soon"}})


def test_a_limit_holds_that_is_set_after_the_first_reading():
    load_case(CASES["szy08"])
    usual = limits()
    set_limits(Limits(layers=2))
    try:
        with pytest.raises(InputError, match="the limit is 2"):
            load_case(CASES["szy08"])
    finally:
        set_limits(usual)
