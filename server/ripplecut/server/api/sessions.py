"""The host's routes: create, watch, export, cancel and delete sessions."""

import json
from collections.abc import Sequence
from functools import lru_cache
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, HTTPException, Path, Query
from pydantic import BaseModel, Field, StrictBool
from sqlalchemy import Connection, RowMapping

from ripplecut.client.cake import Cake

from ..inputs import Input, Line
from ..logic import debts
from ..logic.sealing import shown_to
from ..logic.settings import Settings
from ..sessions import tokens
from ..sessions.commands import Cancel, Close
from ..sessions.hub import Created, Hub
from ..store import links, periods, records, sharing
from ..store.sealing import why_sealed
from ..store.tables import ENDED
from .access import BaseUrl, Bearer, TheAccess, TheHub, require_admin, require_creator
from .errors import RESPONSES

router = APIRouter(prefix="/api/v1/sessions", tags=["sessions"], responses=RESPONSES)

Status = Literal["waiting", "running", "finished", "failed", "cancelled"]


class Invitation(BaseModel):
    name: str
    token: str | None
    join_url: str | None

    @classmethod
    def of(cls, name: str, token: str | None, base_url: str) -> "Invitation":
        # In the fragment, a token reaches no server's log and no link preview.
        return cls(name=name, token=token, join_url=token and f"{base_url}/join#{token}")


class NewSession(BaseModel):
    id: str
    host_token: str
    host_url: str
    seats: list[Invitation]

    @classmethod
    def of(cls, created: Created, names: Sequence[str], base_url: str) -> "NewSession":
        seats = zip(names, created.seat_tokens, strict=True)
        return cls(
            id=created.id,
            host_token=created.host_token,
            host_url=f"{base_url}/host#{created.id}.{created.host_token}",
            seats=[Invitation.of(name, token, base_url) for name, token in seats],
        )


class Period(BaseModel):
    session: str
    title: str
    status: Status
    start: float | str
    end: float | str
    open: bool = Field(description="It can still be answered or traded.")


class Debt(BaseModel):
    """What earlier periods left of one kind of turn."""

    name: str
    owed: dict[str, float]
    why: dict[str, str]


class OpenOffer(BaseModel):
    by: str
    waiting: list[str]


class SeatState(BaseModel):
    name: str
    bot: bool
    joined: bool
    connected: bool = False
    answered: int
    open: int = 0
    done: bool = False
    waiting_for: float | None = None
    state: Literal["playing", "stand-in", "left"]
    verdict: Literal["accept", "object"] | None
    comment: str | None


class SessionState(BaseModel):
    id: str
    status: Status
    result: dict[str, Any] | None
    reason: str | None
    digest: str | None
    created: str
    round: int
    settings: dict[str, Any]
    seats: list[SeatState]
    spans: list[Any] | None
    sealed: bool
    agreed: bool
    closed: bool
    offers: list[OpenOffer]
    consented: list[str]
    periods: list[Period]
    debts: list[Debt]


class SessionSummary(BaseModel):
    id: str
    title: str
    protocol: str
    status: Status
    created: str


class SessionList(BaseModel):
    sessions: list[SessionSummary]


class Cancellation(Input):
    reason: Line = ""


class Reissue(BaseModel):
    forget: StrictBool = False


class Closing(Input):
    what: Literal["answers", "trading"] | None = None


Stored = tuple[RowMapping, Sequence[RowMapping]]


def read_stored(connection: Connection, id: str) -> Stored | None:
    session = records.session(connection, id) if id.isalnum() else None
    return None if session is None else (session, records.seats_of(connection, id))


async def _hosted(id: str, hub: TheHub, access: TheAccess, token: Bearer) -> Stored:
    if token is None:
        raise HTTPException(401, "this needs the session's host token as the bearer token")
    if (stored := await hub.database.read(read_stored, id)) is None:
        raise HTTPException(404, "there is no such session")
    if not (access.is_key(token) or await hub.database.peek(links.is_host, stored[0], tokens.hashed(token))):
        raise HTTPException(403, "this is not the session's host token")
    return stored


Hosted = Annotated[Stored, Depends(_hosted)]


async def _own_token(_: Hosted, access: TheAccess, token: Bearer) -> str | None:
    return None if access.is_key(token) else token


OwnToken = Annotated[str | None, Depends(_own_token)]
"""The host's token, or None where the admin key stands in for it."""


def consented(stored: Stored) -> list[str]:
    return [seat["name"] for seat in stored[1] if seat["consent"]]


def debts_of(session: RowMapping) -> list[Debt]:
    return list(
        map(Debt.model_validate, debts.listed(session["settings"], (session["carried"] or {}).get("why", {})))
    )


async def periods_of(hub: Hub, session: RowMapping) -> list[Period]:
    """Empty for a session that stands alone."""
    rows = await hub.database.read(periods.of, session["id"]) if session["series"] else ()
    found = [
        Period(
            session=row["id"],
            title=row["title"],
            status=row["status"],
            start=row["settings"]["cake"]["start"],
            end=row["settings"]["cake"]["end"],
            open=row["status"] not in ENDED or row["trading"],
        )
        for row in rows
    ]
    return found if len(found) > 1 else []


