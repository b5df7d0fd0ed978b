"""Difference constraints on a cumulative value curve F, which rises from F(0) = 0 to F(1) = 1.

A limit F(head) - F(tail) <= most is an edge of a graph over points of the cake. The limits can all
hold exactly when the graph has no negative cycle, and shortest paths give the tightest bounds. One
curve that fits (`_level`) is kept at all times, so a new limit usually costs a bisection, and
otherwise a local repair (Cotton and Maler's incremental method).
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

Limit = tuple[float, float, float]
"""(tail, head, most), for F(head) - F(tail) <= most."""

_Edge = tuple[float, float, int | None]  # head, most, and the label of the answer that says so


class Conflict(NamedTuple):
    """Why new limits cannot hold: the labels of the earlier ones in the way, and by how much."""

    labels: list[int]
    excess: float


class Constraints:
    """A set of limits that some curve satisfies."""

    def __init__(self) -> None:
        self.points = [0.0, 1.0]
        self._level = {0.0: 0.0, 1.0: 1.0}
        self._edges: dict[float, list[_Edge]] = {0.0: [(1.0, 1.0, None)], 1.0: [(0.0, -1.0, None)]}

    def add(self, limits: Sequence[Limit], label: int, slack: float) -> Conflict | None:
        """Add all of the limits, or none of them and return the conflict. Each includes `slack`."""
        level = self._level
        fresh: list[float] = []
        former: dict[float, float] = {}
        for count, (tail, head, most) in enumerate(limits):
            # A new point is placed with `slack` to spare. If each limit in a chain held with nothing to
            # spare, every later repair would have to move the whole chain.
            if tail not in level:
                fresh.append(self._place(tail, head, slack - most))
            if head not in level:
                fresh.append(self._place(head, tail, most - slack))
            if level[head] - level[tail] > most and (conflict := self._repair(tail, head, most, former)):
                self._undo(limits[:count], fresh, former)
                return Conflict(sorted(set(conflict.labels) - {label}), conflict.excess)
            self._edges[tail].append((head, most, label))
        return None

    def bounds(self, start: float, end: float) -> tuple[float, float]:
        """The least and the most that F(end) - F(start) can be."""
        most = self._distance(self._below(start), self._above(end))
        inner_start, inner_end = self._above(start), self._below(end)
        least = -self._distance(inner_end, inner_start) if inner_start < inner_end else 0.0
        return max(least, 0.0), min(max(most, least, 0.0), 1.0)

    def envelope(self, start: float) -> tuple[list[float], list[float]]:
        """The least and the most that F(x) - F(start) can be, for each x in `points`."""
        most = dict(self._walk(self._below(start)))
        least = dict(self._walk(self._above(start), backward=True))
        return [-least[x] for x in self.points], [most[x] for x in self.points]

    def limits(self) -> list[Limit]:
        return [(tail, head, most) for tail, edges in self._edges.items() for head, most, _ in edges]

    def _below(self, x: float) -> float:
        return self.points[bisect_right(self.points, x) - 1]

    def _above(self, x: float) -> float:
        return self.points[bisect_left(self.points, x)]

    def _place(self, x: float, other: float, rise: float) -> float:
        """Insert an unseen point and return it, with F(x) - F(other) as near to `rise` as there is room."""
        level, points, k = self._level, self.points, bisect_left(self.points, x)
        # As high as it goes: a repair lowers a point cheaply, but raises it by lowering all others.
        wish = level[self._above(other)] + rise
        level[x] = min(max(wish, level[points[k - 1]]), level[points[k]])
        self._edges[x] = []
        points.insert(k, x)
        return x

    def _leaving(self, x: float) -> list[_Edge]:
        if x == 0:
            return self._edges[x]
        return [(self.points[bisect_left(self.points, x) - 1], 0.0, None), *self._edges[x]]

    def _repair(self, tail: float, head: float, most: float, former: dict[float, float]) -> Conflict | None:
        """Lower `head`, and all that it drags along. If that reaches `tail`, the cycle is negative."""
        level = self._level
        drop = level[head] - level[tail] - most
        came: dict[float, tuple[float, int | None]] = {}
        frontier: list[tuple[float, float, float, int]] = [(-drop, head, head, -1)]
        while frontier:
            change, x, source, via = heappop(frontier)
            if x in came:
                continue
            came[x] = (source, None if via < 0 else via)
            if x == tail:
                return Conflict(_labels(came, tail, head), -change)
            former.setdefault(x, level[x])
            level[x] += change
            for y, limit, label in self._leaving(x):
                if y not in came and (slack := level[x] + limit - level[y]) < 0:
                    heappush(frontier, (slack, y, x, -1 if label is None else label))
        return None

    def _undo(self, added: Sequence[Limit], fresh: list[float], former: dict[float, float]) -> None:
        self._level.update(former)
        for tail, _, _ in added:
            self._edges[tail].pop()
        for x in fresh:
            del self._level[x], self._edges[x], self.points[bisect_left(self.points, x)]

    def _distance(self, source: float, target: float) -> float:
        return next(distance for x, distance in self._walk(source) if x == target)

    def _walk(self, source: float, backward: bool = False) -> Iterator[tuple[float, float]]:
        """Dijkstra from (or to) `source`; the kept curve makes every edge's reduced length positive."""
        leaving = self._reversed().__getitem__ if backward else self._leaving
        sign = -1.0 if backward else 1.0
        seen = set()
        frontier = [(0.0, source, 0.0)]
        while frontier:
            _, x, distance = heappop(frontier)
            if x not in seen:
                seen.add(x)
                yield x, distance
                for y, most, _ in leaving(x):
                    if y not in seen:
                        heappush(frontier, (distance + most - sign * self._level[y], y, distance + most))

    def _reversed(self) -> dict[float, list[_Edge]]:
        arriving: dict[float, list[_Edge]] = {x: [] for x in self.points}
        for tail in self.points:
            for head, most, label in self._leaving(tail):
                arriving[head].append((tail, most, label))
        return arriving


def _labels(came: dict[float, tuple[float, int | None]], x: float, origin: float) -> list[int]:
    labels = []
    while x != origin:
        x, label = came[x]
        if label is not None:
            labels.append(label)
    return labels
