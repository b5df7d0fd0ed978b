"""The fields of a certificate. docs/certificate.md says what each means.

A new field is added here, filled in where the certificate is made, and listed in `PUBLIC` if seats may see
it. Stored certificates simply lack it.
"""

from typing import Any, Literal, NotRequired, TypedDict


class Bound(TypedDict):
    """No allocation that keeps the rules ranks before these, compared in this order."""

    unallocated: int
    misses: NotRequired[list[int]]
    """Of each soft rule, where there are any."""
    gap: float
    max_envy: float
    welfare: float


class Verdict(TypedDict):
    """How the allocation stands to the promise."""

    promise: str
    met: bool
    gap: float | None
    uncertainty: float
    reason: str | None
    reason_code: str | None
    wronged: list[str]
    assumes_mlrp: bool
    mlrp_granted: bool


class Properties(TypedDict):
    """What holds of the allocation, whatever was promised."""

    mlrp: Literal["consistent", "violated"] | None
    witness: dict[str, Any] | None
    max_envy: float | None
    envious: list[str]
    proportional: bool | None
    equitability: float | None
    pareto_optimal: bool | None
    welfare: dict[str, float | None]
    values: dict[str, dict[str, float | None]]
    least: NotRequired[float | None]
    envy: NotRequired[Literal["none", "within-one-cell", "more"] | None]
    short: NotRequired[list[str]]


class Certificate(Verdict, Properties):
    best_possible: NotRequired[bool]
    bound: NotRequired[Bound | None]
    stand_ins: NotRequired[list[str]]
    met_with_stand_ins: NotRequired[bool]


PUBLIC = (
    *("promise", "met", "gap", "uncertainty", "reason_code", "assumes_mlrp", "mlrp_granted", "mlrp"),
    *("max_envy", "pareto_optimal", "proportional", "least", "envy", "short", "best_possible"),
    *("stand_ins", "met_with_stand_ins"),
)
"""What a seat may see. Welfare figures would give away the others' values."""
