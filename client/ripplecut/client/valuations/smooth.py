"""Families with closed forms, written so that far tails and thin pieces keep their digits."""

import math
from collections.abc import Sequence

import numpy as np

from ..errors import ValuationError
from .base import LARGEST, NODES, WEIGHTS, Valuation, number, numbers, whole, width
from .numerics import erfcx

MAX_DEGREE = 64

_RULE: list[tuple[float, float]] = list(zip(((NODES + 1) / 2).tolist(), (WEIGHTS / 2).tolist(), strict=True))


class _Powers(Valuation):
    """A sum of terms coefficient·x^power."""

    def __init__(self, terms: dict[int, float]) -> None:
        largest = max(map(abs, terms.values()))
        if not largest:
            raise ValuationError("the whole cake is worth nothing")
        self._terms = [(power, factor / largest) for power, factor in terms.items() if factor]
        self._total = self._mass(0.0, 1.0)
        if self._total < 1e-6:
            raise ValuationError("the terms cancel almost everywhere; describe this density in steps instead")

    def _height(self, x: float) -> float:
        return math.fsum(factor * x**power for power, factor in self._terms)

    def _mass(self, start: float, end: float) -> float:
        if start >= end:
            return 0.0
        # end^k - start^k is end^k (1 - (start / end)^k), and the logarithm keeps that from cancelling.
        ratio = start / end
        log = math.log1p((start - end) / end) if ratio > 0.5 else math.log(ratio) if ratio else -math.inf
        return math.fsum(
            -factor * end ** (power + 1) * math.expm1((power + 1) * log) / (power + 1)
            for power, factor in self._terms
        )


class Polynomial(_Powers):
    """Density c0 + c1·x + c2·x² + …, which must not be negative on the cake."""

    def __init__(self, coefficients: Sequence[float]) -> None:
        factors = numbers("coefficients", coefficients)
        if len(factors) > MAX_DEGREE + 1:
            raise ValuationError(f"a polynomial's degree must be at most {MAX_DEGREE}")
        curve = np.polynomial.Polynomial(factors / (abs(factors).max() or 1))
        turns = np.append(curve.deriv().trim(1e-17).roots().real.clip(0, 1), (0, 1))
        if curve(turns).min() < -1e-14:
            raise ValuationError(f"the density is negative at {turns[curve(turns).argmin()]:g}")
        super().__init__(dict(enumerate(factors.tolist())))


class BinomialPolynomial(_Powers):
    """Density a·x^s + b·x^t, with whole exponents s > t."""

    def __init__(self, a: float, b: float, s: int, t: int = 0) -> None:
        a, b, s, t = number("a", a), number("b", b, 0), whole("s", s, 1, 1000), whole("t", t, 0, 999)
        if s <= t:
            raise ValuationError("s must be greater than t")
        if a + b < 0:
            raise ValuationError("the density is negative at 1, since a + b is")
        super().__init__({s: a, t: b})


class Gaussian(Valuation):
    """A bell curve. The mean may lie far outside the cake."""

    def __init__(self, mean: float, sd: float) -> None:
        self._mean, self._sd = number("mean", mean), width("sd", sd)
        self._peak = min(max(self._mean, 0.0), 1.0)
        if abs(self._mean - self._peak) > LARGEST * self._sd**2:
            raise ValuationError("with this sd, the mean is so far off that all the value lies at one point")
        self._total = self._mass(0.0, 1.0)

    def _height(self, x: float) -> float:
        # Relative to the highest point on the cake, so that it cannot underflow everywhere.
        run = x - self._peak
        return math.exp(-run * (run + 2 * (self._peak - self._mean)) / (2 * self._sd**2))

    def _mass(self, start: float, end: float) -> float:
        scale, length = self._sd * math.sqrt(2), end - start
        low, high = (start - self._mean) / scale, (end - self._mean) / scale
        if length / scale * (1 + max(-low, high)) < 0.25:
            return length * math.fsum(weight * self._height(start + length * at) for at, weight in _RULE)
        if low < 0 < high:
            area = math.erf(high) - math.erf(low)
        else:
            area = abs(self._height(start) * erfcx(abs(low)) - self._height(end) * erfcx(abs(high)))
        return area * scale * math.sqrt(math.pi) / 2


class _Decay(Valuation):
    """Density exp(-rate·|x - peak|), for a peak on the cake."""

    def __init__(self, peak: float, rate: float) -> None:
        self._peak, self._rate = peak, rate
        self._total = self._mass(0.0, 1.0)

    def _height(self, x: float) -> float:
        return math.exp(-self._rate * abs(x - self._peak))

    def _mass(self, start: float, end: float) -> float:
        top = min(max(self._peak, start), end)
        return self._height(top) * (self._side(top - start) + self._side(end - top))

    def _side(self, length: float) -> float:
        fall = self._rate * length
        return -math.expm1(-fall) / self._rate if fall > 1e-17 else length


class Exponential(_Decay):
    """Density exp(-rate·x): a positive rate favours the left, and a negative one the right."""

    def __init__(self, rate: float) -> None:
        rate = number("rate", rate)
        super().__init__(float(rate < 0), abs(rate))


class Laplace(_Decay):
    """Density exp(-|x - mean| / scale)."""

    def __init__(self, mean: float, scale: float) -> None:
        # A mean beyond an end gives the cake the same shape as a mean at that end.
        super().__init__(min(max(number("mean", mean), 0.0), 1.0), 1 / width("scale", scale))


class Logistic(Valuation):
    """The logistic distribution's bell curve, whose tails are exponential."""

    def __init__(self, mean: float, scale: float) -> None:
        self._scale = width("scale", scale)
        # From 40 scales away the shape is exponential to the last digit, and going further only underflows.
        reach = 40 * self._scale
        self._mean = min(max(number("mean", mean), -reach), 1 + reach)
        self._total = self._mass(0.0, 1.0)

    def _height(self, x: float) -> float:
        return self._share(x - self._mean) * self._share(self._mean - x) / self._scale

    def _mass(self, start: float, end: float) -> float:
        spread = -math.expm1((start - end) / self._scale)
        return self._share(end - self._mean) * self._share(self._mean - start) * spread

    def _share(self, offset: float) -> float:
        small = math.exp(-abs(offset) / self._scale)
        return (1 if offset > 0 else small) / (1 + small)
