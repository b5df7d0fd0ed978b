"""What a live session does with a command from its host or its study."""

import asyncio
from typing import TYPE_CHECKING, Any

from ripplecut.client import messages

from ..errors import Rejected
from ..logic import bots, events
from ..logic.events import Ended
from ..logic.settings import BotSettings
from ..store import records
from . import replans, seat_moves
from .commands import Cancel, Change, Close, Evict, Judge, NotePreview, Recall, SendReplan, TakeOver

if TYPE_CHECKING:
    from .live import LiveSession


async def carry_out(live: "LiveSession", command: Change) -> Any:
    """Returns the reply, if the command has one. Raises `Rejected`."""
    game = live.game
    match command:
        case Evict():
            _evict(live, command)
        case Cancel():
            live.record(Ended("cancelled", reason=command.reason, code="cancelled"))
        case Close():
            if command.what == "trading" and not game.ending:
                raise Rejected("not_now", "there is no trading to close: the division is not made yet")
            if command.what != "answers" or game.status == "waiting":
                live.record(events.Closed("host"))
        case SendReplan():
            return replans.send(live, command)
        case NotePreview():
            replans.note_preview(live, command.event)
        case Recall():
            offer = game.trading("recall").offers.get(command.offer)
            if not (offer and offer.replan and offer.outcome == "withdrawn"):
                live.record(events.Recalled(command.offer))
        case Judge():
            seat_moves.bargain(live, game.seat(command.seat), messages.Verdict(command.verdict, command.note))
        case TakeOver():
            await _take_over(live, command)
    return None


def _evict(live: "LiveSession", command: Evict) -> None:
    if guest := live.guests.pop(command.seat, None):
        live.journal.then(guest.dismiss, "bad_token", "this link no longer works")
    if live.game.phase != "ended" and (live.game.settings.sealed or command.forget):
        live.record(events.Reissued(command.seat, command.forget))


async def _take_over(live: "LiveSession", command: TakeOver) -> None:
    bot = None
    if command.bot is not None:
        settings = BotSettings.model_validate(command.bot)
        bot = await asyncio.to_thread(bots.Bot, settings, f"{live.id} {command.seat}")
    live.record(events.TakenOver(command.seat))
    if bot:
        live.bots[command.seat] = bot
        position = live.game.settings.names.index(command.seat)
        live.journal.change(records.seat_changes(live.id, {position: {"bot": command.bot}}))
