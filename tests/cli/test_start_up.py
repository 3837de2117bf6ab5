import subprocess
import sys

import pytest

from schemas.packaged import example_text

SCRIPT = """
import sys
from cli.main import main
main(["run", "-"], standalone_mode=False)
print(*sys.modules, file=sys.stderr)
"""
SLOW = {"marshmallow", "scipy", "rich", "pilework.model.batch", "pilework.model.pile_group"}


@pytest.mark.parametrize("name", ["standard-curves", "szy08", "bulb-t3", "design-chain"])
def test_a_sound_case_runs_without_the_modules_that_are_slow_to_load(name):
    ran = subprocess.run(
        [sys.executable, "-c", SCRIPT], input=example_text(name), capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    assert not SLOW & set(ran.stderr.split())
