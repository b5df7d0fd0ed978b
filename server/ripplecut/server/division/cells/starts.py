"""Allocations that are built in a moment, so that a search has one in hand before any limit runs out."""

import numpy as np

from .instance import NOBODY, Instance, Ints, pieces_of


def picking_sequence(instance: Instance) -> Ints:
    """Seats take turns to pick their best cell. The next is the one with the fewest for its entitlement.

    Without other rules this leaves no envy beyond one cell: for goods as it stands (Chakraborty, Igarashi,
    Suksompong and Zick), and for a burden with the turns in reverse.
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


def blocks(instance: Instance, order: Ints) -> Ints:
    """A piece for each seat in turn, as long as its entitlement, or as near as the rules allow."""
    m, shortest, (fewest, most) = instance.m, instance.problem.min_length, instance.quotas
    owners, start = np.full(m, NOBODY, np.intp), 0
    spare, weight_left = instance.spare, 1.0
    for seat in order:
        length = max(round((m - start) * instance.weights[seat] / weight_left), shortest)
        length = min(max(length, fewest[seat]), most[seat], fewest[seat] + spare, m - start)
        weight_left -= instance.weights[seat]
        firsts, ends, barred = pieces_of(np.r_[instance.cannot[seat, start : start + length], 1])
        lengths = (ends - firsts) * (barred == 0)
        if lengths.max() >= shortest:
            longest = lengths.argmax()
            owners[start + firsts[longest] : start + ends[longest]] = seat
            start, spare = start + length, spare - max(length - fewest[seat], 0)
    return owners
