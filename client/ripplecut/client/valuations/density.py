"""A valuation from any density function, by quadrature on segments where it is as good as a polynomial."""

import heapq
import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander

from ..errors import ValuationError
from .base import NODES, WEIGHTS, Floats, numbers
from .numerics import root
from .piecewise import Segmented

# The nodes' polynomial must predict the density at these points too. The outer two are there because
# quadrature alone misses a jump that lies between a segment's edge and its first node.
_CHECKS = np.array([-1 + 1e-13, -0.47, 0.0, 0.69, 1 - 1e-13])
_PREDICT = legvander(_CHECKS, len(NODES) - 1) @ np.linalg.inv(legvander(NODES, len(NODES) - 1))
_POINTS = (np.concatenate((NODES, _CHECKS)) + 1) / 2
_FIRST_SEGMENTS = 64


class _Segment(NamedTuple):
    priority: float
    """Minus the error in its mass, and 0 once it needs no splitting."""
    start: float
    end: float
    mass: float
    error: float


class Sampled(Segmented):
    """A density given for arrays of points. The roughest segment is halved, `splits` times at most."""

    def __init__(self, sample: Callable[[Floats], Floats], breaks: Sequence[float], splits: int) -> None:
        self._sample = sample
        edges = sorted({*breaks, *(k / _FIRST_SEGMENTS for k in range(_FIRST_SEGMENTS + 1))})
        segments = sorted(self._measure(start, end) for start, end in pairwise(edges))
        for _ in range(splits):
            if not segments[0].priority:
                break
            start, end = heapq.heappop(segments)[1:3]
            for half in pairwise((start, (start + end) / 2, end)):
                heapq.heappush(segments, self._measure(*half))
        total = math.fsum(segment.mass for segment in segments)
        if not total:
            raise ValuationError("the density is 0 wherever it was tried; give breaks around a narrow peak")
        if math.fsum(segment.error for segment in segments) > 1e-6 * total:
            worst = max(segments, key=lambda segment: segment.error)
            raise ValuationError(f"the density is too rough to integrate near {worst.start:g}")
        segments.sort(key=lambda segment: segment.start)
        super().__init__(
            [*(segment.start for segment in segments), 1.0], [segment.mass for segment in segments]
        )

    def _heights(self, points: Floats) -> Floats:
        heights = self._sample(points)
        if (bad := ~((heights >= 0) & (heights < 1e300))).any():
            where = f"{heights[bad][0]:g} at {points[bad][0]:g}"
            raise ValuationError(f"a density must be finite and not negative, but it is {where}")
        return heights

    def _inside(self, start: float, end: float, fractions: Floats) -> Floats:
        """The density at points that avoid the ends, where it may jump or be infinite."""
        points = start + (end - start) * fractions
        return self._heights(points.clip(math.nextafter(start, 1), math.nextafter(end, 0)))

    def _measure(self, start: float, end: float) -> _Segment:
        heights, length = self._inside(start, end, _POINTS), end - start
        at_nodes, at_checks = heights[: len(NODES)], heights[len(NODES) :]
        miss = float(abs(_PREDICT @ at_nodes - at_checks).max())
        # Rounding a point moves the density there, and no splitting can mend that.
        noise = 1e-11 * heights.max() + np.ptp(heights) * (16 * math.ulp(end) / length) + 1e-300
        error = miss * length
        return _Segment(-error if miss > noise else 0.0, start, end, _area(at_nodes, length), error)

    def _height(self, x: float) -> float:
        return float(self._heights(np.clip([x], 1e-300, math.nextafter(1, 0)))[0])

    def _part(self, segment: int, start: float, end: float) -> float:
        if start >= end or self._levels[segment] == self._levels[segment + 1]:
            return 0.0
        return _area(self._inside(start, end, _POINTS[: len(NODES)]), end - start)

    def _reach(self, segment: int, start: float, mass: float) -> float:
        return root(lambda y: self._part(segment, start, y) - mass, start, self._edges[segment + 1])


def _area(at_nodes: Floats, length: float) -> float:
    return float(WEIGHTS @ at_nodes) * length / 2


class Density(Sampled):
    """Any function from a point of [0, 1] to a height of 0 or more, at any scale.

    Jumps and corners are found by sampling. A peak narrower than 0.002 can slip between the samples:
    name points around it in `breaks`.
    """

    def __init__(self, function: Callable[[float], float], breaks: Sequence[float] = ()) -> None:
        if not callable(function):
            raise ValuationError("a density must be a function of one number")
        points = numbers("breaks", breaks).tolist() if len(breaks) else []
        if not all(0 <= x <= 1 for x in points):
            raise ValuationError("breaks must lie between 0 and 1")
        super().__init__(lambda xs: numbers("densities", list(map(function, xs.tolist()))), points, 20_000)
