"""Making the classic protocols' own moves: mark a cut, trim or pass, and choose a piece.

Like a query, a move has one number for its reply. The truthful one follows from a few evals and cuts, so
whatever can answer those can make the move.
"""

from collections.abc import Callable, Generator
from typing import Literal

from .messages import Question

KINDS = ("mark", "trim", "choose")
PASS = 1.0
"""The reply that trims nothing. Like a cut's 1, it says that there is no such point."""
TIE = 1e-12
"""Values this close count as equal, so that floating-point noise decides no move."""

Inquiry = Generator[tuple[Literal["eval", "cut"], float, float], float, float]
"""Yields the calls that it needs of a valuation, is sent their results, and returns the reply."""


def inquiry(move: Question) -> Inquiry:
    """How to find the truthful move."""
    if move.part:
        worth = yield "eval", move.start, move.end or 0.0
        return min((yield "cut", move.start, worth * move.part[0] / move.part[1]), move.end or 0.0)
    pieces, values = move.pieces or (), []
    for start, end in pieces:
        values.append((yield "eval", start, end) if start < end else 0.0)
    best = next(k for k, value in enumerate(values) if value >= max(values) - TIE)
    if move.kind == "choose":
        return best
    target = sorted(values)[-2] if move.value is None else move.value
    if values[best] - target <= TIE:
        return PASS
    point = yield "cut", pieces[best][0], target
    return point if point < pieces[best][1] else PASS


def truthful(move: Question, ask: Callable[[str, float, float], float]) -> float:
    """`ask` is given `eval` or `cut`, and the two arguments."""
    calls = inquiry(move)
    try:
        call = next(calls)
        while True:
            call = calls.send(ask(*call))
    except StopIteration as end:
        return float(end.value)


def rounded(move: Question, reply: float, step: float) -> float:
    """The nearest legal reply whose point, if it can, is a multiple of `step`."""
    pieces, point = move.pieces or (), on_grid(reply, step)
    if move.kind == "choose":
        return min(max(round(reply), 0), len(pieces) - 1)
    if move.kind == "mark":
        return min(max(point, move.start), move.end or 0.0)
    return next((max(point, start) for start, end in pieces if start <= reply < end and point < end), PASS)


def on_grid(x: float, step: float) -> float:
    """The nearest multiple of `step`. Dividing gives the same float as the pages do: 281 / 600."""
    return round(x / step) / round(1 / step, 6) if step else x
