"""Offers, votes and verdicts after the result.

Shares change in one place, `_adopt`, and only once an offer has the votes that it needs (`offers.py`). An
adoption lapses every other offer that it gets in the way of, so an open offer is always one that could be
carried out as it stands.
"""

from collections import Counter
from collections.abc import Iterable

from msgspec.structs import replace

from ripplecut.client.cake import Cake
from ripplecut.client.messages import MAX_NOTE

from ..division.problem import Problem
from ..division.queries import Share
from ..division.result import Allotment, shares_in
from ..division.shares import BadShares, checked_shares, joined, union, without
from ..errors import Rejected
from ..inputs import is_text
from . import offers, reasons
from .events import Covering, Judged, Moment, Offered, Proposed, Redividing, SeatsMove, Suggested, Voted
from .offers import HOST, Adoption, Offer, Outcome, Replan, Shares, refusing

MAX_OPEN_OFFERS = 10
"""A seat's open offers, with its requests for cover."""
LIMITS: dict[type, tuple[int, str]] = {
    Offered: (500, "make at most {} offers"),
    Covering: (500, "ask for cover at most {} times"),
    Judged: (100, "give at most {} verdicts"),
    Suggested: (40, "ask for suggestions at most {} times"),
    Redividing: (5, "ask to divide again at most {} times"),
}
"""For each seat, over the whole session."""


