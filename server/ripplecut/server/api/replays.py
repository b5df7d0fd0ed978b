"""What the replay page needs beside a transcript: the true densities, and an example to watch."""

import asyncio
from collections.abc import Mapping

from fastapi import APIRouter, HTTPException
from pydantic import BaseModel, Field
from sqlalchemy import Connection, select

from ripplecut.client.valuations import Valuation

from ..display.replay import example
from ..logic.bots import Bot
from ..logic.settings import BotSettings
from ..store.study_tables import groups
from .access import TheHub
from .errors import RESPONSES
from .sealing import Unsealed

router = APIRouter(prefix="/api/v1", tags=["replay"], responses=RESPONSES)

_PARTS = 240


class Densities(BaseModel):
    densities: dict[str, list[float]] = Field(
        description="For each seat whose valuation is known, its mean density over equal parts of the cake."
    )


class Example(Densities):
    transcript: str
    protocols: list[str] = Field(description="All that the example can be watched under.")


@router.get("/sessions/{id}/densities")
async def read_densities(stored: Unsealed, hub: TheHub) -> Densities:
    """Those of bots, and the induced ones in a study. With whole cells, the answers already show them."""
    session, seats = stored
    id, settings = session["id"], session["settings"]
    if settings["cake"].get("cells"):
        return Densities(densities={})
    # Outside a study, a person's seat has a bot only as its stand-in, whose valuation is a guess.
    in_study = await hub.database.read(_is_in_study, id)
    bots = {seat["name"] for seat in settings["seats"] if seat.get("bot")}
    known = {
        seat["name"]: BotSettings.model_validate(seat["bot"])
        for seat in seats
        if seat["bot"] and (seat["name"] in bots or (in_study and seat["bot"]["valuation"]))
    }

    def work() -> dict[str, list[float]]:
        return _sampled({name: Bot(bot, f"{id} {name}").valuation for name, bot in known.items()})

    return Densities(densities=await asyncio.to_thread(work))


@router.get("/examples/{protocol}")
async def read_example(protocol: str) -> Example:
    """The paper's three densities, divided by one of a few protocols. Nothing is stored."""
    if protocol not in example.PROTOCOLS:
        raise HTTPException(404, f"the examples are {', '.join(example.PROTOCOLS)}")
    transcript = await asyncio.to_thread(example.transcript, protocol)
    return Example(
        densities=_sampled(example.VALUATIONS), transcript=transcript.decode(), protocols=[*example.PROTOCOLS]
    )


def _is_in_study(connection: Connection, id: str) -> bool:
    return connection.scalar(select(groups.c.number).where(groups.c.session_id == id)) is not None


def _sampled(valuations: Mapping[str, Valuation]) -> dict[str, list[float]]:
    return {
        name: [round(_PARTS * valuation.eval(k / _PARTS, (k + 1) / _PARTS), 4) for k in range(_PARTS)]
        for name, valuation in valuations.items()
    }
