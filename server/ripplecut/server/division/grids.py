"""What the published welfare protocols share: every seat's curve on a grid, and a limit on the cost."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from math import ceil

import numpy as np

from ..errors import Refusal
from .arrays import Floats
from .protocol import Division, Plan, Steps, Table
from .queries import Eval

QUERY_LIMIT = 200_000

Program = Callable[[Floats, Floats], list[float]]
"""The best cuts, given the grid and each seat's curve on it."""


def refuse_past_limit(count: float, name: str, n: int, precision: float, alternative: str) -> None:
    """Raise `Refusal` if a protocol could take more queries than the limit."""
    if count > QUERY_LIMIT:
        raise Refusal(
            "precision",
            f"{name} could take {ceil(count):,} queries for {n} seats at precision {precision:g}, and its "
            f"limit is {QUERY_LIMIT:,}; use `{alternative}`, or a coarser precision, or fewer seats",
        )


def divide_on(table: Table, order: Sequence[int], grid: Sequence[float], program: Program) -> Steps[Division]:
    """Learn one cumulative value for each seat and point of the grid (0 to 1), and run the program."""
    replies = yield from table.ask([(seat, Eval(0.0, x)) for seat in order for x in grid])
    size = len(grid)
    levels = [list(accumulate(replies[k * size : (k + 1) * size], max)) for k in range(table.n)]
    plan = yield from table.think(partial(_solve, program, grid, levels))
    return Division.connected(order, plan.cuts)


def _solve(program: Program, grid: Sequence[float], levels: Sequence[Sequence[float]]) -> Plan:
    return Plan(cuts=tuple(program(np.array(grid), np.array(levels))))
