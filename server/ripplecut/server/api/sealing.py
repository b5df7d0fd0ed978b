"""The transcript, which holds every answer, and the consent that opens a sealed one."""

from collections.abc import AsyncIterator
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException
from fastapi.responses import StreamingResponse
from pydantic import StrictBool
from sqlalchemy import Connection

from ..inputs import Input
from ..sessions import tokens
from ..store import periods, records
from ..store.sealing import why_sealed
from .access import BaseUrl, Bearer, TheHub
from .errors import RESPONSES
from .seat import OwnSeat, SeatView, own_seat
from .sessions import Hosted, Stored

router = APIRouter(prefix="/api/v1", responses=RESPONSES)

_LINES_A_READ = 5000


class Consent(Input):
    consent: StrictBool


async def _unsealed(stored: Hosted) -> Stored:
    if why := why_sealed(*stored):
        raise HTTPException(409, why)
    return stored


Unsealed = Annotated[Stored, Depends(_unsealed)]
"""`Hosted`, for a route that shows answers or values."""


@router.get(
    "/sessions/{id}/transcript",
    tags=["sessions"],
    response_class=StreamingResponse,
    responses={200: {"content": {"application/jsonl": {}}}},
)
async def read_transcript(stored: Unsealed, hub: TheHub) -> StreamingResponse:
    """The transcript so far, as JSON Lines."""
    id = stored[0]["id"]

    async def chunks() -> AsyncIterator[str]:
        count = 0
        while count % _LINES_A_READ == 0 and (
            lines := await hub.database.read(records.lines, id, count, _LINES_A_READ)
        ):
            count += len(lines)
            yield "\n".join(lines) + "\n"

    headers = {"Content-Disposition": f'attachment; filename="ripplecut-{id}.jsonl"'}
    return StreamingResponse(chunks(), media_type="application/jsonl", headers=headers)


def _store_consent(connection: Connection, id: str, token_hash: str, consent: bool) -> None:
    periods.lock(connection, id)  # or the name could change hands between the two statements
    if seat := records.seat_by_token(connection, token_hash):
        records.apply(connection, records.seat_changes(id, {seat["position"]: {"consent": consent}}))


@router.post("/seat/consent", tags=["seat"])
async def give_consent(
    body: Consent, view: OwnSeat, hub: TheHub, token: Bearer, base_url: BaseUrl
) -> SeatView:
    """Consent to the host's seeing all answers, or take that back. It needs everyone's consent."""
    if view.rules["sealed"] != "always":
        raise HTTPException(409, 'only a session with `sealed: "always"` asks for consent')
    if view.status != "finished":
        raise HTTPException(409, f"there is no division to open: the session is {view.status}")
    await hub.database.write(_store_consent, view.session, tokens.hashed(token or ""), body.consent)
    return await own_seat(hub, token, base_url)
