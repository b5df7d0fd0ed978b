"""Branch and bound over every allocation, place by place from the left. It is exact, ties included."""

from math import comb, prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import NOBODY, Floats, Ints, Mask
from .deadline import Deadline
from .incumbent import Incumbent, precedes
from .instance import NOISE

_BATCH = 100_000  # numbers in the largest array of a batch: enough to hide Python, and it fits the cache
_LARGEST_MATRIX = 20_000_000  # rows times columns, since it is held in full here


class _Partial(NamedTuple):
    """A batch of allocations of the first places."""

    owners: Ints
    sums: NDArray[Any]
    """Of the matrix's rows."""
    prices: Floats
    """For each counted goal."""
    ties: Floats
    worth: Floats
    dearest: Floats

    def take(self, rows: Ints | Mask | slice) -> "_Partial":
        fields: list[Any] = [field[rows] for field in self]
        return _Partial(*fields)


def allocations(best: Incumbent) -> float:
    """About how many there are to try. It only decides whether trying them all is worth a start."""
    instance, problem = best.instance, best.instance.problem
    if prod(best.matrix.weights.shape) > _LARGEST_MATRIX:
        return np.inf
    n, cells, shortest = instance.n, instance.layout.cells, problem.min_length
    counts = range(1, min(n * (problem.max_pieces or cells), cells // shortest) + 1)
    in_one_post = sum(comb(cells - k * shortest + k - 1, k - 1) * n * (n - 1) ** (k - 1) for k in counts)
    takers = instance.book.allowed[:NOBODY].sum(0).clip(1).tolist()
    return float(min(in_one_post**instance.layout.posts, prod(takers), 10**18))


class Exhaustive:
    """It can be stopped and taken up again, and gains from what the incumbent learns in between."""

    def __init__(self, best: Incumbent) -> None:
        self.best, instance, matrix = best, best.instance, best.matrix
        n, m, allowed = instance.n, instance.m, instance.book.allowed
        columns, rows = matrix.weights.T.toarray(), len(matrix.group)
        # What a place, or the start of a stretch, adds to the rows' sums: [owner, place or cell, row].
        self._adds, self._starts = (
            np.pad(part.reshape(n, len(part) // n, rows), ((0, 1), (0, 0), (0, 0)))
            for part in np.split(columns, [n * m])
        )
        # What the places after each one can still add, at the least and at the most.
        possible = self._adds * allowed[..., None]
        self._least_ahead, self._most_ahead = _ahead(possible.min(0)), _ahead(possible.max(0))
        self._prices_ahead = _ahead(np.where(allowed, matrix.prices, np.inf).min(1).T)
        self._values_ahead = _ahead((instance.values * allowed[:NOBODY]).T)
        self._in_group = np.eye(matrix.groups)[matrix.group]

        owners = np.zeros((1, 0), np.min_scalar_type(-n))  # small types, for the stack's memory
        sums, tables = np.zeros((1, rows), np.int16), np.zeros((1, n, n))
        self._stack = [_Partial(owners, sums, np.zeros((1, matrix.goals)), np.zeros(1), tables, tables)]
        self._trusted = True

    @property
    def finished(self) -> bool:
        """Then the incumbent is the best of all, and has won the lottery among its equals."""
        return self._trusted and not self._stack

    def run(self, deadline: Deadline) -> None:
        best, n, m = self.best, self.best.instance.n, self.best.instance.m
        size = max(_BATCH // (max(n * n, m, len(best.matrix.group)) * (n + 1)), 1)
        while self._stack and not deadline.passed:
            batch, counts = self._extend(self._stack.pop())
            done = batch.owners.shape[1]
            scores = np.c_[counts, _least_scores(best, batch, self._values_ahead[done - 1])]
            hopeful = np.flatnonzero(~precedes(-scores, -best.score))
            if done < m:
                hopeful = hopeful[np.lexsort(scores[hopeful].T[::-1])[::-1]]  # the most hopeful on top
                self._stack += [batch.take(hopeful[k : k + size]) for k in range(0, len(hopeful), size)]
            elif len(hopeful):
                for level in range(scores.shape[1]):
                    hopeful = hopeful[scores[hopeful, level] <= scores[hopeful, level].min() + NOISE]
                tied = batch.owners[hopeful]
                winner = tied[(best.tickets[tied, np.arange(m)].sum(1) % 1).argmin()].astype(np.intp)
                best.offer(winner)
                # If the incumbent refused it, the others that it beat were dropped for no good reason.
                self._trusted &= not precedes(scores[hopeful[0], :-1], best.score)
        if self.finished:
            best.floor = best.score.copy()

    def _extend(self, batch: _Partial) -> tuple[_Partial, Floats]:
        """Every way to give out one more place within the rules, and the least that each goal will count."""
        best, place = self.best, batch.owners.shape[1]
        instance, matrix, cell = best.instance, best.matrix, place // best.instance.layout.posts
        choices = np.r_[: instance.n, NOBODY][instance.book.allowed[:, place]]
        parents, takers = (
            np.arange(len(batch.owners)).repeat(len(choices)),
            np.tile(choices, len(batch.owners)),
        )
        cell_of, seated = instance.layout.cell_of[:place], takers != NOBODY
        starts = seated & (batch.owners[:, cell_of == cell - 1][parents] != takers[:, None]).all(1)
        sums = batch.sums[parents] + self._adds[takers, place] + self._starts[takers, cell] * starts[:, None]
        misses = (
            matrix.misses(sums + self._least_ahead[place], sums + self._most_ahead[place]) @ self._in_group
        )
        prices = batch.prices[parents] + matrix.prices[:, takers, place].T
        counts = prices + self._prices_ahead[place] + misses[:, : matrix.goals]
        kept = (misses[:, matrix.goals :] <= matrix.allowances).all(1) & ~precedes(-counts, -best.score)

        new, takers, seated = batch.take(parents[kept]), takers[kept], seated[kept]
        if best.ties.spread:
            added = ((new.owners == takers[:, None]) @ best.ties.nearness[cell, cell_of]) * seated
        else:
            added = starts[kept]
        rows, seats, column = np.flatnonzero(seated), takers[seated], instance.values[:, place]
        new.worth[rows, :, seats] += column
        new.dearest[rows, :, seats] = np.maximum(new.dearest[rows, :, seats], column)
        owners = np.c_[new.owners, takers.astype(new.owners.dtype)]
        return new._replace(
            owners=owners, sums=sums[kept], prices=prices[kept], ties=new.ties + added
        ), counts[kept]


def _ahead(by_place: Floats) -> Floats:
    """For each place, the sum over all those after it."""
    totals = np.cumsum(by_place[:0:-1], axis=0, dtype=by_place.dtype)[::-1]
    return np.concatenate((totals, np.zeros_like(by_place[:1])))


def _least_scores(best: Incumbent, batch: _Partial, ahead: Floats) -> Floats:
    """From the gap to the ties, a bound on every completion. `ahead` is what each share could still gain."""
    instance, done = best.instance, batch.owners.shape[1]
    own, others = np.einsum("kii->ki", batch.worth)[..., None], batch.worth * instance.scale
    if instance.problem.burden:
        envy = own - others - instance.values[:, done:].sum(1, keepdims=True) * instance.scale
        beyond = envy - np.einsum("kii->ki", batch.dearest)[..., None]
        loss = best.loss(own[..., 0])
    else:
        envy = others - own - ahead[:, None]
        beyond = envy - batch.dearest * instance.scale
        loss = best.loss(own[..., 0] + ahead)
    gap, most = (table.max((1, 2), initial=0, where=instance.compared) for table in (beyond, envy))
    return np.stack([gap, most, loss, batch.ties], axis=1)
