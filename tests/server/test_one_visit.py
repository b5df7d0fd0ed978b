"""Whole cells on a real server: each seat comes once, whenever it likes."""

from datetime import UTC, datetime, timedelta

import pytest

from ripplecut.server import replay
from tests.support.seats import events_of
from tests.support.servers import Server, bearer, wait_until
from tests.support.visits import answers_to, ended, owners, rate, seated, visit

LEFT, MIDDLE, RIGHT = [5, 5, 1, 1, 1, 1], [1, 1, 5, 5, 1, 1], [1, 1, 1, 1, 5, 5]
SIX = {"cells": 6}


def soon(seconds):
    return (datetime.now(UTC) + timedelta(seconds=seconds)).isoformat()


def verified(server, session):
    """The result, which the transcript must replay to."""
    result = ended(server, session)["result"]
    assert replay(server.transcript(session), strict=True).result == result
    return result


async def test_seats_come_one_by_one_across_crashes(tmp_path, database_url):
    with Server(tmp_path, database=database_url) as server:
        session = server.create(3, cake=SIX, max_pieces=2)
        first, second, third = session["seats"]
        await visit(server, first, LEFT, cannot=[0])
        async with seated(server, second) as wire:
            await wire.answer(*answers_to(await wire.expect("ask"), MIDDLE)[:4])
            await wire.skip_to("ack")
        server.kill()
        server.start()
        assert [seat["done"] for seat in server.state(session)["seats"]] == [True, False, False]
        async with seated(server, first) as wire:
            assert [each.get("cannot", False) for each in wire.welcome["answered"]] == [True] + [False] * 5
            await wire.expect("progress", answered=["p0"], waiting=["p1", "p2"])
        assert len(await visit(server, second, MIDDLE)) == 2
        await visit(server, third, RIGHT)
        result = verified(server, session)
        assert owners(result, 6)[0] != "0" == owners(result, 6)[1]
        async with seated(server, first) as wire:
            told = (await wire.expect("result"))["result"]
        assert list(told["certificate"]["values"]) == ["p0"]
        assert not {"welfare", "bound"} & told["certificate"].keys()


async def test_answers_can_change_until_the_last_seat_has_answered(server):
    session = server.create(3, cake=SIX)
    first, second, third = session["seats"]
    await visit(server, first, RIGHT)
    async with seated(server, second) as wire:
        answers = await rate(wire, MIDDLE)
        await wire.send(type="revise")
        unanswered = await wire.skip_to("ask")
    async with seated(server, first) as wire:
        await wire.send(type="revise")
        revised = answers_to(await wire.skip_to("ask"), LEFT)
        await wire.answer(*revised[:3])
        await wire.skip_to("ack")
        await visit(server, third, RIGHT)
        assert server.state(session)["status"] == "waiting"  # a revision that has begun is waited for
        assert [seat["done"] for seat in server.state(session)["seats"]] == [False, True, True]
        await wire.answer(*revised[3:])
        await wire.skip_to("result")
    assert owners(verified(server, session), 6) == "001122"
    async with seated(server, second) as wire:
        await wire.expect("result")
        for late in ({"type": "revise"}, {"type": "retract", "id": answers[0]["id"]}):
            await wire.send(**late)
            await wire.expect("error", code="session_ended")
        await wire.answer(*answers_to(unanswered, LEFT)[:1])
        await wire.expect("error", code="session_ended")


async def test_an_answer_that_is_taken_back_is_waited_for(server):
    session = server.create(2, cake=SIX)
    async with seated(server, session["seats"][0]) as wire:
        await wire.send(type="retract", id=(await rate(wire, LEFT))[0]["id"])
        await wire.skip_to("retracted")
        await visit(server, session["seats"][1], RIGHT)
        assert server.state(session)["status"] == "waiting"
        await rate(wire, LEFT, cannot=[0])
    assert owners(verified(server, session), 6)[0] == "1"


async def test_values_must_add_up_to_one(server):
    async with seated(server, server.create(2, cake=SIX)["seats"][0]) as wire:
        await wire.answer(
            *({"id": query["id"], "value": 0.1} for query in (await wire.expect("ask"))["queries"])
        )
        refusal = await wire.skip_to("error")
    assert refusal["range"] == pytest.approx([0.5, 0.5])
    assert "add up to 1" in refusal["message"]


async def test_rounding_is_allowed_for(server):
    session, truths = server.create(2, cake={"cells": 3}), [[0.34, 0.33, 0.33], [0.44, 0.34, 0.22]]
    for seat, row in zip(session["seats"], truths, strict=True):
        async with seated(server, seat, resolution=0.1) as wire:
            queries = (await wire.expect("ask"))["queries"]
            await wire.answer(
                *(
                    {"id": query["id"], "value": round(value, 1)}
                    for query, value in zip(queries, row, strict=True)
                )
            )
            assert len((await wire.skip_to("ack"))["ids"]) == 3
        async with seated(server, seat):
            pass  # looking again from an exact device must not make the rounded answers clash
    result = verified(server, session)
    assert (result["precision"], result["certificate"]["met"]) == (0.2, True)
    assert result["certificate"]["uncertainty"] >= 0.1


