"""Seats over websockets, on the `websockets` library's sans-I/O protocol and the short cuts in `frames.py`.

No queue or task lies between a socket and its session. Sending never waits, and a peer that floods or never
reads is dropped.
"""

import asyncio
import os
from collections.abc import Callable
from http import HTTPStatus
from typing import cast

from starlette.datastructures import Headers as RawHeaders
from websockets.datastructures import Headers
from websockets.frames import CloseCode, Frame, Opcode
from websockets.http11 import Request
from websockets.protocol import OPEN, SEND_EOF
from websockets.server import ServerProtocol

from ..sessions import limits, metrics
from ..sessions.connection import Connection
from ..sessions.hub import Hub
from .frames import Shortcut, text_frame
from .http import Head, refuse

PATH = b"/ws/v1"

_SLICE_BYTES = 1 << 13
_GOODBYE_SECONDS = 2.0
_HANDSHAKE_HEADERS = (b"connection", b"upgrade", b"sec-websocket-key", b"sec-websocket-version")
_DATA = (Opcode.TEXT, Opcode.BINARY, Opcode.CONT)
# A message is paid for when it is whole. That covers this many of its fragments, and any that are not tiny.
_FREE_FRAGMENTS = 8
_TINY_FRAGMENT_BYTES = 100


class Websockets:
    """All the open sockets. `is_foreign` says from a request's headers whether to turn it away."""

    def __init__(self, hub: Hub, heartbeat: float, is_foreign: Callable[[RawHeaders], object]) -> None:
        self.hub, self.heartbeat, self.is_foreign = hub, heartbeat, is_foreign
        self.open: set[Socket] = set()
        metrics.connections.labels("websocket").set_function(lambda: len(self.open))

    def close(self) -> None:
        for socket in list(self.open):
            socket.fail(CloseCode.SERVICE_RESTART)


