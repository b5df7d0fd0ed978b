"""What is refused before anyone answers: problems too large to search, and rules that cannot be kept."""

from ...errors import Refusal
from ..problem import Problem
from .instance import quotas

MIN_CELLS = 2
MAX_CELLS = 1000
MAX_SEATS = 100
MAX_ANSWERS = 40_000
"""Seats times cells."""
MAX_ENTITLEMENT_RATIO = 1e6
"""Envy is multiplied by the ratio of two entitlements, and so is floating point's error in it."""


def check(problem: Problem) -> None:
    """Raise `Refusal` unless some answers would let every cell be given out within the rules."""
    n, m, shortest = problem.n, problem.cells, problem.min_length
    if m is None or not MIN_CELLS <= m <= MAX_CELLS:
        raise Refusal("cake.cells", f"a cake has from {MIN_CELLS} to {MAX_CELLS:,} whole cells, not {m}")
    if n > MAX_SEATS:
        raise Refusal("seats", f"whole cells are divided among at most {MAX_SEATS} seats, not {n}")
    if n * m > MAX_ANSWERS:
        cause = f"seats times cells may be at most {MAX_ANSWERS:,}"
        raise Refusal("cake.cells", f"{cause}: {n} seats can share {MAX_ANSWERS // n} cells, not {m}")
    if n and max(problem.weights) > MAX_ENTITLEMENT_RATIO * min(problem.weights) * (1 + 1e-9):
        raise Refusal("seats", f"no entitlement may be more than {MAX_ENTITLEMENT_RATIO:,.0f} times another")
    if problem.max_pieces is not None and problem.max_pieces < 1:
        raise Refusal("max_pieces", "max_pieces must be at least 1, or nobody could get anything")
    if shortest < 1:
        raise Refusal("min_length", "min_length must be at least 1")
    if shortest > m:
        raise Refusal("min_length", f"min_length is {shortest} cells, but the cake has only {m}")
    if problem.balanced and n:
        _check_quotas(problem, m)


def _check_quotas(problem: Problem, m: int) -> None:
    """One piece each is enough, so the rules can be kept if each seat's count can be 0 or a piece long."""
    shortest, (fewest, most) = problem.min_length, quotas(problem.weights, m)
    rule = f"min_length is {shortest} cells, but"
    for name, low, high in zip(problem.names, fewest, most, strict=True):
        if low > 0 and high < shortest:
            raise Refusal("min_length", f"{rule} a balanced share gives {name} at most {high}")
    must_round_up = (fewest > 0) & (fewest < shortest)
    may_round_up = (most > fewest) & (most >= shortest)
    if not must_round_up.sum() <= m - fewest.sum() <= may_round_up.sum():
        raise Refusal("min_length", f"{rule} balanced shares of {m} cells cannot all be that long")
