"""How a bot chooses what to say: our own strategies, and those that installed packages add."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from random import Random
from typing import cast

from ripplecut.client.valuations import PiecewiseConstant, Valuation

from .. import plugins
from ..division.queries import Cut, Eval
from .replies import truthful

BEST_RESPONSE = "best-response"
_PLAYED_DOWN_CELLS = 200


@dataclass(frozen=True)
class Turn:
    """What a strategy is told when its bot is asked."""

    query: Eval | Cut
    """A move is made from the replies to several of these."""
    valuation: Valuation
    noise: float
    _seed: str

    @property
    def truth(self) -> float:
        """The truthful reply."""
        return truthful(self.valuation, self.query)

    def random(self) -> Random:
        """A generator that depends only on the bot's seed and the query, so a restart changes nothing."""
        return Random(self._seed)


Strategy = Callable[[Turn], float]


@lru_cache(maxsize=256)
def _played_down(valuation: Valuation) -> Valuation:
    """Halfway to indifference. A seat that hides how much it likes a stretch is often given more of it."""
    cells = _PLAYED_DOWN_CELLS
    return PiecewiseConstant([valuation.eval(k / cells, (k + 1) / cells) + 1 / cells for k in range(cells)])


_OURS: dict[str, Strategy] = {
    "truthful": lambda turn: turn.truth,
    "noisy": lambda turn: turn.truth + turn.random().gauss(0, turn.noise),
    "strategic": lambda turn: truthful(_played_down(turn.valuation), turn.query),
    BEST_RESPONSE: lambda turn: turn.truth,  # for what it is asked outside the game: see best_response.py
}


def find(name: str) -> Strategy:
    """Raises `ValueError` with the cause if there is none of that name."""
    if name in _OURS:
        return _OURS[name]
    installed = {plugin.name: plugin for plugin in plugins.installed(plugins.BOTS)}
    if name not in installed:
        raise ValueError(f"unknown behaviour {name[:60]!r}; choose one of {', '.join([*_OURS, *installed])}")
    if not callable(installed[name].loaded):
        raise ValueError(installed[name].fault or f"the entry point {name} is not a function")
    return cast(Strategy, installed[name].loaded)
