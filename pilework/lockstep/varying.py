"""A number, or an array, that has its own value in each case of a cohort."""

import operator
from collections.abc import Callable, Iterator, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pilework.lockstep.cohort import Cohort

_ELEMENTWISE = {np.where, np.clip, np.zeros_like}


def _operator(function: Callable[[Any, Any], Any], reflected: bool = False) -> Any:
    def apply(self: "Varying", other: Any) -> "Varying":
        other = self.aligned(other)
        values = function(other, self.values) if reflected else function(self.values, other)
        return Varying(values, self.cohort)

    return apply


def _reduction(ufunc: np.ufunc) -> Any:
    def reduce(self: "Varying", axis: int | None = None) -> "Varying":
        if axis is not None:
            return Varying(ufunc.reduce(self.values, range(self.ndim)[axis]), self.cohort)
        return Varying(ufunc.reduce(self.values.reshape(-1, self.values.shape[-1])), self.cohort)

    return reduce


@Real.register
class Varying:
    """Acts as one case's float, bool or array. `values` has one more axis, the last, for the lanes.

    What it does not offer raises an error, and the cases are then run one by one.
    """

    __slots__ = ("cohort", "values")
    __hash__ = None  # type: ignore[assignment]  # So that no cache can keep one.

    def __init__(self, values: NDArray[Any], cohort: Cohort) -> None:
        self.values, self.cohort = values, cohort

    def aligned(self, other: Any) -> Any:
        """Another operand, in a form that broadcasts against `values`."""
        kind = type(other)
        if kind is float or kind is int:
            return other
        if kind is not Varying:
            return np.asarray(other)[..., None]
        if other.cohort is not self.cohort:
            raise TypeError("A varying number has outlived its pass.")
        return other.values

    def __add__(self, other: Any) -> "Varying":
        values = self.values
        if values.dtype.kind == "b" and not self.ndim:  # Python counts truths; NumPy's sum is "or".
            values = values.astype(np.intp)
        return Varying(values + self.aligned(other), self.cohort)

    __radd__ = __add__
    __sub__, __rsub__ = _operator(np.subtract), _operator(np.subtract, True)
    __mul__, __rmul__ = _operator(np.multiply), _operator(np.multiply, True)
    __truediv__, __rtruediv__ = _operator(np.divide), _operator(np.divide, True)
    __and__ = __rand__ = _operator(np.bitwise_and)
    __or__ = __ror__ = _operator(np.bitwise_or)
    __lt__, __le__ = _operator(np.less), _operator(np.less_equal)
    __gt__, __ge__ = _operator(np.greater), _operator(np.greater_equal)
    __eq__, __ne__ = _operator(np.equal), _operator(np.not_equal)
    max, min = _reduction(np.maximum), _reduction(np.minimum)
    any, all = _reduction(np.logical_or), _reduction(np.logical_and)

    def __neg__(self) -> "Varying":
        return Varying(-self.values, self.cohort)

    def __abs__(self) -> "Varying":
        return Varying(abs(self.values), self.cohort)

    def __ceil__(self) -> "Varying":
        return Varying(np.ceil(self.values).astype(np.intp), self.cohort)

    def __pow__(self, power: Any) -> "Varying":
        if self.ndim or np.ndim(power):
            return Varying(self.values ** self.aligned(power), self.cohort)
        # NumPy's power may differ from Python's in the last bit.
        return self.each(operator.pow, self, power)

    def __round__(self, digits: int) -> "Varying":
        return self.each(round, self, digits)

    def __bool__(self) -> bool:
        return self.cohort.decide(self.item().values)

    def __float__(self) -> float:
        return float(self.cohort.settle(self.values))

    def __index__(self) -> int:
        return operator.index(self.cohort.settle(self.values).item())

    def __array__(self, dtype: Any = None, copy: Any = None) -> NDArray[Any]:
        return np.asarray(self.cohort.settle(self.values), dtype)

    def __format__(self, spec: str) -> str:
        return self.cohort.placeholder(self.item().values, spec)

    def __repr__(self) -> str:
        return format(self)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.values.shape[:-1]

    @property
    def ndim(self) -> int:
        return self.values.ndim - 1

    def __len__(self) -> int:
        if not self.ndim:
            raise TypeError("A number has no length.")
        return len(self.values)

    def __iter__(self) -> Iterator["Varying"]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, key: Any) -> "Varying":
        keys = key if isinstance(key, tuple) else (key,)
        if not all(own is None or isinstance(own, int | slice) for own in keys):
            raise TypeError("A varying array takes only whole numbers and slices as indices.")
        return Varying(self.values[(*keys, ..., slice(None))], self.cohort)

    def item(self) -> "Varying":
        """Its only number."""
        return (
            Varying(self.values.reshape(len(self.cohort.cases)), self.cohort) if self.ndim else self
        )

    def tolist(self) -> Any:
        return [own.tolist() for own in self] if self.ndim else self

    def round(self, digits: int) -> "Varying":
        return Varying(self.values.round(digits), self.cohort)

    def cumsum(self, axis: int) -> "Varying":
        return Varying(self.values.cumsum(range(self.ndim)[axis]), self.cohort)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options or ufunc.signature:
            return NotImplemented
        return Varying(ufunc(*map(self.aligned, inputs)), self.cohort)

    def __array_function__(self, function: Any, _: Any, args: Sequence[Any], options: Any) -> Any:
        if options:
            return NotImplemented
        if function in _ELEMENTWISE:
            return Varying(function(*map(self.aligned, args)), self.cohort)
        if function is np.ndim:
            return self.ndim
        if function is np.concatenate and len(args) == 1:
            return Varying(np.concatenate(list(map(self.spread, args[0]))), self.cohort)
        if function is np.interp:
            return self._interpolated(*args)
        return NotImplemented

    def spread(self, other: Any) -> NDArray[Any]:
        """Another value's own array, with all the lanes."""
        values = np.atleast_1d(self.aligned(other))
        return np.broadcast_to(values, (*values.shape[:-1], len(self.cohort.cases)))

    def _interpolated(self, at: Any, knots: Any, values: Any) -> "Varying":
        if isinstance(knots, Varying) or isinstance(values, Varying):
            return self.each(np.interp, at, knots, values)
        return Varying(np.interp(at.values, knots, values), self.cohort)

    def each(self, function: Callable[..., Any], *args: Any) -> "Varying":
        """A function of numbers or arrays, called for one active lane after another."""
        own = [np.moveaxis(self.spread(arg)[..., self.cohort.lanes], -1, 0) for arg in args]
        found = map(function, *(arg.tolist() if arg.ndim == 1 else arg for arg in own))
        return of_lanes(np.moveaxis(np.array(list(found), float), 0, -1), self.cohort)


def of_lanes(
    values: NDArray[Any], cohort: Cohort, lanes: NDArray[np.intp] | None = None
) -> Varying:
    """The varying value that has these values in some lanes; by default in the active ones."""
    lanes = cohort.lanes if lanes is None else lanes
    if len(lanes) == len(cohort.cases):
        return Varying(values, cohort)
    whole = np.zeros((*values.shape[:-1], len(cohort.cases)), values.dtype)
    whole[..., lanes] = values
    return Varying(whole, cohort)
