"""A bound on envy under MLRP, from what each seat says of its own piece and the next.

Of two neighbouring pieces, a later seat in the MLRP order likes the right one relatively more. So one
seat's ratio of the two bounds the ratio of every seat on one side of it, and these bounds multiply along
the cake. In a ripple each ratio is 1, which is Barman and Rathi's proof that it has no envy.
"""

from itertools import pairwise
from math import fsum, inf

from ..combine import by_first_piece
from .appraisal import Span, Spans
from .curves import Band
from .evidence import Evidence


def envy_under_mlrp(evidence: Evidence, spans: Spans) -> list[float] | None:
    """The most envy that each seat can have, or None unless there is one piece each in MLRP order."""
    if any(len(share) != 1 for share in evidence.shares):
        return None
    order, bands, precedes = (
        by_first_piece(evidence.shares),
        evidence.curves.bands,
        evidence.curves.precedes(),
    )
    # Seats that the answers cannot tell apart may be in the wrong order, but then their curves are close.
    apart = fsum(
        0.0 if precedes[left, right] and not precedes[right, left] else _distance(bands[left], bands[right])
        for left, right in pairwise(order)
    )
    if apart == inf:
        return None
    rows = [[spans[seat][owner] for owner in order] for seat in order]
    rightward, leftward = _rightward(rows), _rightward([row[::-1] for row in reversed(rows)])[::-1]
    # Each of up to n ratios then errs by 4 such distances, relative to a piece that is worth about 1/n.
    margin = 4 * len(order) ** 2 * apart
    by_seat = dict(zip(order, map(max, rightward, leftward), strict=True))
    return [by_seat[seat] + margin for seat in range(len(order))]


def _distance(left: Band, right: Band) -> float:
    """How far the right seat's curve can be above the left seat's anywhere, if one is convex in the other."""
    levels = ((left.floor(x), right.ceiling(x)) for x in left.points)
    return min(
        (max(high - low, 0.0) / min(low, 1 - high) for low, high in levels if 0 < low < 1 and 0 < high < 1),
        default=inf,
    )


def _rightward(rows: list[list[Span]]) -> list[float]:
    """The most that each seat can envy a piece to its right. Rows and columns run from left to right."""
    count = len(rows)
    ratios, last, envies = [inf] * (count - 1), 1.0, [0.0] * count
    for place in reversed(range(count)):
        row = rows[place]
        for k, (here, beside) in enumerate(pairwise(row)):
            if here.low > 0:
                ratios[k] = min(ratios[k], beside.high / here.low)
        last = min(last, row[-1].high)  # an earlier seat values the end of the cake no more than a later one
        own, product = row[place], 1.0
        for other in range(place + 1, count):
            product = inf if inf in (product, ratios[other - 1]) else product * ratios[other - 1]
            high = last if other == count - 1 else row[other].high
            bound = min(high - own.low, high * (1 - 1 / product)) if product > 1 else 0.0
            envies[place] = max(envies[place], bound, row[other].low - own.high)
    return envies
