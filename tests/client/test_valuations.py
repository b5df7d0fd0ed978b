import math
import random
import subprocess
import sys
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, special, stats

from ripplecut.client.valuations import (
    Density,
    Gaussian,
    PiecewiseConstant,
    PiecewiseLinear,
    ValuationError,
    from_spec,
    shifted,
)
from ripplecut.client.valuations.distributions import QUICK
from ripplecut.client.valuations.numerics import erfcx, root

# Each spec with the logarithm of its density up to a constant, and the points where that is not smooth.
SHAPES = {
    "linear:slope=1": (lambda x: math.log(x + 0.5), []),
    "linear:slope=-3,intercept=3": (lambda x: math.log(1 - x), []),
    "polynomial:coefficients=1,-4,4": (lambda x: 2 * math.log(abs(1 - 2 * x) + 1e-300), []),
    "binomial-polynomial:a=-1,b=2,s=40,t=7": (lambda x: 7 * math.log(x) + math.log(2 - x**33), []),
    "gaussian:mean=0.3,sd=0.1": (lambda x: -50 * (x - 0.3) ** 2, []),
    "gaussian:mean=0.2,sd=0.03": (lambda x: -((x - 0.2) ** 2) / 0.0018, []),
    "gaussian:mean=-200,sd=1": (lambda x: -x * (x + 400) / 2, []),
    "gaussian:mean=5000,sd=10": (lambda x: (1 - x) * (x - 9999) / 200, []),
    "gaussian:mean=1e8,sd=1e8": (lambda x: x * (2e8 - x) / 2e16, []),
    "exponential:rate=300": (lambda x: -300 * x, []),
    "exponential:rate=-4": (lambda x: 4 * x, []),
    "exponential:rate=0": (lambda x: 0, []),
    "laplace:mean=0.4,scale=0.01": (lambda x: -100 * abs(x - 0.4), [0.4]),
    "laplace:mean=-500,scale=0.1": (lambda x: -10 * x, []),
    "logistic:mean=0.6,scale=0.02": (lambda x: -2 * math.log(math.cosh(25 * (x - 0.6))), []),
    "logistic:mean=900,scale=0.1": (lambda x: 10 * x, []),
    "gamma:shape=3,scale=0.01,shift=-0.1": (lambda x: 2 * math.log(x + 0.1) - 100 * x, []),
    "gamma:shape=3,scale=0.1,shift=-200": (lambda x: 2 * math.log(x + 200) - 10 * x, []),
    "gamma:shape=2,scale=1e7,shift=-1e7": (lambda x: math.log1p(x / 1e7) - x / 1e7, []),
    "beta:a=30,b=2": (lambda x: 29 * math.log(x) + math.log(1 - x), []),
    "subbotin:mean=0.3,scale=0.2,shape=4": (lambda x: -((5 * (x - 0.3)) ** 4), []),
    "chi-square:df=6,scale=0.05": (lambda x: 2 * math.log(x) - 10 * x, []),
    "scipy:name=weibull_min,c=2,scale=0.5": (lambda x: math.log(x) - 4 * x * x, []),
    "poisson-steps:mean=3,cells=4": (lambda x: math.log([1, 3, 4.5, 4.5][int(4 * x)]), [0.25, 0.5, 0.75]),
    "binomial-steps:p=0.75,trials=3": (lambda x: math.log([1, 9, 27, 27][int(4 * x)]), [0.25, 0.5, 0.75]),
    "steps:heights=1 1e-30 2,edges=[0, 0.2, 0.9, 1]": (
        lambda x: math.log(1 if x < 0.2 else 1e-30 if x < 0.9 else 2),
        [0.2, 0.9],
    ),
    "segments:segments=[[0.5,1,2,1],[0,0.5,0,4]]": (
        lambda x: math.log(8 * x if x < 0.5 else 3 - 2 * x),
        [0.5],
    ),
}


def area(log_density, corners, start, end):
    points = sorted({*np.linspace(start, end, 9), *(x for x in corners if start < x < end)})
    return math.fsum(
        integrate.quad(lambda x: math.exp(log_density(x)), a, b, epsabs=0, epsrel=1e-12)[0]
        for a, b in pairwise(points)
    )


