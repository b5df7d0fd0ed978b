"""Where the certificate's bound is loose. Asking there tightens it, whatever the valuations are."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...certificate.welfare import Ceiling
from ...certificate.welfare.pair import Pair
from .objectives import Objective


class LooseInterval(NamedTuple):
    """The interval, between two points that a pair has measured, where the bound hopes for the most."""

    pair: Pair
    interval: int
    room: float
    """The weighted value that it hopes for there, beyond what has been measured."""

    @classmethod
    def of(cls, pair: Pair, first_weight: float = 1.0, second_weight: float = 1.0) -> "LooseInterval":
        u, v = pair.outline
        interval = int(np.argmax((first_weight * u - second_weight * v)[1::2]))
        sure = pair.sure_leads(first_weight, second_weight).max()
        return cls(pair, interval, pair.lead(first_weight, second_weight) - float(sure))

    def points(self) -> list[float]:
        """Where a jump in the densities would be, if anywhere in the interval, and then its middle."""
        guesses, ends = self._jumps(), self.pair.points[self.interval : self.interval + 2]
        return [*guesses[len(guesses) // 2 :][:1], float(ends.mean())]

    def is_jump(self) -> bool:
        """Whether all guesses agree on a point other than where the chords of a parabola would meet."""
        guesses, start = self._jumps(), self.pair.points[self.interval]
        if len(guesses) < 4:
            return False
        before, _, end, after = self.pair.points[self.interval - 1 : self.interval + 3] - start
        smooth = start + end * after / (end + after - before)
        return bool(guesses[-1] - guesses[0] + 1e-6 * end < 1e-3 * abs(guesses[0] - smooth))

    def _jumps(self) -> list[float]:
        """Where each seat's chord on each side reaches the tip of the interval's triangle, left to right."""
        x, k, outline = self.pair.points, self.interval, np.array(self.pair.outline)
        guesses = []
        for outer, inner in ((k - 1, k), (k + 2, k + 1)):
            if 0 <= outer < len(x):
                rise = outline[:, 2 * inner] - outline[:, 2 * outer]
                ahead, rising = outline[:, 2 * k + 1] - outline[:, 2 * inner], abs(rise) > 1e-9
                guesses += (x[inner] + ahead[rising] * (x[inner] - x[outer]) / rise[rising]).tolist()
        return sorted(guess for guess in guesses if x[k] < guess < x[k + 1])


def loose_intervals_of(objective: Objective, ceiling: Ceiling) -> list[LooseInterval]:
    """One for each cut of the ceiling's row."""
    outlines: list[Floats] = [np.array(pair.outline) for pair in ceiling.pairs]
    spots, weights = objective.targets([np.arange(each.shape[1], dtype=float) for each in outlines], outlines)
    loose_intervals = []
    for k, (pair, (u, v), spot) in enumerate(zip(ceiling.pairs, outlines, spots, strict=True)):
        loose = LooseInterval.of(pair, *ceiling.weights[k : k + 2])
        # Cuts on a straight stretch all have one weighted value, and the bound may hope that it goes on.
        hoped, both = (np.interp(spot, np.arange(len(u)), each) for each in (u, u + v))
        room = float((hoped - np.interp(both, (u + v)[::2], u[::2])) * weights[k : k + 2].sum())
        loose_intervals.append(
            LooseInterval(pair, int(spot // 2), room) if room > max(2 * loose.room, 1e-15) else loose
        )
    return loose_intervals
