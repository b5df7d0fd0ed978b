"""Which connection holds a seat: the one whose hello came last.

A connection can reach its session long after its hello, or more than once: through a relay, after a
failover, or from a process that was frozen. So the order of arrival says nothing. Each hello is dated once,
where it comes in, by a clock that all processes share, and the driver compares the dates.
"""

import asyncio
import math
import time
from collections import deque

from sqlalchemy import RowMapping

from ..errors import Moved, Rejected
from ..store import records
from .links import REPLACED, Guest

_TICK_SECONDS = 0.25
_STALL_SECONDS = 1.0
_CLOCK_SAMPLES = 20


def admit(seat: RowMapping, holder: Guest | None, guest: Guest, hello: bool) -> list[records.Change]:
    """Raise unless the guest may have the seat. Returns what to commit before it is welcomed."""
    if guest.ended:
        raise Moved  # it left during the look-up, and may be back already by another way
    # An MQTT client that was found again in the store has no date, but the store names only the latest.
    superseded = not hello and seat["mqtt_client"] not in (None, guest.mqtt_client)
    if superseded or (holder and holder.since > guest.since):
        raise Rejected(*REPLACED)
    # The row may lack the session's latest commit, so it is written whenever MQTT has any part in this.
    if not (hello and (seat["mqtt_client"] or guest.mqtt_client or (holder and holder.mqtt_client))):
        return []
    # An MQTT client cannot see the server restart, so the server must be able to find it.
    binding = records.seat_changes(seat["session_id"], {seat["position"]: {"mqtt_client": guest.mqtt_client}})
    return [records.unbinding(guest.mqtt_client), binding] if guest.mqtt_client else [binding]


class HelloClock:
    """Dates hellos. Several processes follow the database's clock, since their own may differ."""

    def __init__(self) -> None:
        self._samples: deque[tuple[float, float]] = deque(maxlen=_CLOCK_SAMPLES)
        self._offset = 0.0
        self._ticked = math.inf
        self._stalled: float | None = None
        """When the event loop stopped, if it has only just run again."""

    def follow(self, asked: float, reading: float, answered: float) -> None:
        """Take a reading of the shared clock, made between two of `time.perf_counter`."""
        self._samples.append((answered - asked, reading - (asked + answered) / 2))
        self._offset = min(self._samples)[1]  # the quickest round trip errs least

    def date(self, opened: float) -> float:
        """The date of a hello that is read now, from a connection opened at that `time.perf_counter`."""
        now = time.perf_counter()
        stalled = self._ticked if now - self._ticked > _STALL_SECONDS else self._stalled
        # It may have lain unread for the whole stall, while its sender gave up and came in elsewhere.
        if stalled is not None and opened < stalled + _STALL_SECONDS:
            now = max(stalled, opened)
        return now + self._offset

    async def watch(self) -> None:
        while True:
            now = time.perf_counter()
            self._stalled = self._ticked if now - self._ticked > _STALL_SECONDS else None
            self._ticked = now
            await asyncio.sleep(_TICK_SECONDS)
