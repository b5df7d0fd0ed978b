"""What every layout comes to: each person's answers, still as they were written."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..cells.series import Series
from ..options import Choice, choice
from ..problem import listed


@dataclass(kw_only=True)
class Answered:
    layout: str
    """In words, for the summary."""
    line: int
    """Where the headings start."""
    people: list[Series]
    question: str = ""
    """What the answers are to, as far as the headings say."""
    entitlements: dict[str, Series] = field(default_factory=dict)
    """By the person's heading."""


@dataclass(kw_only=True)
class Grid(Answered):
    """Cells that everyone has answered for. Each person's series is as long as that of the labels."""

    labels: Series
    ends: Series | None = None
    """Where each cell ends, if the labels are where it starts."""
    table: bool = False
    """A row for each cell. Then their order is the cake's, and a column of words need not be a person."""
    unordered: bool = False
    """The order in which the cells come says nothing."""
    ticks: bool = False
    """The layout is that of a poll in which 1 is yes and 0 is no."""

    def pick(self, cells: Sequence[int]) -> "Grid":
        return replace(
            self,
            labels=self.labels.pick(cells),
            ends=self.ends and self.ends.pick(cells),
            people=[person.pick(cells) for person in self.people],
        )


@dataclass(kw_only=True)
class Ranges(Answered):
    """Rows that each give one person's stretch. A person's series holds the values of their rows."""

    starts: Series
    ends: Series
    owned: list[list[int]]
    """Each person's rows, as places in `starts` and `ends`."""
    end_values: list[Series] | None = None
    """Where the density runs in a straight line, its values at the ends."""


def leave_out(*all_series: Series) -> Choice:
    what = [each.handle for each in all_series]
    return choice(f"leave out {listed(what)}", leave_out=what)


def keep(*all_series: Series) -> Choice:
    what = [each.handle for each in all_series]
    return choice(f"take {listed(what)} as {'people' if what[1:] else 'a person'}", keep=what)
