"""The event loop for each system."""

import asyncio
import sys
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, TypeVar

T = TypeVar("T")

_ERROR_NETNAME_DELETED = 64


async def despite_resets(accept: Callable[[], Awaitable[T]]) -> T:
    """Accept the next client that is still there."""
    while True:
        try:
            return await accept()
        except OSError as error:
            left = getattr(error, "winerror", None) == _ERROR_NETNAME_DELETED
            if not (left or isinstance(error, ConnectionError)):
                raise


def watches_sockets(loop: asyncio.AbstractEventLoop) -> bool:
    """Whether the loop has `add_reader`, which the MQTT client needs and Windows' loop lacks."""
    return type(loop).add_reader is not asyncio.AbstractEventLoop.add_reader


def new_loop() -> asyncio.AbstractEventLoop:
    if sys.platform == "win32":
        # Not the selector loop, which crashes there past 512 sockets. This one would stop listening for good
        # when a client resets its connection before it is accepted (CPython issue 93821).
        class Proactor(asyncio.IocpProactor):
            def accept(self, listener: Any) -> "asyncio.Future[Any]":
                return asyncio.ensure_future(despite_resets(partial(super().accept, listener)))

        return asyncio.ProactorEventLoop(Proactor())
    import uvloop

    return uvloop.new_event_loop()
