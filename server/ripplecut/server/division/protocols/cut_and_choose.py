"""The first seat halves the cake by its own values, and the second takes the half that it prefers.

The cutter never gets more than 1/2. With `symmetric` both seats mark their halves, and the cut falls
midway between the marks: marks at 0.4 and 0.6 give a cut at 0.5.
"""

from pydantic import StrictBool

from .. import moves
from ..combine import Award, gather, in_a_row
from ..protocol import Division, Option, Protocol, Steps, Table
from ..queries import Cut


def run(table: Table) -> Steps[Division]:
    if not table.options["symmetric"]:
        return gather(2, (yield from divide_rest(table, 0, 1, 0.0)))
    first, second = yield from table.ask([(seat, Cut(0.0, 0.5)) for seat in (0, 1)])
    return Division.connected((0, 1) if first <= second else (1, 0), [(first + second) / 2])


def divide_rest(table: Table, cutter: int, chooser: int, start: float) -> Steps[list[Award]]:
    """Cut and choose on the cake from `start` to 1."""
    (cut,) = yield from moves.marks(table, cutter, (start, 1.0), [1], 2)
    chosen = yield from moves.chosen(table, chooser, [(start, cut), (cut, 1.0)])
    if chosen is None:
        whole = yield from table.eval(chooser, start, 1.0)
        chosen = 0 if (yield from table.eval(chooser, start, cut)) > whole / 2 else 1
    return in_a_row((cutter, chooser) if chosen else (chooser, cutter), (start, cut, 1.0))


PROTOCOL = Protocol(
    name="cut-and-choose",
    run=run,
    promise="envy-free",
    summary="The first seat cuts the cake in half and the second chooses.",
    assumptions="None.",
    citation="Traditional; see Steinhaus, The Problem of Fair Division (1948)",
    max_seats=2,
    options=moves.OPTIONS
    | {"symmetric": Option(StrictBool, False, "Both seats mark their halves, and the cut falls midway.")},
)
