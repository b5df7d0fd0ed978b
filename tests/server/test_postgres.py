"""PostgreSQL as it is hosted: behind a pooler, failing over, read-only, in other encodings, and over TLS."""

import asyncio
import shutil
import sys
from contextlib import ExitStack

import pytest
from sqlalchemy import text

from ripplecut.server import replay
from ripplecut.server.errors import StoreError
from ripplecut.server.store import Database, presence, watchdog
from tests.server.test_durability import sessions_in_play
from tests.server.test_serve import refusal
from tests.support import truth
from tests.support.seats import play_all, progress
from tests.support.servers import PgBouncer, Postgres, Server, self_signed, wait_until
from tests.support.silence import Relay

TWO = {"seats": [{"name": "a"}, {"name": "b"}]}
LOCKS = (
    "FROM pg_locks l JOIN pg_database d ON l.database = d.oid WHERE locktype = 'advisory' AND datname = '{}'"
)


def name_of(url):
    return url.rpartition("/")[2]


def ask(database, query="SELECT 1"):
    with database.writing() as connection:
        return connection.scalar(text(query))


@pytest.fixture(params=["direct", "session", "transaction"])
def hosted_url(request, postgres, postgres_url):
    """A database, by itself or behind PgBouncer in one of its pooling modes."""
    if request.param == "direct":
        yield postgres_url
    else:
        with PgBouncer(postgres, request.param) as pooler:
            yield pooler.before(postgres_url)


@pytest.fixture
def hurried(monkeypatch):
    monkeypatch.setattr(presence, "_START_SECONDS", 0.5)
    monkeypatch.setattr(presence, "_PING_SECONDS", 0.05)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux to drop a socket's packets")
async def test_play_goes_on_after_connections_fall_silent(tmp_path, postgres, postgres_url):
    with Relay(postgres.port) as relay, Server(tmp_path, database=relay.before(postgres_url)) as server:
        async with sessions_in_play(server, ["ripple"]) as seats:
            await progress(seats)
            relay.silence(acknowledging=False)
        assert f"cannot use {server.database}" in server.log
        assert server.http.get("/healthz").status_code == 200


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux to drop a socket's packets")
def test_a_long_read_notices_that_its_packets_are_lost(postgres, postgres_url):
    """The watchdog leaves long reads alone, so this is `tcp_user_timeout`."""
    with Relay(postgres.port) as relay:
        with Database(relay.before(postgres_url)) as database, database.reading() as connection:
            assert (
                connection.connection.driver_connection.info.get_parameters()["tcp_user_timeout"] == "10000"
            )
        with (
            Database(f"{relay.before(postgres_url)}?tcp_user_timeout=500") as database,
            pytest.raises(StoreError, match="timed out"),
            database.reading() as connection,
        ):
            relay.silence(acknowledging=False)
            connection.scalar(text("SELECT 1"))


def test_a_proxy_that_takes_all_and_says_nothing_is_cut_off(postgres, postgres_url, monkeypatch, caplog):
    monkeypatch.setattr(watchdog, "PATIENCE_SECONDS", 2)
    with Relay(postgres.port) as relay, Database(relay.before(postgres_url)) as database:
        with pytest.raises(StoreError, match="cannot use"), database.writing():
            relay.silence(acknowledging=True)  # the commit gets no reply
        assert ask(database) == 1
        relay.silence(acknowledging=True)  # now the connection is in the pool
        assert ask(database) == 1
        assert caplog.text.count("a connection is cut") == 2


def test_no_connection_stays_read_only_after_the_database(postgres, hosted_url):
    name = name_of(hosted_url)
    postgres.execute(f"ALTER DATABASE {name} SET default_transaction_read_only = on")
    with Database(hosted_url) as database:
        with database.reading() as connection:
            assert connection.scalar(text("SHOW transaction_read_only")) == "on"
        with pytest.raises(StoreError, match="read-only"):
            ask(database)
        with database.reading():
            postgres.execute(f"ALTER DATABASE {name} RESET ALL")
        database.migrate()
        assert ask(database, "INSERT INTO keys VALUES ('a', 'b') RETURNING value") == "b"


def test_health_and_creating_agree_while_read_only_and_after(tmp_path, postgres, postgres_url):
    def statuses():
        return server.http.get("/healthz").status_code, server.http.post(
            "/api/v1/sessions", json=TWO
        ).status_code

    name = name_of(postgres_url)
    with Server(tmp_path, database=postgres_url) as server:
        postgres.execute(
            f"ALTER DATABASE {name} SET default_transaction_read_only = on",
            f"SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'",
        )
        assert statuses() == (503, 503)
        postgres.execute(f"ALTER DATABASE {name} RESET ALL")
        assert {statuses() for _ in range(8)} == {(200, 201)}
        assert "read-only" in server.log


@pytest.mark.parametrize("mode", ["session", "transaction"])
async def test_play_and_a_kill_behind_pgbouncer(tmp_path, postgres, postgres_url, mode):
    with PgBouncer(postgres, mode) as pooler:
        with Server(tmp_path, database=pooler.before(postgres_url)) as server:
            async with sessions_in_play(server, ["ripple"] * 2) as seats:
                await progress(seats, 60)
                server.kill()
                await asyncio.to_thread(server.start)
            assert "WARNING" not in server.log and "ERROR" not in server.log
        held = f"SELECT 1 {LOCKS.format(name_of(postgres_url))}"
        wait_until(lambda: not postgres.execute(held), "the lock to go with the server")


