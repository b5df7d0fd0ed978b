"""Judge an allocation by its promise, and say why if that is not met."""

from collections.abc import Sequence
from typing import cast

from .. import promises
from ..wording import listed
from . import cell_properties, properties
from .evidence import Evidence
from .fields import Certificate, Verdict
from .gaps import Gap

_REASONS = {
    "contradiction": "No valuation fits all the answers of {}, so they prove nothing.",
    "mlrp_violated": "The answers of {} rule out MLRP, and the bound on the optimum assumes it.",
    "no_bound": "The answers give no bound on the distance from the promise.",
    "too_steep": "The valuations are too steep for floating-point cuts to show this precision.",
}


def certify(evidence: Evidence) -> Certificate:
    """The certificate, as plain JSON values."""
    promise = promises.find(evidence.promise)
    found = (
        cell_properties.of(evidence) if promise.whole_cells else properties.of(evidence, promise.assumes_mlrp)
    )
    return cast(Certificate, {**_verdict(evidence, promise), **found})


def _verdict(evidence: Evidence, promise: promises.Promise) -> Verdict:
    gap, names = Gap(None, None), evidence.problem.names
    code: str | None
    seats: Sequence[int]
    if evidence.contradicted:
        code, seats = "contradiction", evidence.contradicted
    elif promise.assumes_mlrp and evidence.violation:
        code, seats = "mlrp_violated", [step.earlier for step in evidence.violation]
    else:
        gap = _distance(evidence, promise)
        code, seats = _shortcoming(gap, evidence.precision), gap.wronged
    step = evidence.resolution
    return {
        "promise": promise.name,
        "met": code is None,
        "gap": gap.stated,
        "uncertainty": step if gap.stated is None or gap.true is None else max(gap.true - gap.stated, step),
        "reason": code and _words(evidence, promise, code, seats),
        "reason_code": code,
        "wronged": [names[seat] for seat in gap.wronged],
        "assumes_mlrp": promise.assumes_mlrp or gap.assumes_mlrp,
        "mlrp_granted": promise.assumes_mlrp or evidence.mlrp_granted,
    }


def _distance(evidence: Evidence, promise: promises.Promise) -> Gap:
    gap = promise.gap(evidence)
    if gap.stated is None or gap.true is None:
        return Gap(None, None)
    # Where a density is very steep, the step from one float to the next is worth something, and a cut can be
    # no more exact than that. This blur is added to the gap, unless it is far below the precision.
    if promise.whole_cells or (blur := evidence.curves.blur) <= evidence.precision / 100:
        return gap
    return gap._replace(stated=gap.stated + blur, true=gap.true + blur, blur=blur)


def _shortcoming(gap: Gap, precision: float) -> str | None:
    if gap.stated is None:
        return "no_bound"
    if gap.stated <= precision:
        return None
    return "too_steep" if gap.blur and gap.stated - gap.blur <= precision else "short_of_promise"


def _words(evidence: Evidence, promise: promises.Promise, code: str, seats: Sequence[int]) -> str:
    names = listed([evidence.problem.names[seat] for seat in seats])
    sentences = [_REASONS.get(code, promise.shortfall).format(names)]
    if code not in _REASONS and seats and not promise.whole_cells:
        if any(None in evidence.appraisal.values[seat] for seat in seats):
            sentences.append("Some of the values were not measured.")
        if evidence.violation:
            sentences.append("The valuations do not have MLRP.")
    return " ".join(sentences)
