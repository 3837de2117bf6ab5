"""Code for one number, run on many in lockstep, against Python itself."""

import math

import numpy as np
import pytest

from pilework.lockstep.numbers import array_of, of_number
from pilework.lockstep.passes import in_lockstep
from pilework.lockstep.stacking import stacks
from pilework.model.curve import Curve

NUMBERS = [value for value in (-2.5, 0.0, 0.75, 3.0) for _ in range(5)]


@pytest.mark.parametrize(
    "work",
    [
        lambda x: (1 - x) * 3 / 7 + abs(-x) ** 0.2,
        lambda x: max(min(x, 1.0), -1.0) if x else math.pi,
        lambda x: (x > 0) + (x > 1) + (x > -3),
        lambda x: ("low", "high")[x > 0.5],
        lambda x: (round(x / 7, 2), math.ceil(x), math.exp(x), of_number(math.sin, x)),
        lambda x: f"{{{x * 1000:,.1f}}} of {x!r}",
        lambda x: np.interp(array_of(x, 1.0), array_of(x - 1, 4), [0, 9]).max().item(),
    ],
)
def test_each_case_gets_what_python_gives_it(work):
    assert in_lockstep(work, NUMBERS) == dict(enumerate(map(work, NUMBERS)))


@pytest.mark.parametrize("work", [lambda x: x % 2, lambda x: {x: 1}[x], lambda x: [x][1]])
def test_what_cannot_be_done_on_arrays_is_left_to_run_alone(work):
    assert in_lockstep(work, NUMBERS) == {}


def test_cases_are_stacked_only_with_those_of_their_form():
    cases = [(kind, float(n)) for n in range(4) for kind in ("clay", "sand", None)] + [("clay",)]
    groups = sorted(indices.tolist() for indices, _ in stacks(cases, 4))
    assert groups == [[0, 3, 6, 9], [1, 4, 7, 10], [2, 5, 8, 11]]


@pytest.mark.parametrize("stated", [{"yield_mm": 0.0}, {"movement_mm": np.array([1.0, 2.0])}])
def test_a_field_that_only_one_case_states_keeps_it_out_of_the_stack(stated):
    cases = [
        Curve("bilinear", ultimate_kpa=float(n), **(stated if n == 2 else {})) for n in range(6)
    ]
    assert [indices.tolist() for indices, _ in stacks(cases, 4)] == [[0, 1, 3, 4, 5]]
