"""A PostgreSQL database: connecting to it, and transactions that notice when it has gone or changed.

No connection keeps a setting or a lock between transactions. Each transaction brings its own, so it does not
matter which of the database's connections a pooler such as PgBouncer gives it.
"""

import logging
import os
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, cast

import certifi
import psycopg
from sqlalchemy import URL, Connection, Engine, NullPool, create_engine

from ..errors import StoreError
from . import urls
from .presence import Presence
from .watchdog import Watchdog

# The URL's query overrides these. Keepalives notice a peer that vanishes while the socket is idle, and
# `tcp_user_timeout` (in milliseconds) one that vanishes with data in flight.
_LINK = {
    "connect_timeout": 5,
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 10_000,
    "fallback_application_name": "ripplecut",
}
# SQL_ASCII stores the client's bytes as they are.
_UNICODE_ENCODINGS = ("UTF8", "SQL_ASCII")
_PREPARE_AFTER_USES = 5

_READ = "BEGIN ISOLATION LEVEL REPEATABLE READ"
_WRITE = "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL synchronous_commit = on"
# Give up before the watchdog does: a backend that waits for a lock does not see its client go.
_BRIEF = "SET LOCAL lock_timeout = '10s'"
# A process that freezes in mid-transaction must not hold its locks for longer than its lease.
_BRIEF_WRITE = "SET LOCAL idle_in_transaction_session_timeout = '4s'"
_ABOUT = "SELECT pg_backend_pid(), current_setting('transaction_read_only')"

log = logging.getLogger(__name__)


class Postgres:
    def __init__(self, url: URL) -> None:
        self._url = url
        # Two pools, so that long exports cannot take the connections that commits need.
        self._reader, self._writer = _engine(url), _engine(url)
        self._watchdog = Watchdog()
        self.presence: Presence | None = None

    @contextmanager
    def transaction(self, write: bool, lengthy: bool) -> Iterator[Connection]:
        """Unless it is `lengthy`, the watchdog limits how long it may take."""
        if write and self.presence and self.presence.contested:
            raise StoreError(self.presence.refusal)
        with self._begun(write, lengthy) as connection:
            try:
                with nullcontext() if lengthy else self._watchdog.watching(connection), connection.begin():
                    yield connection
            finally:
                if connection.invalidated:
                    self._drop_connections()

    def reserve(self, shared: bool) -> None:
        with self.transaction(write=False, lengthy=False) as connection:
            encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
        if encoding not in _UNICODE_ENCODINGS:
            raise urls.unusable(
                self._url,
                f"its encoding, {encoding}, cannot hold every name. Ripplecut needs a UTF-8 database: "
                "make one with `createdb -E UTF8 --locale=C -T template0`, and restore a dump into it",
            )
        self.presence = Presence(_engine(self._url, poolclass=NullPool), self._watchdog, shared)

    def close(self) -> None:
        if self.presence:
            self.presence.close()
        self._watchdog.close()
        self._drop_connections()

    def _begun(self, write: bool, lengthy: bool) -> Connection:
        """A connection from the pool may be dead or read-only by now. Then a new one gets a try."""
        for is_new in (False, True):
            connection = (self._writer if write else self._reader).connect()
            try:
                with self._watchdog.watching(connection):
                    _begin(connection, write, lengthy)
                return connection
            except psycopg.Error as error:
                connection.invalidate()
                connection.close()
                self._drop_connections()
                failure = urls.unusable(self._url, error)
                if not (is_new or isinstance(error, psycopg.errors.ReadOnlySqlTransaction)):
                    log.warning("%s; connecting again", failure)
        raise failure

    def _drop_connections(self) -> None:
        """What befell one has likely befallen all, and each would take as long to find out."""
        self._reader.dispose()
        self._writer.dispose()


def _begin(connection: Connection, write: bool, lengthy: bool) -> None:
    """Begin a transaction, set it up and check the connection, all in one round trip."""
    driver = cast("psycopg.Connection[Any]", connection.connection.driver_connection)
    limits = [] if lengthy else [_BRIEF, _BRIEF_WRITE] if write else [_BRIEF]
    # One call into libpq, which returns the last result. A cursor would take in each statement's.
    about = driver.pgconn.exec_("; ".join([_WRITE if write else _READ, *limits, _ABOUT]).encode())
    if about.status != psycopg.pq.ExecStatus.TUPLES_OK:
        raise psycopg.OperationalError(about.get_error_message())
    # A pooler greets its client with a made-up process id. Its next backend would lack what we prepare.
    pooled = about.get_value(0, 0) != b"%d" % driver.pgconn.backend_pid
    driver.prepare_threshold = None if pooled else _PREPARE_AFTER_USES
    if write and about.get_value(0, 1) == b"on":
        if pooled:  # the backend may stay read-only for life, and the pooler would hand it out again
            with suppress(psycopg.Error):
                driver.execute("SELECT pg_terminate_backend(pg_backend_pid())")
        raise psycopg.errors.ReadOnlySqlTransaction("it is read-only")


def _engine(url: URL, **options: Any) -> Engine:
    link = {key: value for key, value in _LINK.items() if key not in url.query}
    # With `autocommit` the driver leaves BEGIN to us, and still commits and rolls back.
    driver = {"autocommit": True, "prepare_threshold": None, "client_encoding": "UTF8"}
    return create_engine(url, connect_args=link | _trust(url) | driver, hide_parameters=True, **options)


def _trust(url: URL) -> dict[str, str]:
    """Where `verify-full` is given no certificate to trust, or `system`, trust the public authorities.

    libpq's own `system` looks where its OpenSSL was built to, which for psycopg's wheels need not exist.
    """
    roots = url.query.get("sslrootcert") or os.environ.get("PGSSLROOTCERT")
    mode = url.query.get("sslmode") or os.environ.get("PGSSLMODE")
    if (roots == "system" and mode in (None, "verify-full")) or (
        mode == "verify-full" and not roots and not _has_own_roots()
    ):
        return {
            "sslmode": "verify-full",
            "sslrootcert": ssl.get_default_verify_paths().cafile or certifi.where(),
        }
    return {}


def _has_own_roots() -> bool:
    """Whether the file exists that libpq reads by default."""
    with suppress(OSError, RuntimeError, KeyError):  # a service may have no home
        folder = Path(os.environ["APPDATA"], "postgresql") if os.name == "nt" else Path.home() / ".postgresql"
        return (folder / "root.crt").exists()
    return False
