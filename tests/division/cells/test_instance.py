"""Rules, ranks and limits, against the same things written out plainly."""

import itertools
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from ripplecut.server.division.cells import limits
from ripplecut.server.division.cells.instance import (
    Instance,
    envy_tables,
    rank,
    shares_of,
)
from ripplecut.server.division.problem import Problem
from ripplecut.server.division.shares import owners_of
from ripplecut.server.errors import Refusal
from tests.support.cells import goals, instance_of, legal, tiny


def some_allocations(instance, rng):
    for stay in rng.integers(1, 4, 15):
        yield np.repeat(rng.integers(-1, instance.n, instance.m), stay)[: instance.m]


def test_rules_and_ranks_are_as_defined():
    for seed in range(200):
        instance = tiny(seed)
        for owners in some_allocations(instance, np.random.default_rng(seed)):
            assert (instance.book.broken(owners) is None) == legal(instance, owners), (seed, owners)
            left, gap, envy, loss, _ = goals(instance, owners)
            assert rank(instance, owners)[:4] == pytest.approx((left, gap, envy, -loss), abs=1e-9), (
                seed,
                owners,
            )


def test_slack_bounds_the_envy_of_every_truth_that_rounds_to_the_answers():
    for seed in range(100):
        stated, rng = tiny(seed), np.random.default_rng(seed)
        slack = rng.random(stated.n) / 20
        for owners in some_allocations(stated, rng):
            error = rng.choice([-1, 1], stated.values.shape) * slack[:, None]
            truth = Instance(stated.problem, np.maximum(stated.values + error, 0), stated.cannot)
            assert (
                np.array(envy_tables(truth, owners)) <= np.add(envy_tables(stated, owners, slack), 1e-12)
            ).all()


def test_shares_are_joined_and_end_exactly_between_cells():
    owners = [1, 1, -1, 0, 1, 1, 1]
    shares, unallocated = shares_of(owners, 3)
    assert shares == (((3 / 7, 4 / 7),), ((0.0, 2 / 7), (4 / 7, 1.0)), ())
    assert unallocated == ((2 / 7, 3 / 7),)
    assert owners_of(shares, 7).tolist() == owners


def test_rules_are_refused_just_where_no_allocation_could_give_out_every_cell():
    for entitlements, m, shortest, balanced in itertools.product(
        [(1,), (1, 1), (5, 1), (1, 1, 1), (9, 1, 1), (3, 2, 2)], range(2, 8), range(1, 5), (False, True)
    ):
        n = len(entitlements)
        instance = instance_of(
            np.ones((n, m)), entitlements=entitlements, min_length=shortest, balanced=balanced
        )
        # If any allocation keeps the rules, so does the one with each seat's cells side by side.
        if any(legal(instance, owners) for owners in itertools.combinations_with_replacement(range(n), m)):
            limits.check(instance.problem)
        else:
            with pytest.raises(Refusal, match="min_length"):
                limits.check(instance.problem)


@pytest.mark.parametrize(
    ("n", "change", "field"),
    [
        (2, {"cells": 1}, "cake.cells"),
        (2, {"cells": 1001}, "cake.cells"),
        (101, {}, "seats"),
        (41, {"cells": 1000}, "cake.cells"),
        (2, {"max_pieces": 0}, "max_pieces"),
        (2, {"entitlements": (1e7, 1)}, "seats"),
    ],
)
def test_limits_name_the_setting(n, change, field):
    with pytest.raises(Refusal) as refusal:
        limits.check(replace(Problem(tuple(map(str, range(n))), cells=10), **change))
    assert refusal.value.field == field


def test_the_rules_and_limits_load_no_solver():
    code = (
        "import sys, ripplecut.server.division.cells.limits; assert not {'scipy', 'highspy'} & {*sys.modules}"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
