"""Envy-freeness for seats that each want one interval evenly, where no interval lies inside another.

A seat's quartiles give its interval away: quartiles 0.3 and 0.5 mean [0.2, 0.6]. The server then finds
a ripple by itself, on densities that the appendix perturbs to have MLRP and no zeros. The audit is part
of the protocol, because it is what shows whether the seats do want such intervals.

Here Ana wants [0, 0.6] and Ben wants [0.2, 1]. The cut halves Ana's interval, and Ben prefers the right
piece. Each has answered two cuts and one question of the audit:

>>> from ripplecut.server import solve
>>> result = solve({"Ana": [1, 1, 1, 0, 0], "Ben": [0, 1, 1, 1, 1]}, protocol="ordered-intervals").result
>>> {each["seat"]: [round(x, 4) for x in each["pieces"][0]] for each in result["allocation"]}
{'Ana': [0.0, 0.3], 'Ben': [0.3, 1.0]}
>>> result["cost"]
{'queries': 6, 'rounds': 2}
"""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate, pairwise

from ..bisection import SOURCE
from ..knowledge import NOISE_LEVELS
from ..perturbation import perturbed_ripple
from ..protocol import Division, Protocol, Steps, Table
from ..queries import Cut, Piece
from .even_paz import unless_dire

_NARROWEST = 1e-13

_OTHER_VALUATIONS = "The answers show valuations other than one evenly valued interval for each seat."
_NESTED = "The answers show nested intervals: one seat's lies strictly inside another's."
_ADVICE = "The envy-free protocol does not need ordered intervals."


def run(table: Table) -> Steps[Division]:
    marks = yield from table.ask([(seat, Cut(0.0, part)) for seat in range(table.n) for part in (0.25, 0.75)])
    wanted = [
        _interval(marks[2 * k], marks[2 * k + 1], seat.resolution) for k, seat in enumerate(table.seats)
    ]
    order = sorted(range(table.n), key=lambda seat: wanted[seat][0] + wanted[seat][1])
    in_order = [wanted[seat] for seat in order]
    plan = yield from table.think(partial(perturbed_ripple, _staggered(in_order), table.precision))
    division = Division.connected(order, plan.cuts)
    points = division.points()
    values = yield from table.measure(points)
    slack = 2 * table.resolution + NOISE_LEVELS[-1]
    if not all(_fits(interval, points, row, slack) for interval, row in zip(wanted, values, strict=True)):
        fault = _OTHER_VALUATIONS
    elif _nested(in_order, slack):
        fault = _NESTED
    else:
        return division
    return (yield from unless_dire(table, Division.connected(order, plan.cuts, f"{fault} {_ADVICE}")))


def _interval(first: float, third: float, resolution: float) -> Piece:
    middle, radius = (first + third) / 2, max(third - first, resolution / 2, _NARROWEST)
    return middle - radius, middle + radius


def _staggered(intervals: Sequence[Piece]) -> list[Piece]:
    """The intervals, cropped to the cake and moved just enough for starts and ends both to be in order."""
    starts = accumulate((max(start, 0.0) for start, _ in intervals), max)
    ends = accumulate((min(end, 1.0) for _, end in intervals), max)
    return list(zip(starts, ends, strict=True))


def _nested(intervals: Sequence[Piece], slack: float) -> bool:
    pairs = zip(intervals, _staggered(intervals), strict=True)
    return any(moved[0] - start > slack or moved[1] - end > slack for (start, end), moved in pairs)


def _fits(interval: Piece, points: Sequence[float], values: Sequence[float], slack: float) -> bool:
    """Whether a seat that wants this interval, give or take `slack`, could state these values."""
    start, end = interval
    levels = [(min(max(x, start), end) - start) / (end - start) for x in points]
    errors = (
        abs(right - left - value) for (left, right), value in zip(pairwise(levels), values, strict=True)
    )
    return (
        -slack <= start and end <= 1 + slack and max(errors) <= slack * (2 / (end - start) + len(values) / 4)
    )


PROTOCOL = Protocol(
    name="ordered-intervals",
    run=run,
    promise="envy-free",
    summary="Two cuts reveal each seat's interval; the server finds a ripple on perturbed densities.",
    assumptions="Each seat values one interval evenly, and no interval lies strictly inside another.",
    citation=f"{SOURCE}, appendix Robustness of MLRP",
)
