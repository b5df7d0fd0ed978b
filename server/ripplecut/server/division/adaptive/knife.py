"""The egalitarian optimum of the model, by moving knives."""

import numpy as np

from ..arrays import Floats, Ints
from .model import Model

_TRIALS = 63  # targets tried at once, so that each pass gains six bits
_BEAM_WORK = 30_000


def equitable(model: Model, order: Ints) -> Floats:
    """Cuts that give every seat the same value, which is the best least value in this order.

    A knife from the left alone magnifies any error in its target wherever it crosses cheap cake. So the
    cuts are bracketed by a target that fits and one that does not, and then fixed from the right.
    """
    low, high = 0.0, 1.0 + 1e-9
    while high - low > max(1e-3 * model.precision, 1e-15):
        targets = np.linspace(low, high, _TRIALS + 2)
        knives = _knives(model, order, targets)
        fitting = int(np.clip(np.isfinite(knives[-1]).sum(), 1, _TRIALS + 1))
        low, high = targets[fitting - 1], targets[fitting]
    earliest, latest = np.minimum(knives[:, fitting - 1 : fitting + 1], 1.0).T
    cuts = np.ones(model.n)
    for k in range(model.n - 2, -1, -1):
        start = model.quantile(order[k + 1], model.cdf(order[k + 1], cuts[k + 1]) - (low + high) / 2)
        cuts[k] = min(max(start, earliest[k]), latest[k], cuts[k + 1])
    return cuts[:-1]


def best_order(model: Model, order: Ints) -> Ints:
    """Improve on `order` for as long as another order gives a better least value."""
    for _ in range(12 if model.n <= 30 else 2):
        least = model.own_values(order, equitable(model, order)).min()
        better = _order_reaching(
            model, max(least + max(model.precision, model.resolutions.max()) / 2, 1 / model.n - 1e-12)
        )
        if better is None:
            break
        order = better
    return order


def _advance(model: Model, seats: Ints, knives: Floats, targets: Floats | float) -> Floats:
    """Where each seat has its target, counting from the knife; infinity if the cake runs out."""
    levels = model.cdf(seats, knives) + targets
    return np.where(levels <= 1, np.maximum(model.quantile(seats, levels), knives), np.inf)


def _knives(model: Model, order: Ints, targets: Floats) -> Floats:
    knives = [np.zeros_like(targets)]
    for seat in order:
        knives.append(_advance(model, seat, knives[-1], targets))
    return np.array(knives[1:])


def _order_reaching(model: Model, target: float) -> Ints | None:
    """An order in which everyone can have `target`, by a beam search over the sets of seats served first.

    Of all orders of a set, only the one that ends furthest left matters. Up to ten seats every set fits
    the beam, so the search is exact. At its narrowest it is Dubins and Spanier's, which reaches 1/n.
    """
    orders, served = np.zeros((1, 0), np.intp), np.zeros((1, model.n), bool)
    knives, width = np.zeros(1), max(1, _BEAM_WORK // model.n**2)
    for _ in range(model.n):
        rows, seats = np.nonzero(~served)
        reached = _advance(model, seats, knives[rows], target)
        ranked = np.argsort(reached, kind="stable")[: np.isfinite(reached).sum()][: width * model.n]
        if not len(ranked):
            return None
        served = served[rows[ranked]] | (seats[ranked, None] == model.seats)
        kept = np.sort(np.unique(np.packbits(served, 1), axis=0, return_index=True)[1])[:width]
        ranked, served = ranked[kept], served[kept]
        orders, knives = np.column_stack([orders[rows[ranked]], seats[ranked]]), reached[ranked]
    best: Ints = orders[0]
    return best