class Socket(asyncio.Protocol):
    """One websocket, from the head of its upgrade request on."""

    mqtt_client: str | None = None
    _transport: asyncio.Transport

    def __init__(self, sockets: Websockets) -> None:
        self._sockets, self._loop = sockets, asyncio.get_running_loop()
        self._head: Head | None = Head()
        self._protocol = ServerProtocol(state=OPEN, max_size=limits.FRAME_BYTES)
        self._shortcut = Shortcut()
        self._outgoing: list[bytes] = []
        self._connection: Connection | None = None
        self._fragments: list[bytes] = []
        self._is_text = False
        self._other_frames = limits.Allowance()
        """For frames that no message pays for: pings, pongs and tiny fragments."""
        self._flushing = False
        self._unanswered_ping: bytes | None = None
        self._heartbeat: asyncio.TimerHandle | None = None
        self._deadline: asyncio.TimerHandle | None = None
        """For the hello, and later for the goodbye."""

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def connection_lost(self, exc: Exception | None) -> None:
        self._sockets.open.discard(self)
        self._end()

    def data_received(self, data: bytes) -> None:
        if self._connection and (message := self._shortcut.message(data)):
            self._deliver(message, is_text=True)
            return
        start = 0
        if head := self._head:
            start = head.read(data)
            if head.complete:
                self._head = None
                self._shake_hands(head)
        # One read can hold tens of thousands of tiny frames, so look up from parsing now and then.
        for at in range(start, len(data), _SLICE_BYTES):
            if self._transport.is_closing():
                return
            if not self._connection and len(data) > _SLICE_BYTES:
                self._transport.pause_reading()  # its goodbye is not worth parsing a flood for
                return
            self._protocol.receive_data(part := data[at : at + _SLICE_BYTES])
            frames = cast(list[Frame], self._protocol.events_received())
            self._shortcut.parsed(part, frames)
            self._outgoing += self._protocol.data_to_send()
            for frame in frames:
                self._take(frame)
            if self._protocol.state is not OPEN:
                self._say_goodbye()

    def send(self, text: str) -> None:
        if self._protocol.state is OPEN:
            self._outgoing.append(text_frame(text.encode()))
            self._flush_soon()

    def close(self, code: int, reason: str = "") -> None:
        """Close once the peer has replied, or has had its time."""
        if self._protocol.state is OPEN:
            self._protocol.send_close(code, reason)
            self._say_goodbye()

    def fail(self, code: int, reason: str = "") -> None:
        """Close without waiting for a reply."""
        self.close(code, reason)
        self._transport.close()

    def _shake_hands(self, head: Head) -> None:
        sockets = self._sockets
        if head.target.partition(b"?")[0] != PATH or sockets.is_foreign(RawHeaders(raw=head.headers)):
            refuse(self._transport, HTTPStatus.FORBIDDEN, "No websocket is open to this request.")
            return
        # The library's own parser would refuse a line past 8 kB, such as other programs' cookies make.
        needed = [(k.decode(), v.decode("latin-1")) for k, v in head.headers if k in _HANDSHAKE_HEADERS]
        response = self._protocol.accept(Request(PATH.decode(), Headers(needed), head.method.decode()))
        self._transport.write(response.serialize())
        if response.status_code != HTTPStatus.SWITCHING_PROTOCOLS:
            self._transport.close()
            return
        sockets.open.add(self)
        self._connection = Connection(sockets.hub, self)
        self._deadline = self._loop.call_later(limits.HELLO_SECONDS, self._expect_hello)
        self._heartbeat = self._loop.call_later(sockets.heartbeat, self._ping)
        if len(sockets.open) > (most := sockets.hub.capacity.sockets):
            self._connection.dismiss("unavailable", f"this server already has {most} open sockets")

    def _take(self, frame: Frame) -> None:
        paid_for = frame.opcode in _DATA and (
            frame.fin or len(frame.data) >= _TINY_FRAGMENT_BYTES or len(self._fragments) < _FREE_FRAGMENTS
        )
        if not paid_for and not self._other_frames.spend(1):
            self._end()
            self._transport.abort()
        elif frame.opcode in _DATA:
            if not self._fragments:
                self._is_text = frame.opcode is Opcode.TEXT
            self._fragments.append(bytes(frame.data))
            if frame.fin:
                message, self._fragments = b"".join(self._fragments), []
                self._deliver(message, self._is_text)
        elif frame.opcode is Opcode.PING:
            self._flush_soon()  # the library has the pong ready
        elif frame.opcode is Opcode.PONG and frame.data == self._unanswered_ping:
            self._unanswered_ping = None

    def _deliver(self, message: bytes, is_text: bool) -> None:
        if is_text and not message.isascii():
            try:
                message.decode()
            except UnicodeDecodeError:
                self.close(CloseCode.INVALID_DATA, "a text message must be UTF-8")  # RFC 6455, section 8.1
        if self._connection:
            self._connection.receive(message)

    def _expect_hello(self) -> None:
        self._deadline = None
        if self._connection and not self._connection.has_token:
            self._connection.dismiss("hello_required", f"no hello within {limits.HELLO_SECONDS:g} s")

    def _ping(self) -> None:
        """A peer that does not read cannot know the random bytes, so this drops it too."""
        if self._unanswered_ping:
            self.fail(CloseCode.INTERNAL_ERROR, "keepalive ping timeout")
        else:
            self._unanswered_ping = os.urandom(4)
            self._protocol.send_ping(self._unanswered_ping)
            self._flush()
            self._heartbeat = self._loop.call_later(self._sockets.heartbeat, self._ping)

    def _say_goodbye(self) -> None:
        if self._connection:
            self._end()
            # Closing waits for the peer to read what is left, which it may never do.
            self._deadline = self._loop.call_later(_GOODBYE_SECONDS, self._transport.abort)
        self._flush()

    def _end(self) -> None:
        for timer in (self._heartbeat, self._deadline):
            if timer:
                timer.cancel()
        connection, self._connection = self._connection, None
        if connection:
            connection.end()

    def _flush_soon(self) -> None:
        """Messages of one turn of the loop, such as an `ack` and the next `ask`, share a system call."""
        if not self._flushing:
            self._flushing = True
            self._loop.call_soon(self._flush)

    def _flush(self) -> None:
        writes = self._outgoing + self._protocol.data_to_send()
        self._flushing, self._outgoing = False, []
        if not writes or self._transport.is_closing():
            return
        self._transport.write(b"".join(writes))
        if self._transport.get_write_buffer_size() > limits.UNREAD_BYTES:
            self._transport.abort()
        elif writes[-1] == SEND_EOF:
            self._transport.close()
