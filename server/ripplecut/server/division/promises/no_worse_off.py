"""Nobody prefers what they held before."""

from ..certificate.appraisal import Spans, appraise
from ..certificate.evidence import Evidence
from ..certificate.gaps import Gap, worst
from ..shares import without
from . import Promise


def _gap(evidence: Evidence) -> Gap:
    if (baseline := evidence.problem.baseline) is None:
        return Gap(None, None)
    before, after = appraise(evidence.curves, baseline), evidence.appraisal

    def losses(old: Spans, new: Spans) -> list[float]:
        return [
            old[seat][seat].high - new[seat][seat].low if without(baseline[seat], share) else 0.0
            for seat, share in enumerate(evidence.shares)
        ]

    return worst(evidence, losses(before.stated, after.stated), losses(before.true, after.true))


PROMISE = Promise("no-worse-off", _gap, "The answers do not show that the status quo is matched for {}.")
