"""Cutting off database connections that get no answer.

TCP notices a peer that has vanished, on some systems. It never notices a proxy or a frozen server whose
kernel acknowledges all that it is sent. Shutting the socket down makes the waiting call fail at once.
"""

import logging
import math
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import Connection

PATIENCE_SECONDS = 15.0
_LOOK_SECONDS = 0.5

log = logging.getLogger(__name__)


class Watchdog:
    def __init__(self) -> None:
        self._deadlines: dict[socket.socket, float] = {}
        self._lock, self._closed = threading.Lock(), threading.Event()
        threading.Thread(target=self._watch, name="watchdog", daemon=True).start()

    @contextmanager
    def watching(self, connection: Connection) -> Iterator[None]:
        """The connection is cut if the block takes longer than `PATIENCE_SECONDS`."""
        # A duplicate, since the driver may close its own, and the number may then be another socket's.
        with socket.socket(fileno=socket.dup(connection.connection.fileno())) as link:
            with self._lock:
                self._deadlines[link] = time.monotonic() + PATIENCE_SECONDS
            try:
                yield
            finally:
                with self._lock:
                    del self._deadlines[link]

    def close(self) -> None:
        self._closed.set()

    def _watch(self) -> None:
        while not self._closed.wait(_LOOK_SECONDS):
            with self._lock:
                for link, deadline in self._deadlines.items():
                    if deadline < time.monotonic():
                        log.warning("the database took over %g s, so a connection is cut", PATIENCE_SECONDS)
                        self._deadlines[link] = math.inf
                        with suppress(OSError):
                            link.shutdown(socket.SHUT_RDWR)
