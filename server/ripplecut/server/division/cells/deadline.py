"""The only clock in the mathematics. A search that it stops is recorded as a plan and never repeated.

A time limit is by the wall clock, since people wait for it. Every shorter wait inside it is by processor
time, so that a busy machine makes the search slower and not worse.
"""

from dataclasses import dataclass, replace
from math import inf
from time import monotonic, process_time

_SETTLED = 0.05  # seconds of work, before which the pace cannot be told


@dataclass(frozen=True)
class Deadline:
    wall: float
    processor: float
    """It has passed when either clock reaches its moment."""
    began: tuple[float, float]
    """Both clocks, when the time limit was set."""

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(monotonic() + seconds, inf, (monotonic(), process_time()))

    @property
    def pace(self) -> float:
        """How long a second of work has taken so far."""
        waited, worked = monotonic() - self.began[0], process_time() - self.began[1]
        return max((waited + _SETTLED) / (worked + _SETTLED), 1.0)

    @property
    def left(self) -> float:
        """Seconds of work."""
        return max(min((self.wall - monotonic()) / self.pace, self.processor - process_time()), 0.0)

    @property
    def passed(self) -> bool:
        return monotonic() >= self.wall or process_time() >= self.processor

    def within(self, seconds: float) -> "Deadline":
        """This deadline, or after `seconds` of work if that is sooner."""
        return replace(self, processor=min(self.processor, process_time() + seconds))

    def part(self, part: float) -> "Deadline":
        """This deadline, brought forward so that only that part of the time limit's rest can be used."""
        return replace(self, wall=self.wall - (1 - part) * max(self.wall - monotonic(), 0.0))
