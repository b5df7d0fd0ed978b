"""Sessions that last for days, through a broker, restarts and failovers: trading, and closing dates."""

import asyncio
import time
from datetime import UTC, datetime
from itertools import count, islice

from ripplecut.server import replay
from tests.support.seats import events_of, eventually, mqtt, websocket
from tests.support.servers import Server

SOON_IDLE = "from ripplecut.server.sessions import limits\nlimits.IDLE_SECONDS = 1\n"
CELLS = {"cake": {"cells": 4}}
CELL = [[k / 4, (k + 1) / 4] for k in range(4)]
GIFT = {"p0": [], "p1": [[0, 0.5]]}


async def value_cells(wire, seat, position):
    """Seat k likes cell k best, and so gets it."""
    await wire.hello(seat)
    queries = (await wire.skip_to("ask"))["queries"]
    await wire.answer(
        *({"id": q["id"], "value": 0.7 if k == position else 0.1} for k, q in enumerate(queries))
    )
    await wire.skip_to("ack")


async def divide(session, wires):
    await asyncio.gather(*map(value_cells, wires, session["seats"], range(4)))
    for wire in wires:
        assert shares(await wire.skip_to("result")) == {f"p{k}": [CELL[k]] for k in range(4)}
        await wire.skip_to("agreement")


def shares(told):
    return {share["seat"]: share["pieces"] for share in told["result"]["allocation"]}


async def offer(wire, trade, key=""):
    await wire.send(type="offer", shares=trade, key=key)
    return (await wire.skip_to("offered"))["offer"]


async def unloaded(server):
    await eventually(lambda: server.metric("sessions_in_memory") == 0, "the session to leave memory")


async def test_mqtt_seats_trade_across_a_kill_and_hold_no_memory_while_silent_or_gone(tmp_path, broker):
    with Server(tmp_path, "--mqtt", broker.url, prelude=SOON_IDLE) as server:
        session = server.create(4, negotiate=True, **CELLS)
        async with mqtt(broker, copies=2) as maker, mqtt(broker) as taker:
            async with websocket(server) as third, websocket(server) as fourth:
                await divide(session, [maker, taker, third, fourth])
            number = await offer(maker, GIFT, "once")
            await taker.skip_to("offered")
            server.kill()
            await asyncio.to_thread(server.start)
            for wire in (maker, taker):
                await wire.skip_to("welcome")
                await wire.expect("result", status="finished")
                await wire.expect("offered", offer=number, shares=GIFT)

            await unloaded(server)
            await taker.send(type="vote", offer=number, accept=True)
            for wire in (maker, taker):
                assert (await wire.skip_to("settled"))["outcome"] == "adopted"
                assert shares(await wire.skip_to("result")).items() >= GIFT.items()
                await wire.expect("agreement")

            await maker.send(type="bye")
            await unloaded(server)
            server.as_host("POST", session, "/close").raise_for_status()
            while not (await taker.skip_to("agreement"))["closed"]:
                pass
            await unloaded(server)
            await maker.send(type="ping")
            while (message := await maker.receive())["type"] != "error":
                assert not message.get("closed"), "a seat that has left was seated again"
            assert message["code"] == "hello_required"
        transcript = server.transcript(session)
    assert len(events_of(transcript, "offer")) == 1
    assert replay(transcript, strict=True).result["revision"] == 1
    assert "Traceback" not in server.log, server.log


async def test_of_two_acceptances_of_one_cell_on_two_processes_exactly_one_is_adopted(pair):
    first, second = pair
    for driver in pair:
        session = driver.create(4, negotiate=True, **CELLS)
        driver.state(session)
        async with websocket(first) as maker, websocket(first) as near, websocket(second) as far:
            async with websocket(second) as fourth:
                await divide(session, [maker, near, far, fourth])
            trades = {near: GIFT, far: {"p0": [], "p2": [CELL[0], CELL[2]]}}
            numbers = {wire: await offer(maker, trade) for wire, trade in trades.items()}
            await asyncio.gather(*(w.send(type="vote", offer=n, accept=True) for w, n in numbers.items()))
            outcomes = {(await wire.skip_to("settled"))["outcome"]: wire for wire in trades}
            assert outcomes.keys() == {"adopted", "lapsed"}
            told = await maker.skip_to("result")
        untouched = {f"p{k}": [CELL[k]] for k in range(4)}
        assert shares(told) == untouched | trades[outcomes["adopted"]]
        assert shares(first.state(session)) == shares(second.state(session)) == shares(told)
        assert replay(second.transcript(session), strict=True).result["revision"] == 1
    for server in pair:
        await unloaded(server)


async def test_open_offers_and_a_closing_date_outlast_their_driver(pair, broker):
    survivor, driver = pair
    traded = driver.create(4, negotiate=True, **CELLS)
    driver.state(traded)
    async with mqtt(broker) as maker, mqtt(broker) as taker, mqtt(broker) as early:
        async with websocket(driver) as third, websocket(survivor) as fourth:
            await divide(traded, [maker, taker, third, fourth])
        number = await offer(maker, GIFT, "once")
        await taker.skip_to("offered")

        # The driver's own clock is an hour behind, so only its successor can keep these dates.
        closes = datetime.fromtimestamp(time.time() + 3, UTC).isoformat()
        made = (driver.create(3, closes=closes, **CELLS) for _ in count())
        # Any process may take on a session that is about to close.
        attended, unattended = islice((s for s in made if driver.driver_of(s) == driver.driver_of(traded)), 2)
        await value_cells(early, attended["seats"][0], 0)
        for session, position in [(attended, 1), (unattended, 0), (unattended, 1)]:
            async with websocket(survivor) as wire:
                await value_cells(wire, session["seats"][position], position)
        driver.kill()

        assert (await taker.skip_to("offered"))["offer"] == number
        await maker.skip_to("welcome")
        assert await offer(maker, GIFT, "once") == number
        await taker.send(type="vote", offer=number, accept=True)
        assert (await maker.skip_to("settled"))["outcome"] == "adopted"
        assert (await early.skip_to("result"))["result"]["left"] == ["p2"]
        # The transcript is read without loading the session, which a look at its state would do.
        await eventually(lambda: events_of(survivor.transcript(unattended), "result"), "the closing date")
    assert replay(survivor.transcript(unattended), strict=True).result["left"] == ["p2"]
    assert len(events_of(survivor.transcript(traded), "offer")) == 1
    assert replay(survivor.transcript(traded), strict=True).result["revision"] == 1
