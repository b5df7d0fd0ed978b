"""The slow steps of a live session: a solver's plan, a certificate, and the search for trades."""

import asyncio
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from functools import partial
from typing import TypeVar

from ..division import protocols
from ..division.protocol import Think
from ..division.result import Conclusion, Result
from ..division.run import raised
from ..errors import ProtocolError
from ..logic.events import Planned
from ..logic.game import Due, Game, plan_of
from ..logic.transcript import link
from . import limits, metrics
from .workers import Terms, TimeLimit, Workers

T = TypeVar("T")

# Up to this many queries, a certificate takes less time than handing it to another process.
_QUICK_CERTIFICATE = 400
_QUICK_CERTIFICATE_OF_CELLS = 4000
_QUICK_SEATS_WITH_MOVES = 4
_RETRIES = 2
_SHORT_SEARCH_SECONDS = 5.0
_USUAL_SEARCH_SECONDS = 30.0
_PATIENT_SEARCHES = 4
_MOST_SHORT_CALLS = 16
_IMPORTS = tuple(
    f"ripplecut.server.{module}"
    for module in ("division.cells.search", "division.protocols.one_round", "sessions.solving")
)


class Solvers:
    def __init__(self, seconds: float) -> None:
        """`seconds` is the time limit of one call, on top of any that a search sets itself."""
        self._seconds = seconds
        turns = min((os.cpu_count() or 1) + 1, _MOST_SHORT_CALLS)
        self._workers = Workers(turns, 2 * limits.SEARCHES + _PATIENT_SEARCHES, _IMPORTS)
        self._searches = asyncio.Semaphore(limits.SEARCHES)
        self._patient_searches = asyncio.Semaphore(_PATIENT_SEARCHES)

    async def plan(self, think: Think) -> Planned:
        """Raises `ProtocolError`."""
        try:
            if think.seconds is None:
                return await self._run(partial(plan_of, think.solve), Terms(self._seconds))
            return await self.search(partial(plan_of, think.solve), think.seconds)
        except TimeLimit:
            raise ProtocolError("solver_timeout", f"its solver took more than {self._seconds:g} s") from None
        except ProtocolError:
            raise
        except Exception as error:  # its work cannot be pickled, or it brings its process down
            raise raised(error) from error

    async def search(self, work: Callable[[], T], seconds: float = 0) -> T:
        """For work that may take `seconds`. So few run at once that other calls always find a process.

        Searches that may take longer than usual have a queue of their own, and a lower priority.
        """
        patient = seconds > _USUAL_SEARCH_SECONDS
        permits = self._patient_searches if patient else self._searches
        if permits.locked():
            # Most searches are short, and those should not queue behind the long ones.
            attempt = Terms(_SHORT_SEARCH_SECONDS, cpu_time=True, long=patient, background=patient)
            with suppress(BrokenProcessPool), metrics.solving.time():
                return await self._workers.run(work, attempt)
        async with permits:
            return await self._run(work, Terms(seconds + self._seconds, long=patient, background=patient))

    async def result(self, conclusion: Conclusion) -> Result:
        return await self._run(partial(result_of, conclusion), Terms())

    async def warm_up(self) -> None:
        """Have a process ready for a search that is to come."""
        self._workers.keep_spare()

    def close(self) -> None:
        self._workers.close()

    async def _run(self, work: Callable[[], T], terms: Terms) -> T:
        """Try again if the process dies of something else than its time limit."""
        with metrics.solving.time():
            for _ in range(_RETRIES):
                try:
                    return await self._workers.run(work, terms)
                except TimeLimit:
                    raise
                except BrokenProcessPool:
                    await asyncio.sleep(1)
            return await self._workers.run(work, terms)


def is_quick(conclusion: Conclusion) -> bool:
    problem = conclusion.evidence.problem
    if problem.places:
        return problem.n * problem.places <= _QUICK_CERTIFICATE_OF_CELLS
    if problem.n > _QUICK_SEATS_WITH_MOVES and any(seat.cases for seat in conclusion.evidence.seats):
        return False  # what moves show can take a linear program for each pair of seats
    return conclusion.queries <= _QUICK_CERTIFICATE


def result_of(conclusion: Conclusion) -> Result:
    result = conclusion()
    link("", {"result": result})  # what cannot be written down must fail before it is applied
    return result


def due(game: Game) -> Due:
    """`game.due()`. A plugin's code runs on the event loop here, so it is stopped if it does not yield."""
    if game.settings.protocol in protocols.NAMES or (game.open and not game.negotiation):
        return game.due()
    with _interrupted_after(limits.STEP_SECONDS):
        return game.due()


class _Overrun(KeyboardInterrupt):
    """Of the one kind that neither a protocol nor its runner will catch."""


@contextmanager
def _interrupted_after(seconds: float) -> Iterator[None]:
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        yield
        return

    def interrupt(*_: object) -> None:
        raise _Overrun

    # By CPU time, which a busy machine does not use up. The wall clock is for code that only waits.
    timers = {signal.ITIMER_VIRTUAL: seconds, signal.ITIMER_REAL: limits.STEP_WALL_SECONDS}
    former = {number: signal.signal(number, interrupt) for number in (signal.SIGVTALRM, signal.SIGALRM)}
    try:
        for timer, after in timers.items():
            signal.setitimer(timer, after)
        yield
    except _Overrun:
        raise ProtocolError("solver_timeout", f"one of its steps took more than {seconds:g} s") from None
    finally:
        for timer in timers:
            signal.setitimer(timer, 0)
        for number, handler in former.items():
            signal.signal(number, handler)
