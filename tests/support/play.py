"""Drive a protocol through memory, with valuations that have `eval` and `cut`."""

import pickle
from dataclasses import dataclass

import numpy as np
from msgspec.structs import astuple

from ripplecut.server.division.certificate.certify import certify
from ripplecut.server.division.certificate.evidence import Evidence
from ripplecut.server.division.knowledge import Answer, Knowledge
from ripplecut.server.division.problem import Problem
from ripplecut.server.division.protocol import Ask, Division, Table, Think
from ripplecut.server.division.protocols import find
from ripplecut.server.division.queries import Eval
from ripplecut.server.division.run import Run


@dataclass
class Played:
    division: Division
    certificate: dict
    table: Table
    queries: int
    rounds: int
    values: np.ndarray
    """The true value of seat j's share to seat i, at [i, j]."""

    @property
    def envy(self):
        return float((self.values.max(1) - self.values.diagonal()).max())

    @property
    def cuts(self):
        return self.division.points()[1:-1]


def truthful(valuation, query, resolution=0.0):
    is_eval = isinstance(query, Eval)
    reply = valuation.eval(query.start, query.end) if is_eval else valuation.cut(query.start, query.value)
    if resolution:
        reply = min(1.0, round(reply / resolution) * resolution)
    return float(reply if is_eval else max(reply, query.start))


def assert_tiles(shares):
    pieces = sorted(piece for share in shares for piece in share)
    assert [start for start, _ in pieces] == [0, *(end for _, end in pieces[:-1])]
    assert pieces[-1][1] == 1
    assert all(type(start) is type(end) is float and start < end for start, end in pieces)


def problem_of(n, baseline=None):
    return Problem(tuple(f"p{k}" for k in range(n)), baseline=baseline)


def table_for(name, seats, precision, baseline=None, **options):
    return Table(seats, precision, problem_of(len(seats), baseline), find(name).options_from(options))


def play(name, group, precision=1e-6, resolution=0.0, audit=True, reply=truthful, lenient=False, **options):
    """Run a protocol to its end. With `lenient`, contradictions are kept, as a study may keep them."""
    protocol = find(name)
    table = table_for(name, [Knowledge(resolution) for _ in group], precision, **options)
    run, queries, rounds = Run(protocol, table, audit), 0, 0
    while isinstance(step := run.step, Ask | Think):
        if isinstance(step, Think):
            run.resume(pickle.loads(pickle.dumps(step.solve))())
            continue
        rounds += 1
        for seat, query in step.queries:
            assert all(type(x) is float and 0 <= x <= 1 for x in astuple(query)), f"cannot send {query}"
            assert not isinstance(query, Eval) or query.start < query.end
            queries += 1
            answer = Answer(queries, query, reply(group[seat], query, resolution))
            conflict = table.seats[seat].learn(answer, insist=lenient)
            assert lenient or conflict is None, f"{answer} was called inconsistent with {conflict}"
        run.resume()
    assert_tiles(step.shares)
    evidence = Evidence(
        protocol.promise, precision, table.problem, table.seats, step.shares, (), protocol.assumes_mlrp
    )
    values = np.array([[sum(v.eval(*piece) for piece in share) for share in step.shares] for v in group])
    return Played(step, certify(evidence), table, queries, rounds, values)
