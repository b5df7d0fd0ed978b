"""What is divided, among whom, and under which rules: all that a protocol or a certificate is told of it."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from math import fsum
from typing import TYPE_CHECKING

from .queries import Share
from .wording import Wording

if TYPE_CHECKING:
    from .house_rules.rule import Rule


@dataclass(frozen=True)
class Standing:
    """The allocation that the seats live by, where whole cells are divided again."""

    shares: tuple[Share, ...]
    first_cell: int = 0
    """The cells before this one stay as they are."""
    fewest_changes: bool = False
    """It is a re-plan: right after covering the places, it aims to change the fewest."""
    newcomers: tuple[str, ...] = ()
    """These seats get their due of the remaining cells, however many changes that takes."""
    added: int = 0
    """How many of the problem's rules, at the end, the re-plan brings."""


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
    posts: tuple[str, ...] = ()
    """The names of the places in each cell. With none, a cell is one place."""
    rules: tuple["Rule", ...] = ()
    standing: Standing | None = None
    wording: Wording = field(default=Wording(), compare=False, repr=False)

    @property
    def n(self) -> int:
        return len(self.names)

    @property
    def places(self) -> int | None:
        """How many equal parts [0, 1] has: place k is post k % posts of cell k // posts."""
        return self.cells and self.cells * (len(self.posts) or 1)

    @property
    def weights(self) -> tuple[float, ...]:
        """The entitlements as parts of 1."""
        given = self.entitlements or (1.0,) * self.n
        total = fsum(given)
        return tuple(each / total for each in given)

    def among(self, names: Container[str]) -> "Problem":
        """The same problem for these seats alone."""
        return self.in_order([seat for seat, name in enumerate(self.names) if name in names])

    def in_order(self, seats: Sequence[int]) -> "Problem":
        """The same problem for these seats, numbered anew. Whatever is listed by seat follows its seat."""
        standing = self.standing
        return replace(
            self,
            names=tuple(self.names[seat] for seat in seats),
            entitlements=self.entitlements and tuple(self.entitlements[seat] for seat in seats),
            baseline=self.baseline and tuple(self.baseline[seat] for seat in seats),
            standing=standing and replace(standing, shares=tuple(standing.shares[seat] for seat in seats)),
        )
