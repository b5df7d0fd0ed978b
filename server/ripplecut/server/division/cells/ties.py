"""What decides between allocations that are equally fair and equally good, before the lottery does."""

from functools import cached_property

import numpy as np

from ..arrays import Floats, Mask
from ..house_rules.layout import Layout
from ..house_rules.rows import busy_cells, stretch_starts


class Ties:
    """The fewest stretches, or for a burden with no rule on them, turns spread through the period."""

    def __init__(self, layout: Layout) -> None:
        problem, self._layout = layout.problem, layout
        self.spread = problem.burden and problem.max_pieces is None and problem.min_length == 1

    @cached_property
    def nearness(self) -> Floats:
        """[cell, cell]: what two turns of one seat add to its crowding, which is least when they are even.

        It is 1 at the usual wait, and falls with the distance. That is measured round a circle, or the turns
        would be pushed to the two ends of the period.
        """
        layout = self._layout
        apart = np.abs(np.arange(layout.cells) - np.arange(layout.cells)[:, None])
        apart = np.minimum(apart, layout.cells - apart)
        return np.where(apart > 0, layout.problem.n / layout.posts / apart.clip(1), 0.0)

    def of(self, held: Mask) -> float:
        if not self.spread:
            return float(stretch_starts(held, self._layout.cells).sum())
        busy = busy_cells(held, self._layout.cells)
        return float((busy @ self.nearness * busy).sum() / 2)
