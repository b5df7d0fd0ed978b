"""What every rule has: its settings, its meaning as rows, and its words."""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal, NamedTuple, Self, TypedDict

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from ...inputs import Name
from ..arrays import Mask
from ..wording import listed
from .layout import Layout
from .rows import Rows

MAX_PLACES = 2000
"""Places: cells times posts."""

Mark = Literal["closed", "away", "promised"]


Whole = Annotated[int, Field(strict=True, ge=0, le=MAX_PLACES)]
Positive = Annotated[int, Field(strict=True, ge=1, le=MAX_PLACES)]
Seats = Annotated[tuple[Name, ...], Field(min_length=1, max_length=256)]


class Tally(TypedDict, total=False):
    """What a result says of a rule that spreads places evenly, by seat. Other rules have none of it."""

    due: dict[str, float]
    got: dict[str, int]
    cannot: dict[str, int]
    """In how many cells it marked one of these places as Cannot."""


class RuleReport(Tally):
    """One entry of a result's `rules`."""

    rule: str
    name: str | None
    words: str
    kept: bool


class Period(NamedTuple):
    """How the period before this one ended."""

    layout: Layout
    held: Mask
    report: Tally
    """What its result says of the rule that is carried over. Empty if it had no such rule."""
    adjoining: bool
    """This period begins where that one ends."""


class Rule(BaseModel):
    """A rule's class docstring is its line in the documentation and in the HTTP schema."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    rule: str
    name: Name | None = Field(default=None, description="What people see it called.")

    soft: ClassVar[bool] = False
    """Answers may make it impossible, so the search only keeps its miss as small as it can."""
    waivable: ClassVar[bool] = False
    """The seats in a trade may agree to break it."""
    marks: ClassVar[Mark | None] = None
    """It decides each pair of a seat and a place that it selects, by itself. The layout collects those."""

    def rows(self, layout: Layout) -> list[Rows]:
        """Its whole meaning. Checking, every search, trades and replay know it by these alone."""
        raise NotImplementedError

    def words(self, layout: Layout) -> str:
        """A sentence that states it, without a full stop."""
        raise NotImplementedError

    def obstacle(self, layout: Layout, busy: Mask, cell: int) -> str:
        """Why it keeps a cell from a seat that is `busy` in these: "the only person who is free …"."""
        return f"would break the rule “{self.words(layout)}”"

    def shortfall(self, layout: Layout, held: Mask) -> str:
        """A sentence for an allocation that does not keep it, without a full stop."""
        return f"This rule is not kept: “{self.titled(self.words(layout))}”"

    def titled(self, text: str) -> str:
        return f"{self.name}: {text}" if self.name else text

    def report(self, layout: Layout, held: Mask) -> Tally:
        """What a result says of it, apart from whether it is kept."""
        return {}

    def fault(self, layout: Layout, hard: Sequence[Rows]) -> str | None:
        """Why it makes no sense beside the `hard` rows, whatever anyone answers."""
        return None

    def after(self, earlier: Self, period: Period, layout: Layout) -> Self:
        """This rule, with what it takes over from the same rule in the period before."""
        return self

    def named_seats(self) -> Sequence[str]:
        """Every name in its settings, each of which must be a seat's."""
        return getattr(self, "seats", None) or ()

    def chosen_seats(self, layout: Layout) -> Mask:
        names = getattr(self, "seats", None)
        return np.array([names is None or name in names for name in layout.problem.names], bool)

    def chosen_places(self, layout: Layout) -> Mask:
        return np.ones(len(layout.cell_of), bool)

    def pairs(self, layout: Layout) -> Mask:
        """[seat, place]: all that it selects."""
        return np.outer(self.chosen_seats(layout), self.chosen_places(layout))

    def who(self, otherwise: str) -> str:
        """The seats that it selects, in words."""
        names = getattr(self, "seats", None)
        return listed(names, most=8) if names else otherwise

    def subject(self, verb: str) -> str:
        """ "Everyone gets", "Ana gets" or "Ana and Ben each get"."""
        several = len(getattr(self, "seats", None) or ()) > 1
        return f"{self.who('Everyone')} {f'each {verb}' if several else f'{verb}s'}"


class OnPlaces(Rule):
    """A rule that selects places, by their cells and their posts."""

    cells: tuple[Whole, ...] | None = Field(
        default=None, max_length=MAX_PLACES, description="Counted from 0. Left out, it means all."
    )
    posts: tuple[Whole, ...] | None = Field(
        default=None,
        min_length=1,
        max_length=MAX_PLACES,
        description="Counted from 0. Left out, it means all.",
    )

    def chosen_places(self, layout: Layout) -> Mask:
        cells, posts = np.divmod(np.arange(len(layout.cell_of)), layout.posts)
        in_cells = np.isin(cells, cells if self.cells is None else self.cells)
        return np.asarray(in_cells & np.isin(posts, posts if self.posts is None else self.posts))

    def what(self, layout: Layout) -> str:
        """The places that it selects, in words."""
        return layout.in_words(self.cells, self.posts)

    def amount(self, layout: Layout, count: int) -> str:
        """ "3 nights", or "3 of" the places that it selects."""
        if self.cells is None:
            return layout.wording.count(count) + layout.as_posts(self.posts)
        return f"{count} of {self.what(layout)}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
