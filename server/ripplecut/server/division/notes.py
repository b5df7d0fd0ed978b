"""What a protocol says of its own steps. Notes are worked out on replay, and never stored.

A note knows neither the seats' names nor the cake's units. Its words are a format string, whose blanks say
what kind of thing each holds, as in "{0:seat} cuts at {1:point}". Whoever shows the note fills them in.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .queries import Piece


class Valued(NamedTuple):
    """A piece as one seat sees it. `value` is None where the answers leave it open."""

    seat: int
    start: float
    end: float
    value: float | None = None


Drawn = Sequence[tuple[int, float, float] | tuple[int, float, float, float | None]]
"""Pieces to draw, each with its seat first, and perhaps with its value last."""


class Begun(NamedTuple):
    """The protocol starts, or starts afresh, among these seats."""

    names: tuple[str, ...]


class Chapter(NamedTuple):
    title: str
    words: str


class Note(NamedTuple):
    """What the answers since the last note came to. See `Table.note`."""

    words: str
    blanks: tuple[Any, ...]
    label: str
    pieces: tuple[Valued, ...]
    compared: tuple[Valued, ...]
    span: Piece | None
    order: tuple[int, ...]


Told = Begun | Chapter | Note
