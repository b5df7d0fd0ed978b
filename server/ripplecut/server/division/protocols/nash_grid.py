"""The approximation scheme for Nash welfare: a fine grid, and a dynamic program over it.

No interval of the grid is worth more than precision / 8n to anyone. Every seat has at least 1 / 4n at the
optimum, so moving the optimal cuts onto the grid costs each seat at most that fraction of its value.

Here Ana's density is 1 and Ben's is 3x^2, so a cut at x gives the product x (1 - x^3). That is greatest at
4^(-1/3), or 0.63, and the grid has a point close to it:

>>> from ripplecut.server import solve
>>> seats = {"Ana": "uniform", "Ben": "polynomial:coefficients=[0,0,3]"}
>>> ana, ben = solve(seats, protocol="nash-grid").result["allocation"]
>>> [round(x, 2) for x in ana["pieces"][0]], round(ana["value"] * ben["value"], 2)
([0.0, 0.63], 0.47)
"""

from math import ceil

from ..bisection import SOURCE
from ..grids import QUERY_LIMIT, divide_on, refuse_past_limit
from ..order import mlrp_order
from ..problem import Problem
from ..programs import best_product_on
from ..protocol import Division, Protocol, Steps, Table
from ..queries import Cut, Eval, Query


def run(table: Table) -> Steps[Division]:
    order = yield from mlrp_order(table)
    table.chapter(
        "The grid",
        "Each round adds a point, so that no part between two is worth much to anyone. A dynamic program "
        "then chooses the cuts among them.",
    )
    grid = yield from _grid(table)
    return (yield from divide_on(table, order, grid, best_product_on))


def _grid(table: Table) -> Steps[list[float]]:
    """From each point, go on to the nearest place where some seat has gained one step of value."""
    step = max(table.precision / (8 * table.n), table.resolution)
    grid = [0.0]
    for _ in range(ceil(table.n / step)):  # true answers reach the end by then
        here = grid[-1]
        # The cumulative values are asked along the way, where the nearest mark has just fixed one of them.
        # They come first, because a cut from a point of unknown level is slow to check.
        queries: list[Query] = [Eval(0.0, here), Cut(here, step)]
        replies = yield from table.ask([(seat, query) for query in queries for seat in range(table.n)])
        nearest = min(replies[table.n :])
        if table.resolution:
            nearest = max(nearest, round(here + table.resolution, 12))
        if not here < nearest < 1:
            break
        grid.append(nearest)
    return [*grid, 1.0]


def _check(problem: Problem, precision: float, _: object) -> None:
    n = problem.n
    # There are up to 8n^2 / precision points, and each takes a cut and an eval from every seat.
    refuse_past_limit(round(16 * n**3 / precision), "nash-grid", n, precision, "nash")


PROTOCOL = Protocol(
    name="nash-grid",
    run=run,
    promise="nash",
    summary="Lay a grid that is fine for every seat, and choose the cuts on it by dynamic programming.",
    assumptions=f"MLRP. It refuses a precision where 16 n^3 / precision queries exceed {QUERY_LIMIT:,}.",
    citation=f"{SOURCE}, the FPTAS for Nash social welfare",
    default_precision=0.1,
    check=_check,
    assumes_mlrp=True,
)
