"""Reads by key that share a query. When a crowd arrives, a transaction for each hello would set its pace."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from typing import Generic, TypeVar

from sqlalchemy import Connection

from .database import Database

T = TypeVar("T")

_KEYS_A_QUERY = 100


class Lookups(Generic[T]):
    """Whatever is asked during one query goes into the next, so no reply is older than its question."""

    def __init__(
        self, database: Database, query: Callable[[Connection, Sequence[str]], Mapping[str, T]]
    ) -> None:
        self._database, self._query = database, query
        self._waiting: list[tuple[str, asyncio.Future[T | None]]] = []
        self._reading: asyncio.Task[None] | None = None

    async def find(self, key: str) -> T | None:
        """Raises `StoreError`."""
        found: asyncio.Future[T | None] = asyncio.get_running_loop().create_future()
        self._waiting.append((key, found))
        if self._reading is None or self._reading.done():
            self._reading = asyncio.create_task(self._read())
        return await found

    async def _read(self) -> None:
        while batch := self._waiting[:_KEYS_A_QUERY]:
            try:
                rows = await self._database.peek(self._query, [key for key, _ in batch])
            except Exception as error:
                # Those who came meanwhile too, or each batch would wait out a dead database in its turn.
                failed, self._waiting = self._waiting, []
                for _, found in failed:
                    if not found.cancelled():
                        found.set_exception(error)
                return
            del self._waiting[: len(batch)]
            for key, found in batch:
                if not found.cancelled():
                    found.set_result(rows.get(key))
