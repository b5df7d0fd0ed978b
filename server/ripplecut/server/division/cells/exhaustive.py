"""Branch and bound over every allocation, cell by cell from the left. It is exact, ties included."""

from math import comb
from typing import Any, NamedTuple

import numpy as np

from .deadline import Deadline
from .incumbent import Incumbent, Level, precedes
from .instance import NOBODY, NOISE, Floats, Instance, Ints, Mask

_BATCH = 100_000  # numbers in the largest array of a batch: enough to hide Python, and it fits the cache


class _Partial(NamedTuple):
    """A batch of allocations of the first cells. The last seat of `counts` and `pieces` is NOBODY."""

    owners: Ints
    run: Ints
    """The length of the last stretch."""
    counts: Ints
    pieces: Ints
    worth: Floats
    dearest: Floats

    def take(self, rows: Ints | Mask | slice) -> "_Partial":
        fields: list[Any] = [field[rows] for field in self]
        return _Partial(*fields)


def allocations(instance: Instance) -> int:
    """About how many allocations give out every cell, before `cannot` and the quotas."""
    n, m, shortest = instance.n, instance.m, instance.problem.min_length
    most = min(n * instance.max_pieces, m // shortest)
    return sum(comb(m - k * shortest + k - 1, k - 1) * n * (n - 1) ** (k - 1) for k in range(1, most + 1))


class Exhaustive:
    """It can be stopped and taken up again, and gains from what the incumbent learns in between."""

    def __init__(self, best: Incumbent) -> None:
        self.best, n = best, best.instance.n
        able = np.where(best.instance.cannot, 0, best.instance.values)
        self._ahead = np.c_[np.cumsum(able[:, ::-1], axis=1)[:, ::-1], np.zeros(n)]
        tallies, tables = np.zeros((1, n + 1), np.intp), np.zeros((1, n, n))
        owners = np.zeros((1, 0), np.min_scalar_type(-n))  # most of the stack's memory
        self._stack = [_Partial(owners, tallies[:, 0], tallies, tallies, tables, tables)]

    @property
    def finished(self) -> bool:
        """Then the incumbent is the best of all, and has won the lottery among its equals."""
        return not self._stack

    def run(self, deadline: Deadline) -> None:
        best, n, m = self.best, self.best.instance.n, self.best.instance.m
        size = max(_BATCH // (max(n * n, m) * (n + 1)), 1)
        while self._stack and not deadline.passed:
            batch = _extend(best, self._stack.pop())
            done = batch.owners.shape[1]
            scores = _least_scores(best, batch, self._ahead[:, done])
            hopeful = np.flatnonzero(~precedes(-scores, -best.score))
            if done < m:
                hopeful = hopeful[np.lexsort(scores[hopeful].T[::-1])[::-1]]  # the most hopeful on top
                self._stack += [batch.take(hopeful[k : k + size]) for k in range(0, len(hopeful), size)]
            elif len(hopeful):
                for level in range(Level.LOTTERY):
                    hopeful = hopeful[scores[hopeful, level] <= scores[hopeful, level].min() + NOISE]
                tied = batch.owners[hopeful]
                best.offer(tied[(best.tickets[tied, np.arange(m)].sum(1) % 1).argmin()].astype(np.intp))
        if self.finished:
            best.floor = best.score[: Level.LOTTERY].copy()


def _extend(best: Incumbent, batch: _Partial) -> _Partial:
    """Every way to give out one more cell within the rules."""
    instance, cell = best.instance, batch.owners.shape[1]
    n, shortest, (fewest, most) = instance.n, instance.problem.min_length, instance.quotas
    last = batch.owners[:, -1] if cell else np.full(1, NOBODY)
    seats, counts = np.r_[:n, NOBODY], batch.counts[:, :n]
    stays = last[:, None] == seats
    legal = stays | ((batch.run >= shortest) | (last == NOBODY))[:, None]
    may_start = (batch.pieces[:, :n] < instance.max_pieces) & (cell + shortest <= instance.m)
    legal[:, :n] &= (stays[:, :n] | may_start) & ~instance.cannot[:, cell]
    if instance.problem.balanced:
        has_spare = np.maximum(counts - fewest, 0).sum(1, keepdims=True) < instance.spare
        legal[:, :n] &= (counts < fewest) | ((counts < most) & has_spare)
    # The cells further on that nobody can take will be left too.
    lost = instance.cannot[:, cell + 1 :].all(0).sum()
    legal[:, NOBODY] &= batch.counts[:, NOBODY] + lost < best.score[Level.UNALLOCATED]

    parents, choices = np.nonzero(legal)
    new, rows, stayed = batch.take(parents), np.arange(len(parents)), stays[parents, choices]
    new.counts[rows, choices] += 1
    new.pieces[rows, choices] += ~stayed
    rows, takers, column = rows[choices < n], choices[choices < n], instance.values[:, cell]
    new.worth[rows, :, takers] += column
    new.dearest[rows, :, takers] = np.maximum(new.dearest[rows, :, takers], column)
    owners = np.c_[new.owners, seats[choices].astype(new.owners.dtype)]
    return new._replace(owners=owners, run=new.run * stayed + 1)


def _least_scores(best: Incumbent, batch: _Partial, ahead: Floats) -> Floats:
    """On each level, a bound on every completion. `ahead` is what each seat could still add to its share."""
    instance, done = best.instance, batch.owners.shape[1]
    own, others = np.einsum("kii->ki", batch.worth), batch.worth * instance.scale
    if instance.problem.burden:
        rest = instance.values[:, done:].sum(1, keepdims=True)
        envy = own - (others + rest * instance.scale).min(2)
        beyond = envy - np.einsum("kii->ki", batch.dearest)
        loss = best.loss(own)
    else:
        envy = others.max(2) - own - ahead
        beyond = (others - batch.dearest * instance.scale).max(2) - own - ahead
        loss = best.loss(own + ahead)
    left = batch.counts[:, NOBODY] + instance.cannot[:, done:].all(0).sum()
    pieces = batch.pieces[:, :NOBODY].sum(1)
    return np.stack([left, beyond.max(1, initial=0), envy.max(1, initial=0), loss, pieces], axis=1)
