"""The certificate against the truth, on allocations that no protocol would choose."""

import json
from itertools import pairwise

import numpy as np
import pytest

from ripplecut.server.division.knowledge import NOISE_LEVELS, Answer, Knowledge
from ripplecut.server.division.protocol import Division
from ripplecut.server.division.queries import Cut, Eval
from tests.support.evidence import audit, audited, best_least_value, certificate, knowing, true_values
from tests.support.play import truthful
from tests.support.truth import MLRP_FAMILIES, draw, exponential, interval, polynomial, spike, steps

HALVES = (((0.0, 0.5),), ((0.5, 1.0),))
FALLING, UNIFORM, RISING = polynomial(2, -2), polynomial(1), polynomial(0, 2)
NO_PERFECT = [steps([1.3, 0.3], [0, 0.7, 1]), steps([0.7, 1.7], [0, 0.7, 1])]
KINDS = (*MLRP_FAMILIES, "sharp", "intervals", "holes", "twins", "near twins", "spikes")


def with_mlrp(kind, n, seed):
    rng = np.random.default_rng(seed)
    if kind == "intervals":
        starts, ends = np.sort(rng.uniform(0, 0.7, n)), np.sort(rng.uniform(0.05, 0.3, n))
        return [interval(a, b) for a, b in rng.permutation(np.c_[starts, starts + ends]).tolist()]
    if kind == "holes":
        return [steps(np.array([0, 1, 0, 2, 1, 0, 3, 0]) * t ** np.arange(8)) for t in rng.uniform(0.4, 2, n)]
    if kind in ("twins", "near twins"):
        nudges = 10.0 ** rng.uniform(-14, -3, n) * (kind == "near twins")
        return [exponential(rate) for rate in rng.choice([-3.0, 2.0], n) + nudges]
    return [spike(1e4)] * n if kind == "spikes" else draw(kind, n, seed)


def stray_queries(rng, count):
    starts, sizes = rng.random(count) * (rng.random(count) < 0.6), rng.random(count)
    return [
        Eval(start, start + (1 - start) * size) if k % 2 else Cut(start, size)
        for k, (start, size) in enumerate(zip(starts.tolist(), sizes.tolist(), strict=True))
    ]


def scattered(rng, n):
    """Shares of several pieces or none."""
    pieces = list(pairwise([0.0, *sorted(rng.random(n + 1).tolist()), 1.0]))
    owners = rng.integers(n, size=len(pieces))
    return tuple(tuple(p for p, owner in zip(pieces, owners, strict=True) if owner == k) for k in range(n))


def equal_values(group, order):
    """The connected allocation in this order that gives every seat about the same."""
    low, high = 0.0, 1.0
    for _ in range(12):
        target, points = (low + high) / 2, [0.0]
        for seat in order[:-1]:
            points.append(group[seat].cut(points[-1], target))
        low, high = (target, high) if group[order[-1]].eval(points[-1], 1) > target else (low, target)
    return Division.connected(order, points[1:]).shares, [Cut(x, target) for x in points if x < 1]


def in_single_precision(valuation, query, resolution):
    reply = float(np.float32(truthful(valuation, query)))
    return reply if isinstance(query, Eval) else max(reply, query.start)


@pytest.mark.parametrize("kind", KINDS)
def test_gap_and_uncertainty_cover_the_truth(kind, seeds=range(2)):
    for seed in seeds:
        n, rng = 2 + seed % 3, np.random.default_rng([seed, len(kind)])
        group = with_mlrp(kind, n, seed)
        optimum, baseline = best_least_value(group), scattered(rng, n)
        for trial in range(12):
            shares, chain = equal_values(group, rng.permutation(n).tolist())
            shares = scattered(rng, n) if trial % 4 == 3 else shares
            resolution = (0.0, 0.01, 0.05)[trial % 3]
            offered = [*stray_queries(rng, 3), *chain, *audit(baseline), *audit(shares)]
            asked = [[q for q in offered if trial % 2 or rng.random() < 0.5] for _ in group]
            seats = [knowing(v, queries, resolution) for v, queries in zip(group, asked, strict=True)]
            values = true_values(group, shares)
            own = values.diagonal()
            truths = {
                "envy-free": (values.max(1) - own).max(),
                "proportional": 1 / n - own.min(),
                "no-worse-off": (true_values(group, baseline).diagonal() - own).max(),
                "egalitarian": optimum - own.min(),
            }
            for promise, truth in truths.items():
                claims = certificate(promise, seats, shares, 1e-3, baseline)
                assert truth <= claims["gap"] + claims["uncertainty"] + 1e-10, (seed, trial, promise)
                assert claims["met"] == (claims["gap"] <= 1e-3) == (claims["reason"] is None)
                assert (claims["uncertainty"] > 0) == (resolution > 0) or kind == "spikes"
            assert claims["mlrp"] == "consistent"
            assert not claims["pareto_optimal"] or own.max() >= optimum - 1e-10
            assert json.loads(json.dumps(claims, allow_nan=False)) == claims


