"""Whatever a release offered is still there, and its figures move only when corrected."""

import json
from fnmatch import fnmatchcase
from pathlib import Path
from pkgutil import resolve_name

import pytest

from schemas.packaged import example_names
from tests.release import breaks, record
from tests.release.corrections import CORRECTIONS

HERE = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in HERE.glob("*/openapi.json"))
RUNS = [(one, path.stem) for one in RELEASES for path in sorted((HERE / one / "results").iterdir())]
each_release = pytest.mark.parametrize("release", RELEASES)


def released(release, name):
    return json.loads((HERE / release / f"{name}.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module", params=RUNS, ids="-".join)
def run(request, tmp_path_factory):
    """A release and its example's name, what it made of that, and what this version does."""
    (release, name), scratch = request.param, tmp_path_factory.mktemp("release")
    if name == "site":
        now = record.check_site(HERE / release / "site", scratch)
    else:
        now = record.run_example(HERE / release / "examples" / f"{name}.json", scratch)
    return release, name, released(release, f"results/{name}"), now


def test_a_figure_moves_only_as_a_named_correction(run):
    release, name, then, now = run
    moved = list(breaks.moved_figures(then["result"], now["result"]))
    patterns = [one for moves in CORRECTIONS[release].values() for one in moves.get(name, ())]
    unexplained = [
        f"{path}: {old} is now {new}"
        for path, old, new in moved
        if new == breaks.LOST or not any(fnmatchcase(path, pattern) for pattern in patterns)
    ]
    assert not unexplained, "\n".join(unexplained)
    idle = [one for one in patterns if not any(fnmatchcase(path, one) for path, *_ in moved)]
    assert not idle, "These are listed as corrected, but did not move."


def test_released_columns_come_first_and_no_heading_stands_twice(run):
    *_, then, now = run
    assert now["headings"][: len(then["headings"])] == then["headings"]
    assert len(set(now["headings"])) == len(now["headings"])


@each_release
def test_the_ifc_property_set_keeps_its_names_and_measures(release, tmp_path):
    then, now = (
        released(release, "results/site"),
        record.check_site(HERE / release / "site", tmp_path),
    )
    assert list(breaks.moved_figures(then["property_sets"], now["property_sets"])) == []


@each_release
def test_each_correction_is_in_the_changelog_and_names_released_examples(release):
    changelog, named = (HERE.parents[1] / "CHANGELOG.md").read_text("utf-8"), CORRECTIONS[release]
    assert [name for name in named if name not in changelog] == []
    assert {(release, example) for moves in named.values() for example in moves} <= set(RUNS)


def test_every_released_example_is_still_packaged():
    assert {name for _, name in RUNS} - {"site"} <= set(example_names())


@each_release
def test_the_api_accepts_what_it_accepted(release):
    assert list(breaks.openapi_breaks(released(release, "openapi"), record.openapi())) == []


@each_release
def test_the_commands_keep_their_flags(release):
    now = record.commands()
    found = [
        f"{name}: {fault}"
        for name, then in released(release, "commands").items()
        for fault in breaks.command_breaks(then, now[name])
    ]
    assert found == []


@each_release
def test_python_names_keep_their_fields_and_signatures(release):
    found = []
    for name, then in released(release, "python").items():
        try:
            now = record.outline(resolve_name(name))
        except (AttributeError, ImportError):
            found.append(f"{name} is lost")
        else:
            found += (f"{name}: {fault}" for fault in breaks.python_breaks(then, now))
    assert not found, "\n".join(found)
