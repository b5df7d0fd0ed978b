"""Knowledge against linear programming, and against honest and dishonest seats."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import linprog

from ripplecut.server.division.knowledge import Answer, Derived, Knowledge
from ripplecut.server.division.queries import Cut, Eval
from tests.support.play import play, truthful
from tests.support.truth import draw, spike


class Steps:
    def __init__(self, rng):
        heights = rng.random(8) * (rng.random(8) > 0.3) + np.eye(8)[rng.integers(8)]
        self.xs, self.levels = np.linspace(0, 1, 9), np.r_[0, np.cumsum(heights)] / heights.sum()

    def eval(self, start, end):
        return float(np.diff(np.interp([start, end], self.xs, self.levels))[0])

    def cut(self, start, value):
        low, high = start, 1.0
        while low < (middle := (low + high) / 2) < high:
            low, high = (low, middle) if self.eval(start, middle) >= value else (middle, high)
        return high


def random_query(rng):
    start, end = sorted(rng.choice(21, 2, replace=False) / 20)
    return Eval(float(start), float(end)) if rng.random() < 0.6 else Cut(float(start), rng.random() / 2)


def honest_reply(truth, query, resolution):
    exact = (
        truth.eval(query.start, query.end) if isinstance(query, Eval) else truth.cut(query.start, query.value)
    )
    reply = min(1.0, round(exact / resolution) * resolution) if resolution else exact
    return reply if isinstance(query, Eval) else max(reply, query.start)


def interview(seed, resolution, count):
    rng = np.random.default_rng(seed)
    truth, seat = Steps(rng), Knowledge(resolution)
    for k in range(count):
        query = random_query(rng)
        reply = honest_reply(truth, query, resolution)
        low, high = seat.allowed(query)
        assert low - 1e-9 <= reply <= high + 1e-9
        assert seat.learn(Answer(k, query, reply)) is None
    return rng, truth, seat


@pytest.mark.parametrize("resolution", [0.0, 0.01, 0.1])
@pytest.mark.parametrize("seed", range(8))
def test_honest_answers_fit_and_the_bounds_hold_the_truth(seed, resolution):
    rng, truth, seat = interview(seed, resolution, 40)
    for start, end in np.sort(rng.random((20, 2))).tolist():
        low, high = seat.bounds(start, end)
        assert low - 1e-12 <= truth.eval(start, end) <= high + 1e-12
    for query in (random_query(rng) for _ in range(20)):
        if (reply := seat.recall(query)) is not None:
            assert reply == pytest.approx(honest_reply(truth, query, 0), abs=resolution + 1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_bounds_are_those_of_the_linear_program(seed):
    rng = np.random.default_rng(seed)
    truth, seat, rows, limits = Steps(rng), Knowledge(0.02), [], []
    for k in range(7):
        i, j = sorted(rng.choice(21, 2, replace=False).tolist())
        reply = honest_reply(truth, Eval(i / 20, j / 20), 0.02)
        seat.learn(Answer(k, Eval(i / 20, j / 20), reply))
        row = np.zeros(20)
        row[i:j] = 1
        rows += [row, -row]
        limits += [reply + 0.01, 0.01 - reply]
    i, j = sorted(rng.choice(21, 2, replace=False).tolist())
    piece = np.zeros(20)
    piece[i:j] = 1
    right = [sign * linprog(sign * piece, rows, limits, [np.ones(20)], [1]).fun for sign in (1, -1)]
    assert seat.bounds(i / 20, j / 20) == pytest.approx(right, abs=1e-8)


@pytest.mark.parametrize("resolution", [0.0, 0.01])
@pytest.mark.parametrize("seed", range(8))
def test_a_reply_is_taken_exactly_when_it_is_in_the_allowed_range(seed, resolution):
    rng, _, seat = interview(seed, resolution, 8)
    for k in range(100, 160):
        query = random_query(rng)
        reply = int(rng.integers(101)) / 100 if resolution else rng.random()
        reply = reply if isinstance(query, Eval) else max(reply, query.start + 0.01)
        low, high = seat.allowed(query)
        before = seat.curve()
        if seat.learn(Answer(k, query, reply)) is None:
            assert low - 0.0101 * bool(resolution) - 1e-6 <= reply <= high + 0.0101 * bool(resolution) + 1e-6
        else:
            assert not low + 1e-9 < reply < high - 1e-9
            assert seat.curve() == before


def test_a_conflict_names_only_the_answers_in_the_way():
    seat = Knowledge(0.0, [Answer(1, Eval(0.0, 0.5), 0.3), Answer(2, Eval(0.8, 0.9), 0.1)])
    assert seat.learn(Answer(3, Eval(0.1, 0.4), 0.5)) == [1]
    assert seat.allowed(Eval(0.1, 0.4)) == pytest.approx((0, 0.3))


def test_floating_point_noise_is_no_contradiction_but_is_remembered():
    seat = Knowledge(0.0, [Answer(1, Eval(0.0, 0.5), 0.3)])
    assert seat.learn(Answer(2, Eval(0.0, 0.4), 0.3 + 1e-9)) is None
    assert seat.noise == 1e-8
    assert seat.learn(Answer(3, Eval(0.0, 0.3), 0.3 + 1e-4)) is not None


def test_what_follows_from_earlier_answers_is_not_asked():
    seat = Knowledge(0.0, [Answer(1, Cut(0.0, 0.25), 0.2), Answer(2, Eval(0.2, 0.6), 0.0)])
    assert seat.value(0.4, 1.0) == 0.75
    assert seat.recall(Cut(0.6, 0.8)) == 1
    assert seat.missing([0.0, 0.3, 0.7, 0.9, 1.0]) == [(0.3, 0.7), (0.7, 0.9)]


@pytest.mark.parametrize("resolution", [0.0, 0.01])
@pytest.mark.parametrize("seed", range(8))
def test_asking_what_is_missing_fixes_every_piece(seed, resolution):
    rng, truth, seat = interview(seed, resolution, 6)
    points = [0.0, *sorted((rng.choice(19, 5, replace=False) / 20 + 0.05).round(2).tolist()), 1.0]
    for k, piece in enumerate(seat.missing(points), 100):
        seat.learn(Answer(k, Eval(*piece), honest_reply(truth, Eval(*piece), resolution)))
    right = [truth.eval(*piece) for piece in pairwise(points)]
    assert seat.values(points) == pytest.approx(right, abs=3 * resolution + 1e-12)


@pytest.mark.parametrize("protocol", ["moving-knife", "ripple", "selfridge-conway", "envy-free"])
@pytest.mark.parametrize("steepness", [1e11, 1e12, 1e13])
def test_honest_seats_are_not_refused_where_one_float_step_is_worth_a_lot(protocol, steepness):
    played = play(protocol, [spike(steepness)] * 3)
    assert not played.certificate["met"] or played.envy <= 1e-6


@pytest.mark.parametrize("protocol", ["ripple", "moving-knife", "last-diminisher", "even-paz", "envy-free"])
@pytest.mark.parametrize("short", [1e-16, 1e-12, 5e-10])
@pytest.mark.parametrize("seed", range(3))
def test_a_search_that_stops_just_short_of_1_still_means_not_enough_cake(protocol, short, seed):
    def reply(valuation, query, resolution):
        exact = truthful(valuation, query)
        return max(exact - short, query.start) if isinstance(query, Cut) and exact == 1 else exact

    group = draw("exponential", 4, seed)
    played = play(protocol, group, 1e-4, reply=reply)
    assert played.certificate["met"]
    assert played.cuts == pytest.approx(play(protocol, group, 1e-4).cuts, abs=1e-8)


def test_a_sum_of_rounded_answers_is_stated_and_bounds_nothing():
    parts = [Answer(1, Eval(0, 0.42), 0.14), Answer(2, Eval(0.42, 0.78), 0.2)]
    knowledge = Knowledge(0.01, [*parts, Derived(3, Eval(0, 0.78), 0.34)])
    assert knowledge.value(0, 0.78) == 0.34
    assert knowledge.bounds(0, 0.78) == pytest.approx((0.33, 0.35))
    assert Knowledge(0.01, parts).learn(Derived(3, Eval(0, 0.78), 0.5)) == [1, 2]
