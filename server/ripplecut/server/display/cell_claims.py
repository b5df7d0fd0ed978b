"""A certificate for whole cells in plain sentences."""

from collections.abc import Iterator, Mapping
from math import ceil
from typing import Any

from ..division.certificate.certify import listed
from .figures import at_most, counted, percent
from .terms import Terms

_RANKING = "the fewest cells left over, then the least envy beyond one cell, then the least envy"
_SAME = 1e-6
"""Figures this close are not worth telling apart."""


def headline(result: Mapping[str, Any], terms: Terms) -> str:
    certificate = result["certificate"]
    scaled = ", allowing for entitlements" if terms.parts(result) else ""
    rather = f"would rather have another's share{scaled}"
    match certificate.get("envy"):
        case "none":
            return f"No envy: nobody {rather}."
        case "within-one-cell":
            aside = "if spared their own hardest cell" if terms.burden else "without its best cell"
            return f"No envy beyond one cell: {listed(certificate['envious'])} {rather}, but not {aside}."
        case "more":
            return f"Envy beyond one cell: {listed(certificate['short'])} {rather}, by more than one cell."
    return "Not shown to be fair: the seats' own answers do not settle it."


def claims(result: Mapping[str, Any], terms: Terms, cells: int) -> Iterator[str]:
    """How great the envy is, and whether a better division could exist."""
    certificate = result["certificate"]
    if certificate.get("envy") in ("within-one-cell", "more"):
        beyond = (
            f", and {at_most(certificate['gap'])} beyond one cell" if certificate["envy"] == "more" else ""
        )
        yield f"The greatest envy is {at_most(certificate['max_envy'])} of the whole{beyond}."
    if terms.limits:
        yield terms.limits + (" Trades can waive them." if result.get("revision") else "")
    if certificate.get("best_possible"):
        welfare = "lowest sum of costs" if terms.burden else "highest Nash welfare"
        yield f"Proved the best possible: {_RANKING}, then the {welfare}."
    elif bound := certificate.get("bound"):
        yield f"Not proved to be the best possible. {_room(result, bound, terms, cells)}"
    elif not result.get("revision"):
        yield "Not proved to be the best possible."


def _room(result: Mapping[str, Any], bound: Mapping[str, float], terms: Terms, cells: int) -> str:
    """The first thing, in the order of the ranking, that a better division might improve."""
    certificate = result["certificate"]
    left = round(cells * sum(b - a for a, b in result["unallocated"]))
    if bound["unallocated"] < left:
        return f"Another might leave as few as {counted(int(bound['unallocated']), 'cell')} to nobody."
    for figure, name in (("gap", "envy beyond one cell"), ("max_envy", "the greatest envy")):
        if bound[figure] < certificate[figure] - _SAME:
            return f"Another might bring {name} down, at best to {percent(max(bound[figure], 0))}."
    if terms.burden:
        saving = certificate["welfare"]["cost"] + bound["welfare"]
        return f"None that is as fair lowers the sum of costs by more than {at_most(max(saving, 0))}."
    return f"None that is as fair has Nash welfare above {ceil(bound['welfare'] * 1e4) / 1e4:.4f}."
