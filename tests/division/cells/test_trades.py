"""Suggested trades, against every possible trade."""

import math

import numpy as np
import pytest

from ripplecut.server.division.cells.instance import Instance
from ripplecut.server.division.cells.trades import suggest
from tests.support.cells import due, every_allocation, instance_of, legal, stays, tiny

NO_HURRY = 60


def traders(before, after):
    return {seat for pair in zip(before, after, strict=True) if pair[0] != pair[1] for seat in pair} - {-1}


def helps(instance, before, after):
    """Whether this is a trade that helps seat 0 and harms nobody."""
    sign, gains, shed = -1 if instance.problem.burden else 1, np.zeros(instance.n + 1), False
    for cell, (old, new) in enumerate(zip(before, after, strict=True)):
        if old == new:
            continue
        if new == -1 or instance.cannot[new, cell]:
            return False
        gains[new] += sign * instance.values[new, cell]
        gains[old] -= sign * instance.values[old, cell]
        shed |= old == 0 and instance.cannot[0, cell]
    return (shed or gains[0] > 1e-9) and gains[1:-1].min(initial=0) > -1e-9


@pytest.mark.parametrize("seed", range(100))
def test_the_simplest_trade_within_the_rules_is_found_whenever_there_is_one(seed):
    instance, rng = tiny(seed, 1100), np.random.default_rng(seed)
    # Seat 0 may since have marked some of its own cells.
    rules = Instance(instance.problem, instance.values, np.zeros_like(instance.cannot))
    allowed = [owners for owners in every_allocation(instance) if legal(rules, owners)]
    allowed.sort(key=lambda owners: owners.count(-1) + 2 * rng.random())
    before = allowed[0]
    possible = {after for after in allowed if helps(instance, before, after)}

    def size(after):
        return len(traders(before, after)), sum(np.not_equal(before, after))

    found = [tuple(t) for t in suggest(instance, before, 0, range(instance.n), seconds=NO_HURRY)]
    assert set(found) <= possible
    assert len(set(found)) == len(found) <= 5
    lost = (np.array(before) == 0) & instance.cannot[0]
    covers = [after for after in possible if 0 not in np.array(after)[lost]] if lost.sum() > 1 else []
    if covers:  # then a trade that frees it of all those places leads, with the fewest moves that can
        assert found[0] in covers
        assert min(size(after)[1] for after in found if after in covers) == min(
            size(after)[1] for after in covers
        )
        return
    assert [size(after) for after in found] == sorted(map(size, found))
    simplest = min(map(size, possible), default=(math.inf,))
    if simplest[0] <= 2:
        assert size(found[0]) == simplest
    elif simplest[0] == 3:
        assert found


@pytest.mark.parametrize("seed", range(100, 160))
def test_a_rule_that_was_waived_is_broken_no_further(seed):
    instance = tiny(seed, 20_000)
    problem, before = instance.problem, np.random.default_rng(seed).integers(instance.n, size=instance.m)
    for after in suggest(instance, before, 0, range(instance.n), seconds=NO_HURRY):
        assert helps(instance, before, after)
        for seat, quota in enumerate(due(instance)):
            old, new = stays(before, seat), stays(after, seat)
            assert len(new) <= max(len(old), problem.max_pieces or math.inf)
            assert sum(k < problem.min_length for k in new) <= sum(k < problem.min_length for k in old)
            assert all(k >= min([*old, problem.min_length]) for k in new)
            if problem.balanced:
                assert min(sum(old), math.floor(quota)) <= sum(new) <= max(sum(old), math.ceil(quota))


def test_a_ring_of_three_is_found_among_many_seats():
    ratings = 5 * np.eye(30)
    ratings[0, 28] = ratings[28, 29] = ratings[29, 0] = 6
    instance, before = instance_of(ratings), np.arange(30)
    (after,) = suggest(instance, before, 0, range(30), most=1, seconds=NO_HURRY)
    assert after[[0, 28, 29]].tolist() == [29, 0, 28]
    assert suggest(instance, before, 0, [1, 28]) == []


def test_giving_up_a_night_that_one_cannot_do_helps_even_for_a_dearer_one():
    instance = instance_of([[1, 9], [1, 9]], [[1, 0], [0, 0]], burden=True, balanced=True)
    assert [after.tolist() for after in suggest(instance, [0, 1], 0, [1])] == [[1, 0]]


def test_seats_with_the_same_values_have_nothing_to_trade():
    ratings = np.tile(np.random.default_rng(0).random(200), (2, 1))
    assert suggest(instance_of(ratings), np.arange(200) % 2, 0, [1]) == []


def test_cover_frees_every_lost_night_at_once_and_keeps_the_total_even_where_weekends_cannot_be():
    rules = [{"rule": "even", "cells": [0, 1]}, {"rule": "even"}]
    cannot, before = [[1, 1, 1, 0, 0, 0, 0, 0], [0] * 8], np.arange(8) % 2
    instance = instance_of([[1] * 8, [1, 1, 1, 2, 1, 2, 1, 2]], cannot, rules, burden=True)
    after = suggest(instance, before, 0, [1], seconds=NO_HURRY)[0]
    assert after[:3].tolist() == [1, 1, 1] and (after == 0).sum() == 4
