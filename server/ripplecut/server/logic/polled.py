"""People whose answers the host has from a poll. Once those are entered, they are like any others."""

import json

from ..division.protocols import DEFAULT_FOR_CELLS
from ..division.queries import Manner
from ..division.result import Result
from ..errors import Refusal
from . import local, transcript
from .bots import Bot
from .events import Asked, Event, Planned, Started
from .game import Game
from .settings import Settings

MAX_ANSWERS = 50_000
"""Answers that a poll brings in. They are stored in one transaction, which other sessions wait for."""


def check(settings: Settings) -> None:
    """Raise `Refusal` unless every polled seat's answers can be entered."""
    polled = [k for k, seat in enumerate(settings.seats) if seat.polled]
    for k in polled:
        if not (settings.places and (bot := settings.seats[k].bot_settings) and bot.valuation):
            raise Refusal(f"seats[{k}].polled", "needs whole cells, and the answers as `bot.valuation`")
    if len(polled) * (settings.places or 0) > MAX_ANSWERS:
        raise Refusal("seats", f"a poll may bring at most {MAX_ANSWERS} answers in all")


def preview(body: bytes, seconds: float) -> tuple[Result, Planned | None]:
    """What valid settings with every seat's answers lead to, after a search of at most `seconds`.

    The plan comes too if `entered` can take it, and it is proved best.
    """
    settings = Settings.model_validate(json.loads(body))
    if searched := settings.protocol == DEFAULT_FOR_CELLS:
        shorter = {"time_limit": min(settings.options.get("time_limit", seconds), seconds)}
        settings = settings.model_copy(update={"options": settings.options | shorter})
    bots = [Bot(seat.bot_settings, seat.name) for seat in settings.seats if seat.bot_settings]
    solved = local.solve(settings, [bot.valuation for bot in bots])
    if searched and solved.result["certificate"]["best_possible"] and all(s.polled for s in settings.seats):
        events = (transcript.event_of(transcript.parse(line)) for line in reversed(solved.lines))
        return solved.result, next(event for event in events if isinstance(event, Planned))
    return solved.result, None


def entered(settings: Settings, plan: Planned | None = None) -> tuple[Settings, list[Event]]:
    """The settings with people for the polled seats, and the events in which they give their answers.

    A `plan` from the `preview` of these settings takes the place of the search.
    """
    bots = {
        seat.name: Bot(seat.bot_settings, seat.name)
        for seat in settings.seats
        if seat.polled and seat.bot_settings
    }
    seats = [seat.model_copy(update={"bot": False}) if seat.polled else seat for seat in settings.seats]
    game, events = Game(settings.model_copy(update={"seats": seats})), []
    for name, bot in bots.items():
        joined = game.joining(name, Manner())
        assert joined is not None
        events.append(game.apply(joined))
        asked = game.due()
        assert isinstance(asked, Asked)
        events.append(game.apply(asked))
        for posed in asked.queries:
            reply = bot.reply(posed.id, posed.query, game.seats[name].knowledge)
            events.append(game.apply(posed.answered(reply, cannot=bot.cannot(posed, settings.places))))
    if plan:
        started = game.due()
        assert isinstance(started, Started)
        events += [game.apply(started), game.apply(plan)]
    return game.settings, events
