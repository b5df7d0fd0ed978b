"""The search, against every allocation where cases are small, and against its promises where they are not."""

import threading
from collections import Counter
from dataclasses import replace

import highspy
import numpy as np
import pytest

from ripplecut.server.division.cells.instance import Instance, Rank, rank
from ripplecut.server.division.cells.search import refute, search
from tests.support.cells import (
    best_goals,
    every_allocation,
    goals,
    house,
    instance_of,
    legal,
    on_call,
    stays,
    tiny,
)

NO_HURRY = 3000  # and so much patience that a busy machine changes nothing


@pytest.mark.parametrize("seed", range(120))
def test_a_small_case_is_the_best_of_all_ties_included(seed):
    instance = tiny(seed)
    found, best = search(instance, NO_HURRY), best_goals(instance)
    assert legal(instance, found.owners)
    assert found.proved
    reached = goals(instance, found.owners)
    assert reached[:4] == pytest.approx(best[:4], abs=1e-9)
    assert found.bound[:4] == pytest.approx((*best[:3], -best[3]), abs=1e-9)
    # Where a seat must get nothing the welfare is 0, and the others' values come before the pieces.
    assert reached[4] == pytest.approx(best[4]) or (best[3] == 0 and not instance.problem.burden)
    assert refute(instance, found.owners, found.bound, NO_HURRY) is None


@pytest.mark.parametrize("seed", range(40))
def test_a_false_claim_to_be_the_best_is_refuted(seed):
    instance = tiny(seed, 700)
    allowed = [owners for owners in every_allocation(instance) if legal(instance, owners)]
    by_rank = {goals(instance, owners)[:4]: owners for owners in allowed}
    best, *others = sorted(by_rank)
    for worse in others[:2]:
        better = refute(instance, by_rank[worse], Rank(*worse[:3], -worse[3]), NO_HURRY)
        assert legal(instance, better)
        assert goals(instance, better)[:4] == pytest.approx(best, abs=1e-9)


def test_where_a_seat_must_get_nothing_the_others_still_get_what_they_like():
    found = search(instance_of([[3, 1], [1, 3], [0, 0]]), NO_HURRY)
    assert found.owners.tolist() == [0, 1]
    assert found.proved
    assert found.bound.welfare == 0


def test_the_lottery_is_even_and_ignores_the_order_of_the_list():
    winners = Counter()
    for seed in range(150):
        listed = instance_of([[9, 1, 1]] * 3, seed=seed)
        backwards = Instance(replace(listed.problem, names=("p2", "p1", "p0")), listed.values, listed.cannot)
        owners = search(listed, NO_HURRY).owners
        assert (search(backwards, NO_HURRY).owners == 2 - owners).all()
        winners[owners[0]] += 1
    assert all(30 <= winners[seat] <= 70 for seat in range(3))


def test_a_cell_that_two_like_equally_goes_to_either():
    middles = Counter(
        search(instance_of([[2, 1, 0], [0, 1, 2]], seed=k), NO_HURRY).owners[1] for k in range(60)
    )
    assert min(middles[0], middles[1]) >= 18


@pytest.mark.parametrize(
    "instance",
    [
        house(4, 26, 1, max_pieces=3),
        house(5, 120, 2, max_pieces=4, min_length=3),
        on_call(8, 91, 3, balanced=True),
    ],
    ids=["weeks", "days", "rota"],
)
def test_a_large_case_is_proved_the_best_and_has_no_envy(instance, capfd):
    found = search(instance, 300)
    assert legal(instance, found.owners)
    assert goals(instance, found.owners)[:3] == (0, 0, 0)
    assert found.proved
    assert refute(instance, found.owners, found.bound, 0.3) is None
    assert capfd.readouterr() == ("", "")


def test_a_large_allocation_that_is_merely_envy_free_is_refuted():
    instance = house(4, 26, 1, max_pieces=3)
    found = search(instance, 300)
    modest = found.bound._replace(welfare=0.99 * found.bound.welfare)
    better = refute(instance, found.owners, modest, NO_HURRY)
    assert legal(instance, better)
    assert -goals(instance, better)[3] > modest.welfare


def test_a_long_rota_is_refuted_by_less_envy_however_much_that_costs():
    ratings = np.repeat([[1, 9], [100, 104]], 20, axis=1)
    instance = instance_of(ratings, burden=True, rules=[{"rule": "even"}])
    cheapest = np.repeat([0, 1], 20)  # each swap lessens the envy, and costs over 6% more
    claimed = rank(instance, cheapest)
    better = refute(instance, cheapest, claimed, 30)
    assert better is not None and legal(instance, better)
    assert rank(instance, better).max_envy < claimed.max_envy
    assert rank(instance, better).welfare < 1.05 * claimed.welfare


def test_equal_ratings_are_split_as_evenly_as_their_points_allow():
    ratings = np.random.default_rng(0).integers(1, 11, 91)
    assert ratings.sum() % 8
    instance = instance_of([ratings] * 8, burden=True, balanced=True)
    found = search(instance, 60)
    assert found.proved
    assert goals(instance, found.owners)[2] == pytest.approx(1 / ratings.sum(), abs=1e-9)


def test_flat_ratings_give_one_piece_each():
    owners = search(instance_of(np.ones((4, 52))), 60).owners
    assert [stays(owners, seat) for seat in range(4)] == [[13]] * 4


@pytest.mark.parametrize(
    "instance",
    [
        house(10, 365, 0, max_pieces=1),
        instance_of([house(1, 365, 1).values[0]] * 10, max_pieces=1),
        house(12, 300, 2, entitlements=tuple(range(1, 13))),
        instance_of(on_call(12, 300, 3).values, burden=True, entitlements=tuple(range(1, 13))),
    ],
    ids=["one stay", "one stay and equal ratings", "entitlements", "a burden"],
)
def test_with_no_time_at_all_there_is_no_envy_beyond_one_cell_where_that_is_always_possible(
    instance, monkeypatch
):
    monkeypatch.setattr("ripplecut.server.division.cells.search.OVERTIME", NO_HURRY)
    found = search(instance, 0)
    assert legal(instance, found.owners)
    assert goals(instance, found.owners)[:2] == (0, 0)
    assert found.bound.welfare >= rank(instance, found.owners).welfare


def test_rules_that_would_have_been_refused_still_give_a_legal_allocation():
    instance = house(6, 20, 0, balanced=True, min_length=4)
    owners = search(instance, 0).owners
    assert legal(instance, owners)
    assert (owners >= 0).sum() == 8  # only two seats may round their 3.3 cells up


def test_a_solver_that_ignores_its_time_limit_is_left_behind(monkeypatch):
    released, entered = threading.Event(), threading.Event()

    def stuck(_):
        entered.set()
        released.wait()

    monkeypatch.setattr(highspy.Highs, "run", stuck)
    instance = on_call(6, 52, 0, balanced=True, min_length=2)
    try:
        for seconds in 0.5, 2, 8:  # a busy machine needs longer to get as far as the solver
            assert legal(instance, search(instance, seconds).owners)
            if entered.is_set():
                break
        assert entered.is_set()
    finally:
        released.set()
