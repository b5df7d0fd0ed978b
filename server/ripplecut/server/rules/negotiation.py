"""Offers, votes and verdicts after the result.

Shares change in one place, `_adopt`, and only once every seat that an offer names has accepted it. An
adoption lapses every other offer that touches the same seats or cells, so an open offer is always one that
could be carried out as it stands.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from msgspec.structs import replace

from ripplecut.client.messages import MAX_NOTE

from ..division.problem import Problem
from ..division.queries import Share
from ..division.shares import (
    MAX_PIECES,
    BadShares,
    checked_pieces,
    checked_shares,
    joined,
    unallocated,
    union,
    without,
)
from ..errors import Rejected
from .events import Bargaining, Judged, Offered, Proposed, Redividing, Suggested, Voted
from .settings import is_text

MAX_OPEN_OFFERS = 10
LIMITS: dict[type, tuple[int, str]] = {
    Offered: (500, "make at most {} offers"),
    Judged: (100, "give at most {} verdicts"),
    Suggested: (40, "ask for suggestions at most {} times"),
    Redividing: (5, "ask to divide again at most {} times"),
}
"""For each seat, over the whole session."""

Outcome = Literal["adopted", "declined", "withdrawn", "lapsed"]
Shares = dict[str, Share]


@dataclass(eq=False)
class Offer:
    id: int
    by: str
    seats: tuple[str, ...]
    shares: Shares
    """Empty while the protocol is still dividing again."""
    note: str
    key: str = ""
    redivision: bool = False
    accepted: set[str] = field(default_factory=set)
    outcome: Outcome | None = None

    @property
    def waiting(self) -> list[str]:
        return [name for name in self.seats if name not in self.accepted]


class Adoption(NamedTuple):
    revision: int
    offer: Offer
    before: Shares


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except BadShares as fault:
        raise Rejected("bad_offer", f"that offer cannot be made: {fault}") from None


class Negotiation:
    def __init__(self, problem: Problem, allocation: Iterable[Mapping[str, Any]]) -> None:
        self.problem = problem
        self.shares: Shares = {each["seat"]: joined(map(tuple, each["pieces"])) for each in allocation}
        self.offers: dict[int, Offer] = {}
        self.open: dict[int, Offer] = {}
        self.history: list[Adoption] = []
        self.verdicts: dict[str, Judged] = {}
        self.redivision: Offer | None = None
        """The offer that the protocol is working on."""
        self.stale = False
        """The shares or the answers have changed since the latest result."""
        self.measuring = False
        """Once anything has changed, values that the answers leave open are asked for."""
        self.closed = False
        self._used: Counter[tuple[type, str]] = Counter()

    @property
    def revision(self) -> int:
        return len(self.history)

    @property
    def agreed(self) -> bool:
        return sum(each.verdict == "accept" for each in self.verdicts.values()) == len(self.shares)

    @property
    def next_offer(self) -> int:
        return len(self.offers) + 1

    def repeated(self, event: Offered) -> Offer | None:
        """The offer that this one only sends again, if any."""
        own = [offer for offer in self.offers.values() if offer.by == event.seat and not offer.redivision]
        if not event.key:
            shares = self._checked_trade(event.seat, event.shares)
            return next((offer for offer in own if not offer.outcome and offer.shares == shares), None)
        offer = next((offer for offer in own if offer.key == event.key), None)
        if offer and offer.shares != self._tidied(event.shares):
            raise Rejected("bad_offer", f"that key belongs to offer {offer.id}, which has other shares")
        return offer

    def named_in(self, id: int, seat: str) -> Offer:
        # The same words whether or not the offer exists, since others' offers are private.
        if (offer := self.offers.get(id)) is None or seat not in offer.seats:
            raise Rejected("unknown_offer", f"there is no offer {id} to this seat")
        return offer

    def apply(self, event: Bargaining) -> Bargaining:
        """Returns the event as it is to be recorded. Raises `Rejected` with nothing changed."""
        if isinstance(event, Proposed):
            self._propose(event)
            return event
        self._require_allowed(event)
        match event:
            case Offered():
                event = self._offer(event)
            case Voted():
                self._vote(event)
            case Redividing():
                self._redivide(event)
            case Judged():
                self.verdicts[event.seat] = event
        self._used[type(event), event.seat] += 1
        return event

    def answers_changed(self, revised: bool) -> None:
        self.measuring |= revised
        self.stale |= revised or self.redivision is None

    def result_renewed(self) -> None:
        if not self.stale:
            raise Rejected("bad_message", "no trade and no answer leads to a new result here")
        self.stale = False

    def close(self) -> None:
        if self.stale:
            raise Rejected("unavailable", "the latest trade is still being certified; try again")
        for offer in list(self.open.values()):
            self._settle(offer, "lapsed")
        self.closed, self.stale = True, False

    def _require_allowed(self, event: Offered | Voted | Redividing | Suggested | Judged) -> None:
        if event.seat not in self.shares:
            raise Rejected("seat_closed", "this seat has no part in the division")
        note = getattr(event, "note", "")
        if len(note) > MAX_NOTE or not is_text(note + getattr(event, "key", "")):
            raise Rejected(
                "bad_message", f"a note has at most {MAX_NOTE} characters, and no control characters"
            )
        most, words = LIMITS.get(type(event), (None, ""))
        if most and self._used[type(event), event.seat] >= most:
            raise Rejected("too_large", f"a seat can {words.format(most)}")
        if isinstance(event, Offered | Redividing) and event.offer != self.next_offer:
            raise Rejected("bad_message", f"the next offer has the number {self.next_offer}")

    def _offer(self, event: Offered) -> Offered:
        shares = self._checked_trade(event.seat, event.shares)
        if sum(offer.by == event.seat for offer in self.open.values()) >= MAX_OPEN_OFFERS:
            raise Rejected("too_large", f"a seat can have {MAX_OPEN_OFFERS} open offers; withdraw one first")
        offer = Offer(event.offer, event.seat, tuple(shares), shares, event.note, event.key)
        self.offers[offer.id] = self.open[offer.id] = offer
        self._accept(offer, event.seat)
        return replace(event, shares=shares)

    def _tidied(self, given: Mapping[str, Share]) -> Shares:
        """An offer's shares in the order of the seats, with touching pieces joined."""
        with _refusing():
            if strangers := [name for name in given if name not in self.shares]:
                raise BadShares(f"{strangers[0]!r:.80} has no part in the division")
            if sum(map(len, given.values())) > MAX_PIECES:
                raise BadShares(f"there are more than {MAX_PIECES} pieces")
            cells = self.problem.cells
            return {name: joined(checked_pieces(given[name], cells)) for name in self.shares if name in given}

    def _checked_trade(self, maker: str, given: Mapping[str, Share]) -> Shares:
        shares = self._tidied(given)
        with _refusing():
            if maker not in shares:
                raise BadShares("it must give its maker's own new share")
            held, offered = union(self.shares[name] for name in shares), union(shares.values())
            if lost := without(held, offered):
                raise BadShares(f"{list(lost[0])} would go to nobody")
            if taken := without(without(offered, held), unallocated(self.shares.values())):
                raise BadShares(f"{list(taken[0])} belongs to a seat that the offer does not name")
            if shares.items() <= self.shares.items():
                raise BadShares("it changes nothing")
            checked_shares(list((self.shares | shares).values()), len(self.shares), self.problem.cells)
        return shares

    def _vote(self, event: Voted) -> None:
        offer = self.named_in(event.offer, event.seat)
        if offer.outcome or (event.accept and event.seat in offer.accepted):
            raise Rejected("bad_message", f"offer {offer.id} needs no such vote")
        if not event.accept:
            self._settle(offer, "withdrawn" if event.seat == offer.by else "declined")
        elif offer is self.redivision:
            raise Rejected("not_now", "the new division is not ready yet")
        else:
            self._accept(offer, event.seat)

    def _redivide(self, event: Redividing) -> None:
        if any(offer.redivision for offer in self.open.values()):
            raise Rejected("not_now", "an offer to divide again is open already")
        offer = Offer(event.offer, event.seat, tuple(self.shares), {}, event.note, redivision=True)
        self.offers[offer.id] = self.open[offer.id] = self.redivision = offer

    def _propose(self, event: Proposed) -> None:
        if (offer := self.redivision) is None or offer.id != event.offer:
            raise Rejected("bad_message", "nobody has asked to divide again")
        if (event.shares is None) == (event.code is None):
            raise Rejected("bad_message", "it must have either shares or the reason for none")
        if event.shares is None:
            self._settle(offer, "lapsed")
            return
        with _refusing():
            if event.shares.keys() != self.shares.keys():
                raise BadShares("it does not name every seat")
            given = [event.shares[name] for name in self.shares]
            shares = checked_shares(given, len(given), self.problem.cells)
        offer.shares = dict(zip(self.shares, map(joined, shares), strict=True))
        self._end_redivision()

    def _accept(self, offer: Offer, seat: str) -> None:
        offer.accepted.add(seat)
        if not offer.waiting:
            self._adopt(offer)

    def _adopt(self, offer: Offer) -> None:
        self.history.append(
            Adoption(self.revision + 1, offer, {name: self.shares[name] for name in offer.seats})
        )
        self.shares |= offer.shares
        self.stale = self.measuring = True
        self._settle(offer, "adopted")
        moved = union(offer.shares.values())
        for other in list(self.open.values()):
            wanted = union(other.shares.values())
            if set(other.seats) & set(offer.seats) or without(wanted, moved) != wanted:
                self._settle(other, "lapsed")
        self.verdicts |= {name: Judged(name, "accept") for name in offer.seats}

    def _settle(self, offer: Offer, outcome: Outcome) -> None:
        offer.outcome = outcome
        del self.open[offer.id]
        if offer is self.redivision:
            self._end_redivision()

    def _end_redivision(self) -> None:
        self.redivision = None
        # The protocol's questions may have fixed values that the latest result leaves open.
        self.stale |= self.measuring and not self.problem.cells
