"""Opening, locking and migrating the database, and running transactions on it."""

import asyncio
import sqlite3
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any, Self, TypeVar

from filelock import FileLock, Timeout
from sqlalchemy import URL, Connection, Engine, create_engine, event, func, make_url, select
from sqlalchemy.exc import ArgumentError, DataError, DBAPIError, IntegrityError, SQLAlchemyError

from ..errors import StoreError

T = TypeVar("T")

_THREADS = 4
# Any numbers that other users of the database are unlikely to pick.
_MIGRATION_LOCK, _PRESENCE_LOCK = 0x52_49_50_50, 0x52_49_50_51

# Notice a database that has vanished without closing its sockets.
_POSTGRES_LINK = {"connect_timeout": 5, "keepalives_idle": 5, "keepalives_interval": 2, "keepalives_count": 3}
# A process that freezes in mid-transaction must not hold its locks for longer than its lease.
_POSTGRES_WRITER = "-c idle_in_transaction_session_timeout=4000 -c synchronous_commit=on"


class Database:
    """A SQLite file or a PostgreSQL database. It is not touched until it is used."""

    def __init__(self, url: str) -> None:
        self.url = _parse(url)
        self.is_sqlite = self.url.get_backend_name() == "sqlite"
        if self.is_sqlite:
            self._reader, self._writer = _sqlite(self.url, "BEGIN"), _sqlite(self.url, "BEGIN IMMEDIATE")
        else:
            self._reader, self._writer = _postgres(self.url, ""), _postgres(self.url, _POSTGRES_WRITER)
        # SQLite has one writer at a time, and its own way of waiting for a turn is to sleep and retry.
        self._turn: AbstractContextManager[Any] = threading.Lock() if self.is_sqlite else nullcontext()
        self._file_lock: FileLock | None = None
        self._presence: Connection | None = None
        self._threads = ThreadPoolExecutor(_THREADS, "database")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def name(self) -> str:
        return self.url.set(query={}).render_as_string(hide_password=True).replace("+psycopg", "")

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A transaction that sees one snapshot, however long it takes."""
        with self._explained(), self._reader.connect() as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """A transaction that commits at the end of the block. Keep it short."""
        with self._explained(), self._turn, self._writer.begin() as connection:
            yield connection

    async def read(self, work: Callable[..., T], *arguments: object) -> T:
        """Call `work(connection, *arguments)` in a reading transaction, off the event loop."""
        return await self._in_thread(self.reading, work, arguments)

    async def peek(self, work: Callable[..., T], *arguments: object) -> T:
        """`read`, for a few rows by key. SQLite finds those sooner than a thread can be asked to."""
        if not self.is_sqlite:
            return await self.read(work, *arguments)
        with self.reading() as connection:
            return work(connection, *arguments)

    async def write(self, work: Callable[..., T], *arguments: object) -> T:
        """Call `work(connection, *arguments)` and commit, off the event loop."""
        return await self._in_thread(self.writing, work, arguments)

    def require_existing(self) -> None:
        """For commands that only read: SQLite would otherwise create an empty file."""
        if self.is_sqlite and not Path(str(self.url.database)).is_file():
            raise StoreError(f"there is no database at {self.url.database}")

    def reserve(self) -> None:
        """Be the only server on a SQLite file. The lock goes with the process, however that ends."""
        if not self.is_sqlite:
            return
        path = Path(str(self.url.database)).resolve()
        if not path.parent.is_dir():
            raise StoreError(f"cannot open {self.name}: the folder {path.parent} does not exist")
        self._file_lock = FileLock(f"{path}.lock", thread_local=False)
        try:
            self._file_lock.acquire(timeout=0.5)
        except Timeout:
            raise StoreError(
                f"another Ripplecut server is already using {path}; several servers need PostgreSQL"
            ) from None
        except OSError as error:
            raise StoreError(f"cannot lock {path}: {error.strerror}") from None

    def shares_unawares(self, cooperating: bool) -> bool:
        """Announce this server to PostgreSQL. True if another is there and one of the two has no broker."""
        if self.is_sqlite:
            return False
        lock = func.pg_try_advisory_lock_shared if cooperating else func.pg_try_advisory_lock
        with self._explained():
            self._presence = self._reader.connect().execution_options(isolation_level="AUTOCOMMIT")
            return not self._presence.scalar(select(lock(_PRESENCE_LOCK)))

    def migrate(self, revision: str = "head") -> None:
        """Bring the schema up to date in one transaction. Processes that start together take turns."""
        from alembic import command, config, util

        settings = config.Config()
        settings.set_main_option("script_location", "ripplecut.migrations:")
        with self.writing() as connection:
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
        if self._presence:
            self._presence.invalidate()
        self._reader.dispose()
        self._writer.dispose()
        if self._file_lock:
            self._file_lock.release()

    async def _in_thread(
        self,
        transaction: Callable[[], AbstractContextManager[Connection]],
        work: Callable[..., T],
        arguments: tuple[object, ...],
    ) -> T:
        def call() -> T:
            with transaction() as connection:
                return work(connection, *arguments)

        return await asyncio.get_running_loop().run_in_executor(self._threads, call)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        """Turn the database's own failures into `StoreError`. Faults in the data pass as they are."""
        try:
            yield
        except (IntegrityError, DataError):
            raise
        except SQLAlchemyError as error:
            cause = str(error.orig if isinstance(error, DBAPIError) else error).strip().partition("\n")[0]
            raise StoreError(f"cannot use {self.name}: {cause}") from error


def _parse(text: str) -> URL:
    try:
        url = make_url(text.replace("postgres://", "postgresql://", 1))
    except (ArgumentError, ValueError):
        url = None
    if url is None or url.get_backend_name() not in ("sqlite", "postgresql"):
        raise StoreError("the database URL must be sqlite:///FILE or postgresql://USER@HOST/NAME")
    if url.get_backend_name() == "postgresql":
        return url.set(drivername="postgresql+psycopg")
    if url.database in (None, "", ":memory:"):
        raise StoreError(
            "a database in memory would lose its answers; name a file, as in sqlite:///ripplecut.db"
        )
    return url.set(drivername="sqlite")


def _sqlite(url: URL, begin: str) -> Engine:
    engine = create_engine(url, connect_args={"timeout": 5}, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        # Left to itself the driver would run reads and DDL outside any transaction.
        connection.isolation_level = None
        for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "secure_delete=ON"):
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def start(connection: Connection) -> None:
        connection.exec_driver_sql(begin)

    return engine


def _postgres(url: URL, options: str) -> Engine:
    arguments = {key: value for key, value in _POSTGRES_LINK.items() if key not in url.query}
    return create_engine(
        url,
        connect_args=arguments | {"options": f"{options} {url.query.get('options', '')}"},
        isolation_level="READ COMMITTED" if options else "REPEATABLE READ",
        pool_pre_ping=True,
        hide_parameters=True,
    )
