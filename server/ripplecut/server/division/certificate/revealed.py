"""The envy that a seat's moves leave room for, where bounds on one share at a time cannot tell.

It is a linear program in the values of the stretches between all the points mentioned. The solver only
proposes multipliers: the bound is worked out from them here, and holds whatever they are.
"""

from collections.abc import Sequence
from itertools import chain, pairwise, product
from math import fsum, inf, prod

from ..comparisons import Case
from ..knowledge import Knowledge
from ..queries import Piece, Share

_MOST_CASES = 16
_INFEASIBLE = 2  # linprog's status

_Row = tuple[list[tuple[float, Piece]], float]
"""Pieces with their weights, and the most that their weighted values add up to."""


def most_envy(seat: Knowledge, own: Share, others: Sequence[Share]) -> float:
    """An upper bound on how much more than `own` any of `others` is worth, or infinity if there is none."""
    if not seat.cases or prod(map(len, seat.cases.values())) > _MOST_CASES:
        return inf
    known = [([(1.0 if a < b else -1.0, (min(a, b), max(a, b)))], most) for a, b, most in seat.limits()]
    envies = (
        _maximum(
            [*((1.0, piece) for piece in other), *((-1.0, piece) for piece in own)],
            known + _rows(list(chain(*cases)), seat.noise),
        )
        for cases in product(*seat.cases.values())
        for other in others
    )
    # If no case can hold, the moves contradict each other, and show nothing.
    return max((envy for envy in envies if envy is not None), default=inf)


def _rows(case: Case, noise: float) -> list[_Row]:
    return [([(1.0, each.piece), (-each.ratio, each.other)], each.slack(noise)) for each in case]


def _maximum(objective: list[tuple[float, Piece]], rows: list[_Row]) -> float | None:
    """None if the rows cannot all hold."""
    from scipy.optimize import linprog  # slow to load, and only moves need it here

    sums = [objective, *(terms for terms, _ in rows)]
    stretches = list(
        pairwise(sorted({0.0, 1.0, *(x for terms in sums for _, piece in terms for x in piece)}))
    )
    gains, *matrix = (
        [fsum(weight for weight, (a, b) in terms if a <= start and end <= b) for start, end in stretches]
        for terms in sums
    )
    limits = [most for _, most in rows]
    solved = linprog([-gain for gain in gains], matrix, limits, [[1.0] * len(stretches)], [1.0])
    if not solved.success:
        return None if solved.status == _INFEASIBLE else inf
    prices = [max(-float(marginal), 0.0) for marginal in solved.ineqlin.marginals]

    def priced(column: Sequence[float]) -> float:
        return fsum(price * each for price, each in zip(prices, column, strict=True))

    # The stretches' values add up to 1, so what the prices leave over is at most its largest entry.
    columns = zip(*matrix, strict=True)
    return priced(limits) + max(gain - priced(column) for gain, column in zip(gains, columns, strict=True))
