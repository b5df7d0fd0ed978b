"""Running uvicorn, through its settings alone: `http` and `ws` each take an `asyncio.Protocol`."""

import signal
import socket
from typing import Any

import uvicorn
from starlette.types import ASGIApp

from ..sessions import limits
from .http import BoundedHttp
from .websocket import Socket, Websockets

_BACKLOG = 4096
_SHUTDOWN_SECONDS = 3
_KEEP_ALIVE_SECONDS = 65  # longer than the usual proxy's, so that it is the proxy that closes


async def serve(app: ASGIApp, websockets: Websockets, listener: socket.socket, proxies: str | None) -> None:
    """Return after SIGINT or SIGTERM, once the connections are closed."""
    server = _Server(_config(app, websockets, proxies), websockets)

    def stop(*_: object) -> None:
        server.should_exit = True

    # Uvicorn raises the signal again as it returns, which must not end the process before its last commit.
    for name in ("SIGINT", "SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), stop)
    await server.serve([listener])


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, websockets: Websockets) -> None:
        super().__init__(config)
        self._websockets = websockets

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._websockets.close()
        await super().shutdown(sockets)


def _config(app: ASGIApp, websockets: Websockets, proxies: str | None) -> uvicorn.Config:
    stock = uvicorn.Config(app, http="httptools", ws="none", lifespan="off", log_config=None)
    stock.load()
    members: set[BoundedHttp] = set()
    most = websockets.hub.capacity.sockets + limits.HTTP_SOCKETS

    def is_full() -> bool:
        return len(members) + len(websockets.open) > most

    class Http(BoundedHttp):
        def __init__(self, *arguments: Any, **options: Any) -> None:
            super().__init__(stock.http_protocol_class(*arguments, **options), members, is_full)

    class Ws(Socket):
        def __init__(self, *_: object, **__: object) -> None:
            super().__init__(websockets)

    return uvicorn.Config(
        app,
        http=Http,
        ws=Ws,
        lifespan="off",
        log_config=None,
        log_level="warning",
        access_log=False,
        server_header=False,
        forwarded_allow_ips=proxies,
        backlog=_BACKLOG,
        timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
        timeout_keep_alive=_KEEP_ALIVE_SECONDS,
    )
