"""Where to ask two neighbours next, so that the bound on their cut closes in few rounds.

Three points close together around the best cut certify it. So ask at the model's best cut and at a companion
on its far side, about as far off as the model may be wrong, but no nearer than the certificate needs.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...arrays import Floats, Ints
from ...certificate.welfare import Ceiling
from ...certificate.welfare.pair import Pair
from ...knowledge import Answer, Knowledge
from ...queries import Eval
from ..model import Model
from .loose_intervals import LooseInterval, loose_intervals_of
from .objectives import Objective

_ZOOMS = 4
_LADDER = 0.5 ** (np.arange(2, 80) / 2)  # parts of the way to a measured point, where a flank may stand
_MODEL_ERROR = 0.25  # the model's error, as a part of its cut's distance from the nearest measured point
_WIDE = 0.4  # an interval that holds more of a seat's value than this is too wide to guess at


@dataclass(frozen=True)
class Boundary:
    """Two neighbours in a row, and the cut between them."""

    seats: tuple[int, int]
    loose: LooseInterval
    model: Model
    rows: Ints
    """The two seats' numbers in `model`, as a column."""
    target: float
    weights: Floats
    """Their weights at the model's optimum, where the cut is at `target`."""
    diminishing: bool

    @property
    def best(self) -> float:
        """The best measured cut."""
        return float(self.loose.pair.points[self.loose.pair.sure_leads(*self.weights).argmax()])

    def expected(self, tolerance: float) -> float:
        """Where the cut is likely to end up."""
        return self.best if self.loose.room <= tolerance else self.target

    def probes(self, tolerance: float) -> list[float]:
        """The next points to ask about, or none if the model finds this cut settled."""
        known, target = self.loose.pair.points, self.target
        k = min(max(int(np.searchsorted(known, target)), 1), len(known) - 1)
        lead, shift = self._losses(target, known[k - 1 : k + 1])
        if self.loose.room <= tolerance:
            return [target] if shift.min() > tolerance / 4 else []
        nearest, loss = k - 1 + int(np.argmin(lead + shift)), (lead + shift).min()
        near, far = known[nearest], known[2 * k - 1 - nearest]
        if loss <= tolerance / 4:
            return self._flanks(near, known[max(nearest - 1, 0) : nearest + 2], tolerance)
        if loss * _MODEL_ERROR**2 <= tolerance:
            return [target, *self._flanks(target, np.array([near, far]), tolerance)]
        return [
            target,
            target + _MODEL_ERROR * np.copysign(min(abs(target - near), abs(far - target)), far - target),
        ]

    def _flanks(self, centre: float, edges: Floats, tolerance: float) -> list[float]:
        """Towards each edge that is too far off to certify the centre, a point that is just near enough."""
        flanks = []
        for edge in edges:
            points = np.append(edge, centre + (edge - centre) * _LADDER)
            if first := int(np.argmax(np.add(*self._losses(centre, points)) <= tolerance / 2)):
                flanks.append(float(points[first]))
        return flanks

    def _losses(self, centre: float, points: Floats) -> tuple[Floats, Floats]:
        """What moving the cut to `points` costs in weighted value, and by unbalancing the two seats."""
        levels = self.model.cdf(self.rows, np.append(centre, points))
        left, right = self.weights[:, None] * (levels[:, 1:] - levels[:, :1])
        return abs(right - left), (left**2 + right**2) / 2 * self.diminishing


def boundaries_of(objective: Objective, model: Model, ceiling: Ceiling, tolerance: float) -> list[Boundary]:
    """Those of the ceiling's row, with the model's best cuts found on samples that close in on them."""
    if not ceiling.pairs:
        return []
    neighbours = list(pairwise(ceiling.row))
    views = [
        _view(model, seat, pair) for two, pair in zip(neighbours, ceiling.pairs, strict=True) for seat in two
    ]
    model, rows = Model(views, model.precision), np.arange(len(views)).reshape(-1, 2, 1)
    loose_intervals = loose_intervals_of(objective, ceiling)

    def curves(k: int, x: Floats) -> Floats:
        levels = model.cdf(rows[k], x)
        if loose_intervals[k].room > tolerance:
            return levels
        # Where the answers pin the two seats' trade-off down to its chords, a smooth guess can only be worse.
        known = model.cdf(rows[k], ceiling.pairs[k].points)
        return np.array([np.interp(levels.sum(0), known.sum(0), each) for each in known])

    knots = [sketch.points for sketch in model.sketches]
    points = [subdivided(np.union1d(*knots[k : k + 2]), 6) for k in range(0, len(knots), 2)]
    for _ in range(_ZOOMS):
        cuts, weights = objective.targets(points, [curves(k, x) for k, x in enumerate(points)])
        points = [_zoomed(*each) for each in zip(points, cuts, strict=True)]
    return [
        Boundary(two, loose_intervals[k], model, rows[k], cuts[k], weights[k : k + 2], objective.diminishing)
        for k, two in enumerate(neighbours)
    ]


def subdivided(points: Floats, parts: int) -> Floats:
    """The points, with each interval between them split into equal parts."""
    inner = points[:-1, None] + np.diff(points)[:, None] * (np.arange(parts) / parts)
    return np.append(inner, points[-1])


def _view(model: Model, seat: int, pair: Pair) -> Knowledge:
    """A seat's curve at the points that it shares with its neighbour.

    On the same knots two seats' curves err alike, so their ratio is guessed far better than either curve.
    """
    own, levels = np.array(model.sketches[seat].points), model.cdf(seat, pair.points)
    wide = np.append(np.diff(levels) > _WIDE, False)
    points = np.union1d(pair.points, own[wide[np.searchsorted(pair.points, own, "right") - 1]])[1:-1]
    answers = zip(points.tolist(), model.cdf(seat, points).tolist(), strict=True)
    return Knowledge(
        model.sketches[seat].resolution, (Answer(0, Eval(0.0, x), level) for x, level in answers)
    )


def _zoomed(points: Floats, cut: float) -> Floats:
    k = int(np.searchsorted(points, cut))
    return np.union1d(points, subdivided(points[max(k - 2, 0) : k + 2], 8))
