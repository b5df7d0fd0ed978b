"""What a session's transcript says that its seats were asked, and answered."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import fsum
from typing import Any

import msgspec

from ..division.knowledge import Answer, Knowledge
from ..division.queries import Manner, Piece, Query
from ..rules import transcript
from ..rules.events import Posed
from ..rules.state import State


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
        for event in map(transcript.parse, lines):
            self._read(event)

    def of(self, seat: str) -> list[Exchange]:
        return [each for each in self.exchanges.values() if each.posed.seat == seat]

    def stated_value(self, seat: str, pieces: Iterable[Piece]) -> float:
        """What a share is worth by the seat's own word, or the least where that leaves it open."""
        latest: dict[Query, Answer] = {
            each.posed.query: Answer(each.posed.id, each.posed.query, each.reply or 0.0)
            for each in self.of(seat)
            if each.stands
        }
        stated = Knowledge(self.manners.get(seat, Manner()), latest.values())
        return min(fsum(stated.at_its_word(*piece)[0] for piece in pieces), 1.0)

    def roundings(self, exchange: Exchange) -> int:
        """How many roundings an eval can carry. A page gives the last piece what the others leave."""
        if "derived" in (exchange.answer or {}):
            return len(self.of(exchange.posed.seat))
        return max(self._sizes[exchange.posed.seat, exchange.batch] - 1, 1) if exchange.posed.end == 1 else 1

    @cached_property
    def _sizes(self) -> Counter[tuple[str, int]]:
        return Counter(
            (each.posed.seat, each.batch) for each in self.exchanges.values() if not each.retracted
        )

    def _read(self, event: Mapping[str, Any]) -> None:
        if "settings" in event:
            self.cells = event["settings"]["cake"].get("cells")
        match event.get("type"):
            case "join":
                steps = event["resolution"], event.get("position_resolution")
                self.manners[event["seat"]] = Manner.of(*steps, moves="moves" in event)
            case "ask" | "revise":
                for posed in _posed(event):
                    self.exchanges[posed.id] = Exchange(
                        posed,
                        event.get("round"),
                        "audit" in event or event["type"] == "revise",
                        event["time"],
                        batch=event["seq"],
                    )
            case "answer":
                exchange = self.exchanges[event["id"]]
                exchange.answer = event
                if "stand_in" not in event:
                    exchange.manner = self.manners.get(event["seat"], Manner())
            case "retract":
                first = self.exchanges[event["id"]]
                first.retracted = True
                again = msgspec.structs.replace(first.posed, id=event["again"])
                self.exchanges[again.id] = Exchange(
                    again, first.round, first.audit, event["time"], batch=first.batch
                )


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
