"""`rest`: time off after a run of shifts, or stays that lie well apart.

B loves the last cell, but it lies only one cell after B's other stretch.

>>> from .example import divide
>>> divide({"A": [9, 1, 8, 7, 1], "B": [1, 9, 8, 1, 9]}, Rest(gap=2))
'A B B A A'
"""

from collections.abc import Sequence
from typing import Literal, Self

import numpy as np
from pydantic import Field

from ...inputs import Name
from ..arrays import Mask
from .layout import Layout
from .rows import Rows
from .rule import Period, Positive, Rule, Seats


class Rest(Rule):
    """At least `gap` cells lie between two stretches of a seat."""

    rule: Literal["rest"] = "rest"
    seats: Seats | None = None
    gap: Positive
    recent: dict[Name, Positive] = Field(
        default={},
        max_length=256,
        description="Each seat's last turn before this period. 1 is the last cell there.",
    )

    def rows(self, layout: Layout) -> list[Rows]:
        cells, seats = np.arange(layout.cells), self.chosen_seats(layout)
        # Whoever is busy in a cell begins no stretch in the next `gap` cells.
        soon = (cells > cells[:, None]) & (cells <= cells[:, None] + self.gap)
        rows = [Rows(seats, layout.in_cell, starts=soon, upper=1)]
        if self.recent:
            between = np.array([[self.recent.get(name, np.inf) - 1] for name in layout.problem.names]) + cells
            too_soon, own = (between > 0) & (between < self.gap), np.eye(layout.problem.n, dtype=bool)
            nothing = np.zeros((len(own), len(layout.cell_of)), bool)
            rows.append(Rows(seats, nothing, starts=too_soon, upper=np.where(own, 0, np.inf)))
        return rows

    def words(self, layout: Layout) -> str:
        gap = layout.wording.count(self.gap)
        between = "off between turns" if layout.problem.burden else "between stays"
        return f"{self.subject('get')} at least {gap} {between}"

    def obstacle(self, layout: Layout, busy: Mask, cell: int) -> str:
        return f"would have fewer than {layout.wording.count(self.gap)} between two turns"

    def after(self, earlier: Self, period: Period, layout: Layout) -> Self:
        recent, cells = {}, period.layout.cells
        for name, held in zip(period.layout.problem.names, period.held, strict=True):
            last = period.layout.cell_of[held].max(initial=-earlier.recent.get(name, self.gap))
            if period.adjoining and name in layout.problem.names and cells - last <= self.gap:
                recent[name] = int(cells - last)
        return self.model_copy(update={"recent": recent})

    def named_seats(self) -> Sequence[str]:
        return (*super().named_seats(), *self.recent)
