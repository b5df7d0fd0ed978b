"""Every registered rule, alone and mixed, against brute force: the check, each method, and trades."""

from dataclasses import replace

import numpy as np
import pytest

from ripplecut.server.division import house_rules
from ripplecut.server.division.cells.bounds import Bounds
from ripplecut.server.division.cells.deadline import Deadline
from ripplecut.server.division.cells.effects import Effects
from ripplecut.server.division.cells.incumbent import Incumbent, Level
from ripplecut.server.division.cells.instance import Instance, shares_of
from ripplecut.server.division.cells.level_program import LevelProgram
from ripplecut.server.division.cells.moves import Mover
from ripplecut.server.division.cells.search import refute, search
from ripplecut.server.division.cells.starts import in_rotation, mended
from ripplecut.server.division.cells.stated import broken_in_trade
from ripplecut.server.division.cells.trades import suggest
from ripplecut.server.division.house_rules.report import rules_report
from ripplecut.server.division.problem import Standing
from ripplecut.server.errors import Refusal
from tests.support.cells import (
    RULE_LIST,
    even_due,
    every_allocation,
    goals,
    instance_of,
    legal,
    miss,
    posts_of,
    stays,
    ties,
)

NO_HURRY = 3000
KINDS = list(house_rules.RULES)


def some_rule(kind, rng, n, cells, posts):
    """Settings drawn from the rule's own fields, so that a new rule is tried as soon as it is registered."""
    names = [f"p{seat}" for seat in range(n)]

    def some(things, most):
        return rng.choice(things, rng.integers(1, most + 1), replace=False).tolist()

    few = kind in ("fixed", "closed")
    draws = {
        "seats": lambda: some(names, 1 if kind == "fixed" else n),
        "cells": lambda: some(cells, 2 if few else cells),
        "posts": lambda: some(posts, 1),
        "owed": lambda: {name: float(rng.choice([-1, -0.4, 0.7, 2])) for name in some(names, n)},
        "recent": lambda: {
            name: some([1, 2, 3], 2) if kind == "limit" else int(rng.integers(1, 3))
            for name in some(names, n)
        },
    }
    rule = {"rule": kind}
    for key, field in house_rules.RULES[kind].model_fields.items():
        if key not in ("rule", "name") and (field.is_required() or few or rng.random() < 0.6):
            rule[key] = draws.get(key, lambda: int(rng.integers(1, 4)))()
    return rule


def case(seed, kinds=None, shapes=((2, 7, 1), (3, 5, 1), (3, 3, 2), (2, 3, 2), (4, 2, 2))):
    """A tiny group with these kinds of rule, or with a mix of any, and the settings that stand for rules."""
    rng = np.random.default_rng(seed)
    n, cells, posts = shapes[rng.integers(len(shapes))]
    mixed = kinds is None
    return instance_of(
        rng.integers(1, rng.choice([2, 4, 50]), (n, cells * posts)),
        rng.random((n, cells * posts)) < rng.choice([0, 0.15, 0.3]),
        [
            some_rule(kind, rng, n, cells, posts)
            for kind in (rng.choice(KINDS, rng.integers(2, 5)) if mixed else kinds)
        ],
        posts=("First", "Second") if posts > 1 else (),
        entitlements=tuple(map(float, rng.integers(1, 4, n))) if rng.random() < 0.4 else (),
        burden=bool(rng.random() < 0.5),
        max_pieces=[None, None, None, 1, 2][rng.integers(5)] if mixed else None,
        min_length=int(rng.choice([1, 1, 1, 2])) if mixed else 1,
        balanced=mixed and rng.random() < 0.15,
        seed=seed,
    )


def is_refused(problem):
    try:
        house_rules.check(problem)
    except Refusal:
        return True
    return False


def playable(seed, kinds=None, **more):
    """The first case from this seed on that is not refused, and whose promises its answers leave possible."""
    drawn = (case(1000 * seed + k, kinds, **more) for k in range(1000))
    return next(each for each in drawn if not is_refused(each.problem) and not each.book.clashes)


