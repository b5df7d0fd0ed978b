"""What is divided, among whom, and under which rules: all that a protocol or a certificate is told of it."""

from collections.abc import Container
from dataclasses import dataclass, replace
from math import fsum

from .queries import Share


@dataclass(frozen=True)
class Problem:
    """Seats are numbered from 0, in the order of `names`. The cake is [0, 1]."""

    names: tuple[str, ...]
    entitlements: tuple[float, ...] = ()
    """A positive number for each seat, on any scale. Empty where all are equal."""
    cells: int | None = None
    """How many whole cells the cake has, or None if it can be cut anywhere."""
    burden: bool = False
    """Answers are costs, and everyone wants less."""
    max_pieces: int | None = None
    min_length: int = 1
    """The fewest cells in a piece."""
    balanced: bool = False
    """Each seat gets its entitlement's part of the cells, rounded up or down."""
    baseline: tuple[Share, ...] | None = None
    """What each seat holds beforehand, for a promise that nobody is worse off."""
    seed: int = 0
    """Draws the lottery that breaks ties."""

    @property
    def n(self) -> int:
        return len(self.names)

    @property
    def weights(self) -> tuple[float, ...]:
        """The entitlements as parts of 1."""
        given = self.entitlements or (1.0,) * self.n
        total = fsum(given)
        return tuple(each / total for each in given)

    def among(self, names: Container[str]) -> "Problem":
        """The same problem for these seats alone. Whatever is listed by seat follows its seat."""
        kept = [seat for seat, name in enumerate(self.names) if name in names]
        return replace(
            self,
            names=tuple(self.names[seat] for seat in kept),
            entitlements=self.entitlements and tuple(self.entitlements[seat] for seat in kept),
            baseline=self.baseline and tuple(self.baseline[seat] for seat in kept),
        )
