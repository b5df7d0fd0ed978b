"""Points and money, in exact arithmetic. The whole cake is worth 100 points."""

from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple
from urllib.parse import quote

from ..division.result import Allotment
from . import assignment, induced
from .design import Design
from .lifecycle import Person
from .sections import Payment, Spec

_PROLIFIC = "https://app.prolific.com/submissions/complete?cc={code}"


class Due(NamedTuple):
    fee: Decimal
    bonus: Decimal
    total: Decimal


def true_value(spec: Spec, share: Allotment) -> float:
    return sum(induced.valuation(spec).eval(start, end) for start, end in share["pieces"])


def tenths(spec: Spec | None, share: Allotment, burden: bool = False) -> int:
    """What a share earns, in tenths of a point: by the induced valuation, or else as its owner reported.

    A share of a burden earns what its owner is spared.
    """
    value = (share["value"] or 0.0) if spec is None else true_value(spec, share)
    earned = max(1 - value, 0.0) if burden else value
    return int(Decimal(f"{earned:.10f}").scaleb(3).to_integral_value(ROUND_HALF_UP))


def drawn(design: Design, person: Person) -> dict[int, int] | None:
    """The periods that the seed draws from those that a person has played, with their tenths.

    None where all are paid.
    """
    if design.payment.drawn_periods is None:
        return None
    played = dict(zip(design.paid_periods, person.earnings, strict=False))
    order = assignment.shuffled(design.paid_periods, design.seed, "pay", person.number)
    chosen = [period for period in order if period in played][: design.payment.drawn_periods]
    return {period: played[period] for period in sorted(chosen)}


def paid_tenths(design: Design, person: Person) -> int:
    periods = drawn(design, person)
    return person.tenths if periods is None else sum(periods.values())


def owed(design: Design, person: Person) -> Due:
    return due(design.payment, person.outcome or "", paid_tenths(design, person))


def points(tenths: int) -> Decimal:
    return Decimal(tenths).scaleb(-1)


def due(payment: Payment, outcome: str, tenths: int) -> Due:
    """The bonus is rounded once, from the sum of all points, and half a cent goes to the participant."""
    amounts = (payment.show_up_fee, points(tenths) * payment.per_point)
    cent = Decimal(1).scaleb(-payment.decimals)
    fee, bonus = ((amount * (outcome in payment.paid)).quantize(cent, ROUND_HALF_UP) for amount in amounts)
    return Due(fee, bonus, fee + bonus)


def completion(design: Design, outcome: str, platform: str | None) -> tuple[str | None, str | None]:
    """The code for an outcome, and the address that hands it in."""
    code = getattr(design.codes, outcome)
    template = design.codes.redirect or (_PROLIFIC if platform == "prolific" else None)
    return code, code and template and template.replace("{code}", quote(code, safe=""))
