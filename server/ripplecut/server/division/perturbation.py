"""BinSearch on Barman and Rathi's perturbation of ordered intervals, in decimal arithmetic.

Outside its interval, a seat's density falls by a factor H at every later seat's right end and at every
earlier seat's left end. That gives MLRP, but spans H^n, which floats cannot hold.

Each seat can magnify an error in the first cut by H or more. Rather than carry thousands of digits, the
search keeps a ripple that falls short and one that overshoots, and bisects on the first cut where they
differ. They agree on the cuts before it, so the seat whose indifference placed this cut is still
indifferent, to twenty digits, anywhere between the two.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from decimal import Context, Decimal, localcontext

from .protocol import Plan
from .queries import Piece

_DIGITS = 38
_AGREEMENT = Decimal("1e-30")
_ZERO, _ONE = Decimal(0), Decimal(1)


def perturbed_ripple(intervals: Sequence[Piece], precision: float) -> Plan:
    """Cuts with envy of at most precision / 4, for intervals whose starts and ends are both in order."""
    n = len(intervals)
    with localcontext(Context(prec=_DIGITS)):
        densities = _Densities(intervals, precision)
        short, over = [_ZERO] * (n + 1), [_ZERO] + [_ONE] * n
        for k in range(1, n):
            while abs(over[k] - short[k]) > _AGREEMENT:
                points = [*short[:k], max((short[k] + over[k]) / 2, short[k - 1])]
                for seat in range(k - 1, n - 1):
                    points.append(densities.ripple(seat, points[-2], points[-1]))
                short, over = (points, over) if points[-1] < 1 else (short, points)
    return Plan(cuts=tuple(map(float, short[1:-1])))


class _Densities:
    """Every seat's perturbed density, which is constant between neighbouring ends of intervals."""

    def __init__(self, intervals: Sequence[Piece], precision: float) -> None:
        starts, ends = ([+Decimal(interval[side]) for interval in intervals] for side in (0, 1))
        heights = [1 / (end - start) for start, end in zip(starts, ends, strict=True)]
        factor = 8 * max(heights) / Decimal(precision)
        powers = [factor**-fall for fall in range(len(intervals) + 1)]
        self.edges = sorted({_ZERO, _ONE, *starts, *ends})
        passed = [(bisect_right(starts, x), bisect_right(ends, x)) for x in self.edges[:-1]]
        self.heights = [
            [height * powers[max(seat + 1 - begun, 0) + max(ended - seat, 0)] for begun, ended in passed]
            for seat, height in enumerate(heights)
        ]

    def ripple(self, seat: int, start: Decimal, x: Decimal) -> Decimal:
        """The point y where the seat values [x, y] as much as [start, x], or 1 if there is none."""
        if x == start or x == 1:
            return x
        edges, density, value = self.edges, self.heights[seat], _ZERO
        for k in range(bisect_right(edges, start) - 1, bisect_left(edges, x)):
            value += density[k] * (min(edges[k + 1], x) - max(edges[k], start))
        for k in range(bisect_right(edges, x) - 1, len(density)):
            room = density[k] * (edges[k + 1] - x)
            if value < room:
                return x + value / density[k]
            value, x = value - room, edges[k + 1]
        return _ONE
