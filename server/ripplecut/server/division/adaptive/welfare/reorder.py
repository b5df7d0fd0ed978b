"""Without MLRP no order is known to be best: search the orders on the model, and claim nothing."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations

import numpy as np
from scipy.optimize import linear_sum_assignment

from ...arrays import Floats
from ...protocol import Plan
from ..model import Model, pieces
from .incumbent import Incumbent
from .objectives import Objective, even_grid
from .questions import Question, spread

_MOST_ROUNDS = 8
_WORTH_ASKING = 1e-3  # the least gain that the model has to promise for another round
_MOST_POINTS = 24
_EFFORT = 2400  # orders to start from, times the square of the seats

Allocation = tuple[Sequence[int], Sequence[float]]


def search(
    objective: Objective, model: Model, incumbent: Incumbent, history: Sequence[Plan]
) -> tuple[Sequence[int], Sequence[float], Iterator[list[Question]]]:
    """The allocation to settle for, and the questions that could improve on it."""

    def loss(allocation: Allocation) -> float:
        return objective.loss(model, *allocation)

    grid = even_grid(model, 60 + 2 * model.n)
    levels = model.cdf(model.seats[:, None], grid)
    known = [incumbent.order, *(plan.order for plan in history[-1:])]
    order, hoped = min(
        (_improve(objective, grid, levels, start) for start in _starts(model.n, known)), key=loss
    )
    measured = objective.measured_cuts([incumbent.seats[seat] for seat in order], model.precision)
    batches = []
    if len(history) < _MOST_ROUNDS and loss((order, measured)) - loss((order, hoped)) > _WORTH_ASKING:
        ends = zip(order, pairwise([0.0, *hoped, 1.0]), strict=True)
        batches.append([(seat, x) for seat, piece in ends if piece[0] < piece[1] for x in piece])
    # A curve can hide anything between two knots, so first see that everyone has enough of them.
    wanted = min(2 * model.n + (2 if model.resolutions.any() else 8), _MOST_POINTS)
    if len(history) < _MOST_ROUNDS and min(len(sketch.points) - 2 for sketch in model.sketches) < wanted:
        batches.insert(0, spread(model, wanted))
    return order, objective.likely_cuts(model, order, measured), iter(batches)


def _starts(n: int, known: Sequence[Sequence[int]]) -> list[Sequence[int]]:
    if n <= 5:
        return list(permutations(range(n)))
    rng = np.random.default_rng(n)
    return [*known, *(rng.permutation(n).tolist() for _ in range(_EFFORT // n**2))]


def _improve(objective: Objective, grid: Floats, levels: Floats, order: Sequence[int]) -> Allocation:
    """In turn, find the best cuts for the order and the best owners for the pieces."""
    cuts = objective.grid_cuts(grid, levels[list(order)])
    for _ in range(3):
        scores = objective.score(pieces(levels[:, np.searchsorted(grid, cuts)]))
        _, owners = linear_sum_assignment(scores.T, maximize=True)
        if scores[owners].trace() <= scores[list(order)].trace() + 1e-12:
            break
        order = owners.tolist()
        cuts = objective.grid_cuts(grid, levels[owners])
    return order, cuts
