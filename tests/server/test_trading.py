"""Negotiation on a real server."""

import sqlite3
from contextlib import AsyncExitStack, asynccontextmanager, closing

import psutil
import pytest

from ripplecut.server import ReplayError, replay
from tests.support import truth
from tests.support.seats import play_all, reply_to
from tests.support.servers import Server, wait_until
from tests.support.transcripts import rechained, records_of
from tests.support.visits import divided, owners, rate, seated, shares, visit

RATINGS = [[6, 4, 1, 1, 0, 0], [1, 1, 6, 4, 0, 0], [0, 0, 1, 1, 6, 4]]


@asynccontextmanager
async def everyone(server, session):
    """A connection for each seat, which has read all that its hello drew."""
    async with AsyncExitStack() as stack:
        wires = [
            await stack.enter_async_context(seated(server, seat))
            for seat in session["seats"]
            if seat["token"]
        ]
        for wire in wires:
            await wire.skip_to("agreement")
        yield wires


async def accept(wire):
    offered = await wire.skip_to("offered")
    await wire.send(type="vote", offer=offered["offer"], accept=True)
    return offered


def standing(server, session):
    state, held = server.state(session), replay(server.transcript(session), strict=True)
    assert (held.result, held.digest, held.agreed) == (state["result"], state["digest"], state["agreed"])
    return state["result"]


async def test_a_trade_across_a_crash_is_on_the_record(tmp_path):
    with Server(tmp_path) as server:
        session = await divided(server, RATINGS, negotiate=True, max_pieces=1)
        offer = {"type": "offer", "shares": shares("010122", 0, 1), "note": "=1+1 <b>", "key": "k"}
        async with everyone(server, session) as (first, second, third):
            for _ in range(2):
                await first.send(**offer)
                await first.expect("offered", offer=1, gain=pytest.approx(-3 / 12), key="k", waiting=["p1"])
            await second.expect("offered", note="=1+1 <b>", gain=pytest.approx(-5 / 12), key="")
            await third.send(type="verdict", verdict="object", note="Too late in the year")
            await third.expect("agreement", agreed=False)
        wait_until(
            lambda: "ripplecut_sessions_in_memory 0.0" in server.http.get("/metrics").text, "its release"
        )
        server.kill()
        server.start()
        async with seated(server, session["seats"][1]) as second:
            before = (await second.expect("result"))["digest"]
            await accept(second)
            await second.skip_to("settled")
            result = (await second.expect("result"))["result"]
            agreement = await second.expect("agreement", agreed=False)
            await second.send(type="vote", offer=1, accept=True)
            await second.expect("settled", outcome="adopted")
        async with everyone(server, session) as (first, _, third):
            await first.send(**offer)
            await first.expect("settled", offer=1, outcome="adopted")
            await first.send(**offer | {"shares": shares("001122", 0, 1)})
            await first.expect("error", code="bad_offer")
            await third.send(type="verdict", verdict="accept")
            await first.expect("agreement", agreed=True)
        assert {name: each["verdict"] for name, each in agreement["verdicts"].items()} == {
            "p0": "accept",
            "p1": "accept",
            "p2": "object",
        }
        assert (result["revision"], result["certificate"]["envy"], result["certificate"]["envious"]) == (
            1,
            "within-one-cell",
            ["p1"],
        )
        assert (owners(standing(server, session), 6), result["certificate"]["best_possible"]) == (
            "010122",
            False,
        )
        transcript = server.transcript(session)
    with closing(sqlite3.connect(tmp_path / "ripplecut.db")) as database:
        assert [
            seat for (seat,) in database.execute("SELECT seat FROM allocations ORDER BY piece_start")
        ] == ["p0", "p1", "p0", "p1", "p2"]
    records = records_of(transcript)
    vote = next(record for record in records[1:] if record["type"] == "vote")
    assert replay(transcript).vouched_by(before) == vote["seq"] - 1
    for forged in ([], [vote | {"seat": "p2"}], [vote | {"seat": "p0"}], [vote | {"accept": False}]):
        with pytest.raises(ReplayError):
            replay(rechained(records[: vote["seq"]] + forged + records[vote["seq"] + 1 :]))


@pytest.mark.parametrize(
    ("offer", "cause"),
    [
        (shares("000122", 0), "does not name"),
        (shares("001222", 1, 2), "maker's own"),
        (shares("0.1122", 0, 1), "go to nobody"),
        (shares("001122", 0, 1), "changes nothing"),
        ({"p0": [[0, 0.5]], "p1": [[1 / 3, 2 / 3]]}, "given twice"),
        ({"p0": [[0, 0.4]], "p1": [[0.4, 2 / 3]]}, "inside a cell"),
        ({"p0": [[1 / 3, 0]], "p1": []}, "not a piece"),
        ({"p0": [], "nobody": [[0, 1 / 3]]}, "no part"),
    ],
)
async def test_a_bad_offer_names_its_fault_and_changes_nothing(server, offer, cause):
    session = await divided(server, RATINGS, negotiate=True)
    before = server.transcript(session)
    async with everyone(server, session) as (first, *_):
        await first.send(type="offer", shares=offer)
        assert cause in (await first.expect("error", code="bad_offer"))["message"]
    assert server.transcript(session) == before


