import asyncio
import json
import re
import subprocess
import sys
import threading
from collections import Counter
from pathlib import Path

import pytest
from websockets.asyncio.server import serve

from ripplecut.client import Agent, BadToken, Refused, Replaced, Session, Unreachable, create_session
from ripplecut.client.mqtt import Mqtt, broker_options
from tests.support import truth
from tests.support.servers import Broker, Server, free_port, installed, self_signed

GROUP = [truth.polynomial(1.5, -1), truth.polynomial(1), truth.polynomial(0, 0, 3)]


class Counted:
    """A valuation that counts its calls, and holds its `pause_at`th until it is released."""

    def __init__(self, valuation, pause_at=0):
        self.valuation, self.calls, self.pause_at = valuation, 0, pause_at
        self.paused, self.released = threading.Event(), threading.Event()

    def eval(self, start, end):
        return self._counted(self.valuation.eval(start, end))

    def cut(self, start, value):
        return self._counted(self.valuation.cut(start, value))

    def _counted(self, reply):
        self.calls += 1
        if self.calls == self.pause_at:
            self.paused.set()
            assert self.released.wait(120)
        return reply

    async def reached(self):
        assert await asyncio.to_thread(self.paused.wait, 120)


def new_session(server, seats=3, **settings):
    return create_session(server.url, [f"p{k}" for k in range(seats)], **{"protocol": "ripple", **settings})


def start(link, *arguments, **more):
    return asyncio.create_task(Agent(link, *arguments, **more).run_async())


def assert_fair(outcomes, group=GROUP, precision=1e-6):
    for own, valuation in zip(outcomes, group, strict=True):
        values = [sum(valuation.eval(*piece) for piece in each.pieces) for each in outcomes]
        assert own.value == pytest.approx(valuation.eval(*own.pieces[0]), abs=precision)
        assert max(values) - own.value <= precision


def assert_asked_once(session, players):
    events = [json.loads(line) for line in session.transcript().splitlines()]
    answers = Counter(event["seat"] for event in events if event.get("type") == "answer")
    assert answers == {f"p{k}": player.calls for k, player in enumerate(players)}


async def test_a_spec_async_functions_and_a_rounding_object_share_a_session(server, monkeypatch):
    monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{free_port()}")
    monkeypatch.delenv("no_proxy", raising=False)
    monkeypatch.delenv("NO_PROXY", raising=False)
    session = new_session(server, precision=1e-4)

    async def evaluate(start, end):
        await asyncio.sleep(0)
        return GROUP[1].eval(start, end)

    outcomes = await asyncio.gather(
        start(session.links["p0"], "linear:slope=-1"),
        start(session.links["p1"], eval=evaluate, cut=lambda *query: asyncio.to_thread(GROUP[1].cut, *query)),
        start(session.links["p2"], GROUP[2], resolution=1e-6),
    )
    assert_fair(outcomes, precision=1.1e-4)
    assert {outcome.digest for outcome in outcomes} == {session.state()["digest"]}
    events = [json.loads(line) for line in session.transcript().splitlines()[1:]]
    values = [event["value"] for event in events if event.get("seat") == "p2" and "value" in event]
    assert values
    assert values == [round(value, 6) for value in values]
    assert await Agent(session.links["p0"], "uniform").run_async() == outcomes[0]


async def test_a_slow_function_outlasts_heartbeats_and_a_crash_and_is_never_called_twice(tmp_path, caplog):
    with Server(tmp_path, "--heartbeat", "1.5") as server:
        session, players = new_session(server), [Counted(GROUP[0], 3), *map(Counted, GROUP[1:])]
        agents = [start(link, player) for link, player in zip(session.links.values(), players, strict=True)]
        await players[0].reached()
        await asyncio.sleep(3.5)
        assert session.state()["seats"][0]["connected"]
        assert "trying again" not in caplog.text
        server.kill()
        players[0].released.set()
        await asyncio.to_thread(server.start)
        assert_fair(await asyncio.gather(*agents))
        assert_asked_once(session, players)


