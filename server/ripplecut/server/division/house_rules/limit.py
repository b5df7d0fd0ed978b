"""`limit`: a cap in all, a cap for each month, no two nights running, or a gap between weekends.

Each would like two cells side by side, but nobody gets two running.

>>> from .example import divide
>>> divide({"A": [9, 8, 2, 1], "B": [1, 2, 8, 9]}, Limit(most=1, window=2))
'A B A B'
"""

from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field

from ...inputs import Name
from ..arrays import Ints, Mask
from .layout import Layout
from .rows import Rows
from .rule import MAX_PLACES, OnPlaces, Period, Positive, Seats, Whole


class Limit(OnPlaces):
    """Each seat gets at most `most` of these places: in all, or in any `window` selected cells in a row."""

    rule: Literal["limit"] = "limit"
    seats: Seats | None = None
    most: Whole
    window: Positive | None = None
    recent: dict[Name, Annotated[tuple[Positive, ...], Field(max_length=MAX_PLACES)]] = Field(
        default={},
        max_length=256,
        description="With `window`: each seat's turns before this period. 1 is the last selected cell there.",
    )

    def rows(self, layout: Layout) -> list[Rows]:
        chosen, seats = self.chosen_places(layout), self.chosen_seats(layout)
        order, count = self._order(layout)
        width = self.window or count
        # A window that begins before the period has less room, by the turns that were taken there.
        firsts = np.arange(1 - width if self.recent and self.window else 0, max(count - width, 0) + 1)
        windows = chosen & (order >= firsts[:, None]) & (order < firsts[:, None] + width)
        turns = (np.sort(self.recent.get(name, ())) for name in layout.problem.names)
        taken = np.array([np.searchsorted(ago, -firsts, "right") for ago in turns])
        return [Rows(seats, windows, upper=np.maximum(self.most - taken, 0))]

    def words(self, layout: Layout) -> str:
        noun = layout.wording.noun
        among = "" if self.cells is None and self.posts is None else f", counting {self.what(layout)}"
        if self.window is None:
            return f"{self.subject('get')} at most {self.amount(layout, self.most)}"
        if (self.most, self.window) == (1, 2):
            start = f"{self.who('')} will not get" if self.seats else "Nobody gets"
            return f"{start} two {noun}s running{among}"
        if self.most == self.window - 1:
            return f"{self.subject('get')} at most {layout.wording.count(self.most)} in a row{among}"
        return f"{self.subject('get')} at most {self.most} of any {self.window} {noun}s in a row{among}"

    def obstacle(self, layout: Layout, busy: Mask, cell: int) -> str:
        if (self.most, self.window, self.cells) != (1, 2, None):
            return super().obstacle(layout, busy, cell)
        after = cell + 1 < len(busy) and busy[cell + 1] and not (cell and busy[cell - 1])
        verb = "is on" if layout.problem.burden else "has"
        return f"{verb} the {layout.wording.noun} {'after' if after else 'before'}"

    def after(self, earlier: Self, period: Period, layout: Layout) -> Self:
        recent = {}
        order, count = earlier._order(period.layout)
        for name, held in zip(period.layout.problem.names, period.held, strict=True):
            ago = [count - int(k) for k in order[held & earlier.chosen_places(period.layout)][::-1]]
            ago += [count + k for k in earlier.recent.get(name, ())]
            if period.adjoining and name in layout.problem.names:
                recent[name] = tuple(k for k in ago if k < (self.window or 0))
        return self.model_copy(update={"recent": {name: ago for name, ago in recent.items() if ago}})

    def named_seats(self) -> Sequence[str]:
        return (*super().named_seats(), *self.recent)

    def _order(self, layout: Layout) -> tuple[Ints, int]:
        """For each place, how many selected cells come before its own; and how many there are in all."""
        cells = np.unique(layout.cell_of[self.chosen_places(layout)])
        return np.searchsorted(cells, layout.cell_of), len(cells)