async def test_changed_plans_lead_to_suggestions_and_to_dividing_again(server):
    session = await divided(server, RATINGS, negotiate=True)
    async with everyone(server, session) as wires:
        for wire, row in zip(wires, [RATINGS[1], RATINGS[0]], strict=False):
            await wire.send(type="revise")
            await rate(wire, row)
        assert owners(standing(server, session), 6) == "001122"
        await wires[0].send(type="suggest")
        trades = (await wires[0].skip_to("suggestions"))["trades"]
        assert trades
        assert all(trade["gain"] > 0 and "p0" in trade["shares"] for trade in trades)
        await wires[2].send(type="redivide", note="Again?")
        gains = [(await accept(wire))["gain"] for wire in wires]
        assert gains == pytest.approx([8 / 12, 8 / 12, 0])
        await wires[2].skip_to("settled")
        await wires[2].send(type="redivide")
        assert "same shares" in (await wires[2].skip_to("settled"))["reason"]
        assert server.as_host("POST", session, "/close").json()["closed"]
        await wires[2].send(type="offer", shares=shares("110002", 0, 2))
        assert (await wires[2].skip_to("error"))["code"] == "session_ended"
    assert owners(standing(server, session), 6) == "110022"


async def test_a_moved_cut_is_valued_again(server):
    session, group = server.create(2, negotiate=True), [truth.polynomial(2, -2), truth.polynomial(0, 2)]
    await play_all(server, session, group)
    async with everyone(server, session) as wires:
        await wires[0].send(type="offer", shares={"p0": [[0, 0.2]], "p1": [[0.2, 1]]})
        offered = await accept(wires[1])
        assert offered["gain"] is None
        assert offered["gain_range"][0] >= 0
        for wire, valuation in zip(wires, group, strict=True):
            assert (await wire.skip_to("result"))["result"]["certificate"]["max_envy"] is None
            await wire.answer(
                *(reply_to(query, valuation) for query in (await wire.skip_to("ask"))["queries"])
            )
        result = (await wires[0].skip_to("result"))["result"]
    claims = result["certificate"]
    assert (result["revision"], claims["met"], claims["envious"]) == (1, False, ["p0"])
    assert claims["max_envy"] == pytest.approx(0.64 - 0.36)
    assert "p0" in result["explanation"]
    standing(server, session)


async def test_a_bot_votes_by_its_own_valuation(server):
    seats = [{"name": "p0"}, {"name": "p1", "bot": {"valuation": "steps:heights=1,2,5,5", "cannot": [0]}}]
    session = server.create(seats, cake={"cells": 4}, negotiate=True)
    await visit(server, session["seats"][0], [5, 5, 1, 1])
    async with everyone(server, session) as (wire,):
        for word, outcome in [("0001", "declined"), ("1011", "declined"), ("0111", "adopted")]:
            await wire.send(type="offer", shares=shares(word, 0, 1))
            assert (await wire.skip_to("settled"))["outcome"] == outcome
    assert owners(standing(server, session), 4) == "0111"
    assert server.state(session)["agreed"]


async def test_without_negotiate_nothing_can_be_offered(server):
    async with seated(server, (await divided(server, RATINGS))["seats"][0]) as wire:
        assert "revision" not in (await wire.expect("result"))["result"]
        await wire.send(type="offer", shares=shares("011122", 0, 1))
        await wire.expect("error", code="not_now")


async def test_a_crash_between_a_trade_and_its_result_mends_itself(tmp_path):
    with Server(tmp_path) as server:
        # So many cells that the certificate is made in another process, and is committed after the vote.
        ratings = [[1] * 1000] * 5
        session = await divided(server, ratings, negotiate=True, time_limit=0.1)
        before = owners(server.state(session)["result"], 1000)
        after = before.replace("0", "1", 1)
        async with everyone(server, session) as (first, second, *_):
            await first.send(type="offer", shares=shares(after, 0, 1))
            await second.skip_to("offered")
            solvers = psutil.Process(server.process.pid).children()
            for solver in solvers:
                solver.suspend()
            await second.send(type="vote", offer=1, accept=True)
            await second.skip_to("settled")
            server.kill()
            for solver in solvers:
                solver.kill()
        server.start()
        wait_until(lambda: server.state(session)["result"]["revision"] == 1, "the new result")
        assert owners(server.state(session)["result"], 1000) == after
