"""`away`: leave, joining late, or a missing skill. Unlike a Cannot, it lowers what the seat is due.

A is away at first, so it is due only half of the rest.

>>> from .example import divide
>>> divide({"A": [1, 1, 2, 1], "B": [1, 1, 1, 2]}, Away(seats=("A",), cells=(0, 1)))
'B B A B'
"""

from typing import Literal

from .layout import Layout
from .rows import Rows
from .rule import OnPlaces, Seats


class Away(OnPlaces):
    """These seats never get these places, and are due no part of them."""

    rule: Literal["away"] = "away"
    seats: Seats | None = None
    marks = "away"

    def rows(self, layout: Layout) -> list[Rows]:
        return [Rows(self.chosen_seats(layout), self.chosen_places(layout)[None], upper=0)]

    def words(self, layout: Layout) -> str:
        verb = "are" if len(self.seats or ()) > 1 else "is"
        if self.cells == ():  # a re-plan has lifted it
            return f"{self.who('Everyone')} {verb} available after all"
        what = self.what(layout)
        return f"{self.who('Everyone')} {verb} not available for {what}, and {verb} due no part of that"
