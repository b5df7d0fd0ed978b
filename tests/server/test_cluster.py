"""Several real processes on one PostgreSQL and one broker."""

import asyncio
from contextlib import asynccontextmanager
from itertools import cycle

import psycopg
import pytest

from ripplecut.server import replay
from ripplecut.server.sessions.tokens import hashed
from tests.support import truth
from tests.support.seats import (
    Stubborn,
    assert_nothing_lost,
    events_of,
    eventually,
    mqtt,
    progress,
    websocket,
)


def processes(server):
    with psycopg.connect(server.database) as connection:
        return connection.execute("SELECT id FROM servers").fetchall()


@asynccontextmanager
async def driven_by_first(pair, broker):
    """A session that the first process drives, with a seat on each process and one on the broker."""
    first, second = pair
    session = second.create(3, protocol="ripple", precision=1e-9, answer_timeout=4)
    first.state(session)
    seats = [
        Stubborn(*each, pace=0.01) for each in zip(session["seats"], truth.draw("linear", 3, 2), strict=True)
    ]
    balancer = cycle(pair)
    transports = [
        lambda: websocket(next(balancer)),
        lambda: websocket(second),
        lambda: mqtt(broker, "device"),
    ]
    async with asyncio.TaskGroup() as group:
        for seat, transport in zip(seats, transports, strict=True):
            group.create_task(seat.run(transport))
        await progress(seats)
        yield session, seats
    transcript = second.transcript(session)
    assert_nothing_lost(transcript, seats)
    replayed = replay(transcript)
    assert replayed.result["certificate"]["met"]
    assert {seat.result["digest"] for seat in seats} == {replayed.digest}


async def test_any_process_serves_any_seat_and_host(pair, broker):
    first, second = pair
    async with driven_by_first(pair, broker) as (session, _):
        states = [await asyncio.to_thread(server.state, session) for server in pair]
        assert [[seat["connected"] for seat in state["seats"]] for state in states] == [[True] * 3] * 2
    session = first.create()
    async with websocket(first) as old, websocket(second) as new, websocket(second) as other:
        await old.hello(session["seats"][0])
        await new.hello(session["seats"][0])
        await old.expect("error", code="replaced")
        seat = second.as_host("POST", session, "/seats/0/reissue").json()
        await new.expect("error", code="bad_token")
        await other.hello(seat)
        assert second.as_host("POST", session, "/cancel").json()["status"] == "cancelled"
        await other.expect("result", status="cancelled")


@pytest.mark.parametrize("end", ["kill", "stop"])
async def test_sessions_continue_when_their_driver_ends(pair, broker, end):
    async with driven_by_first(pair, broker) as (_, seats):
        await asyncio.to_thread(getattr(pair[0], end))
        assert not any(seat.result for seat in seats)
        if end == "stop":
            assert pair[0].process.returncode == 0
            assert len(processes(pair[0])) == 1


async def test_a_frozen_driver_that_wakes_cannot_fork_the_history(pair, gate, broker):
    first, second = pair
    session = first.create(2, protocol="cut-and-choose")
    async with websocket(first) as stale, websocket(first) as chooser, websocket(second) as fresh:
        await stale.hello(session["seats"][0])
        await chooser.hello(session["seats"][1])
        id = (await stale.expect("ask"))["queries"][0]["id"]
        driver = second.driver_of(session)
        first.freeze()
        await stale.answer({"id": id, "point": 0.2})
        await eventually(lambda: second.driver_of(session) not in (driver, None), "the takeover")
        await fresh.hello(session["seats"][0])
        await fresh.answer({"id": id, "point": 0.7})
        await fresh.skip_to("ack")
        # The chooser comes to the new driver twice, and its first visit is the last to get there.
        gate.hold_reply_to(hashed(session["seats"][1]["token"]))
        first.thaw()
        await stale.expect("error", code="replaced")
        await eventually(lambda: gate.holding, "the first visit")
        broker.kill()
        await asyncio.sleep(1)  # some of the processes' pulses are lost, so they start over
        await chooser.send(type="ping")
        await chooser.skip_to("pong")  # past the welcome of any visit so far
        await asyncio.to_thread(broker.start)
        await chooser.expect("welcome")
        gate.release()
        await asyncio.sleep(0.5)
        even = truth.polynomial(1)
        told = await asyncio.gather(fresh.play(even), chooser.play(even))
    assert [share["pieces"] for share in told[1]["result"]["allocation"]] == [[[0.7, 1]], [[0, 0.7]]]
    assert replay(first.transcript(session)).digest == told[0]["digest"] == told[1]["digest"]


