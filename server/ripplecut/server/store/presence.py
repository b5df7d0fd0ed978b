"""The lock by which a server on PostgreSQL keeps away those that it cannot work with.

Servers with a broker share the lock, and one without takes it alone. It is held by a transaction that stays
open, because a session's lock would stay behind in a pooler's connection. So it goes when the process does,
or after `_SILENCE_SECONDS` if the process falls silent.
"""

import threading
import time

from sqlalchemy import Connection, Engine
from sqlalchemy.exc import SQLAlchemyError

from ..errors import StoreError
from . import urls
from .watchdog import Watchdog

# Any number that other users of the database are unlikely to pick.
_LOCK = 0x52_49_50_51
_PING_SECONDS = 1.0
_SILENCE_SECONDS = 10
# A server that has just been stopped may take a moment to let go.
_START_SECONDS, _RETRY_SECONDS = 3.0, 0.1
# For a while the holder may be our own broken connection.
_GIVE_UP_SECONDS = _SILENCE_SECONDS + 5.0

_BEGIN = f"""
    BEGIN ISOLATION LEVEL READ COMMITTED;
    SET LOCAL idle_in_transaction_session_timeout = '{_SILENCE_SECONDS}s';
    SELECT set_config(name, '0', true) FROM pg_settings WHERE name = 'transaction_timeout'
"""


class Presence:
    def __init__(self, engine: Engine, watchdog: Watchdog, shared: bool) -> None:
        """Takes the lock and keeps it, or raises `StoreError`."""
        self._engine, self._watchdog, self._shared = engine, watchdog, shared
        self._connection: Connection | None = None
        self._refused_since: float | None = None
        self._closed = threading.Event()
        self.displaced = False
        """Whether the lock was contested for so long that its holder must be another server. It is final."""
        self.refusal = (
            f"another Ripplecut server is already using {urls.shown(engine.url)}; "
            "several servers must all have --mqtt, with the same broker"
        )
        deadline = time.monotonic() + _START_SECONDS
        while not self._take():
            if time.monotonic() > deadline:
                raise StoreError(self.refusal)
            time.sleep(_RETRY_SECONDS)
        self._keeper = threading.Thread(target=self._keep, name="presence", daemon=True)
        self._keeper.start()

    @property
    def contested(self) -> bool:
        """Whether the lock was lost, as in a restart of the database, and is now held elsewhere."""
        return self._refused_since is not None

    def close(self) -> None:
        self._closed.set()
        self._keeper.join(_PING_SECONDS)

    def _keep(self) -> None:
        while not (self.displaced or self._closed.wait(_PING_SECONDS)):
            try:
                refused = not (self._ping() or self._take())
            except SQLAlchemyError:
                refused = False  # the database is away, and nothing is known
            now = time.monotonic()
            self._refused_since = (self._refused_since or now) if refused else None
            self.displaced = now - (self._refused_since or now) > _GIVE_UP_SECONDS
        self._drop()

    def _ping(self) -> bool:
        if self._connection:
            try:
                with self._watchdog.watching(self._connection):
                    self._connection.exec_driver_sql("SELECT 1")
            except SQLAlchemyError:
                self._drop()
        return self._connection is not None

    def _take(self) -> bool:
        function = "pg_try_advisory_xact_lock_shared" if self._shared else "pg_try_advisory_xact_lock"
        self._connection = connection = self._engine.connect()
        held = False
        try:
            with self._watchdog.watching(connection):
                connection.exec_driver_sql(_BEGIN)
                held = bool(connection.exec_driver_sql(f"SELECT {function}({_LOCK})").scalar())
        finally:
            if not held:
                self._drop()
        return held

    def _drop(self) -> None:
        if self._connection:
            self._connection.invalidate()  # a rollback could wait for ever
            self._connection.close()
        self._connection = None
