"""The best allocation that a search has so far, and what it has proved about all the others.

Both are scores: rows of numbers, one for each level, where the least row from the left is the best. A score
begins with the rulebook's counted goals, whose number varies, so levels are numbered from its end.
"""

from enum import IntEnum
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Mask, holdings
from .instance import (
    ENVY_TOLERANCE,
    NOISE,
    WELFARE_TOLERANCE,
    Instance,
    Rank,
    envy_tables,
    own_values,
)
from .matrix import Matrix
from .ties import Ties

_LOG_OF_NOTHING = float(np.log(1e-30))


class Level(IntEnum):
    """The levels that every problem has. Those before them are counted goals."""

    GAP = -5
    ENVY = -4
    LOSS = -3
    """The total cost, or minus the logarithm of the welfare."""
    TIES = -2
    LOTTERY = -1


def precedes(scores: Floats, other: Floats) -> Mask:
    """Whether a score, or each of several, is strictly better than `other` on the levels that it has."""
    difference = scores - other[: scores.shape[-1]]
    first_to_differ = (np.abs(difference) > NOISE).argmax(-1)[..., None]
    return np.asarray(np.take_along_axis(difference, first_to_differ, -1)[..., 0] < -NOISE)


class Incumbent:
    """It starts with the rulebook's allocation, which keeps the rules by giving out next to nothing."""

    def __init__(self, instance: Instance, rng: np.random.Generator) -> None:
        self.instance, self.rng, self.ties = instance, rng, Ties(instance.layout)
        positive = instance.values[instance.values > 0]
        self._log_of_least = float(np.log(positive.min(initial=1.0)))
        greatest = float(np.log(max(instance.values.sum(1).max(), 1.0)))
        lightest = float(instance.weights[instance.weights > 0].min())
        self.log_of_nothing = min(_LOG_OF_NOTHING, (self._log_of_least - greatest - 2) / lightest)
        """Stands for the logarithm of 0. It is so low that any allocation in which everyone gets something
        scores better, and finite so that the other seats still count where someone must get nothing."""
        self.tickets = rng.random((instance.n + 1, instance.m))
        """An allocation's number in the lottery is the fractional part of its places' tickets' sum."""
        self.owners: Ints = instance.book.start
        self.score = self.score_of(self.owners)
        self.counted = range(-len(self.score), Level.GAP)
        """The levels of the counted goals. The first is the number of places left to nobody."""
        self._plain_floor = np.zeros_like(self.score)
        self._plain_floor[Level.LOSS] = self.loss(instance.values.sum(1) * (not instance.problem.burden))
        self.floor = self._plain_floor.copy()
        """For each level, a lower bound among the allocations that are as good as the incumbent on every
        level before it."""
        self.ceiling = np.inf
        """Less envy is not taken if it raises the loss above this. No floor rests on it."""

    @cached_property
    def matrix(self) -> Matrix:
        book = self.instance.book
        return Matrix(book.layout, [rows for _, rows in book.hard], book.goals)

    def loss(self, own: Floats) -> Floats:
        """The loss for the seats' own values, along the last axis."""
        if self.instance.problem.burden:
            return np.asarray(own.sum(-1))
        logs = np.log(own, out=np.full(own.shape, self.log_of_nothing), where=own > 0)
        return np.asarray(-(logs @ self.instance.weights))

    def score_of(self, owners: Ints) -> Floats:
        envy, beyond = envy_tables(self.instance, owners)
        loss = self.loss(own_values(self.instance, owners))
        ties = self.ties.of(holdings(owners, self.instance.n))
        ticket = self.tickets[owners, np.arange(len(owners))].sum() % 1
        return np.array([*self.instance.book.counts(owners), beyond.max(), envy.max(), loss, ties, ticket])

    def offer(self, owners: Ints) -> bool:
        """Take the allocation if it is better and keeps the rules. Nothing else is ever trusted."""
        score = self.score_of(owners)
        if not precedes(score, self.score) or self.instance.book.fault(owners) is not None:
            return False
        dearer = score[Level.LOSS] > max(self.ceiling, self.score[Level.LOSS]) + NOISE
        if dearer and not precedes(score[: Level.ENVY], self.score):
            return False
        # A floor lapses when a level before it gets worse, or when it is beaten: then the solver erred.
        worse = np.r_[False, np.logical_or.accumulate(score > self.score + NOISE)[:-1]]
        lapsed = worse | (score < self.floor - 10 * ENVY_TOLERANCE)
        self.floor[lapsed] = self._plain_floor[lapsed]
        self.owners, self.score = owners.astype(np.intp), score
        return True

    def raise_floor(self, level: int, bound: float) -> None:
        self.floor[level] = max(self.floor[level], bound)

    def tolerance(self, level: int) -> float:
        """How far above its floor a level may be and count as proved."""
        if level == Level.LOSS:
            part = 0.99 * WELFARE_TOLERANCE
            return part * float(self.floor[level]) + NOISE if self.instance.problem.burden else part
        return ENVY_TOLERANCE

    def proved(self, level: int) -> bool:
        return bool(self.score[level] <= self.floor[level] + self.tolerance(level))

    def bound(self) -> Rank:
        """No allocation ranks before this."""
        left, *misses, gap, envy, loss = map(float, np.minimum(self.floor, self.score)[: Level.TIES])
        if self.instance.problem.burden:
            welfare = 0.0 - loss
        else:
            welfare = float(np.exp(-loss)) if -loss > self._log_of_least - 1 else 0.0
        return Rank(round(left), gap, envy, welfare, tuple(map(round, misses)))
