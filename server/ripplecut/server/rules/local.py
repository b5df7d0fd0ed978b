"""A whole session with no network, among valuations that are at hand."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ripplecut.client.valuations import Valuation

from ..division.protocol import Think
from ..division.result import Conclusion, Result
from .bots import truthful
from .events import Asked, Ended, Event, Joined, Planned
from .game import Game
from .settings import Settings
from .transcript import Chain


@dataclass(frozen=True)
class Solved:
    result: Result
    lines: list[str]
    """The transcript."""


def solve(
    settings: Settings, valuations: Sequence[Valuation], progress: Callable[[int, int], object] | None = None
) -> Solved:
    """Play every seat truthfully. `progress` is told the rounds and the queries so far."""
    game, chain = Game(settings), Chain()
    lines = [chain.begin(secrets.token_hex(8), settings)]
    valuation_of = dict(zip(settings.names, valuations, strict=True))

    def record(event: Event) -> None:
        game.apply(event)
        lines.append(chain.extend(event))

    for name in settings.names:
        record(Joined(name, 0.0))
    while not isinstance(due := game.due(), Conclusion):
        assert due is not None, "every query has been answered"
        record(Planned.of(due.solve()) if isinstance(due, Think) else due)
        if isinstance(due, Asked):
            for posed in due.queries:
                reply = truthful(valuation_of[posed.seat], posed.query)
                if answer := game.answer(posed.seat, posed.id, *posed.fields(reply)):
                    lines.append(chain.extend(answer))
            if progress:
                progress(game.round, game.queries)
    result = due()
    record(Ended("finished", result))
    return Solved(result, lines)
