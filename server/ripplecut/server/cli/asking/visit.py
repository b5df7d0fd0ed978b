"""A person's visit to a seat: the questions, the wait for the others, and any trading."""

from collections.abc import Collection, Mapping
from typing import Any

from ripplecut.client import Refused
from ripplecut.client.agent import has_answers
from ripplecut.client.connection import Connection, race
from ripplecut.client.messages import Revise
from ripplecut.client.worker import Worker

from ...display.places import Places
from ...display.terms import Terms
from ..common import out
from ..render.terminal import say
from .interview import Interview
from .keyboard import QUIT, Keyboard, object_to
from .ratings import Ratings
from .trading import Trading

_UNDER_WAY = ("waiting", "running")
_WHO_SEES = {
    False: "The host can see your answers. The other seats cannot, but the result names anyone with envy.",
    True: "Nobody sees your answers until the end, and then only the host.",
    "always": "Nobody sees your answers, not the host either, unless every seat chooses to open them."
    " Whoever runs the server can.",
}


async def visit(
    connection: Connection, places: Places, cannot: Collection[int], *, wait: bool, revise: bool
) -> None:
    """Return when the person leaves, or when there is a result and no more trading."""
    seat, cake = connection.seat, places.cake
    assert seat.welcome
    if not wait and not cake.cells and seat.welcome.status in _UNDER_WAY:
        raise ValueError("--no-wait is for whole cells; this session asks its questions in rounds")
    with Worker() as worker:
        keyboard = Keyboard(connection, worker)
        ratings, interview = (
            Ratings(connection, places, keyboard, cannot),
            Interview(connection, cake, keyboard),
        )
        if revise and has_answers(seat):
            await connection.request(Revise())
        if seat.welcome.status in _UNDER_WAY:
            _introduce(seat.welcome.rules)
            asking = _rate_and_wait(connection, keyboard, ratings, wait) if cake.cells else interview.run()
            await race(asking, connection.until(lambda: seat.result))
        else:
            await connection.until(lambda: seat.result)
        if seat.negotiating and (wait or seat.open):
            await Trading(connection, places, keyboard, ratings.ask if cake.cells else interview.ask).run()


def _introduce(rules: Mapping[str, Any]) -> None:
    """All that a person should know before they answer."""
    for line in rules.get("note", "").splitlines():
        say(out, f"From the host: {line}", "bold")
    for sentence in filter(None, (Terms.of(rules).limits, *rules.get("sentences", ()))):
        say(out, sentence)
    if any(rule["rule"] == "even" for rule in rules.get("rules", ())):
        say(out, "For each kind that is spread evenly, everyone will see how many you marked Cannot.")
    if rules.get("unanswered") == "neutral":
        say(out, "If you do not answer, you still get a share, as if all cells were alike to you.")
    if rules.get("host_decides"):
        say(out, "The host can change the schedule later without a vote.")
    say(out, _WHO_SEES[rules.get("sealed") or False])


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
