"""Which moves keep the hard rules, and what they do to the counted goals and the ties.

A move changes a few of the matrix's columns, so one sparse product gives the change of every row under
every move. No rule is known here by name. Places and seats are numbered as in `moves`.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..arrays import NOBODY, Floats, Ints, Mask, holdings
from ..house_rules.rows import busy_cells
from .incumbent import Incumbent
from .moves import Moves, by_post

# A move is four transfers: the taker gains and the giver loses one run, and the taker loses and the
# receiver gains the other. Only the transfers that are two apart in this order can be of one seat.
_PARTY, _RUN, _OTHER = [0, 1, 0, 2], [0, 0, 1, 1], [2, 3, 0, 1]
_SIGN = np.array([[1], [-1], [-1], [1]], np.int16)


class Judged(NamedTuple):
    """The moves that keep the hard rules, along the last axis of each array."""

    moves: Moves
    counts: Floats
    """What each adds to each counted goal."""
    shared: Mask
    """It changes a row that binds several seats, so it was judged rightly only if it is made first."""

    def where(self, kept: Mask) -> "Judged":
        return Judged(self.moves.where(kept), self.counts[:, kept], self.shared[kept])


class _Transfers(NamedTuple):
    """[transfer, move], in cells."""

    seats: Ints
    starts: Ints
    ends: Ints

    @property
    def paired(self) -> Mask:
        """Whether the same seat has another transfer in the move."""
        return np.asarray((self.seats == self.seats[_OTHER]) & (self.ends > self.starts)[_OTHER])


class Effects:
    def __init__(self, best: Incumbent) -> None:
        self._matrix, self._ties, layout = best.matrix, best.ties, best.instance.layout
        self._n, self._m, self._cells = best.instance.n, best.instance.m, layout.cells
        self.order = by_post(layout)
        self._back = np.argsort(self.order)
        self._barred = _totals(~best.instance.book.allowed[:, self.order])
        self._priced = np.flatnonzero(self._matrix.prices.any((1, 2)))
        self._prices = _totals(self._matrix.prices[self._priced][..., self.order])
        holds = (np.arange(self._n)[:, None] * self._m + self.order).ravel()
        columns = np.r_[holds, len(holds) : self._matrix.weights.shape[1]]
        self._columns = sparse.csr_array(self._matrix.weights.T)[columns]

    def for_moves(self, owners: Ints) -> Ints:
        """An allocation as moves number it."""
        return owners[self.order] % (self._n + 1)

    def as_usual(self, owners: Ints) -> Ints:
        return np.where(owners == self._n, NOBODY, owners)[self._back]

    def start_from(self, owners: Ints) -> Floats:
        """Take the allocation that the next moves are to change. Returns what each goal counts there."""
        matrix, held = self._matrix, holdings(owners[self._back], self._n)
        self._busy = np.pad(busy_cells(held, self._cells), ((0, 1), (1, 1))).astype(np.int16)
        self._sums = matrix.sums(held)
        self._misses = matrix.misses(self._sums, self._sums)
        by_group = np.bincount(matrix.group, self._misses, matrix.groups).astype(float)
        self._room = matrix.allowances - by_group[matrix.goals :]
        by_group[self._priced] += matrix.prices[self._priced[:, None], owners, self.order].sum(1)
        return by_group[: matrix.goals]

    def judge(self, moves: Moves) -> Judged:
        gainers = moves.seats[::2]
        moves = moves.where((self._barred[gainers, moves.ends] == self._barred[gainers, moves.starts]).all(0))
        matrix, count = self._matrix, moves.seats.shape[1]
        by_group, shared = np.zeros((matrix.groups, count)), np.zeros(count, bool)
        if len(matrix.group) and count:
            change = self._column_changes(moves) @ self._columns
            move, row = np.arange(count).repeat(np.diff(change.indptr)), change.indices
            sums = self._sums[row] + change.data
            more = matrix.misses(sums, sums, row) - self._misses[row]
            by_group += np.bincount(matrix.group[row] * count + move, more, by_group.size).reshape(-1, count)
            shared[move[matrix.shared[row]]] = True
        legal = (by_group[matrix.goals :] <= self._room[:, None]).all(0)
        moves, counts = moves.where(legal), by_group[: matrix.goals, legal]
        seats, starts, ends = moves.seats[_PARTY], moves.starts[_RUN], moves.ends[_RUN]
        counts[self._priced] += ((self._prices[:, seats, ends] - self._prices[:, seats, starts]) * _SIGN).sum(
            1
        )
        return Judged(moves, counts, shared[legal])

    def ties(self, moves: Moves) -> Floats:
        """What each move adds to the stretches, or to the crowding."""
        transfers = self._transfers(moves)
        if not self._ties.spread:
            return np.asarray(self._start_changes(transfers)[1].sum(0), float)
        (seats, starts, ends), table = transfers, self._nearness_totals
        near = _totals(self._busy[:, 1:-1] @ self._ties.nearness)

        def between(first: Ints, end: Ints) -> Floats:
            return np.asarray(
                table[ends, end] - table[starts, end] - table[ends, first] + table[starts, first]
            )

        added = _SIGN * (near[seats, ends] - near[seats, starts]) + between(starts, ends) / 2
        added -= transfers.paired * between(starts[_OTHER], ends[_OTHER]) / 2
        return np.asarray((added * (seats < self._n)).sum(0))

    @cached_property
    def _nearness_totals(self) -> Floats:
        """[a, b]: the sum of the nearness between the cells before a and those before b."""
        return _totals(_totals(self._ties.nearness).T)

    def _transfers(self, moves: Moves) -> _Transfers:
        starts = moves.starts[_RUN] % self._cells
        return _Transfers(moves.seats[_PARTY], starts, starts + (moves.ends - moves.starts)[_RUN])

    def _column_changes(self, moves: Moves) -> sparse.csr_array:
        """[move, column]. Each change is written as a run of columns that all go up or down by one."""
        seats = moves.seats[_PARTY]
        firsts, lengths = (
            seats * self._m + moves.starts[_RUN],
            (moves.ends - moves.starts)[_RUN] * (seats < self._n),
        )
        signs = np.broadcast_to(_SIGN, seats.shape)
        if self._matrix.has_starts:
            cells, changes = self._start_changes(self._transfers(moves))
            firsts = np.vstack((firsts, self._n * self._m + np.vstack((seats, seats)) * self._cells + cells))
            lengths, signs = np.vstack((lengths, changes != 0)), np.vstack((signs, changes))
        ends, lengths = np.r_[0, np.cumsum(lengths.sum(0))], lengths.T.ravel()
        columns = np.arange(ends[-1]) + (firsts.T.ravel() - np.cumsum(lengths) + lengths).repeat(lengths)
        shape = len(ends) - 1, self._columns.shape[0]
        return sparse.csr_array((signs.T.ravel().repeat(lengths), columns, ends), shape)

    def _start_changes(self, transfers: _Transfers) -> tuple[Ints, Ints]:
        """The two ends of each transfer, where alone a stretch can gain or lose its start, and the change."""
        (seats, starts, ends), paired = transfers, transfers.paired
        cells, first, end = np.array([starts, ends]), starts[_OTHER], ends[_OTHER]
        was, was_before = self._busy[seats, cells + 1], self._busy[seats, cells]
        now = was + _SIGN * ((cells < ends).astype(np.int16) - (paired & (first <= cells) & (cells < end)))
        before = was_before + _SIGN * (
            (cells > starts).astype(np.int16) - (paired & (first < cells) & (cells <= end))
        )
        changes = (now > before).astype(np.int16) - (was > was_before)
        real = (ends > starts) & (seats < self._n) & (cells < self._cells)
        real[:, 2:] &= ~(paired & ((cells == first) | (cells == end)))[:, 2:]  # not the same cell twice
        return cells.reshape(8, -1), (changes * real).reshape(8, -1)


def _totals(table: Floats | Mask) -> Floats:
    """Running totals along the last axis, from 0. The sum over a run is a difference of two."""
    return np.concatenate((np.zeros((*table.shape[:-1], 1)), np.cumsum(table, axis=-1)), axis=-1)
