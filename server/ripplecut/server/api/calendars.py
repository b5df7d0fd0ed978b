"""The division as a calendar: a file to download, and a read-only link that follows trades and periods."""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, HTTPException, Query, Response
from pydantic import BaseModel, Field
from sqlalchemy import Connection, RowMapping

from ..errors import Refusal
from ..sessions import tokens
from ..sessions.hub import Hub
from ..store import links, periods, records, sharing
from .access import BaseUrl, Bearer, TheHub
from .errors import RESPONSES
from .groups import Invited, stored_group
from .sessions import Hosted, OwnToken

router = APIRouter(tags=["calendars"], responses=RESPONSES)

Whose = Literal["mine", "all"]
Remind = Annotated[
    int | None,
    Query(ge=0, le=28 * 24 * 60, description="An alarm this many minutes before each of one person's stays."),
]

_CALENDAR: dict[str, Any] = {
    "response_class": Response,
    "responses": {200: {"content": {"text/calendar": {}}}},
}


class Feeds(BaseModel):
    """The subscription links that the caller has made."""

    mine: str | None = None
    all: str | None = None
    others: int = Field(0, description="How many more the caller has made through their other links.")


@dataclass(frozen=True)
class Reader:
    """Whoever asks for a calendar: a seat, or the host if `seat` is None."""

    session: RowMapping
    seat: str | None
    token: str | None
    """It is the same in every period. None for the admin key."""

    @property
    def token_hash(self) -> str:
        return tokens.hashed(self.token or "")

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
    return Reader(found[1], found[0], tokens.bare(token))


async def _as_host(stored: Hosted, token: OwnToken) -> Reader:
    return Reader(stored[0], None, token)


def _why_none(session: RowMapping) -> str | None:
    if not isinstance(session["settings"]["cake"].get("start"), str):
        return "there is no calendar: what this session divides has no dates"
    return None if session["result"] else f"there is no calendar: the session is {session['status']}"


def _require_calendar(sessions: Sequence[RowMapping]) -> None:
    if all(map(_why_none, sessions)):
        raise HTTPException(409, _why_none(sessions[-1]))


def _with_results(
    connection: Connection, sessions: Sequence[RowMapping]
) -> list[tuple[RowMapping, Sequence[str]]]:
    return [(each, records.result_lines(connection, each["id"])) for each in sessions if not _why_none(each)]


async def _calendar(
    hub: Hub, sessions: Sequence[RowMapping], seat: str | None, remind: int | None, file: bool = True
) -> Response:
    _require_calendar(sessions)
    dated = await hub.database.read(_with_results, sessions)

    def write() -> bytes:
        from . import ics  # its library takes a tenth of a second to load, which no start-up needs

        return ics.calendar(dated, seat, remind, file)

    headers = {
        "Content-Disposition": f'attachment; filename="ripplecut-{sessions[-1]["id"]}.ics"',
        "Cache-Control": "no-store",
        "X-Robots-Tag": "noindex",
    }
    return Response(await asyncio.to_thread(write), media_type="text/calendar", headers=headers)


def _add_routes(prefix: str, who: str, identify: Callable[..., Any]) -> None:
    """A seat and the host have the same routes, each under their own path."""
    caller = Depends(identify)

    @router.get(f"{prefix}/calendar", name=f"read_{who}_calendar", **_CALENDAR)
    async def read_calendar(
        reader: Annotated[Reader, caller], hub: TheHub, whose: Whose | None = None, remind: Remind = None
    ) -> Response:
        """The latest shares in iCalendar format: a seat's own by default, or everyone's."""
        seat = reader.seat if reader.kind(whose) == "mine" else None
        return await _calendar(hub, [reader.session], seat, remind)

    @router.get(f"{prefix}/feed", name=f"read_{who}_feeds")
    async def read_feeds(reader: Annotated[Reader, caller], hub: TheHub, base_url: BaseUrl) -> Feeds:
        """The caller's subscription links, as `mine` and `all`."""
        rows = await hub.database.read(sharing.feeds_of, reader.session["id"], reader.token_hash)
        made = {row["whose"]: tokens.derived(reader.token or "", row["salt"]) for row in rows}
        urls = {whose: f"{base_url}/calendar/{token}.ics" for whose, token in made.items()}
        others = await hub.database.read(sharing.other_feeds, reader.session["id"], reader.token_hash)
        return Feeds(**urls, others=others)

    @router.post(f"{prefix}/feed", name=f"make_{who}_feed")
    async def make_feed(
        reader: Annotated[Reader, caller], hub: TheHub, base_url: BaseUrl, whose: Whose | None = None
    ) -> Feeds:
        """Make a subscription link, or give the one that the caller already has."""
        session = reader.session
        if reader.token is None:
            raise HTTPException(403, "a subscription needs the session's host token, not the admin key")
        _require_calendar([session])
        salt = tokens.new()
        feed = {
            "session_id": session["id"],
            "owner_hash": reader.token_hash,
            "whose": reader.kind(whose),
            "salt": salt,
            "token_hash": tokens.hashed(tokens.derived(reader.token, salt)),
        }
        await hub.database.write(sharing.add_feed, feed)
        return await read_feeds(reader, hub, base_url)

    @router.delete(f"{prefix}/feed", name=f"revoke_{who}_feeds", status_code=204)
    async def revoke_feeds(reader: Annotated[Reader, caller], hub: TheHub) -> None:
        """Stop the caller's subscription links for good."""
        await hub.database.write(sharing.remove_feeds, reader.session["id"], reader.token_hash)


_add_routes("/api/v1/seat", "seat", _as_seat)
_add_routes("/api/v1/sessions/{id}", "host", _as_host)


@router.get("/api/v1/group/calendar", **_CALENDAR)
async def read_group_calendar(
    id: Invited, hub: TheHub, name: str | None = None, remind: Remind = None
) -> Response:
    """Everyone's shares, or those of `name`."""
    (session, seats), _ = await hub.database.read(stored_group, id)
    if name is not None and all(seat["name"] != name for seat in seats):
        raise Refusal("name", "is not the name of a person in this group")
    return await _calendar(hub, [session], name, remind)


def _subscribed(connection: Connection, token_hash: str) -> tuple[list[RowMapping], str | None]:
    """The periods that the link which made a feed still opens, and the seat that the feed is limited to."""
    if (feed := sharing.feed_by_token(connection, token_hash)) is None:
        return [], None
    owner = feed["owner_hash"]
    series = (records.session(connection, each["id"]) for each in periods.of(connection, feed["session_id"]))
    seat, opened = records.seat_by_token(connection, owner), links.opened_by(connection, owner)
    sessions = [
        each for each in series if each and (each["id"] in opened or links.is_host(connection, each, owner))
    ]
    return sessions, seat["name"] if seat and feed["whose"] == "mine" else None


# Calendar programs send no headers of ours, so this token alone is in a path. It can only read the shares.
@router.get("/calendar/{token}.ics", **_CALENDAR)
@router.head("/calendar/{token}.ics", include_in_schema=False)
async def read_feed(token: str, hub: TheHub, remind: Remind = None) -> Response:
    """What a subscription link shows: every period that has a result."""
    sessions, seat = await hub.database.read(_subscribed, tokens.hashed(token))
    if not sessions:
        raise HTTPException(404, "this calendar link is wrong, or has been stopped")
    return await _calendar(hub, sessions, seat, remind, file=False)
