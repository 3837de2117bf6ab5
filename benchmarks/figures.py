"""How a benchmark is timed and reported."""

import os
import platform
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from operator import truediv
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Figure:
    """One row of the table. Without a bound it is there for the record."""

    measure: str
    basis: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None
    aim: float | None = None
    """A target that is not met in every run. `at_least` then guards against a slower figure."""

    @property
    def met(self) -> bool:
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )

    def __str__(self) -> str:
        target, verdict = "", "yes" if self.met else "NO"
        if self.at_least is not None:
            target = f"at least {self.at_least:,g}"
        if self.at_most is not None:
            target = f"at most {self.at_most:,g}"
        if self.aim is not None and self.met:
            target = f"{self.aim:,g}, and never under {self.at_least:,g}"
            verdict = "yes" if self.value >= self.aim else "MISSED"
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        cells = (self.measure, self.basis, f"{value} {self.unit}", target, target and verdict)
        return f"| {' | '.join(cells)} |"


HEADER = "| measure | from | figure | target | met |\n| --- | --- | --- | --- | --- |"


def median_s(work: Callable[[], object], runs: int) -> float:
    """The median wall time of some runs, after one that warms up."""
    work()
    return statistics.median(seconds(work) for _ in range(runs))


def cpu_s(work: Callable[[], object], runs: int) -> float:
    """The same in processor time, which other programs disturb less. For work in this process."""
    work()
    return statistics.median(seconds(work, time.process_time) for _ in range(runs))


def paired(
    first: Callable[[], float], second: Callable[[], float], rounds: int
) -> tuple[float, float, float]:
    """The median of each measure, and the median ratio of the first to the second in one turn.

    A shared host can halve its speed for seconds. That spoils a ratio of medians, but only the
    one turn in which it starts or ends.
    """
    ones, others = zip(*[(first(), second()) for _ in range(rounds)], strict=True)
    ratios = map(truediv, ones, others)
    return statistics.median(ones), statistics.median(others), statistics.median(ratios)


def seconds(work: Callable[[], object], clock: Callable[[], float] = time.perf_counter) -> float:
    start = clock()
    work()
    return clock() - start


def span(time_s: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if time_s >= 0.9995 * size:
            return f"{time_s / size:.3g} {unit}"
    return f"{time_s * 1e6:.3g} µs"


def agree(what: str, ours: float, theirs: float, within: float) -> float:
    """The relative difference. A figure that is off makes any time meaningless, so it stops."""
    difference = abs(ours / theirs - 1)
    if not difference <= within:
        raise SystemExit(f"{what}: {ours:.8g} against {theirs:.8g} is not within {within:.2%}.")
    return difference


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    packages = ", ".join(f"{p} {version(p)}" for p in ("numpy", "scipy", "celery", "openseespy"))
    return (
        f"{names[0] if names else platform.machine()}, {cores} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GB, {platform.system()}; load average "
        f"{os.getloadavg()[0]:.1f} at the start.\nPython {platform.python_version()}, {packages}."
    )
