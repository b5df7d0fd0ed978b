"""Sealed answers and final moves."""

import json

import pytest

from ripplecut.server import ReplayError, replay
from ripplecut.server.store import read_transcript
from tests.support import truth
from tests.support.seats import play_all, reply_to
from tests.support.servers import bearer
from tests.support.transcripts import rechained, records_of
from tests.support.visits import divided, ended, owners, rate, seated, shares, visit

# No sum of these, as a part of their total, is a round number.
SECRET, OTHER = [37, 11, 2, 3], [1, 1, 7, 7]


def assert_no_secret(*texts):
    parts = {
        str(sum(SECRET[k] for k in range(4) if mask >> k & 1) / sum(SECRET))[:8] for mask in range(1, 15)
    }
    assert not [part for part in parts for text in texts if part in json.dumps(text)]


def stored(server, session):
    """The transcript as the operator gets it, from the database."""
    return "\n".join(read_transcript(server.database, session["id"])).encode()


async def test_the_host_sees_nothing_until_all_have_accepted(server):
    session = await divided(server, [SECRET, OTHER], sealed=True, negotiate=True)
    for seat in session["seats"]:
        state = server.state(session)
        assert (state["sealed"], owners(state["result"], 4)) == (True, "0011")
        assert_no_secret(state)
        assert server.as_host("GET", session, "/transcript").status_code == 409
        server.http.post("/api/v1/seat/verdict", json={"verdict": "accept"}, headers=bearer(seat["token"]))
    state = server.state(session)
    assert (state["sealed"], state["agreed"], state["closed"]) == (False, True, False)
    assert state["result"]["allocation"][0]["value"] == pytest.approx(48 / 53)
    assert replay(server.transcript(session)).agreed


@pytest.mark.parametrize("answers_again", [False, True])
async def test_a_new_link_is_not_told_the_old_answers_which_stand_until_replaced(server, answers_again):
    session = server.create(2, cake={"cells": 4}, sealed=True)
    old = await visit(server, session["seats"][0], SECRET)
    fresh = server.as_host("POST", session, "/seats/0/reissue").json()
    async with seated(server, fresh) as wire:
        assert wire.welcome["answered"] == []
        # Neither a right nor a wrong guess at an old answer is confirmed.
        await wire.answer(old[0], old[1] | {"value": 0.5})
        await wire.send(type="retract", id=old[2]["id"])
        assert [(await wire.skip_to("error"))["code"] for _ in range(3)] == ["unknown_query"] * 3
    if answers_again:
        await visit(server, fresh, [1, 1, 9, 9])
    await visit(server, session["seats"][1], [2, 2, 3, 3])
    result, row = ended(server, session)["result"], [1, 1, 9, 9] if answers_again else SECRET
    held = [rating for rating, owner in zip(row, owners(result, 4), strict=True) if owner == "0"]
    assert result["allocation"][0]["value"] == pytest.approx(sum(held) / sum(row))
    assert replay(server.transcript(session)).steps == "held"


async def test_a_new_link_learns_nothing_from_trading(server):
    session = await divided(server, [SECRET, OTHER], sealed=True, negotiate=True)
    async with seated(server, server.as_host("POST", session, "/seats/0/reissue").json()) as wire:
        result = await wire.expect("result")
        assert_no_secret(wire.welcome, result)
        ask = await wire.expect("ask", revising=True)
        await wire.send(type="offer", shares=shares("0111", 0, 1))
        assert (await wire.skip_to("offered"))["gain"] is None
        await wire.send(type="suggest")
        await wire.expect("error", code="not_now")
        await wire.send(type="revise")
        assert [answer["id"] for answer in await rate(wire, [1] * 4)] == [
            query["id"] for query in ask["queries"]
        ]
        assert (await wire.skip_to("offered"))["gain"] == -0.25
    assert server.as_host("POST", session, "/close").json()["sealed"] is False
    assert replay(server.transcript(session)).settled == {1: "lapsed"}


async def test_on_a_continuous_cake_a_new_link_starts_afresh(server):
    session, group = (
        server.create(2, protocol="ripple", precision=0.01, sealed=True),
        truth.draw("linear", 2, 0),
    )
    async with seated(server, session["seats"][1]), seated(server, session["seats"][0]) as wire:
        await wire.answer({"id": (await wire.expect("ask"))["queries"][0]["id"], "value": 0.987654})
        await wire.expect("ack")
    session["seats"][0] = server.as_host("POST", session, "/seats/0/reissue").json()
    async with seated(server, session["seats"][0]) as wire:
        assert wire.welcome["answered"] == []
    results = await play_all(server, session, group)
    assert results[0]["result"]["certificate"]["met"]
    assert replay(server.transcript(session)).steps == "held"


@pytest.mark.parametrize(
    ("retract", "early", "late"), [("any", True, True), ("round", True, False), ("never", False, False)]
)
async def test_moves_are_final_as_the_session_says(server, retract, early, late):
    session, (one, other) = server.create(2, protocol="ripple", retract=retract), truth.draw("linear", 2, 0)

    async def takes_back(wire, query):
        await wire.send(type="retract", id=query["id"])
        while (reply := await wire.receive())["type"] not in ("retracted", "error"):
            pass
        assert reply.get("code", "final") == "final"
        return reply["type"] == "retracted"

    async with seated(server, session["seats"][0]) as first, seated(server, session["seats"][1]) as second:
        query = (await first.expect("ask"))["queries"][0]
        await first.answer(reply_to(query, one))
        assert await takes_back(first, query) == early
        if early:
            query = (await first.expect("ask"))["queries"][0]
            await first.answer(reply_to(query, one))
            await first.expect("ack")
        await second.answer(reply_to((await second.expect("ask"))["queries"][0], other))
        await second.expect("ack")
        assert await takes_back(first, query) == late
    records = records_of(server.transcript(session))
    assert replay(rechained(records)).status == "running"
    if late:
        records[0]["retract"] = "round"
        with pytest.raises(ReplayError, match="final"):
            replay(rechained(records))


async def test_a_question_made_from_an_old_answer_is_not_put_to_a_new_link(server):
    session = server.create(2, protocol="ripple", sealed=True)
    async with seated(server, session["seats"][0]) as first, seated(server, session["seats"][1]) as second:
        for wire, value in ((first, 0.75), (second, 0.9)):
            await wire.answer({"id": (await wire.expect("ask"))["queries"][0]["id"], "value": value})
        assert (await first.skip_to("ask"))["queries"][0]["value"] == 0.25
    session["seats"][0] = server.as_host("POST", session, "/seats/0/reissue").json()
    async with seated(server, session["seats"][0]) as wire:
        assert [query["kind"] for query in (await wire.expect("ask"))["queries"]] == ["eval"]
    server.as_host("POST", session, "/cancel")
    assert replay(stored(server, session)).steps == "held"
