"""A real server for one command's own use."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .common import fail
from .render.terminal import working

_START_SECONDS = 120


@contextmanager
def throwaway_server() -> Iterator[tuple[str, str]]:
    """Yield the address of a server on a free port, and the URL of its database. Both go afterwards."""
    # Leave by the usual way out, so that nothing is left running.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    with tempfile.TemporaryDirectory(prefix="ripplecut-", ignore_cleanup_errors=True) as folder:
        database = f"sqlite:///{Path(folder) / 'ripplecut.db'}"
        with _server(database, Path(folder) / "server.log") as address:
            yield address, database


@contextmanager
def _server(database: str, log: Path) -> Iterator[str]:
    """Run `ripplecut serve` on a free port, untouched by the user's own settings, and yield its address."""
    command = [sys.executable, "-P", "-m", __package__, "serve", "--port", "0", "--database", database]
    settings = {name: value for name, value in os.environ.items() if not name.startswith("RIPPLECUT_")}
    with log.open("wb") as file:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=file, stderr=file, env=settings)
    try:
        with working("Starting a server"):
            address = _address(process, log)
        yield address
    finally:
        process.terminate()
        try:
            process.wait(5)
        except (subprocess.TimeoutExpired, KeyboardInterrupt):
            process.kill()
            process.wait()


def _address(process: subprocess.Popen[bytes], log: Path) -> str:
    deadline = time.monotonic() + _START_SECONDS
    while not (found := re.search(r"(http://127\.0\.0\.1:\d+)\D", text := log.read_text(errors="replace"))):
        if process.poll() is not None or time.monotonic() > deadline:
            fail(f"the server did not start: {text.strip().rpartition(chr(10))[2] or 'it said nothing'}", 1)
        time.sleep(0.05)
    return found[1]
