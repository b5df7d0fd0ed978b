"""Each of n seats gets at least 1/n by its own values."""

from ..certificate.evidence import Evidence
from ..certificate.gaps import Gap, least_own, worst
from . import Promise


def _gap(evidence: Evidence) -> Gap:
    due, appraisal = 1 / len(evidence.seats), evidence.appraisal
    stated, true = ([due - own for own in least_own(spans)] for spans in (appraisal.stated, appraisal.true))
    return worst(evidence, stated, true)


PROMISE = Promise("proportional", _gap, "The answers do not show a proportional share for {}.")
