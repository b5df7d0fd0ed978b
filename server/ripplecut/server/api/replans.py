"""The host's routes for changing a schedule that is in use.

The search takes seconds, so it runs here, on a private copy of the session made from its stored events.
The session's driver gets only the finished re-plan, and refuses it if the shares have changed meanwhile.
"""

import asyncio
from typing import Any, Literal

import msgspec
from fastapi import APIRouter
from pydantic import BaseModel, Field, StrictBool

from ..division.result import Conclusion
from ..errors import ProtocolError, Refusal, Rejected
from ..logic import replan_request, replanning
from ..logic.events import Previewed, Voted
from ..logic.game import Game
from ..logic.recovery import restore
from ..logic.replan_request import Change
from ..logic.sealing import shown_to
from ..sessions import replans, tokens, trading
from ..sessions.commands import NotePreview, Recall, SendReplan
from ..sessions.hub import Hub
from ..sessions.workers import TimeLimit
from ..store import joiners, records
from . import plans
from .access import BaseUrl, Bearer, TheHub
from .errors import RESPONSES
from .sessions import Hosted, Invitation

router = APIRouter(prefix="/api/v1/sessions", tags=["sessions"], responses=RESPONSES)

_RETRIES = 2


class ReplanRequest(Change):
    preview: StrictBool = False
    """Change nothing. The reply then has `plan`, and the `result` as it would be, without values."""
    plan: str | None = Field(default=None, strict=True)
    """From a preview. Exactly that is sent, or 409 `stale_plan` says that the schedule has changed since."""


class ChangedPlace(BaseModel):
    place: int
    cell: int
    post: int
    before: str | None
    after: str | None


class ReplanView(BaseModel):
    status: Literal["preview", "open", "adopted", "declined", "withdrawn", "lapsed"]
    offer: int | None
    revision: int | None
    first_cell: int = Field(alias="from")
    rules: list[dict[str, Any]]
    sentences: list[str]
    joins: list[str]
    leaves: list[str]
    lifts: list[int]
    note: str
    changes: list[ChangedPlace]
    shares: dict[str, list[tuple[float, float]]]
    waiting: list[str]
    invitations: list[Invitation] = []
    plan: str | None = None
    result: dict[str, Any] | None = Field(None, description="In a preview: as it would be, without values.")


class ReplanList(BaseModel):
    begun: int
    over: int
    gone: list[str]
    replans: list[ReplanView]


@router.post("/{id}/replan")
async def replan(
    body: ReplanRequest, stored: Hosted, hub: TheHub, token: Bearer, base_url: BaseUrl
) -> ReplanView:
    """Add rules from a cell on, let people leave or join, and search for the fewest changes."""
    id = stored[0]["id"]
    if body.preview:
        return await _preview(hub, id, body)
    view = ReplanView.model_validate(await _send_afresh(hub, id, body))
    for name in view.joins if view.status == "adopted" else ():
        # Derived, so that a request that is sent again gets the same link.
        link = tokens.derived(token or "", f"joiner {id} {name}")
        if await hub.database.write(joiners.invite, id, name, tokens.hashed(link)):
            view.invitations.append(Invitation.of(name, link, base_url))
    return view


@router.get("/{id}/replans")
async def list_replans(stored: Hosted, hub: TheHub) -> ReplanList:
    """Every re-plan so far, oldest first, and how many cells have begun."""
    game = await _copy(hub, stored[0]["id"])
    if (negotiation := game.negotiation) is None:
        return ReplanList(begun=0, over=0, gone=[], replans=[])
    views = [replans.for_host(negotiation, offer) for offer in negotiation.offers.values() if offer.replan]
    now = trading.present(negotiation)
    return ReplanList.model_validate(
        {"begun": now.begun, "over": now.over, "gone": negotiation.gone, "replans": views}
    )


@router.delete("/{id}/replans/{offer}", status_code=204)
async def withdraw_replan(offer: int, stored: Hosted, hub: TheHub) -> None:
    """Withdraw a re-plan that still waits for votes."""
    await hub.command(stored[0]["id"], Recall(min(max(offer, 0), 2**31)))


async def _copy(hub: Hub, id: str) -> Game:
    if not (lines := await hub.database.read(records.lines, id)):
        raise Rejected("bad_token", "the session has been deleted")
    game, _ = await asyncio.to_thread(restore, lines)
    if moment := trading.new_moment(game):
        game.apply(moment)
    return game


async def _send_afresh(hub: Hub, id: str, body: ReplanRequest) -> Any:
    """A trade may come between the search and the sending. Only a preview must not be searched again."""
    for _ in range(0 if body.plan else _RETRIES):
        try:
            return await _send(hub, id, body)
        except Rejected as rejection:
            if rejection.code != replans.Stale().code:
                raise
    return await _send(hub, id, body)


async def _send(hub: Hub, id: str, body: ReplanRequest) -> Any:
    game = await _copy(hub, id)
    if game.negotiation and (offer := replan_request.repeated(game.negotiation, body.key, body.digest)):
        return replans.for_host(game.negotiation, offer)
    command = await _previewed(hub, id, body) if body.plan else await _searched(hub, game, body)
    return await hub.command(id, command)


async def _searched(hub: Hub, game: Game, change: Change) -> SendReplan:
    draft = replan_request.draft(game, change, replan_request.first_cell(game, change))
    work = await asyncio.to_thread(replan_request.search, game, draft)
    try:
        event = await hub.solvers.search(work, replan_request.SECONDS)
    except (ProtocolError, TimeLimit):
        raise Rejected(
            "no_plan", "no schedule was found that keeps these rules; nothing has changed"
        ) from None
    return SendReplan(event, replanning.negotiation_of(game).revision)


async def _preview(hub: Hub, id: str, change: Change) -> ReplanView:
    """Play the re-plan on the copy, with every vote that it needs."""
    game = await _copy(hub, id)
    command, negotiation = await _searched(hub, game, change), replanning.negotiation_of(game)
    if game.settings.sealed:
        await hub.command(id, NotePreview(Previewed(change.digest, command.event.rules)))
    game.apply(command.event)
    offer = negotiation.offers[command.event.offer]
    view = replans.for_host(negotiation, offer) | {"status": "preview", "offer": None, "revision": None}
    for name in offer.waiting:
        game.apply(Voted(offer.id, name, accept=True))
    conclusion: Conclusion = game.after_trading(negotiation)
    result = shown_to(None, await hub.solvers.result(conclusion), game.settings.sealed)
    return ReplanView.model_validate(view | {"result": result, "plan": await plans.signed(hub, id, command)})


async def _previewed(hub: Hub, id: str, body: ReplanRequest) -> SendReplan:
    command = await plans.opened(hub, id, body.plan or "", SendReplan, "this session")
    if command.event.request != body.digest:
        raise Refusal("plan", "is from a preview of another request; preview this one")
    return SendReplan(msgspec.structs.replace(command.event, key=body.key), command.revision)