async def test_a_hello_that_is_held_up_takes_no_seat_from_a_later_one(pair, gate):
    first, second = pair
    session = first.create(2)
    first.state(session)
    seat = session["seats"][0]

    async def keeps_its_seat(wire):
        await wire.answer({"id": 99, "value": 0})
        await wire.expect("error", code="unknown_query")

    # It waits for the database.
    async with websocket(second) as stale, websocket(first) as fresh:
        gate.hold_reply_to(hashed(seat["token"]))
        await stale.send(type="hello", token=seat["token"])
        await eventually(lambda: gate.holding, "the look-up")
        await fresh.hello(seat)
        gate.release()
        await stale.expect("error", code="replaced")
        await keeps_its_seat(fresh)

    # It lies unread in a frozen process.
    async with websocket(second) as stale, websocket(first) as fresh:
        second.freeze()
        await stale.send(type="hello", token=seat["token"])
        await fresh.hello(seat)
        await asyncio.sleep(1.5)
        second.thaw()
        await stale.expect("error", code="replaced")
        await keeps_its_seat(fresh)

    # Its token was good when it was looked up, and has been reissued since.
    session = second.create(2)
    second.state(session)
    async with websocket(second) as stale:
        gate.hold_reply_to(hashed(session["seats"][0]["token"]))
        await stale.send(type="hello", token=session["seats"][0]["token"])
        await eventually(lambda: gate.holding, "the look-up")
        first.as_host("POST", session, "/seats/0/reissue").raise_for_status()
        gate.release()
        await stale.expect("error", code="bad_token")


async def test_a_stale_socket_takes_no_seat_from_an_mqtt_client_after_a_failover(pair, broker):
    first, second = pair
    session = first.create(2)
    first.state(session)
    async with websocket(second) as stale, mqtt(broker) as device:
        await stale.hello(session["seats"][0])
        second.freeze()
        await eventually(lambda: len(processes(first)) == 1, "the lease to run out")
        await device.hello(session["seats"][0])
        await asyncio.to_thread(first.stop)
        broker.kill()  # with it goes whatever the first had to tell the second
        await asyncio.to_thread(broker.start)
        second.thaw()
        assert (await stale.skip_to("error"))["code"] == "replaced"


async def test_a_frozen_driver_cannot_write_even_before_its_successor_has(pair):
    first, second = pair
    session, even = first.create(2, protocol="cut-and-choose"), truth.polynomial(1)
    async with websocket(first) as cutter, websocket(second) as chooser:
        await cutter.hello(session["seats"][0])
        await chooser.hello(session["seats"][1])
        id = (await cutter.expect("ask"))["queries"][0]["id"]
        first.freeze()
        await cutter.answer({"id": id, "point": 0.2})
        await chooser.expect("welcome")
        first.thaw()
        await cutter.expect("welcome", answered=[])
        told = await asyncio.gather(cutter.play(even), chooser.play(even))
    assert [answer["point"] for answer in events_of(first.transcript(session), "answer")[:1]] == [0.5]
    assert told[0]["digest"] == told[1]["digest"]


async def test_nobody_times_out_because_the_process_with_their_socket_froze(pair):
    first, second = pair
    session, even = first.create(2, protocol="cut-and-choose", answer_timeout=3), truth.polynomial(1)
    async with websocket(second) as cutter, websocket(first) as chooser:
        await chooser.hello(session["seats"][1])
        await cutter.hello(session["seats"][0])
        ask = await cutter.expect("ask")
        second.freeze()
        playing = asyncio.gather(cutter.play(even, first=ask), chooser.play(even))
        await asyncio.sleep(3.5)
        second.thaw()
        assert (await playing)[0]["status"] == "finished"


async def test_relayed_seats_outlast_a_broker_restart(pair, broker):
    async with driven_by_first(pair, broker):
        broker.kill()
        await asyncio.sleep(4.5)
        await asyncio.to_thread(broker.start)
