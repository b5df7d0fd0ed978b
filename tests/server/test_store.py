"""The store, on SQLite and on PostgreSQL."""

import asyncio
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import func, inspect, select

import ripplecut.server.app  # noqa: F401  (defines every table)
from ripplecut.server import replay
from ripplecut.server.errors import StoreError
from ripplecut.server.store import Database, read_transcript, records, tables
from ripplecut.server.store.lookups import Lookups
from ripplecut.server.store.writer import Append, Writer
from tests.support import truth
from tests.support.seats import play_all
from tests.support.servers import Server


@pytest.fixture
def database(database_url):
    with Database(database_url) as opened:
        opened.migrate()
        yield opened


def add_session(database, id):
    session = {"id": id, "title": "", "protocol": "ripple", "settings": {}, "host_token_hash": ""}
    seat = {"session_id": id, "position": 0, "name": "a", "joined": False, "state": "playing", "answered": 0}
    with database.writing() as connection:
        records.create(connection, session | {"created": "", "status": "waiting"}, [seat], "header")


async def commit(database, *appends):
    """Write each list of rows as one session's append, all in one batch, and return the outcomes."""
    writer = Writer(database, lambda seconds: None)
    outcomes = [asyncio.get_running_loop().create_future() for _ in appends]
    for rows, outcome in zip(appends, outcomes, strict=True):
        writer.submit(lambda rows=rows, outcome=outcome: Append(outcome.set_result, rows))
    try:
        return await asyncio.gather(*outcomes)
    finally:
        await writer.close()


def test_the_migrations_build_exactly_the_tables(database):
    with database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), tables.metadata) == []


def test_processes_that_start_together_migrate_once(postgres_url):
    code = f"from ripplecut.server.store import Database; Database({postgres_url!r}).migrate()"
    starts = [subprocess.Popen([sys.executable, "-c", code]) for _ in range(3)]
    assert [start.wait() for start in starts] == [0, 0, 0]


def test_a_failed_migration_leaves_nothing_behind(database_url):
    with Database(database_url) as database:
        with database.writing() as connection:
            connection.exec_driver_sql("CREATE TABLE events (x INTEGER)")
        with pytest.raises(StoreError, match="events"):
            database.migrate()
        with database.reading() as connection:
            assert inspect(connection).get_table_names() == ["events"]


def test_a_database_from_a_newer_release_is_left_alone(database):
    with database.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(StoreError, match="newer release"):
        database.migrate()


async def test_a_fork_is_refused_without_harming_the_rest_of_the_batch(database, database_url):
    for id in "ab":
        add_session(database, id)
    assert await commit(database, [("a", 1, "x", "first")]) == [True]
    fork, many = (
        [("a", 1, "x", "other"), ("a", 2, "x", "next")],
        [("b", k, "x", f"é%s?{k}") for k in range(1, 300)],
    )
    assert await commit(database, fork, many, [("gone", 1, "x", "y")]) == [False, True, False]
    assert read_transcript(database_url, "a") == ["header", "first"]
    assert read_transcript(database_url, "b") == ["header", *(row[3] for row in many)]


async def test_a_commit_whose_reply_was_lost_counts_once(database, database_url):
    add_session(database, "a")
    for _ in range(2):
        assert await commit(database, [("a", 1, "x", "first")]) == [True]
    assert read_transcript(database_url, "a") == ["header", "first"]


def test_changes_that_share_a_statement_keep_their_order_and_their_columns(database):
    for id in "ab":
        add_session(database, id)
    steps = [("a", {"answered": 1}), ("b", {"answered": 2}), ("a", {"state": "left"}), ("a", {"answered": 3})]
    bindings = [records.seat_changes(id, {0: {"mqtt_client": "m"}}) for id in "ab"]
    with database.writing() as connection:
        records.apply(connection, *(records.seat_changes(id, {0: values}) for id, values in steps))
        records.apply(connection, bindings[0], records.unbinding("m"), bindings[1])
        rows = [records.seats_of(connection, id)[0] for id in "ab"]
    assert [(row["answered"], row["state"], row["mqtt_client"]) for row in rows] == [
        (3, "left", None),
        (2, "playing", "m"),
    ]


