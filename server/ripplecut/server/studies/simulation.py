"""Bots that go through a study as people do: over HTTP and the websocket, answering in steps of 0.01."""

import asyncio
from collections.abc import Callable, Sequence
from itertools import pairwise
from random import Random
from typing import Any

import httpx

from ripplecut.client.connection import Connection
from ripplecut.client.messages import Question
from ripplecut.client.valuations import PiecewiseConstant, from_spec

from ..division.queries import Cut, Eval, Query
from ..rules import bots
from ..rules.settings import BotSettings
from . import assignment
from .checks import RESOLUTION
from .design import Behaviour, Design

_AT_ONCE = 48
_POLLS_A_SECOND = 60
_PATIENCE = 30.0

View = dict[str, Any]


class Simulation:
    """Participants arrive one after another, so that the same file and count give the same data."""

    def __init__(
        self, http: httpx.AsyncClient, study: str, design: Design, on_done: Callable[[int], object]
    ) -> None:
        self._http, self._study, self._design, self._on_done = http, study, design, on_done
        self._in_lobby: set[int] = set()
        self._all_arrived = False
        self._arrived = self._done = 0

    async def run(self, count: int, behaviours: Sequence[Behaviour]) -> None:
        """`behaviours` go to the participants in turn. Raises the first `HTTPError` or `ClientError`."""
        largest = max(assignment.cohort_size(self._design, arm) for arm in assignment.arms(self._design))
        room = asyncio.Semaphore(max(_AT_ONCE, largest))
        try:
            async with asyncio.TaskGroup() as everyone:
                for number in range(1, count + 1):
                    await room.acquire()
                    if (token := await self._arrive(number)) is None:
                        break
                    settings = BotSettings(behaviour=behaviours[(number - 1) % len(behaviours)])
                    task = everyone.create_task(self._take_part(number, token, settings))
                    task.add_done_callback(lambda _: room.release())
                self._all_arrived = True
        except ExceptionGroup as faults:
            raise _first(faults) from None

    async def _call(self, method: str, path: str, token: str = "", body: object = None) -> Any:
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        response = await self._http.request(method, f"api/v1/{path}", json=body, headers=headers)
        response.raise_for_status()
        return response.json() if response.content else None

    async def _arrive(self, number: int) -> str | None:
        """Consent and pass the quiz. Returns None if the study is full."""
        ids = {"prolific": "PROLIFIC_PID", "mturk": "workerId"}
        parameters = {ids.get(self._design.recruitment, "label"): f"simulated-{number}"}
        knock = {"parameters": parameters, "browser": f"simulated browser {number}", "consent": True}
        token: str | None = (await self._call("POST", f"studies/{self._study}/entry", body=knock))["token"]
        if token:
            answers = [each.choices.index(each.answer) for each in self._design.quiz]
            self._arrived += 1
            self._in_lobby.add(number)
            await self._call("POST", "participant/quiz", token, {"attempt": 1, "answers": answers})
        return token

    async def _take_part(self, number: int, token: str, settings: BotSettings) -> None:
        while (view := await self._call("GET", "participant", token))["stage"] != "done":
            seed = f"{self._design.seed} simulated {number} {view['period']} {view['stage']}"
            if view["stage"] in ("review", "questionnaire"):
                await self._fill_in(token, view, Random(seed))
            elif view["stage"] == "playing":
                async with asyncio.TaskGroup() as both:
                    game = both.create_task(self._play(view["seat"], settings, seed))
                    self._in_lobby.discard(number)
                    await self._stay(token, view)
                    game.cancel()
            else:
                await self._stay(token, view)
        self._in_lobby.discard(number)
        self._done += 1
        self._on_done(self._done)

    async def _stay(self, token: str, view: View) -> None:
        """Keep the page open until the stage changes."""
        while True:
            status = await self._call("POST", "participant/heartbeat", token)
            if (status["stage"], status["period"]) != (view["stage"], view["period"]):
                return
            if status["stage"] == "lobby" and self._all_arrived and len(self._in_lobby) < status["needed"]:
                await self._call("POST", f"studies/{self._study}/lobby/end")  # nobody else will come
            await asyncio.sleep(min(max((self._arrived - self._done) / _POLLS_A_SECOND, 0.1), 1))

    async def _fill_in(self, token: str, view: View, rng: Random) -> None:
        answers = {
            item["name"]: rng.randint(1, most)
            if (most := item["scale"] or len(item["choices"] or ()))
            else "simulated"
            for item in view["questions"]
        }
        period = view["period"] if view["stage"] == "review" else 0
        await self._call("POST", "participant/questionnaire", token, {"period": period, "answers": answers})

    async def _play(self, seat: View, settings: BotSettings, seed: str) -> None:
        if curve := seat["curve"]:
            report = bots.reporter(PiecewiseConstant([b - a for a, b in pairwise(curve)]), settings, seed)
        else:
            report = bots.reporter(from_spec(bots.random_taste(seed)), settings, seed)
        link = f"{self._http.base_url.join('join')}#{seat['token']}"
        connection = Connection(link, RESOLUTION, None, _PATIENCE)
        await connection.hold(_answer(connection, report))


async def _answer(connection: Connection, report: Callable[[int, Query], float]) -> None:
    seat = connection.seat
    while True:
        await connection.until(lambda: seat.open)
        for question in list(seat.open.values()):
            reply = min(
                max(report(question.id, _query(question)), question.start * (question.kind == "cut")), 1
            )
            if (refusal := seat.refusals.get(question.id)) and refusal.range:
                reply = sum(refusal.range) / 2
            seat.answer(question, reply)
        connection.flush()
        await asyncio.sleep(0)


def _query(question: Question) -> Query:
    if question.kind == "eval":
        return Eval(question.start, question.end or 0.0)
    return Cut(question.start, question.value or 0.0)


def _first(fault: BaseException) -> BaseException:
    return _first(fault.exceptions[0]) if isinstance(fault, BaseExceptionGroup) else fault
