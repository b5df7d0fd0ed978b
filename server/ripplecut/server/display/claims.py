"""A certificate in plain sentences, which claim no more than it does."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..division import promises
from . import cell_claims
from .figures import at_most, percent
from .terms import PLAIN, Terms

_WELFARE = {"nash": "Nash", "cost": "sum of costs"}


def _words(promise: str) -> promises.Words:
    if promise in promises.names():
        return promises.find(promise).words
    return promises.Words(promise, "the promise holds", "it holds to within {}")  # from a later server


def headline(result: Mapping[str, Any], terms: Terms = PLAIN) -> str:
    if "unallocated" in result:
        return cell_claims.headline(result, terms)
    certificate = result["certificate"]
    name, exact, within = _words(certificate["promise"])
    if not certificate["met"]:
        return f"Not shown to be {name}."
    meaning = within.format(at_most(certificate["gap"])) if certificate["gap"] else exact
    condition = ", assuming MLRP" if certificate["assumes_mlrp"] else ""
    return f"{name[0].upper()}{name[1:]}{condition}: {meaning}."


def claims(result: Mapping[str, Any], terms: Terms = PLAIN, cells: int | None = None) -> Iterator[str]:
    """What qualifies the headline, and what else the answers show."""
    certificate = result["certificate"]
    said = cells and certificate.get("envy") and result.get("explanation") == certificate.get("reason")
    if result.get("explanation") and not said:
        yield result["explanation"]
    yield from cell_claims.claims(result, terms, cells) if cells else _continuous(certificate)
    if certificate["gap"] is not None and certificate["uncertainty"] > 1e-12:
        yield f"Answers are rounded, so the truth can be up to {at_most(certificate['uncertainty'])} worse."
    if silent := ", ".join(certificate.get("stand_ins") or ()):
        yield f"A stand-in guessed the {'missing' if cells else 'later'} answers of {silent}."
    if result.get("left"):
        yield f"Left out for not answering: {', '.join(result['left'])}."
    yield from _extras(certificate, bool(cells))


def _continuous(certificate: Mapping[str, Any]) -> Iterator[str]:
    if not certificate["met"] and certificate["gap"] is not None:
        condition = "Assuming MLRP, the" if certificate["assumes_mlrp"] else "The"
        bound = _words(certificate["promise"]).within.format(at_most(certificate["gap"]))
        yield f"{condition} answers show only that {bound}."
    if certificate["mlrp"] == "violated":
        yield "The answers rule out MLRP: the seats' tastes do not line up from one end to the other."
    elif certificate["assumes_mlrp"] or certificate.get("pareto_optimal"):
        yield "MLRP means that the seats' tastes line up from one end to the other. The answers fit that."


def _extras(certificate: Mapping[str, Any], cells: bool) -> Iterator[str]:
    also = {
        "proportional": certificate.get("proportional") and certificate["promise"] != "proportional",
        "Pareto optimal (assuming MLRP)": certificate.get("pareto_optimal"),
    }
    if found := [name for name, holds in also.items() if holds]:
        yield f"It is {'also ' if certificate['met'] else ''}{' and '.join(found)}."
    if not cells and certificate["promise"] != "envy-free" and (certificate["max_envy"] or 0) > 1e-9:
        yield f"The greatest envy that was measured is {percent(certificate['max_envy'])}."
    if None not in (welfare := certificate.get("welfare") or {"": None}).values():
        figures = (f"{_WELFARE.get(name, name)} {x:.4f}" for name, x in welfare.items())
        yield f"Welfare: {', '.join(figures)}."
