"""The limits that keep one client from hurting the others. `make docs` lists those that have a docstring."""

import re
import time
from dataclasses import dataclass

FRAME_BYTES = 1 << 20
"""A websocket frame or an MQTT message. Past it: close code 1009, or `too_large`."""
HEAD_BYTES = 1 << 16
"""A request's head. Past it: 400."""
BODY_BYTES = 1 << 20
"""A request's body. Past it: 413."""
TRANSCRIPT_BYTES = 32 << 20
"""An uploaded transcript. Past it: 413."""
FILE_BYTES = 2 << 20
"""An uploaded poll or sheet. Past it: 413."""
UNPACKED_FILE_BYTES = 16 << 20
"""An uploaded workbook, unpacked."""
WAITING_FILES = 8
"""Uploaded files that are waiting or being read. Past it: 503."""
FILE_SECONDS = 15.0
"""CPU time for reading an uploaded file."""
WAITING_PREVIEWS = 2
"""Previews of a poll that are worked on at once, with four more under 64 KiB. Past it: 503."""
PREVIEW_SEARCH_SECONDS = 3.0
"""The longest `time_limit` in the preview of a poll."""
PREVIEW_SECONDS = 15.0
"""CPU time for all of that preview. Past it: 413. The work also stops when its sender goes."""
NESTING = 32
"""Levels of nesting in JSON. Past it: `bad_message`, or 400."""
HTTP_SOCKETS = 2000
"""Connections for HTTP, beyond `--max-sockets`."""
WAITING_REPLAYS = 8
"""Uploaded transcripts that are worked on at once, with four more under 64 KiB. Past it: 503."""
HELLO_SECONDS = 10.0
"""Time to send a request's head, or a websocket's `hello`. Then the socket closes."""
IDLE_SECONDS = 60.0
BODY_SECONDS = 30.0
"""Time to send a request's body. Past it: 408."""
REPLAY_SECONDS = 120.0
"""CPU time for verifying an uploaded transcript. The work also stops when its sender goes."""
UNREAD_BYTES = 16 << 20
"""Output that a seat has not read. Past it, the socket closes."""
MESSAGES_A_SECOND = 50.0
"""Messages a second from one connection. Past it: `rate_limited`, and the socket closes. Large messages and
moves that take work count for more, and each query allows three more, so answering is never limited. Pings,
pongs and tiny fragments have a second allowance of this size."""
MESSAGE_BURST = 1000.0
"""Such messages in one burst."""
QUERIES_A_FRAME = 1000
"""Queries in one `ask`. A longer round comes in several."""
ANSWERS_A_WELCOME = 1000
"""The latest answers that a `welcome` repeats."""
REFUSALS_A_FRAME = 256
"""Refused answers in one frame. Past it: `too_large`, and the rest are not read."""
TRADES_AN_AGREEMENT = 100
"""The latest trades that an `agreement` lists."""
SEARCHES = 6
"""Searches over whole cells at once. Another gets a short try, and waits its turn if that is not enough.
Those with a longer `time_limit` than the usual have places of their own, and a lower priority."""
SOLVER_SECONDS = 120.0
STEP_SECONDS = 2.0
"""CPU time for a plugin's own code between two yields. Past it, the session fails with a reason."""
STEP_WALL_SECONDS = 10.0
"""The same by the wall clock."""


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
