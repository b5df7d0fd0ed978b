"""The only clock in the mathematics. A search that it stops is recorded as a plan and never repeated.

A time limit is by the wall clock, since people wait for it. Every shorter wait inside it is by processor
time, so that a busy machine makes the search slower and not worse.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from time import monotonic, thread_time

_SETTLED = 0.05  # seconds of work, before which the pace cannot be told


class _Delegated(threading.local):
    seconds = 0.0
    """That other threads have worked for this one."""


_delegated = _Delegated()


def _worked() -> float:
    """Not the process's time, which also counts the idle spinning of NumPy's threads, one for each core."""
    return thread_time() + _delegated.seconds


@dataclass(frozen=True)
class Deadline:
    wall: float
    processor: float
    """It has passed when either clock reaches its moment."""
    began: tuple[float, float]
    """Both clocks, when the time limit was set."""

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(monotonic() + seconds, inf, (monotonic(), _worked()))

    @property
    def pace(self) -> float:
        """How long a second of work has taken so far."""
        waited, worked = monotonic() - self.began[0], _worked() - self.began[1]
        return max((waited + _SETTLED) / (worked + _SETTLED), 1.0)

    @property
    def left(self) -> float:
        """Seconds of work."""
        return max(min((self.wall - monotonic()) / self.pace, self.processor - _worked()), 0.0)

    @property
    def passed(self) -> bool:
        return monotonic() >= self.wall or _worked() >= self.processor

    def within(self, seconds: float) -> "Deadline":
        """This deadline, or after `seconds` of work if that is sooner."""
        return replace(self, processor=min(self.processor, _worked() + seconds))

    def part(self, part: float) -> "Deadline":
        """This deadline, brought forward so that only that part of the time limit's rest can be used."""
        return replace(self, wall=self.wall - (1 - part) * max(self.wall - monotonic(), 0.0))

    def wait_for(self, work: Callable[[], object], grace: float) -> bool:
        """Do the work in a thread of its own, which is left behind if it is late. True if it ended."""
        took = [self.left]

        def timed() -> None:
            work()
            took.append(thread_time())

        thread = threading.Thread(target=timed, name="solver")
        thread.start()
        thread.join(self.left * self.pace + grace)
        _delegated.seconds += took[-1]
        return not thread.is_alive()
