"""A participant's routes: the door, the heartbeat and the forms. Play itself is over the websocket."""

from functools import partial
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, HTTPException, Response
from pydantic import BaseModel, Field, StrictBool, StrictInt
from sqlalchemy import Connection

from ..inputs import TEXT_PATTERN, Input, Number
from ..studies import entry, forms, pay, pictures, prose, storage, views, words
from ..studies.design import Design
from ..studies.prose import Node
from ..studies.views import Status, View
from ..text import Text
from .access import Bearer
from .errors import RESPONSES
from .studies import TheStudies

router = APIRouter(prefix="/api/v1", tags=["participants"], responses=RESPONSES)

Writing = Annotated[str, Field(strict=True, max_length=5000, pattern=TEXT_PATTERN)]


class Knock(Input):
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


class Wording(BaseModel):
    language: str | None
    direction: str
    texts: dict[str, Text] = Field(description="What replaces the pages' own text, by its key.")


class QuizAttempt(Input):
    attempt: StrictInt = Field(
        description="Counts from 1. An attempt that is sent again is not counted again."
    )
    answers: list[StrictInt] = Field(max_length=50, description="The index of each choice, from 0.")


class Period(Input):
    period: StrictInt


class Questionnaire(Input):
    period: StrictInt = Field(description="0 for the questions at the end.")
    answers: dict[str, StrictInt | Number | Writing] = Field(
        max_length=100, description="Choices count from 1."
    )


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


@router.get("/studies/{id}/wording")
async def read_wording(id: str, studies: TheStudies) -> Wording:
    """The language and the words of the study's pages."""
    _, design = await studies.hub.database.read(storage.study, id)
    return Wording(language=design.language, direction=words.direction(design), texts=words.own(design))


@router.get("/studies/{id}/pictures", response_class=Response, responses={200: {"content": {"image/*": {}}}})
async def read_picture(id: str, name: str, studies: TheStudies) -> Response:
    """A picture from the study's texts."""
    data, media_type = await studies.hub.database.read(pictures.read, id, name)
    # An SVG file can hold scripts, which must not run if it is opened by itself.
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"
    headers = {"Content-Security-Policy": policy, "X-Content-Type-Options": "nosniff"}
    return Response(
        data, media_type=media_type, headers=headers | {"Cache-Control": "private, max-age=86400"}
    )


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


@router.post("/participant/trading/end")
async def finish_trading(body: Period, holder: Holder, studies: TheStudies) -> View:
    """Say that one has no more trades to make. The trading ends once all people in the group have."""
    await studies.act(*holder, lambda study, person: study.state.finish_trading(person, body.period))
    return await read_participant(holder, studies)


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
