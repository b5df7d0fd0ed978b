"""What each share is worth to each seat: as stated, and at the least and the most."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import fsum
from typing import NamedTuple

from ..knowledge import Knowledge
from ..protocol import ends_of
from ..queries import Eval, Share
from .curves import Band, Curves, is_exact

_FEW_PIECES = 24  # with more, a shortest-path search for every seat and piece takes too long


class Span(NamedTuple):
    """The least and the most that something is worth."""

    low: float
    high: float


Spans = list[list[Span]]


@dataclass(frozen=True)
class Appraisal:
    """Tables with seat i's value of share j at [i][j]."""

    values: list[list[float | None]]
    """As stated, or None where the answers leave it open."""
    stated: Spans
    """The stated value, and the true bounds where there is none."""
    true: Spans
    """Bounds that allow for rounding and noise."""
    resolution: float
    """The coarsest seat's."""

    def tidy(self, difference: float) -> float:
        return tidy(difference, self.resolution)


def tidy(difference: float, resolution: float) -> float:
    """Drop the float dust from a difference of rounded values: 0.22 - 0.2 must not exceed 0.02."""
    return round(difference, 10) if resolution >= 1e-6 else difference


def appraise(curves: Curves, shares: Sequence[Share]) -> Appraisal:
    """Value shares that tile the cake."""
    points = ends_of(shares)
    index = {x: k for k, x in enumerate(points)}
    # The ends of all pieces cut the cake into parts, and each share is a list of their numbers.
    parts = [[k for start, end in share for k in range(index[start], index[end])] for share in shares]
    appraisal = Appraisal([], [], [], max(seat.resolution for seat in curves.seats))
    for seat, band, own in zip(curves.seats, curves.bands, parts, strict=True):
        by_part = seat.values(points)
        values = [_total([by_part[k] for k in share]) for share in parts]
        true = _share_spans(_part_spans(seat, band, points, by_part, own), parts)
        stated = [span if v is None else Span(v, v) for v, span in zip(values, true, strict=True)]
        appraisal.values.append(values)
        appraisal.stated.append(stated)
        appraisal.true.append(stated if is_exact(seat) else true)
    return appraisal


def _total(values: list[float | None]) -> float | None:
    return None if None in values else min(fsum(value or 0.0 for value in values), 1.0)


def _part_spans(
    seat: Knowledge, band: Band, points: list[float], values: list[float | None], own: list[int]
) -> list[Span]:
    exact, slack = is_exact(seat), seat.resolution / 2 + seat.noise
    replies = {} if exact else {answer.query: answer.reply for answer in seat.answers}
    spans = []
    for k, ((start, end), value) in enumerate(zip(pairwise(points), values, strict=True)):
        if exact and value is not None:
            low = high = value
        elif len(values) <= _FEW_PIECES or k in own[:_FEW_PIECES]:
            low, high = seat.bounds(start, end)
        else:
            low, high = band.floor(end) - band.ceiling(start), band.ceiling(end) - band.floor(start)
            if (reply := replies.get(Eval(start, end))) is not None:
                low, high = max(low, reply - slack), min(high, reply + slack)
        spans.append(Span(max(low, 0.0), min(high, 1.0)))
    return spans


def _share_spans(spans: list[Span], parts: list[list[int]]) -> list[Span]:
    sums = [Span(fsum(spans[k].low for k in share), fsum(spans[k].high for k in share)) for share in parts]
    # All shares add up to 1, so the bounds on the others also bound each one.
    spare, excess = 1 - fsum(span.low for span in sums), fsum(span.high for span in sums) - 1
    spare, excess = max(spare, 0.0), max(excess, 0.0)
    return [Span(max(low, high - excess), min(high, low + spare)) for low, high in sums]
