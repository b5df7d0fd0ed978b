"""Answer deadlines and closing dates. Only time in which a seat could have answered counts against it."""

import asyncio
import time
from collections.abc import Callable
from datetime import datetime
from weakref import WeakMethod

_TICK = 0.25
_STALL = 2.0
_LOOK_SECONDS = 30.0  # the wall clock can jump, so it is looked at again


class Uptime:
    """Since when something has worked without a break.

    `watch` looks several times a second. A long pause between two looks means that this process was frozen,
    which counts as a break too, since nobody could have reached it.
    """

    def __init__(self, works: Callable[[], bool]) -> None:
        self._works = works
        self._since = self._checked = time.monotonic()

    def since(self) -> float:
        now = time.monotonic()
        if now - self._checked > _STALL or not self._works():
            self._since = now
        self._checked = now
        return self._since

    async def watch(self) -> None:
        while True:
            self.since()
            await asyncio.sleep(_TICK)


class Alarm:
    """Calls back at a date by the wall clock, and at once if that has passed."""

    def __init__(self, ring: Callable[[], None]) -> None:
        self._ring = WeakMethod(ring)  # a strong reference would keep an ended session in memory
        self._timer: asyncio.TimerHandle | None = None

    def set(self, date: str | None) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
        if date and (left := timestamp(date) - time.time()) > 0:
            self._timer = asyncio.get_running_loop().call_later(min(left, _LOOK_SECONDS), self.set, date)
        elif date and (ring := self._ring()):
            ring()


def timestamp(date: str) -> float:
    return datetime.fromisoformat(date).timestamp()


class Deadlines:
    """How long each seat of one session has been waited for."""

    def __init__(
        self,
        timeout: float | None,
        reachable_since: Callable[[str], float],
        expire: Callable[[list[str]], None],
    ) -> None:
        self._timeout, self._reachable_since, self._expire = timeout, reachable_since, WeakMethod(expire)
        self._began: dict[str, float] = {}
        self._timer: asyncio.TimerHandle | None = None

    @property
    def ticking(self) -> bool:
        return self._timer is not None

    def start(self, seat: str) -> None:
        """Start the seat's clock, unless it runs already."""
        self._began.setdefault(seat, time.monotonic())
        if self._timeout and not self._timer:
            self._timer = asyncio.get_running_loop().call_later(self._timeout, self._check)

    def stop(self, seat: str) -> None:
        self._began.pop(seat, None)

    def clear(self) -> None:
        self._began.clear()
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def waited(self, seat: str) -> float | None:
        return time.monotonic() - self._began[seat] if seat in self._began else None

    def left(self, seat: str) -> float | None:
        if self._timeout is None or seat not in self._began:
            return self._timeout
        return max(self._began[seat], self._reachable_since(seat)) + self._timeout - time.monotonic()

    def _check(self) -> None:
        self._timer = None
        left = {seat: self.left(seat) or 0.0 for seat in self._began}
        if left and min(left.values()) > 0:
            self._timer = asyncio.get_running_loop().call_later(min(left.values()) + 0.005, self._check)
        elif left:
            # Seats that were asked together run out together, though their clocks started a moment apart.
            late = [seat for seat, seconds in left.items() if seconds <= 0.005]
            for seat in late:
                self.stop(seat)
            self._check()
            if expire := self._expire():
                expire(late)
