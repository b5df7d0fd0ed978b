"""All the sessions of one process: creating them, finding them, and bringing them back from the store."""

import asyncio
import logging
import secrets
import time
from collections.abc import Callable, Coroutine, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from sqlalchemy import Connection, RowMapping

from ripplecut.client.valuations import ValuationError

from ..division.queries import Manner
from ..errors import Moved, Refusal, Rejected, StoreError
from ..logic import bots, polled, transcript
from ..logic.events import Event, Planned
from ..logic.game import Game
from ..logic.recovery import restore
from ..logic.settings import BotSettings, Settings
from ..logic.transcript import Chain
from ..store import Database, links, records
from ..store.lookups import Lookups
from ..store.writer import Writer
from . import limits, metrics, seating, tokens
from .clock import Uptime, timestamp
from .commands import Cancel, Command, Evict, Progress
from .limits import Capacity
from .links import Attach, Attachment, Guest, Peers
from .live import LiveSession, Services
from .solving import Solvers

_FORWARDS = 4
_FEW_LINES = 2  # a new session has only its header

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Created:
    """A new session with its tokens, which are never seen again. A bot's seat has none."""

    id: str
    host_token: str
    seat_tokens: list[str | None]


class Hub:
    """Make it on the event loop, and run `keep` for as long as it serves."""

    def __init__(self, database: Database, capacity: Capacity) -> None:
        self.database, self.capacity = database, capacity
        self.peers: Peers | None = None
        self.broker_carries: Callable[[], bool] = lambda: True
        self.rejoin_mqtt: Callable[[str, str, Attach], None] = lambda client, token_hash, attach: None
        self.sessions: dict[str, LiveSession] = {}
        self.turn = asyncio.Lock()
        """Held while a frame with many answers is applied, so that other traffic gets in between two."""
        self.hello_clock = seating.HelloClock()
        self._evictions = 0
        self._loading: dict[str, asyncio.Task[LiveSession | str]] = {}
        self._tasks: set[asyncio.Task[Any]] = set()
        self._writer = Writer(database, metrics.commits.observe)
        self._seats = Lookups(database, records.seats_by_token)
        self.solvers = Solvers(capacity.solver_seconds)
        self.uptime = Uptime(lambda: self.healthy)
        self._broker_uptime = Uptime(lambda: self.broker_carries())
        self._services = Services(
            self._writer, self.solvers, self._reachable_since, self.spawn, self._release
        )
        metrics.sessions.set_function(lambda: len(self.sessions))
        metrics.database_up.set_function(lambda: not self._writer.failing)

    @property
    def healthy(self) -> bool:
        return not self._writer.failing and (self.peers is None or self.peers.steady)

    def spawn(self, work: Coroutine[Any, Any, Any]) -> "asyncio.Task[Any]":
        """Run something in the background until it ends or the hub closes."""
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    async def keep(self) -> None:
        """Carry on the sessions that were in play, and drop from memory those that nobody attends."""
        self.spawn(self.uptime.watch())
        self.spawn(self.hello_clock.watch())
        self.spawn(self._broker_uptime.watch())
        while not await self.adopt():
            await asyncio.sleep(1)
        while True:
            await asyncio.sleep(limits.IDLE_SECONDS / 4)
            for session in list(self.sessions.values()):
                if session.idle and time.monotonic() - session.touched > limits.IDLE_SECONDS:
                    session.abandon()
            await self._wake_due()

    async def _wake_due(self) -> None:
        """Load the sessions whose clocks are about to run out, though nobody attends them."""
        with suppress(StoreError):
            for id in await self.database.read(records.waking, time.time() + limits.IDLE_SECONDS / 2):
                with suppress(Rejected):
                    await self._find(id)

    async def adopt(self) -> bool:
        """Load the sessions in play that no process drives. Returns False if the database is away."""
        try:
            for id in await self.database.read(records.in_play, self.peers is not None):
                with suppress(Rejected):
                    await self._find(id)
        except StoreError:
            return False
        await self._wake_due()
        return True

    def join(self, peers: Peers) -> None:
        """Be one of several processes, which writes only while it holds its lease."""
        self.peers, self._writer.fence = peers, peers.hold

    async def abandon_all(self) -> None:
        for task in self._loading.values():
            task.cancel()
        for session in list(self.sessions.values()):
            session.abandon()
        await self._writer.drain()

    async def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        await self._writer.close()
        self.solvers.close()

    async def create(
        self,
        settings: Settings,
        also: Callable[[Connection, Created], None] | None = None,
        plan: Planned | None = None,
    ) -> Created:
        """Store a new session, with `also` in its transaction. Raises `Refusal`, `Rejected`, `StoreError`."""
        await check_new(settings)
        answers: list[Event] = []
        if any(seat.polled for seat in settings.seats):
            settings, answers = await asyncio.to_thread(polled.entered, settings, plan)

        def store(connection: Connection) -> Created:
            created = self.store_new(connection, settings, answers)
            if also:
                also(connection, created)
            return created

        created = await self.database.write(store)
        await self.wake(created.id, settings)
        return created

    def store_new(self, connection: Connection, settings: Settings, first: Sequence[Event] = ()) -> Created:
        """Create a session inside the caller's transaction. Call `wake` after the commit.

        `first` are the events that it starts with.
        """
        if records.count_open(connection) >= self.capacity.sessions:
            raise Rejected("unavailable", f"this server already has {self.capacity.sessions} open sessions")
        id = secrets.token_hex(8)
        created = Created(id, tokens.new(), [None if seat.bot else tokens.new() for seat in settings.seats])
        session = {
            "id": id,
            "title": settings.title,
            "protocol": settings.protocol,
            "settings": settings.public(),
            "host_token_hash": tokens.hashed(created.host_token),
            "created": transcript.now(),
            "status": "waiting",
            "wakes": _wakes(settings),
        }
        seats = [
            records.seat_row(
                id,
                k,
                seat.name,
                token and tokens.hashed(token),
                bot=seat.bot_settings and seat.bot_settings.model_dump(),
                joined=seat.polled,
            )
            for k, (seat, token) in enumerate(zip(settings.seats, created.seat_tokens, strict=True))
        ]
        chain = Chain()
        records.create(connection, session, seats, chain.begin(id, settings), *map(chain.extend, first))
        return created

    async def wake(self, id: str, settings: Settings) -> None:
        """Seat a new session's bots and watch its closing date. Any other sleeps until the first hello."""
        if settings.closes or any(seat.bot or seat.polled for seat in settings.seats):
            with suppress(StoreError):
                await self._find(id)

    async def seat(self, token_hash: str, manner: Manner | None, guest: Guest, hello: bool) -> Attachment:
        """Give a guest the seat of a token, in whichever process drives its session."""
        while True:
            evictions = self._evictions
            row = await self._seats.find(token_hash)
            if row is None:
                raise Rejected(
                    "bad_token", "this token belongs to no seat: the link is wrong, reissued or deleted"
                )
            found = await self._find(row["session_id"])
            # If any link was reissued while we waited, it may have been this one, so look it up again.
            if evictions == self._evictions:
                break
        if isinstance(found, LiveSession):
            if row["withheld"]:
                found.game.seats[row["name"]].withheld = True
            changes = seating.admit(row, found.guests.get(row["name"]), guest, hello)
            return found.attach(row["name"], manner, guest, changes)
        if guest.ended or not (self.peers and guest.direct):
            raise Moved  # the broker reaches the driver as well as it reaches us
        return self.peers.visit(found, token_hash, manner, guest, hello)

    async def command(self, id: str, command: Command, forward: bool = True) -> Any:
        """Have the session's driver carry out a command. Raises `Rejected` or `StoreError`."""
        for _ in range(_FORWARDS):
            found = await self._find(id)
            if isinstance(found, LiveSession):
                self._evictions += isinstance(command, Evict)
                return await found.obey(command)
            if not (self.peers and forward):
                raise Moved
            with suppress(Moved):
                return await self.peers.command(found, id, command)
        raise Rejected("unavailable", "the session is moving to another process; try again")

    async def progress(self, id: str) -> dict[str, Any] | None:
        """`round`, and for each seat `connected`, `answered`, `open` and `waiting_for`; None if unknown."""
        with suppress(Rejected, StoreError):
            progress: dict[str, Any] = await self.command(id, Progress())
            return progress
        return None

    async def reissue(self, id: str, name: str, token: str | None, forget: bool = False) -> None:
        """Turn away a name's holder in all periods, and give it to `token` or leave it to be claimed."""
        # Until its holder is gone and their answers are hidden, the name is nobody's.
        mark = links.unusable()
        for seat in await self.database.write(links.revoke, id, name, mark):
            await self.command(seat["session_id"], Evict(name, forget))
        await self.database.write(links.hand_over, id, name, mark, token and tokens.hashed(token))

    async def delete(self, id: str, reason: str = "the host deleted the session") -> None:
        try:
            await self.command(id, Cancel(reason))
        except Rejected as rejection:
            if rejection.code == "unavailable":
                raise
        await self.database.write(records.remove, id)
        if session := self.sessions.get(id):
            session.abandon()

    async def drives(self, id: str) -> bool:
        """Whether this process drives the session, having taken it on if no other did."""
        return isinstance(await self._find(id), LiveSession)

    async def _find(self, id: str) -> LiveSession | str:
        """The session itself, or the id of the process that drives it."""
        while (session := self.sessions.get(id)) is None:
            if id not in self._loading:
                self._loading[id] = self.spawn(self._load(id))
                self._loading[id].add_done_callback(lambda _: self._loading.pop(id))
            loading = self._loading[id]
            await asyncio.wait([loading])
            # It may have been cancelled, or dropped again while we waited for our turn.
            if not loading.cancelled() and (
                isinstance(found := loading.result(), str) or found.game.phase == "ended"
            ):
                return found
        session.touched = time.monotonic()
        return session

    async def _load(self, id: str) -> LiveSession | str:
        if self.peers and (driver := await self.peers.claim(id)):
            return driver
        # A new session without bots is quick to load on the event loop. Any other is restored in a thread.
        rows, lines = await self.database.peek(_stored, id, _FEW_LINES)
        if len(lines) < _FEW_LINES and not any(row["bot"] for row in rows):
            game, chain, players = _recover(id, rows, lines)
        else:
            rows, lines = await self.database.read(_stored, id, None)
            game, chain, players = await asyncio.to_thread(_recover, id, rows, lines)
        self.sessions[id] = session = LiveSession(id, game, chain, players, self._services)
        session.resume()
        for row in rows:
            if row["mqtt_client"] and game.phase != "ended":
                attach = partial(session.attach, row["name"], None, changes=())
                self.rejoin_mqtt(row["mqtt_client"], row["token_hash"], attach)
        return session

    def _release(self, session: LiveSession) -> None:
        if self.sessions.get(session.id) is session:
            del self.sessions[session.id]

    def _reachable_since(self, guest: Guest | None) -> float:
        direct = guest is not None and guest.direct
        return self.uptime.since() if direct else max(self.uptime.since(), self._broker_uptime.since())


