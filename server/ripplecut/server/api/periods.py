"""The next period: a session of its own, with the same people, links and rules."""

import asyncio
import json
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any

from fastapi import APIRouter, HTTPException, Request
from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import Connection, RowMapping

from ..errors import Refusal, Rejected
from ..logic import debts, next_period
from ..logic.briefing import rules_in
from ..logic.next_dates import Follows
from ..logic.next_period import Past, Proposal
from ..logic.recovery import restore
from ..mail import addresses
from ..sessions import tokens
from ..sessions.hub import Created, Hub, check_new
from ..store import links, periods, records, sharing
from ..store.tables import NO_RESULT
from .access import BaseUrl, TheAccess, TheHub, counted
from .errors import RESPONSES
from .groups import group_url
from .sessions import Debt, Hosted, NewSession, OwnToken, Stored, read_stored

router = APIRouter(prefix="/api/v1/sessions/{id}/next", tags=["periods"], responses=RESPONSES)

_LOOKS, _LOOK_SECONDS = 100, 0.1


class Changes(BaseModel):
    """The settings that differ in the next period, as in a create request. `null` clears one."""

    model_config = ConfigDict(extra="allow")

    follows: Follows | None = Field(default=None, description="How the dates move, unless `cake` gives them.")


class NextProposal(BaseModel):
    settings: dict[str, Any]
    spans: list[Any] | None
    follows: Follows | None
    sentences: list[str]
    confirm: list[int] = Field(description="The rules whose dates are a guess.")
    dropped: list[str] = Field(description="The last period's rules that are left out.")
    debts: list[Debt]


class NewPeriod(NewSession):
    group_token: str | None
    group_url: str | None


class _MadeMeanwhile(Exception):
    """Another request has made the next period first."""


def _past(connection: Connection, stored: Stored) -> tuple[Past, bool]:
    """What the next period is made from, and whether it has a group link."""
    (session, seats), id = stored, stored[0]["id"]
    if not session["result"]:
        raise HTTPException(
            409, f"there is no next period without a result: the session is {session['status']}"
        )
    settings, carried = session["settings"], session["carried"] or {}
    grouped = sharing.has_group(connection, id)
    own_rules = len(json.loads(records.lines(connection, id, 0, 1)[0]).get("rules", ()))
    # Only a re-plan lets someone leave, and it adds a rule. So most transcripts need not be read.
    replanned = len(settings.get("rules", ())) > own_rules
    negotiation = restore(records.lines(connection, id))[0].negotiation if replanned else None
    # A poll's people were once stored as bots. They answer for themselves from now on.
    polled = grouped and all(seat["bot"] for seat in seats)
    people = [
        {key: value for key, value in given.items() if key in ("name", "entitlement")}
        | ({"bot": row["bot"] | {"cannot": []}} if given.get("bot") and not polled else {})
        for given, row in zip(settings["seats"], seats, strict=True)
        if not (negotiation and row["name"] in negotiation.gone)
    ]
    past = Past(
        id,
        session["digest"],
        settings,
        session["result"],
        people,
        own_rules,
        carried.get("origin"),
        carried.get("follows"),
        _late_changes(connection, session),
    )
    return past, grouped


def _late_changes(connection: Connection, session: RowMapping) -> dict[str, dict[str, float]]:
    """A period is made weeks before the one before it ends, and people go on trading in that."""
    carried = session["carried"]
    before = carried and records.session(connection, session["settings"]["previous"]["session"])
    return {
        key: {name: left - carried["left"][key].get(name, 0.0) for name, left in now.items()}
        for key, now in (debts.left_by(before["result"]) if before else {}).items()
        if key in carried["left"]
    }


async def _certified(hub: Hub, stored: Stored) -> Stored:
    """The session once its result has caught up with the latest trade or re-plan."""
    for _ in range(_LOOKS):
        if not stored[0]["result"] or stored[0]["wakes"] is None:
            return stored
        await asyncio.sleep(_LOOK_SECONDS)
        again = await hub.database.read(read_stored, stored[0]["id"])
        stored = again or stored
    raise Rejected("unavailable", "the latest trade is still being certified; try again")


async def _proposal(
    hub: Hub, stored: Stored, changes: Changes, draft: bool = False
) -> tuple[Past, Proposal, bool]:
    stored = await _certified(hub, stored)

    def work() -> tuple[Past, Proposal, bool]:
        with hub.database.reading() as connection:
            past, grouped = _past(connection, stored)
        given = changes.model_extra or {}
        if grouped and not given.get("sealed", True):
            raise Refusal("sealed", "a session with a group link is always sealed")
        return past, next_period.propose(past, given, changes.follows, datetime.now(UTC), draft), grouped

    return await asyncio.to_thread(work)


