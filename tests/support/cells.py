"""Made-up groups that share whole cells, and the rules and goals written out plainly, to judge by."""

import itertools
import math
from fractions import Fraction

import numpy as np

from ripplecut.server.division.cells.instance import Instance
from ripplecut.server.division.problem import Problem


def instance_of(ratings, cannot=None, **rules):
    ratings = np.array(ratings, float)
    n, m = ratings.shape
    totals = ratings.sum(1, keepdims=True)
    problem = Problem(**{"names": tuple(f"p{seat}" for seat in range(n)), "cells": m} | rules)
    cannot = np.zeros((n, m), bool) if cannot is None else np.array(cannot, bool)
    return Instance(problem, ratings / np.where(totals > 0, totals, 1), cannot)


def house(n, m, seed, **rules):
    """Ratings from 0 to 10: one summer for all, slow swings of taste, and for most a time away."""
    rng, year = np.random.default_rng(seed), np.linspace(0, 1, m)
    summer = 1 + 3 * np.exp(-20 * (year - rng.uniform(0.4, 0.6)) ** 2)
    waves = np.arange(1, 5)[:, None]
    swings = rng.normal(0, 0.35, (n, 4, 1)) * np.sin(2 * np.pi * (waves * year + rng.random((n, 4, 1))))
    liking = summer * np.exp(swings.sum(1)) * rng.uniform(0.7, 1.3, (n, m))
    ratings = np.ceil(10 * liking / liking.max(1, keepdims=True))
    away = np.abs(year - rng.random((n, 1))) < rng.uniform(-0.05, 0.15, (n, 1))
    return instance_of(np.where(away, 0, ratings), **rules)


def on_call(n, m, seed, **rules):
    """Costs from 1 to 10, higher at weekends. Each seat cannot do about one night in eight."""
    rng = np.random.default_rng(seed)
    weekend = np.arange(m) % 7 > 4
    costs = 1 + rng.binomial(9, np.where(weekend, 0.55, 0.13), (n, m))
    cannot = rng.random((n, m)) < 1 / 8
    return instance_of(np.where(cannot, 10, costs), cannot, burden=True, **rules)


def tiny(seed, most=3000):
    """A case with at most `most` allocations, under any mix of rules, with many ties and zeros."""
    rng = np.random.default_rng(seed)
    n = int(rng.choice([1, 2, 2, 3, 3, 3, 4]))
    longest = min(int(math.log(most, n + 1)), 9)
    m = int(rng.integers(max(2, longest - 3), longest + 1))
    ratings = rng.integers(0, rng.choice([2, 4, 11, 1000]), (n, m)) * (rng.random((n, 1)) > 0.05)
    if rng.random() < 0.25:
        ratings[1:] = ratings[0]
    return instance_of(
        ratings,
        rng.random((n, m)) < rng.choice([0, 0, 0.15, 0.4]),
        entitlements=tuple(map(float, rng.integers(1, 4, n))) if rng.random() < 0.4 else (),
        burden=bool(rng.random() < 0.4),
        max_pieces=[None, None, 1, 2][rng.integers(4)],
        min_length=int(rng.choice([1, 1, 1, 2, 3])),
        balanced=bool(rng.random() < 0.35),
        seed=seed,
    )


def stays(owners, seat):
    """The lengths of a seat's pieces."""
    return [len(list(run)) for owner, run in itertools.groupby(owners) if owner == seat]


def due(instance):
    given = [Fraction(each) for each in instance.problem.entitlements or [1] * instance.n]
    return [each * instance.m / sum(given) for each in given]


def legal(instance, owners):
    problem, owners = instance.problem, list(owners)
    if any(seat >= 0 and instance.cannot[seat, cell] for cell, seat in enumerate(owners)):
        return False
    for seat in range(instance.n):
        lengths = stays(owners, seat)
        if len(lengths) > (problem.max_pieces or math.inf) or any(k < problem.min_length for k in lengths):
            return False
    if not problem.balanced:
        return True
    counts = [(owners.count(seat), quota) for seat, quota in enumerate(due(instance))]
    missing = sum(max(math.floor(quota) - count, 0) for count, quota in counts)
    return missing <= owners.count(-1) and all(count <= math.ceil(quota) for count, quota in counts)


def goals(instance, owners):
    """Cells left, envy beyond one cell, envy, minus welfare and pieces. The least is the best."""
    values, weights, seats = instance.values.tolist(), instance.problem.weights, range(instance.n)
    shares = [[cell for cell, owner in enumerate(owners) if owner == seat] for seat in seats]
    own = [sum(values[i][cell] for cell in shares[i]) for i in seats]
    gap = envy = 0.0
    for i, j in itertools.permutations(seats, 2):
        theirs = [values[i][cell] * weights[i] / weights[j] for cell in shares[j]]
        if instance.problem.burden:
            more, one = own[i] - sum(theirs), max((values[i][cell] for cell in shares[i]), default=0)
        else:
            more, one = sum(theirs) - own[i], max(theirs, default=0)
        gap, envy = max(gap, more - one), max(envy, more)
    loss = sum(own) if instance.problem.burden else -math.prod(map(pow, own, weights))
    pieces = sum(len(stays(owners, seat)) for seat in seats)
    return list(owners).count(-1), round(gap, 10), round(envy, 10), round(loss, 10), pieces


def every_allocation(instance):
    return itertools.product(range(-1, instance.n), repeat=instance.m)


def best_goals(instance):
    by_cells_left = sorted(every_allocation(instance), key=lambda owners: owners.count(-1))
    for _, group in itertools.groupby(by_cells_left, key=lambda owners: owners.count(-1)):
        if found := [goals(instance, owners) for owners in group if legal(instance, owners)]:
            return min(found)
    raise AssertionError("leaving every cell to nobody keeps any rules")
