"""Jobs and sweeps through `pilework serve`, over HTTP."""

import json
import statistics
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import httpx
import psutil
import redis

from benchmarks import opensees
from benchmarks.empty_task import empty_tasks
from benchmarks.figures import Figure, agree, median_s, paired, seconds, span
from benchmarks.piles import sweep, szy08
from schemas.packaged import example_text
from tests.helpers.services import Service
from workers.batches.plan import plan_batch
from workers.batches.run import row_document, run_chunk
from workers.execute import run_case

_WAIT = {"Prefer": "wait=60"}
_SMALL, _LARGE = 10_000, 100_000
_SCALING = 1.7
_FOR_SCALING = 50_000
"""Enough to keep a worker busy for over a second, so that start and end count little."""


@dataclass(frozen=True)
class _Server:
    service: Service
    http: httpx.Client

    def job(self, document: Any) -> dict[str, Any]:
        job: dict[str, Any] = self.http.post("/v1/jobs", json=document, headers=_WAIT).json()
        assert job["status"] == "succeeded", job
        return job

    def submit(self, batch: Any) -> str:
        return self.http.post("/v1/batches", json=batch).raise_for_status().headers["Location"]

    def ended(self, path: str) -> dict[str, Any]:
        while True:
            job: dict[str, Any] = self.http.get(path, headers=_WAIT).json()
            if job["status"] not in ("queued", "running"):
                return job

    def sweep_s(self, total: int) -> float:
        """From the POST to `succeeded`. The rows are checked afterwards."""
        batch, start = sweep(total), time.perf_counter()
        path = self.submit(batch)
        job = self.ended(path)
        time_s = time.perf_counter() - start
        assert job["result"]["summary"] == {"total": total, "succeeded": total, "failed": 0}, job
        (row,) = self.http.get(f"{path}/rows", params={"offset": total - 1}).json()["rows"]
        alone = run_case(row_document(batch, total - 1))
        agree("The last row", row["summary"]["capacity_kn"], alone["summary"]["capacity_kn"], 1e-9)
        return time_s

    def stored_bytes(self) -> int:
        with redis.Redis.from_url(self.service.redis_url) as store:
            return int(store.info("memory")["used_memory"])

    def peak_mb(self) -> float:
        """The most that any one of its processes has held in memory."""
        return max(map(_peak_bytes, self.service.family())) / 2**20


def _peak_bytes(process: psutil.Process) -> int:
    status = Path(f"/proc/{process.pid}/status")
    if not status.exists():
        return int(process.memory_info().rss)
    return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024


@contextmanager
def _serving(workers: int) -> Iterator[_Server]:
    with tempfile.TemporaryDirectory() as folder:
        service = Service(Path(folder), workers)
        try:
            with httpx.Client(base_url=service.start().url, timeout=90, trust_env=False) as http:
                yield _Server(service, http)
        finally:
            service.close()


def figures() -> Iterator[Figure]:
    with _serving(workers=2) as server:
        yield _one_job(server)
        yield from _small_sweeps(server)
        yield from _large_sweeps(server)
        yield from _beside_large_sweeps(server)


def _one_job(server: _Server) -> Figure:
    post = partial(server.job, szy08())
    with empty_tasks(runs=15) as empty_s:
        job, empty, ratio = paired(lambda: median_s(post, 15), empty_s, rounds=31)
    basis = f"{span(job)} against {span(empty)}"
    return Figure("one job, awaited", basis, ratio, "times an empty task", at_most=4)


def _small_sweeps(server: _Server) -> Iterator[Figure]:
    with _serving(workers=1) as single:
        sweeps = [partial(each.sweep_s, _FOR_SCALING) for each in (single, server)]
        for warm_up in sweeps:
            warm_up()
        one, two, scaling = paired(sweeps[0], sweeps[1], rounds=9)
    peer, small, ratio = paired(opensees.curve_s, partial(server.sweep_s, _SMALL), rounds=7)
    basis = f"{span(small)}; OpenSees {span(peer)} a curve"
    yield Figure("10,000-case sweep, two workers", basis, ratio * _SMALL, "times OpenSees", 100)
    with ProcessPoolExecutor(2) as pool:
        *_, bare = paired(
            lambda: seconds(lambda: pool.submit(_bare_rows, 0).result()),
            lambda: seconds(lambda: list(pool.map(_bare_rows, range(2)))) / 2,
            rounds=7,
        )
    # Where a shared host gives less than two cores' worth, the bound falls in proportion.
    least = round(_SCALING * min(bare / 2, 1), 2)
    basis = f"{_FOR_SCALING:,} cases: {span(two)} against {span(one)}"
    yield Figure("two workers against one", basis, scaling, "times", at_least=least, aim=_SCALING)
    yield Figure("two bare processes against one", "the same rows, no service", bare, "times")


def _bare_rows(_: int) -> None:
    plan = plan_batch(sweep(_FOR_SCALING // 2))
    for chunk in range(plan.chunk_count):
        run_chunk(plan.shared, *plan.span(chunk))


def _large_sweeps(server: _Server) -> Iterator[Figure]:
    before = server.stored_bytes()
    path = server.submit(sweep(_LARGE))
    server.ended(path)
    each = (server.stored_bytes() - before) / _LARGE
    with server.http.stream("GET", f"{path}/rows.csv") as answer:
        assert sum(1 for _ in answer.iter_lines()) == 1 + _LARGE
    large, small, ratio = paired(
        partial(server.sweep_s, _LARGE),
        lambda: statistics.median(server.sweep_s(_SMALL) for _ in range(3)),
        rounds=3,
    )
    basis = f"{span(large)} against {span(small)}"
    yield Figure("100,000 cases against 10,000", basis, ratio, "times", at_most=11)
    basis = "peak, after those and their CSV"
    yield Figure("largest process", basis, server.peak_mb(), "MB", at_most=300)
    yield Figure("Redis for each row", "of 100,000", each, "bytes", at_most=1000)


def _beside_large_sweeps(server: _Server) -> Iterator[Figure]:
    slow = sweep(_LARGE) | {"case": json.loads(example_text("standard-curves"))}
    accepts, waits = [], []
    for batch in [sweep(_LARGE), slow] * 3:
        start = time.perf_counter()
        path = server.submit(batch)
        accepts.append(time.perf_counter() - start)
        time.sleep(0.5)
        waits.append(seconds(partial(server.job, szy08())))
        server.http.post(f"{path}/cancel").raise_for_status()
        time.sleep(0.5)
    accept_ms, wait_ms = statistics.median(accepts) * 1e3, max(waits) * 1e3
    yield Figure("accepting a sweep of 100,000", "POST to 202", accept_ms, "ms", at_most=100)
    yield Figure("one job behind it", "worst of 6, to its result", wait_ms, "ms", at_most=1000)
