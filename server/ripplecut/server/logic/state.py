"""The state of a session, and the rules that make an event legal. Nothing here knows a protocol.

The state changes only in `apply`, one event at a time. An event must fit the phase (`transitions.py`) and
then pass its own handler, which raises before it changes anything. So applying a transcript's events checks
every answer and every consent in it, whoever made the division.

The handlers are in `asking.py`, `attendance.py` and `dividing.py`.
"""

from collections.abc import Iterable
from contextlib import suppress

from msgspec.structs import replace

from ..division.cells.knowledge import CellKnowledge
from ..division.knowledge import Answer, Knowledge
from ..division.problem import Problem
from ..division.queries import Eval, Manner, Query
from ..division.result import Result, as_result
from ..division.shares import place_pieces
from ..errors import Rejected
from . import asking, attendance, dividing, events, transitions
from .events import Answered, Ended, Event, Joined, Posed, Retracted, Started
from .negotiation import Negotiation
from .seat import AnswerSet, Seat, checked_reply
from .settings import Settings
from .transitions import TRANSITIONS, Phase

MAX_REVISIONS = 20
"""Times that a seat answers afresh."""

_HANDLERS = asking.HANDLERS | attendance.HANDLERS | dividing.HANDLERS


class State:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        """As they now are: a re-plan adds rules and seats."""
        self.cells, self.places = settings.cake.cells, settings.places
        self.seats = {
            seat.name: Seat(seat.name, bool(seat.bot), standing=self.no_answers(0.0))
            for seat in settings.seats
        }
        self.phase: Phase = "collecting" if self.places else "waiting"
        self.round = 0
        self.queries = 0
        """How many have been asked, which is also the latest id."""
        self.open = 0
        """How many queries wait for an answer, over all seats."""
        self.start: Started | None = None
        self.leavers: list[str] = []
        """The seats that have timed out and left since the last start."""
        self.ending: Ended | None = None
        """While the seats negotiate, it holds the latest result."""
        self.negotiation: Negotiation | None = None
        self.restarts = 0
        """Goes up whenever the protocol must start afresh from the answers that stand."""
        self.round_ids = range(0)
        """The ids of the round that is open; empty once all have an answer."""

    @property
    def status(self) -> str:
        return self.ending.status if self.ending else "running" if self.phase == "running" else "waiting"

    @property
    def result(self) -> Result | None:
        """The latest that is recorded."""
        return as_result(self.ending.result) if self.ending and self.ending.result else None

    @property
    def remaining(self) -> list[Seat]:
        return [seat for seat in self.seats.values() if seat.state != "left"]

    @property
    def problem(self) -> Problem:
        """The problem of those who remain."""
        return self.settings.problem().among({seat.name for seat in self.remaining})

    @property
    def ready(self) -> bool:
        """Whether the protocol can start, or start again."""
        if self.phase == "collecting":
            return all(self.is_done(seat) and not self.waits_for(seat) for seat in self.remaining)
        return (
            all(seat.joined for seat in self.seats.values())
            if self.phase == "waiting"
            else bool(self.leavers)
        )

    def is_done(self, seat: Seat) -> bool:
        """Whether every place has its value, if only by the seat's silence."""
        return seat.standing.neutral or (self.places is not None and len(seat.given) >= self.places)

    def has_answered(self, seat: Seat) -> bool:
        """Whether it has given those values itself, and is not in the middle of changing them."""
        return self.is_done(seat) and not (seat.standing.neutral or self.waits_for(seat))

    def is_final(self, id: int) -> bool:
        """Whether a query's round has closed."""
        return not (self.round_ids and id >= self.round_ids.start)

    def waits_for(self, seat: Seat) -> bool:
        """Whether the seat's owner holds the division up. A revision does so once it has an answer."""
        if self.ending or seat.state != "playing":
            return False
        if seat.draft and self.is_done(seat):
            return bool(seat.draft.given)
        return bool(seat.open) or not (seat.joined or seat.standing.neutral)

    def apply(self, event: Event) -> Event:
        """Make the event happen and return it as it is to be recorded. `Rejected` changes nothing."""
        trigger = events.TYPES[type(event)]
        # Where an end leads depends on how it ended, so the table lists it by that and not by its type.
        if type(event) is Ended:
            trigger = "negotiable" if event.status == "finished" and self.settings.negotiate else event.status
        following = self.following(trigger)
        recorded = _HANDLERS[type(event)](self, event)
        self.phase = following
        return recorded or event

    # What seats and hosts do becomes an event through these, which change nothing.

    def answering(
        self,
        name: str,
        id: int,
        value: float | None,
        point: float | None,
        stand_in: bool = False,
        cannot: bool = False,
        derived: bool = False,
        choice: int | None = None,
    ) -> Answered | None:
        """The event for a seat's answer. None if the same answer already stands: resending is safe."""
        seat = self.seat(name)
        given = Answered(name, id, value, point, stand_in, cannot=cannot, derived=derived, choice=choice)
        if id in seat.open:
            return given
        if found := seat.own_answer(id):
            posed, event = found
            with suppress(Rejected):
                if checked_reply(posed, given, seat.manner) == event.reply and cannot == event.cannot:
                    return None
            raise Rejected("already_answered", f"query {id} already has the answer {event.reply!r}")
        if id in seat.retracted:
            raise Rejected("retracted", f"the answer to query {id} was taken back; answer under its new id")
        self.following("answer")
        seat.require_playing()
        raise Rejected("unknown_query", f"this seat has no open query {id}")

    def joining(self, name: str, manner: Manner | float) -> Joined | None:
        """The event that a hello causes, if any. While a protocol is asking, answers cannot become finer."""
        seat, manner = self.seat(name), manner if isinstance(manner, Manner) else Manner.of(manner)
        if manner.moves and not self.settings.options.get("moves"):
            manner = replace(manner, moves=False)
        if seat.joined and not (self.phase == "waiting" or self.places):
            manner = manner.no_finer_than(seat.manner)
        if self.phase == "ended" or seat.state != "playing" or (seat.joined and manner == seat.manner):
            return None
        return Joined.of(name, manner)

    def retracting(self, name: str, id: int) -> Retracted:
        return Retracted(name, id, self.queries + 1)

    def posing(self, queries: Iterable[tuple[str, Query]]) -> tuple[Posed, ...]:
        """Queries to named seats, with the next ids."""
        return tuple(
            [Posed.of(id, seat, query) for id, (seat, query) in enumerate(queries, self.queries + 1)]
        )

    def place_queries(self, name: str) -> tuple[Posed, ...]:
        return self.posing((name, Eval(*piece)) for piece in place_pieces(self.places or 0))

    def seat(self, name: str) -> Seat:
        if (seat := self.seats.get(name)) is None:
            raise Rejected("bad_message", f"there is no seat {name!r:.80}")
        return seat

    def trading(self, trigger: str) -> Negotiation:
        """The negotiation, if it is open to this move."""
        self.following(trigger)
        assert self.negotiation is not None
        return self.negotiation

    def knowledge_of(self, manner: Manner | float, answers: Iterable[Answer] = ()) -> Knowledge:
        return CellKnowledge(self.places, manner, answers) if self.places else Knowledge(manner, answers)

    def no_answers(self, manner: Manner | float) -> AnswerSet:
        return AnswerSet(self.knowledge_of(manner))

    def neutral_answers(self) -> AnswerSet:
        """For a seat that gets its share without having answered."""
        pieces = place_pieces(self.places or 0)
        alike = [Answer(id, Eval(*piece), 1 / len(pieces)) for id, piece in enumerate(pieces)]
        return AnswerSet(self.knowledge_of(0.0, alike), neutral=True)

    def require_allowed(self, feature: str) -> None:
        if feature in self.settings.without:
            raise Rejected("not_now", f"this session was created without `{feature}`")

    def following(self, trigger: str) -> Phase:
        """The phase that an event of this type would lead to. Raises `Rejected` if this phase allows none."""
        if (phase := TRANSITIONS[self.phase].get(trigger)) is None:
            raise transitions.refusal(self.phase, self.status, trigger, self.settings.negotiate)
        return phase

    def awaits_queries(self, seat: Seat) -> bool:
        """Whether it has come, and has yet to be asked for its values."""
        return seat.joined and seat.state != "left" and not (seat.open or self.is_done(seat))

    def protocol_may_step(self) -> bool:
        """Whether it is the protocol's turn. After the result, that is only while it divides again."""
        if self.negotiation:
            return self.negotiation.redivision is not None
        return not (self.open or self.leavers)

    def may_revise(self, seat: Seat) -> bool:
        with suppress(Rejected):
            self.require_revisable(seat)
            return True
        return False

    def require_revisable(self, seat: Seat) -> None:
        self.following("revise")
        seat.require_playing()
        if self.negotiation and not seat.withheld:
            self.require_allowed("revise")
        if self.phase == "collecting" and self.settings.retract == "never":
            raise Rejected("final", "answers are final in this session")
        if seat.revisions >= MAX_REVISIONS:
            raise Rejected("too_large", f"a seat can revise its answers at most {MAX_REVISIONS} times")

    def require_legal_result(self, event: Ended | events.Revised) -> None:
        """Raise `Rejected` unless there can be a result now, whatever it says."""
        self.following("finished" if isinstance(event, Ended) else "revision")
        if isinstance(event, Ended) and not self.protocol_may_step():
            raise Rejected("bad_message", "the session cannot finish while a seat is waited for")

    def withdraw(self, seats: Iterable[Seat]) -> None:
        """Let these seats' open queries lapse, and drop any revision that they have begun."""
        for seat in seats:
            self.open -= len(seat.open)
            seat.open.clear()
            seat.draft = None
