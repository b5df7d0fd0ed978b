"""A negotiation's messages: the event that each one causes, and who hears what of it."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime

from msgspec import UNSET

from ripplecut.client import messages
from ripplecut.client.outcome import with_the_past

from ..division.shares import joined
from ..logic import offers, past, reasons, valuing
from ..logic.bots import Bot
from ..logic.events import (
    Bargaining,
    Covering,
    Event,
    Judged,
    Moment,
    Offered,
    Proposed,
    Redividing,
    Replanned,
    Suggested,
    Voted,
)
from ..logic.game import Game
from ..logic.negotiation import Negotiation
from ..logic.offers import Offer, Shares
from ..logic.seat import Seat
from . import replans
from .limits import TRADES_AN_AGREEMENT
from .solving import Solvers

log = logging.getLogger(__name__)

Told = tuple[str, messages.ServerMessage]
"""A seat's name, and a message for it."""
Awaited = Mapping[Offer, Sequence[str]]
"""The offers that were open before an event, each with the seats that it waited for."""
Move = (
    messages.Offer | messages.Cover | messages.Vote | messages.Suggest | messages.Redivide | messages.Verdict
)


def event_for(
    game: Game, seat: Seat, move: Move, suggested: Sequence[messages.Shares] | None = None
) -> Bargaining | messages.ServerMessage:
    """The event, or the reply to a move that has been made before. Raises `Rejected`."""
    negotiation, name = game.trading(str(move.__struct_config__.tag)), seat.name
    match move:
        case messages.Offer():
            shares = offers.tidied(
                negotiation.problem, {owner: tuple(pieces) for owner, pieces in move.shares.items()}
            )
            known = None if suggested is None else _listed(shares) in suggested
            event = Offered(negotiation.next_offer, name, shares, move.note, move.key, known)
            offer = negotiation.repeated(event)
            return state_of(seat, negotiation, offer) if offer else event
        case messages.Cover():
            cover = Covering(negotiation.next_offer, name, tuple(sorted({*move.places})), move.note, move.key)
            offer = negotiation.repeated(cover)
            return state_of(seat, negotiation, offer) if offer else cover
        case messages.Vote():
            offer = negotiation.named_in(move.offer, name)
            again = offer.outcome_for(name) or (move.accept and name in offer.accepted)
            return state_of(seat, negotiation, offer) if again else Voted(offer.id, name, move.accept)
        case messages.Redivide():
            own = (offer for offer in negotiation.open.values() if offer.redivision and offer.by == name)
            if offer := next(own, None):
                return state_of(seat, negotiation, offer) if offer.shares else agreement(negotiation)
            return Redividing(negotiation.next_offer, name, move.note)
        case messages.Verdict():
            verdict = Judged(name, move.verdict, move.note)
            return agreement(negotiation) if negotiation.verdicts.get(name) == verdict else verdict
        case messages.Suggest():
            return Suggested(name)


async def suggestions(game: Game, seat: Seat, solvers: Solvers) -> messages.Suggestions | messages.Error:
    try:
        while True:
            basis = game.restarts
            trades = await solvers.search(valuing.trade_search(game, game.trading("suggest"), seat.name))
            if basis == game.restarts:  # or a trade or a revision meanwhile could make one harm somebody
                return messages.Suggestions([] if seat.withheld else trades)
    except Exception:
        log.exception("the search for trades failed")
        return messages.Error("no_suggestions", "the search for trades failed")


def bot_move(game: Game, bots: Mapping[str, Bot]) -> Voted | Judged | None:
    """A bot accepts the division, and votes by its own valuation."""
    negotiation = game.trading("vote")
    for name, bot in bots.items():
        stand_in = game.seats[name].state == "stand-in"
        if not (stand_in or game.seats[name].bot):
            continue  # it is only there to step in for a person
        if name in negotiation.shares and name not in negotiation.verdicts:
            return Judged(name, "accept", stand_in=stand_in)
        for offer in negotiation.open.values():
            if offer.shares and name in offer.waiting:
                new = negotiation.as_offered_to(name, offer)[name]
                old = negotiation.shares[name]
                if negotiation.begun and not (offer.places or offer.replan):
                    new = joined(with_the_past(old, new, negotiation.begun / (game.cells or 1)))
                accept = bot.accepts(negotiation.problem, old, new)
                return Voted(offer.id, name, accept, stand_in)
    return None


