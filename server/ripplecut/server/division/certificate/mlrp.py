"""The test for answers that rule MLRP out.

Seat a can come before seat b in the MLRP order only if F_b is a convex function of F_a. At each
point of the cake the answers confine (F_a, F_b) to a box. A rising convex curve meets every box
exactly when no lower right corner lies above the lower hull of the upper left corners. If one does,
b has to come first, and seats that each have to come before the next, in a circle, have no order.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from ..arrays import Floats
from ..knowledge import NOISE_LEVELS
from .curves import Curves, Relation, closure

_NOISE = NOISE_LEVELS[-1]  # a seat's noise shows only once two of its answers clash, so allow the most
_PAIRS = 1000  # about this many pairs get the hull test: all of a small group, neighbours in a large one

Triple = tuple[float, float, float]
Numbers = TypeVar("Numbers", float, Floats)


class Precedence(NamedTuple):
    """Why seat `later` cannot come before seat `earlier`.

    With `points` x < y < z, the ratio of `later`'s value to `earlier`'s is higher on [y, z] than on [x, y].
    """

    earlier: int
    later: int
    points: Triple


def find_violation(curves: Curves) -> list[Precedence] | None:
    """A circle of precedences that rules MLRP out, or None if there is none to be found."""
    bands, tolerance = [np.array(band) for band in curves.bands], _NOISE + curves.blur
    forced = curves.lead > 2 * tolerance
    if not (forced & forced.T).any():
        for a, b in _near_pairs(forced):
            if not forced[b, a] and _bend(bands[a], bands[b], tolerance):
                forced[b, a] = True
                if forced[a, b]:
                    break
    circle = _circle(forced)
    steps = [(a, b, _bend(bands[b], bands[a], tolerance)) for a, b in pairwise(circle)]
    found = [Precedence(a, b, points) for a, b, points in steps if points]
    return found if found and len(found) == len(steps) else None


def _near_pairs(forced: Relation) -> Iterator[tuple[int, int]]:
    order = np.argsort(forced.sum(0) - forced.sum(1), kind="stable").tolist()
    for distance in range(1, min(len(order), 1 + _PAIRS // len(order))):
        for a, b in zip(order, order[distance:], strict=False):
            yield a, b
            yield b, a


def _bend(first: Floats, second: Floats, tolerance: float) -> Triple | None:
    """Three points where the second band's F is concave in the first's, if the answers show any."""
    (points, least, most), (others, floors, ceilings) = first, second
    u, v = least - tolerance, ceilings[others.searchsorted(points)] + tolerance
    kept = _lower_hull(u.tolist(), v.tolist())
    hull_u, hull_v = u[kept], v[kept]
    u, v = most + tolerance, floors[others.searchsorted(points, "right") - 1] - tolerance
    right = hull_u.searchsorted(u)
    # Past either end of the hull both corners are the same one, which gives no height.
    left, right = np.maximum(right - 1, 0), np.minimum(right, len(kept) - 1)
    heights = _height(u, v, hull_u[left], hull_v[left], hull_u[right], hull_v[right])
    if heights[k := heights.argmax()] <= 0:
        return None
    return points.item(kept[left[k]]), points.item(k), points.item(kept[right[k]])


def _lower_hull(us: list[float], vs: list[float]) -> list[int]:
    """Which points are its corners. Neither coordinate ever falls, so the first at each `u` is the lowest."""
    kept, last = [0], 0
    for k, u in enumerate(us):
        if u > us[last]:
            while last and _height(us[last], vs[last], us[kept[-2]], vs[kept[-2]], u, vs[k]) >= 0:
                kept.pop()
                last = kept[-1]
            kept.append(last := k)
    return kept


def _height(u: Numbers, v: Numbers, u0: Numbers, v0: Numbers, u1: Numbers, v1: Numbers) -> Numbers:
    """Twice the area of the triangle, positive if (u, v) lies above the line from (u0, v0) to (u1, v1)."""
    return (v - v0) * (u1 - u0) - (u - u0) * (v1 - v0)


def _circle(forced: Relation) -> list[int]:
    """The seats of a short cycle with the first repeated at the end, or nothing."""
    if (mutual := np.argwhere(forced & forced.T)).size:
        a, b = mutual[0].tolist()
        return [a, b, a]
    paths = [[origin] for origin in np.flatnonzero(closure(forced).diagonal()).tolist()[:1]]
    seen = set()
    for path in paths:
        for seat in np.flatnonzero(forced[path[-1]]).tolist():
            if seat == path[0]:
                return [*path, seat]
            if seat not in seen:
                seen.add(seat)
                paths.append([*path, seat])
    return []
