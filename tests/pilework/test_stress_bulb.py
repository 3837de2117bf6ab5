import math

import pytest

from pilework.bulb.column import soil_column
from pilework.model.result import Notes
from tests.helpers.outcomes import codes
from tests.helpers.references import assert_agrees, names, reference
from workers.analyses import load_case
from workers.execute import run_case


@pytest.mark.parametrize("name", names("bulb") + names("cone"))
def test_references(name):
    case, expected = reference(name)
    assert_agrees(run_case(case), expected, 1e-3)


@pytest.mark.parametrize("name", ["bulb-t3", "bulb-stiff-toe-closed", "cone-stiff-toe"])
def test_elastic_stiffness_is_eq_12_from_eq_14(name):
    document, _ = reference(name)
    _, case = load_case(document)
    pile = case.pile
    column = soil_column(case.toe, pile.diameter_m / 2, pile.length_m, case.ground, Notes())
    slices = [own for layer in column.sliced() for own in layer.slices()]
    bars = [(part, pile.modulus_mpa, pile.diameter_m / 2) for part in case.ground.along(pile)]
    bars += [(part, part.layer.modulus_mpa, radius) for part, radius in slices]
    stiffness = None
    for part, modulus_mpa, radius in reversed(bars):
        axial = 1000 * modulus_mpa * math.pi * radius**2
        b = math.sqrt(part.layer.shaft.stiffness_kn_m2 / axial)
        tanh = math.tanh(b * part.thickness_m)
        if stiffness is None:
            stiffness = b * axial / tanh
        else:
            stiffness = b * axial * (stiffness + b * axial * tanh) / (b * axial + stiffness * tanh)
    result = run_case(document | {"at": {"loads_kn": [100]}})
    assert result["summary"]["initial_stiffness_kn_mm"] == pytest.approx(stiffness / 1000, rel=1e-4)
    assert result["at_loads"][0]["settlement_mm"] == pytest.approx(1e5 / stiffness, rel=1e-4)


def test_the_three_stages_and_eq_18():
    document, _ = reference("bulb-stiff-toe-closed")
    states = run_case(document | {"at": {"loads_kn": [1000, 2000, 4000]}})["at_loads"]
    assert [state["stage"] for state in states] == ["elastic", "partly_plastic", "fully_plastic"]
    assert states[0]["plastic_zones"] == []
    assert states[1]["plastic_zones"][0]["top_m"] == 0
    assert 0 < states[1]["plastic_zones"][0]["bottom_m"] < 20
    plastic, friction_kn, axial_kn = states[2], 8000 * 0.003 * 20, 3e7 * math.pi / 4
    assert plastic["base_load_kn"] == pytest.approx(4000 - friction_kn, rel=1e-4)
    shortening_mm = 1000 * (4000 - friction_kn / 2) * 20 / axial_kn
    found_mm = plastic["settlement_mm"] - plastic["base_settlement_mm"]
    assert found_mm == pytest.approx(shortening_mm, rel=1e-4)


@pytest.mark.parametrize(("slice_m", "stiffness"), [(0.5, 593), (0.1, 547), (0.02, 522)])
def test_a_closed_bulb_depends_on_its_slice(slice_m, stiffness):
    document, _ = reference("bulb-stiff-toe-closed")
    document["toe"]["slice_m"] = slice_m
    summary = run_case(document)["summary"]
    assert summary["initial_stiffness_kn_mm"] == pytest.approx(stiffness, abs=0.6)


def test_the_slice_is_warned_of_only_where_it_matters():
    assert "slice_sensitive" in codes(run_case(reference("bulb-stiff-toe-closed")[0]))
    assert "slice_sensitive" not in codes(run_case(reference("bulb-t3")[0]))
