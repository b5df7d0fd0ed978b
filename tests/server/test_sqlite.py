"""SQLite's files: backups while people play, restoring them, and erasure that leaves no copy."""

import asyncio
import random
import re
import shutil
import sqlite3
from collections import Counter
from contextlib import closing

import pytest
from sqlalchemy import delete, insert

from ripplecut.server import replay
from ripplecut.server.errors import StoreError
from ripplecut.server.store import Database, read_transcript, sqlite, tables
from ripplecut.server.store.study_tables import identities, responses
from ripplecut.server.studies import file, storage
from tests.studies.lab import SOLO, Study, finish_period, reach, source
from tests.support import truth
from tests.support.seats import Stubborn, play_all, progress, websocket
from tests.support.servers import Server, run_cli, wait_until


def stored_in(folder, text):
    return [path.name for path in folder.glob("ripplecut.db*") if text.encode() in path.read_bytes()]


def schema(path):
    with closing(sqlite3.connect(path)) as connection:
        return sorted(connection.execute("SELECT name, sql FROM sqlite_master"))


async def test_a_backup_finishes_while_people_play_and_restores_after_a_crash(tmp_path):
    group, copy = truth.draw("exponential", 4, 0), tmp_path / "copy.db"
    with Server(tmp_path) as server:
        with Database(server.database) as database, database.writing() as connection:
            connection.execute(insert(tables.keys), {"name": "ballast", "value": "x" * 20_000_000})
        session = server.create(4, protocol="ripple")
        seats = [Stubborn(*each, pace=0.002) for each in zip(session["seats"], group, strict=True)]
        playing = asyncio.gather(*(seat.run(lambda: websocket(server)) for seat in seats))
        await progress(seats)
        before = server.transcript(session)
        with Database(server.database) as database:
            backup = asyncio.create_task(asyncio.to_thread(database.back_up, copy))
            while not backup.done():  # commits never stop, even if the seats finish first
                await asyncio.to_thread(server.create)
            await backup
        await playing
        whole = server.transcript(session)
        server.kill()

        assert copy.stat().st_mode & 0o777 == 0o600
        for name in ("ripplecut.db", "ripplecut.db-wal", "ripplecut.db-shm"):
            (tmp_path / name).unlink()
        shutil.copy(copy, tmp_path / "ripplecut.db")
        server.start()
        restored = server.transcript(session)
        assert restored.startswith(before) and whole.startswith(restored)
        await play_all(server, session, group)
        assert replay(server.transcript(session)).result["certificate"]["met"]


def test_a_backup_replaces_nothing_unasked_and_never_the_database(server, tmp_path):
    session, copy = server.create(), tmp_path / "it's #1 100%.db"
    copy.write_text("last week's")
    refused = run_cli("backup", copy, "--database", server.database)
    assert (refused.returncode, "--force" in refused.stderr, copy.read_text()) == (2, True, "last week's")
    assert run_cli("backup", copy, "--force", cwd=server.folder).returncode == 0
    assert list(tmp_path.iterdir()) == [copy]
    copy = copy.rename(tmp_path / "copy.db")
    assert (
        read_transcript(f"sqlite:///{copy}", session["id"])
        == server.transcript(session).decode().splitlines()
    )

    (tmp_path / "notes.txt").write_text("a shopping list " * 100)
    (tmp_path / "empty.db").touch()
    for url, target, cause in [
        (server.database, server.folder / "ripplecut.db", "own files"),
        (server.database, server.folder / "ripplecut.db-wal", "own files"),
        (f"sqlite:///{copy}", server.folder / "ripplecut.db", "is open"),
        (server.database, tmp_path / "no" / "copy.db", "cannot write"),
        (f"sqlite:///{tmp_path}/absent.db", copy, "there is no database"),
        (f"sqlite:///{tmp_path}/notes.txt", copy, "not a database"),
        (f"sqlite:///{tmp_path}/empty.db", copy, "not a Ripplecut database"),
        ("postgresql://127.0.0.1/cake", copy, "pg_dump"),
    ]:
        with Database(url) as database, pytest.raises(StoreError, match=cause):
            database.back_up(target)
    assert read_transcript(f"sqlite:///{copy}", session["id"])


def test_what_is_erased_or_deleted_leaves_the_file_and_its_log(tmp_path):
    with Server(tmp_path) as server:
        study = Study(server, treatments=[SOLO], questionnaire=[{"name": "about", "question": "You?"}])
        person = study.arrive(PROLIFIC_PID="first-id", SESSION_ID="first-visit")
        reach("playing", person)
        finish_period(person)
        reach("questionnaire", person)
        person.submit(0, about="I live at the lighthouse")
        study.consent(label="second-id"), study.consent(label="third-id")
        personal, tables_before = ("first-id", "first-visit", "lighthouse"), schema(tmp_path / "ripplecut.db")
        assert all(stored_in(tmp_path, text) for text in personal)

        erased = study.admin("POST", "/erasures", {"recruitment_id": "first-id"}).json()
        assert erased == {"participant": 1, "pending": False}
        assert not any(stored_in(tmp_path, text) for text in personal)
        assert schema(tmp_path / "ripplecut.db") == tables_before
        assert [row["recruitment_id"] for row in study.table("payments")] == ["", "second-id", "third-id"]

        with Database(server.database) as database, database.reading() as export:
            export.execute(identities.select()).all()
            assert study.admin("POST", "/erasures", {"participant": 2}).json()["pending"]
            session = server.create(title="Grandmother's house")  # commits go on meanwhile
        wait_until(lambda: not stored_in(tmp_path, "second-id"), "the log to be emptied")

        server.as_host("DELETE", session).raise_for_status()
        assert not stored_in(tmp_path, "Grandmother") and stored_in(tmp_path, "third-id")
        study.admin("DELETE")
        assert not stored_in(tmp_path, "third-id")


async def test_rewriting_leaves_none_of_the_copies_that_moving_rows_made(tmp_path):
    async def in_file():
        assert await database.scrub()
        return Counter(re.findall(r"<\w{24}>", (tmp_path / "ripplecut.db").read_text("latin-1")))

    rng = random.Random(0)
    ids = [f"<{rng.getrandbits(96):024x}>" for _ in range(4000)]
    with Database(f"sqlite:///{tmp_path}/ripplecut.db") as database:
        database.migrate()
        with database.writing() as connection:
            study = storage.create(connection, "", file.parse(source()), False)
            rows = [
                {
                    "study_id": study,
                    "participant": k,
                    "handle": id + "h" * rng.randrange(99),
                    "browser_hash": "",
                }
                for k, id in enumerate(ids)
            ]
            connection.execute(insert(identities), rows)
        # An id is in its table and in an index. Any further copy was left behind when a page was split.
        strays = {id for id, count in (await in_file()).items() if count > 2}
        with database.writing() as connection:
            connection.execute(delete(identities).where(identities.c.participant.in_(map(ids.index, strays))))
        assert strays & set(await in_file()), "deleting alone is enough, so rewriting can go"
        with database.writing() as connection:
            sqlite.rewrite(connection, identities, responses)
        assert set(await in_file()) == set(ids) - strays
    referred_to = {
        key.column.table for table in tables.metadata.tables.values() for key in table.foreign_keys
    }
    assert not referred_to & {identities, responses}
