"""Reserving and migrating the database, and running transactions on it, whichever kind it is."""

import asyncio
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Self, TypeVar

from sqlalchemy import Connection, func, select
from sqlalchemy.exc import DataError, IntegrityError, SQLAlchemyError

from ..errors import StoreError
from . import urls
from .sqlite import Sqlite

if TYPE_CHECKING:
    from .postgres import Postgres

T = TypeVar("T")

_THREADS = 4
# Any number that other users of the database are unlikely to pick.
_MIGRATION_LOCK = 0x52_49_50_50
_SCRUB_PATIENCE_SECONDS, _SCRUB_RETRY_SECONDS = 3.0, 1.0


class Database:
    """A SQLite file or a PostgreSQL database. It is not touched until it is used."""

    def __init__(self, url: str) -> None:
        self.url = urls.parse(url)
        self.name = urls.shown(self.url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        self._backend: Sqlite | Postgres
        if self.is_sqlite:
            self._backend = Sqlite(self.url)
        else:
            from . import postgres  # its driver is slow to load

            self._backend = postgres.Postgres(self.url)
        self._threads = ThreadPoolExecutor(_THREADS, "database")
        self._scrub_due = False
        self._scrubbing: asyncio.Task[None] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def reading(self) -> AbstractContextManager[Connection]:
        """A transaction that sees one snapshot, however long it takes."""
        return self._transaction(write=False, lengthy=True)

    def writing(self) -> AbstractContextManager[Connection]:
        """A transaction that commits at the end of the block. Keep it short: PostgreSQL's have limits."""
        return self._transaction(write=True, lengthy=False)

    async def read(self, work: Callable[..., T], *arguments: object) -> T:
        """Call `work(connection, *arguments)` in a short reading transaction, off the event loop."""
        return await self._in_thread(False, work, arguments)

    async def peek(self, work: Callable[..., T], *arguments: object) -> T:
        """`read`, for a few rows by key. SQLite finds those sooner than a thread can be asked to."""
        if not self.is_sqlite:
            return await self.read(work, *arguments)
        with self.reading() as connection:
            return work(connection, *arguments)

    async def write(self, work: Callable[..., T], *arguments: object) -> T:
        """Call `work(connection, *arguments)` and commit, off the event loop."""
        return await self._in_thread(True, work, arguments)

    async def check(self) -> None:
        """Raises `StoreError` if the database does not answer, or is read-only."""
        await self._in_thread(not self.is_sqlite, Connection.exec_driver_sql, ("SELECT 1",))

    async def scrub(self) -> bool:
        """Get what has been deleted out of a SQLite file and its log.

        Returns False if a long read, such as an export or a backup, holds that up. It is then done later.
        """
        if not isinstance(self._backend, Sqlite):
            return True
        self._scrub_due = True
        if self._scrubbing is None or self._scrubbing.done():
            self._scrubbing = asyncio.create_task(self._scrub(self._backend))
        done, _ = await asyncio.wait([self._scrubbing], timeout=_SCRUB_PATIENCE_SECONDS)
        return bool(done)

    def require_existing(self) -> None:
        """For commands that only read: SQLite would otherwise create an empty file."""
        if isinstance(self._backend, Sqlite) and not self._backend.path.is_file():
            raise StoreError(f"there is no database at {self.url.database}")

    def reserve(self, shared: bool = False) -> None:
        """Be the database's only server, or on PostgreSQL one of several that are all `shared`."""
        with self._explained():
            self._backend.reserve(shared)

    def displacement(self) -> StoreError | None:
        """The error to stop with, if another server took the database while this one was cut off from it."""
        presence = None if isinstance(self._backend, Sqlite) else self._backend.presence
        return StoreError(presence.refusal) if presence and presence.displaced else None

    def back_up(self, target: Path) -> None:
        """Copy a SQLite database, with or without a server running on it."""
        if not isinstance(self._backend, Sqlite):
            raise StoreError("back PostgreSQL up with its own tool: pg_dump --format=custom --file=FILE URL")
        self.require_existing()
        self._backend.back_up(target)

    def migrate(self, revision: str = "head") -> None:
        """Bring the schema up to date in one transaction. Processes that start together take turns."""
        from alembic import command, config, util

        settings = config.Config()
        settings.set_main_option("script_location", "ripplecut.migrations:")
        with self._transaction(write=True, lengthy=True) as connection:
            if not self.is_sqlite:
                connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")
                connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
            settings.attributes["connection"] = connection
            try:
                command.upgrade(settings, revision)
            except util.CommandError as error:
                raise StoreError(f"{self.name} is from a newer release or another program: {error}") from None

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._backend.close()

    async def _scrub(self, file: Sqlite) -> None:
        while self._scrub_due:
            self._scrub_due = False
            if not await asyncio.to_thread(file.empty_log):
                self._scrub_due = True
                await asyncio.sleep(_SCRUB_RETRY_SECONDS)

    async def _in_thread(self, write: bool, work: Callable[..., T], arguments: tuple[object, ...]) -> T:
        def call() -> T:
            with self._transaction(write, lengthy=False) as connection:
                return work(connection, *arguments)

        return await asyncio.get_running_loop().run_in_executor(self._threads, call)

    @contextmanager
    def _transaction(self, write: bool, lengthy: bool) -> Iterator[Connection]:
        with self._explained(), self._backend.transaction(write, lengthy) as connection:
            yield connection

    @contextmanager
    def _explained(self) -> Iterator[None]:
        """Turn the database's own failures into `StoreError`. Faults in the data pass as they are."""
        try:
            yield
        except (IntegrityError, DataError):
            raise
        except SQLAlchemyError as error:
            raise urls.unusable(self.url, error) from error
