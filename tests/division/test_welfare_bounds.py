"""The welfare bounds cover the true gap of any allocation, whatever was asked."""

from itertools import pairwise

import numpy as np
import pytest

from ripplecut.server.division.certificate.evidence import Evidence
from ripplecut.server.division.certificate.welfare import nash_gap, utilitarian_gap
from ripplecut.server.division.protocol import Division
from ripplecut.server.division.queries import Cut, Eval
from tests.support import optima
from tests.support.evidence import certificate, knowing, true_values
from tests.support.groups import FAMILIES, draw
from tests.support.play import problem_of, truthful
from tests.support.truth import gaussian, polynomial, steps

GAPS = {"utilitarian": utilitarian_gap, "nash": nash_gap}
FLAT_AND_RISING = [polynomial(1), polynomial(0, 0, 3)]
BEST_CUTS = {"utilitarian": 3**-0.5, "nash": 4 ** (-1 / 3)}


def prefixes(points):
    return [Eval(0.0, float(x)) for x in points]


def bound(promise, group, seats, shares, precision=1e-6):
    """The bound, and the true values that it was given."""
    own = true_values(group, shares).diagonal().tolist()
    return GAPS[promise](Evidence(promise, precision, problem_of(len(group)), seats, shares), own), own


def with_noise(size, rng):
    def reply(valuation, query, resolution):
        error = size * rng.uniform(-1, 1) * isinstance(query, Eval)
        return float(np.clip(truthful(valuation, query, resolution) + error, 0, 1))

    return reply


def random_queries(points, rng):
    """Some of the shared points, as prefixes or as consecutive pieces, and a few cuts of the seat's own."""
    kept = [0.0, *points[rng.random(len(points)) < rng.choice([0.5, 1, 1])].tolist()]
    evals = prefixes(kept[1:]) if rng.random() < 0.7 else [Eval(*piece) for piece in pairwise(kept)]
    return evals + [Cut(float(rng.choice(kept)), float(rng.random())) for _ in range(rng.integers(3))]


@pytest.mark.parametrize("family", FAMILIES)
def test_any_answers_about_any_allocation_cover_the_true_gap(family, seed=0, trials=8):
    rng = np.random.default_rng([seed, FAMILIES.index(family)])
    n = int(rng.integers(2, 6))
    group = draw(family, n, seed)
    best = {"utilitarian": optima.best_utilitarian(group), "nash": optima.best_nash(group)}
    for _ in range(trials):
        resolution = float(rng.choice([0, 0, 0.001, 0.01]))
        points = np.array([group[rng.integers(n)].cut(0, y) for y in rng.random(rng.choice([1, 4, 25]))])
        points = np.union1d(points, points[:4] * (1 - 10.0 ** -rng.integers(6, 16)))
        reply = with_noise(0 if resolution else 1e-14, rng)
        seats = [knowing(valuation, random_queries(points, rng), resolution, reply) for valuation in group]
        order = np.argsort([v.cut(0, 0.5) for v in group]) if rng.random() < 0.7 else rng.permutation(n)
        shares = Division.connected(order, np.sort(rng.choice(points, n - 1))).shares
        gap, own = bound("utilitarian", group, seats, shares)
        assert best["utilitarian"] - sum(own) <= gap + 1e-13
        gap, own = bound("nash", group, seats, shares)
        assert 1 - np.prod(own) ** (1 / n) / best["nash"] <= gap + 1e-13


@pytest.mark.parametrize("promise", GAPS)
def test_three_close_points_bound_the_gap_to_second_order(promise):
    cut, gaps = BEST_CUTS[promise], []
    for step in (1e-2, 1e-3, 1e-4):
        seats = [knowing(v, prefixes([cut - step, cut, cut + step])) for v in FLAT_AND_RISING]
        gaps.append(bound(promise, FLAT_AND_RISING, seats, Division.connected([0, 1], [cut]).shares)[0])
    assert 0 < gaps[2] < 3e-8
    assert gaps[0] / gaps[1] == pytest.approx(100, rel=0.1)


