"""The host's side: creating a session on a server, and following it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, cast

import httpx

from .addresses import is_loopback, read_host_link, server_address, shown
from .errors import BadToken, Refused, Unreachable

_SESSIONS = "/api/v1/sessions"


@dataclass(frozen=True)
class Session:
    """A session, reached through its host link. Methods raise a `ClientError` if the server says no."""

    host_url: str = field(repr=False)
    links: Mapping[str, str] = field(default_factory=dict, repr=False)
    """Each invitation link by its seat's name. Only `create_session` knows them, and bots have none."""

    def __post_init__(self) -> None:
        read_host_link(self.host_url)

    @property
    def id(self) -> str:
        """The session's id, as in routes and transcripts."""
        return read_host_link(self.host_url)[1]

    def state(self) -> dict[str, Any]:
        """Its `status`, its `seats`, and at the end its `result` with everyone's values."""
        return _json(self._request("GET", ""))

    def transcript(self) -> bytes:
        """The transcript so far."""
        return self._request("GET", "/transcript").content

    def cancel(self, reason: str | None = None) -> None:
        """End the session without a division."""
        self._request("POST", "/cancel", {"reason": reason} if reason else None)

    def close(self, what: Literal["answers", "trading"] | None = None) -> None:
        """Divide whole cells now among those who have answered. After the result, end the negotiation.

        With `what`, only that is closed, whatever has happened meanwhile.
        """
        self._request("POST", "/close", {"what": what})

    def replan(self, **body: Any) -> dict[str, Any]:
        """Add `rules`, `joins` or `leaves` to a schedule that can still be traded. Returns what changes.

        The keywords are the fields of the HTTP request. With `preview=True` nothing is stored.
        """
        return _json(self._request("POST", "/replan", body), "changes")

    def propose_next(self, **settings: Any) -> dict[str, Any]:
        """The next period as it would be with these settings changed. Nothing is stored."""
        return _json(self._request("POST", "/next/preview", settings), "settings")

    def next_period(self, **settings: Any) -> "Session":
        """Create the next period. `settings` are those that differ."""
        return _created(_json(self._request("POST", "/next", settings)))

    def _request(self, method: str, part: str, body: object = None) -> httpx.Response:
        server, id, token = read_host_link(self.host_url)
        try:
            return _request(method, server, f"{_SESSIONS}/{id}{part}", token, body)
        except Refused as refusal:
            if refusal.code in ("unauthorized", "forbidden", "not_found"):
                raise BadToken("the server does not know this host link: it is mistyped or deleted") from None
            raise


def create_session(
    server: str, seats: Sequence[str | Mapping[str, Any]], *, admin_key: str | None = None, **settings: Any
) -> Session:
    """Create a session. A seat is a name or a table, and `settings` are the fields of the HTTP request."""
    if isinstance(seats, str):
        raise ValueError("seats must be a list of names")
    tables = [{"name": seat} if isinstance(seat, str) else dict(seat) for seat in seats]
    return _created(post_session(server, {"seats": tables, **settings}, admin_key))


def _created(created: Mapping[str, Any]) -> Session:
    links = {seat["name"]: seat["join_url"] for seat in created["seats"] if seat["join_url"]}
    return Session(created["host_url"], links)


def post_session(server: str, body: Mapping[str, Any], admin_key: str | None) -> dict[str, Any]:
    """The server's whole reply to a create request."""
    return _json(_request("POST", server_address(server), _SESSIONS, admin_key, body))


def _request(method: str, server: str, path: str, token: str | None, body: object) -> httpx.Response:
    if token and not (token.isprintable() and token == token.strip()):
        raise ValueError("the admin key has a line break, a control character or a space at its end")
    headers = {b"Authorization": f"Bearer {token}".encode()} if token else {}
    # An explicit transport is what turns off the proxy variables; the certificate variables still apply.
    direct = httpx.HTTPTransport(verify=server.startswith("https")) if is_loopback(server) else None
    try:
        with httpx.Client(transport=direct, timeout=httpx.Timeout(60, connect=10)) as client:
            response = client.request(method, server + path, json=body, headers=headers)
    except (httpx.HTTPError, httpx.InvalidURL, ImportError) as error:  # a SOCKS proxy needs a package
        raise Unreachable(f"cannot reach the server at {shown(server)}: {error or 'no answer'}") from None
    if response.is_success:
        return response
    fault = _json(response)
    raise Refused(
        str(fault.get("message", response.reason_phrase)), fault.get("code", ""), fault.get("field")
    )


def _json(response: httpx.Response, key: str = "id") -> dict[str, Any]:
    """The body of a reply, if it is one of Ripplecut's and not, say, a proxy's error page."""
    try:
        body = response.json()
    except ValueError:
        body = None
    if isinstance(body, dict) and (key if response.is_success else "code") in body:
        return cast(dict[str, Any], body)
    status = f"{response.status_code} {response.reason_phrase}"
    moved = f", and points to {response.headers['location']}" if response.has_redirect_location else ""
    raise Unreachable(f"no Ripplecut server answers at {shown(str(response.url))}: it says {status}{moved}")