@router.get("")
async def propose_next(stored: Hosted, hub: TheHub, follows: Follows | None = None) -> NextProposal:
    """The next period as it would be with no changes, for the host to confirm."""
    return await preview_next(stored, hub, Changes(follows=follows))


@router.post("/preview")
async def preview_next(stored: Hosted, hub: TheHub, changes: Changes | None = None) -> NextProposal:
    """The next period as it would be with these changes. Nothing is stored."""
    changes = changes or Changes()
    _, proposal, _ = await _proposal(hub, stored, changes, draft=True)
    await check_new(proposal.settings)

    def shown() -> NextProposal:
        public = proposal.settings.public()
        # What a bot values may be sealed.
        seats = (changes.model_extra or {}).get("seats", public["seats"])
        return NextProposal(
            settings=proposal.body | {"seats": seats},
            spans=proposal.settings.cake.spans_json(),
            follows=proposal.follows,
            sentences=rules_in(public).get("sentences", []),
            confirm=proposal.confirm,
            dropped=proposal.dropped,
            debts=list(map(Debt.model_validate, debts.listed(public, proposal.why))),
        )

    return await asyncio.to_thread(shown)


@router.post("", status_code=201)
async def create_next(
    stored: Hosted,
    token: OwnToken,
    request: Request,
    hub: TheHub,
    access: TheAccess,
    base_url: BaseUrl,
    changes: Changes | None = None,
) -> NewPeriod:
    """Create the next period. The same request again gets the same reply."""
    if token is None:
        raise HTTPException(
            403, "the next period keeps the host's token, so it needs that, not the admin key"
        )
    session, changes = stored[0], changes or Changes()
    asked = sha256(json.dumps(changes.model_dump(), sort_keys=True).encode()).hexdigest()
    if await hub.database.read(_following, session) is None:
        with suppress(_MadeMeanwhile):
            async with counted(request, access, token):
                await _create(hub, stored, changes, asked, token)
    following = await hub.database.read(_following, session)
    if following is None or following[0]["carried"]["request"] != asked:
        raise HTTPException(
            409, "this session has another next period already; delete that to make it afresh"
        )
    return _reply(following, token, await hub.database.read(sharing.has_group, session["id"]), base_url)


def _following(connection: Connection, session: RowMapping) -> Stored | None:
    """The period after this one, unless it was called off."""
    for each in periods.of(connection, session["id"]):
        if each["period"] > session["period"] and each["status"] not in NO_RESULT:
            row = records.session(connection, each["id"])
            return (row, records.seats_of(connection, each["id"])) if row else None
    return None


async def _create(hub: Hub, stored: Stored, changes: Changes, asked: str, host_token: str) -> None:
    session, (past, proposal, grouped) = stored[0], await _proposal(hub, stored, changes)
    carried = {
        "request": asked,
        "salt": tokens.new(),
        "follows": proposal.follows,
        "origin": proposal.origin,
        "left": debts.left_by(past.result),
        "why": proposal.why,
    }

    def join_series(connection: Connection, created: Created) -> None:
        periods.lock(connection, past.session)
        if records.session(connection, past.session) is None:
            raise HTTPException(404, "there is no such session")
        if _following(connection, session):
            raise _MadeMeanwhile
        periods.append(connection, session, created.id, carried)
        if grouped:
            sharing.open_group(connection, created.id, links.unusable())
        elif people := [k for k, token in enumerate(created.seat_tokens) if token]:
            hashes = {k: {"token_hash": tokens.hashed(_seat_token(host_token, carried, k))} for k in people}
            records.apply(connection, records.seat_changes(created.id, hashes))
        links.carry_on(connection, past.session, created.id)
        addresses.carry_on(connection, past.session, created.id)

    await hub.create(proposal.settings, join_series)


def _seat_token(host_token: str, carried: Mapping[str, Any], position: int) -> str:
    """Derived, so that a reply that was lost can be given again."""
    return tokens.derived(host_token, f"{carried['salt']} {position}")


def _reply(stored: Stored, host_token: str, grouped: bool, base_url: str) -> NewPeriod:
    session, seats = stored

    def shown(seat: RowMapping) -> str | None:
        token = _seat_token(host_token, session["carried"], seat["position"])
        in_use = seat["joined"] and session["settings"].get("sealed")  # it would open sealed answers
        return token if tokens.hashed(token) == seat["token_hash"] and not in_use else None

    created = Created(session["id"], host_token, list(map(shown, seats)))
    return NewPeriod(
        **dict(NewSession.of(created, [seat["name"] for seat in seats], base_url)),
        group_token=tokens.of_group(host_token) if grouped else None,
        group_url=group_url(host_token, base_url) if grouped else None,
    )