@pytest.mark.parametrize("promise", GAPS)
@pytest.mark.parametrize("noise", [1e-15, 1e-13, 1e-11])
def test_noise_between_coincident_points_is_not_taken_for_a_slope(promise, noise):
    """At a poor cut, a chord this short can come out with just the slope that an optimum has."""
    rng, shares = np.random.default_rng(1), Division.connected([0, 1], [0.4]).shares
    true = optima.true_gap(promise, FLAT_AND_RISING, true_values(FLAT_AND_RISING, shares).diagonal())
    for _ in range(20):
        queries = prefixes(0.4 + noise * rng.uniform(0.5, 5) * np.arange(-1, 2))
        seats = [knowing(v, queries, reply=with_noise(noise, rng)) for v in FLAT_AND_RISING]
        assert bound(promise, FLAT_AND_RISING, seats, shares)[0] >= true > 0.04


@pytest.mark.parametrize("promise", GAPS)
@pytest.mark.parametrize("noise", [0, 1e-8])
def test_identical_seats_need_only_the_audit(promise, noise):
    group, rng = [gaussian(0.4, 0.2)] * 4, np.random.default_rng(0)
    cuts = [group[0].cut(0, level) for level in (0.25, 0.5, 0.75)]
    seats = [knowing(valuation, prefixes(cuts), reply=with_noise(noise, rng)) for valuation in group]
    assert bound(promise, group, seats, Division.connected([2, 0, 3, 1], cuts).shares)[0] < 1e-8 + 200 * noise


def test_a_seat_with_nothing_counts_until_it_is_shown_to_be_outbid():
    left, right = steps([3, 2, 1, 0]), steps([0, 1, 2, 3])
    shares, queries = (
        Division.connected([0, 1, 2], [0.5, 0.5]).shares,
        prefixes([0.1, 0.25, 0.4, 0.5, 0.6, 0.75, 0.9]),
    )
    for middle, gain in ((steps([1, 1, 1, 1]), 0.0), (steps([1, 4, 4, 1]), 2 * (0.4 - 1 / 3))):
        group = [left, middle, right]
        seats = [knowing(valuation, queries) for valuation in group]
        assert bound("utilitarian", group, seats, shares)[0] == pytest.approx(gain, abs=1e-7)
        assert bound("nash", group, seats, shares)[0] == 1
        seats[1] = knowing(middle, [])
        assert bound("utilitarian", group, seats, shares)[0] >= 0.5


@pytest.mark.parametrize("promise", GAPS)
def test_the_wrong_order_is_not_certified(promise):
    seats = [knowing(valuation, prefixes(np.linspace(0, 1, 101)[1:-1])) for valuation in FLAT_AND_RISING]
    gap, own = bound(promise, FLAT_AND_RISING, seats, Division.connected([1, 0], [0.6]).shares)
    assert gap == pytest.approx(optima.true_gap(promise, FLAT_AND_RISING, own), abs=2e-4)
    assert gap > 0.5


@pytest.mark.parametrize("promise", GAPS)
def test_there_is_no_bound_once_mlrp_is_ruled_out(promise):
    group = [steps([1, 1, 1]), steps([2, 1, 2])]
    seats = [knowing(valuation, prefixes([1 / 3, 2 / 3])) for valuation in group]
    assert bound(promise, group, seats, Division.connected([0, 1], [2 / 3]).shares)[0] is None


@pytest.mark.parametrize("promise", GAPS)
def test_rounding_goes_into_the_uncertainty(promise):
    seats = [knowing(valuation, prefixes(np.arange(1, 10) / 10), 0.01) for valuation in FLAT_AND_RISING]
    claims = certificate(promise, seats, Division.connected([0, 1], [0.6]).shares, precision=0.03)
    assert claims["met"]
    assert 0.01 < claims["uncertainty"] < 0.03


@pytest.mark.parametrize("promise", GAPS)
@pytest.mark.parametrize("family", ["laplace", "steps", "alike"])
def test_last_digits_of_the_answers_barely_move_the_bound(promise, family):
    group = sorted(draw(family, 5, 0), key=lambda valuation: valuation.cut(0, 0.5))
    shares, rng = Division.connected(range(5), [0.2, 0.4, 0.6, 0.8]).shares, np.random.default_rng(0)
    queries = prefixes(np.arange(1, 20) / 20)
    gaps = [
        bound(promise, group, [knowing(v, queries, reply=with_noise(noise, rng)) for v in group], shares)[0]
        for noise in (0, 1e-15)
    ]
    assert gaps[0] == pytest.approx(gaps[1], abs=1e-12)
