"""The setting `balanced`: equal numbers as a hard rule, even where that leaves places to nobody."""

from typing import Literal

from ..arrays import Ints, Mask
from .layout import Layout, rounded
from .rows import Rows
from .rule import Rule


def quotas(layout: Layout) -> tuple[Ints, Ints, int]:
    """Each seat's part of the open places, rounded down and up, and how many seats may be rounded up."""
    places = int((~layout.closed).sum())
    fewest, most = rounded(layout.weights * places)
    return fewest, most, places - int(fewest.sum())


class Balanced(Rule):
    """A seat gets its part of the places, rounded up or down, or less by as many as go to nobody."""

    rule: Literal["balanced"] = "balanced"
    waivable = True

    def rows(self, layout: Layout) -> list[Rows]:
        (fewest, most, spare), every = quotas(layout), self.chosen_places(layout)[None]
        return [
            Rows(layout.everyone, every, upper=most[:, None]),
            # If any more were rounded up, the others would fall short by more than is left to nobody.
            Rows(layout.everyone, every, upper=fewest[:, None], allowance=spare),
        ]

    def words(self, layout: Layout) -> str:
        return f"Nobody gets more than a balanced share of the {layout.wording.noun}s"

    def obstacle(self, layout: Layout, busy: Mask, cell: int) -> str:
        return "has a full share under `balanced` (an `even` rule in its place would allow more)"
