"""One link for a whole group. Each person claims a name with it, and the host never sees a seat's token."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Path
from pydantic import BaseModel, Field
from sqlalchemy import Connection
from sqlalchemy.exc import IntegrityError

from ..division.result import seen_by
from ..errors import Refusal, Rejected
from ..rules.settings import Model, Name, Settings, rules_in
from ..sessions import tokens
from ..sessions.hub import Hub
from ..store import records, sharing
from .access import BaseUrl, Bearer, TheHub, require_creator
from .errors import RESPONSES
from .sessions import Hosted, Invitation, Status, Stored, create_session, seat_states, spans_of

router = APIRouter(prefix="/api/v1", tags=["groups"], responses=RESPONSES)


class NewGroup(BaseModel):
    id: str
    host_token: str
    host_url: str
    group_token: str
    group_url: str


class Member(BaseModel):
    name: str
    bot: bool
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
    result: dict[str, Any] | None = Field(description="Without values, and only if no seat can be claimed.")
    seats: list[Member]


class HostedGroup(BaseModel):
    group_url: str | None = Field(description="Only the host's own token gets it, not the admin key.")
    seats: list[Member]


class Claim(Model):
    name: Name
    # The claimant makes the token, so a claim whose reply is lost can simply be sent again.
    token: str = Field(strict=True, pattern="^[0-9a-f]{48}$", description="24 random bytes, in hex.")


def _group_token(host_token: str) -> str:
    """Derived, so that the host's page can show the link on any device though only its hash is stored."""
    return tokens.derived(host_token, "group")


def _group_url(host_token: str, base_url: str) -> str:
    return f"{base_url}/group#{_group_token(host_token)}"


async def _invited(hub: TheHub, token: Bearer) -> str:
    id = await hub.database.read(sharing.session_of_group, tokens.hashed(token)) if token else None
    if id is None:
        raise HTTPException(401, "this token belongs to no group: the link is wrong, or its session deleted")
    return id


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


def open_result(stored: Stored) -> dict[str, Any] | None:
    """The people of a poll are bots, with no links of their own, so the group's link shows their result."""
    session, seats = stored
    polled = all(seat["bot"] is not None for seat in seats)
    return seen_by(None, session["result"]) if polled and session["result"] else None


async def _group(id: str, hub: Hub) -> Group:
    (session, seats), freed = await hub.database.read(stored_group, id)
    _, states = await seat_states(hub, (session, seats))
    members = [
        Member.model_validate(
            {**seat, "claimed": seat["token_hash"] is not None, "freed": seat["name"] in freed}
        )
        for seat in states
    ]
    settings = session["settings"]
    more = {
        "cake": settings["cake"],
        "spans": spans_of(session),
        "closes": settings.get("closes"),
        "rules": rules_in(settings),
        "result": open_result((session, seats)),
    }
    return Group.model_validate({**session, **more, "session": id, "seats": members})


@router.post("/groups", status_code=201, dependencies=[Depends(require_creator)])
async def create_group(settings: Settings, hub: TheHub, base_url: BaseUrl) -> NewGroup:
    """Create a sealed session whose seats are claimed through one link."""
    if "sealed" in settings.model_fields_set and not settings.sealed:
        raise Refusal("sealed", "a session with a group link is always sealed")
    created = await create_session(settings.model_copy(update={"sealed": True}), hub, base_url)
    token = _group_token(created.host_token)
    await hub.database.write(sharing.open_group, created.id, tokens.hashed(token))
    return NewGroup(
        id=created.id,
        host_token=created.host_token,
        host_url=created.host_url,
        group_token=token,
        group_url=_group_url(created.host_token, base_url),
    )


@router.get("/group")
async def read_group(id: Invited, hub: TheHub) -> Group:
    """What a group's token is for: the names, which are taken, and who has answered."""
    return await _group(id, hub)


@router.post("/group/claim")
async def claim_name(claim: Claim, id: Invited, hub: TheHub, base_url: BaseUrl) -> Invitation:
    """Make `token` the token of the seat with this name. Sending the same claim again does no harm."""
    try:
        won = await hub.database.write(sharing.claim, id, claim.name, tokens.hashed(claim.token))
    except IntegrityError:
        raise Refusal("token", "is already another seat's; make a new one") from None
    if won:
        return Invitation.of(claim.name, claim.token, base_url)
    seats = await hub.database.read(records.seats_of, id)
    if not any(seat["name"] == claim.name and seat["bot"] is None for seat in seats):
        raise Refusal("name", "is not the name of a person in this group")
    raise Rejected("taken", "someone has already chosen this name; the host can free it")


@router.get("/sessions/{id}/group")
async def read_hosted_group(
    stored: GroupHosted, hub: TheHub, token: Bearer, base_url: BaseUrl
) -> HostedGroup:
    """The group's link, and which names are taken."""
    session = stored[0]
    own = token is not None and tokens.matches(token, session["host_token_hash"])
    url = _group_url(token, base_url) if token and own else None
    return HostedGroup(group_url=url, seats=(await _group(session["id"], hub)).seats)


@router.post("/sessions/{id}/seats/{index}/free", status_code=204)
async def free_name(stored: GroupHosted, index: Annotated[int, Path(ge=0)], hub: TheHub) -> None:
    """Let this name be claimed again. Its link stops working, and before the result its answers go."""
    session, seats = stored
    if index >= len(seats) or seats[index]["bot"] is not None:
        raise HTTPException(404, "there is no such seat, or it is a bot's")
    if seats[index]["token_hash"] is not None:
        # Until its holder is turned away and their answers are hidden, the seat's token is nobody's.
        unknown = await hub.reissue(session["id"], index, seats[index]["name"], forget=True)
        await hub.database.write(sharing.release, session["id"], tokens.hashed(unknown))
