"""The limits that keep one client from hurting the others. docs/server.md lists them for users."""

import re
import time
from dataclasses import dataclass

FRAME_BYTES = 1 << 20
HEAD_BYTES = 1 << 16
BODY_BYTES = 1 << 20
TRANSCRIPT_BYTES = 32 << 20
FILE_BYTES = 2 << 20
UNPACKED_FILE_BYTES = 16 << 20
WAITING_FILES = 8
FILE_SECONDS = 15.0
NESTING = 32
HTTP_SOCKETS = 2000
WAITING_REPLAYS = 8
HELLO_SECONDS = 10.0
IDLE_SECONDS = 60.0
BODY_SECONDS = 30.0
REPLAY_SECONDS = 120.0
UNREAD_BYTES = 16 << 20
MESSAGES_A_SECOND = 50.0
MESSAGE_BURST = 1000.0
QUERIES_A_FRAME = 1000
ANSWERS_A_WELCOME = 1000
REFUSALS_A_FRAME = 256
TRADES_AN_AGREEMENT = 100
SEARCHES = 6
SOLVER_SECONDS = 120.0
STEP_SECONDS = 2.0
STEP_WALL_SECONDS = 10.0


@dataclass(frozen=True)
class Capacity:
    """The limits that an operator may raise."""

    sockets: int
    sessions: int
    solver_seconds: float = SOLVER_SECONDS


_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_SQUARE = bytes.maketrans(b"{}", b"[]")


def too_deep(text: bytes) -> bool:
    """Whether JSON nests deeper than the limit, found without parsing it."""
    if text.count(b"[") + text.count(b"{") <= NESTING:
        return False
    brackets = _STRING.sub(b"", text).translate(_SQUARE, _NOT_BRACKETS)
    for _ in range(NESTING):
        brackets = brackets.replace(b"[]", b"")
    return b"[]" in brackets or brackets.count(b"[") > NESTING


class Allowance:
    """A token bucket for one connection. Each query that we send pays for the message that answers it."""

    def __init__(self) -> None:
        self._tokens, self._earned, self._time = MESSAGE_BURST, 0.0, time.monotonic()

    def earn(self, queries: int) -> None:
        self._earned += queries * 3  # a transport may deliver an answer more than once

    def spend(self, cost: float, earned: bool = True) -> bool:
        """Whether the cost is covered. With `earned` false, what queries have earned does not count."""
        if earned and cost <= self._earned:
            self._earned -= cost
            return True
        now = time.monotonic()
        self._tokens = min(self._tokens + (now - self._time) * MESSAGES_A_SECOND, MESSAGE_BURST)
        self._time = now
        if cost > self._tokens:
            return False
        self._tokens -= cost
        return True

    def forfeit(self) -> None:
        """Queries are about to be sent again, and must not pay twice."""
        self._earned = 0.0
