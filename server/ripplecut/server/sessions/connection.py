"""One client's messages, whichever transport carries them."""

import asyncio
import time
from collections import deque

import msgspec

from ripplecut.client import messages

from ..errors import Moved, Rejected, StoreError
from . import limits, metrics, tokens
from .hub import Hub
from .links import CLOSE_CODES, Link, Place

_FEW_ANSWERS = 16
_HELLO_COST = 20
_COST_A_SECOND = 5000
_HELD_BYTES = 2 * limits.FRAME_BYTES
_PONG = messages.encode(messages.Pong())


class Connection:
    """A transport passes each frame to `receive`, and calls `end` when the client is gone."""

    def __init__(self, hub: Hub, link: Link) -> None:
        self.mqtt_client = link.mqtt_client
        self.direct = link.mqtt_client is None
        self.since = 0.0
        self.ended = False
        self._hub, self._link = hub, link
        self._token_hash = ""
        self._resolution: float | None = None
        self._place: Place | None = None
        self._waiting: asyncio.Task[None] | None = None
        self._held: deque[messages.SeatMessage] = deque()
        """What arrives while the seat is being looked up, or a long frame waits for its turn."""
        self._held_bytes = 0
        self._allowance = limits.Allowance()

    @property
    def seated(self) -> bool:
        return bool(self._token_hash)

    @property
    def over(self) -> bool:
        """Whether the client has nothing to wait for: it has no seat, or its session has ended."""
        return self._place.over if self._place else not self._waiting

    def receive(self, frame: bytes) -> None:
        if self.ended or (message := self._decode(frame)) is None:
            return
        if not self._waiting:
            self._handle(message)
        elif self._held_bytes < _HELD_BYTES:
            self._held.append(message)
            self._held_bytes += len(frame)
        else:
            self.dismiss("unavailable", "the session cannot be reached just now; try again shortly")

    def rejoin(self, token_hash: str) -> None:
        """Take a seat that this client held before the server or the broker restarted."""
        self._token_hash = token_hash
        self.orphan()

    def end(self) -> None:
        self.ended = True
        self._stand_up()

    def refuse(self, code: str, message: str) -> None:
        metrics.errors.labels(code).inc()
        self.send(messages.encode(messages.Error(code, message)))

    def send(self, text: str, queries: int = 0) -> None:
        if not self.ended:
            self._allowance.earn(queries)
            self._link.send(text)

    def dismiss(self, code: str, message: str) -> None:
        if not self.ended:
            self.refuse(code, message)
            self._hang_up(CLOSE_CODES.get(code, 1008))

    def orphan(self) -> None:
        self._stand_up()
        if not self.ended and not self._waiting:
            self._waiting = self._hub.spawn(self._find_seat(hello=False))

    def _handle(self, message: messages.SeatMessage) -> None:
        match message:
            case messages.Answers() if self._place and len(message.answers) > _FEW_ANSWERS:
                self._waiting = self._hub.spawn(self._take_turn(message))
            case messages.Answers() if self._place:
                self._place.handle(message)
            case messages.Retract() if self._place:
                # All the seat's other answers are learnt again, so it pays for the time that takes.
                began = time.thread_time()
                self._place.handle(message)
                self._spend((time.thread_time() - began) * _COST_A_SECOND, earned=False)
            case messages.Hello():
                self._hello(message)
            case messages.Bye():
                self._hang_up(1000)
            case messages.Ping() if self.seated or not self.mqtt_client:
                self.send(_PONG)
            case _:
                self.refuse("hello_required", "say hello with your token first")

    def _decode(self, frame: bytes) -> messages.SeatMessage | None:
        if not self._spend(1 + min(len(frame), limits.FRAME_BYTES) / 2048):
            return None
        if len(frame) > limits.FRAME_BYTES:
            self.refuse("too_large", f"a message may have at most {limits.FRAME_BYTES} bytes")
        elif limits.too_deep(frame):
            self.refuse("bad_message", f"JSON may nest at most {limits.NESTING} deep")
        else:
            try:
                return messages.from_seat.decode(frame)
            except (msgspec.DecodeError, UnicodeDecodeError) as error:
                hint = " (NaN and Infinity are not JSON)" if b"NaN" in frame or b"Infinity" in frame else ""
                self.refuse("bad_message", f"{error!s:.200}{hint}")
        return None

    def _spend(self, cost: float, earned: bool = True) -> bool:
        if not (allowed := self._allowance.spend(cost, earned)):
            rate = f"{limits.MESSAGES_A_SECOND:g}"
            self.dismiss("rate_limited", f"more than {rate} messages a second, besides answers to queries")
        return allowed

    def _hello(self, hello: messages.Hello) -> None:
        if self._spend(_HELLO_COST):
            self._stand_up()
            self._token_hash, self._resolution = tokens.hashed(hello.token), hello.resolution
            self.since = time.time()
            self._waiting = self._hub.spawn(self._find_seat(hello=True))

    async def _take_turn(self, message: messages.Answers) -> None:
        """Long frames are taken one at a time, or a large session's round would hold up everyone."""
        async with self._hub.turn:
            if self._place:
                self._place.handle(message)
            await asyncio.sleep(0)
        await self._find_seat(hello=False)

    async def _find_seat(self, hello: bool) -> None:
        while not self.ended and not self._place:
            try:
                await self._sit_down(hello)
            except StoreError:
                if hello:
                    self.dismiss("unavailable", "the server cannot reach its database; try again shortly")
                await asyncio.sleep(0.5)
        self._waiting, self._held_bytes = None, 0
        while self._held and not self._waiting and not self.ended:
            self._handle(self._held.popleft())

    async def _sit_down(self, hello: bool) -> None:
        self._allowance.forfeit()
        try:
            self._place = await self._hub.seat(self._token_hash, self._resolution, self, hello)
        except Moved:
            self._hang_up(1000)
        except Rejected as rejection:
            self.dismiss(rejection.code, rejection.message)
        if self.ended:
            self._stand_up()

    def _hang_up(self, code: int) -> None:
        if not self.ended:
            self.end()
            self._link.close(code)

    def _stand_up(self) -> None:
        place, self._place = self._place, None
        if place:
            place.leave()
