"""A SQLite file: its transactions, its lock, its backups, and getting deleted text out of it."""

import os
import sqlite3
import tempfile
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout
from sqlalchemy import URL, Connection, Engine, Table, create_engine, event

from ..errors import StoreError
from . import urls

_BUSY_SECONDS = 5.0
# Commits wait while a checkpoint waits for readers, so it gives up soon and is tried again.
_CHECKPOINT_BUSY_SECONDS = 0.05


class Sqlite:
    def __init__(self, url: URL) -> None:
        self._url, self.path = url, Path(str(url.database)).resolve()
        self._reader, self._writer = _engine(url), _engine(url)
        # SQLite has one writer at a time, and its own way of waiting for a turn is to sleep and retry.
        self._turn = threading.Lock()
        self._lock = FileLock(f"{self.path}.lock", thread_local=False)

    @contextmanager
    def transaction(self, write: bool, lengthy: bool) -> Iterator[Connection]:
        # BEGIN is not left to one of SQLAlchemy's listeners, since having any slows every statement down.
        if write:
            with self._turn, self._writer.begin() as connection:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
                yield connection
        else:
            with self._reader.connect() as connection:
                connection.exec_driver_sql("BEGIN")
                yield connection

    def reserve(self, shared: bool) -> None:
        """A file is never shared. The lock goes with the process, however that ends."""
        if not self.path.parent.is_dir():
            raise StoreError(
                f"cannot open {urls.shown(self._url)}: the folder {self.path.parent} does not exist"
            )
        try:
            self._lock.acquire(timeout=0.5)
        except Timeout:
            raise StoreError(
                f"another Ripplecut server is already using {self.path}; several servers need PostgreSQL"
            ) from None
        except OSError as error:
            raise StoreError(f"cannot lock {self.path}: {error.strerror}") from None

    def empty_log(self) -> bool:
        """Move the write-ahead log, with its old copies of pages, into the file. False if it is in use."""
        try:
            with self._turn, closing(self._connect(_CHECKPOINT_BUSY_SECONDS)) as connection:
                busy, _, _ = connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
        except sqlite3.Error:
            return False
        return not busy

    def back_up(self, target: Path) -> None:
        """Write one snapshot to `target`, which changes only once the copy is whole and on the disk."""
        if target.resolve() in (Path(f"{self.path}{end}") for end in ("", "-wal", "-shm", ".lock")):
            raise StoreError(f"{target} is one of the database's own files; choose another name")
        if Path(f"{target}-wal").exists():
            raise StoreError(f"{target} is a database that is open, or was not closed; choose another name")
        try:
            with tempfile.TemporaryDirectory(prefix=".ripplecut-", dir=target.parent) as scratch:
                copy = Path(scratch) / "copy"
                copy.touch(0o600)  # it holds people's answers and the service's keys
                self._copy_to(copy)
                with copy.open("rb+") as file:
                    os.fsync(file.fileno())
                copy.replace(target)
        except OSError as error:
            raise StoreError(f"cannot write {target}: {error.strerror}") from None
        except sqlite3.Error as error:
            raise StoreError(f"cannot copy {self.path} to {target}: {error}") from None

    def close(self) -> None:
        self._reader.dispose()
        self._writer.dispose()
        self._lock.release()

    def _copy_to(self, copy: Path) -> None:
        with closing(self._connect(_BUSY_SECONDS)) as connection:
            if not connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'events'").fetchone():
                raise StoreError(f"{self.path} is not a Ripplecut database")
            # One read transaction. SQLite's backup interface would start again after each commit.
            connection.execute("VACUUM INTO ?", [str(copy)])

    def _connect(self, busy_seconds: float) -> sqlite3.Connection:
        return sqlite3.connect(f"{self.path.as_uri()}?mode=rw", busy_seconds, isolation_level=None, uri=True)


def rewrite(connection: Connection, *tables: Table) -> None:
    """On SQLite, move tables to fresh pages. No foreign key may refer to them.

    `secure_delete` zeroes a deleted row, but not the copy that it left behind if it once moved between pages.
    The pages of a dropped table are zeroed whole.
    """
    if connection.dialect.name != "sqlite":
        return
    run = connection.exec_driver_sql
    for name in (table.name for table in tables):
        query = "SELECT sql FROM sqlite_master WHERE tbl_name = ? AND sql IS NOT NULL ORDER BY type = 'index'"
        definitions = run(query, (name,)).scalars().all()
        run(f"CREATE TABLE rewritten AS SELECT * FROM {name}")
        run(f"DROP TABLE {name}")
        for definition in definitions:
            run(definition)
        run(f"INSERT INTO {name} SELECT * FROM rewritten")
        run("DROP TABLE rewritten")


def _engine(url: URL) -> Engine:
    arguments = {"timeout": _BUSY_SECONDS}
    engine = create_engine(url, connect_args=arguments, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: object) -> None:
        # Left to itself the driver would run reads and DDL outside any transaction.
        connection.isolation_level = None
        for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "secure_delete=ON"):
            connection.execute(f"PRAGMA {pragma}")

    return engine
