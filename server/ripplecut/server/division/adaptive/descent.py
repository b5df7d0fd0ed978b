"""Local search for envy-free allocations of the model, from many starts at once. It needs no MLRP."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..arrays import Floats, Ints
from .model import Model, pieces

_MAX_STEPS = 40


def margins(values: Floats) -> Floats:
    """Given [..., owner of piece i, piece j], by how much each owner prefers its own piece."""
    return np.diagonal(values, axis1=-2, axis2=-1)[..., None] - values


def envy(model: Model, orders: Ints, cuts: Floats, near: bool = False) -> Floats:
    """The largest envy of each allocation; with `near`, between neighbours only."""
    gaps = margins(pieces(model.cdf(orders[..., None], cuts[..., None, :])))
    worst: Floats = -(np.triu(np.tril(gaps, 1), -1) if near else gaps).min((-2, -1))
    return worst


def assign(model: Model, cuts: Floats) -> Ints:
    """For each row of cuts, the order with the most welfare. If any order is envy-free, this one is."""
    return np.array([linear_sum_assignment(values.T, maximize=True)[1] for values in model.values(cuts)])


def descend(model: Model, orders: Ints, cuts: Floats, wishes: Floats) -> Floats:
    """Move each row of cuts towards margins of its wish, and settle for less wherever that leaves envy.

    This is Levenberg-Marquardt on the squared shortfalls of the margins.
    """
    cuts = cuts.copy()
    wishes, damping = wishes.copy(), np.full(len(cuts), 1e-3)
    live = np.arange(len(cuts))
    others = 1 - np.eye(model.n)
    gaps, densities = _measure(model, orders, cuts)
    for _ in range(_MAX_STEPS):
        lacks = np.maximum(wishes[live, None, None] - gaps, 0.0) * others
        trial = np.sort(np.clip(cuts[live] + _step(lacks, densities, damping[live]), 0.0, 1.0))
        new_gaps, new_densities = _measure(model, orders[live], trial)
        before = (lacks**2).sum((1, 2))
        after = (np.maximum(wishes[live, None, None] - new_gaps, 0.0) ** 2 * others).sum((1, 2))
        better = after < before
        cuts[live[better]], gaps[better], densities[better] = (
            trial[better],
            new_gaps[better],
            new_densities[better],
        )
        damping[live] = np.maximum(damping[live] * np.where(better, 0.2, 8.0), 1e-12)
        settled = (abs(after - before) <= 0.05 * before) | (damping[live] > 10)
        worst = -gaps.min((1, 2))
        done = settled & ((worst <= model.precision / 8) | (worst > 30 * wishes[live]))
        wishes[live[settled]] /= 6
        damping[live[settled]] = np.minimum(damping[live[settled]], 1e-2)
        live, gaps, densities = live[~done], gaps[~done], densities[~done]
        if not len(live):
            break
    return cuts


def _measure(model: Model, orders: Ints, cuts: Floats) -> tuple[Floats, Floats]:
    levels, densities = model.curve(orders[..., None], cuts[:, None, :])
    return margins(pieces(levels)), densities


def _step(lacks: Floats, densities: Floats, damping: Floats) -> Floats:
    """The damped Gauss-Newton step. A piece's value moves with its two ends only, which keeps this cubic."""
    n = lacks.shape[-1]
    k = np.arange(n - 1)
    active = (lacks > 0).astype(float)
    own = (np.eye(n, n - 1) - np.eye(n, n - 1, -1)) * densities
    rivals = -np.diff(active) * densities
    mixed = own.mT @ (active.sum(2, keepdims=True) / 2 * own - rivals)
    normal = mixed + mixed.mT
    normal[:, k, k] += ((active[..., :-1] + active[..., 1:]) * densities**2).sum(1)
    coupling = (active[..., 1:-1] * densities[..., :-1] * densities[..., 1:]).sum(1)
    normal[:, k[:-1], k[1:]] -= coupling
    normal[:, k[1:], k[:-1]] -= coupling
    normal[:, k, k] += damping[:, None] * ((densities**2).sum(1) + 1e-3)
    pull = (lacks.sum(2, keepdims=True) * own + np.diff(lacks) * densities).sum(1)
    step: Floats = np.linalg.solve(normal, pull[..., None])[..., 0]
    return step
