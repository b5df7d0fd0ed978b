"""From seats' answers and shares to the arrays that the search works on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..knowledge import Knowledge
from ..problem import Problem
from ..protocol import Division
from ..queries import Share
from ..shares import cell_pieces
from .instance import Instance, Rank, broken_rule, owners_of


@dataclass(frozen=True, kw_only=True)
class Searched(Division):
    """A division from our own search, which alone can say how good it is."""

    proved: bool
    bound: Rank


def cell_values(problem: Problem, seat: Knowledge) -> list[float | None]:
    """What the seat has said of each cell."""
    return [seat.stated(*piece) for piece in cell_pieces(problem.cells or 0)]


def values_every_cell(problem: Problem, seat: Knowledge) -> bool:
    return None not in cell_values(problem, seat)


def stated_instance(
    problem: Problem, seats: Sequence[Knowledge], cannot: Sequence[frozenset[int]]
) -> Instance:
    """Every seat must have valued every cell."""
    return _instance(problem, [cell_values(problem, seat) for seat in seats], cannot)


def broken_rule_in(problem: Problem, cannot: Sequence[frozenset[int]], shares: Sequence[Share]) -> str | None:
    cells = problem.cells or 0
    return broken_rule(_instance(problem, [[0.0] * cells] * problem.n, cannot), owners_of(shares, cells))


def _instance(
    problem: Problem, values: Sequence[Sequence[float | None]], cannot: Sequence[frozenset[int]]
) -> Instance:
    barred = np.zeros((problem.n, problem.cells or 0), bool)
    for seat, cells in enumerate(cannot):
        barred[seat, list(cells)] = True
    return Instance(problem, np.array(values, float), barred)
