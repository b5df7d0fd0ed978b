"""A bot that holds a seat and answers from a valuation, or from functions of your own."""

import asyncio
from collections.abc import AsyncIterator, Callable, Coroutine, Iterable
from contextlib import asynccontextmanager
from functools import partial
from typing import Any

from .connection import Connection, race
from .errors import Refused
from .negotiation import Negotiation, vote_until_closed
from .outcome import Outcome, outcome
from .respondent import Answerer, Answering, Preferences, Respondent, Valued
from .seat import HeldSeat
from .worker import Worker

__all__ = ["Agent", "Answerer", "Answering", "Outcome", "play"]


class Agent:
    """Answers for the seat of an invitation link. Only the answers leave this process.

    Give a `valuation` (any object with `eval` and `cut`, or a spec), or the two functions, sync or async.
    Each query is put to them once, and one at a time. Answers are rounded to `resolution`.
    `cannot` lists the whole cells that the seat must not get, counted from 0. Where cells have posts it
    lists places: cell × posts + post. A valuation by cell serves all of a cell's posts.
    `mqtt` is a broker to go through, and `link` may then be a bare token.
    `patience` is how many seconds to try a server that is out of reach. By default that is 10 at first,
    and without end once the seat has been welcomed. Raises ValueError for a bad argument.
    """

    def __init__(
        self,
        link: str,
        valuation: Valued | None = None,
        *,
        eval: Answering | None = None,
        cut: Answering | None = None,
        cannot: Iterable[int] = (),
        resolution: float = 0.0,
        mqtt: str | None = None,
        patience: float | None = None,
    ) -> None:
        self._preferences = Preferences.of(valuation, cannot, eval, cut)
        self._connection = partial(Connection, link, resolution, mqtt, patience, moves=True)
        self._connection()  # a bad argument should fail here, not in `run`

    def run(self, *, wait: bool = True, revise: bool = False, stay: bool = False) -> Outcome:
        """Play until the first result. Raises a `ClientError`, or whatever your functions raise.

        With whole cells, `wait=False` leaves once the answers are stored. `revise` replaces the answers of
        an earlier visit. `stay` votes on offers by the valuation, until the host closes the negotiation.
        """
        try:
            asyncio.get_running_loop()
        except RuntimeError:
            connection = self._connection()
        else:
            raise RuntimeError(
                "an event loop is running here, as in a notebook: use `await agent.run_async()`"
            )
        return connection.run(self._play(connection, wait, revise, stay))

    async def run_async(self, *, wait: bool = True, revise: bool = False, stay: bool = False) -> Outcome:
        """The same as `run`, inside an event loop."""
        return await self._play(self._connection(), wait, revise, stay)

    @asynccontextmanager
    async def negotiate(self) -> AsyncIterator[Negotiation]:
        """Play until the result, then keep the seat while the block runs. Raises `Refused` if it cannot."""
        connection = self._connection()
        connection.stays = True
        with Worker() as worker:
            respondent = Respondent(connection, self._preferences, worker)
            holding = asyncio.create_task(connection.hold(respondent.answer()))
            try:
                await race(asyncio.wait([holding]), connection.until(lambda: connection.seat.news.agreement))
                if holding.done():
                    holding.result()
                    raise _no_negotiation(connection)
                yield Negotiation(connection, respondent, holding)
            finally:
                self._preferences = respondent.preferences
                holding.cancel()
                await asyncio.gather(holding, return_exceptions=True)

    async def _play(self, connection: Connection, wait: bool, revise: bool, stay: bool) -> Outcome:
        await play(connection, lambda: self._preferences, wait=wait, revise=revise, stay=stay)
        return outcome(connection.seat)


async def play(
    connection: Connection,
    choose: Callable[[], Preferences],
    *beside: Coroutine[Any, Any, None],
    wait: bool,
    revise: bool,
    stay: bool,
) -> None:
    """One run of a bot. `choose` is called once the seat has been welcomed, and `beside` run meanwhile."""
    if stay and not wait:
        raise ValueError("a seat cannot both stay and leave before the result")
    seat = connection.seat
    connection.stays = stay or revise
    had_answered: bool | None = None

    async def visit(worker: Worker) -> None:
        nonlocal had_answered
        await connection.until(lambda: seat.welcome)
        assert seat.welcome
        had_answered, respondent = has_answers(seat), Respondent(connection, choose(), worker)
        if not seat.cells and not _has_ended(seat) and (not wait or (revise and had_answered)):
            raise ValueError("until the result, only a seat with whole cells can leave early or answer again")
        if revise and had_answered:
            await respondent.revise(respondent.preferences)
        await race(respondent.answer(), finish(respondent))

    async def finish(respondent: Respondent) -> None:
        if revise and had_answered:
            await connection.until(lambda: seat.revised)
        await connection.until(lambda: seat.idle and (seat.result or (not wait and seat.has_answered)))
        if stay and seat.negotiating:
            await vote_until_closed(connection, respondent)

    with Worker() as worker:
        await connection.hold(*beside, visit(worker))
    if revise and had_answered is not False and not seat.revised:
        raise Refused(
            "the session ended before the new answers were in, so the old ones stand", "session_ended"
        )


def has_answers(seat: HeldSeat) -> bool:
    """Whether there are answers to revise. A joiner, or a seat that was silent, has a stand-in's."""
    assert seat.welcome
    trading = seat.welcome.status == "finished" and seat.welcome.rules.get("negotiate")
    return bool(seat.welcome.answered or (seat.cells and trading))


def _has_ended(seat: HeldSeat) -> bool:
    return bool(seat.welcome and seat.welcome.status not in ("waiting", "running"))


def _no_negotiation(connection: Connection) -> Refused:
    ending = outcome(connection.seat)
    if not ending.result:
        return Refused(f"there is no division ({ending.status}): {ending.reason}", "session_ended")
    left = ending.seat in ending.result.get("left", ())
    why = "this seat was left out of the division" if left else "the session was created without negotiate"
    return Refused(f"there is nothing to negotiate: {why}", "session_ended")
