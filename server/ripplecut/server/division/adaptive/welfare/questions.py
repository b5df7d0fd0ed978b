"""A round's questions, while the answers fit MLRP."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ...certificate.welfare import Ceiling, Outsider, utilitarian_ceiling
from ...certificate.welfare.pair import Pair
from ...programs import best_sum
from ..model import Model
from .boundaries import Boundary, boundaries_of, subdivided
from .incumbent import Incumbent
from .loose_intervals import LooseInterval
from .objectives import Objective, even_grid

Question = tuple[int, float]
"""A seat, and the x whose [0, x] it is asked about."""

_EARLY = 4  # rounds in which the model is trusted to pick the seats that get a piece, and all the points
_LATE = 8  # from this round on, the loosest intervals are also halved, whatever the model says


def spread(model: Model, count: int) -> list[Question]:
    """The same few points for everyone, so that any two seats can be compared."""
    return [(seat, x) for x in even_grid(model, count + 1)[1:-1] for seat in range(model.n)]


def questions(
    objective: Objective, model: Model, incumbent: Incumbent, turn: int
) -> Iterator[list[Question]]:
    """The questions of this turn, and then stricter ones to fall back on if those have all been answered."""
    assert incumbent.ceiling
    selective = not objective.diminishing  # only then can a seat get nothing
    likely = _likely(model, incumbent) if selective and turn < _EARLY else None
    for ceiling, stricter in (
        (likely or incumbent.ceiling, 1),
        (incumbent.ceiling, 4),
        (incumbent.ceiling, 64),
    ):
        contested = sum(outsider.excess > incumbent.aim / (10 * model.n) for outsider in ceiling.outsiders)
        # The terms of a sum share the precision, while each term of a mean may use all of it.
        terms = max(len(ceiling.pairs) + contested, 1) if selective else 1
        rounding = model.resolutions.max() * np.mean(ceiling.weights) / 4
        tolerance = max(incumbent.aim / (terms * stricter), rounding)
        boundaries = boundaries_of(objective, model, ceiling, tolerance)
        if selective and stricter < 64 and (shorter := _uncrossed(incumbent, ceiling, boundaries, tolerance)):
            ceiling, boundaries = shorter, boundaries_of(objective, model, shorter, tolerance)
        yield _batch(ceiling, boundaries, tolerance, turn if stricter == 1 else _LATE)


def _likely(model: Model, incumbent: Incumbent) -> Ceiling | None:
    """The bound for the seats that get a piece at the model's utilitarian optimum."""
    knots = np.unique(np.concatenate([sketch.points for sketch in model.sketches]))
    points = subdivided(knots, 1 + 200 // len(knots))
    levels = model.cdf(np.array(incumbent.order)[:, None], points)
    # A seat that adds far less than is still in doubt may owe its place to the model's errors.
    cuts = best_sum(points, levels, levels, fee=incumbent.gap / (100 * model.n))
    pieces = zip(incumbent.order, pairwise([0.0, *cuts, 1.0]), strict=True)
    return utilitarian_ceiling(incumbent.seats, [seat for seat, (start, end) in pieces if start < end])


def _uncrossed(
    incumbent: Incumbent, ceiling: Ceiling, boundaries: Sequence[Boundary], tolerance: float
) -> Ceiling | None:
    """The bound without any seats whose two cuts have crossed: a neighbour outbids them everywhere."""
    crossed = {
        left.seats[1]
        for left, right in pairwise(boundaries)
        if left.expected(tolerance) >= right.expected(tolerance)
    }
    row = [seat for seat in ceiling.row if seat not in crossed]
    return utilitarian_ceiling(incumbent.seats, row) if crossed else None


def _batch(ceiling: Ceiling, boundaries: Sequence[Boundary], tolerance: float, turn: int) -> list[Question]:
    points = [_points(boundary, tolerance, turn) for boundary in boundaries]
    asks = [
        (seat, x)
        for boundary, each in zip(boundaries, points, strict=True)
        for seat in boundary.seats
        for x in each
    ]
    for outsider in ceiling.outsiders:
        if outsider.excess > tolerance:
            k, wanted = outsider.place - 1, []
            if 0 <= k < len(boundaries):
                wanted = points[k] or _closer(outsider.pairs, boundaries[k])
            if not wanted or turn >= _LATE:
                wanted = wanted + _loose_points(outsider)
            asks += [(seat, x) for seat in (outsider.seat, *ceiling.row[max(k, 0) : k + 2]) for x in wanted]
    return asks


def _points(boundary: Boundary, tolerance: float, turn: int) -> list[float]:
    points = boundary.probes(tolerance)
    if boundary.loose.room <= tolerance:
        return points
    extra = boundary.loose.points()
    if turn >= _LATE or not points:
        return points + extra
    if boundary.loose.is_jump():
        return extra[:1] + points[:1] * boundary.diminishing
    return points + extra[:1] * (turn >= _EARLY)


def _closer(pairs: Sequence[Pair], boundary: Boundary) -> list[float]:
    """Points for a seat with nothing: the cut where it comes closest, and one on each side of that.

    Its rivals have answered about many points there, so these are taken from theirs where they can be.
    """
    cut, theirs, known = (
        boundary.best,
        boundary.loose.pair.points,
        np.intersect1d(pairs[0].points, pairs[1].points),
    )
    points = [cut]
    for edge in (*known[known < cut][-1:], *known[known > cut][:1]):
        parts = (theirs - cut) / (edge - cut)
        usable = theirs[(parts > 0.01) & (parts < 0.6)]
        points.append(usable[len(usable) // 2] if len(usable) else cut + (edge - cut) / 4)
    return points


def _loose_points(outsider: Outsider) -> list[float]:
    """Points where a seat with nothing may yet outbid a rival."""
    return [x for pair in outsider.pairs for x in LooseInterval.of(pair).points()]
