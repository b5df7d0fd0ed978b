"""A certificate in plain sentences, which claim no more than it does."""

from collections.abc import Iterator, Mapping
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any

from .terminal import percent

# For each promise: its name, what it means, and what a gap in it means.
_PROMISES = {
    "envy-free": (
        "envy-free",
        "nobody values another share above their own",
        "nobody values another share above their own by more than {}",
    ),
    "proportional": (
        "proportional",
        "everyone gets at least an equal part, by their own measure",
        "nobody falls short of an equal part by more than {}",
    ),
    "no-worse-off": (
        "no worse for anyone",
        "everyone values their share at least as much as the one they had",
        "nobody loses more than {} against the share they had",
    ),
    "egalitarian": (
        "best for the worst off",
        "no division gives the least happy seat more",
        "no division raises the least happy seat by more than {}",
    ),
    "utilitarian": (
        "best in total",
        "no division has a greater sum of values",
        "no division raises the sum of values by more than {}",
    ),
    "nash": (
        "best by Nash welfare",
        "no division has a greater geometric mean of values",
        "the geometric mean of values is within a relative {} of the best possible",
    ),
}


def headline(result: Mapping[str, Any]) -> str:
    certificate = result["certificate"]
    name, exact, within = _PROMISES[certificate["promise"]]
    if not certificate["met"]:
        return f"Not shown to be {name}."
    meaning = within.format(_at_most(certificate["gap"])) if certificate["gap"] else exact
    condition = ", assuming MLRP" if certificate["assumes_mlrp"] else ""
    return f"{name[0].upper()}{name[1:]}{condition}: {meaning}."


def claims(result: Mapping[str, Any]) -> Iterator[str]:
    """What qualifies the headline, and what else the answers show."""
    certificate = result["certificate"]
    if result.get("explanation"):
        yield result["explanation"]
    if not certificate["met"] and certificate["gap"] is not None:
        condition = "Assuming MLRP, the" if certificate["assumes_mlrp"] else "The"
        bound = _PROMISES[certificate["promise"]][2].format(_at_most(certificate["gap"]))
        yield f"{condition} answers show only that {bound}."
    if certificate["gap"] is not None and certificate["uncertainty"] > 1e-12:
        yield f"Answers are rounded, so the truth can be up to {_at_most(certificate['uncertainty'])} worse."
    if certificate["mlrp"] == "violated":
        yield "The answers rule out MLRP: the seats' tastes do not line up from one end to the other."
    elif certificate["assumes_mlrp"]:
        yield "MLRP means that the seats' tastes line up from one end to the other. The answers fit that."
    if certificate.get("stand_ins"):
        yield f"A stand-in guessed the later answers of {', '.join(certificate['stand_ins'])}."
    if result.get("left"):
        yield f"Left out for not answering: {', '.join(result['left'])}."
    yield from _extras(certificate)


def _extras(certificate: Mapping[str, Any]) -> Iterator[str]:
    also = {
        "proportional": certificate.get("proportional") and certificate["promise"] != "proportional",
        "Pareto optimal (assuming MLRP)": certificate.get("pareto_optimal"),
    }
    if found := [name for name, holds in also.items() if holds]:
        yield f"It is {'also ' if certificate['met'] else ''}{' and '.join(found)}."
    if certificate["promise"] != "envy-free" and (certificate["max_envy"] or 0) > 1e-9:
        yield f"The greatest envy that was measured is {percent(certificate['max_envy'])}."
    if None not in (welfare := certificate.get("welfare") or {"": None}).values():
        figures = (f"{name.capitalize() if name == 'nash' else name} {x:.4f}" for name, x in welfare.items())
        yield f"Welfare: {', '.join(figures)}."


def _at_most(bound: float) -> str:
    """An upper bound in two digits, rounded up so that it stays one."""
    rounded = float(Context(prec=2, rounding=ROUND_CEILING).plus(Decimal(f"{bound:.12g}")))
    return f"{100 * rounded:.3g}%" if rounded >= 1e-4 else f"{rounded:.2g}"
