"""A session in play: who is connected, its clocks, and the one way by which an event is recorded.

Events come from three sides: `seat_moves.py`, `host_moves.py` and `server_moves.py`. Each records
its events, and then calls `advance`, which does whatever they have made due.

Those three hold plain functions that take the session, and not objects that keep it. With no cycle of
references, an ended session is freed at once, without waiting for the garbage collector.
"""

import asyncio
import logging
import time
from collections.abc import Callable, Coroutine, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ripplecut.client import messages

from ..division.queries import Manner
from ..errors import ProtocolError, Rejected
from ..logic import bots, events, reasons
from ..logic.events import Answered, Asked, Ended, Event, Posed
from ..logic.game import Game
from ..logic.seat import Seat
from ..logic.transcript import Chain
from ..store import records
from ..store.writer import Writer
from . import host_moves, metrics, seat_moves, server_moves, solving, summary, trading
from .announcer import Announcer
from .clock import Alarm, Deadlines
from .commands import Command, Progress
from .journal import Journal
from .links import REPLACED, Guest
from .news import News

_COMMIT_SECONDS = 10

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Services:
    """What all live sessions share."""

    writer: Writer
    solvers: solving.Solvers
    reachable_since: Callable[[Guest | None], float]
    spawn: Callable[[Coroutine[Any, Any, None]], "asyncio.Task[None]"]
    release: Callable[["LiveSession"], None]


