"""What every layout comes to: each person's answers, still as they were written."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..description import Role
from ..fields.series import Series

TERMS: tuple[Role, ...] = ("share", "most")


@dataclass(kw_only=True)
class Answered:
    layout: str
    """In words, for the summary."""
    people: list[Series]
    labels: Series
    ends: Series | None = None
    """Where each cell or range ends, if the labels are where it starts."""
    question: str = ""
    """What the answers are to, as far as the headings say."""
    terms: dict[Role, dict[str, Series]] = field(default_factory=dict)
    """Each person's `share` and `most`, by their heading."""
    ticks: bool = False
    """The layout is that of a poll in which 1 is yes and 0 is no."""
    posts: Sequence[str] = ()
    grids: Sequence[str] = ()
    """The questions that stand as words for their ticks, where several are about the same cells."""


@dataclass(kw_only=True)
class Grid(Answered):
    """Cells that everyone has answered for. A person's series has an answer for each label and post."""

    table: bool = False
    """A row for each cell. Then their order is the cake's, and a column of words need not be a person."""
    unordered: bool = False
    """The order in which the cells come says nothing."""
    closed: Sequence[int] = ()
    """The answers that are for a post which its cell does not have."""


@dataclass(kw_only=True)
class Ranges(Answered):
    """Rows that each give one person's stretch. A person's series holds the values of their rows."""

    ends: Series
    owned: list[list[int]]
    """Each person's rows, as places in `labels` and `ends`."""
    listed: bool
    """The ranges have no values, so being listed is the answer."""
    end_values: Sequence[Series] = ()
    """Where the density runs in a straight line, its values at the ends."""
