"""Guess how a seat's value is spread inside each interval between two of its knots."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask

THINNEST = 1e-40
"""Narrower intervals count as this wide, so that no square of a density overflows."""

_FAINT = 1e-13  # stands in for a density of 0 under a logarithm
_STEEPEST = 12.0  # the most that a log-density may differ from its interval's mean


class Intervals(NamedTuple):
    """A seat's intervals, left to right."""

    start: Floats
    end: Floats
    level: Floats
    """The value of the cake up to `start`."""
    mass: Floats
    entry: Floats
    """The density at `start`, as a multiple of the interval's mean."""
    exit: Floats
    """The same at `end`."""
    doubt: Floats
    """A typical error in the middle of the interval, as a part of its mass."""


def intervals(x: Floats, y: Floats, resolution: float) -> Intervals:
    """The intervals of a curve through these knots."""
    straight = _straight(x, y) & (resolution == 0)
    x, y, straight = _with_corners(x, y, straight)
    width, mass = _widths(x), np.diff(y)
    log = np.log(np.maximum(mass / width, _FAINT))
    entry, exit = np.clip(_end_slopes(width, log, straight), -_STEEPEST, _STEEPEST)
    doubt = np.where(straight, 0.0, np.minimum(0.05 + 0.1 * (abs(entry) + abs(exit)), 0.25))
    return Intervals(x[:-1], x[1:], y[:-1], mass, np.exp(entry), np.exp(exit), doubt)


def _widths(x: Floats) -> Floats:
    return np.maximum(np.diff(x), THINNEST)


def _straight(x: Floats, y: Floats) -> Mask:
    """Intervals with the same mean density as a neighbour. That is no accident, so it is constant there."""
    width, mass = _widths(x), np.diff(y)
    density = mass / width
    error = 1e-10 * density + 1e-15 * (1 + density) / width
    level = abs(np.diff(density)) <= np.minimum(error[:-1] + error[1:], 1e-4 * density[1:])
    flags: Mask = np.append(level, False) | np.append(False, level) | (mass == 0)
    return flags


def _with_corners(x: Floats, y: Floats, straight: Mask) -> tuple[Floats, Floats, Mask]:
    """Where one interval lies between two straight stretches, extend both to the point where they meet."""
    width = _widths(x)
    density = np.diff(y) / width
    k = 1 + np.flatnonzero(straight[:-2] & ~straight[1:-1] & straight[2:])
    left, own, right = density[k - 1], density[k], density[k + 1]
    with np.errstate(divide="ignore", invalid="ignore"):
        corner = x[k] + width[k] * (own - right) / (left - right)
    meet = (x[k] < corner) & (corner < x[k + 1])
    k, corner = k[meet], corner[meet]
    level = np.minimum(y[k] + left[meet] * (corner - x[k]), y[k + 1])
    return np.insert(x, k + 1, corner), np.insert(y, k + 1, level), np.insert(straight, k + 1, False)


def _end_slopes(width: Floats, log: Floats, straight: Mask) -> Floats:
    """The log-density at both ends of each interval, less its own mean, interpolated from its neighbours."""
    if len(width) == 1:
        return np.zeros((2, 1))
    weight = width[:-1] / (width[:-1] + width[1:])
    weight = np.where(straight[:-1], 0.0, np.where(straight[1:], 1.0, weight))
    knots = log[:-1] + weight * np.diff(log)
    entry, exit = knots - log[1:], knots - log[:-1]
    slopes = np.array([np.append(_far_end(exit[0]), entry), np.append(exit, _far_end(entry[-1]))])
    return np.where(straight, 0.0, slopes)


def _far_end(near: float) -> float:
    """About the log-density at the far end of an outer interval, if its density is exponential."""
    return float(np.log1p(-near) if near < 0 else -np.expm1(near))
