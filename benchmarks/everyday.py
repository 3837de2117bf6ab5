"""Sweeps of the packaged examples, from the document to JSON, beside OpenSees on a borehole log."""

import json
import random
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

from benchmarks import opensees
from benchmarks.figures import Figure, agree, cpu_s, paired, seconds, span
from cli.local import run_here
from cli.output import json_pieces
from schemas.packaged import example_text
from workers.batches.plan import stated_document
from workers.execute import run_case

_ROWS = 1000
_TIMES = "times OpenSees"
_TARGETS = {
    "standard-curves": 12, "downdrag": 8, "design-chain": 8, "bulb-t3": 8, "grout-climb": 8,
    "capacity": 40, "capacity-fhwa": 40, "capacity-api": 40, "capacity-fhwa-2018": 40,
    "szy08": 50,
}  # fmt: skip


def figures() -> Iterator[Figure]:
    document = json.loads(example_text("standard-curves"))
    model, end_mm = _model(document)
    logs, sweep = _unlike_logs(document), _sweep("standard-curves")
    # The thinnest piles plunge before the criterion, where OpenSees's matrix is singular.
    others = [stated_document(sweep, index) for index in (_ROWS // 4, _ROWS // 2, _ROWS - 1)]
    worst = max(map(_difference, [document, *others]))
    basis = "worst of 50 loads on 4 piles"
    yield Figure("difference from OpenSees on a log", basis, 100 * worst, "%", at_most=0.3)

    peer = partial(cpu_s, partial(opensees.pushed, model, end_mm), 9)
    batches = [(f"rows of `{name}`", _sweep(name), least) for name, least in _TARGETS.items()]
    for measure, batch, least in [*batches, ("a list of unlike logs", logs, 3)]:
        _check_rows(batch)
        ours = partial(seconds, partial(_to_json, batch), time.process_time)
        unit, whole, ratio = paired(peer, ours, rounds=11)
        basis = f"{span(whole / _ROWS)} a row, against {span(unit)}"
        yield Figure(measure, basis, _ROWS * ratio, _TIMES, at_least=least)
    _, one, ratio = paired(peer, partial(cpu_s, partial(_to_json, document), 5), rounds=21)
    yield Figure("one `standard-curves` document", span(one), ratio, _TIMES, at_least=0.5)


def _model(document: dict[str, Any]) -> tuple[opensees.Model, float]:
    """A case's springs for OpenSees, and the settlement of its criterion."""
    result = run_case(document)
    return opensees.model_of(result), result["curve"]["settlement_mm"][-1]


def _difference(document: dict[str, Any]) -> float:
    settlements_mm, theirs_kn = opensees.pushed(*_model(document))
    states = run_case(document | {"at": {"settlements_mm": settlements_mm}})["at_settlements"]
    pairs = zip((state["load_kn"] for state in states), theirs_kn, strict=True)
    return max(agree("Load against OpenSees", *pair, within=3e-3) for pair in pairs)


def _check_rows(batch: dict[str, Any]) -> None:
    """Stop unless some of the rows that are timed equal their cases run alone."""
    for row in json.loads(_to_json(batch))["rows"][::199]:
        index = row["index"]
        alone = run_case(
            batch["cases"][index] if "cases" in batch else stated_document(batch, index)
        )
        if (row["summary"], row["warnings"]) != (alone["summary"], alone["warnings"]):
            raise SystemExit(f"Row {index} differs from its case run alone.")


def _to_json(document: dict[str, Any]) -> str:
    finished = run_here(document, _ROWS)
    if finished.kind == "batch" and finished.result["summary"]["failed"]:
        raise SystemExit(f"Rows failed: {finished.result['warnings'][0]['message']}")
    return "".join(json_pieces(finished))


def _sweep(name: str) -> dict[str, Any]:
    """An example with 25 diameters round its own, and 40 lengths from 0.7 of its own to all."""
    case = json.loads(example_text(name))
    diameter_m, length_m = case["pile"]["diameter_m"], case["pile"]["length_m"]
    vary = {
        "pile.diameter_m": [round(diameter_m * (0.64 + 0.03 * step), 3) for step in range(25)],
        "pile.length_m": [round(length_m * (1 - step / 130), 2) for step in range(_ROWS // 25)],
    }
    return {"case": case, "vary": vary}


def _unlike_logs(case: dict[str, Any]) -> dict[str, Any]:
    """The case on logs of 3 to 7 layers, which differ in their order, soils and every figure."""
    draw = random.Random(1)

    def layer(thickness_m: float) -> dict[str, Any]:
        soil = draw.choice(["clay", "silty_clay", "silty_sand", "fine_sand", "medium_sand"])
        own = {"soil": soil, "thickness_m": thickness_m, "unit_weight_kn_m3": draw.randint(17, 21)}
        if "clay" in soil:
            return own | {"undrained_strength_kpa": draw.randint(30, 150)}
        return own | {"spt_n": draw.randint(8, 45)}

    def ground() -> dict[str, Any]:
        shares = [draw.uniform(1, 4) for _ in range(draw.randint(3, 7))]
        layers = [layer(round(30 * share / sum(shares), 2)) for share in shares]
        return {"water_depth_m": round(draw.uniform(0, 6), 1), "layers": layers}

    return {"cases": [case | {"ground": ground()} for _ in range(_ROWS)]}
