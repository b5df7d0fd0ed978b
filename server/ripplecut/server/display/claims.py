"""A certificate in the catalogue's sentences, which claim no more than it does.

The pages choose the same sentences in `result/claims.js`, and a test holds the two together.
"""

from collections.abc import Iterator, Mapping
from math import ceil, floor
from typing import NamedTuple

from ripplecut.client.cake import Cake

from ..division import promises
from ..division.certificate.fields import Certificate
from ..division.result import Result
from ..division.wording import listed
from ..text import t
from .figures import NEGLIGIBLE, counted, points, points_at_least, points_at_most
from .places import Places
from .terms import PLAIN, Terms

_WELFARE = {"nash": "Nash", "cost": "sum of costs"}
_ROUNDING = {"utilitarian": "claim.rounded.utilitarian", "nash": "claim.rounded.nash"}
"""The goals whose gap is not in one person's points."""
_SAME = 1e-6
"""Figures this close are not worth telling apart."""


class Claims(NamedTuple):
    heading: str
    """It carries every condition, since many read nothing else."""
    lines: list[str]


def claims(result: Result, cake: Cake, terms: Terms = PLAIN) -> Claims:
    heading, lines = _of_cells(result, cake, terms) if cake.cells else _of_goal(result)
    return Claims(heading, lines + [t("claim.revised")] * bool(result.get("revision")))


def _chosen(sentences: Mapping[str, object], **blanks: object) -> list[str]:
    """The texts whose conditions hold."""
    return [t(key, **blanks) for key, applies in sentences.items() if applies]


def _of_cells(result: Result, cake: Cake, terms: Terms) -> Claims:
    certificate, revision, left = result["certificate"], result.get("revision"), result.get("left", [])
    guessed, best = certificate.get("stand_ins", []), certificate.get("best_possible")
    kind = (not guessed and certificate.get("envy")) or "unknown"
    ruled, missed, known = result.get("rules"), result.get("notices"), kind != "unknown"
    all_kept = ruled and not missed and all(report["kept"] for report in ruled)
    rounded = certificate["uncertainty"] > NEGLIGIBLE
    unequal = terms.parts(result) or terms.absences
    uncovered = result.get("uncovered", result["unallocated"])
    wishing = certificate.get("short", []) if kind == "more" else certificate.get("envious", [])
    lines = _chosen(
        {
            "fair.kept": all_kept and known,
            f"fair.{kind}.{'burden' if terms.burden else 'goods'}": not (all_kept and guessed),
            "fair.uneven": known and not revision and not ruled and _is_uneven(result, cake, terms),
            "fair.best": kind != "none" and best,
            "fair.unproved": kind != "none" and known and not best and not revision,
            "fair.rounded": rounded,
            "fair.unallocated": uncovered and not (ruled and missed),
        },
        **terms.nouns(cake),
        names=listed(wishing) or t("fair.someone"),
        scaled=t("fair.scaled") if unequal else "",
        stays=Places(cake, terms.posts).share(uncovered),
    )
    silent = "fair.silent" if terms.neutral or revision else "claim.standIns"
    lines += _chosen({silent: guessed}, names=listed(guessed)) + _chosen(
        {"fair.left": left}, names=listed(left)
    )
    heading = "fair.none.unequal" if kind == "none" and unequal else f"fair.{kind}"
    if all_kept and not known:
        heading = "fair.rulesOnly"
    if missed and kind != "more":
        heading = "fair.missed"
    conditions = "".join(_chosen({"fair.if.left": left, "claim.if.rounded": rounded}))
    return Claims(t(heading, **terms.nouns(cake), conditions=conditions), lines)


def _is_uneven(result: Result, cake: Cake, terms: Terms) -> bool:
    """Whether someone has a whole cell more or less than their part, which they will ask about."""
    places, parts = Places(cake, terms.posts), terms.parts(result)
    counts = {share["seat"]: len(places.cells(share["pieces"])) for share in result["allocation"]}
    due = {name: sum(counts.values()) * parts.get(name, 1 / len(counts)) for name in counts}
    return any(abs(counts[name] - due[name]) > 1 - 1e-9 for name in counts)


