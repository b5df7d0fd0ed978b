"""`envy-free` against the true valuations."""

import numpy as np
import pytest

from ripplecut.server.division.adaptive.fallback import reserve
from ripplecut.server.division.protocol import Think
from ripplecut.server.division.protocols import find
from ripplecut.server.division.queries import Cut, Eval
from ripplecut.server.division.run import Run
from tests.support.play import play, table_for
from tests.support.truth import MLRP_FAMILIES, draw, interval, polynomial, spike, steps


def certified(group, precision=1e-6, **settings):
    played = play("envy-free", group, precision, **settings)
    assert played.envy <= precision + 1e-14
    assert played.certificate["met"]
    assert played.certificate["max_envy"] == pytest.approx(played.envy, abs=1e-11)  # a float step of a spike
    assert played.division.explanation is None
    assert all(len(share) == 1 for share in played.division.shares)
    return played


@pytest.mark.parametrize(
    ("families", "precision", "n", "queries", "rounds"),
    [
        (MLRP_FAMILIES, 1e-6, 3, 5, 4),
        (MLRP_FAMILIES, 1e-6, 5, 9, 5),
        (MLRP_FAMILIES, 1e-6, 10, 18, 7),
        (["arbitrary"], 1e-4, 3, 8, 5),
        (["arbitrary"], 1e-4, 5, 17, 7),
    ],
)
def test_it_asks_few_questions(families, precision, n, queries, rounds):
    runs = [certified(draw(families[k % len(families)], n, k), precision) for k in range(22)]
    assert np.mean([run.queries / n for run in runs]) <= queries
    assert np.mean([run.rounds for run in runs]) <= rounds


@pytest.mark.parametrize(("family", "rounds"), [("logistic", 12), ("steps", 100)])
def test_a_hundred_seats(family, rounds):
    assert certified(draw(family, 100, 0)).rounds <= rounds


@pytest.mark.parametrize("n", [2, 4, 10])
def test_sharp_gaussians(n):
    for seed in range(3):
        assert certified(draw("sharp", n, seed)).rounds <= 8


def test_known_cuts():
    golden = (5**0.5 - 1) / 2
    assert certified([polynomial(0.5, 1)] * 2, 1e-12).cuts == pytest.approx([golden], abs=1e-11)
    assert certified([polynomial(1)] * 5, 1e-12).cuts == pytest.approx([0.2, 0.4, 0.6, 0.8], abs=1e-11)
    assert certified([spike(1e4)] * 3).cuts == pytest.approx([1 - 1e-4, 1 - (1 - golden) / 1e4], abs=1e-9)


def rough(cells, seed):
    rng = np.random.default_rng(seed)
    return steps(10 ** rng.uniform(0, 6, cells) * (rng.random(cells) > 0.4))


NEEDLES = steps([0, 3, 0, 100, 0, 20, 0], [0, 0.1, 0.1001, 0.55, 0.550001, 0.7, 0.70001, 1])

AWKWARD = {
    "identical, with worthless stretches": draw("arbitrary", 1, 0) * 6,
    "three pairs of twins": draw("arbitrary", 3, 1) * 2,
    "nested intervals": [interval(0.4, 0.6), interval(0.1, 0.9), interval(0.45, 0.5), interval(0, 1)],
    "intervals with a gap": [interval(0.8, 0.9), interval(0.1, 0.2), interval(0.15, 0.5)],
    "one sliver for all": [interval(0.3, 0.300001)] * 5,
    "needles": [NEEDLES] * 4,
    "large tables": [rough(30_000, seed) for seed in range(6)],
    "one large table for all": [rough(3000, 0)] * 4,
    "twenty without MLRP": draw("arbitrary", 20, 0),
}


@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_valuations(kind):
    assert certified(AWKWARD[kind]).rounds <= 25


@pytest.mark.parametrize("seed", range(12))
def test_six_arbitrary_seats(seed):
    assert certified(draw("arbitrary", 6, seed)).certificate["assumes_mlrp"] is False


def test_it_proves_its_promise_with_the_audit_off():
    group = draw("arbitrary", 4, 0)
    assert certified(group, audit=False).division == certified(group).division


@pytest.mark.parametrize("budget", [1, 10, 13, 16, 19])
def test_past_its_budget_it_settles_for_proportional_shares(budget):
    group = [rough(3000, seed % 3) for seed in range(6)]
    played = play("envy-free", group, query_budget=budget)
    assert played.values.diagonal().min() >= 1 / 6 - 1e-12
    assert played.certificate["proportional"]
    assert not played.certificate["met"]
    assert "proportional" in played.division.explanation
    assert max(len(seat.answers) for seat in played.table.seats) <= max(budget, 10)


def test_a_restart_counts_earlier_answers_against_the_budget():
    seats = certified(draw("arbitrary", 4, 2)).table.seats

    def first_questions(budget):
        run = Run(find("envy-free"), table_for("envy-free", seats, 1e-6, query_budget=budget))
        while isinstance(run.step, Think):
            run.resume(run.step.solve())
        return {query for _, query in run.step.queries}

    spent = min(len(seat.answers) for seat in seats)
    assert all(isinstance(query, Eval) for query in first_questions(spent + 100))
    assert first_questions(spent + reserve(4)) == {Cut(0.0, 0.5)}
