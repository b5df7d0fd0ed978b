"""Two real processes on one PostgreSQL and one broker."""

from contextlib import ExitStack

import pytest

from tests.support.gate import Gate
from tests.support.servers import Server, wait_until

SLOW_CLOCKS = """
import time

for name in ("time", "perf_counter"):
    setattr(time, name, lambda clock=getattr(time, name): clock() - 3600)
"""


@pytest.fixture
def gate(postgres):
    with Gate(postgres.port) as running:
        yield running


@pytest.fixture
def pair(tmp_path, postgres, postgres_url, gate, broker):
    """Two processes that start at the same moment on an empty database.

    The second has its clocks an hour behind, and reaches the database through the gate.
    """
    gated = postgres_url.replace(f":{postgres.port}/", f":{gate.port}/")
    servers = [
        Server(tmp_path, "--mqtt", broker.url, database=postgres_url),
        Server(tmp_path, "--mqtt", broker.url, database=gated, prelude=SLOW_CLOCKS),
    ]
    with ExitStack() as stack:
        for server in servers:
            server.launch()
            stack.callback(server.kill)
        for server in servers:
            wait_until(server.ready, "the servers")
        yield servers
        for server in servers:
            assert "Traceback" not in server.log, server.log
