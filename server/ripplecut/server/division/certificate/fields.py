"""The fields of a certificate. `make docs` puts their docstrings in the reference.

A new field is added here, filled in where the certificate is made, and listed in `PUBLIC` if seats may see
it. Stored certificates simply lack it.
"""

from typing import Literal, NotRequired, TypedDict


class Bound(TypedDict):
    """No allocation that keeps the rules ranks before these, compared in this order."""

    unallocated: int
    misses: NotRequired[list[int]]
    """Of each soft rule, where there are any."""
    gap: float
    max_envy: float
    welfare: float


class WitnessStep(TypedDict):
    """The seat `later` cannot come before `earlier`, as their values between three `points` show."""

    earlier: str
    later: str
    points: list[float]


class Witness(TypedDict):
    """A cycle of seats, each of which would have to come before the next in an MLRP order."""

    seats: list[str]
    steps: list[WitnessStep]


class Verdict(TypedDict):
    """How the allocation stands to the promise."""

    promise: str
    """`envy-free`, `proportional`, `no-worse-off`, `egalitarian`, `utilitarian`, `nash`, or for whole cells
    `ef1`: no envy beyond one cell."""
    met: bool
    """Whether `gap` is at most the session's precision. It says nothing of house rules."""
    gap: float | None
    """An upper bound on the distance from the promise, by the stated values. Null if they give none."""
    uncertainty: float
    """The true distance is at most `gap + uncertainty`. It is 0 for exact seats, and never below the coarsest
    seat's resolution."""
    reason: str | None
    """Why `met` is false, as a sentence that names seats and quotes no values."""
    reason_code: str | None
    """The same as `short_of_promise`, `contradiction`, `mlrp_violated`, `no_bound` or `too_steep`."""
    wronged: list[str]
    """The seats that may fall short by more than the precision, the worst first. Empty for the two
    welfares."""
    assumes_mlrp: bool
    """Whether `gap` holds only under MLRP: for the three optima, and for `ripple` with the audit off."""
    mlrp_granted: bool
    """Whether the protocol assumes MLRP."""


class Properties(TypedDict):
    """What holds of the allocation, whatever was promised."""

    mlrp: Literal["consistent", "violated"] | None
    """`violated` if the answers rule MLRP out. Otherwise `consistent`, which is no proof that it holds."""
    witness: Witness | None
    """The evidence of a violation, or null."""
    max_envy: float | None
    """The greatest envy in `values`, and 0 if there is none. Null if any value is null."""
    envious: list[str]
    """The seats whose answers show envy beyond the precision, the worst first."""
    proportional: bool | None
    """Whether every seat has its part of the whole, to within the precision. Null if the answers leave it
    open."""
    equitability: float | None
    """The greatest value of a seat's own share minus the least, or null."""
    pareto_optimal: bool | None
    """True if the protocol assumes MLRP and it follows from that, else null. A stored certificate without
    `mlrp_granted` made the claim under MLRP for any protocol."""
    welfare: dict[str, float | None]
    """The sum (`utilitarian`), least (`egalitarian`) and geometric mean (`nash`) of the seats' own values.
    Null unless all are known."""
    values: dict[str, dict[str, float | None]]
    """`values[a][b]` is what seat a says that b's share is worth, or null if its answers leave that open."""
    least: NotRequired[float | None]
    """For the three optima: the least own value, rounded down to a whole percent."""
    envy: NotRequired[Literal["none", "within-one-cell", "more"] | None]
    """With whole cells: `none`, `within-one-cell` or `more`."""
    short: NotRequired[list[str]]
    """With whole cells: the seats with envy beyond one cell."""


class Certificate(Verdict, Properties):
    best_possible: NotRequired[bool]
    """With whole cells: the search proved its goals up to welfare, for the stated values. That is envy to
    within 1e-7, and welfare to within 0.05%."""
    bound: NotRequired[Bound | None]
    """With whole cells: `unallocated`, `misses`, `gap`, `max_envy` and `welfare`. No allocation that keeps
    the rules ranks before these, compared in that order."""
    stand_ins: NotRequired[list[str]]
    """The seats whose answers the server guessed. The guesses fill `values` and `max_envy`, and prove
    nothing."""
    met_with_stand_ins: NotRequired[bool]
    """What `met` would be if those guesses counted."""


PUBLIC = (
    *("promise", "met", "gap", "uncertainty", "reason_code", "assumes_mlrp", "mlrp_granted", "mlrp"),
    *("max_envy", "pareto_optimal", "proportional", "least", "envy", "short", "best_possible"),
    *("stand_ins", "met_with_stand_ins"),
)
"""What a seat may see. Welfare figures would give away the others' values."""
