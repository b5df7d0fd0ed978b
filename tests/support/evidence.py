"""Evidence about any allocation, fair or not, for testing the certificate apart from every protocol."""

from itertools import pairwise, permutations

import numpy as np

from ripplecut.server.division.certificate.certify import certify
from ripplecut.server.division.certificate.evidence import Evidence
from ripplecut.server.division.knowledge import Answer, Knowledge
from ripplecut.server.division.protocol import ends_of
from ripplecut.server.division.queries import Eval
from tests.support.play import problem_of, truthful


def knowing(valuation, queries, resolution=0.0, reply=truthful):
    """What is known of a seat that has answered these queries."""
    answers = [Answer(k, query, reply(valuation, query, resolution)) for k, query in enumerate(queries)]
    return Knowledge(resolution, answers)


def audit(shares):
    """The queries of an audit, which leaves out the last piece."""
    return [Eval(*piece) for piece in pairwise(ends_of(shares)[:-1])]


def certificate(promise, seats, shares, precision=1e-6, baseline=None, mlrp_granted=False):
    problem = problem_of(len(seats), baseline)
    return certify(Evidence(promise, precision, problem, seats, shares, mlrp_granted=mlrp_granted))


def audited(promise, group, shares, precision=1e-6, **more):
    seats = [knowing(valuation, audit(shares)) for valuation in group]
    return certificate(promise, seats, shares, precision, **more)


def true_values(group, shares):
    return np.array([[sum(v.eval(*piece) for piece in share) for share in shares] for v in group])


def best_least_value(group):
    """The egalitarian optimum of connected allocations, by bisection in every order of the seats."""

    def fits(order, target):
        knife = 0.0
        for valuation in order[:-1]:
            knife = valuation.cut(knife, target)
        return order[-1].eval(knife, 1) >= target

    best = 0.0
    for order in permutations(group):
        high = 1.0
        if fits(order, best + 1e-12):
            while high - best > 1e-12:
                middle = (best + high) / 2
                best, high = (middle, high) if fits(order, middle) else (best, middle)
    return best