@pytest.mark.parametrize("kind", KINDS)
def test_mlrp_is_never_denied_to_a_group_that_has_it(kind, seeds=range(2)):
    styles = [(0.0, truthful), (0.01, truthful)] + [(0.0, in_single_precision)] * (kind != "spikes")
    for seed in seeds:
        rng, group = np.random.default_rng(seed), with_mlrp(kind, 5, seed)
        shares, shared = scattered(rng, 5), [Eval(0.0, x) for x in rng.random(10).tolist()]
        for style in styles:
            seats = [knowing(v, [*shared, *stray_queries(rng, 10), *audit(shares)], *style) for v in group]
            assert certificate("envy-free", seats, shares)["mlrp"] == "consistent", (seed, style)


def assert_witness_holds(claims, group):
    steps = claims["witness"]["steps"]
    assert claims["mlrp"] == "violated"
    assert [step["later"] for step in steps] == [step["earlier"] for step in steps[1:] + steps[:1]]
    for step in steps:
        earlier, later = (group[int(step[role][1:])] for role in ("earlier", "later"))
        x, y, z = step["points"]
        assert x < y < z
        assert later.eval(y, z) * earlier.eval(x, y) > later.eval(x, y) * earlier.eval(y, z)


@pytest.mark.parametrize("resolution", [0.0, 0.01])
def test_a_violation_has_a_true_witness_and_voids_the_optimum(resolution):
    for seed in range(15):
        group, rng = draw("arbitrary", 4, seed), np.random.default_rng(seed)
        shares = scattered(rng, 4)
        seats = [knowing(v, [*stray_queries(rng, 8), *audit(shares)], resolution) for v in group]
        claims = certificate("egalitarian", seats, shares)
        assert_witness_holds(claims, group)
        assert (claims["met"], claims["gap"], claims["pareto_optimal"]) == (False, None, None)
        assert certificate("envy-free", seats, shares)["gap"] is not None


def test_a_ratio_that_dips_is_found_though_no_curves_cross_and_no_points_are_shared():
    group = [UNIFORM, steps([1, 6, 1, 12])]
    seats = [
        knowing(v, [Cut(0.0, k / count) for k in range(1, count)])
        for v, count in zip(group, (23, 29), strict=True)
    ]
    assert_witness_holds(certificate("envy-free", seats, HALVES), group)


def test_a_cycle_is_found_though_every_pair_has_an_order():
    edges = [0, 0.2, 0.5, 0.8, 1]
    levels = [(0.21, 0.5, 0.79), (0.19, 0.51, 0.8), (0.2, 0.49, 0.81)]
    group = [steps(np.diff([0, *row, 1]) / np.diff(edges), edges) for row in levels]
    asked = [(0.2, 0.8), (0.2, 0.5), (0.5, 0.8)]
    seats = [knowing(v, [Eval(0.0, x) for x in xs]) for v, xs in zip(group, asked, strict=True)]
    claims = certificate("envy-free", seats, (*HALVES, ()))
    assert_witness_holds(claims, group)
    assert sorted(claims["witness"]["seats"]) == ["p0", "p1", "p2"]


def test_equal_values_prove_the_optimum_only_in_mlrp_order():
    right, wrong = (audited("egalitarian", pair, HALVES) for pair in ([FALLING, RISING], [RISING, FALLING]))
    assert (right["met"], right["gap"], right["pareto_optimal"]) == (True, 0, True)
    assert (wrong["met"], wrong["gap"], wrong["pareto_optimal"]) == (False, 0.5, None)
    assert wrong["equitability"] == 0


def test_own_values_alone_do_not_show_the_order():
    shares = Division.connected([0, 1, 2], [0.3, 0.7]).shares
    seats = [knowing(UNIFORM, [Cut(share[0][0], 0.3)]) for share in shares]
    assert not certificate("egalitarian", seats, shares, 0.1)["met"]


def test_identical_seats_need_no_order():
    claims = audited("egalitarian", [UNIFORM] * 4, Division.connected([2, 0, 3, 1], [0.25, 0.5, 0.75]).shares)
    assert (claims["met"], claims["gap"], claims["pareto_optimal"]) == (True, 0, True)


def test_a_chain_that_runs_out_of_cake_bounds_the_optimum():
    group, shares = [interval(0, 0.6), interval(0.55, 0.6)], HALVES
    chain = [[Cut(0.0, 0.93)], [Eval(group[0].cut(0, 0.93), 1.0)]]
    seats = [knowing(v, [*audit(shares), *queries]) for v, queries in zip(group, chain, strict=True)]
    assert audited("egalitarian", group, shares)["gap"] == pytest.approx(1 - 5 / 6)
    assert certificate("egalitarian", seats, shares)["gap"] == pytest.approx(0.93 - 5 / 6)