def _of_goal(result: Result) -> Claims:
    certificate, left = result["certificate"], result.get("left", [])
    promise, assumed = certificate["promise"], certificate["assumes_mlrp"]
    met, gap = certificate["met"], certificate["gap"]
    guessed, rounded = certificate.get("stand_ins", []), certificate["uncertainty"] > NEGLIGIBLE
    known = promise in promises.names()  # a later server may have others
    goal = t(f"goal.{promise}") if known else promise
    exact = met and gap is not None and gap <= NEGLIGIBLE
    least = None if guessed or (met and not assumed) else _least(result)
    lines = [f"{least.heading}. {least.lines[0]}" if met else least.lines[0]] if least else []
    lines += _chosen({"claim.unproved" if assumed else "claim.unmet.text": not met}, goal=goal)
    # A bound of the whole cake says nothing, and nor does one that rests on a refuted assumption.
    if known and gap is not None and gap < 1 and (met or not assumed):
        lines.append(t(f"claim.{promise}.{'exact' if exact else 'gap'}", gap=points_at_most(gap)))
        worst = points_at_most(gap + certificate["uncertainty"])
        lines += _chosen({_ROUNDING.get(promise, "claim.rounded"): rounded}, gap=worst)
    lines += _chosen({"claim.assumed": met and assumed, "claim.standIns": guessed}, names=listed(guessed))
    lines += _chosen({"claim.left": left}, names=listed(left))
    if not met:
        heading = least.heading + t("claim.if.left") * bool(left) if least else t("claim.unmet")
        return Claims(heading, lines)
    conditions = {
        "claim.if.left": left,
        "claim.if.rounded": exact and rounded,
        "claim.if.margin": not exact,
        "claim.if.mlrp": assumed,
    }
    return Claims(t("claim.met", goal=goal, conditions="".join(_chosen(conditions))), lines)


def _least(result: Result) -> Claims | None:
    """What everyone gets at least, which needs no assumption."""
    certificate = result["certificate"]
    least = certificate.get("least", certificate.get("welfare", {}).get("egalitarian")) or 0
    lines = [t("claim.least.text", points=points(1 / len(result["allocation"])))]
    if lowest := floor(100 * least + 1e-9):
        return Claims(t("claim.least", points=lowest), lines)
    return Claims(t("claim.equalShare"), lines) if certificate.get("proportional") else None


def details(result: Result, cake: Cake, terms: Terms = PLAIN) -> Iterator[str]:
    """What follows the claims for someone who wants the figures and the field's terms."""
    certificate = result["certificate"]
    said = cake.cells and certificate.get("envy") and result.get("explanation") == certificate.get("reason")
    if (explanation := result.get("explanation")) and not said:
        yield explanation
    figures = {
        "envy": certificate["max_envy"],
        "gap": certificate["gap"],
        "uncertainty": certificate["uncertainty"],
    }
    if (certificate["max_envy"] or 0) > 1e-9 and certificate["promise"] != "envy-free":
        shown = {blank: points_at_most(figure) for blank, figure in figures.items()}
        yield t("details.ef1", **terms.nouns(cake), **shown) if cake.cells else t("details.figures", **shown)
    yield from _search(result, cake, terms) if cake.cells else _mlrp(certificate)
    also = {
        "proportional": certificate.get("proportional") and certificate["promise"] != "proportional",
        "Pareto optimal (assuming MLRP)": certificate.get("pareto_optimal"),
    }
    if found := [name for name, holds in also.items() if holds]:
        yield f"It is {'also ' if certificate['met'] else ''}{' and '.join(found)}."
    if None not in (welfare := certificate.get("welfare") or {"": None}).values():
        yield f"Welfare: {', '.join(f'{_WELFARE.get(name, name)} {x:.4f}' for name, x in welfare.items())}."


def _mlrp(certificate: Certificate) -> Iterator[str]:
    if certificate["mlrp"] == "violated":
        yield "The answers rule out MLRP: the seats' tastes do not line up from one end to the other."
    elif certificate["assumes_mlrp"] or certificate.get("pareto_optimal"):
        yield "MLRP means that the seats' tastes line up from one end to the other. The answers fit that."


def _search(result: Result, cake: Cake, terms: Terms) -> Iterator[str]:
    """The limits that the search kept, and what a better division might improve first."""
    certificate, bound = result["certificate"], result["certificate"].get("bound")
    if terms.limits:
        yield terms.limits + (" Trades can waive them." if result.get("revision") else "")
    if certificate.get("best_possible") or bound or not result.get("revision"):
        yield t("details.best" if certificate.get("best_possible") else "details.notBest")
    if certificate.get("best_possible") or not bound:
        return
    if bound["unallocated"] < len(
        Places(cake, terms.posts).held(result.get("uncovered", result["unallocated"]))
    ):
        yield f"Another might leave as few as {counted(int(bound['unallocated']), terms.unit)} to nobody."
    elif not all(report["kept"] for report in result.get("rules", ())):
        yield "Another might keep the rules better, or have less envy."
    elif (
        bound["gap"] < (certificate["gap"] or 0) - _SAME
        or bound["max_envy"] < (certificate["max_envy"] or 0) - _SAME
    ):
        yield t("details.bound", gap=points_at_least(bound["gap"]), envy=points_at_least(bound["max_envy"]))
    elif terms.burden:
        saving = max((certificate["welfare"]["cost"] or 0) + bound["welfare"], 0)
        yield f"None that is as fair lowers the sum of costs by more than {points_at_most(saving)}%."
    else:
        yield f"None that is as fair has Nash welfare above {ceil(bound['welfare'] * 1e4) / 1e4:.4f}."
