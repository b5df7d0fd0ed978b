"""Sealed answers and final moves."""

import json

import pytest

from ripplecut.server import ReplayError, replay
from ripplecut.server.errors import StoreError
from ripplecut.server.store import read_transcript
from tests.support import sharing, truth
from tests.support.seats import play_all, reply_to
from tests.support.servers import bearer, wait_until
from tests.support.sharing import claim, create_group, result_of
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


def sealed_group(server, sealed, **settings):
    """A group with a result, in which p0 has answered SECRET."""
    group = create_group(server, "p0", "p1", sealed=sealed, **settings)
    tokens = [claim(server, group, name) for name in ("p0", "p1")]
    for token, row in zip(tokens, (SECRET, OTHER), strict=True):
        sharing.rate(server, token, row)
    result_of(server, group)
    return group, tokens


def say(server, token, route, **body):
    return server.http.post(f"/api/v1/seat/{route}", json=body, headers=bearer(token))


def heard(server, token):
    """All that a hello draws."""
    messages = []

    def reply(message):
        messages.append(message)
        return {"welcome": {"type": "ping"}, "pong": True}.get(message["type"])

    sharing.exchange(server, token, reply)
    return messages


def assert_sealed(server, group, *tokens):
    """No route that can be read with the host's token, the group's or one of these gives the secret away."""
    paths = [
        path for path, methods in server.http.get("/openapi.json").json()["paths"].items() if "get" in methods
    ]
    replies = [
        server.http.get(path.replace("{id}", group["id"]), headers=bearer(token))
        for token in (group["host_token"], group["group_token"], *tokens)
        for path in paths
        if path.startswith(("/api/v1/sessions/", "/api/v1/seat", "/api/v1/group"))
    ]
    assert_no_secret(*(reply.text for reply in replies), *(heard(server, token) for token in tokens))
    assert (server.state(group)["sealed"], server.as_host("GET", group, "/transcript").status_code) == (
        True,
        409,
    )


def test_a_session_that_ends_without_a_result_stays_sealed(server):
    group = create_group(server, "p0", "p1")
    sharing.rate(server, claim(server, group, "p0"), SECRET)
    assert server.as_host("POST", group, "/cancel").json()["sealed"]
    server.as_host("POST", group, "/seats/0/free").raise_for_status()
    assert_sealed(server, group, claim(server, group, "p0"))


@pytest.mark.parametrize("negotiate", [False, True])
def test_a_name_that_is_freed_after_the_end_comes_without_its_answers(server, negotiate):
    group, tokens = sealed_group(server, True, negotiate=negotiate)
    server.as_host("POST", group, "/close").raise_for_status()
    assert len(heard(server, tokens[0])[0]["answered"]) == 4
    server.as_host("POST", group, "/seats/0/free").raise_for_status()
    messages = heard(server, claim(server, group, "p0"))
    assert owners(messages[1]["result"], 4) == "0011"
    assert_no_secret(messages)


@pytest.mark.parametrize(("verdict", "opens"), [("object", False), ("accept", True)])
def test_a_host_cannot_accept_in_an_objectors_place(server, verdict, opens):
    group, tokens = sealed_group(server, True)
    say(server, tokens[0], "verdict", verdict=verdict).raise_for_status()
    for _ in range(2):  # the second time, the name's last holder has accepted
        server.as_host("POST", group, "/seats/0/free").raise_for_status()
        say(server, claim(server, group, "p0"), "verdict", verdict="accept").raise_for_status()
    assert say(server, tokens[1], "verdict", verdict="accept").json()["agreed"]
    assert server.as_host("GET", group, "/transcript").is_success == opens


def test_always_sealed_opens_only_while_everyone_consents(server):
    group, tokens = sealed_group(server, "always")
    for token in tokens:
        say(server, token, "verdict", verdict="accept").raise_for_status()
    assert server.as_host("POST", group, "/close").json()["closed"]
    assert say(server, tokens[1], "consent", consent=True).json()["consented"] == ["p1"]
    assert_sealed(server, group, tokens[1])
    with pytest.raises(StoreError, match="sealed"):
        stored(server, group)
    assert say(server, tokens[0], "consent", consent=True).json()["sealed"] is False
    assert replay(server.transcript(group)).digest == replay(stored(server, group)).digest
    assert say(server, tokens[0], "consent", consent=False).json()["sealed"] is True

    server.as_host("POST", group, "/seats/0/free").raise_for_status()
    impostor = claim(server, group, "p0")
    assert say(server, impostor, "consent", consent=True).json()["consented"] == ["p0", "p1"]
    assert_sealed(server, group, impostor)


@pytest.mark.parametrize("sealed", [True, "always"])
def test_a_sealed_result_tells_nobody_who_else_is_envious_or_by_how_much(server, sealed):
    group, tokens = sealed_group(server, sealed)
    sharing.trade(server, tokens[::-1], shares("1111", 0, 1))
    wait_until(lambda: result_of(server, group)["revision"] == 1, "the trade")
    own, other = (heard(server, token)[1]["result"] for token in tokens)
    assert (own["certificate"]["envious"], own["certificate"]["short"]) == (["p0"], ["p0"])
    link = server.http.get("/api/v1/group", headers=bearer(group["group_token"])).json()["result"]
    for result in (other, link):
        claims = result["certificate"]
        assert (claims["met"], claims["envy"], claims["envious"], claims["short"]) == (False, "more", [], [])
        assert "p0" not in result["explanation"]
        assert (claims["gap"] is None, claims["max_envy"] is None) == (sealed == "always",) * 2
