"""What a live session does by itself: the steps that the rules say are due, and the answers of bots."""

import asyncio
from functools import partial
from typing import TYPE_CHECKING

from ..division.protocol import Think
from ..division.result import Conclusion
from ..logic import bots
from ..logic.events import Asked
from ..logic.seat import Seat
from . import solving, trading

if TYPE_CHECKING:
    from .live import LiveSession


def take_step(live: "LiveSession") -> bool:
    """Do one thing that is due. Returns whether there may be another."""
    game = live.game
    if live.thinking and live.thinking_of not in (_basis(live, True), _basis(live, False)):
        live.rethink()
    if game.phase == "negotiating" and (move := trading.bot_move(game, live.bots)):
        live.record(move)
    elif live.thinking or (due := solving.due(game)) is None:
        return False
    elif type(due) is Asked and game.phase == "running":
        live.record(due)
        return False  # nothing more is due until the round has its answers
    elif not isinstance(due, Think | Conclusion):
        live.record(due)
    elif isinstance(due, Conclusion) and solving.is_quick(due):
        live.record(game.concluding(solving.result_of(due)))
    else:
        live.thinking, live.thinking_of = (
            live.services.spawn(_think(live, due)),
            _basis(live, isinstance(due, Think)),
        )
    return True


def _basis(live: "LiveSession", of_plan: bool) -> object:
    """A summary of the state, which changes whenever a plan or a certificate in the making goes stale.

    A certificate also counts the queries and names the stand-ins, so more can outdate it than a plan.
    """
    game = live.game
    if of_plan:
        return game.phase, game.restarts
    unseated = sum(seat.state != "playing" for seat in game.seats.values())
    return game.phase, game.restarts, game.queries, game.open, unseated


async def _think(live: "LiveSession", due: Think | Conclusion) -> None:
    solvers = live.services.solvers
    try:
        event = (
            await solvers.plan(due)
            if isinstance(due, Think)
            else live.game.concluding(await solvers.result(due))
        )
        live.thinking = None
        live.record(event)
    except Exception as error:
        live.thinking = None
        live.fail(error)
    live.advance()
    live.release_if_over()


def start_playing(live: "LiveSession", seat: Seat) -> None:
    if seat.open and seat.name not in live.playing:
        live.playing[seat.name] = live.services.spawn(_play(live, seat))


async def _play(live: "LiveSession", seat: Seat) -> None:
    """Answer for a seat. Some valuations are slow, so they are asked off the event loop."""
    game = live.game
    try:
        while seat.open:
            posed, bot = next(iter(seat.open.values())), live.bots.get(seat.name)
            guess = partial(bots.stand_in, posed.id, posed.query, seat.current.knowledge)
            reply = await asyncio.to_thread(bot.deciding(posed, game, live.bots) if bot else guess)
            if posed.id in seat.open:  # or it was withdrawn meanwhile
                cannot = bool(bot and game.phase == "collecting" and bot.cannot(posed, game.places))
                stand_in = seat.state == "stand-in"
                live.store_answer(posed.answered(reply, stand_in=stand_in, cannot=cannot))
                live.announcer.acknowledge(seat, [], fresh=True)
    except Exception as error:
        live.fail(error, "bot_error", [seat.name])
    live.playing.pop(seat.name, None)
    live.store_digest()
    live.advance()
    live.release_if_over()
