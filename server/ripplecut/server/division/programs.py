"""Dynamic programs that give consecutive pieces to a row of seats, for the greatest sum or product.

They use IEEE arithmetic alone, so every machine breaks their ties in the same way.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Ints

_NOTHING = 1e-30  # stands in for a value of 0, so that a product still tells the other seats' values apart
_DENSE = 20_000  # tables up to this size are filled whole


class Marks(NamedTuple):
    """Where a seat's piece may start or end, in rising order, and its value of the cake up to there."""

    points: Floats
    levels: Floats


def best_sum(points: Floats, starts: Floats, ends: Floats, fee: float = 1e-15) -> list[float]:
    """The cuts among `points` (0 to 1) with the greatest sum of values.

    Seat k values the piece between points s and t at `ends[k, t] - starts[k, s]`. It gets a piece only if
    that adds more than `fee`.
    """
    # After each seat, best[t] is the greatest sum for the cake up to point t. The best start for a piece that
    # ends at t is the s <= t with the greatest best[s] - start[s], which is a running maximum.
    index = np.arange(len(points))
    best, sources = np.where(index == 0, 0.0, -np.inf), []
    for start, end in zip(starts, ends, strict=True):
        before = best - start
        record = np.maximum.accumulate(before)
        source = np.maximum.accumulate(np.where(before == record, index, 0))
        served = record + end - fee
        sources.append(np.where(served > best, source, index))
        best = np.maximum(served, best)
    return _trace(sources, [points] * len(sources), len(points) - 1)


def best_product(starts: Sequence[Marks], ends: Sequence[Marks]) -> list[float]:
    """The cuts with the greatest product of values.

    Seat k's piece runs from one of `starts[k]` to one of `ends[k]`, which has the points of `starts[k + 1]`.
    """
    best, sources = np.where(starts[0].points == 0, 1.0, 0.0), []
    for start, end in zip(starts, ends, strict=True):
        source, products = np.zeros(len(end.points), np.intp), np.zeros(len(end.points))
        blocks = [(0, len(end.points), 0, len(start.points))]
        while blocks:
            # The best start never moves left as the end moves right, so one row splits a large table.
            top, bottom, left, right = blocks.pop()
            dense = (bottom - top) * (right - left) <= _DENSE or bottom - top < 3
            middle = (top + bottom) // 2
            rows, columns = slice(top, bottom) if dense else slice(middle, middle + 1), slice(left, right)
            table = best[columns] * np.maximum(end.levels[rows, None] - start.levels[columns], _NOTHING)
            table[end.points[rows, None] < start.points[columns]] = -1.0
            source[rows], products[rows] = left + table.argmax(axis=1), table.max(axis=1)
            if not dense:
                blocks += [
                    (top, middle, left, source[middle] + 1),
                    (middle + 1, bottom, source[middle], right),
                ]
        best = np.maximum(products, 0.0) / max(products.max(), 1e-300)
        sources.append(source)
    return _trace(sources, [start.points for start in starts], len(best) - 1)


def best_product_on(points: Floats, levels: Floats) -> list[float]:
    """`best_product` where every cut is one of `points` (0 to 1), and seat k's curve there is `levels[k]`."""
    marks = [Marks(points, row) for row in levels]
    return best_product(marks, marks)


def _trace(sources: Sequence[Ints], points: Sequence[Floats], end: int) -> list[float]:
    """Read the cuts off from right to left. `sources[k][t]` is where seat k starts if it ends at t."""
    cuts = []
    for source, choices in zip(sources[:0:-1], points[:0:-1], strict=True):
        end = source[end]
        cuts.append(float(choices[end]))
    return sorted(cuts)
