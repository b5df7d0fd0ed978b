"""Bots that go through a study as people do: over HTTP and the websocket, rounding as the pages do."""

import asyncio
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise
from random import Random
from typing import Any

import httpx

from ripplecut.client import Refused, messages
from ripplecut.client.connection import Connection
from ripplecut.client.valuations import PiecewiseConstant, Valuation, from_spec

from ..division import protocols
from ..division.knowledge import Answer
from ..division.queries import Manner, Mark, Query
from ..logic import bots
from ..logic.best_response import Playout, best_response
from ..logic.replies import query_in, rounded
from ..logic.settings import BotSettings
from ..logic.strategies import BEST_RESPONSE
from . import assignment
from .bargainers import Bargainer, bargain
from .design import Design

_AT_ONCE = 48
_POLLS_A_SECOND = 40
_SHORTEST_POLL = 0.1
_BEATS_A_GRACE = 30
_PATIENCE = 30.0

View = dict[str, Any]
Report = Callable[[int, Query], float]


class Simulation:
    """Participants arrive one after another, so that the same file and count give the same data."""

    def __init__(
        self, http: httpx.AsyncClient, study: str, design: Design, on_done: Callable[[int], object]
    ) -> None:
        self._http, self._study, self._design, self._on_done = http, study, design, on_done
        self._in_lobby: set[int] = set()
        self._all_arrived = False
        self._arrived = self._done = 0
        self._tables: defaultdict[str, tuple[list[Bargainer], asyncio.Event]] = defaultdict(
            lambda: ([], asyncio.Event())
        )
        """For each session in which people trade: those who have its result, and whether they are done."""

    async def run(self, count: int, behaviours: Sequence[str]) -> None:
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
                    game = both.create_task(self._play(token, view, settings, seed))
                    self._in_lobby.discard(number)
                    await self._stay(token, view, game)
                    game.cancel()
            else:
                await self._stay(token, view)
        self._in_lobby.discard(number)
        self._done += 1
        self._on_done(self._done)

    async def _stay(self, token: str, view: View, game: asyncio.Task[None] | None = None) -> None:
        """Keep the page open until the stage changes."""
        while True:
            if game:  # until it ends, a heartbeat only has to show that the page is open
                await asyncio.wait([game], timeout=self._design.limits.grace / _BEATS_A_GRACE)
            await asyncio.sleep(min(max((self._arrived - self._done) / _POLLS_A_SECOND, _SHORTEST_POLL), 1))
            status = await self._call("POST", "participant/heartbeat", token)
            if (status["stage"], status["period"]) != (view["stage"], view["period"]):
                return
            if status["stage"] == "lobby" and self._all_arrived and len(self._in_lobby) < status["needed"]:
                await self._call("POST", f"studies/{self._study}/lobby/end")  # nobody else will come

    async def _fill_in(self, token: str, view: View, rng: Random) -> None:
        answers = {item["name"]: self._response(item["name"], rng) for item in view["questions"]}
        period = view["period"] if view["stage"] == "review" else 0
        await self._call("POST", "participant/questionnaire", token, {"period": period, "answers": answers})

    def _response(self, name: str, rng: Random) -> object:
        """Random, apart from attention checks, which are passed."""
        item = next(each for each in self._design.questionnaire if each.name == name)
        if item.choices:
            return item.choices.index(item.expect) + 1 if item.expect else rng.randint(1, len(item.choices))
        if item.scale:
            return round(float(item.expect)) if item.expect else rng.randint(1, item.scale)
        if allowed := item.number:
            nearest = min(max(rng.randint(0, 100), allowed.min), allowed.max)
            whole = math.ceil(nearest) if nearest == allowed.min else math.floor(nearest)
            return float(item.expect) if item.expect else whole if allowed.whole else nearest
        return item.expect or "simulated"

    async def _play(self, token: str, view: View, settings: BotSettings, seed: str) -> None:
        seat = view["seat"]
        manner = Manner(seat["steps"]["value"], seat["steps"]["position"], seat["moves"])
        valuation = _drawn(seat["curve"]) if seat["curve"] else from_spec(bots.random_taste(seed))
        report = bots.reporter(valuation, settings, seed)
        if "cells" in seat["cake"] and not seat["curve"]:
            manner = Manner()  # a calendar's ratings are sent as they are
        link = f"{self._http.base_url.join('join')}#{seat['token']}"
        connection = Connection(link, manner.value_step, None, _PATIENCE, manner.moves)
        connection.seat.position_resolution = manner.position_step
        informed = manner.moves and all(other["curve"] for other in seat["others"])
        if settings.behaviour == BEST_RESPONSE and informed:
            report = _best_responder(seat, valuation, manner)
        connection.stays = True
        trading = self._trade(Bargainer(connection, valuation, Random(seed)), token, view)
        await connection.hold(_answer(connection, report, Random(seed)), trading)

    async def _trade(self, bargainer: Bargainer, token: str, view: View) -> None:
        """The last of a group's people to get the result plays the trading for them all."""
        connection, seat = bargainer.connection, bargainer.connection.seat
        await connection.until(lambda: seat.negotiating and seat.news.agreement)
        assert seat.welcome
        table, over = self._tables[seat.welcome.session]
        table.append(bargainer)
        if len(table) == 1 + sum(not other["bot"] for other in view["seat"]["others"]):
            del self._tables[seat.welcome.session]
            try:
                await bargain(sorted(table, key=lambda each: each.name))
            finally:
                over.set()
        await over.wait()
        with suppress(Refused):  # a short time limit may have closed the trading
            await connection.request(messages.Verdict("accept"))
        await self._call("POST", "participant/trading/end", token, {"period": view["period"]})


