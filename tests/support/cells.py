"""Made-up groups that share whole cells, and the rules and goals written out plainly, to judge by."""

import itertools
import math
from fractions import Fraction
from functools import lru_cache

import numpy as np
from pydantic import TypeAdapter

from ripplecut.server.division.cells.instance import Instance
from ripplecut.server.division.house_rules import AnyRule
from ripplecut.server.division.problem import Problem

RULE_LIST = TypeAdapter(tuple[AnyRule, ...])


def instance_of(ratings, cannot=None, rules=(), **settings):
    ratings = np.array(ratings, float)
    n, m = ratings.shape
    totals = ratings.sum(1, keepdims=True)
    usual = {
        "names": tuple(f"p{seat}" for seat in range(n)),
        "cells": m // (len(settings.get("posts", ())) or 1),
    }
    problem = Problem(**usual | settings, rules=RULE_LIST.validate_python(rules))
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


def stays(owners, seat, posts=1):
    """The lengths of a seat's stretches."""
    owners = list(owners)
    return [len(list(run)) for busy, run in itertools.groupby(busy_in(owners, seat, posts)) if busy]


def busy_in(owners, seat, posts):
    return [seat in owners[k : k + posts] for k in range(0, len(owners), posts)]


def posts_of(instance):
    return len(instance.problem.posts) or 1


@lru_cache(maxsize=256)
def selection(instance, k):
    """The seats and the places that rule k selects."""
    rule, names, posts = (
        instance.problem.rules[k].model_dump(exclude_none=True),
        instance.problem.names,
        posts_of(instance),
    )
    places = [
        p
        for p in range(instance.m)
        if p // posts in rule.get("cells", [p // posts]) and p % posts in rule.get("posts", [p % posts])
    ]
    return [seat for seat, name in enumerate(names) if name in rule.get("seats", names)], places


@lru_cache(maxsize=256)
def marked(instance, *kinds):
    rules = (k for k, rule in enumerate(instance.problem.rules) if rule.rule in kinds)
    return {pair for k in rules for pair in itertools.product(*selection(instance, k))}


def barred(instance, seat, place):
    said = instance.cannot[seat, place] and (seat, place) not in marked(instance, "fixed")
    return said or (seat, place) in marked(instance, "closed", "away")


@lru_cache(maxsize=256)
def parts(instance, places):
    """Each seat's part of these places, as fractions."""
    given, totals = (
        [Fraction(each) for each in instance.problem.entitlements or [1] * instance.n],
        [0] * instance.n,
    )
    for place in places:
        present = [
            seat for seat in range(instance.n) if (seat, place) not in marked(instance, "closed", "away")
        ]
        whole = sum(given[seat] for seat in present)
        for seat in present:
            totals[seat] += given[seat] / whole
    return totals


@lru_cache(maxsize=256)
def weights_of(instance):
    every = parts(instance, range(instance.m))
    return [float(part / sum(every)) for part in every] if any(every) else list(instance.problem.weights)


def due(instance):
    """Under `balanced`."""
    places = instance.m - len({place for _, place in marked(instance, "closed")})
    return [round(weight * places, 9) for weight in weights_of(instance)]


@lru_cache(maxsize=256)
def even_due(instance, k):
    takers = range(instance.n)
    places = tuple(
        p for p in selection(instance, k)[1] if not all(barred(instance, seat, p) for seat in takers)
    )
    owed = instance.problem.rules[k].owed
    return [
        round(part + owed.get(name, 0), 9)
        for name, part in zip(instance.problem.names, parts(instance, places), strict=True)
    ]


def miss(instance, owners, k):
    """How far an allocation is from keeping rule k: 0 if it does."""
    rule, (seats, places), posts = instance.problem.rules[k], selection(instance, k), posts_of(instance)
    got = {seat: sum(owners[place] == seat for place in places) for seat in seats}
    if rule.rule == "even":
        bands = [
            (got[seat], math.floor(due), math.ceil(due)) for seat, due in enumerate(even_due(instance, k))
        ]
        return sum(max(low - count, count - high, 0) ** 2 for count, low, high in bands)
    if rule.rule == "limit":
        return sum(_over_the_limit(instance, owners, k, seat) for seat in seats)
    if rule.rule == "rest":
        before = {seat: rule.recent.get(instance.problem.names[seat]) for seat in seats}
        turns = [
            ([-ago] if ago else []) + np.flatnonzero(busy_in(owners, seat, posts)).tolist()
            for seat, ago in before.items()
        ]
        return sum(1 < b - a <= rule.gap for each in turns for a, b in itertools.pairwise(each))
    return {
        "closed": lambda: sum(got.values()),
        "away": lambda: sum(got.values()),
        "fixed": lambda: len(places) - sum(got.values()),
        "least": lambda: sum(max(rule.least - count, 0) ** 2 for count in got.values()),
        "apart": lambda: sum(
            sum(cell) > 1 for cell in zip(*(busy_in(owners, seat, posts) for seat in seats), strict=True)
        ),
    }[rule.rule]()