async def test_mqtt_seats_outlast_a_restart_of_the_broker_and_of_the_server(tmp_path, broker, monkeypatch):
    monkeypatch.setattr(Mqtt, "reply_seconds", 0.5)
    monkeypatch.setattr(Mqtt, "ping_seconds", 0.5)
    with Server(tmp_path, "--mqtt", broker.url) as server:
        session = new_session(server)
        players = [Counted(GROUP[0], 3), Counted(GROUP[1], 8), Counted(GROUP[2])]
        agents = [
            start(session.links["p0"], players[0], mqtt=broker.url, patience=120),
            start(session.links["p1"].partition("#")[2], players[1], mqtt=broker.url, patience=120),
            start(session.links["p2"], players[2]),
        ]
        for player, victim in ((players[0], broker), (players[1], server)):
            await player.reached()
            victim.kill()
            player.released.set()
            await asyncio.to_thread(victim.start)
        assert_fair(await asyncio.gather(*agents))
        assert_asked_once(session, players)

        waiting = new_session(server)
        agent = start(waiting.links["p0"], "uniform", mqtt=broker.url, patience=120)
        await connected(waiting, True)
        agent.cancel()
        await connected(waiting, False)


async def connected(session, wanted):
    async with asyncio.timeout(20):
        while session.state()["seats"][0]["connected"] != wanted:
            await asyncio.sleep(0.05)


async def test_a_broker_with_tls_and_passwords(tmp_path):
    (ca, key), passwords = self_signed(tmp_path), tmp_path / "passwords"
    settings = f"listener {{port}} 127.0.0.1\ncertfile {ca}\nkeyfile {key}\npassword_file {passwords}\n"
    broker = Broker(tmp_path, settings)
    subprocess.run([installed("mosquitto_passwd"), "-c", "-b", passwords, "seat", "p@ss/word"], check=True)
    place = f"127.0.0.1:{broker.port}"
    with broker:
        async with Mqtt(f"mqtts://seat:p%40ss%2Fword@{place}?ca={ca}").connect() as link:
            await link.send("{}")
        for url, cause in [
            (f"mqtts://seat:guess@{place}?ca={ca}", "(?i)not authorized"),
            (f"mqtts://seat:guess@{place}", "certificate verify failed"),
        ]:
            with pytest.raises(Unreachable, match=cause) as caught:
                await Agent("token", "uniform", mqtt=url, patience=0).run_async()
            assert "guess" not in str(caught.value)


async def test_a_broker_with_no_server_behind_it_is_reported(broker, monkeypatch):
    monkeypatch.setattr(Mqtt, "reply_seconds", 0.1)
    with pytest.raises(Unreachable, match="does not answer"):
        await Agent("token", "uniform", mqtt=broker.url, patience=0.3).run_async()


@pytest.mark.parametrize(
    "url",
    [
        "http://localhost",
        "mqtt://",
        "mqtt://u:secret@localhost:x",
        "mqtt://localhost?ca=x",
        "mqtts://localhost?ca=missing",
    ],
)
def test_a_bad_broker_address_is_refused_without_repeating_its_password(url):
    with pytest.raises(ValueError, match=r"broker|certificate") as caught:
        broker_options(url)
    assert "secret" not in str(caught.value)


async def test_a_replaced_or_reissued_seat_stops_and_a_cancelled_one_is_told(server):
    created = server.create(2)
    session, link = Session(created["host_url"]), created["seats"][0]["join_url"]
    first = start(link, "uniform")
    await connected(session, True)
    second = start(link, "uniform")
    with pytest.raises(Replaced):
        await first
    link = server.as_host("POST", created, "/seats/0/reissue").json()["join_url"]
    with pytest.raises(BadToken):
        await second
    session.cancel("no more cake")
    outcome = await start(link, "uniform")
    assert (outcome.status, outcome.reason, outcome.pieces) == ("cancelled", "no more cake", [])


async def test_a_seat_that_timed_out_still_gets_the_result(server):
    session = new_session(server, answer_timeout=3, on_timeout="restart-without")
    sleeper = Counted(GROUP[0], 1)
    outcomes = await asyncio.gather(*map(start, session.links.values(), [sleeper, *GROUP[1:]]))
    sleeper.released.set()
    assert (outcomes[0].result["left"], outcomes[0].pieces) == (["p0"], [])
    assert_fair(outcomes[1:], GROUP[1:])


