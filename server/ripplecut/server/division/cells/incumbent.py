"""The best allocation that a search has so far, and what it has proved about all the others.

Both are scores: rows of numbers, one for each level, where the least row from the left is the best.
"""

from enum import IntEnum

import numpy as np

from .instance import (
    ENVY_TOLERANCE,
    NOBODY,
    NOISE,
    WELFARE_TOLERANCE,
    Floats,
    Instance,
    Ints,
    Mask,
    Rank,
    broken_rule,
    envy_tables,
    own_values,
    pieces_of,
)

_LOG_OF_NOTHING = float(np.log(1e-30))


class Level(IntEnum):
    UNALLOCATED = 0
    GAP = 1
    ENVY = 2
    LOSS = 3
    """The total cost, or minus the logarithm of the welfare."""
    PIECES = 4
    LOTTERY = 5


def precedes(scores: Floats, other: Floats) -> Mask:
    """Whether a score, or each of several, is strictly better than `other` on the levels that it has."""
    difference = scores - other[: scores.shape[-1]]
    signs = (difference > NOISE).astype(float) - (difference < -NOISE)
    return np.asarray(signs @ 0.5 ** np.arange(scores.shape[-1]) < 0)


class Incumbent:
    """It starts with every cell left to nobody, which keeps any rules."""

    def __init__(self, instance: Instance, rng: np.random.Generator) -> None:
        self.instance, self.rng = instance, rng
        positive = instance.values[instance.values > 0]
        self._log_of_least = float(np.log(positive.min(initial=1.0)))
        greatest = float(np.log(max(instance.values.sum(1).max(), 1.0)))
        self.log_of_nothing = min(
            _LOG_OF_NOTHING, (self._log_of_least - greatest - 2) / float(instance.weights.min())
        )
        """Stands for the logarithm of 0. It is so low that any allocation in which everyone gets something
        scores better, and finite so that the other seats still count where someone must get nothing."""
        self.tickets = rng.random((instance.n + 1, instance.m))
        """An allocation's number in the lottery is the fractional part of its cells' tickets' sum."""
        self.owners: Ints = np.full(instance.m, NOBODY, np.intp)
        self.score = self.score_of(self.owners)
        most = instance.values.sum(1) * (not instance.problem.burden)
        self._plain_floor = np.array([0, 0, 0, self.loss(most), 0])
        self.floor = self._plain_floor.copy()
        """For each level but the lottery, a lower bound among the allocations that are as good as the
        incumbent on every level before it."""

    def loss(self, own: Floats) -> Floats:
        """The loss for the seats' own values, along the last axis."""
        if self.instance.problem.burden:
            return np.asarray(own.sum(-1))
        logs = np.log(own, out=np.full(own.shape, self.log_of_nothing), where=own > 0)
        return np.asarray(-(logs @ self.instance.weights))

    def score_of(self, owners: Ints) -> Floats:
        envy, beyond = envy_tables(self.instance, owners)
        loss = self.loss(own_values(self.instance, owners))
        pieces = (pieces_of(owners)[2] != NOBODY).sum()
        ticket = self.tickets[owners, np.arange(len(owners))].sum() % 1
        return np.array([(owners == NOBODY).sum(), beyond.max(), envy.max(), loss, pieces, ticket])

    def offer(self, owners: Ints) -> bool:
        """Take the allocation if it is better and keeps the rules. Nothing else is ever trusted."""
        score = self.score_of(owners)
        if not precedes(score, self.score) or broken_rule(self.instance, owners):
            return False
        # A floor lapses when a level before it gets worse, or when it is beaten: then the solver erred.
        worse = np.r_[False, np.logical_or.accumulate(score > self.score + NOISE)[: Level.PIECES]]
        lapsed = worse | (score[: Level.LOTTERY] < self.floor - 10 * ENVY_TOLERANCE)
        self.floor[lapsed] = self._plain_floor[lapsed]
        self.owners, self.score = owners.astype(np.intp), score
        return True

    def raise_floor(self, level: Level, bound: float) -> None:
        self.floor[level] = max(self.floor[level], bound)

    def tolerance(self, level: Level) -> float:
        """How far above its floor a level may be and count as proved."""
        if level == Level.LOSS:
            part = 0.99 * WELFARE_TOLERANCE
            return part * float(self.floor[level]) + NOISE if self.instance.problem.burden else part
        return ENVY_TOLERANCE

    def proved(self, level: Level) -> bool:
        return bool(self.score[level] <= self.floor[level] + self.tolerance(level))

    def bound(self) -> Rank:
        """No allocation ranks before this."""
        unallocated, gap, envy, loss = map(float, np.minimum(self.floor[:-1], self.score[: Level.PIECES]))
        if self.instance.problem.burden:
            welfare = 0.0 - loss
        else:
            welfare = float(np.exp(-loss)) if -loss > self._log_of_least - 1 else 0.0
        return Rank(round(unallocated), gap, envy, welfare)
