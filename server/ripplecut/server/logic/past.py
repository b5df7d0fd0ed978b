"""Which cells have begun at a given time. The time is recorded in a `Moment`, so replay needs no clock."""

from bisect import bisect_right
from datetime import datetime
from functools import lru_cache

from ripplecut.client.cake import Cake

from .cell_names import cell_times
from .events import Moment


def moment(cake: Cake, at: datetime) -> Moment:
    """`at` has an offset. A cake without a time zone goes by the wall clock that `at` shows."""
    starts, ends, zoned = _edges(cake)
    seconds = _seconds(at if zoned else at.replace(tzinfo=None))
    return Moment(at.isoformat(), bisect_right(starts, seconds), bisect_right(ends, seconds))


@lru_cache(maxsize=64)
def _edges(cake: Cake) -> tuple[list[float], list[float], bool]:
    """When each cell starts and ends, and whether those are real moments. Undated cells never begin."""
    spans = cell_times(cake)
    zoned = bool(spans and spans[0][0].tzinfo)
    return [_seconds(start) for start, _ in spans], [_seconds(end) for _, end in spans], zoned


def _seconds(at: datetime) -> float:
    return at.timestamp() if at.tzinfo else (at - datetime(1970, 1, 1)).total_seconds()
