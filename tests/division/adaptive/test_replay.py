"""A transcript holds on a machine whose last digits differ, and a worsened plan does not."""

import json
from contextlib import contextmanager

import numpy as np
import pytest

from ripplecut.server import replay
from ripplecut.server.division.adaptive.model import Model
from ripplecut.server.division.protocol import Think
from ripplecut.server.errors import ReplayError
from ripplecut.server.logic.events import Answered, Asked, Planned
from ripplecut.server.logic.local import solve
from ripplecut.server.logic.recovery import restore
from ripplecut.server.logic.settings import Settings
from ripplecut.server.logic.strategies import truthful
from ripplecut.server.logic.transcript import link
from tests.support.truth import draw, interval, polynomial

PROTOCOLS = ["envy-free", "egalitarian"]

GROUPS = {
    "smooth": draw("gaussian-narrow", 5, 1),
    "steps": draw("steps", 8, 2),
    "sharp": draw("sharp", 4, 3),
    "arbitrary": draw("arbitrary", 5, 4),
    "twins": draw("arbitrary", 2, 5) * 2,
    "identical": [polynomial(0.5, 1)] * 4,
    "gaps": [interval(0.8, 0.9), interval(0.1, 0.2), interval(0.15, 0.5)],
}


@contextmanager
def other_machine(seed):
    """Every number that the model gives the solvers is off by about 1e-13."""
    rng = np.random.default_rng(seed)

    def shaken(method):
        def call(*arguments):
            exact = np.array(method(*arguments))
            return exact * (1 - 2e-13 * rng.random(exact.shape))

        return call

    with pytest.MonkeyPatch.context() as patch:
        for name in ("curve", "quantile"):
            patch.setattr(Model, name, shaken(getattr(Model, name)))
        yield


def solved(protocol, group):
    seats = [{"name": f"p{k}"} for k in range(len(group))]
    return solve(Settings.model_validate({"protocol": protocol, "seats": seats}), group)


def plans(lines):
    return [record for record in map(json.loads, lines[1:]) if record["type"] == "plan"]


def ending_with(lines, forged):
    """The transcript up to a forged event, with a hash chain that holds."""
    kept = lines[: forged["seq"]]
    forged = {key: value for key, value in forged.items() if key != "hash"}
    return [*kept, json.dumps(forged | {"hash": link(json.loads(kept[-1])["hash"], forged)})]


@pytest.mark.parametrize("kind", GROUPS)
@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_transcripts_hold_between_machines(protocol, kind):
    here = solved(protocol, GROUPS[kind])
    with other_machine(1):
        there = solved(protocol, GROUPS[kind])
        assert replay(here.lines).result == here.result
    assert replay(there.lines).result == there.result
    assert [plan["cuts"] for plan in plans(here.lines)] != [plan["cuts"] for plan in plans(there.lines)]


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_session_goes_on_after_a_crash_on_another_machine(protocol):
    group = GROUPS["smooth"]
    lines = solved(protocol, group).lines
    with other_machine(2):
        game, chain = restore(lines := lines[: plans(lines)[0]["seq"] + 1])
        while isinstance(due := game.due(), Think | Asked):
            game.apply(event := Planned.of(due.solve()) if isinstance(due, Think) else due)
            lines.append(chain.extend(event))
            for posed in due.queries if isinstance(due, Asked) else ():
                reply = truthful(group[int(posed.seat[1:])], posed.query)
                lines.append(chain.extend(game.apply(Answered(posed.seat, posed.id, *posed.fields(reply)))))
        assert due()["certificate"]["met"]
    assert replay(lines).status == "running"


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_another_order_of_identical_seats_is_as_good(protocol):
    lines = solved(protocol, GROUPS["identical"]).lines
    plan = plans(lines)[0]
    assert replay(ending_with(lines, plan | {"order": plan["order"][::-1]})).status == "running"


FORGERIES = {
    "a moved cut": lambda plan: {"cuts": [plan["cuts"][0] / 2, *plan["cuts"][1:]]},
    "a reversed order": lambda plan: {"order": plan["order"][::-1]},
    "a seat served twice": lambda plan: {"order": [plan["order"][1], *plan["order"][1:]]},
    "a missing cut": lambda plan: {"cuts": plan["cuts"][1:]},
    "a question outside the cake": lambda plan: {"numbers": [0.0, 0.0, 1.5]},
    "an early end": lambda plan: {"numbers": [-1.0]},
}


@pytest.mark.parametrize("forgery", FORGERIES)
@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_worsened_plan_is_refused(protocol, forgery):
    lines = solved(protocol, GROUPS["smooth"]).lines
    plan = plans(lines)[0]
    with pytest.raises(ReplayError, match="this plan does not follow") as caught:
        replay(ending_with(lines, plan | FORGERIES[forgery](plan)))
    assert caught.value.seq == plan["seq"]
