"""A knife moves right, and the first seat to see 1/n behind it calls out and leaves with that piece.

The calls are cut queries: every remaining seat marks its point, and the leftmost mark wins.
"""

from .. import moves
from ..protocol import Division, Protocol, Steps, Table
from ..queries import Cut


def run(table: Table) -> Steps[Division]:
    waiting, order, points = list(range(table.n)), [], [0.0]
    while len(waiting) > 1:
        marks = yield from table.ask([(seat, Cut(points[-1], 1 / table.n)) for seat in waiting])
        points.append(min(marks))
        order.append(waiting.pop(marks.index(points[-1])))
    return Division.connected(order + waiting, points[1:])


PROTOCOL = Protocol(
    name="dubins-spanier",
    run=run,
    promise="proportional",
    summary="Every seat marks a fair share from the left; the leftmost mark takes it, and the rest go on.",
    assumptions="None.",
    citation="Dubins and Spanier, How to Cut a Cake Fairly (1961)",
    options=moves.OPTIONS,
    check=moves.check,
)
