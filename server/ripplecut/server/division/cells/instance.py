"""Everyone's answers about whole cells, the rules that an allocation keeps, and how allocations are ranked.

An allocation is an array `owners`, with a seat's number or NOBODY for each cell.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..problem import Problem
from ..queries import Share

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]
Owners = Sequence[int] | Ints

NOBODY = -1

NOISE = 1e-10
"""Sums of values that differ by less are equal: the difference is floating point's."""
ENVY_TOLERANCE = 1e-7
"""An envy that is called the least is at most this far above it."""
WELFARE_TOLERANCE = 5e-4
"""A welfare that is called the greatest is at most this part of itself below it."""


@dataclass(frozen=True, eq=False)
class Instance:
    """`values` (costs, with a burden) and `cannot` have a row for each seat and a column for each cell."""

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
    def weights(self) -> Floats:
        return np.array(self.problem.weights)

    @cached_property
    def scale(self) -> Floats:
        """Seat i compares its own share with `scale[i, j]` times seat j's."""
        return self.weights[:, None] / self.weights

    @cached_property
    def quotas(self) -> tuple[Ints, Ints]:
        """The fewest and the most cells that each seat is due."""
        if self.problem.balanced:
            return quotas(self.weights, self.m)
        return np.zeros(self.n, np.intp), np.full(self.n, self.m)

    @cached_property
    def spare(self) -> int:
        """How many cells the seats may hold, in all, beyond the fewest that each is due.

        This limit says that they fall short of their quotas by no more cells than are left to nobody.
        """
        return self.m - int(self.quotas[0].sum())

    @property
    def max_pieces(self) -> int:
        return self.problem.max_pieces or self.m


class Rank(NamedTuple):
    """The goals, the most important first. Less is better, except for welfare."""

    unallocated: int
    gap: float
    """The greatest envy beyond one cell."""
    max_envy: float
    welfare: float
    """The weighted geometric mean of the seats' own values, or minus their total cost."""

    def attains(self, bound: "Rank") -> bool:
        """Whether this is the best possible, within the tolerances, if nothing ranks before `bound`."""
        return (
            self.unallocated <= bound.unallocated
            and self.gap <= bound.gap + ENVY_TOLERANCE
            and self.max_envy <= bound.max_envy + ENVY_TOLERANCE
            and self.welfare >= bound.welfare - WELFARE_TOLERANCE * abs(bound.welfare) - NOISE
        )


def quotas(weights: ArrayLike, m: int) -> tuple[Ints, Ints]:
    """Each seat's part of `m` cells, rounded down and up."""
    exact, noise = np.asarray(weights) * m, 1e-9
    return np.floor(exact + noise).astype(np.intp), np.ceil(exact - noise).astype(np.intp)


def pieces_of(owners: Ints) -> tuple[Ints, Ints, Ints]:
    """The first cell, the end and the owner of each stretch, unallocated ones too."""
    edges = np.concatenate(([0], np.flatnonzero(owners[1:] != owners[:-1]) + 1, [len(owners)]))
    return edges[:-1], edges[1:], owners[edges[:-1]]


def appraise(values: Floats, owners: Ints) -> tuple[Floats, Floats]:
    """What seat j's share is worth to seat i, and what its dearest cell is, as two tables [i, j]."""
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
    """Seat i's envy of seat j, and the same beyond one cell. Either is negative where there is room.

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
    np.fill_diagonal(envy, 0)
    np.fill_diagonal(beyond, 0)
    return envy, beyond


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
        welfare = np.exp((np.log(own) * instance.weights).sum()) if own.min() > 0 else 0.0
    return Rank(int((owners == NOBODY).sum()), float(beyond.max()), float(envy.max()), float(welfare))


def broken_rule(instance: Instance, owners: Owners) -> str | None:
    """A sentence about a rule that the allocation breaks, if it breaks any."""
    owners, problem = np.asarray(owners, np.intp), instance.problem
    if owners.shape != (instance.m,) or owners.min() < NOBODY or owners.max() >= instance.n:
        return f"each of the {instance.m} cells must go to one seat or to nobody"
    names, cells = problem.names, np.flatnonzero(owners != NOBODY)
    for cell in cells[instance.cannot[owners[cells], cells]]:
        return f"{names[owners[cell]]} gets cell {cell}, which they cannot take"
    starts, ends, holders = pieces_of(owners)
    for seat in holders[(holders != NOBODY) & (ends - starts < problem.min_length)]:
        return f"{names[seat]} gets a piece of fewer than {problem.min_length} cells"
    pieces = np.bincount(holders[holders != NOBODY], minlength=instance.n)
    for seat in np.flatnonzero(pieces > instance.max_pieces):
        return f"{names[seat]} gets {pieces[seat]} pieces, and the most allowed is {problem.max_pieces}"
    counts, (fewest, most) = np.bincount(owners[cells], minlength=instance.n), instance.quotas
    too_few = (counts < fewest) & (np.maximum(counts - fewest, 0).sum() > instance.spare)
    for seat in np.flatnonzero((counts > most) | too_few):
        due = f"{fewest[seat]}" if fewest[seat] == most[seat] else f"{fewest[seat]} or {most[seat]}"
        return f"{names[seat]} gets {counts[seat]} of the cells, and a balanced share is {due}"
    return None


def shares_of(owners: Owners, n: int) -> tuple[tuple[Share, ...], Share]:
    """Each seat's share of the cake [0, 1], and what is left to nobody."""
    m = len(owners)
    shares: list[Share] = [()] * (n + 1)  # the last is NOBODY's
    for start, end, seat in zip(*pieces_of(np.asarray(owners, np.intp)), strict=True):
        shares[seat] += ((int(start) / m, int(end) / m),)
    return tuple(shares[:n]), shares[NOBODY]


def owners_of(shares: Sequence[Sequence[Sequence[float]]], m: int) -> Ints:
    """Who has each cell. The pieces must end between cells and must not overlap."""
    owners = np.full(m, NOBODY, np.intp)
    for seat, share in enumerate(shares):
        for start, end in share:
            owners[round(start * m) : round(end * m)] = seat
    return owners
