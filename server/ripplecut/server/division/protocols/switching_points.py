"""Utilitarian welfare: find where each two seats' densities cross, then choose the cuts among those points.

Under MLRP the earlier seat's lead in cumulative value rises up to the switching point and falls after it,
so halving the intervals beside the greatest lead closes in on that point. The paper stops at a width, which
takes the Lipschitz constant. Here a search stops once those intervals are worth little to its two seats.

Here Ana's density is 1 and Ben's is 3x^2. They cross at 1 / sqrt(3), and each gets the side that is worth
more to them than to the other:

>>> from ripplecut.server import solve
>>> seats = {"Ana": "uniform", "Ben": "polynomial:coefficients=[0,0,3]"}
>>> ana, ben = solve(seats, protocol="switching-points").result["allocation"]
>>> [round(x, 3) for x in ana["pieces"][0]], round(ana["value"] + ben["value"], 3)
([0.0, 0.577], 1.385)
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, combinations
from math import frexp
from typing import NamedTuple

from ..arrays import Floats
from ..bisection import SOURCE
from ..grids import QUERY_LIMIT, divide_on, refuse_past_limit
from ..order import mlrp_order
from ..problem import Problem
from ..programs import best_sum
from ..protocol import Division, Protocol, Steps, Table
from ..queries import Eval

_MAX_HALVINGS = 100  # more than the bits of a float, except next to 0


class Sample(NamedTuple):
    """What [0, x] is worth to the earlier and to the later seat of a pair."""

    x: float
    earlier: float
    later: float


def run(table: Table) -> Steps[Division]:
    order = yield from mlrp_order(table)
    table.chapter(
        "The switching points",
        "Under MLRP the densities of two seats cross once. Bisection finds that point for each pair, and a "
        "dynamic program chooses the cuts among them.",
    )
    points = yield from _switching_points(table, order)
    return (yield from divide_on(table, order, sorted({0.0, 1.0, *points}), _program))


def _switching_points(table: Table, order: Sequence[int]) -> Steps[list[float]]:
    """One for each pair of seats. All searches share their rounds, and their points where they can."""
    negligible = max(table.precision / (4 * table.n), 4 * table.resolution)
    brackets = {pair: [Sample(0.0, 0.0, 0.0), Sample(1.0, 1.0, 1.0)] for pair in combinations(order, 2)}
    for _ in range(_MAX_HALVINGS):
        wanted = []
        for pair, samples in brackets.items():
            brackets[pair], middles = _narrow(samples, negligible, table.resolution)
            wanted += [(pair, x) for x in middles]
        if not wanted:
            break
        replies = yield from table.ask([(seat, Eval(0.0, x)) for pair, x in wanted for seat in pair])
        for (pair, x), earlier, later in zip(wanted, replies[::2], replies[1::2], strict=True):
            brackets[pair] = sorted([*brackets[pair], Sample(x, earlier, later)])
    return [samples[_peak(samples)].x for samples in brackets.values()]


def _narrow(samples: list[Sample], negligible: float, resolution: float) -> tuple[list[Sample], list[float]]:
    """The samples that still bracket the switching point, and the points to ask about next."""
    worth = list(accumulate((sample.earlier + sample.later for sample in samples), max))
    at_peak = worth[_peak(samples)]
    # Look past intervals that are worthless to both: they do not show on which side the densities cross.
    first = max(bisect_left(worth, at_peak - negligible), 1)
    last = min(bisect_right(worth, at_peak + negligible), len(samples) - 1)
    middles = []
    for k in sorted({first, last}):
        start, end = samples[k - 1].x, samples[k].x
        middle = (start + end) / 2
        if worth[k] - worth[k - 1] > negligible and start + resolution / 2 < middle < end:
            middles.append(middle)
    return samples[first - 1 : last + 1], middles


def _peak(samples: Sequence[Sample]) -> int:
    return max(range(len(samples)), key=lambda k: samples[k].earlier - samples[k].later)


def _program(points: Floats, levels: Floats) -> list[float]:
    return best_sum(points, levels, levels)


def _check(problem: Problem, precision: float, _: object) -> None:
    n = problem.n
    # For each pair: two seats at two points in every halving, and then every seat at the point found.
    halvings = frexp(8 * n / precision)[1]
    refuse_past_limit(n * (n - 1) / 2 * (4 * halvings + n), "switching-points", n, precision, "utilitarian")


PROTOCOL = Protocol(
    name="switching-points",
    run=run,
    promise="utilitarian",
    summary="Bisect for where each two seats' densities cross, and choose the cuts by dynamic programming.",
    assumptions=f"MLRP. It refuses what could take over {QUERY_LIMIT:,} queries: 50 seats or more at 1e-6.",
    citation=f"{SOURCE}, the algorithm for social welfare",
    check=_check,
    assumes_mlrp=True,
)
