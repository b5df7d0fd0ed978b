"""Round positions, for seats that answer on a slider."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from .model import Model


def on_grid(x: ArrayLike, step: ArrayLike) -> Floats:
    """The nearest multiples of `step` within the cake, as the floats that their decimals denote."""
    return np.clip(np.rint(np.rint(np.divide(x, step)) * step * 1e12) / 1e12, 0.0, 1.0)


def even_points(count: int, resolution: float) -> list[float]:
    """Round positions that cut the cake into about `count` equal pieces."""
    step = 5 * resolution if 10 * resolution * count <= 1 else resolution
    points: list[float] = on_grid(np.arange(1, count) / count, step).tolist()
    return points


def roundings(model: Model, cuts: Floats, count: int) -> tuple[Floats, Floats]:
    """Ways to round one row of cuts, `count` for each of four grids, and each way's rank in roundness.

    The grids are five steps of the slider, one step, and two that are finer, though only at cuts where a
    step holds more value than some seat could overlook.
    """
    step = model.resolutions.max()
    ladder = step / np.outer(10.0 ** np.arange(10), [1, 2, 5]).ravel()
    densities = model.density(model.seats[:, None], cuts) + 1e-9
    widest = (np.maximum(model.precision, 2 * model.resolutions)[:, None] / densities).min(0)
    fine = [ladder[(ladder[:-1] > part * widest[:, None]).sum(1)] for part in (2, 1)]
    steps = np.array([np.full_like(cuts, 5 * step), np.full_like(cuts, step), *fine])[:, None, :]
    nudges = np.random.default_rng(0).uniform(-0.9, 0.9, (count, len(cuts)))
    nudges *= np.linspace(0, 1, count)[:, None] ** 0.5
    ways = np.sort(on_grid(cuts + nudges * steps, steps))
    return ways.reshape(-1, len(cuts)), np.repeat([0.0, 1.0, 8.0, 10.0], count)
