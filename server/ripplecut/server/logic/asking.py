"""What questions and answers do to a session's state: asking, answering, taking back and revising."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ..division.knowledge import Answer, Derived
from ..errors import Inconsistent, Rejected
from . import events
from .events import Answered, Asked, Posed, Retracted, Revising
from .seat import Seat, checked_reply, is_askable

if TYPE_CHECKING:
    from .state import State

MAX_RETRACTIONS = 1000
"""Answers that a seat takes back."""


def _ask(state: "State", event: Asked) -> None:
    if state.phase == "collecting":
        seat = state.seat(event.queries[0].seat if event.queries else "")
        legal = state.awaits_queries(seat) and event == Asked(1, state.place_queries(seat.name))
    else:
        legal = (
            event.round == state.round + 1
            and (bool(state.negotiation) or state.protocol_may_step())
            and not state.places
        )
    if not legal:
        raise Rejected("bad_message", "these queries cannot be asked here")
    _require_legal(state, event.queries, revising=False)
    _open_queries(state, event.queries)
    state.round, state.round_ids = event.round, range(event.queries[0].id, state.queries + 1)


def _require_legal(state: "State", queries: Sequence[Posed], revising: bool) -> None:
    if not queries:
        raise Rejected("bad_message", "it asks nothing")
    for id, posed in enumerate(queries, state.queries + 1):
        seat = state.seat(posed.seat)
        free = seat.state != "left" and (revising or not seat.draft)
        if not (free and posed.id == id and is_askable(posed, seat.manner)):
            raise Rejected("bad_message", f"query {posed.id} cannot be asked")


def _open_queries(state: "State", queries: Sequence[Posed]) -> None:
    for posed in queries:
        state.seats[posed.seat].open[posed.id] = posed
    state.open, state.queries = state.open + len(queries), queries[-1].id


def _answer(state: "State", event: Answered) -> Answered:
    """Returns the answer as it is recorded: moved into range, and marked if it contradicts earlier ones."""
    seat = state.seat(event.seat)
    if (posed := seat.open.get(event.id)) is None:
        raise Rejected("unknown_query", f"this seat has no open query {event.id}")
    if event.stand_in != (seat.state == "stand-in"):
        raise Rejected("seat_closed", "this seat is no longer answered by its owner")
    if event.cannot and not state.places:
        raise Rejected("bad_message", "`cannot` goes only with the value of one whole cell")
    answers, query = seat.current, posed.query
    reply = checked_reply(posed, event, answers.knowledge.manner)
    # A contradiction is refused only where someone is there to correct it, and the settings ask for that.
    keep = event.stand_in or seat.bot or state.settings.on_inconsistent == "record"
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
    state.open -= 1
    if not state.open:
        state.round_ids = range(0)
    if not seat.open and (seat.draft or state.negotiation):
        _finish_answering(state, seat)
    return event


def _finish_answering(state: "State", seat: Seat) -> None:
    """A seat has answered its last open query. If it was revising, the new answers now replace the old."""
    revised = seat.draft is not None
    if seat.draft:
        seat.standing, seat.draft, seat.withheld = seat.draft, None, False
        state.restarts += 1
    if state.negotiation and (revised or not any(each.open and not each.draft for each in state.remaining)):
        state.negotiation.answers_changed(revised)


def _retract(state: "State", event: Retracted) -> None:
    seat = state.seat(event.seat)
    seat.require_playing()
    answers = seat.current
    if not (event.id in answers.given and seat.own_answer(event.id)) or event.again != state.queries + 1:
        raise Rejected("unknown_query", f"this seat has no answer to query {event.id} to take back")
    _require_retractable(state, seat, event.id)
    posed, _ = answers.given.pop(event.id)
    seat.retracted.add(event.id)
    answers.relearn(answers.knowledge.manner)
    _open_queries(state, [replace(posed, id=event.again)])
    # The protocol has not yet seen the open round's answers, but may have built on any earlier one.
    if event.id not in state.round_ids and not seat.draft:
        state.restarts += 1


def _require_retractable(state: "State", seat: Seat, id: int) -> None:
    if state.settings.retract == "never":
        raise Rejected("final", "answers are final in this session")
    if len(seat.retracted) >= MAX_RETRACTIONS:
        raise Rejected("too_large", f"a seat can take back at most {MAX_RETRACTIONS} answers")
    if seat.draft or state.phase == "collecting":
        return
    if state.negotiation:
        raise Rejected("final", "the division is made; send `revise` to change your answers")
    if state.places:
        raise Rejected("final", "everyone has answered, and the division is being made")
    if state.settings.retract == "round" and state.is_final(id):
        raise Rejected("final", "that round has closed, so its answers are final")


def _revise(state: "State", event: Revising) -> None:
    seat = state.seat(event.seat)
    state.require_revisable(seat)
    _require_legal(state, event.queries, revising=True)
    own = all(posed.seat == seat.name for posed in event.queries)
    if not (seat.joined and own) or (state.places and event.queries != state.place_queries(seat.name)):
        raise Rejected("bad_message", "these are not the seat's questions")
    state.withdraw([seat])
    seat.draft, seat.revisions = state.no_answers(seat.manner), seat.revisions + 1
    _open_queries(state, event.queries)
    state.round = state.round + 1 if state.negotiation else 1
    if state.negotiation and not state.places:
        state.restarts += 1  # the protocol may have been waiting for the queries that lapsed


HANDLERS: events.Handlers = {Asked: _ask, Answered: _answer, Retracted: _retract, Revising: _revise}
