"""Running studies. A process keeps nothing of them but the last half second's heartbeats.

Every change is in a transaction under the study's lock: read the state, let what is due happen, act, let what
follows happen, write. So any process may take any request, and a restart loses nothing.
"""

import asyncio
import logging
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from sqlalchemy import Connection

from ..errors import Refusal, Rejected, StoreError
from ..sessions import tokens
from ..sessions.commands import Command
from ..sessions.hub import Hub
from ..store import records
from . import assignment, checks, storage
from .keys import Keys
from .lifecycle import Person
from .state import Group
from .storage import Locked

T = TypeVar("T")
Action = Callable[[Locked], object]

_TICK_SECONDS = 0.4

log = logging.getLogger(__name__)


class _NoRoom(Exception):
    """The server has as many open sessions as it may."""


class Studies:
    def __init__(self, hub: Hub) -> None:
        self.hub = hub
        self._keys: Keys | None = None
        self._heard: defaultdict[str, set[int]] = defaultdict(set)
        self._waiting: dict[str, list[tuple[Action, asyncio.Future[Any]]]] = {}
        self._under_way: set[tuple[str, str]] = set()

    async def keys(self) -> Keys:
        if self._keys is None:
            self._keys = Keys(await self.hub.database.write(records.key, "studies"))
        return self._keys

    async def keep(self) -> None:
        """Run the clocks of the studies that have people in them."""
        while True:
            with suppress(StoreError):
                for id in await self.hub.database.read(storage.busy):
                    await self._tick(id)
            await asyncio.sleep(_TICK_SECONDS)

    async def create(self, source: str, simulated: bool) -> str:
        """Raises `Refusal` for a mistake in the study file."""
        design = await asyncio.to_thread(checks.check, source)
        return await self.hub.database.write(storage.create, source, design, simulated)

    def hear(self, id: str, number: int) -> None:
        """Note that a participant's page is open. The next change of the study stores it."""
        self._heard[id].add(number)

    async def act(self, id: str, number: int, action: Callable[[Locked, Person], object]) -> None:
        """Change the study through one participant, unless they have already left it."""

        def on_person(study: Locked) -> None:
            if person := study.state.people.get(number):
                action(study, person)
            else:
                storage.participant(study.connection, id, number)

        await self.change(id, on_person)

    async def change(self, id: str, action: Callable[[Locked], T]) -> T:
        """Raises `Unknown`, `StoreError`, or the action's refusal, which must come before any change."""
        outcome: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        if id not in self._waiting:
            self._waiting[id] = []
            self.hub.spawn(self._work(id))
        self._waiting[id].append((action, outcome))
        return await asyncio.shield(outcome)

    async def _work(self, id: str) -> None:
        """Whatever arrives during a transaction goes into the next one together, so a crowd costs little."""
        while batch := self._waiting[id]:
            self._waiting[id] = []
            try:
                outcomes = await self._commit(id, [action for action, _ in batch])
            except Exception as error:
                outcomes = [error] * len(batch)
            for (_, future), outcome in zip(batch, outcomes, strict=True):
                if isinstance(outcome, Exception):
                    future.set_exception(outcome)
                else:
                    future.set_result(outcome)
        del self._waiting[id]

    async def _commit(self, id: str, actions: Sequence[Action]) -> list[object]:
        keys, write, heard = await self.keys(), self.hub.database.write, self._heard.pop(id, set())
        try:
            outcomes, orders = await write(self._transact, id, keys, heard, actions, True)
        except _NoRoom:
            outcomes, orders = await write(self._transact, id, keys, heard, actions, False)
        for session, command in orders:
            if (order := (session, repr(command))) not in self._under_way:
                self._under_way.add(order)
                self.hub.spawn(self._command(session, command))
        return outcomes

    async def _tick(self, id: str) -> None:
        try:
            await self.change(id, lambda study: None)
        except StoreError:
            raise
        except storage.Unknown:
            pass  # it has just been deleted
        except Exception:
            log.exception("study %s cannot go on", id)

    async def _command(self, session: str, command: Command) -> None:
        try:
            with suppress(Rejected, StoreError):  # if it is still needed, the next tick orders it again
                await self.hub.command(session, command)
        finally:
            self._under_way.remove((session, repr(command)))

    def _transact(
        self,
        connection: Connection,
        id: str,
        keys: Keys,
        heard: Collection[int],
        actions: Sequence[Action],
        room: bool,
    ) -> tuple[list[object], list[tuple[str, Command]]]:
        study = Locked(connection, id, counting=self.hub.healthy)
        state = study.state
        state.room = room
        for number in state.people.keys() & heard:
            state.people[number].seen = state.now
        state.settle()
        outcomes = [_outcome(action, study) for action in actions]
        state.settle()
        for group in state.groups.values():
            if not group.session_id:
                group.session_id = self._open_session(study, group, keys)
        study.save()
        return outcomes, list(state.orders())

    def _open_session(self, study: Locked, group: Group, keys: Keys) -> str:
        treatment = study.design.treatments[group.treatment]
        settings = assignment.settings(study.design, treatment, group.period, group.places)
        try:
            id = self.hub.store_new(study.connection, settings).id
        except Rejected:
            raise _NoRoom from None
        # A person's seat is given its bot now, which then steps in at a timeout as well as at a takeover.
        seats = {
            k: {
                "token_hash": tokens.hashed(keys.seat(id, k)),
                "bot": place.valuation
                and assignment.bot(study.design, treatment, place, group.places).model_dump(),
            }
            for k, place in enumerate(group.places)
            if place.participant
        }
        host = records.session_change(id, host_token_hash=tokens.hashed(keys.host(id)))
        records.apply(study.connection, records.seat_changes(id, seats), host)
        return id


def _outcome(action: Action, study: Locked) -> object:
    try:
        return action(study)
    except (Refusal, Rejected, storage.Unknown) as refusal:
        return refusal
