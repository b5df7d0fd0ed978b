"""Ask each seat only about the cuts that matter to it, and keep the search from creeping."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..protocol import Plan
from .model import Model
from .proposal import proposal

_TRUSTED_PLANS = 4
_INSET = 0.05
_WORK = 600_000  # plans times n²


def asking(model: Model, history: Sequence[Plan], order: Ints, cuts: Floats, wanted: Mask) -> Plan:
    """The plan that asks the owner of piece i about cut k wherever `wanted[i, k]`.

    A person is asked about all pieces or none: sums of rounded values could not stand in for the audit.
    """
    people = model.resolutions[order, None] > 0
    owners, places = np.nonzero(wanted | people & wanted.any(1, keepdims=True))
    points = zip(order[owners].tolist(), cuts[places].tolist(), strict=True)
    owners, places = np.nonzero(wanted & ~people & is_guarded(history))
    seats, x = order[owners], cuts[places]
    low, high = model.cdf(seats, model.interval(seats, x))
    inset = _INSET * (high - low)
    levels = np.clip(model.cdf(seats, x), low + inset, high - inset)
    return proposal(order, cuts, points, zip(seats.tolist(), levels.tolist(), strict=True))


def is_guarded(history: Sequence[Plan]) -> bool:
    """Whether the next plan also asks cut queries, as every second one does once the search is slow.

    An eval beside a hidden spike can teach next to nothing. A cut query splits the value of the doubtful
    interval in a known proportion, whatever the density.
    """
    return len(history) >= _TRUSTED_PLANS and len(history) % 2 == 0


def is_futile(model: Model, history: Sequence[Plan]) -> bool:
    """Whether a search without MLRP has had its share of work. Only groups of over 63 come to that."""
    return len(history) > _WORK / model.n**2


def own_ends(n: int) -> Mask:
    """At [i, k], whether cut k is an end of piece i."""
    return np.eye(n, n - 1, dtype=bool) | np.eye(n, n - 1, -1, dtype=bool)
