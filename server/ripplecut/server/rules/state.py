"""The state of a session, and the rules that make an event legal. Nothing here knows a protocol.

The state changes only in `apply`, one event at a time. An event must fit the phase (`transitions.py`) and
then pass its own handler, which raises before it changes anything. So applying a transcript's events checks
every answer and every consent in it, whoever made the division.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, ClassVar

from msgspec.structs import replace

from ..division.cells.knowledge import CellKnowledge
from ..division.knowledge import Answer, Derived, Knowledge
from ..division.problem import Problem
from ..division.queries import Eval, Manner, Move, Query
from ..division.shares import cell_pieces
from ..errors import Inconsistent, Rejected
from . import events, transitions
from .events import (
    Answered,
    Asked,
    Ended,
    Event,
    Joined,
    Posed,
    Retracted,
    Revising,
    Started,
    TakenOver,
    TimedOut,
)
from .negotiation import Negotiation
from .seat import AnswerSet, Seat, checked_reply, is_askable
from .settings import Settings
from .transitions import TRANSITIONS, Phase

MAX_RETRACTIONS = 1000
MAX_REVISIONS = 20
COARSEST = 0.5
"""No resolution, and no precision that follows from one, is coarser."""


class State:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.cells = settings, settings.cake.cells
        self.seats = {
            seat.name: Seat(seat.name, bool(seat.bot), standing=self._no_answers(0.0))
            for seat in settings.seats
        }
        self.phase: Phase = "collecting" if self.cells else "waiting"
        self.round = 0
        self.queries = 0
        """How many have been asked, which is also the latest id."""
        self.open = 0
        self.start: Started | None = None
        self.leavers: list[str] = []
        """The seats that have timed out and left since the last start."""
        self.ending: Ended | None = None
        """While the seats negotiate, it holds the latest result."""
        self.negotiation: Negotiation | None = None
        self.restarts = 0
        """Goes up whenever the protocol must start afresh from the answers that stand."""
        self._round_ids = range(0)
        """The ids of the round that is open; empty once all have an answer."""

    @property
    def status(self) -> str:
        return self.ending.status if self.ending else "running" if self.phase == "running" else "waiting"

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
            return all(map(self.has_answered, self.remaining))
        return (
            all(seat.joined for seat in self.seats.values())
            if self.phase == "waiting"
            else bool(self.leavers)
        )

    def is_done(self, seat: Seat) -> bool:
        """Whether it has valued every cell."""
        return self.cells is not None and len(seat.given) >= self.cells

    def has_answered(self, seat: Seat) -> bool:
        """The same, and it is not in the middle of changing them."""
        return self.is_done(seat) and not self.waits_for(seat)

    def is_final(self, id: int) -> bool:
        """Whether a query's round has closed."""
        return not (self._round_ids and id >= self._round_ids.start)

    def waits_for(self, seat: Seat) -> bool:
        """Whether the seat's owner holds the division up. A revision does so once it has an answer."""
        if self.ending or seat.state != "playing":
            return False
        if seat.draft and self.is_done(seat):
            return bool(seat.draft.given)
        return bool(seat.open) or not seat.joined

    def apply(self, event: Event) -> Event:
        """Make the event happen and return it as it is to be recorded. `Rejected` changes nothing."""
        trigger = events.TYPES[type(event)]
        if type(event) is Ended:
            trigger = "negotiable" if event.status == "finished" and self.settings.negotiate else event.status
        following = self._following(trigger)
        recorded = self._HANDLERS[type(event)](self, event)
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
        """None if the same answer already stands."""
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
        self._following("answer")
        seat.require_playing()
        raise Rejected("unknown_query", f"this seat has no open query {id}")

    def joining(self, name: str, manner: Manner | float) -> Joined | None:
        """The event that a hello causes, if any. While a protocol is asking, answers cannot become finer."""
        seat, manner = self.seat(name), manner if isinstance(manner, Manner) else Manner.of(manner)
        if manner.moves and not self.settings.options.get("moves"):
            manner = replace(manner, moves=False)
        if seat.joined and not (self.phase == "waiting" or self.cells):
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

    def cell_queries(self, name: str) -> tuple[Posed, ...]:
        return self.posing((name, Eval(*piece)) for piece in cell_pieces(self.cells or 0))

    def seat(self, name: str) -> Seat:
        if (seat := self.seats.get(name)) is None:
            raise Rejected("bad_message", f"there is no seat {name!r:.80}")
        return seat

    def trading(self, trigger: str) -> Negotiation:
        """The negotiation, if it is open to this move."""
        self._following(trigger)
        assert self.negotiation is not None
        return self.negotiation

    def knowledge_of(self, manner: Manner | float, answers: Iterable[Answer] = ()) -> Knowledge:
        return CellKnowledge(self.cells, manner, answers) if self.cells else Knowledge(manner, answers)

    def _no_answers(self, manner: Manner | float) -> AnswerSet:
        return AnswerSet(self.knowledge_of(manner))

    def _following(self, trigger: str) -> Phase:
        if (phase := TRANSITIONS[self.phase].get(trigger)) is None:
            raise transitions.refusal(self.phase, self.status, trigger, self.settings.negotiate)
        return phase

    def _answer(self, event: Answered) -> Answered:
        seat = self.seat(event.seat)
        if (posed := seat.open.get(event.id)) is None:
            raise Rejected("unknown_query", f"this seat has no open query {event.id}")
        if event.stand_in != (seat.state == "stand-in"):
            raise Rejected("seat_closed", "this seat is no longer answered by its owner")
        if event.cannot and not self.cells:
            raise Rejected("bad_message", "`cannot` goes only with the value of one whole cell")
        answers, query = seat.current, posed.query
        reply = checked_reply(posed, event, answers.knowledge.manner)
        keep = event.stand_in or seat.bot or self.settings.on_inconsistent == "record"
        answer = (Derived if event.derived else Answer)(event.id, query, reply)
        conflicts = answers.knowledge.learn(answer, insist=keep)
        if conflicts is not None and not keep:
            raise Inconsistent(answers.knowledge.allowed(query), conflicts)
        event = posed.answered(
            reply,
            stand_in=event.stand_in,
            inconsistent=conflicts is not None,
            cannot=event.cannot,
            derived=event.derived,
        )
        answers.given[event.id] = (seat.open.pop(event.id), event)
        self.open -= 1
        if not self.open:
            self._round_ids = range(0)
        if not seat.open and (seat.draft or self.negotiation):
            self._finish_answering(seat)
        return event

    def _finish_answering(self, seat: Seat) -> None:
        revised = seat.draft is not None
        if seat.draft:
            seat.standing, seat.draft, seat.withheld = seat.draft, None, False
            self.restarts += 1
        if self.negotiation and (revised or not any(each.open and not each.draft for each in self.remaining)):
            self.negotiation.answers_changed(revised)

    def _join(self, event: Joined) -> None:
        manner = event.manner
        in_range = 0 <= manner.value_step <= COARSEST and 0 <= manner.position_step <= COARSEST
        if not in_range or self.joining(event.seat, manner) != event:
            raise Rejected("bad_message", "the seat cannot take that resolution")
        seat = self.seats[event.seat]
        seat.joined, seat.manner = True, manner
        # Someone who only comes back to look, from another device, leaves their answers as they are.
        if seat.open or not self.is_done(seat):
            answers = seat.current
            answers.relearn(manner.no_finer_than(answers.knowledge.manner) if answers.given else manner)
            self.restarts += 1
        if not manner.moves and any(isinstance(posed.query, Move) for posed in seat.open.values()):
            self._withdraw([seat])  # the protocol will ask this client for values instead

    def _begin(self, event: Started) -> None:
        wanted = self.settings.precision
        if not (self.ready and event.seats) or (self.leavers and self.settings.on_timeout == "fail"):
            raise Rejected("bad_message", "the protocol cannot start here")
        if event.seats != tuple(seat.name for seat in self.remaining):
            raise Rejected("bad_message", "those are not the seats that remain")
        if not (event.precision == wanted if wanted else 0 < event.precision < 1):
            raise Rejected("bad_message", "that is not the session's precision")
        self._withdraw(self.seats.values())
        self.start, self.leavers = event, []
        self.restarts += 1

    def _plan(self, event: events.Planned) -> None:
        if not self._protocol_may_step():
            raise Rejected("bad_message", "the protocol is not at work here")

    def _ask(self, event: Asked) -> None:
        if self.phase == "collecting":
            seat = self.seat(event.queries[0].seat if event.queries else "")
            legal = self.awaits_cells(seat) and event == Asked(1, self.cell_queries(seat.name))
        else:
            legal = (
                event.round == self.round + 1
                and (bool(self.negotiation) or self._protocol_may_step())
                and not self.cells
            )
        if not legal:
            raise Rejected("bad_message", "these queries cannot be asked here")
        self._require_legal(event.queries, revising=False)
        self._open_queries(event.queries)
        self.round, self._round_ids = event.round, range(event.queries[0].id, self.queries + 1)

    def awaits_cells(self, seat: Seat) -> bool:
        """Whether it has come, and has yet to be asked for its values."""
        return seat.joined and seat.state != "left" and not (seat.open or self.is_done(seat))

    def _protocol_may_step(self) -> bool:
        if self.negotiation:
            return self.negotiation.redivision is not None
        return not (self.open or self.leavers)

    def _require_legal(self, queries: Sequence[Posed], revising: bool) -> None:
        if not queries:
            raise Rejected("bad_message", "it asks nothing")
        for id, posed in enumerate(queries, self.queries + 1):
            seat = self.seat(posed.seat)
            free = seat.state != "left" and (revising or not seat.draft)
            if not (free and posed.id == id and is_askable(posed, seat.manner)):
                raise Rejected("bad_message", f"query {posed.id} cannot be asked")

    def _open_queries(self, queries: Sequence[Posed]) -> None:
        for posed in queries:
            self.seats[posed.seat].open[posed.id] = posed
        self.open, self.queries = self.open + len(queries), queries[-1].id

    def _retract(self, event: Retracted) -> None:
        seat = self.seat(event.seat)
        seat.require_playing()
        answers = seat.current
        if not (event.id in answers.given and seat.own_answer(event.id)) or event.again != self.queries + 1:
            raise Rejected("unknown_query", f"this seat has no answer to query {event.id} to take back")
        self._require_retractable(seat, event.id)
        posed, _ = answers.given.pop(event.id)
        seat.retracted.add(event.id)
        answers.relearn(answers.knowledge.manner)
        self._open_queries([replace(posed, id=event.again)])
        if event.id not in self._round_ids and not seat.draft:
            self.restarts += 1

    def _require_retractable(self, seat: Seat, id: int) -> None:
        if self.settings.retract == "never":
            raise Rejected("final", "answers are final in this session")
        if len(seat.retracted) >= MAX_RETRACTIONS:
            raise Rejected("too_large", f"a seat can take back at most {MAX_RETRACTIONS} answers")
        if seat.draft or self.phase == "collecting":
            return
        if self.negotiation:
            raise Rejected("final", "the division is made; send `revise` to change your answers")
        if self.cells:
            raise Rejected("final", "everyone has answered, and the division is being made")
        if self.settings.retract == "round" and self.is_final(id):
            raise Rejected("final", "that round has closed, so its answers are final")

    def may_revise(self, seat: Seat) -> bool:
        with suppress(Rejected):
            self._require_revisable(seat)
            return True
        return False

    def _require_revisable(self, seat: Seat) -> None:
        self._following("revise")
        seat.require_playing()
        if self.phase == "collecting" and self.settings.retract == "never":
            raise Rejected("final", "answers are final in this session")
        if seat.revisions >= MAX_REVISIONS:
            raise Rejected("too_large", f"a seat can revise its answers at most {MAX_REVISIONS} times")

    def _revise(self, event: Revising) -> None:
        seat = self.seat(event.seat)
        self._require_revisable(seat)
        self._require_legal(event.queries, revising=True)
        own = all(posed.seat == seat.name for posed in event.queries)
        if not (seat.joined and own) or (self.cells and event.queries != self.cell_queries(seat.name)):
            raise Rejected("bad_message", "these are not the seat's questions")
        self._withdraw([seat])
        seat.draft, seat.revisions = self._no_answers(seat.manner), seat.revisions + 1
        self._open_queries(event.queries)
        self.round = self.round + 1 if self.negotiation else 1
        if self.negotiation and not self.cells:
            self.restarts += 1  # the protocol may have been waiting for the queries that lapsed

    def _reissue(self, event: events.Reissued) -> None:
        seat = self.seat(event.seat)
        if seat.state != "playing":
            seat.withheld = self.settings.sealed
        elif self.negotiation or (self.is_done(seat) and not (event.forget and self.phase == "collecting")):
            # Its answers are complete, so they stand unseen until new ones replace them.
            seat.withheld = self.settings.sealed
            self._withdraw([seat])
            self.restarts += bool(self.negotiation)
        else:
            seat.standing, seat.withheld = self._no_answers(seat.manner), False
            self.restarts += 1
            # An open query may be made from one of those answers, and would give it away.
            self._withdraw([seat] if self.cells else self.seats.values())
            seat.joined = seat.joined and not self.cells

    def _unseat(self, event: TimedOut | TakenOver) -> None:
        seat = self.seat(event.seat)
        seat.require_playing()
        if isinstance(event, TimedOut) and not (seat.open and self.settings.answer_timeout):
            raise Rejected("bad_message", "the seat had no question to time out on")
        if seat.draft and self.is_done(seat):
            self._withdraw([seat])
            if isinstance(event, TimedOut):
                return  # only the revision is given up
        if isinstance(event, TakenOver) or self.settings.on_timeout == "stand-in":
            seat.state, seat.joined = "stand-in", True
        else:
            seat.state = "left"
            self.leavers.append(seat.name)
            self._withdraw([seat])

    def _upgrade(self, event: events.Upgraded) -> None:
        self.restarts += 1

    def _close(self, event: events.Closed) -> None:
        if event.by == "date" and (self.negotiation or not self.settings.closes):
            raise Rejected("bad_message", "no closing date applies here")
        if self.negotiation:
            self.negotiation.close()
        elif event.by == "host" and not any(map(self.is_done, self.remaining)):
            raise Rejected(
                "not_now", "nobody has answered yet, so there is nothing to divide; cancel instead"
            )
        for seat in self.remaining:
            if self.cells and not self.is_done(seat):
                seat.state = "left"
        self._withdraw(self.seats.values())

    def require_legal_result(self, event: Ended | events.Revised) -> None:
        """Raise `Rejected` unless there can be a result now, whatever it says."""
        self._following("finished" if isinstance(event, Ended) else "revision")
        if isinstance(event, Ended) and not self._protocol_may_step():
            raise Rejected("bad_message", "the session cannot finish while a seat is waited for")

    def _end(self, event: Ended) -> None:
        if (event.status == "finished") != (event.result is not None):
            raise Rejected("bad_message", "a session has a result if it finished, and none otherwise")
        if event.result is not None:
            self.require_legal_result(event)
            if self.settings.negotiate:
                self.negotiation = Negotiation(self.problem, event.result["allocation"])
        self._withdraw(self.seats.values())
        self.ending = event

    def _renew_result(self, event: events.Revised) -> None:
        self.trading("revision").result_renewed()
        self.ending = Ended("finished", event.result)

    def _bargain(self, event: events.Bargaining) -> Event:
        negotiation = self.trading("offer")
        if isinstance(event, events.Suggested | events.Redividing):
            self.seat(event.seat).require_playing()
        if isinstance(event, events.Suggested) and self.seat(event.seat).withheld:
            raise Rejected("not_now", "this link is new, so give your values first")
        if (
            isinstance(event, events.Voted | events.Judged)
            and event.stand_in
            and self.seat(event.seat).state != "stand-in"
        ):
            raise Rejected("bad_message", "the seat has no stand-in")
        before = negotiation.revision, negotiation.redivision
        recorded = negotiation.apply(event)
        if before != (negotiation.revision, negotiation.redivision):
            # Whatever was being asked was about other shares.
            self._withdraw(seat for seat in self.seats.values() if not seat.draft)
            self.restarts += 1
        return recorded

    def _withdraw(self, seats: Iterable[Seat]) -> None:
        for seat in seats:
            self.open -= len(seat.open)
            seat.open.clear()
            seat.draft = None

    _HANDLERS: ClassVar[dict[type, Callable[["State", Any], Event | None]]] = {
        Answered: _answer,
        Asked: _ask,
        Joined: _join,
        Started: _begin,
        events.Planned: _plan,
        Retracted: _retract,
        Revising: _revise,
        events.Reissued: _reissue,
        TimedOut: _unseat,
        TakenOver: _unseat,
        events.Upgraded: _upgrade,
        events.Closed: _close,
        Ended: _end,
        events.Revised: _renew_result,
    } | dict.fromkeys(events.Bargaining.__args__, _bargain)
