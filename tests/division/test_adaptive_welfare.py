"""The adaptive `utilitarian` and `nash`, against solvers with full knowledge."""

import json

import numpy as np
import pytest

from ripplecut.server import ReplayError, replay
from ripplecut.server.division.adaptive import welfare
from ripplecut.server.division.adaptive.model import Model
from ripplecut.server.division.adaptive.proposal import proposal
from ripplecut.server.division.protocol import Division
from ripplecut.server.division.protocols import find
from ripplecut.server.division.queries import Eval
from ripplecut.server.division.run import Run
from ripplecut.server.logic.local import solve
from ripplecut.server.logic.settings import Settings
from tests.support import optima
from tests.support.evidence import true_values
from tests.support.groups import FAMILIES, draw
from tests.support.play import play, truthful
from tests.support.truth import MLRP_FAMILIES, polynomial, steps

both = pytest.mark.parametrize("name", ["utilitarian", "nash"])


def true_gap(name, group, played):
    return optima.true_gap(name, group, played.values.diagonal())


def assert_certified(name, group, played):
    assert played.certificate["met"]
    assert true_gap(name, group, played) <= played.certificate["gap"] + 1e-13
    assert all(len(share) <= 1 for share in played.division.shares)


def transcript(name, group):
    seats = [{"name": f"p{k}"} for k in range(len(group))]
    return solve(Settings.model_validate({"protocol": name, "seats": seats}), group)


@both
@pytest.mark.parametrize("family", FAMILIES)
def test_the_optimum_is_reached_and_certified(name, family):
    group = draw(family, 4, 0)
    played = play(name, group)
    assert_certified(name, group, played)
    assert played.rounds <= 16


@pytest.mark.parametrize(("name", "cut"), [("utilitarian", 3**-0.5), ("nash", 4 ** (-1 / 3))])
def test_the_papers_worked_cuts_at_the_finest_precision(name, cut):
    played = play(name, [polynomial(0, 0, 3), polynomial(1)], 1e-12)
    assert played.certificate["met"]
    assert played.division.order == (1, 0)
    assert played.cuts == pytest.approx([cut], abs=1e-6)


