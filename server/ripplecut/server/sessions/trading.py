"""A negotiation's messages: the event that each one causes, and who hears what of it."""

import logging
from collections.abc import Iterator, Mapping, Sequence

from ripplecut.client import messages

from ..rules import reasons, valuing
from ..rules.bots import Bot
from ..rules.events import Bargaining, Event, Judged, Offered, Proposed, Redividing, Suggested, Voted
from ..rules.game import Game
from ..rules.negotiation import Negotiation, Offer, Shares
from ..rules.seat import Seat
from .limits import TRADES_AN_AGREEMENT
from .solving import Solvers

log = logging.getLogger(__name__)

Told = tuple[str, messages.ServerMessage]
"""A seat's name, and a message for it."""
Move = messages.Offer | messages.Vote | messages.Suggest | messages.Redivide | messages.Verdict


def event_for(game: Game, seat: Seat, move: Move) -> Bargaining | messages.ServerMessage:
    """The event, or the reply to a move that has been made before. Raises `Rejected`."""
    negotiation, name = game.trading(str(move.__struct_config__.tag)), seat.name
    match move:
        case messages.Offer():
            shares = {owner: tuple(pieces) for owner, pieces in move.shares.items()}
            event = Offered(negotiation.next_offer, name, shares, move.note, move.key)
            offer = negotiation.repeated(event)
            return state_of(seat, negotiation, offer) if offer else event
        case messages.Vote():
            offer = negotiation.named_in(move.offer, name)
            again = offer.outcome or (move.accept and name in offer.accepted)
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
                accept = bot.accepts(negotiation.problem, negotiation.shares[name], offer.shares[name])
                return Voted(offer.id, name, accept, stand_in)
    return None


def news(game: Game, negotiation: Negotiation, event: Event, were_open: Sequence[Offer]) -> Iterator[Told]:
    """What an event that has just been applied means for the offers."""
    offer = negotiation.offers[event.offer] if isinstance(event, Offered | Voted | Proposed) else None
    # A new offer is shown even if it needs no other vote, so that its maker learns its number.
    if offer and offer.shares and (not offer.outcome or isinstance(event, Offered)):
        yield from ((name, offered(game.seats[name], negotiation, offer)) for name in offer.seats)
    for each in dict.fromkeys([*([offer] if offer else []), *were_open]):
        if each.outcome:
            code = event.code if isinstance(event, Proposed) else None
            yield from ((name, _settled(name, each, code)) for name in each.seats)


def open_offers(seat: Seat, negotiation: Negotiation) -> Iterator[messages.Offered]:
    for offer in negotiation.open.values():
        if offer.shares and seat.name in offer.seats:
            yield offered(seat, negotiation, offer)


def state_of(seat: Seat, negotiation: Negotiation, offer: Offer) -> messages.Offered | messages.Settled:
    return _settled(seat.name, offer) if offer.outcome else offered(seat, negotiation, offer)


def offered(seat: Seat, negotiation: Negotiation, offer: Offer) -> messages.Offered:
    old = (negotiation.history[-1].before if offer.outcome else negotiation.shares)[seat.name]
    gain = valuing.gain(seat, negotiation, old, offer.shares)
    return messages.Offered(
        offer.id,
        offer.by,
        _listed(offer.shares),
        offer.note,
        gain,
        valuing.gain_range(seat, old, offer.shares[seat.name]) if gain is None else None,
        offer.waiting,
        offer.redivision,
        offer.key if seat.name == offer.by else "",
    )


def agreement(negotiation: Negotiation) -> messages.Agreement:
    redivision = negotiation.redivision
    return messages.Agreement(
        negotiation.agreed,
        negotiation.closed,
        {name: messages.Verdict(each.verdict, each.note) for name, each in negotiation.verdicts.items()},
        [
            messages.Adoption(revision, offer.by, _listed(before), _listed(offer.shares))
            for revision, offer, before in negotiation.history[-TRADES_AN_AGREEMENT:]
        ],
        redivision.by if redivision else None,
        redivision.id if redivision else None,
    )


def _settled(name: str, offer: Offer, code: str | None = None) -> messages.Settled:
    assert offer.outcome is not None
    key = offer.key if name == offer.by else ""
    return messages.Settled(offer.id, offer.outcome, code and reasons.why_no_offer(code), key)


def _listed(shares: Shares) -> messages.Shares:
    return {name: list(share) for name, share in shares.items()}
