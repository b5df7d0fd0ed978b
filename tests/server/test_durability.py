"""No acknowledged answer is lost: through kill -9, a full disk and a database that goes away."""

import asyncio
import random
import subprocess
import sys
from contextlib import asynccontextmanager

import psutil
import pytest

from ripplecut.server import replay
from tests.support import truth
from tests.support.seats import (
    Stubborn,
    assert_nothing_lost,
    eventually,
    play_all,
    progress,
    reply_to,
    websocket,
)
from tests.support.servers import Postgres, Server, run_cli, wait_until


@asynccontextmanager
async def sessions_in_play(server, protocols):
    """Sessions that must finish, certified and with nothing lost, whatever happens in the block."""
    sessions = [server.create(4, protocol=protocol, answer_timeout=30) for protocol in protocols]
    # Adaptive protocols have few rounds, so their seats are slow enough to be caught in the middle.
    tables = [
        [
            Stubborn(*each, pace=0.002 if protocol in ("ripple", "moving-knife") else 0.15)
            for each in zip(session["seats"], truth.draw("exponential", 4, k), strict=True)
        ]
        for k, (session, protocol) in enumerate(zip(sessions, protocols, strict=True))
    ]
    seats = [seat for table in tables for seat in table]
    async with asyncio.TaskGroup() as group:
        for seat in seats:
            group.create_task(seat.run(lambda: websocket(server)))
        yield seats
    for session, table in zip(sessions, tables, strict=True):
        transcript = server.transcript(session)
        assert_nothing_lost(transcript, table)
        replayed = replay(transcript)
        assert replayed.result["certificate"]["met"]
        assert {seat.result["digest"] for seat in table} == {replayed.digest}
    assert "Traceback" not in server.log
    assert "no longer asks" not in server.log


async def test_kill_9_at_any_moment(tmp_path, database_url):
    rng = random.Random(1)
    with Server(tmp_path, database=database_url) as server:
        async with sessions_in_play(server, ["ripple", "moving-knife", "envy-free", "egalitarian"]) as seats:
            for _ in range(4):
                await progress(seats, rng.randrange(5, 40))
                assert not all(seat.result for seat in seats)
                server.kill()
                await asyncio.to_thread(server.start)


async def assert_stalled(server, seats):
    await eventually(lambda: "nothing is acknowledged" in server.log, "a commit to fail")
    await asyncio.sleep(0.5)
    acked = [set(seat.acked) for seat in seats]
    await asyncio.sleep(1)
    assert [seat.acked for seat in seats] == acked
    assert any(seat.sent.keys() - seat.acked for seat in seats)
    assert server.http.get("/healthz").status_code == 503
    assert (
        server.http.post("/api/v1/sessions", json={"seats": [{"name": "a"}, {"name": "b"}]}).status_code
        == 503
    )


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux to limit another process's file size")
async def test_a_full_disk(tmp_path):
    with Server(tmp_path) as server:
        async with sessions_in_play(server, ["ripple"] * 2) as seats:
            await progress(seats)
            process = psutil.Process(server.process.pid)
            room = process.rlimit(psutil.RLIMIT_FSIZE)
            process.rlimit(psutil.RLIMIT_FSIZE, (20_000, room[1]))
            await assert_stalled(server, seats)
            process.rlimit(psutil.RLIMIT_FSIZE, room)


async def test_a_database_that_goes_away(tmp_path):
    with Postgres() as postgres, Server(tmp_path, database=postgres.new_database()) as server:
        async with sessions_in_play(server, ["ripple"] * 2) as seats:
            await progress(seats)
            await asyncio.to_thread(postgres.kill)
            await assert_stalled(server, seats)
            await asyncio.to_thread(postgres.start)


async def test_a_killed_solver_is_replaced_and_none_outlives_the_server(tmp_path):
    with Server(tmp_path) as server:
        children = psutil.Process(server.process.pid).children
        async with sessions_in_play(server, ["envy-free"]):

            def solvers():
                return [child for child in children() if "spawn_main" in " ".join(child.cmdline())]

            await eventually(solvers, "a solver")
            solvers()[0].kill()
        left = children()
    wait_until(lambda: not any(map(_runs, left)), "the solvers to exit")


def _runs(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


async def test_a_backup_taken_during_play_restores(tmp_path, database_url, request):
    group = truth.draw("linear", 2, 0)
    with Server(tmp_path, database=database_url) as server:
        session = server.create(2, protocol="cut-and-choose")
        async with websocket(server) as cutter, websocket(server) as chooser:
            await cutter.hello(session["seats"][0])
            await chooser.hello(session["seats"][1])
            await cutter.answer(reply_to((await cutter.expect("ask"))["queries"][0], group[0]))
            await cutter.expect("ack")
            before, restored = server.transcript(session), _restored_copy(database_url, tmp_path, request)
    with Server(tmp_path, database=restored) as server:
        await play_all(server, session, group)
        assert server.transcript(session).startswith(before)
        assert replay(server.transcript(session)).result["certificate"]["met"]


def _restored_copy(url, folder, request):
    backup = folder / "backup"
    if url.startswith("sqlite"):
        assert run_cli("backup", backup, "--database", url).returncode == 0
        return f"sqlite:///{backup}"
    postgres = request.getfixturevalue("postgres")
    empty = postgres.new_database()
    subprocess.run([postgres.bin / "pg_dump", "--format=custom", f"--file={backup}", url], check=True)
    subprocess.run([postgres.bin / "pg_restore", "--no-owner", f"--dbname={empty}", backup], check=True)
    return empty
