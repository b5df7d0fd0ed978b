"""`closed`: repairs, a holiday on which nobody works, or a post that is not always needed.

A likes the first cells and B the last, and nobody gets the second.

>>> from .example import divide
>>> divide({"A": [9, 8, 2, 1], "B": [1, 2, 8, 9]}, Closed(cells=(1,)))
'A - B B'
"""

from typing import Literal

from .layout import Layout
from .rows import Rows
from .rule import OnPlaces


class Closed(OnPlaces):
    """Nobody gets these places."""

    rule: Literal["closed"] = "closed"
    marks = "closed"

    def rows(self, layout: Layout) -> list[Rows]:
        return [Rows(layout.everyone, self.chosen_places(layout)[None], upper=0)]

    def words(self, layout: Layout) -> str:
        if self.cells == ():  # a re-plan has lifted it
            return "What was to be closed is open after all"
        return f"Nobody gets {self.what(layout)}"
