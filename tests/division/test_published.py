"""The paper's protocols for envy-freeness and egalitarian welfare, and its corollaries."""

from math import sqrt

import numpy as np
import pytest

from ripplecut.server.division.protocols import find
from ripplecut.server.errors import Refusal
from tests.support.evidence import best_least_value, true_values
from tests.support.play import play, problem_of
from tests.support.truth import (
    MLRP_FAMILIES,
    Truth,
    draw,
    exponential,
    gaussian,
    interval,
    polynomial,
    spike,
    steps,
)

BISECTIONS = ["ripple", "moving-knife"]
FALLING, RISING = polynomial(2, -2), polynomial(0, 2)


@pytest.mark.parametrize("name", BISECTIONS)
@pytest.mark.parametrize(
    ("group", "cuts"),
    [
        ([polynomial(0.5, 1)] * 2, [(sqrt(5) - 1) / 2]),
        ([polynomial(1)] * 3, [1 / 3, 2 / 3]),
        *(([spike(k)] * 3, [1 - 1 / k, 1 - (3 - sqrt(5)) / (2 * k)]) for k in (10, 1e4)),
    ],
)
def test_the_papers_worked_values(name, group, cuts):
    played = play(name, group, 1e-9)
    assert played.cuts == pytest.approx(cuts, abs=1e-8)
    assert played.certificate["met"]
    assert played.certificate["pareto_optimal"]


@pytest.mark.parametrize("resolution", [0.0, 0.01])
def test_saturated_halves_do_not_hide_the_order(resolution):
    means = [0.9, 0.1, 0.8, 0.2, 0.15, 0.85]
    played = play("moving-knife", [gaussian(mean, 0.02) for mean in means], 0.02, resolution)
    assert [means[seat] for seat in played.division.order] == sorted(means)


def test_people_who_share_a_median_are_ordered_by_their_quartiles():
    edges = [0, 0.796, 0.804, 1]
    later, earlier = (
        steps(np.array(row) / np.diff(edges), edges) for row in ([0, 0.7, 0.3], [0.003, 0.997, 0])
    )
    assert play("moving-knife", [later, interval(0.796, 0.804)], 0.02, 0.01).division.order == (1, 0)
    assert play("moving-knife", [earlier, later], 0.02, 0.01).division.order == (0, 1)


@pytest.mark.parametrize("family", MLRP_FAMILIES)
def test_ripple_is_envy_free(family):
    for n in (2, 3, 6):
        played = play("ripple", draw(family, n, n), 1e-5)
        assert played.envy <= played.certificate["gap"] + 1e-12 <= 1e-5
        assert (played.certificate["mlrp"], played.division.explanation) == ("consistent", None)


def test_ripple_says_when_it_runs_out_of_bits_and_still_treats_everyone_decently():
    played = play("ripple", draw("sharp", 10, 0), 1e-6)
    assert (played.certificate["met"], played.certificate["mlrp"]) == (False, "consistent")
    assert "floating-point" in played.division.explanation
    assert played.values.diagonal().min() >= 0.05


def test_ripple_without_mlrp_claims_only_what_is_true():
    games = [play("ripple", draw("arbitrary", 4, seed), 1e-4) for seed in range(6)]
    assert all(game.certificate["gap"] == pytest.approx(game.envy, abs=1e-12) for game in games)
    assert any(not game.certificate["met"] and "MLRP" in game.certificate["reason"] for game in games)


@pytest.mark.parametrize("family", [*MLRP_FAMILIES, "sharp"])
def test_moving_knife_matches_a_search_of_every_order(family):
    for n in (2, 4):
        group = draw(family, n, n)
        played = play("moving-knife", group, 1e-7)
        shortfall = best_least_value(group) - played.values.diagonal().min()
        assert shortfall <= played.certificate["gap"] + 1e-11
        assert played.certificate["met"]


@pytest.mark.parametrize("audit", [True, False])
@pytest.mark.parametrize(
    "group",
    [
        [gaussian(mean, 0.03) for mean in (0.1, 0.1, 0.1, 0.9)],
        [gaussian(mean, 0.03) for mean in (0.1, 0.1 + 1e-9, 0.8, 0.95)],
        [interval(0, 0.2), interval(0, 0.2), interval(0.1, 0.5), interval(0.7, 1)],
    ],
)
def test_moving_knife_is_certified_where_values_end_unequal(group, audit):
    played = play("moving-knife", group, 1e-6, audit=audit)
    own = played.values.diagonal()
    assert own.max() - own.min() > 0.1
    assert best_least_value(group) - own.min() <= played.certificate["gap"] + 1e-11 <= 1e-6


@pytest.mark.parametrize("name", BISECTIONS)
def test_people_are_not_asked_for_more_than_they_can_tell(name):
    for family in MLRP_FAMILIES:
        group = draw(family, 3, 1)
        played = play(name, group, 1e-9, resolution=0.01)
        truth = played.envy if name == "ripple" else best_least_value(group) - played.values.diagonal().min()
        assert truth <= played.certificate["gap"] + played.certificate["uncertainty"]
        assert played.queries <= 3 * 25


