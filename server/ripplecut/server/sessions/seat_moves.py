"""What a live session does with a seat's message."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ripplecut.client import messages

from ..errors import Rejected
from ..logic import events
from ..logic.seat import Seat
from . import metrics, trading, views
from .limits import REFUSALS_A_FRAME

if TYPE_CHECKING:
    from .live import LiveSession


def handle(live: "LiveSession", name: str, message: messages.Move) -> None:
    seat = live.game.seats[name]
    try:
        match message:
            case messages.Answers():
                _take_answers(live, seat, message.answers)
            case messages.Retract() if message.id in seat.retracted:
                live.announcer.tell(name, messages.Retracted(message.id))
            case messages.Retract():
                live.record(live.game.retracting(name, message.id))
            case messages.Revise() if seat.draft and not seat.draft.given:
                live.announcer.ask(seat)
            case messages.Revise():
                live.record(live.game.revising(name))
            case _:
                bargain(live, seat, message)
    except Rejected as rejection:
        id = message.id if isinstance(message, messages.Retract) else None
        live.announcer.tell(name, views.error(live.game, seat, rejection, id))
    live.advance()


def _take_answers(live: "LiveSession", seat: Seat, replies: Sequence[messages.Reply]) -> None:
    game, taken, fresh, refused = live.game, [], 0, []
    revising = seat.draft is not None
    for reply in replies:
        try:
            if event := game.answering(
                seat.name,
                reply.id,
                reply.value,
                reply.point,
                cannot=reply.cannot,
                derived=reply.derived,
                choice=reply.choice,
            ):
                live.store_answer(event)
                fresh += 1
            taken.append(reply.id)
        except Rejected as rejection:
            refused.append(views.error(game, seat, rejection, reply.id))
            if len(refused) == REFUSALS_A_FRAME:
                refused.append(messages.Error("too_large", "too many bad answers: the rest were not read"))
                break
    if fresh:
        metrics.answers.inc(fresh)
        live.deadlines.stop(seat.name)
        if seat.open:
            live.journal.then(live.start_clock, seat)
    live.announcer.acknowledge(seat, taken, bool(fresh))
    for message in refused:
        live.announcer.tell(seat.name, message)
    if fresh:
        live.store_digest()
    if revising and not seat.draft:
        live.announcer.offers(seat)  # its gains have changed


def bargain(live: "LiveSession", seat: Seat, move: trading.Move) -> None:
    if isinstance(move, messages.Suggest) and seat.name in live.suggesting:
        return  # the reply is on its way
    if not isinstance(move, messages.Verdict):
        live.note_the_time()
    outcome = trading.event_for(live.game, seat, move, live.suggested.get(seat.name))
    if not isinstance(outcome, events.Bargaining):
        live.announcer.tell(seat.name, outcome)
        return
    live.record(outcome)
    if isinstance(outcome, events.Suggested):
        live.suggesting[seat.name] = live.services.spawn(_suggest(live, seat))


async def _suggest(live: "LiveSession", seat: Seat) -> None:
    reply = await trading.suggestions(live.game, seat, live.services.solvers)
    del live.suggesting[seat.name]
    if isinstance(reply, messages.Suggestions):
        live.suggested.setdefault(seat.name, []).extend(trade.shares for trade in reply.trades)
    live.announcer.tell(seat.name, reply)
