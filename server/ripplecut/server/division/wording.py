"""How sentences name the cells of a cake, and lists of things."""

from collections.abc import Sequence
from itertools import groupby


def listed(names: Sequence[str], most: int = 4, conjunction: str = "and") -> str:
    """Names as a sentence has them. Past `most`, the rest are only counted."""
    shown = names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} others"]
    return f"{', '.join(shown[:-1])} {conjunction} {shown[-1]}" if len(shown) > 1 else "".join(shown)


class Wording:
    """For a cake that is only numbered. A session's settings supply one that knows dates and labels."""

    _MOST_RUNS = 4

    @property
    def noun(self) -> str:
        """What people call one cell."""
        return "cell"

    def count(self, cells: int) -> str:
        return f"{cells} {self.noun}{'' if cells == 1 else 's'}"

    def run(self, first: int, last: int) -> str:
        """Cells that follow each other."""
        return f"cell {first + 1}" if first == last else f"cells {first + 1} to {last + 1}"

    def cells(self, cells: Sequence[int]) -> str:
        """Any cells, in order. Of a long list only the start is spelled out."""
        runs = [[cell for _, cell in run] for _, run in groupby(enumerate(cells), lambda at: at[1] - at[0])]
        shown = runs if len(runs) <= self._MOST_RUNS else runs[: self._MOST_RUNS - 1]
        parts = [self.run(run[0], run[-1]) for run in shown]
        if rest := len(cells) - sum(map(len, shown)):
            parts.append(f"{rest} more {self.noun}s")
        return listed(parts) or f"no {self.noun}s"
