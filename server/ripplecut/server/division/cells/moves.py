"""Random small changes to an allocation that keep the rules, drawn many at a time.

In a move, one seat takes a stretch from a giver and passes a stretch of its own to a receiver. Either
stretch may be empty. If the giver is the receiver, the move is a swap. Here NOBODY is seat n.
"""

from typing import NamedTuple

import numpy as np

from .instance import Floats, Instance, Ints, Mask, pieces_of

_TAKEN, _PASSED = 0, 1


class Moves(NamedTuple):
    """The last axis of each array runs over the moves."""

    seats: Ints
    """The taker, the giver and the receiver."""
    starts: Ints
    """Of the stretch that is taken, and of the one that is passed on."""
    ends: Ints

    def where(self, kept: Mask | Ints) -> "Moves":
        return Moves(self.seats[:, kept], self.starts[:, kept], self.ends[:, kept])

    def keep_counts(self) -> Mask:
        """Which are swaps of equally many cells."""
        taken, passed = self.ends - self.starts
        return np.asarray((taken == passed) & (self.seats[1] == self.seats[2]))

    def apply(self, k: int, owners: Ints) -> None:
        owners[self.starts[_TAKEN, k] : self.ends[_TAKEN, k]] = self.seats[0, k]
        owners[self.starts[_PASSED, k] : self.ends[_PASSED, k]] = self.seats[2, k]


class Mover:
    def __init__(self, instance: Instance, rng: np.random.Generator) -> None:
        self.instance, self.rng = instance, rng
        n, m = instance.n, instance.m
        self._barred = np.pad(np.cumsum(instance.cannot, axis=1), ((0, 1), (1, 0)))
        self._fewest, self._most = (np.append(quota, m) for quota in instance.quotas)
        self._max_pieces = np.append(np.full(n, instance.max_pieces), m)
        self._shortest = np.append(np.full(n, instance.problem.min_length), 1)

    def draw(self, owners: Ints, count: int, cells: Ints) -> tuple[Moves, Ints]:
        """The legal ones among `count` moves that take from near `cells`, and the pieces that each adds."""
        n = self.instance.n
        firsts, ends, holders = pieces_of(owners)
        lengths = ends - firsts
        first, end = np.repeat(firsts, lengths), np.repeat(ends, lengths)  # of each cell's piece
        counts = np.bincount(owners, minlength=n + 1)
        moves = self._propose(owners, first, end, counts, self.rng.choice(cells, count))
        barred = self._barred[moves.seats[::2], moves.ends] > self._barred[moves.seats[::2], moves.starts]
        legal = ~barred.any(0) & (moves.seats[0] != moves.seats[1:]).all(0)
        if self.instance.problem.balanced:
            legal &= self._balanced(moves, counts)
        moves = moves.where(legal)
        legal, added = self._pieces(moves, owners, first, end, np.bincount(holders, minlength=n + 1))
        return moves.where(legal), added[legal]

    def _propose(self, owners: Ints, first: Ints, end: Ints, counts: Ints, cells: Ints) -> Moves:
        n, luck = self.instance.n, self.rng.random((10, len(cells)))
        around = np.concatenate(([n], owners, [n]))

        def stretch(cell: Ints, length: Ints, shape: Mask, side: Mask) -> tuple[Ints, Ints, Ints]:
            """Part of a cell's piece, at one of its ends or not, and the owner next to that end."""
            low, high = first[cell], end[cell]
            length = np.minimum(length, high - low)
            start = np.where(shape, np.where(side, low, high - length), np.minimum(cell, high - length))
            return start, start + length, around[np.where(side, low, high + 1)]

        def length(cell: Ints, chance: Floats) -> Ints:
            """Short ones are the most likely, and about one in five is the whole piece."""
            return np.asarray((end[cell] - first[cell] + 1) ** (1.4 * chance * chance), np.intp)

        anyone = (luck[0] * n).astype(np.intp)
        start, stop, beside = stretch(cells, length(cells, luck[1]), luck[2] < 0.75, luck[3] < 0.5)
        taker = np.where((luck[2] < 0.35) & (beside < n), beside, anyone)
        mine = np.cumsum(counts)[taker] - 1 - (luck[4] * counts[taker]).astype(np.intp)
        mine = np.argsort(owners, kind="stable")[mine]
        same = luck[5] < (0.8 if self.instance.problem.balanced else 0.3)
        wanted = np.where(same, stop - start, np.where(luck[5] > 0.85, len(owners), length(mine, luck[6])))
        passed, until, beside = stretch(mine, wanted, luck[7] < 0.75, luck[8] < 0.5)
        alone = (luck[9] < 0.3) | (counts[taker] == 0)
        receiver = np.where(luck[9] < 0.75, owners[cells], np.where(luck[9] < 0.9, beside, anyone[::-1]))
        seats = np.array([taker, owners[cells], np.where(alone, owners[cells], receiver)])
        return Moves(seats, np.array([start, passed * ~alone]), np.array([stop, until * ~alone]))

    def _balanced(self, moves: Moves, counts: Ints) -> Mask:
        taken, passed = moves.ends - moves.starts
        swap = moves.seats[1] == moves.seats[2]
        old, fewest = counts[moves.seats], self._fewest[moves.seats]
        new = old + np.array([taken - passed, passed * swap - taken, passed * ~swap])
        beyond = (np.maximum(new - fewest, 0) - np.maximum(old - fewest, 0)).sum(0)
        spare = self.instance.spare - np.maximum(counts - self._fewest, 0).sum()
        return np.asarray((new <= self._most[moves.seats]).all(0) & (beyond <= spare))

    def _pieces(self, moves: Moves, owners: Ints, first: Ints, end: Ints, pieces: Ints) -> tuple[Mask, Ints]:
        """Which moves keep the rules on pieces, and how many pieces each adds."""
        n, starts, ends = self.instance.n, moves.starts, moves.ends
        to, real, around = moves.seats[::2], ends > starts, np.concatenate(([n], owners, [n]))
        # The stretch is taken first, so the one that is passed on may find the taker beside it.
        left, right = around[starts], around[ends + 1]
        touches_left, touches_right = starts[_PASSED] == ends[_TAKEN], ends[_PASSED] == starts[_TAKEN]
        left[_PASSED, touches_left], right[_PASSED, touches_right] = to[0, touches_left], to[0, touches_right]
        source = moves.seats[1::-1]
        won = (1 - (left == to) - (right == to)) * real
        lost = ((left == source).astype(np.intp) + (right == source) - 1) * real
        swap = moves.seats[1] == moves.seats[2]
        added = np.array([won[0] + lost[1], lost[0] + won[1] * swap, won[1] * ~swap]) * (moves.seats < n)
        legal = (pieces[moves.seats] + added <= self._max_pieces[moves.seats]).all(0)
        if self.instance.problem.min_length > 1:
            rests = np.array([starts - first[starts], end[starts] - ends])
            leaves_enough = ((rests == 0) | (rests >= self._shortest[source])).all(0)
            joins = (won < 1) & ~(real[_PASSED] & (touches_left | touches_right))
            legal &= (~real | (leaves_enough & (joins | (ends - starts >= self._shortest[to])))).all(0)
        return np.asarray(legal), added.sum(0)
