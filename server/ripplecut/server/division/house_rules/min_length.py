"""The setting `min_length`: no stay that is too short to be worth the journey."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from .balanced import quotas
from .layout import Layout
from .rows import Rows
from .rule import Rule


class MinLength(Rule):
    """Every stretch has at least this many cells."""

    rule: Literal["min_length"] = "min_length"
    least: int
    waivable = True

    def rows(self, layout: Layout) -> list[Rows]:
        # Whoever began a stretch in the last `least` cells is still busy. Past the end nobody is.
        cells, now = np.arange(layout.cells), np.arange(layout.cells + self.least - 1)[:, None]
        lately, busy = (cells <= now) & (cells > now - self.least), layout.cell_of == now
        return [Rows(layout.everyone, -busy.astype(np.int8), starts=lately, upper=0)]

    def fault(self, layout: Layout, hard: Sequence[Rows]) -> str | None:
        rule = f"min_length is {self.least} cells, but"
        if self.least > layout.cells:
            return f"{rule} the cake has only {layout.cells}"
        if not layout.problem.balanced:
            return None
        # One stretch each is enough, so both can be kept if each seat's count can be 0 or a stretch long.
        fewest, most, spare = quotas(layout)
        for seat in np.flatnonzero((fewest > 0) & (most < self.least)):
            return f"{rule} a balanced share gives {layout.problem.names[seat]} at most {most[seat]}"
        must_round_up, may_round_up = (
            (fewest > 0) & (fewest < self.least),
            (most > fewest) & (most >= self.least),
        )
        if not must_round_up.sum() <= spare <= may_round_up.sum():
            return f"{rule} balanced shares of {layout.cells} cells cannot all be that long"
        return None

    def words(self, layout: Layout) -> str:
        noun = "turn" if layout.problem.burden else "stay"
        return f"Every {noun} is at least {layout.wording.count(self.least)} long"
