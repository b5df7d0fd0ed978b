"""Bounds that take no search. They ignore the rules' rows, which can only make an allocation worse."""

import numpy as np

from ..arrays import NOBODY, Floats, Mask
from .incumbent import Incumbent, Level
from .instance import Instance, own_values

_MARKET_ROUNDS = 200
_SMALLEST_UNIT = 1e-6  # values with no larger common unit count as having none


class Bounds:
    def __init__(self, best: Incumbent) -> None:
        self.best, instance, allowed = best, best.instance, best.instance.book.allowed
        able = allowed[:NOBODY]
        self._wanted = np.asarray(able.any(0))
        self._prices = np.where(allowed, best.matrix.prices, np.inf).min(1).sum(1)
        self._even = _even_split(instance, self._wanted)
        self._cheapest = np.sort(np.where(able, instance.values, np.inf).min(0))
        self._market = 0.0 if instance.problem.burden else _market(best, instance.values * able)

    def raise_floors(self) -> None:
        """Some of these bounds rise as the incumbent leaves fewer places to nobody."""
        best, instance = self.best, self.best.instance
        for level, least in zip(best.counted, self._prices, strict=True):
            best.raise_floor(level, least)
        given = int((best.owners != NOBODY).sum())
        if self._even is not None and given == self._wanted.sum():
            best.raise_floor(Level.ENVY, float(np.ptp(self._even)))
            best.raise_floor(Level.LOSS, float(best.loss(self._even)))
        if instance.problem.burden:
            best.raise_floor(Level.LOSS, self._cheapest[:given].sum())
            return
        best.raise_floor(Level.LOSS, self._market)
        if instance.weights.all():
            best.raise_floor(Level.TIES, instance.n if own_values(instance, best.owners).all() else 0)
            _too_few_places(best, given)


def _too_few_places(best: Incumbent, given: int) -> None:
    """Where some seats must get nothing, each of them envies whoever has its best place."""
    instance = best.instance
    empty = instance.n - given
    if 0 < empty < instance.n:
        least_weight = np.sort(instance.weights)[:empty].sum()
        most = max(instance.values.sum(1).max(), 1.0)
        best.raise_floor(Level.LOSS, -best.log_of_nothing * least_weight - np.log(most))
        if given == instance.m:
            best.raise_floor(Level.ENVY, np.sort(instance.values.max(1) * instance.scale.min(1))[empty - 1])


def _even_split(instance: Instance, cells: Mask) -> Floats | None:
    """If equal seats give the same ratings in whole points: the most even shares of those points."""
    values = instance.values[:, cells]
    if np.ptp(instance.weights) > 0 or np.ptp(values, axis=0).max(initial=0) > 1e-15:
        return None
    unit = 0.0
    for value in np.unique(values[0]):
        while value > _SMALLEST_UNIT / 2:  # Euclid's algorithm, to the nearest multiple
            unit, value = value, abs(unit - value * round(unit / value))
    if unit < _SMALLEST_UNIT or not (points := np.round(values[0] / unit)).any():
        return None
    unit = values[0].sum() / points.sum()
    if np.abs(points * unit - values[0]).sum() > 1e-12:
        return None
    return np.asarray(unit * ((points.sum() + np.arange(instance.n)) // instance.n))


def _market(best: Incumbent, values: Floats) -> float:
    """The least loss if places could be split. Proportional response finds the market's equilibrium, and
    the bound is the dual of Eisenberg and Gale's program, so it holds however far that has come."""
    weights = best.instance.weights
    served = values.any(1) & (weights > 0)
    bound = -best.log_of_nothing * weights[~served].sum()
    if served.any():
        totals = values[served].sum(1)
        values, weights = values[served] / totals[:, None], weights[served]
        bids = values * weights[:, None]
        for _ in range(_MARKET_ROUNDS):
            bids *= values / np.maximum(bids.sum(0), 1e-300)
            own = bids.sum(1)
            bids *= (weights / own)[:, None]
            bids[bids < 1e-100] = 0  # arithmetic on smaller numbers is slow
        surplus = (values * (weights / own)[:, None]).max(0).sum() - weights.sum()
        bound -= weights @ np.log(own * totals) + surplus
    return float(bound)
