"""Bounds on each seat's cumulative value curve F, and the order of the seats that they show."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate
from math import ulp
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask
from ..knowledge import NOISE_LEVELS, Knowledge
from ..queries import Cut, Mark, Trim

Relation = Mask

ROUNDOFF = 1e-12
"""Smaller differences between two seats' values say nothing about their order."""


def is_exact(seat: Knowledge) -> bool:
    """Whether the seat's answers are taken at their word."""
    return not seat.resolution and seat.noise == NOISE_LEVELS[0]


class Band(NamedTuple):
    """The least and the most that one seat's F can be at each of `points`."""

    points: list[float]
    least: list[float]
    most: list[float]

    @classmethod
    def of(cls, seat: Knowledge) -> "Band":
        points, least, most = seat.envelope()
        if seat.noise > NOISE_LEVELS[0]:
            # Noise adds up along a chain of answers, and an envelope of fixed points leaves it out.
            drift = seat.noise * len(seat.answers)
            least = [0.0, *(level - drift for level in least[1:-1]), 1.0]
            most = [0.0, *(level + drift for level in most[1:-1]), 1.0]
        return cls(points, list(accumulate(least, max)), list(accumulate(most, max)))

    def floor(self, x: float) -> float:
        return self.least[bisect_right(self.points, x) - 1]

    def ceiling(self, x: float) -> float:
        return self.most[bisect_left(self.points, x)]

    def jump(self) -> float:
        """The most that F is known to rise from one float to the next."""
        intervals = zip(self.points, self.points[1:], self.most, self.least[1:], strict=False)
        return max((top - foot) * (ulp(start) / (end - start)) for start, end, foot, top in intervals)


class Curves:
    """Every seat's band. Under MLRP, a seat that comes earlier has the higher F everywhere."""

    def __init__(self, seats: Sequence[Knowledge]) -> None:
        self.seats = seats
        self.bands = [Band.of(seat) for seat in seats]
        self.lead = _leads(self.bands)
        """At [i, j], the most by which F_i is known to exceed F_j somewhere."""
        cutters = (k for k, seat in enumerate(seats) if _cuts_to_the_float(seat))
        self.blur = 4 * max([0.0, *(self.bands[k].jump() for k in cutters)])
        """How far a comparison of two pieces can be off because cuts are rounded to floats."""

    def precedes(self) -> Relation:
        """At [i, j], whether seat i must come before seat j if the seats have MLRP."""
        return closure((self.lead > ROUNDOFF) & (self.lead > self.lead.T))


def _cuts_to_the_float(seat: Knowledge) -> bool:
    return not seat.resolution and any(isinstance(answer.query, Cut | Mark | Trim) for answer in seat.answers)


def _leads(bands: Sequence[Band]) -> Floats:
    points = np.array([x for band in bands for x in band.points])
    most = np.array([level for band in bands for level in band.most])
    firsts = np.array([0, *accumulate(len(band.points) for band in bands[:-1])])
    floors = (np.array(band.least)[np.searchsorted(band.points, points, "right") - 1] for band in bands)
    return np.array([np.maximum.reduceat(floor - most, firsts) for floor in floors])


def closure(relation: Relation) -> Relation:
    """The transitive closure, by Warshall's method."""
    reach = relation.copy()
    for k in range(len(reach)):
        reach |= reach[:, k, None] & reach[k]
    return reach
