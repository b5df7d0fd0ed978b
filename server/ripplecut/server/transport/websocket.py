"""Seats over websockets."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from typing import cast

from starlette.types import Receive, Scope, Send
from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol
from websockets.frames import Frame
from websockets.http11 import Request
from websockets.protocol import OPEN

from ..sessions import limits, metrics
from ..sessions.connection import Connection
from ..sessions.hub import Hub

PATH = "/ws/v1"

_SLICE_BYTES = 1 << 13
_GOODBYE_SECONDS = 2.0


class Websockets:
    """The ASGI application behind `PATH`. It must be served with the protocol `Socket`."""

    def __init__(self, hub: Hub) -> None:
        self._hub, self._open = hub, 0
        metrics.connections.labels("websocket").set_function(lambda: self._open)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        socket = cast(Socket, scope["state"].pop("socket"))
        connection = Connection(self._hub, _Transport(socket))
        socket.on_message = connection.receive
        await receive()
        with suppress(OSError):
            await send({"type": "websocket.accept"})
        self._open += 1
        if self._open > (most := self._hub.capacity.sockets):
            connection.dismiss("unavailable", f"this server already has {most} open sockets")
        patience = asyncio.get_running_loop().call_later(limits.HELLO_SECONDS, _expect_hello, connection)
        try:
            await receive()  # the disconnect: messages do not come this way
        finally:
            self._open -= 1
            patience.cancel()
            connection.end()
            socket.on_message = None


def _expect_hello(connection: Connection) -> None:
    if not connection.has_token:
        connection.dismiss("hello_required", f"no hello within {limits.HELLO_SECONDS:g} s")


class _Transport:
    mqtt_client: str | None = None

    def __init__(self, socket: "Socket") -> None:
        self._socket = socket

    def send(self, text: str) -> None:
        self._socket.send_soon(text)

    def close(self, code: int) -> None:
        self._socket.say_goodbye(code)


class Socket(WebSocketsSansIOProtocol):
    """Uvicorn's protocol, passing messages both ways with no queue or task between it and the session.

    Sending never waits, and a peer that floods or never reads is dropped.
    """

    on_message: Callable[[bytes], None] | None = None
    _flushing = False
    _stuck: asyncio.TimerHandle | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        super().connection_made(transport)
        self._control_frames = limits.Allowance()

    def connection_lost(self, exc: Exception | None) -> None:
        if self._stuck:
            self._stuck.cancel()
        super().connection_lost(exc)

    def handle_connect(self, event: Request) -> None:
        super().handle_connect(event)
        if self.response.status_code == 101:
            self.scope["state"]["socket"] = self

    def send_soon(self, text: str) -> None:
        """Messages of one turn of the loop, such as an `ack` and the next `ask`, share a system call."""
        if self.conn.state is OPEN:
            self.conn.send_text(text.encode())
            if not self._flushing:
                self._flushing = True
                self.loop.call_soon(self._flush)

    def say_goodbye(self, code: int) -> None:
        if self.conn.state is OPEN and not self.transport.is_closing():
            self.conn.send_close(code)
            self._flush()
            self.close_sent = True
            self.close_timer = self.loop.call_later(_GOODBYE_SECONDS, self.transport.abort)

    def _flush(self) -> None:
        self._flushing = False
        output = b"".join(self.conn.data_to_send())
        if self.transport.is_closing():
            return
        self.transport.write(output)
        if self.transport.get_write_buffer_size() > limits.UNREAD_BYTES:
            self.transport.abort()

    def data_received(self, data: bytes) -> None:
        # One read can hold tens of thousands of tiny frames, so look up from parsing now and then.
        for k in range(0, len(data), _SLICE_BYTES):
            if self.transport.is_closing():
                return
            if self.close_sent and len(data) > _SLICE_BYTES:
                self.transport.pause_reading()  # its goodbye is not worth parsing a flood for
                return
            super().data_received(data[k : k + _SLICE_BYTES])

    def send_receive_event_to_app(self) -> None:
        message, self.frames = b"".join(self.frames), []
        if self.on_message and self.handshake_complete:
            self.on_message(message)

    def handle_ping(self) -> None:
        if self._spend():
            super().handle_ping()

    def handle_pong(self, event: Frame) -> None:
        if self._spend():
            super().handle_pong(event)

    def handle_cont(self, event: Frame) -> None:
        if event.data or self._spend():
            super().handle_cont(event)

    def _spend(self) -> bool:
        if not (allowed := self._control_frames.spend(1)):
            self.transport.abort()
        return allowed and not self.transport.is_closing()

    def pause_writing(self) -> None:
        super().pause_writing()
        # A polite close would wait for the peer to read, for ever.
        self._stuck = self.loop.call_later(2 * (self.ping_interval or 20), self.transport.abort)

    def resume_writing(self) -> None:
        super().resume_writing()
        if self._stuck:
            self._stuck.cancel()
