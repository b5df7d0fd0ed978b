"""The setting `max_pieces`: few stays, since each one means a journey."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from .layout import Layout
from .rows import Rows
from .rule import Rule


class MaxPieces(Rule):
    """A seat has at most this many stretches."""

    rule: Literal["max_pieces"] = "max_pieces"
    most: int
    waivable = True

    def rows(self, layout: Layout) -> list[Rows]:
        nothing, anywhere = np.zeros((1, len(layout.cell_of)), bool), np.ones((1, layout.cells), bool)
        return [Rows(layout.everyone, nothing, starts=anywhere, upper=self.most)]

    def fault(self, layout: Layout, hard: Sequence[Rows]) -> str | None:
        return "max_pieces must be at least 1, or nobody could get anything" if self.most < 1 else None

    def words(self, layout: Layout) -> str:
        noun = "turn" if layout.problem.burden else "stay"
        return f"Everyone gets at most {self.most} {noun}{'s' * (self.most > 1)}"
