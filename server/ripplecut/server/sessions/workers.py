"""Processes for slow arithmetic, so that one session's solver never holds up the others.

Each call has a process to itself, so ending one that overruns costs no other call anything. Only a few
calls start at once, but one that turns out to be long gives up its turn and runs on beside them.
"""

import asyncio
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")

# Longer than a start and its imports take on a busy machine, which each further process would slow down.
_LONG_SECONDS = 8.0
_GRACE_SECONDS = 1.0


class TimeLimit(BrokenProcessPool):
    """The call ran past its time, and its process has been ended."""


class Workers:
    """A pool that starts processes as they are needed, and replaces them if they die."""

    def __init__(self, count: int, long_calls: int = 0) -> None:
        """`long_calls` more processes may be started for calls that take long."""
        self.load = 0
        """How many calls are running or waiting."""
        self._count, self._room = count, long_calls
        self._turns = asyncio.Semaphore(count)
        self._idle: list[_Worker] = []
        self._calls: set[asyncio.Task[object]] = set()

    async def run(self, work: Callable[[], T], seconds: float | None = None, long: bool = False) -> T:
        """Call picklable `work`. Raises `BrokenProcessPool` if its process dies or `seconds` pass.

        A call that is known to be `long` gives up its turn at once.
        """
        self.load += 1
        try:
            await self._turns.acquire()
            call = asyncio.create_task(self._call(work, seconds, long))
            self._calls.add(call)
            call.add_done_callback(self._forget)
            try:
                return await asyncio.shield(call)
            except asyncio.CancelledError:
                # A short call is left to finish, which costs less than a new process.
                asyncio.get_running_loop().call_later(_GRACE_SECONDS, call.cancel)
                raise
        finally:
            self.load -= 1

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

    async def _call(self, work: Callable[[], T], seconds: float | None, long: bool) -> T:
        worker, has_turn = self._idle.pop() if self._idle else _Worker(), True
        timer: asyncio.TimerHandle

        def give_up_turn() -> None:
            nonlocal has_turn, timer
            if self._room:
                has_turn, self._room = False, self._room - 1
                self._turns.release()
            else:
                timer = asyncio.get_running_loop().call_later(_LONG_SECONDS, give_up_turn)

        timer = asyncio.get_running_loop().call_later(0 if long else _LONG_SECONDS, give_up_turn)
        try:
            return await worker.call(work, seconds)
        finally:
            timer.cancel()
            if worker.usable and len(self._idle) < self._count:
                self._idle.append(worker)
            else:
                worker.retire()
            if has_turn:
                self._turns.release()
            else:
                self._room += 1


class _Worker:
    def __init__(self) -> None:
        self.usable = True
        self._pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _follow_parent)
        self._pid = 0

    async def call(self, work: Callable[[], T], seconds: float | None) -> T:
        try:
            # Starting the process does not count against the time limit.
            self._pid = self._pid or await asyncio.wrap_future(self._pool.submit(os.getpid))
            outcome = asyncio.wrap_future(self._pool.submit(work))
            try:
                await asyncio.wait([outcome], timeout=seconds)
            finally:
                if unfinished := outcome.cancel():
                    with suppress(OSError):
                        os.kill(self._pid, getattr(signal, "SIGKILL", signal.SIGTERM))
            if unfinished:
                raise TimeLimit
            return outcome.result()
        except (BrokenProcessPool, asyncio.CancelledError):
            self.usable = False
            raise

    def retire(self) -> None:
        self._pool.shutdown(wait=False)


def _follow_parent() -> None:
    """Leave Ctrl-C to the server, and exit when the server does, even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        os.nice(5)  # where cores are few, acknowledging answers comes first

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
