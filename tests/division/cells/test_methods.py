"""The methods that large cases rely on, each alone on cases where the truth is known."""

import itertools

import numpy as np
import pytest

from ripplecut.server.division.cells.annealing import Annealer
from ripplecut.server.division.cells.bounds import Bounds
from ripplecut.server.division.cells.connected import one_piece_each
from ripplecut.server.division.cells.deadline import Deadline
from ripplecut.server.division.cells.effects import Effects
from ripplecut.server.division.cells.exhaustive import Exhaustive
from ripplecut.server.division.cells.incumbent import Incumbent, Level
from ripplecut.server.division.cells.level_program import LevelProgram
from ripplecut.server.division.cells.starts import blocks, picking_sequence
from ripplecut.server.division.cells.tatonnement import rounded_divisions
from tests.support.cells import best_goals, every_allocation, goals, house, instance_of, legal, stays, tiny


def no_hurry():
    return Deadline.after(3000)


def random_ratings(rng, most_seats=6, most_cells=14):
    shape = rng.integers(1, most_seats + 1), rng.integers(2, most_cells + 1)
    return rng.integers(0, rng.choice([2, 4, 100]), shape) ** rng.choice([1, 4])


@pytest.mark.parametrize("seed", [*range(200, 280), 178, 451])
def test_the_integer_program_and_the_bounds_prove_the_true_best(seed):
    instance = tiny(seed)
    best, truth = Incumbent(instance, np.random.default_rng(seed)), best_goals(instance)
    model, bounds = LevelProgram(best), Bounds(best)
    for level in *best.counted, Level.GAP, Level.ENVY, Level.LOSS, *[Level.TIES] * (not best.ties.spread):
        bounds.raise_floors()
        bound = best.bound()
        assert (*np.round(np.subtract(bound[:3], truth[:3]), 9), -bound.welfare - 1e-8) <= (0, 0, 0, truth[3])
        if not best.proved(level):
            model.relax(level, no_hurry())
            assert model.solve(level, None, no_hurry())
        assert best.proved(level)
    assert goals(instance, best.owners)[:3] == pytest.approx(truth[:3], abs=1e-7)
    assert goals(instance, best.owners)[3] == pytest.approx(truth[3], rel=5e-4, abs=1e-9)


def test_a_long_shortest_piece_is_kept_by_the_integer_program():
    ratings = np.zeros((2, 40))
    ratings[0, 17:20] = ratings[1, :17] = ratings[1, 20:] = 1
    best = Incumbent(instance_of(ratings, min_length=13), np.random.default_rng(0))
    for level in *best.counted, Level.GAP, Level.ENVY, Level.LOSS:
        LevelProgram(best).solve(level, None, no_hurry())
    assert stays(best.owners, 0) == [13]


def test_sperners_walk_and_its_rounding_leave_no_envy_beyond_one_cell():
    for seed in range(600):
        instance = instance_of(random_ratings(np.random.default_rng(seed)), max_pieces=1)
        owners = one_piece_each(instance.values, no_hurry())
        assert legal(instance, owners), seed
        assert goals(instance, owners)[:2] == (0, 0), seed


@pytest.mark.parametrize("burden", [False, True])
def test_tatonnement_gives_twenty_seats_one_piece_each_with_no_envy_beyond_one_cell(burden):
    instance = house(20, 365, 0, max_pieces=1, burden=burden)
    divisions = list(rounded_divisions(instance, 1000, np.random.default_rng(0)))
    assert all(legal(instance, owners) for owners in divisions)
    assert any(goals(instance, owners)[:2] == (0, 0) for owners in reversed(divisions))


@pytest.mark.parametrize("burden", [False, True])
def test_the_picking_sequence_leaves_no_envy_beyond_one_cell(burden):
    for seed in range(300):
        rng = np.random.default_rng(seed)
        ratings = random_ratings(rng, most_cells=30)
        instance = instance_of(
            ratings, burden=burden, entitlements=tuple(rng.integers(1, 9, len(ratings)) * 1.0)
        )
        assert goals(instance, picking_sequence(instance))[:2] == (0, 0), seed


def test_annealing_alone_removes_envy():
    instance = house(8, 52, 0, max_pieces=3, entitlements=(2, 2, 1, 1, 1, 1, 1, 1))
    best = Incumbent(instance, np.random.default_rng(0))
    best.offer(blocks(instance, np.arange(8)))
    assert goals(instance, best.owners)[2] > 0.1
    Annealer(best, Effects(best), Level.ENVY).run(best.owners, 500, 0.3, 1, no_hurry())
    assert goals(instance, best.owners)[:3] == (0, 0, 0)


def test_a_ceiling_on_the_cost_keeps_out_less_envy_but_proves_nothing_and_never_keeps_out_cover():
    instance = instance_of([[1, 1, 1, 9], [2, 2, 2, 3]], burden=True, entitlements=(1.0, 2.0))
    ranked = {owners: goals(instance, owners) for owners in every_allocation(instance)}
    cheap, fairer = next(
        (a, b)
        for a, b in itertools.permutations(ranked, 2)
        if ranked[a][:2] == ranked[b][:2] == (0, 0)
        and ranked[b][2] < ranked[a][2]
        and ranked[b][3] > ranked[a][3]
    )
    best = Incumbent(instance, np.random.default_rng(0))
    best.ceiling = 0
    assert best.offer(np.array(cheap)) and not best.offer(np.array(fairer))
    exhaustive = Exhaustive(best)
    exhaustive.run(no_hurry())
    assert not exhaustive.finished or goals(instance, best.owners)[:4] == best_goals(instance)[:4]
    assert best.bound().max_envy <= best_goals(instance)[2] + 1e-9
