from contextlib import nullcontext

import pytest
from sqlalchemy import text

from ripplecut.server.store import Database
from tests.support.browser import browser, visit  # noqa: F401
from tests.support.servers import Server


@pytest.fixture(autouse=True)
def stop_the_clocks():
    """Tests leave people in studies, whose clocks a shared server would run for the rest of the suite."""
    from tests.studies.lab import Study  # only once its asserts are registered for rewriting

    yield
    while Study.servers:
        if (server := Study.servers.pop()).process.poll() is None:
            with Database(server.database) as database, database.writing() as connection:
                connection.execute(text("UPDATE studies SET busy = false"))


@pytest.fixture(scope="session")
def postgres_server(tmp_path_factory, postgres):
    with Server(tmp_path_factory.mktemp("postgres-server"), database=postgres.new_database()) as running:
        yield running
        assert "Traceback" not in running.log, running.log


@pytest.fixture
def simulating_on_the_shared_server(server, monkeypatch):
    shared = nullcontext((server.url, server.database))
    monkeypatch.setattr("ripplecut.server.cli.commands.study.throwaway_server", lambda: shared)


@pytest.fixture(params=["server", "postgres_server"])
def any_server(request):
    return request.getfixturevalue(request.param)
