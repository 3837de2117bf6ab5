"""The comparison with a release finds each kind of break, and lets additions through."""

import pytest

from tests.release import breaks, record
from tests.release.test_release import released


def test_a_figure_may_move_by_a_thousandth_and_a_key_may_not_go():
    then = record.figures({"a": 100.0, "b": [1.0, 2.0], "c": "pass", "d": None, "warnings": [1]})
    now = {"a": 100.09, "b": [1.0, 2.0], "c": "pass", "d": None, "new": 1}
    assert list(breaks.moved_figures(then, now)) == []
    assert list(breaks.moved_figures(then, {"a": 100.2, "b": [1.0], "c": "fail"})) == [
        ("a", 100.0, 100.2),
        ("b.1", 2.0, None),
        ("c", "pass", "fail"),
        ("d", None, breaks.LOST),
    ]


def pile(spec):
    return spec["components"]["schemas"]["Pile"]


@pytest.mark.parametrize(
    ("change", "count"),
    [
        (lambda spec: pile(spec)["properties"].update(colour={"type": "string"}), 0),
        (lambda spec: pile(spec)["properties"]["shape"]["enum"].append("h"), 0),
        (lambda spec: pile(spec)["properties"]["diameter_m"].update(maximum=99), 0),
        (lambda spec: pile(spec)["required"].remove("length_m"), 0),
        (lambda spec: pile(spec)["properties"].pop("shape"), 1),
        (lambda spec: pile(spec)["properties"]["shape"]["enum"].remove("square"), 1),
        (lambda spec: pile(spec)["properties"]["diameter_m"].update(maximum=2), 1),
        (lambda spec: pile(spec)["properties"]["diameter_m"].update(type="integer"), 1),
        (lambda spec: pile(spec)["required"].append("shape"), 1),
        (lambda spec: spec["paths"]["/v1/jobs"].pop("post"), 1),
        (lambda spec: spec["paths"]["/v1/jobs"]["post"]["parameters"].pop(), 1),
    ],
)
def test_an_api_may_widen_but_not_narrow(change, count):
    spec = released("0.1.0", "openapi")
    change(spec)
    assert len(list(breaks.openapi_breaks(released("0.1.0", "openapi"), spec))) == count


def test_a_command_may_not_lose_a_flag_or_a_choice():
    then, now = (released("0.1.0", "commands")["run"] for _ in range(2))
    now["flags"]["--new"] = now["flags"].pop("--json")
    now["flags"]["--language"]["choices"].pop()
    assert list(breaks.command_breaks(then, now)) == ["--json is lost", "--language lost a choice"]


@pytest.mark.parametrize(
    ("function", "count"),
    [
        (lambda a, b=1, c=2: None, 0),
        (lambda a, c=2, b=1: None, 1),
        (lambda a, b: None, 1),
        (lambda a, *, b=1: None, 1),
    ],
)
def test_a_function_may_only_gain_optional_parameters_at_its_end(function, count):
    then = record.outline(lambda a, b=1: None)
    assert len(list(breaks.python_breaks(then, record.outline(function)))) == count
