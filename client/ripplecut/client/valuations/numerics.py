"""Two routines that SciPy also has. They are here so that the common valuations work without it."""

import math
import sys
from collections.abc import Callable
from typing import NamedTuple


class _Point(NamedTuple):
    x: float
    y: float


def root(rising: Callable[[float], float], low: float, high: float) -> float:
    """Where an increasing function crosses zero, or the nearer end if it does not.

    This is Dekker's method with Brent's safeguard. The crossing always lies between `best` and `across`. A
    step follows the secant through the last two points, and bisects instead when steps stop shrinking fast.
    """
    if (best := _Point(low, rising(low))).y >= 0:
        return low
    if (across := _Point(high, rising(high))).y <= 0:
        return high
    previous, last_step, step_before = across, math.inf, math.inf
    while True:
        if abs(across.y) < abs(best.y):
            previous, best, across = best, across, best
        half = (across.x - best.x) / 2
        finest = sys.float_info.epsilon * abs(best.x) + 1e-300
        if best.y == 0 or abs(half) <= finest:
            return best.x
        rise = best.y - previous.y
        step = best.y / rise * (previous.x - best.x) if rise else math.inf
        if 0 <= step / half < 1.5 and max(abs(step), finest) < step_before / 2:
            step_before, last_step = last_step, abs(step)
        else:
            step, step_before, last_step = half, abs(half), abs(half)
        x = best.x + math.copysign(max(abs(step), finest), half)
        previous, best = best, _Point(x, rising(x))
        if (best.y < 0) != (previous.y < 0):
            across = previous


def erfcx(z: float) -> float:
    """exp(z²)·erfc(z) for z ≥ 0, also where the one overflows and the other underflows."""
    if z < 3:
        return math.exp(z * z) * math.erfc(z)
    # Laplace's continued fraction, from its far end. The larger z is, the fewer terms it needs.
    denominator = z
    for k in range(4 + int(100 / z), 0, -1):
        denominator = z + k / 2 / denominator
    return 1 / (denominator * math.sqrt(math.pi))
