"""Envy-free allocations of the model, from the cheapest search that finds any."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import Floats, Ints
from ..protocol import Plan
from .balance import balance
from .descent import assign, descend, envy
from .loop import TERCILES
from .market import clearings
from .model import Model

Allocations = tuple[Ints, Floats]
"""Orders and cuts, one allocation a row."""

_WISHES = (0.01, 0.1, 0.3, 0.03, 0.003)  # margins to aim for, as parts of a proportional share
_LARGE = 30  # in a larger group, random starts do not pay


def in_mlrp_order(model: Model, history: Sequence[Plan]) -> Allocations:
    """The balanced allocation, even if a poor model sees envy in it, and any that lie near the last plan."""
    order = model.median_order(TERCILES)
    cuts = balance(model, order, _last_cuts(model, history))[None]
    if history:
        orders, nearby = _nearby(model, order, np.array(history[-1].cuts), model.n <= _LARGE)
        # Envy between neighbours adds up along the cake.
        bearable = model.precision / 10 + model.resolutions.max()
        cuts = np.concatenate([cuts, nearby[envy(model, orders, nearby, near=True) <= bearable]])
    return np.tile(order, (len(cuts), 1)), cuts


def in_any_order(model: Model, history: Sequence[Plan]) -> Allocations:
    """Allocations of which one at least is envy-free, unless every search fails."""
    order, last = model.median_order(TERCILES), _last_cuts(model, history)
    found = [(order[None], balance(model, order, last)[None])]
    if history:
        found.append(_nearby(model, assign(model, last[None])[0], last, True))
    least = min(envy(model, *each).min() for each in found)
    searches = _starts(model, last, len(history))
    while least > model.precision and (starts := next(searches, None)) is not None:
        orders = assign(model, starts)
        found.append((orders, descend(model, orders, starts, np.full(len(starts), 0.1 / model.n))))
        least = envy(model, *found[-1]).min()
    return np.concatenate([orders for orders, _ in found]), np.concatenate([cuts for _, cuts in found])


def rows(model: Model, wanted: int) -> int:
    """How many allocations to handle at once: fewer in large groups, where each takes n² work."""
    return min(wanted, wanted * 400 // model.n**2 + 1)


def _last_cuts(model: Model, history: Sequence[Plan]) -> Floats:
    if history:
        return np.array(history[-1].cuts)
    order, shares = model.median_order(TERCILES), np.arange(1, model.n) / model.n
    return np.sort(model.quantile(order[:-1], shares) + model.quantile(order[1:], shares)) / 2


def _nearby(model: Model, order: Ints, last: Floats, repair: bool) -> Allocations:
    """The last cuts, and repairs of them. A small wish moves few cuts, and one that stays costs no query."""
    wishes = np.array(_WISHES[: rows(model, len(_WISHES)) if repair else 0]) / model.n
    orders, cuts = np.tile(order, (len(wishes) + 1, 1)), np.tile(last, (len(wishes) + 1, 1))
    if repair:
        cuts[1:] = descend(model, orders[1:], cuts[1:], wishes)
    return orders, cuts


def _starts(model: Model, last: Floats, seed: int) -> Iterator[Floats]:
    """Batches of cuts to search from: the market's, then random ones around the last and the even cuts."""
    n, rng = model.n, np.random.default_rng(seed)
    for softest, count in ((0.03, 14), (1.0, 20)):
        yield clearings(model, last, softest / n, count)[-rows(model, count) :]
    for attempt in range(rows(model, 12) if n <= _LARGE else 0):
        seats = rng.integers(n, size=(rows(model, 64), 1))
        scatter = rng.normal(0, 1, (len(seats), n - 1)) * 10 ** rng.uniform(-2.5, 0, seats.shape) / n
        levels = model.cdf(seats, last) if attempt % 2 else np.arange(1, n) / n
        yield np.sort(model.quantile(seats, levels + scatter))