async def test_look_ups_share_queries_and_each_gets_its_own_row(database):
    for id in "abc":
        add_session(database, id)
        await database.write(records.apply, records.seat_changes(id, {0: {"token_hash": id.upper()}}))
    sizes = []

    def query(connection, hashes):
        sizes.append(len(hashes))
        return records.seats_by_token(connection, hashes)

    lookups = Lookups(database, query)
    gone, *finding = [asyncio.create_task(lookups.find(key)) for key in "A" + "ABC?" * 40]
    await asyncio.sleep(0)
    gone.cancel()
    assert [row and row["session_id"] for row in await asyncio.gather(*finding)] == [*"abc", None] * 40
    assert sizes == [100, 61]


async def test_a_look_up_is_never_answered_by_a_query_that_began_before_it(postgres_url):
    began, release, stored = threading.Event(), threading.Event(), {"key": "old"}

    def query(connection, keys):
        snapshot = dict(stored)
        began.set()
        assert release.wait(60)
        return snapshot

    with Database(postgres_url) as database:
        lookups = Lookups(database, query)
        first = asyncio.create_task(lookups.find("key"))
        assert await asyncio.to_thread(began.wait, 60)
        stored["key"] = "new"
        second = asyncio.create_task(lookups.find("key"))
        await asyncio.sleep(0)
        release.set()
        assert [await first, await second] == ["old", "new"]


async def test_a_failed_query_fails_its_look_ups_and_no_later_ones(database):
    lookups = Lookups(database, lambda connection, keys: dict(connection.exec_driver_sql(keys[0]).all()))
    failures = await asyncio.gather(*map(lookups.find, ["SELECT nonsense", "x"]), return_exceptions=True)
    assert [type(each) for each in failures] == [StoreError, StoreError]
    assert await lookups.find("SELECT 'other', 1") is None


async def test_the_tables_tell_the_outcome_and_deleting_empties_them(tmp_path, database):
    with Server(tmp_path, database=database.url.render_as_string()) as server:
        session = server.create([{"name": "Ø'); --"}, {"name": "二"}], protocol="cut-and-choose")
        await play_all(server, session, [truth.polynomial(1), truth.polynomial(0, 1)])
        with database.reading() as connection:
            rows = connection.execute(select(tables.allocations).order_by("piece_start")).all()
            assert [row[1:] for row in rows] == [(0, 0.5, "Ø'); --", 0.5), (0.5, 1, "二", 0.75)]
            assert records.session(connection, session["id"])["status"] == "finished"
        server.as_host("DELETE", session).raise_for_status()
    with database.reading() as connection:
        for table in (tables.sessions, tables.seats, tables.events, tables.allocations):
            assert connection.scalar(select(func.count()).select_from(table)) == 0


def test_reading_creates_no_database(tmp_path):
    with pytest.raises(StoreError, match="no database"):
        read_transcript(f"sqlite:///{tmp_path}/absent.db", "a")
    assert not list(tmp_path.iterdir())


async def test_a_stored_database_opens_whole_and_plays_on(tmp_path):
    with closing(sqlite3.connect(tmp_path / "ripplecut.db")) as stored:
        stored.executescript(Path(__file__).with_name("schema-0002.sql").read_text("utf-8"))
    with Server(tmp_path) as server:
        listed = server.http.get("/api/v1/sessions").json()["sessions"]
        running, finished = (session | {"host_token": "host"} for session in listed)
        assert (running["status"], finished["status"], finished["title"]) == ("running", "finished", "Søhus")
        before = server.transcript(running)
        running["seats"] = [{"name": f"p{k}", "token": f"seat{k}"} for k in range(2)]
        await play_all(server, running, [truth.polynomial(1), truth.polynomial(0, 1)])
        assert server.transcript(running).startswith(before)
        for session in (running, finished):
            assert replay(server.transcript(session)).result["certificate"]["met"]
