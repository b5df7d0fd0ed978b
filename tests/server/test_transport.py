"""HTTP and websockets as bytes on a socket, and the event loop that Windows gets."""

import asyncio
import json
import socket
import struct
import sys
from contextlib import asynccontextmanager, suppress
from itertools import pairwise
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from websockets.exceptions import ConnectionClosed, InvalidStatus

from ripplecut.server.sessions import limits
from ripplecut.server.transport import loops
from ripplecut.server.transport.http import BoundedHttp, Head
from tests.support import truth
from tests.support.seats import mqtt, sit, websocket
from tests.support.servers import Server

BODY = json.dumps({"seats": [{"name": "a"}, {"name": "b"}]}).encode()
POST = b"POST /api/v1/sessions HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
H2C = b"Connection: Upgrade, HTTP2-Settings\r\nUpgrade: h2c\r\nHTTP2-Settings: AAMAAABkAAQCAAAAAAIAAAAA\r\n"
SIZED = b"Content-Length: %d\r\n\r\n%s" % (len(BODY), BODY)
CHUNKED = b"Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n" % (len(BODY), BODY)
HEALTH = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"
UPGRADE = (
    b"GET /ws/v1 HTTP/1.1\r\nHost: localhost\r\nConnection: keep-alive, Upgrade\r\nUpgrade: WebSocket\r\n"
    b"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
)


@asynccontextmanager
async def raw(server):
    reader, writer = await asyncio.open_connection("127.0.0.1", server.port)
    try:
        yield reader, writer
    finally:
        writer.transport.abort()


async def status_of(reader):
    """Read one whole response."""
    head = (await reader.readuntil(b"\r\n\r\n")).lower()
    await reader.readexactly(int(head.partition(b"content-length:")[2].partition(b"\r")[0] or 0))
    return int(head.split()[1])


def frame(first_byte, payload=b""):
    return bytes([first_byte, 0x80 | len(payload), 0, 0, 0, 0]) + payload


@pytest.mark.parametrize("body", [SIZED, CHUNKED])
@pytest.mark.parametrize("piece", [7, 10_000])
async def test_a_post_that_offers_h2c_keeps_its_body(server, body, piece):
    request = POST + H2C + body
    async with raw(server) as (reader, writer):
        for start in range(0, len(request), piece):
            writer.write(request[start : start + piece])
            await asyncio.sleep(0.001)
        assert await status_of(reader) == 201


async def test_one_connection_carries_requests_in_a_row_and_then_a_websocket(server):
    async with raw(server) as (reader, writer):
        writer.write(POST + H2C + SIZED + HEALTH + POST + SIZED)
        assert [await status_of(reader) for _ in range(3)] == [201, 200, 201]
        writer.write(UPGRADE + frame(0x01, b'{"type":') + frame(0x89, b"hi") + frame(0x80, b'"ping"}'))
        assert await status_of(reader) == 101
        assert await reader.readexactly(21) == b'\x8a\x02hi\x81\x0f{"type":"pong"}'
        writer.write(frame(0x88, struct.pack("!H", 1000)))
        assert await reader.read() == b"\x88\x02\x03\xe8"


@pytest.mark.parametrize(
    "request_",
    [b"\x16\x03\x01\x02\x00", b"GET / HTTP/1.1\r\nPadding: " + b"x" * limits.HEAD_BYTES + b"\r\n\r\n"],
    ids=["tls", "long"],
)
async def test_a_later_request_is_held_to_the_limits_too(server, request_):
    async with raw(server) as (reader, writer):
        writer.write(POST + SIZED)
        assert await status_of(reader) == 201
        writer.write(request_)
        assert await status_of(reader) == 400


@given(st.lists(st.integers(1, len(POST + SIZED) - 1), unique=True))
def test_a_head_ends_at_its_blank_line_however_it_arrives(cuts):
    request, head = POST + SIZED, Head()
    for start, end in pairwise([0, *sorted(cuts), len(request)]):
        if not head.complete:
            head.read(request[:end], start)
    assert request[head.size :] == BODY
    assert bytes(head).lower() == request.removesuffix(BODY).lower()


@pytest.mark.parametrize(
    "headers", [{"Cookie": "a=" + "x" * 60_000}, {f"X-{k}": "1" for k in range(200)}], ids=["cookies", "many"]
)
async def test_a_head_that_loads_the_page_opens_the_websocket(server, headers):
    assert server.http.get("/join", headers=headers).status_code == 200
    async with websocket(server, additional_headers=headers) as wire:
        await wire.hello(server.create()["seats"][0])


