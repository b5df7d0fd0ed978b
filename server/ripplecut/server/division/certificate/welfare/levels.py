"""Bounds on a seat's cumulative value F, widened so that floating-point noise cannot break them."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Mask
from ...knowledge import Knowledge

# An answer may be off by more than any contradiction has shown. Allowing for an error this far below the
# precision costs the bound next to nothing.
_UNSEEN_NOISE = 1e-4
_MOST_UNSEEN_NOISE = 1e-10


@dataclass(frozen=True)
class Levels:
    """`low` and `high` bound F at each of `points`, and neither ever falls."""

    points: Floats
    low: Floats
    high: Floats
    resolution: float
    slack: float
    """The floating-point error that the bounds allow for."""
    as_stated: bool
    """Whether rounded values are taken at their word. Slopes allow for the rounding even so."""

    @classmethod
    def of(cls, seat: Knowledge, precision: float, as_stated: bool) -> "Levels":
        points, low, high = map(np.array, seat.envelope())
        # Errors add up only along a chain of answers, each of which starts where another ended.
        noise = seat.noise * (1 + sum(answer.query.start > 0 for answer in seat.answers))
        slack = noise + min(precision * _UNSEEN_NOISE, _MOST_UNSEEN_NOISE)
        low, high = np.minimum.accumulate(low[::-1])[::-1], np.maximum.accumulate(high)
        return cls(points, low, high, seat.resolution, slack, as_stated and seat.resolution > 0).widened(
            slack
        )

    def widened(self, noise: float) -> "Levels":
        low, high = np.clip(self.low - noise, 0, 1), np.clip(self.high + noise, 0, 1)
        high[0], low[-1] = 0.0, 1.0
        return replace(self, low=low, high=high)

    def at(self, points: Floats) -> tuple[Floats, Floats]:
        """The least and the most that F can be at any points."""
        below = np.searchsorted(self.points, points, side="right") - 1
        return self.low[below], self.high[np.searchsorted(self.points, points)]

    def taken(self, points: Floats) -> tuple[Floats, Floats]:
        """The same, but if values are taken at their word, without the room for their rounding."""
        if not self.as_stated:
            return self.at(points)
        middle = (self.low + self.high) / 2
        return replace(self, low=middle, high=middle).at(points)

    def measured(self, points: Floats) -> Mask:
        """Where F is known about as well as an answer or two can tell."""
        low, high = self.at(points)
        return high - low <= 2.5 * self.resolution + 6 * self.slack

    def median(self) -> float:
        """An estimate of where F passes one half. Under MLRP the medians give the seats' order."""
        middle = (self.low + self.high) / 2
        k = int(np.argmax(middle >= 0.5))
        back = (middle[k] - 0.5) / (middle[k] - middle[k - 1])
        return float(self.points[k] - back * (self.points[k] - self.points[k - 1]))