async def test_the_host_closes_early_and_entitlements_follow_their_seats(server):
    seats = [{"name": "p0", "entitlement": 5}, {"name": "p1", "entitlement": 2}, {"name": "p2"}]
    session = server.create(seats, cake=SIX, balanced=True)
    assert server.as_host("POST", session, "/close").status_code == 409
    for seat in session["seats"][1:]:
        await visit(server, seat, [1] * 6)
    async with seated(server, session["seats"][0]) as wire:
        await wire.expect("ask")
        assert server.as_host("POST", session, "/close").status_code == 200
        assert (await wire.skip_to("error"))["code"] == "seat_closed"
        assert (await wire.skip_to("result"))["result"]["left"] == ["p0"]
    result = verified(server, session)
    assert (sorted(owners(result, 6)), result["certificate"]["envy"]) == (list("111122"), "none")


async def test_a_closing_date_passes_while_the_server_is_down(tmp_path):
    with Server(tmp_path) as server:
        closes = soon(8)
        answered, empty = (server.create(3, cake=SIX, closes=closes) for _ in range(2))
        later = server.create(2, cake=SIX, closes=soon(86400))
        await visit(server, answered["seats"][1], LEFT, cannot=[5])
        server.kill()
        wait_until(lambda: datetime.now(UTC) > datetime.fromisoformat(closes), "the closing date")
        server.start()
        # Only the transcript is read, which does not wake a session.
        wait_until(lambda: events_of(server.transcript(answered), "result"), "the result")
        result = verified(server, answered)
        assert (owners(result, 6), result["left"], result["unallocated"]) == (
            "11111.",
            ["p0", "p2"],
            [[5 / 6, 1]],
        )
        assert "too few seats had answered" in ended(server, empty)["reason"]
        assert replay(server.transcript(empty)).reason_code == "too_few_answered"
        assert server.state(later)["status"] == "waiting"


@pytest.mark.parametrize(
    ("policy", "left", "stand_ins"), [("restart-without", ["p0"], []), ("stand-in", [], ["p0"])]
)
async def test_a_seat_that_came_and_fell_silent_times_out(server, policy, left, stand_ins):
    seats = [
        {"name": "p0"},
        {"name": "p1", "bot": {"valuation": "uniform", "cannot": [0]}},
        {"name": "p2", "bot": True},
    ]
    session = server.create(seats, cake=SIX, answer_timeout=0.2, on_timeout=policy)
    async with seated(server, session["seats"][0]) as wire:
        await wire.skip_to("result")
    result = verified(server, session)
    assert (result["left"], result["certificate"]["stand_ins"]) == (left, stand_ins)
    assert result["certificate"]["met"] == result["certificate"]["best_possible"] == (not stand_ins)
    assert owners(result, 6)[0] != "1"


@pytest.mark.parametrize(
    ("settings", "field", "words"),
    [
        ({"cake": SIX, "protocol": "ripple"}, "cake.cells", "use one-round"),
        ({"burden": True}, "burden", "use one-round, on a cake with `cells`"),
        ({"seats": [{"name": "a", "entitlement": 2}, {"name": "b"}]}, "seats[].entitlement", "use one-round"),
        ({"protocol": "one-round"}, "cake.cells", "needs a cake of whole cells"),
        ({"cake": SIX, "min_length": 7}, "min_length", "only 6"),
        ({"cake": SIX, "min_length": 4, "balanced": True}, "min_length", "balanced"),
        ({"cake": {"cells": 1001}}, "cake.cells", "1000"),
        ({"cake": SIX, "closes": "2020-01-01T00:00Z"}, "closes", "passed"),
        ({"cake": SIX, "closes": "2099-01-01T00:00"}, "closes", "offset"),
        ({"closes": "2099-01-01T00:00Z"}, "closes", "whole cells"),
        ({"time_limit": 5}, "time_limit", "use one-round"),
        ({"cake": SIX, "time_limit": 0}, "time_limit", "0.1"),
        (
            {"cake": SIX, "seats": [{"name": "a", "entitlement": 0}, {"name": "b"}]},
            "seats[0].entitlement",
            "0",
        ),
    ],
)
def test_what_cannot_be_honoured_is_refused(server, settings, field, words):
    refusal = server.http.post("/api/v1/sessions", json={"seats": [{"name": "a"}, {"name": "b"}]} | settings)
    assert (refusal.status_code, refusal.json()["field"]) == (422, field)
    assert words in refusal.json()["message"]


async def test_a_freed_name_takes_its_answers_with_it(server):
    session = server.create(2, cake=SIX)
    await visit(server, session["seats"][0], RIGHT)
    fresh = server.as_host("POST", session, "/seats/0/reissue", json={"forget": True}).json()
    await visit(server, session["seats"][1], RIGHT)
    assert server.http.get("/api/v1/seat", headers=bearer(fresh["token"])).json()["waiting"] == ["p0"]
    await visit(server, fresh, LEFT)
    assert owners(verified(server, session), 6)[:2] == "00"


async def test_a_repeated_close_does_not_end_the_trading(server):
    session = server.create(3, cake=SIX, negotiate=True)
    await visit(server, session["seats"][0], LEFT)
    assert server.as_host("POST", session, "/close", json={"what": "trading"}).status_code == 409
    for _ in range(2):
        assert server.as_host("POST", session, "/close", json={"what": "answers"}).status_code == 200
        assert not ended(server, session)["closed"]
    assert server.as_host("POST", session, "/close", json={"what": "trading"}).json()["closed"]


async def test_a_continuous_cake_cannot_be_revised_before_its_result(server):
    async with seated(server, server.create(2)["seats"][0]) as wire:
        await wire.send(type="revise")
        await wire.expect("error", code="not_now")
