"""The ask-and-refine loop that all adaptive protocols share."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import Annotated, NamedTuple

from pydantic import Field

from ..knowledge import Knowledge
from ..protocol import Option, Plan, Steps, Table
from ..queries import Query
from .grid import even_points
from .model import Model
from .notes import PROPOSALS, note_opening, note_proposal
from .proposal import cuts_at, evals, is_final, is_sound, queries_of

OPTIONS = {
    "query_budget": Option(
        Annotated[int, Field(strict=True, ge=1, le=100_000)] | None,
        None,
        "The most queries that a seat is asked before the protocol settles for less.",
    )
}
"""Of every protocol that runs this loop."""

Proposer = Callable[[Model, Sequence[Plan]], Plan]

_PATIENCE = 3
"""The loop ends after so many plans in a row that ask nothing, or after so many if the gap is bearable."""
_MAX_PLANS = 150
_SLIDER = 1e-3  # a seat that rounds at least this coarsely is taken for a person

TERCILES = (1 / 3, 2 / 3)


@dataclass(frozen=True)
class Goal:
    """What a protocol brings to the loop."""

    propose: Proposer
    """Given the model and the earlier plans, the next `proposal`. It runs in a worker: keep it picklable."""
    shortfall: Callable[[Model, Plan], float]
    """A plan's distance from the promise if the model were true. Replay judges recorded plans by it."""
    gap: Callable[[Plan], float] = lambda plan: inf
    """A plan's distance from the promise as the answers show it, or infinity. IEEE arithmetic only."""
    opening: tuple[float, ...] = (0.5,)
    """The levels whose positions exact seats are asked for first."""
    reserve: int = 0
    """Queries a seat to leave unspent, for whatever the protocol does after the loop."""
    bearable: float = 0.0
    """A gap that will do after a few attempts, even if the precision is finer."""
    chapter: tuple[str, str] = PROPOSALS
    """What a replay calls this loop, and says of it."""


class Outcome(NamedTuple):
    """The plan with the least gap, the latest among equals. It is None if the budget allowed no plan."""

    plan: Plan | None
    gap: float


def query_budget(table: Table, seat: int) -> int:
    """The most queries that a seat is asked. People tire sooner than programs."""
    if (budget := table.options["query_budget"]) is not None:
        return int(budget)
    return 10 * table.n if table.seats[seat].resolution >= _SLIDER else 200 + 10 * table.n


def refine(table: Table, goal: Goal) -> Steps[Outcome]:
    """Propose and ask until a plan is final or within the precision, or the budget or the ideas run out."""
    best, idle = Outcome(None, inf), 0
    history: list[Plan] = []
    queries = _opening(table, goal)
    if not _affordable(table, queries, goal.reserve):
        return best
    table.chapter(*goal.chapter)
    yield from table.ask(queries)
    note_opening(table, queries)
    while best.gap > table.precision and idle < _PATIENCE and len(history) < _MAX_PLANS:
        plan = yield from table.think(
            partial(_solve, goal.propose, table.seats, table.precision, tuple(history)),
            partial(_as_good, goal.shortfall, table.seats, table.precision),
        )
        if is_final(plan):
            note_proposal(table, plan, len(history) + 1)
            return Outcome(plan, goal.gap(plan))
        history.append(plan)
        queries = queries_of(plan, table.seats)
        affordable = _affordable(table, queries, goal.reserve)
        if affordable:
            yield from table.ask(queries)
        note_proposal(table, plan, len(history))
        if (gap := goal.gap(plan)) <= best.gap:
            best = Outcome(plan, gap)
        if not affordable or (len(history) >= _PATIENCE and best.gap <= goal.bearable):
            break
        idle = 0 if queries else idle + 1
    return best


def _opening(table: Table, goal: Goal) -> list[tuple[int, Query]]:
    queries = []
    for k, seat in enumerate(table.seats):
        if seat.resolution:
            queries += evals(k, seat, even_points(max(table.n, 3), table.resolution))
        else:
            queries += cuts_at(k, seat, goal.opening)
    return queries


def _affordable(table: Table, queries: Sequence[tuple[int, Query]], reserve: int) -> bool:
    for k, count in Counter(k for k, _ in queries).items():
        spent = len(table.seats[k].answers) + len(table.seats[k].contradictions)
        if spent + count + reserve > query_budget(table, k):
            return False
    return True


def _solve(propose: Proposer, seats: Sequence[Knowledge], precision: float, history: Sequence[Plan]) -> Plan:
    return propose(Model(seats, precision), history)


def _as_good(
    shortfall: Callable[[Model, Plan], float],
    seats: Sequence[Knowledge],
    precision: float,
    recorded: Plan,
    recomputed: Plan,
) -> bool:
    """Another machine's last digits can lead a search to another solution, but not to a much worse one."""
    model = Model(seats, precision)
    if not is_sound(recorded, model.n):
        return False
    margin = max(precision, 2 * float(model.resolutions.max()))
    return shortfall(model, recorded) <= 2 * max(shortfall(model, recomputed), 0.0) + margin
