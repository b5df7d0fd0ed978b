"""What a division does to a session's state: the protocol's start, its result, and the trades after it."""

from typing import TYPE_CHECKING

from ..division.result import as_result
from ..division.shares import places_of
from ..errors import Rejected
from . import events, replanning
from .events import Ended, Event, Started
from .negotiation import Negotiation
from .offers import Offer

if TYPE_CHECKING:
    from .state import State


def _begin(state: "State", event: Started) -> None:
    wanted = state.settings.precision
    if not (state.ready and event.seats) or (state.leavers and state.settings.on_timeout == "fail"):
        raise Rejected("bad_message", "the protocol cannot start here")
    if event.seats != tuple(seat.name for seat in state.remaining):
        raise Rejected("bad_message", "those are not the seats that remain")
    if not (event.precision == wanted if wanted else 0 < event.precision < 1):
        raise Rejected("bad_message", "that is not the session's precision")
    state.withdraw(state.seats.values())
    state.start, state.leavers = event, []
    state.restarts += 1


def _plan(state: "State", event: events.Planned) -> None:
    if not state.protocol_may_step():
        raise Rejected("bad_message", "the protocol is not at work here")


def _upgrade(state: "State", event: events.Upgraded) -> None:
    state.restarts += 1


def _end(state: "State", event: Ended) -> None:
    if (event.status == "finished") != (event.result is not None):
        raise Rejected("bad_message", "a session has a result if it finished, and none otherwise")
    if event.result is not None:
        state.require_legal_result(event)
        if state.settings.negotiate:
            allocation = as_result(event.result)["allocation"]
            state.negotiation = Negotiation(state.settings.cake, state.problem, allocation)
    state.withdraw(state.seats.values())
    state.ending = event


def _renew_result(state: "State", event: events.Revised) -> None:
    state.trading("revision").result_renewed()
    state.ending = Ended("finished", event.result)


def _bargain(state: "State", event: events.Bargaining) -> Event:
    negotiation = state.trading("offer")
    revision, redivision, begun = negotiation.revision, negotiation.redivision, negotiation.begun
    match event:
        case events.Replanned():
            negotiation.offer_replan(replanning.checked(state, event))
        case events.Previewed():
            negotiation.previewed.add(event.request)
        case events.Recalled():
            negotiation.recall(event.offer)
        case events.Moment():
            negotiation.time_passes(event)
        case events.Proposed():
            negotiation.propose(event)
        case _:
            _require_free_to(state, event)
            event = negotiation.apply(event)
    if revision != negotiation.revision:
        _after_adoption(state, negotiation.history[-1].offer)
    if (revision, redivision, begun) != (negotiation.revision, negotiation.redivision, negotiation.begun):
        # Whatever was being asked or searched for was about other shares.
        state.withdraw(seat for seat in state.seats.values() if not seat.draft)
        state.restarts += 1
    return event


def _after_adoption(state: "State", offer: Offer) -> None:
    """A seat that agrees to take a place waives any Cannot on it, for as long as it holds the place."""
    if offer.replan:
        replanning.carry_out(state, offer.replan)
    for name, share in offer.shares.items() if state.places else ():
        answers = state.seats[name].standing
        old, new = (set(places_of(each, state.places or 0)) for each in (offer.before[name], share))
        answers.waived = (answers.waived & new) | (new - old if name in offer.accepted else set())


def _require_free_to(state: "State", event: events.SeatsMove) -> None:
    if isinstance(event, events.Suggested | events.Redividing):
        state.seat(event.seat).require_playing()
    if isinstance(event, events.Suggested | events.Redividing | events.Covering):
        state.require_allowed(events.TYPES[type(event)])
    if getattr(event, "note", ""):
        state.require_allowed("notes")
    if isinstance(event, events.Suggested) and state.seat(event.seat).withheld:
        raise Rejected("not_now", "this link is new, so give your values first")
    if getattr(event, "stand_in", False) and state.seat(event.seat).state != "stand-in":
        raise Rejected("bad_message", "the seat has no stand-in")


HANDLERS: events.Handlers = {
    Started: _begin,
    events.Planned: _plan,
    events.Upgraded: _upgrade,
    Ended: _end,
    events.Revised: _renew_result,
} | dict.fromkeys(events.Bargaining.__args__, _bargain)
