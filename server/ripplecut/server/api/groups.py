"""One link for a whole group. Each person claims a name with it, and the host never sees a seat's token."""

import json
from contextlib import suppress
from functools import cache, partial
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Path, Query, Request
from pydantic import BaseModel, Field
from sqlalchemy import Connection
from sqlalchemy.exc import IntegrityError

from ..errors import ProtocolError, Refusal, Rejected
from ..inputs import Input, Name
from ..logic import polled
from ..logic.briefing import rules_in
from ..logic.events import Planned
from ..logic.sealing import shown_to
from ..logic.settings import Settings
from ..sessions import limits, tokens
from ..sessions.hub import Created, Hub, check_new
from ..store import links, records, sharing
from ..store.tables import NO_RESULT
from . import plans
from .access import BaseUrl, Bearer, TheHub, require_creator, require_previewer
from .errors import RESPONSES
from .sessions import (
    Debt,
    Hosted,
    Invitation,
    NewSession,
    OwnToken,
    Period,
    Status,
    Stored,
    debts_of,
    periods_of,
    seat_states,
    spans_of,
)
from .uploads import Uploads

router = APIRouter(prefix="/api/v1", tags=["groups"], responses=RESPONSES)


class NewGroup(BaseModel):
    id: str
    host_token: str
    host_url: str
    group_token: str
    group_url: str


class GroupPreview(BaseModel):
    result: dict[str, Any] = Field(description="Without values.")
    plan: str | None = Field(description="Given if every seat is `polled` and the result is proved best.")


class Member(BaseModel):
    name: str
    bot: bool
    polled: bool = Field(description="Its first answers came from a poll that the host loaded.")
    claimed: bool
    freed: bool = Field(description="The host has freed this name at some time.")
    done: bool = Field(description="It has answered all that it will be asked.")


class Group(BaseModel):
    session: str
    title: str
    status: Status
    cake: dict[str, Any]
    spans: list[Any] | None
    closes: str | None
    rules: dict[str, Any]
    result: dict[str, Any] | None = Field(description="Without values.")
    seats: list[Member]
    periods: list[Period]
    debts: list[Debt]


class HostedGroup(BaseModel):
    group_url: str | None = Field(description="Only the host's own token gets it, not the admin key.")
    seats: list[Member]


class Claim(Input):
    name: Name
    # The claimant makes the token, so a claim whose reply is lost can simply be sent again.
    token: str = Field(strict=True, pattern="^[0-9a-f]{48}$", description="24 random bytes, in hex.")


def group_url(host_token: str, base_url: str) -> str:
    return f"{base_url}/group#{tokens.of_group(host_token)}"


async def _invited(hub: TheHub, token: Bearer, session: str | None = None) -> str:
    """The period that the request names, or else the latest that has not been called off."""
    opened = await hub.database.read(links.sessions_of_group, tokens.hashed(token)) if token else ()
    if not opened:
        raise HTTPException(401, "this token belongs to no group: the link is wrong, or its session deleted")
    if session is None:
        standing = [each for each in opened if each["status"] not in NO_RESULT] or opened
        return str(standing[-1]["id"])
    if all(each["id"] != session for each in opened):
        raise HTTPException(404, "this group has no such period")
    return session


async def _hosted_group(stored: Hosted, hub: TheHub) -> Stored:
    if not await hub.database.read(sharing.has_group, stored[0]["id"]):
        raise HTTPException(404, "this session has no group link: its seats have a link each")
    return stored


Invited = Annotated[str, Depends(_invited)]
GroupHosted = Annotated[Stored, Depends(_hosted_group)]


def stored_group(connection: Connection, id: str) -> tuple[Stored, set[str]]:
    if (session := records.session(connection, id)) is None:
        raise HTTPException(404, "there is no such session")
    return (session, records.seats_of(connection, id)), sharing.freed_names(connection, id)


async def _group(id: str, hub: Hub) -> Group:
    (session, seats), freed = await hub.database.read(stored_group, id)
    _, states = await seat_states(hub, (session, seats))
    settings, result = session["settings"], session["result"]
    from_poll = {seat["name"] for seat in settings["seats"] if seat.get("polled")}
    members = [
        Member.model_validate(
            {**seat, "claimed": seat["token_hash"] is not None}
            | {"freed": seat["name"] in freed, "polled": seat["name"] in from_poll}
        )
        for seat in states
    ]
    more = {
        "cake": settings["cake"],
        "spans": spans_of(session),
        "closes": settings.get("closes"),
        "rules": rules_in(settings),
        "result": result and shown_to(None, result, settings["sealed"]),
        "periods": await periods_of(hub, session),
        "debts": debts_of(session),
    }
    return Group.model_validate({**session, **more, "session": id, "seats": members})


