"""What MLRP says about two seats between the points that both have measured.

Write u and v for the two seats' values of [0, x]. If the first seat comes first in MLRP order, the curve
(u, v) is convex, so a chord bounds the slope on either side of it. Between two measured points the curve
then lies in a small triangle, whose height shrinks with the square of its width.

Every chord is taken between the corners of its ends' error boxes that make it least informative. A chord
between nearly coincident points therefore says nothing, and its noise is never extrapolated.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Floats
from ...knowledge import NOISE_LEVELS
from .levels import Levels

# How many points a chord may span. Long ones outlast rounding; trying all would be quadratic.
_SPANS = np.array([*range(1, 8), *(size << power for power in range(2, 20) for size in (2, 3))])


@dataclass(frozen=True)
class Pair:
    """Bounds on u and v at the `points` that both seats have measured, 0 and 1 among them."""

    points: Floats
    u_low: Floats
    u_high: Floats
    v_low: Floats
    v_high: Floats
    as_stated: bool

    @classmethod
    def of(cls, first: Levels, second: Levels) -> "Pair":
        """If the answers fit MLRP only with more noise than was allowed for, allow for ten times that."""
        points = np.union1d(first.points, second.points)
        points = points[first.measured(points) & second.measured(points)]

        def allowing(noise: float) -> Pair:
            u, v = first.widened(noise).at(points), second.widened(noise).at(points)
            return cls(points, *u, *v, first.as_stated or second.as_stated)

        if (pair := allowing(0.0)).may_have_mlrp:
            return pair
        return next((allowing(10 * noise) for noise in NOISE_LEVELS if allowing(noise).may_have_mlrp), pair)

    @cached_property
    def swapped(self) -> "Pair":
        return Pair(self.points, self.v_low, self.v_high, self.u_low, self.u_high, self.as_stated)

    @cached_property
    def mirrored(self) -> "Pair":
        """The same seats on the cake read from the right, which turns their order round."""
        flipped = 1 - np.array([self.points, self.u_high, self.u_low, self.v_high, self.v_low])[:, ::-1]
        points, u_low, u_high, v_low, v_high = flipped
        return Pair(points, u_low, u_high, v_low, v_high, self.as_stated)

    @property
    def may_be_in_order(self) -> bool:
        least, most = self._slopes
        return bool((least <= most).all())

    @property
    def may_have_mlrp(self) -> bool:
        return self.may_be_in_order or self.mirrored.may_be_in_order

    @cached_property
    def reach(self) -> tuple[Floats, Floats]:
        """Points (u, v) that bound what any part of the cake can be worth to the two seats.

        Some mixture of them has at least the part's u and at most its v, in either order of the seats.
        """
        readings = [pair for pair in (self, self.mirrored) if pair.may_be_in_order] or [self, self.mirrored]
        u, v = np.hstack([pair.outline for pair in readings])
        return u, v

    def lead(self, first_weight: float, second_weight: float) -> float:
        """The most that the first seat's weighted value of any part of the cake can exceed the second's."""
        u, v = self.reach
        return float((first_weight * u - second_weight * v).max())

    def sure_leads(self, first_weight: float, second_weight: float) -> Floats:
        """The least that the same difference can be for [0, x], at each point x."""
        v, u = self.swapped._corners()
        return first_weight * u - second_weight * v

    def excess(self) -> Floats:
        """For each point x, the most that the second seat's density can have over the first's in [0, x]."""
        fall = np.maximum(self._peaks() - self.sure_leads(1.0, 1.0), 0.0)
        in_order = np.where(self._slopes[1] <= 0.5, 0.0, fall)
        if self.may_be_in_order and not self.swapped.may_be_in_order:
            return in_order
        return np.maximum(in_order, self.swapped._peaks())

    @cached_property
    def outline(self) -> tuple[Floats, Floats]:
        """A path that the curve lies above if the seats are in order.

        Its even entries are the measured points, and its odd ones the tips of the triangles between them.
        """
        least, most = self._slopes
        u, v = self._corners()
        du, dv = np.diff(u), np.diff(v)
        chord = _ratio(dv, du + dv, 0.0)
        start, end = np.minimum(least[:-1], chord), np.maximum(most[1:], chord)
        length = (du + dv) * _ratio(end - chord, end - start, 0.0)
        u, v = np.repeat(u, 2)[:-1], np.repeat(v, 2)[:-1]
        u[1::2] += length * (1 - start)
        v[1::2] += length * start
        return u, v

    @cached_property
    def _slopes(self) -> tuple[Floats, Floats]:
        """The least that dv / (du + dv) can be right of each point, and the most it can be left of it."""
        count = len(self.points)
        here, spans = np.arange(count)[:, None], _SPANS[: np.searchsorted(_SPANS, count) + 1]
        back, ahead = np.maximum(here - spans, 0), np.minimum(here + spans, count - 1)
        du, dv = self.u_high[here] - self.u_low[back], np.maximum(self.v_low[here] - self.v_high[back], 0)
        least = _ratio(dv, du + dv, 0.0).max(axis=1)
        du, dv = np.maximum(self.u_low[ahead] - self.u_high[here], 0), self.v_high[ahead] - self.v_low[here]
        most = _ratio(dv, du + dv, 1.0).min(axis=1)
        return np.maximum.accumulate(least), np.minimum.accumulate(most[::-1])[::-1]

    def _corners(self) -> tuple[Floats, Floats]:
        """The most that u and the least that v is taken to be at each point."""
        if self.as_stated:
            return (self.u_low + self.u_high) / 2, (self.v_low + self.v_high) / 2
        return self.u_high, self.v_low

    def _peaks(self) -> Floats:
        """The most that u - v can have been up to each point."""
        u, v = self.outline
        return np.maximum.accumulate(u - v)[::2]


def _ratio(top: Floats, bottom: Floats, otherwise: float) -> Floats:
    ratios = np.full(top.shape, otherwise)
    np.divide(top, bottom, out=ratios, where=bottom > 0)
    return ratios
