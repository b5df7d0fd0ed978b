"""Wherever there are posts: nobody is their own backup."""

from typing import Literal

from .layout import Layout
from .rows import Rows
from .rule import Rule


class OnePlace(Rule):
    """A seat holds at most one place in a cell."""

    rule: Literal["posts"] = "posts"

    def rows(self, layout: Layout) -> list[Rows]:
        return [Rows(layout.everyone, layout.in_cell, upper=1)]

    def words(self, layout: Layout) -> str:
        return f"Nobody gets two posts in the same {layout.wording.noun}"
