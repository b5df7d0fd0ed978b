"""What trades are worth, by the answers that stand: a seat's gain, and the trades to suggest to it."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from math import fsum

import numpy as np

from ripplecut.client.messages import Trade

from ..division.arrays import NOBODY
from ..division.cells.instance import Instance
from ..division.cells.stated import place_values, stated_instance
from ..division.problem import Problem
from ..division.protocol import ends_of
from ..division.queries import Piece, Share
from ..division.shares import joined, place_pieces, places_of, without
from .negotiation import Negotiation
from .offers import Shares
from .seat import Seat
from .state import State

# A continuous cake is traded in stretches that everyone has valued. Each is a question in a revision.
_EXTRA_POINTS = 8
_POINTS_TRIED = 64
_NARROWEST = 0.04  # a person cannot put points on a sliver
_SMALL_GROUP = 12
_FEW_PIECES = 24  # each bound costs a search through the seat's answers


def gain(seat: Seat, negotiation: Negotiation, old: Share, shares: Shares) -> float | None:
    """How much better off a trade leaves the seat, or None if its own answers leave that open."""
    if seat.withheld or seat.state != "playing":
        return None
    problem, new = negotiation.problem, shares[seat.name]
    if problem.places:
        values = place_values(problem, seat.knowledge)
        after, before = (
            fsum(values[k] or 0.0 for k in places_of(share, problem.places)) for share in (new, old)
        )
        return before - after if problem.burden else after - before
    # The answers may fix the value of what changes hands, or else that of both whole shares.
    for plus, minus in ((without(new, old), without(old, new)), (new, old)):
        won = _value(seat, plus, ends_of(list((negotiation.shares | shares).values())))
        lost = _value(seat, minus, ends_of(list(negotiation.shares.values())))
        if won is not None and lost is not None:
            return won - lost
    return None


def gain_range(seat: Seat, old: Share, new: Share) -> tuple[float, float] | None:
    """On a continuous cake, the least and the most that an open gain can be."""
    changes = without(new, old), without(old, new)
    if seat.withheld or seat.state != "playing" or sum(map(len, changes)) > _FEW_PIECES:
        return None
    won, lost = ([seat.knowledge.bounds(*piece) for piece in share] for share in changes)
    least = fsum(low for low, _ in won) - fsum(high for _, high in lost)
    most = fsum(high for _, high in won) - fsum(low for low, _ in lost)
    return max(least, -1.0), min(most, 1.0)


def pieces_to_revise(state: State, negotiation: Negotiation, name: str) -> list[Piece]:
    """What a seat is asked when it revises on a continuous cake. The last piece is the remainder."""
    others = [seat for seat in state.remaining if seat.name != name]
    return list(pairwise(_valued_points(negotiation, others)))[:-1] or [(0.0, 0.5)]


def trade_search(state: State, negotiation: Negotiation, name: str) -> Callable[[], list[Trade]]:
    """Picklable work that finds the trades to suggest to a seat."""
    problem, seats = negotiation.problem, state.remaining
    if places := problem.places:
        pieces, partners = (
            place_pieces(places),
            [k for k, seat in enumerate(seats) if seat.state == "playing"],
        )
        instance = stated_instance(
            problem, [seat.knowledge for seat in seats], [seat.cannot(places) for seat in seats]
        )
    else:
        points = _valued_points(negotiation, seats)
        pieces, rows = list(pairwise(points)), [seat.knowledge.values(points) for seat in seats]
        partners = [k for k, seat in enumerate(seats) if seat.state == "playing" and None not in rows[k]]
        values = np.array([[value or 0.0 for value in row] for row in rows])
        instance = Instance(Problem(problem.names, cells=len(pieces)), values, np.zeros(values.shape, bool))
    held, asker = dict(negotiation.shares), problem.names.index(name)
    return partial(_search, instance, pieces, held, asker, partners, negotiation.begun)


def _search(
    instance: Instance, pieces: Sequence[Piece], held: Shares, asker: int, partners: Sequence[int], begun: int
) -> list[Trade]:
    from ..division.cells.trades import suggest  # it brings in HiGHS, which only a solver's process needs

    if asker not in partners:
        return []
    starts, owners = [start for start, _ in pieces], np.full(len(pieces), NOBODY)
    for seat, share in enumerate(held.values()):
        for piece in share:
            owners[slice(*np.searchsorted(starts, piece))] = seat
    trades, sign = [], -1 if instance.problem.burden else 1
    for after in suggest(
        instance, owners, asker, [seat for seat in partners if seat != asker], first_cell=begun
    ):
        shares = {
            name: joined(pieces[int(k)] for k in np.flatnonzero(after == seat))
            for seat, name in enumerate(held)
        }
        change = sign * (
            fsum(instance.values[asker, after == asker]) - fsum(instance.values[asker, owners == asker])
        )
        trades.append(
            Trade({name: list(share) for name, share in shares.items() if share != held[name]}, change)
        )
    return trades


def _value(seat: Seat, share: Share, points: Sequence[float]) -> float | None:
    """As stated, directly or as the remainder of the pieces between `points`."""
    values = [seat.knowledge.value(*piece) for piece in share]
    if None in values:
        tiles = dict(zip(pairwise(points), seat.knowledge.values(points), strict=True))
        values = [
            tiles.get(piece) if value is None else value for piece, value in zip(share, values, strict=True)
        ]
    return None if None in values else fsum(value or 0.0 for value in values)


def _valued_points(negotiation: Negotiation, seats: Sequence[Seat]) -> list[float]:
    """The ends of all pieces, and a few more points at which all these seats' values are known."""
    points = ends_of(list(negotiation.shares.values()))
    most = len(points) + _EXTRA_POINTS
    for x in seats[0].knowledge.envelope()[0][:_POINTS_TRIED] if 0 < len(seats) <= _SMALL_GROUP else ():
        if min(abs(x - point) for point in points) < _NARROWEST:
            continue
        finer = sorted({*points, x})
        if len(finer) <= most and all(None not in seat.knowledge.values(finer) for seat in seats):
            points = finer
    return points