class Negotiation:
    def __init__(self, cake: Cake, problem: Problem, allocation: Iterable[Allotment]) -> None:
        self.cake, self.problem = cake, problem
        self.shares: Shares = shares_in(allocation)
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
        self.begun = self.over = 0
        """How many cells had begun, and how many had ended, at the latest recorded moment."""
        self.gone: list[str] = []
        """The seats that have left the group. They keep what they held until then."""
        self.previewed: set[str] = set()
        """In a sealed session, the `request` of each re-plan that the host has been shown."""
        self._used: Counter[tuple[type, str]] = Counter()

    @property
    def revision(self) -> int:
        return len(self.history)

    @property
    def agreed(self) -> bool:
        """Someone who has left is not waited for, but their objection stands."""
        heard = self.shares.keys() - set(self.gone) <= self.verdicts.keys()
        return heard and {each.verdict for each in self.verdicts.values()} == {"accept"}

    @property
    def tried(self) -> int:
        """How many different re-plans the host of a sealed session has seen, and not carried through."""
        sent = [
            (offer.replan.event.request, offer.outcome)
            for offer in self.offers.values()
            if offer.replan and offer.replan.settings.sealed
        ]
        meant = {request for request, outcome in sent if outcome in (None, "adopted")}
        return len(self.previewed.union(request for request, _ in sent) - meant)

    @property
    def next_offer(self) -> int:
        return len(self.offers) + 1

    def repeated(self, event: Offered | Covering) -> Offer | None:
        """The offer that this one only sends again, if any."""
        own = [offer for offer in self.offers.values() if offer.is_from(event.seat) and not offer.redivision]
        known = [offer for offer in own if (offer.key == event.key if event.key else not offer.outcome)]
        if isinstance(event, Covering):
            places = self._pieces(event.places)
            same = [offer for offer in known if offer.places == places]
        else:
            shares = offers.tidied(self.problem, event.shares)
            same = [offer for offer in known if offer.shares == shares and not offer.places]
        if event.key and known and not same:
            raise Rejected("bad_offer", f"that key belongs to offer {known[0].id}, which has other shares")
        return next(iter(same), None)

    def named_in(self, id: int, seat: str) -> Offer:
        # The same words whether or not the offer exists, since others' offers are private.
        if (offer := self.offers.get(id)) is None or seat not in offer.seats:
            raise Rejected("unknown_offer", f"there is no offer {id} to this seat")
        return offer

    def as_offered_to(self, seat: str, offer: Offer) -> Shares:
        """To each seat that may take it, cover is a trade with that seat."""
        if offer.places and not offer.outcome and not offer.is_from(seat):
            return offers.handed_over(self.shares, offer.places, offer.by, seat)
        return offer.shares

    def apply(self, event: SeatsMove) -> SeatsMove:
        """Returns the event as it is to be recorded. Raises `Rejected` with nothing changed."""
        self._require_allowed(event)
        match event:
            case Offered():
                event = self._offer(event)
            case Covering():
                self._put_up(event)
            case Voted():
                self._vote(event)
            case Redividing():
                self._redivide(event)
            case Judged():
                self.verdicts[event.seat] = event
        self._used[type(event), event.seat] += 1
        return event

    def propose(self, event: Proposed) -> None:
        if (offer := self.redivision) is None or offer.id != event.offer:
            raise Rejected("bad_message", "nobody has asked to divide again")
        if (event.shares is None) == (event.code is None):
            raise Rejected("bad_message", "it must have either shares or the reason for none")
        if event.shares is None:
            self._settle(offer, "lapsed", event.code)
            return
        with refusing():
            if event.shares.keys() != self.shares.keys():
                raise BadShares("it does not name every seat")
            given = [event.shares[name] for name in self.shares]
            tiles = checked_shares(given, len(given), self.problem.places)
            shares = dict(zip(self.shares, map(joined, tiles), strict=True))
            if any(cell < self.begun for cell in offers.changed_cells(self.problem, self.shares, shares)):
                raise BadShares("it moves a cell that has begun")
            if broken := offers.broken_rule(self.problem, self.shares, shares):
                raise BadShares(broken)
        self._open(offer, shares)
        # Whoever has left would never vote, and has no say in what does not touch them.
        untouched = {name for name in self.gone if shares[name] == self.shares[name]} - {offer.by}
        offer.seats = tuple(name for name in offer.seats if name not in untouched)
        self._end_redivision()

    def offer_replan(self, replan: Replan) -> None:
        """For a re-plan that `replanning.checked` has passed. A joiner has no seat to vote from yet."""
        event = replan.event
        changed = () if replan.settings.host_decides else event.shares
        voters = tuple(name for name in changed if name in self.shares)
        offer = Offer(event.offer, HOST, voters, {}, event.note, event.key, replan=replan)
        self._open(offer, event.shares)
        if not voters:
            self._adopt(offer)

    def recall(self, id: int) -> None:
        if (offer := self.open.get(id)) is None or not offer.replan:
            raise Rejected("unknown_offer", f"there is no open re-plan {id}")
        self._settle(offer, "withdrawn")

    def time_passes(self, moment: Moment) -> None:
        """A late vote must not move the past, unless the seats made the offer by hand."""
        if (moment.begun, moment.over) == (self.begun, self.over) or not (
            self.begun <= moment.begun <= (self.problem.cells or 0)
            and self.over <= moment.over <= moment.begun
        ):
            raise Rejected("bad_message", "time cannot pass like that")
        self.begun, self.over = moment.begun, moment.over
        for offer in list(self.open.values()):
            # Tonight can still be given to another, though its cell began at midnight.
            past = self.over if offer.replan or offer.places else self.begun
            by_hand = not (offer.replan or offer.places or offer.redivision or offer.suggested)
            if not by_hand and offer.moves_before(past):
                self._settle(offer, "lapsed", reasons.TOO_LATE)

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

    def _require_allowed(self, event: SeatsMove) -> None:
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
        if isinstance(event, Offered | Covering | Redividing) and event.offer != self.next_offer:
            raise Rejected("bad_message", f"the next offer has the number {self.next_offer}")

    def _require_room(self, seat: str) -> None:
        if sum(offer.is_from(seat) for offer in self.open.values()) >= MAX_OPEN_OFFERS:
            raise Rejected("too_large", f"a seat can have {MAX_OPEN_OFFERS} open offers; withdraw one first")

    def _open(self, offer: Offer, shares: Shares) -> None:
        """Give an offer its shares, against those that stand."""
        offer.shares, offer.before = shares, {name: self.shares.get(name, ()) for name in shares}
        offer.cells = offers.changed_cells(self.problem, offer.before, shares)
        self.offers[offer.id] = self.open[offer.id] = offer

    def _offer(self, event: Offered) -> Offered:
        shares = offers.checked_trade(self.problem, self.shares, event.seat, event.shares)
        self._require_room(event.seat)
        offer = Offer(event.offer, event.seat, tuple(shares), {}, event.note, event.key)
        self._open(offer, shares)
        offer.suggested = bool(event.suggested) and not offer.moves_before(self.begun)
        self._accept(offer, event.seat)
        return replace(event, shares=shares)

    def _pieces(self, places: Iterable[int]) -> Share:
        count, chosen = self.problem.places, set(places)
        with refusing():
            if not count:
                raise BadShares("cover needs a cake of whole cells")
            if not chosen or min(chosen) < 0 or max(chosen) >= count:
                raise BadShares(f"it needs places, which are numbered from 0 to {count - 1}")
        return joined((place / count, (place + 1) / count) for place in chosen)

    def _put_up(self, event: Covering) -> None:
        maker, places = event.seat, self._pieces(event.places)
        kept = {maker: without(self.shares[maker], places)}
        offer = Offer(event.offer, maker, (), {}, event.note, event.key, places=places, accepted={maker})
        with refusing():
            if without(places, self.shares[maker]):
                raise BadShares("a seat can put up only places that it holds")
            if min(offers.changed_cells(self.problem, self.shares, kept)) < self.over:
                raise BadShares("that is over already; to put a past swap on record, offer it by hand")
            offer.seats = tuple(name for name in self.shares if name == maker or self._may_take(name, offer))
            if not offer.waiting:
                raise BadShares("the rules let nobody else take that; try a swap, or ask the host")
        self._require_room(maker)
        self._open(offer, kept)

    def _may_take(self, seat: str, cover: Offer) -> bool:
        """By the rules alone. The maker is told who may, so this must not rest on anyone's answers."""
        shares = offers.handed_over(self.shares, cover.places, cover.by, seat)
        return not offers.broken_rule(self.problem, self.shares, shares)

    def _vote(self, event: Voted) -> None:
        offer, seat = self.named_in(event.offer, event.seat), event.seat
        if offer.outcome_for(seat) or (event.accept and seat in offer.accepted):
            raise Rejected("bad_message", f"offer {offer.id} needs no such vote")
        if event.accept and offer is self.redivision:
            raise Rejected("not_now", "the new division is not ready yet")
        if event.accept:
            self._accept(offer, seat)
        elif offer.is_from(seat):
            self._settle(offer, "withdrawn")
        elif offer.places and len(offer.waiting) > 1:
            offer.out[seat] = "declined"
        else:
            self._settle(offer, "declined")

    def _redivide(self, event: Redividing) -> None:
        if any(offer.redivision for offer in self.open.values()):
            raise Rejected("not_now", "an offer to divide again is open already")
        offer = Offer(event.offer, event.seat, tuple(self.shares), {}, event.note, redivision=True)
        self.offers[offer.id] = self.open[offer.id] = self.redivision = offer

    def _accept(self, offer: Offer, seat: str) -> None:
        offer.accepted.add(seat)
        if offer.places:
            self._open(offer, self.as_offered_to(seat, offer))
            offer.out |= dict.fromkeys(offer.waiting, "lapsed")
        if not offer.waiting:
            self._adopt(offer)

    def _adopt(self, offer: Offer) -> None:
        self.history.append(Adoption(self.revision + 1, offer, offer.before))
        offer.late = offer.moves_before(self.begun)
        shares = self.shares | offer.shares
        if offer.replan:
            self.problem, self.gone = offer.replan.problem, list(offer.replan.gone)
        self.shares = {name: shares.get(name, ()) for name in self.problem.names}
        self.stale = self.measuring = True
        self._settle(offer, "adopted")
        for other in list(self.open.values()):
            if not self._outlasts(other, offer):
                self._settle(other, "lapsed")
        # What a seat accepted before is not the share that the host has now given it.
        for name in offer.shares.keys() - offer.accepted - set(self.gone):
            changed = offer.shares[name] != offer.before[name]
            if changed and name in self.verdicts and self.verdicts[name].verdict == "accept":
                del self.verdicts[name]
        self.verdicts |= {name: Judged(name, "accept") for name in offer.seats if name in offer.accepted}

    def _outlasts(self, offer: Offer, adopted: Offer) -> bool:
        """Whether an open offer can still be carried out. Cover is brought up to date."""
        if offer.replan or offer.redivision:
            return False  # each was worked out for the whole schedule as it stood
        if offer.places:
            if without(offer.places, self.shares[offer.by]):
                return False
            self._open(offer, {offer.by: without(self.shares[offer.by], offer.places)})
            offer.out |= {name: "lapsed" for name in offer.waiting if not self._may_take(name, offer)}
            return bool(offer.waiting)
        wanted, moved = union(offer.shares.values()), union(adopted.shares.values())
        apart = not offer.shares.keys() & adopted.shares.keys() and without(wanted, moved) == wanted
        return apart and not offers.broken_rule(self.problem, self.shares, offer.shares)

    def _settle(self, offer: Offer, outcome: Outcome, code: str | None = None) -> None:
        offer.outcome, offer.code = outcome, code
        del self.open[offer.id]
        if offer is self.redivision:
            self._end_redivision()

    def _end_redivision(self) -> None:
        self.redivision = None
        # The protocol's questions may have fixed values that the latest result leaves open.
        self.stale |= self.measuring and not self.problem.cells
