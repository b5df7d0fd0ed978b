"""From seats' answers and shares to the arrays that the search works on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import holdings
from ..house_rules.book import Rulebook, breach, in_force
from ..house_rules.layout import Layout
from ..knowledge import Knowledge
from ..problem import Problem
from ..protocol import Division
from ..queries import Share
from ..shares import owners_of, place_pieces
from .instance import Instance, Rank


@dataclass(frozen=True, kw_only=True)
class Searched(Division):
    """A division from our own search, which alone can say how good it is."""

    proved: bool
    bound: Rank


def place_values(problem: Problem, seat: Knowledge) -> list[float | None]:
    """What the seat has said of each place."""
    return [seat.stated(*piece) for piece in place_pieces(problem.places or 0)]


def values_every_place(problem: Problem, seat: Knowledge) -> bool:
    return None not in place_values(problem, seat)


def stated_instance(
    problem: Problem, seats: Sequence[Knowledge], cannot: Sequence[frozenset[int]]
) -> Instance:
    """Every seat must have valued every place."""
    values = np.array([place_values(problem, seat) for seat in seats], float)
    return Instance(problem, values, layout_of(problem, cannot).cannot)


def broken_rule_in(problem: Problem, cannot: Sequence[frozenset[int]], shares: Sequence[Share]) -> str | None:
    return Rulebook(layout_of(problem, cannot)).broken(owners_of(shares, problem.places or 0))


def broken_in_trade(problem: Problem, before: Sequence[Share], after: Sequence[Share]) -> str | None:
    """A sentence about a rule that no consent can waive, if the trade breaks one more than it was broken."""
    layout = Layout.unanswered(problem)
    old, new = (holdings(owners_of(shares, problem.places or 0), problem.n) for shares in (before, after))
    for rule in in_force(problem):
        for rows in [] if rule.waivable else rule.rows(layout):
            # What a seat holds already is in the past, if a re-plan has barred it since.
            rows, held = (rows, new & ~old) if rule.marks else (rows.loosened(old), new)
            if not rows.kept(held):
                return breach(layout, rule, rows, held)
    return None


def layout_of(problem: Problem, cannot: Sequence[frozenset[int]]) -> Layout:
    layout = Layout.unanswered(problem)
    for seat, places in enumerate(cannot):
        layout.cannot[seat, list(places)] = True
    return layout
