"""Whether a recorded result claims only what the answers prove. This needs nothing of the protocol.

The certificate is made again for the recorded shares. The recorded one may lack fields that came later, and
may claim less, since a later release can prove more. It may never claim more, or something else.
"""

import re
from collections.abc import Mapping
from typing import Any

import msgspec

from ..division import promises
from ..division.cells.instance import Rank, rank
from ..division.cells.stated import Searched, broken_rule_in
from ..division.certificate.evidence import Evidence
from ..division.certificate.fields import Bound
from ..division.certificate.properties import pareto_optimal_under_mlrp
from ..division.protocol import Division
from ..division.result import Conclusion, Result
from ..division.shares import BadShares, checked_shares
from .game import Game

TOLERANCE = 1e-9
REFUTING_SECONDS = 2.0

_PROSE = ("explanation", "reason", "witness", "notices")
"""Sentences may be reworded in a later release, and a witness is one of many."""
_RULE = re.compile(r"result\.rules\[\d+\]")
_ALWAYS = {
    "result": ("protocol", "precision", "order", "allocation", "left", "certificate", "explanation", "cost"),
    "result.certificate": (
        *("promise", "met", "gap", "uncertainty", "reason", "wronged", "assumes_mlrp", "mlrp", "witness"),
        *("max_envy", "proportional", "equitability", "pareto_optimal", "welfare", "values"),
        *("stand_ins", "met_with_stand_ins"),
    ),
}
"""The fields that every release has written. Others may be missing."""


class Mismatch(Exception):
    """An event is not one that the events before it allow."""


class _Share(msgspec.Struct):
    seat: str
    pieces: list[tuple[float, float]]


class _Terms(msgspec.Struct):
    promise: str
    mlrp_granted: bool | None = None
    best_possible: bool = False
    bound: Bound | None = None


class _Recorded(msgspec.Struct):
    order: list[str]
    allocation: list[_Share]
    certificate: _Terms


def recorded_conclusion(game: Game, result: Mapping[str, Any]) -> Conclusion:
    """The recorded division with the answers that stand. Raises `Mismatch` unless it keeps the rules."""
    if game.negotiation:
        return game.after_trading(game.negotiation)
    recorded, problem = msgspec.convert(result, _Recorded), game.problem
    terms, names = recorded.certificate, list(problem.names)
    if [share.seat for share in recorded.allocation] != names or sorted(recorded.order) != sorted(names):
        raise Mismatch("the result does not list the seats that remain")
    if terms.promise not in promises.names() or promises.find(terms.promise).whole_cells != bool(
        problem.cells
    ):
        raise Mismatch(f"this release cannot check the promise {terms.promise!r:.60} on this cake")
    try:
        shares = checked_shares([share.pieces for share in recorded.allocation], problem.n, problem.places)
    except BadShares as fault:
        raise Mismatch(f"the shares do not tile the cake: {fault}") from None
    division = Division(shares, tuple(map(names.index, recorded.order)))
    if terms.bound:
        least = terms.bound
        misses = tuple(least.get("misses", ()))
        bound = Rank(least["unallocated"], least["gap"], least["max_envy"], least["welfare"], misses)
        division = Searched(shares, division.order, proved=terms.best_possible, bound=bound)
    conclusion = game.conclusion(division, terms.promise, bool(terms.mlrp_granted))
    if problem.cells and (broken := broken_rule_in(problem, conclusion.evidence.cannot, shares)):
        raise Mismatch(f"the shares break a rule: {broken}")
    return conclusion


