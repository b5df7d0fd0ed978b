"""Work on an uploaded file, in a process of its own, so that no sender waits for another's file."""

import asyncio
from collections.abc import Callable, Sequence
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from typing import TypeVar

from fastapi import HTTPException, Request

from ..errors import Rejected
from ..sessions.workers import Terms, Workers

T = TypeVar("T")

_SMALL_BYTES = 1 << 16
_PLACES_FOR_SMALL = 4


class Uploads:
    """Up to `places` large uploads are worked on at once. Small ones have places of their own besides."""

    def __init__(
        self, places: int, cpu_seconds: float, command: str, imports: Sequence[str], background: bool = False
    ) -> None:
        """`command` does the same work on the sender's computer, with no limit."""
        self._places, self._cpu_seconds, self._command = places, cpu_seconds, command
        self._workers = Workers(2, places + _PLACES_FOR_SMALL, imports, background)
        self._taken = 0

    async def run(self, request: Request, work: Callable[[bytes], T]) -> T:
        """What picklable `work` makes of the request's body. It is given up if the sender goes away."""
        body = await request.body()
        small = len(body) <= _SMALL_BYTES
        if self._taken >= self._places + small * _PLACES_FOR_SMALL:
            raise Rejected("unavailable", "too many uploads are being worked on; try again shortly")
        terms = Terms(self._cpu_seconds, cpu_time=True, long=not small)
        outcome = asyncio.create_task(self._workers.run(partial(work, body), terms))
        gone = asyncio.ensure_future(request.receive())  # after the body, only a disconnection can come
        self._taken += 1
        try:
            done, _ = await asyncio.wait([outcome, gone], return_when=asyncio.FIRST_COMPLETED)
            if outcome not in done:
                raise HTTPException(400, "the sender has gone")
            return outcome.result()
        except BrokenProcessPool:
            cause = f"this takes more than {self._cpu_seconds:g} s of work here; use `{self._command}`"
            raise HTTPException(413, cause) from None
        finally:
            self._taken -= 1
            outcome.cancel()
            gone.cancel()
