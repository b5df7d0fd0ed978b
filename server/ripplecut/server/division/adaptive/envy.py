"""The next plan of `envy-free`: of the model's envy-free allocations, the one that is cheapest to prove."""

from collections.abc import Sequence
from math import inf

import numpy as np

from ..arrays import Floats
from ..protocol import Plan
from .descent import envy
from .forecast import forecast, telling
from .grid import roundings
from .model import Model
from .proposal import is_final, proposal
from .questions import asking, is_futile, is_guarded
from .search import Allocations, in_any_order, in_mlrp_order, rows

_FEW_SEATS = 4  # so few are searched in every order, whether or not they seem to have MLRP
_ORDERED_AUDITS = 3  # after so many failed audits, the MLRP order is no longer trusted
_RETRY = 6.0  # about what a failed attempt costs, in queries a seat


def model_envy(model: Model, plan: Plan) -> float:
    """The plan's largest envy if the model were true. Only answers can end this search, not a plan."""
    return inf if is_final(plan) else float(envy(model, np.array(plan.order), np.array(plan.cuts)))


def propose(model: Model, history: Sequence[Plan]) -> Plan:
    audited = [plan for plan in history if not plan.numbers]
    ordered = model.n > _FEW_SEATS and len(audited) < _ORDERED_AUDITS and not model.refutes_mlrp()
    if not ordered and is_futile(model, history):
        return history[-1]
    orders, cuts = (in_mlrp_order if ordered else in_any_order)(model, history)
    costs = _costs(model, audited, (orders, cuts), ordered)
    if model.resolutions.any():
        cheapest = np.argsort(costs, kind="stable")[: rows(model, 3)]
        ways, ranks = zip(*(roundings(model, row, rows(model, 24)) for row in cuts[cheapest]), strict=True)
        orders, cuts = np.repeat(orders[cheapest], len(ways[0]), 0), np.concatenate(ways)
        costs = _costs(model, audited, (orders, cuts), ordered) + 0.3 * np.concatenate(ranks)
    best = costs.argmin()
    outlook = forecast(model, orders[best], cuts[best], ordered)
    wanted = telling(outlook)
    # The audit grows with n and a retry does not, so large groups wait until they are surer.
    likely = outlook.risks.sum() < min(0.5, 5 / model.n)
    little_more = wanted.sum() >= 0.7 * outlook.unknown.sum() and not is_guarded(history)
    if likely or little_more or not wanted.any():
        return proposal(orders[best], cuts[best])
    return asking(model, history, orders[best], cuts[best], wanted)


def _costs(model: Model, disproved: Sequence[Plan], allocations: Allocations, near: bool) -> Floats:
    """The queries a seat that each allocation may take to prove. Those with envy rank last, by their envy."""
    orders, cuts = allocations
    risks, unknown = forecast(model, orders, cuts, near)
    costs: Floats = unknown.sum((1, 2)) / model.n + _RETRY * risks.sum((1, 2))
    excess = envy(model, orders, cuts, near) / model.precision
    costs += np.where(excess > 1, 1e6 * excess, 0.0)
    for plan in disproved:
        costs[(cuts == plan.cuts).all(1) & (orders == plan.order).all(1)] = np.inf
    return costs
