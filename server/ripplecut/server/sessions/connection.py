"""One client's messages, whichever transport carries them.

Messages reach the session in the order in which they came. While the connection waits, for its seat or for
its turn, later ones are held back. `_TRANSITIONS` has every change of state; a trigger that a state does
not list leaves it as it is.
"""

import asyncio
import math
import time
from collections import deque
from enum import Enum, auto

import msgspec

from ripplecut.client import messages

from ..division.queries import Manner
from ..errors import Moved, Rejected, StoreError
from . import limits, metrics, tokens
from .hub import Hub
from .links import CLOSE_CODES, NORMAL_CLOSE, POLICY_CLOSE, Attach, Attachment, Transport


class _State(Enum):
    NEW = auto()
    SEEKING = auto()
    """Its seat is being looked up."""
    SEATED = auto()
    QUEUED = auto()
    """It has a seat, and a long frame waits for its turn."""
    ENDED = auto()


class _Trigger(Enum):
    SEEK = auto()
    """A hello, or the loss of the session's driver."""
    FOUND = auto()
    LONG_FRAME = auto()
    TURN_TAKEN = auto()
    END = auto()


_TRANSITIONS = {
    _State.NEW: {_Trigger.SEEK: _State.SEEKING, _Trigger.END: _State.ENDED},
    _State.SEEKING: {_Trigger.FOUND: _State.SEATED, _Trigger.END: _State.ENDED},
    _State.SEATED: {
        _Trigger.SEEK: _State.SEEKING,
        _Trigger.LONG_FRAME: _State.QUEUED,
        _Trigger.END: _State.ENDED,
    },
    _State.QUEUED: {
        _Trigger.SEEK: _State.SEEKING,
        _Trigger.TURN_TAKEN: _State.SEATED,
        _Trigger.END: _State.ENDED,
    },
    _State.ENDED: {},
}
_WAITING = (_State.SEEKING, _State.QUEUED)

# What a message counts against the rate limit, besides its frame: more where it makes work for others.
_COSTS: dict[type, float] = {
    messages.Hello: 20,
    messages.Retract: 0,
    messages.Vote: 1,
    messages.Offer: 2,
    messages.Cover: 10,
    messages.Verdict: 2,
    messages.Revise: 10,
    messages.Suggest: 10,
    messages.Redivide: 20,
}
_BYTES_A_COST = 2048
_COST_A_CPU_SECOND = 5000
_MOST_CPU_COST = limits.MESSAGE_BURST / 4  # one slow move must not cost a seat its connection

_FEW_ANSWERS = 16
_HELD_BYTES = 2 * limits.FRAME_BYTES
_RETRY_SECONDS = 0.5
_PONG = messages.encode(messages.Pong())


