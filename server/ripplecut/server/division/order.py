"""Find the MLRP order, in which the seats that lean left come first.

Barman and Rathi sort by the value of the right half. That ties for people, and wherever the value
saturates at 0 or 1, so tied seats are asked for their medians, and people who still tie for their
quartiles. Under MLRP all of these give the same order. Without it, the result is just some order.
"""

from collections.abc import Mapping, Sequence
from math import fsum

from .protocol import Steps, Table
from .queries import Cut, Eval, Piece

_NOISE = 1e-9


def mlrp_order(table: Table) -> Steps[list[int]]:
    """Every seat, in MLRP order."""
    table.chapter(
        "The order",
        "Under MLRP, the monotone likelihood ratio property, the seats' tastes line up: of any two, one "
        "grows ever keener than the other towards the right. One question to each seat finds that order.",
    )
    return (yield from order_within(table, (0.0, 1.0), dict.fromkeys(range(table.n), 1.0)))


def order_within(table: Table, segment: Piece, worth: Mapping[int, float]) -> Steps[list[int]]:
    """The MLRP order on a segment, of the seats whose positive `worth` of it is given."""
    start, end = segment
    halves = yield from table.ask([(seat, Eval((start + end) / 2, end)) for seat in worth])
    leaning = {seat: half / worth[seat] for seat, half in zip(worth, halves, strict=True)}
    asked = [(seat, (start + end) / 2, end) for seat in worth]
    table.note("Each seat is asked what the right half is worth to it.", label="The question", compared=asked)
    # Just under one step, so that two rounded answers tie only if they are the same.
    step = 0.99 * table.resolution + _NOISE
    groups = _ties(list(worth), leaning, step / min(worth.values()))
    for fractions in [(0.5,), (0.25, 0.75)] if table.resolution else [(0.5,)]:
        tied = [seat for group in groups if len(group) > 1 for seat in group]
        queries = [(seat, Cut(start, part * worth[seat])) for seat in tied for part in fractions]
        points, count = (yield from table.ask(queries)), len(fractions)
        leaning |= {seat: fsum(points[k * count : (k + 1) * count]) for k, seat in enumerate(tied)}
        groups = [part for group in groups for part in _ties(group, leaning, step)]
        if tied:
            table.note(
                "That leaves {0:seats} tied, so each marks its {1}. The further left, the earlier it comes.",
                tied,
                "median" if count == 1 else "quartiles",
                label="A tie",
                compared=[
                    (seat, start, point, query.value)
                    for (seat, query), point in zip(queries, points, strict=True)
                ],
            )
    order = [seat for group in groups for seat in group]
    table.note(
        "The less a seat values the right half, the further left its piece will lie: {0:seats}.",
        order,
        label="In MLRP order",
        compared=asked,
        order=order,
    )
    return order


def _ties(seats: Sequence[int], leaning: Mapping[int, float], step: float) -> list[list[int]]:
    """The seats sorted by `leaning`, in runs whose neighbours are within `step` of each other."""
    groups: list[list[int]] = []
    for seat in sorted(seats, key=leaning.__getitem__):
        if groups and leaning[seat] - leaning[groups[-1][-1]] <= step:
            groups[-1].append(seat)
        else:
            groups.append([seat])
    return groups
