"""No division is better for the worst off."""

from ..certificate.appraisal import Spans
from ..certificate.curves import is_exact
from ..certificate.egalitarian import knife_bound, pieces_bound, places
from ..certificate.evidence import Evidence
from ..certificate.gaps import Gap, least_own, worst
from . import Promise


def _gap(evidence: Evidence) -> Gap:
    curves, appraisal = evidence.curves, evidence.appraisal
    seats_at = places(curves)

    def bound(spans: Spans, as_stated: bool) -> float:
        least, optimum = min(least_own(spans)), pieces_bound(seats_at, evidence.shares, spans)
        if optimum - least > evidence.precision:
            optimum = knife_bound(curves, seats_at, least, optimum, as_stated)
        return optimum

    optimum = bound(appraisal.stated, as_stated=True)
    true = optimum if all(map(is_exact, evidence.seats)) else bound(appraisal.true, as_stated=False)
    return worst(
        evidence,
        [optimum - own for own in least_own(appraisal.stated)],
        [true - own for own in least_own(appraisal.true)],
    )


PROMISE = Promise(
    "egalitarian",
    _gap,
    "The answers do not rule out a division that is better for the worst off: {}.",
    assumes_mlrp=True,
)
