"""What a certificate reports about any allocation of a continuous cake, whatever was promised."""

from collections.abc import Sequence
from itertools import pairwise
from math import exp, floor, fsum, log

from ..queries import Share
from .appraisal import Appraisal
from .curves import ROUNDOFF, Curves
from .evidence import Evidence
from .fields import Properties, Witness
from .gaps import beyond, envy, least_own
from .mlrp import Precedence

_ALIKE = 1e-8  # a relative difference that floating-point error explains, even on steep densities


def of(evidence: Evidence, optimum: bool) -> Properties:
    """`optimum` says that the promise is one of welfare, which takes MLRP for granted."""
    names, appraisal, violation = evidence.problem.names, evidence.appraisal, evidence.violation
    certain = [
        appraisal.tidy(max(span.low for span in row) - row[k].high) for k, row in enumerate(appraisal.stated)
    ]
    optimal = (optimum or evidence.mlrp_granted) and pareto_optimal_under_mlrp(evidence)
    found: Properties = {
        "mlrp": "violated" if violation else "consistent",
        "witness": _witness(names, violation) if violation else None,
        "max_envy": max_envy(appraisal),
        "envious": [names[seat] for seat in beyond(certain, evidence.precision)],
        "proportional": None if evidence.contradicted else proportional(appraisal, evidence.precision),
        "equitability": equitability(appraisal),
        "pareto_optimal": optimal or None,
        "welfare": welfare(appraisal),
        "values": by_name(names, appraisal.values),
    }
    if optimum:
        # Seats see it, so it is rounded down to a whole percent.
        least = floor(round(100 * min(least_own(appraisal.stated)), 9)) / 100
        found["least"] = None if evidence.contradicted else least
    return found


def by_name(
    names: Sequence[str], table: Sequence[Sequence[float | None]]
) -> dict[str, dict[str, float | None]]:
    return {name: dict(zip(names, row, strict=True)) for name, row in zip(names, table, strict=True)}


def pareto_optimal_under_mlrp(evidence: Evidence) -> bool:
    refuted = evidence.contradicted or evidence.violation
    return not refuted and in_mlrp_order(evidence.curves, evidence.shares, evidence.appraisal)


def _witness(names: Sequence[str], violation: Sequence[Precedence]) -> Witness:
    return {
        "seats": [names[step.earlier] for step in violation],
        "steps": [
            {"earlier": names[step.earlier], "later": names[step.later], "points": list(step.points)}
            for step in violation
        ],
    }


def _own_values(appraisal: Appraisal) -> list[float] | None:
    known = all(row[seat] is not None for seat, row in enumerate(appraisal.values))
    return least_own(appraisal.stated) if known else None


def max_envy(appraisal: Appraisal) -> float | None:
    """The largest stated envy, or None if some value was not measured."""
    if any(None in row for row in appraisal.values):
        return None
    return appraisal.tidy(max(0.0, *envy(appraisal.stated)))


def welfare(appraisal: Appraisal) -> dict[str, float | None]:
    """The sum, the least and the geometric mean of the seats' values of their own shares."""
    if (own := _own_values(appraisal)) is None:
        return dict.fromkeys(("utilitarian", "egalitarian", "nash"))
    nash = exp(fsum(map(log, own)) / len(own)) if min(own) > 0 else 0.0
    return {"utilitarian": fsum(own), "egalitarian": min(own), "nash": nash}


def equitability(appraisal: Appraisal) -> float | None:
    own = _own_values(appraisal)
    return None if own is None else appraisal.tidy(max(own) - min(own))


def proportional(appraisal: Appraisal, precision: float) -> bool | None:
    """Whether every seat has 1/n to within the precision, or None if the answers leave it open."""
    own = [row[seat] for seat, row in enumerate(appraisal.stated)]
    if any(appraisal.tidy(1 / len(own) - span.high) > precision for span in own):
        return False
    return all(appraisal.tidy(1 / len(own) - span.low) <= precision for span in own) or None


def in_mlrp_order(curves: Curves, shares: Sequence[Share], appraisal: Appraisal) -> bool:
    """Whether the allocation is connected and in MLRP order, which makes it Pareto optimal.

    The theorem needs positive densities. An owner who might not value its neighbour's piece at all might
    not value the near end of its own either, so then nothing is claimed.
    """
    if any(len(share) > 1 for share in shares):
        return False
    owners = sorted((seat for seat, share in enumerate(shares) if share), key=shares.__getitem__)
    first, last = curves.bands[owners[0]], curves.bands[owners[-1]]
    if len(owners) < len(shares) and min(first.most[1], 1 - last.least[-2]) <= ROUNDOFF:
        return False  # a seat with nothing might want an end of the cake that is worthless to its owner
    precedes, true = curves.precedes(), appraisal.true
    for left, right in pairwise(owners):
        least = min(true[a][b].low for a in (left, right) for b in (left, right))
        # Under MLRP, two curves that meet strictly between 0 and 1 are the same curve.
        cut = shares[left][0][1]
        behind = curves.bands[right].ceiling(cut) - curves.bands[left].floor(cut)
        ordered = precedes[left, right] and not precedes[right, left]
        if least <= ROUNDOFF or not (ordered or behind <= _ALIKE * least):
            return False
    return True
