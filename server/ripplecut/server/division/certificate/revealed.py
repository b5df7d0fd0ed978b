"""The envy that a seat's moves leave room for, where bounds on one share at a time cannot tell.

It is a linear program in the values of the stretches between all the points mentioned. The solver only
proposes multipliers: the bound is worked out from them here, and holds whatever they are.
"""

from collections.abc import Sequence
from itertools import chain, pairwise, product
from math import fsum, inf, prod
from typing import Any

from ..comparisons import Case
from ..knowledge import Knowledge
from ..queries import Piece, Share

_MOST_CASES = 16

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
    sums = [objective, *(terms for terms, _ in rows)]
    stretches = list(
        pairwise(sorted({0.0, 1.0, *(x for terms in sums for _, piece in terms for x in piece)}))
    )
    gains, *matrix = (
        [fsum(weight for weight, (a, b) in terms if a <= start and end <= b) for start, end in stretches]
        for terms in sums
    )
    limits = [most for _, most in rows]
    if (prices := _prices(gains, matrix, limits)) is None:
        return None

    def priced(column: Sequence[float]) -> float:
        return fsum(price * each for price, each in zip(prices, column, strict=True))

    # The stretches' values add up to 1, so what the prices leave over is at most its largest entry.
    columns = zip(*matrix, strict=True)
    return priced(limits) + max(gain - priced(column) for gain, column in zip(gains, columns, strict=True))


def _prices(gains: list[float], matrix: list[list[float]], limits: list[float]) -> list[float] | None:
    """A multiplier for each row, where the columns add up to 1. None if the rows cannot all hold."""
    import highspy  # only moves need it here

    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)  # every model of a process must ask for the same number
    count, columns = len(gains), list(range(len(gains)))
    highs.addVars(count, [0.0] * count, [inf] * count)
    highs.changeColsCost(count, columns, [-gain for gain in gains])
    for row, most in zip(matrix, limits, strict=True):
        highs.addRow(-inf, most, count, columns, row)
    highs.addRow(1.0, 1.0, count, columns, [1.0] * count)
    highs.run()
    if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        return None if status == highspy.HighsModelStatus.kInfeasible else [0.0] * len(limits)
    return [max(-dual, 0.0) for dual in highs.getSolution().row_dual[:-1]]
