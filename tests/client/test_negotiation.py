"""Agents with whole cells and in negotiations, through real servers and brokers."""

import asyncio
import json

import pytest

from ripplecut.client import Agent, Refused, create_session, messages
from ripplecut.client.seat import HeldSeat
from ripplecut.server import replay
from tests.support.servers import Server

EARLY, MIDDLE, LATE = (f"steps:heights={row}" for row in ("9,9,1,1,1,1", "1,1,9,9,1,1", "1,1,1,1,9,9"))


def cells(outcome, count=6):
    return [k for a, b in outcome.pieces for k in range(round(a * count), round(b * count))]


def pieces(*held):
    return [(k / 6, (k + 1) / 6) for k in held]


def events(session, kind):
    return [
        event for event in map(json.loads, session.transcript().splitlines()) if event.get("type") == kind
    ]


def test_seats_come_one_at_a_time_change_their_answers_and_come_back(server):
    session = create_session(server.url, ["A", "B"], cake={"cells": 6})
    a, b = session.links.values()
    assert Agent(a, EARLY).run(wait=False).status == "waiting"
    assert Agent(a, LATE, cannot=[4]).run(wait=False, revise=True).result is None
    assert 4 in cells(Agent(b, EARLY).run())
    mine = cells(Agent(a, "uniform").run())
    assert 5 in mine and not {0, 1, 4} & set(mine)
    with pytest.raises(Refused, match="old ones stand"):
        Agent(a, EARLY).run(revise=True)


def test_the_host_closes_early(server):
    session = create_session(server.url, ["A", "B", "C"], cake={"cells": 6}, negotiate=True)
    for name, taste in (("A", EARLY), ("B", LATE)):
        Agent(session.links[name], taste).run(wait=False)
    session.close()
    outcome = Agent(session.links["C"], MIDDLE).run(stay=True)
    assert (outcome.result["left"], outcome.pieces) == (["C"], [])


@pytest.mark.parametrize(
    ("cake", "arguments", "how", "cause"),
    [
        ({}, {"cannot": [1]}, {}, "for whole cells"),
        ({"cells": 6}, {"cannot": [6]}, {}, "0 to 5"),
        ({"cells": 6}, {"cannot": "1"}, {}, "cell numbers"),
        ({}, {}, {"wait": False}, "whole cells"),
        ({"cells": 6}, {}, {"wait": False, "stay": True}, "both stay and leave"),
    ],
)
def test_what_does_not_suit_the_session_is_refused(server, cake, arguments, how, cause):
    link = create_session(server.url, ["A", "B"], cake=cake).links["A"]
    with pytest.raises(ValueError, match=cause):
        Agent(link, "uniform", **arguments).run(**how)


async def test_there_is_no_negotiation_unless_the_session_has_one(server):
    session = create_session(server.url, ["A", {"name": "B", "bot": True}], cake={"cells": 6})
    with pytest.raises(Refused, match="without negotiate"):
        async with Agent(session.links["A"], EARLY).negotiate():
            pass


async def test_agents_negotiate_over_mqtt_across_a_crash(tmp_path, broker):
    with Server(tmp_path, "--mqtt", broker.url) as server:
        session = create_session(server.url, ["A", "B", "C"], cake={"cells": 6}, negotiate=True)

        def agent(name, taste, **more):
            return Agent(session.links[name], taste, mqtt=broker.url, **more)

        staying = [agent("B", MIDDLE, cannot=[1]), agent("C", "steps:heights=8,1,1,1,8,9")]
        staying = [asyncio.create_task(each.run_async(stay=True)) for each in staying]
        async with agent("A", EARLY).negotiate() as table:
            assert cells(table.outcome) == [0, 1]
            for refused in ({"A": pieces(0, 1, 2), "B": pieces(3)}, {"A": pieces(0), "B": pieces(1, 2, 3)}):
                assert await table.settled(await table.offer(refused)) == "declined"
            with pytest.raises(Refused, match="does not name"):
                await table.offer({"A": pieces(0, 1, 2)})
            await table.revise("steps:heights=1,9,1,1,9,1")
            trade = (await table.suggest())[0]
            server.kill()
            offering = asyncio.create_task(table.offer(trade.shares, "my plans have changed"))
            await asyncio.to_thread(server.start)
            assert await table.settled(await offering) == "adopted"
            assert (cells(table.outcome), table.outcome.result["revision"]) == ([1, 4], 1)
            await table.verdict(True)
            assert table.agreement.agreed
            await asyncio.to_thread(session.close)
            assert await table.next_offer() is None
        assert [cells(each) for each in await asyncio.gather(*staying)] == [[2, 3], [0, 5]]
        assert len(events(session, "offer")) == 3
        assert replay(session.transcript()).agreed


async def test_a_staying_agent_takes_less_of_a_burden_and_never_more(server):
    session = create_session(server.url, ["A", "B"], cake={"cells": 6}, negotiate=True, burden=True)
    staying = asyncio.create_task(Agent(session.links["B"], "steps:heights=1,1,1,9,9,9").run_async(stay=True))
    async with Agent(session.links["A"], "steps:heights=9,9,9,1,1,1").negotiate() as table:
        more = await table.offer({"A": pieces(4, 5), "B": pieces(0, 1, 2, 3)})
        assert await table.settled(more) == "declined"
        less = await table.offer({"A": pieces(2, 3, 4, 5), "B": pieces(0, 1)})
        assert await table.settled(less) == "adopted"
    session.close()
    assert cells(await staying) == [0, 1]


async def test_a_continuous_cake_is_traded_and_divided_again(server):
    session = create_session(server.url, ["A", "B"], negotiate=True)
    first, second = Agent(session.links["A"], "linear:slope=-2"), Agent(session.links["B"], "linear:slope=2")
    assert (await asyncio.gather(first.run_async(), second.run_async()))[0].result["revision"] == 0
    async with first.negotiate() as a, second.negotiate() as b:
        gift = await a.offer({"A": [(0, 0.1)], "B": [(0.1, 1)]})
        assert (await b.next_offer()).offer == gift
        await b.vote(gift, True)
        assert await a.settled(gift) == "adopted"
        await a.verdict(False, "too generous")
        await a.redivide()
        again = await a.next_offer()
        assert again.redivision
        await a.vote(again.offer, True)
        await b.vote(again.offer, False)
        assert await a.settled(again.offer) == "declined"
        assert (b.agreement.verdicts["A"].note, a.outcome.pieces) == ("too generous", [(0, 0.1)])


def test_a_request_is_sent_again_only_if_what_follows_the_welcome_does_not_confirm_it():
    seat, offer = HeldSeat("token", 0), messages.Offer({"A": []}, key="k")

    def reconnect(*repeated):
        seat.hello()
        seat.outgoing()
        for message in (messages.Welcome("s", "A", "finished"), *repeated):
            seat.receive(message)
            assert seat.outgoing() == []
        seat.receive(messages.Agreement(False, False, {}, []))
        return seat.outgoing()

    request = seat.ask(offer)
    assert reconnect() == reconnect() == [offer]
    assert reconnect(messages.Offered(7, "A", {}, key="k")) == []
    assert request.reply.offer == 7
    reconnect()
    assert (seat.news.offers, seat.news.missed) == ({}, {7})
