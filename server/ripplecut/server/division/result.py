"""The result object: an allocation, its certificate and its cost."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import NotRequired, TypedDict, cast

from .cells.stated import Searched
from .certificate.certify import certify
from .certificate.evidence import Evidence
from .certificate.fields import PUBLIC, Bound, Certificate
from .house_rules import report
from .house_rules.rule import RuleReport
from .knowledge import Knowledge
from .protocol import Division
from .queries import Share
from .shares import joined, place_pieces, unallocated


class Allotment(TypedDict):
    seat: str
    pieces: list[list[float]]
    value: float | None


class Cost(TypedDict):
    queries: int
    rounds: int


class Result(TypedDict):
    """A plain dict, as in JSON."""

    protocol: str
    """The protocol that ran."""
    precision: float
    """The gap that its promise allowed."""
    order: list[str]
    """The seats, in the order that the protocol worked with."""
    allocation: list[Allotment]
    """For each `seat`, its `pieces` and their `value` to it, which is null if it was not measured. With
    `unallocated`, the pieces tile [0, 1] exactly."""
    left: list[str]
    """The seats that a timeout or an early close left out. They are not in `allocation`."""
    certificate: Certificate
    """What the answers prove."""
    explanation: str | None
    """Why the promise is not met, or null."""
    cost: Cost
    """`queries` and `rounds`, with the audit."""
    unallocated: NotRequired[list[list[float]]]
    """With whole cells: the pieces that nobody holds, closed ones included."""
    uncovered: NotRequired[list[list[float]]]
    """Those of them that are not closed."""
    rules: NotRequired[list[RuleReport]]
    """For each house rule: its `rule`, `name` and `words`, and whether it is `kept`. An `even` rule also has
    each seat's `due`, what it `got`, and how many of these cells it marked `cannot`."""
    notices: NotRequired[list[str]]
    """A sentence on whatever is uncovered or missed, with the cause where that is plain. Absent if all is
    well."""
    revision: NotRequired[int]
    """With `negotiate`: how many trades and re-plans have been adopted."""


@dataclass(frozen=True)
class Conclusion:
    """What a protocol or a trade leaves behind. Calling it gives the result, which can take a while."""

    protocol: str
    division: Division
    evidence: Evidence
    own_answers: Mapping[str, Knowledge]
    """For each seat that a stand-in answered for, what the seat itself said."""
    left: Sequence[str]
    queries: int
    rounds: int
    revision: int | None = None
    """How many trades have been made, where the seats can trade."""

    def __call__(self) -> Result:
        problem, certificate = self.evidence.problem, self._certificate()
        result: Result = {
            "protocol": self.protocol,
            "precision": self.evidence.precision,
            "order": [problem.names[seat] for seat in self.division.order],
            "allocation": [
                {"seat": name, "pieces": list(map(list, share)), "value": certificate["values"][name][name]}
                for name, share in zip(problem.names, self.division.shares, strict=True)
            ],
            "left": list(self.left),
            "certificate": certificate,
            "explanation": self._explanation(certificate),
            "cost": {"queries": self.queries, "rounds": self.rounds},
        }
        if problem.cells:
            result["unallocated"] = list(map(list, unallocated(self.division.shares)))
            self._report_on_rules(result)
        if self.revision is not None:
            result["revision"] = self.revision
        return result

    def own_evidence(self) -> Evidence:
        """The evidence without what stand-ins have answered."""
        seats = zip(self.evidence.problem.names, self.evidence.seats, strict=True)
        return replace(self.evidence, seats=[self.own_answers.get(*each) for each in seats])

    def _report_on_rules(self, result: Result) -> None:
        problem, book, owners = self.evidence.problem, self.evidence.book, self.evidence.owners
        if problem.rules or problem.posts:
            pieces = compress(place_pieces(len(owners)), report.uncovered(book.layout, owners))
            result["uncovered"] = list(map(list, joined(pieces)))
            result["rules"] = report.rules_report(book.layout, owners)
        if notices := report.notices(book, owners, revised=bool(self.revision)):
            result["notices"] = notices

    def _certificate(self) -> Certificate:
        evidence, division = self.evidence, self.division
        certificate = guessed = certify(evidence)
        if self.own_answers:
            # A stand-in guesses, so its answers fill the table of values but prove nothing.
            certificate = certify(self.own_evidence())
            certificate["values"], certificate["max_envy"] = guessed["values"], guessed["max_envy"]
        if evidence.problem.cells:
            certificate["best_possible"], certificate["bound"] = False, None
            if isinstance(division, Searched) and certificate["gap"] is not None:
                left, gap, envy, welfare, misses = division.bound
                certificate["best_possible"] = division.proved
                bound = Bound(unallocated=left, gap=gap, max_envy=envy, welfare=welfare)
                certificate["bound"] = {**bound, "misses": list(misses)} if misses else bound
        certificate["stand_ins"], certificate["met_with_stand_ins"] = list(self.own_answers), guessed["met"]
        return certificate

    def _explanation(self, certificate: Certificate) -> str | None:
        if certificate["met"]:
            return self.division.explanation
        if self.own_answers and certificate["met_with_stand_ins"]:
            return f"The promise holds only if a stand-in guessed right for {', '.join(self.own_answers)}."
        return self.division.explanation or certificate["reason"]


def seen_by(seat: str | None, result: Result) -> Result:
    """A seat's copy of a result: the allocation and the claims, with nobody's values but its own.

    It lacks the others' `value`, and the certificate's fields that are not `PUBLIC`. Code that may be given
    such a copy, or a result that an earlier release stored, reads those fields with `get`.
    """
    certificate: Mapping[str, object] = result["certificate"]
    # Who is envious is told where the group can do something about it, or was promised to be told.
    public = (*PUBLIC, "envious") if "revision" in result or "unallocated" in result else PUBLIC
    claims = {key: certificate[key] for key in public if key in certificate}
    values = {name: row for name, row in result["certificate"]["values"].items() if name == seat}
    allocation = [
        share if share["seat"] == seat else {"seat": share["seat"], "pieces": share["pieces"]}
        for share in result["allocation"]
    ]
    return as_result({**result, "allocation": allocation, "certificate": claims | {"values": values}})


def shares_in(allocation: Iterable[Allotment]) -> dict[str, Share]:
    """Each seat's share, with touching pieces joined."""
    return {each["seat"]: joined((start, end) for start, end in each["pieces"]) for each in allocation}


def as_result(json: Mapping[str, object]) -> Result:
    """A result that comes from an event or over the wire. Nothing is checked or copied.

    Events and messages hold it as plain JSON, since decoding it as a `Result` would drop unknown fields.
    """
    return cast(Result, json)
