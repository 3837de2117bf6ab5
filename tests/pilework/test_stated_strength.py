"""A stated strength is used as it is, so one that looks like a concrete's grade is warned of."""

import pytest

from tests.helpers.designs import codes
from tests.helpers.reports import loaded_pile


@pytest.mark.parametrize(
    ("stated", "warned"),
    [
        ({"strength_mpa": 30}, True),
        ({"strength_mpa": 20.7, "modulus_mpa": None}, True),  # An f′c of 3 ksi.
        ({"strength_mpa": 80, "modulus_mpa": 38_000}, True),
        ({"strength_mpa": 14.3}, False),  # GB 50010's f_c for C30,
        ({"strength_mpa": 35.9, "modulus_mpa": 38_000}, False),  # and for C80.
        ({"strength_mpa": 30, "concrete_grade": "C30"}, False),
        ({"strength_mpa": 355, "modulus_mpa": None}, False),
        ({"strength_mpa": 30, "modulus_mpa": 10_000}, False),  # Timber.
    ],
)
def test_a_grade_in_place_of_a_strength(stated, warned):
    document = loaded_pile("pass")
    document["pile"] |= stated
    assert ("strength_looks_like_grade" in codes(document)) == warned
