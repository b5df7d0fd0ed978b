"""Allocations that are built in a moment, so that a search has one in hand before any limit runs out."""

import numpy as np

from .instance import NOBODY, Instance, Ints


def picking_sequence(instance: Instance) -> Ints:
    """Seats take turns to pick their best cell. The next is the one with the fewest for its entitlement.

    Without other rules this leaves no envy beyond one cell: for goods as it stands (Chakraborty, Igarashi,
    Suksompong and Zick), and for a burden with the turns in reverse (Wu, Zhang and Zhou).
    """
    (fewest, most), counts, turns = instance.quotas, np.zeros(instance.n), []
    for _ in range(instance.m):
        has_spare = np.maximum(counts - fewest, 0).sum() < instance.spare
        turns.append(
            int(
                np.where(counts < (most if has_spare else fewest), counts / instance.weights, np.inf).argmin()
            )
        )
        counts[turns[-1]] += 1
    burden = instance.problem.burden
    liking = np.where(instance.cannot, -np.inf, -instance.values if burden else instance.values)
    owners = np.full(instance.m, NOBODY, np.intp)
    for seat in reversed(turns) if burden else turns:
        cell = liking[seat].argmax()
        if liking[seat, cell] > -np.inf:
            owners[cell], liking[:, cell] = seat, -np.inf
    return owners
