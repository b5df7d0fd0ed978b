"""The only clock in the mathematics. A search that it stops is recorded as a plan and never repeated."""

from dataclasses import dataclass
from time import monotonic


@dataclass(frozen=True)
class Deadline:
    moment: float
    """When a step of the work should end."""
    final: float
    """When all of the work must end. A step that overruns is waited for until then."""

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        moment = monotonic() + seconds
        return cls(moment, moment)

    @property
    def left(self) -> float:
        return max(self.moment - monotonic(), 0.0)

    @property
    def left_in_all(self) -> float:
        return max(self.final - monotonic(), 0.0)

    @property
    def passed(self) -> bool:
        return monotonic() >= self.moment

    def within(self, seconds: float) -> "Deadline":
        """This deadline, or `seconds` from now if that is sooner."""
        return Deadline(min(self.moment, monotonic() + seconds), self.final)
