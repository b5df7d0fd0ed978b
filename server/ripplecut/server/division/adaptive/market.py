"""Starts for the envy-free search that are already close, from a market for the pieces.

Each seat spreads one unit of demand over the pieces, by the logit of their values. When the demand for
every piece is 1, Birkhoff's theorem gives an order in which each seat has a piece that it demands, and
the sharper the logit, the less envy that leaves. So clear the market again and again as it sharpens.
"""

import numpy as np

from ..arrays import Floats
from .model import Model, pieces

_STEPS = 6


def clearings(model: Model, cuts: Floats, softest: float, count: int) -> Floats:
    """Cuts that nearly clear the market, for `count` ever sharper logits.

    In the softest, a piece that is worth `softest` more is demanded e times as much.
    """
    found = []
    for softness in softest * 0.6 ** np.arange(count):
        excess, slopes, crowd = _excess(model, cuts, softness)
        damping = 0.03
        for _ in range(_STEPS):
            step = np.linalg.solve(slopes + np.diag(damping * crowd), excess)
            trial = np.sort(np.clip(cuts - step, 0.0, 1.0))
            outcome = _excess(model, trial, softness)
            if abs(outcome[0]).sum() < abs(excess).sum() + 0.1:
                cuts, (excess, slopes, crowd), damping = trial, outcome, damping / 3
            else:
                damping *= 6
        found.append(cuts)
    return np.array(found)


def _excess(model: Model, cuts: Floats, softness: float) -> tuple[Floats, Floats, Floats]:
    """The excess demand for the pieces left of each cut, its Jacobian, and a scale for the diagonal."""
    levels, densities = model.curve(model.seats[:, None], cuts)
    values = pieces(levels)
    demand = np.exp(np.maximum((values - values.max(1, keepdims=True)) / softness, -200))
    demand /= demand.sum(1, keepdims=True)
    left = demand.cumsum(1)[:, :-1]
    gained, lost = demand[:, :-1] * densities, demand[:, 1:] * densities
    ones = np.ones((len(cuts), len(cuts)))
    direct = np.tril(ones) * gained.sum(0) - np.tril(ones, -1) * lost.sum(0)
    slopes = (direct - left.T @ (gained - lost)) / softness
    return left.sum(0) - np.arange(1, model.n), slopes, ((gained + lost).sum(0) + 0.1) / softness
