"""The two kinds of welfare: how to find the best allocation, by the answers and by the model."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...certificate.welfare import Ceiling, nash_ceiling, served, utilitarian_ceiling
from ...certificate.welfare.chain import best_values
from ...certificate.welfare.levels import Levels
from ...programs import Marks, best_product, best_product_on, best_sum
from ..grid import on_grid
from ..model import Model

CLEAR_GAIN = 0.005
"""How much better the model has to find an allocation before it is preferred to a measured one."""


class Targets(NamedTuple):
    """The best cut between each two neighbours of a row, and the seats' weights at that optimum."""

    cuts: Floats
    weights: Floats


class Objective(ABC):
    """An `order` lists all the seats from left to right, and a row only those that get a piece."""

    diminishing: bool
    """Whether a seat's gain counts for less the more that it has."""

    @abstractmethod
    def score(self, values: Floats) -> Floats:
        """What each of n seats' values adds to the welfare, on the scale of the gap."""

    @abstractmethod
    def grid_cuts(self, points: Floats, levels: Floats) -> list[float]:
        """The best cuts among `points`, for seats whose curves there are `levels`."""

    @abstractmethod
    def measured_cuts(self, seats: Sequence[Levels], precision: float) -> list[float]:
        """The cuts that the answers show to be best, for seats in this order."""

    @abstractmethod
    def targets(self, points: Sequence[Floats], curves: Sequence[Floats]) -> Targets:
        """The best cuts of a row, given each two neighbours' curves (u, v) at their `points`."""

    @abstractmethod
    def ceiling(self, seats: Sequence[Levels], order: Sequence[int], own: Sequence[float]) -> Ceiling | None:
        """The certificate's bound for an allocation with these values."""

    @abstractmethod
    def gap(self, ceiling: Ceiling, own: Sequence[float]) -> float:
        """The certificate's gap."""

    def loss(self, model: Model, order: Sequence[int], cuts: Sequence[float]) -> float:
        """By the model, how far an allocation is from every seat having the whole cake."""
        values = model.own_values(order, np.array(cuts))
        return float((self.score(np.ones(model.n)) - self.score(values)).sum())

    def likely_cuts(self, model: Model, order: Sequence[int], measured: Sequence[float]) -> Sequence[float]:
        """What to settle for if the search ends here: `measured`, unless the model sees much better."""
        points = even_grid(model, 40 + 3 * model.n)
        guess = self.grid_cuts(points, model.cdf(np.array(order)[:, None], points))
        return (
            guess
            if self.loss(model, order, guess) < self.loss(model, order, measured) - CLEAR_GAIN
            else measured
        )


class Utilitarian(Objective):
    diminishing = False

    def score(self, values: Floats) -> Floats:
        return values

    def grid_cuts(self, points: Floats, levels: Floats) -> list[float]:
        return best_sum(points, levels, levels)

    def measured_cuts(self, seats: Sequence[Levels], precision: float) -> list[float]:
        points = np.unique(np.concatenate([seat.points for seat in seats]))
        least, most = np.array([seat.taken(points) for seat in seats]).swapaxes(0, 1)
        # Every piece costs questions, so a seat gets none that adds next to nothing.
        return best_sum(points, most, least, fee=min(precision, 1e-4) / (20 * len(seats)))

    def targets(self, points: Sequence[Floats], curves: Sequence[Floats]) -> Targets:
        cuts = [x[np.argmax(u - v)] for x, (u, v) in zip(points, curves, strict=True)]
        return Targets(np.array(cuts), np.ones(len(cuts) + 1))

    def ceiling(self, seats: Sequence[Levels], order: Sequence[int], own: Sequence[float]) -> Ceiling | None:
        return utilitarian_ceiling(seats, served(order, own))

    def gap(self, ceiling: Ceiling, own: Sequence[float]) -> float:
        return ceiling.utilitarian_gap(own)


class Nash(Objective):
    diminishing = True

    def score(self, values: Floats) -> Floats:
        return np.log(np.maximum(values, 1e-30)) / len(values)

    def grid_cuts(self, points: Floats, levels: Floats) -> list[float]:
        return best_product_on(points, levels)

    def measured_cuts(self, seats: Sequence[Levels], precision: float) -> list[float]:
        inner = (np.union1d(left.points, right.points) for left, right in pairwise(seats))
        pieces = list(zip(seats, pairwise([np.zeros(1), *inner, np.ones(1)]), strict=True))
        starts = [Marks(points, seat.taken(points)[1]) for seat, (points, _) in pieces]
        return best_product(starts, [Marks(points, seat.taken(points)[0]) for seat, (_, points) in pieces])

    def targets(self, points: Sequence[Floats], curves: Sequence[Floats]) -> Targets:
        values, before = best_values([(u, v) for u, v in curves])
        both = before + np.append(before[1:], 1.0) - values[1:]  # u + v, which rises wherever either does
        cuts = [np.interp(level, u + v, x) for level, x, (u, v) in zip(both, points, curves, strict=True)]
        return Targets(np.array(cuts), 1 / np.maximum(values, 0.5 / len(values)))

    def ceiling(self, seats: Sequence[Levels], order: Sequence[int], own: Sequence[float]) -> Ceiling | None:
        return nash_ceiling(seats, order)

    def gap(self, ceiling: Ceiling, own: Sequence[float]) -> float:
        return ceiling.nash_gap(own)


def even_grid(model: Model, intervals: int) -> Floats:
    """Points from 0 to 1 between which the group as a whole finds equal value; round ones for people."""
    samples = np.sort(model.quantile(model.seats[:, None], (np.arange(128) + 0.5) / 128), axis=None)
    points = np.quantile(samples, np.arange(1, intervals) / intervals)
    step = model.resolutions.max()
    return np.union1d(on_grid(points, step) if step else points, [0.0, 1.0])
