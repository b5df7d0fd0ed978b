"""Which answers rule MLRP out. A certificate names only the seats and the places; a replay shows these."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..knowledge import Answer, Knowledge
from .curves import Curves
from .mlrp import Precedence, find_violation


class Refutation(NamedTuple):
    answers: list[Answer]
    """They rule MLRP out by themselves."""
    steps: list[Precedence]


def refutation(seats: Sequence[Knowledge]) -> Refutation | None:
    """A few of these seats' answers that rule MLRP out, or None if all of them together do not.

    It drops ever shorter runs of answers for as long as the rest still do, which takes few tests.
    """
    kept = {answer.id: answer for seat in seats for answer in seat.answers}
    if (steps := _violation(seats, kept)) is None:
        return None
    length = len(kept)
    while length > 1:
        length, ids = (length + 1) // 2, sorted(kept, reverse=True)  # the first answers are the plainest
        for first in range(0, len(ids), length):
            dropped = set(ids[first : first + length])
            rest = {id: answer for id, answer in kept.items() if id not in dropped}
            if found := _violation(seats, rest):
                kept, steps = rest, found
    return Refutation([kept[id] for id in sorted(kept)], steps)


def _violation(seats: Sequence[Knowledge], kept: Mapping[int, Answer]) -> list[Precedence] | None:
    known = [Knowledge(seat.manner, (each for each in seat.answers if each.id in kept)) for seat in seats]
    return find_violation(Curves(known))
