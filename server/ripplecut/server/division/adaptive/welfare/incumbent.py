"""Where the search stands: the best allocation that the answers support, and its certified gap."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import fsum, inf

import numpy as np

from ...certificate.welfare import Ceiling
from ...certificate.welfare.levels import Levels
from ..model import Model
from .objectives import Objective


@dataclass(frozen=True)
class Incumbent:
    """It rests on the answers and on IEEE arithmetic, not on the model's guesses."""

    seats: Sequence[Levels]
    order: Sequence[int]
    cuts: Sequence[float]
    ceiling: Ceiling | None
    """None if the answers rule MLRP out."""
    gap: float
    aim: float
    """The gap to stop at. It leaves room for the audit's noise, and is never finer than floats allow."""
    medians_only: bool
    """Whether only medians are known. Equal ones would certify at once, with MLRP put to no test."""

    @classmethod
    def of(cls, objective: Objective, model: Model) -> "Incumbent":
        seats = [Levels.of(seat, model.precision, as_stated=True) for seat in model.knowledge]
        order = model.as_shown(sorted(range(model.n), key=lambda seat: seats[seat].median())).tolist()
        cuts = objective.measured_cuts([seats[seat] for seat in order], model.precision)
        own = own_values(seats, order, cuts)
        refuted = any(seat.contradictions for seat in model.knowledge) or model.refutes_mlrp()
        ceiling = None if refuted else objective.ceiling(seats, order, own)
        aim = max(0.9 * model.precision, 10 * fsum(seat.slack for seat in seats))
        gap = inf if ceiling is None else objective.gap(ceiling, own)
        medians_only = any(len(seat.answers) < 2 and not seat.resolution for seat in model.knowledge)
        return cls(seats, order, cuts, ceiling, gap, aim, medians_only)

    @property
    def settled(self) -> bool:
        return self.gap <= self.aim and not self.medians_only

    def gap_of(self, objective: Objective, order: Sequence[int], cuts: Sequence[float]) -> float:
        """The certified gap of another allocation."""
        return (
            inf if self.ceiling is None else objective.gap(self.ceiling, own_values(self.seats, order, cuts))
        )


def own_values(seats: Sequence[Levels], order: Sequence[int], cuts: Sequence[float]) -> list[float]:
    """The least that each seat's piece is worth to it, by seat."""
    own = [0.0] * len(seats)
    for seat, piece in zip(order, pairwise([0.0, *cuts, 1.0]), strict=True):
        least, most = seats[seat].taken(np.array(piece))
        own[seat] = max(float(least[1] - most[0]), 0.0)
    return own
