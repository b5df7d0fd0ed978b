"""A person's visit to a seat: the questions, the wait for the others, and any trading."""

from collections.abc import Collection

from ripplecut.client import Refused
from ripplecut.client.cake import Cake
from ripplecut.client.connection import Connection, race
from ripplecut.client.messages import Revise
from ripplecut.client.worker import Worker

from ..common import out
from ..render.terminal import say
from .interview import Interview
from .keyboard import QUIT, Keyboard, object_to
from .ratings import Ratings
from .trading import Trading

_UNDER_WAY = ("waiting", "running")


async def visit(
    connection: Connection, cake: Cake, cannot: Collection[int], *, wait: bool, revise: bool
) -> None:
    """Return when the person leaves, or when there is a result and no more trading."""
    seat = connection.seat
    assert seat.welcome
    if not wait and not cake.cells and seat.welcome.status in _UNDER_WAY:
        raise ValueError("--no-wait is for whole cells; this session asks its questions in rounds")
    with Worker() as worker:
        keyboard = Keyboard(connection, worker)
        ratings, interview = (
            Ratings(connection, cake, keyboard, cannot),
            Interview(connection, cake, keyboard),
        )
        if revise and seat.welcome.answered:
            await connection.request(Revise())
        if seat.welcome.status in _UNDER_WAY:
            hidden = "Nobody sees your answers until the end, and then only the host."
            shown = "The host can see your answers; the other seats cannot."
            say(out, hidden if seat.welcome.rules.get("sealed") else shown)
            asking = _rate_and_wait(connection, keyboard, ratings, wait) if cake.cells else interview.run()
            await race(asking, connection.until(lambda: seat.result))
        else:
            await connection.until(lambda: seat.result)
        if seat.negotiating and (wait or seat.open):
            await Trading(connection, cake, keyboard, ratings.ask if cake.cells else interview.ask).run()


async def _rate_and_wait(connection: Connection, keyboard: Keyboard, ratings: Ratings, wait: bool) -> None:
    seat = connection.seat
    while True:
        await connection.until(lambda: seat.open or (seat.news.caught_up and seat.has_answered))
        if seat.open:
            await ratings.ask()
            continue
        if not wait:
            return
        assert seat.news.progress
        waiting = ", ".join(seat.news.progress.waiting)
        say(out, f"Waiting for {waiting}." if waiting else "Everyone has answered. Dividing...", "dim")
        if not waiting or not keyboard.is_terminal:  # lines from a pipe are for the trading to come
            await connection.until(lambda: seat.open)
            continue
        try:
            text = await keyboard.read("Wait here, or type change, or quit and come back for the result > ")
            if text and text.lower() in QUIT:
                return
            if text and text.lower() in ("change", "revise"):
                await connection.request(Revise())
        except EOFError:
            return
        except Refused as refusal:
            object_to(refusal)
