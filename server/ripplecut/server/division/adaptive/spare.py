"""Hand on cake that is worthless to its owner.

Equal values are what proves an egalitarian optimum. Where densities vanish, though, they can be equal only
because one seat holds cake that it does not want and its neighbour does.
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Ints
from ..certificate.certify import certify
from ..certificate.evidence import Evidence
from ..problem import Problem
from ..protocol import Division, Plan
from .fallback import own_values
from .grid import on_grid
from .model import Model
from .proposal import proposal

_ATTEMPTS = 2
_WORTHWHILE = 0.02  # the least gain that is worth another round


def propose(proved: Plan, model: Model, history: Sequence[Plan]) -> Plan:
    """A division that betters `proved` for some seats and is as good for the worst off; else `proved`."""
    if history and _holds(model, history[-1], proved):
        return proposal(history[-1].order, history[-1].cuts, final=True)
    order, cuts = np.array(proved.order), np.array(proved.cuts)
    own = model.own_values(order, cuts)
    floor = own.min() - np.clip(model.precision - np.ptp(own), 0, model.precision / 2) / 2
    if len(history) < _ATTEMPTS and len(spare := _spare_cuts(model, order, cuts, floor)):
        ends = np.concatenate([[0.0], cuts, [1.0]])
        for k in (*range(spare[0], model.n - 1), *range(spare[-1], -1, -1)):
            ends[k + 1] = _best_cut(model, order[k : k + 2], ends[k : k + 3], floor)
        if (model.own_values(order, ends[1:-1]) - own).max() > max(_WORTHWHILE, 2 * model.precision):
            return proposal(order, ends[1:-1])
    return proposal(order, cuts, final=True)


def _room(model: Model, pair: Ints, ends: Floats, floor: float) -> tuple[Floats, Floats]:
    """How far left and right the cut between two seats can go, if each must keep `floor`."""
    return (
        model.quantile(pair[0], model.cdf(pair[0], ends[0]) + floor),
        model.quantile(pair[1], model.cdf(pair[1], ends[2]) - floor),
    )


def _spare_cuts(model: Model, order: Ints, cuts: Floats, floor: float) -> Ints:
    pairs = np.array([order[:-1], order[1:]])
    left, right = _room(
        model, pairs, np.array([np.append(0, cuts[:-1]), cuts, np.append(cuts[1:], 1)]), floor
    )
    return np.flatnonzero((model.cdf(pairs, right) - model.cdf(pairs, left)).max(0) > _WORTHWHILE)


def _best_cut(model: Model, pair: Ints, ends: Floats, floor: float) -> float:
    """The cut with the best product of the two values, clear of the room's edges, which are only guessed."""
    left, right = _room(model, pair, ends, floor)
    trials = left + (right - left) * np.linspace(0.2, 0.8, 13)
    if step := model.resolutions.max():
        trials = on_grid(trials, step)
    trials = np.append(ends[1], trials[(max(left, ends[0]) <= trials) & (trials <= min(right, ends[2]))])
    first = model.cdf(pair[0], trials) - model.cdf(pair[0], ends[0])
    products = first * (model.cdf(pair[1], ends[2]) - model.cdf(pair[1], trials))
    return float(trials[products.argmax() if products.max() > 1.01 * products[0] else 0])


def _holds(model: Model, plan: Plan, proved: Plan) -> bool:
    """Whether the answers show the plan to be as good as `proved` for the worst off."""
    least, before = (min(value or 0.0 for value in own_values(model.knowledge, p)) for p in (plan, proved))
    return least >= before - model.precision / 2 and _is_met(model, plan) >= _is_met(model, proved)


def _is_met(model: Model, plan: Plan) -> bool:
    shares = Division.connected(plan.order, plan.cuts).shares
    problem = Problem(tuple(map(str, range(model.n))))
    return certify(Evidence("egalitarian", model.precision, problem, model.knowledge, shares))["met"]