@pytest.mark.parametrize("as_function", [False, True])
@pytest.mark.parametrize("spec", SHAPES)
def test_values_and_cuts_are_right_relative_to_their_own_size(spec, as_function):
    log_density, corners = SHAPES[spec]
    valuation = Density(lambda x: math.exp(log_density(x))) if as_function else from_spec(spec)
    total, rng = area(log_density, corners, 0, 1), random.Random(spec)
    assert valuation.eval(0, 1) == 1
    assert valuation.cut(0, 1) == 1
    for start, end in [(0, 0.01), (0.98, 1), *(sorted((rng.random(), rng.random())) for _ in range(4))]:
        true = area(log_density, corners, start, end) / total
        assert valuation.eval(start, end) == pytest.approx(true, rel=1e-10, abs=0)
        point = valuation.cut(start, true / 3)
        assert area(log_density, corners, start, point) / total == pytest.approx(true / 3, rel=1e-10, abs=0)
    assert valuation.density(0.37) == pytest.approx(math.exp(log_density(0.37)) / total, rel=1e-10, abs=0)


def test_the_papers_worked_cuts():
    assert from_spec("linear:slope=1").cut(0, 0.5) == pytest.approx((5**0.5 - 1) / 2, abs=2e-16)
    spike = PiecewiseLinear([(0, 0.999, 1000 / 2997, 1000 / 2997), (0.999, 1, 1000 / 3, 1000)])
    assert spike.cut(0, 2 / 3) == pytest.approx(1 - (3 - 5**0.5) / 2000, abs=1e-15)


def test_a_thin_piece_keeps_its_digits():
    width = 2.0**-40
    for spec in ("gaussian:mean=0.1,sd=0.2", "polynomial:coefficients=1 2 3", "logistic:mean=0,scale=1"):
        valuation = from_spec(spec)
        expected = valuation.density(0.75 + width / 2) * width
        assert valuation.eval(0.75, 0.75 + width) == pytest.approx(expected, rel=1e-14, abs=0)


def test_a_cut_deep_in_the_right_tail_is_placed_by_what_it_leaves():
    assert Gaussian(0.5, 0.03).cut(0, 1 - 2**-50) == pytest.approx(
        0.5 + 0.03 * stats.norm.isf(2**-50), abs=1e-12
    )


def test_poisson_steps_far_from_their_mean_do_not_underflow():
    with localcontext(prec=40):
        weights = [Decimal(5000) ** k / math.factorial(k) for k in range(50)]
        expected = float(weights[3] / sum(weights))
    assert from_spec("poisson:mean=5000,cells=50").eval(0.06, 0.08) == pytest.approx(
        expected, rel=1e-12, abs=0
    )


@pytest.mark.parametrize("kind", ["steps", "function", "histogram"])
def test_rounding_never_carries_a_cut_across_a_worthless_stretch(kind):
    rng = random.Random(kind)
    for _ in range(40 if kind == "steps" else 2):
        tenths = [rng.choice([0, 0, 1, 2, 3, 7]) for _ in range(9)]
        tenths.insert(rng.randrange(9), 1)
        heights, n = [tenth / 10 for tenth in tenths], len(tenths)
        valuation = {
            "steps": PiecewiseConstant,
            "function": lambda row: Density(lambda x: row[int(x * len(row))]),
            "histogram": lambda row: shifted(stats.rv_histogram((row, np.linspace(0, 1, 11)), density=True)),
        }[kind](heights)
        for stop in (k for k in range(1, n) if tenths[k - 1] and not tenths[k]):
            for first in range(0, stop, 2):
                value = float(Fraction(sum(tenths[first:stop]), sum(tenths)))
                for nudged in (value, value + 3e-16, value - 3e-16):
                    assert valuation.cut(first / n, nudged) == pytest.approx(stop / n, abs=1e-13)
                beyond = next((k for k in range(stop, n) if tenths[k]), n)
                assert valuation.cut(first / n, value + 1e-11) >= beyond / n