def _drawn(curve: Sequence[float]) -> Valuation:
    return PiecewiseConstant([b - a for a, b in pairwise(curve)])


def _best_responder(seat: View, own: Valuation, manner: Manner) -> Report:
    """Like a person, it has only the others' pictures to go by, and takes them to be truthful."""
    names, protocol = seat["names"], protocols.find(seat["protocol"])
    others = {other["name"]: other for other in seat["others"]}
    valuations = [_drawn(others[name]["curve"]) if name in others else own for name in names]
    manners = [Manner(moves=True) if name in others and others[name]["bot"] else manner for name in names]
    mine: list[Answer] = []
    me, options = names.index(seat["name"]), protocol.options_from({"symmetric": seat["symmetric"]})

    def report(id: int, query: Query) -> float:
        # The two cuts of a piece are one round, and are planned together.
        earlier = [
            each
            for each in mine
            if not (
                isinstance(each.query, Mark)
                and isinstance(query, Mark)
                and each.query.start == query.start
                and each.query.end == query.end
            )
        ]
        said = [earlier if k == me else [] for k in range(len(names))]
        reply = best_response(
            Playout(protocol, options, valuations, manners, said), me, query, manner.position_step
        )
        mine.append(Answer(id, query, reply))
        return reply

    return report


async def _answer(connection: Connection, report: Report, rng: Random) -> None:
    seat = connection.seat
    while True:
        await connection.until(lambda: seat.open)
        for question in list(seat.open.values()):
            query = query_in(question)
            if refusal := seat.refusals.get(question.id):
                reply = _retried(refusal.range, rng if seat.makes_moves else None)
            else:
                # A search must not silence the others' pages.
                reply = await asyncio.to_thread(report, question.id, query)
            seat.answer(question, rounded(query, reply))
        connection.flush()
        await asyncio.sleep(0)


def _retried(allowed: tuple[float, float] | None, rng: Random | None) -> float:
    """After a refusal: the middle of what is allowed. Moves rule out more than that range says, so any."""
    low, high = allowed or (0.0, 1.0)
    return rng.uniform(low, high) if rng else (low + high) / 2


def _first(fault: BaseException) -> BaseException:
    return _first(fault.exceptions[0]) if isinstance(fault, BaseExceptionGroup) else fault