async def check_new(settings: Settings) -> None:
    """Raise `Refusal` for what valid settings may still have wrong: a date in the past, or a bot's values."""
    if settings.closes and timestamp(settings.closes) <= time.time():
        raise Refusal("closes", "has passed already")
    polled.check(settings)
    if any(seat.bot for seat in settings.seats):
        await asyncio.to_thread(_check_bots, settings)


def _wakes(settings: Settings) -> float | None:
    """From when a session that collects answers must be in memory, to watch its clocks."""
    if settings.cake.cells and settings.answer_timeout:
        return 0.0
    return timestamp(settings.closes) if settings.closes else None


def _check_bots(settings: Settings) -> None:
    for position, seat in enumerate(settings.seats):
        try:
            if seat.bot_settings:
                bots.Bot(seat.bot_settings, "")
        except ValuationError as error:
            raise Refusal(f"seats[{position}].bot.valuation", str(error)) from None


def _stored(connection: Connection, id: str, most: int | None) -> tuple[Sequence[RowMapping], list[str]]:
    if records.session(connection, id) is None:
        raise Rejected("bad_token", "the session has been deleted")
    return records.seats_of(connection, id), records.lines(connection, id, 0, most)


def _recover(
    id: str, seats: Sequence[RowMapping], lines: list[str]
) -> tuple[Game, Chain, dict[str, bots.Bot]]:
    try:
        game, chain = restore(lines)
        players = {
            seat["name"]: bots.Bot(BotSettings.model_validate(seat["bot"]), f"{id} {seat['name']}")
            for seat in seats
            if seat["bot"] is not None and game.phase != "ended"
        }
    except Exception:
        log.exception("session %s cannot be restored", id)
        raise Rejected("damaged", "the stored events of this session are damaged") from None
    return game, chain, players
