"""Play a protocol among seats that each have their own resolution and may be noisy, and time its solver."""

from dataclasses import dataclass
from time import process_time

import numpy as np

from ripplecut.server.division.knowledge import Answer, Knowledge
from ripplecut.server.division.protocol import Division, Think
from ripplecut.server.division.protocols import find
from ripplecut.server.division.queries import Eval
from ripplecut.server.division.run import Run
from tests.support.evidence import certificate, true_values
from tests.support.play import Played, assert_tiles, table_for, truthful


@dataclass
class Simulated(Played):
    thinking: float
    """The most CPU seconds that solvers took between two rounds."""


def simulate(name, group, precision, resolutions=0.0, noise=0.0, clamped=True, seed=0, **options):
    """`noise` is the standard deviation of an error in every reply.

    A `clamped` seat moves its reply into the allowed range, as the page has it do. Otherwise its
    contradictions are kept, as a study may keep them.
    """
    seats = [Knowledge(step) for step in np.broadcast_to(resolutions, len(group)).tolist()]
    run = Run(find(name), table_for(name, seats, precision, **options))
    rng, queries, thinking = np.random.default_rng(seed), 0, [0.0]
    while not isinstance(step := run.step, Division):
        if isinstance(step, Think):
            began = process_time()
            plan = step.solve()
            thinking[-1] += process_time() - began
            run.resume(plan)
            continue
        for k, query in step.queries:
            reply = _rounded(truthful(group[k], query) + rng.normal(0, noise), seats[k].resolution)
            low, high = seats[k].allowed(query) if noise and clamped else _range(query)
            queries += 1
            seats[k].learn(Answer(queries, query, min(max(reply, low), high)), insist=True)
        thinking.append(0.0)
        run.resume()
    assert_tiles(step.shares)
    claims, values = (
        certificate(find(name).promise, seats, step.shares, precision),
        true_values(group, step.shares),
    )
    return Simulated(step, claims, run.table, queries, len(thinking) - 1, values, max(thinking))


def _rounded(reply, step):
    return round(reply / step) * step if step else reply


def _range(query):
    return 0.0 if isinstance(query, Eval) else query.start, 1.0
