"""All that a certificate may rest on."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..cells.instance import Instance
from ..cells.stated import layout_of, stated_instance, values_every_place
from ..house_rules.book import Rulebook
from ..knowledge import Knowledge
from ..problem import Problem
from ..queries import Share
from ..shares import owners_of
from .appraisal import Appraisal, appraise
from .curves import Curves
from .mlrp import Precedence, find_violation


@dataclass(frozen=True)
class Evidence:
    """An allocation and the recorded answers. It holds nothing about the protocol's steps."""

    promise: str
    precision: float
    problem: Problem
    seats: Sequence[Knowledge]
    shares: Sequence[Share]
    cannot: Sequence[frozenset[int]] = ()
    mlrp_granted: bool = False
    """The chosen protocol assumes MLRP."""

    @cached_property
    def resolution(self) -> float:
        return max(seat.resolution for seat in self.seats)

    @cached_property
    def contradicted(self) -> list[int]:
        return [k for k, seat in enumerate(self.seats) if seat.contradictions]

    @cached_property
    def curves(self) -> Curves:
        return Curves(self.seats)

    @cached_property
    def appraisal(self) -> Appraisal:
        return appraise(self.curves, self.shares)

    @cached_property
    def violation(self) -> list[Precedence] | None:
        return find_violation(self.curves)

    @cached_property
    def instance(self) -> Instance | None:
        """With whole cells: what each is worth to each seat, if every seat has said."""
        complete = all(values_every_place(self.problem, seat) for seat in self.seats)
        return stated_instance(self.problem, self.seats, self.cannot) if complete else None

    @cached_property
    def book(self) -> Rulebook:
        """With whole cells: the rules, and what each seat cannot take."""
        return self.instance.book if self.instance else Rulebook(layout_of(self.problem, self.cannot))

    @cached_property
    def owners(self) -> NDArray[np.int64]:
        return owners_of(self.shares, self.problem.places or 0)
