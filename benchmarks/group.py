"""The time of a group of 400 piles, from its document to its result."""

import json
from collections.abc import Iterator
from functools import partial
from typing import Any

from benchmarks.figures import Figure, agree, seconds
from schemas.packaged import example_text
from workers.execute import run_case

_SIDE, _SPACING_M, _LOAD_KN = 20, 2.7, 800_000


def _group(ground: str, lengths: int) -> dict[str, Any]:
    example = json.loads(example_text(ground))
    piles = [
        {
            "x_m": index % _SIDE * _SPACING_M,
            "y_m": index // _SIDE * _SPACING_M,
            "length_m": 22 + index * 7 % lengths * 6 / lengths,
        }
        for index in range(_SIDE**2)
    ]
    cap = {"load_kn": _LOAD_KN, "moment_x_knm": 200_000, "moment_y_knm": 100_000}
    site = {"pile": example["pile"], "ground": example["ground"]}
    return {"analysis": "pile_group", "piles": piles, "cap": cap} | site


def figures() -> Iterator[Figure]:
    for title, document, at_most in (
        ("alike", _group("pile-group", 1), 2),
        ("of 10 lengths", _group("pile-group", 10), 2),
        ("of 400 lengths", _group("pile-group", 400), 2),
        ("of 10 lengths, on standard curves", _group("standard-curves", 10), 2),
        ("of 400 lengths, on standard curves", _group("standard-curves", 400), 2),
    ):
        loads_kn = [pile["load_kn"] for pile in run_case(document)["piles"]]
        agree("The piles' loads", sum(loads_kn), _LOAD_KN, 1e-6)
        # No peer slows down with it on a busy host, so the best run is the fair one.
        time_s = min(seconds(partial(run_case, document)) for _ in range(7))
        yield Figure(f"400 piles {title}, rigid cap", "best of 7", time_s, "s", at_most=at_most)
