"""The order and spacing of cells, going by where their labels put them."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ..fields.series import Series
from ..reading import FileError, quote

_ROUNDING = 0.005
_IN_ORDER = "This column must label the cells, one row for each, in order"


def in_order(labels: Series, places: Sequence[float], *, free: bool) -> list[int]:
    """The cells from first to last. Unless their order is `free`, they must run forwards or backwards."""
    steps = [b - a for a, b in pairwise(places)]
    descending = 2 * sum(step < 0 for step in steps) > len(steps)
    order = sorted(range(len(places)), key=places.__getitem__)
    for j, k in pairwise(order if free else range(len(places))):
        if places[j] == places[k] or (not free and (places[k] < places[j]) != descending):
            fault = "repeats" if places[j] == places[k] else "is out of order after"
            before = labels.place(j) if free else labels.reading.at(labels.lines[j])
            advice = "Each cell needs a label of its own" if free else _IN_ORDER
            if places[j] == places[k] and ":" in labels.fields[k]:
                advice += ". If the clocks went back then, UTC offsets such as +02:00 settle it"
            raise FileError(f"{labels.cite(k)} {fault} {quote(labels.fields[j])} in {before}. {advice}")
    return order


def uneven_step(labels: Series, order: Sequence[int], places: Sequence[float]) -> str | None:
    """Where the labels are not evenly spaced, but for rounding, in words."""
    steps = [places[k] - places[j] for j, k in pairwise(order)]
    usual = sorted(steps)[(len(steps) - 1) // 2] if steps else 0
    for (j, k), step in zip(pairwise(order), steps, strict=True):
        if not math.isclose(step, usual, rel_tol=_ROUNDING):
            texts = quote(labels.fields[j]), quote(labels.fields[k])
            return f"{labels.place(k)}: the step from {texts[0]} to {texts[1]} is not the usual one"
    return None