def test_statements_are_prepared_unless_pooled_and_no_setting_outlasts_its_transaction(hosted_url, postgres):
    with Database(hosted_url) as database:
        for _ in range(8):
            assert ask(database, "SHOW idle_in_transaction_session_timeout") == "4s"
            prepared = ask(database, "SELECT count(*) FROM pg_prepared_statements")
        assert bool(prepared) == (f":{postgres.port}/" in hosted_url)
        with database.reading() as connection:
            assert connection.scalar(text("SHOW idle_in_transaction_session_timeout")) == "0"
            assert connection.scalar(text("SHOW transaction_isolation")) == "repeatable read"
            assert (
                sum(
                    connection.execute(
                        text("SELECT generate_series(1, 9)"), execution_options={"yield_per": 2}
                    ).scalars()
                )
                == 45
            )


def test_only_servers_that_all_have_a_broker_share_a_database(hosted_url, hurried):
    for first, second in [(True, True), (True, False), (False, True), (False, False)]:
        with Database(hosted_url) as one, Database(hosted_url) as other:
            one.reserve(first)
            if first and second:
                other.reserve(second)
            else:
                with pytest.raises(StoreError, match="must all have --mqtt"):
                    other.reserve(second)


def test_a_second_server_refuses_before_it_migrates_and_the_lock_holds_no_vacuum_up(
    tmp_path, postgres, postgres_url
):
    name = name_of(postgres_url)
    with Database(postgres_url) as first:
        first.reserve()
        assert "already using" in refusal(tmp_path, "--database", postgres_url)
        assert postgres.execute("SELECT to_regclass('events')", name=name) == [(None,)]
        horizon = (
            "SELECT backend_xid, backend_xmin FROM pg_stat_activity "
            f"WHERE datname = '{name}' AND state = 'idle in transaction'"
        )
        assert wait_until(lambda: postgres.execute(horizon), "the lock's holder") == [(None, None)]


def test_a_lost_lock_is_taken_again(postgres, postgres_url, hurried):
    locks = LOCKS.format(name_of(postgres_url))
    with Database(postgres_url) as database:
        database.reserve()
        assert postgres.execute(f"SELECT pg_terminate_backend(pid, 5000) {locks}") == [(True,)]
        wait_until(lambda: postgres.execute(f"SELECT 1 {locks}"), "the lock")
        assert (ask(database), database.displacement()) == (1, None)


def test_a_server_whose_place_was_taken_writes_nothing_and_stops(tmp_path, postgres, postgres_url):
    with Server(tmp_path, database=postgres_url) as server, Database(postgres_url) as newcomer:
        server.freeze()
        postgres.execute(f"SELECT pg_terminate_backend(pid, 5000) {LOCKS.format(name_of(postgres_url))}")
        newcomer.reserve()
        server.thaw()
        wait_until(lambda: server.http.get("/healthz").status_code == 503, "the server to notice")
        assert server.http.post("/api/v1/sessions", json=TWO).status_code == 503
        assert server.process.wait(60) == 2
        assert "already using" in server.log.splitlines()[-1]


async def test_sql_ascii_holds_any_name(tmp_path, postgres):
    names = ["Łukasz", "二 🍰"]
    with Server(tmp_path, database=postgres.new_database("ENCODING SQL_ASCII TEMPLATE template0")) as server:
        session = server.create([{"name": name} for name in names], protocol="cut-and-choose", title="Søhus")
        await play_all(server, session, truth.draw("linear", 2, 0))
        state = server.state(session)
        assert [seat["name"] for seat in state["seats"]] == names == state["result"]["order"]
        assert replay(server.transcript(session)).result == state["result"]


def test_latin1_is_refused_with_the_remedy(tmp_path, postgres):
    url = postgres.new_database("ENCODING LATIN1 TEMPLATE template0")
    assert "LATIN1, cannot hold every name. Ripplecut needs a UTF-8" in refusal(tmp_path, "--database", url)


def test_verify_full_trusts_the_systems_authorities_or_the_one_named(tmp_path, monkeypatch):
    def secured(query, host="127.0.0.1"):
        with Database(f"{cluster.url('postgres').replace('127.0.0.1', host)}?{query}") as database:
            return ask(database, "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()")

    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("SSL_CERT_FILE", raising=False)
    with ExitStack() as stack:
        cluster = Postgres()
        certificate, key = self_signed(cluster.folder)
        shutil.chown(key, cluster.folder.owner())
        with (cluster.folder / "data" / "postgresql.conf").open("a") as settings:
            settings.write(f"ssl = on\nssl_cert_file = '{certificate}'\nssl_key_file = '{key}'\n")
        stack.enter_context(cluster)

        assert secured(f"sslmode=verify-full&sslrootcert={certificate}")
        for query in ("sslmode=verify-full", "sslrootcert=system"):
            with pytest.raises(StoreError, match="certificate verify failed"):
                secured(query)
        with monkeypatch.context() as system:
            system.setenv("SSL_CERT_FILE", str(certificate))
            assert secured("sslmode=verify-full") and secured("sslrootcert=system")
            with pytest.raises(StoreError, match="does not match host name"):
                secured("sslmode=verify-full&hostaddr=127.0.0.1", "localhost")
        (tmp_path / ".postgresql").mkdir()
        shutil.copy(certificate, tmp_path / ".postgresql" / "root.crt")
        assert secured("sslmode=verify-full")
