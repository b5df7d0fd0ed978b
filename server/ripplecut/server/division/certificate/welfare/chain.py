"""Maximise Nash welfare along a row of seats, given what each cut can offer its two neighbours.

A cut is a point (u, v) in a convex polygon: u is the left seat's value of all that lies left of the cut, and
v is the right seat's. At the optimum, each seat's value is its left neighbour's times the polygon's slope
at their cut. Shooting from the left would amplify errors, so the whole piecewise linear family of partial
solutions is carried to the right end, and the one that uses up the cake is read off on the way back.
"""

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats


def best_values(polygons: Sequence[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """Each seat's value at the optimum, and u at each cut. A polygon is the hull of some points (u, v)."""
    steepest = 2.0 * (len(polygons) + 1)  # every value at the optimum lies between 1/n and 1
    ends = values = np.array([0.0, 1.0])
    stages = [(ends, values, np.zeros(2))]
    for polygon in polygons:
        stages.append(_extend(*stages[-1][:2], lower_hull(*polygon), steepest))
    end, found = 1.0, []
    for ends, values, cuts in reversed(stages):
        found.append((np.interp(end, ends, values), end := float(np.interp(end, ends, cuts))))
    values, cuts = np.array(found[::-1]).T
    return values, cuts[1:]


def lower_hull(u: Floats, v: Floats) -> tuple[Floats, Floats]:
    """The corners of the greatest convex path from (0, 0) to (1, 1) that no point lies under."""
    hull = [(0.0, 0.0)]
    for x, y in sorted({(1.0, 1.0), *zip(u.clip(0, 1).tolist(), v.clip(0, 1).tolist(), strict=True)}):
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (x1 - x0) * (y - y1) > (y1 - y0) * (x - x1):
                break
            hull.pop()
        if x > 0:
            hull.append((x, y))
    u, v = np.array(hull).T
    return u, v


def _extend(
    ends: Floats, values: Floats, hull: tuple[Floats, Floats], steepest: float
) -> tuple[Floats, Floats, Floats]:
    """Given where a seat's piece may end and its worth then: the same for the next seat, and the cut."""
    u, v = hull
    du, dv = np.diff(u), np.diff(v)
    slopes = np.maximum.accumulate(np.maximum(dv / np.maximum(du, dv / steepest), 1 / steepest))
    inside = ends < 1
    # At a corner the slope sweeps from one edge's to the next one's.
    sweep = np.concatenate([[1 / steepest], np.repeat(slopes, 2), [steepest]])
    cuts = np.concatenate([np.repeat(u, 2), ends[inside]])
    starts = np.concatenate([np.repeat(v, 2), np.interp(ends[inside], u, v)])
    ratios = np.concatenate([sweep, slopes[np.searchsorted(u, ends[inside], side="right") - 1]])
    worth = ratios * np.interp(cuts, ends, values)
    reached, index = np.unique(starts + worth, return_index=True)
    return reached, worth[index], cuts[index]
