"""BinSearch: bisect on the first cut until its ripple ends at the end of the cake.

In a ripple, each seat in MLRP order marks a next piece that it values as much as its own. Under MLRP
nobody then prefers any other piece. The paper stops once the leftover tail is narrow, which takes the
Lipschitz constant. Here the last seat but one values the tail: nobody who could envy it values it more.

Here Ben values the left half three times as much as the right, Ana the other way round, and Cy evenly. Ben
values [3/11, 7/11] as much as [0, 3/11], and Cy values [7/11, 1] as much as [3/11, 7/11]:

>>> from ripplecut.server import solve
>>> result = solve({"Ana": [1, 3], "Ben": [3, 1], "Cy": [1, 1]}, protocol="ripple").result
>>> result["order"]
['Ben', 'Cy', 'Ana']
>>> {each["seat"]: [round(11 * x, 3) for x in each["pieces"][0]] for each in result["allocation"]}
{'Ana': [7.0, 11.0], 'Ben': [0.0, 3.0], 'Cy': [3.0, 7.0]}
>>> result["certificate"]["envious"]
[]
"""

from collections.abc import Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from ..bisection import SOURCE, stopped_short, tolerance
from ..order import mlrp_order
from ..protocol import Division, Protocol, Steps, Table
from ..queries import Piece
from .even_paz import unless_dire

_MAX_HALVINGS = 100  # next to 0, floats alone would allow over a thousand


class Ripple(NamedTuple):
    """Where one first cut leads."""

    cuts: list[float]
    first_value: float
    surplus: float
    """How much the last seat but one prefers the last piece to its own; -inf if the cake ran out earlier."""
    points: Sequence[float] = ()
    """The ends of its pieces, as far as it got."""
    values: Sequence[float] = ()
    """What each seat that marked a next piece has of its own."""


def run(table: Table) -> Steps[Division]:
    order = yield from mlrp_order(table)
    table.chapter(
        "The ripple",
        "A first cut sets off a ripple: each seat in turn values its piece, and marks a next piece that it "
        "values the same. If the last mark lands on the end of the cake, then under MLRP nobody envies "
        "anyone. So the search keeps halving the interval that holds the first cut.",
    )
    cuts, settled = yield from search(table, order, (0.0, 1.0), tolerance(table))
    if settled:
        return Division.connected(order, cuts)
    return (yield from unless_dire(table, Division.connected(order, cuts, stopped_short(table))))


def search(
    table: Table, order: Sequence[int], segment: Piece, allowance: float
) -> Steps[tuple[list[float], bool]]:
    """The cuts of the best ripple found in a segment, and whether its tail is within the allowance."""
    low, high = segment
    low_value, high_value = 0.0, 1.0
    best = Ripple([high] * (len(order) - 1), 1.0, -inf)
    for trial in range(1, _MAX_HALVINGS + 1):
        middle = (low + high) / 2
        blurred = max(2 * (high - low), (high_value - low_value) / 1.5) < table.resolution
        if not low < middle < high or (blurred and (low, high) != segment):
            break
        ripple = yield from _ripple(table, order, segment, middle)
        # Were the last piece too small, its owner could mind that far more than its neighbour does.
        settled = -table.resolution / 2 - 1e-15 <= ripple.surplus <= allowance
        if table.explaining:
            _note_trial(table, order, trial, (low, high), ripple, settled)
        if settled:
            return ripple.cuts, True
        if abs(ripple.surplus) <= abs(best.surplus):
            best = ripple
        if ripple.surplus > 0:
            low, low_value = middle, ripple.first_value
        else:
            high, high_value = middle, ripple.first_value
    return best.cuts, False


def _ripple(table: Table, order: Sequence[int], segment: Piece, first_cut: float) -> Steps[Ripple]:
    start, end = segment
    points = [start, first_cut]
    values: list[float] = []
    for seat in order[:-1]:
        if points[-1] == end:
            return Ripple(points[1:] + [end] * (len(order) - len(points)), values[0], -inf, points, values)
        values.append((yield from table.eval(seat, points[-2], points[-1])))
        points.append(min((yield from table.cut(seat, points[-1], values[-1])), end))
    if points[-1] < end:
        surplus = yield from table.eval(order[-2], points[-1], end)
    else:  # either an exact fit or not enough cake
        surplus = (yield from table.eval(order[-2], points[-2], end)) - values[-1]
    return Ripple(points[1:-1], values[0], surplus, points, values)


def _note_trial(
    table: Table, order: Sequence[int], trial: int, interval: Piece, ripple: Ripple, settled: bool
) -> None:
    if settled:
        verdict = "lands"
        outcome = "What it leaves over is worth only {3:value} to {2:seat}, and joins the last piece."
    elif ripple.surplus > 0:
        verdict = "falls short"
        outcome = "What it leaves over is worth {3:value} to {2:seat}, so the first cut lies further right."
    else:
        verdict = "overshoots"
        outcome = "The cake ends before the last piece does, so the first cut lies further left."
    pieces, values = list(pairwise(ripple.points)), ripple.values
    table.note(
        f"Trial {{0}} cuts first at {{1:point}}, and the ripple {verdict}. {outcome}",
        trial,
        ripple.points[1],
        order[len(values) - 1],
        max(ripple.surplus, 0.0),
        label=f"Trial {{0}} {verdict}",
        pieces=[(seat, *piece) for seat, piece in zip(order, pieces, strict=False)],
        # A mark at the end of the cake may hold less than the seat's own piece.
        compared=[
            (seat, start, end, value if end < 1 else None)
            for seat, (start, end), value in zip(order, pieces[1:], values, strict=False)
        ],
        span=interval,
    )


PROTOCOL = Protocol(
    name="ripple",
    run=run,
    promise="envy-free",
    summary="Bisect on the first cut until each seat values the next piece as much as its own.",
    assumptions="MLRP. Very sharp valuations exhaust floating point.",
    citation=f"{SOURCE}, Algorithm 1 (BinSearch)",
    assumes_mlrp=True,
)
