"""The same closed loop of questions and answers on oTree, for comparison."""

import asyncio
import html
import json
import os
import re
import shutil
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import httpx
from websockets.asyncio.client import ClientConnection, connect

from tests.support.servers import free_port, wait_until

from .meters import Throughput, cpu_seconds


async def measure(program: Path, folder: Path, seats: int, seconds: float) -> Throughput:
    project = shutil.copytree(Path(__file__).with_name("otree_app"), folder / "otree")
    (project / "_static").mkdir()
    address = f"127.0.0.1:{free_port()}"
    env = {"PATH": f"{program.parent}{os.pathsep}{os.defpath}", "OTREE_PRODUCTION": "1"}
    with (folder / "otree.log").open("wb") as log:
        command = [str(program), "prodserver", address]
        server = subprocess.Popen(
            command, cwd=project, env=env, stdout=log, stderr=log, start_new_session=True
        )
    try:
        links = [
            await connect(url, proxy=None, compression=None, ping_interval=None)
            for url in _enrol(address, seats)
        ]
        latencies: list[float] = []
        cpu, began = cpu_seconds(server.pid), time.monotonic()
        await asyncio.gather(*(_answer(link, began + seconds, latencies) for link in links))
        figures = Throughput(latencies, cpu_seconds(server.pid) - cpu, time.monotonic() - began)
        await asyncio.gather(*(link.close() for link in links))
        return figures
    finally:
        os.killpg(server.pid, signal.SIGKILL)
        server.wait()


def _enrol(address: str, seats: int) -> list[str]:
    """Make a session and open each participant's page, which names its live socket."""
    with httpx.Client(
        base_url=f"http://{address}", trust_env=False, follow_redirects=True, timeout=60
    ) as http:

        def is_up() -> bool:
            with suppress(httpx.TransportError):
                return http.get("/api/otree_version").is_success
            return False

        wait_until(is_up, "oTree")
        code = http.post(
            "/api/sessions", json={"session_config_name": "ask", "num_participants": seats}
        ).json()["code"]
        people = http.post(f"/api/get_session/{code}", json={}).json()["participants"]
        pages = [http.get(f"/InitializeParticipant/{person['code']}").text for person in people]
    paths = (re.findall(r'id="otree-live" data-socket-url="(.+?)"', page)[0] for page in pages)
    return [f"ws://{address}{html.unescape(path)}" for path in paths]


async def _answer(link: ClientConnection, until: float, latencies: list[float]) -> None:
    query = 0
    while (sent := time.monotonic()) < until:
        await link.send(json.dumps({"id": query, "value": 0.5}))
        query = json.loads(await asyncio.wait_for(link.recv(), 30))["live_method_payload"]["id"]
        latencies.append(time.monotonic() - sent)
