"""A seat's routes: look before joining, and accept or object afterwards."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, HTTPException
from pydantic import BaseModel, Field
from sqlalchemy import Connection

from ..division import protocols
from ..rules.settings import Model
from ..sessions import tokens
from ..store import records
from .access import Bearer, TheHub
from .errors import RESPONSES
from .sessions import Status

router = APIRouter(prefix="/api/v1/seat", tags=["seat"], responses=RESPONSES)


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


class Verdict(Model):
    verdict: Literal["accept", "object"]
    comment: str = Field(
        "", strict=True, max_length=2000, pattern=r"^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]*$"
    )


def _view(connection: Connection, token_hash: str) -> SeatView | None:
    seat = records.seat_by_token(connection, token_hash)
    if seat is None or (session := records.session(connection, seat["session_id"])) is None:
        return None
    seats = records.seats_of(connection, session["id"])
    return SeatView(
        session=session["id"],
        seat=seat["name"],
        status=session["status"],
        title=session["title"],
        cake=session["settings"]["cake"],
        protocol=session["protocol"],
        promise=protocols.find(session["protocol"]).promise,
        seats=[each["name"] for each in seats],
        joined=sum(each["joined"] for each in seats),
        answer_timeout=session["settings"]["answer_timeout"],
        verdict=seat["verdict"],
        comment=seat["comment"],
    )


async def _own_seat(hub: TheHub, token: Bearer) -> SeatView:
    view = await hub.database.read(_view, tokens.hashed(token)) if token else None
    if view is None:
        raise HTTPException(401, "this token belongs to no seat: the link is wrong, reissued or deleted")
    return view


OwnSeat = Annotated[SeatView, Depends(_own_seat)]


@router.get("")
async def read_seat(view: OwnSeat) -> SeatView:
    """What a seat's token is for. Looking claims nothing."""
    return view


@router.post("/verdict")
async def give_verdict(verdict: Verdict, view: OwnSeat, hub: TheHub) -> SeatView:
    """Accept the division or object to it. A later verdict replaces an earlier one."""
    if view.status != "finished":
        raise HTTPException(409, f"there is no division to judge: the session is {view.status}")
    values = verdict.model_dump()
    await hub.database.write(
        records.apply, records.seat_changes(view.session, {view.seats.index(view.seat): values})
    )
    return view.model_copy(update=values)
