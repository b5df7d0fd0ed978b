"""The rules of a session, with no I/O: live play, `solve`, recovery and replay all run on this.

Theory of operation: the state changes only in `apply`, one event at a time, and `apply` rejects an event
that the rules do not allow. Seats, clocks and the host cause some events. `due` says what the server
itself owes next:

    status    when                            due
    waiting   every seat has joined           Started
    running   a seat timed out, under `fail`  Ended (failed)
    running   a seat has left                 Started, or Ended (failed) if too few remain
    running   no query is open                Asked, a Think (for Planned) or a Conclusion (for Ended)
"""

from contextlib import suppress
from dataclasses import dataclass, field

from msgspec.structs import replace

from ..division.certificate.evidence import Evidence
from ..division.knowledge import Answer, Knowledge
from ..division.protocol import Ask, Division, Table, Think
from ..division.result import Conclusion
from ..division.run import Run
from ..errors import Inconsistent, Rejected
from .events import (
    Answered,
    Asked,
    Ended,
    Event,
    Joined,
    Planned,
    Posed,
    Retracted,
    Started,
    TakenOver,
    TimedOut,
)
from .settings import Settings

Due = Started | Asked | Ended | Think | Conclusion | None

MAX_RETRACTIONS = 1000

# How far outside its range floating-point noise may put a reply, which is then moved to the edge.
_OVERSHOOT = 1e-9


@dataclass
class Seat:
    name: str
    bot: bool
    knowledge: Knowledge = field(default_factory=Knowledge)
    joined: bool = False
    state: str = "playing"
    """`playing`, `stand-in` or `left`."""
    open: dict[int, Posed] = field(default_factory=dict)
    given: dict[int, tuple[Posed, Answered]] = field(default_factory=dict)
    """The answers that stand, oldest first."""
    retracted: set[int] = field(default_factory=set)

    def answers(self, stand_in: bool = True) -> list[Answer]:
        given = (each for each in self.given.values() if stand_in or not each[1].stand_in)
        return [Answer(posed.id, posed.query, event.reply) for posed, event in given]


