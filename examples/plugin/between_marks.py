"""Two seats mark where they would halve the cake, and the cut falls between the marks."""

from typing import Annotated

from pydantic import Field

from ripplecut.server import Cut, Division, Option, Protocol, Steps, Table, Turn


def run(seats: Table) -> Steps[Division]:
    seats.chapter("The marks", "Each seat marks where it would halve the cake.")
    marks = yield from seats.ask([(seat, Cut(0, 0.5)) for seat in range(seats.n)])
    left, right = sorted(range(seats.n), key=lambda seat: marks[seat])
    cut = marks[left] + seats.options["lean"] * (marks[right] - marks[left])
    seats.note(
        "{0:seat} marks further left, and gets the cake up to {1:point}.",
        left,
        cut,
        pieces=[(left, 0, cut), (right, cut, 1)],
        span=(marks[left], marks[right]),
        order=[left, right],
    )
    return Division.connected([left, right], [cut])


PROTOCOL = Protocol(
    name="between-marks",
    run=run,
    promise="envy-free",
    summary="Both seats mark their halves, and the cut falls between the marks.",
    assumptions="None.",
    citation="An example.",
    max_seats=2,
    options={
        "lean": Option(Annotated[float, Field(ge=0, le=1)], 0.5, "0 cuts at the left mark, 1 at the right.")
    },
)


def cautious(turn: Turn) -> float:
    """Say something nearer the middle than the truth."""
    return (turn.truth + 0.5) / 2
