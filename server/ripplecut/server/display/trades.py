"""Trades in words: who gives what to whom."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from ripplecut.client.cake import Cake

from .figures import percent
from .places import Places

Piece = tuple[float, float]
Shares = Mapping[str, Sequence[Sequence[float]]]


def shares_of(result: Mapping[str, Any]) -> dict[str, list[Piece]]:
    return {share["seat"]: [(a, b) for a, b in share["pieces"]] for share in result["allocation"]}


def segments(*divisions: Shares) -> Iterator[tuple[Piece, list[str | None]]]:
    """The cake cut wherever any of these cuts it, with each part's owner in each."""
    edges = {0.0, 1.0} | {
        x for shares in divisions for pieces in shares.values() for piece in pieces for x in piece
    }
    for a, b in pairwise(sorted(edges)):
        yield (a, b), [_owner(shares, (a + b) / 2) for shares in divisions]


def joined(pieces: Iterable[Piece]) -> list[Piece]:
    runs: list[Piece] = []
    for a, b in sorted(pieces):
        runs.append((runs.pop()[0], b) if runs and runs[-1][1] == a else (a, b))
    return runs


def moves(cake: Cake, before: Shares, after: Shares, posts: Sequence[str] = ()) -> list[str]:
    """What changes hands if the seats in `after` get those shares."""
    moved: dict[tuple[str | None, str | None], list[Piece]] = {}
    for piece, (giver, taker) in segments({name: before.get(name, ()) for name in after}, after):
        if giver != taker:
            moved.setdefault((giver, taker), []).append(piece)
    lines = [
        f"From {giver or 'nobody'} to {taker or 'nobody'}: {Places(cake, posts).share(joined(pieces))}"
        for (giver, taker), pieces in moved.items()
    ]
    return lines or ["Nothing changes hands"]


def effect(gain: float | None, limits: tuple[float, float] | None = None) -> str:
    """What a trade does for the reader."""
    if gain is None:
        span = f": between {100 * limits[0]:+.1f}% and {100 * limits[1]:+.1f}%" if limits else ""
        return f"Your answers do not say what it does for you{span}."
    if abs(gain) < 1e-12:
        return "By your answers it makes no difference to you."
    way = "better" if gain > 0 else "worse"
    return f"By your answers you are {way} off by {percent(abs(gain))} of the whole."


def _owner(shares: Shares, x: float) -> str | None:
    return next((name for name, pieces in shares.items() if any(a <= x < b for a, b in pieces)), None)
