"""Routes about the server itself, and the verification of uploaded transcripts."""

import asyncio
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from typing import Self

from fastapi import APIRouter, Depends, Request, Response
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from pydantic import BaseModel

from ..display.replay import Explained, explained
from ..division import protocols
from ..division.protocol import Protocol
from ..errors import Refusal, Rejected, TranscriptError
from ..logic.briefing import rules_in
from ..logic.replay import Verification, verification
from ..logic.settings import Settings
from ..sessions import limits
from ..sessions.hub import check_new
from ..sessions.retention import Retention
from .access import TheAccess, TheHub, require_admin, require_key_to_create
from .errors import RESPONSES
from .guard import REPLAY_PATH
from .uploads import Uploads

router = APIRouter(tags=["server"], responses=RESPONSES)

_UPLOAD = {"requestBody": {"required": True, "content": {"text/plain": {"schema": {"type": "string"}}}}}


class Health(BaseModel):
    status: str = "ok"


class ServerInfo(BaseModel):
    version: str
    admin_key_required: bool
    retention: Retention | None


class Checked(BaseModel):
    sentences: list[str]


class ProtocolInfo(BaseModel):
    name: str
    promise: str
    summary: str
    assumptions: str
    citation: str
    adaptive: bool
    min_seats: int
    max_seats: int
    default_precision: float
    options: list[str]
    settings: list[str]
    assumes_mlrp: bool
    version: int


class ProtocolList(BaseModel):
    protocols: list[ProtocolInfo]

    @classmethod
    def of(cls, found: Iterable[Protocol]) -> Self:
        rows = (vars(each) | {"options": list(each.options)} for each in found)
        return cls(protocols=list(map(ProtocolInfo.model_validate, rows)))


@router.get("/healthz")
async def health(hub: TheHub) -> Health:
    """200 while the server can take sessions."""
    await hub.database.check()
    if not hub.healthy:
        raise Rejected("unavailable", "the server cannot commit to its database")
    return Health()


@router.get("/metrics", dependencies=[Depends(require_admin)], include_in_schema=False)
async def prometheus() -> Response:
    return Response(generate_latest(), media_type=CONTENT_TYPE_LATEST)


@router.get("/api/v1/server")
async def server_info(request: Request, access: TheAccess) -> ServerInfo:
    """The version, whether creating a session takes the admin key, and the retention periods."""
    return ServerInfo(
        version=version("ripplecut"),
        retention=request.app.state.retention,
        admin_key_required=bool(access.admin_key) and not access.open,
    )


@router.post("/api/v1/settings/check", dependencies=[Depends(require_key_to_create)])
async def check_settings(settings: Settings) -> Checked:
    """Refuse what creating a session would refuse, or give each rule as a sentence. Nothing is stored."""
    await check_new(settings)
    return Checked(sentences=rules_in(settings.public()).get("sentences", []))


@router.get("/api/v1/protocols")
async def list_protocols() -> ProtocolList:
    """Every protocol, the default first."""
    found = await asyncio.to_thread(lambda: [protocols.find(name) for name in protocols.names()])
    return ProtocolList.of(found)


@cache
def _verifiers() -> Uploads:
    imports = [explained.__module__, "ripplecut.server.division.cells.search"]
    return Uploads(limits.WAITING_REPLAYS, limits.REPLAY_SECONDS, "ripplecut replay", imports)


@router.post(REPLAY_PATH, openapi_extra=_UPLOAD)
async def verify_transcript(request: Request, chapters: bool = False) -> Explained | Verification:
    """Verify a transcript, and with `chapters` tell it too. Nothing is stored."""
    try:
        return await _verifiers().run(request, explained if chapters else verification)
    except TranscriptError as error:
        raise Refusal("body", str(error)) from None
