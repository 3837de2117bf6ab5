"""What Python or NumPy would do on a plain number, in a form that also takes a varying one."""

import operator
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pilework.lockstep.varying import Varying, of_lanes

Array = NDArray[np.float64]


def _varying_among(values: Iterable[Any]) -> Varying | None:
    for value in values:
        if type(value) is Varying:
            return value
    return None


def array_of(*numbers: float) -> Array:
    """`np.array` of these numbers."""
    if (varying := _varying_among(numbers)) is None:
        return np.array(numbers, float)
    stacked: Any = Varying(np.array(list(map(varying.spread, numbers)), float), varying.cohort)
    return stacked  # type: ignore[no-any-return]


def number(value: float | Array) -> float:
    """`float`, of a number or of an array that holds one."""
    return value if type(value) is float else as_array(value).item()


def as_array(values: Any) -> Array:
    """`np.asarray`."""
    found: Array = values if type(values) is Varying else np.asarray(values)  # type: ignore[assignment]
    return found


def filled_like(array: Array, value: float | Array) -> Array:
    """`np.full_like`."""
    return np.zeros(array.shape) + value


def is_nan(value: float) -> bool:
    return value != value


def added(numbers: Iterable[float]) -> float:
    """Their sum in order. From Python 3.12, `sum` rounds floats otherwise than it does arrays."""
    return reduce(operator.add, numbers, 0.0)


def most_in_cohort(count: int) -> int:
    """The count, or the greatest that any case has: an array of this size has room for all."""
    varying = _varying_among([count])
    return count if varying is None else int(varying.values[varying.cohort.lanes].max())


def of_number(function: Callable[[float], float], value: float) -> float:
    """A function that takes only a plain number, such as one of `math`."""
    varying = _varying_among([value])
    found: Any = function(value) if varying is None else varying.each(function, varying)
    return found  # type: ignore[no-any-return]


def elementwise(function: Callable[..., Array], *args: float | Array) -> Array:
    """A function that takes only plain arrays, and treats each element by itself."""
    if (varying := _varying_among(args)) is None:
        return function(*args)
    own = (varying.spread(arg)[..., varying.cohort.lanes] for arg in args)
    found: Any = of_lanes(function(*own), varying.cohort)
    return found  # type: ignore[no-any-return]
