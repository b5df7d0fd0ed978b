"""What a session's transcript says that its seats were asked, and answered."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import fsum
from typing import Any

import msgspec

from ..division.house_rules.layout import Layout
from ..division.knowledge import Answer, Knowledge
from ..division.queries import Manner, Query
from ..division.result import Result
from ..logic import transcript
from ..logic.events import Posed
from ..logic.state import State


@dataclass
class Exchange:
    """One question, and what became of it."""

    posed: Posed
    round: int | None
    audit: bool
    asked: str
    answer: Mapping[str, Any] | None = None
    """The event."""
    retracted: bool = False
    manner: Manner = field(default_factory=Manner)
    batch: int = 0
    """Questions that were sent together have the same."""
    answer_set: int = 0
    """0 for the seat's first answers, and one more each time that it starts to answer afresh."""
    revising: bool = False

    @property
    def reply(self) -> float | None:
        given = self.answer or {}
        return next((given[name] for name in ("value", "point", "choice") if name in given), None)

    @property
    def stands(self) -> bool:
        """Whether the seat's owner answered it, and did not take that back."""
        return self.answer is not None and not self.retracted and "stand_in" not in self.answer


class Record:
    def __init__(self, lines: Iterable[str]) -> None:
        self.exchanges: dict[int, Exchange] = {}
        self.manners: dict[str, Manner] = {}
        self.cells: int | None = None
        self._header: Mapping[str, Any] = {}
        self.first_result: Result | None = None
        self.standing: Counter[str] = Counter()
        """For each seat, the set of answers that stands: the last that it completed."""
        self.dividing: Counter[str] = Counter()
        """The same at the first result."""
        self._begun: Counter[str] = Counter()
        self._owed: dict[str, set[int]] = {}
        """The queries that each unfinished revision still has open."""
        for event in map(transcript.parse, lines):
            self._read(event)

    def of(self, seat: str) -> list[Exchange]:
        return [each for each in self.exchanges.values() if each.posed.seat == seat]

    def measured(self, seat: str, answer_set: int) -> list[Exchange]:
        """The answers of one set, apart from audits and those that were taken back."""
        return [
            each
            for each in self.of(seat)
            if each.answer_set == answer_set
            and each.reply is not None
            and not each.retracted
            and (each.revising or not each.audit)
        ]

    def stated_value(self, seat: str, pieces: Iterable[Sequence[float]]) -> float:
        """What a share is worth by the seat's own word, or the least where that leaves it open."""
        latest: dict[Query, Answer] = {
            each.posed.query: Answer(each.posed.id, each.posed.query, each.reply or 0.0)
            for each in self.of(seat)
            if each.stands and each.answer_set == self.standing[seat]
        }
        stated = Knowledge(self.manners.get(seat, Manner()), latest.values())
        return min(fsum(stated.at_its_word(start, end)[0] for start, end in pieces), 1.0)

    def roundings(self, exchange: Exchange) -> int:
        """How many roundings an eval can carry. A page gives the last piece what the others leave."""
        if "derived" in (exchange.answer or {}):
            return len(self.of(exchange.posed.seat))
        return max(self._sizes[exchange.posed.seat, exchange.batch] - 1, 1) if exchange.posed.end == 1 else 1

    @cached_property
    def weights(self) -> dict[str, float]:
        """What each seat counts for in envy, as in the certificate: its entitlement, less any leave."""
        problem = transcript.settings_of(dict(self._header)).problem()
        return dict(zip(problem.names, Layout.unanswered(problem).weights.tolist(), strict=True))

    @cached_property
    def _sizes(self) -> Counter[tuple[str, int]]:
        return Counter(
            (each.posed.seat, each.batch) for each in self.exchanges.values() if not each.retracted
        )

    def _read(self, event: Mapping[str, Any]) -> None:
        if "format" in event:
            self._header, self.cells = event, event["cake"].get("cells")
        match event.get("type"):
            case "join":
                steps = event["resolution"], event.get("position_resolution")
                self.manners[event["seat"]] = Manner.of(*steps, moves="moves" in event)
            case "ask" | "revise":
                self._ask(event, revising=event["type"] == "revise")
            case "answer":
                self._answer(event)
            case "retract":
                first = self.exchanges[event["id"]]
                again = msgspec.structs.replace(first.posed, id=event["again"])
                self.exchanges[again.id] = replace(first, posed=again, asked=event["time"], answer=None)
                first.retracted = True
                self._owed.get(event["seat"], set()).add(again.id)
            case "result":
                self.first_result, self.dividing = event.get("result"), self.standing.copy()

    def _ask(self, event: Mapping[str, Any], revising: bool) -> None:
        if revising:
            self._begun[event["seat"]] += 1
            self._owed[event["seat"]] = {query["id"] for query in event["queries"]}
        for posed in _posed(event):
            self.exchanges[posed.id] = Exchange(
                posed,
                event.get("round"),
                "audit" in event or revising,
                event["time"],
                batch=event["seq"],
                answer_set=(self._begun if revising else self.standing)[posed.seat],
                revising=revising,
            )

    def _answer(self, event: Mapping[str, Any]) -> None:
        seat, exchange = event["seat"], self.exchanges[event["id"]]
        exchange.answer = event
        if "stand_in" not in event:
            exchange.manner = self.manners.get(seat, Manner())
        if exchange.revising and (owed := self._owed.get(seat)):
            owed.discard(event["id"])
            if not owed:
                self.standing[seat] = exchange.answer_set
                del self._owed[seat]


def open_queries(lines: Iterable[str]) -> list[list[int]]:
    """The ids of each seat's open queries, and 0 if it is awaited and has given no answer yet."""
    header, *events = map(transcript.parse, lines)
    state = State(transcript.settings_of(header))
    for event in events:
        state.apply(transcript.event_of(event))
    return [
        [*seat.open, *([0] if not seat.given and (seat.open or not seat.joined) else [])]
        for seat in state.seats.values()
    ]


def _posed(event: Mapping[str, Any]) -> Iterator[Posed]:
    return (msgspec.convert(query, Posed) for query in event["queries"])
