"""Mixed-integer linear programs, built from arrays of column numbers and solved by HiGHS."""

import threading
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from .deadline import Deadline
from .instance import Floats, Ints, Mask

ZERO, ONE = 0, 1
"""Two columns that are constants. They stand wherever a variable is fixed, and never reach the solver."""

Term = tuple[ArrayLike, ArrayLike]
"""Columns, and their coefficients."""

_GRACE = 0.3  # seconds for HiGHS to notice its time limit, before it is left to stop alone
_LONG_WINDOW = 12  # a sum over more cells than this is cheaper as a difference of running totals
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
        constant = (factors * (columns == ONE)).sum(-1)
        low, high = np.ravel(lower - constant), np.ravel(upper - constant)
        columns, factors = (part.reshape(len(low), part.shape[-1]) for part in (columns, factors))
        present = (columns > ONE) & (factors != 0)
        lengths = present.sum(1)
        self._contradictory |= bool(((lengths == 0) & ((low > 1e-7) | (high < -1e-7))).any())
        kept = lengths > 0
        self._blocks.append((lengths[kept], columns[present], factors[present], low[kept], high[kept]))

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
        settings = _OPTIONS | options | {"time_limit": deadline.left, "mip_abs_gap": gap}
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
    thread = threading.Thread(target=highs.run, name="highs")
    thread.start()
    thread.join(deadline.left + _GRACE)
    if thread.is_alive():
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


def assignment(program: Program, allowed: Mask) -> Ints:
    """A binary for each allowed pair of a taker (a row) and a cell, with one taker for each cell."""
    settled = allowed.sum(0) == 1
    holds = program.columns(allowed & ~settled, integer=True)
    holds[allowed & settled] = ONE
    program.rows((holds.T, 1), lower=1, upper=1)
    return holds


def piece_starts(program: Program, holds: Ints, *lengths: int) -> list[Ints]:
    """For each length, columns of the shape of `holds`. Where a piece starts, one of them is 1, and the
    piece is at least that long."""
    before = _windows(holds, 2)[..., 0]
    possible, m = (holds != ZERO) & (before != ONE), holds.shape[-1]
    kinds = [program.columns(possible & (np.arange(m) + length <= m)) for length in lengths]
    rise: list[Term] = [(holds[possible, None], -1), (before[possible, None], 1)]
    program.rows(*rise, *((starts[possible, None], 1) for starts in kinds), lower=0)
    for starts, length in zip(kinds, lengths, strict=True):
        if length > _LONG_WINDOW:
            total = program.columns(np.ones(holds.shape, bool), upper=m)
            program.rows((_windows(total, 2), (-1, 1)), (starts[..., None], -1), lower=0, upper=0)
            ends = _windows(total, length + 1)[..., ::length]
            program.rows((ends, (-1, 1)), (holds[..., None], -1), upper=0)
        elif length > 1:
            free = holds != ONE
            program.rows((_windows(starts, length)[free], 1), (holds[free, None], -1), upper=0)
    return kinds


def limit_counts(program: Program, holds: Ints, fewest: Ints, most: Ints, spare: int) -> None:
    """No seat holds more than `most`, and together they hold at most `spare` beyond `fewest`."""
    beyond = program.columns(most > fewest, upper=np.inf)
    program.rows((holds, 1), (beyond[:, None], -1), upper=fewest)
    program.rows((beyond[:, None], 1), upper=most - fewest)
    program.rows((beyond, 1), upper=spare)


def _windows(columns: Ints, length: int) -> Ints:
    """For each cell, the columns of the `length` cells that end with it, along a new axis."""
    padded = np.pad(columns, ((0, 0), (length - 1, 0)), constant_values=ZERO)
    return np.lib.stride_tricks.sliding_window_view(padded, length, axis=1)
