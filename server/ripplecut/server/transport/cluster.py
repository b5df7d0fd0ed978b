"""This process as one of several: it keeps its lease, and takes over from those that lose theirs."""

import asyncio
import logging
import time
from contextlib import suppress

from sqlalchemy import Connection, func, select

from ..errors import StoreError
from ..sessions.hub import Hub
from ..store import leases
from ..store.leases import LEASE_SECONDS
from .broker import Broker
from .relay import Relay

_TICK = 0.5

log = logging.getLogger(__name__)


class Cluster(Relay):
    def __init__(self, hub: Hub, broker: Broker, own_id: str, key: bytes) -> None:
        super().__init__(hub, broker, own_id, key)
        self._alive = {own_id}
        self._renewed = self._unbroken_since = -LEASE_SECONDS
        self._changed = asyncio.Event()

    @property
    def steady(self) -> bool:
        return time.monotonic() - self._renewed < LEASE_SECONDS * 0.7

    @property
    def is_first(self) -> bool:
        return self._id == min(self._alive)

    @property
    def in_touch(self) -> bool:
        """Whether every other process is heard from, so that any seat's answer could reach us."""
        recently = time.monotonic() - 3 * _TICK
        return all(self._channel.heard.get(peer, 0) > recently for peer in self._alive - {self._id})

    def hold(self, connection: Connection) -> bool:
        return leases.hold(connection, self._id)

    async def claim(self, session: str) -> str | None:
        return await self._hub.database.write(leases.claim, session, self._id)

    async def join(self) -> None:
        self._hub.join(self)
        await self._hub.database.write(leases.enrol, self._id)
        await self._tick()
        self._hub.spawn(self._keep_lease())
        self._hub.spawn(self._adopt())

    async def resign(self) -> None:
        """Hand the sessions over at once. Call it when nothing more will be written."""
        with suppress(StoreError, TimeoutError):
            await asyncio.wait_for(self._hub.database.write(leases.resign, self._id), 3)

    async def _keep_lease(self) -> None:
        while True:
            await asyncio.sleep(_TICK)
            with suppress(StoreError):
                await self._tick()

    async def _adopt(self) -> None:
        while True:
            with suppress(TimeoutError):
                await asyncio.wait_for(self._changed.wait(), LEASE_SECONDS)
            self._changed.clear()
            await self._hub.adopt()

    async def _tick(self) -> None:
        began = time.monotonic()
        if not self.steady:
            self._unbroken_since = began
        # After the database was away everyone looks dead, so let the others renew before judging them.
        judge = began - self._unbroken_since > 4 * _TICK
        # Not on the database's own threads, where it would queue behind a crowd of hellos.
        held = await asyncio.to_thread(self._renew)
        if not held:
            log.warning("this process lost its lease, and gives up its sessions")
            # Nothing from the old lease may be written under the new one.
            await self._hub.abandon_all()
            await self._hub.database.write(leases.enrol, self._id)
        self._renewed = began
        alive = await asyncio.to_thread(self._look_around, judge)
        if self._alive - alive or not held:
            self._changed.set()
        self._alive = alive | {self._id}
        self.keep_to(self._alive)

    def _renew(self) -> bool:
        with self._hub.database.writing() as connection:
            return leases.renew(connection, self._id)

    def _look_around(self, judge: bool) -> set[str]:
        with self._hub.database.writing() as connection:
            if judge:
                leases.reap(connection)
            alive = leases.alive(connection)
            asked, now = time.perf_counter(), connection.execute(select(func.clock_timestamp())).scalar_one()
            self._hub.hello_clock.follow(asked, now.timestamp(), time.perf_counter())
            return alive
