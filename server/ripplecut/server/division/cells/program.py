"""Mixed-integer linear programs, built from arrays of column numbers and solved by HiGHS."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ..arrays import Floats, Ints, Mask
from .deadline import Deadline

ZERO, ONE = 0, 1
"""Two columns that are constants. They stand wherever a variable is fixed, and never reach the solver."""

Term = tuple[ArrayLike, ArrayLike]
"""Columns, and their coefficients."""

_GRACE = 0.3  # seconds for HiGHS to notice its time limit, before it is left to stop alone
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    "threads": 1,
    "mip_feasibility_tolerance": 1e-7,
    "mip_rel_gap": 0.0,
}
_Status = highspy.HighsModelStatus


class Solution(NamedTuple):
    columns: Floats | None
    """The best that was found, if anything was."""
    bound: float
    """No solution costs less. It is infinite if there is none."""
    finished: bool


class Program:
    def __init__(self) -> None:
        self._lower, self._upper = np.array([0.0, 1.0]), np.array([0.0, 1.0])
        self._integer = np.zeros(2, np.int32)
        self._blocks: list[tuple[Ints, Ints, Floats, Floats, Floats]] = []
        self._contradictory = False

    def columns(self, wanted: Mask | int, lower: float = 0, upper: float = 1, integer: bool = False) -> Ints:
        """That many new columns, or one wherever the mask is true and ZERO elsewhere."""
        mask = np.ones(wanted, bool) if isinstance(wanted, int) else wanted
        count, numbers = int(mask.sum()), np.full(mask.shape, ZERO, np.intp)
        numbers[mask] = len(self._lower) + np.arange(count)
        self._lower = np.r_[self._lower, np.full(count, lower)]
        self._upper = np.r_[self._upper, np.full(count, upper)]
        self._integer = np.r_[self._integer, np.full(count, integer, np.int32)]
        return numbers

    def rows(self, *terms: Term, lower: ArrayLike = -np.inf, upper: ArrayLike = np.inf) -> None:
        """Bound sums of terms. A term's last axis is summed, and its other axes make the rows.

        No variable may come twice in a row.
        """
        pairs = [np.broadcast_arrays(np.asarray(columns), factors) for columns, factors in terms]
        shape = np.broadcast_shapes(*(columns.shape[:-1] for columns, _ in pairs))
        columns, factors = (
            np.concatenate([np.broadcast_to(part, (*shape, part.shape[-1])) for part in parts], axis=-1)
            for parts in zip(*pairs, strict=True)
        )
        count, width = int(np.prod(shape)), columns.shape[-1]
        ends = np.arange(count + 1) * width
        table = sparse.csr_array((factors.ravel(), columns.ravel(), ends), (count, len(self._lower)))
        self.table(table, np.broadcast_to(lower, shape).ravel(), np.broadcast_to(upper, shape).ravel())

    def table(self, rows: sparse.csr_array, lower: Floats, upper: Floats) -> None:
        """Bound the rows of a table whose columns are the program's."""
        columns, factors, count = rows.indices, rows.data.astype(float), len(lower)
        row = np.arange(count).repeat(np.diff(rows.indptr))
        constant = np.bincount(row, factors * (columns == ONE), count)
        low, high, present = lower - constant, upper - constant, (columns > ONE) & (factors != 0)
        lengths = np.bincount(row[present], minlength=count)
        self._contradictory |= bool(((lengths == 0) & ((low > 1e-7) | (high < -1e-7))).any())
        kept = lengths > 0
        self._blocks.append((lengths[kept], columns[present], factors[present], low[kept], high[kept]))

    @property
    def width(self) -> int:
        return len(self._lower)

    def minimise(
        self,
        *terms: Term,
        deadline: Deadline,
        gap: float = 0.0,
        cutoff: float = np.inf,
        relaxed: bool = False,
        **options: float | str,
    ) -> Solution:
        """Stop within `gap` of the least cost, and look only at solutions that cost less than `cutoff`."""
        cost = np.zeros(len(self._lower))
        for columns, factors in terms:
            np.add.at(cost, np.asarray(columns), factors)
        if self._contradictory:
            return Solution(None, np.inf, True)
        if deadline.passed:
            return Solution(None, -np.inf, False)
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        relaxed = relaxed or not self._integer.any()
        settings = _OPTIONS | options | {"time_limit": deadline.left * deadline.pace, "mip_abs_gap": gap}
        if not relaxed:
            settings["objective_bound"] = cutoff
        for name, value in settings.items():
            highs.setOptionValue(name, value)
        self._load(highs, cost, relaxed)
        solution = _run(highs, relaxed, deadline)
        return solution if relaxed else solution._replace(bound=min(solution.bound, cutoff))

    def _load(self, highs: Any, cost: Floats, relaxed: bool) -> None:
        lengths, columns, factors, low, high = map(np.concatenate, zip(*self._blocks, strict=True))
        starts, integer = np.r_[0, np.cumsum(lengths)].astype(np.int32), self._integer * (not relaxed)
        sizes = len(cost), len(low), len(columns)
        kind = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0
        matrix = starts, columns.astype(np.int32), factors
        highs.passModel(*sizes, *kind, cost, self._lower, self._upper, low, high, *matrix, integer)


def _run(highs: Any, relaxed: bool, deadline: Deadline) -> Solution:
    """HiGHS looks at its clock only now and then. In a thread of its own it cannot make us late."""
    seen: list[Floats] = []
    highs.cbMipImprovingSolution.subscribe(lambda event: seen.append(np.array(event.data_out.mip_solution)))
    if not deadline.wait_for(highs.run, _GRACE):
        return Solution(seen[-1] if seen else None, -np.inf, False)
    status, info = highs.getModelStatus(), highs.getInfo()
    feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    columns = np.array(highs.getSolution().col_value) if feasible else None
    highs.clearCallbacks()
    finished = status in (_Status.kOptimal, _Status.kInfeasible)
    if status == _Status.kInfeasible:
        bound = np.inf
    elif relaxed:
        bound = info.objective_function_value if finished else -np.inf
    else:
        stopped = status in (_Status.kTimeLimit, _Status.kSolutionLimit)
        bound = info.mip_dual_bound if finished or stopped else -np.inf
    highs.clear()  # it refers to itself, so its memory would wait for the garbage collector
    return Solution(columns, float(bound), finished)
