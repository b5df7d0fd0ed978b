"""The next plan of `egalitarian`."""

from collections.abc import Sequence
from math import inf

import numpy as np

from ..arrays import Floats, Ints
from ..protocol import Plan
from .fallback import own_values
from .grid import roundings
from .knife import best_order, equitable
from .loop import TERCILES
from .model import Model
from .proposal import is_final, proposal
from .questions import asking, is_futile, own_ends


def model_shortfall(model: Model, plan: Plan) -> float:
    """How far the plan's least value is below the model's optimum. A final plan must be measured."""
    if is_final(plan) and None in own_values(model.knowledge, plan):
        return inf
    order = _order(model, (), model.refutes_mlrp())
    best = model.own_values(order, equitable(model, order)).min()
    return float(best - model.own_values(plan.order, plan.cuts).min())


def propose(model: Model, history: Sequence[Plan]) -> Plan:
    refuted = model.refutes_mlrp()
    if refuted and is_futile(model, history):
        return history[-1]
    order = _order(model, history, refuted)
    cuts = equitable(model, order)
    optimum = model.own_values(order, cuts).min()
    # Two rounded values can differ by a step for no reason, so people are not pressed beyond two.
    enough = max(model.precision, 2 * model.resolutions.max()) + 1e-9 * model.resolutions.max()
    for plan in history[::-1][:8]:
        own = [value for value in own_values(model.knowledge, plan) if value is not None]
        # In MLRP order, no division gives everyone more than the greatest of these values.
        top = optimum if refuted else max(own, default=inf) if plan.order == tuple(order) else inf
        if len(own) == model.n and top - min(own) <= enough:
            return proposal(plan.order, plan.cuts, final=not plan.numbers)
    if model.resolutions.any():
        cuts = _rounded(model, order, cuts, enough)
    wanted = own_ends(model.n) & model.is_open(order[:, None], cuts)
    if not wanted.any() or model.resolutions.all():
        return proposal(order, cuts)
    return asking(model, history, order, cuts, wanted)


def _order(model: Model, history: Sequence[Plan], refuted: bool) -> Ints:
    order = model.median_order(TERCILES)
    if refuted:
        return best_order(model, np.array(history[-1].order) if history else order)
    return model.as_shown(order)


def _rounded(model: Model, order: Ints, cuts: Floats, enough: float) -> Floats:
    ways, ranks = roundings(model, cuts, 24)
    best: Floats = ways[(np.ptp(model.own_values(order, ways), axis=1) / enough + 0.06 * ranks).argmin()]
    return best