def present(negotiation: Negotiation) -> Moment:
    """What has begun by the clock. A clock that is put back does not bring the past back."""
    now = past.moment(negotiation.cake, datetime.now().astimezone().replace(microsecond=0))
    behind = now.begun < negotiation.begun or now.over < negotiation.over
    return Moment(now.at, negotiation.begun, negotiation.over) if behind else now


def new_moment(game: Game) -> Moment | None:
    """The present, if it is not on record yet."""
    if not (game.phase == "negotiating" and (negotiation := game.negotiation)):
        return None
    now = present(negotiation)
    return None if (now.begun, now.over) == (negotiation.begun, negotiation.over) else now


def news(game: Game, negotiation: Negotiation, event: Event, awaited: Awaited) -> Iterator[Told]:
    """What an event that has just been applied means for the offers."""
    subject = None
    if isinstance(event, Offered | Covering | Voted | Proposed | Replanned):
        subject = negotiation.offers[event.offer]
    # A new offer is shown even if it needs no other vote, so that its maker learns its number.
    if subject and subject.outcome and isinstance(event, Offered):
        yield from ((name, offered(game.seats[name], negotiation, subject)) for name in subject.seats)
    adopted = bool(subject and subject.outcome == "adopted")
    for offer in dict.fromkeys([*([subject] if subject else []), *awaited]):
        # Cover outlasts other trades, but it is shown as whole shares, which those may have changed.
        if offer.outcome or (offer.shares and (offer is subject or (adopted and offer.places))):
            told = (name for name in offer.seats if name not in offer.out or name in awaited.get(offer, ()))
            yield from ((name, state_of(game.seats[name], negotiation, offer)) for name in told)


def open_offers(seat: Seat, negotiation: Negotiation) -> Iterator[messages.Offered]:
    for offer in negotiation.open.values():
        if offer.shares and seat.name in offer.seats and seat.name not in offer.out:
            yield offered(seat, negotiation, offer)


def state_of(seat: Seat, negotiation: Negotiation, offer: Offer) -> messages.Offered | messages.Settled:
    if outcome := offer.outcome_for(seat.name):
        key = offer.key if offer.is_from(seat.name) else ""
        return messages.Settled(offer.id, outcome, offer.code and reasons.why_lapsed(offer.code), key)
    return offered(seat, negotiation, offer)


def offered(seat: Seat, negotiation: Negotiation, offer: Offer) -> messages.Offered:
    name, own = seat.name, offer.is_from(seat.name)
    old, shares = (
        (offer.before if offer.outcome else negotiation.shares)[name],
        negotiation.as_offered_to(name, offer),
    )
    gain = valuing.gain(seat, negotiation, old, shares)
    return messages.Offered(
        offer.id,
        offer.by,
        _listed(shares),
        offer.note,
        gain,
        valuing.gain_range(seat, old, shares[name]) if gain is None else None,
        [name] if offer.places and not own else offer.waiting,
        offer.redivision,
        offer.key if own else "",
        begun=offer.moves_before(present(negotiation).begun) or UNSET,
        anyone=bool(offer.places) or UNSET,
        replan=replans.for_seats(offer.replan) or UNSET,
    )


def agreement(negotiation: Negotiation) -> messages.Agreement:
    redivision = negotiation.redivision
    return messages.Agreement(
        negotiation.agreed,
        negotiation.closed,
        {name: messages.Verdict(each.verdict, each.note) for name, each in negotiation.verdicts.items()},
        [
            messages.Adoption(
                revision,
                offer.by,
                _listed(before),
                _listed(offer.shares),
                offer.late,
                replans.for_seats(offer.replan),
            )
            for revision, offer, before in negotiation.history[-TRADES_AN_AGREEMENT:]
        ],
        redivision.by if redivision else None,
        redivision.id if redivision else None,
        begun=present(negotiation).begun or UNSET,
        gone=list(negotiation.gone) or UNSET,
        tried=negotiation.tried or UNSET,
    )


def _listed(shares: Shares) -> messages.Shares:
    return {name: list(share) for name, share in shares.items()}
