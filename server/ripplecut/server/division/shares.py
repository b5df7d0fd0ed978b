"""Shares as sets of points, and the check that every division must pass, whoever made it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise
from numbers import Real
from operator import itemgetter

import numpy as np

from .arrays import NOBODY, Ints
from .queries import Piece, Share

WHOLE: Share = ((0.0, 1.0),)
MAX_PIECES = 4096

_OFF_THE_GRID = 1e-9  # k / m and k * (1 / m) can differ in their last digit


class BadShares(ValueError):
    """What is wrong with some shares, in words that their maker can act on."""


def joined(pieces: Iterable[Piece]) -> Share:
    """The pieces in order, without empty ones and with touching ones joined. They must not overlap."""
    share: list[Piece] = []
    for start, end in sorted(piece for piece in pieces if piece[0] < piece[1]):
        if share and start < share[-1][1]:
            raise BadShares(f"{[start, min(end, share[-1][1])]} is given twice")
        share.append((share.pop()[0] if share and start == share[-1][1] else start, end))
    return tuple(share)


def union(shares: Iterable[Share]) -> Share:
    return joined(piece for share in shares for piece in share)


def without(share: Share, other: Share) -> Share:
    """What is left of a share when another is taken from it."""
    kept = []
    for start, end in share:
        first, last = (
            bisect_right(other, start, key=itemgetter(1)),
            bisect_left(other, end, key=itemgetter(0)),
        )
        inside = [x for piece in other[first:last] for x in piece]
        ends = [start, *inside, end]
        kept += [(a, b) for a, b in zip(ends[::2], ends[1::2], strict=True) if a < b]
    return tuple(kept)


def unallocated(shares: Iterable[Share]) -> Share:
    return without(WHOLE, union(shares))


def checked_pieces(pieces: Iterable[Sequence[float]], places: int | None) -> Share:
    """Pieces from outside as floats, in order, with any cut between places made exact."""
    share = []
    for piece in pieces:
        if (
            len(piece) != 2
            or not all(isinstance(x, Real) for x in piece)
            or not 0 <= piece[0] <= piece[1] <= 1
        ):
            raise BadShares(f"{piece!r:.60} is not a piece [start, end] with 0 <= start <= end <= 1")
        start, end = (_between_places(x, places) if places else float(x) for x in piece)
        if start < end:
            share.append((start, end))
    return tuple(sorted(share))


def checked_shares(
    shares: Sequence[Iterable[Sequence[float]]], seats: int, places: int | None
) -> tuple[Share, ...]:
    """A share for each seat, which together tile the cake. Only whole cells can be left to nobody."""
    if len(shares) != seats:
        raise BadShares(f"there are {len(shares)} shares for {seats} seats")
    checked = tuple(checked_pieces(share, places) for share in shares)
    if sum(map(len, checked)) > MAX_PIECES:
        raise BadShares(f"there are more than {MAX_PIECES} pieces")
    if (left := unallocated(checked)) and not places:
        raise BadShares(f"{list(left[0])} is given to nobody")
    return checked


def place_pieces(places: int) -> list[Piece]:
    return list(pairwise(k / places for k in range(places + 1)))


def places_of(share: Share, places: int) -> list[int]:
    return [place for start, end in share for place in range(round(start * places), round(end * places))]


def owners_of(shares: Sequence[Sequence[Sequence[float]]], m: int) -> Ints:
    """Who has each of `m` places. The pieces must end between places and must not overlap."""
    owners = np.full(m, NOBODY, np.intp)
    for seat, share in enumerate(shares):
        for start, end in share:
            owners[round(start * m) : round(end * m)] = seat
    return owners


def place_edge(x: float, places: int) -> int | None:
    """How many places lie left of x, or None if it is inside one."""
    return edge if abs(x * places - (edge := round(x * places))) <= _OFF_THE_GRID * places else None


def _between_places(x: float, places: int) -> float:
    if (edge := place_edge(x, places)) is None:
        raise BadShares(f"the cut at {x!r} falls inside a cell")
    return edge / places
