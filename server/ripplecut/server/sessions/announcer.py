"""Who is told what in a live session. Every message waits in the journal until its cause is committed."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ripplecut.client import messages

from ..logic import events
from ..logic.events import Event, Posed
from ..logic.game import Game
from ..logic.seat import Seat
from . import metrics, trading, views
from .clock import Deadlines
from .journal import Journal
from .links import Guest

_WITHDRAW_NOTHING = events.Asked | events.Joined | events.Planned | events.Retracted | events.Ended


class Before(NamedTuple):
    """The open queries and offers just before an event. Comparing afterwards shows which have lapsed."""

    queries: dict[str, list[int]]
    offers: trading.Awaited


class Announcer:
    def __init__(
        self, session: str, game: Game, guests: Mapping[str, Guest], journal: Journal, deadlines: Deadlines
    ) -> None:
        self._session, self._game, self._guests = session, game, guests
        self._journal, self._deadlines = journal, deadlines
        self._standing = self._where_it_stands()

    def tell(self, name: str, message: messages.ServerMessage) -> None:
        if guest := self._guests.get(name):
            if isinstance(message, messages.Error):
                metrics.errors.labels(message.code).inc()
            queries = len(message.queries) if isinstance(message, messages.Ask) else 0
            self._journal.then(guest.send, messages.encode(message), queries)

    def welcome(self, seat: Seat, knows_moves: bool) -> None:
        """Bring a seat that has just connected up to date."""
        game = self._game
        self.tell(seat.name, views.welcome(self._session, game, seat, knows_moves))
        if game.ending:
            self._result(seat)
        elif seat.state != "playing":
            self.tell(seat.name, views.seat_closed(seat))
        elif not game.installed:
            self.tell(seat.name, views.protocol_missing(game))
        self.offers(seat)
        if seat.state == "playing":
            self.ask(seat)

    def standing(self, seat: Seat) -> None:
        """Tell a seat who has answered, or who has agreed. This is the last reply to a hello."""
        if self._standing:
            self.tell(seat.name, self._standing)

    def changes(self) -> None:
        """Tell every seat who has answered or agreed, if that has changed."""
        negotiation = self._game.negotiation
        if negotiation.stale if negotiation else not self._game.places:
            return
        if (standing := self._where_it_stands()) != self._standing:
            self._standing = standing
            for name in self._guests:
                self.standing(self._game.seats[name])

    def ask(self, seat: Seat, queries: Sequence[Posed] | None = None) -> None:
        """Send these queries, or else all of the seat's open ones."""
        if seat.open and seat.name in self._guests:
            expires_in = self._deadlines.left(seat.name) if self._game.waits_for(seat) else None
            for ask in views.asks(self._game, seat, queries or list(seat.open.values()), expires_in):
                self.tell(seat.name, ask)

    def acknowledge(self, seat: Seat, ids: list[int], fresh: bool) -> None:
        """Confirm these answers. If they close a round and so make its answers final, tell every seat."""
        game = self._game
        closed = fresh and not game.open and game.phase == "running"
        if closed and game.settings.retract == "round" and not game.places:
            for name in self._guests:
                self.tell(name, messages.Ack(ids if name == seat.name else [], game.round))
        elif ids:
            self.tell(seat.name, messages.Ack(ids))

    def offers(self, seat: Seat) -> None:
        if negotiation := self._game.negotiation:
            for message in trading.open_offers(seat, negotiation):
                self.tell(seat.name, message)

    def before(self, event: Event) -> Before | None:
        if isinstance(event, _WITHDRAW_NOTHING):
            return None
        game = self._game
        queries = {name: list(seat.open) for name, seat in game.seats.items() if seat.open}
        offers = game.negotiation.open.values() if game.negotiation else ()
        return Before(queries, {offer: offer.waiting for offer in offers})

    def after(self, event: Event, before: Before | None) -> list[str]:
        """Tell whom an event concerns, apart from new queries. Returns the seats whose queries lapsed."""
        game, lapsed = self._game, []
        for name, ids in before.queries.items() if before else ():
            seat = game.seats[name]
            if ids[0] not in seat.open:
                lapsed.append(name)
                if seat.state != "left":
                    self.tell(name, messages.Withdrawn(ids))
        if before and game.negotiation:
            for name, message in trading.news(game, game.negotiation, event, before.offers):
                self.tell(name, message)
        self._announce(event, lapsed)
        return lapsed

    def _announce(self, event: Event, lapsed: Sequence[str]) -> None:
        game = self._game
        match event:
            case events.Retracted():
                self.tell(event.seat, messages.Retracted(event.id))
            case events.TimedOut() | events.TakenOver():
                self._seat_closed(game.seats[event.seat], unless_failing=True)
            case events.Closed() if not game.negotiation:
                for name in lapsed:
                    self._seat_closed(game.seats[name], unless_failing=False)
            case events.Ended() | events.Revised():
                for name in self._guests:
                    self._result(game.seats[name])
                    if isinstance(event, events.Revised) and not game.places:
                        self.offers(game.seats[name])  # new answers may have settled a gain

    def _seat_closed(self, seat: Seat, unless_failing: bool) -> None:
        failing = unless_failing and seat.state == "left" and self._game.settings.on_timeout == "fail"
        if seat.state != "playing" and not failing:
            self.tell(seat.name, views.seat_closed(seat))

    def _result(self, seat: Seat) -> None:
        self.tell(seat.name, views.result(self._game, seat, self._journal.chain.digest))

    def _where_it_stands(self) -> messages.Progress | messages.Agreement | None:
        game = self._game
        if game.negotiation:
            return trading.agreement(game.negotiation)
        return views.progress(game) if game.places and not game.ending else None
