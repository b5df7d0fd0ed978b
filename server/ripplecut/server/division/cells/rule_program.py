"""An integer program over who holds each place, with the hard rules' rows already in it.

    x[i, k] is 0 or 1, for each allowed pair of an owner (a seat, or nobody) and a place
    sum over i of x[i, k] = 1                                          each place has one owner
    s[i, c] >= (x[i, k] summed over cell c) - (the same for c - 1)     a stretch begins
    lower <= weights . (x, s) + under - over <= upper                  each row of the matrix

Most hard rows have no `under` or `over`. For the others these are sums of steps from 0 to 1, which count
1, 3, 5 and so on. So the least count of a row is the square of its excess.
"""

from functools import cached_property
from math import isqrt

import numpy as np
from scipy import sparse

from ..arrays import NOBODY, Floats, Ints, Mask, owners_in
from .matrix import Matrix
from .program import ONE, ZERO, Program, Term

# The last step has no upper bound, so a greater excess is counted too low, and bounds still hold.
_MOST_STEPS = 100


class RuleProgram(Program):
    def __init__(self, matrix: Matrix, allowed: Mask) -> None:
        super().__init__()
        self._matrix, settled = matrix, allowed.sum(0) == 1
        self.holds = self.columns(allowed & ~settled, integer=True)
        """The columns of x. The last row is NOBODY's."""
        self.holds[allowed & settled] = ONE
        self.rows((self.holds.T, 1), lower=1, upper=1)
        for group, allowance in enumerate(matrix.allowances, matrix.goals):
            self.limit(group, allowance)

    @cached_property
    def starts(self) -> Ints:
        """The columns of s."""
        now = self.holds[:NOBODY].reshape(len(self.holds) - 1, self._matrix.cells, -1)
        before = np.pad(now, ((0, 0), (1, 0), (0, 0)), constant_values=ZERO)[:, :-1]
        possible = (now != ZERO).any(2) & (before != ONE).all(2)
        starts = self.columns(possible)
        self.rows((starts[possible, None], 1), (now[possible], -1), (before[possible], 1), lower=0)
        return starts

    def limit(self, group: int, most: float) -> None:
        """Hold the count of one of the matrix's groups to `most`."""
        if terms := self.count(group, most, exact=most == 0):
            self.rows(*terms, upper=most)

    def count(self, group: int, most: float, exact: bool = False) -> list[Term]:
        """Add a group's rows, and return its count, right up to `most`. `exact` rows allow no excess."""
        matrix, terms = self._matrix, list[Term]()
        if group < matrix.goals and (prices := matrix.prices[group]).any():
            terms.append((self.holds[prices > 0], prices[prices > 0]))
        if not len(rows := np.flatnonzero(matrix.group == group)):
            return terms
        lower, upper, weights = matrix.lower[rows], matrix.upper[rows], matrix.weights[rows]
        columns = np.r_[self.holds[:NOBODY].ravel(), self.starts.ravel() if matrix.has_starts else []]
        row, column = [np.arange(len(rows)).repeat(np.diff(weights.indptr))], [columns[weights.indices]]
        factor, steps = [weights.data], min(isqrt(int(most)) + 2, _MOST_STEPS)
        for bound, sign in () if exact else ((lower, 1), (upper, -1)):
            bounded = np.flatnonzero(np.isfinite(bound))
            for step in range(steps):
                excess = self.columns(len(bounded), upper=1 if step < steps - 1 else np.inf)
                row, column, factor = (
                    [*row, bounded],
                    [*column, excess],
                    [*factor, np.full(len(bounded), sign)],
                )
                terms.append((excess, 2 * step + 1))
        entries = np.concatenate(factor), (np.concatenate(row), np.concatenate(column).astype(np.intp))
        self.table(sparse.csr_array(entries, (len(rows), self.width)), lower, upper)
        return terms

    def owners(self, solution: Floats) -> Ints:
        return owners_in(solution[self.holds[:NOBODY]])
