"""How simulated participants trade. They take turns, so the same file and count give the same trades."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise
from math import fsum
from random import Random

from ripplecut.client import Refused, messages
from ripplecut.client.connection import Connection
from ripplecut.client.negotiation import make_offer, suggestions
from ripplecut.client.valuations import Valuation

from ..division.protocol import ends_of
from ..division.queries import Piece, Share
from ..division.result import as_result, shares_in
from ..division.shares import joined, place_pieces, without

Shares = dict[str, Share]

TURNS = 3
"""How many offers each makes at most."""
_NOTICED = 0.001
_MOST_PARTS = 8
"""Of one share, that it considers in a turn."""


@dataclass
class Bargainer:
    """It knows its own valuation, and nothing of the others'."""

    connection: Connection
    valuation: Valuation
    rng: Random
    tried: list[Shares] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.connection.seat.name

    @property
    def held(self) -> Shares:
        ending = self.connection.seat.result
        assert ending and ending.result
        return shares_in(as_result(ending.result)["allocation"])

    def gain(self, shares: Shares) -> float:
        before, after = (
            fsum(self.valuation.eval(*piece) for piece in each[self.name]) for each in (self.held, shares)
        )
        return before - after if self.connection.seat.burden else after - before

    async def next_offer(self) -> Shares | None:
        """The best suggestion, where it may ask for some. Otherwise any swap that would suit it."""
        welcome = self.connection.seat.welcome
        suggested: list[Shares] = []
        if welcome and "suggest" not in welcome.rules.get("without", ()):
            trades = await suggestions(self.connection)
            suggested = [{name: joined(share) for name, share in each.shares.items()} for each in trades]
        swaps = list(self._swaps())
        self.rng.shuffle(swaps)
        for shares in [*sorted(suggested, key=self.gain, reverse=True), *swaps]:
            if shares not in self.tried and self.gain(shares) > _NOTICED:
                self.tried.append(shares)
                return shares
        return None

    def _swaps(self) -> Iterator[Shares]:
        """One of its cells for one of another's. Without cells, one piece for another."""
        held, places = self.held, self.connection.seat.places
        parts = place_pieces(places) if places else list(pairwise(ends_of(list(held.values()))))
        owned = {
            name: [part for part in parts if not without((part,), share)] for name, share in held.items()
        }

        def changed(name: str, given: Piece, taken: Piece) -> Share:
            return joined([*without(held[name], (given,)), taken])

        mine = owned.pop(self.name)
        for other, theirs in owned.items():
            for own in self.rng.sample(mine, min(len(mine), _MOST_PARTS)):
                for wanted in self.rng.sample(theirs, min(len(theirs), _MOST_PARTS)):
                    yield {self.name: changed(self.name, own, wanted), other: changed(other, wanted, own)}


async def bargain(table: Sequence[Bargainer]) -> None:
    """Each in turn makes an offer, which the others accept unless they lose by it."""
    for maker in list(table) * TURNS:
        # The house rules may forbid a swap, or a time limit may have closed the trading.
        with suppress(Refused):
            if shares := await maker.next_offer():
                await _put(maker, shares, table)


async def _put(maker: Bargainer, shares: Shares, table: Sequence[Bargainer]) -> None:
    news, trades = maker.connection.seat.news, _revision(maker)
    voters = [
        (each, each.gain(shares) > -_NOTICED) for each in table if each.name in shares and each is not maker
    ]
    offer = await make_offer(maker.connection, shares, "")
    for voter, accepts in voters:
        await voter.connection.request(messages.Vote(offer, accepts))
    await maker.connection.until(lambda: offer in news.settled)
    if news.settled[offer].outcome == "adopted":
        for each in table:
            await _hear_of_trade(each, trades)


async def _hear_of_trade(bargainer: Bargainer, earlier: int) -> None:
    await bargainer.connection.until(lambda: _revision(bargainer) > earlier)


def _revision(bargainer: Bargainer) -> int:
    ending = bargainer.connection.seat.result
    return int(ending.result["revision"]) if ending and ending.result else 0
