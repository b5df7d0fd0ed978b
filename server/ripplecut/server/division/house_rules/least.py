"""`least`: the number of shifts that keeps a skill alive, or the weeks that an owner was guaranteed.

A gets three cells, though B then envies it.

>>> from .example import divide
>>> divide({"A": [9, 8, 2, 1], "B": [1, 2, 8, 9]}, Least(seats=("A",), least=3))
'A A A B'
"""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from ..arrays import Mask
from ..wording import listed
from .layout import Layout
from .rows import Rows, busy_cells
from .rule import OnPlaces, Seats, Whole


class Least(OnPlaces):
    """Each seat gets `least` of these places, or more."""

    rule: Literal["least"] = "least"
    seats: Seats | None = None
    least: Whole
    soft = waivable = True

    def rows(self, layout: Layout) -> list[Rows]:
        return [Rows(self.chosen_seats(layout), self.chosen_places(layout)[None], lower=self.least)]

    def words(self, layout: Layout) -> str:
        return f"{self.subject('get')} at least {self.amount(layout, self.least)}, if that can be done"

    def shortfall(self, layout: Layout, held: Mask) -> str:
        names, got = layout.problem.names, (held & self.chosen_places(layout)).sum(1)
        short = np.flatnonzero(self.chosen_seats(layout) & (got < self.least))
        counts = listed([f"{names[seat]} has {got[seat]}" for seat in short], most=8)
        return self.titled(f"The rule asks for at least {self.amount(layout, self.least)}, but {counts}")

    def fault(self, layout: Layout, hard: Sequence[Rows]) -> str | None:
        """Only the plain cases: too few such cells, or one cap on all of them."""
        available = self.chosen_places(layout) & ~layout.absent
        most = busy_cells(available, layout.cells).sum(1).astype(float)
        for rows in hard:
            if rows.only_grow and not (rows.together or rows.allowance):
                covers = rows.sums(available) >= available.sum(1, keepdims=True)
                most = np.minimum(most, np.where(covers, rows.bounds()[1], np.inf).min(1, initial=np.inf))
        for seat in np.flatnonzero(self.chosen_seats(layout) & (most < self.least)):
            name, wanted = layout.problem.names[seat], self.amount(layout, self.least)
            return f"{name} cannot get {wanted}: the dates and the other rules allow only {most[seat]:.0f}"
        return None
