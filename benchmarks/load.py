"""Measure a real server under load, on loopback: `python -m benchmarks.load`. It stops by itself."""

import argparse
import asyncio
import gc
import resource
import shutil
import sys
import tempfile
import time
from collections.abc import AsyncIterator, Coroutine, Iterable, Iterator
from contextlib import asynccontextmanager, contextmanager
from itertools import count
from pathlib import Path
from typing import Any

import psutil
import pytest
import uvloop

from tests.support.seats import Stubborn, progress, websocket
from tests.support.servers import Broker, Postgres, Server
from tests.support.truth import draw

from . import otree
from .bare_commit import bare_commits
from .crowd import Crowd
from .meters import Throughput, cpu_seconds, megabytes, percentiles

BUSY_SEATS = 200
LONGEST_SCENARIO = 900


@asynccontextmanager
async def running(work: Iterable[Coroutine[Any, Any, None]]) -> AsyncIterator[None]:
    async with asyncio.TaskGroup() as group:
        tasks = [group.create_task(each) for each in work]
        yield
        for task in tasks:
            task.cancel()


async def speed(server: Server, options: argparse.Namespace) -> Throughput:
    """200 seats play `ripple` flat out, session after session."""
    crowd = Crowd(server.url)
    async with running(
        crowd.keep_playing("ripple", options.table) for _ in range(BUSY_SEATS // options.table)
    ):
        await asyncio.sleep(3)
        crowd.latencies.clear()
        cpu, began = cpu_seconds(server.process.pid), time.monotonic()
        await asyncio.sleep(options.seconds)
        used = cpu_seconds(server.process.pid) - cpu
        return Throughput(crowd.latencies.copy(), used, time.monotonic() - began)


async def crowd(server: Server, options: argparse.Namespace) -> str:
    """Tables of ten play the default protocol, and each seat gives one answer every 5 s."""
    seats = Crowd(server.url, pause=5)
    sessions = await asyncio.gather(*(seats.create("envy-free", 10) for _ in range(options.seats // 10)))
    # Started before any seat is: while the generator waits for it, their answers would pile up.
    with bare_commits(server.database) as bare_since:
        async with running(seats.play(session) for session in sessions):
            while seats.connected < len(sessions) * 10:
                await asyncio.sleep(0.1)
            gc.disable()  # the generator's own pauses would be blamed on the server
            seats.latencies.clear()
            psutil.cpu_percent()  # the next call measures from this one
            memory, began = 0.0, time.monotonic()
            while (seconds := time.monotonic() - began) < 3 * options.seconds:
                await asyncio.sleep(2)
                memory = max(memory, await asyncio.to_thread(megabytes, server.process.pid))
            gc.enable()
            rate = f"{len(seats.latencies) / seconds:,.0f} answers/s, cores {psutil.cpu_percent():.0f}% busy"
            waits = f"{percentiles(seats.latencies)} (a bare commit: {percentiles(bare_since(began))})"
            return f"{len(sessions) * 10:,} seats, {rate}, {waits}, {memory:.0f} MB"


async def memory(server: Server, options: argparse.Namespace) -> str:
    """Short sessions one after another; then the time to start on all that they left."""
    seats, marks, empty = Crowd(server.url), [], start_up(server)
    for _ in range(5):
        batch = count()

        def more(batch: Iterator[int] = batch) -> bool:
            return next(batch) < options.sessions // 5

        await asyncio.gather(*(seats.keep_playing("cut-and-choose", 2, more) for _ in range(20)))
        marks.append(f"{megabytes(server.process.pid):.0f}")
    growth = f"{', '.join(marks)} MB after each fifth of {seats.finished:,} sessions"
    return f"{growth}; start-up {empty:.2f} s before, {start_up(server):.2f} s after"


def start_up(server: Server) -> float:
    times = []
    for _ in range(3):
        server.kill()
        began = time.monotonic()
        server.start()
        times.append(time.monotonic() - began)
    return min(times)


async def failover(folder: Path, database: str) -> str:
    """Two processes share a session's seats, and the one that drives it is killed."""
    with (
        Broker(folder) as broker,
        Server(folder, "--mqtt", broker.url, database=database) as driver,
        Server(folder, "--mqtt", broker.url, database=database) as other,
    ):
        session = driver.create(5, protocol="ripple", precision=1e-9)
        driver.state(session)
        seats = [
            Stubborn(*each, pace=0.01) for each in zip(session["seats"], draw("linear", 5, 0), strict=True)
        ]
        async with running(seat.run(lambda: websocket(other)) for seat in seats):
            await progress(seats)
            driver.kill()
            killed = time.monotonic()
            await progress(seats, 3)
            return f"answers are acknowledged again {time.monotonic() - killed:.1f} s after kill -9"


SCENARIOS = {"speed": speed, "crowd": crowd, "memory": memory}
DATABASES = ("sqlite", "postgresql")
RUNS = {**dict.fromkeys(SCENARIOS, DATABASES), "failover": ("postgresql",), "otree": ("sqlite",)}


@contextmanager
def fresh(kind: str) -> Iterator[tuple[Path, str]]:
    with tempfile.TemporaryDirectory() as folder:
        if kind == "sqlite":
            yield Path(folder), f"sqlite:///{folder}/load.db"
        else:
            with Postgres(durable=True) as postgres:
                yield Path(folder), postgres.new_database()


async def measure(scenario: str, kind: str, options: argparse.Namespace) -> object:
    with fresh(kind) as (folder, database):
        if scenario == "failover":
            return await failover(folder, database)
        if scenario == "otree":
            if not (program := shutil.which(options.otree)):
                pytest.skip("oTree is not installed (see --otree)")
            return await otree.measure(Path(program).absolute(), folder, BUSY_SEATS, options.seconds)
        with Server(folder, database=database) as server:
            return await SCENARIOS[scenario](server, options)


def chosen(words: list[str]) -> list[tuple[str, str]]:
    """The scenarios and databases that the words name. Raises `ValueError` unless each word has a run."""
    if unknown := [word for word in words if word not in (*RUNS, *DATABASES)]:
        raise ValueError(f"unknown: {', '.join(unknown)}; choose from {', '.join([*RUNS, *DATABASES])}")
    kinds = set(DATABASES) & set(words) or set(DATABASES)
    scenarios = [scenario for scenario in RUNS if scenario in words] or RUNS
    # oTree is there to be compared with, whichever database Ripplecut uses.
    runs = [(each, kind) for each in scenarios for kind in RUNS[each] if kind in kinds or each == "otree"]
    if idle := set(words).difference(*runs):
        raise ValueError(f"{', '.join(sorted(idle))} cannot be run with the rest of that choice")
    return runs


async def main(runs: list[tuple[str, str]], options: argparse.Namespace) -> bool:
    """Returns whether everything that was asked for by name could run."""
    complete, speeds = True, {}
    for scenario, kind in runs:
        try:
            figures = await asyncio.wait_for(measure(scenario, kind, options), LONGEST_SCENARIO)
        except pytest.skip.Exception as missing:
            figures = f"skipped: {missing}"
            complete &= not {scenario, kind}.difference(["sqlite"]) & set(options.only)
        print(f"{scenario:9}{kind:11}{figures}", flush=True)
        if isinstance(figures, Throughput) and scenario == "speed":
            speeds[kind] = figures
        elif isinstance(figures, Throughput):
            for name, ours in speeds.items():
                times = figures.cpu_an_answer / ours.cpu_an_answer
                print(f"{'ratio':9}{name:11}{times:.1f} times oTree's answers per CPU second")
    return complete


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help=f"any of {', '.join([*RUNS, *DATABASES])}; by default all")
    parser.add_argument(
        "--seconds", type=float, default=15, help="to measure speed; the crowd gets three times that"
    )
    parser.add_argument("--table", type=int, default=5, help="seats in each session of the speed scenario")
    parser.add_argument("--seats", type=int, default=5000, help="in the crowd")
    parser.add_argument("--sessions", type=int, default=10_000, help="for the memory scenario")
    parser.add_argument(
        "--otree",
        default=shutil.which(f"{sys.prefix}/otree/bin/otree") or "otree",
        help="the oTree command, best in an environment of its own",
    )
    arguments = parser.parse_intermixed_args()
    try:
        planned = chosen(arguments.only)
    except ValueError as error:
        parser.error(str(error))
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (20_000 if hard == resource.RLIM_INFINITY else hard, hard))
    sys.exit(not uvloop.run(main(planned, arguments)))
