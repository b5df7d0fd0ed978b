"""The way between positions in [0, 1] and a cake's real units."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import pairwise
from typing import TYPE_CHECKING

from . import timeline

if TYPE_CHECKING:
    from .model import Cake

Pieces = Iterable[Sequence[float]]

_CELL_DIGITS = 9
"""A position this near to the edge of a cell, in decimals of a cell, is on it."""


class Geometry:
    """A position lies in [0, 1]. A distance is from the cake's start, in seconds or in the cake's unit.

    The two are not proportional where slots have gaps or unequal lengths, or where the clocks change.
    """

    def __init__(self, cake: "Cake") -> None:
        self.cake = cake

    @property
    def dated(self) -> bool:
        return isinstance(self.cake.start, str)

    @property
    def parts(self) -> int:
        """How many cells or slots there are, whole or not."""
        return len(self.cake.slots or ()) if self.cake.divisible else self.cake.cells or 0

    @property
    def first(self) -> datetime:
        return timeline.moment(str(self.cake.start), self.cake.timezone)

    @property
    def last(self) -> datetime:
        return timeline.moment(str(self.cake.end), self.cake.timezone)

    @property
    def span(self) -> float:
        """The length, in seconds if the cake is dated."""
        if self.dated:
            return timeline.elapsed(self.first, self.last).total_seconds()
        return float(self.cake.end) - float(self.cake.start)

    def times(self, k: int) -> tuple[datetime, datetime]:
        first, last = self.first, self.last
        if self.cake.slots:
            start, end = (timeline.moment(str(bound), self.cake.timezone) for bound in self.cake.slots[k])
            return (
                (start.astimezone(first.tzinfo), end.astimezone(first.tzinfo))
                if first.tzinfo
                else (start, end)
            )
        cells = self.cake.cells or 1
        return timeline.edge(first, last, cells, k), timeline.edge(first, last, cells, k + 1)

    def numbers(self, k: int) -> tuple[float, float]:
        if self.cake.slots:
            return float(self.cake.slots[k][0]), float(self.cake.slots[k][1])
        start, end = (
            float(self.cake.start) + self.span * edge / (self.cake.cells or 1) for edge in (k, k + 1)
        )
        return start, end

    def extent(self, k: int) -> tuple[float, float]:
        """How far from the cake's start cell `k` starts and ends, in the units of `span`."""
        if self.dated:
            start, end = (timeline.elapsed(self.first, at).total_seconds() for at in self.times(k))
        else:
            start, end = (number - float(self.cake.start) for number in self.numbers(k))
        return start, end

    def extents(self) -> list[tuple[float, float]]:
        return [self.extent(k) for k in range(self.parts)]

    def distance(self, x: float, *, closing: bool = False) -> float:
        """How far from the start a position lies. Between two cells, `closing` takes the earlier's end."""
        if not self.parts:
            return x * self.span
        along = round(x * self.parts, _CELL_DIGITS)
        k = min(max(math.ceil(along) - 1 if closing else math.floor(along), 0), self.parts - 1)
        start, end = self.extent(k)
        return start + (along - k) * (end - start)

    def position(self, distance: float) -> float:
        """The inverse of `distance`. A gap between two slots is the one position between them."""
        if not self.parts or not 0 <= distance < self.span:
            return distance / self.span
        k = bisect_right(range(self.parts), distance, key=lambda k: self.extent(k)[0]) - 1
        start, end = self.extent(k)
        return (k + (1 if distance >= end else (distance - start) / (end - start))) / self.parts

    def unbroken(self, pieces: Pieces) -> list[tuple[float, float]]:
        """The pieces of a cake without whole cells, parted at the gaps between its slots."""
        m, extents = self.parts, self.extents()
        gaps = [k for k in range(1, m) if extents[k - 1][1] != extents[k][0]]
        parts: list[tuple[float, float]] = []
        for a, b in pieces:
            first, last = round(a * m, _CELL_DIGITS), round(b * m, _CELL_DIGITS)
            parts += pairwise([a, *(k / m for k in gaps if first < k < last), b])
        return parts

    def cells_in(self, pieces: Pieces) -> list[int]:
        """The whole cells that these pieces cover, in order."""
        m = self.cake.cells or 0
        return sorted({k for a, b in pieces for k in range(max(round(a * m), 0), min(round(b * m), m))})

    def runs(self, pieces: Pieces) -> list[list[int]]:
        """The first and the last cell of each stretch. A gap between two slots ends one."""
        runs: list[list[int]] = []
        for k in self.cells_in(pieces):
            if (
                runs
                and runs[-1][1] == k - 1
                and (not self.cake.slots or self.extent(k - 1)[1] == self.extent(k)[0])
            ):
                runs[-1][1] = k
            else:
                runs.append([k, k])
        return runs
