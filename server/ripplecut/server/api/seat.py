"""A seat's routes: look before joining, and accept or object afterwards."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, HTTPException
from pydantic import BaseModel, Field
from sqlalchemy import Connection, RowMapping

from ripplecut.client.messages import MAX_NOTE

from ..division import protocols
from ..inputs import TEXT_PATTERN, Input
from ..logic.briefing import rules_in
from ..sessions import tokens
from ..sessions.commands import Judge
from ..sessions.hub import Hub
from ..store import links, records
from ..store.sealing import why_sealed
from .access import BaseUrl, Bearer, TheHub
from .errors import RESPONSES
from .sessions import (
    Debt,
    Invitation,
    Period,
    Status,
    Stored,
    consented,
    debts_of,
    periods_of,
    seat_states,
    spans_of,
)

router = APIRouter(prefix="/api/v1/seat", tags=["seat"], responses=RESPONSES)


class OwnPeriod(Period):
    token: str = Field(description="The caller's token for this period.")
    join_url: str


class SeatView(BaseModel):
    session: str
    seat: str
    status: Status
    title: str
    cake: dict[str, Any]
    protocol: str
    promise: str
    seats: list[str]
    joined: int
    answer_timeout: float | None
    verdict: Literal["accept", "object"] | None
    comment: str | None
    rules: dict[str, Any]
    spans: list[Any] | None
    answered: list[str]
    waiting: list[str]
    resolution: float | None
    agreed: bool
    sealed: bool
    consent: bool
    consented: list[str]
    periods: list[OwnPeriod]
    debts: list[Debt]


class Verdict(Input):
    verdict: Literal["accept", "object"]
    comment: str = Field("", strict=True, max_length=MAX_NOTE, pattern=TEXT_PATTERN)


def _stored(connection: Connection, token_hash: str) -> tuple[Stored, int] | None:
    seat = records.seat_by_token(connection, token_hash)
    if seat is None or (session := records.session(connection, seat["session_id"])) is None:
        return None
    return (session, records.seats_of(connection, session["id"])), seat["position"]


async def _own_periods(hub: Hub, session: RowMapping, token: str, base_url: str) -> list[OwnPeriod]:
    if not (periods := await periods_of(hub, session)):
        return []
    opened = await hub.database.read(links.opened_by, tokens.hashed(tokens.bare(token)))
    return [
        OwnPeriod.model_validate(
            dict(period) | dict(Invitation.of("", tokens.for_period(token, period.session), base_url))
        )
        for period in periods
        if period.session in opened
    ]


async def own_seat(hub: TheHub, token: Bearer, base_url: BaseUrl) -> SeatView:
    found = await hub.database.read(_stored, tokens.hashed(token)) if token else None
    if token is None or found is None:
        raise HTTPException(401, "this token belongs to no seat: the link is wrong, reissued or deleted")
    (stored, position), seats = found, (await seat_states(hub, found[0]))[1]
    session, seat = stored[0], seats[position]
    settings, result = session["settings"], session["result"]
    installed = protocols.versions(session["protocol"]).values()
    return SeatView(
        session=session["id"],
        seat=seat["name"],
        status=session["status"],
        title=session["title"],
        cake=settings["cake"],
        protocol=session["protocol"],
        promise=result["certificate"]["promise"]
        if result
        else next((each.promise for each in installed), ""),
        seats=[each["name"] for each in seats],
        joined=sum(each["joined"] for each in seats),
        answer_timeout=settings["answer_timeout"],
        verdict=seat["verdict"],
        comment=seat["comment"],
        rules=rules_in(settings),
        spans=spans_of(session),
        answered=[each["name"] for each in seats if each["done"]],
        waiting=[each["name"] for each in seats if each.get("waited_for")],
        resolution=seat.get("resolution"),
        agreed=session["agreed"],
        sealed=why_sealed(*stored) is not None,
        consent=seat["consent"],
        consented=consented(stored),
        periods=await _own_periods(hub, session, token, base_url),
        debts=debts_of(session),
    )


OwnSeat = Annotated[SeatView, Depends(own_seat)]


@router.get("")
async def read_seat(view: OwnSeat) -> SeatView:
    """What a seat's token is for. Looking claims nothing."""
    return view


@router.post("/verdict")
async def give_verdict(
    verdict: Verdict, view: OwnSeat, hub: TheHub, token: Bearer, base_url: BaseUrl
) -> SeatView:
    """Accept the division or object to it. A later verdict replaces an earlier one."""
    if view.status != "finished":
        raise HTTPException(409, f"there is no division to judge: the session is {view.status}")
    if view.rules["negotiate"]:
        await hub.command(view.session, Judge(view.seat, verdict.verdict, verdict.comment))
    else:
        change = records.seat_changes(view.session, {view.seats.index(view.seat): verdict.model_dump()})
        await hub.database.write(records.apply, change)
    return await own_seat(hub, token, base_url)
