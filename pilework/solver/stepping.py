"""The steps of a march through rows that are ready, on arrays or on floats alike."""

from collections.abc import Callable, Container, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from pilework.solver.springs import Array

X = TypeVar("X", float, Array)

# A toe may move less than a float can hold. The march then starts from exp(LOG_FLOOR), where
# every spring is linear, and scales back as the movement grows.
LOG_FLOOR = -600.0


class Row(NamedTuple):
    """One row's steps. Its numbers are all arrays over the cases, or all floats."""

    shape: Callable[[Any], Any]
    rate: Any
    offset_kn: Any
    """The force under which the pile shortens as the ground does, so that slip stays the same."""
    runs: list[tuple[int, Sequence[Any]]]
    """Counts of steps with their factors, which are zero for cases that have finished the row."""
    last_rate: Any
    """What turns w back into a slip. It is `rate`, but where a row is given step by step."""


def climb(
    rows: Sequence[Row],
    signed: bool,
    slip: Any,
    force: Any,
    log_scale: Array | None,
    kept: Container[int] | None,
) -> list[tuple[Any, Any]]:
    """Slip and force at the top of each kept row; for None, at the toe and after every step."""
    found = [_unscaled(slip, force, log_scale)] if kept is None else []
    for number, (shape, rate, offset_kn, runs, last_rate) in enumerate(rows):
        if runs:
            w, force = (slip, force - offset_kn) if signed else (slip * rate, force)
            for count, factors in runs:
                for _ in range(count):
                    w, force = _step(shape, w, force, factors)
                    if log_scale is not None:
                        # Give up as much magnification as the slip has grown by.
                        shrink = np.minimum(log_scale, np.log(w / rate) - LOG_FLOOR).clip(0)
                        scale = np.exp(-shrink)
                        w, force, log_scale = w * scale, force * scale, log_scale - shrink
                    if kept is None:
                        found.append(_unscaled(w / rate, force + offset_kn, log_scale))
            slip, force = (w, force + offset_kn) if signed else (w / last_rate, force)
        if kept is not None and number in kept:
            found.append(_unscaled(slip, force, log_scale))
    return found


def _step(shape: Callable[[X], X], w: X, force: X, factors: Sequence[X]) -> tuple[X, X]:
    """One Runge-Kutta-Nyström step of length h, from w and N to their values higher up.

    With c = h rate / EA, p = h amplitude / 6, and the shape taken at three places:

        start  = shape(w)
        middle = shape(w + c N / 2 + 3 c p start / 4)
        end    = shape(w + c N + 3 c p middle)
        w += c N + c p (start + 2 middle)
        N += p (start + 4 middle + end)

    `factors` are c / 2, 3 c p / 4, 3 c p, c p and p. Sums are made in place, which keeps a batch
    within the processor's cache.
    """
    half, bend_half, bend_end, bend, pull = factors
    start = shape(w)
    drift = half * force
    ahead = w + drift
    middle = bend_half * start
    middle += ahead
    middle = shape(middle)
    ahead += drift
    end = bend_end * middle
    end += ahead
    end = shape(end)
    middle += middle
    end += middle
    middle += start
    end += middle
    end *= pull
    end += force
    middle *= bend
    ahead += middle
    return ahead, end


def _unscaled(slip: Array, force: Array, log_scale: Array | None) -> tuple[Array, Array]:
    return (
        (slip, force)
        if log_scale is None
        else (slip * np.exp(-log_scale), force * np.exp(-log_scale))
    )


def signed_force(
    shape: Callable[[X], X], amplitude: X, rate: X, drag: X, copysign: Callable[..., Any]
) -> Callable[[X], X]:
    """A row's whole force for each metre, drag included, as a function of a slip of either sign."""
    dragged = bool(np.count_nonzero(drag))

    def force(slip_mm: X) -> X:
        kn_m: X = copysign(amplitude * shape(rate * abs(slip_mm)), slip_mm)
        return kn_m + drag if dragged else kn_m

    return force
