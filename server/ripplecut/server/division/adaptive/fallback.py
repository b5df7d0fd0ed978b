"""What an adaptive protocol returns when it cannot show its promise: at least a proportional share each."""

from collections.abc import Sequence

from ..knowledge import Knowledge
from ..protocol import Division, Plan, Steps, Table
from ..protocols import even_paz


def reserve(n: int) -> int:
    """The most queries that `settle` and the audit after it put to one seat."""
    return 2 * (n - 1).bit_length() - 1 + n - 1


def own_values(seats: Sequence[Knowledge], plan: Plan) -> list[float | None]:
    """What each piece is worth to the seat that gets it, where the answers say so."""
    points = [0.0, *plan.cuts, 1.0]
    values = []
    for k, seat in enumerate(seats[seat] for seat in plan.order):
        value = seat.value(points[k], points[k + 1])
        values.append(seat.values(points)[k] if value is None else value)
    return values


def settle(table: Table, plan: Plan | None, aim: str) -> Steps[Division]:
    """The plan if the answers show it to be proportional, and otherwise Even and Paz's division."""
    explanation = (
        f"The search for {aim} shares reached its limit of queries or rounds, "
        "so it settled for proportional ones."
    )
    if plan is not None and _proportional(table, plan):
        return Division.connected(plan.order, plan.cuts, explanation)
    division = yield from even_paz.as_fallback(table)
    return Division(division.shares, division.order, explanation)


def _proportional(table: Table, plan: Plan) -> bool:
    return all(
        value is not None and value >= 1 / table.n - table.seats[seat].resolution / 2 - 1e-12
        for seat, value in zip(plan.order, own_values(table.seats, plan), strict=True)
    )
