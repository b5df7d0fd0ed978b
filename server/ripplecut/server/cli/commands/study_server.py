"""How the study commands reach a running server."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Annotated, Any

import httpx
import typer

from ripplecut.client.addresses import is_loopback, server_address, shown

from ..common import fail

DEFAULT_SERVER = "http://127.0.0.1:8765"

ServerOption = Annotated[
    str, typer.Option("--server", envvar="RIPPLECUT_SERVER", metavar="URL", help="The running server.")
]
KeyOption = Annotated[
    str | None,
    typer.Option("--admin-key", envvar="RIPPLECUT_ADMIN_KEY", metavar="KEY", help="The server's admin key."),
]


def reason(error: Exception) -> str:
    """Never empty, although a timeout or a dropped connection comes with no text."""
    if isinstance(error, httpx.TimeoutException):
        return "the server did not answer in time"
    return str(error) or f"the connection was lost ({type(error).__name__})"


class Experimenter:
    """The routes under /api/v1/studies. Any failure ends the command with one message."""

    def __init__(self, server: str, key: str | None) -> None:
        try:
            self._server = server_address(server)
        except ValueError as error:
            fail(f"--server: {error}")
        if key and not (key.isprintable() and key == key.strip()):
            fail("the admin key has a line break, a control character or a space at its end")
        self._headers = {b"Authorization": f"Bearer {key}".encode()} if key else {}

    def call(self, method: str, path: str = "", body: object = None) -> Any:
        with self._response(method, path, body) as response:
            return response.read() and response.json()

    def download(self, path: str, file: IO[bytes]) -> None:
        with self._response("GET", path, None) as response:
            file.writelines(response.iter_bytes())

    @contextmanager
    def _response(self, method: str, path: str, body: object) -> Iterator[httpx.Response]:
        # An explicit transport keeps a proxy from seeing the key of a local server.
        direct = httpx.HTTPTransport() if is_loopback(self._server) else None
        url = f"{self._server}/api/v1/studies{path}"
        try:
            with (
                httpx.Client(transport=direct, headers=self._headers, timeout=120) as client,
                client.stream(method, url, json=body) as response,
            ):
                if not response.is_success:
                    response.read()
                    fail(str(response.json()["message"]), 2 if response.status_code < 500 else 1)
                yield response
        except (httpx.HTTPError, httpx.InvalidURL, ImportError) as error:
            fail(f"cannot reach the server at {shown(self._server)}: {reason(error)}", 1)
        except (ValueError, LookupError, TypeError):
            fail(f"no Ripplecut server answers at {shown(self._server)}", 1)
