"""What the disk and the machine allow: one-row commits, with no Ripplecut in the way."""

import multiprocessing
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from multiprocessing.connection import Connection

import psycopg

_PERIOD = 0.02
_INSERT = f"INSERT INTO bare VALUES ('{'x' * 200}')"


@contextmanager
def bare_commits(database: str) -> Iterator[Callable[[float], list[float]]]:
    """Commit beside this database from another process, and wait here until it has started.

    What it yields stops the process, and gives the latency of each row that fell due from a given time on.
    """
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_commit, args=[database, theirs], daemon=True)
    process.start()
    theirs.close()
    ours.recv()

    def since(began: float) -> list[float]:
        ours.send("stop")
        return [latency for due, latency in ours.recv() if due >= began]

    try:
        yield since
    finally:
        process.kill()
        process.join()


def _connect(database: str) -> sqlite3.Connection | psycopg.Connection:
    if not database.startswith("sqlite"):
        return psycopg.connect(database, autocommit=True)
    connection = sqlite3.connect(database.removeprefix("sqlite:///") + ".bare", isolation_level=None)
    connection.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL")
    return connection


def _commit(database: str, parent: Connection) -> None:
    with closing(_connect(database)) as connection:
        connection.execute("CREATE TABLE bare (line text)")
        parent.send("ready")
        latencies, due = [], time.monotonic()
        while not parent.poll():
            time.sleep(max(due - time.monotonic(), 0))
            began = time.monotonic()
            connection.execute(_INSERT)
            # Rows fall due on a clock, as answers do, so a stall counts for all that had to wait.
            while due <= began:
                latencies.append((due, time.monotonic() - due))
                due += _PERIOD
    parent.send(latencies)
