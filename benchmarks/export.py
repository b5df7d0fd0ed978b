"""Peak memory and CPU time of exporting a large study: `python -m benchmarks.export [--postgres]`.

A study of three procedures is simulated with 12 people, and its rows are copied until there are enough.
"""

import argparse
import asyncio
import subprocess
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import httpx
import psutil
from sqlalchemy import func, insert, select

from ripplecut.server.store import Database
from ripplecut.server.store.study_tables import groups, identities, participants, responses
from ripplecut.server.store.tables import events, sessions
from ripplecut.server.studies import checks
from ripplecut.server.studies.simulation import Simulation
from tests.support.servers import COMMAND, Postgres, Server

EXAMPLE = Path(__file__).parents[1] / "tests/studies/version_1.toml"
PEOPLE = 12


async def simulate(server: Server) -> str:
    source = EXAMPLE.read_text(encoding="utf-8")
    id: str = server.http.post("/api/v1/studies", json={"source": source, "simulated": True}).json()["id"]
    async with httpx.AsyncClient(base_url=server.url, trust_env=False, timeout=60) as http:
        await Simulation(http, id, checks.check(source), lambda _: None).run(PEOPLE, ["truthful", "noisy"])
    return id


def multiply(url: str, answers: int) -> str:
    tables = (sessions, events, groups, participants, identities, responses)
    with Database(url) as database:
        with database.reading() as connection:
            rows = {table: connection.execute(select(table)).mappings().all() for table in tables}
            each = connection.execute(select(func.count()).where(events.c.type == "answer")).scalar_one()
        copies = -(-answers // each)
        for copy in range(1, copies):
            with database.writing() as connection:
                for table in tables:
                    connection.execute(insert(table), [_renamed(dict(row), copy) for row in rows[table]])
    return f"{copies * each:,} answers, {copies * len(rows[sessions]):,} sessions, {copies * PEOPLE:,} people"


def _renamed(row: dict[str, object], copy: int) -> dict[str, object]:
    for name, value in row.items():
        if name in ("id", "session_id", "handle"):
            row[name] = f"{value}x{copy}"
        elif name in ("number", "participant", "session_number") and isinstance(value, int):
            row[name] = value + 100 * copy
    return row


def measure(label: str, arguments: list[str], server: Server | None = None) -> None:
    """Run the command, and sample its memory and the server's."""
    with tempfile.TemporaryDirectory() as folder:
        command = psutil.Popen(
            [*COMMAND, "study", "export", *arguments, "--out", folder], stdout=subprocess.DEVNULL
        )
        watched = {"command": command} | ({"server": psutil.Process(server.process.pid)} if server else {})
        began = {name: sum(process.cpu_times()[:2]) for name, process in watched.items()}
        peak, cpu = dict.fromkeys(watched, 0), dict(began)
        while command.poll() is None:
            for name, process in watched.items():
                with suppress(psutil.NoSuchProcess):
                    peak[name] = max(peak[name], process.memory_info().rss)
                    cpu[name] = sum(process.cpu_times()[:2])
            time.sleep(0.05)
        assert command.returncode == 0
        with (Path(folder) / "queries.csv").open("rb") as file:
            count = sum(1 for _ in file) - 1
    used = (f"{name} {peak[name] / 1e6:.0f} MB and {cpu[name] - began[name]:.0f} s CPU" for name in watched)
    print(f"{label}: {count:,} rows; {', '.join(used)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--answers", type=int, default=1_000_000)
    parser.add_argument("--postgres", action="store_true", help="use a throwaway PostgreSQL, not SQLite")
    options = parser.parse_args()
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        url = stack.enter_context(Postgres()).new_database() if options.postgres else None
        server = stack.enter_context(Server(folder, database=url))
        id = asyncio.run(simulate(server))
        print(multiply(server.database, options.answers), flush=True)
        measure("From the database", [id, "--database", server.database])
        measure("Through the server", [id, "--server", server.url], server)


if __name__ == "__main__":
    main()
