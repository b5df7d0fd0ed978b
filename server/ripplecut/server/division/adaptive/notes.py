"""What the adaptive loop tells a replay: its opening, and how each proposal fared."""

from collections.abc import Sequence
from itertools import pairwise, permutations

from ..notes import Valued
from ..protocol import Plan, Table
from ..queries import Cut, Eval, Query
from .proposal import is_final

PROPOSALS = (
    "The proposals",
    "The server fits a curve to each seat's answers, and divides the cake as if those curves were true. "
    "It asks about that proposal, and each answer mends a curve just where it matters.",
)
_FEW_SEATS = 12
"""A bound costs a search through a seat's answers, and envy takes one for each pair."""


def note_opening(table: Table, queries: Sequence[tuple[int, Query]]) -> None:
    if not table.explaining:
        return
    asked = [
        Valued(seat, query.start, query.end)
        if isinstance(query, Eval)
        else Valued(seat, query.start, table.seats[seat].recall(query) or 0.0, query.value)
        for seat, query in queries
        if isinstance(query, Eval | Cut)
    ]
    if asked:
        table.note(
            "A few questions give a first sketch of each seat's taste.", label="A sketch", compared=asked
        )


def note_proposal(table: Table, plan: Plan, number: int) -> None:
    """The envy is that of the seats' own answers, which may not cover every piece."""
    if not table.explaining:
        return
    points = [0.0, *plan.cuts, 1.0]
    held, envies, complete = [], [], True
    for place, seat in enumerate(plan.order):
        values = table.seats[seat].values(points)
        seen = [Valued(seat, *piece, value) for piece, value in zip(pairwise(points), values, strict=True)]
        held.append(own := seen[place])
        complete = complete and None not in values
        others = [(value, k) for k, value in enumerate(values) if value is not None and k != place]
        if own.value is not None and others:
            value, k = max(others)
            envies.append((value - own.value, seen[k], plan.order[k]))
    envy, coveted, owner = max(envies, default=(0.0, held[0], 0))
    most = envy if complete else _most_envy(table, held)
    if envy > 0:
        least = "" if complete else "at least "
        outcome = f"leaves envy of {least}{{1:value}}: {{2:seat}} would rather have the piece of {{3:seat}}"
        label = f"envy {least}{{1:value}}"
    elif most <= 0:
        outcome, label = "leaves no envy", "no envy"
    else:
        outcome = "leaves envy of at most {4:value}, since not every piece has been valued"
        label = "envy at most {4:value}"
    table.note(
        f"Proposal {{0}} {outcome}.{' The search has no more to ask.' if is_final(plan) else ''}",
        number,
        envy,
        coveted.seat,
        owner,
        most,
        label=f"Proposal {{0}}: {label}",
        pieces=held,
        compared=[best for excess, best, _ in envies if excess > 0],
        order=plan.order,
    )


def _most_envy(table: Table, held: Sequence[Valued]) -> float:
    """The most that the answers allow."""
    if table.n > _FEW_SEATS:
        return 1.0
    return max(
        table.seats[own.seat].bounds(other.start, other.end)[1]
        - table.seats[own.seat].bounds(own.start, own.end)[0]
        for own, other in permutations(held, 2)
    )
