"""One seat: what it is being asked, and what it has answered."""

from dataclasses import dataclass, field
from typing import Literal

from ..division.knowledge import Answer, Derived, Knowledge
from ..division.queries import PASS, Choose, Manner, Mark, Move, Trim, is_well_formed
from ..errors import Rejected
from .events import Answered, Posed
from .replies import rounded

COARSEST = 0.5
"""No resolution, and no precision that follows from one, is coarser."""

# How far outside its range floating-point noise may put a reply, which is then moved to the edge.
_OVERSHOOT = 1e-9
_REPLY_FIELDS = {"eval": "value", "cut": "point", "mark": "point", "trim": "point", "choose": "choice"}


@dataclass
class AnswerSet:
    """Answers that are held to one valuation."""

    knowledge: Knowledge = field(default_factory=Knowledge)
    given: dict[int, tuple[Posed, Answered]] = field(default_factory=dict)
    """By query id, oldest first."""
    neutral: bool = False
    """Nothing was given, and `knowledge` values all places alike."""
    waived: set[int] = field(default_factory=set)
    """Places that the seat has agreed to take since giving these answers, and still holds."""

    def answers(self, stand_in: bool = True) -> list[Answer]:
        given = (each for each in self.given.values() if stand_in or not each[1].stand_in)
        return [
            (Derived if event.derived else Answer)(posed.id, posed.query, event.reply)
            for posed, event in given
        ]

    def relearn(self, manner: Manner) -> None:
        self.knowledge.relearn(manner, self.answers())


@dataclass
class Seat:
    name: str
    bot: bool
    joined: bool = False
    manner: Manner = field(default_factory=Manner)
    """As of its latest hello. Answers given earlier may have another."""
    state: Literal["playing", "stand-in", "left"] = "playing"
    open: dict[int, Posed] = field(default_factory=dict)
    standing: AnswerSet = field(default_factory=AnswerSet)
    """The answers that count: protocols and certificates see only these."""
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

    def cannot(self, places: int) -> frozenset[int]:
        """Which of the cake's places it has marked as ones that it must not get."""
        return frozenset(round(posed.start * places) for posed, event in self.given.values() if event.cannot)

    def own_answer(self, id: int) -> tuple[Posed, Answered] | None:
        """An answer that whoever holds the seat may be reminded of."""
        found = self.draft.given.get(id) if self.draft else None
        found = found or (None if self.withheld else self.given.get(id))
        return None if found and found[1].stand_in else found

    def require_playing(self) -> None:
        if self.state != "playing":
            raise Rejected("seat_closed", "this seat is no longer answered by its owner")


def is_askable(posed: Posed, manner: Manner) -> bool:
    """Whether a recorded query is about the cake, and is of a kind that the seat can answer."""
    if posed.start < 0:
        return False
    if posed.kind in ("eval", "cut"):
        if posed.kind == "eval":
            within = posed.value is None and posed.start < (posed.end or 0.0) <= 1
        else:
            within = posed.end is None and posed.start < 1 and (posed.value or 0.0) > 0
        return within and (posed.pieces, posed.part) == (None, None)
    complete, move = (
        posed.part and posed.end is not None if posed.kind == "mark" else posed.pieces,
        posed.query,
    )
    well_formed = bool(complete) and isinstance(move, Move) and is_well_formed(move)
    return manner.moves and well_formed and Posed.of(posed.id, posed.seat, move) == posed


def checked_reply(posed: Posed, given: Answered, manner: Manner) -> float:
    """The answer's number, moved into range if it is only just outside. Raises `Rejected` otherwise."""
    field = _REPLY_FIELDS[posed.kind]
    reply: float | None = getattr(given, field)
    if reply is None or (given.value, given.point, given.choice).count(None) != 2:
        raise Rejected("bad_message", f"query {posed.id} has kind {posed.kind}: answer with {field} alone")
    if posed.kind not in ("eval", "cut") and isinstance(query := posed.query, Choose | Mark | Trim):
        return _checked_move(query, reply, manner.position_step / 2 + _OVERSHOOT)
    least, resolution = 0.0 if posed.kind == "eval" else posed.start, manner.position_step
    # Honest rounding can land a point just left of a start that is off the seat's grid.
    if max(least - resolution / 2, 0) - _OVERSHOOT <= reply <= 1 + _OVERSHOOT:
        return min(max(least, reply), 1.0)
    fault = "is left of the cut's start" if posed.kind == "cut" and reply < least else "is out of range"
    raise Rejected("out_of_range", f"{field} {reply!r} {fault}: it must lie between {least!r} and 1")


def _checked_move(move: Choose | Mark | Trim, reply: float, reach: float) -> float:
    if isinstance(move, Choose):
        legal, rule = 0 <= reply < len(move.pieces), f"choice must lie between 0 and {len(move.pieces) - 1}"
    elif isinstance(move, Trim):
        legal = reply == PASS or move.piece_at(reply) is not None
        rule = "point must lie in one of the pieces, short of its end, or be 1 to pass"
    else:
        legal = move.start - reach <= reply <= move.end + reach
        rule = f"point must lie between {move.start!r} and {move.end!r}"
    if not legal:
        raise Rejected("out_of_range", f"{reply!r} is out of range: the {rule}")
    return rounded(move, reply)
