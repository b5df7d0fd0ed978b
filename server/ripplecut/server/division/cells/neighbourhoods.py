"""Large neighbourhood search: most of the incumbent stays, and the integer program decides the rest."""

import numpy as np

from ..arrays import Floats, Mask, ownership
from .deadline import Deadline
from .incumbent import Incumbent
from .instance import envy_tables
from .level_program import LevelProgram

_FIRST_SIZE = 150  # pairs of a seat and a cell that are open
_SECONDS = 0.25  # for one neighbourhood. Its size follows what the solver can finish in this time.


def held(best: Incumbent) -> Mask:
    """Who holds each cell, as [seat, cell], with a last row for NOBODY."""
    return ownership(best.owners, best.instance.n)


def _moving_cuts(best: Incumbent) -> Floats:
    """How far each cell is from each seat's share."""
    cells, m = np.arange(best.instance.m), best.instance.m
    behind = np.maximum.accumulate(np.where(held(best), cells, -m), axis=1)
    ahead = np.minimum.accumulate(np.where(held(best), cells, 2 * m)[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(np.minimum(cells - behind, ahead - cells), float)


def _few_seats(best: Incumbent) -> Floats:
    """The seats share their cells anew, starting with the pair that has the most envy."""
    envy = envy_tables(best.instance, best.owners)[0]
    turn = best.rng.permutation(best.instance.n + 1) + 1.0
    if envy.max() > 0:
        turn[list(divmod(int(envy.argmax()), len(envy)))] = 0
    return np.asarray(np.maximum(turn[:, None], turn[best.owners]))


def _few_places(best: Incumbent) -> Floats:
    """Anyone may take the cells around two places, and the other cuts may move a little."""
    m = best.instance.m
    away = np.abs(np.arange(m) - best.rng.integers(m, size=(2, 1))).min(0)
    return np.asarray(np.minimum(away, 3 * _moving_cuts(best)))


class Neighbourhoods:
    def __init__(self, model: LevelProgram, level: int) -> None:
        self.model, self.level = model, level
        self._sizes = dict.fromkeys((_moving_cuts, _few_seats, _few_places), float(_FIRST_SIZE))
        self._turn = 0

    def run(self, deadline: Deadline) -> None:
        best = self.model.best
        while not deadline.passed and not best.proved(self.level):
            kind, size = list(self._sizes.items())[self._turn % len(self._sizes)]
            allowed = held(best)
            distance = np.where(allowed, np.inf, kind(best) + best.rng.random(allowed.shape))
            allowed.flat[np.argsort(distance, axis=None)[: int(size)]] = True
            finished = self.model.solve(self.level, allowed, deadline.within(_SECONDS))
            if finished and allowed.all():
                return
            self._sizes[kind] = min(size * 1.4, allowed.size) if finished else max(size / 1.6, 10)
            self._turn += 1