def _sealed(settings: Settings) -> Settings:
    if "sealed" in settings.model_fields_set and not settings.sealed:
        raise Refusal("sealed", "a session with a group link is always sealed")
    return settings.model_copy(update={"sealed": settings.sealed or True})


def _subject(settings: Settings) -> str:
    """All that a plan can depend on."""
    terms = [max(settings.protocol_versions()), settings.model_dump(exclude={"title", "note"})]
    return json.dumps(terms, sort_keys=True, default=str)


@cache
def _previewers() -> Uploads:
    imports = [polled.__name__, "ripplecut.server.division.cells.search"]
    places, seconds = limits.WAITING_PREVIEWS, limits.PREVIEW_SECONDS
    return Uploads(places, seconds, "ripplecut solve", imports, background=True)


@router.post("/groups/preview", dependencies=[Depends(require_previewer)])
async def preview_group(settings: Settings, request: Request, hub: TheHub) -> GroupPreview:
    """Divide among seats whose answers are all given, after a short search. Nothing is stored."""
    settings = _sealed(settings)
    await check_new(settings)
    for k, seat in enumerate(settings.seats):
        if not (seat.bot_settings and seat.bot_settings.valuation):
            raise Refusal(f"seats[{k}]", "a preview needs every seat's answers, as `bot.valuation`")
    work = partial(polled.preview, seconds=limits.PREVIEW_SEARCH_SECONDS)
    try:
        result, plan = await _previewers().run(request, work)
    except ProtocolError as error:
        raise Rejected("no_plan", f"{settings.protocol} made no division: {error}") from None
    return GroupPreview(
        result=dict(shown_to(None, result, settings.sealed)),
        plan=await plans.signed(hub, _subject(settings), plan) if plan else None,
    )


@router.post("/groups", status_code=201, dependencies=[Depends(require_creator)])
async def create_group(
    settings: Settings,
    hub: TheHub,
    base_url: BaseUrl,
    plan: Annotated[str | None, Query(description="From a preview, to get exactly its division.")] = None,
) -> NewGroup:
    """Create a sealed session whose seats are claimed through one link."""
    settings = _sealed(settings)
    shown = await plans.opened(hub, _subject(settings), plan, Planned, "these settings") if plan else None

    def open_group(connection: Connection, created: Created) -> None:
        sharing.open_group(connection, created.id, tokens.hashed(tokens.of_group(created.host_token)))

    created = await hub.create(settings, open_group, shown)
    return NewGroup(
        **NewSession.of(created, settings.names, base_url).model_dump(exclude={"seats"}),
        group_token=tokens.of_group(created.host_token),
        group_url=group_url(created.host_token, base_url),
    )


@router.get("/group")
async def read_group(id: Invited, hub: TheHub) -> Group:
    """What a group's token is for: the names, which are taken, who has answered, and the schedule."""
    return await _group(id, hub)


@router.post("/group/claim")
async def claim_name(claim: Claim, id: Invited, hub: TheHub, base_url: BaseUrl) -> Invitation:
    """Make `token` the token of the seat with this name. Sending the same claim again does no harm."""
    with suppress(IntegrityError):  # another group has just been given the same token
        if await hub.database.write(links.claim, id, claim.name, tokens.hashed(claim.token)):
            return Invitation.of(claim.name, claim.token, base_url)
    if await hub.database.read(records.seat_by_token, tokens.hashed(claim.token)):
        raise Refusal("token", "is already another seat's; make a new one")
    seats = await hub.database.read(records.seats_of, id)
    if not any(seat["name"] == claim.name and seat["bot"] is None for seat in seats):
        raise Refusal("name", "is not the name of a person in this group")
    raise Rejected("taken", "someone has already chosen this name; the host can free it")


@router.get("/sessions/{id}/group")
async def read_hosted_group(
    stored: GroupHosted, hub: TheHub, token: OwnToken, base_url: BaseUrl
) -> HostedGroup:
    """The group's link, and which names are taken."""
    members = (await _group(stored[0]["id"], hub)).seats
    return HostedGroup(group_url=token and group_url(token, base_url), seats=members)


@router.post("/sessions/{id}/seats/{index}/free", status_code=204)
async def free_name(stored: GroupHosted, index: Annotated[int, Path(ge=0)], hub: TheHub) -> None:
    """Let this name be claimed again. Its link stops working, and before the result its answers go."""
    session, seats = stored
    if index >= len(seats) or seats[index]["bot"] is not None:
        raise HTTPException(404, "there is no such seat, or it is a bot's")
    if seats[index]["token_hash"] is not None:
        await hub.reissue(session["id"], seats[index]["name"], None, forget=True)
