"""Random small changes to an allocation, drawn many at a time. They know nothing of the rules.

In a move, one seat takes a run of places from a giver and passes a run of its own to a receiver. Either run
may be empty. If the giver is the receiver, the move is a swap. Here NOBODY is seat n, and the places are
listed post by post, so that a run lies in one post and in cells that follow each other.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..house_rules.layout import Layout
from .instance import pieces_of

_TAKEN, _PASSED = 0, 1


class Moves(NamedTuple):
    """The last axis of each array runs over the moves."""

    seats: Ints
    """The taker, the giver and the receiver."""
    starts: Ints
    """Of the run that is taken, and of the one that is passed on."""
    ends: Ints

    def where(self, kept: Mask | Ints) -> "Moves":
        return Moves(self.seats[:, kept], self.starts[:, kept], self.ends[:, kept])

    def apply(self, k: int, owners: Ints) -> None:
        owners[self.starts[_TAKEN, k] : self.ends[_TAKEN, k]] = self.seats[0, k]
        owners[self.starts[_PASSED, k] : self.ends[_PASSED, k]] = self.seats[2, k]


def by_post(layout: Layout) -> Ints:
    """The places in the order in which moves list them."""
    return np.arange(len(layout.cell_of)).reshape(layout.cells, layout.posts).T.ravel()


class Mover:
    def __init__(self, layout: Layout, rng: np.random.Generator, counts_matter: bool) -> None:
        """Where `counts_matter`, most moves pass on as many places as they take."""
        self._n, self._rng, self._as_many = layout.problem.n, rng, 0.8 if counts_matter else 0.3
        self._post = by_post(layout) % layout.posts

    def draw(self, owners: Ints, count: int, places: Ints) -> Moves:
        """About `count` moves that take from near `places`."""
        n, rng, places = self._n, self._rng, self._rng.choice(places, count)
        firsts, ends, _ = pieces_of(owners + self._post * (n + 1))
        first, end = np.repeat(firsts, ends - firsts), np.repeat(ends, ends - firsts)  # of each place's run
        around, counts = np.concatenate(([n], owners, [n])), np.bincount(owners, minlength=n + 1)

        def chance() -> Floats:
            return rng.random(count)

        def part(place: Ints, length: Ints, at_an_end: Mask) -> tuple[Ints, Ints, Ints]:
            """Part of a place's run, and the owner next to one end of that run."""
            low, high, left = first[place], end[place], chance() < 0.5
            length = np.minimum(length, high - low)
            start = np.where(at_an_end, np.where(left, low, high - length), np.minimum(place, high - length))
            return start, start + length, around[np.where(left, low, high + 1)]

        def length(place: Ints) -> Ints:
            """Short ones are the most likely, and about one in five is the whole run."""
            return np.asarray((end[place] - first[place] + 1) ** (1.4 * chance() ** 2), np.intp)

        giver, anyone, shape = owners[places], rng.integers(n, size=count), chance()
        start, stop, beside = part(places, length(places), shape < 0.75)
        taker = np.where((shape < 0.35) & (beside < n), beside, anyone)

        own = np.cumsum(counts)[taker] - 1 - (chance() * counts[taker]).astype(np.intp)
        own, size = np.argsort(owners, kind="stable")[own], chance()  # any of the taker's places
        wanted = np.where(size < self._as_many, stop - start, np.where(size > 0.85, len(owners), length(own)))
        passed, until, beside = part(own, wanted, chance() < 0.75)

        kind = chance()  # it passes nothing on, or swaps, or passes to a neighbour or to anyone
        passes = (kind >= 0.3) & (counts[taker] > 0)
        receiver = np.where(passes & (kind >= 0.75), np.where(kind < 0.9, beside, anyone[::-1]), giver)
        moves = Moves(
            np.array([taker, giver, receiver]),
            np.array([start, passed * passes]),
            np.array([stop, until * passes]),
        )
        return moves.where((taker != giver) & (taker != receiver))
