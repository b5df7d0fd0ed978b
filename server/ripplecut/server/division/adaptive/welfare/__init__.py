"""The adaptive search for the greatest utilitarian or Nash welfare. See docs/explanation/welfare.md.

Each round takes the best allocation that the answers support, and works out the gap that the certificate
would give it. The model only chooses the questions, so its errors cost rounds and never the truth.
"""

from collections.abc import Sequence
from functools import partial
from math import inf, log10

import numpy as np

from ...protocol import Division, Plan, Steps, Table
from ..grid import on_grid
from ..loop import Goal, refine
from ..model import Model
from ..proposal import is_final, proposal
from .incumbent import Incumbent
from .objectives import CLEAR_GAIN, Objective
from .questions import Question, questions, spread
from .reorder import search

_MOST_ROUNDS = 60
_OPENING_POINTS = 3
_VAGUE = 0.1  # with a wider gap, the model's guess may be a better allocation than any that was measured

_SPENT = "The search stopped at the query budget."


def maximise(objective: Objective, table: Table) -> Steps[Division]:
    goal = Goal(partial(_propose, objective), partial(_shortfall, objective), reserve=table.n - 1)
    plan, _ = yield from refine(table, goal)
    if plan is None:
        return Division.connected(range(table.n), [k / table.n for k in range(1, table.n)], _SPENT)
    return Division.connected(plan.order, plan.cuts, None if is_final(plan) else _SPENT)


def _propose(objective: Objective, model: Model, history: Sequence[Plan]) -> Plan:
    incumbent = Incumbent.of(objective, model)
    if incumbent.settled:
        return proposal(incumbent.order, incumbent.cuts, final=True)
    if incumbent.ceiling is None:
        order, cuts, batches = search(objective, model, incumbent, history)
    else:
        order, cuts = incumbent.order, incumbent.cuts
        if incumbent.gap > _VAGUE:
            cuts = objective.likely_cuts(model, order, cuts)
        batches = questions(objective, model, incumbent, len(history))
    if incumbent.medians_only and not history and (asks := _open(model, spread(model, _OPENING_POINTS))):
        return proposal(order, cuts, prefixes=asks)
    if len(history) < _most_rounds(model, incumbent):
        for batch in batches:
            if asks := _open(model, batch):
                return proposal(order, cuts, prefixes=asks)
    return proposal(order, cuts, final=True)


def _most_rounds(model: Model, incumbent: Incumbent) -> float:
    """Rounded answers soon have no more to tell, unless a certificate is within reach."""
    if not (step := model.resolutions.max()):
        return _MOST_ROUNDS
    return min(round(-log10(step) * (3.5 if incumbent.gap < 2.5 * model.precision else 1.5)), _MOST_ROUNDS)


def _open(model: Model, asks: Sequence[Question]) -> list[Question]:
    """The questions that are still open, at round positions if anyone answers on a slider."""
    seats, points = [seat for seat, _ in asks], np.array([x for _, x in asks])
    if step := model.resolutions.max():
        points = on_grid(points, step)
    unique = sorted(set(zip(seats, points.tolist(), strict=True)))
    return [(seat, x) for seat, x in unique if model.knowledge[seat].value(0.0, x) is None]


def _shortfall(objective: Objective, model: Model, plan: Plan) -> float:
    """What replay holds against a plan: asking on when certified, stopping early, or a poor allocation."""
    incumbent = Incumbent.of(objective, model)
    if incumbent.settled and not is_final(plan):
        return inf
    if is_final(plan) and (incumbent.settled or (incumbent.ceiling and not model.resolutions.any())):
        return incumbent.gap_of(objective, plan.order, plan.cuts)
    measured = objective.loss(model, incumbent.order, incumbent.cuts)
    return objective.loss(model, plan.order, plan.cuts) - measured - 2 * CLEAR_GAIN
