"""Valuations from `scipy.stats`, which is imported only when one is made."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import ValuationError
from ..installation import require
from .base import Floats, Valuation, number, width
from .density import Sampled

LARGEST_SHAPE = 1e4

# A spec may come from a stranger, so it names only distributions whose functions have closed forms or are
# as quick. Others integrate or sum on every call, for seconds with some parameters.
QUICK = (
    *("alpha", "anglit", "arcsine", "beta", "betaprime", "bradford", "burr", "burr12", "cauchy", "chi"),
    *("chi2", "cosine", "dgamma", "dweibull", "expon", "exponnorm", "exponpow", "exponweib", "f"),
    *("fatiguelife", "fisk", "foldnorm", "gamma", "genextreme", "gengamma", "genlogistic", "gennorm"),
    *("genpareto", "gompertz", "gumbel_l", "gumbel_r", "halfcauchy", "halflogistic", "halfnorm"),
    *("hypsecant", "invgamma", "invgauss", "invweibull", "johnsonsb", "johnsonsu", "laplace"),
    *("laplace_asymmetric", "levy", "loggamma", "logistic", "loglaplace", "lognorm", "loguniform", "lomax"),
    *("maxwell", "moyal", "nakagami", "norm", "pareto", "powerlaw", "rayleigh", "semicircular", "t"),
    *("trapezoid", "triang", "truncexpon", "truncnorm", "uniform", "wald", "weibull_max", "weibull_min"),
)


def shifted(distribution: Any, shift: float = 0.0, scale: float = 1.0) -> Valuation:
    """A continuous `scipy.stats` distribution, stretched by `scale`, moved by `shift` and cut to the cake."""
    placed = _Placed(distribution, number("shift", shift), width("scale", scale))
    # The difference of two probabilities is no good where both underflow or they nearly cancel.
    valuation = placed if placed.well_conditioned() else placed.sampled()
    # Some shapes pile value up between two neighbouring floats, where no cut can divide it.
    for x in placed.landmarks():
        if valuation.eval(x - 4 * math.ulp(x) - 1e-290, x + 4 * math.ulp(x) + 1e-290) > 1e-3:
            raise ValuationError(f"the value is piled up at {x:g}, more tightly than floating point can cut")
    if abs(valuation.eval(0, valuation.cut(0, 0.45)) - 0.45) > 1e-7:
        raise ValuationError("with these parameters the distribution is too sharp for floating point")
    return valuation


class _Placed(Valuation):
    def __init__(self, distribution: Any, shift: float, scale: float) -> None:
        self._shift, self._scale = shift, scale
        try:
            self._pdf, self._logpdf, self._cdf = distribution.pdf, distribution.logpdf, distribution.cdf
            self._sf = getattr(distribution, "sf", None) or distribution.ccdf
            low, high = (float(end) * scale + shift for end in distribution.support())
        except (AttributeError, TypeError):
            raise ValuationError("give one continuous scipy.stats distribution, such as gamma(2)") from None
        if math.isnan(low):
            raise ValuationError("the distribution's parameters are outside the range that it allows")
        if low >= 1 or high <= 0:
            raise ValuationError(f"the distribution lies between {low:g} and {high:g}, off the cake")
        self._start, self._end = max(low, 0.0), min(high, 1.0)
        self._total = self._mass(0.0, 1.0)

    def well_conditioned(self) -> bool:
        tail = min(self._at(self._cdf, 1.0)[0], self._at(self._sf, 0.0)[0])
        return bool(self._total > 1e-150 and self._total > 0.01 * tail)

    def landmarks(self) -> tuple[float, ...]:
        """Where a density may be infinite."""
        return self._start, self._end, self._shift

    def sampled(self) -> Valuation:
        top = self._at(self._logpdf, *np.linspace(self._start, self._end, 1025)).max()
        if not np.isfinite(top):
            raise ValuationError("scipy cannot compute this distribution's density on the cake")
        return Sampled(lambda xs: np.exp(self._at(self._logpdf, *xs) - top), (self._start, self._end), 200)

    def _at(self, function: Callable[[Floats], Floats], *points: float) -> Floats:
        with np.errstate(all="ignore"):
            try:
                return function((np.array(points) - self._shift) / self._scale)
            except ArithmeticError as error:
                raise ValuationError(f"scipy cannot compute this distribution: {error}") from None

    def _height(self, x: float) -> float:
        return float(self._at(self._pdf, x)[0]) / self._scale

    def _mass(self, start: float, end: float) -> float:
        low, high = self._at(self._cdf, start, end)
        if low > 0.5:
            high, low = self._at(self._sf, start, end)
        if math.isnan(high - low):
            raise ValuationError(f"scipy cannot compute this distribution between {start:g} and {end:g}")
        return float(high - low)

    def _cut(self, start: float, value: float) -> float:
        point = super()._cut(start, value)
        left, right = start, point - 1e-9
        if right <= left or self._height(right):
            return point
        # A histogram or a mixture can have a worthless stretch here. Go back to where that begins.
        enough = (value - self._slack(start, value)) * self._total
        if self._mass(start, right) < enough:
            return point
        while left < (middle := (left + right) / 2) < right:
            left, right = (left, middle) if self._mass(start, middle) >= enough else (middle, right)
        return right


def named(name: str, shift: float = 0.0, scale: float = 1.0, **shapes: float) -> Valuation:
    """A distribution by its name in `scipy.stats`, with its shape parameters under scipy's names."""
    if name not in QUICK:
        raise ValuationError(f"name must be one of {', '.join(QUICK)}; in Python, shifted() takes any other")
    require("scipy", f"The distribution {name}", "scipy")
    from scipy import stats

    family = getattr(stats, name)
    needed = (family.shapes or "").replace(",", " ").split()
    if set(shapes) != set(needed):
        raise ValuationError(f"{name} takes {', '.join([*needed, 'shift'])} and scale")
    checked = {key: number(key, value, -LARGEST_SHAPE, LARGEST_SHAPE) for key, value in shapes.items()}
    with np.errstate(all="ignore"):
        return shifted(family(**checked), shift, scale)


def gamma(shape: float, scale: float, shift: float = 0.0) -> Valuation:
    return named("gamma", shift, scale, a=_shape("shape", shape))


def beta(a: float, b: float, shift: float = 0.0, scale: float = 1.0) -> Valuation:
    return named("beta", shift, scale, a=_shape("a", a), b=_shape("b", b))


def subbotin(mean: float, scale: float, shape: float) -> Valuation:
    return named("gennorm", number("mean", mean), scale, beta=_shape("shape", shape))


def chi_square(df: float, scale: float, shift: float = 0.0) -> Valuation:
    return named("chi2", shift, scale, df=_shape("df", df))


def _shape(name: str, given: float) -> float:
    return number(name, given, 0.01, LARGEST_SHAPE)