def test_cuts_at_the_edges_of_what_is_possible():
    interval = from_spec("uniform:start=0.2,end=0.6")
    assert interval.cut(0, 1) == 0.6
    assert interval.cut(0.1, 0) == 0.1
    assert interval.cut(0, 1e-200) == 0.2
    assert interval.cut(0.4, 0.6) == interval.cut(0.7, 1e-20) == interval.cut(1, 0.5) == 1
    assert interval.eval(0.5, 0.3) == interval.eval(0.6, 1) == interval.density(0.7) == 0
    assert PiecewiseConstant([0.1, 0.2, 0.3]).cut(0, 1) == 1
    assert from_spec("beta:a=2,b=2,scale=0.5").cut(0, 1) == 0.5


def test_a_large_table_agrees_with_exact_fractions():
    rng = random.Random(1)
    heights = [0 if rng.random() < 0.4 else int(10 ** rng.uniform(0, 6)) for _ in range(2**15)]
    valuation, total = PiecewiseConstant(heights), sum(heights)
    for _ in range(50):
        first = rng.randrange(2**15 - 100)
        last = next(k for k in range(first + rng.randrange(1, 50), 2**15) if heights[k - 1])
        value = float(Fraction(sum(heights[first:last]), total))
        assert valuation.eval(first / 2**15, last / 2**15) == pytest.approx(value, rel=1e-15, abs=0)
        assert valuation.cut(first / 2**15, value) == pytest.approx(last / 2**15, abs=1e-12)


def test_densities_that_are_infinite_at_an_end_or_very_narrow():
    assert Density(lambda x: x**-0.5).cut(0, 0.25) == pytest.approx(1 / 16, rel=1e-10)
    assert from_spec("beta:a=0.5,b=0.5").eval(0, 0.25) == pytest.approx(1 / 3, rel=1e-13)
    needle = Density(lambda x: float(0.30001 < x < 0.30002), breaks=[0.30001, 0.30002])
    assert needle.cut(0, 0.5) == pytest.approx(0.300015, abs=1e-15)


def test_scipys_newer_distribution_objects_work_too():
    assert shifted(stats.Normal(), 0.3, 0.1).eval(0.8, 0.9) == pytest.approx(
        Gaussian(0.3, 0.1).eval(0.8, 0.9)
    )


def test_every_distribution_that_a_spec_may_name_has_its_own_cdf():
    assert [name for name in QUICK if type(getattr(stats, name))._cdf is stats.rv_continuous._cdf] == []


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("gausian:mean=0,sd=1", "did you mean gaussian"),
        ("gaussian:mean=0.3", "needs sd"),
        ("gaussian:mean=0.3,sd=0", "sd must lie between"),
        ("gaussian:mean=0,3,sd=1", "mean must be one number"),
        ("gaussian:mean=nan,sd=1", "mean must lie between"),
        ("gaussian:mean=0,sigma=1", "unknown parameter 'sigma'"),
        ("gaussian:mean=0,mean=1", "twice"),
        ("gaussian:0.3", "NAME=VALUE"),
        ("gaussian:mean=1e6,sd=1e-6", "one point"),
        ("gaussian:mean=1+1,sd=1", "mean must be one number"),
        ({"family": "gaussian", "mean": True, "sd": 1}, "mean must be one number"),
        ({"family": "gaussian", "mean": 10**400, "sd": 1}, "mean must lie between"),
        ({"mean": 0}, "needs a family"),
        (7, "a valuation is text"),
        ('{"family": ', "not valid JSON"),
        ("linear:slope=3", "between -2 and 2"),
        ("linear:slope=-3,intercept=1", "negative"),
        ("polynomial:coefficients=1,-4.1,4", "negative at 0.5125"),
        ("binomial-polynomial:a=1,b=1,s=2,t=2", "greater than t"),
        ("poisson:mean=3,cells=1e9", "cells must lie between"),
        ("binomial-steps:p=0.5,trials=2.5", "whole number"),
        ("uniform:start=0.5,end=0.5", "after start"),
        ("steps:heights=0 0", "worth nothing"),
        ("steps:heights=1,,2", "list of numbers"),
        ("steps:heights=1 -1", "negative"),
        ("steps:heights=1 inf", "finite"),
        ("steps:heights=1 2,edges=0 1", "need 3 edges"),
        ("steps:heights=1 2,edges=0 0.8 0.5", "increase"),
        ("steps:heights=1,edges=0 2", "outside"),
        ({"family": "steps", "heights": [1, True]}, "list of numbers"),
        ({"family": "steps", "heights": [1] * 100_001}, "more than 100000"),
        ("segments:segments=[[0,0.6,1,1],[0.5,1,1,1]]", "overlap at 0.5"),
        ("segments:segments=[[0,1,1]]", "rows of 4"),
        ("gamma:shape=2,scale=1,shift=3", "off the cake"),
        ("scipy:name=levy_stable,alpha=1,beta=0", "name must be one of"),
        ("scipy:name=weibull_min,c=0.01,shift=0.3", "piled up at 0.3"),
        ("scipy:name=t", "takes df, shift and scale"),
        ("scipy:name=t,df=-1", "outside the range"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_spec_is_refused_with_its_cause(spec, cause):
    with pytest.raises(ValuationError, match=cause):
        from_spec(spec)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Density(lambda x: x - 0.5), "not negative"),
        (lambda: Density(lambda x: 0), "0 wherever"),
        (lambda: Density(lambda x: math.nan), "finite"),
        (lambda: Density(lambda x: 1 / x), "finite"),
        (lambda: Density(lambda x: 1 / (1 - x)), "too rough"),
        (lambda: shifted(stats.poisson(3)), "continuous"),
    ],
)
def test_a_function_that_is_no_density_is_refused(make, cause):
    with pytest.raises(ValuationError, match=cause):
        make()


