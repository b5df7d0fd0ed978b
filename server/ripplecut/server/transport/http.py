"""The start of every HTTP request, read before uvicorn sees it.

Uvicorn bounds neither a head's size nor the wait for it. `BoundedHttp` does, and stands in front of uvicorn's
own protocol, which it uses only as an `asyncio.Protocol`. Bodies pass through, and are the API's to limit.
"""

import asyncio
import socket
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from typing import cast

import httptools

from ..sessions import limits

_END_OF_HEAD = b"\r\n\r\n"
_CHUNKED_BYTES = 2 * limits.TRANSCRIPT_BYTES  # the longest body, with room for its framing


class Head:
    """A request line and its headers, with lower-case names. The `on_` methods are the parser's."""

    def __init__(self) -> None:
        self.method = self.target = self.version = b""
        self.headers: list[tuple[bytes, bytes]] = []
        self.size = 0
        self._tail = b""
        self._parser: httptools.HttpRequestParser | None = httptools.HttpRequestParser(self)

    @property
    def complete(self) -> bool:
        return self._parser is None

    def read(self, data: bytes, start: int = 0) -> int:
        """Read on to the next blank line, and return where it stopped. Raises `HttpParserError`."""
        assert self._parser
        if (found := (self._tail + data[start : start + 3]).find(_END_OF_HEAD)) >= 0:
            end = start + found + len(_END_OF_HEAD) - len(self._tail)
        else:
            found = data.find(_END_OF_HEAD, start)
            end = len(data) if found < 0 else found + len(_END_OF_HEAD)
        self._tail = (self._tail + data[start:end])[-3:]
        self.size += end - start
        with suppress(httptools.HttpParserUpgrade):
            self._parser.feed_data(data[start:end])
        if self.method:
            self._parser = None
        return end

    def get(self, name: bytes) -> bytes:
        return next((value for key, value in self.headers if key == name), b"")

    def drop(self, name: bytes) -> None:
        self.headers = [header for header in self.headers if header[0] != name]

    def __bytes__(self) -> bytes:
        lines = [b"%s %s HTTP/%s" % (self.method, self.target, self.version), *map(b": ".join, self.headers)]
        return b"\r\n".join(lines) + _END_OF_HEAD

    def on_url(self, part: bytes) -> None:
        self.target += part

    def on_header(self, name: bytes, value: bytes) -> None:
        self.headers.append((name.lower(), value.strip()))

    def on_headers_complete(self) -> None:
        assert self._parser
        self.method, self.version = self._parser.get_method(), self._parser.get_http_version().encode()


def refuse(transport: asyncio.Transport, status: HTTPStatus, reason: str) -> None:
    transport.write(
        f"HTTP/1.1 {status.value} {status.phrase}\r\nconnection: close\r\ncontent-length: {len(reason)}\r\n"
        f"content-type: text/plain; charset=utf-8\r\n\r\n{reason}".encode()
    )
    transport.close()


class BoundedHttp(asyncio.Protocol):
    """It is in `members` for as long as its connection speaks HTTP."""

    _transport: asyncio.Transport

    def __init__(
        self, inner: asyncio.Protocol, members: set["BoundedHttp"], is_full: Callable[[], bool]
    ) -> None:
        self._inner, self._members, self._is_full = inner, members, is_full
        self._head: Head | None = None
        self._body_left = 0
        self._deadline: asyncio.TimerHandle | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        # asyncio's own loops set this only on sockets that name their protocol. Without it, a response
        # in two writes waits 40 ms for a delayed acknowledgement.
        with suppress(OSError):
            transport.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._members.add(self)
        self._expect_head()
        self._inner.connection_made(transport)

    def connection_lost(self, exc: Exception | None) -> None:
        self._members.discard(self)
        self._stop_waiting()
        self._inner.connection_lost(exc)

    def eof_received(self) -> bool | None:
        return self._inner.eof_received()

    def pause_writing(self) -> None:
        self._inner.pause_writing()

    def resume_writing(self) -> None:
        self._inner.resume_writing()

    def data_received(self, data: bytes) -> None:
        at = 0
        while at < len(data) and not self._transport.is_closing():
            if self._body_left:
                part = data[at : at + self._body_left]
                at, self._body_left = at + len(part), self._body_left - len(part)
                self._inner.data_received(part)
            else:
                at = self._read_head(data, at)
            if (successor := self._transport.get_protocol()) is not self:
                self._members.discard(self)
                cast(asyncio.Protocol, successor).data_received(data[at:])
                return

    def _read_head(self, data: bytes, start: int) -> int:
        head = self._head or self._expect_head()
        try:
            end = head.read(data, start)
        except httptools.HttpParserError:
            refuse(self._transport, HTTPStatus.BAD_REQUEST, "This is not a valid HTTP request.")
            return len(data)
        if head.size > limits.HEAD_BYTES:
            reason = f"A request's head may have at most {limits.HEAD_BYTES} bytes."
            refuse(self._transport, HTTPStatus.BAD_REQUEST, reason)
        elif head.complete:
            self._stop_waiting()
            self._pass_on(head)
        return end

    def _pass_on(self, head: Head) -> None:
        if head.get(b"upgrade").lower() != b"websocket":
            if self._is_full():
                refuse(
                    self._transport, HTTPStatus.SERVICE_UNAVAILABLE, "The server has too many connections."
                )
                return
            # Java's client and `curl --http2` offer h2c, and the parser skips the body of any upgrade.
            head.drop(b"upgrade")
        if head.get(b"transfer-encoding"):
            # Only uvicorn learns where such a body ends, so no other request may follow it.
            head.drop(b"connection")
            head.headers.append((b"connection", b"close"))
            self._body_left = _CHUNKED_BYTES
        else:
            self._body_left = int(head.get(b"content-length") or 0)
        self._inner.data_received(bytes(head))

    def _expect_head(self) -> Head:
        self._head = Head()
        self._deadline = asyncio.get_running_loop().call_later(limits.HELLO_SECONDS, self._transport.abort)
        return self._head

    def _stop_waiting(self) -> None:
        if self._deadline:
            self._deadline.cancel()
        self._head = self._deadline = None
