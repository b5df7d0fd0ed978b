"""A participant's routes: the door, the heartbeat and the forms. Play itself is over the websocket."""

from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, HTTPException
from pydantic import BaseModel, Field, StrictBool, StrictInt
from sqlalchemy import Connection

from ..rules.settings import Model
from ..studies import entry, forms, pay, prose, storage, views
from ..studies.design import Design
from ..studies.prose import Node
from ..studies.views import Status, View
from .access import Bearer
from .errors import RESPONSES
from .studies import TheStudies

router = APIRouter(prefix="/api/v1", tags=["participants"], responses=RESPONSES)

Writing = Annotated[
    str, Field(strict=True, max_length=5000, pattern=r"^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]*$")
]


class Knock(Model):
    parameters: dict[str, str] = Field({}, max_length=64, description="The query of the study's link.")
    browser: str = Field(min_length=16, max_length=128, description="A random secret that the browser keeps.")
    consent: StrictBool | None = Field(None, description="Leave it out to look; only true stores anything.")


class Door(BaseModel):
    state: Literal["open", "preview", "full", "declined", "joined"]
    title: str
    consent: list[Node]
    token: str | None = None
    code: str | None = None
    redirect: str | None = None


class QuizAttempt(Model):
    attempt: StrictInt = Field(
        description="Counts from 1. An attempt that is sent again is not counted again."
    )
    answers: list[StrictInt] = Field(max_length=50, description="The index of each choice, from 0.")


class Questionnaire(Model):
    period: StrictInt = Field(description="0 for the questions at the end.")
    answers: dict[str, StrictInt | Writing] = Field(max_length=100, description="Choices count from 1.")


def _look(
    connection: Connection, id: str, knock: Knock
) -> tuple[Design, entry.Visitor | None, int | None, bool]:
    study, design = storage.study(connection, id)
    if entry.is_preview(knock.parameters):
        return design, None, None, False
    visitor = entry.visitor(design, knock.parameters, knock.browser)
    return (
        design,
        visitor,
        entry.returning(connection, id, visitor),
        entry.has_room(connection, study, design),
    )


@router.post("/studies/{id}/entry")
async def enter_study(id: str, knock: Knock, studies: TheStudies) -> Door:
    """Read the consent form, give or refuse consent, or get one's token back."""
    design, visitor, number, room = await studies.hub.database.read(_look, id, knock)
    door = Door(
        state="open" if visitor else "preview", title=design.title, consent=prose.tree(design.consent)
    )
    if visitor is None:
        return door
    if number is None and room and knock.consent:
        number = await studies.change(id, lambda study: entry.join(study, visitor))
        room = False
    if number:
        door.state, door.token = "joined", (await studies.keys()).participant(id, number)
    elif knock.consent is False or not room:
        door.state = "declined" if knock.consent is False else "full"
        door.code, door.redirect = pay.completion(design, door.state, visitor.platform)
    return door


async def _holder(studies: TheStudies, token: Bearer) -> tuple[str, int]:
    if (holder := (await studies.keys()).holder(token or "")) is None:
        raise HTTPException(401, "this token belongs to no participant")
    return holder


Holder = Annotated[tuple[str, int], Depends(_holder)]


@router.get("/participant")
async def read_participant(holder: Holder, studies: TheStudies) -> View:
    """All that the participant's page shows now."""
    return await studies.hub.database.read(views.view, *holder, await studies.keys())


@router.post("/participant/heartbeat")
async def beat(holder: Holder, studies: TheStudies) -> Status:
    """Say that the page is open. Send it every second."""
    status, called = await studies.hub.database.read(views.status, *holder)
    if status.stage != "done":
        studies.hear(*holder)
    if called:
        await studies.act(*holder, lambda _, person: person.answer_roll_call(True))
        status, _ = await studies.hub.database.read(views.status, *holder)
    return status


@router.post("/participant/departure", status_code=204)
async def depart(holder: Holder, studies: TheStudies) -> None:
    """Say that the page is closing. The participant can still come back."""
    await studies.act(*holder, lambda _, person: person.answer_roll_call(False))


@router.post("/participant/quiz")
async def take_quiz(body: QuizAttempt, holder: Holder, studies: TheStudies) -> View:
    """Finish reading. The right answers, or none if there is no quiz, lead to the lobby."""
    await studies.act(*holder, partial(forms.take_quiz, attempt=body.attempt, answers=body.answers))
    return await read_participant(holder, studies)


@router.post("/participant/questionnaire")
async def answer_questionnaire(body: Questionnaire, holder: Holder, studies: TheStudies) -> View:
    """Go on from a period's result, or finish the study."""
    await studies.act(*holder, partial(forms.answer_questionnaire, period=body.period, answers=body.answers))
    return await read_participant(holder, studies)
