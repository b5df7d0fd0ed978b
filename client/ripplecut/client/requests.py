"""A seat's requests other than answers, and what it has heard of a negotiation. There is no I/O here.

Refusals do not say which request they mean, so a seat has one under way at a time. After a `welcome` the
server repeats all that stands, and ends with `progress` or `agreement`. That often confirms a request whose
reply was lost. One that it does not confirm is sent again, which the server takes as the same request.
"""

from dataclasses import dataclass

from . import messages
from .messages import Agreement, Offered, ServerMessage, Settled

_DIGITS = 9

Asking = (
    messages.Revise
    | messages.Offer
    | messages.Cover
    | messages.Vote
    | messages.Suggest
    | messages.Redivide
    | messages.Verdict
)


@dataclass
class Request:
    message: Asking
    newest_question: int
    """The highest id that the seat had been asked. The questions of a revision come after it."""
    sent: bool = False
    reply: ServerMessage | None = None
    """What confirmed it, or the `Error` that refused it."""

    def is_confirmed_by(self, heard: ServerMessage, seat: str, negotiating: bool) -> bool:
        match self.message, heard:
            case messages.Revise(), messages.Ask(queries=queries):
                fresh = any(question.id > self.newest_question for question in queries)
                return fresh and (heard.revising or not negotiating)
            case messages.Offer(key=key, shares=shares), Offered():
                # An offer that only repeats an open one is answered with that one.
                return heard.key == key or (bool(heard.key) and _ends(heard.shares) == _ends(shares))
            case messages.Cover(key=key), Offered():
                return heard.key == key
            case messages.Offer(key=key) | messages.Cover(key=key), Settled():
                return heard.key == key
            case messages.Vote(offer=offer, accept=accept), Offered():
                return heard.offer == offer and accept and seat not in heard.waiting
            case messages.Vote(offer=offer), Settled():
                return heard.offer == offer
            case messages.Suggest(), messages.Suggestions():
                return True
            case messages.Redivide(), Agreement():
                return heard.redividing == seat
            case messages.Redivide(), Offered():
                return heard.redivision and heard.by == seat
            case messages.Verdict(verdict=verdict, note=note), Agreement():
                given = heard.verdicts.get(seat)
                return given is not None and (given.verdict, given.note.strip()) == (verdict, note.strip())
        return False


def _ends(shares: messages.Shares) -> dict[str, set[float]]:
    """Where each share's stretches begin and end, however they are split into pieces."""
    return {
        name: {round(a, _DIGITS) for a, _ in pieces} ^ {round(b, _DIGITS) for _, b in pieces}
        for name, pieces in shares.items()
    }


class News:
    """Where the others stand."""

    def __init__(self) -> None:
        self.caught_up = False
        """Whether all that follows the latest welcome has come."""
        self.progress: messages.Progress | None = None
        self.agreement: Agreement | None = None
        self.offers: dict[int, Offered] = {}
        """The open offers that name this seat."""
        self.settled: dict[int, Settled] = {}
        self.certifying = False
        """The seat has made a trade, and the result that shows it is still to come."""
        self.missed: set[int] = set()
        """Offers that were settled while the seat was away."""
        self._repeated: set[int] = set()

    def receive(self, message: ServerMessage) -> None:
        match message:
            case messages.Welcome():
                self.caught_up, self._repeated = False, set()
            case messages.Progress():
                self.progress, self.caught_up = message, True
            case Agreement():
                if not self.caught_up:
                    self.missed |= self.offers.keys() - self._repeated
                    self.offers = {id: offer for id, offer in self.offers.items() if id in self._repeated}
                self.agreement, self.caught_up = message, True
            case Offered() if message.offer not in self.settled:
                self.offers[message.offer] = message
                self._repeated.add(message.offer)
            case Settled():
                if self.offers.pop(message.offer, None) and message.outcome == "adopted":
                    self.certifying = True
                self.settled[message.offer] = message
            case messages.Result():
                self.certifying = False
