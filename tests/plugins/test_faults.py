"""No protocol is trusted: nonsense is never certified, and a failure stays in its own session."""

import os
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from ripplecut.server import Division, Option, Protocol, ProtocolError, Refusal, ReplayError, replay, solve
from ripplecut.server.division import protocols
from ripplecut.server.logic.recovery import restore
from tests.plugins import faulty
from tests.support import truth
from tests.support.seats import play_all
from tests.support.servers import Server, wait_until
from tests.support.transcripts import rechained, records_of

THREE = dict.fromkeys("abc", "uniform")


@pytest.mark.parametrize("name", faulty.FAULTS)
def test_solve_names_the_fault(name):
    with pytest.raises(ProtocolError) as caught:
        solve(THREE, protocol=getattr(faulty, name))
    assert caught.value.code == faulty.FAULTS[name][1]


def cells_protocol(shares, **more):
    run = faulty.returning(Division(shares, (0, 1, 2)))
    fields = {"promise": "ef1", "settings": ("cells", "max_pieces")} | more
    return Protocol(name="mine", run=run, summary="", assumptions="", citation="", **fields)


@pytest.mark.parametrize(
    ("shares", "cause"),
    [
        ((((0, 0.3),), ((0.3, 1),), ()), "inside a cell"),
        ((((0, 0.25), (0.75, 1)), ((0.25, 0.75),), ()), "at most 1"),
        ((((0, 0.25),), ((0.25, 0.5),), ((0.5, 1),)), "cannot take"),
    ],
)
def test_a_division_of_cells_must_keep_the_rules(shares, cause):
    with pytest.raises(ProtocolError, match=cause):
        solve(THREE, protocol=cells_protocol(shares), cake={"cells": 4}, max_pieces=1, cannot={"c": [3]})


def test_another_protocol_for_cells_is_never_called_the_best():
    solved = solve(THREE, protocol=cells_protocol((((0, 0.75),), (), ())), cake={"cells": 4})
    claims = solved.result["certificate"]
    assert (claims["met"], claims["gap"], claims["short"]) == (False, 0.5, ["b", "c"])
    assert (claims["best_possible"], claims["bound"], solved.result["unallocated"]) == (
        False,
        None,
        [[0.75, 1]],
    )
    assert replay(solved.transcript).result == solved.result


def test_a_promise_that_no_certificate_knows_is_refused():
    with pytest.raises(Refusal, match="promises 'bliss'"):
        solve(THREE, protocol=cells_protocol((), promise="bliss"), cake={"cells": 4})


async def test_a_faulty_protocol_fails_its_own_session_and_no_other(tmp_path):
    faults = faulty.LIVE_FAULTS | {
        name: faulty.FAULTS[name] for name in ("everything-for-all", "raising", "exiting")
    }
    entries = [f"{name} = tests.plugins.faulty:{name.replace('-', '_')}" for name in faults]
    (info := tmp_path / "faulty-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: faulty\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "\n".join(["[ripplecut.protocols]", "missing = nowhere:X", *entries])
    )
    path = os.pathsep.join(map(str, [tmp_path, Path(__file__).parents[2]]))
    bots = [{"name": name, "bot": {"valuation": "uniform"}} for name in "abc"]
    with Server(tmp_path, "--solver-seconds", "10", env={"PYTHONPATH": path}) as server:
        refused = server.http.post("/api/v1/sessions", json={"seats": bots, "protocol": "missing"})
        assert "nowhere:X cannot be loaded" in refused.json()["message"]
        sessions = {name: server.create(bots, protocol=name) for name in faults}
        # It has a solver too, but not one whose imports would count against the short limit.
        healthy = server.create(2, protocol="ordered-intervals")
        results = await play_all(server, healthy, [truth.interval(0, 0.6), truth.interval(0.3, 1)])
        assert results[0]["result"]["certificate"]["met"]
        for name, session in sessions.items():
            wait_until(lambda session=session: server.state(session)["status"] == "failed", name)
            state, held = server.state(session), replay(server.transcript(session))
            assert (held.reason_code, held.reason, held.result) == (faults[name][1], state["reason"], None)
            assert name in state["reason"]
            assert "0.37" not in state["reason"]


def test_a_typed_option_keeps_its_type_when_the_session_is_read_back():
    seen = []

    def run(seats):
        seen.append(seats.options["when"])
        return (yield from faulty.returning(Division.connected([0, 1, 2], [0.3, 0.6]))(seats))

    protocol = replace(faulty.nothing, run=run, options={"when": Option(date, None, "")})
    lines = solve(THREE, protocol=protocol, when="2027-07-03").lines
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(protocols, "versions", lambda name: {1: protocol})
        restore(lines[:5])[0].due()
    assert seen == [date(2027, 7, 3)] * 2


def test_a_check_that_raises_is_a_refusal():
    with pytest.raises(Refusal, match="ZeroDivisionError"):
        solve(THREE, protocol=replace(faulty.nothing, check=lambda *_: 1 / 0))


def test_ratings_must_match_the_cells():
    with pytest.raises(Refusal, match="4 ratings for 3 cells"):
        solve({"a": [1, 2, 3], "b": [1, 2, 3, 4]}, cake={"cells": 3})


def test_a_search_is_held_to_its_own_plan():
    records = records_of(solve({"a": [9, 1, 1], "b": [1, 1, 9]}, cake={"cells": 3}).transcript)
    plan = next(record for record in records[1:] if record["type"] == "plan")
    assert records[-1]["result"]["certificate"]["best_possible"]
    plan["numbers"][0] = 0.0
    with pytest.raises(ReplayError, match="best_possible"):
        replay(rechained(records))
