"""The moving knife: each seat in turn cuts off a piece worth its target, and the last takes the rest."""

from collections.abc import Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from .protocol import Steps, Table


class Chain(NamedTuple):
    """One pass of the knife."""

    cuts: list[float]
    surplus: float
    """What the last seat has beyond its target. A cut of 1 could not tell a fit from a lack of cake."""


def cut_chain(table: Table, order: Sequence[int], targets: Sequence[float]) -> Steps[Chain]:
    """Pass the knife through the seats of `order`; `targets` is indexed by seat."""
    points = [0.0]
    for seat in order[:-1]:
        points.append((yield from table.cut(seat, points[-1], targets[seat])))
    rest = yield from table.eval(order[-1], points[-1], 1.0)
    return Chain(points[1:], rest - targets[order[-1]])


def raise_targets(
    table: Table, order: Sequence[int], floors: Sequence[float], step: float, enough: float
) -> Steps[tuple[Chain, Chain | None]]:
    """Bisect on the number of steps by which every seat's target can rise above its floor.

    Returns the highest chain that fits (or that of the floors, if none does) and the lowest that does not.
    It stops early if the last seat's surplus is down to `enough`. No step is finer than the resolution.
    """
    table.chapter(
        "The moving knife",
        "A knife moves from left to right. Each seat in turn stops it at a piece worth the target, and the "
        "last takes the rest. If the cake lasts, the target goes up, and if not, down, by half each time.",
    )
    step = max(step, table.resolution)
    low, high = 0, ceil(1 / step)
    fitting = failing = None
    while high - low > 1 and not (fitting and fitting.surplus <= enough):
        middle = (low + high) // 2
        targets = [min(round(floor + middle * step, 15), 1.0) for floor in floors]
        chain = yield from cut_chain(table, order, targets)
        if chain.surplus >= -step / 4:  # an exact fit must count, whatever its last digits
            low, fitting = middle, chain
        else:
            high, failing = middle, chain
        if table.explaining:
            _note_pass(table, order, targets, chain, chain is fitting, middle * step if any(floors) else None)
    return fitting or (yield from cut_chain(table, order, floors)), failing


def _note_pass(
    table: Table, order: Sequence[int], targets: Sequence[float], chain: Chain, fits: bool, gain: float | None
) -> None:
    """`gain` is how far the targets lie above the floors, where there are floors."""
    last = order[-1]
    aim = "The target is {0:value}." if gain is None else "Each target is {0:value} above the status quo."
    if fits:
        outcome = "The cake lasts: the rest is worth {2:value} to {1:seat}, which is {3:value} to spare."
    else:
        outcome = "The cake runs out: the rest is worth {2:value} to {1:seat}, which is {3:value} too little."
    # A knife that reached the end of the cake may have cut off less than the target.
    pieces = [
        (seat, start, end, targets[seat] if end < 1 else None)
        for seat, (start, end) in zip(order, pairwise([0.0, *chain.cuts, 1.0]), strict=True)
    ]
    table.note(
        f"{aim} {outcome}",
        targets[last] if gain is None else gain,
        last,
        targets[last] + chain.surplus,
        abs(chain.surplus),
        label="{0:value}: lasted" if fits else "{0:value}: ran out",
        pieces=pieces,
    )
