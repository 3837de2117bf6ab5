"""A batch in the caller's process leaves the garbage collector as it found it."""

import gc

import pytest

from cli.local import run_here
from tests.helpers import piles


@pytest.mark.parametrize("threshold", [0, 700, 10**6])
def test_the_callers_threshold_is_back_after_a_batch(threshold):
    usual = gc.get_threshold()
    gc.set_threshold(threshold)
    try:
        finished = run_here({"cases": [piles.case()]}, 1)
        assert finished.result["summary"]["succeeded"] == 1
        assert gc.get_threshold() == (threshold, *usual[1:])
    finally:
        gc.set_threshold(*usual)
