"""`closed`: repairs, a holiday on which nobody works, or a post that is not always needed."""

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
        return f"Nobody gets {self.what(layout)}"
