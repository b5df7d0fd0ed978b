"""Protocols that go wrong in every way that we know of. Each fails only its own session."""

import os
import time
from math import nan

from ripplecut.server import Division, Eval, Plan, Protocol

WHOLE = ((0.0, 1.0),)


def returning(division):
    def run(seats):
        yield from seats.eval(0, 0, 0.5)
        return division

    return run


def thinking(solver):
    def run(seats):
        yield from seats.think(solver)
        return Division.connected([0, 1, 2], [0.3, 0.6])

    return run


def quoting(seats):
    secret = yield from seats.eval(0, 0, 0.37)
    raise KeyError(secret)


def quitting(seats):
    yield from seats.eval(0, 0, 0.5)
    raise SystemExit(1)


def looping(seats):
    while True:
        yield from seats.eval(0, 0, 0.5)


def sleep():
    time.sleep(600)


def die():
    os._exit(1)


def not_a_number():
    return Plan(cuts=(nan,))


FAULTS = {
    "everything-for-all": (returning(Division((WHOLE,) * 3, (0, 1, 2))), "bad_division"),
    "a-hole": (returning(Division((((0, 0.3),), ((0.4, 0.6),), ((0.6, 1),)), (0, 1, 2))), "bad_division"),
    "a-seat-short": (returning(Division.connected([0, 1], [0.5])), "bad_division"),
    "cuts-out-of-order": (returning(Division.connected([0, 1, 2], [0.6, 0.3])), "bad_division"),
    "a-cut-outside": (returning(Division.connected([0, 1, 2], [0.5, 1.5])), "bad_division"),
    "a-cut-nowhere": (returning(Division.connected([0, 1, 2], [0.5, nan])), "bad_division"),
    "a-wrong-order": (returning(Division((WHOLE, (), ()), (0, 0, 1))), "bad_division"),
    "nothing": (returning(None), "bad_division"),
    "raising": (quoting, "protocol_error"),
    "exiting": (quitting, "protocol_error"),
    "no-generator": (lambda seats: 1 / 0, "protocol_error"),
    "a-stranger": (lambda seats: seats.eval(-1, 0, 0.5), "protocol_error"),
    "beyond-the-cake": (lambda seats: seats.ask([(0, Eval(0.5, 1.5))]), "protocol_error"),
    "a-plan-of-nan": (thinking(not_a_number), "protocol_error"),
}
LIVE_FAULTS = {
    "spinning": (looping, "solver_timeout"),
    "sleeping": (thinking(sleep), "solver_timeout"),
    "dying": (thinking(die), "protocol_error"),
    "unpicklable": (thinking(lambda: Plan()), "protocol_error"),
}


def __getattr__(name):
    if (fault := (FAULTS | LIVE_FAULTS).get(name := name.replace("_", "-"))) is None:
        raise AttributeError(name)
    return Protocol(name=name, run=fault[0], promise="envy-free", summary="", assumptions="", citation="")
