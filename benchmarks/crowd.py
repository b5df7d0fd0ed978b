"""Seats that cost the load generator little, so that it is the server that gets measured."""

import asyncio
import json
import random
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from math import expm1, log1p
from typing import Any

import httpx
from websockets.asyncio.client import ClientConnection, connect

Json = dict[str, Any]


def truthful(rate: float, query: Json) -> Json:
    """The answer of a seat whose density is exp(rate x). Such seats have MLRP."""
    whole, before = expm1(rate), expm1(rate * query["start"])
    if query["kind"] == "eval":
        return {"id": query["id"], "value": min((expm1(rate * query["end"]) - before) / whole, 1.0)}
    level = before / whole + query["value"]
    point = 1.0 if level >= 1 else log1p(level * whole) / rate
    return {"id": query["id"], "point": min(max(point, query["start"]), 1.0)}


@dataclass
class Crowd:
    """Plays sessions on one server, and times every answer to its acknowledgement."""

    url: str
    pause: float = 0.0
    """Seconds between one seat's answers; 0 answers at once."""
    latencies: list[float] = field(default_factory=list)
    connected: int = 0
    finished: int = 0
    rng: random.Random = field(default_factory=lambda: random.Random(0))

    def __post_init__(self) -> None:
        self.http = httpx.AsyncClient(base_url=self.url, trust_env=False, timeout=120)
        self._door = asyncio.Semaphore(50)

    async def create(self, protocol: str, seats: int) -> Json:
        body = {"protocol": protocol, "seats": [{"name": f"p{k}"} for k in range(seats)]}
        async with self._door:
            session: Json = (await self.http.post("/api/v1/sessions", json=body)).raise_for_status().json()
        return session

    async def play(self, session: Json) -> None:
        await asyncio.gather(*(self._sit(seat["token"]) for seat in session["seats"]))
        self.finished += 1

    async def keep_playing(self, protocol: str, seats: int, more: Callable[[], bool] = lambda: True) -> None:
        while more():
            await self.play(await self.create(protocol, seats))

    async def _sit(self, token: str) -> None:
        async with self._door:
            address = f"ws{self.url.removeprefix('http')}/ws/v1"
            link = await connect(address, proxy=None, compression=None, ping_interval=None, open_timeout=60)
            await link.send(json.dumps({"type": "hello", "token": token}))
        self.connected += 1
        try:
            await self._converse(link, self.rng.uniform(-5, 5))
        finally:
            self.connected -= 1
            await link.close()

    async def _converse(self, link: ClientConnection, rate: float) -> None:
        waiting: deque[Json] = deque()
        sent: dict[int, float] = {}

        async def answer() -> None:
            query = waiting.popleft()
            sent[query["id"]] = time.monotonic()
            await link.send(json.dumps({"type": "answer", "answers": [truthful(rate, query)]}))

        async def answer_slowly() -> None:
            # Each seat keeps its own phase. With a plain sleep, all those that one pause of this process
            # held up would answer together ever after, in bursts that no crowd of people makes.
            phase = self.rng.uniform(0, self.pause)
            while True:
                await asyncio.sleep((phase - time.monotonic()) % self.pause)
                if waiting:
                    await answer()
                await asyncio.sleep(self.pause / 2)  # a timer may wake a moment early

        slow = asyncio.create_task(answer_slowly()) if self.pause else None
        try:
            while (message := json.loads(await link.recv()))["type"] != "result":
                if message["type"] == "error":
                    raise RuntimeError(f"a truthful seat got {message}")
                self.latencies += [time.monotonic() - sent.pop(id) for id in message.get("ids", ())]
                waiting += message.get("queries", ())
                while waiting and not slow:
                    await answer()
        finally:
            if slow:
                slow.cancel()
