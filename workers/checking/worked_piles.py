"""The piles of a model whose steps a checker is given."""

from collections.abc import Mapping, Sequence

from pilework.model.calculation import WorkedCase
from pilework.model.fields import given
from pilework.model.plain import plain
from pilework.site.standing import PileCase, Standing
from schemas.model_results import CheckedPile
from workers.worked_cases import worked_case

_MOST_TYPES = 6


def worked_piles(
    analysis: str,
    rows: Sequence[CheckedPile],
    cases: Sequence[PileCase | None],
    solved: Mapping[int, Standing],
) -> list[WorkedCase]:
    """The most utilised pile of each section and length, the governing one first.

    Args:
        analysis: The one that each pile had.
        rows: The model's piles.
        cases: Each row's case, if it has one.
        solved: The outcome of each case that has an answer, by the case's `id`.
    """
    places = [place for place, case in enumerate(cases) if id(case) in solved]
    worst: dict[tuple[str, float, float], int] = {}
    for place in sorted(places, key=lambda place: solved[id(cases[place])].severity, reverse=True):
        pile = given(cases[place]).pile
        worst.setdefault((pile.shape, round(pile.diameter_m, 3), round(pile.length_m, 2)), place)
    return [
        worked_case(place, {"analysis": analysis, **plain(cases[place])})
        for place in list(worst.values())[:_MOST_TYPES]
    ]
