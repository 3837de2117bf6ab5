"""Groups that are solved together give what each gives alone."""

from dataclasses import replace

import pytest

from pilework.analyses.pile_group import pile_group, summarise
from pilework.model.faults import InputError
from pilework.model.ground import Ground
from pilework.model.layer import Layer
from pilework.model.pile import Pile
from pilework.model.pile_group import Cap, GroupPile, PileGroupCase
from pilework.model.verdict import Design

CLAY = Layer(soil="clay", thickness_m=8, unit_weight_kn_m3=18, undrained_strength_kpa=40)
SAND = Layer(soil="medium_sand", thickness_m=30, unit_weight_kn_m3=20, spt_n=30)
CORNERS = ((0, 0), (2, 0), (0, 2), (2, 2))


def group(count, length_m, **cap):
    return PileGroupCase(
        pile=Pile(diameter_m=0.6, length_m=length_m, modulus_mpa=30_000, installation="bored"),
        ground=Ground([CLAY, SAND], water_depth_m=2),
        piles=[GroupPile(x_m=x_m, y_m=y_m) for x_m, y_m in CORNERS[:count]],
        cap=Cap(**cap),
        design=Design(settlement_limit_mm=20),
    )


def as_row(case):
    """Its result alone, less the steps, which no row has."""
    return replace(pile_group(case), calculation=(), resistance_steps=())


def test_each_result_is_the_same_to_the_last_bit():
    unlike = [GroupPile(x_m=0, y_m=0), GroupPile(x_m=2, y_m=0, length_m=17)]
    cases = [
        group(2, 12, load_kn=900),
        group(4, 14, load_kn=2000),
        replace(group(2, 12, load_kn=1100), piles=unlike),
        group(2, 15, load_kn=200, moment_y_knm=500),
        group(3, 20, load_kn=2500, moment_x_knm=200),
        group(2, 10, load_kn=90_000),
        group(4, 11, load_kn=1500, model="flexible"),
    ]
    assert summarise(cases) == [as_row(case) for case in cases]


def test_a_refusal_stops_no_other_group():
    sound, toppling = group(2, 12, load_kn=900), group(2, 12, load_kn=900, moment_x_knm=300)
    first, second = summarise([toppling, sound])
    assert second == as_row(sound)
    with pytest.raises(InputError, match="in one line"):
        raise first
