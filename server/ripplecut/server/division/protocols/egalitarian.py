"""Connected shares that make the worst-off seat as well off as can be, in few questions."""

from functools import partial
from math import inf

from ..adaptive import spare
from ..adaptive.fallback import own_values, reserve, settle
from ..adaptive.loop import OPTIONS, TERCILES, Goal, refine
from ..adaptive.maximin import model_shortfall, propose
from ..adaptive.proposal import is_final
from ..protocol import Division, Plan, Protocol, Steps, Table

_SPARE = (
    "The spare cake",
    "The worst-off seat can gain no more. Whatever cake is to spare may still help others.",
)


def run(table: Table) -> Steps[Division]:
    goal = Goal(propose, model_shortfall, partial(_lacking, table), TERCILES, reserve(table.n))
    plan, lacking = yield from refine(table, goal)
    if plan is None or not (is_final(plan) or lacking <= table.precision):
        return (yield from settle(table, plan, "egalitarian"))
    if is_final(plan):
        better, _ = yield from refine(
            table, Goal(partial(spare.propose, plan), model_shortfall, opening=(), chapter=_SPARE)
        )
        plan = better if better and is_final(better) else plan
    return Division.connected(plan.order, plan.cuts)


def _lacking(table: Table, plan: Plan) -> float:
    """What the worst-off seat lacks of the whole cake. It ranks the plans if none can be shown optimal."""
    return max(inf if value is None else 1 - value for value in own_values(table.seats, plan))


PROTOCOL = Protocol(
    name="egalitarian",
    run=run,
    promise="egalitarian",
    summary="One connected piece each, with the least value as high as it can be. Asks few questions.",
    assumptions="MLRP, for the optimum. Without it, the best order found, and no claim to be optimal.",
    citation="Ripplecut's own method, with the moving knife of Barman and Rathi (2020).",
    adaptive=True,
    options=OPTIONS,
    assumes_mlrp=True,
)
