"""Assignment is balanced, and follows from the seed."""

from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import Path

import pytest

from ripplecut.server import Refusal
from ripplecut.server.studies import assignment, checks, file, risks
from tests.studies.lab import PAIR, SOLO, source

DRAWN = {"drawn": {"family": "steps", "heights": {"min": 0, "max": 1, "count": 2, "whole": True}}}
GAUSSIAN = {"drawn": {"family": "gaussian", "mean": {"min": 0.2, "max": 0.8}, "sd": 0.2}}


def design(*sizes, **keys):
    treatments = [{"name": f"t{k}", "group_size": size} for k, size in enumerate(sizes)]
    return file.parse(source(**{"treatments": treatments} | keys))


def arms_in_turn(study, count):
    arms = assignment.arms(study)
    tally = [0] * len(arms)
    for _ in range(count):
        arm = assignment.next_arm(study, tally)
        tally[arm] += assignment.cohort_size(study, arms[arm])
        yield arm, list(tally)


def groups(study, period, size, members=None):
    members = {slot: slot + 1 for slot in range(size)} if members is None else members
    return list(assignment.groups(study, study.treatments[0], 1, size, period, members))


def partners(study, period, size):
    return {frozenset(place.participant for place in group) for group in groups(study, period, size)}


def test_treatments_never_differ_by_more_than_a_cohort():
    assert all(max(tally) - min(tally) <= 5 for _, tally in arms_in_turn(design(2, 3, 5), 200))


def test_the_order_of_treatments_follows_the_seed():
    first, again, other = ([arm for arm, _ in arms_in_turn(design(2, 2, 2, seed=s), 30)] for s in (1, 1, 2))
    assert first == again != other
    assert all(sorted(first[k : k + 3]) == [0, 1, 2] for k in range(0, 30, 3))


@pytest.mark.parametrize("count", range(1, 8))
def test_orders_balance_both_position_and_predecessor(count):
    arms = assignment.arms(design(*[2] * count, assignment="within"))
    assert all(sorted(arm) == list(range(count)) for arm in arms)
    positions = Counter(pair for arm in arms for pair in enumerate(arm))
    neighbours = Counter(pair for arm in arms for pair in pairwise(arm))
    assert (len(positions), len(set(positions.values()))) == (count * count, 1)
    assert (len(neighbours), len(set(neighbours.values()))) == (count * (count - 1), min(count - 1, 1))


def test_a_cohort_fits_every_group_size():
    assert assignment.cohort_size(design(2, 3, assignment="within"), (0, 1)) == 6
    assert assignment.cohort_size(design(3, matching="rematched"), (0,)) == 6


def test_groups_stay_or_are_rematched_and_seat_everyone_once():
    fixed, mixed = design(3), design(3, matching="rematched")
    assert len({frozenset(partners(fixed, period, 12)) for period in range(1, 7)}) == 1
    assert len({frozenset(partners(mixed, period, 12)) for period in range(1, 7)}) == 6
    for period in range(1, 7):
        assert sorted(each for group in partners(mixed, period, 12) for each in group) == list(range(1, 13))


def test_everyone_has_each_seat_in_turn():
    seats = {(p.participant, p.name) for period in (1, 2, 3) for p in groups(design(3), period, 3)[0]}
    assert len(seats) == 9


def test_bots_fill_vacancies_but_never_a_whole_group():
    study = design(treatments=[PAIR | {"protocol": "ripple", "group_size": 3, "bots": 1}])
    (group,) = groups(study, 1, 4, {3: 7})
    assert [(place.name, place.participant) for place in group] == [
        ("Bot 1", None),
        ("Player 2", 7),
        ("Bot 3", None),
    ]


@pytest.mark.parametrize("keep", [False, True])
def test_a_drawn_valuation_is_a_persons_own_and_is_kept_if_the_file_says_so(keep):
    study = design(2, matching="rematched", valuations=GAUSSIAN | {"keep": keep})
    places = [place for period in (1, 2, 3) for group in groups(study, period, 4) for place in group]
    means = {(place.participant, place.valuation["mean"]) for place in places}
    assert len(means) == len({mean for _, mean in means}) == (4 if keep else 12)
    assert all(0.2 <= mean <= 0.8 for _, mean in means)


