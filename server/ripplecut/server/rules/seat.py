"""One seat: what it is being asked, and what it has answered."""

from dataclasses import dataclass, field
from typing import Literal

from ..division.knowledge import Answer, Derived, Knowledge
from ..errors import Rejected
from .events import Answered, Posed

# How far outside its range floating-point noise may put a reply, which is then moved to the edge.
_OVERSHOOT = 1e-9


@dataclass
class AnswerSet:
    """Answers that are held to one valuation."""

    knowledge: Knowledge = field(default_factory=Knowledge)
    given: dict[int, tuple[Posed, Answered]] = field(default_factory=dict)
    """By query id, oldest first."""

    def answers(self, stand_in: bool = True) -> list[Answer]:
        given = (each for each in self.given.values() if stand_in or not each[1].stand_in)
        return [
            (Derived if event.derived else Answer)(posed.id, posed.query, event.reply)
            for posed, event in given
        ]

    def relearn(self, resolution: float) -> None:
        self.knowledge.relearn(resolution, self.answers())


@dataclass
class Seat:
    name: str
    bot: bool
    joined: bool = False
    resolution: float = 0.0
    """As of its latest hello. Answers given earlier may have another."""
    state: Literal["playing", "stand-in", "left"] = "playing"
    open: dict[int, Posed] = field(default_factory=dict)
    standing: AnswerSet = field(default_factory=AnswerSet)
    draft: AnswerSet | None = None
    """The answers of an unfinished revision. All open queries then belong to it."""
    retracted: set[int] = field(default_factory=set)
    revisions: int = 0
    withheld: bool = False
    """Its link was reissued in a sealed session, so the new holder is not told the standing answers."""

    @property
    def knowledge(self) -> Knowledge:
        return self.standing.knowledge

    @property
    def given(self) -> dict[int, tuple[Posed, Answered]]:
        return self.standing.given

    @property
    def current(self) -> AnswerSet:
        """The set that a new answer joins."""
        return self.draft or self.standing

    def cannot(self, cells: int) -> frozenset[int]:
        return frozenset(round(posed.start * cells) for posed, event in self.given.values() if event.cannot)

    def own_answer(self, id: int) -> tuple[Posed, Answered] | None:
        """An answer that whoever holds the seat may be reminded of."""
        found = self.draft.given.get(id) if self.draft else None
        found = found or (None if self.withheld else self.given.get(id))
        return None if found and found[1].stand_in else found

    def require_playing(self) -> None:
        if self.state != "playing":
            raise Rejected("seat_closed", "this seat is no longer answered by its owner")


def checked_reply(posed: Posed, value: float | None, point: float | None, resolution: float) -> float:
    field, reply, other = ("value", value, point) if posed.kind == "eval" else ("point", point, value)
    if reply is None or other is not None:
        raise Rejected("bad_message", f"query {posed.id} has kind {posed.kind}: answer with {field} alone")
    least = 0.0 if posed.kind == "eval" else posed.start
    # Honest rounding can land a point just left of a start that is off the seat's grid.
    if max(least - resolution / 2, 0) - _OVERSHOOT <= reply <= 1 + _OVERSHOOT:
        return min(max(least, reply), 1.0)
    fault = "is left of the cut's start" if posed.kind == "cut" and reply < least else "is out of range"
    raise Rejected("out_of_range", f"{field} {reply!r} {fault}: it must lie between {least!r} and 1")
