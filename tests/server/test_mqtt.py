"""Seats that reach the server through a real Mosquitto."""

import asyncio
import json
import signal
from pathlib import Path

import pytest

from ripplecut.server import replay
from ripplecut.server.sessions.tokens import hashed
from ripplecut.server.transport import broker as broker_link
from tests.support import truth
from tests.support.seats import (
    Stubborn,
    assert_nothing_lost,
    eventually,
    mqtt,
    play_all,
    progress,
    sit,
    websocket,
)
from tests.support.servers import Broker, Server

GROUP = truth.draw("exponential", 3, 0)


@pytest.fixture
def bridged(tmp_path, broker):
    with Server(tmp_path, "--mqtt", broker.url) as server:
        yield server
        assert "Traceback" not in server.log, server.log


async def finish(server, session, transports, disturb):
    seats = [Stubborn(*each, pace=0.005) for each in zip(session["seats"], GROUP, strict=True)]
    async with asyncio.TaskGroup() as group:
        for seat, transport in zip(seats, transports, strict=True):
            group.create_task(seat.run(transport))
        await progress(seats)
        await disturb(seats)
    assert_nothing_lost(server.transcript(session), seats)
    assert replay(server.transcript(session)).result["certificate"]["met"]


async def test_mixed_seats_with_every_message_delivered_twice(bridged, broker):
    transports = [lambda: mqtt(broker, copies=2), lambda: websocket(bridged), lambda: mqtt(broker)]
    await finish(bridged, bridged.create(3, protocol="ripple", precision=1e-4), transports, progress)


async def test_a_broker_restart_loses_nothing_and_websocket_seats_carry_on(bridged, broker):
    async def disturb(seats):
        broker.kill()
        await eventually(lambda: "broker is away" in bridged.log, "the server to notice")
        told = await play_all(bridged, bridged.create(3, protocol="ripple"), GROUP)
        assert told[0]["status"] == "finished"
        assert not any(seat.result for seat in seats)
        await asyncio.to_thread(broker.start)

    # They come back sooner than the server does, so their first hello goes unheard.
    transports = [lambda k=k: mqtt(broker, f"device{k}") for k in range(3)]
    await finish(bridged, bridged.create(3, protocol="ripple"), transports, disturb)


async def test_seats_that_cannot_see_the_server_restart_are_asked_on(bridged, broker):
    async def disturb(seats):
        bridged.kill()
        await asyncio.to_thread(bridged.start)

    await finish(bridged, bridged.create(3, protocol="ripple"), [lambda: mqtt(broker)] * 3, disturb)


async def test_a_result_that_was_committed_but_never_published_still_arrives(bridged, broker):
    session = bridged.create(2)
    async with mqtt(broker, "device") as wire:
        await wire.hello(session["seats"][0])
    broker.kill()
    bridged.as_host("POST", session, "/cancel").raise_for_status()
    bridged.kill()
    broker.start()
    async with mqtt(broker, "device") as wire:
        await asyncio.to_thread(bridged.start)
        assert (await wire.skip_to("result"))["status"] == "cancelled"


async def test_a_lost_client_is_replaced_by_a_new_one(bridged, broker):
    session = bridged.create(2, protocol="cut-and-choose")
    chooser = asyncio.create_task(sit(websocket(bridged), session["seats"][1], GROUP[1]))
    async with mqtt(broker) as lost, mqtt(broker) as new:
        await lost.hello(session["seats"][0])
        ask = await lost.expect("ask")
        await new.hello(session["seats"][0])
        await lost.expect("error", code="replaced")
        await lost.answer({"id": ask["queries"][0]["id"], "point": 0.1})
        await lost.expect("error", code="hello_required")
        assert await new.expect("ask") == ask
        assert (await new.play(GROUP[0], first=ask))["status"] == "finished"
    await chooser


async def test_bad_input_gets_the_same_errors_as_on_a_websocket(bridged, broker):
    async with mqtt(broker) as wire:
        for payload, code in [(b"\xff", "bad_message"), (b" " * (2 << 20), "too_large")]:
            await wire.send_text(payload)
            await wire.expect("error", code=code)
        await wire.send(type="hello", token="guess")
        await wire.expect("error", code="bad_token")


