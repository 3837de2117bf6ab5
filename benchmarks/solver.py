"""SZY08's curve in this process, beside OpenSees."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks import opensees
from benchmarks.figures import Figure, agree, cpu_s, paired, span
from benchmarks.piles import END_MM, POINTS, reference, sweep, szy08
from pilework.analyses.head_response import curves, loads_at
from schemas.batches import load_batch
from schemas.variants import Variants
from workers.analyses import load_case
from workers.batches.grid import grid_of
from workers.batches.plan import plan_batch
from workers.batches.run import run_chunk
from workers.execute import run_case

_BATCH = 2000
_TIMES = "times OpenSees"


def figures() -> Iterator[Figure]:
    document = szy08()
    analysis, case = load_case(document)
    yield from _agreement(document, case)
    batch = sweep(_BATCH)
    grid = grid_of(load_batch(batch), batch)
    variants = Variants(analysis.loader, grid.case, grid.keys)
    cases: list[Any] = [variants.load(values) for values in grid.values(0, _BATCH)]
    alone: list[Any] = [case]
    plan = plan_batch(sweep(10_000))
    beside = partial(paired, opensees.curve_s, rounds=15)
    peer, one, ratio = beside(lambda: cpu_s(lambda: curves(alone, POINTS, END_MM), 30))
    yield Figure("OpenSees, one curve", "model and 50 steps", peer * 1e3, "ms")
    yield Figure("one curve, in process", span(one), ratio, _TIMES, at_least=6.5, aim=10)
    _, whole, ratio = beside(lambda: cpu_s(lambda: run_case(document), 15))
    yield Figure("one document to its whole result", span(whole), ratio, _TIMES)
    _, each, ratio = beside(lambda: cpu_s(lambda: curves(cases, POINTS, END_MM), 1) / _BATCH)
    basis = f"{span(each)} a curve, of {_BATCH:,}"
    yield Figure("full curves in a batch, one core", basis, ratio, _TIMES, at_least=340, aim=400)
    chunk = partial(run_chunk, plan.shared, *plan.span(0))
    _, row, ratio = beside(lambda: cpu_s(chunk, 1) / plan.chunk_size)
    yield Figure("a sweep's rows, one core", f"{span(row)} a row", ratio, _TIMES)


def _agreement(document: dict[str, Any], case: Any) -> Iterator[Figure]:
    """The curve that is timed, against OpenSees and against adaptive integration."""
    settlements_mm, theirs_kn = opensees.head_curve(document)
    pairs = zip(loads_at([case], settlements_mm)[0], theirs_kn, strict=True)
    worst = max(agree("Load against OpenSees", *pair, within=3e-3) for pair in pairs)
    yield Figure("difference from OpenSees", "worst of 50 loads", 100 * worst, "%", at_most=0.3)

    timed = curves([case], POINTS, END_MM)
    solved_kn = loads_at([case], timed.settlement_mm[0, 1:])[0]
    expected = reference("szy08-ungrouted")["expected"]["at_settlements"]
    exact_kn = [state["load_kn"] for state in expected]
    ours_kn = loads_at([case], [state["settlement_mm"] for state in expected])[0]
    pairs = zip(np.r_[timed.load_kn[0, 1:], ours_kn], np.r_[solved_kn, exact_kn], strict=True)
    worst = max(agree("Load against the reference", *pair, within=1e-4) for pair in pairs)
    yield Figure("difference from the reference", "worst load", 100 * worst, "%", at_most=0.01)