def _over_the_limit(instance, owners, k, seat):
    rule, places, posts = instance.problem.rules[k], selection(instance, k)[1], posts_of(instance)
    cells = sorted({place // posts for place in places})
    turns = [cells.index(place // posts) for place in places if owners[place] == seat]
    if rule.window is None:
        return len(turns) > rule.most
    earlier = [-ago for ago in rule.recent.get(instance.problem.names[seat], ())]
    return any(
        sum(last - rule.window < turn <= last for turn in earlier + turns) > rule.most for last in turns
    )


def soft_rules(instance):
    return [k for k, rule in enumerate(instance.problem.rules) if rule.rule in ("even", "least")]


def legal(instance, owners):
    problem, owners, posts = instance.problem, list(owners), posts_of(instance)
    if any(seat >= 0 and barred(instance, seat, place) for place, seat in enumerate(owners)):
        return False
    for seat in range(instance.n):
        lengths = stays(owners, seat, posts)
        if len(lengths) > (problem.max_pieces or math.inf) or any(k < problem.min_length for k in lengths):
            return False
        if sum(lengths) < owners.count(seat):  # two places in one cell
            return False
    if any(miss(instance, owners, k) for k in range(len(problem.rules)) if k not in soft_rules(instance)):
        return False
    if not problem.balanced:
        return True
    counts = [(owners.count(seat), quota) for seat, quota in enumerate(due(instance))]
    missing = sum(max(math.floor(quota) - count, 0) for count, quota in counts)
    uncovered = owners.count(-1) - len({place for _, place in marked(instance, "closed")})
    return missing <= uncovered and all(count <= math.ceil(quota) for count, quota in counts)


def spreads(instance):
    return instance.problem.burden and not instance.problem.max_pieces and instance.problem.min_length == 1


def ties(instance, owners):
    """The stretches, or how crowded the turns are."""
    owners, posts, cells = list(owners), posts_of(instance), instance.problem.cells
    if not spreads(instance):
        return sum(len(stays(owners, seat, posts)) for seat in range(instance.n))
    turns = (np.flatnonzero(busy_in(owners, seat, posts)).tolist() for seat in range(instance.n))
    pairs = (pair for each in turns for pair in itertools.combinations(each, 2))
    return round(sum(instance.n / posts / min(b - a, cells - b + a) for a, b in pairs), 9)


def goals(instance, owners):
    """Places left, each soft rule's miss, envy beyond one place, envy, minus welfare, and the ties.

    The least is the best.
    """
    values, weights, seats = instance.values.tolist(), weights_of(instance), range(instance.n)
    shares = [[place for place, owner in enumerate(owners) if owner == seat] for seat in seats]
    own = [sum(values[i][place] for place in shares[i]) for i in seats]
    gap = envy = 0.0
    for i, j in itertools.permutations([seat for seat in seats if weights[seat]], 2):
        theirs = [values[i][place] * weights[i] / weights[j] for place in shares[j]]
        if instance.problem.burden:
            more, one = own[i] - sum(theirs), max((values[i][place] for place in shares[i]), default=0)
        else:
            more, one = sum(theirs) - own[i], max(theirs, default=0)
        gap, envy = max(gap, more - one), max(envy, more)
    loss = sum(own) if instance.problem.burden else -math.prod(map(pow, own, weights))
    misses = [miss(instance, list(owners), k) for k in soft_rules(instance)]
    return (
        list(owners).count(-1),
        *misses,
        round(gap, 10),
        round(envy, 10),
        round(loss, 10),
        ties(instance, owners),
    )


def every_allocation(instance):
    return itertools.product(range(-1, instance.n), repeat=instance.m)


def best_goals(instance):
    """None if no allocation keeps the rules."""
    by_cells_left = sorted(every_allocation(instance), key=lambda owners: owners.count(-1))
    for _, group in itertools.groupby(by_cells_left, key=lambda owners: owners.count(-1)):
        if found := [goals(instance, owners) for owners in group if legal(instance, owners)]:
            return min(found)
    return None
