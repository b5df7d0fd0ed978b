"""What the solvers take a seat to have said: points on its cumulative value curve."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

from ..arrays import Floats
from ..knowledge import Knowledge
from ..queries import Cut, Eval

HAIR = 1e-13
"""Between knots closer than this in both position and value, a slope is only rounding error."""

_EVENNESS = 0.002  # the width of an interval whose being evenly valued weighs as much as one answer


@dataclass(frozen=True)
class Sketch:
    """One curve that fits a seat's answers, or comes closest to them if none does."""

    points: list[float]
    levels: list[float]
    resolution: float

    @classmethod
    def of(cls, seat: Knowledge) -> "Sketch":
        points, levels = _compromise(seat) if seat.contradictions else seat.curve()
        return cls(points, levels, seat.resolution)

    def knots(self) -> tuple[Floats, Floats]:
        """Rising positions from 0 to 1, and the value of the cake up to each."""
        x, y = np.array(self.points), np.clip(self.levels, 0.0, 1.0)
        y[0], y[-1] = 0.0, 1.0
        apart = np.maximum(np.diff(x), np.diff(y)) > HAIR
        keep = np.concatenate([[True], apart[:-1], [True]])
        return x[keep], y[keep]


def _compromise(seat: Knowledge) -> tuple[list[float], list[float]]:
    """The least-squares curve through contradictory answers, drawn a little towards an even density."""
    terms = [
        (query.start, query.end, reply, 1.0)
        if isinstance(query, Eval)
        else (query.start, reply, query.value, 1.0)
        for _, query, reply in (*seat.answers, *seat.contradictions)
        if isinstance(query, Eval | Cut)
    ]
    points = sorted({0.0, 1.0, *(x for term in terms for x in term[:2])})
    terms += [(a, b, b - a, _EVENNESS / (b - a + 1e-6)) for a, b in pairwise(points)]
    starts, ends, values, weights = np.array(terms).T
    root, row = np.sqrt(weights), np.arange(len(terms))
    places = np.append(row, row), np.searchsorted(points, np.append(ends, starts))
    rises = coo_array((np.append(root, -root), places)).tocsc()
    inner, wanted = rises[:, 1:-1], root * (values - (ends == 1) + (starts == 1))
    levels = np.atleast_1d(spsolve(inner.T @ inner, inner.T @ wanted)) if len(points) > 2 else np.zeros(0)
    return points, [0.0, *np.clip(isotonic_regression(levels).x, 0, 1).tolist(), 1.0]
