"""The search for the best allocation of whole cells."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .deadline import Deadline
from .exhaustive import allocations, exhaust
from .incumbent import Incumbent
from .instance import NOBODY, NOISE, Instance, Ints, Owners, Rank, rank
from .starts import picking_sequence


class Found(NamedTuple):
    owners: Ints
    proved: bool
    """The allocation is the best possible, within the tolerances of `Rank.attains`."""
    bound: Rank
    """No allocation that keeps the rules ranks before this."""


def search(instance: Instance, seconds: float) -> Found:
    """The best allocation that can be found in `seconds`."""
    deadline, problem = Deadline.after(seconds), instance.problem
    rng = np.random.default_rng(problem.seed % 2**64)
    # The search sees the seats in an order drawn by lot, so the order of the list cannot matter.
    order = rng.permutation(np.argsort(problem.names))
    drawn = replace(
        problem,
        names=tuple(problem.names[seat] for seat in order),
        entitlements=tuple(problem.weights[seat] for seat in order),
    )
    best = Incumbent(Instance(drawn, instance.values[order], instance.cannot[order]), rng)
    best.offer(picking_sequence(best.instance))
    if allocations(instance) < 10**6:
        exhaust(best, deadline)
    owners, bound = np.append(order, NOBODY)[best.owners], best.bound()
    return Found(owners, rank(instance, owners).attains(bound), bound)


def refute(instance: Instance, owners: Owners, bound: Rank, seconds: float) -> Ints | None:
    """An allocation that keeps the rules and ranks clearly before `bound`, if one is found in `seconds`."""
    found = search(instance, seconds).owners
    for reached, claimed in zip(
        np.multiply(rank(instance, found), (1, 1, 1, -1)), np.multiply(bound, (1, 1, 1, -1)), strict=True
    ):
        if reached < claimed - 1e-6:
            return found
        if reached > claimed + NOISE:
            break
    return None
