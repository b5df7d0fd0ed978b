"""`apart`: two juniors who must not share a night, or parents who cannot both be out.

Two boats: A and B both love the first week, but may not sail in the same one.

>>> from .example import divide
>>> divide({"A": [9, 1], "B": [8, 2], "C": [1, 1]}, Apart(seats=("A", "B")), posts=("Boat", "Boat"))
'AC BC'
"""

from typing import Literal

from ..arrays import Mask
from .layout import Layout
from .rows import Rows
from .rule import Rule, Seats


class Apart(Rule):
    """No two of these seats hold places in the same cell."""

    rule: Literal["apart"] = "apart"
    seats: Seats | None = None

    def rows(self, layout: Layout) -> list[Rows]:
        return [Rows(self.chosen_seats(layout), layout.in_cell, upper=1, together=True)]

    def words(self, layout: Layout) -> str:
        noun = layout.wording.noun
        if len(self.seats or ()) == 2:
            return f"{self.who('')} never get the same {noun}"
        return f"No two of {self.who('the group')} get the same {noun}"

    def obstacle(self, layout: Layout, busy: Mask, cell: int) -> str:
        return f"must be kept apart from someone who has that {layout.wording.noun}"