CASES = [(seed, [kind]) for kind in KINDS for seed in range(5)] + [(seed, None) for seed in range(70)]


@pytest.mark.parametrize(("seed", "kinds"), CASES, ids=str)
def test_every_method_agrees_with_brute_force(seed, kinds):
    instance, rng = playable(seed, kinds), np.random.default_rng(seed)
    allowed = {owners for owners in every_allocation(instance) if legal(instance, owners)}
    fewest_left = min(owners.count(-1) for owners in allowed)
    truth = min(goals(instance, owners) for owners in allowed if owners.count(-1) == fewest_left)

    for owners in [
        *rng.integers(-1, instance.n, (30, instance.m)),
        *map(np.array, sorted(allowed)[:: len(allowed) // 10 + 1]),
    ]:
        assert (instance.book.broken(owners) is None) == (tuple(owners) in allowed)
        assert tuple(mended(instance.book, owners)) in allowed
        if any(
            sum(stays(owners, seat, posts_of(instance))) < (owners == seat).sum()
            for seat in range(instance.n)
        ):
            continue  # no result has two places of one cell in a share, so no rule needs a meaning there
        for k, report in enumerate(rules_report(instance.layout, owners)):
            assert report["kept"] == (miss(instance, list(owners), k) == 0)
            if report["rule"] == "even":
                assert list(report["due"].values()) == pytest.approx(even_due(instance, k))

    found = search(instance, NO_HURRY)  # at this size, by trying every allocation
    assert found.proved
    assert tuple(found.owners) in allowed
    reached = goals(instance, found.owners)
    # Where a seat must get nothing the welfare is 0, and the others' values come before the ties.
    compared = len(truth) - (truth[-2] == 0 and not instance.problem.burden)
    assert reached[:compared] == pytest.approx(truth[:compared], abs=1e-8)
    assert (*found.bound.before_welfare, -found.bound.welfare) == pytest.approx(truth[:-1], abs=1e-8)
    assert refute(instance, found.owners, found.bound, NO_HURRY) is None

    best = Incumbent(instance, rng)  # and by the integer program and the bounds alone
    model, bounds = LevelProgram(best), Bounds(best)
    for level in *best.counted, Level.GAP, Level.ENVY, Level.LOSS:
        bounds.raise_floors()
        bound = best.bound()
        assert (*np.round(np.subtract(bound.before_welfare, truth[:-2]), 9), -bound.welfare - 1e-8) <= (
            *[0] * (len(truth) - 2),
            truth[-2],
        )
        assert best.proved(level) or model.solve(level, None, Deadline.after(NO_HURRY))
        assert best.proved(level)
    assert goals(instance, best.owners)[:-2] == pytest.approx(truth[:-2], abs=1e-7)
    assert goals(instance, best.owners)[-2] == pytest.approx(truth[-2], rel=5e-4, abs=1e-9)


@pytest.mark.parametrize("seed", range(60))
def test_a_move_is_allowed_just_where_it_keeps_the_rules_and_its_effects_are_exact(seed):
    instance = playable(seed, [] if seed < 8 else None, shapes=((3, 14, 1), (4, 9, 2), (5, 6, 2)))
    best = Incumbent(instance, np.random.default_rng(seed))
    effects, mover = Effects(best), Mover(instance.layout, best.rng, counts_matter=seed % 2)
    owners = effects.for_moves(
        in_rotation(
            best,
            effects,
            mended(
                instance.book, best.rng.integers(instance.n, size=instance.m // 3 + 1).repeat(3)[: instance.m]
            ),
        )
    )
    for _ in range(5):
        counts, before = effects.start_from(owners), effects.as_usual(owners)
        assert legal(instance, before)
        drawn, after = mover.draw(owners, 25, np.arange(instance.m)), owners
        for k in range(drawn.seats.shape[1]):
            judged, tried = effects.judge(drawn.where([k])), owners.copy()
            drawn.apply(k, tried)
            usual = effects.as_usual(tried)
            assert len(judged.shared) == legal(instance, usual)
            if len(judged.shared):
                assert (counts + judged.counts[:, 0]).tolist() == list(goals(instance, usual)[:-4])
                assert effects.ties(judged.moves)[0] == pytest.approx(
                    ties(instance, usual) - ties(instance, before), abs=1e-7
                )
                after = tried
        owners = after


@pytest.mark.parametrize("seed", range(60))
def test_rules_are_refused_just_where_they_contradict_each_other(seed):
    instance = case(
        seed, ["fixed", *np.random.default_rng(seed).choice([k for k in KINDS if k != "least"], 2)]
    )
    problem = replace(
        instance.problem, min_length=1 + (seed % 3 == 0), max_pieces=1 if seed % 4 == 0 else None
    )
    unanswered = Instance(problem, instance.values, np.zeros_like(instance.cannot))
    assert is_refused(problem) == (
        not any(legal(unanswered, owners) for owners in every_allocation(unanswered))
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_trade_keeps_what_no_consent_can_waive(seed):
    instance, rng = playable(seed), np.random.default_rng(seed)
    problem, before = instance.problem, search(instance, NO_HURRY).owners
    firm = [rule for rule in problem.rules if rule.rule in ("closed", "away", "limit", "rest", "apart")]
    waived = replace(problem, rules=tuple(firm), max_pieces=None, min_length=1, balanced=False)
    bare = Instance(waived, instance.values, np.zeros_like(instance.cannot))
    for _ in range(40):
        after = np.where(rng.random(instance.m) < 0.3, rng.integers(instance.n, size=instance.m), before)
        shares = (shares_of(owners, instance.n)[0] for owners in (before, after))
        assert (broken_in_trade(problem, *shares) is None) == legal(bare, after)

    revised = Instance(problem, rng.dirichlet(np.ones(instance.m), instance.n), instance.cannot)
    for after in suggest(revised, before, 0, range(instance.n), seconds=NO_HURRY, first_cell=1):
        assert legal(bare, after)
        assert (after == before)[: posts_of(instance)].all()
        assert max(len(stays(after, seat, posts_of(instance))) for seat in range(instance.n)) <= (
            problem.max_pieces or 99
        )


@pytest.mark.parametrize("seed", range(40))
def test_a_replan_keeps_the_past_covers_the_most_and_changes_the_least(seed):
    first, rng = (
        playable(seed, [kind for kind in ("limit", "rest", "apart", "even") if seed % len(kind) < 2]),
        np.random.default_rng(seed),
    )
    before, posts, cell = (
        search(first, NO_HURRY).owners,
        posts_of(first),
        int(rng.integers(1, first.problem.cells)),
    )
    ill = {
        "rule": "away",
        "seats": ["p0"],
        "cells": list(range(cell, first.problem.cells))[: rng.integers(1, 4)],
    }
    later = replace(first.problem, rules=(*first.problem.rules, *RULE_LIST.validate_python([ill])))
    plain, past = Instance(later, first.values, first.cannot), tuple(before[: cell * posts])

    def ranked(owners):
        left, *others = goals(plain, owners)[:-1]
        return left, int(np.not_equal(owners, before).sum()), *others

    possible = [
        owners for owners in every_allocation(plain) if owners[: len(past)] == past and legal(plain, owners)
    ]
    standing = Standing(shares_of(before, first.n)[0], cell, fewest_changes=True, added=1)
    house_rules.check(problem := replace(later, standing=standing))
    after = search(Instance(problem, first.values, first.cannot), NO_HURRY).owners
    assert tuple(after) in possible
    assert ranked(after) == pytest.approx(min(map(ranked, possible)), abs=1e-8)
