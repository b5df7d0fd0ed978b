"""The division as a calendar: a file to download, and a read-only link that follows later trades."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, HTTPException, Response
from pydantic import BaseModel
from sqlalchemy import Connection, RowMapping

from ..errors import Refusal
from ..sessions import tokens
from ..store import records, sharing
from .access import BaseUrl, Bearer, TheHub
from .errors import RESPONSES
from .groups import Invited, stored_group
from .sessions import Hosted

router = APIRouter(tags=["calendars"], responses=RESPONSES)

Whose = Literal["mine", "all"]

_CALENDAR: dict[str, Any] = {
    "response_class": Response,
    "responses": {200: {"content": {"text/calendar": {}}}},
}


class Feeds(BaseModel):
    """The subscription links that the caller has made."""

    mine: str | None = None
    all: str | None = None


@dataclass(frozen=True)
class Reader:
    """Whoever asks for a calendar: a seat, or the host if `seat` is None."""

    session: RowMapping
    seat: str | None
    token: str

    def kind(self, whose: Whose | None) -> Whose:
        if self.seat is None and whose == "mine":
            raise Refusal("whose", "the host has no share; use a seat's token")
        return whose or ("all" if self.seat is None else "mine")


def _seat_and_session(connection: Connection, token_hash: str) -> tuple[str, RowMapping] | None:
    seat = records.seat_by_token(connection, token_hash)
    session = records.session(connection, seat["session_id"]) if seat else None
    return (seat["name"], session) if seat and session else None


async def _as_seat(hub: TheHub, token: Bearer) -> Reader:
    found = await hub.database.read(_seat_and_session, tokens.hashed(token)) if token else None
    if token is None or found is None:
        raise HTTPException(401, "this token belongs to no seat: the link is wrong, reissued or deleted")
    return Reader(found[1], found[0], token)


async def _as_host(stored: Hosted, token: Bearer) -> Reader:
    return Reader(stored[0], None, token or "")


def _require_calendar(session: RowMapping) -> None:
    if not isinstance(session["settings"]["cake"].get("start"), str):
        raise HTTPException(409, "there is no calendar: what this session divides has no dates")
    if not session["result"]:
        raise HTTPException(409, f"there is no calendar: the session is {session['status']}")


def _write(session: RowMapping, seat: str | None) -> bytes:
    from . import ics  # its library takes a tenth of a second to load, which no start-up needs

    return ics.calendar(session, seat)


async def _file(session: RowMapping, seat: str | None) -> Response:
    _require_calendar(session)
    content = await asyncio.to_thread(_write, session, seat)
    headers = {
        "Content-Disposition": f'attachment; filename="ripplecut-{session["id"]}.ics"',
        "Cache-Control": "no-store",
        "X-Robots-Tag": "noindex",
    }
    return Response(content, media_type="text/calendar", headers=headers)


def _add_routes(prefix: str, who: str, identify: Callable[..., Any]) -> None:
    """A seat and the host have the same routes, each under their own path."""
    caller = Depends(identify)

    @router.get(f"{prefix}/calendar", name=f"read_{who}_calendar", **_CALENDAR)
    async def read_calendar(reader: Annotated[Reader, caller], whose: Whose | None = None) -> Response:
        """The latest shares in iCalendar format: a seat's own by default, or everyone's."""
        return await _file(reader.session, reader.seat if reader.kind(whose) == "mine" else None)

    @router.get(f"{prefix}/feed", name=f"read_{who}_feeds")
    async def read_feeds(reader: Annotated[Reader, caller], hub: TheHub, base_url: BaseUrl) -> Feeds:
        rows = await hub.database.read(sharing.feeds_of, reader.session["id"], tokens.hashed(reader.token))
        links = {row["whose"]: tokens.derived(reader.token, row["salt"]) for row in rows}
        return Feeds(**{whose: f"{base_url}/calendar/{token}.ics" for whose, token in links.items()})

    @router.post(f"{prefix}/feed", name=f"make_{who}_feed")
    async def make_feed(
        reader: Annotated[Reader, caller], hub: TheHub, base_url: BaseUrl, whose: Whose | None = None
    ) -> Feeds:
        """Make a subscription link, or give the one that the caller already has."""
        session = reader.session
        if reader.seat is None and not tokens.matches(reader.token, session["host_token_hash"]):
            raise HTTPException(403, "a subscription needs the session's host token, not the admin key")
        _require_calendar(session)
        salt = tokens.new()
        feed = {
            "session_id": session["id"],
            "owner_hash": tokens.hashed(reader.token),
            "whose": reader.kind(whose),
            "salt": salt,
            "token_hash": tokens.hashed(tokens.derived(reader.token, salt)),
        }
        await hub.database.write(sharing.add_feed, feed)
        return await read_feeds(reader, hub, base_url)

    @router.delete(f"{prefix}/feed", name=f"revoke_{who}_feeds", status_code=204)
    async def revoke_feeds(reader: Annotated[Reader, caller], hub: TheHub) -> None:
        """Stop the caller's subscription links for good."""
        await hub.database.write(sharing.remove_feeds, reader.session["id"], tokens.hashed(reader.token))


_add_routes("/api/v1/seat", "seat", _as_seat)
_add_routes("/api/v1/sessions/{id}", "host", _as_host)


@router.get("/api/v1/group/calendar", **_CALENDAR)
async def read_group_calendar(id: Invited, hub: TheHub, name: str | None = None) -> Response:
    """Everyone's shares, or those of `name`, where the group's link shows the result."""
    (session, seats), _ = await hub.database.read(stored_group, id)
    if name is not None and all(seat["name"] != name for seat in seats):
        raise Refusal("name", "is not the name of a person in this group")
    return await _file(session, name)


def _subscribed(connection: Connection, token_hash: str) -> tuple[RowMapping, str | None] | None:
    """A feed's session, and the seat that it is limited to. A feed ends with the link that made it."""
    if (feed := sharing.feed_by_token(connection, token_hash)) is None:
        return None
    if found := _seat_and_session(connection, feed["owner_hash"]):
        return found[1], found[0] if feed["whose"] == "mine" else None
    session = records.session(connection, feed["session_id"])
    return (session, None) if session and session["host_token_hash"] == feed["owner_hash"] else None


# Calendar programs send no headers of ours, so this token alone is in a path. It can only read the shares.
@router.get("/calendar/{token}.ics", **_CALENDAR)
@router.head("/calendar/{token}.ics", include_in_schema=False)
async def read_feed(token: str, hub: TheHub) -> Response:
    """What a subscription link shows."""
    if (found := await hub.database.read(_subscribed, tokens.hashed(token))) is None:
        raise HTTPException(404, "this calendar link is wrong, or has been stopped")
    return await _file(*found)
