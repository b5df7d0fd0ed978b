"""What is refused before anyone answers: problems too large to search, and rules that cannot be kept."""

from ...errors import Refusal
from .. import house_rules
from ..problem import Problem

MIN_CELLS = 2
MAX_CELLS = 1000
"""Whole cells in a cake."""
MAX_SEATS = 100
"""Seats that share whole cells."""
MAX_ANSWERS = 40_000
"""Seats times places."""
MAX_ENTITLEMENT_RATIO = 1e6
"""The greatest entitlement over the least. Envy is multiplied by this ratio, and so is its float error."""


def check(problem: Problem) -> None:
    """Raise `Refusal` for a problem that is too large, or whose rules contradict each other."""
    n, cells, m = problem.n, problem.cells, problem.places or 0
    if cells is None or not MIN_CELLS <= cells <= MAX_CELLS:
        raise Refusal("cake.cells", f"a cake has from {MIN_CELLS} to {MAX_CELLS:,} whole cells, not {cells}")
    if m > house_rules.MAX_PLACES:
        raise Refusal("posts", f"cells times posts may be at most {house_rules.MAX_PLACES:,}, not {m:,}")
    if n > MAX_SEATS:
        raise Refusal("seats", f"whole cells are divided among at most {MAX_SEATS} seats, not {n}")
    if n * m > MAX_ANSWERS:
        parts = "places" if m > cells else "cells"
        cause = f"seats times {parts} may be at most {MAX_ANSWERS:,}"
        raise Refusal("cake.cells", f"{cause}: {n} seats can share {MAX_ANSWERS // n} {parts}, not {m}")
    if n and max(problem.weights) > MAX_ENTITLEMENT_RATIO * min(problem.weights) * (1 + 1e-9):
        raise Refusal("seats", f"no entitlement may be more than {MAX_ENTITLEMENT_RATIO:,.0f} times another")
    house_rules.check(problem)
