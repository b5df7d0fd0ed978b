"""A guess at every seat's valuation that agrees with all of its answers.

Inside an interval the cumulative curve is Gregory and Delbourgo's rational quadratic. It rises for any
positive end slopes, so no slope has to be clipped, and it can be inverted in closed form.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints, Mask
from ..certificate.curves import Curves
from ..certificate.mlrp import find_violation
from ..knowledge import Knowledge
from ..queries import Cut
from .shape import THINNEST, Intervals, intervals
from .sketch import HAIR, Sketch


class Model:
    """The curves of all seats. In every method `seats` and the other argument broadcast together."""

    def __init__(self, knowledge: Sequence[Knowledge], precision: float) -> None:
        self.n = len(knowledge)
        self.precision = precision
        self.knowledge = knowledge
        self.sketches = sketches = [Sketch.of(seat) for seat in knowledge]
        self.resolutions: Floats = np.array([sketch.resolution for sketch in sketches])
        self.seats: Ints = np.arange(self.n)
        parts = [intervals(*sketch.knots(), sketch.resolution) for sketch in sketches]
        self._intervals = Intervals(*map(np.concatenate, zip(*parts, strict=True)))
        self._width = np.maximum(self._intervals.end - self._intervals.start, THINNEST)
        # Complex numbers sort by real part first, so one search serves all seats and loses no digits.
        owner = np.repeat(self.seats, [len(part.start) for part in parts])
        tops = np.concatenate([np.append(part.level[1:], 1.0) for part in parts])
        self._by_end, self._by_top = owner + 1j * self._intervals.end, owner + 1j * tops

    def cdf(self, seats: ArrayLike, x: ArrayLike) -> Floats:
        """The value of [0, x]."""
        return self.curve(seats, x)[0]

    def density(self, seats: ArrayLike, x: ArrayLike) -> Floats:
        return self.curve(seats, x)[1]

    def curve(self, seats: ArrayLike, x: ArrayLike) -> tuple[Floats, Floats]:
        """`cdf` and `density` at once."""
        k, t = self._locate(seats, x)
        entry, exit, mass = self._intervals.entry[k], self._intervals.exit[k], self._intervals.mass[k]
        left, both, right = (1 - t) ** 2, t * (1 - t), t * t
        scale = 1 / (left + (entry + exit) * both + right)
        level = self._intervals.level[k] + mass * (right + entry * both) * scale
        return level, mass / self._width[k] * (entry * left + 2 * both + exit * right) * scale**2

    def quantile(self, seats: ArrayLike, level: ArrayLike) -> Floats:
        """The leftmost x where [0, x] is worth `level`."""
        level = np.minimum(np.maximum(level, 0.0), 1.0)
        k = self._by_top.searchsorted(np.add(seats, 1j * level))
        u = np.minimum((level - self._intervals.level[k]) / np.maximum(self._intervals.mass[k], 1e-300), 1.0)
        # The odds t / (1 - t) solve a quadratic; of its two forms, take the one that does not cancel.
        b = self._intervals.entry[k] * (1 - u) - self._intervals.exit[k] * u
        root = np.sqrt(b * b + 4 * u * (1 - u)) + abs(b)
        t = np.where(b > 0, 2 * u / (2 * u + root), root / (root + 2 * (1 - u)))
        points: Floats = np.minimum(self._intervals.start[k] + t * self._width[k], self._intervals.end[k])
        return points

    def error(self, seats: ArrayLike, x: ArrayLike) -> Floats:
        """A rough size for the error of `cdf`, 0 at a knot. It guides the search and proves nothing."""
        k, t = self._locate(seats, x)
        rise, mass = self.cdf(seats, x) - self._intervals.level[k], self._intervals.mass[k]
        spread = mass * t * (1 - t) + rise * (mass - rise) / np.maximum(mass, 1e-300)
        return 2 * self._intervals.doubt[k] * abs(spread)

    def interval(self, seats: ArrayLike, x: ArrayLike) -> tuple[Floats, Floats]:
        """The knots on either side of x; at a knot, those of the interval that ends there."""
        k, _ = self._locate(seats, x)
        return self._intervals.start[k], self._intervals.end[k]

    def is_open(self, seats: ArrayLike, x: ArrayLike) -> Mask:
        """Whether asking about x would tell the model anything."""
        k, t = self._locate(seats, x)
        mass = self._intervals.mass[k]
        return (mass > 1e-14) & (np.minimum(t, 1 - t) * np.maximum(self._width[k], mass) > 2 * HAIR)

    def values(self, cuts: ArrayLike) -> Floats:
        """What the pieces between `cuts` are worth, as [..., seat, piece]."""
        return pieces(self.cdf(self.seats[:, None], np.asarray(cuts)[..., None, :]))

    def own_values(self, order: ArrayLike, cuts: ArrayLike) -> Floats:
        """What each piece is worth to the seat that gets it, left to right."""
        cuts = np.asarray(cuts)
        edge = np.zeros((*cuts.shape[:-1], 1))
        return self.cdf(order, np.append(cuts, edge + 1, -1)) - self.cdf(order, np.append(edge, cuts, -1))

    def median_order(self, levels: Sequence[float] = (0.5,)) -> Ints:
        """The seats by their medians, or by other quantiles. Under MLRP all of these give its order."""
        # Stated points before rounded guesses: equal seats must tie in the same way on every machine.
        points = self.quantile(self.seats[:, None], levels).round(8)
        for seat, k in np.ndindex(points.shape):
            if (stated := self.knowledge[seat].recall(Cut(0.0, levels[k]))) is not None:
                points[seat, k] = stated
        return np.argsort(points.sum(1), kind="stable")

    def as_shown(self, order: ArrayLike) -> Ints:
        """An order by quantiles, with each seat moved behind all that the answers show to precede it.

        The quantiles of a seat that rounds are only interpolated, which can misplace it among similar seats.
        """
        if not self.resolutions.any():
            return np.asarray(order)
        precedes, places = Curves(self.knowledge).precedes(), np.argsort(order)
        earliest = np.maximum(places, (precedes * places[:, None]).max(0))
        shown: Ints = np.lexsort((places, precedes.sum(0), earliest))
        return shown

    def refutes_mlrp(self) -> bool:
        """Whether the answers themselves, not the guesses between them, rule MLRP out."""
        return find_violation(Curves(self.knowledge)) is not None

    def _locate(self, seats: ArrayLike, x: ArrayLike) -> tuple[Ints, Floats]:
        x = np.minimum(np.maximum(x, 0.0), 1.0)
        k = self._by_end.searchsorted(np.add(seats, 1j * x))
        return k, (x - self._intervals.start[k]) / self._width[k]


def pieces(levels: Floats, total: float = 1.0) -> Floats:
    """The differences along the last axis, with 0 put before the levels and `total` after them."""
    values = np.empty((*levels.shape[:-1], levels.shape[-1] + 1))
    values[..., :-1], values[..., -1] = levels, total
    values[..., 1:] -= levels
    return values
