"""Trades in words: who gives what to whom."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from ripplecut.client.cake import Cake

from ..division.queries import Piece
from ..division.result import Result
from ..division.shares import joined
from ..text import t
from .figures import points
from .places import Places
from .terms import Terms

Shares = Mapping[str, Sequence[Sequence[float]]]

_UNNOTICED = 0.0005
"""A gain that would be shown as 0.0 points."""


def shares_of(result: Result) -> dict[str, list[Piece]]:
    return {share["seat"]: [(a, b) for a, b in share["pieces"]] for share in result["allocation"]}


def segments(*divisions: Shares) -> Iterator[tuple[Piece, list[str | None]]]:
    """The cake cut wherever any of these cuts it, with each part's owner in each."""
    edges = {0.0, 1.0} | {
        x for shares in divisions for pieces in shares.values() for piece in pieces for x in piece
    }
    for a, b in pairwise(sorted(edges)):
        yield (a, b), [_owner(shares, (a + b) / 2) for shares in divisions]


def moves(places: Places, before: Shares, after: Shares, me: str = "") -> list[str]:
    """What changes hands if the seats in `after` get those shares."""
    moved: dict[tuple[str | None, str | None], list[Piece]] = {}
    for piece, (giver, taker) in segments({name: before.get(name, ()) for name in after}, after):
        if giver != taker:
            moved.setdefault((giver, taker), []).append(piece)
    lines = []
    for (giver, taker), pieces in moved.items():
        source, target = ({None: "nobody", me: "me"}.get(name, "other") for name in (giver, taker))
        who = t(f"transfer.{source}.{target}", **{"from": giver, "to": taker})
        lines.append(t("transfer.line", who=who, what=places.share(joined(pieces))))
    return lines or ["Nothing changes hands."]


def effect(gain: float | tuple[float, float] | None, cake: Cake, terms: Terms) -> str:
    """What a trade does for the reader. `gain` is a number, or the least and the most that it can be."""
    if gain is None:
        return t("gain.unknown")
    low, high = gain if isinstance(gain, tuple) else (gain, gain)
    if max(-low, high) < _UNNOTICED:
        return t("gain.same")
    verdict = t("gain.better" if low >= 0 else "gain.worse" if high <= 0 else "gain.open")
    if not cake.cells:
        least, most = (f"{'-' if x < 0 else '+'}{points(abs(x))}" for x in (low, high))
        return (
            f"{verdict} {t('gain.points' if high - low < _UNNOTICED else 'gain.range', low=least, high=most)}"
        )
    if high - low >= _UNNOTICED:
        return verdict
    count = int(abs(low) * Places(cake, terms.posts).count + 0.5)
    way = t("gain.more" if (low > 0) != terms.burden else "gain.fewer")
    size = t(
        "gain.cells" if count else "gain.little", **terms.nouns(cake), count=count, amount=count, way=way
    )
    return f"{verdict} {size}"


def _owner(shares: Shares, x: float) -> str | None:
    return next((name for name, pieces in shares.items() if any(a <= x < b for a, b in pieces)), None)
