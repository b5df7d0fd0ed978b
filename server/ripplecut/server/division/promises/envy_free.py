"""Nobody prefers another's share."""

from ..certificate.evidence import Evidence
from ..certificate.gaps import Gap, envy, worst
from ..certificate.neighbours import envy_under_mlrp
from . import Promise, Words


def _gap(evidence: Evidence) -> Gap:
    appraisal = evidence.appraisal
    plain = worst(evidence, envy(appraisal.stated), envy(appraisal.true))
    if not (plain.wronged and evidence.mlrp_granted) or evidence.violation:
        return plain
    stated, true = (envy_under_mlrp(evidence, spans) for spans in (appraisal.stated, appraisal.true))
    if stated is None or true is None or max(stated) > evidence.precision:
        return plain
    return worst(evidence, stated, true)._replace(assumes_mlrp=True)


_WORDS = Words(
    "envy-free",
    "nobody values another share above their own",
    "nobody values another share above their own by more than {}",
)
PROMISE = Promise(
    "envy-free", _WORDS, _gap, "The answers leave room for envy beyond the precision, felt by {}."
)
