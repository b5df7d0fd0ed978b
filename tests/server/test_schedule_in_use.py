"""What seats do with a schedule that is in use: the past, cover, trades under rules, and silence."""

import asyncio

import pytest

from ripplecut.client import Agent
from tests.server.test_trading import accept, everyone, standing
from tests.support.rotas import NIGHTS, TURNS, costs, days_from, promise, replan, rota, schedule
from tests.support.seats import events_of, eventually
from tests.support.servers import Server
from tests.support.visits import ended, owners, rate, seated, shares, visit


async def test_a_program_works_no_night_for_one_that_it_has_worked(server):
    seats = [{"name": "p0"}, {"name": "p1", "bot": {"valuation": "uniform"}}, {"name": "p2"}]
    rules = [{"rule": "fixed", "seats": [f"p{k}"], "cells": [*range(k, NIGHTS, 3)]} for k in range(3)]
    session = server.create(seats, cake=days_from(-5.5), burden=True, negotiate=True, rules=rules)
    staying = asyncio.create_task(Agent(session["seats"][2]["join_url"], "uniform").run_async(stay=True))
    async with Agent(session["seats"][0]["join_url"], "uniform").negotiate() as table:
        for word, other, expected in [
            ("002012112012", 1, "declined"),
            ("010012212012", 2, "declined"),
            ("210012012012", 2, "adopted"),
            ("210102012012", 1, "adopted"),
        ]:
            assert await table.settled(await table.offer(shares(word, 0, other))) == expected
    await asyncio.to_thread(server.as_host, "POST", session, "/close")
    await staying


async def test_only_an_offer_by_hand_moves_the_past_and_it_says_so(server):
    session = await rota(server, cake=days_from(-5.5))
    async with everyone(server, session) as (first, second, _):
        await first.send(type="revise")
        await rate(first, [1 if holder == "1" else 9 for holder in TURNS], cannot=[6, 9])
        await second.send(type="revise")
        await rate(second, [1] * NIGHTS)
        await first.send(type="suggest")
        trades = (await first.skip_to("suggestions"))["trades"]
        after = [owners({"allocation": [{"seat": "0", "pieces": t["shares"]["p0"]}]}, NIGHTS) for t in trades]
        assert {word[:6] for word in after} == {"0..0.."}
        assert after[0][6] == after[0][9] == ".", "the first suggestion leaves a night that cannot be done"
        await first.send(type="cover", places=[3])
        await first.expect("error", code="bad_offer")
        await first.send(type="offer", shares=shares("102012012012", 0, 1))
        assert (await accept(second))["begun"] is True
        agreement = await second.skip_to("agreement")
        assert (agreement["begun"], agreement["history"][0]["begun"]) == (6, True)
    assert events_of(server.transcript(session), "offer")[0]["suggested"] is False
    assert schedule(server, session) == "102012012012"


async def test_a_vote_that_comes_too_late_moves_nothing(tmp_path):
    """The server's clock is put forward, by a file that it reads."""
    days = tmp_path / "days"
    days.write_text("0")
    prelude = (
        "from datetime import *\nfrom pathlib import Path\nfrom ripplecut.server.sessions import trading\n"
        "class Later(datetime):\n"
        "    now = lambda: datetime.now() + timedelta(int(Path('days').read_text()))\n"
        "trading.datetime = Later"
    )
    with Server(tmp_path, prelude=prelude) as server:
        session = await rota(server, cake=days_from(-0.5))
        async with everyone(server, session) as (first, second, _):
            replan(server, session, promise("p1", 3))
            await accept(first)
            await first.expect("offered", waiting=["p1"])
            days.write_text("4")
            await accept(second)
            settled = await second.skip_to("settled")
        assert (settled["outcome"], "has come" in settled["reason"]) == ("lapsed", True)
        assert schedule(server, session) == TURNS


