"""Valuations made of segments. A query costs O(log n), however many segments there are."""

import math
from abc import abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from ..errors import ValuationError
from .base import Floats, Valuation, number, numbers, whole

MAX_COUNT = 10_000


class Segmented(Valuation):
    """Segments between `edges`, which run from 0 to 1, with known masses.

    Running totals are exact integers, so a cheap stretch keeps its digits beside a dear one.
    """

    def __init__(self, edges: list[float], masses: list[float]) -> None:
        ratios = [mass.as_integer_ratio() for mass in masses]
        self._edges = edges
        self._unit = unit = max(below for _, below in ratios) << 64
        self._levels = [0, *accumulate(above * (unit // below) for above, below in ratios)]
        self._total = self._levels[-1] / unit
        # The edges at which a worthless stretch begins.
        self._stops = [k for k in range(1, len(masses)) if masses[k - 1] and not masses[k]]

    @abstractmethod
    def _part(self, segment: int, start: float, end: float) -> float:
        """The mass of a piece inside one segment."""

    @abstractmethod
    def _reach(self, segment: int, start: float, mass: float) -> float:
        """Where a piece of this mass ends, if the rest of the segment holds more than that."""

    def _segment(self, x: float) -> int:
        return min(bisect_right(self._edges, x), len(self._edges) - 1) - 1

    def _mass(self, start: float, end: float) -> float:
        first, last = self._segment(start), bisect_left(self._edges, end) - 1
        if first >= last:
            return self._part(first, start, end)
        tail = self._scaled(self._part(last, self._edges[last], end), self._unit)
        if end == self._edges[last + 1]:
            tail = self._levels[last + 1] - self._levels[last]
        return (self._levels[last] + tail - self._level(first, start)) / self._unit

    def _level(self, segment: int, x: float) -> int:
        """The running total at x, counted back from the end of its segment."""
        if x == self._edges[segment]:
            return self._levels[segment]
        return self._levels[segment + 1] - self._scaled(
            self._part(segment, x, self._edges[segment + 1]), self._unit
        )

    @staticmethod
    def _scaled(x: float, factor: int) -> int:
        """x times factor, rounded up."""
        above, below = x.as_integer_ratio()
        return -(-above * factor // below)

    def _cut(self, start: float, value: float) -> float:
        levels, first = self._levels, self._segment(start)
        target = self._level(first, start) + self._scaled(value, levels[-1])
        segment = max(bisect_left(levels, target) - 1, first)
        if (stop := self._stop_within_rounding(start, value, target)) is not None:
            return stop
        if segment == len(levels) - 1:
            return 1.0
        left, right = self._edges[segment : segment + 2]
        if target == levels[segment + 1]:
            return right
        if segment == first:
            return min(self._reach(segment, start, value * self._total), right)
        return min(self._reach(segment, left, (target - levels[segment]) / self._unit), right)

    def _stop_within_rounding(self, start: float, value: float, target: int) -> float | None:
        if not self._stops:
            return None
        least = target - self._scaled(self._slack(start, value), self._levels[-1])
        k = bisect_left(self._stops, least, key=self._levels.__getitem__)
        found = k < len(self._stops) and self._levels[self._stops[k]] <= target
        return self._edges[self._stops[k]] if found else None


class _Ramps(Segmented):
    """Stretches, in order and apart, on each of which the density runs in a straight line."""

    def __init__(self, starts: Floats, ends: Floats, lefts: Floats, rights: Floats) -> None:
        if starts[0] < 0 or ends[-1] > 1:
            raise ValuationError("the cake runs from 0 to 1, and nothing may lie outside it")
        if (lowest := min(lefts.min(), rights.min())) < 0:
            raise ValuationError(f"a density must not be negative, but one is {lowest:g}")
        # Put a worthless segment in every gap, then drop the segments of no width.
        edges = np.concatenate(([0.0], np.column_stack((starts, ends)).ravel(), [1.0]))
        heights = np.zeros((2, len(edges) - 1))
        heights[:, 1::2] = lefts, rights
        kept = np.diff(edges) > 0
        edges, heights = np.append(edges[:-1][kept], 1.0), heights[:, kept]
        if not (largest := (heights * np.diff(edges)).max()):
            raise ValuationError("the whole cake is worth nothing")
        with np.errstate(over="ignore"):
            heights = np.ldexp(heights, -math.frexp(largest)[1])
        if heights.max() > 1e305:
            raise ValuationError("the value lies in a stretch too narrow for floating point")
        self._lefts: list[float] = heights[0].tolist()
        self._rights: list[float] = heights[1].tolist()
        super().__init__(edges.tolist(), (heights.mean(axis=0) * np.diff(edges)).tolist())

    def _height(self, x: float) -> float:
        return self._height_in(self._segment(x), x)

    def _height_in(self, segment: int, x: float) -> float:
        left, right = self._lefts[segment], self._rights[segment]
        if left == right:
            return left
        start, end = self._edges[segment : segment + 2]
        return left * ((end - x) / (end - start)) + right * ((x - start) / (end - start))

    def _part(self, segment: int, start: float, end: float) -> float:
        return (self._height_in(segment, start) + self._height_in(segment, end)) / 2 * (end - start)

    def _reach(self, segment: int, start: float, mass: float) -> float:
        end, near, far = self._edges[segment + 1], self._height_in(segment, start), self._rights[segment]
        top = max(near, far)
        if not top or not mass:
            return start
        # The quadratic's root in the form that does not cancel, scaled so that squares stay in range.
        near, far, length = near / top, far / top, mass / top
        there = math.sqrt(max(near * near + 2 * (far - near) * length / (end - start), 0.0))
        return start + 2 * length / (near + there) if near + there else start


class PiecewiseConstant(_Ramps):
    """A density with these heights between `edges`, which by default make equal cells."""

    def __init__(self, heights: Sequence[float] | Floats, edges: Sequence[float] | Floats | None = None):
        tops = numbers("heights", heights)
        points = np.arange(len(tops) + 1) / len(tops) if edges is None else numbers("edges", edges)
        if len(points) != len(tops) + 1:
            raise ValuationError(f"{len(tops)} heights need {len(tops) + 1} edges, not {len(points)}")
        if (points[1:] < points[:-1]).any():
            raise ValuationError("edges must increase")
        super().__init__(points[:-1], points[1:], tops, tops)


class PiecewiseLinear(_Ramps):
    """Segments of (start, end, density at start, density at end), in any order. Gaps are worth nothing."""

    def __init__(self, segments: Sequence[Sequence[float]] | Floats) -> None:
        rows = numbers("segments", segments, columns=4)
        starts, ends, lefts, rights = rows[np.lexsort((rows[:, 1], rows[:, 0]))].T
        if (backward := ends < starts).any():
            raise ValuationError(f"the segment from {starts[backward][0]:g} ends before it starts")
        if (overlapping := starts[1:] < ends[:-1]).any():
            raise ValuationError(f"two segments overlap at {starts[1:][overlapping][0]:g}")
        super().__init__(starts, ends, lefts, rights)


class Uniform(PiecewiseConstant):
    """Wants [start, end] evenly, and nothing else."""

    def __init__(self, start: float = 0.0, end: float = 1.0) -> None:
        if number("start", start, 0, 1) >= number("end", end, 0, 1):
            raise ValuationError("end must come after start")
        super().__init__([1.0], [start, end])


class Linear(PiecewiseLinear):
    """Density slope·x + intercept. By default the intercept is the one that makes the area 1."""

    def __init__(self, slope: float, intercept: float | None = None) -> None:
        if intercept is None:
            intercept = 1 - number("slope, with no intercept,", slope, -2, 2) / 2
        left = number("intercept", intercept, 0)
        super().__init__([(0.0, 1.0, left, left + number("slope", slope))])


class PoissonSteps(PiecewiseConstant):
    """Equal cells, where cell k is worth the Poisson probability of k."""

    def __init__(self, mean: float, cells: int = 10) -> None:
        counts = np.arange(1, whole("cells", cells, 1, MAX_COUNT))
        super().__init__(_from_ratios(number("mean", mean, 1e-9) / counts))


class BinomialSteps(PiecewiseConstant):
    """`trials` + 1 equal cells, where cell k is worth the probability of k successes."""

    def __init__(self, p: float, trials: int = 9) -> None:
        counts = np.arange(1, whole("trials", trials, 1, MAX_COUNT) + 1)
        p = number("p", p, 0, 1)
        # Counting the rarer outcome keeps the odds finite.
        heights = _from_ratios(counts[::-1] / counts * (min(p, 1 - p) / max(p, 1 - p)))
        super().__init__(heights if p <= 0.5 else heights[::-1])


def _from_ratios(ratios: Floats) -> Floats:
    """Heights from each one's falling ratio to the one before, built outward from the peak: no overflow."""
    peak = int((ratios > 1).sum())
    return np.concatenate((np.cumprod(1 / ratios[:peak][::-1])[::-1], [1.0], np.cumprod(ratios[peak:])))
