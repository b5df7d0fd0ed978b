"""The only clock in the mathematics. A search that it stops is recorded as a plan and never repeated."""

from dataclasses import dataclass
from time import monotonic


@dataclass(frozen=True)
class Deadline:
    moment: float

    @classmethod
    def after(cls, seconds: float) -> "Deadline":
        return cls(monotonic() + seconds)

    @property
    def left(self) -> float:
        return max(self.moment - monotonic(), 0.0)

    @property
    def passed(self) -> bool:
        return monotonic() >= self.moment

    def within(self, seconds: float) -> "Deadline":
        """This deadline, or `seconds` from now if that is sooner."""
        return Deadline(min(self.moment, monotonic() + seconds))
