"""Upper bounds on the best least value, for seats with MLRP.

Some optimal division is connected and in MLRP order. So take any points 0 = x_0 <= ... <= x_n = 1: in
that division, the seat at some place k gets no more than [x_k, x_k+1]. If no seat that can be at place
k values that piece above t, for every k, then the optimum is at most t. Seats that the answers do not
tell apart can each be at several places, which makes ties sound.
"""

from bisect import bisect_right
from collections.abc import Sequence

from ..knowledge import Knowledge
from ..queries import Cut, Eval, Share
from .appraisal import Spans
from .curves import ROUNDOFF, Band, Curves, is_exact

_WORK = 1_000_000  # steps of the knife that one search may take

_Cap = tuple[float, float, float]  # start, end, and the most that the piece is worth


def places(curves: Curves) -> list[list[int]]:
    """For each place in the MLRP order, the seats that can be there."""
    precedes, n = curves.precedes(), len(curves.seats)
    before, after = precedes.sum(0).tolist(), precedes.sum(1).tolist()
    everyone = list(range(n))
    if precedes.diagonal().any():
        return [everyone] * n
    return [[seat for seat in everyone if before[seat] <= k < n - after[seat]] for k in range(n)]


def pieces_bound(seats_at: Sequence[Sequence[int]], shares: Sequence[Share], spans: Spans) -> float:
    """The bound from an allocation's own cuts: in MLRP order, its greatest own value."""
    if any(len(share) > 1 for share in shares):
        return 1.0
    owners = sorted((k for k, share in enumerate(shares) if share), key=shares.__getitem__)
    return max(
        spans[seat][owner].high for seats, owner in zip(seats_at, owners, strict=False) for seat in seats
    )


def knife_bound(
    curves: Curves, seats_at: Sequence[Sequence[int]], low: float, high: float, as_stated: bool
) -> float:
    """The least target between `low` and `high` at which the answers make a moving knife run out of cake.

    It is `high` if there is none. With `as_stated`, rounded answers are taken at their word.
    """
    caps = [
        _caps(seat, band) if as_stated or is_exact(seat) else []
        for seat, band in zip(curves.seats, curves.bands, strict=True)
    ]

    def runs_out(target: float) -> bool:
        knife = 0.0
        for seats in seats_at:
            knife = min(_reach(curves.bands[seat], caps[seat], knife, target) for seat in seats)
        return knife == 1

    for _ in range(min(48, _WORK // sum(map(len, seats_at)))):
        middle = (low + high) / 2
        low, high = (low, middle) if runs_out(middle) else (middle, high)
    return high


def _caps(seat: Knowledge, band: Band) -> list[_Cap]:
    """The answers that say more about a piece than the band does."""
    stated = (
        (query.start, query.end, reply) if isinstance(query, Eval) else (query.start, reply, query.value)
        for _, query, reply in seat.answers
        if isinstance(query, Eval | Cut)
    )
    return [cap for cap in stated if cap[2] < band.ceiling(cap[1]) - band.floor(cap[0]) - ROUNDOFF / 10]


def _reach(band: Band, caps: list[_Cap], knife: float, target: float) -> float:
    """The furthest point up to which the cake from `knife` is known to be worth at most `target`."""
    reach = max(band.points[max(bisect_right(band.most, band.floor(knife) + target) - 1, 0)], knife)
    for start, end, most in caps:
        if end > reach and start <= knife and most <= target:
            reach = end
    return reach
