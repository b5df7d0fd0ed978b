"""Trading after the result, for programs."""

import asyncio
import secrets
from collections.abc import Coroutine, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import msgspec

from . import messages
from .connection import Connection
from .errors import Refused
from .messages import Agreement, Offered, Settled, Trade
from .outcome import Outcome, outcome, with_the_past
from .respondent import Preferences, Respondent, Valued, cell_numbers
from .seat import HeldSeat

T = TypeVar("T")

SharesByName = Mapping[str, Iterable[Sequence[float]]]


class Negotiation:
    """A seat in a negotiation, from `Agent.negotiate`. Questions are answered in the background.

    A method returns once the server has stored what it says, through any lost connections, and raises
    `Refused` with the server's reason if it will not.
    """

    def __init__(self, connection: Connection, respondent: Respondent, holding: "asyncio.Task[None]") -> None:
        self._connection, self._respondent, self._holding = connection, respondent, holding
        self._seat, self._news = connection.seat, connection.seat.news

    @property
    def outcome(self) -> Outcome:
        """The division as it stands."""
        return outcome(self._seat)

    @property
    def offers(self) -> list[Offered]:
        """The open offers that name this seat, its own too."""
        return list(self._news.offers.values())

    @property
    def agreement(self) -> Agreement:
        """Everyone's verdicts, the trades so far, and whether it is `agreed` or `closed`."""
        assert self._news.agreement
        return self._news.agreement

    async def offer(self, shares: SharesByName, note: str = "") -> int:
        """Offer a trade, as the whole new share of each seat in it. Returns the offer's number."""
        return await self._held(make_offer(self._connection, shares, note))

    async def cover(self, places: Iterable[int], note: str = "") -> int:
        """Put places up for anyone who may take them. The first to accept gets all. Returns the number."""
        return await self._held(ask_for_cover(self._connection, places, note))

    async def next_offer(self) -> Offered | None:
        """Wait for an offer that needs this seat's vote. None once the host has closed the negotiation."""
        return await self._held(_next_offer(self._connection))

    async def vote(self, offer: int, accept: bool) -> None:
        """Accept or decline an offer. Declining one's own withdraws it."""
        await self._held(self._connection.request(messages.Vote(offer, accept)))

    async def settled(self, offer: int) -> str:
        """Wait until an offer is `adopted`, `declined`, `withdrawn` or `lapsed`, and return which."""
        return await self._held(self._settled(offer))

    async def revise(self, valuation: Valued | None = None, *, cannot: Iterable[int] | None = None) -> None:
        """Answer again. What is left out stays as it was. No share changes by this."""
        old = self._respondent.preferences
        new = old if valuation is None else Preferences.of(valuation, old.cannot)
        if cannot is not None:
            new = replace(new, cannot=cell_numbers(cannot))
        await self._held(self._respondent.revise(new))
        await self._held(self._connection.until(lambda: self._seat.revised))

    async def suggest(self) -> list[Trade]:
        """Trades that help this seat and harm nobody in them, the simplest first."""
        return await self._held(suggestions(self._connection))

    async def redivide(self, note: str = "") -> None:
        """Have the protocol run again on the answers that stand. Its division comes to all as an offer."""
        await self._held(self._connection.request(messages.Redivide(note)))

    async def verdict(self, accept: bool, note: str = "") -> None:
        """Accept the division as it stands, or object to it. Everyone sees the note."""
        await self._held(self._connection.request(messages.Verdict("accept" if accept else "object", note)))

    async def stay(self) -> Outcome:
        """Vote by the valuation until the host closes the negotiation."""
        await self._held(vote_until_closed(self._connection, self._respondent))
        return self.outcome

    async def _settled(self, offer: int) -> str:
        news = self._news
        await self._connection.until(lambda: offer in news.settled or offer in news.missed)
        if offer not in news.settled:
            # A vote on a settled offer changes nothing, and is told the outcome.
            await self._connection.request(messages.Vote(offer, False))
        await self._connection.until(lambda: not news.certifying)
        return news.settled[offer].outcome

    async def _held(self, work: Coroutine[Any, Any, T]) -> T:
        """Await `work`, or raise what loses the seat meanwhile."""
        working = asyncio.create_task(work)
        try:
            await asyncio.wait([working, self._holding], return_when=asyncio.FIRST_COMPLETED)
            if working.done():
                return working.result()
        finally:
            working.cancel()
        if not self._holding.cancelled():
            self._holding.result()
        raise Refused("the seat is no longer held: use it inside `async with agent.negotiate()`")


async def make_offer(connection: Connection, shares: SharesByName, note: str) -> int:
    plain = {name: [(float(a), float(b)) for a, b in pieces] for name, pieces in shares.items()}
    return await _number_of(connection, messages.Offer(plain, note, key=secrets.token_hex(8)))


async def ask_for_cover(connection: Connection, places: Iterable[int], note: str) -> int:
    cover = messages.Cover(sorted(cell_numbers(places)), note, key=secrets.token_hex(8))
    return await _number_of(connection, cover)


async def _number_of(connection: Connection, offer: messages.Offer | messages.Cover) -> int:
    made = await connection.request(offer)
    assert isinstance(made, Offered | Settled)
    return made.offer


async def suggestions(connection: Connection) -> list[Trade]:
    found = await connection.request(messages.Suggest())
    assert isinstance(found, messages.Suggestions)
    return found.trades


async def vote_until_closed(connection: Connection, respondent: Respondent) -> None:
    """Accept the division if its promise holds for the seat, and each offer that leaves it no worse off."""
    seat = connection.seat
    await connection.until(lambda: seat.news.agreement)
    assert seat.news.agreement
    certificate = (outcome(seat).result or {})["certificate"]
    content = seat.name not in certificate["short"] if "short" in certificate else certificate["met"]
    if content and not seat.news.agreement.closed and seat.name not in seat.news.agreement.verdicts:
        with suppress(Refused):  # The host may close meanwhile.
            await connection.request(messages.Verdict("accept"))
    refused: set[int] = set()
    while offer := await _next_offer(connection, refused):
        try:
            await connection.request(
                messages.Vote(offer.offer, await respondent.favours(_ahead(offer, seat)))
            )
        except Refused:
            refused.add(offer.offer)


def _ahead(offer: Offered, seat: HeldSeat) -> Offered:
    """The offer as far as it is still to come."""
    if not (offer.begun and seat.news.agreement) or offer.anyone or offer.replan:
        return offer
    present = (seat.news.agreement.begun or 0) / seat.cells
    share = with_the_past(outcome(seat).pieces, offer.shares[seat.name], present)
    return msgspec.structs.replace(offer, shares=offer.shares | {seat.name: share})


async def _next_offer(connection: Connection, but: Iterable[int] = ()) -> Offered | None:
    seat, news = connection.seat, connection.seat.news

    def waiting() -> Offered | None:
        return next(
            (each for id, each in news.offers.items() if seat.name in each.waiting and id not in but), None
        )

    def closed() -> bool:
        return bool(news.agreement and news.agreement.closed)

    await connection.until(lambda: news.caught_up and not news.certifying and (closed() or waiting()))
    return None if closed() else waiting()
