"""How far an allocation can be from a promise: what the promises' own measures share."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .appraisal import Spans, tidy
from .curves import is_exact
from .evidence import Evidence

MORE_WELFARE = "The answers do not rule out a division with more welfare."


class Gap(NamedTuple):
    """Upper bounds on the distance from a promise, or None where the answers give none."""

    stated: float | None
    true: float | None
    wronged: Sequence[int] = ()
    """The seats that may fall short by more than the precision, the worst first."""
    blur: float = 0.0
    """The part of both bounds that is due to the spacing of floats."""
    assumes_mlrp: bool = False


def least_own(spans: Spans) -> list[float]:
    """The least that each seat's own share is worth to it."""
    return [row[seat].low for seat, row in enumerate(spans)]


def envy(spans: Spans) -> list[float]:
    """The most that each seat can prefer another share to its own."""
    return [
        max((span.high for span in row[:seat] + row[seat + 1 :]), default=0.0) - row[seat].low
        for seat, row in enumerate(spans)
    ]


def beyond(losses: Sequence[float], allowed: float) -> list[int]:
    """The seats whose loss is more than is allowed, the worst first."""
    return sorted(
        (seat for seat, loss in enumerate(losses) if loss > allowed), key=lambda seat: -losses[seat]
    )


def worst(evidence: Evidence, stated: list[float], true: list[float]) -> Gap:
    """The gap, from how far each seat may fall short."""
    stated = [tidy(loss, evidence.resolution) for loss in stated]
    return Gap(max(0.0, *stated), max(0.0, *true), beyond(stated, evidence.precision))


def welfare_gap(bound: Callable[[Evidence, Sequence[float], bool], float | None], evidence: Evidence) -> Gap:
    gap = bound(evidence, least_own(evidence.appraisal.stated), True)
    if gap is None or all(map(is_exact, evidence.seats)):
        return Gap(gap, gap)
    return Gap(tidy(gap, evidence.resolution), bound(evidence, least_own(evidence.appraisal.true), False))
