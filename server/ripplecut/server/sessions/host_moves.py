"""What a live session does with a command from its host or its study."""

import asyncio
from typing import TYPE_CHECKING

from ripplecut.client import messages

from ..errors import Rejected
from ..rules import bots, events
from ..rules.events import Ended
from ..rules.settings import BotSettings
from ..store import records
from . import seat_moves
from .commands import Cancel, Close, Evict, Judge, TakeOver

if TYPE_CHECKING:
    from .live import LiveSession


async def carry_out(live: "LiveSession", command: Evict | Cancel | Close | Judge | TakeOver) -> None:
    game = live.game
    match command:
        case Evict():
            if guest := live.guests.pop(command.seat, None):
                live.journal.then(guest.dismiss, "bad_token", "this link no longer works")
            if game.phase != "ended" and (game.settings.sealed or command.forget):
                live.record(events.Reissued(command.seat, command.forget))
        case Cancel():
            live.record(Ended("cancelled", reason=command.reason, code="cancelled"))
        case Close():
            if command.what == "trading" and not game.ending:
                raise Rejected("not_now", "there is no trading to close: the division is not made yet")
            if command.what != "answers" or game.status == "waiting":
                live.record(events.Closed("host"))
        case Judge():
            seat_moves.bargain(live, game.seat(command.seat), messages.Verdict(command.verdict, command.note))
        case TakeOver():
            bot = None
            if command.bot is not None:
                settings = BotSettings.model_validate(command.bot)
                bot = await asyncio.to_thread(bots.Bot, settings, f"{live.id} {command.seat}")
            live.record(events.TakenOver(command.seat))
            if bot:
                live.bots[command.seat] = bot
                position = game.settings.names.index(command.seat)
                live.journal.change(records.seat_changes(live.id, {position: {"bot": command.bot}}))
