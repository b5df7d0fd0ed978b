"""Who is sent a mail about an event. The mail is queued with the event, and `mail/` sends it later."""

from typing import Any

from ..division.queries import Share
from ..division.shares import without
from ..logic.events import Ended, Event
from ..logic.game import Game
from ..logic.negotiation import Negotiation
from ..logic.offers import Offer
from ..store import outbox
from ..store.records import Change

# Deleting a session cancels it first, and its people should not be sent a link to nothing.
_STOPPED_DELAY = 5.0


class News:
    """It compares the negotiation with what it last saw, so any way to make or adopt an offer is covered."""

    def __init__(self, session: str, game: Game) -> None:
        self._session, self._game = session, game
        self._offers = _open_offers(game.negotiation)
        self._revision = game.negotiation.revision if game.negotiation else 0

    def changes(self, event: Event) -> list[Change]:
        """The mails for an event that has just been applied."""
        if isinstance(event, Ended) and event.status == "finished":
            return [outbox.queuing(self._session, "result")]
        if isinstance(event, Ended):
            return [outbox.queuing(self._session, "stopped", delay=_STOPPED_DELAY)]
        if not (negotiation := self._game.negotiation):
            return []
        return [*self._of_offers(negotiation), *self._of_adoptions(negotiation)]

    def _of_offers(self, negotiation: Negotiation) -> list[Change]:
        known, self._offers = self._offers, _open_offers(negotiation)
        found = [outbox.withdrawing(self._session, id) for id in known.keys() - self._offers.keys()]
        for offer in (offer for id, offer in self._offers.items() if id not in known):
            for name in offer.waiting:
                facts = _facts(offer, negotiation.shares[name], negotiation.as_offered_to(name, offer)[name])
                found.append(outbox.queuing(self._session, "offer", self._at(name), facts, offer=offer.id))
        return found

    def _of_adoptions(self, negotiation: Negotiation) -> list[Change]:
        fresh, self._revision = negotiation.history[self._revision :], negotiation.revision
        return [
            outbox.queuing(self._session, "change", self._at(name), _facts(offer, old, offer.shares[name]))
            for _, offer, before in fresh
            for name, old in before.items()
            if old != offer.shares[name]
        ]

    def _at(self, name: str) -> int:
        return list(self._game.seats).index(name)


def _open_offers(negotiation: Negotiation | None) -> dict[int, Offer]:
    """Those that can be voted on. One to divide again has no shares while the protocol is at work."""
    return {id: offer for id, offer in negotiation.open.items() if offer.shares} if negotiation else {}


def _facts(offer: Offer, old: Share, new: Share) -> dict[str, Any]:
    about = (
        "replan" if offer.replan else "cover" if offer.places else "again" if offer.redivision else "trade"
    )
    said = {
        "about": about,
        "by": offer.by,
        "note": offer.note,
        "rules": offer.replan and offer.replan.sentences,
    }
    return said | {"gets": without(new, old), "gives": without(old, new)}
