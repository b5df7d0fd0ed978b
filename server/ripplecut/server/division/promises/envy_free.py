"""Nobody prefers another's share."""

from ..certificate.evidence import Evidence
from ..certificate.gaps import Gap, envy, worst
from ..certificate.neighbours import envy_under_mlrp
from ..certificate.revealed import most_envy
from . import Promise


def _gap(evidence: Evidence) -> Gap:
    appraisal = evidence.appraisal
    by_values, by_bounds, shares = envy(appraisal.stated), envy(appraisal.true), evidence.shares
    for k, seat in enumerate(evidence.seats):
        if seat.cases and None in appraisal.values[k] and by_values[k] > 0:
            shown = most_envy(seat, shares[k], [*shares[:k], *shares[k + 1 :]])
            by_values[k], by_bounds[k] = min(by_values[k], shown), min(by_bounds[k], shown)
    plain = worst(evidence, by_values, by_bounds)
    measured = all(None not in row for row in appraisal.values)
    if measured or not evidence.mlrp_granted or evidence.violation:
        return plain
    stated, true = (envy_under_mlrp(evidence, spans) for spans in (appraisal.stated, appraisal.true))
    if stated is None or true is None or max(stated) > evidence.precision:
        return plain
    return worst(evidence, stated, true)._replace(assumes_mlrp=True)


PROMISE = Promise("envy-free", _gap, "The answers leave room for envy beyond the precision, felt by {}.")
