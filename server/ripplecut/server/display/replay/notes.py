"""A protocol's notes as scenes, with the seats' names and the cake's units filled in."""

from collections.abc import Sequence
from string import Formatter
from typing import Any

from ripplecut.client.cake import Cake

from ...division.notes import Note, Valued
from ...division.wording import listed
from .scenes import Line, Mark, Scene, amount

_MOST_NAMES = 12


class _Blanks(Formatter):
    def __init__(self, cake: Cake, names: Sequence[str]) -> None:
        self._cake, self._names = cake, names

    def format_field(self, value: Any, format_spec: str) -> str:
        match format_spec:
            case "seat":
                return self._names[int(value)]
            case "seats":
                return listed([self._names[seat] for seat in value], _MOST_NAMES)
            case "point":
                return self._cake.point(value)
            case "piece":
                return self._cake.piece(*value)
            case "value":
                return amount(value)
        return format(value, format_spec)


def scene_of(note: Note, cake: Cake, names: Sequence[str], until: int, lines: list[Line]) -> Scene:
    """`names` are those of the seats that the protocol numbers."""
    blanks = _Blanks(cake, names)

    def marks(pieces: Sequence[Valued]) -> list[Mark]:
        return [
            Mark(names[seat], _place(start), _place(end), None if value is None else _place(value))
            for seat, start, end, value in pieces
        ]

    words = blanks.format(note.words, *note.blanks)
    return Scene(
        blanks.format(note.label, *note.blanks) or words,
        words,
        until,
        lines,
        pieces=marks(note.pieces),
        compared=marks(note.compared),
        span=note.span and (_place(note.span[0]), _place(note.span[1])),
        order=[names[seat] for seat in note.order],
    )


def _place(number: float) -> float:
    """Within 0 to 1, whatever a plugin has worked out. NaN becomes 0."""
    return min(float(number), 1.0) if number > 0 else 0.0