@pytest.mark.parametrize(
    ("reply", "error", "cause"),
    [
        (lambda *_: 1 / 0, ZeroDivisionError, "division"),
        (lambda *_: next(iter(())), RuntimeError, "StopIteration"),
        (lambda *_: None, ValueError, "returned None"),
        (lambda *_: float("nan"), ValueError, "returned nan"),
        (lambda *_: 7, Refused, r"was refused.*out of range"),
    ],
)
def test_a_faulty_function_ends_the_run_and_leaves_the_question_open(server, reply, error, cause):
    session = create_session(server.url, ["p0", {"name": "bot", "bot": True}], protocol="ripple")
    with pytest.raises(error, match=cause):
        Agent(session.links["p0"], eval=reply, cut=reply).run()
    assert session.state()["seats"][0]["answered"] == 0
    assert Agent(session.links["p0"], "uniform").run().status == "finished"


async def test_a_busy_server_is_tried_again_and_unknown_messages_are_ignored():
    replies = [
        [{"type": "error", "code": "unavailable", "message": "full"}],
        [
            {"type": "novelty"},
            {"type": "welcome", "session": "s", "seat": "p0", "status": "failed", "more": 1},
            {"type": "result", "status": "failed", "reason": "why"},
        ],
    ]

    async def handler(socket):
        assert "Sec-WebSocket-Extensions" not in socket.request.headers
        assert socket.request.path == "/prefix/ws/v1"
        await socket.recv()
        for reply in replies.pop(0):
            await socket.send(json.dumps(reply))
        await socket.wait_closed()

    async with serve(handler, "127.0.0.1", port := free_port()):
        outcome = await start(f"http://127.0.0.1:{port}/prefix/join?from=chat#token", "uniform")
    assert outcome.reason == "why"


async def test_a_close_code_alone_tells_a_seat_that_it_was_replaced():
    async with serve(lambda socket: socket.close(4001), "127.0.0.1", port := free_port()):
        with pytest.raises(Replaced):
            await start(f"http://127.0.0.1:{port}/join#token", "uniform")


def test_bad_arguments_and_requests_name_their_cause(server):
    nowhere = f"http://127.0.0.1:{free_port()}"
    for make, error, cause in [
        (lambda: Agent(f"{nowhere}/join", "uniform"), ValueError, "after the #"),
        (lambda: Agent(f"{nowhere}/host#a.b", "uniform"), ValueError, "host's link"),
        (lambda: Agent(f"{nowhere}/join#a", eval=min), ValueError, "both functions"),
        (lambda: Agent(f"{nowhere}/join#a", "uniform", resolution=2), ValueError, "resolution"),
        (
            lambda: Agent(f"{nowhere}/join#a", "uniform", patience=0.2).run(),
            Unreachable,
            "nothing is listening",
        ),
        (lambda: Agent(f"{server.url}/join#a", "uniform").run(), BadToken, "mistyped"),
        (lambda: create_session(nowhere, ["a", "b"]), Unreachable, "cannot reach"),
        (lambda: create_session(server.url, ["a", "a"]), Refused, "duplicate"),
        (lambda: Session(f"{server.url}/host#a.b").state(), BadToken, "host link"),
    ]:
        with pytest.raises(error, match=cause):
            make()


def test_the_manuals_examples_run(server):
    manual = (Path(__file__).parents[2] / "docs/how-to/write-a-bot.md").read_text(encoding="utf-8")
    bot, own_functions, trader, host = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert len(bot.splitlines()) < 10

    def launch(code, *arguments):
        return subprocess.Popen([sys.executable, "-c", code, *arguments], stdout=subprocess.PIPE, text=True)

    session = new_session(server, 2)
    scripts = [*map(launch, (bot, own_functions), session.links.values())]
    scripts.append(launch(host.replace("http://127.0.0.1:8765", server.url)))
    printed = [script.communicate(timeout=120)[0] for script in scripts]
    assert [script.returncode for script in scripts] == [0, 0, 0]
    for text, share in zip(printed, session.state()["result"]["allocation"], strict=False):
        assert str(tuple(map(float, share["pieces"][0]))) in text
    assert "True" in printed[2]
    other = {"name": "Robot", "bot": {"valuation": "steps:heights=6,0,6,6,6,6"}}
    session = create_session(server.url, ["Me", other], cake={"cells": 6}, negotiate=True)
    subprocess.run([sys.executable, "-c", trader, session.links["Me"]], check=True, capture_output=True)
    assert session.state()["result"]["revision"] == 1
