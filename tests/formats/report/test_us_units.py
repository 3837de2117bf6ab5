"""US customary units. The factors are those of NIST SP 811, appendix B."""

import pytest

from formats.language.units import US_UNITS, conversion
from formats.language.words import Words
from formats.views.tables import columns_of
from pilework.model.units import UNITS


@pytest.mark.parametrize(
    ("key", "unit", "size"),
    [
        ("pile.diameter_m", "in", 0.0254),
        ("pile.length_m", "ft", 0.3048),
        ("at.loads_kn.0", "kips", 4.448222),
        ("settlement_mm", "in", 25.4),
        ("friction_kpa", "ksf", 47.88026),
        ("undrained_strength_kpa", "psf", 0.04788026),
        ("gauge_pressure_kpa", "psi", 6.894757),
        ("modulus_mpa", "ksi", 6.894757),
        ("qc_mpa", "tsf", 0.09576052),
        ("unit_weight_kn_m3", "pcf", 0.1570875),
        ("moment_x_knm", "kip·ft", 1.355818),
        ("concrete_m3", "yd³", 0.7645549),
        ("mass_t", "short tons", 0.9071847),
        ("rate_l_s", "gal/min", 0.0630902),
        ("friction_angle_deg", "°", 1),
    ],
)
def test_each_quantity_has_its_usual_unit(key, unit, size):
    found = conversion(key, "us")
    assert (found.unit, found.size) == (unit, pytest.approx(size, rel=1e-6))
    assert conversion(key, "si").size == 1


def test_only_units_that_both_systems_share_have_no_row():
    left = set(UNITS.values()) - {row.si for row in US_UNITS}
    assert left == {"°", "rad", "με", "%", "days", "min", "Hz", "kPa·sⁿ"}


def test_a_typed_figure_comes_back_as_typed():
    words = Words(units="us")
    assert words.amount(36 * 0.0254, "diameter_m", as_given=True) == "36 in"
    assert words.amount(0.8, "diameter_m", as_given=True) == "31.5 in"
    assert words.amount(4448.222, "load_kn") == "1,000 kips"


def test_an_uncertain_figure_takes_the_unit_of_what_its_row_names_and_a_chance_takes_none():
    rows = [
        {"path": "pile.diameter_m", "mean": 36 * 0.0254, "cov": 0.1},
        {"output": "ultimate_kn", "at_least": 4448.222, "lower": 0.25},
    ]
    si, us = (
        {c.key: c.cells for c in columns_of(Words(units=units), rows, "uncertainty", as_given=True)}
        for units in ("si", "us")
    )
    assert (us["path"][0], us["mean"][0]) == ("Pile · Diameter (in)", "36")
    assert (us["output"][1], us["at_least"][1]) == ("Ultimate capacity (kips)", "1,000")
    assert (us["cov"], us["lower"]) == (si["cov"], si["lower"])
