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
    rescale: Any
    """Its rate over that of the row below. None where both have one rate and one shape."""
    runs: list[tuple[int, Sequence[Any]]]
    """Counts of steps with their factors, which are zero for cases that have finished the row."""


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
    w, shaped = slip, None
    for number, (shape, rate, rescale, runs) in enumerate(rows):
        if rescale is not None:
            w, shaped = w * rescale, None
        for count, factors in runs:
            for _ in range(count):
                start = shape(w) if shaped is None else shaped
                w, force, shaped = _step(shape, signed, w, force, start, *factors)
                if log_scale is not None:
                    # Give up as much magnification as the slip has grown by.
                    shrink = np.minimum(log_scale, np.log(w / rate) - LOG_FLOOR).clip(0)
                    scale, shaped = np.exp(-shrink), None
                    w, force, log_scale = w * scale, force * scale, log_scale - shrink
                if kept is None:
                    found.append(_unscaled(w / rate, force, log_scale))
        if kept is not None and number in kept:
            found.append(_unscaled(w / rate, force, log_scale))
    return found


def _step(
    shape: Callable[[X], X],
    signed: bool,
    w: X,
    force: X,
    start: X,
    whole: X,
    lead: X,
    bend_half: X,
    bend: X,
    pull: X,
    *more: X,
) -> tuple[X, X, X]:
    """One step of length h: from w, N and the shape at w, to those three higher up.

    It is Simpson's rule, with the middle's w from Taylor's series. With c = h rate / EA and
    p = h amplitude / 6:

        middle = shape(w + (1 / 2 + c p slope / 8) c N + 3 c p start / 4)
        w += c N + c p (start + 2 middle)
        end = shape(w)
        N += p (start + 4 middle + end)

    So `whole` is c, `bend_half` 3 c p / 4, `bend` c p, and `pull` p. `lead` is N's factor in the
    middle, on the shape's first slope. A smooth shape's slope is a polynomial in `start`, whose
    other terms are `more`, from the highest. In a signed row `more` is instead what the drag and
    the ground's movement add to the middle's w, to w and to N.

    Sums are made in place, which keeps a batch within the processor's cache.
    """
    if more and not signed:
        curved = more[0] * start
        for term in more[1:]:
            curved += term
            curved *= start
        curved += lead
        lead = curved
    middle = lead * force
    middle += w
    middle += bend_half * start
    ahead = whole * force
    ahead += w
    if signed:
        middle += more[0]
        ahead += more[1]
        force = force + more[2]
    middle = shape(middle)
    middle += middle
    summed = middle + start
    ahead += bend * summed
    end = shape(ahead)
    summed += middle
    summed += end
    summed *= pull
    summed += force
    return ahead, summed, end


def _unscaled(slip: Array, force: Array, log_scale: Array | None) -> tuple[Array, Array]:
    return (
        (slip, force)
        if log_scale is None
        else (slip * np.exp(-log_scale), force * np.exp(-log_scale))
    )


def either_way(shape: Callable[[X], X], sign: X, copysign: Callable[..., Any]) -> Callable[[X], X]:
    """A shape that takes only a w of this sign, as an odd function of any w."""

    def odd(w: X) -> X:
        shaped: X = copysign(shape(sign * abs(w)), w)
        return shaped

    return odd
