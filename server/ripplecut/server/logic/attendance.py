"""What it does to a session's state when a seat comes, gets a new link, or is no longer waited for."""

from typing import TYPE_CHECKING

from ..division.queries import Move
from ..errors import Rejected
from . import events
from .events import Joined, TakenOver, TimedOut
from .seat import COARSEST

if TYPE_CHECKING:
    from .state import State


def _join(state: "State", event: Joined) -> None:
    manner = event.manner
    in_range = 0 <= manner.value_step <= COARSEST and 0 <= manner.position_step <= COARSEST
    if not in_range or state.joining(event.seat, manner) != event:
        raise Rejected("bad_message", "the seat cannot take that resolution")
    seat = state.seats[event.seat]
    seat.joined, seat.manner = True, manner
    # Someone who only comes back to look, from another device, leaves their answers as they are.
    if seat.open or not state.is_done(seat):
        answers = seat.current
        answers.relearn(manner.no_finer_than(answers.knowledge.manner) if answers.given else manner)
        state.restarts += 1
    if not manner.moves and any(isinstance(posed.query, Move) for posed in seat.open.values()):
        state.withdraw([seat])  # the protocol will ask this client for values instead


def _reissue(state: "State", event: events.Reissued) -> None:
    """A new link may be in other hands, so under a seal its holder must not learn the earlier answers."""
    seat = state.seat(event.seat)
    if seat.state != "playing":
        seat.withheld = bool(state.settings.sealed)
    elif state.negotiation or (state.is_done(seat) and not (event.forget and state.phase == "collecting")):
        # Its answers are complete, so they stand unseen until new ones replace them.
        seat.withheld = bool(state.settings.sealed) and not seat.standing.neutral
        state.withdraw([seat])
        state.restarts += bool(state.negotiation)
    else:
        seat.standing, seat.withheld = state.no_answers(seat.manner), False
        state.restarts += 1
        # An open query may be made from one of those answers, and would give it away.
        state.withdraw([seat] if state.places else state.seats.values())
        seat.joined = seat.joined and not state.places


def _unseat(state: "State", event: TimedOut | TakenOver) -> None:
    """Stop waiting for a seat's owner: a stand-in takes over, or the seat leaves."""
    seat = state.seat(event.seat)
    seat.require_playing()
    if isinstance(event, TimedOut) and not (seat.open and state.settings.answer_timeout):
        raise Rejected("bad_message", "the seat had no question to time out on")
    if seat.draft and state.is_done(seat):
        state.withdraw([seat])
        if isinstance(event, TimedOut):
            return  # only the revision is given up
    if isinstance(event, TakenOver) or state.settings.on_timeout == "stand-in":
        seat.state, seat.joined = "stand-in", True
    else:
        seat.state = "left"
        state.leavers.append(seat.name)
        state.withdraw([seat])


def _close(state: "State", event: events.Closed) -> None:
    if event.by == "date" and (state.negotiation or not state.settings.closes):
        raise Rejected("bad_message", "no closing date applies here")
    neutral = state.settings.unanswered == "neutral"
    if state.negotiation:
        state.negotiation.close()
    elif event.by == "host" and not (neutral or any(map(state.is_done, state.remaining))):
        raise Rejected("not_now", "nobody has answered yet, so there is nothing to divide; cancel instead")
    for seat in state.remaining:
        if not state.places or state.is_done(seat):
            continue
        if neutral:
            seat.standing = state.neutral_answers()
        else:
            seat.state = "left"
    state.withdraw(state.seats.values())


HANDLERS: events.Handlers = {
    Joined: _join,
    events.Reissued: _reissue,
    TimedOut: _unseat,
    TakenOver: _unseat,
    events.Closed: _close,
}
