"""What every valuation does, and the checks on its parameters."""

import math
from abc import ABC, abstractmethod
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from ..errors import ValuationError
from .numerics import root

Floats = NDArray[np.float64]

LARGEST = 1e9
"""The bound on a parameter's size. Its inverse bounds widths, below which floats cannot place a cut."""

NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)
"""Gauss-Legendre quadrature on [-1, 1]."""


class Valuation(ABC):
    """How much someone likes each part of the cake [0, 1]. The whole cake is worth 1."""

    _total: float
    """The mass of the whole cake. Subclasses work at whatever scale keeps their numbers in range."""
    _end = 1.0
    """Where the last stretch that is worth anything ends."""

    def eval(self, start: float, end: float) -> float:
        """The value of [start, end]."""
        start, end = _position(start), _position(end)
        return min(max(self._mass(start, end) / self._total, 0.0), 1.0) if start < end else 0.0

    def cut(self, start: float, value: float) -> float:
        """The leftmost point y where [start, y] is worth `value`, and 1 if there is none."""
        start = _position(start)
        if math.isnan(value):
            raise ValuationError("cannot cut a piece worth NaN")
        if value <= 0 or start == 1:
            return start
        return min(max(self._cut(start, min(float(value), 2.0)), start), 1.0)

    def density(self, x: float) -> float:
        """The value per unit of length at x."""
        return max(self._height(float(x)) / self._total, 0.0) if 0 <= x <= 1 else 0.0

    @abstractmethod
    def _mass(self, start: float, end: float) -> float:
        """The integral of `_height`, accurate relative to its own size."""

    @abstractmethod
    def _height(self, x: float) -> float: ...

    def _cut(self, start: float, value: float) -> float:
        wanted, rest = value * self._total, self._mass(start, 1.0)
        if wanted >= rest:
            return self._end if wanted - rest < self._slack(start, value) * self._total else 1.0
        if wanted <= rest / 2:
            return root(lambda y: self._mass(start, y) - wanted, start, self._end)
        # Near the far end, what is left over has more digits than what is taken.
        left_over = (1 - value) * self._total - self._mass(0.0, start) if value > 0.5 else rest - wanted
        return root(lambda y: left_over - self._mass(y, 1.0), start, self._end)

    def _slack(self, start: float, value: float) -> float:
        """How far rounding, of the value or of the start, can make a cut overshoot a worthless stretch."""
        shifted = self.eval(start - 2 * math.ulp(start), start + 2 * math.ulp(start))
        return min(4e-15 + shifted, value * 1e-3)


def number(name: str, given: object, low: float = -LARGEST, high: float = LARGEST) -> float:
    """A parameter as a float, or a ValuationError that names it."""
    if isinstance(given, bool) or not isinstance(given, Real):
        raise ValuationError(f"{name} must be one number, not {given!r:.40}")
    try:
        value = float(given)
    except OverflowError:
        value = math.inf
    if not low <= value <= high:
        raise ValuationError(f"{name} must lie between {low:g} and {high:g}, not {value:g}")
    return value


def width(name: str, given: object) -> float:
    return number(name, given, 1 / LARGEST)


def whole(name: str, given: object, low: int, high: int) -> int:
    value = number(name, given, low, high)
    if not value.is_integer():
        raise ValuationError(f"{name} must be a whole number, not {value:g}")
    return int(value)


def numbers(name: str, given: object, columns: int | None = None) -> Floats:
    """A list of finite numbers, or of rows with `columns` of them, as an array."""
    shape = () if columns is None else (columns,)
    form = "a list of numbers" if columns is None else f"a list of rows of {columns} numbers"
    try:
        entries = given if isinstance(given, np.ndarray) else np.array(given, dtype=object)
        kinds = set(map(type, entries.ravel())) if entries.dtype == object else {entries.dtype.type}
        if not entries.ndim or not entries.size or entries.shape[1:] != shape:
            raise TypeError
        if bool in kinds or not all(issubclass(kind, Real) for kind in kinds):
            raise TypeError
        array = entries.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise ValuationError(f"{name} must be {form}") from None
    if not np.isfinite(array).all():
        raise ValuationError(f"{name} must all be finite")
    return array


def _position(x: float) -> float:
    if math.isnan(x):
        raise ValuationError("a position on the cake cannot be NaN")
    return min(max(float(x), 0.0), 1.0)
