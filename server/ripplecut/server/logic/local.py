"""A whole session with no network, among valuations that are at hand."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from ripplecut.client.valuations import Valuation

from ..division.protocol import Think
from ..division.queries import Manner
from ..division.result import Conclusion, Result
from .bots import Bot
from .events import Answered, Asked, Event, Posed
from .game import Game, plan_of
from .replies import truthful
from .settings import Settings
from .transcript import Chain


@dataclass(frozen=True)
class Solved:
    result: Result
    lines: list[str] = field(repr=False)

    @property
    def transcript(self) -> bytes:
        """As a file holds it."""
        return "".join(f"{line}\n" for line in self.lines).encode()


def solve(
    settings: Settings,
    valuations: Sequence[Valuation],
    progress: Callable[[int, int], object] | None = None,
    cannot: Sequence[frozenset[int]] = (),
) -> Solved:
    """Play every seat: truthfully, unless the settings make it a bot. Raises `ProtocolError`.

    `progress` is told the rounds and the queries so far. `cannot` has each seat's barred places.
    """
    game, chain = Game(settings), Chain()
    lines = [chain.begin(secrets.token_hex(8), settings)]
    valuation_of = dict(zip(settings.names, valuations, strict=True))
    barred = dict(zip(settings.names, cannot, strict=False))
    bots = {
        seat.name: Bot(seat.bot_settings, seat.name, valuation_of[seat.name])
        for seat in settings.seats
        if seat.bot_settings
    }

    def record(event: Event) -> None:
        lines.append(chain.extend(game.apply(event)))

    def answer(posed: Posed) -> Answered:
        name, places = posed.seat, game.places if game.phase == "collecting" else None
        if bot := bots.get(name):
            reply = bot.deciding(posed, game, bots)()
        else:
            reply = float(truthful(valuation_of[name], posed.query))
        marked = bool(places and round(posed.start * places) in barred.get(name, ()))
        return posed.answered(reply, cannot=marked or bool(bot and bot.cannot(posed, places)))

    for seat in settings.seats:
        bot = None if seat.polled else bots.get(seat.name)  # a polled seat joins as the person that it is
        if joined := game.joining(seat.name, bot.manner if bot else Manner(moves=True)):
            record(joined)
    while not isinstance(due := game.due(), Conclusion):
        assert due is not None, "every query has been answered"
        record(plan_of(due.solve) if isinstance(due, Think) else due)
        if isinstance(due, Asked):
            for posed in due.queries:
                record(answer(posed))
            if progress:
                progress(game.round, game.queries)
    result = due()
    record(game.concluding(result))
    return Solved(result, lines)
