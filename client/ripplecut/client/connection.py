"""Holding a seat through lost connections and restarts, while something else supplies its answers."""

import asyncio
import logging
import math
import random
import time
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any, TypeVar

import msgspec

from . import messages
from .addresses import is_token, read_join_link
from .errors import Refused, Unreachable
from .installation import require
from .link import Link, LinkLost, Transport
from .requests import Asking
from .seat import HeldSeat
from .websocket import Websocket

T = TypeVar("T")

FIRST_PATIENCE = 10.0
_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.1, 5.0

log = logging.getLogger("ripplecut.client")


class Connection:
    """Change `seat`, then call `flush`. `until` waits for the server to change it."""

    def __init__(
        self, link: str, resolution: float, mqtt: str | None, patience: float | None, moves: bool = False
    ) -> None:
        if patience is not None and not patience >= 0:
            raise ValueError(f"the patience must be a number of seconds, not {patience!r}")
        self.transport: Transport
        if mqtt:
            require("mqtt", "A seat through MQTT", "aiomqtt")
            from .mqtt import Mqtt  # most seats never need the library

            token, self.transport = link if is_token(link) else read_join_link(link)[1], Mqtt(mqtt)
        else:
            server, token = read_join_link(link)
            self.transport = Websocket(server)
        self.seat = HeldSeat(token, resolution, moves)
        self.trouble: str | None = None
        """Why the server is out of reach at the moment."""
        self.stays = False
        """Whether to keep the seat past the result, where there is a negotiation."""
        self._one_request = asyncio.Lock()
        self._through_broker, self._patience = bool(mqtt), patience
        self._changed, self._sendable = asyncio.Event(), asyncio.Event()
        self._lost_at = self._last_traffic = 0.0
        self._pinged = False

    def run(self, main: Coroutine[Any, Any, T]) -> T:
        """Like `asyncio.run`, on a loop that suits the transport: aiomqtt cannot use Windows's default."""
        factory = asyncio.SelectorEventLoop if self._through_broker else None
        with asyncio.Runner(loop_factory=factory) as runner:
            return runner.run(main)

    async def hold(self, *players: Coroutine[Any, Any, object]) -> None:
        """Keep the seat until there is no more to hear, or one of `players` returns or raises."""
        await race(self._reconnect(), *players)

    def flush(self) -> None:
        self._sendable.set()

    async def until(self, condition: Callable[[], object]) -> None:
        while not condition():
            await self._changed.wait()

    async def request(self, message: Asking) -> messages.ServerMessage:
        """Send a request until it is confirmed, and return what confirmed it. Raises `Refused`."""
        async with self._one_request:
            await self.until(lambda: self.seat.news.caught_up)
            request = self.seat.ask(message)
            self.flush()
            try:
                await self.until(lambda: request.reply)
            finally:
                self.seat.request = None
        if isinstance(request.reply, messages.Error):
            raise Refused(request.reply.message, request.reply.code)
        assert request.reply
        return request.reply

    @property
    def _over(self) -> bool:
        return self.seat.result is not None and not (self.stays and self.seat.negotiating)

    def _notify(self) -> None:
        self._changed.set()
        self._changed = asyncio.Event()

    async def _reconnect(self) -> None:
        self._lost_at, pause = time.monotonic(), _SHORTEST_PAUSE
        while not self._over:
            began = time.monotonic()
            try:
                async with self.transport.connect() as link:
                    self._greet()
                    await race(self._read(link), self._write(link), self._watch())
            except LinkLost as lost:
                if self._over:
                    return
                steady = self.seat.seated and time.monotonic() - began > _LONGEST_PAUSE
                pause = _SHORTEST_PAUSE if steady else min(2 * pause, _LONGEST_PAUSE)
                left = self._out_of_reach(str(lost))
                # At random, so that a restarted server is not met by every seat at once.
                await asyncio.sleep(min(pause * random.uniform(0.5, 1), left))

    def _out_of_reach(self, cause: str) -> float:
        """Note the outage, and return how many seconds of patience are left."""
        if self.seat.welcome and not self.trouble:
            self._lost_at = time.monotonic()
        default = math.inf if self.seat.welcome else FIRST_PATIENCE
        left = self._lost_at + (default if self._patience is None else self._patience) - time.monotonic()
        trouble = f"cannot reach {self.transport.peer}: {cause}"
        if left <= 0:
            raise Unreachable(trouble) from None
        if not self.trouble:
            log.warning("%s; trying again", trouble)
        self.seat.seated, self.trouble = False, trouble
        self._notify()
        return left

    def _greet(self) -> None:
        self.seat.hello()
        self._last_traffic, self._pinged = time.monotonic(), False
        self.flush()

    async def _read(self, link: Link) -> None:
        while not self._over:
            frame = await link.receive()
            self._last_traffic, self._pinged = time.monotonic(), False
            # A later server may send kinds of message that this client does not know.
            with suppress(msgspec.DecodeError, UnicodeDecodeError):
                self.seat.receive(messages.from_server.decode(frame))
            if self.seat.seated:
                self.trouble = None
            self.flush()
            self._notify()

    async def _write(self, link: Link) -> None:
        while await self._sendable.wait():
            self._sendable.clear()
            for message in self.seat.outgoing():
                self._last_traffic = time.monotonic()
                await link.send(messages.encode(message))

    async def _watch(self) -> None:
        """Notice a server that has gone, or has forgotten the seat, behind a link that still looks open."""
        transport = self.transport
        while True:
            await asyncio.sleep(transport.reply_seconds / 3)
            silence = time.monotonic() - self._last_traffic
            if (self._pinged or self.seat.unconfirmed) and silence > transport.reply_seconds:
                self._out_of_reach("it does not answer")
                self._greet()
            elif silence > transport.ping_seconds:
                self._pinged = True
                self.seat.ping()
                self.flush()


async def race(*runners: Coroutine[Any, Any, object]) -> None:
    """Run until one returns or raises, then cancel the others. Unlike a task group, raise its error bare."""
    tasks = [asyncio.create_task(runner) for runner in runners]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        ended = asyncio.gather(*tasks, return_exceptions=True)
        # More than once, since Python 3.11's `wait_for`, which aiomqtt uses, can swallow a cancellation.
        while not ended.done():
            for task in tasks:
                task.cancel()
            await asyncio.wait([ended], timeout=2)
    next(task for task in tasks if task in done).result()
