"""Everyone's answers about whole cells, and how allocations are ranked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import NOBODY, Floats, Ints, Mask
from ..house_rules.book import Rulebook
from ..house_rules.layout import Layout
from ..problem import Problem
from ..queries import Share

Owners = Sequence[int] | Ints

NOISE = 1e-10
"""Sums of values that differ by less are equal: the difference is floating point's."""
ENVY_TOLERANCE = 1e-7
"""An envy that is called the least is at most this far above it."""
WELFARE_TOLERANCE = 5e-4
"""A welfare that is called the greatest is at most this part of itself below it."""


@dataclass(frozen=True, eq=False)
class Instance:
    """`values` (costs, with a burden) and `cannot` have a row for each seat and a column for each place."""

    problem: Problem
    values: Floats
    cannot: Mask

    @property
    def n(self) -> int:
        return len(self.values)

    @property
    def m(self) -> int:
        return int(self.values.shape[1])

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.problem, self.cannot)

    @cached_property
    def book(self) -> Rulebook:
        return Rulebook(self.layout)

    @property
    def weights(self) -> Floats:
        return self.layout.weights

    @cached_property
    def compared(self) -> Mask:
        """The pairs in which there can be envy. A seat that is always away is in none."""
        present = self.weights > 0
        return np.asarray(np.outer(present, present) & ~np.eye(self.n, dtype=bool))

    @cached_property
    def scale(self) -> Floats:
        """Seat i compares its own share with `scale[i, j]` times seat j's."""
        return np.divide(self.weights[:, None], self.weights, out=np.ones((self.n,) * 2), where=self.compared)


class Rank(NamedTuple):
    """The goals. Less is better, except for welfare. `misses` come right after `unallocated`."""

    unallocated: int
    gap: float
    """The greatest envy beyond one place."""
    max_envy: float
    welfare: float
    """The weighted geometric mean of the seats' own values, or minus their total cost."""
    misses: tuple[int, ...] = ()
    """Of each soft rule. In a re-plan, its own goals come first."""

    @property
    def before_welfare(self) -> tuple[float, ...]:
        return self.unallocated, *self.misses, self.gap, self.max_envy

    def attains(self, bound: "Rank") -> bool:
        """Whether this is the best possible, within the tolerances, if nothing ranks before `bound`."""
        goals = zip(self.before_welfare, bound.before_welfare, strict=True)
        return (
            all(mine <= least + ENVY_TOLERANCE for mine, least in goals)
            and self.welfare >= bound.welfare - WELFARE_TOLERANCE * abs(bound.welfare) - NOISE
        )


def pieces_of(owners: Ints) -> tuple[Ints, Ints, Ints]:
    """The first place, the end and the owner of each run of places, unallocated ones too."""
    edges = np.concatenate(([0], np.flatnonzero(owners[1:] != owners[:-1]) + 1, [len(owners)]))
    return edges[:-1], edges[1:], owners[edges[:-1]]


def appraise(values: Floats, owners: Ints) -> tuple[Floats, Floats]:
    """What seat j's share is worth to seat i, and what its dearest place is, as two tables [i, j]."""
    n = len(values)
    counts = np.bincount(owners - NOBODY, minlength=n + 1)
    holders = np.flatnonzero(counts[1:])
    worth, dearest = np.zeros((n, n)), np.zeros((n, n))
    if len(holders):
        grouped, firsts = values[:, np.argsort(owners, kind="stable")], np.cumsum(counts)[holders]
        worth[:, holders] = np.add.reduceat(grouped, firsts, axis=1)
        dearest[:, holders] = np.maximum.reduceat(grouped, firsts, axis=1)
    return worth, dearest


def envy_tables(instance: Instance, owners: Owners, slack: ArrayLike | None = None) -> tuple[Floats, Floats]:
    """Seat i's envy of seat j, and the same beyond one place. Either is negative where there is room.

    If each of seat i's values may be `slack[i]` from the truth, these are upper bounds on the truth.
    """
    owners = np.asarray(owners, np.intp)
    if slack is None:
        least = most = appraise(instance.values, owners)
    else:
        error = np.asarray(slack, float).reshape(-1, 1)
        least = appraise(np.maximum(instance.values - error, 0), owners)
        most = appraise(instance.values + error, owners)
    worth, dearest = most
    if instance.problem.burden:
        envy = worth.diagonal()[:, None] - least[0] * instance.scale
        beyond = envy - dearest.diagonal()[:, None]
    else:
        envy = worth * instance.scale - least[0].diagonal()[:, None]
        beyond = envy - dearest * instance.scale
    return np.where(instance.compared, envy, 0), np.where(instance.compared, beyond, 0)


def own_values(instance: Instance, owners: Ints) -> Floats:
    """What each seat's share is worth, or costs, to that seat."""
    cells = np.flatnonzero(owners != NOBODY)
    return np.bincount(owners[cells], instance.values[owners[cells], cells], instance.n).astype(float)


def rank(instance: Instance, owners: Owners) -> Rank:
    owners = np.asarray(owners, np.intp)
    envy, beyond = envy_tables(instance, owners)
    own = own_values(instance, owners)
    if instance.problem.burden:
        welfare = 0.0 - own.sum()
    else:
        own, weights = own[instance.weights > 0], instance.weights[instance.weights > 0]
        welfare = np.exp((np.log(own) * weights).sum()) if own.min() > 0 else 0.0
    unallocated, *misses = instance.book.counts(owners)
    return Rank(unallocated, float(beyond.max()), float(envy.max()), float(welfare), tuple(misses))


def shares_of(owners: Owners, n: int) -> tuple[tuple[Share, ...], Share]:
    """Each seat's share of the cake [0, 1], and what is left to nobody."""
    m = len(owners)
    shares: list[Share] = [()] * (n + 1)  # the last is NOBODY's
    for start, end, seat in zip(*pieces_of(np.asarray(owners, np.intp)), strict=True):
        shares[seat] += ((int(start) / m, int(end) / m),)
    return tuple(shares[:n]), shares[NOBODY]
