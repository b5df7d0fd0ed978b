"""Who is at the door: the ids in the link, whether they have been here, and erasing that knowledge."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy import Connection, RowMapping, delete, func, insert, select, update

from ripplecut.client.cake import is_plain

from ..errors import Refusal, Rejected
from ..sessions import tokens
from ..store import sqlite
from ..store.study_tables import identities, participants, responses
from . import pictures, storage
from .design import Design
from .storage import Locked, Unknown

# The link's parameters for the person, for their taking part, and for the study as it was listed.
PARAMETERS = {
    "prolific": ("PROLIFIC_PID", "SESSION_ID", "STUDY_ID"),
    "mturk": ("workerId", "assignmentId", "hitId"),
    "lab": ("label",),
}

_MTURK_PREVIEW = "ASSIGNMENT_ID_NOT_AVAILABLE"


@dataclass(frozen=True)
class Visitor:
    platform: str
    browser_hash: str
    recruitment_id: str | None = None
    submission_id: str | None = None
    listing_id: str | None = None

    @property
    def handle(self) -> str:
        """The same for all visits of one person."""
        return f"{self.platform}:{(self.recruitment_id or self.browser_hash).casefold()}"


def is_preview(parameters: Mapping[str, str]) -> bool:
    return parameters.get("assignmentId") == _MTURK_PREVIEW


def visitor(design: Design, parameters: Mapping[str, str], browser: str) -> Visitor:
    """Raises `Refusal` if the link lacks the ids that the study asks for."""
    given = {name.casefold(): text.strip() for name, text in parameters.items()}
    for platform, names in PARAMETERS.items():
        ids = [given.get(name.casefold()) or None for name in names]
        if not ids[0] or design.recruitment not in ("any", platform):
            continue
        for name, id in zip(names, ids, strict=True):
            if id and (len(id) > 255 or not is_plain(id) or "{" in id):
                raise Refusal(name, "is not an id; open the study from the page where you found it")
        return Visitor(platform, tokens.hashed(browser), *ids)
    if design.recruitment != "any":
        name = PARAMETERS[design.recruitment][0]
        raise Refusal(name, "is missing from the link; open the study from the page where you found it")
    return Visitor("link", tokens.hashed(browser))


def returning(connection: Connection, study: str, visitor: Visitor) -> int | None:
    """The number of someone who has consented before. Raises `Rejected` if it may be an impostor."""
    if not (found := storage.rows(connection, identities, study, identities.c.handle == visitor.handle)):
        return None
    known = found[0]
    # Every researcher that a person has worked for knows their id, so it proves nothing.
    same_submission = known["submission_id"] and tokens.matches(
        visitor.submission_id or "", tokens.hashed(known["submission_id"])
    )
    if not (same_submission or known["browser_hash"] == visitor.browser_hash or visitor.platform == "lab"):
        raise Rejected(
            "already_joined",
            "someone has already joined with this id: use the link or the browser that you began with",
        )
    return int(known["participant"])


def has_room(connection: Connection, study: RowMapping, design: Design) -> bool:
    """Whoever has completed, or still may, holds a place."""
    holding = participants.c.outcome.is_(None) | (participants.c.outcome == "completed")
    taken = connection.scalar(select(func.count()).where(participants.c.study_id == study["id"], holding))
    ready = not study["paused"] and not pictures.missing(connection, study["id"], design)
    return ready and (taken or 0) < design.places


def join(study: Locked, visitor: Visitor) -> int | None:
    """The visitor's number, old or new, or None if there is no place."""
    if number := returning(study.connection, study.id, visitor):
        return number
    if not has_room(study.connection, study.row, study.design):
        return None
    person = study.admit(visitor.platform)
    number = person.number
    same = identities.c.browser_hash == visitor.browser_hash
    if earlier := storage.rows(study.connection, identities, study.id, same):
        first = storage.participant(study.connection, study.id, earlier[0]["participant"])
        person.browser_of = first["browser_of"] or first["number"]
    ids = {key: value for key, value in vars(visitor).items() if key != "platform"}
    row = {"study_id": study.id, "participant": number, "handle": visitor.handle}
    study.connection.execute(insert(identities), row | ids)
    return number


def numbers_of(connection: Connection, study: str, recruitment_id: str) -> list[int]:
    """The participants with this id: one, unless two platforms use the same."""
    handles = [Visitor(platform, "", recruitment_id.strip()).handle for platform in PARAMETERS]
    return [
        row["participant"]
        for row in storage.rows(connection, identities, study, identities.c.handle.in_(handles))
    ]


def number_of(study: Locked, recruitment_id: str) -> int:
    found = numbers_of(study.connection, study.id, recruitment_id)
    if len(found) != 1:
        raise Unknown(f"{len(found) or 'no'} participants have this id")
    return found[0]


def erase(study: Locked, number: int) -> None:
    """Forget who a participant was, and their own words in the questionnaire. Their play stays."""
    connection = study.connection
    storage.participant(connection, study.id, number)
    if person := study.state.people.get(number):
        study.state.lose(person, "removed")
    mine = (identities.c.study_id == study.id) & (identities.c.participant == number)
    connection.execute(delete(identities).where(mine))
    written = (responses.c.participant == number) & (responses.c.form == "questionnaire")
    for row in storage.rows(connection, responses, study.id, written):
        kept = {name: answer for name, answer in row["answers"].items() if not isinstance(answer, str)}
        where = written & (responses.c.study_id == study.id) & (responses.c.turn == row["turn"])
        connection.execute(update(responses).where(where).values(answers=kept))
    sqlite.rewrite(connection, identities, responses)
