"""Seats that the server answers for: bots, which have a valuation, and stand-ins, which guess one."""

from collections.abc import Callable
from random import Random

import numpy as np

from ripplecut.client.valuations import PiecewiseConstant, Valuation, from_spec

from ..division.knowledge import Knowledge
from ..division.queries import Eval, Query
from .settings import BotSettings

Player = Callable[[int, Query, Knowledge], float]
"""Given a query, its id and the seat's answers so far, the reply."""


def truthful(valuation: Valuation, query: Query) -> float:
    if isinstance(query, Eval):
        return valuation.eval(query.start, query.end)
    return valuation.cut(query.start, query.value)


def stand_in(id: int, query: Query, knowledge: Knowledge) -> float:
    """Answer as if the seat valued the cake evenly between the points that it has spoken about."""
    points, levels = knowledge.curve()
    guess = PiecewiseConstant((np.diff(levels) / np.maximum(np.diff(points), 1e-300)).tolist(), points)
    return _fitted(truthful(guess, query), query, knowledge)


def reporter(valuation: Valuation, settings: BotSettings, seed: str) -> Callable[[int, Query], float]:
    """What a bot of this behaviour would like to say to a query with this id, whatever it has said before."""
    claimed = _played_down(valuation) if settings.behaviour == "strategic" else valuation
    noise = settings.noise if settings.behaviour == "noisy" else 0.0

    def report(id: int, query: Query) -> float:
        return truthful(claimed, query) + (Random(f"{seed} {id}").gauss(0, noise) if noise else 0.0)

    return report


def bot(settings: BotSettings, seed: str) -> Player:
    """A player whose replies depend only on the seed and the query, so a restart does not change them."""
    seed = seed if settings.seed is None else str(settings.seed)
    report = reporter(from_spec(settings.valuation or random_taste(seed)), settings, seed)
    # It may have taken over from a person, whose answers still stand.
    return lambda id, query, knowledge: _fitted(report(id, query), query, knowledge)


def random_taste(seed: str) -> dict[str, object]:
    return {"family": "gaussian", "mean": Random(seed).random(), "sd": 0.3}


def _fitted(reply: float, query: Query, knowledge: Knowledge) -> float:
    low, high = knowledge.allowed(query)
    return min(max(reply, low), high)


def _played_down(valuation: Valuation, cells: int = 200) -> Valuation:
    """Halfway to indifference. A seat that hides how much it likes a stretch is often given more of it."""
    worth = (valuation.eval(k / cells, (k + 1) / cells) for k in range(cells))
    return PiecewiseConstant([value + 1 / cells for value in worth])