def checked_result(conclusion: Conclusion, recorded: Mapping[str, Any]) -> Result:
    """The result as the answers give it. Raises `Mismatch` if the recorded one claims anything else."""
    result, claimed = conclusion(), recorded.get("certificate")
    if not isinstance(claimed, dict):
        raise Mismatch("the result has no certificate")
    if claimed.keys() == set(_ALWAYS["result.certificate"]) and claimed["pareto_optimal"] is True:
        # The first release, which wrote just these fields, made this claim under MLRP for any protocol.
        own = conclusion.own_evidence()
        if not own.problem.cells and pareto_optimal_under_mlrp(own):
            result["certificate"]["pareto_optimal"] = result["certificate"]["mlrp_granted"] = True
    compared = {**recorded, "certificate": claimed | _forgone(claimed, result)}
    if found := difference(compared, result, "result"):
        raise Mismatch(f"the result does not follow from the answers: {found}")
    if isinstance(conclusion.division, Searched):
        _check_bound(conclusion.evidence, conclusion.division)
    return result


def _forgone(claimed: Mapping[str, Any], result: Result) -> dict[str, Any]:
    """The proved values of the fields in which the recorded certificate claims less.

    Claiming less is allowed, so these replace the recorded values before the two are compared. A claim is
    weaker if it is null, or if its gap is wider and its verdict follows from that gap.
    """
    proved: Mapping[str, Any] = result["certificate"]
    fields = [key for key in ("pareto_optimal", "proportional", "least") if claimed.get(key, 0) is None]
    gap, margin = claimed.get("gap", 0), claimed.get("uncertainty")
    if proved["gap"] is not None and (gap is None or (_is_number(gap) and gap > proved["gap"] + TOLERANCE)):
        covered = gap is None or (
            _is_number(margin) and gap + margin >= proved["gap"] + proved["uncertainty"] - TOLERANCE
        )
        if covered and claimed.get("met") is (gap is not None and gap <= result["precision"]):
            fields += ["gap", "uncertainty", "met", "reason_code", "wronged"]
            fields += ["met_with_stand_ins"] if claimed.get("met_with_stand_ins") is False else []
    return {key: proved[key] for key in fields if key in claimed and key in proved}


def _check_bound(evidence: Evidence, division: Searched) -> None:
    """A search's proof is not repeated, but a false claim is looked for."""
    from ..division.cells.search import refute  # it brings in HiGHS

    if (instance := evidence.instance) is None:
        raise Mismatch("the result has a bound, though not every cell was valued")
    if len(division.bound.misses) != len(instance.book.goals) - 1:
        raise Mismatch("the result's bound does not have a miss for each soft rule")
    if division.proved and not rank(instance, evidence.owners).attains(division.bound):
        raise Mismatch("the result is called the best possible, but does not reach its own bound")
    if refute(instance, evidence.owners, division.bound, REFUTING_SECONDS) is not None:
        raise Mismatch("the result claims too much: a better allocation keeps the rules")


def difference(found: Any, right: Any, path: str, tolerance: float = TOLERANCE) -> str | None:
    """Where a recorded JSON value first departs from the derived one."""
    if isinstance(right, dict) and isinstance(found, dict):
        if unknown := found.keys() - right.keys():
            return f"{path}.{min(unknown):.80} is not expected"
        if missing := set(_ALWAYS.get(path, right)) - found.keys():
            return f"{path}.{min(missing):.80} is missing"
        prose = _PROSE if path in _ALWAYS else ("words",) if _RULE.fullmatch(path) else ()
        parts = [
            (found[key], right[key], f"{path}.{key}") for key in right if key in found and key not in prose
        ]
    elif isinstance(right, list | tuple) and isinstance(found, list | tuple):
        if len(found) != len(right):
            return f"{path} has {len(found)} entries instead of {len(right)}"
        parts = [(found[k], right[k], f"{path}[{k}]") for k in range(len(right))]
    else:
        numbers = _is_number(found) and _is_number(right)
        same = abs(found - right) <= tolerance if numbers else (type(found), found) == (type(right), right)
        return None if same else f"{path} is {found!r:.80} instead of {right!r:.80}"
    return next(filter(None, (difference(*part, tolerance) for part in parts)), None)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
