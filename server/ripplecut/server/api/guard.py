"""What every request must pass before a route sees it: its origin, its size and its nesting."""

import asyncio
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..sessions import limits
from .access import Access
from .errors import error_response

REPLAY_PATH = "/api/v1/replay"
READ_PATH = "/api/v1/files/read"
_UPLOAD_BYTES = {REPLAY_PATH: limits.TRANSCRIPT_BYTES, READ_PATH: limits.FILE_BYTES}

# Bodies are held in memory, so all that are under way share one budget; small ones always fit.
_BUFFERED_BYTES = 4 * limits.TRANSCRIPT_BYTES
_SMALL_BYTES = 1 << 16


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Guard:
    """ASGI middleware. Websockets never come this way, and are put to `foreign` alone."""

    def __init__(self, app: ASGIApp, access: Access, local: bool) -> None:
        self._app = app
        self._public = urlsplit(access.public_url.lower()) if access.public_url else None
        self._check_host = local and not access.admin_key and not access.open
        self._buffered = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        if refusal := self.foreign(headers):
            await refusal(scope, receive, send)
        else:
            await self._buffer(scope, headers, receive, send)

    def foreign(self, headers: Headers) -> Response | None:
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        public = self._public
        try:
            name = urlsplit(f"//{host}").hostname or ""
            same = origin is None or urlsplit(origin.lower()).netloc in (host, public and public.netloc)
        except ValueError:
            return error_response(400, "bad_request", "the Host or Origin header is malformed")
        # A foreign page can point its own name at this machine, and so become "the same origin".
        if self._check_host and not is_loopback(name) and not (public and name == public.hostname):
            return error_response(
                403, "forbidden", "this server answers to localhost; behind a proxy, set --public-url"
            )
        return (
            None
            if same
            else error_response(403, "forbidden", "pages from another origin cannot use this server")
        )

    async def _buffer(self, scope: Scope, headers: Headers, receive: Receive, send: Send) -> None:
        upload = scope["path"] in _UPLOAD_BYTES
        most = _UPLOAD_BYTES.get(scope["path"], limits.BODY_BYTES)
        body = bytearray()
        try:
            refusal = await self._read(body, int(headers.get("content-length", 0)), most, receive)
            if not refusal and not upload and limits.too_deep(bytes(body)):
                refusal = error_response(
                    400, "bad_request", f"JSON may nest at most {limits.NESTING} deep", "body"
                )
            pending = [{"type": "http.request", "body": bytes(body)}]

            async def again() -> Message:
                return pending.pop() if pending else await receive()

            await (refusal or self._app)(scope, again, send)
        finally:
            self._buffered -= len(body)

    async def _read(self, body: bytearray, declared: int, most: int, receive: Receive) -> Response | None:
        try:
            async with asyncio.timeout(limits.BODY_SECONDS):
                while max(declared, len(body)) <= most:
                    if self._buffered > _BUFFERED_BYTES and len(body) > _SMALL_BYTES:
                        return error_response(
                            503, "unavailable", "too many uploads at once; try again shortly"
                        )
                    message = await receive()
                    if message["type"] != "http.request":
                        return error_response(400, "bad_request", "the body was cut short", "body")
                    body += message["body"]
                    self._buffered += len(message["body"])
                    if not message.get("more_body") and len(body) <= most:
                        return None
        except TimeoutError:
            return error_response(
                408, "bad_request", f"the body took more than {limits.BODY_SECONDS:g} s", "body"
            )
        return error_response(413, "too_large", f"the body may have at most {most} bytes", "body")
