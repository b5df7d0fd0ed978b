"""What the published bisections share: how close to get, and what to say if they stop short."""

from .protocol import Table

SOURCE = "Barman and Rathi, Fair Cake Division Under Monotone Likelihood Ratios"


def tolerance(table: Table) -> float:
    """What a protocol may use of the precision, leaving room for the rounding of the audit's answers."""
    # Rounding in the audit can add about a step to the gap. Even so, the search keeps half of the precision.
    return max(0.99 * table.precision - 0.9 * table.resolution, table.precision / 2)


def stopped_short(table: Table) -> str:
    """The explanation of a search for a ripple that could go no further."""
    if table.resolution:
        cause = "The search stopped at steps too fine for rounded answers"
    else:
        cause = "The search ran out of floating-point bits"
    return (
        f"{cause}, as it can where valuations are sharp, have worthless stretches or lack MLRP. "
        "The envy-free protocol may do better."
    )
