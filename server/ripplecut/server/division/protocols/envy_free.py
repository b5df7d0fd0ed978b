"""Connected envy-free shares in few questions, for any valuations."""

from functools import partial
from math import inf

from ..adaptive.envy import model_envy, propose
from ..adaptive.fallback import reserve, settle
from ..adaptive.loop import OPTIONS, Goal, refine
from ..protocol import Division, Plan, Protocol, Steps, Table


def run(table: Table) -> Steps[Division]:
    step = min(seat.resolution for seat in table.seats)  # envy of one step can be rounding alone
    goal = Goal(propose, model_envy, partial(_stated_envy, table), _opening(table.n), reserve(table.n), step)
    plan, envy = yield from refine(table, goal)
    if plan and envy <= max(table.precision, step):
        return Division.connected(plan.order, plan.cuts)
    return (yield from settle(table, plan, "envy-free"))


def _opening(n: int) -> tuple[float, ...]:
    """Thirds. Sixths or ninths save a large group rounds, and cost little beside its audit."""
    parts = 3 * min(max(n // 30, 1), 3)
    return tuple(k / parts for k in range(1, parts))


def _stated_envy(table: Table, plan: Plan) -> float:
    """The largest envy by the seats' own answers, or infinity while any value is open."""
    worst = 0.0
    for own, seat in enumerate(table.seats[k] for k in plan.order):
        values = [value for value in seat.values([0.0, *plan.cuts, 1.0]) if value is not None]
        if len(values) < table.n:
            return inf
        worst = max(worst, max(values) - values[own])
    # As in the certificate, 0.22 - 0.2 must not exceed 0.02.
    return round(worst, 10) if table.resolution >= 1e-6 else worst


PROTOCOL = Protocol(
    name="envy-free",
    run=run,
    promise="envy-free",
    summary="One connected piece each, and nobody prefers another's. Asks few questions, in few rounds.",
    assumptions="None. Past its query budget it settles for a proportional allocation.",
    citation="Ripplecut's own method, after the ripple divisions of Barman and Rathi (2020).",
    adaptive=True,
    options=OPTIONS,
)