def test_extreme_parameters_give_a_working_valuation_or_a_clear_error():
    rng = random.Random(7)
    extremes = [0, 1, -1, 0.5, 2, 30, 1e-9, 1e-3, 1e4, -1e4, 1e9, 5e-324, 1e308]
    families = {
        **dict.fromkeys(["laplace", "logistic"], "mean scale"),
        "gaussian": "mean sd",
        "exponential": "rate",
        "linear": "slope intercept",
        "binomial-polynomial": "a b s t",
        "poisson": "mean cells",
        "binomial-steps": "p trials",
        "gamma": "shape scale shift",
        "steps": "heights",
        "polynomial": "coefficients",
    }
    built = 0
    for _ in range(1500):
        family, names = rng.choice(list(families.items()))
        listed = family in ("steps", "polynomial")
        spec = {
            name: rng.choices(extremes, k=3) if listed else rng.choice(extremes) for name in names.split()
        }
        try:
            valuation = from_spec({"family": family, **spec})
        except ValuationError:
            continue
        built += 1
        point = valuation.cut(0, 0.4)
        assert valuation.eval(0, point) == pytest.approx(0.4, abs=1e-6), (family, spec)
        assert valuation.eval(point, 1) == pytest.approx(0.6, abs=1e-6), (family, spec)
    assert built > 500


def test_importing_the_messages_or_the_valuations_stays_light():
    code = (
        "import sys, ripplecut.client.messages, ripplecut.client.cake; assert 'numpy' not in sys.modules;"
        "import ripplecut.client.valuations; assert not {'scipy', 'aiomqtt', 'websockets'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_erfcx_is_scipys():
    points = [*np.linspace(0, 30, 3001), *np.geomspace(30, 1e18, 100)]
    assert [erfcx(z) for z in points] == pytest.approx(special.erfcx(points), rel=3e-15, abs=0)


@pytest.mark.parametrize(
    "shape",
    [
        lambda d: d,
        lambda d: d**3,
        math.cbrt,
        lambda d: math.expm1(200 * d),
        np.sign,
        lambda d: max(d, 1e-9 * d),
    ],
    ids=["straight", "flat", "vertical", "steep", "a jump", "a corner"],
)
def test_a_root_is_found_to_its_last_digits(shape):
    rng = random.Random(0)
    for zero in (rng.random() * 10 ** -rng.choice([0, 0, 5, 60]) for _ in range(40)):
        assert root(lambda x, zero=zero: shape(x - zero), 0, 1) == pytest.approx(zero, rel=1e-15, abs=0)
    assert (root(lambda x: shape(x + 1), 0, 1), root(lambda x: shape(x - 2), 0, 1)) == (0, 1)
