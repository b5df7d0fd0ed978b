"""Answering a seat's questions, and judging its trades, from a valuation."""

import asyncio
import inspect
import math
import time
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Any, Protocol, Self, SupportsFloat

from . import moves
from .connection import Connection
from .errors import Refused
from .messages import Offered, Question, Revise
from .outcome import outcome
from .valuations import Valuation, from_spec
from .valuations.density import Sampled
from .worker import Worker

Answering = Callable[[float, float], float | Awaitable[float]]
Pieces = Sequence[tuple[float, float]]

# The longest that answers are computed without a look at the connection.
_TURN_SECONDS = 0.02
# A loss no greater than this is rounding in a sum.
_NO_LOSS = 1e-12


class Answerer(Protocol):
    def eval(self, start: float, end: float, /) -> float | Awaitable[float]: ...

    def cut(self, start: float, value: float, /) -> float | Awaitable[float]: ...


Valued = Answerer | str | Mapping[str, Any]
"""A valuation, or the spec of one."""


@dataclass(frozen=True)
class Preferences:
    eval: Answering
    cut: Answering
    cannot: frozenset[int] = frozenset()
    """The whole cells that the seat must not get, counted from 0. With posts, the places."""

    @classmethod
    def of(
        cls,
        valuation: Valued | None,
        cannot: Iterable[int],
        eval: Answering | None = None,
        cut: Answering | None = None,
    ) -> Self:
        """Raises ValueError for a bad argument."""
        if valuation is not None and eval is None and cut is None:
            answerer = from_spec(valuation) if isinstance(valuation, str | Mapping) else valuation
            eval, cut = getattr(answerer, "eval", None), getattr(answerer, "cut", None)
        elif valuation is not None:
            raise ValueError("give a valuation, or eval and cut, but not both")
        if not callable(eval) or not callable(cut):
            raise ValueError("give a valuation that has eval and cut, or both functions")
        return cls(eval, cut, cell_numbers(cannot))


def cell_numbers(given: Iterable[int]) -> frozenset[int]:
    cells: list[Any] = list(given) if isinstance(given, Iterable) else [None]
    if any(isinstance(cell, bool) or not isinstance(cell, Integral) or cell < 0 for cell in cells):
        raise ValueError("cannot must be a list of cell numbers, counted from 0")
    return frozenset(map(int, cells))


class Respondent:
    """Puts one query at a time to the `preferences`, which can be replaced between two of them."""

    def __init__(self, connection: Connection, preferences: Preferences, worker: Worker) -> None:
        self.preferences = preferences
        self._connection, self._seat, self._worker = connection, connection.seat, worker
        self._one_query = asyncio.Lock()

    async def answer(self) -> None:
        """Answer every question that the seat gets, until cancelled."""
        seat, turn_ends = self._seat, 0.0
        await self._connection.until(lambda: seat.welcome)
        self._check(self.preferences)
        while True:
            if not seat.open or time.monotonic() > turn_ends:
                await asyncio.sleep(0)
                await self._connection.until(lambda: seat.open)
                turn_ends = time.monotonic() + _TURN_SECONDS
            async with self._one_query:
                if seat.open:
                    await self._answer(next(iter(seat.open.values())))

    async def revise(self, preferences: Preferences) -> None:
        """Have the questions asked again, for these preferences to answer. Raises `Refused`."""
        self._check(preferences)
        async with self._one_query:
            await self._connection.request(Revise())
            self.preferences = preferences

    async def favours(self, offer: Offered) -> bool:
        """Is the seat no worse off, and given no cell that it cannot take?"""
        now, then = outcome(self._seat).pieces, offer.shares[self._seat.name]
        barred_now, barred_then = self._barred(now), self._barred(then)
        if barred_then - barred_now:
            return False
        if self._seat.burden:
            return barred_then < barred_now or await self._worth(then) <= await self._worth(now) + _NO_LOSS
        places = self._seat.places
        useless = await self._worth([(k / places, (k + 1) / places) for k in barred_now - barred_then])
        return await self._worth(then) >= await self._worth(now) - useless - _NO_LOSS

    def _check(self, preferences: Preferences) -> None:
        places = self._seat.places
        if preferences.cannot and not places:
            raise ValueError("cannot is for whole cells, and this session's cake can be cut anywhere")
        if preferences.cannot and (last := max(preferences.cannot)) >= places:
            unit = "cell" if places == self._seat.cells else "place"
            raise ValueError(f"cannot names {unit} {last}, but the {unit}s are numbered 0 to {places - 1}")

    def _barred(self, pieces: Pieces) -> set[int]:
        places = self._seat.places
        return {k for k in self.preferences.cannot if any(a < (k + 0.5) / places < b for a, b in pieces)}

    async def _worth(self, pieces: Pieces) -> float:
        async with self._one_query:
            return math.fsum([await self._reply(Question(0, "eval", a, end=b)) for a, b in pieces])

    async def _answer(self, question: Question) -> None:
        seat = self._seat
        if refusal := seat.refusals.get(question.id):
            raise Refused(f"the answer to {_call(question)} was refused: {refusal.message}", refusal.code)
        seat.answer(question, await self._reply(question), seat.cell(question) in self.preferences.cannot)
        self._connection.flush()

    async def _reply(self, question: Question) -> float:
        if question.kind in moves.KINDS:
            return await self._truthful(question)
        function = self.preferences.eval if question.kind == "eval" else self.preferences.cut
        call = partial(function, *_arguments(question))
        reply = await self._worker.call(call) if _may_block(function) else call()
        return _checked(question, await reply if inspect.isawaitable(reply) else reply)

    async def _truthful(self, move: Question) -> float:
        """The values that a move rests on stay here."""
        inquiry = moves.inquiry(move)
        try:
            kind, start, other = next(inquiry)
            while True:
                kind, start, other = inquiry.send(await self._reply(Question(0, kind, start, other, other)))
        except StopIteration as end:
            return float(end.value)


def _may_block(function: Answering) -> bool:
    """Code that we did not write goes to a thread, so that heartbeats go on however long it takes."""
    ours = getattr(function, "__func__", None) in (Valuation.eval, Valuation.cut)
    calls_back = isinstance(getattr(function, "__self__", None), Sampled)
    return (calls_back or not ours) and not inspect.iscoroutinefunction(function)


def _arguments(question: Question) -> tuple[float, float]:
    return question.start, (question.end if question.kind == "eval" else question.value) or 0.0


def _call(question: Question) -> str:
    if question.kind in moves.KINDS:
        return f"the move {question.kind}"
    return f"{question.kind}{_arguments(question)}"


def _checked(question: Question, reply: object) -> float:
    if isinstance(reply, bool) or not isinstance(reply, SupportsFloat) or not math.isfinite(reply):
        raise ValueError(f"{_call(question)} returned {reply!r:.60}, which is not a finite number")
    return float(reply)
