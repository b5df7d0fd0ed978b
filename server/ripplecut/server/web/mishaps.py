"""A page, in place of JSON, for a person whose browser has gone to an address that is refused."""

import json
from html import escape

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .files import page_response
from .plain import plain_page

# Some HTTP libraries ask for HTML by default, and programs must keep getting JSON.
_FOR_PROGRAMS = ("/api/", "/healthz", "/metrics")
_NO_PAGE = (404, 405)


class ReadableErrors:
    """ASGI middleware."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _is_visit(scope):
            await self._app(scope, receive, send)
            return
        status, body = 200, bytearray()

        async def hold_back_errors(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            if status < 400:
                await send(message)
            else:
                body.extend(message.get("body", b""))

        await self._app(scope, receive, hold_back_errors)
        if status >= 400:
            await page_response(_page(status, bytes(body), scope["path"]), status)(scope, receive, send)


def _is_visit(scope: Scope) -> bool:
    if scope.get("method") != "GET" or scope["path"].startswith(_FOR_PROGRAMS):
        return False
    return "text/html" in Headers(scope=scope).get("accept", "")


def _page(status: int, body: bytes, path: str) -> str:
    if status in _NO_PAGE:
        heading = "There is no such page"
        advice = "The address may be mistyped, cut short or no longer in use. Check that you have all of it."
    else:
        heading = "This page cannot be shown"
        advice = f"The server says: {json.loads(body)['message'] if body.startswith(b'{') else status}."
    # Addresses are relative, since a proxy may add a prefix that the server never sees.
    home = "../" * (path.count("/") - 1) or "./"
    said = f'<h1>{heading}</h1><p>{escape(advice)}</p><a class="button" href="{home}">Go to the home page</a>'
    return plain_page(heading, said, "centred", home)
