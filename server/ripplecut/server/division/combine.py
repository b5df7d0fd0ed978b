"""Build protocols out of parts: run them side by side, then gather and value the pieces they hand out."""

from collections.abc import Iterable, Sequence
from itertools import islice, pairwise
from math import fsum
from typing import TypeVar, cast

from .protocol import Ask, Division, Steps, Table
from .queries import Eval, Piece, Share

T = TypeVar("T")

Award = tuple[int, Piece]
"""A seat, and a piece that it gets. The piece may have no width."""


def together(parts: Sequence[Steps[T]]) -> Steps[list[T]]:
    """Run parts that ask but never think, with one round for the next queries of them all."""
    outcomes: dict[int, T] = {}
    replies: dict[int, list[float] | None] = dict.fromkeys(range(len(parts)))
    while True:
        asks = {}
        for k, sent in replies.items():
            try:
                asks[k] = cast(Ask, parts[k].send(sent)).queries
            except StopIteration as end:
                outcomes[k] = end.value
        if not asks:
            return [outcomes[k] for k in range(len(parts))]
        answers = iter((yield Ask([query for queries in asks.values() for query in queries])))
        replies = {k: list(islice(answers, len(queries))) for k, queries in asks.items()}


def own_values(table: Table, shares: Sequence[Share]) -> Steps[list[float]]:
    """Ask each seat what its own share is worth."""
    queries = [(seat, Eval(*piece)) for seat, share in enumerate(shares) for piece in share]
    replies = iter((yield from table.ask(queries)))
    return [min(fsum(islice(replies, len(share))), 1.0) for share in shares]


def in_a_row(order: Sequence[int], points: Sequence[float]) -> list[Award]:
    """The pieces between `points` go to the seats of `order`, left to right."""
    return list(zip(order, pairwise(points), strict=True))


def gather(n: int, awards: Iterable[Award], explanation: str | None = None) -> Division:
    """The division with these pieces, touching ones joined. Its order is that of each seat's first piece."""
    shares: list[list[Piece]] = [[] for _ in range(n)]
    awards = sorted(awards, key=lambda award: award[1])
    for seat, (start, end) in awards:
        if shares[seat] and shares[seat][-1][1] == start:
            start = shares[seat].pop()[0]
        if start < end:
            shares[seat].append((start, end))
    order = dict.fromkeys([*(seat for seat, _ in awards), *range(n)])
    return Division(tuple(map(tuple, shares)), tuple(order), explanation)


def by_first_piece(shares: Sequence[Share]) -> tuple[int, ...]:
    """The seats from left to right by their first pieces, and then those who have none."""
    return tuple(sorted(range(len(shares)), key=lambda seat: (not shares[seat], shares[seat][:1])))
