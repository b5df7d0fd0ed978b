"""A ripple within each segment between the `breaks`, for valuations that have MLRP piece by piece.

Linear densities always have MLRP, so this serves piecewise linear ones, with a break at every kink.
Nobody envies within a segment, so nobody envies overall. A share has up to one piece in each segment.

Here Ana likes the middle and Ben values the cake evenly, so they have no MLRP order on the whole cake. In
the left half Ben comes first, and halves it by his values. In the right half Ana does so by hers:

>>> from ripplecut.server import solve
>>> seats = {"Ana": [1, 3, 3, 1], "Ben": [1, 1, 1, 1]}
>>> for each in solve(seats, protocol="segmented-ripple", breaks=[0.5]).result["allocation"]:
...     print(each["seat"], [[round(x, 3) for x in piece] for piece in each["pieces"]])
Ana [[0.25, 0.667]]
Ben [[0.0, 0.25], [0.667, 1.0]]
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any

from pydantic import Field

from ...errors import Refusal
from ..bisection import SOURCE, stopped_short, tolerance
from ..combine import Award, gather, in_a_row, together
from ..order import order_within
from ..problem import Problem
from ..protocol import Division, Option, Protocol, Steps, Table
from ..queries import Piece
from .even_paz import unless_dire
from .ripple import search

MAX_PIECES = 1024

_Position = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=1)]
_BREAKS = Option(
    Annotated[list[_Position], Field(max_length=256)], [], "Where one segment ends and the next begins."
)


def run(table: Table) -> Steps[Division]:
    points = [0.0, *table.options["breaks"], 1.0]
    table.chapter("The segments", "Each seat says what each segment between the breaks is worth to it.")
    by_segment = zip(*(yield from table.measure(points)), strict=True)
    table.chapter("A ripple in each", "Each segment has its own order and ripple. They share their rounds.")
    silent = replace(table, notes=None)  # the notes of searches that run side by side would be shuffled
    parts = [_divide(silent, *segment) for segment in zip(pairwise(points), by_segment, strict=True)]
    outcomes = yield from together(parts)
    awards = [award for awards, _ in outcomes for award in awards]
    if all(settled for _, settled in outcomes):
        return gather(table.n, awards)
    return (yield from unless_dire(table, gather(table.n, awards, stopped_short(table))))


def _divide(table: Table, segment: Piece, worth: Sequence[float]) -> Steps[tuple[list[Award], bool]]:
    # Half of the tolerance lets seats sit out segments that they hardly value. The other half is for the
    # tails, as a fraction of each segment's worth, since those add up to 1 for every seat.
    half = tolerance(table) / 2
    negligible = half / (len(table.options["breaks"]) + 1)
    keen = {seat: value for seat, value in enumerate(worth) if value > negligible}
    if len(keen) < 2:
        return [(worth.index(max(worth)), segment)], True
    order = yield from order_within(table, segment, keen)
    cuts, settled = yield from search(table, order, segment, half * keen[order[-2]])
    return in_a_row(order, [segment[0], *cuts, segment[1]]), settled


def _check(problem: Problem, precision: float, options: Mapping[str, Any]) -> None:
    if any(left >= right for left, right in pairwise([0, *options["breaks"], 1])):
        raise Refusal("breaks", "must increase, and lie strictly between 0 and 1")
    if (pieces := problem.n * (len(options["breaks"]) + 1)) > MAX_PIECES:
        raise Refusal("breaks", f"every seat would value {pieces} pieces; the limit is {MAX_PIECES}")


PROTOCOL = Protocol(
    name="segmented-ripple",
    run=run,
    promise="envy-free",
    summary="Run a ripple within each segment between the breaks. A share has a piece in each.",
    assumptions="MLRP within each segment, as piecewise linear densities have between their kinks.",
    citation=f"{SOURCE}, the introduction's remark on piecewise linear densities",
    options={"breaks": _BREAKS},
    check=_check,
)