@pytest.mark.parametrize(
    ("name", "n", "queries", "rounds"),
    [("nash", 3, 17, 9), ("nash", 10, 36, 13), ("utilitarian", 3, 20, 12), ("utilitarian", 10, 36, 15)],
)
def test_few_questions(name, n, queries, rounds):
    games = [play(name, draw(family, n, 1)) for family in MLRP_FAMILIES[:: 1 + n // 10]]
    assert all(played.certificate["met"] for played in games)
    assert np.mean([played.queries / n for played in games]) <= queries
    assert np.mean([played.rounds for played in games]) <= rounds


@both
def test_thirty_seats_need_no_audit_and_few_questions(name):
    group = draw("logistic", 30, 0)
    played = play(name, group, audit=False)
    assert_certified(name, group, played)
    assert played.queries <= 30 * 30


@both
@pytest.mark.parametrize("family", ["gaussian-wide", "exponential", "steps", "identical"])
def test_people_are_asked_about_round_positions_and_the_bound_is_true(name, family):
    group = draw(family, 3, 2)
    played = play(name, group, 0.02, resolution=0.01)
    claims, asked = played.certificate, [query for seat in played.table.seats for _, query, _ in seat.answers]
    assert true_gap(name, group, played) <= min(claims["gap"] + claims["uncertainty"], 0.03)
    assert len(asked) <= 3 * 18
    assert all(x == round(x, 2) for query in asked for x in (query.start, query.end))


@both
def test_a_program_that_keeps_nine_decimals_is_still_certified(name):
    def reply(valuation, query, resolution):
        return round(truthful(valuation, query), 9)

    group = draw("laplace", 4, 3)
    played = play(name, group, 1e-5, reply=reply)
    assert played.certificate["met"]
    assert true_gap(name, group, played) <= played.certificate["gap"] + 1e-8


@both
@pytest.mark.parametrize("n", [2, 3, 4])
def test_without_mlrp_the_allocation_is_good_and_nothing_is_claimed(name, n):
    group = draw("arbitrary", n, 0)
    played = play(name, group)
    claims = played.certificate
    assert (claims["mlrp"], claims["met"], claims["gap"]) == ("violated", False, None)
    own = played.values.diagonal()
    reached = own.sum() if name == "utilitarian" else own.prod() ** (1 / n)
    assert reached >= 0.97 * optima.best_connected(group, name)


@both
def test_seats_with_the_same_median_are_not_taken_to_be_identical(name):
    played = play(name, [steps([1, 1, 1]), steps([1, 4, 1])])
    assert played.certificate["mlrp"] == "violated"


@both
@pytest.mark.parametrize(("budget", "worst"), [(1, np.inf), (4, 0.2), (10, 0.02)])
def test_the_query_budget_is_kept_audit_included(name, budget, worst):
    group = draw("gaussian-narrow", 3, 0)
    played = play(name, group, query_budget=budget, audit=budget > 1)
    assert max(len(seat.answers) for seat in played.table.seats) <= budget
    assert not played.certificate["met"]
    assert "budget" in played.division.explanation
    assert true_gap(name, group, played) <= min(played.certificate["gap"], worst)


@both
def test_a_restart_goes_on_from_the_answers(name):
    group = draw("beta", 4, 0)
    run = Run(find(name), play(name, group).table, audit=False)
    division = run.resume(run.step.solve())
    assert isinstance(division, Division)
    assert optima.true_gap(name, group, true_values(group, division.shares).diagonal()) <= 1e-6


@pytest.mark.parametrize("resolution", [0.0, 0.01, 0.5])
@pytest.mark.parametrize("name", ["utilitarian", "nash", "switching-points", "nash-grid"])
def test_it_ends_for_any_answers(name, resolution, seed=0):
    rng = np.random.default_rng(seed)
    for fraction in (lambda: 0, lambda: 1, lambda: 1e-300, rng.random, lambda: rng.integers(2)):

        def reply(valuation, query, resolution, fraction=fraction):
            least = 0.0 if isinstance(query, Eval) else query.start
            return min(least + (1 - least) * float(fraction()), 1.0)

        precision = 0.5 if name == "nash-grid" else 1e-9
        played = play(name, draw("linear", 3, 0), precision, resolution, reply=reply, lenient=True)
        claims = json.loads(json.dumps(played.certificate, allow_nan=False))
        assert played.queries < 1500
        assert not (claims["met"] and any(seat.contradictions for seat in played.table.seats))


@both
@pytest.mark.parametrize("family", ["linear", "steps", "identical", "arbitrary"])
@pytest.mark.parametrize("error", [1e-15, 1e-9])
def test_replay_survives_other_last_digits(name, family, error, monkeypatch):
    solved, rng, exact = transcript(name, draw(family, 4, 1)), np.random.default_rng(0), Model.cdf

    def cdf(model, seats, x):
        levels = exact(model, seats, x)
        return np.clip(levels * (1 + error * rng.uniform(-1, 1, np.shape(levels))), 0, 1)

    monkeypatch.setattr(Model, "cdf", cdf)
    assert replay(solved.lines).result == solved.result


@both
@pytest.mark.parametrize("forgery", ["stops early", "moves a cut"])
def test_replay_rejects_a_plan_that_gives_up_welfare(name, forgery, monkeypatch):
    honest = welfare._propose

    def forged(objective, model, history):
        plan = honest(objective, model, history)
        if forgery == "stops early":
            return proposal(plan.order, plan.cuts, final=True) if len(history) == 2 else plan
        return proposal(plan.order, np.add(plan.cuts, 0.01), final=True) if welfare.is_final(plan) else plan

    with monkeypatch.context() as patch:
        patch.setattr(welfare, "_propose", forged)
        solved = transcript(name, draw("logistic", 3, 0))
    with pytest.raises(ReplayError, match="plan does not follow"):
        replay(solved.lines)
