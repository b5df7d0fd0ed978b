"""Envy-free cuts for seats with MLRP: make each two neighbours, taken together, indifferent.

The left one then likes the left piece more by as much as the right one likes the right piece more, so
the cuts lie inside the envy-free region and small errors of the model do no harm.
"""

import numpy as np
from scipy.linalg.lapack import dgtsv

from ..arrays import Floats, Ints
from .model import Model

_MAX_STEPS = 400


def balance(model: Model, order: Ints, cuts: Floats) -> Floats:
    """Let every cut drift towards the piece that its pair prefers, from `cuts` until they all rest.

    Moving one cut only ever pushes its neighbours the same way, so the drift cannot circle. Its steps
    are implicit, and they grow into Newton's while the linear forecast holds. Insisting on a smaller
    residual at every step would stall at the jumps of a density.
    """
    pairs = np.array([order[:-1], order[1:]])[:, None, :]
    tilt, slopes = _tilt(model, pairs, cuts)
    damping = 1e-3
    for _ in range(_MAX_STEPS):
        if abs(tilt).max() < max(1e-2 * model.precision / model.n, 1e-15) or damping > 1e6:
            break
        drag = damping * (slopes.sum(0) + 1e-6)
        if (step := _step(tilt, slopes, drag)) is not None:
            trial = np.sort(np.clip(cuts - step, 0.0, 1.0))
            trial_tilt, trial_slopes = _tilt(model, pairs, trial)
            if (surprise := abs(trial_tilt - drag * step).max() / abs(tilt).max()) < 1:
                cuts, tilt, slopes = trial, trial_tilt, trial_slopes
                damping = max(damping * (0.2 if surprise < 0.4 else 1.5), 1e-9)
                continue
        damping *= 4
    return cuts


def _tilt(model: Model, pairs: Ints, cuts: Floats) -> tuple[Floats, Floats]:
    """How much more each pair values its left piece than its right, and its density at their three ends."""
    ends = np.concatenate([[0.0], cuts, [1.0]])
    levels, densities = model.curve(pairs, np.array([ends[:-2], cuts, ends[2:]]))
    left, middle, right = levels.sum(0)
    return 2 * middle - left - right, densities.sum(0)


def _step(tilt: Floats, slopes: Floats, drag: Floats) -> Floats | None:
    """The implicit step, or None if it is so long that some cuts would move against their drift."""
    left, middle, right = slopes
    if len(tilt) == 1:
        return np.asarray(tilt / (2 * middle + drag))
    *_, steps, failed = dgtsv(-left[1:], 2 * middle + drag, -right[:-1], np.column_stack([tilt, drag]))
    return None if failed or not (steps[:, 1] > 0).all() else np.asarray(steps[:, 0])