async def test_any_client_id_gets_a_reply(bridged, broker):
    session = bridged.create(2, protocol="cut-and-choose")
    wires = [mqtt(broker, "site/floor 2/é"), mqtt(broker, "x" * 128)]
    told = await asyncio.gather(*map(sit, wires, session["seats"], GROUP))
    assert [message["status"] for message in told] == ["finished"] * 2
    async with mqtt(broker, "x" * 129) as wire:
        await wire.send(type="hello", token=session["seats"][0]["token"])
        await wire.expect("error", code="bad_message", message="a client id must have 1 to 128 characters")
        await wire.socket.publish("ripplecut/v1/up/".ljust(65_535, "x"), "{}", qos=1)  # no reply could fit
        await wire.send(type="ping")
        await wire.expect("error", code="bad_message")


def refusing(folder, *granted):
    """Mosquitto's settings for refusing every subscription but these, with the code that MQTT has for it."""
    if not (plugin := next(Path("/usr/lib").glob("**/mosquitto_dynamic_security.so"), None)):
        pytest.skip("Mosquitto's dynamic security plugin is not installed")
    rules = [{"acltype": "subscribeLiteral", "topic": topic, "allow": True} for topic in granted]
    security = {
        "defaultACLAccess": {"publishClientSend": True, "publishClientReceive": True, "subscribe": False},
        "roles": [{"rolename": "all", "acls": rules}],
        "groups": [{"groupname": "all", "roles": [{"rolename": "all"}]}],
        "anonymousGroup": "all",
    }
    (folder / "security.json").write_text(json.dumps(security))
    return f"{Broker.OPEN}plugin {plugin}\nplugin_opt_config_file {folder / 'security.json'}\n"


async def test_a_refused_subscription_is_not_healthy_until_it_is_granted(tmp_path):
    with Broker(tmp_path, refusing(tmp_path)) as broker, Server(tmp_path, "--mqtt", broker.url) as server:
        assert server.metric("broker_up") == 0
        assert server.log.count("refused the subscription to ripplecut/v1/up/") == 1
        assert "connected to the MQTT broker" not in server.log
        refusing(tmp_path, "ripplecut/v1/up/+", "ripplecut/v1/down/device")
        broker.kill()
        await asyncio.to_thread(broker.start)
        await eventually(lambda: server.metric("broker_up"), "the subscription")
        async with mqtt(broker, "device") as wire:
            await wire.hello(server.create()["seats"][0])


async def test_a_subscription_that_is_granted_but_never_delivers_is_not_healthy(tmp_path):
    (acl := tmp_path / "acl").write_text("topic write ripplecut/#\n")
    settings = f"{Broker.OPEN}acl_file {acl}\n"
    with Broker(tmp_path, settings) as broker, Server(tmp_path, "--mqtt", broker.url) as server:
        assert server.metric("broker_up") == 0
        assert "delivers nothing from ripplecut/v1/up/" in server.log
        acl.write_text("topic readwrite ripplecut/#\n")
        broker.process.send_signal(signal.SIGHUP)
        await eventually(lambda: server.metric("broker_up"), "a delivery")


async def test_a_sender_is_told_when_its_messages_are_dropped(tmp_path, broker, postgres, postgres_url, gate):
    gated = postgres_url.replace(f":{postgres.port}/", f":{gate.port}/")
    with Server(tmp_path, "--mqtt", broker.url, database=gated) as server:
        seat = server.create()["seats"][0]
        async with mqtt(broker) as wire:
            gate.hold_reply_to(hashed(seat["token"]))
            await wire.send(type="hello", token=seat["token"])
            await eventually(lambda: gate.holding, "the look-up")
            for _ in range(2005):
                await wire.socket.publish(f"ripplecut/v1/up/{wire.socket.identifier}", "{}")
            assert "dropped" in (await wire.expect("error", code="rate_limited"))["message"]
            gate.release()
            await eventually(lambda: "MQTT messages were dropped" in server.log, "the log")
            assert 1 <= server.metric("mqtt_dropped_total") <= 5


async def test_what_a_slow_broker_cannot_take_is_logged_and_said_again(broker, caplog):
    link, connections = broker_link.Broker(broker.url, "server"), []
    link.on_connect.append(lambda: connections.append(None))
    keeping = asyncio.create_task(link.keep())
    await link.first_try()
    for _ in range(broker_link.BACKLOG + 1):
        link.publish("topic", b"", 0)
    await eventually(lambda: len(connections) == 2, "a fresh start")
    keeping.cancel()
    await asyncio.wait([keeping])
    assert "100001 waiting messages are dropped" in caplog.text
