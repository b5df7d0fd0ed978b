"""`fixed`: a promise that was made before the division.

A is promised the last cell, though it likes the first ones and B loves that one.

>>> from .example import divide
>>> divide({"A": [9, 8, 2, 1], "B": [1, 2, 8, 9]}, Fixed(seats=("A",), cells=(3,)))
'A B B A'
"""

from typing import Annotated, Literal

from pydantic import Field

from ...inputs import Name
from .layout import Layout
from .rows import Rows
from .rule import OnPlaces


class Fixed(OnPlaces):
    """That seat gets these places, whatever it answers."""

    rule: Literal["fixed"] = "fixed"
    seats: Annotated[tuple[Name, ...], Field(min_length=1, max_length=1, description="One name.")]
    marks = "promised"
    waivable = True

    def rows(self, layout: Layout) -> list[Rows]:
        seat, places = self.chosen_seats(layout), self.chosen_places(layout)
        # Counted together, so that it is missed if its seat was left out of the division.
        return [Rows(seat, places[None], lower=places.sum(), together=True)]

    def words(self, layout: Layout) -> str:
        return f"{self.seats[0]} is promised {self.what(layout)}"
