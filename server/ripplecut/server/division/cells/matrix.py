"""All the rules' rows as one sparse matrix, which is how the methods of the search read them.

Its columns are "seat i holds place k", seat by seat, and then "seat i begins a stretch in cell c". Its rows
come in groups, each with a miss: one group for each counted goal, and then the hard ones.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from ..arrays import Floats, Ints, Mask
from ..house_rules.book import Goal
from ..house_rules.layout import Layout
from ..house_rules.rows import Rows, Weights, stretch_starts


def _sparse(table: Weights) -> "sparse.csr_array[np.int16, tuple[int, int]]":
    return sparse.csr_array(table.astype(np.int16))


class Matrix:
    def __init__(self, layout: Layout, hard: Sequence[Rows], goals: Sequence[Goal] = ()) -> None:
        (n, m), self.cells = layout.cannot.shape, layout.cells
        self.prices = np.array([np.zeros((n + 1, m)) if isinstance(goal, Rows) else goal for goal in goals])
        """[goal, owner, place]. A goal's count is the sum of its prices and the miss of its rows."""
        lenient = [rows for rows in hard if rows.allowance]
        self.allowances = np.array([0, *(rows.allowance for rows in lenient)])
        """The greatest miss of each hard group. The first has all the rows that allow none."""
        self.goals, self.groups = len(goals), len(goals) + len(self.allowances)
        blocks = [(group, rows) for group, rows in enumerate(goals) if isinstance(rows, Rows)]
        blocks += [(self.goals, rows) for rows in hard if not rows.allowance]
        blocks += enumerate(lenient, self.goals + 1)

        tables, facts = [sparse.csr_array((0, n * (m + self.cells)), dtype=np.int16)], [np.zeros((4, 0))]
        for group, rows in blocks:
            lower, upper = (bound.ravel() for bound in rows.bounds())
            binding = np.flatnonzero(np.isfinite(lower) | np.isfinite(upper))
            tables.append(self._table(rows)[binding])
            facts.append(np.array(np.broadcast_arrays(lower, upper, group, rows.together))[:, binding])
        self.weights = sparse.vstack(tables, format="csr")
        self.lower, self.upper, group, together = np.hstack(facts)
        self.group: Ints = group.astype(np.intp)
        self.shared: Mask = (together > 0) | (self.group > self.goals)
        """The rows through which one seat's share bears on another's."""
        self.has_starts = bool((self.weights.indices >= n * m).any())

    def _table(self, rows: Rows) -> sparse.csr_array:
        seats = rows.seats[None] if rows.together else np.diag(rows.seats)
        starts = np.zeros((len(rows.places), self.cells), bool) if rows.starts is None else rows.starts
        parts = [sparse.kron(_sparse(seats), _sparse(part), format="csr") for part in (rows.places, starts)]
        return sparse.hstack(parts, format="csr", dtype=np.int16)

    def sums(self, held: Mask) -> Ints:
        columns = np.concatenate((held.ravel(), stretch_starts(held, self.cells).ravel()))
        return np.asarray(self.weights @ columns.astype(np.int16), np.intp)

    def misses(self, least: Ints, most: Ints, rows: Ints | slice = slice(None)) -> Floats:
        """Each row's squared excess at the least, if its sum lies between `least` and `most`."""
        return np.asarray(np.maximum(np.maximum(self.lower[rows] - most, least - self.upper[rows]), 0) ** 2)
