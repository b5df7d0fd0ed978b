"""How long one user waits alone, and beside another's heavy work: `python -m benchmarks.crowding`."""

import json
import random
import socket
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path
from statistics import median

from tests.support.servers import Server

Work = Callable[[Server], object]

_UPGRADE = (
    b"GET /ws/v1 HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
    b"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
)
_YEAR = {"start": "2027-01-01", "end": "2028-01-01", "step": "1 day", "timezone": "Europe/London"}


def seconds(work: Work, server: Server, times: int = 5) -> list[float]:
    taken = []
    for _ in range(times):
        began = time.perf_counter()
        work(server)
        taken.append(time.perf_counter() - began)
    return taken


def bots(count: int, cells: int) -> list[dict[str, object]]:
    rng = random.Random(count)
    base = [rng.uniform(1, 9) for _ in range(cells)]
    tastes = ({"family": "steps", "heights": [x + rng.random() / 9 for x in base]} for _ in range(count))
    return [{"name": f"p{k}", "bot": {"valuation": taste}} for k, taste in enumerate(tastes)]


def divide(server: Server) -> bytes:
    session = server.create(bots(2, 8), cake={"cells": 8})
    while server.state(session)["status"] != "finished":
        time.sleep(0.01)
    return bytes(server.transcript(session))


def fragments(server: Server) -> None:
    with socket.create_connection(("127.0.0.1", server.port)) as sender, suppress(OSError):
        sender.sendall(_UPGRADE)
        sender.recv(4096)
        sender.sendall(b"\x01\x81\0\0\0\0 " + b"\x00\x81\0\0\0\0 " * 300_000)
        time.sleep(1)


@contextmanager
def flooding(server: Server) -> Iterator[None]:
    (sender := threading.Thread(target=fragments, args=[server])).start()
    yield
    sender.join()


@contextmanager
def searching(server: Server) -> Iterator[None]:
    sessions = [
        server.create(bots(20, 120), cake={"cells": 120}, max_pieces=2, time_limit=600) for _ in range(6)
    ]
    time.sleep(10)
    yield
    assert all(server.state(each)["status"] == "running" for each in sessions), "a search ended too soon"


@contextmanager
def uploading(server: Server, path: str, body: bytes) -> Iterator[None]:
    head = f"POST {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n\r\n".encode()
    with ExitStack() as senders:
        for _ in range(3):
            senders.enter_context(socket.create_connection(("127.0.0.1", server.port))).sendall(head + body)
        yield


def long_transcript(server: Server) -> bytes:
    session = server.create(bots(30, 366), cake={"cells": 366}, time_limit=3)
    while server.state(session)["status"] != "finished":
        time.sleep(0.2)
    return bytes(server.transcript(session))


def compare(
    name: str, work: Work, crowd: Callable[[Server], AbstractContextManager[None]], times: int = 5
) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder), "--open") as server,
        ExitStack() as stack,
    ):
        work(server)
        alone = seconds(work, server, times)
        stack.enter_context(crowd(server))
        figures = (f"{median(each):.3f} ({max(each):.3f})" for each in (alone, seconds(work, server, times)))
        print(f"| {name} | {' | '.join(figures)} |", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        short, long = divide(server), long_transcript(server)
        for cake in (_YEAR, {"cells": 2}):
            session = server.create(2, cake=cake)
            taken = seconds(lambda server, session=session: server.state(session), server, 50)
            print(f"A status read of {json.dumps(cake)}: {median(taken):.4f} s")
    sheet = b"cell,A,B\n" + b"".join(b"%d,1,2\n" % k for k in range(150_000))
    read, replay = "/api/v1/files/read", "/api/v1/replay"

    def post(path: str, body: bytes) -> Work:
        return lambda server: server.http.post(path, content=body).raise_for_status()

    print("| Seconds: median (longest) | Alone | Beside it |")
    compare("/healthz, 300,000 fragments", lambda server: server.http.get("/healthz"), flooding, 100)
    compare("Two seats, six long searches", divide, searching)
    compare("A replay, three large ones", post(replay, short), lambda server: uploading(server, replay, long))
    small = post(read, b"week,A,B\n1,1,2\n2,2,1\n")
    compare("A file, three large ones", small, lambda server: uploading(server, read, sheet))


if __name__ == "__main__":
    main()
