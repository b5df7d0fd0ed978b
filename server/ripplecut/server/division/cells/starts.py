"""Allocations that are built in a moment, so that a search has one in hand before any limit runs out.

They are only proposals, which the incumbent refuses if they break a rule.
"""

import numpy as np

from ..arrays import NOBODY, Ints, holdings
from ..house_rules.balanced import quotas
from ..house_rules.book import Rulebook
from .effects import Effects
from .incumbent import Incumbent
from .instance import Instance, pieces_of
from .moves import Moves


def _counts(instance: Instance) -> tuple[Ints, Ints, int]:
    """The fewest and the most places to aim at for each seat, and how many more than the fewest in all."""
    if instance.problem.balanced:
        return quotas(instance.layout)
    return np.zeros(instance.n, np.intp), instance.m * (instance.weights > 0), instance.m


def picking_sequence(instance: Instance) -> Ints:
    """Seats take turns to pick their best place. The next is the one with the fewest for its entitlement.

    Without other rules this leaves no envy beyond one place: for goods as it stands (Chakraborty, Igarashi,
    Suksompong and Zick), and for a burden with the turns in reverse.
    """
    (fewest, most, spare), counts, turns = _counts(instance), np.zeros(instance.n), []
    for _ in range(instance.m):
        wanting = counts < (most if np.maximum(counts - fewest, 0).sum() < spare else fewest)
        ahead = np.divide(counts, instance.weights, out=np.full(instance.n, np.inf), where=wanting)
        turns.append(int(ahead.argmin()))
        counts[turns[-1]] += 1
    burden = instance.problem.burden
    liking = np.where(
        instance.book.allowed[:NOBODY], -instance.values if burden else instance.values, -np.inf
    )
    owners = np.full(instance.m, NOBODY, np.intp)
    for seat in reversed(turns) if burden else turns:
        place = liking[seat].argmax()
        if liking[seat, place] > -np.inf:
            owners[place], liking[:, place] = seat, -np.inf
    return owners


def blocks(instance: Instance, order: Ints) -> Ints:
    """One run of places for each seat in turn, as long as its entitlement."""
    m, shortest, (fewest, most, spare) = instance.m, instance.problem.min_length, _counts(instance)
    owners, start, weight_left = np.full(m, NOBODY, np.intp), 0, 1.0
    for seat in order[instance.weights[order] > 0]:
        length = max(round((m - start) * instance.weights[seat] / weight_left), shortest)
        length = min(max(length, fewest[seat]), most[seat], fewest[seat] + spare, m - start)
        weight_left -= instance.weights[seat]
        firsts, ends, allowed = pieces_of(np.r_[instance.book.allowed[seat, start : start + length], 0])
        lengths = (ends - firsts) * allowed
        if lengths.max() >= shortest:
            longest = lengths.argmax()
            owners[start + firsts[longest] : start + ends[longest]] = seat
            start, spare = start + length, spare - max(length - fewest[seat], 0)
    return owners


def mended(book: Rulebook, owners: Ints) -> Ints:
    """With the places that have one possible owner set right, and less of each share that breaks a rule."""
    layout, fixed = book.layout, book.allowed.sum(0) == 1
    owners = np.where(book.allowed[owners, np.arange(len(owners))] & ~fixed, owners, NOBODY)
    owners = np.where(book.start == NOBODY, owners, book.start)
    while broken := book.broken_rows(held := holdings(owners, book.problem.n)):
        rows, spare = broken[0].rows, held & (book.start == NOBODY)
        counted = rows.places > 0
        if rows.starts is not None:
            counted = counted | rows.starts[:, layout.cell_of]
        suspect = spare & rows.seats[:, None] & ((rows.excess(held) > 0).astype(np.float32) @ counted > 0)
        if not suspect.any():
            return book.start
        for places in suspect[suspect.any(1)]:
            owners[np.flatnonzero(places)[-1]] = NOBODY
    return owners


def in_rotation(best: Incumbent, effects: Effects, start: Ints) -> Ints:
    """Fill the free places one by one from the left, each with the seat that is furthest behind its due.

    Among the seats that the hard rules allow, it takes those that do the most for the counted goals.
    """
    instance, owners, n = best.instance, effects.for_moves(start), best.instance.n
    position, parts = np.argsort(effects.order), instance.layout.parts
    behind = np.cumsum(parts, axis=1) - np.cumsum(holdings(start, n), axis=1) + parts / 2
    seats, nothing = np.array([np.arange(n), np.full(n, n), np.full(n, n)]), np.zeros(n, np.intp)
    for place in np.flatnonzero((start == NOBODY) & instance.book.allowed[:NOBODY].any(0)):
        effects.start_from(owners)
        at = position[place] + nothing
        moves, counts, _ = effects.judge(Moves(seats, np.array([at, nothing]), np.array([at + 1, nothing])))
        if len(takers := moves.seats[0]):
            owners[at[0]] = taker = takers[np.lexsort((-behind[takers, place].round(9), *counts[::-1]))[0]]
            behind[taker, place:] -= 1
    return effects.as_usual(owners)
