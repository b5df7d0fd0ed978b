"""The parts of a replay: chapters hold scenes, and scenes hold lines, one for each event."""

from dataclasses import dataclass, field
from typing import Literal

from ...division.queries import Piece


@dataclass(frozen=True)
class Mark:
    """A piece of the cake, as one seat sees it."""

    seat: str
    start: float
    end: float
    value: float | None = None


@dataclass(frozen=True)
class Line:
    """One event."""

    seq: int
    kind: Literal["eval", "cut", "move", "round", "event"]
    words: str
    seat: str | None = None
    mark: Mark | None = None
    """The piece that an answer is about."""


@dataclass(frozen=True)
class Scene:
    """One picture, with its caption."""

    label: str
    words: str
    until: int
    """The last event that has happened by now."""
    lines: list[Line] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    pieces: list[Mark] | None = None
    """Who holds what. None if that is as in the scene before."""
    compared: list[Mark] = field(default_factory=list)
    """Pieces that seats value or are offered, and do not hold."""
    span: Piece | None = None
    """The part of the cake that a search has narrowed down to."""
    order: list[str] = field(default_factory=list)
    """The seats from left to right. Empty if that is as in the scene before."""


@dataclass(frozen=True)
class Chapter:
    title: str
    words: str = ""
    scenes: list[Scene] = field(default_factory=list)


def amount(value: float) -> str:
    """A value in percent. What a search leaves over is tiny, and still worth telling apart."""
    if value < 1e-11:
        return "0%"
    digits = f"{100 * value:.2f}" if value >= 0.001 else f"{float(f'{100 * value:.2g}'):.11f}"
    return digits.rstrip("0").rstrip(".") + "%"