def test_cake_wasted_on_its_owner_is_not_pareto_optimal():
    assert (
        audited("envy-free", [interval(0, 0.3), interval(0.2, 1)], HALVES, mlrp_granted=True)[
            "pareto_optimal"
        ]
        is None
    )
    seats = [knowing(v, audit(HALVES)) for v in (interval(0.5, 1), interval(0, 0.2))]
    assert certificate("envy-free", seats, (((0.0, 1.0),), ()), mlrp_granted=True)["pareto_optimal"] is None


def test_the_appendix_has_no_perfect_allocation_but_a_perfect_division():
    for cut in [*np.linspace(0.02, 0.98, 49).tolist(), 0.5 / 1.3, 1 - 0.5 / 1.7]:
        values = audited("envy-free", NO_PERFECT, Division.connected([0, 1], [cut]).shares)["values"]
        assert max(abs(value - 0.5) for row in values.values() for value in row.values()) > 0.1
    perfect = audited("envy-free", NO_PERFECT, (((0.35, 0.85),), ((0.0, 0.35), (0.85, 1.0))))
    assert [value for row in perfect["values"].values() for value in row.values()] == pytest.approx([0.5] * 4)
    assert perfect["welfare"] == pytest.approx({"utilitarian": 1, "egalitarian": 0.5, "nash": 0.5})
    assert (perfect["met"], perfect["proportional"], perfect["pareto_optimal"]) == (True, True, None)
    assert perfect["equitability"] == pytest.approx(0)


@pytest.mark.parametrize(("promise", "gap"), [("envy-free", 0.75), ("proportional", 1 / 3)])
def test_a_failed_check_names_the_wronged(promise, gap):
    claims = audited(promise, [FALLING, RISING, RISING], (*HALVES, ()))
    assert (claims["wronged"], claims["gap"], claims["proportional"]) == (["p2"], pytest.approx(gap), False)
    assert "p2" in claims["reason"]
    assert claims["welfare"] == {"utilitarian": 1.5, "egalitarian": 0, "nash": 0}


def test_what_was_not_measured_is_not_claimed():
    claims = certificate("envy-free", [knowing(UNIFORM, audit(HALVES)), Knowledge()], HALVES)
    assert claims["values"] == {"p0": {"p0": 0.5, "p1": 0.5}, "p1": {"p0": None, "p1": None}}
    assert (claims["met"], claims["gap"], claims["wronged"]) == (False, 1, ["p1"])
    unknown = ("max_envy", "proportional", "equitability", "pareto_optimal")
    assert [claims[field] for field in unknown] + list(claims["welfare"].values()) == [None] * 7


def test_contradictions_prove_nothing():
    confused = Knowledge(0.0, [Answer(1, Eval(0.0, 0.5), 0.25), Answer(2, Eval(0.0, 0.25), 0.9)])
    claims = certificate("envy-free", [knowing(FALLING, audit(HALVES)), confused], HALVES)
    assert (claims["met"], claims["gap"], claims["max_envy"]) == (False, None, 0)
    assert "p1" in claims["reason"]


def test_noise_that_shows_becomes_uncertainty():
    noisy = Knowledge(0.0, [Answer(1, Eval(0.0, 0.5), 0.5), Answer(2, Eval(0.5, 1.0), 0.5 + 1e-7)])
    claims = certificate("envy-free", [knowing(FALLING, audit(HALVES)), noisy], HALVES)
    assert noisy.noise == NOISE_LEVELS[-1]
    assert claims["met"]
    assert 1e-7 < claims["uncertainty"] < 1e-5


def test_a_rounded_envy_equal_to_the_precision_is_within_it():
    person = Knowledge(0.01, [Answer(1, Eval(0.0, 0.5), 0.49)])
    claims = certificate("envy-free", [person, person], HALVES, 0.02)
    assert (claims["met"], claims["gap"], claims["max_envy"]) == (True, 0.02, 0.02)


@pytest.mark.parametrize("promise", ["envy-free", "proportional", "egalitarian", "utilitarian", "nash"])
@pytest.mark.parametrize("resolution", [0.0, 0.01])
def test_a_lone_seat_has_every_promise_met(promise, resolution):
    claims = certificate(promise, [Knowledge(resolution)], (((0.0, 1.0),),))
    assert (claims["met"], claims["values"]) == (True, {"p0": {"p0": 1}})


def test_many_rounded_pieces_are_covered_too():
    group = draw("exponential", 30, 0)
    shares = Division.connected(range(30), np.linspace(0, 1, 31)[1:-1]).shares
    claims = certificate("envy-free", [knowing(v, audit(shares), 0.01) for v in group], shares)
    values = true_values(group, shares)
    assert (values.max(1) - values.diagonal()).max() <= claims["gap"] + claims["uncertainty"] < 0.4