def spans_of(session: RowMapping) -> list[Any] | None:
    cake = session["settings"]["cake"]
    return _spans(json.dumps(cake)) if cake.get("cells") else None


@lru_cache(maxsize=256)
def _spans(cake: str) -> list[Any] | None:
    """Kept, since pages ask every second and the words for a year of cells take tens of milliseconds."""
    return Cake.model_validate(json.loads(cake)).spans_json()


async def seat_states(hub: Hub, stored: Stored) -> tuple[int, list[dict[str, Any]]]:
    """The round, and each seat's row with its progress."""
    session, seats = stored
    live = await hub.progress(session["id"]) if session["status"] not in ENDED else None
    settings, result = session["settings"], session["result"]
    done = bool(result and settings["cake"].get("cells"))
    # Someone who did not answer, or joined later, stays in play on neutral answers.
    neutral = result["certificate"].get("stand_ins", ()) if result else ()
    silent = [
        seat["state"] == "left" or (seat["state"] == "playing" and seat["name"] in neutral) for seat in seats
    ]
    progress = live["seats"] if live else [{"done": done and not each} for each in silent]
    states = [{**seat, "bot": "bot" in settings["seats"][k], **progress[k]} for k, seat in enumerate(seats)]
    return live["round"] if live else result["cost"]["rounds"] if result else 0, states


@router.post("", status_code=201, dependencies=[Depends(require_creator)])
async def create_session(settings: Settings, hub: TheHub, base_url: BaseUrl) -> NewSession:
    """Create a session. Its tokens are shown only here."""
    return NewSession.of(await hub.create(settings), settings.names, base_url)


@router.get("", dependencies=[Depends(require_admin)])
async def list_sessions(
    hub: TheHub,
    status: Status | None = None,
    before: Annotated[
        str | None, Query(pattern="^[0-9a-f]*$", description="The last id of the page before.")
    ] = None,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
) -> SessionList:
    """Sessions, newest first."""
    rows = await hub.database.read(records.listing, status, before, limit)
    return SessionList(sessions=[SessionSummary.model_validate(dict(row)) for row in rows])


@router.get("/{id}")
async def read_session(stored: Hosted, hub: TheHub) -> SessionState:
    """The status, each seat's progress, and the result once there is one."""
    session, (round, seats) = stored[0], await seat_states(hub, stored)
    sealed, result = why_sealed(*stored) is not None, session["result"]
    more = {
        "round": round,
        "seats": seats,
        "spans": spans_of(session),
        "sealed": sealed,
        "closed": session["status"] in ENDED and not session["trading"],
        "result": shown_to(None, result, session["settings"]["sealed"]) if sealed and result else result,
        "offers": session["offers"] or [],
        "consented": consented(stored),
        "periods": await periods_of(hub, session),
        "debts": debts_of(session),
    }
    return SessionState.model_validate({**session, **more})


@router.post("/{id}/cancel")
async def cancel_session(stored: Hosted, hub: TheHub, body: Cancellation | None = None) -> SessionState:
    """End a session without a division. Its transcript stays."""
    id = stored[0]["id"]
    if stored[0]["status"] != "cancelled":
        await hub.command(id, Cancel((body and body.reason) or "the host cancelled the session"))
    cancelled = await hub.database.read(read_stored, id)
    return await read_session(cancelled or stored, hub)


@router.post("/{id}/close")
async def close_session(stored: Hosted, hub: TheHub, body: Closing | None = None) -> SessionState:
    """With whole cells, divide now among those who have answered. After the result, end the trading."""
    session = stored[0]
    if session["status"] != "finished" or session["trading"]:
        await hub.command(session["id"], Close(body.what if body else None))
    closed = await hub.database.read(read_stored, session["id"])
    return await read_session(closed or stored, hub)


@router.delete("/{id}", status_code=204)
async def delete_session(stored: Hosted, hub: TheHub) -> None:
    """Cancel the session if it is open, and erase all that is stored about it."""
    await hub.delete(stored[0]["id"])
    await hub.database.scrub()


@router.post("/{id}/seats/{index}/reissue")
async def reissue_link(
    stored: Hosted,
    index: Annotated[int, Path(ge=0)],
    hub: TheHub,
    base_url: BaseUrl,
    body: Reissue | None = None,
) -> Invitation:
    """A new link for the seat at this index (from 0). The old one stops working.

    The answers stay, unless `forget` drops them before the result.
    """
    session, seats = stored
    if await hub.database.read(sharing.has_group, session["id"]):
        raise HTTPException(409, "the host of a group gets nobody's link: free the name instead")
    if index >= len(seats) or seats[index]["token_hash"] is None:
        raise HTTPException(404, "there is no such seat, or it is a bot's")
    name, token = seats[index]["name"], tokens.new()
    await hub.reissue(session["id"], name, token, bool(body and body.forget))
    # Alone, the token would open the person's first period.
    return Invitation.of(
        name, tokens.for_period(token, session["id"]) if session["series"] else token, base_url
    )
