"""A session in play: it feeds the rules from seats, bots, clocks and solvers, and tells the seats."""

import asyncio
import logging
import time
from collections.abc import Callable, Coroutine, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ripplecut.client import messages

from ..division.protocol import Think
from ..division.result import Conclusion
from ..errors import Rejected
from ..rules import bots
from ..rules.events import SERVER_FAULT, Asked, Ended, Event, Posed, Retracted, Started, TakenOver, TimedOut
from ..rules.game import Game, Seat
from ..rules.settings import BotSettings
from ..rules.transcript import Chain
from ..store import records
from ..store.writer import Writer
from . import metrics, solving, summary, views
from .clock import Deadlines
from .commands import Cancel, Command, Evict, Progress, TakeOver
from .journal import Journal
from .limits import REFUSALS_A_FRAME
from .links import REPLACED, Guest
from .workers import Workers

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Services:
    """What all live sessions share."""

    writer: Writer
    workers: Workers
    reachable_since: Callable[[Guest | None], float]
    spawn: Callable[[Coroutine[Any, Any, None]], "asyncio.Task[None]"]
    release: Callable[["LiveSession"], None]


class LiveSession:
    def __init__(
        self, id: str, game: Game, chain: Chain, players: Mapping[str, bots.Player], services: Services
    ) -> None:
        self.id, self.game = id, game
        self.guests: dict[str, Guest] = {}
        self.touched = time.monotonic()
        self._services, self._players = services, dict(players)
        self._journal = Journal(id, chain, services.writer, self.abandon)
        guests = self.guests
        self._deadlines = Deadlines(
            game.settings.answer_timeout,
            lambda seat: services.reachable_since(guests.get(seat)),
            self._expire,
        )
        self._thinking: asyncio.Task[None] | None = None
        self._playing: dict[str, asyncio.Task[None]] = {}
        self._abandoned = asyncio.get_running_loop().create_future()

    @property
    def idle(self) -> bool:
        """Whether nothing would be missed if it were dropped from memory."""
        busy = self.guests or self._thinking or self._playing or self._deadlines.ticking
        return not busy and self._journal.settled

    def resume(self) -> None:
        """Carry on from the stored events."""
        for seat in self.game.seats.values():
            if seat.bot and (joined := self.game.joining(seat.name, 0.0)):
                self._record(joined)
            self._prompt(seat, list(seat.open.values()))
        self._advance()

    def attach(
        self, name: str, resolution: float | None, guest: Guest, changes: Sequence[records.Change]
    ) -> "_Place":
        """Give the seat to a guest that `seating.admit` has let in, and store that function's `changes`."""
        seat, older = self.game.seats[name], self.guests.get(name)
        if changes:
            self._journal.change(*changes)
        if older and older is not guest:
            self._journal.then(older.dismiss, *REPLACED)
        self.guests[name] = guest
        if resolution is None and not seat.joined:
            self._journal.then(guest.dismiss, "hello_required", "the server restarted; say hello again")
            return _Place(self, name, guest)
        if resolution is not None and (joined := self.game.joining(name, resolution)):
            self._record(joined)
            self._rethink()
        self._tell(seat, views.welcome(self.id, self.game, seat))
        if self.game.ending:
            self._tell(seat, views.result(seat, self.game.ending, self._journal.chain.digest))
        elif seat.state != "playing":
            self._tell(seat, views.seat_closed(seat))
        else:
            self._send_queries(seat, list(seat.open.values()))
        self._advance()
        return _Place(self, name, guest)

    def detach(self, name: str, guest: Guest) -> None:
        if self.guests.get(name) is guest:
            del self.guests[name]
            self.touched = time.monotonic()
            self._journal.then(self._release_if_over)

    def handle(self, name: str, message: messages.Move) -> None:
        seat = self.game.seats[name]
        if isinstance(message, messages.Answers):
            self._take_answers(seat, message.answers)
        elif isinstance(message, messages.Retract):
            self._take_back(seat, message.id)
        else:
            self._tell(seat, messages.Error("bad_message", "this session takes only answers and retractions"))
        self._advance()

    async def obey(self, command: Command) -> Any:
        """Carry out a command, and return once its events are committed. Raises `Rejected`."""
        match command:
            case Progress():
                self._release_if_over()
                return summary.progress(self.game, self.guests, self._deadlines)
            case Evict():
                if guest := self.guests.pop(command.seat, None):
                    self._journal.then(guest.dismiss, "bad_token", "this link no longer works")
            case Cancel():
                self._record(Ended("cancelled", reason=command.reason))
            case TakeOver():
                await self._take_over(command)
        committed = asyncio.get_running_loop().create_future()
        self._journal.then(committed.set_result, None)
        await asyncio.wait([committed, self._abandoned], timeout=10, return_when=asyncio.FIRST_COMPLETED)
        if not committed.done():
            raise Rejected("unavailable", "the change is not stored yet; try again")
        self._release_if_over()
        return None

    def abandon(self) -> None:
        """Stop at once. What is stored stands, and the guests look for the session again."""
        if self._abandoned.done():
            return
        self._abandoned.set_result(None)
        self._journal.close()
        self._halt()
        self._services.release(self)
        while self.guests:
            self.guests.popitem()[1].orphan()

    def _release_if_over(self) -> None:
        if self.game.ending and not self.guests and not self._abandoned.done():
            self._journal.then(self._services.release, self)

    def _take_answers(self, seat: Seat, replies: Sequence[messages.Reply]) -> None:
        taken, fresh, refused = [], 0, []
        for reply in replies:
            try:
                if event := self.game.answer(seat.name, reply.id, reply.value, reply.point):
                    self._journal.append(event)
                    fresh += 1
                taken.append(reply.id)
            except Rejected as rejection:
                refused.append(views.error(seat, rejection, reply.id))
                if len(refused) == REFUSALS_A_FRAME:
                    refused.append(
                        messages.Error("too_large", "too many bad answers: the rest were not read")
                    )
                    break
        if fresh:
            metrics.answers.inc(fresh)
            self._deadlines.stop(seat.name)
            if seat.open:
                self._journal.then(self._start_clock, seat)
        for message in ([messages.Ack(taken)] if taken else []) + refused:
            self._tell(seat, message)

    def _take_back(self, seat: Seat, id: int) -> None:
        if id in seat.retracted:
            self._tell(seat, messages.Retracted(id))
            return
        try:
            self._record(self.game.retracting(seat.name, id))
        except Rejected as rejection:
            self._tell(seat, views.error(seat, rejection, id))

    async def _take_over(self, command: TakeOver) -> None:
        player = None
        if command.bot is not None:
            settings = BotSettings.model_validate(command.bot)
            player = await asyncio.to_thread(bots.bot, settings, f"{self.id} {command.seat}")
        self._record(TakenOver(command.seat))
        if player:
            self._players[command.seat] = player
            position = self.game.settings.names.index(command.seat)
            self._journal.change(records.seat_changes(self.id, {position: {"bot": command.bot}}))
        self._advance()

    def _expire(self, names: list[str]) -> None:
        for name in names:
            if self.game.seats[name].open and self.game.seats[name].state == "playing":
                self._record(TimedOut(name))
        self._advance()

    def _advance(self) -> None:
        """Do whatever the rules say is due, until they wait for a seat or a solver."""
        try:
            while not self._thinking and (due := self.game.due()):
                if not isinstance(due, Think | Conclusion):
                    self._record(due)
                elif solving.is_quick(due):
                    self._record(solving.outcome(due))
                else:
                    self._thinking = self._services.spawn(self._think(due))
        except Exception:
            self._fail()

    async def _think(self, due: Think | Conclusion) -> None:
        try:
            event = await solving.outcome_in(self._services.workers, due)
            self._thinking = None
            self._record(event)
        except Exception:
            self._fail()
        self._advance()

    def _rethink(self) -> None:
        """The answers have changed under the solver."""
        if self._thinking:
            self._thinking.cancel()
            self._thinking = None

    def _fail(self) -> None:
        log.exception("session %s failed", self.id)
        if self.game.ending:
            self.abandon()
        else:
            self._record(SERVER_FAULT)

    def _halt(self) -> None:
        self._rethink()
        self._deadlines.clear()
        for task in self._playing.values():
            task.cancel()
        self._playing.clear()

    def _record(self, event: Event) -> None:
        """Apply and store an event, and tell whom it concerns. Raises `Rejected` with nothing changed."""
        seats = self.game.seats
        lapsing = (
            {name: list(seat.open) for name, seat in seats.items()} if isinstance(event, Started) else {}
        )
        self.game.apply(event)
        self._journal.append(event)
        if isinstance(event, Asked):
            for name in dict.fromkeys(posed.seat for posed in event.queries):
                self._prompt(seats[name], list(seats[name].open.values()))
            return
        if changes := summary.changes(self.id, self.game, event, self._journal.chain.digest):
            self._journal.change(*changes)
        match event:
            case Started():
                self._withdraw(lapsing)
            case Retracted():
                self._rethink()
                self._tell(seats[event.seat], messages.Retracted(event.id))
                self._prompt(seats[event.seat], [seats[event.seat].open[event.again]])
            case TimedOut() | TakenOver():
                self._close_seat(seats[event.seat])
            case Ended():
                self._end(event)

    def _withdraw(self, lapsing: Mapping[str, list[int]]) -> None:
        self._deadlines.clear()
        for name, ids in lapsing.items():
            if ids:
                self._tell(self.game.seats[name], messages.Withdrawn(ids))

    def _close_seat(self, seat: Seat) -> None:
        self._deadlines.stop(seat.name)
        if seat.state == "stand-in":
            self._rethink()  # a certificate in the making would lack the mark
            self._prompt(seat, list(seat.open.values()))
        if seat.state == "stand-in" or self.game.settings.on_timeout != "fail":
            self._tell(seat, views.seat_closed(seat))

    def _end(self, event: Ended) -> None:
        self._halt()
        for name in self.guests:
            seat = self.game.seats[name]
            self._tell(seat, views.result(seat, event, self._journal.chain.digest))
        metrics.ended.labels(event.status).inc()
        log.info("session %s %s", self.id, event.status, extra={"session": self.id})
        self._release_if_over()

    def _prompt(self, seat: Seat, queries: Sequence[Posed]) -> None:
        if not queries:
            return
        if seat.bot or seat.state == "stand-in":
            self._journal.then(self._start_playing, seat)
        else:
            self._send_queries(seat, queries)
            self._journal.then(self._start_clock, seat)

    def _start_clock(self, seat: Seat) -> None:
        if seat.open and seat.state == "playing":
            self._deadlines.start(seat.name)

    def _start_playing(self, seat: Seat) -> None:
        if seat.open and seat.name not in self._playing:
            self._playing[seat.name] = self._services.spawn(self._play(seat))

    async def _play(self, seat: Seat) -> None:
        """Answer for a seat. Some valuations are slow, so they are asked off the event loop."""
        try:
            while seat.open:
                posed = next(iter(seat.open.values()))
                player = self._players.get(seat.name, bots.stand_in)
                reply = await asyncio.to_thread(player, posed.id, posed.query, seat.knowledge)
                if posed.id not in seat.open:  # withdrawn meanwhile
                    continue
                if event := self.game.answer(
                    seat.name, posed.id, *posed.fields(reply), seat.state == "stand-in"
                ):
                    self._journal.append(event)
            del self._playing[seat.name]
        except Exception:
            self._fail()
        self._advance()

    def _send_queries(self, seat: Seat, queries: Sequence[Posed]) -> None:
        if queries and (guest := self.guests.get(seat.name)):
            for ask in views.asks(self.game.round, seat, queries, self._deadlines.left(seat.name)):
                self._journal.then(guest.send, messages.encode(ask), len(ask.queries))

    def _tell(self, seat: Seat, message: messages.ServerMessage) -> None:
        if guest := self.guests.get(seat.name):
            if isinstance(message, messages.Error):
                metrics.errors.labels(message.code).inc()
            self._journal.then(guest.send, messages.encode(message))


@dataclass(frozen=True, slots=True)
class _Place:
    session: LiveSession
    seat: str
    guest: Guest

    @property
    def over(self) -> bool:
        return self.session.game.ending is not None

    def handle(self, message: messages.Move) -> None:
        if self.session.guests.get(self.seat) is self.guest:
            self.session.handle(self.seat, message)

    def leave(self) -> None:
        self.session.detach(self.seat, self.guest)
