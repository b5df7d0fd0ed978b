"""Divide and conquer: half of the seats go on with the left part, the others with the right.

Each seat marks where the left group's due would end by its own values, and the cake is cut at the
median mark. That takes about 2 log2(n) queries a seat.
"""

from collections.abc import Sequence

from .. import moves
from ..combine import Award, gather, own_values, together
from ..protocol import Division, Protocol, Steps, Table
from ..queries import Piece


def run(table: Table) -> Steps[Division]:
    return gather(table.n, (yield from _divide(table, range(table.n), (0.0, 1.0))))


def as_fallback(table: Table) -> Steps[Division]:
    table.chapter(
        "Falling back",
        "The search did not reach its aim. Even and Paz's method still gives each seat a proportional "
        "share: it splits the seats and the cake in two at the median mark, again and again.",
    )
    return run(table)


def _divide(table: Table, seats: Sequence[int], piece: Piece) -> Steps[list[Award]]:
    start, end = piece
    if len(seats) == 1:
        return [(seats[0], piece)]
    half = len(seats) // 2
    points = yield from together([moves.marks(table, seat, piece, [half], len(seats)) for seat in seats])
    marks = sorted((point, seat) for (point,), seat in zip(points, seats, strict=True))
    cut, seats = min(marks[half - 1][0], end), [seat for _, seat in marks]
    left, right = yield from together(
        [_divide(table, seats[:half], (start, cut)), _divide(table, seats[half:], (cut, end))]
    )
    return left + right


def unless_dire(table: Table, division: Division) -> Steps[Division]:
    """Keep another protocol's failed division, unless it gives a seat under half of a proportional share."""
    own = yield from own_values(table, division.shares)
    if min(own) + table.resolution / 2 >= 0.5 / table.n:
        return division
    fallback = yield from as_fallback(table)
    explanation = f"{division.explanation} These shares are proportional instead, by Even and Paz's method."
    return Division(fallback.shares, fallback.order, explanation)


PROTOCOL = Protocol(
    name="even-paz",
    run=run,
    promise="proportional",
    summary="Split the seats and the cake in two at the median mark, again and again.",
    assumptions="None.",
    citation="Even and Paz, A Note on Cake Cutting (1984)",
    options=moves.OPTIONS,
    check=moves.check,
)