def test_a_draw_that_is_no_valuation_is_drawn_again():
    places = [place for period in range(1, 30) for place in groups(design(2, valuations=DRAWN), period, 2)[0]]
    assert {tuple(place.valuation["heights"]) for place in places} == {(0, 1), (1, 0), (1, 1)}


def test_the_same_file_assigns_the_same_in_every_release():
    study = design(2, 2, 2, matching="rematched", valuations=GAUSSIAN)
    seats = [(p.participant, p.valuation["mean"]) for group in groups(study, 2, 4) for p in group]
    assert [arm for arm, _ in arms_in_turn(study, 6)] == [0, 2, 1, 1, 2, 0]
    assert assignment.slots(study, 1, 4) == [3, 1, 0, 2]
    assert seats == [(4, 0.611346), (3, 0.533639), (2, 0.22419), (1, 0.387328)]


def seats_by_condition(study, cohort, arm):
    """The seat numbers that a cohort's one person has in each phase and treatment."""
    seats = defaultdict(list)
    for period in study.paid_periods:
        treatment = study.treatments[assignment.treatment_in(study, arm, period)]
        (places,) = assignment.groups(study, treatment, cohort, 1, period, {0: 1})
        seats[study.phase_of(period).name, treatment.name].append(
            [p.participant for p in places].index(1) + 1
        )
    return seats


def test_in_the_example_a_person_has_the_same_role_blind_and_informed_and_roles_are_even():
    text = (Path(__file__).parents[2] / "examples/study.toml").read_text("utf-8")
    study, roles = checks.check(text), Counter()
    for cohort, (arm, _) in enumerate(arms_in_turn(study, 24), 1):
        seats = seats_by_condition(study, cohort, arm)
        for each in study.treatments:
            assert seats["blind", each.name] == seats["informed", each.name]
            roles[each.name, *seats["blind", each.name]] += 1
    assert all(count == 24 / (2 if name == "Cut and choose" else 3) for (name, _), count in roles.items())
    assert not list(risks.warnings(study))

    released = checks.check(text.replace("version = 3", "version = 2"))
    seats = seats_by_condition(released, 1, 0)
    assert [seats[phase, "Dubins-Spanier"] for phase in ("blind", "informed")] == [[2], [1]]
    warnings = list(risks.warnings(released))
    assert len(warnings) == 3
    assert all("confounded with role; `version = 3`" in warning for warning in warnings)


def test_a_treatment_fixes_roles_and_check_warns_only_where_something_else_differs_too():
    cutter, chooser = (SOLO | {"name": f"r{seat}", "roles": [seat]} for seat in (1, 2))
    study = checks.check(source(version=3, treatments=[cutter, chooser], assignment="within", periods=2))
    for cohort in (1, 2, 3):
        assert seats_by_condition(study, cohort, 0) == {("", "r1"): [1, 1], ("", "r2"): [2, 2]}
    assert not list(risks.warnings(study))
    informed = checks.check(source(version=3, treatments=[cutter, chooser | {"show_valuations": True}]))
    assert ["between 'r1' and 'r2'" in warning for warning in risks.warnings(informed)] == [True]
    for roles in ([], [3], [1, 2]):
        with pytest.raises(Refusal, match="a different seat from 1 to 2"):
            checks.check(source(treatments=[SOLO | {"roles": roles}]))


def test_rules_follow_a_seat_whoever_has_it():
    rules = [
        {"rule": "away", "seats": [1, "Player 2"], "cells": [0]},
        {"rule": "even", "owed": {"3": 1, "1": -1}},
    ]
    rota = {
        "name": "rota",
        "cake": {"cells": 3},
        "group_size": 4,
        "bots": 3,
        "posts": ["A", "B"],
        "rules": rules,
    }
    study = checks.check(source(version=3, treatments=[rota]))
    for cohort in range(1, 5):
        (places,) = assignment.groups(study, study.treatments[0], cohort, 1, 1, {0: 1})
        away, even = assignment.settings(study, study.treatments[0], 1, places).rules
        assert list(away.seats) == [place.name for place in places[:2]]
        assert dict(even.owed) == {places[2].name: 1, places[0].name: -1}
    with pytest.raises(Refusal) as refusal:
        checks.check(source(treatments=[rota | {"rules": [{"rule": "away", "seats": [9]}]}]))
    assert refusal.value.field.startswith("treatments[0].rules[0]")
