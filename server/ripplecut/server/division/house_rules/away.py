"""`away`: leave, joining late, or a missing skill. Unlike a Cannot, it lowers what the seat is due."""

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
        what = self.what(layout)
        return f"{self.who('Everyone')} {verb} not available for {what}, and {verb} due no part of that"
