"""One seat cuts off 1/n, each other in turn trims it if it looks too large, and the last to trim takes it.

The last two seats cut and choose.
"""

from .. import moves
from ..combine import Award, gather
from ..protocol import Division, Protocol, Steps, Table
from ..queries import PASS, Trim
from .cut_and_choose import divide_rest

_NOISE = 1e-14  # a seat that agrees with the holder to the last digits has nothing to trim


def run(table: Table) -> Steps[Division]:
    waiting, start, due = list(range(table.n)), 0.0, 1 / table.n
    awards: list[Award] = []
    while len(waiting) > 2:
        holder = waiting[0]
        end = yield from table.cut(holder, start, due)
        for seat in waiting[1:]:
            if table.can_move(seat, trim := Trim(((start, end),), due)):
                if (point := (yield from table.move(seat, trim))) != PASS:
                    holder, end = seat, point
            elif (yield from table.eval(seat, start, end)) > due + _NOISE:
                holder, end = seat, min((yield from table.cut(seat, start, due)), end)
        awards.append((holder, (start, end)))
        waiting.remove(holder)
        start = end
    return gather(table.n, awards + (yield from divide_rest(table, waiting[0], waiting[1], start)))


PROTOCOL = Protocol(
    name="last-diminisher",
    run=run,
    promise="proportional",
    summary="A piece goes round the table, and the last seat to trim it takes it.",
    assumptions="None.",
    citation="Banach and Knaster, in Steinhaus, The Problem of Fair Division (1948)",
    options=moves.OPTIONS,
    check=moves.check,
)