class LiveSession:
    def __init__(
        self, id: str, game: Game, chain: Chain, players: Mapping[str, bots.Bot], services: Services
    ) -> None:
        self.id, self.game = id, game
        self.guests: dict[str, Guest] = {}
        self.touched = time.monotonic()
        self.services, self.bots = services, dict(players)
        self.journal = Journal(id, chain, services.writer, self.abandon)
        guests = self.guests
        self.deadlines = Deadlines(
            game.settings.answer_timeout,
            lambda seat: services.reachable_since(guests.get(seat)),
            self._expire,
        )
        self.announcer = Announcer(id, game, guests, self.journal, self.deadlines)
        self._news = News(id, game)
        self._closing = Alarm(self._close_by_date)
        self.thinking: asyncio.Task[None] | None = None
        """The task that waits for a solver's plan or for a certificate."""
        self.thinking_of: object = None
        """The state that this work started from. If the state moves on, the work is cancelled."""
        self.playing: dict[str, asyncio.Task[None]] = {}
        """By seat, the task in which a bot or a stand-in answers the open queries."""
        self.suggesting: dict[str, asyncio.Task[None]] = {}
        self.suggested: dict[str, list[messages.Shares]] = {}
        """The trades that each seat has been sent, for as long as the session is in memory."""
        self._stuck = False
        self._abandoned = asyncio.get_running_loop().create_future()

    @property
    def idle(self) -> bool:
        """Whether nothing would be missed if it were dropped from memory."""
        return not (self.guests or self.busy)

    @property
    def busy(self) -> bool:
        working = self.thinking or self.playing or self.deadlines.ticking
        return bool(working or (self.suggesting and self.guests)) or not self.journal.settled

    @property
    def long_lived(self) -> bool:
        """Whether its seats come and go, over days perhaps."""
        return self.game.phase in ("collecting", "negotiating")

    def resume(self) -> None:
        """Carry on from the stored events."""
        game = self.game
        if game.phase == "collecting":
            self.services.spawn(self.services.solvers.warm_up())
        for seat in game.seats.values():
            bot = self.bots.get(seat.name) if seat.bot else None
            if bot and (joined := game.joining(seat.name, bot.manner)):
                self.record(joined)
            self._prompt(seat)
        self._closing.set(game.settings.closes if game.phase == "collecting" else None)
        self.advance()

    def attach(
        self, name: str, manner: Manner | None, guest: Guest, changes: Sequence[records.Change]
    ) -> "_Attachment":
        """Give the seat to a guest that `seating.admit` has let in, and store that function's `changes`."""
        seat, older = self.game.seats[name], self.guests.get(name)
        if changes:
            self.journal.change(*changes)
        if older and older is not guest:
            self.journal.then(older.dismiss, *REPLACED)
        self.guests[name] = guest
        if manner is None and not seat.joined:
            self.journal.then(guest.dismiss, "hello_required", "the server restarted; say hello again")
            return _Attachment(self, name, guest)
        if manner is not None and (joined := self.game.joining(name, manner)):
            self.record(joined)
        self.announcer.welcome(seat, (manner or seat.manner).moves)
        self.advance()
        self.announcer.standing(seat)
        return _Attachment(self, name, guest)

    def detach(self, name: str, guest: Guest) -> None:
        if self.guests.get(name) is guest:
            del self.guests[name]
            if guest.mqtt_client and guest.said_bye and self.long_lived:
                # Otherwise every later load of the session would give the seat to this client again.
                self.journal.change(records.unbinding(guest.mqtt_client))
            self.touched = time.monotonic()
            self.release_if_over()

    async def obey(self, command: Command) -> Any:
        """Carry out a command, and return once its events are committed. Raises `Rejected`."""
        try:
            if isinstance(command, Progress):
                return summary.progress(self.game, self.guests, self.deadlines)
            try:
                reply = await host_moves.carry_out(self, command)
            finally:
                self.advance()
            committed = asyncio.get_running_loop().create_future()
            self.journal.then(committed.set_result, None)
            waits = [committed, self._abandoned]
            await asyncio.wait(waits, timeout=_COMMIT_SECONDS, return_when=asyncio.FIRST_COMPLETED)
            if not committed.done():
                raise Rejected("unavailable", "the change is not stored yet; try again")
            return reply
        finally:
            self.release_if_over()

    def abandon(self) -> None:
        """Stop at once. What is stored stands, and the guests look for the session again."""
        if self._abandoned.done():
            return
        self._abandoned.set_result(None)
        self.journal.close()
        self._halt()
        self.services.release(self)
        while self.guests:
            self.guests.popitem()[1].orphan()

    def release_if_over(self) -> None:
        """A session with a result is kept only while someone is there, even if it can still be traded."""
        if self.game.ending and not self.guests:
            self.journal.then(asyncio.get_running_loop().call_soon, self._release_if_idle)

    def _release_if_idle(self) -> None:
        if self.idle and self.game.phase == "ended":
            self.services.release(self)  # it cannot change, so a latecomer may still be served from it
        elif self.idle:
            self.abandon()

    def note_the_time(self) -> None:
        """Before a move that depends on what has begun: put that on record, if it has changed."""
        if moment := trading.new_moment(self.game):
            self.record(moment)

    def store_answer(self, event: Answered) -> None:
        """A quicker `record`, since an answer concerns only its seat. Call `store_digest` after the last."""
        self.journal.append(self.game.apply(event))

    def store_digest(self) -> None:
        if negotiation := self.game.negotiation:
            self.journal.change(summary.standing(self.id, negotiation, self.journal.chain.digest))

    def _expire(self, names: list[str]) -> None:
        for name in names:
            if (seat := self.game.seats[name]).open and self.game.waits_for(seat):
                self.record(events.TimedOut(name))
        self.advance()

    def _close_by_date(self) -> None:
        if self.game.phase == "collecting":
            self.record(events.Closed("date"))
            self.advance()

    def advance(self) -> None:
        """Do whatever the rules say is due, until they wait for a seat or a solver."""
        while not (self._stuck or self._abandoned.done()):
            try:
                if not server_moves.take_step(self):
                    break
            except Exception as error:
                self.fail(error)
        self.announcer.changes()

    def rethink(self) -> None:
        """Cancel the solver's work. The next `advance` starts it again if it is still due."""
        if self.thinking:
            self.thinking.cancel()
            self.thinking = None

    def fail(self, error: Exception, code: str = "server_fault", seats: Sequence[str] = ()) -> None:
        """End the session as failed. Once it has a result, only the work in hand fails."""
        game, detail = self.game, None
        if isinstance(error, ProtocolError):
            code, detail = error.code, error.message
        log.error("session %s failed: %s", self.id, detail or code, exc_info=error)
        if not game.ending:
            self.record(reasons.failure(game.settings, code, seats, detail))
        elif game.negotiation and game.negotiation.redivision:
            self.record(events.Proposed(game.negotiation.redivision.id, code=code))
        else:
            self._stuck = True  # the result that is stored stands, and the next load tries again

    def _halt(self) -> None:
        self.rethink()
        self.deadlines.clear()
        self._closing.set(None)
        for tasks in (self.playing, self.suggesting):
            while tasks:
                tasks.popitem()[1].cancel()

    def record(self, event: Event) -> None:
        """Apply and store an event, and tell whom it concerns. Raises `Rejected` with nothing changed."""
        game = self.game
        before = self.announcer.before(event)
        self.journal.append(event := game.apply(event))
        if type(event) is Asked:  # by far the most frequent, and it concerns only those who are asked
            self.store_digest()
            for name in dict.fromkeys([posed.seat for posed in event.queries]):
                self._prompt(game.seats[name])
            return
        if changes := summary.changes(self.id, game, event, self.journal.chain.digest):
            self.journal.change(*changes)
        if mails := self._news.changes(event):
            self.journal.change(*mails)
        for name in self.announcer.after(event, before):
            self.deadlines.stop(name)
        match event:
            case events.Retracted():
                self._prompt(game.seats[event.seat], [game.seats[event.seat].open[event.again]])
            case events.Revising() | events.TimedOut() | events.TakenOver():
                self.deadlines.stop(event.seat)
                self._prompt(game.seats[event.seat])
            case events.Started():
                self.deadlines.clear()
                self._closing.set(None)
            case events.Upgraded():
                log.warning(
                    "session %s goes on from its answers with another version of its protocol", self.id
                )
            case Ended():
                metrics.ended.labels(event.status).inc()
                log.info("session %s %s", self.id, event.status, extra={"session": self.id})
        if isinstance(event, Ended) or game.phase == "ended":
            self._halt()
            self.release_if_over()

    def _prompt(self, seat: Seat, queries: Sequence[Posed] | None = None) -> None:
        """Put a seat's open queries to whoever answers for it. Its time runs from their commit."""
        if not seat.open:
            return
        if seat.bot or seat.state == "stand-in":
            self.journal.then(server_moves.start_playing, self, seat)
        else:
            self.announcer.ask(seat, queries)
            self.journal.then(self.start_clock, seat)

    def start_clock(self, seat: Seat) -> None:
        if seat.open and self.game.waits_for(seat):
            self.deadlines.start(seat.name)


@dataclass(frozen=True, slots=True)
class _Attachment:
    session: LiveSession
    seat: str
    guest: Guest

    @property
    def over(self) -> bool:
        return self.session.game.phase == "ended"

    def handle(self, message: messages.Move) -> None:
        if self.session.guests.get(self.seat) is self.guest:
            seat_moves.handle(self.session, self.seat, message)

    def leave(self) -> None:
        self.session.detach(self.seat, self.guest)
