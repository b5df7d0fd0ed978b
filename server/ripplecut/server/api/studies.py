"""The experimenter's routes: start, watch, steer and export studies."""

from typing import Annotated

from fastapi import APIRouter, Depends, Path, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import Base64Bytes, BaseModel, Field, StrictBool

from ..errors import Refusal
from ..inputs import Input, Line
from ..studies import deletion, entry, export, file, monitor, pictures, storage
from ..studies.monitor import Monitor, StudySummary
from ..studies.service import Studies
from ..studies.storage import Locked
from .access import BaseUrl, require_admin
from .errors import RESPONSES, error_response

router = APIRouter(
    prefix="/api/v1/studies", tags=["studies"], responses=RESPONSES, dependencies=[Depends(require_admin)]
)


async def _studies(request: Request) -> Studies:
    studies: Studies = request.app.state.studies
    return studies


async def unknown(_: Request, error: Exception) -> Response:
    return error_response(404, "not_found", str(error))


TheStudies = Annotated[Studies, Depends(_studies)]


class StudyFile(Input):
    source: str = Field(max_length=file.MAX_BYTES, description="The text of the study file.")
    simulated: StrictBool = Field(False, description="Marks the data as not coming from people.")


class NewStudy(BaseModel):
    id: str
    join_url: str
    monitor_url: str


class StudyList(BaseModel):
    studies: list[StudySummary]


class Intake(Input):
    paused: StrictBool


class Erasure(Input):
    participant: Annotated[int, Field(strict=True, ge=1, le=10**9)] | None = None
    recruitment_id: Line | None = None


class Picture(Input):
    name: Line = Field(description="As the study file names it.")
    data: Base64Bytes


class Search(Input):
    recruitment_id: Line


class Found(BaseModel):
    participants: list[int]


class Erased(BaseModel):
    participant: int
    pending: bool = Field(
        description="Old copies stay in SQLite's files until an export or backup has ended."
    )


class PersonalLink(BaseModel):
    url: str


Number = Annotated[int, Path(ge=1, le=10**9)]


@router.post("", status_code=201)
async def create_study(body: StudyFile, studies: TheStudies, base_url: BaseUrl) -> NewStudy:
    """Check a study file and open the study. A mistake is refused with its key as `field`."""
    id = await studies.create(body.source, body.simulated)
    return NewStudy(id=id, join_url=f"{base_url}/study?id={id}", monitor_url=f"{base_url}/monitor#{id}")


@router.get("")
async def list_studies(studies: TheStudies) -> StudyList:
    """Studies, newest first."""
    return StudyList(studies=await studies.hub.database.read(monitor.listing))


@router.get("/{id}")
async def read_study(id: str, studies: TheStudies) -> Monitor:
    """Who is where, who is stalling, and every session."""
    return await monitor.watch(studies.hub, id, await studies.keys())


@router.delete("/{id}", status_code=204)
async def delete_study(id: str, studies: TheStudies) -> None:
    """Erase the study, its participants, what they are owed and its sessions, even in mid-play."""
    await deletion.delete_study(studies, id)
    await studies.hub.database.scrub()


@router.post("/{id}/pictures", status_code=204)
async def add_picture(id: str, picture: Picture, studies: TheStudies) -> None:
    """Send a picture that the study file shows. Nobody can join until the study has them all."""
    await studies.change(id, lambda study: pictures.add(study, picture.name, picture.data))


@router.post("/{id}/search")
async def find_participants(id: str, search: Search, studies: TheStudies) -> Found:
    """Who has this recruitment id. It goes in the body, so that no log of addresses holds it."""
    await studies.hub.database.read(storage.study, id)
    return Found(participants=await studies.hub.database.read(entry.numbers_of, id, search.recruitment_id))


@router.put("/{id}/intake", status_code=204)
async def set_intake(id: str, intake: Intake, studies: TheStudies) -> None:
    """Turn newcomers away, or let them in again. Those who have consented carry on."""
    await studies.change(id, lambda study: study.update(paused=intake.paused))


@router.post("/{id}/lobby/end", status_code=204)
async def end_lobby_wait(id: str, studies: TheStudies) -> None:
    """Treat all who are in the lobby as if their time were up: they get bots or are released."""
    await studies.change(id, lambda study: study.state.hurry_lobby())


@router.post("/{id}/participants/{number}/remove", status_code=204)
async def remove_participant(id: str, number: Number, studies: TheStudies) -> None:
    """Take someone out of the study. A bot gets their seat, now and in later periods."""
    await studies.act(id, number, lambda study, person: study.state.lose(person, "removed"))


@router.get("/{id}/participants/{number}/link")
async def read_personal_link(id: str, number: Number, studies: TheStudies, base_url: BaseUrl) -> PersonalLink:
    """A link that returns this participant to their place from any browser."""
    await studies.hub.database.read(storage.participant, id if id.isalnum() else "", number)
    return PersonalLink(url=f"{base_url}/study#{(await studies.keys()).participant(id, number)}")


@router.post("/{id}/erasures")
async def erase_participant(id: str, whom: Erasure, studies: TheStudies) -> Erased:
    """Erase one participant's recruitment ids and free text. Transcripts stay as they are."""
    if (whom.participant is None) == (whom.recruitment_id is None):
        raise Refusal("body", "give either participant or recruitment_id")

    def action(study: Locked) -> int:
        number = whom.participant or entry.number_of(study, whom.recruitment_id or "")
        entry.erase(study, number)
        return number

    number = await studies.change(id, action)
    return Erased(participant=number, pending=not await studies.hub.database.scrub())


@router.get(
    "/{id}/export", response_class=StreamingResponse, responses={200: {"content": {"application/zip": {}}}}
)
async def export_study(id: str, studies: TheStudies) -> StreamingResponse:
    """The tables, the codebook and the transcripts, all as of one moment."""
    database = studies.hub.database
    await database.read(storage.study, id)
    headers = {"Content-Disposition": f'attachment; filename="study-{id}.zip"'}
    return StreamingResponse(export.archive(database, id), media_type="application/zip", headers=headers)