class Connection:
    """A transport passes each frame to `receive`, and calls `end` when the client is gone."""

    def __init__(self, hub: Hub, transport: Transport) -> None:
        self.mqtt_client = transport.mqtt_client
        self.direct = transport.mqtt_client is None
        self.since = -math.inf
        self.said_bye = False
        self._hub, self._transport = hub, transport
        self._state = _State.NEW
        self._opened = time.perf_counter()
        self._token_hash = ""
        self._manner: Manner | None = None
        self._hello_unanswered = False
        self._attachment: Attachment | None = None
        self._held: deque[tuple[messages.SeatMessage, int]] = deque()
        self._held_bytes = 0
        self._allowance = limits.Allowance()

    @property
    def ended(self) -> bool:
        return self._state is _State.ENDED

    @property
    def has_token(self) -> bool:
        return bool(self._token_hash)

    @property
    def over(self) -> bool:
        """Whether the client has nothing to wait for: it has no seat, or its session changes no more."""
        return self._attachment.over if self._attachment else self._state is not _State.SEEKING

    def receive(self, frame: bytes) -> None:
        if self.ended or (message := self._decode(frame)) is None:
            return
        if self._state not in _WAITING:
            self._handle(message)
        elif self._held_bytes < _HELD_BYTES:
            self._held.append((message, len(frame)))
            self._held_bytes += len(frame)
        else:
            self.dismiss("unavailable", "the session cannot be reached just now; try again shortly")

    def rejoin(self, token_hash: str, attach: Attach | None) -> None:
        """Take the seat that the store has for this client: with `attach`, before anything else happens."""
        self._token_hash = token_hash
        if attach is None:
            self._seek()
        elif self._fire(_Trigger.SEEK):
            self._attachment = attach(self)
            if not self._fire(_Trigger.FOUND):
                self._detach()

    def end(self) -> None:
        self._fire(_Trigger.END)
        self._detach()

    def refuse(self, code: str, message: str) -> None:
        metrics.errors.labels(code).inc()
        if not self.ended:
            self._transport.send(messages.encode(messages.Error(code, message)))

    def send(self, text: str, queries: int = 0) -> None:
        if not self.ended:
            self._hello_unanswered = False
            self._allowance.earn(queries)
            self._transport.send(text)

    def dismiss(self, code: str, message: str) -> None:
        if not self.ended:
            self.refuse(code, message)
            self._close(CLOSE_CODES.get(code, POLICY_CLOSE))

    def orphan(self) -> None:
        self._seek()

    def charge(self, seconds: float) -> None:
        self._spend(min(seconds * _COST_A_CPU_SECOND, _MOST_CPU_COST), earned=False)

    def _fire(self, trigger: _Trigger) -> bool:
        """Returns whether the state changed."""
        before = self._state
        self._state = _TRANSITIONS[before].get(trigger, before)
        return self._state is not before

    def _decode(self, frame: bytes) -> messages.SeatMessage | None:
        if not self._spend(1 + min(len(frame), limits.FRAME_BYTES) / _BYTES_A_COST):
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

    def _handle(self, message: messages.SeatMessage) -> None:
        match message:
            case messages.Answers() if self._attachment and len(message.answers) <= _FEW_ANSWERS:
                self._attachment.handle(message)
            case messages.Answers() if self._attachment:
                self._fire(_Trigger.LONG_FRAME)
                self._hub.spawn(self._take_turn(self._attachment, message))
            case messages.Hello():
                self._hello(message)
            case messages.Bye():
                self.said_bye = True
                self._close(NORMAL_CLOSE)
            case messages.Ping() if self.has_token or self.direct:
                self._transport.send(_PONG)
            case _ if isinstance(message, messages.Ping) or not self._attachment:
                self.refuse("hello_required", "say hello with your token first")
            case _ if self._spend(_COSTS[type(message)], earned=False):
                self.charge(timed(self._attachment, message))

    def _hello(self, hello: messages.Hello) -> None:
        if self._spend(_COSTS[messages.Hello]):
            self._token_hash = tokens.hashed(hello.token)
            self._manner = Manner.of(hello.resolution, hello.position_resolution, hello.moves)
            self.since = max(self.since, self._hub.hello_clock.date(self._opened))
            self._hello_unanswered = True
            self._seek()

    async def _take_turn(self, attachment: Attachment, message: messages.Answers) -> None:
        """Long frames are taken one at a time, or a large session's round would hold up everyone."""
        async with self._hub.turn:
            if attachment is self._attachment:
                attachment.handle(message)
            await asyncio.sleep(0)
        # With another attachment by now, the seat has been asked again and its held messages have gone on.
        if attachment is self._attachment and self._fire(_Trigger.TURN_TAKEN):
            self._release_held()

    def _seek(self) -> None:
        self._detach()
        if self._fire(_Trigger.SEEK):
            self._hub.spawn(self._find_seat())

    async def _find_seat(self) -> None:
        """If the database is away, a new client is told so at once. One that had its seat keeps waiting."""
        while self._state is _State.SEEKING:
            self._allowance.forfeit()
            hello = self._hello_unanswered
            try:
                self._attachment = await self._hub.seat(self._token_hash, self._manner, self, hello)
            except StoreError:
                if hello:
                    self.dismiss("unavailable", "the server cannot reach its database; try again shortly")
                await asyncio.sleep(_RETRY_SECONDS)
            except Moved:
                self._close(NORMAL_CLOSE)
            except Rejected as rejection:
                self.dismiss(rejection.code, rejection.message)
            else:
                self._fire(_Trigger.FOUND)
        if self.ended:
            self._detach()
        self._release_held()

    def _release_held(self) -> None:
        while self._held and self._state is _State.SEATED:
            message, size = self._held.popleft()
            self._held_bytes -= size
            self._handle(message)

    def _close(self, code: int) -> None:
        if not self.ended:
            self.end()
            self._transport.close(code)

    def _detach(self) -> None:
        attachment, self._attachment = self._attachment, None
        if attachment:
            attachment.leave()


def timed(attachment: Attachment, move: messages.Move) -> float:
    """Make a move, and return the CPU time that it took. A retraction, for one, relearns every answer."""
    began = time.thread_time()
    attachment.handle(move)
    return time.thread_time() - began
