"""The one thread that appends events. Whatever arrives during a commit goes into the next one together."""

import asyncio
import logging
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain
from queue import SimpleQueue

import msgspec
from sqlalchemy import Connection

from ..errors import StoreError
from . import records
from .database import Database
from .records import Change

_INSERT = "INSERT INTO events (session_id, seq, type, line)"
_INSERT_FROM_JSON = (
    f"{_INSERT} SELECT r->>0, (r->>1)::int, r->>2, r->>3 FROM jsonb_array_elements(%s::jsonb) AS r"
)
_ROWS_A_STATEMENT = 128
# Under load a short wait makes commits fewer and larger. A lone session never waits.
_CROWD, _LINGER_SECONDS = 8, 0.005
_RETRY_SECONDS = 0.25
_HANG_SECONDS = 5.0

log = logging.getLogger(__name__)


@dataclass(slots=True)
class Append:
    """One session's next events, and the changes to other tables that must be committed with them."""

    done: Callable[[bool], None]
    """Called on the event loop: with True once committed, with False if the log has moved on without us."""
    rows: list[tuple[str, int, str, str]] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)


class Writer:
    """Commits appends, and holds on to them for as long as the database is away.

    A session submits its next append only when the last is done, so a refused one has no successors.
    """

    def __init__(self, database: Database, on_commit: Callable[[float], None]) -> None:
        self.fence: Callable[[Connection], bool] = lambda connection: True
        """Asked inside each transaction whether this process may still write."""
        self._refused = False
        self._began: float | None = None
        self._database, self._on_commit = database, on_commit
        self._loop = asyncio.get_running_loop()
        self._queue: SimpleQueue[list[Append] | None] = SimpleQueue()
        self._waiting: list[Callable[[], Append]] = []
        self._busy = False
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._work, name="writer", daemon=True)
        self._thread.start()

    @property
    def failing(self) -> bool:
        """Whether commits fail, or one hangs."""
        began = self._began
        return self._refused or (began is not None and time.monotonic() - began > _HANG_SECONDS)

    def submit(self, take: Callable[[], Append]) -> None:
        """Ask for a place in the next commit. `take` is called when it begins, so late events get in."""
        self._waiting.append(take)
        if not self._busy:
            self._busy = True
            self._loop.call_soon(self._dispatch)

    async def drain(self) -> None:
        """Wait until everything submitted so far is committed or refused."""
        drained = asyncio.Event()
        self.submit(lambda: Append(lambda _: drained.set()))
        await drained.wait()

    async def close(self, patience: float = 3.0) -> None:
        """Commit what is waiting, if the database allows. What is left was never acknowledged."""
        deadline = time.monotonic() + patience
        while self._busy and time.monotonic() < deadline:
            await asyncio.sleep(0.01)
        self._closing.set()
        self._queue.put(None)
        await asyncio.to_thread(self._thread.join, patience)

    def _dispatch(self) -> None:
        waiting, self._waiting = self._waiting, []
        self._busy = bool(waiting)
        if waiting:
            self._queue.put([take() for take in waiting])

    def _report(self, batch: Sequence[Append], stored: Sequence[bool], seconds: float) -> None:
        self._on_commit(seconds)
        for append, outcome in zip(batch, stored, strict=True):
            try:
                append.done(outcome)
            except Exception:
                log.exception("a session failed after its commit")
        if len(batch) < _CROWD:
            self._dispatch()
        else:
            self._loop.call_later(_LINGER_SECONDS, self._dispatch)

    def _work(self) -> None:
        while (batch := self._queue.get()) is not None:
            self._began = began = time.monotonic()
            together = self._commit(batch)
            stored = [together or self._commit([append]) or self._is_stored(append) for append in batch]
            self._began = None
            if not self._closing.is_set():
                self._loop.call_soon_threadsafe(self._report, batch, stored, time.monotonic() - began)

    def _commit(self, batch: Sequence[Append]) -> bool:
        def write(connection: Connection) -> bool:
            if not self.fence(connection):
                return False
            rows = [row for append in batch for row in append.rows]
            _insert(connection, rows)
            records.apply(connection, *(change for append in batch for change in append.changes))
            return True

        return self._persist(write)

    def _is_stored(self, append: Append) -> bool:
        """A commit can succeed although its reply is lost. The hash in a line vouches for all before it."""
        if not append.rows:
            return False
        session, seq, _, line = append.rows[-1]
        return self._persist(lambda connection: records.lines(connection, session, seq, 1) == [line])

    def _persist(self, work: Callable[[Connection], bool]) -> bool:
        """Try until the database gives a verdict."""
        while not self._closing.is_set():
            try:
                with self._database.writing() as connection:
                    outcome = work(connection)
            except StoreError as error:
                if not self._refused:
                    log.error("nothing is acknowledged until commits succeed again: %s", error)
                self._refused = True
                self._closing.wait(_RETRY_SECONDS)
                continue
            except Exception as error:
                log.warning("events were refused: %s", str(error).partition("\n")[0])
                outcome = False
            if self._refused:
                log.warning("commits succeed again")
            self._refused = False
            return outcome
        return False


def _insert(connection: Connection, rows: Sequence[tuple[str, int, str, str]]) -> None:
    # Many rows a statement: `executemany` would wait for the interpreter lock again after every row.
    if rows and connection.dialect.name != "sqlite":
        # As one parameter, since psycopg parses a statement with many of them afresh each time.
        connection.exec_driver_sql(_INSERT_FROM_JSON, (msgspec.json.encode(rows).decode(),))
        return
    for k in range(0, len(rows), _ROWS_A_STATEMENT):
        some = rows[k : k + _ROWS_A_STATEMENT]
        connection.exec_driver_sql(_insert_statement(len(some)), tuple(chain.from_iterable(some)))


@cache
def _insert_statement(count: int) -> str:
    return f"{_INSERT} VALUES {', '.join(['(?, ?, ?, ?)'] * count)}"