async def test_only_one_path_is_a_websocket(server):
    with pytest.raises(InvalidStatus, match="403"):
        async with websocket(SimpleNamespace(ws_url=server.ws_url + "x")):
            pass


@pytest.mark.parametrize(
    "flood",
    [frame(0x89), frame(0x8A), frame(0x00), frame(0x00, b" ")],
    ids=["ping", "pong", "empty fragment", "one-byte fragment"],
)
async def test_a_flood_of_frames_without_a_message_is_cut_off(server, flood):
    async with raw(server) as (reader, writer):
        writer.write(UPGRADE)
        assert await status_of(reader) == 101
        writer.write(frame(0x01) + flood * 5000)
        with suppress(ConnectionResetError):
            assert b"hello_required" not in await reader.read()


async def test_a_long_message_may_come_in_many_fragments_that_split_a_character(server):
    async with raw(server) as (reader, writer):
        padding = frame(0x00, b" " * 125) * 5000
        writer.write(UPGRADE + frame(0x01, b'{"type":"ping","x":"\xc3') + frame(0x00, b'\xa9"') + padding)
        writer.write(frame(0x80, b"}"))
        assert await status_of(reader) == 101
        assert await reader.readexactly(17) == b'\x81\x0f{"type":"pong"}'


@pytest.mark.parametrize(
    "text",
    [frame(0x81, b"\xff"), frame(0x81, b"\xed\xa0\x80") * 2, frame(0x01, b"\xc3") + frame(0x80, b"(")],
    ids=["alone", "surrogate", "fragments"],
)
async def test_text_that_is_not_utf_8_closes_the_socket(server, text):
    async with raw(server) as (reader, writer):
        writer.write(UPGRADE)
        assert await status_of(reader) == 101
        writer.write(text)
        goodbye = await reader.readexactly(4)
        assert (goodbye[0], goodbye[2:]) == (0x88, struct.pack("!H", 1007))


async def test_a_server_that_stops_tells_its_sockets_to_come_back(tmp_path):
    with Server(tmp_path) as server:
        async with websocket(server) as wire:
            await wire.hello(server.create()["seats"][0])
            assert await asyncio.to_thread(server.stop) == 0
            with pytest.raises(ConnectionClosed, match="1012"):
                await wire.receive()
    assert "ERROR" not in server.log.upper()


async def test_asyncio_s_own_loops_send_without_delay():
    """As on Windows. The loop of these tests is not uvloop, which would set the option by itself."""
    accepted = asyncio.get_running_loop().create_future()
    inner = SimpleNamespace(connection_made=accepted.set_result, connection_lost=lambda _: None)
    listener = socket.create_server(("127.0.0.1", 0))
    async with await asyncio.get_running_loop().create_server(
        lambda: BoundedHttp(inner, set(), lambda: False), sock=listener
    ):
        with socket.create_connection(listener.getsockname()):
            transport = await accepted
            assert transport.get_extra_info("socket").getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
            transport.close()


def test_windows_gets_the_loop_without_a_socket_limit_and_outlasts_resets(monkeypatch):
    gone = OSError("the specified network name is no longer available")
    gone.winerror = 64
    outcomes = [gone, ConnectionResetError(), "a client", OSError("the listener is closed")]

    class IocpProactor:
        async def accept(self, listener):
            if isinstance(outcome := outcomes.pop(0), OSError):
                raise outcome
            return outcome

    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(asyncio, "IocpProactor", IocpProactor, raising=False)
        patch.setattr(asyncio, "ProactorEventLoop", lambda proactor: proactor, raising=False)
        proactor = loops.new_loop()

    async def accept():
        return await proactor.accept(None)

    assert asyncio.run(accept()) == "a client"
    with pytest.raises(OSError, match="listener is closed"):
        asyncio.run(accept())


WITHOUT_ADD_READER = """
import asyncio, uvloop

class Loop(asyncio.SelectorEventLoop):
    add_reader = asyncio.AbstractEventLoop.add_reader
    add_writer = asyncio.AbstractEventLoop.add_writer

uvloop.new_event_loop = Loop
"""


async def test_mqtt_works_on_a_loop_that_cannot_watch_sockets_as_on_windows(tmp_path, broker):
    with Server(tmp_path, "--mqtt", broker.url, prelude=WITHOUT_ADD_READER) as server:
        seats, even = server.create(2, protocol="ripple")["seats"], truth.polynomial(1)
        told = await asyncio.gather(sit(mqtt(broker), seats[0], even), sit(websocket(server), seats[1], even))
        assert [message["status"] for message in told] == ["finished"] * 2
        assert await asyncio.to_thread(server.stop) == 0
    assert "Traceback" not in server.log, server.log
