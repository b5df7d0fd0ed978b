"""How long a host waits for a re-plan of a year, and how much it changes.

`python -m benchmarks.replans`, from the project's root, prints a table for docs/reference/figures.md.
The group is made up. Each time is that of one request to a real server, from sending to the reply.
"""

import argparse
import asyncio
import tempfile
import time
from collections.abc import Iterator
from typing import Any

from tests.support.cells import on_call
from tests.support.servers import Server
from tests.support.visits import ended, visit

SEATS, NIGHTS, FROM = 12, 365, 120
RULES = [
    {"rule": "limit", "most": 1, "window": 2},
    {"rule": "even", "name": "Weekends", "cells": [night for night in range(NIGHTS) if night % 7 >= 5]},
    {"rule": "even", "name": "All"},
]


def changes(posts: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """One after another, on the same schedule."""
    fortnight = list(range(FROM, FROM + 14))
    yield "Ill for two weeks", {"rules": [{"rule": "away", "seats": ["p0"], "cells": fortnight}]}
    yield (
        "A night is given",
        {"rules": [{"rule": "fixed", "seats": ["p1"], "cells": [201], "posts": [posts - 1]}]},
    )
    yield "Someone leaves", {"leaves": ["p2"]}
    yield "Someone joins", {"joins": [{"name": "new"}]}


def needed(reply: dict[str, Any]) -> int:
    """The changed places of the seat that the re-plan is about."""
    (name,) = reply["rules"][0]["seats"]
    side = "after" if reply["joins"] or reply["rules"][0]["rule"] == "fixed" else "before"
    return sum(change[side] == name for change in reply["changes"])


def measure(server: Server, posts: int, seed: int) -> Iterator[str]:
    group = on_call(SEATS, NIGHTS, seed)
    settings = {"burden": True, "negotiate": True, "host_decides": True, "time_limit": 10, "rules": RULES}
    session = server.create(SEATS, cake={"cells": NIGHTS}, posts=list("AB"[:posts]), **settings)
    for seat, costs, cannot in zip(session["seats"], group.values, group.cannot, strict=True):
        asyncio.run(visit(server, seat, costs.repeat(posts).tolist(), set(cannot.repeat(posts).nonzero()[0])))
    ended(server, session)
    for name, body in changes(posts):
        began = time.perf_counter()
        reply = (
            server.as_host("POST", session, "/replan", json=body | {"from": FROM}).raise_for_status().json()
        )
        seconds, changed = time.perf_counter() - began, reply["changes"]
        uncovered = sum(change["after"] is None for change in changed)
        yield f"| {name} | {posts} | {seconds:.1f} | {len(changed)} | {needed(reply)} | {uncovered} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    seed = parser.parse_args().seed
    print(
        "| Re-plan | Posts | Seconds | Places changed | Of that person | Left uncovered |\n"
        + "|---" * 6
        + "|"
    )
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server:
        for posts in (1, 2):
            for row in measure(server, posts, seed):
                print(row, flush=True)


if __name__ == "__main__":
    main()