def staggered(n, seed):
    rng = np.random.default_rng(seed)
    ends = np.sort(rng.integers(0, 21, (n, 2)) if seed % 2 else 20 * rng.random((n, 2)), axis=1)
    ends[:, 1] = ends[:, 0] + 1 + (ends[:, 1] - ends[:, 0]) * (seed % 3 > 0)
    return [interval(*pair) for pair in rng.permutation(np.sort(ends, axis=0) / 21).tolist()]


def test_ordered_intervals_are_envy_free_after_two_cuts_a_seat(seeds=range(24)):
    for seed in seeds:
        n = 2 + seed % 9
        played = play("ordered-intervals", staggered(n, seed), 1e-9)
        assert played.envy <= 1e-9, seed
        assert (played.certificate["met"], played.division.explanation) == (True, None)
        assert played.rounds <= 2


def test_ordered_intervals_go_beyond_what_floats_can_scale():
    played = play("ordered-intervals", [interval(k / 40, (k + 0.5) / 40) for k in range(40)], 1e-9)
    assert played.envy <= 1e-9


def test_ordered_intervals_do_not_blame_people_for_rounding():
    for seed in range(12):
        played = play("ordered-intervals", staggered(3, seed), 0.02, resolution=0.01)
        assert played.division.explanation is None


@pytest.mark.parametrize(
    ("group", "words"),
    [
        ([interval(0, 1), interval(0.3, 0.4), interval(0.5, 0.9)], "nested"),
        ([gaussian(0.3, 0.1), gaussian(0.5, 0.1), gaussian(0.7, 0.1)], "other than"),
        ([exponential(4), interval(0, 0.5)], "other than"),
    ],
)
def test_ordered_intervals_say_what_does_not_fit(group, words):
    played = play("ordered-intervals", group)
    assert words in played.division.explanation
    assert played.certificate["met"] == (played.envy <= 1e-6)


def kinked(heights):
    """A density that is linear between evenly spaced heights."""
    heights, width = np.asarray(heights, float), 1 / (len(heights) - 1)
    starts, slopes = np.arange(len(heights) - 1) * width, np.diff(heights) / width

    def mass(x):
        run = np.clip(x - starts, 0, width)
        return float(heights[:-1] @ run + slopes @ run**2 / 2)

    return Truth(mass)


def test_segmented_ripple_serves_piecewise_linear_densities(seeds=range(3)):
    for seed in seeds:
        rng = np.random.default_rng(seed)
        group = [kinked(rng.integers(0, 2, 5) * rng.random(5) + np.eye(5)[k]) for k in range(2 + seed % 3)]
        played = play("segmented-ripple", group, 1e-5, breaks=(0.25, 0.5, 0.75))
        assert played.envy <= 1e-5
        assert (played.certificate["met"], played.division.explanation) == (True, None)


def test_segments_share_their_rounds_and_may_be_worthless():
    group = [steps([1, 0, 0, 2, 5]), steps([3, 0, 1, 1e-12, 1]), steps([1, 0, 0, 4, 1])]
    played = play("segmented-ripple", group, 1e-6, breaks=(0.2, 0.4, 0.6, 0.8))
    assert played.envy <= 1e-6
    assert played.rounds < played.queries / 2


def in_turns(n, count):
    return tuple(tuple((k / count, (k + 1) / count) for k in range(seat, count, n)) for seat in range(n))


def test_pareto_improve_swaps_a_backward_status_quo():
    played = play("pareto-improve", [RISING, FALLING], baseline=in_turns(2, 2))
    assert played.values.diagonal() == pytest.approx([0.75, 0.75], abs=1e-5)


@pytest.mark.parametrize("family", MLRP_FAMILIES)
def test_pareto_improve_shares_the_surplus_equally(family):
    group, baseline = draw(family, 4, 0), in_turns(4, 11)
    played = play("pareto-improve", group, 1e-8, baseline=baseline)
    gains = played.values.diagonal() - true_values(group, baseline).diagonal()
    assert 0 < gains.min() == pytest.approx(gains.max(), abs=1e-5)
    assert all(len(share) == 1 for share in played.division.shares)
    assert (played.certificate["gap"], played.certificate["pareto_optimal"]) == (0, True)


def test_pareto_improve_connects_shares_even_without_a_surplus():
    played = play("pareto-improve", [RISING] * 4, baseline=(*in_turns(3, 9), ()))
    assert [len(share) for share in played.division.shares] == [1, 1, 1, 0]
    assert played.certificate["met"]


@pytest.mark.parametrize("resolution", [0.0, 0.01])
def test_the_status_quo_stands_if_someone_would_lose(resolution):
    baseline = in_turns(2, 4)
    group = [steps([9, 1, 9, 1]), steps([1, 9, 1, 9])]
    played = play("pareto-improve", group, 0.02, resolution, baseline=baseline)
    assert played.division.shares == baseline
    assert "status quo stands" in played.division.explanation
    assert (played.certificate["met"], played.certificate["gap"]) == (True, 0)


@pytest.mark.parametrize(
    ("name", "options", "field"),
    [
        ("pareto-improve", {}, "baseline"),
        ("segmented-ripple", {"breaks": [k / 20 for k in range(1, 20)]}, "breaks"),
    ],
)
def test_settings_that_cannot_work_are_refused(name, options, field):
    with pytest.raises(Refusal) as refusal:
        find(name).check(problem_of(100), 1e-6, options)
    assert refusal.value.field == field
