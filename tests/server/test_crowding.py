"""One user must not hold up the others. Long work here never ends, so whatever waited for it would fail."""

import os
import socket
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from functools import partial
from importlib import import_module

import psutil
import pytest

from ripplecut.server import solve
from ripplecut.server.sessions.workers import Terms, Workers
from tests.support import stalling
from tests.support.servers import Server, wait_until
from tests.support.visits import ended

BOTS = [{"name": name, "bot": True} for name in "ab"]
TWO_PLACES = """
from ripplecut.server.sessions import limits
limits.WAITING_REPLAYS = limits.WAITING_FILES = 2
"""
NO_SECOND_CHANCE = """
from ripplecut.server.sessions import solving
solving._SHORT_SEARCH_SECONDS = 1e-6
"""
COUNTED_WORDS = """
from ripplecut.client.cake import Cake

def spans_json(self, real=Cake.spans_json):
    print("worded", flush=True)
    return real(self)

Cake.spans_json = spans_json
"""


def test_a_usual_search_waits_for_no_patient_one_however_long_it_takes_itself(tmp_path):
    with Server(tmp_path, prelude=NO_SECOND_CHANCE + stalling.PRELUDE) as server:
        for _ in range(6):
            server.create(BOTS, cake={"cells": 4}, time_limit=600)
        wait_until(lambda: len(stalling.stalled(server)) >= 4, "the patient searches", 180)
        assert ended(server, server.create(BOTS, cake={"cells": 4}))["status"] == "finished"
        if os.name == "posix":
            lowest = min(psutil.Process(server.process.pid).nice() + 12, 19)
            running = filter(psutil.pid_exists, stalling.stalled(server))
            assert {psutil.Process(pid).nice() for pid in running} == {lowest}


@pytest.mark.parametrize("path", ["/api/v1/replay", "/api/v1/files/read"])
def test_large_uploads_run_side_by_side_leave_room_for_a_small_one_and_end_with_their_senders(tmp_path, path):
    small = (
        solve({"a": "uniform", "b": "uniform"}).transcript
        if "replay" in path
        else b"week,A,B\n1,1,2\n2,2,1\n"
    )
    large = b"stall".ljust(100_000)
    with Server(tmp_path, prelude=TWO_PLACES + stalling.PRELUDE) as server, ExitStack() as senders:
        for _ in range(2):
            sender = senders.enter_context(socket.create_connection(("127.0.0.1", server.port)))
            head = f"POST {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(large)}\r\n\r\n"
            sender.sendall(head.encode() + large)
        wait_until(lambda: len(stalling.stalled(server)) == 2, "both uploads to be worked on")
        assert server.http.post(path, content=large).status_code == 503
        assert server.http.post(path, content=small).status_code == 200
        senders.close()
        wait_until(lambda: not any(map(psutil.pid_exists, stalling.stalled(server))), "the work to end")
        assert server.http.post(path, content=b"\0" * len(large)).status_code in (400, 422)
    assert "Traceback" not in server.log, server.log


def test_an_upload_that_takes_too_much_work_is_refused(tmp_path):
    prelude = "from ripplecut.server.sessions import limits\nlimits.FILE_SECONDS = 0.01"
    with Server(tmp_path, prelude=prelude) as server:
        slow = "cell,A\n" + "".join(f"{k},1\n" for k in range(150_000))
        refused = server.http.post("/api/v1/files/read", content=slow)
    assert (refused.status_code, "ripplecut solve" in refused.json()["message"]) == (413, True)


def nap():
    return import_module("tests.support.slow_import").nap()


async def test_only_its_own_work_counts_against_a_call():
    workers, terms = Workers(1, imports=["tests.support.slow_import", __name__]), Terms(1, cpu_time=True)
    assert await workers.run(nap, terms) == "rested"
    with pytest.raises(BrokenProcessPool):
        await workers.run(partial(sum, range(10**12)), terms)


def test_the_words_for_cells_are_worked_out_once(tmp_path):
    with Server(tmp_path, prelude=COUNTED_WORDS) as server:
        session = server.create(cake={"start": "2027-01-01", "end": "2028-01-01", "step": "1 day"})
        assert [server.state(session)["spans"][364]["words"] for _ in range(3)] == ["Fri 31 December"] * 3
    assert server.log.count("worded") == 1
