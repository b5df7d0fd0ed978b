"""`switching-points` and `nash-grid`, and the dynamic programs under them."""

from itertools import combinations_with_replacement, pairwise

import numpy as np
import pytest

from ripplecut.server.division import programs
from ripplecut.server.division.protocols import find
from ripplecut.server.division.queries import Eval
from ripplecut.server.errors import Refusal
from tests.support import optima
from tests.support.groups import FAMILIES, draw
from tests.support.play import play, problem_of
from tests.support.truth import polynomial

RISING_AND_FLAT = [polynomial(0, 0, 3), polynomial(1)]


@pytest.mark.parametrize("family", FAMILIES)
def test_switching_points_reach_the_optimum_and_show_it(family):
    group = draw(family, 4, 0)
    played = play("switching-points", group, 1e-6)
    assert played.certificate["met"]
    assert (
        optima.true_gap("utilitarian", group, played.values.diagonal()) <= played.certificate["gap"] + 1e-13
    )


@pytest.mark.parametrize("family", ["linear", "laplace", "sharp", "holes", "intervals", "spikes"])
def test_the_grid_is_within_its_factor_and_shows_it(family):
    group = draw(family, 3, 0)
    played = play("nash-grid", group, 0.4)
    assert played.certificate["met"]
    assert optima.true_gap("nash", group, played.values.diagonal()) <= played.certificate["gap"] + 1e-13
    assert played.queries <= 16 * 3**3 / 0.4


def test_the_papers_worked_cuts():
    played = play("switching-points", RISING_AND_FLAT, 1e-7, audit=False)
    assert played.division.order == (1, 0)
    assert played.cuts == pytest.approx([3**-0.5], abs=1e-7)
    assert played.certificate["met"]
    assert play("nash-grid", RISING_AND_FLAT, 0.05).cuts == pytest.approx([4 ** (-1 / 3)], abs=0.05 / 16)


def test_no_cell_of_the_grid_is_worth_more_than_a_step():
    played = play("nash-grid", RISING_AND_FLAT, 0.2, audit=False)
    evals = [query for seat in played.table.seats for _, query, _ in seat.answers if isinstance(query, Eval)]
    grid = sorted({0.0, 1.0, *(query.end for query in evals)})
    assert max(v.eval(*cell) for v in RISING_AND_FLAT for cell in pairwise(grid)) <= 0.2 / 16 + 1e-12
    assert len(evals) <= len(grid) + 2  # the seat whose mark became a point is not asked about it again


@pytest.mark.parametrize(
    ("name", "n", "precision", "message"),
    [
        ("nash-grid", 3, 1e-6, "432,000,000 queries .* limit is 200,000; use `nash`"),
        ("nash-grid", 11, 0.1, "212,960 queries"),
        ("switching-points", 51, 1e-6, "212,925 queries .* use `utilitarian`"),
    ],
)
def test_too_many_queries_are_refused_up_front(name, n, precision, message):
    with pytest.raises(Refusal, match=message) as refusal:
        find(name).check(problem_of(n), precision, {})
    assert refusal.value.field == "precision"


@pytest.mark.parametrize(("name", "n"), [("nash-grid", 10), ("switching-points", 49)])
def test_the_default_precision_is_workable(name, n):
    assert find(name).check(problem_of(n), find(name).default_precision, {}) is None


@pytest.mark.parametrize("name", ["switching-points", "nash-grid"])
def test_people_get_a_good_allocation_and_a_true_bound(name):
    group = draw("gaussian-wide", 3, 1)
    played = play(name, group, 0.02, resolution=0.01)
    true = optima.true_gap(find(name).promise, group, played.values.diagonal())
    assert true <= min(played.certificate["gap"] + played.certificate["uncertainty"], 0.03)


@pytest.mark.parametrize("seed", range(10))
def test_the_programs_match_trying_every_choice_of_cuts(seed, monkeypatch):
    monkeypatch.setattr(programs, "_DENSE", 4)  # so that even these small tables are split
    rng, points = np.random.default_rng(seed), np.linspace(0, 1, 13)
    cells = rng.random((4, 12)) * (rng.random((4, 12)) < 0.7)
    levels = np.cumsum(np.c_[np.zeros(4), cells / cells.sum(1, keepdims=True)], axis=1)

    def values(cuts):
        ends = np.searchsorted(points, [0, *cuts, 1])
        return levels[range(4), ends[1:]] - levels[range(4), ends[:-1]]

    every = np.array([values(cuts) for cuts in combinations_with_replacement(points, 3)])
    assert values(programs.best_sum(points, levels, levels)).sum() == pytest.approx(every.sum(1).max())
    assert values(programs.best_product_on(points, levels)).prod() == pytest.approx(every.prod(1).max())
