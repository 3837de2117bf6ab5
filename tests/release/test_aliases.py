"""Every module of the last release can still be imported, unless it is listed as deleted."""

import json
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

from pilework.aliases import ALIASES

RELEASED = {
    name
    for path in Path(__file__).parent.glob("*/modules.json")
    for name in json.loads(path.read_text(encoding="utf-8"))
}
DELETED = {
    # Replaced by the one verdict of pilework.verdict.
    "pilework.studies.ranking",
    "workers.checking.solving",
    "workers.checking.verdict",
    "formats.report.verdict",
    # Replaced by the views of formats.views.
    "cli.details",
    "formats.report.blocks",
    "formats.report.results",
    "formats.report.rows",
    "formats.report.tables",
}
"""Modules that were deleted on purpose, and that no one module succeeds."""


def test_a_released_module_is_there_or_is_listed_as_deleted():
    assert {name for name in RELEASED if find_spec(name) is None} == DELETED


@pytest.mark.parametrize("old", ALIASES)
def test_an_old_path_gives_the_very_module_with_its_old_names(old):
    new, renamed = ALIASES[old]
    module = import_module(old)
    assert old in RELEASED
    assert module is import_module(new)
    assert module.__name__ == module.__spec__.name == new
    for old_name, new_name in renamed.items():
        assert getattr(module, old_name) is getattr(module, new_name)


@pytest.mark.parametrize(
    "program",
    [
        "from api.room import Room",
        "from api.waiting import Seats",
        "from cli.service import whole; whole.run_service",
        "import workers.store.ledger; workers.store.ledger.Ledger",
        "from schemas.allowance import MOST_FAULTS",
        "from pilework.codes.resistance_sum import sum_resistances",
        "import sys, pilework; assert not {'api', 'workers', 'cli'} & set(sys.modules)",
    ],
)
def test_an_old_import_works_as_the_first_line_of_a_program(program):
    subprocess.run([sys.executable, "-c", program], check=True, cwd=Path(__file__).parents[2])
