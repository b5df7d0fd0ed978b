"""A reverse proxy on loopback that can end TLS, strip a path prefix and lose traffic."""

import asyncio
import re
import ssl
import threading
from contextlib import suppress

from tests.support.browser import PROXY_HOST
from tests.support.servers import free_port, self_signed


def tls_context(folder):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(*self_signed(folder))
    return context


class Proxy:
    """`upstream` is the server's port. With TLS it sends that address as Host, as nginx does."""

    def __init__(self, upstream=None, prefix="", tls=None):
        self.upstream, self.prefix, self._tls, self._port = upstream, prefix, tls, free_port()
        self.url = f"https://{PROXY_HOST}:{self._port}{prefix}" if tls else f"http://127.0.0.1:{self._port}"
        self.targets = []
        self._writers, self._muted = {"up": [], "down": []}, set()

    def swallow(self, *directions):
        """Have the connections that are open now lose everything, "up" or "down", without closing."""
        self._muted.update(writer for direction in directions for writer in list(self._writers[direction]))

    def __enter__(self):
        ready = threading.Event()
        self._thread = threading.Thread(target=asyncio.run, args=[self._serve(ready)], daemon=True)
        self._thread.start()
        assert ready.wait(60)
        return self

    def __exit__(self, *_):
        self._loop.call_soon_threadsafe(self._done.set)
        self._thread.join(60)

    async def _serve(self, ready):
        self._loop, self._done = asyncio.get_running_loop(), asyncio.Event()
        listener = await asyncio.start_server(self._forward, "127.0.0.1", self._port, ssl=self._tls)
        ready.set()
        await self._done.wait()
        listener.close()
        for writer in (*self._writers["up"], *self._writers["down"]):
            if not writer.is_closing():  # early Python 3.11 cannot abort a closed TLS transport
                writer.transport.abort()

    async def _forward(self, reader, down):
        self._writers["down"].append(down)
        with suppress(OSError, EOFError, asyncio.CancelledError):
            method, target, rest = (await reader.readuntil(b"\r\n\r\n")).decode().split(" ", 2)
            self.targets.append(target)
            if self._tls:
                rest = re.sub(r"(?m)^Host: [^\r]*", f"Host: 127.0.0.1:{self.upstream}", rest)
            # One request a connection, so that only its first line needs reading.
            rest = rest.replace("Connection: keep-alive", "Connection: close")
            replies, up = await asyncio.open_connection("127.0.0.1", self.upstream)
            self._writers["up"].append(up)
            up.write(f"{method} {target.removeprefix(self.prefix)} {rest}".encode())
            await asyncio.gather(self._pipe(reader, up), self._pipe(replies, down))
        down.close()

    async def _pipe(self, reader, writer):
        with suppress(OSError):
            while data := await reader.read(65536):
                if writer not in self._muted:
                    writer.write(data)
        if writer not in self._muted:
            writer.close()