class Game:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.protocol = settings.rules
        self.seats = {seat.name: Seat(seat.name, bool(seat.bot)) for seat in settings.seats}
        self.status = "waiting"
        self.round = 0
        self.ending: Ended | None = None
        self._start: Started | None = None
        self._run: Run | None = None
        self._leavers: list[str] = []
        self._last_id = 0
        self._open = 0
        self._round_ids = range(0)
        """The ids of the round that the protocol waits for; empty once it has seen the answers."""

    @property
    def queries(self) -> int:
        return self._last_id

    def due(self) -> Due:
        """What the server does next, or None if it waits for seats or the session is over."""
        if self.status == "waiting":
            return self._opening() if all(seat.joined for seat in self.seats.values()) else None
        if self.ending or not self._start:
            return None
        if self._leavers:
            return self._after_leaving()
        return None if self._open else self._protocol_step(self._start)

    def apply(self, event: Event) -> None:
        """Make the event happen, or raise `Rejected` and change nothing."""
        self._require_live()
        match event:
            case Answered():
                if self.answer(event.seat, event.id, event.value, event.point, event.stand_in) != event:
                    raise Rejected("bad_message", "its marks or its number are not what the rules record")
            case Asked():
                self._ask(event)
            case Planned():
                if self._run:
                    self._run.resume(event.plan)
            case Joined():
                self._join(event)
            case Started():
                self._begin(event)
            case Retracted():
                self._retract(event)
            case TimedOut() | TakenOver():
                self._unseat(event)
            case Ended():
                self._close(*self.seats.values())
                self.status, self.ending, self._run = event.status, event, None

    def answer(
        self, name: str, id: int, value: float | None, point: float | None, stand_in: bool = False
    ) -> Answered | None:
        """Apply an answer and return its event, or None if the same answer already stands."""
        seat = self._seat(name)
        if (posed := seat.open.get(id)) is None:
            self._require_repeat(seat, id, value, point)
            return None
        if stand_in != (seat.state == "stand-in"):
            raise Rejected("seat_closed", "this seat is no longer answered by its owner")
        reply, query = _checked_reply(posed, value, point, seat.knowledge.resolution), posed.query
        keep = stand_in or self.settings.on_inconsistent == "record" or seat.bot
        conflicts = seat.knowledge.learn(Answer(id, query, reply), insist=keep)
        if conflicts is not None and not keep:
            raise Inconsistent(seat.knowledge.allowed(query), conflicts)
        event = Answered(name, id, *posed.fields(reply), stand_in, inconsistent=conflicts is not None)
        seat.given[id] = (seat.open.pop(id), event)
        self._open -= 1
        return event

    def joining(self, name: str, resolution: float) -> Joined | None:
        """The event that a hello causes, if any. Once play has begun, answers cannot become finer."""
        seat = self._seat(name)
        known = seat.knowledge.resolution
        changed = resolution != known if self.status == "waiting" else resolution > known
        if self.ending or seat.state != "playing" or (seat.joined and not changed):
            return None
        return Joined(name, resolution)

    def retracting(self, name: str, id: int) -> Retracted:
        return Retracted(name, id, self._last_id + 1)

    def forget_steps(self) -> None:
        """Have the protocol start afresh from the answers that stand, once no query is open."""
        self._run = None

    def _seat(self, name: str) -> Seat:
        if (seat := self.seats.get(name)) is None:
            raise Rejected("bad_message", f"there is no seat {name!r:.80}")
        return seat

    def _require_live(self) -> None:
        if self.ending:
            raise Rejected("session_ended", f"the session has ended ({self.status})")

    def _require_playing(self, seat: Seat) -> None:
        if seat.state != "playing":
            raise Rejected("seat_closed", "this seat is no longer answered by its owner")

    def _require_repeat(self, seat: Seat, id: int, value: float | None, point: float | None) -> None:
        if id in seat.given and not seat.given[id][1].stand_in:
            posed, event = seat.given[id]
            with suppress(Rejected):
                if _checked_reply(posed, value, point, seat.knowledge.resolution) == event.reply:
                    return
            raise Rejected("already_answered", f"query {id} already has the answer {event.reply!r}")
        if id in seat.retracted:
            raise Rejected("retracted", f"the answer to query {id} was taken back; answer under its new id")
        self._require_live()
        self._require_playing(seat)
        raise Rejected("unknown_query", f"this seat has no open query {id}")

    def _opening(self) -> Started:
        playing = [seat for seat in self.seats.values() if seat.state != "left"]
        coarsest = max(seat.knowledge.resolution for seat in playing)
        # Two rounded values can differ by one step for no reason, so one step cannot be promised.
        precision = self.settings.precision or min(max(self.protocol.default_precision, 2 * coarsest), 0.5)
        return Started(tuple(seat.name for seat in playing), precision)

    def _after_leaving(self) -> Started | Ended:
        reason = f"{', '.join(self._leavers)} did not answer within {self.settings.answer_timeout:g} s"
        if self.settings.on_timeout == "fail":
            return Ended("failed", reason=reason)
        remaining = sum(seat.state != "left" for seat in self.seats.values())
        if remaining != 1 and remaining < self.protocol.min_seats:
            return Ended("failed", reason=f"{reason}, and too few remain for {self.protocol.name}")
        return self._opening()

    def _protocol_step(self, start: Started) -> Asked | Think | Conclusion:
        if self._run is None:
            knowledge = [self.seats[name].knowledge for name in start.seats]
            table = Table(knowledge, start.precision, self.settings.options())
            self._run = Run(self.protocol, table, self.settings.audit)
        elif self._round_ids:
            self._run.resume()
        self._round_ids, step = range(0), self._run.step
        if isinstance(step, Ask):
            numbered = enumerate(step.queries, self._last_id + 1)
            queries = tuple(Posed.of(id, start.seats[seat], query) for id, (seat, query) in numbered)
            return Asked(self.round + 1, queries, self._run.auditing)
        return step if isinstance(step, Think) else self._conclusion(start, self._run.table, step)

    def _conclusion(self, start: Started, table: Table, division: Division) -> Conclusion:
        promise, baseline = self.protocol.promise, table.options.baseline
        evidence = Evidence(promise, start.precision, start.seats, table.seats, division.shares, baseline)
        own_answers = {
            name: Knowledge(seat.knowledge.resolution, seat.answers(stand_in=False))
            for name, seat in self.seats.items()
            if seat.state == "stand-in"
        }
        left = [name for name, seat in self.seats.items() if seat.state == "left"]
        return Conclusion(
            self.protocol.name, division, evidence, own_answers, left, self._last_id, self.round
        )

    def _join(self, event: Joined) -> None:
        if not 0 <= event.resolution <= 0.5 or self.joining(event.seat, event.resolution) is None:
            raise Rejected("bad_message", "the seat cannot take that resolution")
        seat = self.seats[event.seat]
        seat.joined = True
        seat.knowledge.relearn(event.resolution, seat.answers())
        self.forget_steps()

    def _begin(self, event: Started) -> None:
        self._close(*self.seats.values())
        self.status, self._start, self._leavers = "running", event, []
        self.forget_steps()

    def _ask(self, event: Asked) -> None:
        for posed in event.queries:
            self.seats[posed.seat].open[posed.id] = posed
        self._round_ids = range(self._last_id + 1, self._last_id + 1 + len(event.queries))
        self._open += len(event.queries)
        self._last_id, self.round = self._round_ids[-1], event.round

    def _retract(self, event: Retracted) -> None:
        seat = self._seat(event.seat)
        self._require_playing(seat)
        if event.id not in seat.given or event != self.retracting(event.seat, event.id):
            raise Rejected("unknown_query", f"this seat has no answer to query {event.id} to take back")
        if len(seat.retracted) >= MAX_RETRACTIONS:
            raise Rejected("too_large", f"a seat can take back at most {MAX_RETRACTIONS} answers")
        posed, _ = seat.given.pop(event.id)
        seat.retracted.add(event.id)
        seat.knowledge.relearn(seat.knowledge.resolution, seat.answers())
        seat.open[event.again] = replace(posed, id=event.again)
        self._open, self._last_id = self._open + 1, event.again
        if event.id not in self._round_ids:
            self.forget_steps()

    def _unseat(self, event: TimedOut | TakenOver) -> None:
        seat = self._seat(event.seat)
        self._require_playing(seat)
        if isinstance(event, TimedOut) and not (seat.open and self.settings.answer_timeout):
            raise Rejected("bad_message", "the seat had no question to time out on")
        if isinstance(event, TakenOver) or self.settings.on_timeout == "stand-in":
            seat.state, seat.joined = "stand-in", True
        else:
            seat.state = "left"
            self._leavers.append(seat.name)
            self._close(seat)

    def _close(self, *seats: Seat) -> None:
        for seat in seats:
            self._open -= len(seat.open)
            seat.open.clear()


def _checked_reply(posed: Posed, value: float | None, point: float | None, resolution: float) -> float:
    field, reply, other = ("value", value, point) if posed.kind == "eval" else ("point", point, value)
    if reply is None or other is not None:
        raise Rejected("bad_message", f"query {posed.id} has kind {posed.kind}: answer with {field} alone")
    least = 0.0 if posed.kind == "eval" else posed.start
    # Honest rounding can land a point just left of a start that is off the seat's grid.
    if max(least - resolution / 2, 0) - _OVERSHOOT <= reply <= 1 + _OVERSHOOT:
        return min(max(least, reply), 1.0)
    fault = "is left of the cut's start" if posed.kind == "cut" and reply < least else "is out of range"
    raise Rejected("out_of_range", f"{field} {reply!r} {fault}: it must lie between {least!r} and 1")
