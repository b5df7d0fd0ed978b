"""A session in play: it feeds the rules from seats, bots, clocks and solvers, and tells the seats."""

import asyncio
import logging
import time
from collections.abc import Callable, Coroutine, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ripplecut.client import messages

from ..division.protocol import Think
from ..division.queries import Manner
from ..division.result import Conclusion
from ..errors import ProtocolError, Rejected
from ..rules import bots, events, reasons
from ..rules.events import Answered, Asked, Ended, Event, Posed
from ..rules.game import Game
from ..rules.seat import Seat
from ..rules.settings import BotSettings
from ..rules.transcript import Chain
from ..store import records
from ..store.writer import Writer
from . import metrics, solving, summary, trading, views
from .announcer import Announcer
from .clock import Alarm, Deadlines
from .commands import Cancel, Close, Command, Evict, Judge, Progress, TakeOver
from .journal import Journal
from .limits import REFUSALS_A_FRAME
from .links import REPLACED, Guest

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
        self._services, self._bots = services, dict(players)
        self._journal = Journal(id, chain, services.writer, self.abandon)
        guests = self.guests
        self._deadlines = Deadlines(
            game.settings.answer_timeout,
            lambda seat: services.reachable_since(guests.get(seat)),
            self._expire,
        )
        self._announcer = Announcer(id, game, guests, self._journal, self._deadlines)
        self._closing = Alarm(self._close_by_date)
        self._thinking: asyncio.Task[None] | None = None
        self._thinking_of: object = None
        self._playing: dict[str, asyncio.Task[None]] = {}
        self._suggesting: dict[str, asyncio.Task[None]] = {}
        self._stuck = False
        self._abandoned = asyncio.get_running_loop().create_future()

    @property
    def idle(self) -> bool:
        """Whether nothing would be missed if it were dropped from memory."""
        return not (self.guests or self.busy)

    @property
    def busy(self) -> bool:
        working = self._thinking or self._playing or self._deadlines.ticking
        return bool(working or (self._suggesting and self.guests)) or not self._journal.settled

    @property
    def long_lived(self) -> bool:
        """Whether its seats come and go, over days perhaps."""
        return self.game.phase in ("collecting", "negotiating")

    def resume(self) -> None:
        """Carry on from the stored events."""
        game = self.game
        if game.phase == "collecting":
            self._services.spawn(self._services.solvers.warm_up())
        for seat in game.seats.values():
            if seat.bot and (joined := game.joining(seat.name, Manner(moves=True))):
                self._record(joined)
            self._prompt(seat)
        self._closing.set(game.settings.closes if game.phase == "collecting" else None)
        self._advance()

    def attach(
        self, name: str, manner: Manner | None, guest: Guest, changes: Sequence[records.Change]
    ) -> "_Place":
        """Give the seat to a guest that `seating.admit` has let in, and store that function's `changes`."""
        seat, older = self.game.seats[name], self.guests.get(name)
        if changes:
            self._journal.change(*changes)
        if older and older is not guest:
            self._journal.then(older.dismiss, *REPLACED)
        self.guests[name] = guest
        if manner is None and not seat.joined:
            self._journal.then(guest.dismiss, "hello_required", "the server restarted; say hello again")
            return _Place(self, name, guest)
        if manner is not None and (joined := self.game.joining(name, manner)):
            self._record(joined)
        self._announcer.welcome(seat, (manner or seat.manner).moves)
        self._advance()
        self._announcer.standing(seat)
        return _Place(self, name, guest)

    def detach(self, name: str, guest: Guest) -> None:
        if self.guests.get(name) is guest:
            del self.guests[name]
            if guest.mqtt_client and guest.said_bye and self.long_lived:
                self._journal.change(records.unbinding(guest.mqtt_client))  # or each load would seat it
            self.touched = time.monotonic()
            self._release_if_over()

    def handle(self, name: str, message: messages.Move) -> None:
        seat = self.game.seats[name]
        try:
            match message:
                case messages.Answers():
                    self._take_answers(seat, message.answers)
                case messages.Retract() if message.id in seat.retracted:
                    self._announcer.tell(name, messages.Retracted(message.id))
                case messages.Retract():
                    self._record(self.game.retracting(name, message.id))
                case messages.Revise() if seat.draft and not seat.draft.given:
                    self._announcer.ask(seat)
                case messages.Revise():
                    self._record(self.game.revising(name))
                case _:
                    self._bargain(seat, message)
        except Rejected as rejection:
            id = message.id if isinstance(message, messages.Retract) else None
            self._announcer.tell(name, views.error(self.game, seat, rejection, id))
        self._advance()

    async def obey(self, command: Command) -> Any:
        """Carry out a command, and return once its events are committed. Raises `Rejected`."""
        try:
            if isinstance(command, Progress):
                return summary.progress(self.game, self.guests, self._deadlines)
            await self._carry_out(command)
            self._advance()
            committed = asyncio.get_running_loop().create_future()
            self._journal.then(committed.set_result, None)
            waits = [committed, self._abandoned]
            await asyncio.wait(waits, timeout=_COMMIT_SECONDS, return_when=asyncio.FIRST_COMPLETED)
            if not committed.done():
                raise Rejected("unavailable", "the change is not stored yet; try again")
            return None
        finally:
            self._release_if_over()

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
        """A session with a result is kept only while someone is there, even if it can still be traded."""
        if self.game.ending and not self.guests:
            self._journal.then(asyncio.get_running_loop().call_soon, self._release_if_idle)

    def _release_if_idle(self) -> None:
        if self.idle and self.game.phase == "ended":
            self._services.release(self)  # it cannot change, so a latecomer may still be served from it
        elif self.idle:
            self.abandon()

    async def _carry_out(self, command: Evict | Cancel | Close | Judge | TakeOver) -> None:
        game = self.game
        match command:
            case Evict():
                if guest := self.guests.pop(command.seat, None):
                    self._journal.then(guest.dismiss, "bad_token", "this link no longer works")
                if game.phase != "ended" and (game.settings.sealed or command.forget):
                    self._record(events.Reissued(command.seat, command.forget))
            case Cancel():
                self._record(Ended("cancelled", reason=command.reason, code="cancelled"))
            case Close():
                if command.what == "trading" and not game.ending:
                    raise Rejected("not_now", "there is no trading to close: the division is not made yet")
                if command.what != "answers" or game.status == "waiting":
                    self._record(events.Closed("host"))
            case Judge():
                self._bargain(game.seat(command.seat), messages.Verdict(command.verdict, command.note))
            case TakeOver():
                bot = None
                if command.bot is not None:
                    settings = BotSettings.model_validate(command.bot)
                    bot = await asyncio.to_thread(bots.Bot, settings, f"{self.id} {command.seat}")
                self._record(events.TakenOver(command.seat))
                if bot:
                    self._bots[command.seat] = bot
                    position = game.settings.names.index(command.seat)
                    self._journal.change(records.seat_changes(self.id, {position: {"bot": command.bot}}))

    def _take_answers(self, seat: Seat, replies: Sequence[messages.Reply]) -> None:
        game, taken, fresh, refused = self.game, [], 0, []
        revising = seat.draft is not None
        for reply in replies:
            try:
                if event := game.answering(
                    seat.name,
                    reply.id,
                    reply.value,
                    reply.point,
                    cannot=reply.cannot,
                    derived=reply.derived,
                    choice=reply.choice,
                ):
                    self._store_answer(event)
                    fresh += 1
                taken.append(reply.id)
            except Rejected as rejection:
                refused.append(views.error(game, seat, rejection, reply.id))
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
            self._announcer.tell(seat.name, message)
        if fresh:
            self._store_digest()
        if revising and not seat.draft:
            self._announcer.offers(seat)  # its gains have changed

    def _store_answer(self, event: Answered) -> None:
        self._journal.append(self.game.apply(event))

    def _store_digest(self) -> None:
        if negotiation := self.game.negotiation:
            self._journal.change(summary.standing(self.id, negotiation, self._journal.chain.digest))

    def _bargain(self, seat: Seat, move: trading.Move) -> None:
        if isinstance(move, messages.Suggest) and seat.name in self._suggesting:
            return  # the reply is on its way
        outcome = trading.event_for(self.game, seat, move)
        if not isinstance(outcome, events.Bargaining):
            self._announcer.tell(seat.name, outcome)
            return
        self._record(outcome)
        if isinstance(outcome, events.Suggested):
            self._suggesting[seat.name] = self._services.spawn(self._suggest(seat))

    async def _suggest(self, seat: Seat) -> None:
        reply = await trading.suggestions(self.game, seat, self._services.solvers)
        del self._suggesting[seat.name]
        self._announcer.tell(seat.name, reply)

    def _expire(self, names: list[str]) -> None:
        for name in names:
            if (seat := self.game.seats[name]).open and self.game.waits_for(seat):
                self._record(events.TimedOut(name))
        self._advance()

    def _close_by_date(self) -> None:
        if self.game.phase == "collecting":
            self._record(events.Closed("date"))
            self._advance()

    def _advance(self) -> None:
        """Do whatever the rules say is due, until they wait for a seat or a solver."""
        while not (self._stuck or self._abandoned.done()):
            try:
                if not self._take_step():
                    break
            except Exception as error:
                self._fail(error)
        self._announcer.changes()

    def _take_step(self) -> bool:
        game = self.game
        if self._thinking and self._thinking_of not in (self._basis(True), self._basis(False)):
            self._rethink()
        if game.phase == "negotiating" and (move := trading.bot_move(game, self._bots)):
            self._record(move)
        elif self._thinking or (due := solving.due(game)) is None:
            return False
        elif type(due) is Asked and game.phase == "running":
            self._record(due)
            return False  # nothing more is due until the round has its answers
        elif not isinstance(due, Think | Conclusion):
            self._record(due)
        elif isinstance(due, Conclusion) and solving.is_quick(due):
            self._record(game.concluding(solving.result_of(due)))
        else:
            self._thinking, self._thinking_of = (
                self._services.spawn(self._think(due)),
                self._basis(isinstance(due, Think)),
            )
        return True

    def _basis(self, of_plan: bool) -> object:
        """All that a plan or a certificate rests on. A plan is not touched by an unfinished revision."""
        game = self.game
        if of_plan:
            return game.phase, game.restarts
        unseated = sum(seat.state != "playing" for seat in game.seats.values())
        return game.phase, game.restarts, game.queries, game.open, unseated

    async def _think(self, due: Think | Conclusion) -> None:
        solvers = self._services.solvers
        try:
            event = (
                await solvers.plan(due)
                if isinstance(due, Think)
                else self.game.concluding(await solvers.result(due))
            )
            self._thinking = None
            self._record(event)
        except Exception as error:
            self._thinking = None
            self._fail(error)
        self._advance()
        self._release_if_over()

    def _rethink(self) -> None:
        if self._thinking:
            self._thinking.cancel()
            self._thinking = None

    def _fail(self, error: Exception, code: str = "server_fault", seats: Sequence[str] = ()) -> None:
        game, detail = self.game, None
        if isinstance(error, ProtocolError):
            code, detail = error.code, error.message
        log.error("session %s failed: %s", self.id, detail or code, exc_info=error)
        if not game.ending:
            self._record(reasons.failure(game.settings, code, seats, detail))
        elif game.negotiation and game.negotiation.redivision:
            self._record(events.Proposed(game.negotiation.redivision.id, code=code))
        else:
            self._stuck = True  # the result that is stored stands, and the next load tries again

    def _halt(self) -> None:
        self._rethink()
        self._deadlines.clear()
        self._closing.set(None)
        for tasks in (self._playing, self._suggesting):
            while tasks:
                tasks.popitem()[1].cancel()

    def _record(self, event: Event) -> None:
        """Apply and store an event, and tell whom it concerns. Raises `Rejected` with nothing changed."""
        game = self.game
        before = self._announcer.before(event)
        self._journal.append(event := game.apply(event))
        if type(event) is Asked:  # by far the most frequent, and it concerns only those who are asked
            self._store_digest()
            for name in dict.fromkeys([posed.seat for posed in event.queries]):
                self._prompt(game.seats[name])
            return
        if changes := summary.changes(self.id, game, event, self._journal.chain.digest):
            self._journal.change(*changes)
        for name in self._announcer.after(event, before):
            self._deadlines.stop(name)
        match event:
            case events.Retracted():
                self._prompt(game.seats[event.seat], [game.seats[event.seat].open[event.again]])
            case events.Revising() | events.TimedOut() | events.TakenOver():
                self._deadlines.stop(event.seat)
                self._prompt(game.seats[event.seat])
            case events.Started():
                self._deadlines.clear()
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
            self._release_if_over()

    def _prompt(self, seat: Seat, queries: Sequence[Posed] | None = None) -> None:
        if not seat.open:
            return
        if seat.bot or seat.state == "stand-in":
            self._journal.then(self._start_playing, seat)
        else:
            self._announcer.ask(seat, queries)
            self._journal.then(self._start_clock, seat)

    def _start_clock(self, seat: Seat) -> None:
        if seat.open and self.game.waits_for(seat):
            self._deadlines.start(seat.name)

    def _start_playing(self, seat: Seat) -> None:
        if seat.open and seat.name not in self._playing:
            self._playing[seat.name] = self._services.spawn(self._play(seat))

    async def _play(self, seat: Seat) -> None:
        """Answer for a seat. Some valuations are slow, so they are asked off the event loop."""
        game = self.game
        try:
            while seat.open:
                posed, bot = next(iter(seat.open.values())), self._bots.get(seat.name)
                guess = partial(bots.stand_in, posed.id, posed.query, seat.current.knowledge)
                reply = await asyncio.to_thread(bot.deciding(posed, game, self._bots) if bot else guess)
                if posed.id in seat.open:  # or it was withdrawn meanwhile
                    cannot = bool(bot and game.phase == "collecting" and bot.cannot(posed, game.cells))
                    stand_in = seat.state == "stand-in"
                    self._store_answer(posed.answered(reply, stand_in=stand_in, cannot=cannot))
        except Exception as error:
            self._fail(error, "bot_error", [seat.name])
        self._playing.pop(seat.name, None)
        self._store_digest()
        self._advance()
        self._release_if_over()


@dataclass(frozen=True, slots=True)
class _Place:
    session: LiveSession
    seat: str
    guest: Guest

    @property
    def over(self) -> bool:
        return self.session.game.phase == "ended"

    def handle(self, message: messages.Move) -> None:
        if self.session.guests.get(self.seat) is self.guest:
            self.session.handle(self.seat, message)

    def leave(self) -> None:
        self.session.detach(self.seat, self.guest)