async def test_a_night_that_is_put_up_goes_to_the_first_who_may_take_it(server):
    session = await rota(server, rules=[{"rule": "even"}, {"rule": "away", "seats": ["p2"], "cells": [9]}])
    async with everyone(server, session) as (first, second, third):
        for place, waiting in [(9, ["p1"]), (9, ["p1"]), (6, ["p1", "p2"]), (3, ["p1", "p2"])]:
            await first.send(type="cover", places=[place], key=str(place))
            await first.expect("offered", anyone=True, waiting=waiting, key=str(place))
        await second.send(type="vote", offer=3, accept=False)
        assert (await second.skip_to("settled"))["outcome"] == "declined"
        await first.expect("offered", offer=3, waiting=["p2"])
        await third.expect("offered", offer=2, waiting=["p2"], gain=pytest.approx(-5 / 44))
        await third.send(type="vote", offer=2, accept=True)
        await first.expect("settled", offer=2, outcome="adopted")
        await second.send(type="vote", offer=2, accept=True)
        assert (await second.skip_to("settled"))["outcome"] == "lapsed"
        await second.send(type="vote", offer=1, accept=True)
        await eventually(lambda: server.state(session)["result"]["revision"] == 2, "the second trade")
        await third.send(type="vote", offer=3, accept=False)
        while (settled := await first.skip_to("settled"))["offer"] != 3:
            pass
        assert settled["outcome"] == "declined"
    assert schedule(server, session) == "012012212112"


async def test_an_agent_puts_a_week_up_and_another_takes_it(server):
    session = server.create(2, cake={"cells": 4}, negotiate=True)
    first, second = (Agent(seat["join_url"], "uniform") for seat in session["seats"])
    staying = asyncio.create_task(second.run_async(stay=True))
    async with first.negotiate() as table:
        place = round(table.outcome.pieces[0][0] * 4)
        assert await table.settled(await table.cover([place])) == "adopted"
    await asyncio.to_thread(server.as_host, "POST", session, "/close")
    assert owners((await staying).result, 4).count("1") == 3


async def test_a_trade_keeps_one_place_in_a_cell_and_the_rules(server):
    fixed = [("p0", 0, 0), ("p1", 0, 1), ("p2", 1, 0), ("p3", 1, 1)]
    rules = [
        {"rule": "fixed", "seats": [seat], "cells": [cell], "posts": [post]} for seat, cell, post in fixed
    ]
    rules.append({"rule": "apart", "seats": ["p0", "p3"]})
    session = server.create(4, cake={"cells": 2}, posts=["A", "B"], rules=rules, negotiate=True)
    for seat in session["seats"]:
        await visit(server, seat, [1] * 4)
    ended(server, session)
    async with everyone(server, session) as (first, second, *_):
        for word, other in [("0023", 1), ("2103", 2)]:
            await first.send(type="offer", shares=shares(word, 0, other))
            await first.expect("error", code="bad_offer")
        await first.send(type="offer", shares=shares("1023", 0, 1))
        await accept(second)
        await second.skip_to("result")
    assert owners(standing(server, session), 4) == "1023"


async def test_a_silent_seat_gets_its_turns_and_can_still_speak(server):
    settings = {"burden": True, "negotiate": True, "rules": [{"rule": "even"}], "unanswered": "neutral"}
    session = server.create(3, cake={"cells": NIGHTS}, sealed=True, **settings)
    for k in range(2):
        await visit(server, session["seats"][k], costs(k))
    server.as_host("POST", session, "/close", json={"what": "answers"}).raise_for_status()
    result = ended(server, session)["result"]
    assert (owners(result, NIGHTS), result["left"], result["certificate"]["stand_ins"]) == (TURNS, [], ["p2"])
    assert result["certificate"]["met"] is False, "nothing is proved of a seat that said nothing"
    async with seated(server, server.as_host("POST", session, "/seats/2/reissue").json()) as late:
        await late.skip_to("agreement")
        await late.send(type="revise")
        await rate(late, costs(2))
        certificate = (await late.skip_to("result"))["result"]["certificate"]
    assert (certificate["stand_ins"], certificate["met"]) == ([], True)
    server.as_host("POST", session, "/close").raise_for_status()
    assert schedule(server, session) == TURNS
