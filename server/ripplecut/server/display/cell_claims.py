"""A certificate for whole cells in plain sentences."""

from collections.abc import Iterator, Mapping
from math import ceil
from typing import Any

from ..division.wording import listed
from .figures import at_most, counted, percent
from .terms import Terms

_SAME = 1e-6
"""Figures this close are not worth telling apart."""


def headline(result: Mapping[str, Any], terms: Terms) -> str:
    certificate = result["certificate"]
    weighed = ["entitlements"] * bool(terms.parts(result)) + ["time away"] * terms.absences
    scaled, unit = f", allowing for {listed(weighed)}" if weighed else "", terms.unit
    rather = f"would rather have another's share{scaled}"
    match certificate.get("envy"):
        case "none":
            return f"No envy: nobody {rather}."
        case "within-one-cell":
            aside = f"if spared their own hardest {unit}" if terms.burden else f"without its best {unit}"
            return f"No envy beyond one {unit}: {_who(certificate['envious'])} {rather}, but not {aside}."
        case "more":
            return f"Envy beyond one {unit}: {_who(certificate['short'])} {rather}, by more than one {unit}."
    return "Not shown to be fair: the seats' own answers do not settle it."


def _who(names: list[str]) -> str:
    """A sealed session names nobody but the reader."""
    return listed(names) if names else "someone"


def claims(result: Mapping[str, Any], terms: Terms, cells: int) -> Iterator[str]:
    """How great the envy is, and whether a better division could exist."""
    certificate, unit = result["certificate"], terms.unit
    if certificate.get("envy") in ("within-one-cell", "more") and certificate["max_envy"] is not None:
        beyond = (
            f", and {at_most(certificate['gap'])} beyond one {unit}" if certificate["envy"] == "more" else ""
        )
        yield f"The greatest envy is {at_most(certificate['max_envy'])} of the whole{beyond}."
    if terms.limits:
        yield terms.limits + (" Trades can waive them." if result.get("revision") else "")
    if certificate.get("best_possible"):
        welfare = "lowest sum of costs" if terms.burden else "highest Nash welfare"
        rules = "then the rules in their order, " if result.get("rules") else ""
        envy = f"then the least envy beyond one {unit}, then the least envy"
        yield f"Proved the best possible: the fewest {unit}s left over, {rules}{envy}, then the {welfare}."
    elif bound := certificate.get("bound"):
        yield f"Not proved to be the best possible. {_room(result, bound, terms, cells)}"
    elif not result.get("revision"):
        yield "Not proved to be the best possible."


def _room(result: Mapping[str, Any], bound: Mapping[str, Any], terms: Terms, cells: int) -> str:
    """The first thing, in the order of the ranking, that a better division might improve."""
    certificate = result["certificate"]
    places = cells * (len(terms.posts) or 1)
    left = round(places * sum(b - a for a, b in result.get("uncovered", result["unallocated"])))
    if bound["unallocated"] < left:
        return f"Another might leave as few as {counted(int(bound['unallocated']), terms.unit)} to nobody."
    if "misses" in bound and not all(report["kept"] for report in result["rules"]):
        return "Another might keep the rules better, or have less envy."
    for figure, name in (("gap", f"envy beyond one {terms.unit}"), ("max_envy", "the greatest envy")):
        if bound[figure] < certificate[figure] - _SAME:
            return f"Another might bring {name} down, at best to {percent(max(bound[figure], 0))}."
    if terms.burden:
        saving = certificate["welfare"]["cost"] + bound["welfare"]
        return f"None that is as fair lowers the sum of costs by more than {at_most(max(saving, 0))}."
    return f"None that is as fair has Nash welfare above {ceil(bound['welfare'] * 1e4) / 1e4:.4f}."
