"""Seats that the server answers for: bots, which have a valuation, and stand-ins, which guess one."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import count
from math import fsum, isfinite
from random import Random

import numpy as np

from ripplecut.client import moves
from ripplecut.client.valuations import PiecewiseConstant, Valuation, from_spec

from ..division.knowledge import Knowledge
from ..division.problem import Problem
from ..division.queries import Cut, Eval, Manner, Move, Query, Share
from ..division.shares import places_of, without
from . import strategies
from .best_response import Playout, best_response
from .events import Posed
from .game import Game
from .replies import question_for, rounded, truthful
from .settings import BotSettings
from .strategies import BEST_RESPONSE, Turn

_NO_LOSS = 1e-12  # sums of the same cells in another order can differ by this much


class Bot:
    """Its replies depend only on the seed and the query, so a restart does not change them."""

    def __init__(self, settings: BotSettings, seed: str, valuation: Valuation | None = None) -> None:
        seed = seed if settings.seed is None else str(settings.seed)
        self.valuation = valuation or from_spec(settings.valuation or random_taste(seed))
        self._report, self._cannot = reporter(self.valuation, settings, seed), frozenset(settings.cannot)
        self._known = {name: from_spec(spec) for name, spec in settings.known.items()}
        self._settings, self.manner = settings, Manner(0.0, settings.position_step, moves=True)

    def deciding(self, posed: Posed, game: Game, bots: Mapping[str, "Bot"]) -> Callable[[], float]:
        """The work of replying, which may be slow, and may run in another thread."""
        responds = self._settings.behaviour == BEST_RESPONSE and posed.kind != "eval"
        if not (responds and (playout := self._playout(posed, game, bots))):
            return partial(self.reply, posed.id, posed.query, game.seats[posed.seat].current.knowledge)
        seat = [each.name for each in game.remaining].index(posed.seat)
        return partial(best_response, playout, seat, posed.query, self._settings.step)

    def _playout(self, posed: Posed, game: Game, bots: Mapping[str, "Bot"]) -> Playout | None:
        """The session as this bot knows it. It does not see the answers in the open round."""
        known = (
            {name: bot.valuation for name, bot in bots.items()} | self._known | {posed.seat: self.valuation}
        )
        seats, protocol = game.remaining, game.protocol
        if not (
            protocol and game.settings.options.get("moves") and all(seat.name in known for seat in seats)
        ):
            return None
        said = [[each for each in seat.standing.answers() if game.is_final(each.id)] for seat in seats]
        options, manners = protocol.options_from(game.settings.options), [seat.manner for seat in seats]
        return Playout(protocol, options, [known[seat.name] for seat in seats], manners, said)

    def reply(self, id: int, query: Query, knowledge: Knowledge) -> float:
        if not isfinite(report := float(self._report(id, query))):
            raise ValueError(f"a bot's strategy gave {report}")
        # It may have taken over from a person, whose answers still stand.
        return _fitted(rounded(query, report, self.manner), query, knowledge)

    def cannot(self, posed: Posed, places: int | None) -> bool:
        return bool(places and self._cannot and round(posed.start * places) in self._cannot)

    def accepts(self, problem: Problem, old: Share, new: Share) -> bool:
        """Whether a trade leaves it no worse off by its own valuation."""
        if problem.places and self._cannot.intersection(places_of(without(new, old), problem.places)):
            return False
        before, after = (fsum(self.valuation.eval(*piece) for piece in share) for share in (old, new))
        return (before - after if problem.burden else after - before) >= -_NO_LOSS


def stand_in(id: int, query: Query, knowledge: Knowledge) -> float:
    """Answer as if the seat valued the cake evenly between the points that it has spoken about."""
    points, levels = knowledge.curve()
    guess = PiecewiseConstant((np.diff(levels) / np.maximum(np.diff(points), 1e-300)).tolist(), points)
    return _fitted(truthful(guess, query), query, knowledge)


def reporter(valuation: Valuation, settings: BotSettings, seed: str) -> Callable[[int, Query], float]:
    """What a bot of this behaviour would like to say to a query with this id, whatever it has said before."""
    strategy = strategies.find(settings.behaviour)

    def report(id: int, query: Query) -> float:
        if not isinstance(query, Move):
            return strategy(Turn(query, valuation, settings.noise, f"{seed} {id}"))
        steps = count()

        def claim(kind: str, start: float, other: float) -> float:
            part = Eval(start, other) if kind == "eval" else Cut(start, other)
            return rounded(
                part, strategy(Turn(part, valuation, settings.noise, f"{seed} {id} {next(steps)}"))
            )

        return moves.truthful(question_for(query), claim)

    return report


def random_taste(seed: str) -> dict[str, object]:
    return {"family": "gaussian", "mean": Random(seed).random(), "sd": 0.3}


def _fitted(reply: float, query: Query, knowledge: Knowledge) -> float:
    if isinstance(query, Move):
        return rounded(query, reply)
    low, high = knowledge.allowed(query)
    return min(max(reply, low), high)
