"""Processes for slow arithmetic, so that one session's solver never holds up the others.

Each call has a process to itself, so ending one that overruns costs no other call anything. Only a few
calls start at once, but one that turns out to be long gives up its turn and runs on beside them, and a spare
process is made ready for whoever comes next. A call's time begins once its process has done its imports.
"""

import asyncio
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import TypeVar

T = TypeVar("T")

_LONG_SECONDS = 1.0
_GRACE_SECONDS = 1.0
_WALL_SECONDS_A_CPU_SECOND = 10  # ends work that only waits, and so uses up no CPU time
_NICENESS = 5  # where cores are few, acknowledging answers comes first
_BACKGROUND_NICENESS = 7  # on top of that: about a fifth of another call's part of a busy core


class TimeLimit(BrokenProcessPool):
    """The call ran past its time, and its process has been ended."""


@dataclass(frozen=True)
class Terms:
    """How one call is run."""

    seconds: float | None = None
    cpu_time: bool = False
    """`seconds` are CPU time where the system counts it, so that other people's work does not use them up."""
    long: bool = False
    """It is likely to be long, so it gives up its turn at once, and leaves a ready process to short calls."""
    background: bool = False
    """It runs at a lower priority than other calls."""


class Workers:
    """A pool that starts processes as they are needed, and replaces them if they die."""

    def __init__(
        self, count: int, long_calls: int = 0, imports: Sequence[str] = (), background: bool = False
    ) -> None:
        """`long_calls` more processes may be started for calls that take long. Each loads `imports` first.

        With `background`, each then takes the lower priority of `Terms.background` for all its calls.
        """
        self._count, self._room, self._new = count, long_calls, partial(_Worker, imports, background)
        self._turns = asyncio.Semaphore(count)
        self._idle: list[_Worker] = []
        self._calls: set[asyncio.Task[object]] = set()

    async def run(self, work: Callable[[], T], terms: Terms) -> T:
        """Call picklable `work`. Raises `BrokenProcessPool` if its process dies or its time passes."""
        await self._turns.acquire()
        call = asyncio.create_task(self._call(work, terms))
        self._calls.add(call)
        call.add_done_callback(self._forget)
        try:
            return await asyncio.shield(call)
        except asyncio.CancelledError:
            # A short call is left to finish, which costs less than a new process.
            asyncio.get_running_loop().call_later(_GRACE_SECONDS, call.cancel)
            raise

    def keep_spare(self) -> None:
        """Have a process ready for the next call, which would otherwise wait for its imports."""
        if not self._idle:
            self._idle.append(self._new())

    def close(self) -> None:
        for call in self._calls:
            call.cancel()
        # Exit would otherwise wait for a solver whose plan nobody wants.
        for process in multiprocessing.active_children():
            process.kill()

    def _forget(self, call: "asyncio.Task[object]") -> None:
        self._calls.discard(call)
        if not call.cancelled():
            call.exception()  # if its caller has gone, nobody is to be warned of it

    def _take(self, terms: Terms) -> "_Worker":
        """The process that was used last is the readiest, and is left to short calls."""
        if terms.long:
            return self._idle.pop(0) if len(self._idle) > 1 else self._new()
        return self._idle.pop() if self._idle else self._new()

    async def _call(self, work: Callable[[], T], terms: Terms) -> T:
        loop = asyncio.get_running_loop()
        worker, has_turn = self._take(terms), True
        timer: asyncio.TimerHandle | None = None

        def give_up_turn() -> None:
            nonlocal has_turn
            if has_turn and self._room:
                has_turn, self._room = False, self._room - 1
                self._turns.release()

        def make_way() -> None:
            nonlocal timer
            give_up_turn()
            if has_turn:
                timer = loop.call_later(_LONG_SECONDS, make_way)
            else:
                self.keep_spare()

        try:
            if terms.long:
                give_up_turn()
            await worker.ready()
            timer = loop.call_later(_LONG_SECONDS, make_way)
            return await worker.call(work, terms)
        finally:
            if timer:
                timer.cancel()
            if worker.usable:
                self._idle.append(worker)
            else:
                worker.retire()
            if len(self._idle) > self._count:
                self._idle.pop(0).retire()  # it may be a spare that is not ready yet
            if has_turn:
                self._turns.release()
            else:
                self._room += 1


class _Worker:
    def __init__(self, imports: Sequence[str], background: bool) -> None:
        self.usable = False
        """Whether it has started, and its last call left it as good as new."""
        self._pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _follow_parent)
        self._pid = self._pool.submit(_load, imports, background)

    async def ready(self) -> None:
        await asyncio.wrap_future(self._pid)

    async def call(self, work: Callable[[], T], terms: Terms) -> T:
        self.usable = False
        by_cpu = terms.seconds if terms.cpu_time and hasattr(signal, "setitimer") else None
        by_wall = by_cpu * _WALL_SECONDS_A_CPU_SECOND if by_cpu else terms.seconds
        outcome = asyncio.wrap_future(self._pool.submit(_perform, work, by_cpu, terms.background))
        try:
            await asyncio.wait([outcome], timeout=by_wall)
        finally:
            if unfinished := outcome.cancel():
                with suppress(OSError):
                    os.kill(self._pid.result(), getattr(signal, "SIGKILL", signal.SIGTERM))
        if unfinished:
            raise TimeLimit
        # A process may lower its priority, but not raise it again.
        self.usable = not (terms.background or isinstance(outcome.exception(), BrokenProcessPool))
        return outcome.result()

    def retire(self) -> None:
        self._pool.shutdown(wait=False)


def _load(imports: Sequence[str], background: bool) -> int:
    for module in imports:
        import_module(module)
    return _perform(os.getpid, None, background)


def _perform(work: Callable[[], T], cpu_seconds: float | None, background: bool) -> T:
    if background and sys.platform != "win32":
        os.nice(_BACKGROUND_NICENESS)
    if not cpu_seconds:
        return work()
    # The timer's signal has no handler, so it ends the process, even in the middle of a solver's own code.
    signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
    try:
        return work()
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _follow_parent() -> None:
    """Leave Ctrl-C to the server, and exit when the server does, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(_NICENESS)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
